"""Names every rule that a timetable breaks."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...checking import broken_rules
from ...model.arrays import Ints
from ...model.errors import counted, show, show_some
from .periods import period_name
from .rooms import Rooms
from .seating import Seating
from .session import WORDS, Session


def _in_rooms(session: Session, rooms: Rooms, periods: Ints, seating: Seating) -> Iterator[str]:
    labels = session.students.labels
    for period, exams in session.sittings(periods):
        when, heads = period_name(session.palette, period), int(rooms.heads[exams].sum())
        if exams[0] not in seating:
            if heads > rooms.total:
                yield f"{when} has {heads:,} students, and the rooms seat {rooms.total:,}"
            else:
                is_proved = rooms.coverings.get(frozenset(exams)) == "infeasible"
                verdict = "there is no way" if is_proved else "no way was found"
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
