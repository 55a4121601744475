"""What the report says of a timetable."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby, islice
from typing import Any

from ..applications import Timetable
from ..applications.exams import wording
from ..applications.exams.timetable import enrolments_in, minutes_of, rooms_text, seats_of
from ..model.errors import counted
from .tables import LONGEST, Table, table
from .wording import clipped, color_name


def verdict(plan: Timetable) -> str | None:
    """None where the usual sentence is true of it."""
    result = plan.result
    if result.coloring is None:
        return None
    placed = f"puts {counted(len(result.coloring), 'exam')} in {counted(len(set(result.coloring.values())), 'period')}"
    clashes = counted(plan.clashes, "clash", "clashes") if plan.clashes else "no clash"
    if plan.broken_rules:
        return f"The timetable that was checked is not valid: it has {counted(len(plan.broken_rules), 'broken rule')}."
    if plan.broken_rules is not None:
        return f"The timetable that was checked {placed} with {clashes}, and keeps every rule."
    if plan.clashes:
        is_fewest = plan.clashes == plan.clashes_lower_bound
        return f"This plan {placed} with {clashes}; {'no plan has fewer' if is_fewest else 'one with fewer may exist'}."
    return None


def figures(plan: Timetable) -> dict[str, Any]:
    found: dict[str, Any] = {"spread, lower is better": plan.spread}
    if plan.score is not None:
        found = {"score": sum(plan.score.values()), **plan.score}
    found |= {
        "clashes": plan.clashes or None,
        "students with two exams in a row": plan.back_to_back,
        "fullest day": wording.busiest_days(plan),
        "students' days over the limit": plan.days_over_limit or None,
        "exams in more than one room": wording.splits(plan) if plan.rooms and plan.score is None else None,
        "late enrolments": None if plan.risk_planned or plan.model == "none" else wording.NOT_PLANNED,
    }
    return {name: value for name, value in found.items() if value is not None}


def details(plan: Timetable) -> dict[str, Any]:
    """What is said beside each period and each exam."""
    heads = plan.head_counts

    def remark(exam: Any) -> str:
        return ", ".join(filter(None, [counted(plan.students[exam], "student"), rooms_text(plan, exam)]))

    return {
        "notes": lambda period: [*filter(None, [wording.hours(plan, period)]), counted(heads[period], "student")],
        "remark": remark,
    }


def _students(plan: Timetable, room: int) -> Table:
    @cache
    def line(exam: Any, place: str) -> str:
        period = (plan.result.coloring or {})[exam]
        name, hours = color_name(plan.result, period, "period"), wording.hours(plan, period, minutes_of(plan, exam))
        return clipped(", ".join(filter(None, [f"{exam}: {name}", hours, place])), 2 * LONGEST)

    rows = [
        [clipped(student, LONGEST), "\n".join(line(seat.exam, seat.room) for seat in seats)]
        for student, seats in islice(groupby(seats_of(plan), lambda seat: seat.student), room // 2)
    ]
    return Table("Each student's exams", ["Student", "Exams"], rows, len(enrolments_in(plan)) - len(rows), names=1)


def tables(plan: Timetable, room: int) -> Iterator[Table]:
    broken = plan.broken_rules or ()
    yield table("Rules that are broken", ["Rule"], ([rule] for rule in broken), len(broken), room // 10, names=1)
    changed = plan.changed_rooms or ()
    rows = ([exam, rooms_text(plan, exam)] for exam in changed)
    yield table("In other rooms than before", ["Exam", "Rooms"], rows, len(changed), room // 10, names=1)
    if plan.students_in_report:
        yield _students(plan, room)
