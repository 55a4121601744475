"""Picks one among the readings that a table allows under its schema, and asks where two fit alike."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum

from ...model.errors import show
from .grid import Grid
from .roles import Role, heads_a_counter, words_of
from .schema import Schema

Places = dict[str, list[int]]  # the columns of each role


class Known(IntEnum):
    """How a column is known to have its role. Below RECOGNIZED, it is a guess."""

    BY_CELLS = 0
    BY_PART_OF_HEADING = 1
    RECOGNIZED = 2
    DECLARED = 3


class Fit(IntEnum):
    """How far the cells bear a reading out."""

    UNLIKELY = 0
    POSSIBLE = 1
    LIKELY = 2
    LISTED = 3  # labels recur as they do in lists, and a reading by rows would lose some
    FRAMED = 4  # the headings are labels themselves, so no other layout needs a look


@dataclass(frozen=True)
class Candidate:
    """A way to read a table as links from keys to their members."""

    layout: str
    keys: list[int]  # joined, as a first and a last name are; with none, each row is a key
    members: list[int]
    fit: Fit
    split: Callable[[str], list[str]] | None = None  # where a cell may list several members
    lean: float = 0  # decides where neither the fit nor the headings do
    is_turned: bool = False  # whether the keys have the schema's second role

    def turned(self, lean: float) -> "Candidate":
        return replace(self, is_turned=not self.is_turned, lean=lean)

    def places(self, schema: Schema) -> Places:
        ends = (self.members, self.keys) if self.is_turned else (self.keys, self.members)
        return {role.name: columns for role, columns in zip(schema.roles, ends, strict=False)}


def how_known(grid: Grid, role: Role, column: int) -> Known:
    if column in grid.chosen(role):
        return Known.DECLARED
    if role.recognizes(grid.heading(column)):
        return Known.RECOGNIZED
    return Known.BY_CELLS if role.rank(grid.heading(column)) is None else Known.BY_PART_OF_HEADING


def declaring(grid: Grid, layout: str, places: Places) -> str:
    """The options that declare a reading. They name every column, since one choice changes how others are found."""
    places = {role: columns for role, columns in places.items() if columns}
    if not places:
        return f"--layout {layout}"
    key = min(places, key=lambda role: (len(places[role]), places[role]))
    has_spare = not set(grid.in_use()) <= {i for columns in places.values() for i in columns}
    if layout == "lists" and grid.schema.has_order and not has_spare and places[key] == [0]:
        return "--layout lists"
    is_turned = key != grid.roles[0].name
    if layout == "matrix" or (layout == "lists" and len(places) > 1 and (is_turned or not has_spare)):
        return f"--layout {layout} {grid.option(**{key: places[key]})}"
    return grid.option(**places)


def _rank(grid: Grid, candidate: Candidate) -> tuple[float, ...]:
    places = candidate.places(grid.schema).values()
    ends = [(role, columns[0]) for role, columns in zip(grid.roles, places, strict=False) if columns]
    # A heading that would suit either end, as "Person" may, says nothing of which is which.
    known = [how_known(grid, role, i) for role, i in ends if role.rank(grid.heading(i)) is not None]
    is_recognized = all(how_known(grid, role, i) >= Known.RECOGNIZED for role, i in ends)
    return candidate.layout == grid.layout, candidate.fit, sum(known), candidate.lean, is_recognized


def _implies(grid: Grid, one: Candidate, other: Candidate) -> bool:
    """Whether the other reading says no more, as names do beside the numbers of the same people."""
    ends = zip(one.places(grid.schema).values(), other.places(grid.schema).values(), strict=True)
    return all(a == b or (len(a) == len(b) == 1 and grid.determines(*a, *b)) for a, b in ends)


def resolve(grid: Grid, doubt: str, *layouts: Iterable[Candidate]) -> Candidate:
    """Each of the `layouts` lists the readings that it finds. `doubt` says what is unclear if none stands out.

    Options come first, then what the cells allow, then how well the headings are known.
    """
    chosen = {role.name: set(grid.chosen(role)) for role in grid.roles}
    allowed: list[Candidate] = []
    for candidates in layouts:
        allowed += [c for c in candidates if all(chosen[r] <= {*own} for r, own in c.places(grid.schema).items())]
        if any(each.fit == Fit.FRAMED for each in allowed):
            break
    if not allowed:
        first, second, *_ = chosen
        raise grid.error(f"expected a column for {show(first)} and one for {show(second)}")
    best = max(_rank(grid, each) for each in allowed)
    rivals = [each for each in allowed if _rank(grid, each) == best]
    if len(rivals) > 1:
        rivals.sort(key=lambda each: -sum(map(grid.distinct, each.keys + each.members)))
    if all(_implies(grid, rivals[0], other) for other in rivals):
        return rivals[0]
    raise grid.doubt(doubt, (declaring(grid, each.layout, each.places(grid.schema)) for each in rivals))


def narrowed(columns: list[int], tests: Iterable[Callable[[int], object]], fewest: int = 1) -> list[int]:
    """Applies each test in turn, unless it would leave too few."""
    for test in tests:
        if len(columns) <= fewest:
            break
        kept = list(filter(test, columns))
        if len(kept) >= fewest:
            columns = kept
    return columns


def _fitting(grid: Grid, role: Role, free: list[int], wanted: int) -> list[int]:
    """The free columns that could have the role, narrowed while there are more than the `wanted` number."""
    free = [i for i in free if set(words_of(grid.headings[i])).isdisjoint(role.never_under.split())]
    if role.numeric and grid.header:
        free = [i for i in free if not heads_a_counter(grid.headings[i]) and (grid.is_numeric(i) or not grid.body)]
    tests = [
        lambda i: bool(grid.mentioning(role, [i])),
        lambda i: grid.is_numeric(i) == role.numeric,
        lambda i: len(grid.sample(i)) == len(grid.body),
        lambda i: not grid.is_counter(i),
        lambda i: role.numeric or grid.is_key(i, 1),
    ]
    for test in tests:
        if len(free) > wanted:
            free = list(filter(test, free)) or free
    return free


def place_roles(grid: Grid, known: Mapping[str, int] | None = None) -> dict[str, int]:
    """The column of each role. Position decides only among columns that are all needed.

    `known` are columns that hold labels of another file, which leaves no doubt of their roles.
    """
    roles, places = grid.roles, dict(known or {})
    grid.confirmed |= set(places.values())
    for role in roles:
        column = None if role.name in places else grid.chosen_one(role)
        if column is not None:
            places[role.name] = column

    def free() -> list[int]:
        return [i for i in grid.in_use() if i not in places.values()]

    for role in roles:
        named = grid.named(role, free())
        if named:
            places.setdefault(role.name, named[0])
    left = [role for role in roles if role.name not in places and not role.only_by_heading]
    left = [role for role in left if role.required or not grid.header]
    for done, role in enumerate(left):
        fitting = _fitting(grid, role, free(), len(left) - done)
        alike = sum(other.numeric == role.numeric for other in left[done:])
        has_spare = len(free()) > len(left) - done
        if has_spare:
            fitting = _fitting(grid, role, fitting, alike)
        if has_spare and len(fitting) > alike:
            either = " or ".join(show(grid.name(i)) for i in fitting[:4])
            choices = [[i] for i in fitting[:4]]
            if role.name == "name":  # it may have two parts
                choices.append(fitting[:2])
            ways = (grid.option(**{role.name: columns}) for columns in choices)
            raise grid.doubt(f"the {role.name} may be in column {either}", ways)
        if fitting:
            places[role.name] = fitting[0]
        elif role.required and grid.header and grid.body:
            raise grid.error(f"there is no column for {show(role.name)}; add one with that heading")
        elif role.required:
            places[role.name] = max([grid.width - 1, *places.values()]) + 1
    return places
