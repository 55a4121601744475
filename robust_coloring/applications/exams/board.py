"""A timetable as a board: a card for each exam, in a column for each period."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ... import InputError
from ...formats.source import Source
from ...model.errors import counted, show, show_some
from ..boards import Board, Call, Fault, Judgment, Placing, Rows, Sheet, names_of
from ..options import Request
from . import wording
from .command import COMMAND, is_competition, prepare
from .example import example
from .periods import order_in_time
from .plans import Plan, as_plan
from .spacing import Calendar
from .students import Students
from .timetable import Timetable, periods_in, rooms_text

_QUOTED = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\"""")
# To learn the risk of late clashes takes longer than a move may, and no rule depends on it.
_QUICKLY = {"model": "unit"}
MOST_NAMED = 5  # of the students who have two exams in a row


def _prepare(request: Request, source: Source) -> Any:
    if is_competition(request, source):
        raise InputError(f"{source.name}: an ITC 2007 problem is for the command line")
    return prepare(request, source)


def _faults(plan: Timetable, rules: Collection[str]) -> Iterator[Fault]:
    """A sentence is known by its words and the names in it, apart from its numbers and its closing list of students."""
    exams = {show(exam): str(exam) for exam in plan.students}
    for sentence in plan.broken_rules or ():
        words = re.sub(r"\d[\d,.]*", "", _QUOTED.sub("\0", sentence)).partition(": ")[0]
        names = _QUOTED.findall(sentence)[: words.count("\0")]
        key = (*names, *words.split()[:3])
        yield Fault(key, sentence, sentence in rules, tuple(exams[name] for name in names if name in exams))


def _in_a_row(plan: Timetable, students: Students) -> Iterator[Fault]:
    times = Calendar.of(plan.result.colors, periods_in(plan)).times[plan.result.array]
    pairs, shared = students.clashes
    close = np.flatnonzero(np.abs(times[pairs[:, 0]] - times[pairs[:, 1]]) == 1)
    for one, other in pairs[close[np.argsort(-shared[close], kind="stable")]].tolist():
        key = ("in a row", one, other)
        if key not in students.worked_out:
            names, exams = students.sharing(one, other), (str(students.labels[one]), str(students.labels[other]))
            who = f"{counted(len(names), 'student')}: {show_some(names, MOST_NAMED)}"
            text = f"{' and '.join(map(show, exams))} are in a row for {who}"
            students.worked_out[key] = Fault(key, text, False, exams, is_common=True)
        yield students.worked_out[key]


def _figures(plan: Timetable) -> dict[str, str]:
    found = {
        "Clashes": f"{plan.clashes:,}",
        "Students with two exams in a row": f"{plan.back_to_back:,}",
        "Spread, lower is better": f"{plan.spread:.4g}",
    }
    if plan.busiest_days is not None:
        most, count = len(plan.busiest_days) - 1, plan.busiest_days[-1]
        found["Most exams in a day"] = f"{most}, for {counted(count, 'student')}"
    if plan.rooms is not None:
        found["Exams in more than one room"] = f"{wording.splits(plan):,}"
    return found


def _period_notes(plan: Timetable) -> dict[str, list[str]]:
    heads = dict(enumerate(plan.head_counts))
    return {
        name: list(filter(None, [wording.hours(plan, period), counted(heads.get(period, 0), "student")]))
        for period, name in enumerate(names_of(plan.result))
    }


def _as_settled(placing: Placing) -> Any:
    """With its rooms, unless an exam has moved since they were given out, or some exam got none."""
    earlier: Timetable | None = placing.details
    if earlier is None or not all((earlier.rooms or {}).values()) or _periods(earlier) != placing.rounds[0]:
        return placing.rounds[0]
    return as_plan(earlier)._replace(periods=placing.rounds[0])


def _checked(call: Call, placing: Placing, start: Plan) -> Timetable:
    plan: Timetable = call(check=_as_settled(placing), start=start, move_cost=0)
    if not all((plan.rooms or {}).values()):
        # A check of the saved workbook also names each exam that it leaves without a room.
        plan = replace(plan, broken_rules=call(check=plan, **_QUICKLY).broken_rules)
    return plan


def _periods(plan: Timetable) -> dict[str, str]:
    names = names_of(plan.result)
    return {str(exam): names[period] for exam, period in (plan.result.coloring or {}).items()}


def _as_start(placing: Placing) -> Plan:
    """By the names of the periods, which may since have changed."""
    earlier: Timetable | None = placing.details
    return Plan(placing.rounds[0]) if earlier is None else as_plan(earlier)._replace(periods=_periods(earlier))


class ExamsBoard(Board):
    command = COMMAND
    title = "Exam timetable"
    labels: Mapping[str, str] = {
        "input": "Enrolments",
        "colors": "Periods",
        "rooms": "Rooms",
        "closed": "Closed rooms",
        "exams": "Lengths of exams",
        "seats": "Seats in a period",
        "most_per_day": "Most exams in a day",
        "balance": "Spread out, 0 to 1",
        "allow_clashes": "Allow clashes",
        "time_limit": "Seconds to search",
    }
    counts = ("colors",)
    prepare = staticmethod(_prepare)
    example = staticmethod(example)
    sheets = (
        Sheet("by-student", "Each student's exams", Timetable.student_rows),
        Sheet("registers", "The students of each room and sitting", Timetable.register_rows),
        Sheet("whom-to-tell", "The students who must be told of a change", Timetable.change_rows),
    )

    def vet(self, call: Call) -> None:
        call(time_limit=0, **_QUICKLY)

    def placing(self, answer: Timetable) -> Placing:
        names, periods = names_of(answer.result), periods_in(answer)
        order = range(len(names)) if periods is None else order_in_time(periods)
        return Placing(tuple(names[period] for period in order), (_periods(answer),), answer)

    def judge(self, call: Call, placing: Placing) -> Judgment:
        plan = _checked(partial(call, **_QUICKLY), placing, _as_start(placing))
        notes = {
            str(exam): ", ".join(filter(None, [counted(heads, "student"), rooms_text(plan, exam)]))
            for exam, heads in plan.students.items()
        }
        strictly = plan
        if call.keywords.get("allow_clashes"):  # they break no rule then, but are still to be named
            strictly = call(check=plan, allow_clashes=False, **_QUICKLY)
        faults = [*_faults(strictly, set(plan.broken_rules or ())), *_in_a_row(plan, call.args[0])]
        return Judgment(self.placing(plan), faults, (), _figures(plan), [_period_notes(plan)], notes)

    def checked(self, call: Call, placing: Placing, earlier: Placing) -> Timetable:
        return _checked(call, placing, call.keywords.get("start") or _as_start(earlier))

    def repairing(self, call: Call, placing: Placing) -> Call:
        return partial(call, start=_as_start(placing)._replace(periods=placing.rounds[0]))

    def starts(self, call: Call) -> Sequence[Mapping[Any, Any]]:
        return [call.keywords["start"].periods] if "start" in call.keywords else []

    def rows(self, answer: Timetable) -> Rows:
        return answer.rows(times=True)
