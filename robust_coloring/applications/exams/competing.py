"""Timetables for an ITC 2007 problem: solved or checked, and explained."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from ... import Result, check
from ...formats.itc import ExamSet
from ...model.arrays import Array, Ints, classes_of
from ...model.budget import Budget
from ...model.constraints import Constraints
from ...model.errors import show_some
from ...model.keywords import SolveKeywords
from ...model.palette import Palette
from ...model.reasons import Reason
from ...model.result import Coloring
from ...stages import solve_within
from .audit import clashes
from .changes import notices_of, with_changes
from .competition import binding_pairs, competition_problem, front_load, nearness_parts, students_of
from .periods import Period
from .plans import Plan
from .session import WORDS
from .spacing import Calendar
from .students import Students
from .timetable import Timetable, measured

Places = Sequence[tuple[int, int]]  # each exam's period and room
_WORDS = replace(WORDS, color="room and period", colors="pairs of a room and a period")
_PAIR_RULES = {
    "AFTER": (np.less_equal, "exam {} must come after exam {}"),
    "EXCLUSION": (np.equal, "exams {} and {} must not share a period"),
    "EXAM_COINCIDENCE": (np.not_equal, "exams {} and {} must share a period"),
}


def places_of(exam_set: ExamSet, colors: Sequence[int]) -> Places:
    return [divmod(color, len(exam_set.rooms)) for color in colors]


def _colors(exam_set: ExamSet, places: Places) -> Ints:
    return np.array([period * len(exam_set.rooms) + room for period, room in places], np.int32)


def _score(exam_set: ExamSet, students: Students, colors: Ints) -> dict[str, int]:
    (periods, rooms), (pairs, shared) = np.divmod(colors, len(exam_set.rooms)), students.clashes
    one, other = periods[pairs].T
    parts = {name: shared @ table[one, other] for name, table in nearness_parts(exam_set).items()}
    mixes = sum(len({exam_set.minutes[exam] for exam in exams}) - 1 for exams in classes_of(colors))
    parts |= {
        "mixed durations": exam_set.weights["NONMIXEDDURATIONS"][0] * mixes,
        "front load": front_load(exam_set)[np.arange(len(colors)), periods].sum(),
        "period penalty": sum(exam_set.periods[period].cost for period in periods),
        "room penalty": sum(exam_set.rooms[room].cost for room in rooms),
    }
    return {name: int(cost) for name, cost in parts.items()}


def _broken(exam_set: ExamSet, students: Students, colors: Ints) -> Iterator[str]:
    periods = colors // len(exam_set.rooms)
    yield from (f"exams {clash}" for clash in clashes(students, Palette(len(exam_set.periods)), periods))
    for kind, (is_broken, sentence) in _PAIR_RULES.items():
        pairs = binding_pairs(exam_set, kind)
        yield from (sentence.format(*pair) for pair in pairs[is_broken(*periods[pairs].T)].tolist())
    for exams in classes_of(colors):
        period, room = divmod(colors[exams[0]], len(exam_set.rooms))
        where, length = f"in period {period}, room {room}", exam_set.periods[period].minutes
        held = sum(len(exam_set.students[exam]) for exam in exams)
        if held > exam_set.rooms[room].seats:
            yield f"{where} holds {held:,} students, and seats {exam_set.rooms[room].seats:,}"
        if len(exams) > 1 and not set(exams).isdisjoint(exam_set.alone):
            yield f"{where} is shared by {show_some(exams, 5)}, which it may not be"
        for exam in exams:
            if exam_set.minutes[exam] > length:
                yield f"exam {exam} takes {exam_set.minutes[exam]} minutes, and period {period} has {length}"


def _calendar(exam_set: ExamSet) -> Calendar:
    periods = (
        Period(at.date(), at.toordinal(), 60 * at.hour + at.minute, length) for at, length, _ in exam_set.periods
    )
    return Calendar.of(len(exam_set.periods), tuple(periods))


def _timetable(exam_set: ExamSet, students: Students, result: Result, **known: Any) -> Timetable:
    """`result` has a period and a room in each color."""
    known |= {"model": "none", "risk_planned": False, "objective_weights": (0.0, 0.0)}
    colors = result.array
    if colors is not None:
        periods, rooms = np.divmod(colors, len(exam_set.rooms))
        known |= {
            "rooms": {exam: {room: len(exam_set.students[exam])} for exam, room in enumerate(rooms.tolist())},
            "score": _score(exam_set, students, colors),
            "_minutes": dict(enumerate(exam_set.minutes)),
        }
        # The parts of the score are told apart more finely than by the kind of term.
        result = replace(result, color_cost=None, relation_cost=None, quota_cost=None)
        result = replace(result, coloring=Coloring.of(tuple(students.labels), periods))
    result = replace(result, colors=len(exam_set.periods), fewest_colors=None)
    return measured(result, students, _calendar(exam_set), **known)


def check_exam_set(exam_set: ExamSet, places: Places) -> Timetable:
    instance, count, rules = competition_problem(exam_set)
    students, colors = students_of(exam_set), _colors(exam_set, places)
    broken, evaluation = tuple(_broken(exam_set, students, colors)), check(instance, colors, count, **rules)
    result = Result(
        status="feasible" if evaluation.proper else "unknown",
        coloring=Coloring.of(instance.labels, colors),
        rigidity=0.0,
        objective=float(sum(_score(exam_set, students, colors).values())),
        colors=count,
        method="check",
        seed=0,
        seconds=0.0,
        stop_reason="iterations",
    )
    return _timetable(exam_set, students, result, broken_rules=broken)


def _barred_periods(exam_set: ExamSet, instance: Any, pin: Any, forbid: Any) -> Array:
    shape = instance.n, len(exam_set.periods)
    return np.isinf(Constraints.of(instance, shape[1], pin=pin, forbid=forbid).cost_matrix(*shape))


def _in_periods_and_rooms(exam_set: ExamSet, reason: Any) -> Any:
    if not isinstance(reason, Reason) or "which" not in reason.facts:
        return reason
    return f"{reason} (that is period {{}}, room {{}})".format(*divmod(reason.facts["which"], len(exam_set.rooms)))


def solve_exam_set(
    exam_set: ExamSet, start: Places | None = None, pin: Any = None, forbid: Any = None, **options: Any
) -> Timetable:
    """`pin` and `forbid` name periods. A callback's colors are read by `places_of`."""
    budget = Budget.taken_from(options)
    instance, count, rules = competition_problem(exam_set)
    if pin is not None or forbid is not None:
        rules["forbid"] = _barred_periods(exam_set, instance, pin, forbid).repeat(len(exam_set.rooms), axis=1)
    if start is not None:
        rules["start"] = _colors(exam_set, start)
    result = solve_within(budget, instance, count, _WORDS, cast(SolveKeywords, {**options, **rules}))
    result = replace(result, reason=_in_periods_and_rooms(exam_set, result.reason))
    students = students_of(exam_set)
    timetable = _timetable(exam_set, students, result)
    if start is None or result.array is None:
        return timetable
    plan = Plan(None, {str(exam): {room: None} for exam, (_, room) in enumerate(start)})
    homes = np.array([period for period, _ in start])
    return with_changes(timetable, plan, notices_of(plan, homes, students, range(len(exam_set.rooms)), timetable))
