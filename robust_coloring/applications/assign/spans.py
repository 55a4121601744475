"""When each task starts and ends, once the columns of times and dates are put together."""

import numpy as np

from ...formats.tables.times import DAY, split_range
from ...model.arrays import Array, Floats
from ...model.errors import warn
from .roles import DESTINATION, ORIGIN
from .timing import Calendar
from .zones import nearest_day, origin_offsets


def written_times(calendar: Calendar) -> list[list[str]]:
    """The starts, and the ends if there are any."""
    columns = calendar.columns
    if columns.end != columns.start:
        return [calendar.texts([i]) for i in columns.start + columns.end]
    ranges = calendar.parsed(calendar.texts(columns.start), split_range, "is not a range such as 9:00-10:30")
    return list(map(list, zip(*ranges, strict=True)))


def _is_reversed(calendar: Calendar, first: Floats, second: Floats) -> bool:
    """Whether the second time is the start. Round the clock, the reading with the shorter tasks is the true one."""
    is_travel, share = calendar.columns.is_travel, (second < first).mean()
    if calendar.kind != "clock time":
        return bool(share == 1 or (is_travel and share > 0.5))
    return bool(np.median((first - second) % DAY) < np.median((second - first) % DAY) and (is_travel or share > 0.5))


def times_of_day(calendar: Calendar) -> tuple[Floats, Floats]:
    """The starts and the ends, before any date is added."""
    columns, texts = calendar.columns, written_times(calendar)
    in_hhmm = calendar.is_hhmm(texts)
    if in_hhmm:
        calendar.grid.notes.append("the times are HHMM")
    calendar.kind, starts = calendar.moments(texts[0], in_hhmm)
    if not columns.end:
        (starts,) = calendar.from_sheet(starts[None])
        return starts, starts + calendar.lengths(columns.duration)
    if calendar.kind == "date" and all(len(text) < 9 and ":" in text for text in texts[1]):  # only the start has a date
        return starts, starts + (calendar.moments(texts[1], in_hhmm, "clock time")[1] - starts) % DAY
    starts, ends = calendar.from_sheet(np.array([starts, calendar.moments(texts[1], in_hhmm, calendar.kind)[1]]))
    # A flight's length, or a date for each end, settles the order later.
    if columns.may_be_reversed and not columns.end_date + columns.duration and _is_reversed(calendar, starts, ends):
        columns.start, columns.end, starts, ends = columns.end, columns.start, ends, starts
    return starts, ends


def _on_one_clock(calendar: Calendar, starts: Floats, ends: Floats) -> tuple[Floats, Floats] | None:
    """For flights between time zones, whose table also gives their lengths."""
    grid, columns = calendar.grid, calendar.columns
    lengths = calendar.lengths(columns.duration, gaps=True)
    ahead = nearest_day(ends - starts - lengths)
    shifts = np.round(ahead / 30) * 30  # zones differ by half hours
    if not np.nan_to_num(shifts).any() or (abs(ahead - shifts) < 1).sum() < 0.9 * np.isfinite(lengths).sum():
        columns.duration = []
        return None
    lengths, columns.end_date = np.where(lengths >= 0, lengths, (ends - starts) % DAY), []
    origin, destination = (grid.named(role)[:1] for role in (ORIGIN, DESTINATION))
    if origin and destination:
        starts = starts - origin_offsets(calendar.texts(origin), calendar.texts(destination), shifts)
        grid.notes.append("local times are moved to the busiest airport's clock")
    else:
        grid.notes.append("arrivals are in other time zones, so each is the departure plus the duration")
    return starts, starts + lengths


def in_minutes(calendar: Calendar, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """Beside dates, plain numbers become clock times. Clock times come onto one clock, and run past midnight."""
    grid, columns = calendar.grid, calendar.columns
    if calendar.kind == "number" and columns.date and grid.distinct(columns.date[-1]) > 1:
        calendar.kind = "clock time"
        if "numbers" not in calendar.times:
            if max(ends.max(), starts.max()) > 48:
                raise grid.doubt("the times beside the dates are not clock times", ["--times numbers for minutes"])
            starts, ends = 60 * starts, 60 * ends
            advice = "write them as 9:00, or give --times numbers for minutes"
            grid.guess("the times are taken for hours of the day", advice)
    elif calendar.kind != "clock time":
        columns.date, columns.end_date = [], []
    if not columns.end or calendar.kind == "number":
        return starts, ends
    moved = _on_one_clock(calendar, starts, ends) if columns.duration else None
    if moved:
        return moved
    if calendar.kind == "clock time" and not columns.end_date:
        ends = np.where(ends < starts, ends + DAY, ends)
        is_long = ends - starts > 22 * 60
        if columns.is_travel and is_long.any():
            advice = "if its times are in two zones, give its length with --column duration=COLUMN"
            warn(f"{calendar.place(is_long.argmax())}the task lasts nearly a day; {advice}")
    return starts, ends


def with_dates(calendar: Calendar, starts: Floats, ends: Floats) -> tuple[Array, Floats, Floats]:
    """The row, the start and the end of each task. A row on several weekdays is a task on each."""
    columns, rows = calendar.columns, np.arange(len(starts))
    if not columns.date:
        return rows, starts, ends
    days = calendar.days(columns.date)
    if columns.end_date:
        first, last = (np.array([each[0] for each in given]) for given in (days, calendar.days(columns.end_date)))
        if columns.may_be_reversed and (DAY * last + ends < DAY * first + starts).mean() > 0.5:
            columns.start, columns.end = columns.end, columns.start
            first, last, starts, ends = last, first, ends, starts
        if max(first.max(), last.max()) < 7:  # weekdays, of which the last may be in the next week
            last = first + (last - first) % 7
    else:
        rows = np.repeat(rows, list(map(len, days)))
        first = last = np.array([day for each in days for day in each])
    return rows, starts[rows] + DAY * first, ends[rows] + DAY * last
