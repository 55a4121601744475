"""Which columns of a schedule say when each task runs. A heading counts only where the cells can bear it out."""

import re
from dataclasses import dataclass, field

from ...formats.tables.grid import Grid
from ...formats.tables.roles import MENTIONED, Role, plain, words_of
from ...model.errors import show
from .roles import (
    ARRIVAL,
    DATE,
    DAY_OF_MONTH,
    DELAY,
    DEPARTURE,
    DURATION,
    END,
    ID,
    MONTH,
    ROLES,
    START,
    YEAR,
    kind_of,
)

_TIME_WORDS = re.compile("time|hour|minute|zeit|heure|hora|tijd|open|clos|first|last|earl|late|ready|due|^off?$")
_PLANNED = {"crs", "sched", "scheduled", "schedule", "planned", "plan", "soll", "std", "sta", "sibt", "sobt"}
_OBSERVED = {"actual", "act", "real", "estimated", "est", "ist", "ata", "atd", "eta", "etd", "first", "div"}
# These name something else of an arrival or a departure than its time.
_NOT_TIMES = {
    "delay",
    "del",
    "blk",
    "airport",
    "gate",
    "terminal",
    "station",
    "city",
    "id",
    "lat",
    "lon",
    "lng",
    "groups",
    "taxi",
}


@dataclass
class Columns:
    """An end of a task is a time and, if that is a clock time, perhaps a column of dates too."""

    start: int
    end: int | None = None  # the same as `start` where one cell holds a range
    duration: int | None = None
    date: list[int] = field(default_factory=list)  # a date; a weekday, after any week; or year, month and day
    end_date: int | None = None
    delay: int | None = None
    id: int | None = None
    may_be_reversed: bool = False  # the headings do not say which end comes first
    is_travel: bool = False  # the ends are a departure and an arrival

    def used(self) -> dict[str, int | list[int] | None]:
        dates = self.date + ([] if self.end_date is None else [self.end_date])
        times = {"start": self.start, "end": self.end, "duration": self.duration}
        return {"id": self.id, **times, "date": dates, "delay": self.delay}


def _may_be_time(grid: Grid, column: int, ends: list[int]) -> bool:
    """A heading such as t0 or "hour" may stand above times. Of others, only a pair such as "Slot 1, Slot 2" may."""
    heading = grid.headings[column]
    words = [set(words_of(grid.headings[i])) for i in ends]
    is_short = len(plain(heading)) < 3 and plain(heading) not in ("x", "y")
    return is_short or bool(_TIME_WORDS.search(plain(heading)) or (len(ends) > 1 and words[0] & words[1]))


