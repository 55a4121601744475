"""What one more color buys."""

from __future__ import annotations

import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING, Any

from .. import _core
from ..model.constraints import Constraints
from ..model.errors import InputError
from ..model.instance import Instance, require_instance
from ..model.limits import MAX_COLORS, whole_number
from ..model.options import Budget
from ..model.result import FORMAT_VERSION, Result
from .feasibility import fewest_colors, largest_clique
from .pool import Pool
from .run import Run
from .solve import solve

if TYPE_CHECKING:
    from concurrent.futures import Executor

MOST_STEPS = 10_000
USUAL_ITERATIONS = 20_000_000  # for all the steps together
FEWEST_SHARE = 0.1  # of a time limit


@dataclass(frozen=True)
class Sweep:
    """A result for each number of colors; the rigidity never rises from one to the next."""

    results: tuple[Result, ...]
    fewest_colors: int | None
    """The fewest colors with which a proper coloring was found, inside the range or not."""
    colors_lower_bound: int
    """No proper coloring has fewer."""
    interrupted: bool = False

    def to_dict(self) -> dict[str, Any]:
        return {"format_version": FORMAT_VERSION, **vars(self), "results": [each.to_dict() for each in self.results]}


def _solve_step(instance: Instance, options: dict[str, Any]) -> Result:
    return solve(instance, **options)


def _color_range(instance: Instance, budget: Budget) -> tuple[dict[Any, int], int]:
    """A coloring with as few colors as could be found, and a number that none goes below."""
    run = Run(instance, Constraints(max(instance.n, 1)), budget, None)
    at_least = len(largest_clique(run))
    colors = fewest_colors(run, at_least, *run.allowance(FEWEST_SHARE, most=1e6 + instance._storage.entries))
    while (fewer := int(colors.max(initial=0))) >= max(at_least, 1):
        solver = run.configure(*run.allowance(FEWEST_SHARE / 2, most=3e5), _core.Solver(run.graph, fewer))
        found, _, _, reason, raised = solver.run("decide", None, None)
        if raised is not None:
            raise raised
        if found is None:
            at_least = fewer + 1 if reason == "finished" else at_least
            break
        colors = found
    return dict(zip(instance.labels, colors.tolist(), strict=True)), at_least


def _never_rising(
    instance: Instance, results: list[Result], sparest: dict[Any, int] | None, options: Any
) -> list[Result]:
    """A coloring with fewer colors is one with more, too."""
    for i, result in enumerate(results):
        before = next((r for r in reversed(results[:i]) if r.coloring is not None), None)
        start = before.coloring if before else sparest
        worse = result.rigidity is None or (before is not None and result.rigidity > (before.rigidity or 0))
        if worse and start is not None and max(start.values(), default=0) < result.colors:
            again = solve(instance, result.colors, **options, method="search", start=start, iterations=10_000)
            results[i] = replace(again, seconds=result.seconds + again.seconds)
    return results


def sweep(
    instance: Instance,
    colors: Iterable[int],
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = 0,
    threads: int | None = None,
    executor: Executor | None = None,
) -> Sweep:
    """Solve for each number in `colors`. The steps share `time_limit`; `iterations` is for each."""
    began = time.perf_counter()
    require_instance(instance)
    given = islice(colors, MOST_STEPS + 1) if isinstance(colors, Iterable) else ()
    counts = sorted({whole_number(count, "colors", 1, MAX_COLORS) for count in given})
    if not 0 < len(counts) <= MOST_STEPS:
        raise InputError(f"colors must list from 1 to {MOST_STEPS:,} numbers, such as range(4, 9)")
    budget = Budget.of(time_limit, iterations, seed, threads)
    if time_limit is None and iterations is None and instance.n > 100 and method != "ga":
        iterations = max(USUAL_ITERATIONS // max(len(counts), 2), instance._storage.entries)
    common = {"seed": budget.seed, "threads": budget.threads}
    found: dict[int, Result] = {}
    sparest, at_least, interrupted = None, 0, False
    try:
        sparest, at_least = _color_range(instance, budget)
        if budget.time_limit is not None:
            time_limit = 0.95 * max(0, budget.time_limit - (time.perf_counter() - began)) / len(counts)
        limits = {"method": method, "time_limit": time_limit, "iterations": iterations}
        with Pool(executor) as pool:
            shared = pool.share(instance)
            for i, result in pool.results(_solve_step, [(shared, common | limits | {"colors": c}) for c in counts]):
                found[i] = result
                if result.stop_reason == "interrupted":
                    raise KeyboardInterrupt
    except KeyboardInterrupt:
        interrupted = True
    results = _never_rising(instance, [found[i] for i in sorted(found)], sparest, common)
    enough = [len(set(each.values())) for each in (sparest, *(r.coloring for r in results)) if each is not None]
    at_least = max([at_least, *(result.colors + 1 for result in results if result.status == "infeasible")])
    return Sweep(tuple(results), min(enough, default=None), at_least, interrupted)
