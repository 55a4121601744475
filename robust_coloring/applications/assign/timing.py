"""Turns a schedule's columns of times and dates into minutes."""

import re
from collections.abc import Callable, Collection
from itertools import chain, pairwise
from typing import Any, TypeVar

import numpy as np

from ...formats.tables.dates import SERIAL_OF_1970, are_serials, day_of, says_date, usual_serial
from ...formats.tables.grid import is_gap
from ...formats.tables.roles import Role
from ...formats.tables.scanning import carried_on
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
from ...model.arrays import Array, Floats
from ...model.errors import InputError, show
from .columns import Columns
from .roles import WEEK

TIMES = ("hhmm", "numbers", "dmy", "mdy")
NO_TASKS = "there are no tasks; expected id,start,end rows"
_T = TypeVar("_T")
_A_TIME = "is not a plain number, a clock time (14:30) or a date (best an ISO date, as in 2026-03-01 14:30)"
_PLAIN_NUMBER = re.compile(r"[0-9]{1,18}(\.[0-9]+)?")
_WEEKDAY_DIGITS = re.compile(r"(?=.*\d)[1.-]?[2.-]?[3.-]?[4.-]?[5.-]?[6.-]?[7.-]?")  # as in 12345 or 1.3.5..
_CANCELLED = Role("cancelled", "canceled")
_SERIAL_OF_1990 = 32874
_ENOUGH = 8  # distinct numbers that all could be HHMM: with fewer, that is likely chance


