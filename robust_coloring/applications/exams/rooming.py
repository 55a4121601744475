"""Makes a timetable whose exams can all be given rooms, with few of them split.

Where exams need rooms to themselves, the limits that guarantee rooms are stricter than what was asked for. So nothing
that is proved under them is claimed, and if they leave no timetable the looser ones are tried.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ... import Result
from ...model.arrays import Ints
from ...stages import without_coloring
from .priorities import Found, Solver, by_priority, prices_after, without_history
from .rooms import Limit, Rooms
from .seating import parts_in, seat, seat_alone

# Shares of what is left of the budget.
GUARANTEE_SHARE = 0.4  # for finding any timetable under the limits that guarantee rooms
RETRY_SHARE = 0.6  # for a timetable whose rooms may turn out not to do
MAIN_SHARE = 0.75  # for the timetable, where the rest may go to sparing exams a split
REPAIR_SHARE = 0.3  # for each try at that
MOST_RETRIES, MOST_REPAIRS = 200, 6
MANY_EXAMS = 300  # with so many, the likeliest limits against splits hold from the start
USUAL_ITERATIONS = 2_000_000  # for so many exams, if no budget is given
LIKELY_LOAD, MOST_LIKELY = 0.3, 12  # how full such a limit is on average, and how many there are; more slow the search
EXAMS_A_SPLIT = 200  # one needless split among so many exams is not worth another solve
MOST_IN_VAIN = 3  # repairs running that spare no split


def _needless_parts(solver: Solver, period: int, exams: list[int], in_haste: bool) -> float:
    """How many more rooms the exams take, all told, than if each had every room to choose from."""
    rooms = solver.session.rooms
    if rooms is None:
        return 0
    seating = seat(solver.session.rooms_in(period), exams, solver.budget, in_haste)
    return math.inf if seating is None else parts_in(seating) - int(rooms.fewest[exams].sum())


def needless_splits(solver: Solver, periods: Ints, in_haste: bool = False) -> float:
    """Infinite if some period's exams cannot be given rooms."""
    return sum(_needless_parts(solver, *sitting, in_haste) for sitting in solver.session.sittings(periods))


def _with_true_bounds(solver: Solver, found: Found) -> Found:
    """Takes back what was proved under the limits that suffice. If those were easily solved, it tries the true ones."""
    session, result, periods = solver.session, found.result, found.result.array
    assert periods is not None
    standing, bound, least_clashes = session.standing(periods), -math.inf, 0
    proved = not any(standing[:2])
    if result.status == "optimal" and not found.is_stopped and standing > (0, 0, session.floor):
        true = by_priority(solver.quiet(), session.room_limits(), result)
        other = true.result.array
        if other is not None:
            least_clashes, result = true.least_clashes, replace(result, stop_reason=true.result.stop_reason)
            if session.standing(other) < standing and needless_splits(solver, other) <= needless_splits(
                solver, periods
            ):
                return replace(true, result=without_history(true.result))
            if session.standing(other)[:2] == standing[:2]:
                bound, proved = true.result.lower_bound or 0.0, proved or true.result.status == "optimal"
    return Found(session.recounted(replace(result, bound_history=()), periods, bound, proved), least_clashes)


def _cut(solver: Solver, period: int, exams: list[int]) -> tuple[Limit, bool] | None:
    """If the exams cannot be seated: a limit that keeps a few of them from sitting together, and whether it must."""
    rooms, budget = solver.session.rooms_in(period), solver.budget
    status = seat_alone(rooms, exams, budget)
    if not isinstance(status, str):
        return None
    if status == "infeasible":
        for exam in sorted(exams, key=rooms.heads.__getitem__):
            fewer = [other for other in exams if other != exam]
            if seat_alone(rooms, fewer, budget) == status:
                exams = fewer
    return solver.session.limit_on(exams, period), status == "infeasible"


def _by_retrying(solver: Solver) -> Found:
    """Solves under the limits that are necessary, and adds one for each period whose exams cannot be seated."""
    session, limits, are_necessary = solver.session, solver.session.room_limits(), True
    for retry in range(MOST_RETRIES):
        part = solver.quiet().share(RETRY_SHARE / (1 + retry) ** 0.5)
        found = by_priority(part.brief() if retry else part, limits)
        if _ran_out(found.result) and solver.budget.seconds_left > 0:
            found = by_priority(solver.quiet(), limits)
        periods = found.result.array
        if periods is None:
            if are_necessary:
                return found
            break
        try:
            cuts = list(filter(None, (_cut(solver, *sitting) for sitting in session.sittings(periods))))
        except KeyboardInterrupt:
            found = found.interrupted()
            break
        if not cuts:
            unproved = session.recounted(found.result, periods, -math.inf, False)
            return found if are_necessary else Found(unproved)
        if found.is_stopped or solver.budget.seconds_left == 0:
            break
        limits += [limit for limit, _ in cuts]
        are_necessary &= all(must for _, must in cuts)
    reason = "no timetable was found whose exams could all be given rooms, and none was ruled out"
    stop_reason = found.result.stop_reason.replace("proved", "iterations")
    unknown = {"status": "unknown", "reason": reason, "stop_reason": stop_reason}
    return Found(without_coloring(solver.budget, session.palette, solver.options.method, **unknown))


def _ran_out(result: Result) -> bool:
    return result.status == "unknown" and result.stop_reason == "time_limit"


