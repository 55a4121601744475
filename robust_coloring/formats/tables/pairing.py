"""Finds the pairs in a table whose two ends are of one kind, as in a graph or a map."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import Floats
from ...model.limits import require_size
from .ends import find_ends, find_value
from .grid import Grid
from .lists import columns_below, filled_down, read_columns, read_lists, separator_among_keys, top_of_columns
from .roles import Role
from .scanning import Cells, looks_like_number


@dataclass(frozen=True)
class Pairing:
    layout: str
    cells: Cells  # the two ends, and the value if there is one
    key: int | None = None
    partners: tuple[int, ...] = ()
    value: int | None = None
    penalties: Floats | None = None  # for each row of `cells`, where words stand for them


def _is_ragged_list(grid: Grid) -> bool:
    """With no headings: each row starts with a new label, and goes on with labels of the same kind."""
    lengths = {len(row.cells) for row in grid.body} - {1}
    if grid.header and (len(grid.header.cells) > 2 or lengths <= {2}):
        return False
    keys = grid.sample(0)
    if len(keys) < len(grid.body):
        return False
    if max(lengths, default=0) < 3 or len(set(keys)) < max(len(keys) - 1, min(len(keys), 4)):
        return False
    if lengths == {3} and grid.is_numeric(2) != grid.is_numeric(0):
        return False
    if not all(cell.isdecimal() or not looks_like_number(cell) for row in grid.body for cell in row.cells):
        return False
    lists = {cells[0]: cells[1:] for cells, _ in grid.rows()}
    later = [(key, each) for key, members in lists.items() for each in members[1:] if each]
    known = {*lists, *(members[0] for members in lists.values() if members)}
    if len(lengths) == 1 and grid.is_numeric(2):  # these may be values, unless each partner lists its key in turn
        return len(lists) > 3 and all(key in lists.get(each, ()) for key, members in lists.items() for each in members)
    share = sum(each in known for _, each in later) / max(len(later), 1)
    return share >= 0.5 or (len(lengths) > 2 and grid.is_numeric(2) == grid.is_numeric(0) and not grid.header)


def _is_in_columns(grid: Grid) -> bool:
    top = top_of_columns(grid)
    members = columns_below(grid, top) if top and len(top.cells) > 3 else None
    if not top or not members:
        return False
    lists = dict(zip(top.cells, members, strict=True))
    links = [(key, each) for key in lists for each in lists[key]]
    return bool(links) and all(each in lists and each != key for key, each in links) and len(set(map(len, members))) > 1


def _without_counts(grid: Grid, cells: Cells) -> Cells:
    """A first line may count the vertices, the pairs or both. The vertices are then numbered from 0 or from 1."""
    first = (grid.header or grid.body[0]).cells
    if len(first) == 3 and first[0] == first[1]:
        first = first[1:]
    skip = int(grid.header is None)
    if grid.source.header is False or len(first) > 2 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in first):
        return cells
    n, declared, rows = int(first[0]), int(first[-1]), len(cells.lines) - skip
    if rows < 2 or (len(first) == 2 and not rows / 2 <= declared <= 2 * rows):
        return cells
    names = [cells.names[code] for code in np.unique(cells.texts[skip:]).tolist() if code >= 0]
    if not all(re.fullmatch("0|[1-9][0-9]{0,8}", name) for name in names) or (cells.texts[skip:] < 0).any():
        return cells
    least = min(1, *map(int, names))
    highest = max(map(int, names)) + 1 - least
    if len(first) == 1 and not (highest == n and str(n) not in names):
        if n != rows or str(n) in names:
            return cells
        n = highest
    if highest > n:
        return cells
    if len(first) == 2 and declared != rows and skip:
        if declared <= n + 1 and len(grid.body[-1].cells) == 2:
            return cells
        cause = f"the first line may be a pair, or count {declared:,} pairs where {rows:,} follow"
        raise grid.doubt(cause, ["--header if it holds counts", "--no-header"])
    if skip and len(first) == len(grid.body[-1].cells) == 2 and set(first) <= set(names) and declared < n:
        raise grid.doubt("the first line may be a pair or hold counts", ["--header if it holds counts", "--no-header"])
    require_size(n, rows, grid.source.place(grid.line))
    numbers = np.array(
        [int(name) - least if name.isdecimal() and len(name) < 10 else -1 for name in cells.names], np.int32
    )
    grid.notes.append("the first line holds counts")
    labels = [str(least + i) for i in range(n)]
    return Cells(cells.source, labels, numbers[cells.texts[skip:]], cells.numbers[skip:], cells.lines[skip:])


def _is_listed(grid: Grid) -> bool:
    return grid.source.layout == "lists" or (grid.source.layout is None and grid.source.suffix == ".adjlist")


def read_pairing(grid: Grid, first: Role, second: Role, value: Role, valued: bool) -> Pairing:
    """Any layout but a matrix."""
    source = grid.source
    is_free = source.layout is None and not source.columns
    if source.layout == "columns" or (is_free and _is_in_columns(grid)):
        return Pairing("columns", read_columns(grid))
    is_bare = not source.columns and (grid.header is None or len(grid.header.cells) <= 2)
    if grid.width > 2 and is_bare and (_is_listed(grid) or (is_free and _is_ragged_list(grid))):
        return Pairing("lists", read_lists(grid, [0], [1], open_ended=True), 0, tuple(range(1, grid.width)))
    key, partners = find_ends(grid, first, second, value)
    separator = None if source.layout == "rows" else separator_among_keys(grid, key, partners[0])
    if grid.header and not source.columns and not separator:
        for one, other in ((key, partners[0]), (partners[0], key)):
            if one == 0 and not grid.headings[0] and grid.is_counter(0) and not grid.is_numeric(other):
                raise source.error("the first column only counts the rows, and a pair needs two labels", grid.line)
    if len(partners) > 1 or separator or _is_listed(grid):
        cells = read_lists(grid, [key], partners, separator, max(partners) == grid.width - 1)
        return Pairing("lists", filled_down(cells, grid.notes), key, tuple(partners))
    column = find_value(grid, value, [key, *partners]) if valued else None
    if not valued and grid.header is None:
        grid.width = max(grid.width, 3)
        grid.headings += [""] * (grid.width - len(grid.headings))
    cells = grid.scan([key, *partners], [] if column is None else [column])
    if grid.body:
        cells = _without_counts(grid, cells)
    if column is not None and column >= grid.width and np.isnan(cells.numbers).all():
        cells, column = replace(cells, numbers=cells.numbers[:, :0]), None
    return Pairing("rows", filled_down(cells, grid.notes), key, tuple(partners), column)
