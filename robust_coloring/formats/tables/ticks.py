"""Tick sheets whose rows and columns are of different kinds, such as a student a row and an exam a column."""

from collections.abc import Sequence

import numpy as np

from ...model.errors import show
from .grid import Grid
from .marks import tick_of
from .roles import TOTALS, Role, plain
from .scanning import Cells, cells_of
from .strays import is_summary

# Columns of yes and no, or of 0 and 1, that describe a person and list nothing.
_TRAITS = Role("gender", "sex year semester term level resit repeat active status section batch")


def _is_total(label: str) -> bool:
    return plain(label) in (*TOTALS, "count") or is_summary(label)


def _rows(grid: Grid) -> list[list[str]]:
    """Without a first row that may be headings, and without totals."""
    return [row.cells for row in grid.body[grid.header is None :] if not _is_total(row.cells[0])]


def _is_ticked(grid: Grid, column: int) -> bool:
    cells = [row[column] for row in _rows(grid) if column < len(row)]
    return sum(tick_of(cell) is None for cell in cells) <= 0.05 * len(cells)


def _tick_run(grid: Grid, keys: list[int]) -> list[int]:
    """A column with some strange marks among columns of ticks is one of them, so that its marks are refused."""
    free = [i for i in range(grid.width) if i not in keys and (grid.header is None or grid.headings[i])]
    free = [i for i in free if plain(grid.headings[i]) not in TOTALS and not grid.named(_TRAITS, [i])]
    if not (ticked := [i for i in free if _is_ticked(grid, i)]):
        raise grid.source.error("there is no column of ticks, or of 0 and 1", grid.line)
    marked = [i for i in free if i > ticked[0] and any(map(tick_of, grid.sample(i))) and not grid.is_numeric(i)]
    return sorted(
        {*ticked, *marked, *(i for i in free if ticked[0] < i < ticked[-1] and any(map(tick_of, grid.sample(i))))}
    )


def tick_columns(grid: Grid, roles: Sequence[Role]) -> list[int]:
    """The columns of ticks, if they make up the table; a flag or two beside a list of links does not."""
    columns = [i for i in range(grid.width) if _is_ticked(grid, i)]
    rest = [i for i in grid.in_use() if i not in columns]
    marked = [i for i in columns if any(map(tick_of, grid.sample(i)))]
    if len(marked) < 2 or len(grid.body) < 2 or all(grid.named(role, rest) for role in roles):
        return []
    is_keyed = not rest or any(len(set(grid.sample(i))) >= 0.9 * len(_rows(grid)) for i in rest)
    return columns if is_keyed and len(columns) >= len(rest) - 1 else []


def read_ticks(grid: Grid, roles: Sequence[Role]) -> tuple[list[int], list[int], Cells]:
    """The column of keys, the columns of ticks, and a (key, heading) row for each tick."""
    if grid.header is None and grid.body and any(tick_of(cell) is None for cell in grid.body[0].cells[1:]):
        grid.split_at(grid.body[0], grid.body[1:])
    chosen = [i for role in roles for i in grid.chosen(role)]
    columns = _tick_run(grid, chosen)
    rest = [i for i in grid.in_use() if i not in columns and plain(grid.headings[i]) not in TOTALS]
    grid.fetch([*rest, *columns])
    named = [i for role in roles for i in grid.named(role, rest)]
    keys = chosen[:1] or ([max(named + rest, key=grid.distinct)] if rest else [])
    names = grid.texts(keys[0]) if keys else [f"row {line}" for line in grid.lines.tolist()]
    is_square = len(set(names) & {grid.headings[i] for i in columns}) > max(1, 0.9 * len(names))
    if is_square and not grid.source.layout and (len(names) == len(columns) or not all(map(str.isdecimal, names))):
        cause = "the rows and the columns bear the same labels, as in a matrix of conflicts, which `solve` reads"
        raise grid.source.error(f"{cause}; give --layout matrix if they are of different kinds", grid.line)
    counted = np.array([not _is_total(name) for name in names], bool)
    links = []
    for column in columns:
        texts, heading = grid.texts(column), grid.headings[column] or str(column - columns[0] + 1)
        ticks = {text: tick_of(text) for text in {"", *grid.labels(column)}}
        for row in np.flatnonzero(counted & np.array([ticks[text] is not False for text in texts], bool)).tolist():
            if ticks[texts[row]] is None:
                raise grid.source.error(f"{show(texts[row])} under {show(heading)} is not a tick", grid.lines[row])
            links.append((names[row], heading, int(grid.lines[row])))
    return keys, columns, cells_of(grid.source, sorted(links, key=lambda link: link[2]))
