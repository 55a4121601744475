"""What one more color buys."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from .. import _core
from ..formats.objects import as_instance
from ..model.arrays import Ints
from ..model.budget import Budget
from ..model.constraints import Constraints, is_even
from ..model.errors import InputError
from ..model.instance import Instance
from ..model.keywords import RuleKeywords
from ..model.limits import MAX_COLORS, whole_number
from ..model.options import Evolution, Job, raises_on_interrupt, require_method
from ..model.reasons import Reason
from ..model.result import FORMAT_VERSION, Json, Result, relative_gap
from .describing import describe
from .parallel.pool import Pool
from .plans import follow_plan
from .proofs.feasibility import fewest_colors, largest_clique
from .run import Run
from .solve import carry_out

if TYPE_CHECKING:
    from concurrent.futures import Executor

MOST_STEPS = 10_000
USUAL_ITERATIONS = 20_000_000  # for all the steps together
QUICKLY_SOLVED = 100  # vertices, up to which each step can have a whole solve's usual budget
FEWEST_SHARE = 0.1  # of a time limit, to find the fewest colors that will do
FEWEST_ITERATIONS = 1_000_000
DECIDING_ITERATIONS = 300_000  # to prove that one fewer will not
STEPS_SHARE = 0.95  # of the time left; the rest mends the steps that came out worse than the one before
MENDING_ITERATIONS = 10_000


@dataclass(frozen=True)
class Sweep:
    """What `sweep` found.

    Attributes:
        results: A `Result` for each number of colors. The objective never rises, unless a rule fills every color.
        fewest_colors: The fewest colors with which a proper coloring was found, inside the range or not.
        colors_lower_bound: No proper coloring has fewer colors.
        interrupted: Whether Ctrl-C ended the sweep.
    """

    results: tuple[Result, ...]
    fewest_colors: int | None
    colors_lower_bound: int
    interrupted: bool = False

    def to_dict(self) -> Json:
        """The object that `--json` prints."""
        return {"format_version": FORMAT_VERSION, **vars(self), "results": [each.to_dict() for each in self.results]}


def _color_range(run: Run) -> tuple[Ints, int]:
    """A coloring with as few colors as could be found, and a number that none goes below."""
    at_least = len(largest_clique(run))
    colors = fewest_colors(
        run, at_least, *run.budget.allowance(FEWEST_SHARE, most=FEWEST_ITERATIONS + run.storage.entries)
    )
    while (fewer := int(colors.max(initial=0))) >= max(at_least, 1) and run.budget.seconds_left > 0:
        limits = run.budget.allowance(FEWEST_SHARE / 2, most=DECIDING_ITERATIONS)
        found, _, _, reason, raised = run.configure(*limits, _core.Solver(run.graph, fewer)).run("decide", None, None)
        if raised is not None:
            raise raised
        if found is None:
            at_least = fewer + 1 if reason == "finished" else at_least
            break
        colors = found
    return colors, at_least


def _solve_step(instance: Instance, job: Job) -> Result:
    return carry_out(instance, replace(job, budget=job.budget.afresh()))


def _untried(colors: int, method: str, seed: int) -> Result:
    reason = Reason.of("out_of_time", given=colors)
    return Result(
        status="unknown", colors=colors, method=method, seed=seed, seconds=0, stop_reason="time_limit", reason=reason
    )


def _with_coloring_of(step: Result, fewer: Result) -> Result:
    """A coloring with fewer colors is one with more, too. Only the step's own bound holds for it."""
    objective = fewer.objective or 0.0
    bound = None if step.lower_bound is None else min(step.lower_bound, objective)
    gap = None if bound is None else relative_gap(objective, bound)
    own = {name: getattr(step, name) for name in ("colors", "method", "seconds", "stop_reason")}
    return replace(fewer, **own, status="optimal" if gap == 0 else "feasible", lower_bound=bound, gap=gap, history=())


def _never_rising(
    run: Run, jobs: list[Job], results: list[Result], sparest: Ints | None, never_rises: bool
) -> list[Result]:
    """A step that came out worse than one with fewer colors goes on from that one's coloring, if its rules allow."""
    instance, before = run.given_instance, None
    for i, (job, result) in enumerate(zip(jobs, results, strict=True)):
        first = None if before is None else before.array
        if first is None and sparest is not None and sparest.max(initial=0) < result.colors:
            first = run.as_given(sparest)
        worse = result.objective is None or (before is not None and result.objective > (before.objective or 0.0))
        if worse and before is not None and run.budget.seconds_left == 0 and never_rises:
            results[i] = _with_coloring_of(result, before)
        elif worse and first is not None and result.status != "infeasible":
            again = _mended(instance, job, first, run.budget.seconds_left, result)
            results[i] = again or result
        before = before if results[i].coloring is None else results[i]
    return results


