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

    It returns a `Result`. Bad input raises `InputError`, but finding nothing is only a status. The rules name vertices
    by label, or are arrays in the order of the labels. In an array of colors, -1 stands for none.

    Args:
        instance: An `Instance`, a matrix, a DataFrame or a graph. A matrix of only 0 and 1 lists conflicts.
        colors: How many there are, a list of their names, or a table of them with a `capacity` or a `min_size`. If they
            have names, every option takes those. The default is the number that the instance's file gave.
        method: "auto" searches, and proves what is cheap to prove. "search" only searches, and "exact" works for a
            proof. "milp" is the paper's binary programme, and "ga" is its genetic algorithm.
        solutions: How many colorings are wanted. All but the best are in the result's `alternatives`.
        distance: Any two of those differ in this many vertices or more, however interchangeable colors are renamed.
        callback: It gets each `Improvement`, and stops the solve by returning True.
        on_interrupt: With "return", Ctrl-C returns the best so far. With "raise", it raises `KeyboardInterrupt`.

    Budget:
        time_limit: Seconds for all the solving. With no limit of either kind, the work is scaled to the instance. That
            is up to about ten seconds for all but the largest, and a minute or two for "exact" and "milp".
        iterations: The work of each thread, at about a million a second. Under "ga", the number of generations.
        seed: A run that no time limit ends gives the same answer for the same seed and threads.
        threads: How many search side by side. The default is the cores that the process may use.
        runs: How many runs with different seeds to make. They share their best.
        executor: Where those runs go. It is an executor of `concurrent.futures`, or a Dask client.

    Rules:
        start: A coloring or a result to improve or repair.
        move_cost: What a vertex pays for leaving its start, as one number or `{label: cost}`.
        pin: `{label: color}` for the vertices whose color is fixed.
        forbid: `{label: colors}` that a vertex must not have, or a boolean array with a row for each vertex.
        color_costs: `{label: {color: cost}}`, or an array with a row for each vertex. A cost of `inf` forbids.
        capacity: The most that a color holds, as one number, a list or `{color: number}`.
        min_size: The least that a color holds, in the same forms.
        even: Whether the colors must hold the same, to within one.
        sizes: `{label: size}`, which is what a vertex counts for under those three. The default is 1.
        together: Groups of labels, each of which must share a color.
        relations: A list of `Relation`. Each prices or restricts the two colors of some pairs.
        quotas: A list of `Quota`. Each limits what a color holds of some vertices.

    Genetic algorithm:
        population: How many orderings are bred. The default is 20.
        crossover_rate: The chance that a couple is crossed. The default is 0.6.
        mutation_rate: The chance that an ordering is mutated. The default is 0.1.
        decoder: "cheapest", which is the default, or "first-fit".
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
