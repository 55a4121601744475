"""The one entry point."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..model.arrays import Ints
from ..model.constraints import Constraints
from ..model.contradictions import contradictions
from ..model.errors import InputError, show
from ..model.instance import Instance, require_instance
from ..model.limits import amount, require_memory, whole_number
from ..model.result import Result
from .plans import PLANS
from .run import Budget, Callback, Run, Stop

if TYPE_CHECKING:
    from concurrent.futures import Executor

DECODERS = ("cheapest", "first-fit")


@dataclass(frozen=True)
class Job:
    """Everything about a solve but its instance, validated."""

    method: str
    constraints: Constraints
    budget: Budget
    genetic: tuple[int, float, float, bool] | None


def is_first_fit(decoder: str) -> bool:
    if decoder not in DECODERS:
        raise InputError(f"decoder must be one of {', '.join(DECODERS)}, not {show(decoder)}")
    return decoder == "first-fit"


def _genetic_options(
    n: int, population: Any, crossover: Any, mutation: Any, decoder: Any
) -> tuple[int, float, float, bool]:
    size = 20 if population is None else whole_number(population, "population", 1, 1_000_000)
    require_memory(8.0 * size * n, f"a population of {size:,}")
    return (
        size,
        0.6 if crossover is None else amount(crossover, "crossover_rate", 1),
        0.1 if mutation is None else amount(mutation, "mutation_rate", 1),
        decoder is not None and is_first_fit(decoder),
    )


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
    if method not in PLANS:
        raise InputError(f"method must be one of {', '.join(PLANS)}, not {show(method)}")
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
    genetic = _genetic_options(instance.n, *evolution) if method == "ga" else None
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
