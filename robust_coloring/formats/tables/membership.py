"""Finds who belongs to what in a table whose two ends are of different kinds, as students and exams are.

Members are many and each joins a few groups; groups are fewer and larger. Where no heading says which end is which,
that does.
"""

import re
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from ...model.errors import show, warn
from .grid import Grid, is_gap
from .headers import comes_back, shape
from .lists import columns_below, filled_down, read_columns, read_lists, separator_of_members, top_of_columns
from .members import in_two_parts, two_columns
from .people import name_parts
from .roles import MENTIONED, Role, plain, stem
from .scanning import Cells
from .slips import require_whole_labels
from .strays import drop_totals
from .ticks import read_ticks, tick_columns

_SHARED = 0.3  # of the labels of the smaller of two columns, for both to list the same things
_IDENTIFIER = Role("id", "number code uid username login")
_MOST_GROUPS = 15  # that a member joins on average; with more, the key is plainly a group
_CODE = re.compile(r"[^\W\d_]{2,6}[ _-]?\d{2,4}[A-Za-z]?")  # how groups are often named: CS101
_PERSONAL = re.compile(r"[A-Za-z]?\d{6,}[A-Za-z]?|[Ss]\d+|\S+@\S+")  # and members: 20260017


@dataclass(frozen=True)
class Membership:
    layout: str
    cells: Cells  # the member, then the group
    members: list[int]  # the columns of each
    groups: list[int]


def _turned(found: Membership) -> Membership:
    return Membership(found.layout, replace(found.cells, texts=found.cells.texts[:, ::-1]), found.groups, found.members)


def _oriented(grid: Grid, found: Membership, member: Role, group: Role) -> Membership:
    """`found` has the key first, which is the member unless the headings or the contents say otherwise."""
    keys, rest = found.members, found.groups
    for one, other, result in ((member, group, found), (group, member, _turned(found))):
        if set(grid.chosen(one)) & set(keys) or set(grid.chosen(other)) & set(rest):
            return result
    for worst in (MENTIONED, 2 * MENTIONED):
        votes = [
            bool(grid.named(one, keys, worst)) + bool(grid.named(other, rest[:1], worst) and found.layout != "matrix")
            for one, other in ((member, group), (group, member))
        ]
        if votes[0] != votes[1]:
            return found if votes[0] > votes[1] else _turned(found)
    links = found.cells.texts[(found.cells.texts >= 0).all(axis=1)]
    first, second = ([found.cells.names[code] for code in np.unique(end).tolist()] for end in links.T)
    if len(links) < 12 or len(second) < 1.5 * len(first):
        return found
    coded = [np.mean([bool(_CODE.fullmatch(label)) for label in labels]) > 0.7 for labels in (first, second)]
    each = len(links) / len(first)
    personal = [np.mean([bool(_PERSONAL.fullmatch(label)) for label in labels]) > 0.7 for labels in (first, second)]
    if personal[0] != personal[1] and coded[0] >= coded[1] and each >= 4:
        return found if personal[0] and each <= _MOST_GROUPS else _turned(found)
    if coded == [False, True] and each <= _MOST_GROUPS:
        return found
    if coded == [True, False] or each > _MOST_GROUPS:
        return _turned(found)
    if each < 4 and grid.header is None:
        return found
    either = f"{len(first):,} {member.name}s and {len(second):,} {group.name}s, or the reverse"
    raise grid.doubt(f"this may be {either}", (grid.option(**{role.name: keys}) for role in (member, group)))


def _is_in_columns(grid: Grid, member: Role, group: Role) -> bool:
    """Headings that never come back, above columns that share their labels and never repeat one."""
    top = top_of_columns(grid)
    columns = columns_below(grid, top) if top else None
    if not top or not columns or any(member.is_named_by(cell) and not re.search(r"\d", cell) for cell in top.cells):
        return False
    if any(comes_back(grid.source, top, cell) for cell in top.cells[:30]):
        return False
    if len(grid.records) < 3 or (grid.header and any(plain(cell) == group.name for cell in top.cells)):
        return False
    grid.fetch(range(len(columns)))
    shares = [any(grid.overlap(i, j) > 0 for j in range(len(columns)) if j != i) for i in range(min(len(columns), 10))]
    lengths = {grid.filled(i) for i in range(len(columns))}
    return 2 * sum(shares) > len(shares) and (len(lengths) > 1 or (len(columns) > 2 and shares[0]))


def _is_keyless(grid: Grid, group: Role) -> bool:
    """Each row is one member's groups, so the first column is like the others."""
    if grid.header is not None:
        is_numbered = len(set(map(stem, grid.headings))) == 1 and grid.width > 1
        return is_numbered and (group.is_named_by(grid.headings[0]) or (grid.width > 2 and grid.overlap(0, 1) > 0))
    keys, rest = grid.sample(0), {cell for row in grid.body for cell in row.cells[1:]}
    lengths = {len(row.cells) for row in grid.body}
    is_unlike_keys = len(set(keys)) < len(keys) or not all(map(str.isdecimal, keys))
    is_list = len(lengths) > 1 and (grid.width > 2 or grid.source.made_from == "json")
    # In rows of one length, small numbers overlap by chance, as a student's number and a grade do.
    is_list |= grid.width > 2 and (
        not all(map(str.isdecimal, keys)) or all(len({*r.cells}) == grid.width for r in grid.body)
    )
    return is_list and is_unlike_keys and len(set(keys) & rest) >= _SHARED * len(set(keys))


