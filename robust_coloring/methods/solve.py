"""The one entry point."""

from __future__ import annotations

import time
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..formats.objects import as_colors, as_instance
from ..model.constraints import Constraints
from ..model.errors import InputError, show
from ..model.instance import Instance
from ..model.limits import whole_number
from ..model.options import METHODS, Budget, Evolution, Job
from ..model.result import Result
from .plans import follow_plan
from .run import Callback, Run

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ..model.terms import ClassTerm, PairTerm, Quota, Relation


def solve(
    instance: Instance | Any,
    colors: int | Sequence[Hashable] | None = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = 0,
    threads: int | None = None,
    start: Mapping[Any, Any] | Result | None = None,
    pin: Mapping[Any, Any] | None = None,
    forbid: Mapping[Any, Iterable[Any]] | None = None,
    color_costs: Mapping[Any, Mapping[Any, float] | Sequence[float]] | None = None,
    capacity: float | Sequence[float] | Mapping[Any, float] | None = None,
    min_size: float | Sequence[float] | Mapping[Any, float] | None = None,
    even: bool = False,
    sizes: Mapping[Any, float] | None = None,
    together: Iterable[Iterable[Hashable]] | None = None,
    move_cost: float | Mapping[Any, float] | None = None,
    relations: Iterable[Relation | PairTerm] | None = None,
    quotas: Iterable[Quota | ClassTerm] | None = None,
    population: int | None = None,
    crossover_rate: float | None = None,
    mutation_rate: float | None = None,
    decoder: str | None = None,
    callback: Callback | None = None,
    runs: int = 1,
    executor: Executor | None = None,
) -> Result:
    """Color `instance` so that conflicts are kept apart and the pairs that share a color cost least.

    instance: an `Instance`, a matrix, a DataFrame or a graph.
    colors: how many, a list of their names, or a table of them with a `capacity` or a `min_size`.
      Wherever an option takes a color, it then takes its name.

    The budget:
      method: "auto" searches and proves what is cheap to prove, "search" only searches, "exact" works for a
        proof, "milp" is the paper's binary programme and "ga" its genetic algorithm.
      time_limit: seconds. iterations: work, about a million a second (generations under "ga"). With neither,
        the work is scaled to the instance. A run that no time limit ends repeats for its `seed` and `threads`.
      runs: independent runs that share their best, side by side on `executor` (a concurrent.futures executor
        or a Dask client).
      callback: gets each `Improvement`, and stops the solve by returning True.

    The rules, by label:
      start: a coloring or a result to improve or repair. move_cost: what a vertex pays for leaving its start.
      pin: {label: color} that must hold. forbid: {label: colors} that must not.
      color_costs: {label: {color: cost}}, added to the objective.
      capacity, min_size: the most and the least that a color holds; one number, a list, or {color: number}.
      even: the colors hold the same, to within one. sizes: {label: size}, 1 each unless given.
      together: groups of labels, each of which must share a color.
      relations: each `Relation` prices or restricts the two colors of some pairs.
      quotas: each `Quota` limits what a color holds of some vertices.

    For "ga": population (20), crossover_rate (0.6), mutation_rate (0.1), decoder ("cheapest" or "first-fit").

    Returns a `Result`. Bad input raises `InputError`; finding nothing is a status. Ctrl-C returns the best so
    far, with the stop reason "interrupted".
    """
    began = time.perf_counter()
    instance = as_instance(instance)
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {show(method)}")
    constraints = Constraints.of(
        instance,
        as_colors(colors),
        start=start,
        pin=pin,
        forbid=forbid,
        color_costs=color_costs,
        capacity=capacity,
        min_size=min_size,
        even=even,
        sizes=sizes,
        together=together,
        move_cost=move_cost,
        relations=relations,
        quotas=quotas,
    )
    evolution = population, crossover_rate, mutation_rate, decoder
    if method != "ga" and any(option is not None for option in evolution):
        raise InputError("population, crossover_rate, mutation_rate and decoder go with the method ga")
    if method == "ga" and constraints.in_use:
        raise InputError(f"the method ga cannot honor {' or '.join(constraints.in_use)}; every other method can")
    genetic = Evolution.of(instance.n, *evolution) if method == "ga" else None
    job = Job(method, constraints, Budget.of(time_limit, iterations, seed, threads), genetic)
    run = Run(instance, constraints, job.budget, callback, began)
    if method == "ga" and run.gains:
        raise InputError("the method ga cannot take negative penalties; every other method can")
    if whole_number(runs, "runs", 1, 100_000) == 1 and executor is None:
        return run.result(method, follow_plan(run, job))
    from .runs import follow_plan_in_runs

    return run.result(method, follow_plan_in_runs(run, job, runs, executor))
