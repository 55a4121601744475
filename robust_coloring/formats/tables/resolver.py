"""Finds the column of each role: by an option, by its heading or, failing those, by what its cells hold."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...model.arrays import Array, Floats
from ...model.errors import show
from ..source import Source
from .grid import Grid
from .roles import MENTIONED, Role, heads_a_counter, words_of
from .schema import Schema


@dataclass(frozen=True)
class Table:
    """A record a row."""

    grid: Grid
    places: dict[str, int]  # the column of each role that is there

    @property
    def lines(self) -> Array:
        return self.grid.lines

    def texts(self, role: str) -> list[str]:
        return self.grid.texts(self.places[role])

    def numbers(self, role: str) -> Floats:
        return self.grid.numbers([self.places[role]])[:, 0]


def _fitting(grid: Grid, role: Role, free: list[int], wanted: int) -> list[int]:
    """The free columns that could have the role, narrowed while there are more than the `wanted` number."""
    free = [i for i in free if set(words_of(grid.headings[i])).isdisjoint(role.never_under.split())]
    if role.numeric and grid.header:
        free = [i for i in free if not heads_a_counter(grid.headings[i]) and (grid.is_numeric(i) or not grid.body)]
    tests = [
        lambda i: bool(grid.named(role, [i], 2 * MENTIONED)),
        lambda i: grid.is_numeric(i) == role.numeric,
        lambda i: len(grid.sample(i)) == len(grid.body),
        lambda i: not grid.is_counter(i),
        lambda i: role.numeric or len(set(grid.sample(i))) == len(grid.body),
    ]
    for test in tests:
        if len(free) > wanted:
            free = list(filter(test, free)) or free
    return free


def place_roles(grid: Grid, known: Mapping[str, int] | None = None) -> dict[str, int]:
    """The column of each role. Position decides only among columns that are all needed.

    `known` are columns that hold labels of another file, which leaves no doubt of their roles.
    """
    roles, places = grid.schema.roles, dict(known or {})
    grid.confirmed |= set(places.values())
    places |= {
        role.name: column for role in roles if role.name not in places and (column := grid.chosen_one(role)) is not None
    }

    def free() -> list[int]:
        return [i for i in grid.in_use() if i not in places.values()]

    for role in roles:
        if role.name not in places and (named := grid.named(role, free())):
            places[role.name] = named[0]
    left = [role for role in roles if role.name not in places and not role.only_by_heading]
    left = [role for role in left if role.required or not grid.header]
    for done, role in enumerate(left):
        fitting = _fitting(grid, role, free(), len(left) - done)
        alike = sum(other.numeric == role.numeric for other in left[done:])
        if len(free()) > len(left) - done and len(fitting := _fitting(grid, role, fitting, alike)) > alike:
            either = " or ".join(show(grid.name(i)) for i in fitting[:4])
            ways = (grid.option(**{role.name: i}) for i in fitting[:4])
            raise grid.doubt(f"the {role.name} may be in column {either}", ways)
        if fitting:
            places[role.name] = fitting[0]
        elif role.required and grid.header and grid.body:
            raise grid.source.error(f"there is no column for {show(role.name)}; add one with that heading", grid.line)
        elif role.required:
            places[role.name] = max([grid.width - 1, *places.values()]) + 1
    return places


def read_table(source: Source, schema: Schema) -> Table:
    grid = Grid(source, schema)
    return Table(grid, place_roles(grid))
