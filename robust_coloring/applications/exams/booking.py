"""Gives a whole timetable its rooms: afresh, as a plan has booked them, or as near to that as they can be."""

from collections.abc import Hashable, Mapping

from ...model.arrays import Ints
from ...model.budget import Budget
from ...model.errors import InputError, show, show_some
from .changes import Notice
from .rooms import Rooms
from .seating import Seating, reseat, seat, seat_in
from .session import Session

Booking = dict[Hashable, dict[Hashable, int]]  # the students of each exam in each of its rooms, all by name


def as_booked(session: Session, rooms: Rooms, periods: Ints, notices: Mapping[Hashable, Notice]) -> Booking:
    """Where the plan does not say how an exam's students are divided, they are seated in the best way."""
    labels, seating = session.students.labels, Seating()
    for label, notice in notices.items():
        for name in notice.rooms.keys() - rooms.names:
            raise InputError(f"{show(label)} is in {show(name)}, and the rooms are {show_some(rooms.names, 8)}")
    for _, exams in session.sittings(periods):
        free, undivided = rooms.seats.tolist(), {}
        for exam in exams:
            own = rooms.numbered(notices[labels[exam]].rooms)
            if len(own) > 1 and None in own.values():
                undivided[exam] = list(own)
                continue
            seating[exam] = {room: int(rooms.heads[exam]) if count is None else count for room, count in own.items()}
            for room, count in seating[exam].items():
                free[room] = max(free[room] - count, 0)
        seating |= seat_in(free, {exam: int(rooms.heads[exam]) for exam in undivided}, undivided)
    return {label: rooms.named(seating[exam]) for exam, label in enumerate(labels)}


def seated(
    session: Session, periods: Ints, notices: Mapping[Hashable, Notice], budget: Budget, in_haste: bool
) -> Booking:
    """`notices` are those of the start. The exams of a period that cannot be seated are left out."""
    labels, moved = session.students.labels, set(session.rules.moved(periods).tolist())
    booking: Booking = {}
    for period, exams in session.sittings(periods):
        rooms = session.rooms_in(period)
        stayed = (exam for exam in exams if labels[exam] in notices and exam not in moved)
        claims = {exam: rooms.numbered(notices[labels[exam]].claims) for exam in stayed}
        seating = reseat(rooms, exams, claims, budget) if any(claims.values()) else seat(rooms, exams, budget, in_haste)
        booking |= {labels[exam]: rooms.named(own) for exam, own in (seating or {}).items()}
    return booking
