"""Several runs of one solve, which start each round from the best coloring of the round before."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..model.arrays import Ints
from ..model.instance import Instance
from ..model.options import Job
from ..model.result import Result
from .pool import Pool
from .run import Callback, Run, Stop
from .solve import run_job

ROUND_SHARES = (0.25, 0.75)  # an answer soon, then one long effort: annealing gains little from being cut up
USUAL_ITERATIONS = 9_000_000
Answer = tuple[Result, Ints | None, list[int]]  # with the coloring and the clique by index


def _run_from(instance: Instance, task: tuple[Job, Ints | None]) -> Answer:
    """Labels stay behind: those of a copy need not equal the caller's."""
    result = run_job(instance, task[0], first=task[1])
    colors = None if result.coloring is None else np.fromiter(result.coloring.values(), np.int32, instance.n)
    clique = [instance._index[label] for label in result.clique]
    return replace(result, coloring=None, moved=(), costliest_pairs=(), clique=()), colors, clique


def _round_job(run: Run, job: Job, runs: int, share: float, serial: int, in_turn: bool) -> Job:
    budget = job.budget
    iterations = budget.iterations
    if iterations is None and budget.time_limit is None and share < 1:
        iterations = min(USUAL_ITERATIONS, 1000 + 4 * run.instance.n**3)
    seconds = None if budget.time_limit is None else min(run.seconds_left, share * budget.time_limit)
    budget = replace(
        budget,
        time_limit=None if seconds is None else seconds / (runs if in_turn else 1),
        iterations=None if iterations is None else int(share * iterations),
        seed=budget.seed + serial,
    )
    return replace(job, budget=budget)


def _absorb(run: Run, result: Result, colors: Ints | None, clique: list[int]) -> None:
    run.raise_bound((result.lower_bound or 0) - run.constraints.unavoidable_cost)
    run.stop_reason = result.stop_reason
    if colors is not None:
        run.reason = run.fewest_colors = None
        run.keep(colors, run.solver.evaluate(colors))
    elif run.best is None and not run.infeasible:
        run.infeasible = result.status == "infeasible"
        run.reason, run.fewest_colors = result.reason, result.fewest_colors
        run.clique = tuple(run.instance.labels[v] for v in clique)


def solve_in_rounds(instance: Instance, job: Job, callback: Callback | None, runs: int, executor: Any) -> Result:
    run = Run(instance, job.constraints, job.budget, callback)
    finished: dict[int, Answer] = {}
    shares = ROUND_SHARES if runs > 1 and job.method in ("auto", "search") else (1,)
    stop_reason = None
    try:
        with Pool(executor) as pool:
            shared = pool.share(instance)
            for number, share in enumerate(shares):
                jobs = [_round_job(run, job, runs, share, number * runs + i, executor is None) for i in range(runs)]
                for i, answer in pool.results(_run_from, [(shared, (each, run.best)) for each in jobs]):
                    finished[i] = answer
                    if answer[0].stop_reason == "interrupted":
                        raise KeyboardInterrupt
                while finished:  # in the jobs' order, so that ties do not depend on who finished first
                    _absorb(run, *finished.pop(min(finished)))
                if run.is_settled:
                    break
    except KeyboardInterrupt:
        run.callback, stop_reason = None, "interrupted"
        for answer in finished.values():
            _absorb(run, *answer)
    except Stop as stop:
        stop_reason = str(stop)
    return run.result(job.method, stop_reason)
