"""What `schedule_exams` returns."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache, cached_property
from itertools import chain, repeat
from typing import Any

from ... import InputError, Result
from ...formats.calendars import Event, write_calendars
from ...formats.source import Path
from .periods import UNDATED, Period, clock_time, order_in_time
from .spacing import Calendar
from .students import Students, natural


@dataclass(frozen=True)
class Timetable:
    """A period for each exam, and how good that is for the students. What there is no timetable to count is None.

    result: `coloring` gives each exam's period, from 0, and `color_names` the periods' names if they have any.
      `rigidity` is the risk of late clashes, and `costliest_pairs` the pairs most at risk.
    model: the model of that risk that was used. `risk_planned` is False if that is not the one that was asked for.
    students: the head count of each exam.
    spread: what the mean student pays for exams that are close together. Lower is better.
    back_to_back: how many students have two exams in a row.
    objective_weights: what the rigidity and the spread count for in `result.objective`, which adds the result's other
      costs to them. Its bound and gap speak of that objective, among timetables with no more clashes.
    rooms: `{exam: {room: students}}`, where there are rooms.
    changed_rooms: where the start had rooms, the exams that kept their period but not their rooms.
    clashes: the pairs of exams at one time, summed over the students. No timetable has under `clashes_lower_bound`.
    busiest_days: where there are days, item k counts the students whose fullest day has k exams.
    days_over_limit: where there is a limit, the days that have more exams, summed over the students.
    broken_rules: where a plan was checked, a sentence for each rule that it breaks.
    score: for an ITC 2007 problem, the parts of the competition's score.
    students_in_report: whether a report lists each student's exams.
    """

    result: Result
    model: str
    students: Mapping[Hashable, int]
    spread: float | None = None
    back_to_back: int | None = None
    balance: float = 0.0
    objective_weights: tuple[float, float] = (1.0, 0.0)
    risk_planned: bool = True
    rooms: Mapping[Hashable, Mapping[Hashable, int]] | None = field(default=None, repr=False)
    changed_rooms: tuple[Hashable, ...] | None = field(default=None, repr=False)
    clashes: int | None = None
    clashes_lower_bound: int | None = None
    busiest_days: tuple[int, ...] | None = None
    days_over_limit: int | None = None
    broken_rules: tuple[str, ...] | None = field(default=None, repr=False)
    score: Mapping[str, int] | None = None
    students_in_report: bool = field(default=False, repr=False)
    _periods: tuple[Period, ...] | None = field(default=None, repr=False)
    _minutes: Mapping[Hashable, float] | None = field(default=None, repr=False)
    _enrolments: Mapping[Hashable, Sequence[Hashable]] | None = field(default=None, repr=False)

    @property
    def head_counts(self) -> list[int]:
        """The seats that each period needs, up to the last that is used."""
        return [sum(self.students[exam] for exam in exams) for exams in self.result.classes]

    @cached_property
    def _time_headings(self) -> tuple[str, ...]:
        periods = self._periods or ()
        has_start = any(period.start is not None for period in periods)
        known = {
            "date" if all(period.date for period in periods) else "day": any(period.day for period in periods),
            "start": has_start,
            "end": has_start and (bool(self._minutes) or any(period.minutes for period in periods)),
        }
        return tuple(heading for heading, is_known in known.items() if is_known)

    def _when(self, exam: Hashable) -> list[object]:
        """The period, and a cell for each of `_time_headings`."""
        color, names = (self.result.coloring or {})[exam], self.result.color_names
        period, minutes = period_of(self, exam), minutes_of(self, exam)
        cells = dict.fromkeys(("date", "day"), str(period.day))
        if period.start is not None:
            cells |= {"start": clock_time(period.start), "end": clock_time(period.start + minutes) if minutes else ""}
        return [color if names is None else str(names[color]), *(cells.get(name, "") for name in self._time_headings)]

    def rows(self, times: bool = False) -> Iterator[Sequence[object]]:
        """A heading, and then each exam with its period and head count, and its rooms if there are any.

        With `times`, its day, start and end come before the rooms, where the periods have dates or lengths.
        """
        headings = self._time_headings if times and {"date", "end"} & {*self._time_headings} else ()
        has_rooms = self.rooms is not None
        yield "exam", "period", "students", *headings, *["rooms"] * has_rooms
        for exam in (exam for _, exams in sittings_of(self) for exam in exams):
            period, *when = self._when(exam)
            yield str(exam), period, self.students[exam], *when[: len(headings)], *[rooms_text(self, exam)] * has_rooms

    def student_rows(self) -> Iterator[Sequence[object]]:
        """A heading, and then each student's exams in order of time, with the day, times and room if known."""
        yield "student", "exam", "period", *self._time_headings, *["room"] * (self.rooms is not None)
        when = {exam: self._when(exam) for exam in self.result.coloring or ()}
        for student, seats in seats_of(self):
            for exam, room in seats:
                yield str(student), str(exam), *when[exam], *[room] * (self.rooms is not None)

    def write_calendars(self, folder: Path) -> None:
        """Write `STUDENT.ics` for each student. The periods must have dates and starts."""
        if self._periods is None or not all(period.begins for period in self._periods):
            raise InputError(UNDATED)
        first_day = min(str(period.day) for period in self._periods)

        @cache
        def event(exam: Hashable, room: str) -> Event:
            begins, minutes = period_of(self, exam).begins, minutes_of(self, exam)
            assert begins is not None
            ends = begins + timedelta(minutes=minutes) if minutes else None
            return Event(f"{first_day} {exam}", str(exam), begins, ends, room)

        write_calendars(folder, "Exams", {str(who): [event(*seat) for seat in seats] for who, seats in seats_of(self)})

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        common = self.result.to_dict()
        where_known: dict[str, Any] = {
            "rooms": self.rooms and {str(e): {str(r): n for r, n in own.items()} for e, own in self.rooms.items()},
            "changed_rooms": None if self.changed_rooms is None else list(map(str, self.changed_rooms)),
            "busiest_days": self.busiest_days and list(self.busiest_days),
            "days_over_limit": self.days_over_limit,
            "score": self.score and dict(self.score),
        }
        if self.broken_rules is not None:
            where_known |= {"proper": not self.broken_rules, "broken_rules": list(self.broken_rules)}
        return common | {
            "model": self.model,
            "risk_planned": self.risk_planned,
            "head_counts": self.head_counts,
            "at_risk": common["costliest_pairs"],
            "spread": self.spread,
            "back_to_back": self.back_to_back,
            "balance": self.balance,
            "objective_weights": dict(zip(("rigidity", "spread"), self.objective_weights, strict=True)),
            "clashes": self.clashes,
            "clashes_lower_bound": self.clashes_lower_bound,
            **{key: value for key, value in where_known.items() if value is not None},
        }


