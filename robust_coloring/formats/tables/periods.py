"""When each row of a table of periods is: its day, start, end and length, however they are headed and written."""

import contextlib
import re
from collections.abc import Callable

import numpy as np

from ...model.errors import InputError, show
from .dates import date_text, days_of, usual_serial
from .grid import Grid, is_gap
from .roles import Role, heads_a_counter, made_of
from .scanning import carried_on
from .times import DAY, hhmm, parse_duration, parse_time, split_range, unit_in, weekdays_of

DATE = Role("day", "date weekday dayofweek tag datum wochentag jour fecha dia giorno dag", required=False)
START = Role("start", "starttime begin begins from beginn von début inicio time uhrzeit heure hora", required=False)
END = Role("end", "endtime finish until to ende bis fin", required=False)
LENGTH = Role(
    "minutes",
    "duration length mins hours dauer durée duración",
    required=False,
    phrases=made_of("exam duration length in minutes mins hours"),
)
_CLOCK = re.compile(r"(?<![\d:+-])\d\d?:[0-5]\d(?::[0-5]\d)?(?: ?[ap]\.?m\.?)?", re.IGNORECASE)
_SEASON = 120  # days that a set of periods spans at most
_CLOSER = 5  # periods lie on nearby days, so the order of day and month that brings them this much closer is the one


def _dates(grid: Grid, column: int) -> list[str] | None:
    """As ISO dates. They stay as written if they have no year, or if the order of day and month is open."""
    texts, heading = carried_on(grid.texts(column)), grid.headings[column]
    are_serials = column and all(re.fullmatch(r"[45]\d{4}", text) for text in texts) and not heads_a_counter(heading)
    are_serials = are_serials and int(max(texts)) - int(min(texts)) < _SEASON  # these count under any heading
    if are_serials or grid.mentioning(START, [column]) or column in grid.chosen(DATE):
        heading += " date"
    heading = heading if not all(re.fullmatch(r"\d{0,4}", text) for text in texts) else ""  # 0900 is no date
    texts = [usual_serial(text, grid.source.serial_offset) for text in texts]
    try:
        days = days_of(texts, heading)
    except InputError:
        readings = [days_of(texts, heading, order) for order in ("dmy", "mdy")]
        spans = [np.inf if each is None else np.nanmax(each) - np.nanmin(each) for each in readings]
        days = readings[int(np.argmin(spans))]
        if is_gap(texts[-1]) or days is None or _CLOSER * min(spans) >= max(spans):
            return texts
        grid.notes.append(f"{texts[-1]} is {date_text(days[-1])}")
    if days is None:
        return None
    has_years = all(re.search(r"\d{4}|\d[-/. ]+\w+[-/. ]+\d", text) for text in texts if text)
    if not has_years:
        return texts
    return ["" if day != day else date_text(day) for day in days.tolist()]


def _are_weekdays(texts: list[str]) -> bool:
    try:
        return any(texts) and all(len(text) > 2 and len(weekdays_of(text)) == 1 for text in texts if text)
    except ValueError:
        return False


def _counts_days(texts: list[str]) -> bool:
    """As 1, 1, 2, 3 does, and "seats per day" does not."""
    numbers = [int(text) for text in texts if re.fullmatch(r"\d\d?", text)]
    return len(numbers) == len(texts) > 0 and numbers[0] <= 1 and numbers == sorted(numbers)


def _clock(text: str) -> str:
    """As HH:MM, from a clock time, a date with one, or a spreadsheet's fraction of a day. Raises ValueError."""
    found = re.fullmatch(r"(?:0|\d{5})[.,]\d+", text)
    if found:
        minutes = round(float(found[0].replace(",", ".")) % 1 * DAY)
    elif re.fullmatch(r"\d{3,4}|\d\d?\.\d\d", text):
        minutes = round(hhmm(text))
    else:
        found = _CLOCK.search(text.replace("T", " "))
        kind, value = parse_time(text if not found else found[0])
        if kind != "clock time":
            raise ValueError(text)
        minutes = round(value)
    return f"{minutes // 60:02}:{minutes % 60:02}"


