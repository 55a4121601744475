"""Any text can be read as pairs. What gives a wrong reading away is that its labels are not of one kind."""

import re

import numpy as np

from ...model.errors import show
from ..tables.grid import Grid
from ..tables.headers import shape
from ..tables.resolver import Candidate
from ..tables.scanning import HEAD_ROWS, Cells

_EDGE = 5  # rows at either end of a file, where titles, counts and closing lines stand


def _are_two_kinds(grid: Grid, found: Candidate, cells: Cells, is_map: bool) -> bool:
    """A graph may well have two sides, so there the labels must also differ in form and the headings leave it open."""
    pairs = cells.texts[(cells.texts >= 0).all(axis=1)]
    left, right = ({cells.names[code] for code in end.tolist()} for end in pairs[:HEAD_ROWS].T)
    ends = zip(grid.roles, (found.keys, found.members), strict=False)
    are_named = all(grid.named(role, columns) for role, columns in ends)
    if len(pairs) < 4 or not (is_map or (not are_named and set(map(shape, left)).isdisjoint(map(shape, right)))):
        return False
    return not np.isin(pairs[:, 1], cells.texts[:, 0]).any()


def _odd_row(cells: Cells) -> int | None:
    """Among pairs of whole numbers, a row with any other label. Or a first row alone that may be a title or a count."""
    rows: list[int] = [*range(len(cells.lines))[:_EDGE], *range(len(cells.lines))[-_EDGE:]]
    is_whole = [bool(re.fullmatch("[0-9 ]+", name)) for name in cells.names[:HEAD_ROWS]]
    for row in rows if 2 * sum(is_whole) >= len(is_whole) else ():
        if not all(cells.names[code].isdecimal() for code in cells.texts[row] if code >= 0):
            return row
    if len(cells.lines) < 2 or cells.texts[0, 1] >= 0:
        return None
    first, *others = cells.names[:HEAD_ROWS]
    is_unlike = shape(first) not in map(shape, others) or (" " in first and " " not in "".join(others))
    is_count = re.fullmatch(r"(?i)\d+|nodes|vertices|edges", first)
    return 0 if is_unlike or is_count or (cells.texts[:, 1] < 0).all() else None


def guess_at_labels(grid: Grid, found: Candidate, cells: Cells, is_map: bool) -> None:
    if grid.declared or not found.keys:
        return
    advice = f"give {grid.option(**found.places(grid.schema))} if that is right, or choose other columns"
    is_bare = not (grid.header or grid.layout) and grid.source.header is None
    doubt = ""
    if _are_two_kinds(grid, found, cells, is_map):
        doubt = "the two columns share no label"
    elif is_bare and found.layout == "rows" and grid.width == 3:
        first, second, third = (set(grid.sample(i)) for i in range(3))
        if grid.is_counter(*found.keys) and not grid.is_key(1, 0.7):
            doubt = "the first column counts the rows"
        elif len(second & third) > len(second | third) / 2 and len(first - second - third) > len(first) / 2:
            doubt = "the last two columns have more labels in common"
    if doubt:
        u, v = (show(cells.names[code]) for code in cells.texts[np.argmax(cells.texts.min(axis=1) >= 0)])
        grid.guess(f"I took {u} and {v} for a pair, though {doubt}", advice, None, found.keys + found.members)
        grid.confirmed |= {*found.keys, *found.members}  # one guess tells of them
        return
    row = _odd_row(cells) if is_bare else None
    if row is not None:
        labels = " and ".join(show(cells.names[code]) for code in cells.texts[row] if code >= 0)
        told = f"I took {labels} for something to color, like the labels of the other rows"
        grid.guess(told, "give --no-header if that is right, or remove the line", cells.lines[row])
