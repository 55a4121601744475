"""The calls to `solve` that make a timetable: one, and where clashes are allowed one more for each priority."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ... import Result
from ...model.arrays import Ints
from ...model.budget import ENDLESS, Budget
from ...stages import solve_within
from ..common import SolveOptions
from .rooms import Limit
from .session import WORDS, Session, Standing
from .terms import BYSTANDER_SHARE, Prices, problem_of

# Shares of what is left of the budget. Each solve ends sooner if it proves its answer.
FAULTLESS_SHARE, CLASH_SHARE, OVERLOAD_SHARE = 0.3, 0.6, 0.6
# A repair is first sought among few moves, and then among more. Each try allows moves that are this much dearer.
WIDENING, MOST_WIDENINGS = 1.2, 12
NARROW_SHARE, NARROW_ITERATIONS = 0.06, 30_000  # for each try
BRIEF_ITERATIONS, BRIEF_ITERATIONS_AN_EXAM = 100_000, 200


@dataclass(frozen=True)
class Found:
    result: Result
    least_clashes: int = 0  # no timetable has fewer

    @property
    def is_stopped(self) -> bool:
        return self.result.stop_reason in ("callback", "interrupted")

    def interrupted(self) -> "Found":
        return replace(self, result=replace(self.result, stop_reason="interrupted"))


@dataclass(frozen=True)
class Solver:
    session: Session
    budget: Budget
    options: SolveOptions

    def share(self, fraction: float) -> "Solver":
        """Of the time that is left, and of the iterations."""
        part = self.budget.until(self.budget.seconds + fraction * self.budget.seconds_left)
        part.iterations *= fraction
        return replace(self, budget=part)

    def with_iterations(self, iterations: int) -> "Solver":
        """Unless the caller gave a budget that ends."""
        if self.budget.time_limit < ENDLESS or self.budget.by_work:
            return self
        return replace(self, budget=replace(self.budget, iterations=iterations))

    def brief(self) -> "Solver":
        """For one of many solves, each of which would otherwise get the whole of the usual budget."""
        return self.with_iterations(BRIEF_ITERATIONS + BRIEF_ITERATIONS_AN_EXAM * self.session.instance.n)

    def quiet(self) -> "Solver":
        return replace(self, options=self.options._replace(callback=None))

    def call(self, prices: Prices, limits: Sequence[Limit], first: Ints | None = None) -> Result:
        """It goes on from `first`, unless moves count from the caller's own start."""
        instance, rules = problem_of(self.session, prices, limits)
        if first is not None and rules.move_cost is None:
            rules = rules._replace(start=first)
        return solve_within(self.budget, instance, self.session.palette, WORDS, self.options.keywords(rules))

    def any_timetable(self, limits: Sequence[Limit]) -> Result:
        price = 0.0 if self.session.allow_clashes else math.inf
        return self.quiet().call(Prices(price, price, has_objective=False), limits)


def _fewest_faults(solver: Solver, limits: Sequence[Limit], first: Ints | None) -> tuple[Found, bool]:
    """The fewest clashes, and then the least overload. It also says whether both are proved."""
    session = solver.session
    # The search is better at keeping rules than at bringing a cost to 0.
    faultless = solver.share(FAULTLESS_SHARE).quiet().call(Prices(has_objective=False), limits, first)
    if faultless.array is not None or faultless.stop_reason == "interrupted":
        return Found(faultless), True
    result = solver.share(CLASH_SHARE).call(Prices(1, 0, has_objective=False), limits, first)
    if result.status == "unknown" and result.stop_reason != "interrupted":
        result = replace(solver.any_timetable(limits), lower_bound=0.0)
    if result.array is None:
        return Found(result), False
    must_clash = faultless.status == "infeasible" and not session.heavy_loads
    found = Found(result, max(math.ceil((result.lower_bound or 0) - 1e-6), int(must_clash)))
    clashes, overload, _ = before = session.standing(result.array)
    proved = clashes == found.least_clashes
    if not overload or found.is_stopped or not session.heavy_loads:
        return found, proved and not overload
    prices = Prices(overload + 1 if clashes else math.inf, 1, has_objective=False)
    result = solver.share(OVERLOAD_SHARE).call(prices, limits, result.array)
    if result.array is None or session.standing(result.array)[:2] > before[:2]:
        return replace(found, result=replace(found.result, stop_reason=result.stop_reason)), False
    return replace(found, result=result), proved and result.status == "optimal"


def prices_after(session: Session, standing: Standing) -> Prices:
    """Each is more than a further fault could win from a timetable of this standing. What it avoids is a rule."""
    step = 2 * (standing.objective - session.floor) or 1.0
    return Prices(
        step * (standing.overload + 1) if standing.clashes else math.inf, step if standing.overload else math.inf
    )


def _narrow_repairs(solver: Solver, prices: Prices, limits: Sequence[Limit]) -> Iterator[Result]:
    """Mends the start's clashes with all but the cheapest moves forbidden.

    Among all moves, the search seldom finds the chain of small exams that spares a large one.
    """
    session, reach, best = solver.session, solver.session.least_repair, math.inf
    for _ in range(MOST_WIDENINGS):
        if not 0 < BYSTANDER_SHARE * reach < best or not solver.budget.seconds_left:
            return
        narrow = Solver(session, solver.budget, SolveOptions("search")).share(NARROW_SHARE)
        result = narrow.with_iterations(NARROW_ITERATIONS).call(prices._replace(dearest_move=reach), limits)
        yield result
        best, reach = min(best, result.move_cost or math.inf), WIDENING * reach


def by_priority(solver: Solver, limits: Sequence[Limit], earlier: Result | None = None) -> Found:
    """The best timetable under these limits. `earlier` has one that meets them."""
    session, prices, least_clashes, proved = solver.session, Prices(), 0, True
    if session.allow_clashes:
        found, proved = _fewest_faults(solver, limits, None if earlier is None else earlier.array)
        earlier, least_clashes = found.result, found.least_clashes
        if earlier.array is None:
            return found
        if found.is_stopped:
            return replace(found, result=session.recounted(without_history(earlier), earlier.array, -math.inf, False))
    first = None if earlier is None else earlier.array
    if first is not None:
        prices = prices_after(session, session.standing(first))
    for result in _narrow_repairs(solver, prices, limits):
        if result.array is not None and (first is None or session.standing(result.array) < session.standing(first)):
            first = result.array
        if result.stop_reason == "interrupted":
            result = replace(result, status="unknown", lower_bound=None, reason=None)  # these spoke of fewer moves
            break
    else:
        result = solver.call(prices, limits, first)
    periods, bound = result.array, -math.inf if result.lower_bound is None else result.lower_bound
    if first is not None and (periods is None or session.standing(periods) > session.standing(first)):
        periods = first
        result = replace(without_history(result), reason=None, clique=(), uncolorable=(), fewest_colors=None)
    if periods is None:
        return Found(replace(result, lower_bound=None if result.status == "infeasible" else max(bound, session.floor)))
    if min(prices[:2]) < math.inf:
        faults = zip(prices[:2], session.standing(periods)[:2], strict=True)
        result, bound = without_history(result), bound - sum(price * count for price, count in faults if count)
    return Found(session.recounted(result, periods, bound, proved), least_clashes)


def without_history(result: Result) -> Result:
    """Without the history of a solve that minimized something else."""
    return replace(result, history=(), bound_history=())