def _wide_columns(grid: Grid, free: list[int], roles: tuple[Role, Role]) -> list[int]:
    """Several columns that list the same things: numbered under one heading, or drawing on the same labels."""
    stems: dict[str, list[int]] = {}
    for i in free:
        if re.search(r"\d", grid.headings[i]) or grid.headings.count(grid.headings[i]) > 1:
            stems.setdefault(stem(grid.headings[i]), []).append(i)
    runs = [run for heading, run in stems.items() if len(run) > 1 and heading]
    named = [run for run in runs if any(grid.named(role, run) for role in roles)]
    if named or len(runs) == 1:
        return max(named or runs, key=lambda run: len(set().union(*map(grid.labels, run))))
    if all(grid.named(role, free) for role in roles):
        if not any(grid.distinct(i) == len(grid.lines) for i in free):
            return []
        free = [
            i for i in free if not grid.is_numeric(i) or grid.distinct(i) == len(grid.lines)
        ]  # ids overlap by chance
    pool = [i for i in free if grid.distinct(i) > 1 and not grid.is_counter(i)][:40]
    linked = [(i, j) for i, j in combinations(pool, 2) if grid.overlap(i, j) >= _SHARED and _never_equal(grid, i, j)]
    linked = [pair for pair in linked if not grid.is_numeric(pair[0])] or linked
    wide = sorted({i for pair in linked for i in pair})
    keys = [i for i in free if i not in wide and grid.distinct(i) >= 0.9 * len(grid.lines)]
    return (
        [i for i in free if i in wide or (i > wide[0] and not grid.headings[i] and i not in keys)]
        if wide and keys
        else []
    )


def _never_equal(grid: Grid, one: int, other: int) -> bool:
    return sum(a == b != "" for a, b in zip(grid.texts(one), grid.texts(other), strict=True)) <= 0.02 * len(grid.lines)


def _has_namesakes(grid: Grid, key: int, wide: list[int]) -> bool:
    """Someone's second row would list other things, or be a copy. Rows that overlap in part are two people's."""
    first: dict[str, set[str]] = {}
    if any(re.search(r"\d", cell) for cell in grid.sample(key)):
        return False  # a number is one person's
    for name, *cells in zip(grid.texts(key), *map(grid.texts, wide), strict=True):
        own = {cell for cell in cells if not is_gap(cell)}
        if name and (other := first.setdefault(name, own)) != own and other & own:
            return True
    return False


def _key_among(grid: Grid, free: list[int], roles: tuple[Role, Role]) -> list[int]:
    """The column that tells most rows apart. None at all if rows must be told apart by their places."""
    chosen = [i for role in roles for i in grid.chosen(role) if i in free]
    named = [i for role in roles for i in grid.named(role, free)]
    if chosen or not free:
        return chosen
    parts = name_parts(grid, free)
    if parts and set(named) <= set(parts) and len(set(grid.joined(parts))) >= max(map(grid.distinct, free)):
        return parts
    if named and max(map(grid.distinct, named)) < 0.7 * len(grid.lines):
        unique = [i for i in grid.named(_IDENTIFIER, free) if grid.distinct(i) == len(grid.lines)]
        if unique and not grid.named(roles[1], named):
            if grid.is_counter(unique[0]) and grid.sample(unique[0])[0] in "01":
                either = (grid.option(**{roles[0].name: i}) for i in (unique[0], named[0]))
                raise grid.doubt(f"rows with the same name may be one {roles[0].name} or several", either)
            return unique[:1]
        return [max(named, key=grid.distinct)]  # a key that repeats this often has several rows, and no namesakes
    return [max(named + free, key=grid.distinct)]


def _in_one_cell(grid: Grid, free: list[int], roles: tuple[Role, Role]) -> tuple[list[int], int, str] | None:
    named = [i for role in roles[::-1] for i in grid.chosen(role) or grid.named(role, free, 2 * MENTIONED)]
    found = []
    for column in dict.fromkeys(named if len(named) > 1 else named + free[::-1]):
        keys = _key_among(grid, [i for i in free if i != column], roles)
        if keys and (separator := separator_of_members(grid, keys[0], column)):
            found.append((keys, column, separator))
    # A blank, or a comma before a first name, parts words more often than it parts a list.
    return min(found, key=lambda each: (each[2] == " ", each[1] not in named), default=None)


