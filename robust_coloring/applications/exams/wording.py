"""A timetable's figures in words, as both the summary and the report give them."""

from ...model.errors import counted
from .periods import clock_time
from .timetable import Timetable, periods_in

NOT_PLANNED = "the risk of late clashes was not planned for, since there was too little time or memory to learn it"


def busiest_days(plan: Timetable) -> str | None:
    """As in "3 exams for 18 students, 2 for 40"."""
    days = [(exams, count) for exams, count in enumerate(plan.busiest_days or ()) if count][::-1]
    if not days:
        return None
    first = f"{counted(days[0][0], 'exam')} for {counted(days[0][1], 'student')}"
    return ", ".join([first, *(f"{exams} for {count:,}" for exams, count in days[1:6])])


def splits(plan: Timetable) -> int:
    """How many exams are in more than one room."""
    return sum(len(own) > 1 for own in (plan.rooms or {}).values())


def hours(plan: Timetable, period: int, minutes: float | None = None) -> str:
    """When a period is, as far as that is known and its name does not say it. `minutes` are an exam's own."""
    if (periods := periods_in(plan)) is None:
        return ""
    names, when = plan.result.color_names, periods[period]
    when = when._replace(minutes=minutes or when.minutes)
    name, day = "" if names is None else str(names[period]), str(when.day or "")
    parts = [f"{when.date:%a}" if when.date else "", day]
    if when.start is not None:
        start, end = clock_time(when.start), when.minutes and clock_time(when.start + when.minutes)
        parts.append(start if not end else f"until {end}" if start in name else f"{start} to {end}")
    elif when.minutes:
        parts.append(f"{when.minutes:g} minutes")
    return " ".join(part for part in parts if part not in name)
