"""Turns a schedule's columns of times and dates into minutes."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TypeVar

import numpy as np

from ...formats.tables.dates import SERIAL_OF_1970, are_serials, day_of, says_date, usual_serial
from ...formats.tables.grid import Grid, is_gap
from ...formats.tables.roles import plain
from ...formats.tables.times import (
    DAY,
    DateOrderError,
    day_number,
    hhmm,
    month_of,
    orders_that_fit,
    parse_duration,
    parse_time,
    unit_in,
    weekdays_of,
    with_year,
)
from ...model.arrays import Floats
from ...model.errors import InputError, show
from .choosing import Columns
from .roles import WEEK, kind_of

TIMES = ("hhmm", "numbers", "dmy", "mdy")
_T = TypeVar("_T")
_A_TIME = "is not a plain number, a clock time (14:30) or a date (best an ISO date, as in 2026-03-01 14:30)"
_PLAIN_NUMBER = re.compile(r"[0-9]{1,18}(\.[0-9]+)?")
_SERIAL_OF_1990 = 32874
_ENOUGH = 8  # distinct numbers that all could be HHMM: with fewer, that is likely chance


class Calendar:
    """Reads the cells of the given `rows`. `times` holds what the user has said of them.

    `filled` has the columns whose empty cells were filled from above.
    """

    def __init__(
        self, grid: Grid, rows: Sequence[int], times: Collection[str], filled: Mapping[int, list[str]]
    ) -> None:
        self.grid, self.rows, self.times, self.filled = grid, rows, times, filled
        self.order = next((order for order in ("dmy", "mdy") if order in times), None)

    def texts(self, column: int) -> list[str]:
        texts = self.filled.get(column) or self.grid.texts(column)
        return [texts[row] for row in self.rows]

    def error(self, row: int, cause: str) -> InputError:
        return self.grid.source.error(cause, self.grid.lines[self.rows[row]])

    def parsed(self, texts: list[str], parse: Callable[[str], _T], complaint: str) -> list[_T]:
        values = {}
        for text in dict.fromkeys(texts):
            try:
                values[text] = parse(text)
            except DateOrderError as error:
                cause = f"in {show(text)} the day or the month may come first; give --times dmy or --times mdy"
                raise self.error(texts.index(text), cause) from error
            except (ValueError, OverflowError) as error:
                raise self.error(texts.index(text), f"{show(text)} {complaint}") from error
        return [values[text] for text in texts]

    def settle_order(self, columns: list[int]) -> None:
        """Whether day or month comes first: from the values, or the headings. With one date it does not matter."""
        texts = {with_year(text) for column in columns for text in self.grid.labels(column) if not text.isdecimal()}
        headings = " ".join(self.grid.headings[i] for i in columns).lower()
        fitting = orders_that_fit(texts)
        if self.order is not None:
            return
        if len(fitting) < 2:
            self.order = fitting[0] if fitting else "dmy"
        elif re.search(r"mm\W?dd\W?yy|\bfl_?date", headings):
            self.order = "mdy"
        elif (
            re.search(r"dd\W?mm", headings) or len({d for t in texts for d in re.findall(r"\d+[-/]\d+[-/]\d+", t)}) < 2
        ):
            self.order = "dmy"

    def is_hhmm(self, columns: Columns, texts: list[str]) -> bool:
        if "hhmm" in self.times or "numbers" in self.times:
            return "hhmm" in self.times
        try:
            values = {text: hhmm(text) for text in set(texts)}
        except ValueError:
            return False
        heading = self.grid.headings[columns.start]
        is_padded = all(len(text) == 4 for text in values) and any(text[0] == "0" for text in values)
        is_dotted = all(re.fullmatch(r"\d+\.\d\d", text) for text in values)
        late = [text for text in values if values[text] >= 60]
        if not is_dotted and not all(re.fullmatch(r"\d+(\.0)?", text) for text in values):
            return False
        if is_padded or "hhmm" in heading.lower() or (len(late) > len(values) / 2 and columns.date and not is_dotted):
            return True
        if columns.is_travel and re.search("crs|sched|deptime|arrtime", plain(heading)) and late:
            return True
        minutes = {values[text] % 60 for text in late}
        if is_dotted and columns.date and minutes - {0, 25, 50}:
            return True  # 9.30 beside a date is half past nine
        if max(values.values()) > DAY or len(late) < 0.8 * len(values) or not minutes:
            return False
        if (len(late) >= _ENOUGH and not minutes <= {0, 25, 50}) or (
            30 in minutes and len(late) > 3 and minutes <= {0, 15, 30, 45}
        ):
            options = ["--times hhmm for the first", "--times numbers"]
            raise self.grid.doubt(f"times such as {min(late)} may be clock times or plain numbers", options)
        if len(late) == len(values) >= 4 and minutes == {0} and min(values.values()) >= 300:
            self.grid.guess(
                "the times are read as plain numbers", "give --times hhmm if 900 is 09:00, or --times numbers"
            )
        return False

    def moments(self, texts: list[str], in_hhmm: bool, kind: str | None = None) -> tuple[str, Floats]:
        """The kind that all the times have, and their values."""
        if not in_hhmm and kind in (None, "number") and all(map(_PLAIN_NUMBER.fullmatch, texts)):
            return "number", np.array(list(map(float, texts)))

        def parse(text: str) -> tuple[str, float]:
            return (
                ("clock time", hhmm(text))
                if in_hhmm and re.fullmatch(r"[\d.]+", text)
                else parse_time(text, self.order)
            )

        found = self.parsed(texts, parse, "is not a clock time such as 517 for 05:17" if in_hhmm else _A_TIME)
        kind = kind or found[0][0]
        for row, (its_kind, _) in enumerate(found):
            if its_kind != kind:
                raise self.error(row, f"{show(texts[row])} is a {its_kind}, and the times before it are each a {kind}")
        return kind, np.array([value for _, value in found])

    def from_sheet(self, columns: Columns, times: list[Floats]) -> tuple[str, list[Floats]]:
        """Plain numbers, unless they are a spreadsheet's: days since 1899 or, beside a date, fractions of a day."""
        days = np.concatenate(times)
        minutes = np.round(DAY * days)
        if "numbers" in self.times or np.abs(DAY * days - minutes).max() > 0.1:
            return "number", times
        has_fractions, is_recent = bool((days % 1).any()), are_serials(days) and days.min() > _SERIAL_OF_1990
        if is_recent and ((has_fractions and np.ptp(days) < 400) or says_date(self.grid.headings[columns.start])):
            self.grid.notes.append("the times are a spreadsheet's dates; --times numbers keeps them as they are")
            first = SERIAL_OF_1970 - self.grid.source.serial_offset
            return "date", [np.round(DAY * (each - first)) for each in times]
        if columns.date and has_fractions and days.min() >= 0 and times[0].max() < 1:
            self.grid.notes.append("the times are fractions of a day")
            return "clock time", [np.round(DAY * each) for each in times]
        return "number", times

    def lengths(self, column: int, in_minutes: bool, gaps: bool = False) -> Floats:
        """Durations or delays. Beside clock times and dates they become minutes, from any unit in the heading."""
        unit = unit_in(self.grid.headings[column]) if in_minutes else 1

        def parse(text: str) -> float:
            return np.nan if gaps and is_gap(text) else parse_duration(re.sub("^[\u2212\u2013]", "-", text), unit)

        return np.array(self.parsed(self.texts(column), parse, "is not a length of time, such as 90 or 1:30"))

    def days(self, columns: list[int]) -> list[list[int]]:
        """The days on which each row runs. Only a cell of weekdays can name more than one."""
        *before, last = map(self.texts, columns)
        kind = kind_of(self.grid, columns[-1])
        if len(columns) == 3 or (before and "month" in plain(self.grid.headings[columns[0]])):
            dates = [" ".join(parts) for parts in zip(*before, last, strict=True)]
            return self.parsed(dates, lambda text: [_day_of(*text.split())], "is not a year, a month and a day")
        if kind == "weekday":
            days = self.parsed(last, weekdays_of, "is not a day of the week")
            if days[0] == [6] and any(each != [6] for each in days):  # a week that starts on Sunday
                days = [[(day + 1) % 7 for day in each] for each in days]
        else:
            days = self.parsed(last, lambda text: [self._day(text)], "is not a date, a weekday or the number of a day")
        if kind == "number" and WEEK.is_named_by(self.grid.headings[columns[-1]]):
            return [[7 * week] for (week,) in days]
        weeks = self.parsed(before[0], int, "is not the number of a week") if before else [0] * len(days)
        return [[7 * week + day for day in each] for week, each in zip(weeks, days, strict=True)]

    def _day(self, text: str) -> int:
        # Other cells may spell out the date that this one gives as a spreadsheet's serial number.
        if text.isdecimal() and are_serials(np.array(float(text))) and int(text) > _SERIAL_OF_1990:
            return int(day_of(usual_serial(text, self.grid.source.serial_offset)))
        if found := re.fullmatch(r"(?i)(?:day|d|tag|jour|d[ií]a)? ?(\d{1,6})", text):
            return int(found[1])
        return int(day_of(text, self.order) // 1)


def _day_of(*parts: str) -> int:
    year, month, day = parts if len(parts) == 3 else ("2000", *parts)
    return day_number(int(year), month_of(month), int(day))
