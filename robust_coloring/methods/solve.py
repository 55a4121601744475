"""The one entry point."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..model.arrays import Ints
from ..model.constraints import Constraints
from ..model.contradictions import contradictions
from ..model.errors import InputError, show
from ..model.instance import Instance, require_instance
from ..model.limits import whole_number
from ..model.options import METHODS, Budget, Evolution, Job
from ..model.result import Result
from .plans import PLANS
from .run import Callback, Run, Stop

if TYPE_CHECKING:
    from concurrent.futures import Executor


def solve(
    instance: Instance,
    colors: int | None = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = 0,
    threads: int | None = None,
    start: Mapping[Any, int] | Result | None = None,
    pin: Mapping[Any, int] | None = None,
    forbid: Mapping[Any, Iterable[int]] | None = None,
    color_costs: Mapping[Any, Mapping[int, float] | Sequence[float]] | None = None,
    capacity: float | Sequence[float] | Mapping[int, float] | None = None,
    sizes: Mapping[Any, float] | None = None,
    move_cost: float | Mapping[Any, float] | None = None,
    population: int | None = None,
    crossover_rate: float | None = None,
    mutation_rate: float | None = None,
    decoder: str | None = None,
    callback: Callback | None = None,
    runs: int = 1,
    executor: Executor | None = None,
) -> Result:
    """Find the proper coloring of least rigidity with `colors` colors. docs/python.md describes each option.

    Bad input raises `InputError`; finding nothing is a status. Ctrl-C returns the best so far, with the
    stop reason "interrupted".
    """
    require_instance(instance)
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {show(method)}")
    constraints = Constraints.of(
        instance,
        colors,
        start=start,
        pin=pin,
        forbid=forbid,
        color_costs=color_costs,
        capacity=capacity,
        sizes=sizes,
        move_cost=move_cost,
    )
    evolution = population, crossover_rate, mutation_rate, decoder
    if method != "ga" and any(option is not None for option in evolution):
        raise InputError("population, crossover_rate, mutation_rate and decoder go with the method ga")
    if method == "ga" and constraints.in_use:
        raise InputError(f"the method ga cannot honor {' or '.join(constraints.in_use)}; every other method can")
    genetic = Evolution.of(instance.n, *evolution) if method == "ga" else None
    job = Job(method, constraints, Budget.of(time_limit, iterations, seed, threads), genetic)
    if whole_number(runs, "runs", 1, 100_000) == 1 and executor is None:
        return run_job(instance, job, callback)
    from .rounds import solve_in_rounds

    return solve_in_rounds(instance, job, callback, runs, executor)


def run_job(instance: Instance, job: Job, callback: Callback | None = None, first: Ints | None = None) -> Result:
    """`first` is a valid coloring to go on from; unlike a start, moves are not counted from it."""
    run = Run(instance, job.constraints, job.budget, callback)
    try:
        if reason := next(contradictions(instance, job.constraints), None):
            run.rule_out(reason)
        else:
            if first is not None:
                run.offer(first)
            if job.genetic:
                run.solver.set_genetic(*job.genetic)
            PLANS[job.method](run)
    except KeyboardInterrupt:
        return run.result(job.method, "interrupted")
    except Stop as stop:
        return run.result(job.method, str(stop))
    return run.result(job.method, None)
