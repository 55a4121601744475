"""Gives a timetable its rooms, and names every rule that it breaks."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...checking import broken_rules
from ...model.arrays import Ints
from ...model.errors import InputError, counted, show, show_some
from ...model.palette import as_text, loosely
from ..common import Clock
from .periods import period_name
from .rooms import Rooms
from .seating import Seating, seat, seat_alone, seat_in
from .session import WORDS, Session

BookedRooms = Mapping[Any, Mapping[Hashable, int | None]]  # each exam's rooms, with the students in each if known


def _booked(session: Session, rooms: Rooms, given: BookedRooms) -> dict[int, dict[int, int | None]]:
    exams = {as_text(label): exam for exam, label in enumerate(session.students.labels)}
    known = {form(name): room for form in (loosely, as_text) for room, name in enumerate(rooms.names)}
    booked: dict[int, dict[int, int | None]] = defaultdict(dict)
    for label, own in given.items():
        for name, students in own.items() if as_text(label) in exams else ():
            if (room := known.get(as_text(name), known.get(loosely(name)))) is None:
                raise InputError(f"{show(label)} is in {show(name)}, and the rooms are {show_some(rooms.names, 8)}")
            booked[exams[as_text(label)]][room] = students
    return booked


def _as_booked(rooms: Rooms, booked: Mapping[int, Mapping[int, int | None]]) -> Seating:
    """Where the plan does not say how an exam's students are divided, they are seated in the best way."""
    seating: Seating = {}
    free = rooms.seats.tolist()
    for exam, own in booked.items():
        if len(own) == 1 and None in own.values():
            seating[exam] = dict.fromkeys(own, int(rooms.heads[exam]))
        elif None not in own.values():
            seating[exam] = {room: students or 0 for room, students in own.items()}
        for room, students in seating.get(exam, {}).items():
            free[room] = max(free[room] - students, 0)
    rest = {exam: list(own) for exam, own in booked.items() if exam not in seating}
    return seating | seat_in(free, {exam: int(rooms.heads[exam]) for exam in rest}, rest)


def seated(session: Session, periods: Ints, clock: Clock, given: BookedRooms | None = None) -> Seating | None:
    """The rooms that a plan has booked, or else our own. The exams of a period that cannot be seated have none."""
    if (rooms := session.rooms) is None:
        return None
    seating: Seating = {}
    booked = None if given is None else _booked(session, rooms, given)
    for _, exams in session.sittings(periods):
        if booked is None:
            seating |= seat(rooms, exams, in_haste=clock.seconds_left <= 0) or {}
        else:
            seating |= _as_booked(rooms, {exam: booked[exam] for exam in exams})
    return seating


def _in_rooms(session: Session, rooms: Rooms, periods: Ints, seating: Seating) -> Iterator[str]:
    labels = session.students.labels
    for period, exams in session.sittings(periods):
        when, heads = period_name(session.palette, period), int(rooms.heads[exams].sum())
        if exams[0] not in seating:
            if heads > rooms.total:
                yield f"{when} has {heads:,} students, and the rooms seat {rooms.total:,}"
            else:
                verdict = "there is no way" if seat_alone(rooms, exams) == "infeasible" else "no way was found"
                yield f"in {when}, {verdict} to seat everyone and give rooms of their own to the exams that need them"
            continue
        inside = defaultdict(list)
        for exam in exams:
            if (unseated := rooms.heads[exam] - sum(seating[exam].values())) > 0:
                yield f"{show(labels[exam])} has no seat for {counted(unseated, 'student')}"
            for room in seating[exam]:
                inside[room].append(exam)
        for room, there in inside.items():
            where = f"in {when}, room {show(rooms.names[room])}"
            if (held := sum(seating[exam][room] for exam in there)) > rooms.seats[room]:
                yield f"{where} holds {held:,} students, and seats {rooms.seats[room]:,}"
            if len(there) > 1 and rooms.alone[there].any():
                yield f"{where} is shared by {show_some((labels[exam] for exam in there), 5)}, which it may not be"


def _for_students(session: Session, periods: Ints) -> Iterator[str]:
    """No student is named, since these sentences are in the report."""
    labels, (pairs, shared) = session.students.labels, session.students.clashes
    for i in sorted(np.flatnonzero(periods[pairs[:, 0]] == periods[pairs[:, 1]]), key=lambda i: -shared[i]):
        one, other = pairs[i]
        both = f"{show(labels[one])} and {show(labels[other])} are both in {period_name(session.palette, periods[one])}"
        yield f"{both}, and share {counted(int(shared[i]), 'student')}"
    days, known = session.calendar.days, session.calendar.periods
    if (most := session.most_per_day) is not None and days is not None and known is not None:
        day_of, names = days[periods].tolist(), dict(zip(days.tolist(), (period.day for period in known), strict=True))
        loads = (Counter(day_of[exam] for exam in exams) for exams in session.students.exams if len(exams) > most)
        for day, count in sorted(Counter(day for load in loads for day in load if load[day] > most).items()):
            who = counted(count, "student has", "students have")
            yield f"on day {show(str(names[day]))}, {who} more than {counted(most, 'exam')}"


def broken(session: Session, periods: Ints, seating: Seating | None) -> Iterator[str]:
    labels, palette, lengths = session.students.labels, session.palette, session.calendar.lengths
    if not session.allow_clashes:
        yield from _for_students(session, periods)
    if (minutes := session.minutes) is not None:
        for exam in np.flatnonzero(minutes > lengths[periods]):
            where = f"{period_name(palette, periods[exam])} has {lengths[periods[exam]]:g}"
            yield f"{show(labels[exam])} takes {minutes[exam]:g} minutes, and {where}"
    if session.rooms is not None and seating is not None:
        yield from _in_rooms(session, session.rooms, periods, seating)
    words = replace(WORDS, color_names=palette.names)
    yield from (str(rule.worded(words)) for rule in broken_rules(session.instance, session.rules, periods))
