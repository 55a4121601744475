"""The one entry point."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..formats.objects import as_colors, as_instance
from ..model.budget import Budget
from ..model.constraints import Bans, Constraints
from ..model.errors import InputError
from ..model.instance import Instance
from ..model.limits import whole_number
from ..model.options import BEST_SHARE, MOST_RUNS, Evolution, Job, Solutions, raises_on_interrupt, require_method
from ..model.result import Result
from .describing import describe
from .plans import follow_plan
from .run import Callback, Run

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ..model.arrays import Array
    from ..model.palette import Palette
    from ..model.terms import ClassTerm, PairTerm, Quota, Relation


def solve(
    instance: Instance | Any,
    colors: int | Sequence[Hashable] | Palette | None = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = 0,
    threads: int | None = None,
    start: Mapping[Any, Any] | Sequence[Any] | Array | Result | None = None,
    pin: Mapping[Any, Any] | Sequence[Any] | Array | None = None,
    forbid: Mapping[Any, Iterable[Any]] | Array | Bans | None = None,
    color_costs: Mapping[Any, Mapping[Any, float] | Sequence[float]] | Array | None = None,
    capacity: float | Sequence[float] | Array | Mapping[Any, float] | None = None,
    min_size: float | Sequence[float] | Array | Mapping[Any, float] | None = None,
    even: bool = False,
    sizes: Mapping[Any, float] | Sequence[float] | Array | None = None,
    together: Iterable[Iterable[Hashable]] | None = None,
    move_cost: float | Mapping[Any, float] | Sequence[float] | Array | None = None,
    relations: Iterable[Relation | PairTerm] | None = None,
    quotas: Iterable[Quota | ClassTerm] | None = None,
    population: int | None = None,
    crossover_rate: float | None = None,
    mutation_rate: float | None = None,
    decoder: str | None = None,
    callback: Callback | None = None,
    runs: int = 1,
    executor: Executor | None = None,
    solutions: int = 1,
    distance: int = 1,
    on_interrupt: str = "return",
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

    solutions: how many colorings are wanted. All but the best are in the result's `alternatives`, and any two
      differ in `distance` vertices or more, however the colors that are alike are renamed.

    The rules, by label, or as arrays in the order of the labels:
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
    far, with the stop reason "interrupted"; with on_interrupt="raise" it comes out as `KeyboardInterrupt`.
    """
    budget = Budget.of(time_limit, iterations, seed, threads)
    instance = as_instance(instance)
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
    require_method(method, constraints, instance)
    evolution = population, crossover_rate, mutation_rate, decoder
    if method != "ga" and any(option is not None for option in evolution):
        raise InputError("population, crossover_rate, mutation_rate and decoder go with the method ga")
    genetic = Evolution.of(instance.n, *evolution) if method == "ga" else None
    job = Job(method, constraints, budget, genetic)
    runs, raises = whole_number(runs, "runs", 1, MOST_RUNS), raises_on_interrupt(on_interrupt)
    solutions, distance = Solutions.of(solutions, distance)
    if solutions > 1 and method == "ga":
        raise InputError("the method ga cannot give several solutions; every other method can")
    result = carry_out(instance, job, callback, runs, executor, solutions, distance)
    if raises and result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return result


def carry_out(
    instance: Instance,
    job: Job,
    callback: Callback | None = None,
    runs: int = 1,
    executor: Executor | None = None,
    solutions: int = 1,
    distance: int = 1,
) -> Result:
    """A solve whose options have all been checked. It uses up the job's budget."""
    budget, time_limit = job.budget, job.budget.time_limit
    if solutions > 1:
        budget.time_limit *= BEST_SHARE
    run = Run(instance, job.constraints, budget, callback)
    # The rest is imported only where it is needed, since most solves need none of it.
    if runs == 1 and executor is None:
        stopped = follow_plan(run, job)
    else:
        from .runs import follow_plan_in_runs, run_once

        stopped = follow_plan_in_runs(run, job, runs, executor, run_once, run.instance)
    if run.best is not None and stopped is None and job.genetic is None and run.rounding:
        from .enumeration import settle_despite_rounding

        settle_despite_rounding(run)
    if solutions == 1:
        return describe(run, job.method, stopped)
    from .alternatives import find_alternatives

    ending, budget.time_limit = run.ending, time_limit
    if run.best is None and stopped is None and run.is_open and budget.is_timed:  # one coloring comes before several
        stopped, ending = follow_plan(run, job), run.ending
        run.reason, run.fewest_colors = (run.reason, run.fewest_colors) if run.best is None else (None, None)
    others, stopped = find_alternatives(run, solutions, distance, stopped)
    return describe(run, job.method, stopped or ("proved" if run.is_settled else ending), others)
