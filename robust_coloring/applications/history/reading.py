"""A table of past conflicts."""

from collections import defaultdict

from ...formats.source import Source
from ...formats.tables.account import report
from ...formats.tables.grid import Grid
from ...formats.tables.resolver import place_roles
from ...formats.tables.roles import PEOPLE, THINGS, Role, made_of, stem
from ...formats.tables.schema import Schema
from ...model.errors import show, warn
from .occasions import natural

OCCASION = Role("occasion", "week day date month period run scenario term semester year night session scene time when")
_ENDS = made_of(f"{THINGS} {PEOPLE} vertex node item first second other a b u v from to with")
VERTEX = Role("vertex", f"u from first source a node item {THINGS} {PEOPLE}", phrases=_ENDS)
OTHER = Role("other", "v to second target b with partner", required=False, phrases=_ENDS)
HISTORY = Schema("a history", (OCCASION, VERTEX, OTHER))
NO_CONFLICT = ("0", "0.0", "no", "false")
SHARED_LABELS = 0.3  # of a column's, that another must have for both to list the same things


def _share_labels(grid: Grid, one: int, other: int) -> bool:
    return grid.overlap(one, other) > SHARED_LABELS


def _by_position(grid: Grid) -> dict[str, int]:
    """Where a table has just the columns of the format, its order decides what its headings leave open."""
    used = grid.in_use()
    if grid.declared or len(used) not in (2, 3):
        return {}
    named = grid.named(OCCASION, used)
    occasion = (named or used)[0]
    first, *rest = (i for i in used if i != occasion)
    if rest and _share_labels(grid, first, rest[0]):
        return {OCCASION.name: occasion, VERTEX.name: first, OTHER.name: rest[0]}
    if not named and not grid.is_numeric(first) and _share_labels(grid, occasion, first):
        way = f"{grid.option(occasion=occasion, vertex=first)} if the first column does name them"
        raise grid.doubt("these look like pairs, and a history needs a column of occasions", [way])
    return {OCCASION.name: occasion}


def _places(grid: Grid) -> dict[str, int]:
    known = _by_position(grid)
    places = place_roles(grid, known)
    grid.confirmed -= set(known.values())  # they stay guesses, unless their headings are known
    if OTHER.name not in places and VERTEX.name not in grid.declared and (vertex := places[VERTEX.name]) < grid.width:
        # The other end of a pair draws on the same labels, or is headed like the first.
        spare = [i for i in grid.in_use() if i not in places.values()]
        alike = [i for i in spare if _share_labels(grid, vertex, i) and not grid.is_counter(i)]
        alike += [i for i in spare if stem(grid.headings[i]) == stem(grid.headings[vertex])]
        if len(set(alike)) > 1:
            way = f"{grid.option(vertex=vertex, other=alike[0])} to read only two"
            raise grid.doubt("a row should hold one pair or one vertex, and these hold more names", [way])
        if alike:
            places[OTHER.name] = alike[0]
    return places


def _guess_at_flags(grid: Grid, places: dict[str, int]) -> None:
    """A further column may count the conflicts, or say whether there was one."""
    for column in grid.in_use():
        if column in places.values() or grid.is_counter(column):
            continue
        for line, text in zip(grid.lines.tolist(), grid.texts(column), strict=True):
            if text.lower() in NO_CONFLICT:
                told = f"I took every row for a conflict, though column {show(grid.name(column))} has {show(text)}"
                grid.guess(told, "remove the rows that are none, or that column", line, [column])
                break


def read_history(source: Source) -> dict[str, list[tuple[str, ...]]]:
    """The occasions in the order of their names, so that the order of the rows does not matter."""
    grid = Grid(source, HISTORY)
    grid.require(grid.body, "the file has no rows; expected occasion,u,v or occasion,vertex")
    places = _places(grid)
    if places[VERTEX.name] >= grid.width:
        raise source.error("expected rows of occasion,u,v or of occasion,vertex", grid.line)
    grid.fetch(places.values())
    columns = [grid.texts(places[role.name]) for role in HISTORY.roles if role.name in places]
    rows: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for line, (occasion, *members) in zip(grid.lines.tolist(), zip(*columns, strict=True), strict=True):
        if not occasion:
            raise source.error("the occasion is missing", line)
        if any(members) and not all(members):
            raise source.error("a pair needs two names, and a quiet occasion has none", line)
        if any(members) and len(set(members)) < len(members):
            raise source.error(f"{show(members[0])} is paired with itself", line)
        groups = rows[occasion]
        if any(members):
            groups.append(tuple(members))
    history = {name: rows[name] for name in sorted(rows, key=natural)}
    if OTHER.name not in places:
        history = {name: [tuple(member for (member,) in groups)] if groups else [] for name, groups in history.items()}
        grid.notes.append("all the vertices of an occasion conflicted")
    labels = sorted({label for groups in history.values() for group in groups for label in group}, key=natural)
    if not any(len(group) > 1 for groups in history.values() for group in groups):
        warn(
            f"{source.place()}no two vertices ever conflict; give each vertex of an occasion, or each pair, its own row"
        )
    quiet = sum(not groups for groups in history.values())
    counts = {"vertices": len(labels), "occasions": len(history), "quiet occasions": quiet}
    _guess_at_flags(grid, places)
    report(grid, "rows", places, counts, names=labels)
    return history
