"""Tick sheets whose rows and columns are of different kinds, such as a student a row and an exam a column."""

from collections.abc import Iterator

from ...model.errors import show
from .grid import Grid
from .headers import below_titles, heads_a_matrix
from .marks import tick_of
from .resolver import Candidate, Fit
from .roles import TOTALS, Role, plain
from .scanning import Cells, cells_of
from .strays import is_summary

# Columns of yes and no, or of 0 and 1, that describe a person and list nothing.
_TRAITS = Role("gender", "sex year semester term level resit repeat active status section batch")


def is_total(label: str) -> bool:
    return plain(label) in (*TOTALS, "count") or is_summary(label)


def in_ticks(grid: Grid) -> Iterator[Candidate]:
    """The ticks must make up the table: a flag or two beside a list of links do not."""
    roles, chosen = grid.roles, [i for role in grid.roles for i in grid.chosen(role)]
    body = grid.body if grid.header else below_titles(grid.body)
    rows = [row for row in (body if grid.header else body[1:]) if not is_total(row.cells[0])]
    ticked = [i for i in range(grid.width) if 20 * sum(tick_of(row.cell(i)) is None for row in rows) <= len(rows)]
    marked = [i for i in range(grid.width) if any(map(tick_of, grid.sample(i)))]
    rest = [i for i in grid.in_use() if i not in ticked]
    # The user may choose the columns of ticks, as well as those that name the rows.
    fewest = 1 if grid.layout == "matrix" else 2
    picked = next((own for own in map(grid.chosen, roles) if len({*own} & {*ticked} & {*marked}) >= fewest), [])
    is_picked = picked and grid.layout is None and {*picked} <= {*ticked}
    if grid.layout != "matrix" and not is_picked:
        is_named = len(grid.declared) > 1 or all(grid.named(role, rest) for role in roles)
        is_keyed = not rest or any(len(set(grid.sample(i))) >= 0.9 * len(rows) for i in rest)
        is_filled = len({*ticked} & {*marked}) > 1 and len(grid.body) > 1 and len(ticked) >= len(rest) - 1
        if grid.layout or picked or is_named or not (is_keyed and is_filled):
            return
    if grid.header is None and heads_a_matrix(grid.source, body[0].cells[1:], lambda c: tick_of(c) is not None):
        grid.split_at(body[0], body[1:])
    free = [i for i in range(grid.width) if i not in chosen and plain(grid.heading(i)) not in TOTALS]
    listing = picked or [i for i in free if grid.header is None or grid.heading(i)]
    if not picked and any(i in ticked and not grid.named(_TRAITS, [i]) for i in listing):
        listing = [i for i in listing if not grid.named(_TRAITS, [i])]
    ticked = [i for i in listing if i in ticked]
    if not ticked:
        raise grid.error("there is no column of ticks, or of 0 and 1")
    # A column with some strange marks among columns of ticks is one of them, so that its marks are refused.
    strange = [i for i in listing if i > ticked[0] and i in marked and (i < ticked[-1] or not grid.is_numeric(i))]
    columns = picked or sorted({*ticked, *strange})
    grid.fetch(grid.in_use())
    rest = [i for i in free if i not in columns and grid.sample(i)]
    named = [i for role in roles for i in grid.named(role, rest)]
    keys = [i for i in chosen if i not in picked] or sorted(named + rest, key=lambda i: -grid.distinct(i))[:1]
    yield Candidate("matrix", keys, columns, Fit.FRAMED)


def read_ticks(grid: Grid, found: Candidate) -> Cells:
    """A (key, heading) row for each tick."""
    lines, columns = grid.lines.tolist(), found.members
    names = grid.joined(found.keys) if found.keys else [f"row {line}" for line in lines]
    headings = [grid.heading(i) or str(i - columns[0] + 1) for i in columns]
    is_square = len(set(names) & set(headings)) > max(1, 0.9 * len(names))
    if is_square and not grid.layout and (len(names) == len(columns) or not all(map(str.isdecimal, names))):
        cause = "the rows and the columns bear the same labels, as in a matrix of conflicts, which `solve` reads"
        raise grid.doubt(cause, ["--layout matrix if they are of different kinds"])
    totals, links = set(filter(is_total, names)), []
    for column, heading in zip(columns, headings, strict=True):
        blanks = {text for text in {"", *grid.labels(column)} if tick_of(text) is False}
        for name, text, line in zip(names, grid.texts(column), lines, strict=True):
            if text not in blanks and name not in totals:
                if not tick_of(text):
                    raise grid.source.error(f"{show(text)} under {show(heading)} is not a tick", line)
                links.append((name, heading, line))
    return cells_of(grid.source, sorted(links, key=lambda link: link[2]))
