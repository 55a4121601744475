"""An axis of time, marked with clock times and dates where the schedule had them."""

import datetime
import math
import re
from collections.abc import Hashable, Sequence
from typing import Any

from ..formats.tables.times import DAY

_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, DAY, 2 * DAY, 7 * DAY, 14 * DAY)  # in minutes
MOST_MARKS = 11
NEAR_1970 = 1000  # days; a schedule that lies this near has weekdays or numbered days, and no dates
_EPOCH = datetime.datetime(1970, 1, 1)
Task = tuple[Hashable, float, float]


def kind_of_times(given: Any) -> str:
    """From a schedule that was read, or from the tasks as Python was given them."""
    kind = getattr(given, "kind", None)
    if isinstance(kind, str) and hasattr(given, "written"):
        return kind
    first = given[0] if isinstance(given, list | tuple) and given else ()
    cells = given.iloc[0] if hasattr(given, "iloc") and len(given) else first
    for cell in cells.values() if isinstance(cells, dict) else cells:
        if isinstance(cell, datetime.datetime):
            return "date" if cell.tzinfo is None else "date with a time zone"
    return "number"


def moment(minutes: float, kind: str) -> str:
    if kind == "number":
        return f"{minutes:.12g}"
    text = f"{_EPOCH + datetime.timedelta(minutes=minutes):%Y-%m-%d %H:%M}"
    return f"{text} UTC" if "zone" in kind else text


def _written_days(tasks: Sequence[Task], given: Any) -> dict[int, str]:
    """What the file calls each day: whatever stands before the clock time of a task that starts on it."""
    written = getattr(given, "written", {})
    firsts = {int(start // DAY): written[label][0] for label, start, _ in tasks if label in written}
    days = {day: re.sub(r"(?i)\d[\d:.h]*\s*([ap]\.?m?\.?)?$", "", text).strip(" ,") for day, text in firsts.items()}
    return {day: re.sub(r"[^\w ./-]", "", text)[:12] for day, text in days.items() if text}


def mark_times(axes: Any, limits: tuple[float, float], tasks: Sequence[Task], given: Any) -> None:
    """Times are minutes, from 1970 if they have dates. The tasks are in order of their starts."""
    axes.set_xlim(limits)
    kind = kind_of_times(given)
    if kind == "number" or not tasks:
        return
    least = (limits[1] - limits[0]) / MOST_MARKS
    step = next((step for step in _STEPS if step >= least), 7 * DAY * math.ceil(least / (7 * DAY)))
    marks = range(math.ceil(limits[0] / step) * step, math.floor(limits[1]) + 1, step)
    first = int(tasks[0][1] // DAY)
    named = _written_days(tasks, given) if abs(first) < NEAR_1970 else {}
    texts: list[str] = []
    for mark in marks:
        day, minute = divmod(mark, DAY)
        if abs(first) >= NEAR_1970:
            # A file may leave out the year, so it is shown only where the chart needs it.
            when = _EPOCH + datetime.timedelta(day)
            date = f"{when:%Y-%m-%d}" if step > 14 * DAY else f"{when.day} {when:%b}"
        elif named:
            date = named.get(day, "")
        else:
            date = f"day {day - first + 1}" if limits[1] > (first + 1) * DAY and day >= first else ""
        clock = f"{minute // 60:02}:{minute % 60:02}"
        if step >= DAY:
            texts.append(date)
        else:
            texts.append(clock if minute and texts else f"{clock}\n{date}".strip())
    axes.set_xticks(marks, texts, fontsize=8)
    axes.set_xlabel("UTC" if "zone" in kind else "")
