"""What it costs to move an exam from the start, and which clashes are better kept than mended."""

from dataclasses import replace

import numpy as np

from ...model.arrays import Ints
from ...model.result import Coloring
from .priorities import Solver
from .session import Session
from .terms import Prices

WEIGHING_SHARE = 0.4  # of the budget, for weighing clashes against moves


def _dear_move(session: Session) -> float:
    """More than the risk and the spread of any timetable."""
    spread = session.students.clashes[1].sum() * session.calendar.weights.max() / max(session.students.count, 1)
    return float(np.dot(session.weights, (session.all_risk, spread))) or 1.0


def with_move_costs(session: Session) -> Session:
    """Unless the caller prices the moves, each student who moves costs more than any risk and spread.

    It holds the start as it has been read, so that its strays are warned of only once.
    """
    start = session.rules.start
    if start is None:
        return session
    labels, heads, costs = session.instance.labels, session.students.heads, session.given.move_cost
    read = Coloring({exam: period for exam, period in Coloring.of(labels, start).items() if period >= 0})
    if costs is None:
        costs = _dear_move(session) * heads
    return replace(session, given=session.given._replace(start=read, move_cost=costs))


def _exams_at_fault(session: Session, periods: Ints) -> list[int]:
    """Those that clash, and those of the students who have a day over the limit."""
    who, exams = session.students.links
    overloaded = exams[np.isin(who, session.overloads(periods).students)]
    return [*session.students.clashing_pairs(periods)[0].flat, *overloaded]


def with_faults_kept(solver: Solver) -> tuple[Session, float]:
    """Minimizes the faults, at 1 each, plus the move costs, and pins the exams whose faults remain.

    It also returns a bound on that sum. If no fault remains, the session is returned as it is.
    """
    session, labels = solver.session, solver.session.students.labels
    prices = Prices(1, 1, has_objective=False, has_moves=True)
    weighed = solver.share(WEIGHING_SHARE).quiet().call(prices, session.room_limits())
    if weighed.array is None:
        return session, 0.0
    exams = _exams_at_fault(session, weighed.array)
    if not exams:
        return session, 0.0
    pins = np.full(len(labels), -1) if session.rules.pins is None else session.rules.pins.copy()
    pins[exams] = weighed.array[exams]
    return replace(session, given=session.given._replace(pin=pins)), weighed.lower_bound or 0.0
