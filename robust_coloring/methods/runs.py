"""Several runs of one solve, in two legs: all start the second from the best coloring of the first."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from ..model.arrays import Ints
from ..model.budget import Budget
from ..model.instance import Instance
from ..model.options import Job
from ..model.reasons import Reason
from .parallel.pool import Pool
from .plans import follow_plan
from .run import Run, Stop

LEG_SHARES = (0.25, 0.75)  # an answer soon, then one long effort: annealing gains little from being cut up
USUAL_ITERATIONS = 9_000_000


class Task(NamedTuple):
    """What one run is sent."""

    job: Job
    bound: float  # what earlier legs have proved
    relaxes: bool


class Findings(NamedTuple):
    """What one run sends back. It has no labels, since those of a copy need not equal the caller's."""

    best: Ints | None
    objective: float
    bound: float
    infeasible: bool
    reason: Reason | None
    clique: list[int]
    uncolorable: list[int]
    fewest_colors: int | None
    stop_reason: str


def findings_of(run: Run, stop_reason: str) -> Findings:
    why_not = run.infeasible, run.reason, run.clique, run.uncolorable, run.fewest_colors
    return Findings(run.best, run.objective, run.bound, *why_not, stop_reason)


def run_once(instance: Instance, task: Task) -> Findings:
    job, bound, relaxes = task
    run = Run(instance, job.constraints, job.budget.afresh())
    run.raise_bound(bound)
    run.relaxes = relaxes
    return findings_of(run, follow_plan(run, job) or run.ending)


def _jobs_of_a_leg(run: Run, job: Job, share: float, first_seed: int, pool: Pool, runs: int) -> Iterator[Task]:
    """Each is made just before it starts, so that it gets its share of the time that is really left."""
    budget, iterations = run.budget, run.budget.iterations
    first = job.first if run.best is None else run.best
    if not budget.is_limited and share < 1:
        iterations = min(USUAL_ITERATIONS, 1000 + 4 * run.instance.n**3)
    if iterations < math.inf:
        iterations = int(share * iterations)
    for i, limit in enumerate(pool.time_shares(min(budget.seconds_left, share * budget.time_limit), runs)):
        own = Budget(limit, iterations, first_seed + i, budget.threads)
        yield Task(replace(job, constraints=run.constraints, budget=own, first=first), run.bound, relaxes=i == 0)


def _absorb(run: Run, found: Findings) -> None:
    run.raise_bound(found.bound)
    run.stop_reason = found.stop_reason
    if found.best is not None:
        run.reason = run.fewest_colors = None
        run.keep(found.best, found.objective)
    elif run.best is None and not run.infeasible:
        run.infeasible, run.reason = found.infeasible, found.reason
        run.clique, run.uncolorable, run.fewest_colors = found.clique, found.uncolorable, found.fewest_colors


def follow_plan_in_runs(
    run: Run, job: Job, runs: int, executor: Any, one_run: Callable[[Any, Task], Findings], problem: object
) -> str | None:
    """As `follow_plan`, with `runs` independent runs in each leg. Each is a call of `one_run` with the `problem`."""
    finished: dict[int, Findings] = {}
    shares = LEG_SHARES if runs > 1 and job.method in ("auto", "search") else (1,)
    try:
        with Pool(executor) as pool:
            shared = pool.share(problem)
            for number, share in enumerate(shares):
                jobs = _jobs_of_a_leg(run, job, share, job.budget.seed + number * runs, pool, runs)
                for i, found in pool.results(one_run, ((shared, each) for each in jobs), timed=job.budget.is_timed):
                    finished[i] = found
                    if found.stop_reason == "interrupted":
                        raise KeyboardInterrupt
                while finished:  # in the jobs' order, so that ties do not depend on who finished first
                    _absorb(run, finished.pop(min(finished)))
                if run.is_settled or run.budget.seconds_left == 0:
                    break
    except KeyboardInterrupt:
        run.callback = None
        for found in finished.values():
            _absorb(run, found)
        return "interrupted"
    except Stop as stop:
        return str(stop)
    return None
