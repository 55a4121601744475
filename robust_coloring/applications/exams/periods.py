"""When the periods are: their days, their hours and their order in time."""

from __future__ import annotations

import contextlib
import datetime
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from ...formats.tables.dates import days_of
from ...formats.tables.times import DAY, parse_duration, parse_time, weekdays_of
from ...model.entries import by_color
from ...model.errors import InputError, show, warn
from ...model.palette import Palette

WEEK, YEAR = 7, 366  # days
DAWN, NOON = 6 * 60, 12 * 60  # minutes
LONG_WEEKEND = 4  # days from Thursday to Monday. A longer step between weekdays may be a list that is out of order


class Period(NamedTuple):
    """Each field is None where it is not known."""

    day: datetime.date | str | None = None
    day_number: int | None = None  # rises by one for each night
    start: int | None = None  # minutes after midnight
    minutes: float | None = None

    @property
    def date(self) -> datetime.date | None:
        return self.day if isinstance(self.day, datetime.date) else None

    @property
    def texts(self) -> tuple[str, str, str]:
        """Its day, start and end, each "" if it is not known."""
        if self.start is None:
            return str(self.day or ""), "", ""
        end = clock_time(self.start + self.minutes) if self.minutes else ""
        return str(self.day or ""), clock_time(self.start), end

    def is_under_way(self, minute: int) -> bool:
        """It may be, if its hours are not known."""
        return self.start is None or self.start <= minute < self.start + (self.minutes or 1)

    @property
    def begins(self) -> datetime.datetime | None:
        if self.date is None or self.start is None:
            return None
        return datetime.datetime.combine(self.date, datetime.time()) + datetime.timedelta(minutes=self.start)


def clock_time(minutes: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(minutes) % int(DAY), 60))


def period_name(palette: Palette, period: int) -> str:
    return f"period {period if palette.names is None else show(palette.names[period])}"


def _as_day(given: Any) -> datetime.date | str | None:
    text = str(given).strip()
    if given is None or given != given or not text:
        return None
    with contextlib.suppress(ValueError):
        if re.match(r"\d{4}-\d\d-\d\d\b", text.replace("T", " ")):
            return datetime.date.fromisoformat(text[:10])
    return text


def is_said_by(name: object, part: str) -> bool:
    """Whether a period's name gives this part of its time, or this date in any spelling."""
    date = _as_day(part)
    if not isinstance(date, datetime.date):
        return part in str(name)
    words = Counter(word.lstrip("0")[:3] for word in re.findall(r"[0-9]+|[a-z]+", str(name).casefold()))
    return any(Counter([str(date.day), month]) <= words for month in (str(date.month), f"{date:%b}".casefold()))


def with_days(palette: Palette, days: Any) -> Palette:
    """`days` take the place of the palette's own."""
    if days is None:
        return palette
    if isinstance(days, str):
        raise InputError(f"days must give a day for each period, not {show(days)}")
    cells = tuple(map(dict(by_color(days, "days", palette)).get, range(palette.count)))
    return replace(palette, columns={**palette.columns, "day": cells})


def _days(palette: Palette) -> list[Any] | None:
    """A period with no day is on that of the one before it, as in a sheet that names each day once."""
    days = [_as_day(cell) for cell in palette.columns.get("day", ())]
    today = next(filter(None, days), None)
    if today is None:
        return None
    filled = []
    for day in days:
        today = day or today
        filled.append(today)
    return filled


def _weekdays(days: list[Any]) -> list[int] | None:
    with contextlib.suppress(ValueError):
        return [weekday for day in days for (weekday,) in [weekdays_of(str(day))]]
    return None


def _nights_between(days: list[Any]) -> list[int] | None:
    """From each day to the next, if the days are written so that only their order tells what they mean."""
    weekdays = _weekdays(days)
    if weekdays is not None:
        nights = [(later - earlier) % WEEK for earlier, later in pairwise(weekdays)]
        for i in [i for i, step in enumerate(nights) if step > LONG_WEEKEND and days[i + 1] in days[:i]][:1]:
            warn(
                f"{show(days[i + 1])} after {show(days[i])} is taken for next week's; if not, put the periods in order"
            )
        return nights
    if len(set(days)) < len(days):
        return None
    if all(str(day).isdecimal() and len(day) < 6 for day in days):  # they may be days of two months
        return [max(int(later) - int(earlier), 1) for earlier, later in pairwise(days)]
    return [1] * (len(days) - 1)


def _as_dates(days: list[Any]) -> list[int] | None:
    """For days such as "14 May". Without a year, one that is long before the first is in the next year."""
    with contextlib.suppress(InputError):
        found = days_of(days, "date")
        if found is not None and np.isfinite(found).all():
            return [int(day) + YEAR if day < found[0] - YEAR / 2 else int(day) for day in found.tolist()]
    return None