def measured(result: Result, students: Students, calendar: Calendar, **known: Any) -> Timetable:
    """The timetable of a result, with the figures that follow from its periods."""
    labels, periods = students.labels, result.array
    if periods is not None:
        known |= {
            "spread": calendar.spread(students, periods),
            "back_to_back": calendar.back_to_back(students, periods),
            "clashes": students.clashing(periods),
            "busiest_days": calendar.busiest_days(students, periods),
            "_enrolments": {
                s: tuple(map(labels.__getitem__, own)) for s, own in zip(students.names, students.exams, strict=True)
            },
        }
    heads = dict(zip(labels, students.heads.tolist(), strict=True))
    return Timetable(result, students=heads, _periods=calendar.periods, **known)


# The package's other layers read a timetable through the functions below, which are not public.


def periods_in(plan: Timetable) -> tuple[Period, ...] | None:
    return plan._periods


def period_of(plan: Timetable, exam: Hashable) -> Period:
    return Period() if plan._periods is None else plan._periods[(plan.result.coloring or {})[exam]]


def minutes_of(plan: Timetable, exam: Hashable) -> float | None:
    """Its own length, or else its period's."""
    return (plan._minutes or {}).get(exam) or period_of(plan, exam).minutes


def enrolments_in(plan: Timetable) -> Mapping[Hashable, Sequence[Hashable]]:
    return plan._enrolments or {}


def sittings_of(plan: Timetable) -> list[tuple[int, tuple[Hashable, ...]]]:
    """Each period up to the last that is used, with its exams, in order of time."""
    classes = plan.result.classes
    order = range(len(classes)) if plan._periods is None else order_in_time(plan._periods)
    return [(period, classes[period]) for period in order if period < len(classes)]


def rooms_text(plan: Timetable, exam: Hashable) -> str:
    """As in "Gym", or "Hall (120); Gym (35)"."""
    own = (plan.rooms or {}).get(exam, {})
    return "; ".join(f"{room} ({students})" if len(own) > 1 else str(room) for room, students in own.items())


def seats_of(plan: Timetable) -> Iterator[tuple[Hashable, list[tuple[Hashable, str]]]]:
    """Each student's exams in order of time, each with a room or "". A split exam is divided in order of name."""
    turn = {exam: i for i, (_, exams) in enumerate(sittings_of(plan)) for exam in exams}
    rooms = {
        exam: chain.from_iterable([repeat(str(room), students) for room, students in own.items()])
        for exam, own in (plan.rooms or {}).items()
    }
    enrolments = enrolments_in(plan)
    for student in sorted(enrolments, key=natural):
        exams = sorted(enrolments[student], key=turn.__getitem__)
        yield student, [(exam, next(rooms[exam], "") if exam in rooms else "") for exam in exams]
