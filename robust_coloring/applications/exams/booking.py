"""Gives a whole timetable its rooms: afresh, as a plan has booked them, or as near to that as they can be."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping

from ...model.arrays import Ints
from ...model.budget import Budget
from ...model.errors import InputError, show, show_some
from ...model.palette import as_text, loosely
from .plans import BookedRooms
from .rooms import Rooms
from .seating import Seating, parts_in, reseat, seat, seat_in
from .session import Session


def _booked(session: Session, rooms: Rooms, given: BookedRooms, lenient: bool) -> dict[int, dict[int, int | None]]:
    exams = {as_text(label): exam for exam, label in enumerate(session.students.labels)}
    known = {form(name): room for form in (loosely, as_text) for room, name in enumerate(rooms.names)}
    booked: dict[int, dict[int, int | None]] = defaultdict(dict)
    for label, own in given.items():
        for name, students in own.items() if as_text(label) in exams else ():
            if (room := known.get(as_text(name), known.get(loosely(name)))) is not None:
                booked[exams[as_text(label)]][room] = students
            elif not lenient:
                raise InputError(f"{show(label)} is in {show(name)}, and the rooms are {show_some(rooms.names, 8)}")
    return booked


def _divided(rooms: Rooms, booked: Mapping[int, Mapping[int, int | None]]) -> Seating:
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


def as_booked(session: Session, rooms: Rooms, periods: Ints, given: BookedRooms) -> Seating:
    booked, seating = _booked(session, rooms, given, lenient=False), Seating()
    for _, exams in session.sittings(periods):
        seating |= _divided(rooms, {exam: booked[exam] for exam in exams})
    return seating


def seated(
    session: Session, rooms: Rooms, periods: Ints, budget: Budget, published: BookedRooms | None, in_haste: bool
) -> Seating:
    """`published` are the rooms of the start. The exams of a period that cannot be seated are left out."""
    booked, seating = _booked(session, rooms, published or {}, lenient=True), Seating()
    booked.update({exam: {} for exam in session.rules.moved(periods).tolist()})
    for _, exams in session.sittings(periods):
        kept = reseat(rooms, exams, booked) if any(booked[exam] for exam in exams) else None
        if kept is None or any(len(kept[exam]) > max(len(booked[exam]), rooms.fewest[exam]) for exam in exams):
            afresh = seat(rooms, exams, budget, in_haste)
            kept = min(filter(None, (kept, afresh)), key=parts_in, default=None)
        seating |= kept or {}
    return seating


def changed_rooms(now: BookedRooms, published: BookedRooms, moved: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """The exams that kept their period, and have a room that they did not have or lost one that they had."""
    before = {as_text(exam): set(map(loosely, own)) for exam, own in published.items() if own}
    stayed = now.keys() - set(moved)
    return tuple(e for e in now if e in stayed and before.get(as_text(e), new := set(map(loosely, now[e]))) != new)
