"""What it costs to move an exam from the start, and which clashes are better kept than mended."""

from dataclasses import replace

import numpy as np

from ...model.arrays import Ints
from ...model.result import Coloring
from .priorities import Solver
from .risk import greatest_risk
from .session import Session
from .terms import Prices

DEAR_MOVE = 8  # a move costs this many times the risk that the riskiest exam runs in an average period
WEIGHING_SHARE = 0.4  # of the budget, for weighing clashes against moves


def _dear_move(session: Session) -> float:
    """A price that an exam is not likely to win back by moving."""
    pairs, shared = session.students.clashes
    busiest = float(np.bincount(pairs.ravel(), shared.repeat(2)).max(initial=0))
    risk = greatest_risk(session.instance) * min(1, DEAR_MOVE / session.palette.count)
    spread = busiest * float(session.calendar.weights.max()) / max(session.students.count, 1)
    return session.weights[0] * risk + session.weights[1] * spread or 1.0


def with_move_costs(session: Session) -> Session:
    """Unless the caller prices the moves, each costs by its head count, and even the smallest exam's is dear.

    It holds the start as it has been read, so that its strays are warned of only once.
    """
    if (start := session.rules.start) is None:
        return session
    labels, heads, costs = session.instance.labels, session.students.heads, session.given.move_cost
    read = Coloring({exam: period for exam, period in Coloring.of(labels, start).items() if period >= 0})
    if costs is None:
        costs = _dear_move(session) * heads / min(heads, default=1)
    return replace(session, given=session.given._replace(start=read, move_cost=costs))


def _exams_at_fault(session: Session, periods: Ints) -> list[int]:
    """Those that clash, and those of the students who have a day over the limit."""
    pairs = session.students.clashes[0]
    clashing = pairs[periods[pairs[:, 0]] == periods[pairs[:, 1]]].ravel().tolist()
    return [
        *clashing,
        *(exam for student, _ in session.overloaded(periods) for exam in session.students.exams[student]),
    ]


def with_faults_kept(solver: Solver) -> tuple[Session, float]:
    """Minimizes the faults, at 1 each, plus the move costs, and pins the exams whose faults remain.

    It also returns a bound on that sum. If no fault remains, the session is returned as it is.
    """
    session, labels = solver.session, solver.session.students.labels
    prices = Prices(1, 1, has_objective=False, has_moves=True)
    weighed = solver.share(WEIGHING_SHARE).quiet().call(prices, session.room_limits())
    if weighed.array is None or not (exams := _exams_at_fault(session, weighed.array)):
        return session, 0.0
    pins = np.full(len(labels), -1) if session.rules.pins is None else session.rules.pins.copy()
    pins[exams] = weighed.array[exams]
    return replace(session, given=session.given._replace(pin=pins)), weighed.lower_bound or 0.0
