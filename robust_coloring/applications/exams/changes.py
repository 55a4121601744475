"""What a timetable told each student, and so who must be told again."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...model.arrays import Ints
from ...model.errors import show_some
from ...model.palette import as_text
from .periods import Period, is_said_by
from .plans import Plan
from .rooms import spellings
from .rosters import Seats, by_name
from .students import Students
from .timetable import Change, Timetable, periods_in, seats_by_exam


class Notice(NamedTuple):
    """What the students of one exam were told."""

    when: str  # "" for an exam that is new
    rooms: Mapping[Hashable, int | None]  # with the students in each, if that is known
    seats: Seats  # a student who is known to have enrolled since has none
    is_vague: bool = False  # the exam was split, nothing says how, and each seat is "Hall or Gym"

    @property
    def claims(self) -> dict[Hashable, int]:
        """How many of today's students had each room."""
        tally = Counter(self.seats.values())
        return {room: (count or 0) if self.is_vague else tally[str(room)] for room, count in self.rooms.items()}


def _when(timetable: Timetable, period: int, name: object = "", times: Sequence[str] = ("", "")) -> str:
    """A period's name, with its day and start where that does not give them. `times` are those that were published.

    `name` serves for a period that is gone.
    """
    result, periods, now = timetable.result, periods_in(timetable), Period()
    if period < result.colors:
        now = now if periods is None else periods[period]
        name = period if result.color_names is None else result.color_names[period]
        times = [own and (published or own) for own, published in zip(now.texts, times, strict=False)]
    return " ".join([str(name), *(part for part in times if not is_said_by(name, part))])


def notices_of(
    plan: Plan, homes: Ints, students: Students, room_names: Sequence[Hashable], timetable: Timetable
) -> dict[Hashable, Notice]:
    """`homes` are the plan's periods. Its rooms are spelled as among `room_names`."""
    spelling = spellings(room_names)
    given = dict(plan.periods.items()) if hasattr(plan.periods, "items") else {}

    def notice(exam: Hashable, home: int) -> Notice:
        text, roster = as_text(exam), students.rosters[exam]
        if home < 0:
            return Notice("", {}, {})
        when = _when(timetable, home, given.get(exam, "a period that is gone"), plan.times.get(text, ("", "")))
        booked = (plan.rooms or {}).get(text, {}) if room_names else {}
        listed = plan.seats.get(text, {})
        spelled = {str(name): spelling(name) for name in booked}
        rooms = {spelled[str(name)]: count for name, count in booked.items()}
        if plan.lists_everyone:
            roster = [student for student in roster if str(student) in listed]
        any_room = " or ".join(map(str, rooms))
        if len(rooms) < 2:
            return Notice(when, rooms, dict.fromkeys(roster, any_room))
        listed = {student: str(spelled.get(room, "")) for student, room in listed.items()}
        if set(listed.values()) != set(map(str, rooms)):
            return Notice(when, rooms, dict.fromkeys(roster, any_room), is_vague=True)
        if not plan.lists_everyone:
            return Notice(when, rooms, by_name(roster, listed))
        found = Notice(when, rooms, {student: listed[str(student)] for student in roster})
        return found._replace(rooms=found.claims) if None in rooms.values() else found

    return {exam: notice(exam, home) for exam, home in zip(students.labels, homes.tolist(), strict=True)}


def _doubts(timetable: Timetable, start: Plan, notices: Mapping[Hashable, Notice]) -> Iterator[str]:
    if not start.lists_everyone:
        yield "the start does not list the students, so those who enrolled since must be told as well"
    if start.rooms is None and timetable.rooms is not None:
        yield "the start gives no rooms, so only the times are compared"
    vague = [exam for exam, notice in notices.items() if notice.is_vague]
    if vague:
        yield f"the start does not say who had which room in {show_some(vague, 5)}, so all their students are listed"


def _changes(exam: Hashable, before: Notice, when: str, seats: Seats, compares_rooms: bool) -> Iterator[Change]:
    for student, room in seats.items():
        earlier = before.seats.get(student)
        if earlier is None or before.when != when or (compares_rooms and earlier != room):
            told = "" if earlier is None else f"{before.when}, {earlier}".removesuffix(", ")
            yield Change(student, exam, told, f"{when}, {room}".removesuffix(", "))


def _has_other_rooms(before: Notice, rooms: Mapping[Hashable, int], seats: Seats) -> bool:
    """Whether the exam has, or any student of it is known to have."""
    if before.rooms.keys() != rooms.keys():
        return True
    if before.is_vague or before.seats == seats:
        return False
    return any(before.seats.get(student, room) != room for student, room in seats.items())


def with_changes(timetable: Timetable, start: Plan, notices: Mapping[Hashable, Notice]) -> Timetable:
    compares_rooms = start.rooms is not None and timetable.rooms is not None
    rooms, changes, in_other_rooms = timetable.rooms or {}, list[Change](), []
    for exam, period in (timetable.result.coloring or {}).items():
        before, when, seats = notices[exam], _when(timetable, period), seats_by_exam(timetable)[exam]
        if before.when != when or before.seats != seats:  # most exams are as told, and need no look at each student
            changes += _changes(exam, before, when, seats, compares_rooms)
        if before.when == when and _has_other_rooms(before, rooms.get(exam, {}), seats):
            in_other_rooms.append(exam)
    changed_rooms = tuple(in_other_rooms) if compares_rooms else None
    doubts = tuple(_doubts(timetable, start, notices))
    return replace(timetable, changed_rooms=changed_rooms, _changes=tuple(changes), _doubts=doubts)
