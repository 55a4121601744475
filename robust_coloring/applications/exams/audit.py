"""Names every rule that a timetable breaks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...checking import broken_rules
from ...formats.handout import alphabetical
from ...model.arrays import Ints
from ...model.errors import counted, show, show_some
from ...model.palette import Palette
from .booking import Booking
from .periods import period_name
from .rooms import Rooms
from .session import WORDS, Session
from .students import Students


def _in_rooms(session: Session, rooms: Rooms, period: int, exams: list[int], booking: Booking) -> Iterator[str]:
    labels, opened = session.students.labels, session.rooms_in(period)
    when, heads = period_name(session.palette, period), int(rooms.heads[exams].sum())
    if labels[exams[0]] not in booking:
        if heads > opened.total:
            yield f"{when} has {heads:,} students, and the open rooms seat {opened.total:,}"
        else:
            verdict = (
                "there is no way" if opened.coverings.get(frozenset(exams)) == "infeasible" else "no way was found"
            )
            yield f"in {when}, {verdict} to seat everyone and give rooms of their own to the exams that need them"
        return
    inside = defaultdict[int, dict[int, int]](dict)
    for exam in exams:
        unseated = rooms.heads[exam] - sum(booking[labels[exam]].values())
        if unseated > 0:
            yield f"{show(labels[exam])} has no seat for {counted(unseated, 'student')}"
        for room, count in rooms.numbered(booking[labels[exam]]).items():
            inside[room][exam] = count
    for room, there in inside.items():
        where, names = f"in {when}, room {show(rooms.names[room])}", show_some((labels[exam] for exam in there), 5)
        if rooms.names[room] not in opened.names:
            yield f"{where} is closed, and holds {names}"
        held = sum(there.values())
        if held > rooms.seats[room]:
            yield f"{where} holds {held:,} students, and seats {rooms.seats[room]:,}"
        if len(there) > 1 and rooms.alone[list(there)].any():
            yield f"{where} is shared by {names}, which it may not be"


def clashes(students: Students, palette: Palette, periods: Ints) -> Iterator[str]:
    labels, (pairs, shared) = students.labels, students.clashing_pairs(periods)
    for one, other in pairs[np.argsort(-shared, kind="stable")]:
        both = f"{show(labels[one])} and {show(labels[other])} are both in {period_name(palette, periods[one])}"
        names = students.sharing(one, other)
        yield f"{both}, and share {counted(len(names), 'student')}: {show_some(names)}"


def _days_over_limit(session: Session, periods: Ints) -> Iterator[str]:
    over, calendar, limit = session.overloads(periods), session.calendar, counted(session.most_per_day or 0, "exam")
    for day in np.unique(over.days):
        assert calendar.periods is not None
        when = show(str(calendar.periods[np.argmax(calendar.days == day)].day))
        names = [session.students.names[student] for student in over.students[over.days == day]]
        who = counted(len(names), "student has", "students have")
        yield f"on day {when}, {who} more than {limit}: {show_some(sorted(names, key=alphabetical))}"


def broken(session: Session, periods: Ints, booking: Booking | None) -> Iterator[str]:
    labels, palette, lengths = session.students.labels, session.palette, session.calendar.lengths
    if not session.allow_clashes:
        yield from clashes(session.students, palette, periods)
        yield from _days_over_limit(session, periods)
    minutes = session.minutes
    if minutes is not None:
        for exam in np.flatnonzero(minutes > lengths[periods]):
            where = f"{period_name(palette, periods[exam])} has {lengths[periods[exam]]:g}"
            yield f"{show(labels[exam])} takes {minutes[exam]:g} minutes, and {where}"
    for period, exams in session.sittings(periods):
        if not session.seats[period]:
            yield f"{period_name(palette, period)} is closed, and has {show_some((labels[exam] for exam in exams), 5)}"
        elif session.rooms is not None and booking is not None:
            yield from _in_rooms(session, session.rooms, period, exams, booking)
    words = replace(WORDS, color_names=palette.names)
    yield from (str(rule.worded(words)) for rule in broken_rules(session.instance, session.rules, periods))
