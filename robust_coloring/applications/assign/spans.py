"""When each task starts and ends, once the columns of times and dates are put together."""

import numpy as np

from ...formats.tables.times import DAY, split_range
from ...model.arrays import Floats
from ...model.errors import warn
from .choosing import Columns
from .roles import DESTINATION, ORIGIN
from .timing import Calendar
from .zones import origin_offsets, zone_shifts


def _comes_last(first: Floats, second: Floats, is_clock: bool, columns: Columns) -> bool:
    """Whether the second time is the start. Round the clock, the reading with the shorter tasks is the true one."""
    if not is_clock:
        return bool((second < first).sum() > (len(first) / 2 if columns.is_travel else len(first) - 1))
    is_shorter = np.median((first - second) % DAY) < np.median((second - first) % DAY)
    return bool(is_shorter and (columns.is_travel or (second < first).mean() > 0.5))


def _on_one_clock(calendar: Calendar, columns: Columns, starts: Floats, ends: Floats) -> tuple[Floats, Floats] | None:
    """For flights between time zones, whose table also gives their lengths."""
    grid = calendar.grid
    if columns.duration is None:
        return None
    lengths = calendar.lengths(columns.duration, True, gaps=True)
    shifts = zone_shifts(starts, ends, lengths)
    errors = np.abs((ends - starts - lengths - shifts + DAY / 2) % DAY - DAY / 2)
    if not np.nan_to_num(shifts).any() or (errors < 1).sum() < 0.9 * np.isfinite(lengths).sum():
        columns.duration = None
        return None
    lengths = np.where(lengths >= 0, lengths, (ends - starts) % DAY)
    places = [grid.named(role, range(grid.width))[:1] for role in (ORIGIN, DESTINATION)]
    if all(places):
        starts = starts - origin_offsets(calendar.texts(places[0][0]), calendar.texts(places[1][0]), shifts)
        grid.notes.append("local times are moved to the busiest airport's clock")
    else:
        grid.notes.append("arrivals are in other time zones, so each is the departure plus the duration")
    return starts, starts + lengths


def times_of_day(calendar: Calendar, columns: Columns) -> tuple[str, Floats, Floats, list[list[str]]]:
    """The kind of time, the starts and ends before any date is added, and both as they are written."""
    texts = [calendar.texts(columns.start)]
    if columns.end == columns.start:
        ranges = calendar.parsed(texts[0], split_range, "is not a range such as 9:00-10:30")
        texts = list(map(list, zip(*ranges, strict=True)))
    elif columns.end is not None:
        texts.append(calendar.texts(columns.end))
    in_hhmm = calendar.is_hhmm(columns, [text for each in texts for text in each])
    if in_hhmm:
        calendar.grid.notes.append("the times are HHMM")
    kind, starts = calendar.moments(texts[0], in_hhmm)
    if columns.end is None:
        if kind == "number":
            kind, (starts,) = calendar.from_sheet(columns, [starts])
        assert columns.duration is not None
        ends = starts + calendar.lengths(columns.duration, kind != "number" or bool(columns.date))
        return kind, starts, ends, [texts[0], [f"+{text}" for text in calendar.texts(columns.duration)]]
    if kind == "date" and all(len(text) < 9 and ":" in text for text in texts[1]):  # only the start has a date
        ends = calendar.moments(texts[1], in_hhmm, "clock time")[1]
        return kind, starts, starts + (ends - starts) % DAY, texts
    ends = calendar.moments(texts[1], in_hhmm, kind)[1]
    if kind == "number":
        kind, (starts, ends) = calendar.from_sheet(columns, [starts, ends])
    # A flight's length, or a date for each end, settles the order later.
    is_open = columns.may_be_reversed and columns.end_date is None and columns.duration is None
    if is_open and _comes_last(starts, ends, kind == "clock time", columns):
        columns.start, columns.end, starts, ends, texts = columns.end, columns.start, ends, starts, texts[::-1]
    return kind, starts, ends, texts


def in_minutes(
    calendar: Calendar, columns: Columns, kind: str, starts: Floats, ends: Floats
) -> tuple[str, Floats, Floats]:
    """Beside dates, plain numbers become clock times. Clock times come onto one clock, and run past midnight."""
    grid = calendar.grid
    if kind == "number" and columns.date and len(grid.labels(columns.date[-1])) > 1:
        kind = "clock time"
        if "numbers" not in calendar.times:
            if max(ends.max(), starts.max()) > 48:
                raise grid.doubt("the times beside the dates are not clock times", ["--times numbers for minutes"])
            starts, ends = 60 * starts, 60 * ends
            advice = "write them as 9:00, or give --times numbers for minutes"
            grid.guess("the times are taken for hours of the day", advice)
    elif kind != "clock time":
        columns.date, columns.end_date = [], None
    if columns.end is None or kind == "number":
        return kind, starts, ends
    if moved := _on_one_clock(calendar, columns, starts, ends):
        columns.end_date = None
        return kind, *moved
    if kind == "clock time" and columns.end_date is None:
        ends = np.where(ends < starts, ends + DAY, ends)
        if columns.is_travel and len(long := np.flatnonzero(ends - starts > 22 * 60)):
            warn(
                f"{grid.source.place(grid.lines[calendar.rows[long[0]]])}the task lasts nearly a day; "
                "if its times are in two zones, give its length with --column duration=COLUMN"
            )
    return kind, starts, ends


def with_dates(calendar: Calendar, columns: Columns, starts: Floats, ends: Floats) -> list[tuple[int, float, float]]:
    """A row, a start and an end for each task. A row on several weekdays is a task on each."""
    days = calendar.days(columns.date) if columns.date else [[0]] * len(starts)
    if columns.end_date is not None and columns.date:
        first, last = (np.array([each[0] for each in given]) for given in (days, calendar.days([columns.end_date])))
        if columns.may_be_reversed and (DAY * last + ends < DAY * first + starts).mean() > 0.5:
            assert columns.end is not None
            columns.start, columns.end = columns.end, columns.start
            first, last, starts, ends = last, first, ends, starts
        is_weekly = first.max() < 7 and last.max() < 7
        days, ends = [[day] for day in first.tolist()], ends + DAY * ((last - first) % 7 if is_weekly else last - first)
    spans = zip(starts.tolist(), ends.tolist(), days, strict=True)
    return [(row, DAY * day + start, DAY * day + end) for row, (start, end, each) in enumerate(spans) for day in each]