class Calendar:
    """Reads the rows that have times. `times` holds what the user has said of them."""

    def __init__(self, columns: Columns, times: Collection[str]) -> None:
        self.columns, self.grid, self.times = columns, columns.grid, times
        self.kind = "number"  # of the times, once they are read
        self.grid.fetch(chain(*columns.used().values()))
        self.filled = self._dates_filled_down()
        self.rows = self._rows_with_times()
        self.lines = self.grid.lines[self.rows].tolist()
        self.order = next((order for order in ("dmy", "mdy") if order in times), None) or self._likely_order()

    def _dates_filled_down(self) -> dict[int, list[str]]:
        """A date may stand only on its first row. Where others are written on every row, an empty one is a slip."""
        filled = {}
        for column in self.columns.date:
            texts = self.grid.texts(column)
            if texts[0] and "" in texts and not any(one and one == other for one, other in pairwise(texts)):
                filled[column] = carried_on(texts)
        if filled:
            self.grid.notes.append("a row with no date has the one above it")
        return filled

    def _rows_with_times(self) -> Array:
        """Leaves out a note below the table, and a cancelled flight that has no times."""
        grid, columns = self.grid, self.columns
        needed = [i for i in columns.start + (columns.end or columns.duration) + columns.date if i not in self.filled]
        gaps = np.array([grid.gaps(i) for i in needed])
        wrong = lacking = np.asarray(gaps.any(axis=0))
        if lacking[-1] and grid.width > 3:
            notes = [line for cells, line in grid.rows() if len(cells) == 1 and " " in cells[0]]
            wrong = lacking & ~np.logical_and.accumulate(np.isin(grid.lines, notes)[::-1])[::-1]
        for column in grid.named(_CANCELLED)[:1]:
            cancelled = lacking & [text.lower()[:1] in ("1", "t", "y") for text in grid.texts(column)]
            if cancelled.any():
                grid.notes.append(f"{cancelled.sum():,} cancelled flights have no times and are left out")
            wrong = wrong & ~cancelled
        for row in np.flatnonzero(wrong):
            name = show(grid.name(needed[gaps[:, row].argmax()]))
            raise grid.source.error(f"a task needs a start and an end, and column {name} is empty", grid.lines[row])
        if lacking.all():
            raise grid.source.error(NO_TASKS)
        return np.flatnonzero(~lacking)

    def _likely_order(self) -> str | None:
        """Whether day or month comes first: from the values, or the headings. With one date it does not matter."""
        columns = self.columns.start + self.columns.end + self.columns.used()["date"]
        texts = {with_year(text) for column in columns for text in self.grid.labels(column) if not text.isdecimal()}
        headings = " ".join(self.grid.headings[i] for i in columns).lower()
        fitting = orders_that_fit(texts)
        if len(fitting) < 2:
            return min(fitting, default="dmy")
        if re.search(r"mm\W?dd\W?yy|\bfl_?date", headings):
            return "mdy"
        dates = set(re.findall(r"\d+[-/]\d+[-/]\d+", " ".join(texts)))
        return "dmy" if re.search(r"dd\W?mm", headings) or len(dates) < 2 else None

    def texts(self, columns: list[int], joint: str = " ") -> list[str]:
        cells = (np.array(self.filled.get(i) or self.grid.texts(i), object)[self.rows] for i in columns)
        return list(map(joint.join, zip(*cells, strict=True)))

    def place(self, row: Any) -> str:
        return self.grid.source.place(self.lines[row])

    def error(self, row: int, cause: str) -> InputError:
        return InputError(self.place(row) + cause)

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

    def is_hhmm(self, written: list[list[str]]) -> bool:
        """`written` has the starts, and any ends."""
        if "hhmm" in self.times or "numbers" in self.times:
            return "hhmm" in self.times
        try:
            values = {text: hhmm(text) for text in set(chain(*written))}
        except ValueError:
            return False
        columns, late = self.columns, [text for text in values if values[text] >= 60]
        is_padded = set(map(len, values)) == {4} and min(values)[0] == "0"
        is_dotted = all(re.fullmatch(r"\d+\.\d\d", text) for text in values)
        if not is_dotted and not all(re.fullmatch(r"\d+(\.0)?", text) for text in values):
            return False
        is_headed = "hhmm" in self.grid.headings[columns.start[0]].lower()
        if is_padded or is_headed or (len(late) > len(values) / 2 and columns.date and not is_dotted):
            return True
        if columns.is_travel and columns.matching(columns.start, "crs|sched|deptime|arrtime") and late:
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
            if in_hhmm and re.fullmatch(r"[\d.]+", text):
                return "clock time", hhmm(text)
            return parse_time(text, self.order)

        found = self.parsed(texts, parse, "is not a clock time such as 517 for 05:17" if in_hhmm else _A_TIME)
        kind = kind or found[0][0]
        for row, (its_kind, _) in enumerate(found):
            if its_kind != kind:
                raise self.error(row, f"{show(texts[row])} is a {its_kind}, and the times before it are each a {kind}")
        return kind, np.array([value for _, value in found])

    def from_sheet(self, times: Floats) -> Floats:
        """Plain numbers may be a spreadsheet's: days since 1899 or, beside a date, fractions of a day.

        `times` has the starts in its first row, and any ends in the next.
        """
        grid, minutes = self.grid, np.round(DAY * times)
        if self.kind != "number" or "numbers" in self.times or abs(DAY * times - minutes).max() > 0.1:
            return times
        has_fractions, is_recent = (times % 1).any(), are_serials(times) and times.min() > _SERIAL_OF_1990
        if is_recent and ((has_fractions and np.ptp(times) < 400) or says_date(grid.headings[self.columns.start[0]])):
            grid.notes.append("the times are a spreadsheet's dates; --times numbers keeps them as they are")
            self.kind = "date"
            return minutes - DAY * (SERIAL_OF_1970 - grid.source.serial_offset)
        if self.columns.date and has_fractions and times.min() >= 0 and times[0].max() < 1:
            grid.notes.append("the times are fractions of a day")
            self.kind = "clock time"
            return minutes
        return times

    def lengths(self, column: list[int], gaps: bool = False) -> Floats:
        """Durations or delays. Beside clock times and dates they become minutes, from any unit in the heading."""
        unit = unit_in(self.grid.headings[column[0]]) if self.kind != "number" or self.columns.date else 1

        def parse(text: str) -> float:
            return np.nan if gaps and is_gap(text) else parse_duration(re.sub("^[\u2212\u2013]", "-", text), unit)

        return np.array(self.parsed(self.texts(column), parse, "is not a length of time, such as 90 or 1:30"))

    def days(self, columns: list[int]) -> list[list[int]]:
        """The days on which each row runs. Only a cell of weekdays can name more than one."""
        before, last = columns[:-1], self.texts(columns[-1:])
        kind, heading = self.columns.kinds.get(columns[-1]), self.grid.headings[columns[-1]]
        longest = max(last, key=len)
        if len(before) > 1 or self.columns.matching(before, "month"):
            return self.parsed(self.texts(columns), _day_of, "is not a year, a month and a day")
        if kind == "weekday":
            days = self.parsed(last, weekdays_of, "is not a day of the week")
            if days[0] == [6] and any(each != [6] for each in days):  # a week that starts on Sunday
                days = [[(day + 1) % 7 for day in each] for each in days]
        elif all(map(_WEEKDAY_DIGITS.fullmatch, last)) and len(longest) > 2 and len(set(last)) > 1:
            days = [[int(digit) - 1 for digit in re.findall("[1-7]", text)] for text in last]
            self.grid.guess(f"I took the digits of {show(longest)} for days of the week", "write them as Mon/Tue")
        else:
            days = self.parsed(last, lambda text: [self._day(text)], "is not a date, a weekday or the number of a day")
        if kind == "number" and WEEK.is_named_by(heading):
            return [[7 * day for day in each] for each in days]
        weeks = self.parsed(self.texts(before), int, "is not the number of a week") if before else [0] * len(days)
        return [[7 * week + day for day in each] for week, each in zip(weeks, days, strict=True)]

    def _day(self, text: str) -> int:
        # Other cells may spell out the date that this one gives as a spreadsheet's serial number.
        if text.isdecimal() and are_serials(np.array(float(text))) and int(text) > _SERIAL_OF_1990:
            return int(day_of(usual_serial(text, self.grid.source.serial_offset)))
        found = re.fullmatch(r"(?i)(?:day|d|tag|jour|d[ií]a)? ?(\d{1,6})", text)
        if found:
            return int(found[1])
        return int(day_of(text, self.order) // 1)


def _day_of(text: str) -> list[int]:
    """Any leap year will do where none is given."""
    year, month, day = ["2000", *text.split()][-3:]
    return [day_number(int(year), month_of(month), int(day))]
