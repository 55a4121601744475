"""Which columns of a schedule hold the dates, the delays and the ids, once the times are known."""

import re
from collections.abc import Iterable

from ...formats.tables.dates import says_date
from ...formats.tables.grid import Grid
from ...formats.tables.roles import MENTIONED, Role, plain, words_of
from .choosing import Chooser, Columns, mentioning
from .ends import choose_ends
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
    START,
    WEEK,
    YEAR,
    kind_of,
)

_END_DATE, _ELAPSED = Role("end date"), Role("elapsed", "scheduledtime")


def _are_two_days(chooser: Chooser, one: int, other: int) -> bool:
    """The days of the start and of the end, and not a week or a month and then its day."""
    first, second = chooser.kinds.get(one), chooser.kinds.get(other)
    return first in ("date", "moment") or (first == second and not mentioning(chooser.grid, [one], WEEK, MONTH))


def _day_of(chooser: Chooser, role: Role, heading: Role) -> list[int]:
    """The day of one end: as "day 2" is beside "time 2", or else as "end date" says."""
    headings = chooser.grid.headings
    own = {word for i in chooser.places[role] for word in words_of(headings[i])} - {"time"}
    days = [i for i in chooser.free("date", "weekday", "number") if says_date(headings[i])]
    beside = [i for i in days if own and own == {word for word in words_of(headings[i]) if not says_date(word)}]
    numbered = mentioning(chooser.grid, days, heading, role)
    return (beside or chooser.named(heading, "date", "weekday") or numbered)[:1]


def _choose_dates(chooser: Chooser, is_travel: bool) -> None:
    grid, places, named = chooser.grid, chooser.places, chooser.named
    first, last = (DEPARTURE, ARRIVAL) if is_travel else (START, END)
    if places[END] not in ([], places[START]):
        places[_END_DATE] = _day_of(chooser, END, last)
    places[DATE] = _day_of(chooser, START, first)
    year, month, day = (named(role, "number", "text", worst=MENTIONED)[:1] for role in (YEAR, MONTH, DAY_OF_MONTH))
    if not places[DATE] and month and day:
        places[DATE] = year + month + day
    dates = named(DATE, "date") or chooser.free("date")
    if len(dates) == 2 and not grid.header and places[END]:
        places[DATE], places[_END_DATE] = dates[:1], dates[1:]
    chooser.fill(DATE, dates)
    if places[DATE]:
        return
    weekdays = [i for i in chooser.free("weekday") if max(map(len, grid.sample(i))) > 1]
    chooser.fill(DATE, named(DATE, "weekday") or weekdays or named(DATE, "number", worst=MENTIONED))
    week = named(WEEK, "number", worst=MENTIONED)[:1]
    # If a column of text is all that is left, reading it says which cell is no date.
    places[DATE] = week + places[DATE] if places[DATE] else named(DATE, "text", worst=MENTIONED)[:1] or week


def _likeliest_id(chooser: Chooser) -> list[int]:
    grid = chooser.grid
    free = chooser.free("number", "text", "range", "weekday", "duration")
    free = [i for i in free if not mentioning(grid, [i], DELAY)]
    flights = [i for i in free if re.search("(flight|fl)(num|no)", plain(grid.headings[i]))]
    numbered = [i for i in mentioning(grid, free, ID) if re.search("num|id|no", plain(grid.headings[i]))]
    found = flights or grid.named(ID, free) or numbered or [i for i in free if chooser.kinds[i] != "number" or i == 0]
    return sorted(found, key=lambda i: -len(set(grid.sample(i))))[:1]


def choose_columns(grid: Grid, further: Iterable[int] = ()) -> Columns:
    """Leaves the delay to `choose_delay`, since it depends on which end comes last."""
    for role in (ID, START, END, DURATION):
        grid.chosen_one(role)  # refuses several
    chooser = Chooser(grid, further)
    places = chooser.places
    may_be_reversed, places[_END_DATE] = choose_ends(chooser), []
    is_travel = bool(mentioning(grid, places[START], DEPARTURE))
    if len(places[DATE]) == 2 and _are_two_days(chooser, *places[DATE]):
        places[_END_DATE] = [places[DATE].pop()]
    elif not places[DATE] and chooser.kinds.get(places[START][0]) not in ("date", "moment"):
        _choose_dates(chooser, is_travel)
    if is_travel and places[END]:
        places[DURATION] = chooser.named(_ELAPSED, "number", "clock")[:1]
    chooser.fill(ID, _likeliest_id(chooser))
    label, end, duration, end_date = (next(iter(places[role]), None) for role in (ID, END, DURATION, _END_DATE))
    return Columns(label, places[START][0], end, duration, end_date, places[DATE], may_be_reversed, is_travel)


def choose_delay(grid: Grid, columns: Columns) -> int | None:
    """The one that belongs to the end of the task, where a table has the delays of both ends."""
    if grid.chosen(DELAY):
        return grid.chosen_one(DELAY)
    whole = grid.named(DELAY, columns.spare(grid))
    found = mentioning(grid, columns.spare(grid), DELAY)
    found = [i for i in found if i in whole or kind_of(grid, i) in ("number", "clock", "duration", "empty")]
    for role in (ARRIVAL, DEPARTURE):
        if mentioning(grid, columns.used()[END.name], role):
            found = sorted(mentioning(grid, found, role), key=lambda i: len(grid.headings[i])) or found
    if len(found) > 1:
        found = [i for i in found if i in whole or mentioning(grid, [i], ARRIVAL, DEPARTURE)]
    return next(iter(found), None)
