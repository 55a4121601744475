"""Gives a schedule's columns their roles. A heading counts only where the cells are of a kind that bears it out."""

import re
from collections.abc import Iterable
from itertools import pairwise

from ...formats.tables.dates import says_date
from ...formats.tables.grid import Grid
from ...formats.tables.resolver import narrowed
from ...formats.tables.roles import MENTIONED, Role, plain, words_of
from ...model.errors import show
from .roles import ARRIVAL, DATE, DELAY, DEPARTURE, DURATION, END, ID, MONTH, ROLES, START, WEEK, YEAR, kind_of

_DAY_OF_MONTH, _ELAPSED = Role("dayofmonth", "day tag jour dia giorno dag"), Role("elapsed", "scheduledtime")
_PLANNED = set(words_of("crs sched scheduled schedule planned plan soll std sta sibt sobt"))
_OBSERVED = set(words_of("actual act real estimated est ist ata atd eta etd first div"))
# These name something else of an arrival or a departure than its time.
_NOT_TIMES = set(words_of("delay del blk airport gate terminal station city id lat lon lng groups taxi"))
_OF_TIME = "time|hour|minute|zeit|heure|hora|tijd|open|clos|first|last|earl|late|ready|due|^off?$|^(?![xy]$).?.?$"
_TIMES = "clock moment number"


