"""What `schedule_exams` returns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache, cached_property
from itertools import chain
from typing import Any, NamedTuple

from ... import Result
from ...formats.calendars import Event, write_calendars
from ...formats.handout import alphabetical
from ...formats.source import Path
from ...model.result import Json
from .periods import Period, order_in_time, require_dated
from .rosters import Seats, divided, first_students, rosters_of
from .spacing import Calendar
from .students import Students

SPLIT = "split by name"  # the heading over "Hall from Abe; Gym from Kim"
_TIMES = ("date", "day", "start", "end")


class Seat(NamedTuple):
    student: Hashable
    exam: Hashable
    room: str


class Change(NamedTuple):
    student: Hashable
    exam: Hashable
    before: str
    now: str


@dataclass(frozen=True)
class Timetable:
    """A period for each exam, and how good that is for the students. With no timetable, the counts are None.

    Attributes:
        result: Its `coloring` gives each exam's period, from 0, and its `color_names` the periods' names. Its
            `rigidity` is the risk of late clashes, and its `costliest_pairs` are the pairs most at risk.
        model: The model of that risk that was used.
        risk_planned: False if that is not the model that was asked for.
        students: The head count of each exam.
        spread: What the mean student pays for exams that are close together. Lower is better.
        back_to_back: How many students have two exams in a row.
        balance: The balance between risk and spread that was asked for.
        objective_weights: What the rigidity and the spread count for in `result.objective`, which adds the result's
            other costs to them. The bound and the gap speak of that objective, among timetables with no more clashes.
        rooms: `{exam: {room: students}}`, where there are rooms.
        changed_rooms: Where the start had rooms, the exams that kept their period but not every student's room.
        clashes: The pairs of exams at one time, summed over the students.
        clashes_lower_bound: No timetable has fewer clashes.
        busiest_days: Where there are days, item k counts the students whose fullest day has k exams.
        days_over_limit: Where there is a limit, the days that have more exams, summed over the students.
        broken_rules: Where a plan was checked, a sentence for each rule that it breaks.
        score: For an ITC 2007 problem, the parts of the competition's score.
        students_in_report: Whether a report lists each student's exams.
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
    _seating: Mapping[Hashable, Seats] | None = field(default=None, repr=False)  # None: divided in order of name
    _changes: tuple[Change, ...] = field(default=(), repr=False)
    _doubts: tuple[str, ...] = field(default=(), repr=False)  # what the start leaves unknown
    _titles: Mapping[Hashable, str] | None = field(default=None, repr=False)

    @property
    def head_counts(self) -> list[int]:
        """The seats that each period needs, up to the last that is used."""
        return [sum(self.students[exam] for exam in exams) for exams in self.result.classes]

    @cached_property
    def _seats(self) -> Mapping[Hashable, Seats]:
        if self._seating is not None:
            return self._seating
        rooms, rosters = self.rooms or {}, rosters_of(enrolments_in(self))
        return {exam: divided(rosters[exam], rooms.get(exam, {}), {}) for exam in self.students}

    @cached_property
    def _cells(self) -> dict[Hashable, dict[str, str | int]]:
        """What the tables say of each exam, by heading, with the exams in order of time."""
        names, found = self.result.color_names, {}
        for color, exams in sittings_of(self):
            for exam in exams:
                period = period_of(self, exam)._replace(minutes=minutes_of(self, exam))
                found[exam] = {
                    "exam": str(exam),
                    "period": color if names is None else str(names[color]),
                    "students": self.students[exam],
                    **self._times(period),
                    "rooms": rooms_text(self, exam),
                    SPLIT: "; ".join(f"{room} from {student}" for student, room in firsts_of(self, exam).items()),
                    "title": title_of(self, exam),
                }
        return found

    @cached_property
    def _day_heading(self) -> str:
        return "date" if all(period.date for period in self._periods or ()) else "day"

    def _times(self, period: Period) -> dict[str, str]:
        return dict(zip((self._day_heading, "start", "end"), period.texts, strict=True))

    def _in_use(self, *headings: str) -> list[str]:
        """A period counts even if it is empty, so that the columns do not depend on the plan."""
        rows: list[Mapping[str, object]] = [*self._cells.values(), *map(self._times, self._periods or ())]
        return [heading for heading in headings if any(cells.get(heading) for cells in rows)]

    def rows(self, times: bool = False) -> Iterator[Sequence[object]]:
        """A heading, and then each exam with its period and head count, and its rooms if there are any.

        With `times`, its day, start and end come before the rooms, where the periods have dates or lengths. After
        the rooms of an exam that is split comes the first student of each.
        """
        headings = ["exam", "period", "students"]
        if times and self._in_use("date", "end"):
            headings += self._in_use(*_TIMES)
        if self.rooms is not None:
            headings += ["rooms", *self._in_use(SPLIT)] if times else ["rooms"]
        yield tuple(headings)
        for cells in self._cells.values():
            yield tuple(cells[heading] for heading in headings)

    def _enrolment_rows(self, headings: list[str], seats: Iterable[Seat]) -> Iterator[Sequence[object]]:
        headings = [heading for heading in headings if heading != "room" or self.rooms is not None]
        yield tuple(headings)
        for student, exam, room in seats:
            cells = self._cells[exam] | {"student": str(student), "room": room}
            yield tuple(cells[heading] for heading in headings)

    def student_rows(self) -> Iterator[Sequence[object]]:
        """A heading, and then each student's exams in order of time, with the day, times, room and title if known."""
        headings = ["student", "exam", "period", *self._in_use(*_TIMES), "room", *self._in_use("title")]
        return self._enrolment_rows(headings, seats_of(self))

    def register_rows(self) -> Iterator[Sequence[object]]:
        """The same enrolments as `student_rows`, by sitting, then by room, and then by exam."""
        headings = ["period", *self._in_use(*_TIMES), "room", "exam", *self._in_use("title"), "student"]
        return self._enrolment_rows(headings, chain.from_iterable(registers_of(self).values()))

    def change_rows(self) -> Iterator[Sequence[object]]:
        """A heading, and then student, exam, from and to, for each enrolment whose time or room is not the start's.

        One that is known to be new comes from "". Where the start does not say which of an exam's rooms a student
        had, the student is listed, as coming from "Hall or Gym".
        """
        yield "student", "exam", "from", "to"
        for student, exam, before, now in sorted(self._changes, key=lambda change: alphabetical(change.student)):
            yield str(student), str(exam), before, now

    def write_calendars(self, folder: Path) -> None:
        """Write `STUDENT.ics` for each student. The periods must have dates and starts."""
        first_day = min(str(period.day) for period in require_dated(self._periods))

        @cache
        def event(exam: Hashable, room: str) -> Event:
            begins, minutes = period_of(self, exam).begins, minutes_of(self, exam)
            assert begins is not None
            ends = begins + timedelta(minutes=minutes) if minutes else None
            return Event(f"{first_day} {exam}", titled(self, exam), begins, ends, room)

        events = defaultdict(list)
        for student, exam, room in seats_of(self):
            events[str(student)].append(event(exam, room))
        write_calendars(folder, "Exams", events)

    def to_dict(self) -> Json:
        """The object that `--json` prints."""
        common = self.result.to_dict()
        firsts = {str(exam): firsts_of(self, exam) for exam in self._cells}
        where_known: Json = {
            "rooms": self.rooms and {str(e): {str(r): n for r, n in own.items()} for e, own in self.rooms.items()},
            "changed_rooms": None if self.changed_rooms is None else list(map(str, self.changed_rooms)),
            "split_by_name": {exam: own for exam, own in firsts.items() if own} or None,
            "period_times": self._periods and [list(period.texts[:2]) for period in self._periods],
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
            "_enrolments": students.enrolments,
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


def title_of(plan: Timetable, exam: Hashable) -> str:
    return (plan._titles or {}).get(exam, "")


def titled(plan: Timetable, exam: Hashable) -> str:
    return f"{exam} {title_of(plan, exam)}".rstrip()


def firsts_of(plan: Timetable, exam: Hashable) -> dict[str, str]:
    """Where the exam is split: the first student of each run of names in one room, with that room."""
    return first_students(plan._seats[exam]) if len((plan.rooms or {}).get(exam, ())) > 1 else {}


def seats_by_exam(plan: Timetable) -> Mapping[Hashable, Seats]:
    return plan._seats


def seats_of(plan: Timetable) -> Iterator[Seat]:
    """By student, and then in order of time."""
    turn = {exam: turn for turn, exam in enumerate(plan._cells)}
    enrolments = enrolments_in(plan)
    for student in sorted(enrolments, key=alphabetical):
        for exam in sorted(enrolments[student], key=turn.__getitem__):
            yield Seat(student, exam, plan._seats[exam][student])


def registers_of(plan: Timetable) -> dict[tuple[int, str], list[Seat]]:
    """By period and room, in order of time and then of name."""
    registers = defaultdict(list)
    for period, exams in sittings_of(plan):
        seats = [Seat(student, exam, room) for exam in exams for student, room in plan._seats[exam].items()]
        for seat in sorted(seats, key=lambda seat: alphabetical(seat.room)):
            registers[period, seat.room].append(seat)
    return registers


def changes_in(plan: Timetable) -> tuple[Change, ...]:
    return plan._changes


def doubts_of(plan: Timetable) -> tuple[str, ...]:
    return plan._doubts