def _take(grid: Grid, role: Role, free: list[int], read: Callable[[str, int], str]) -> tuple[int, list[str]] | None:
    """The best named of the columns that `read` can make something of. One that is half readable has a slip."""
    chosen = grid.chosen(role)
    for column in chosen or (grid.mentioning(role, free) if grid.header else free):
        texts, found = grid.texts(column), {}
        for text in set(texts):
            with contextlib.suppress(ValueError, OverflowError):
                found[text] = "" if is_gap(text) else read(text, column)
        wrong = [row for row, text in enumerate(texts) if text not in found]
        if wrong and (chosen or 2 * len(wrong) < len(texts) - texts.count("")):
            cause = f"{show(texts[wrong[0]])} in column {show(grid.name(column))} is not a time"
            raise grid.source.error(cause, grid.lines[wrong[0]])
        if not wrong and any(found.values()):
            return column, [found[text] for text in texts]
    return None


def _times_beside_dates(grid: Grid, column: int) -> tuple[int, list[str]] | None:
    texts = grid.texts(column)
    if not all(map(_CLOCK.search, texts)):
        return None
    try:
        times = list(map(_clock, texts))
    except ValueError:
        return None
    return None if set(times) == {"00:00"} else (column, times)  # midnight is a sheet's way to give no time


def read_periods(grid: Grid, free: list[int]) -> dict[str, tuple[int, list[str]]]:
    """The column and the cells for those of "day", "start", "end" and "minutes" that the table has."""
    found: dict[str, tuple[int, list[str]] | None] = {}
    named, mentioned = grid.given(DATE, free), grid.chosen(DATE) or grid.mentioning(DATE, free)
    dated = ((i, _dates(grid, i)) for i in grid.chosen(DATE) or dict.fromkeys([*mentioned, *free]))
    weekly = [i for i in [*mentioned, *free] if _are_weekdays(grid.texts(i)) and (i in mentioned or grid.width > 1)]
    found["day"] = next(((i, texts) for i, texts in dated if texts), None)
    counting = [i for i in mentioned if _counts_days(grid.sample(i))]
    days = named or weekly or counting
    if found["day"] is None and days:
        found["day"] = days[0], carried_on(grid.texts(days[0]))
    ranges = [i for i in free if all(_is_range(text) for text in grid.sample(i)) and grid.sample(i)]
    if ranges and not grid.chosen(START):
        ends = [
            tuple(map(_clock, split_range(text))) if _is_range(text) else ("", "") for text in grid.texts(ranges[0])
        ]
        found["start"], found["end"] = ((ranges[0], [pair[side] for pair in ends]) for side in (0, 1))
    else:
        clocks = [i for i in free if grid.sample(i) and all(map(_CLOCK.fullmatch, grid.sample(i)))]
        starts = [i for i in free if not grid.mentioning(END, [i])] if grid.header else clocks[:1]
        found["start"] = _take(grid, START, starts, lambda text, _: _clock(text))
        found["end"] = _take(grid, END, free if grid.header else clocks[1:2], lambda text, _: _clock(text))
    if found["start"] is None and found["day"]:
        found["start"] = _times_beside_dates(grid, found["day"][0])
    free = [i for i in free if i not in [each[0] for each in found.values() if each]]
    if (grid.header and (found["day"] or found["start"] or grid.named(LENGTH, free, 1))) or grid.chosen(LENGTH):
        found["minutes"] = _take(
            grid, LENGTH, free, lambda text, i: f"{parse_duration(text, unit_in(grid.headings[i])):g}"
        )
    return {role: each for role, each in found.items() if each is not None}


def _is_range(text: str) -> bool:
    try:
        return bool([_clock(end) for end in split_range(text)]) and re.search(r"(?i)[:hm]|\b0\d{3}\b", text) is not None
    except ValueError:
        return False
