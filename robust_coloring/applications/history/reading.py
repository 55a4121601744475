"""A table of past conflicts."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations

from ...formats.hints import read_with_tried_hints
from ...formats.reading import Question
from ...formats.source import Source
from ...formats.tables.account import report
from ...formats.tables.grid import SHARED, Grid
from ...formats.tables.headers import TIME, shape
from ...formats.tables.kinds import may_tell_kinds, words_in
from ...formats.tables.marks import tick_of
from ...formats.tables.resolver import Candidate, place_roles, resolve
from ...formats.tables.roles import PEOPLE, THINGS, Role, made_of, stem
from ...formats.tables.schema import Schema
from ...formats.tables.slips import warn_of_near_twins
from ...formats.tables.ticks import in_ticks, is_total, read_ticks
from ...model.errors import show, show_some, warn
from .occasions import natural

OCCASION = Role(
    "occasion", "week day date month period run scenario term semester year night session scene time when", several=True
)
_ENDS = made_of(f"{THINGS} {PEOPLE} vertex node item first second other a b u v from to with")
VERTEX = Role("vertex", f"u from first source a node item {THINGS} {PEOPLE}", phrases=_ENDS)
OTHER = Role("other", "v to second target b with partner", required=False, phrases=_ENDS)
HISTORY = Schema("a history", (OCCASION, VERTEX, OTHER), ("rows", "matrix"))
NO_CONFLICT = ("0", "0.0", "no", "false")


def _alike(grid: Grid, free: list[int]) -> list[int]:
    """The columns that list the same things: they are headed alike, or share labels. Numbers do that by chance."""

    def are_alike(one: int, other: int) -> bool:
        is_shared = not grid.is_numeric(one) and grid.overlap(one, other) > SHARED
        return is_shared or stem(grid.headings[one]) == stem(grid.headings[other]) != ""

    pairs = [pair for pair in combinations(free, 2) if are_alike(*pair)]
    pairs = [pair for pair in pairs if grid.named(VERTEX, pair) or not grid.is_numeric(pair[0])]
    return sorted({i for pair in pairs for i in pair})


def _places(grid: Grid) -> dict[str, list[int]]:
    """Where a table has just the columns of the format, its order decides what its headings and cells leave open."""
    used = grid.in_use()
    when = grid.chosen(OCCASION) or grid.named(OCCASION, used)[:1]
    free = [i for i in used if i not in when]
    ends = [] if grid.declared - {OCCASION.name} else _alike(grid, free)
    if len(ends) > 2:
        way = f"{grid.option(vertex=ends[0], other=ends[1])} to read only two"
        raise grid.doubt("a row should hold one pair or one vertex, and these hold more names", [way])
    if ends and ends == used:
        way = f"{grid.option(occasion=ends[0], vertex=ends[1])} if the first column does name them"
        raise grid.doubt("these look like pairs, and a history needs a column of occasions", [way])
    if not grid.declared and len(used) in (2, 3):
        when = when or [i for i in used if i not in ends][:1]
        rest = [i for i in used if i not in when]
        ends = rest if len(rest) == 2 and grid.overlap(*rest) > SHARED else ends
    known = {OCCASION.name: when[0]} if when else {}
    known.update(zip((VERTEX.name, OTHER.name), ends, strict=False))
    places = {role: [column] for role, column in place_roles(grid, known).items()}
    grid.confirmed -= set(known.values())  # they stay guesses, unless their headings are known
    return places | {OCCASION.name: when or places[OCCASION.name]}


def _guess_at_spare(grid: Grid, places: dict[str, list[int]]) -> None:
    """A further column may say whether there was a conflict, or tell occasions apart, as a year or a room does."""
    when, taken = places[OCCASION.name], [i for columns in places.values() for i in columns]
    for column in (i for i in grid.in_use() if i not in taken and not grid.is_counter(i)):
        texts, name = grid.texts(column), show(grid.name(column))
        noes = [row for row, text in enumerate(texts) if text.lower() in NO_CONFLICT]
        may_part = grid.named(OCCASION, [column]) or (OTHER.name not in places and not grid.is_numeric(column))
        may_part = may_part and OCCASION.name not in grid.declared
        if noes:
            told = f"I took every row for a conflict, though column {name} has {show(texts[noes[0]])}"
            grid.guess(told, "remove the rows that are none, or that column", grid.lines[noes[0]], [column])
        elif VERTEX.name not in grid.declared and may_tell_kinds(grid.heading(column), words_in(grid, column)):
            told = f"I took all rows for conflicts of one weight, though column {name} holds "
            advice = f"give {grid.option(**places)} if that is right, or remove the rows that are no conflict"
            grid.guess(told + show_some(words_in(grid, column), 6), advice, None, [column])
        elif may_part and any(texts) and not any(grid.determines(i, column) for i in taken):
            told = f"I took the rows with {show(grid.sample(when[0])[0])} for one occasion, whatever their {name}"
            finer = grid.option(occasion=sorted([*when, column]))
            grid.guess(told, f"give {grid.option(occasion=when)} if that is right, or {finer}", None, [column])


def _marked(grid: Grid) -> list[int]:
    """The columns that are mostly ticks and blanks."""
    return [i for i in grid.in_use() if 2 * sum(tick_of(row.cell(i)) is None for row in grid.body) < len(grid.body)]


def _tick_sheet(grid: Grid) -> Candidate | None:
    """Two columns of 0 and 1 may be the ends of pairs, and more may be flags beside a history in rows."""
    found = next(in_ticks(grid), None)
    if found is None or grid.layout:
        return found
    rest = sorted(set(grid.in_use()).difference(found.members, _marked(grid)))
    is_in_rows = _alike(grid, rest) or (grid.named(OCCASION, rest) and grid.named(VERTEX, rest))
    may_be_ends = len(rest) > 1 or not grid.header or any(grid.named(end, found.members) for end in (VERTEX, OTHER))
    return None if is_in_rows or (may_be_ends and len(found.members) < 3) else found


def _refuse_sheet(grid: Grid) -> None:
    """In a sheet no column holds the other end of a pair, so none should be offered for it."""
    marked, others = _marked(grid), grid.in_use()[1:]
    counts = [i for i in others if grid.is_numeric(i) and not grid.named(VERTEX, [i])]
    with_none = [i for i in counts if any(row.cell(i) in ("", "0") for row in grid.body)]
    marks = {cell for row in grid.body[1:] for cell in row.cells[1:] if cell}
    if (counts == others and len(with_none) > 2) or len(marks) == 2 < len(others):
        raise grid.error("this looks like a sheet of counts or marks; write 0 or 1 in each cell, and each name once")
    keys = [i for i in grid.in_use() if i not in marked][:2]
    if keys and sum(any(map(tick_of, grid.sample(i))) for i in marked) > 2:
        role = OCCASION if len(grid.named(OCCASION, keys)) == len(keys) else VERTEX
        way = f"--layout matrix {grid.option(**{role.name: keys})}"
        raise grid.doubt("this looks like a sheet of ticks, but no one column names its rows", [way])


def _of_ticks(grid: Grid, sheet: Candidate) -> dict[str, list[tuple[str, ...]]]:
    """The rows are vertices, as in a register, unless their heading or their names say that they are occasions."""
    if not sheet.keys or not grid.header:
        raise grid.error("a sheet of ticks needs a row of headings and a column of names")
    rows = [name for name in grid.joined(sheet.keys) if name and not is_total(name)]
    are_times = all(re.search(TIME, name) or OCCASION.recognizes(name) for name in rows)
    found = resolve(grid, "", [sheet, sheet.turned(-1 if are_times else 1)])
    cells, places = read_ticks(grid, found), found.places(HISTORY)
    cells.refuse(cells.texts[:, 0] < 0, "the row has ticks and no name")
    occasions, vertices = rows, [grid.heading(i) for i in found.members]
    if found.is_turned:
        occasions, vertices = vertices, occasions
        cells = replace(cells, texts=cells.texts[:, ::-1])
    for names in (occasions, vertices):
        twice = [name for name, count in Counter(names).items() if count > 1]
        if twice:
            raise grid.error(f"{show(twice[0])} comes twice; give each row and column a name of its own")
        warn_of_near_twins(grid.source, names)
    spare = [i for i in grid.in_use() if i not in found.keys + found.members and not is_total(grid.heading(i))]
    if not spare and all(OCCASION.recognizes(grid.heading(i)) for i in places[OCCASION.name]):
        grid.confirmed |= {*found.keys, *found.members}
    left = [i for i in _marked(grid) if i in spare and any(map(tick_of, grid.sample(i)))]
    if left and not grid.declared >= set(places):
        role = OCCASION if found.is_turned else VERTEX
        kept, more = (grid.option(**{**places, role.name: sorted(found.members + extra)}) for extra in ([], left))
        told = f"I left out the ticks under {show_some(map(grid.name, left))}"
        grid.guess(told, f"give --layout matrix {kept} if that is right, or --layout matrix {more}", None, left)
    present: dict[str, list[str]] = {name: [] for name in sorted(occasions, key=natural)}
    for occasion, vertex in zip(cells.column(0), cells.column(1), strict=True):
        present[occasion].append(vertex)
    unticked = sorted(set(vertices) - set(cells.column(1)))
    if unticked:
        warn(f"{grid.source.place()}whatever has no tick is left out of the plan: {show_some(unticked)}")
    labels, fullest = sorted(set(cells.column(1)), key=natural), max(present, key=lambda name: len(present[name]))
    example = f"on the occasion {show(fullest)}, {show_some(present[fullest], 4)} all conflicted"
    counts = {"vertices": len(labels), "occasions": len(present)}
    report(grid, "matrix", places, counts, names=labels, example=example)
    return {name: [tuple(members)] if members else [] for name, members in present.items()}


def read_history(source: Source) -> dict[str, list[tuple[str, ...]]]:
    """The occasions in the order of their names, so that the order of the rows does not matter."""
    return read_with_tried_hints(_read, source)


def _read(source: Source) -> dict[str, list[tuple[str, ...]]]:
    grid = Grid(source, HISTORY)
    grid.require(grid.body, "the file has no rows; expected occasion,u,v or occasion,vertex")
    sheet = _tick_sheet(grid)
    if sheet is not None:
        return _of_ticks(grid, sheet)
    try:
        places = _places(grid)
    except Question:
        _refuse_sheet(grid)
        raise
    if places[VERTEX.name][0] >= grid.width:
        raise source.error("expected rows of occasion,u,v or of occasion,vertex", grid.line)
    columns = [grid.joined(places[role.name]) for role in HISTORY.roles if role.name in places]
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
    warn_of_near_twins(source, labels)
    warn_of_near_twins(source, list(history))
    quiet = [name for name, groups in history.items() if not groups]
    forms = {shape(name) for name, groups in history.items() if groups}
    odd = [name for name in quiet if shape(name) not in forms]
    if forms and odd:
        told = f"I took {show(odd[0])} for an occasion with no conflict"
        grid.guess(told, "remove its row, or name it like the others")
    counts = {"vertices": len(labels), "occasions": len(history), "quiet occasions": len(quiet)}
    _guess_at_spare(grid, places)
    report(grid, "rows", places, counts, names=labels)
    return history
