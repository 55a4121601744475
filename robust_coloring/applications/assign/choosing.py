"""Gives a schedule's columns their roles. A heading counts only where the cells are of a kind that bears it out."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...formats.tables.grid import Grid
from ...formats.tables.roles import MENTIONED, Role, words_of
from .roles import ROLES, kind_of

_PLANNED = "crs sched scheduled schedule planned plan soll std sta sibt sobt"
_OBSERVED = "actual act real estimated est ist ata atd eta etd first div"
# These name something else of an arrival or a departure than its time.
_NOT_TIMES = "delay del blk airport gate terminal station city id lat lon lng groups taxi"


@dataclass
class Columns:
    """An end of a task is a time and, if that is a clock time, perhaps a column of dates too."""

    id: int | None
    start: int
    end: int | None  # the same as `start` where one cell holds a range
    duration: int | None
    end_date: int | None
    date: list[int]  # a date; a weekday, after any week; or year, month and day
    may_be_reversed: bool  # the headings do not say which end comes first
    is_travel: bool  # the ends are a departure and an arrival
    delay: int | None = None

    def used(self) -> dict[str, list[int]]:
        places = {role.name: [getattr(self, role.name)] for role in ROLES} | {"date": [*self.date, self.end_date]}
        return {role: [i for i in columns if i is not None] for role, columns in places.items()}

    def spare(self, grid: Grid) -> list[int]:
        used = self.used().values()
        return [i for i in grid.in_use() if not any(i in columns for columns in used)]


def mentioning(grid: Grid, columns: Iterable[int], *roles: Role) -> list[int]:
    """The columns whose headings have a word for one of the roles, the likeliest first."""
    columns = list(columns)
    return [i for role in roles for i in grid.named(role, columns, 2 * MENTIONED)]


class Chooser:
    def __init__(self, grid: Grid, further: Iterable[int]) -> None:
        """The `further` columns have another use, and get a role only if their headings name it."""
        self.grid, self.kinds = grid, {i: kind_of(grid, i) for i in grid.in_use()}
        self.reserved = [i for i in further if not any(grid.named(role, [i]) for role in ROLES)]
        self.places = {role: grid.chosen(role) for role in ROLES}

    def free(self, *kinds: str) -> list[int]:
        taken = set(self.reserved).union(*self.places.values())
        return [i for i, kind in self.kinds.items() if i not in taken and (not kinds or kind in kinds)]

    def _has(self, column: int, words: str) -> bool:
        return not set(words.split()).isdisjoint(words_of(self.grid.headings[column]))

    def named(self, heading: Role, *kinds: str, worst: int = 2 * MENTIONED) -> list[int]:
        """The free columns of such kinds that are best named. What is planned comes before what then happened."""
        scores = {
            i: (self._has(i, _OBSERVED) - self._has(i, _PLANNED), heading.rank(self.grid.headings[i]))
            for i in self.grid.named(heading, self.free(*kinds), worst)
            if not self._has(i, _NOT_TIMES)
        }
        return [i for i in scores if scores[i] == min(scores.values())]

    def fill(self, role: Role, candidates: list[int]) -> None:
        """Unless the role has its column already. Candidates that differ make a question."""
        if self.places[role]:
            return
        if len({tuple(self.grid.sample(i)) for i in candidates}) > 1:
            options = (self.grid.option(**{role.name: i}) for i in candidates)
            raise self.grid.doubt(f"several columns may hold the {role.name}", options)
        self.places[role] = candidates[:1]