def _under_stricter(trial: Solver, main: Solver, limits: list[Limit]) -> Found | None:
    """None if the `trial` finds no timetable under limits that are stricter than what was asked for."""
    first = trial.any_timetable(limits)
    if first.array is not None:
        found = by_priority(main, limits, first)
        try:
            return _with_true_bounds(main, found)
        except KeyboardInterrupt:
            return _with_true_bounds(main, found.interrupted())
    if first.stop_reason == "interrupted":
        return Found(replace(first, status="unknown", lower_bound=None, reason=None))
    return None


def _likely_limits(rooms: Rooms, periods: int) -> list[Limit]:
    """The limits against splits that a large session is likeliest to break. Meeting them afterwards costs more."""
    if len(rooms.heads) < MANY_EXAMS:
        return []

    def load(limit: Limit) -> float:
        return float(limit.amounts.sum()) / max(periods * limit.most, 1)

    cheap = (limit for limit in rooms.unsplit() if np.count_nonzero(limit.amounts) <= len(rooms.heads) / 4)
    by_most = {limit.most: limit for limit in sorted(cheap, key=load) if LIKELY_LOAD <= load(limit) <= 1}
    return sorted(by_most.values(), key=load)[-MOST_LIKELY:]


def _seatable(solver: Solver, rooms: Rooms) -> Found:
    limits = solver.session.room_limits(suffice=True)
    main = solver.share(MAIN_SHARE) if _may_repair(solver, rooms) else solver
    ahead = [] if main is solver else _likely_limits(rooms, solver.session.palette.count)
    spared = _under_stricter(main.share(GUARANTEE_SHARE / 2), main, limits + ahead) if ahead else None
    if spared:
        return spared
    if rooms.is_exact:
        found = by_priority(main, limits)
        return by_priority(solver, limits) if _ran_out(found.result) and main is not solver else found
    if solver.session.rules.start is not None:  # it may break the stricter limits, which is no reason to move an exam
        found = _by_retrying(solver.share(MAIN_SHARE))
        if found.result.status != "unknown" or found.is_stopped:
            return found
    return _under_stricter(solver.share(GUARANTEE_SHARE), main, limits) or _by_retrying(solver)


def _may_repair(solver: Solver, rooms: Rooms) -> bool:
    """A published exam is not moved merely to spare a split. Where none shares a room, none is split needlessly."""
    return len(rooms.seats) > 1 and not rooms.alone.all() and solver.session.rules.start is None


def _against_splits(solver: Solver, period: int, exams: list[int], known: list[Limit]) -> Limit:
    """A limit that a period with a needless split breaks: one that is `known`, or else one on its largest exams."""
    broken = [limit for limit in known if limit.amounts[exams].sum() > limit.most]
    if broken:
        return max(broken, key=lambda limit: limit.amounts[exams].sum() / (limit.most + 1))
    ranked = sorted(exams, key=lambda exam: -solver.session.students.heads[exam])
    count = bisect_left(range(len(exams)), True, 1, key=lambda k: _needless_parts(solver, period, ranked[:k], True) > 0)
    return solver.session.limit_on(ranked[:count], period)


def _with_fewer_splits(solver: Solver, rooms: Rooms, found: Found) -> Iterator[Found]:
    """Solves again from the timetable, with a limit against each needless split that has been seen."""
    session, first, latest = solver.session, without_history(found.result), found.result.array
    assert latest is not None
    standing, fewest = session.standing(latest), needless_splits(solver, latest)
    unsplit, count = rooms.unsplit(), session.palette.count
    unavoidable = max((limit.excess(count) for limit in unsplit), default=0)
    tolerated = unavoidable + len(rooms.heads) // EXAMS_A_SPLIT
    known, limits, in_vain = [limit for limit in unsplit if not limit.excess(count)], session.room_limits(), 0
    for _ in range(MOST_REPAIRS):
        if fewest <= tolerated or in_vain == MOST_IN_VAIN or solver.budget.seconds_left == 0:
            return
        split = (sitting for sitting in session.sittings(latest) if _needless_parts(solver, *sitting, in_haste=True))
        against = (_against_splits(solver, *sitting, known) for sitting in split)
        limits += {id(limit): limit for limit in against}.values()
        result = solver.quiet().share(REPAIR_SHARE).brief().call(prices_after(session, standing), limits, latest)
        if result.stop_reason == "interrupted":
            raise KeyboardInterrupt
        latest = result.array
        if latest is None:
            return
        in_vain += 1
        if session.standing(latest)[:2] > standing[:2]:
            continue
        splits = needless_splits(solver, latest)
        if splits < fewest:
            fewest, in_vain = splits, 0
            better = session.recounted(first, latest, first.lower_bound or 0.0, first.status == "optimal")
            yield replace(found, result=better)


def best_timetable(solver: Solver) -> Found:
    rooms = solver.session.rooms
    if rooms is None:
        return by_priority(solver, [])
    if len(rooms.heads) >= MANY_EXAMS:
        solver = solver.with_iterations(USUAL_ITERATIONS)
    found = _seatable(solver, rooms)
    if found.result.array is not None and not found.is_stopped and _may_repair(solver, rooms):
        try:
            for better in _with_fewer_splits(solver, rooms, found):
                found = better
        except KeyboardInterrupt:
            return found.interrupted()
    return found
