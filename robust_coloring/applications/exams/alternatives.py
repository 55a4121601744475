"""Further timetables, each of which keeps every rule and has no more clashes than the first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import Array, Ints
from ...model.constraints import Constraints
from ...model.distance import color_kinds, far_apart
from ...model.options import Solutions
from .audit import broken
from .priorities import Found, Solver, prices_after, without_history
from .rooming import needless_splits
from .session import Session
from .terms import problem_of


@dataclass(frozen=True)
class Choice:
    """The timetables to choose from, best first, and which periods are alike in telling two apart."""

    timetables: Sequence[Ints]
    kinds: Array


def look_further(solver: Solver, found: Found, wanted: Solutions) -> tuple[Found, Choice]:
    """The search goes on from the timetable that was found, and so may better it."""
    session, first = solver.session, found.result.array
    assert first is not None
    standing = session.standing(first)
    prices, limits = prices_after(session, standing), session.room_limits()
    result = replace(solver, options=solver.options._replace(**wanted._asdict())).quiet().call(prices, limits, first)
    ranked = []
    for periods in (first, *(each.array for each in (result, *result.alternatives) if each.array is not None)):
        own = session.standing(periods)
        splits = needless_splits(solver, periods, in_haste=True) if own[:2] <= standing[:2] else math.inf
        if splits < math.inf or periods is first:
            ranked.append(((*own[:2], splits, own.objective), periods))
    ranked.sort(key=lambda each: each[0])
    best = ranked[0][1]
    if best is not first:
        # The bound holds among timetables with no more clashes, and so for this one.
        better = session.recounted(found.result, best, found.result.lower_bound or 0, found.result.status == "optimal")
        found = replace(found, result=better)
    instance, rules = problem_of(session, prices, limits)
    kinds = color_kinds(Constraints.of(instance, session.palette, **rules._asdict()))
    choice = Choice([periods for rank, periods in ranked if rank[:2] == ranked[0][0][:2]], kinds)
    return found.interrupted() if result.stop_reason == "interrupted" else found, choice


def with_alternatives(session: Session, found: Found, choice: Choice, wanted: Solutions) -> Found:
    """The best timetable's periods may have been reordered since. The others follow where that costs nothing."""
    result, best = found.result, found.result.array
    assert best is not None
    order = np.full(session.palette.count, -1, np.int32)
    order[choice.timetables[0]] = best
    order[order < 0] = np.setdiff1d(np.arange(len(order)), best)

    def in_that_order(periods: Ints) -> Ints:
        moved = order[periods]
        is_sound = session.standing(moved) <= session.standing(periods) and not any(broken(session, moved, None))
        return moved if is_sound and session.has_rooms_of(moved, periods).all() else periods

    others = far_apart(best, map(in_that_order, choice.timetables[1:]), choice.kinds, wanted)
    plain, bound, proved = without_history(result), result.lower_bound or 0, result.status == "optimal"
    alternatives = tuple(session.recounted(plain, periods, bound, proved) for periods in others)
    return replace(found, result=replace(result, alternatives=alternatives))
