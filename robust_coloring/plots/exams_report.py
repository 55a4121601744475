"""What the report says of a timetable."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import groupby, islice
from typing import Any

from ..applications import Timetable
from ..applications.exams import wording
from ..applications.exams.timetable import (
    changes_in,
    doubts_of,
    enrolments_in,
    minutes_of,
    rooms_text,
    seats_of,
    title_of,
    titled,
)
from ..model.errors import counted
from .tables import LONGEST, Table, column, table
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
    if plan.students_in_report:
        return f"This timetable {placed} with {clashes}."
    if plan.clashes:
        is_fewest = plan.clashes == plan.clashes_lower_bound
        return f"This plan {placed} with {clashes}; {'no plan has fewer' if is_fewest else 'one with fewer may exist'}."
    return None


def figures(plan: Timetable) -> dict[str, str | float]:
    found: dict[str, str | float | None] = {"spread, lower is better": plan.spread}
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


def notes_on_period(plan: Timetable, heads: Sequence[int], period: int) -> list[str]:
    return [*filter(None, [wording.hours(plan, period)]), counted(heads[period], "student")]


def remark_on_exam(plan: Timetable, exam: Hashable) -> str:
    parts = title_of(plan, exam), counted(plan.students[exam], "student"), rooms_text(plan, exam)
    return ", ".join(filter(None, parts))


def sitting(plan: Timetable, period: int, minutes: float | None = None) -> str:
    name, hours = color_name(plan.result, period, "period"), wording.hours(plan, period, minutes)
    return f"{name} ({hours})" if hours else name


def _students(plan: Timetable, room: int) -> Table:
    @cache
    def line(exam: Any, place: str) -> str:
        when = sitting(plan, (plan.result.coloring or {})[exam], minutes_of(plan, exam))
        return clipped(f"{when}: {titled(plan, exam)}, {place}".removesuffix(", "), 2 * LONGEST)

    rows = [
        [clipped(student, LONGEST), "\n".join(line(seat.exam, seat.room) for seat in seats)]
        for student, seats in islice(groupby(seats_of(plan), lambda seat: seat.student), room // 2)
    ]
    return Table("Each student's exams", ["Student", "Exams"], rows, len(enrolments_in(plan)) - len(rows), names=1)


def tables(plan: Timetable, room: int) -> Iterator[Table]:
    moves = Counter((titled(plan, exam), before or "newly enrolled", now) for _, exam, before, now in changes_in(plan))
    rows = ([*move, f"{count:,}"] for move, count in moves.items())
    yield table("What changed", ["Exam", "From", "To", "Students"], rows, len(moves), room // 10, names=1)
    if plan.students_in_report:
        yield _students(plan, room)
    else:
        yield column("What the earlier timetable leaves open", "Note", doubts_of(plan), room)
