"""Why a session has no timetable, in the office's words."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ... import Result
from ...model.errors import counted, show
from ..common import Rules, SolveOptions
from .periods import period_name
from .priorities import Solver
from .session import Session

TRIAL_ITERATIONS = 200_000  # for each try without one of the rules
ALLOW_CLASHES = "--allow-clashes gives the timetable with the fewest clashes"


def _of_lengths(session: Session) -> Iterator[str]:
    minutes = session.minutes
    if minutes is None:
        return
    labels, lengths, pins = session.students.labels, session.calendar.lengths, session.rules.pins
    for exam in np.flatnonzero(minutes > lengths.max()):
        yield f"{show(labels[exam])} takes {minutes[exam]:g} minutes, and the longest period has {lengths.max():g}"
    if pins is None:
        return
    for exam in np.flatnonzero((pins >= 0) & (minutes > lengths[pins])):
        where = f"{period_name(session.palette, int(pins[exam]))}, which has {lengths[pins[exam]]:g}"
        yield f"{show(labels[exam])} takes {minutes[exam]:g} minutes, and is pinned to {where}"


def _of_rooms(session: Session) -> Iterator[str]:
    rooms = session.rooms
    if rooms is None:
        return
    labels, count = session.students.labels, session.palette.count
    periods = counted(count, "period")
    for exam in np.flatnonzero(rooms.heads > rooms.total):
        yield f"{show(labels[exam])} has {rooms.heads[exam]:,} students, and the rooms together seat {rooms.total:,}"
    needed = rooms.heads.sum()
    if needed > session.seats.sum():
        yield f"the exams need {needed:,} seats, and in {periods} the open rooms have {session.seats.sum():,}"
    needed = rooms.fewest[rooms.alone].sum()
    if needed > count * len(rooms.seats):
        offered = f"{counted(len(rooms.seats), 'room')} in {periods} make {count * len(rooms.seats):,}"
        yield f"the exams that share no room need {needed:,} rooms in all, and {offered}"


def _of_days(session: Session) -> Iterator[str]:
    students, days, most = session.students, session.calendar.days, session.most_per_day
    if most is None or days is None or session.allow_clashes or not students.count:
        return
    busiest = max(range(students.count), key=lambda student: len(students.exams[student]))
    exams = len(students.exams[busiest])
    room = int(np.minimum(np.bincount(days), most).sum())
    if exams > room:
        # The student goes unnamed, since this sentence is in the report.
        limit = f"at most {most} a day, {counted(int(days.max()) + 1, 'day holds', 'days hold')} only {room}"
        yield f"a student has {exams} exams, and with {limit}; {ALLOW_CLASHES} and days over the limit"


def plain_obstacle(session: Session) -> str | None:
    """One that shows without a search."""
    return next((reason for find in (_of_lengths, _of_rooms, _of_days) for reason in find(session)), None)


def _loosened(session: Session) -> Iterator[tuple[str, Session]]:
    """Each kind of rule that is in force, and the session without it."""
    rules, palette = session.rules, session.palette

    def without(*names: str) -> Session:
        return replace(session, given=session.given._replace(**{name: getattr(Rules(), name) for name in names}))

    if session.most_per_day is not None and not session.allow_clashes:
        yield f"the limit of {counted(session.most_per_day, 'exam')} a day", replace(session, most_per_day=None)
    if session.rooms is not None:
        yield "the rooms", replace(session, rooms=None)
    if session.closed is not None:
        yield "the closures", replace(session, closed=None)
    if session.minutes is not None and session.minutes.max(initial=0) > session.calendar.lengths.min():
        yield "the exams' lengths", replace(session, minutes=None)
    if rules.capacities is not None:
        unlimited = replace(palette, capacities=None, min_sizes=None)
        yield "the periods' sizes", replace(without("capacity", "min_size", "even", "sizes"), palette=unlimited)
    for words, is_used, *names in (
        ("the pins", rules.pins is not None, "pin"),
        ("the forbidden periods", rules.costs is not None and np.isinf(rules.costs[2]).any(), "forbid", "color_costs"),
        ("the exams that sit together", rules.groups is not None, "together"),
        ("the rules of order and distance", rules.relations, "relations"),
        ("the quotas", rules.quotas, "quotas"),
    ):
        if is_used:
            yield words, without(*names)


def _has_timetable(solver: Solver, session: Session) -> bool:
    if solver.budget.seconds_left == 0 or plain_obstacle(session):
        return False
    trial = replace(solver.budget, iterations=TRIAL_ITERATIONS, threads=1)
    result = Solver(session, trial, SolveOptions("search")).share(0.3).any_timetable(session.room_limits(suffice=True))
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return result.coloring is not None


def explained(solver: Solver, result: Result) -> Result:
    """Adds to the reason which rules stand in the way, as far as short searches without each of them can tell."""
    session, notes = solver.session, []
    looser = {} if result.clique else dict(_loosened(session))
    culprits = [words for words, other in looser.items() if _has_timetable(solver, other)]
    if culprits:
        notes.append(f"there is a timetable without {', or without '.join(culprits)}")
    elif looser:
        notes.append(f"in force are {', '.join(looser)}")
    if not session.allow_clashes and (
        not looser or result.status == "unknown" or _has_timetable(solver, replace(session, allow_clashes=True))
    ):
        notes.append(ALLOW_CLASHES if session.most_per_day is None else f"{ALLOW_CLASHES} and days over the limit")
    return replace(result, reason="; ".join([result.reason or "no timetable was found", *notes]))