def _mended(instance: Instance, job: Job, first: Ints, seconds: float, step: Result) -> Result | None:
    """None if the step's rules do not allow that coloring, or the step's own is better."""
    budget = Budget(seconds, MENDING_ITERATIONS, job.budget.seed, job.budget.threads)
    run = Run(instance, job.constraints, budget)
    if run.offer(run.as_own(first)) == math.inf:
        return None
    if step.lower_bound is not None and not run.rounding:
        run.raise_bound(step.lower_bound - run.unavoidable_cost)
    again = describe(run, "search", follow_plan(run, replace(job, method="search", budget=budget, genetic=None)))
    is_better = step.objective is None or (again.objective or 0.0) < step.objective
    return replace(again, seconds=step.seconds + again.seconds) if is_better else None


def _rules_of_steps(instance: Instance, counts: list[int], even: bool, rules: RuleKeywords) -> list[Constraints]:
    """The rules are given for the most colors, and each step has what they say of its own."""
    if even and rules.get("capacity") is None:
        rules["capacity"] = math.inf
    most = Constraints.of(instance, counts[-1], **rules)
    return [most.with_first_colors(count, even=even) for count in counts]


def sweep(
    instance: Instance | Any,
    colors: Iterable[int],
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = 0,
    threads: int | None = None,
    executor: Executor | None = None,
    on_interrupt: str = "return",
    **rules: Any,
) -> Sweep:
    """Solve `instance` for each number in `colors`, such as `range(4, 9)`, to see what one more color buys.

    The steps share `time_limit`, and a step that it leaves no time for keeps the coloring of the one before.
    `iterations` is for each step. With an `executor` (of `concurrent.futures`, or a Dask client) the steps run
    side by side. The other options are `solve`'s. Ctrl-C returns the steps that are done.

    `rules` are those of `solve`, stated for the largest number of colors. A step with fewer has the first of them.
    """
    budget = Budget.of(time_limit, iterations, seed, threads)
    instance = as_instance(instance)
    given = islice(colors, MOST_STEPS + 1) if isinstance(colors, Iterable) else ()
    counts = sorted({whole_number(count, "colors", 1, MAX_COLORS) for count in given})
    if not 0 < len(counts) <= MOST_STEPS:
        raise InputError(f"colors must list from 1 to {MOST_STEPS:,} numbers, such as range(4, 9)")
    raises = raises_on_interrupt(on_interrupt)
    even = is_even(rules.pop("even", False))
    each_rules = _rules_of_steps(instance, counts, even, cast(RuleKeywords, rules))
    last = each_rules[-1]
    require_method(method, last, instance)
    run = Run(instance, Constraints(max(instance.n, 1), groups=last.groups), budget)
    own = budget
    if not budget.is_limited and instance.n > QUICKLY_SOLVED and method != "ga":
        own = replace(budget, iterations=max(USUAL_ITERATIONS // max(len(counts), 2), run.storage.entries))
    genetic = Evolution.of(instance.n, None, None, None, None) if method == "ga" else None
    jobs = [Job(method, constraints, own, genetic) for constraints in each_rules]
    found: dict[int, Result] = {}
    sparest, at_least, interrupted = None, 0, False
    try:
        if run.constraints.groups is None:  # those that are left cannot be kept with any number of colors
            sparest, at_least = _color_range(run)
        with Pool(executor) as pool:
            shared = pool.share(instance)
            limits = pool.time_shares(STEPS_SHARE * budget.seconds_left, len(counts))
            timed = (replace(job, budget=own.until(t)) for job, t in zip(jobs, limits, strict=False))
            for i, result in pool.results(_solve_step, ((shared, job) for job in timed), timed=budget.is_timed):
                found[i] = result
                if result.stop_reason == "interrupted":
                    raise KeyboardInterrupt
        found |= {i: _untried(count, method, budget.seed) for i, count in enumerate(counts) if i not in found}
    except KeyboardInterrupt:
        if raises:
            raise
        interrupted = True
    never_rises = last.allows_empty_colors and not even
    results = _never_rising(
        run, [jobs[i] for i in sorted(found)], [found[i] for i in sorted(found)], sparest, never_rises
    )
    if set(last.in_use) <= {"together"}:
        colorings = {id(result.coloring): result.coloring for result in results if result.coloring is not None}
        enough = [len(set(coloring.values())) for coloring in colorings.values()]
        enough += [] if sparest is None else [len(np.unique(sparest))]
    else:
        enough = [result.colors for result in results if result.coloring is not None]
    for result in results:
        # Where a color may not be empty, too many are as bad as too few.
        if result.status == "infeasible" and (never_rises or result.colors == max(at_least, 1)):
            at_least = max(at_least, result.colors + 1)
    return Sweep(tuple(results), min(enough, default=None), at_least, interrupted)
