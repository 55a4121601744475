"""Clusters of least diameter."""

import contextlib
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import Improvement, InputError, Instance, Result
from ..model.arrays import Array, Floats
from ..model.constraints import Constraints
from ..model.errors import show
from ..model.limits import amount
from ..model.options import Budget
from ..model.result import Coloring
from .cluster_search import ClusterSearch, Meter
from .cluster_ties import TieBreaker
from .distances import complete_linkage, diameter_of, dissimilarities, polish


@dataclass(frozen=True)
class Clustering:
    result: Result
    diameter: float | None
    """The largest dissimilarity within a cluster."""
    diameter_lower_bound: float
    ties_proved: bool
    """Whether no clustering is better in the paper's order: largest dissimilarities first."""

    @property
    def clusters(self) -> list[int]:
        """The cluster of each row; empty if none was found."""
        return list((self.result.coloring or {}).values())

    def rows(self) -> Iterator[Sequence[object]]:
        yield "point", "cluster"
        yield from ((str(label), cluster) for label, cluster in (self.result.coloring or {}).items())

    def to_dict(self) -> dict[str, Any]:
        return self.result.to_dict() | {name: value for name, value in vars(self).items() if name != "result"}


def _paper_rigidity(distances: Floats, clusters: Array, threshold: float) -> float | None:
    """Example 2.2: a pair at the s-th smallest level costs m^(s-1). None where that overflows."""
    if len(distances) > 300:
        return None
    free = np.triu(distances <= threshold, 1)
    levels = np.unique(distances[free], return_inverse=True)[1][(clusters[:, None] == clusters)[free]]
    if (levels.max(initial=0) + 1) * math.log10(max(free.sum(), 1)) > 300:
        return None
    return float(sum(int(free.sum()) ** level for level in levels.tolist()))


class _CallerStopped(Exception):
    """The callback has asked for the best so far."""


def _by_position(names: Instance, options: dict[str, Any]) -> dict[str, Any]:
    """The search numbers the points."""
    index = {str(label): i for i, label in enumerate(names.labels)}
    for name in ("pin", "forbid", "sizes"):
        if hasattr(options.get(name), "items"):
            options[name] = {index[str(label)]: value for label, value in options[name].items()}
    return options


def _find(search: ClusterSearch, side: Constraints, threshold: float | None) -> bool:
    """Says whether the ties are proved."""
    distances, k = search.distances, search.k
    if not side.in_use:
        search.offer(polish(distances, complete_linkage(distances, k), k))
        search.meter.estimate += 8e-8 * distances.size
        if (start := side.homes) is not None and 0 <= start.min() <= start.max() < k:
            search.offer(start)
    search.minimize(constrained=bool(side.in_use))
    if search.best is None or (threshold is not None and search.diameter > threshold):
        return False
    if not side.in_use:
        search.offer(polish(distances, search.best, k))
        return TieBreaker(search, search.best).run() and search.bound >= search.diameter
    # Merging points would lose their constraints, so steep penalties stand in for the exact order.
    steep = (np.minimum(distances, search.diameter) / (search.diameter or 1)) ** 16
    if (
        colors := search.color(distances > search.diameter, search.best, min(1, search.meter.whole / 8), steep)[1]
    ) is not None:
        search.offer(colors)
    return False


def _without_empty_clusters(clusters: Array, k: int) -> Array:
    """Numbered in order of appearance."""
    clusters = clusters.copy()
    for empty in sorted(set(range(min(k, len(clusters)))) - set(clusters.tolist())):
        clusters[np.argmax(clusters == np.argmax(np.bincount(clusters)))] = empty
    first, inverse = np.unique(clusters, return_index=True, return_inverse=True)[1:]
    return np.asarray(np.argsort(np.argsort(first))[inverse])


