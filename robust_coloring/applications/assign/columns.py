"""Which columns of a schedule hold the dates, the delays and the ids, once the times are known."""

import re
from collections.abc import Iterable

from ...formats.tables.dates import says_date
from ...formats.tables.grid import Grid
from ...formats.tables.roles import MENTIONED, Role, plain, words_of
from .ends import Columns, EndChooser
from .roles import (
    ARRIVAL,
    DATE,
    DAY_OF_MONTH,
    DELAY,
    DEPARTURE,
    END,
    ID,
    MONTH,
    ROLES,
    START,
    WEEK,
    YEAR,
)

_ANY_DATE = ("date", "moment")


def _names_an_end(grid: Grid, column: int) -> bool:
    return any(grid.named(role, [column], 2 * MENTIONED) for role in (START, END, ARRIVAL, DEPARTURE))


class _Chooser(EndChooser):
    def _are_two_days(self, one: int, other: int) -> bool:
        """The days of the start and of the end, and not a week or a month and then its day."""
        grid, kinds = self.grid, (self.kinds.get(one), self.kinds.get(other))
        if kinds[0] in _ANY_DATE or kinds == ("weekday", "weekday"):
            return True
        is_larger = any(grid.named(role, [one], 2 * MENTIONED) for role in (WEEK, MONTH))
        return kinds[0] == kinds[1] and not is_larger

    def _day_beside(self, time: int | None) -> int | None:
        """As "in day" is beside "in time", and "day 2" beside "time 2"."""
        headings = self.grid.headings
        own = set() if time is None else set(words_of(headings[time])) - {"time"}
        days = (i for i in self.free("date", "weekday", "number") if says_date(headings[i]))
        return next((i for i in days if own and own == {w for w in words_of(headings[i]) if not says_date(w)}), None)

    def dates(self, columns: Columns) -> None:
        grid = self.grid
        if chosen := grid.chosen(DATE):
            is_pair = len(chosen) == 2 and self._are_two_days(*chosen)
            columns.date, columns.end_date = (chosen[:1], chosen[1]) if is_pair else (chosen, None)
            return
        if self.kinds.get(columns.start) in _ANY_DATE:
            return
        first, last = (DEPARTURE, ARRIVAL) if columns.is_travel else (START, END)
        starting, ending = (self._day_beside(each) for each in (columns.start, columns.end))
        if starting is not None and ending not in (None, starting):
            columns.date, columns.end_date = [starting], ending
            self.taken |= {i for i in (starting, ending) if i is not None}
            return
        for i in self.free("number"):
            self.kinds[i] = "day" if says_date(grid.headings[i]) and _names_an_end(grid, i) else "number"
        days = ("date", "weekday", "day")
        columns.end_date = self.take(last, *days) if columns.end not in (None, columns.start) else None
        if (own := self.take(first, *days)) is not None:
            columns.date = [own]
            return
        parts = [self.take(role, "number", "text", worst=MENTIONED) for role in (YEAR, MONTH, DAY_OF_MONTH)]
        if None not in parts[1:]:
            columns.date = [i for i in parts if i is not None]
            return
        self.taken -= set(parts)
        for kind in ("date", "weekday", "number"):
            named = self.take(DATE, kind, asks_as=DATE, worst=MENTIONED if kind == "number" else 2 * MENTIONED)
            found = [named] if named is not None else [] if kind == "number" else self.free(kind)
            found = [i for i in found if kind != "weekday" or named is not None or max(map(len, grid.sample(i))) > 1]
            if len(found) == 2 and kind == "date" and not grid.header and columns.end is not None:
                found, columns.end_date = found[:1], found[1]
            if len(found) > 1:
                raise grid.doubt("several columns may hold the date", (grid.option(date=i) for i in found))
            if found:
                week = self.take(WEEK, "number", worst=MENTIONED) if kind != "date" else None
                columns.date = found if week is None else [week, *found]
                self.taken |= set(found)
                return
        if (named := self.take(DATE, "text", worst=MENTIONED)) is not None:
            columns.date = [named]  # reading it says which cell is no date
        elif (week := self.take(WEEK, "number", worst=MENTIONED)) is not None:
            columns.date = [week]

    def delay(self, columns: Columns) -> int | None:
        """The one that belongs to the end of the task, where a table has the delays of both ends."""
        grid, free = self.grid, self.free("number", "clock", "duration", "empty", "text")
        if (chosen := grid.chosen_one(DELAY)) is not None:
            return chosen
        named = [i for i in grid.named(DELAY, free, 2 * MENTIONED) if self.kinds[i] != "text" or grid.named(DELAY, [i])]
        for role in (ARRIVAL, DEPARTURE):
            if columns.end is not None and grid.named(role, [columns.end], 2 * MENTIONED):
                named = sorted(grid.named(role, named, 2 * MENTIONED), key=lambda i: len(grid.headings[i])) or named
        named = [
            i
            for i in named
            if grid.named(DELAY, [i])
            or grid.named(ARRIVAL, [i], 2 * MENTIONED)
            or grid.named(DEPARTURE, [i], 2 * MENTIONED)
            or len(named) == 1
        ]
        return next(iter(named), None)

    def id(self) -> int | None:
        grid = self.grid
        if (chosen := grid.chosen_one(ID)) is not None:
            return chosen
        free = [i for i in self.free() if self.kinds[i] not in ("clock", "moment", "date", "day", "empty")]
        numbered = [i for i in grid.named(ID, free, 2 * MENTIONED) if re.search("num|id|no", plain(grid.headings[i]))]
        flights = [i for i in free if re.search("(flight|fl)(num|no)", plain(grid.headings[i]))]
        named = grid.named(ID, free)
        if named and not flights:
            return max(named, key=lambda i: len(set(grid.sample(i))))
        rest = flights or numbered or [i for i in free if self.kinds[i] != "number" or i == 0]
        return max(rest, key=lambda i: len(set(grid.sample(i))), default=None)


def choose_columns(grid: Grid, further: Iterable[int] = ()) -> Columns:
    """Leaves the delay to `choose_delay`, since it depends on which end comes last.

    The `further` columns have another use, and get a role only if their headings name it.
    """
    chooser = _Chooser(grid)
    chooser.taken |= {i for i in further if not any(grid.named(role, [i]) for role in ROLES)}
    columns = chooser.ends()
    chooser.dates(columns)
    if columns.is_travel and columns.end is not None:
        columns.duration = chooser.take(Role("elapsed", "scheduledtime"), "number", "clock")
    chooser.taken |= set(grid.named(DELAY, chooser.free(), 2 * MENTIONED))
    columns.id = chooser.id()
    return columns


def choose_delay(grid: Grid, columns: Columns) -> int | None:
    chooser = _Chooser(grid)
    chooser.taken |= {i for i in (columns.start, columns.end, columns.duration, columns.id) if i is not None}
    return chooser.delay(columns)
