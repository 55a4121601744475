"""Tables of a record a row, whose roles are known by their headings or, failing that, by their kind of content.

table = read_table(source, [Role("name", "person guest"), Role("seats", numeric=True, required=False)])
table.texts("name"), table.numbers("seats"), table.by_heading("Team"), table.others()
table.report(people=len(table.lines))
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from ...model.arrays import Array, Floats
from ...model.errors import show
from ..source import Source
from .grid import Grid
from .roles import MENTIONED, Role, heads_a_counter
from .scanning import Cells


@dataclass(frozen=True)
class Table:
    grid: Grid
    places: dict[str, int]  # the column of each role that is there
    cells: Cells  # the text roles, and the numeric ones, each in the order declared
    fetched: dict[str, int]  # the further columns that have been asked for

    @property
    def lines(self) -> Array:
        return self.cells.lines

    def texts(self, role: str) -> list[str]:
        return self.grid.texts(self.places[role])

    def numbers(self, role: str) -> Floats:
        return self.grid.numbers([self.places[role]])[:, 0]

    def labels(self, role: str) -> list[Hashable]:
        """As `texts`, but a DataFrame's labels are its own objects."""
        return [self.grid.source.originals.get(text, text) for text in self.texts(role)]

    def by_heading(self, column: Hashable) -> list[str]:
        """Any column, by its heading or its position from 1."""
        place = self.grid.find(column)
        self.fetched[str(self.grid.name(place))] = place
        return self.grid.texts(place)

    def others(self) -> dict[str, list[str]]:
        """Every column that has no role."""
        spare = [i for i in self.grid.in_use() if i not in self.places.values()]
        self.grid.fetch(spare)
        return {str(self.grid.name(i)): self.grid.texts(i) for i in spare}

    def report(self, **counts: int) -> None:
        """Says what was read. Columns that were fetched by their headings count as used."""
        self.grid.report("rows", self.fetched | self.places, counts)


def _fitting(grid: Grid, role: Role, free: list[int], wanted: int) -> list[int]:
    """The free columns that could have the role, narrowed while there are more than the `wanted` number."""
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


def place_roles(grid: Grid, roles: Sequence[Role]) -> dict[str, int]:
    """The column of each role. Position decides only among columns that are all needed."""
    places = {role.name: column for role in roles if (column := grid.chosen_one(role)) is not None}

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
            ways = f"head it {show(role.name)}, or give {grid.option(**{role.name: fitting[0]})}"
            raise grid.source.error(f"the {role.name} may be in column {either}; {ways}", grid.line)
        if fitting:
            places[role.name] = fitting[0]
        elif role.required and grid.header and grid.body:
            raise grid.source.error(f"there is no column for {show(role.name)}", grid.line)
        elif role.required:
            places[role.name] = max([grid.width - 1, *places.values()]) + 1
    return places


def read_table(source: Source, roles: Sequence[Role]) -> Table:
    if source.layout not in (None, "rows"):
        raise source.error(f"this table has a record a row, and cannot have the layout {source.layout}")
    grid = Grid(source, roles)
    places = place_roles(grid, roles)
    texts, numbers = ([places[r.name] for r in roles if r.name in places and r.numeric == n] for n in (False, True))
    return Table(grid, places, grid.scan(texts, numbers), {})