def cluster_points(
    points: Any,
    k: int,
    *,
    metric: str = "euclidean",
    labels: Iterable[Hashable] | None = None,
    threshold: float | None = None,
    **options: Any,
) -> Clustering:
    """Split the rows of `points` into `k` clusters of least diameter, breaking ties as the paper does.

    With `metric="precomputed"`, `points` is a dissimilarity matrix. With a `threshold`, no cluster may be wider,
    and the rigidity is the paper's; otherwise the rigidity is the diameter. Other options are `solve`'s.
    """
    budget = Budget.of(*(options.pop(name, None) for name in ("time_limit", "iterations", "seed", "threads")))
    meter, callback = Meter(budget.time_limit, budget.iterations), options.pop("callback", None)
    distances = dissimilarities(points, metric)
    names = Instance.from_pairs(vertices=range(len(distances)) if labels is None else labels)
    if names.n != len(distances):
        raise InputError(f"{len(distances)} different labels are needed, and there are {names.n}")
    threshold = None if threshold is None else amount(threshold, "threshold")
    for name in ("color_costs", "move_cost", "executor"):
        if options.pop(name, None) is not None:
            raise InputError(f"clustering minimizes the diameter in one process, and cannot honor {name}")
    if (method := options.get("method", "auto")) not in ("auto", "search", "exact"):
        raise InputError(f"clustering uses the method auto, search or exact, not {show(method)}")
    limits = {name: options.get(name) for name in ("pin", "forbid", "capacity", "sizes")}
    side = Constraints.of(names, k, start=options.pop("start", None), **limits)
    history: list[tuple[float, float]] = []

    def on_better() -> None:
        history.append((meter.seconds, search.diameter))
        usable = callback is not None and (threshold is None or search.diameter <= threshold)
        if usable and callback(Improvement(*history[-1], search.bound, names.labels, np.array(search.best, np.int32))):
            raise _CallerStopped

    passed = _by_position(names, options) | {"seed": budget.seed, "threads": budget.threads}
    search = ClusterSearch(
        distances, side.colors if side.in_use else min(side.colors, names.n), meter, passed, on_better
    )
    ties_proved, stop_reason = False, "interrupted"
    with contextlib.suppress(KeyboardInterrupt):
        try:
            ties_proved = _find(search, side, threshold)
            stop_reason = "time_limit" if meter.by_clock else "iterations"
        except _CallerStopped:
            stop_reason = "callback"
    result = Result(
        status="unknown",
        colors=side.colors,
        method=method,
        seed=budget.seed,
        seconds=meter.seconds,
        stop_reason=stop_reason,
        history=tuple(history),
    )
    return _describe(result, search, names, side, threshold, ties_proved)


def _describe(
    result: Result,
    search: ClusterSearch,
    names: Instance,
    side: Constraints,
    threshold: float | None,
    ties_proved: bool,
) -> Clustering:
    widest, bound = math.inf if threshold is None else threshold, float(search.bound)
    if search.best is None or search.diameter > widest:
        wanted = (
            "that meet the side constraints" if math.isinf(search.diameter) else f"of diameter at most {threshold:g}"
        )
        if bound > widest or math.isinf(bound):
            result = replace(
                result,
                status="infeasible",
                stop_reason="proved",
                reason=f"there are no {side.colors} clusters {wanted}",
            )
        else:
            result = replace(result, reason=f"no {side.colors} clusters {wanted} were found")
        return Clustering(result, None, bound if math.isfinite(bound) else 0.0, False)
    clusters = search.best if side.in_use else _without_empty_clusters(search.best, side.colors)
    diameter = diameter_of(search.distances, clusters)
    bound = min(bound, diameter)
    proved, value, least = bound == diameter, None, None
    if threshold is None:
        value, least = diameter, bound
    elif (value := _paper_rigidity(search.distances, clusters, threshold)) is not None:
        least = value if ties_proved else 0.0
    proved &= threshold is None or ties_proved
    result = replace(
        result,
        status="optimal" if proved else "feasible",
        stop_reason="proved" if proved and result.stop_reason in ("time_limit", "iterations") else result.stop_reason,
        rigidity=value,
        objective=value,
        lower_bound=least,
        gap=None if value is None or least is None else 1 - least / value if value else 0.0,
        coloring=Coloring.of(names.labels, clusters),
    )
    return Clustering(result, diameter, bound, ties_proved)