def _links(grid: Grid, member: Role, group: Role) -> Membership:
    layout, roles, free = grid.source.layout, (member, group), grid.in_use()
    chosen = [grid.chosen(role) for role in roles]
    if layout == "matrix" or (layout is None and not all(chosen) and tick_columns(grid, roles)):
        keys, columns, cells = read_ticks(grid, roles)
        return Membership("matrix", cells, keys, columns)
    is_bare = grid.header is None or len(grid.header.cells) <= 2 < grid.width
    if layout is None and not any(chosen) and _is_keyless(grid, group):
        grid.notes.append(f"each row is one {member.name}")
        return Membership("lists", read_lists(grid, [], [0], open_ended=True), [], free)
    is_ragged = len({len(row.cells) for row in grid.body}) > 1 and len(set(grid.sample(0))) >= 0.9 * len(grid.body)
    is_bare &= not (len(chosen[1]) > 1 and 0 in chosen[1])
    if is_bare and grid.width > 2 and not all(chosen) and (layout == "lists" or (layout is None and is_ragged)):
        later = {cell for row in grid.body for cell in row.cells[2:]}
        shapes = set(map(shape, grid.sample(1)))
        is_coded_alike = shapes <= set(map(shape, later)) and all("9" in each and "a" in each for each in shapes)
        if (
            layout
            or is_coded_alike
            or len(later & set(grid.sample(1))) > 0
            or len({len(row.cells) for row in grid.body}) > 2
        ):
            is_named = len(set(grid.sample(1))) > max(0.9 * len(grid.body), 9) and later.isdisjoint(grid.sample(1))
            is_named &= not is_coded_alike
            return Membership(
                "lists", read_lists(grid, [0], [1 + is_named], open_ended=True), [0], free[1 + is_named :]
            )
    grid.fetch(free)
    wide = (
        chosen[1] if len(chosen[1]) > 1 else [] if all(chosen) or layout == "rows" else _wide_columns(grid, free, roles)
    )
    if wide:
        keys = _key_among(grid, [i for i in free if i not in wide], roles)
        if keys and not any(chosen) and not any(grid.named(role, keys, 2 * MENTIONED) for role in roles):
            if len(wide) == 2 and keys[0] > wide[1] and grid.is_numeric(keys[0]):
                cause = f"this looks like pairs of {group.name}s with a value, which `solve` reads"
                raise grid.doubt(cause, [grid.option(**{member.name: keys}) + f" if that names the {member.name}"])
            keys = keys if grid.distinct(keys[0]) >= 0.9 * len(grid.lines) else []
        if len(keys) == 1 and not any(chosen) and grid.named(member, keys) and _has_namesakes(grid, keys[0], wide):
            grid.notes.append(f"names repeat, and each row is taken for another {member.name}")
            keys = [i for i in free if i not in wide and grid.distinct(i) == len(grid.lines)][:1]
        return Membership("lists", read_lists(grid, keys, wide, open_ended=wide[-1] == grid.width - 1), keys, wide)
    if layout != "rows" and (listed := _in_one_cell(grid, free, roles)):
        keys, column, separator = listed
        return Membership("lists", read_lists(grid, keys, [column], separator), keys, [column])
    if len(free) == 1 and grid.source.made_from == "json":
        return Membership("lists", read_lists(grid, [], [0], open_ended=True), [], free)
    if layout != "lists" and (parts := in_two_parts(grid, free, member, group)):
        return _turned(Membership("rows", read_lists(grid, parts[1:], parts[:1]), parts[1:], parts[:1]))
    keys, column = two_columns(grid, free, member, group)
    cells = grid.scan([keys[0], column]) if len(keys) == 1 else read_lists(grid, keys, [column])
    return Membership("rows", cells, keys, [column])


def read_membership(grid: Grid, member: Role, group: Role) -> Membership:
    found = _membership(grid, member, group)
    require_whole_labels(found.cells)
    return replace(found, cells=_without_gaps(drop_totals(found.cells), group, grid.notes))


def _without_gaps(cells: Cells, group: Role, notes: list[str]) -> Cells:
    """A word such as "none" is no group. NA may be one, as Numerical Analysis is."""
    gaps = [code for code in np.unique(cells.texts[:, 1]).tolist() if code >= 0 and is_gap(cells.names[code])]
    texts = cells.texts.copy() if gaps else cells.texts
    for code in gaps:
        rows, name = texts[:, 1] == code, cells.names[code]
        if name == "NA":
            warn(f"{cells.place(int(np.argmax(rows)))}'NA' is read as one {group.name}; clear it if it is none")
        else:
            texts[rows, 1] = -1
            notes.append(f"{show(name)} is no {group.name}")
    return replace(cells, texts=texts)


def _membership(grid: Grid, member: Role, group: Role) -> Membership:
    layout = grid.source.layout
    if layout == "columns" or (layout is None and not grid.source.columns and _is_in_columns(grid, member, group)):
        top = top_of_columns(grid)
        found = Membership("columns", read_columns(grid), [], [])
        names_members = top and all(member.is_named_by(cell) for cell in top.cells)
        return found if names_members else _turned(found)
    found = _links(grid, member, group)
    if found.layout == "rows" and found.groups < found.members:
        found = _turned(replace(_turned(found), cells=filled_down(_turned(found).cells, grid.notes)))
    else:
        found = replace(found, cells=filled_down(found.cells, grid.notes))
    return _oriented(grid, found, member, group) if found.members else found
