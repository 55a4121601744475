"""A timetable's figures in words, as both the summary and the report give them."""

from ...model.errors import counted
from .periods import is_said_by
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
    periods = periods_in(plan)
    if periods is None:
        return ""
    when = periods[period]._replace(minutes=minutes or periods[period].minutes)
    name, (day, start, end) = "" if plan.result.color_names is None else plan.result.color_names[period], when.texts
    if end:
        start = f"until {end}" if is_said_by(name, start) else f"{start} to {end}"
    elif when.minutes:
        start = f"{when.minutes:g} minutes"
    return " ".join(part for part in (f"{when.date:%a}" if when.date else "", day, start) if not is_said_by(name, part))