def _day_numbers(days: list[Any]) -> list[int]:
    if all(isinstance(day, datetime.date) for day in days):
        return [day.toordinal() for day in days]
    numbers = _as_dates(days)
    if numbers is not None:
        return numbers
    runs = [(day, len(list(same))) for day, same in groupby(days)]
    nights = _nights_between([day for day, _ in runs])
    if nights is not None:
        return [*np.cumsum([0, *nights]).repeat([length for _, length in runs]).tolist()]
    if all(str(day).isdecimal() and len(day) < 6 for day in days):
        return [int(day) for day in days]
    first_seen = {day: number for number, day in enumerate(dict.fromkeys(days))}
    return [first_seen[day] for day in days]


def _in_minutes(text: str, is_length: bool) -> float | None:
    with contextlib.suppress(ValueError):
        kind, value = ("clock time", parse_duration(text)) if is_length else parse_time(text)
        return value if kind == "clock time" and 0 <= value < math.inf else None
    return None


def _minutes(palette: Palette, name: str) -> list[float | None]:
    """The column "start", "end" or "minutes". One with no time at all, but words such as "morning", says nothing."""
    texts = [str(cell).strip() for cell in palette.columns.get(name) or [""] * palette.count]
    found = [_in_minutes(text, name == "minutes") if text else None for text in texts]
    if not any(found):
        return found
    for period, text in enumerate(texts):
        if text and found[period] is None:
            like = "a length such as 90" if name == "minutes" else "a time such as 09:30"
            raise InputError(f"the {name} of {period_name(palette, period)} is {show(text)}; expected {like}")
    return found


def _in_the_afternoon(palette: Palette, periods: Iterable[Period]) -> Iterator[Period]:
    """On a 12-hour clock, 2:00 follows 9:00."""
    before, has_warned = Period(), False
    for i, period in enumerate(periods):
        start = period.start
        if start is not None and start < min(DAWN, before.start or 0) and period.day_number == before.day_number:
            period = period._replace(start=start + NOON)
            if not has_warned:
                warn(f"{period_name(palette, i)} follows a later one of its day, so it is taken for the afternoon")
            has_warned = True
        yield period
        before = period


def _length(palette: Palette, period: int, start: float | None, end: float | None, minutes: float | None) -> Any:
    if start is None or end is None:
        return minutes
    hours = f"{period_name(palette, period)} runs from {clock_time(start)} to {clock_time(end)}"
    length = (end or DAY) - start
    if length <= 0:
        raise InputError(f"{hours}, so it ends before it starts; write the times on a 24-hour clock")
    if minutes is not None and minutes > length:
        raise InputError(f"{hours}, which is less than its {minutes:g} minutes")
    return length if minutes is None else minutes


def order_in_time(periods: Sequence[Period]) -> list[int]:
    """Within a day the file's order stands, unless every period of that day has a start."""
    untimed = {period.day_number for period in periods if period.start is None} | {None}
    keys = [(p.day_number or 0, 0 if p.day_number in untimed else p.start) for p in periods]
    return sorted(range(len(periods)), key=keys.__getitem__)


def _require_no_overlap(palette: Palette, periods: Sequence[Period], order: Sequence[int]) -> None:
    timed = [(i, periods[i]) for i in order if None not in (periods[i].start, periods[i].day_number)]
    spans = sorted((DAY * (p.day_number or 0) + (p.start or 0), p.minutes or 0, i) for i, p in timed)
    for (start, length, one), (later, _, other) in pairwise(spans):
        if later == start or later < start + length:
            both = f"{period_name(palette, one)} and {period_name(palette, other)}"
            raise InputError(
                f"{both} overlap, so a student could have two exams at once; keep one, or change its hours"
            )


def require_dated(periods: tuple[Period, ...] | None) -> tuple[Period, ...]:
    if periods is None or not all(period.begins for period in periods):
        raise InputError("calendars need a date and a start for every period, such as 2027-05-10 and 09:00")
    return periods


@lru_cache(maxsize=1)  # so that a command warns once, however many of its files need the periods
def periods_of(palette: Palette) -> tuple[Period, ...] | None:
    """None where nothing is known of when they are."""
    named = _days(palette)
    if named is None and not palette.columns.keys() & {"start", "minutes"}:
        return None
    dated = [(None, None)] * palette.count if named is None else zip(named, _day_numbers(named), strict=True)
    hours = zip(*(_minutes(palette, name) for name in ("start", "end", "minutes")), strict=True)
    given = (
        Period(*day, None if start is None else round(start), _length(palette, period, start, *rest))
        for period, (day, (start, *rest)) in enumerate(zip(dated, hours, strict=True))
    )
    periods = tuple(_in_the_afternoon(palette, given))
    order = order_in_time(periods)
    _require_no_overlap(palette, periods, order)
    for one, other in [(one, other) for one, other in pairwise(order) if one > other][:1]:
        listed = f"{period_name(palette, one)} is listed after {period_name(palette, other)}"
        warn(f"the periods are out of order: {listed}, and is earlier. They are taken in order of time")
    return periods