class EndChooser:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.kinds = {i: kind_of(grid, i) for i in grid.in_use()}
        self.taken = {i for role in ROLES for i in grid.chosen(role)}

    def free(self, *kinds: str) -> list[int]:
        return [i for i, kind in self.kinds.items() if i not in self.taken and (not kinds or kind in kinds)]

    def take(self, role: Role, *kinds: str, asks_as: Role | None = None, worst: int = 2 * MENTIONED) -> int | None:
        """The column of such a kind that is best named. What is planned comes before what then happened."""
        scores = {}
        for i in self.grid.named(role, self.free(*kinds), worst):
            words = set(words_of(self.grid.headings[i]))
            if role in (DELAY, YEAR, MONTH, DAY_OF_MONTH) or not words & _NOT_TIMES:
                rank = role.rank(self.grid.headings[i]) or 0
                scores[i] = (bool(words & _OBSERVED) - bool(words & _PLANNED), rank)
        best = [i for i in scores if scores[i] == min(scores.values())]
        if asks_as and any(self.grid.sample(i) != self.grid.sample(best[0]) for i in best):
            options = (self.grid.option(**{asks_as.name: i}) for i in best)
            raise self.grid.doubt(f"several columns may hold the {asks_as.name}", options)
        self.taken |= set(best[:1])
        return best[0] if best else None

    def time(self, role: Role, asks_as: Role) -> int | None:
        for kinds in (("clock", "moment"), ("number",), ("date",)):
            if (column := self.take(role, *kinds, asks_as=asks_as)) is not None:
                return column
        return None

    def _is_travel(self) -> bool:
        """A departure and an arrival count for more than a passing word, such as the "out" of "taxi out"."""
        times = [
            i for i in self.free("clock", "moment", "number") if _NOT_TIMES.isdisjoint(words_of(self.grid.headings[i]))
        ]
        travel = [set(self.grid.named(role, times, 2 * MENTIONED)) for role in (DEPARTURE, ARRIVAL)]
        return (
            all(travel) and travel[0].isdisjoint(travel[1]) and not all(self.grid.named(r, times) for r in (START, END))
        )

    def ends(self) -> Columns:
        grid = self.grid
        start, end, duration = (grid.chosen_one(role) for role in (START, END, DURATION))
        if end is not None and duration is not None and start is None:
            start = self.time(START, START)
            if start is None:
                raise grid.source.error("no column is known to hold the start; give --column start=COLUMN", grid.line)
        if (start, end, duration) == (None, None, None) and self._is_travel():
            return Columns(
                self.time(DEPARTURE, START) or 0, self.time(ARRIVAL, END), may_be_reversed=True, is_travel=True
            )
        start = self.time(START, START) if start is None else start
        end = self.time(END, END) if end is None and duration is None else end
        if start is None and end is None:
            start, end = self.time(DEPARTURE, START), self.time(ARRIVAL, END) if duration is None else None
            if start is not None and end is not None:
                return Columns(start, end, may_be_reversed=True, is_travel=True)
            start, end = end if start is None else start, None
        elif start is None or (end is None and duration is None):
            travel = [
                i for role in (ARRIVAL, DEPARTURE) if (i := self.time(role, END if end is None else START)) is not None
            ]
            start, end = (next(iter(travel), None) if each is None else each for each in (start, end))
        if start is not None and self.kinds.get(start) == "range" and end is None:
            return Columns(start, start)
        if start is not None and end is None and duration is None:
            duration = self.take(DURATION, "number", "clock", "duration", asks_as=DURATION)
        if start is not None and (end, duration) != (None, None):
            return Columns(
                start,
                end,
                duration,
                is_travel=bool(grid.named(DEPARTURE, [start], 2 * MENTIONED)),
            )
        return self._ends_by_content(start, end, duration)

    def _ends_by_content(self, start: int | None, end: int | None, duration: int | None) -> Columns:
        grid, known = self.grid, [i for i in (start, end) if i is not None]
        ranges = [i for i in self.free("range") if any(re.search(r"[:hm]|\d{4}", cell) for cell in grid.sample(i))]
        if (
            len(ranges := ranges or self.free("range") * (not self.free("clock", "moment", "number"))) == 1
            and not known
        ):
            self.taken.add(ranges[0])
            return Columns(ranges[0], ranges[0])
        if duration is None and end is None:
            duration = self.take(DURATION, "number", "clock", "duration", asks_as=DURATION)
        wanted = 2 - len(known) - (duration is not None)
        numbers = [
            i for i in self.free("number") if not any(grid.named(r, [i]) for r in (ID, DELAY, DATE, YEAR, MONTH))
        ]
        if len(numbers) > wanted and numbers[0] == 0 and (grid.width == 3 or grid.is_counter(0)):
            numbers = numbers[1:]
        times = self.free("clock", "moment")
        found = times if len(times) >= wanted else self.free("date") if len(self.free("date")) >= wanted else numbers
        if (
            len(times) == 1
            and wanted == 2
            and len(lengths := self.free("duration") or numbers) == 1
            and (self.free("duration") or not grid.header)
        ):
            self.taken |= {*times, *lengths}
            return Columns(times[0], duration=lengths[0])
        if len(found) < wanted and grid.width == 3 and not known and duration is None and len(times) != 1:
            found = [1, 2]  # reading them says which cell is no time
        if len(found) != wanted:
            examples = [*known, *(found if len(found) > wanted else times + numbers)]
            if len(examples) < 2:
                raise grid.source.error("there are no columns of times; expected id,start,end rows", grid.line)
            options = [grid.option(start=examples[0], end=i) for i in examples[1:4]]
            options.append(grid.option(start=examples[0], duration=examples[-1]))
            raise grid.doubt("it is not clear which columns say when a task starts and ends", options)
        if grid.header and any(
            self.kinds.get(i) == "number" and not _may_be_time(grid, i, found + known) for i in found
        ):
            both = sorted([*known, *found])
            roles = ("end", "duration") if duration is None else ("duration",)
            options = [
                grid.option(start=both[0], **{role: both[-1] if duration is None else duration}) for role in roles
            ]
            names = " and ".join(show(grid.name(i)) for i in found)
            raise grid.doubt(f"nothing says that the numbers in {names} are times", options)
        self.taken |= set(found)
        start = found.pop(0) if start is None else start
        end = found.pop(0) if found else end
        is_open = not known or (
            not grid.source.columns and bool(grid.named(ARRIVAL, known) + grid.named(DEPARTURE, known))
        )
        return Columns(start, end, duration, may_be_reversed=is_open and end is not None and grid.header is not None)