class Columns:
    """Each role has a list of one column or none. An end is the start's own column where one cell holds a range.

    A date is one column; a weekday, after any week; or year, month and day.
    """

    def __init__(self, grid: Grid, further: Iterable[int]) -> None:
        """The `further` columns have another use, and get a role only if their headings name it."""
        for role in (ID, START, END, DURATION, DELAY):
            grid.chosen_one(role)  # refuses several
        self.grid, self.kinds = grid, {i: kind_of(grid, i) for i in grid.in_use()}
        self.reserved = [i for i in further if not any(grid.named(role, [i]) for role in ROLES)]
        self.id, self.start, self.end, self.duration, self.date, self.delay = map(grid.chosen, ROLES)
        self.end_date: list[int] = []
        self.may_be_reversed = self._choose_ends()  # the headings do not say which end comes first
        self.is_travel = bool(self.mentioning(self.start, DEPARTURE))
        if len(self.date) == 2 and self._are_two_days():
            self.end_date = [self.date.pop()]
        elif not self.date and self.kinds.get(self.start[0]) not in ("date", "moment"):
            self._choose_dates()
        if self.is_travel and self.end:
            self.duration = self.named(_ELAPSED, "number clock")[:1]
        self.id = self.id or self._likeliest_id()

    def used(self) -> dict[str, list[int]]:
        places = self.id, self.start, self.end, self.duration, self.date + self.end_date, self.delay
        return {role.name: own for role, own in zip(ROLES, places, strict=True)}

    def free(self, kinds: str = "") -> list[int]:
        taken = set(self.reserved).union(*self.used().values())
        return [i for i, kind in self.kinds.items() if i not in taken and (not kinds or kind in kinds.split())]

    def mentioning(self, columns: list[int], *roles: Role) -> list[int]:
        """Those whose headings have a word for one of the roles, the likeliest first."""
        return [i for role in roles for i in self.grid.mentioning(role, columns)]

    def matching(self, columns: list[int], pattern: str) -> list[int]:
        return [i for i in columns if re.search(pattern, plain(self.grid.headings[i]))]

    def _words(self, column: int) -> set[str]:
        return set(words_of(self.grid.headings[column]))

    def named(self, role: Role, kinds: str, worst: int = 2 * MENTIONED) -> list[int]:
        """The free columns of such kinds that are best named. What is planned comes before what then happened."""
        grid, words = self.grid, self._words
        found = [i for i in grid.named(role, self.free(kinds), worst) if not words(i) & _NOT_TIMES]
        found = narrowed(found, [lambda i: not words(i) & _OBSERVED, lambda i: words(i) & _PLANNED])
        return [i for i in found if role.rank(grid.headings[i]) == role.rank(grid.headings[found[0]])]

    def _only(self, role: Role, candidates: list[int]) -> list[int]:
        """Candidates that differ make a question."""
        if len({tuple(self.grid.sample(i)) for i in candidates}) > 1:
            options = (self.grid.option(**{role.name: i}) for i in candidates)
            raise self.grid.doubt(f"several columns may hold the {role.name}", options)
        return candidates[:1]

    def _times(self, role: Role, heading: Role) -> list[int]:
        found = (self.named(heading, kinds) for kinds in ("clock moment", "number", "date"))
        return self._only(role, next(filter(None, found), []))

    def _lacking(self) -> bool:
        return not (self.start and self.end + self.duration)

    def _choose_ends(self) -> bool:
        grid = self.grid
        # A departure and an arrival count for more than a passing word, such as the "out" of "taxi out".
        departure, arrival = self.named(DEPARTURE, _TIMES), self.named(ARRIVAL, _TIMES)
        has_ends = grid.named(START, self.free(_TIMES)) and grid.named(END, self.free(_TIMES))
        if self.start + self.end + self.duration or has_ends or departure == arrival or not (departure and arrival):
            self.start = self.start or self._times(START, START)
            if not self.end + self.duration:
                self.end = self._times(END, END)
        is_open = not self.start + self.end
        for heading in (DEPARTURE, ARRIVAL) if is_open else (ARRIVAL, DEPARTURE):
            if not self.start:
                self.start = self._times(START, heading)
            elif self._lacking():
                self.end = self._times(END, heading)
        ranges = [i for i in self.start or self.free() if self.kinds.get(i) == "range"]
        if not self.start and self.free(_TIMES):  # then 3-4 may as well be a score or an age
            ranges = [i for i in ranges if re.search(r"[:hm]|\d{4}", " ".join(grid.sample(i)))]
        if len(ranges) == 1 and not self.end:
            self.start, self.end, self.duration = ranges, ranges, []
            return False
        if not self.end + self.duration:
            self.duration = self._only(DURATION, self.named(DURATION, "number clock duration"))
        if self._lacking():
            self._choose_ends_by_cells()
        return is_open and grid.header is not None

    def _choose_ends_by_cells(self) -> None:
        """Where the headings leave an end open, the columns of times must be just as many as are needed."""
        grid, free, known = self.grid, self.free, self.start + self.end
        wanted = 2 - len(known + self.duration)
        if not wanted:
            raise grid.error("no column is known to hold the start; give --column start=COLUMN")
        numbers = [i for i in free("number") if not any(grid.named(r, [i]) for r in (ID, DELAY, DATE, YEAR, MONTH))]
        if len(numbers) > wanted and numbers[0] == 0 and (grid.width == 3 or grid.is_counter(0)):
            del numbers[0]
        times, lengths = free("clock moment"), free("duration") or ([] if grid.header else numbers)
        if wanted == 2 and len(times) == len(lengths) == 1:
            self.start, self.duration = times, lengths
            return
        found = next((each for each in (times, free("date")) if len(each) >= wanted), numbers)
        if len(found) < wanted == 2 and grid.width == 3 and len(times) != 1:
            found = [1, 2]  # reading them says which cell is no time
        ends = known + (found if len(found) >= wanted else times + numbers)
        doubt = "it is not clear which columns say when a task starts and ends"
        if len(found) == wanted:
            # A heading such as t0 or "hour" may stand above times. Of others, only a pair such as "Slot 1, Slot 2" may.
            is_pair = len(ends) > 1 and self._words(ends[0]) & self._words(ends[1])
            unknown = [i for i in found if i in free("number") and not self.matching([i], _OF_TIME)]
            if is_pair or not (grid.header and unknown):
                self.start = self.start or [found.pop(0)]
                self.end = self.end or found
                return
            doubt = f"nothing says that the numbers in {' and '.join(show(grid.name(i)) for i in found)} are times"
            ends.sort()
        elif len(ends) < 2:
            raise grid.error("there are no columns of times; expected id,start,end rows")
        if not known and len(ends) > 2:
            start, _ = min(pairwise(ends), key=self._unlikeness)
            ends = ends[ends.index(start) :]
        options = [grid.option(start=ends[0], end=i) for i in ends[1:4]]
        raise grid.doubt(doubt, [*options, grid.option(start=ends[0], duration=(ends + self.duration)[-1])])

    def _unlikeness(self, pair: tuple[int, int]) -> tuple[bool, int]:
        """A start and an end differ, but are written at much the same length."""
        first, second = map(self.grid.sample, pair)
        return first == second, abs(max(map(len, first), default=0) - max(map(len, second), default=0))

    def _are_two_days(self) -> bool:
        """The days of the start and of the end, and not a week or a month and then its day."""
        first, second = map(self.kinds.get, self.date)
        return first in ("date", "moment") or (first == second and not self.mentioning(self.date[:1], WEEK, MONTH))

    def _day_of(self, time: list[int], role: Role, travel: Role) -> list[int]:
        """The day of one end: as "day 2" is beside "time 2", or else as "end date" says."""
        heading, own = travel if self.is_travel else role, self._words(time[0]) - {"time"}
        days = [i for i in self.free("date weekday number") if says_date(self.grid.headings[i])]
        beside = [i for i in days if own and own == {word for word in self._words(i) if not says_date(word)}]
        return (beside or self.named(heading, "date weekday") or self.mentioning(days, heading, role))[:1]

    def _choose_dates(self) -> None:
        grid, named = self.grid, self.named
        if self.end not in ([], self.start):
            self.end_date = self._day_of(self.end, END, ARRIVAL)
        self.date = self._day_of(self.start, START, DEPARTURE)
        year, month, day = (named(role, "number text", MENTIONED)[:1] for role in (YEAR, MONTH, _DAY_OF_MONTH))
        if not self.date and month and day:
            self.date = year + month + day
        dates = named(DATE, "date") or self.free("date")
        if len(dates) == 2 and not grid.header and self.end:
            self.date, self.end_date = dates[:1], dates[1:]
        self.date = self.date or self._only(DATE, dates)
        if not self.date:
            weekdays = [i for i in self.free("weekday") if max(map(len, grid.sample(i))) > 1]
            day = self._only(DATE, named(DATE, "weekday") or weekdays or named(DATE, "number", MENTIONED))
            week = named(WEEK, "number", MENTIONED)[:1]
            # If a column of text is all that is left, reading it says which cell is no date.
            self.date = week + day if day else named(DATE, "text", MENTIONED)[:1] or week

    def _likeliest_id(self) -> list[int]:
        free = [i for i in self.free("number text range weekday duration") if not self.mentioning([i], DELAY)]
        found = (
            self.matching(free, "(flight|fl)(num|no)")
            or self.grid.named(ID, free)
            or self.matching(self.mentioning(free, ID), "num|id|no")
            or [i for i in free if self.kinds[i] != "number" or i == 0]
        )
        return sorted(found, key=lambda i: -len(set(self.grid.sample(i))))[:1]

    def likeliest_delay(self) -> list[int]:
        """That of the task's end, where a table has the delays of both. So the order of the ends must be settled."""
        whole, numbers = self.grid.named(DELAY, self.free()), self.free("number clock duration empty")
        found = self.grid.mentioning(DELAY, {*whole, *numbers})
        for role in (ARRIVAL, DEPARTURE):
            if self.mentioning(self.end, role):
                found = sorted(self.mentioning(found, role), key=lambda i: len(self.grid.headings[i])) or found
        if len(found) > 1:
            found = [i for i in found if i in whole or self.mentioning([i], ARRIVAL, DEPARTURE)]
        return found[:1]
