"""A clustering, with what has been proved of it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ... import Instance, Result
from ...formats.colorings import coloring_rows
from ...model.arrays import Array, Floats
from ...model.constraints import Constraints
from ...model.distance import renamed_like
from ...model.reasons import Reason, Words
from ...model.result import Coloring, Json, relative_gap
from .distances import diameter_of
from .fewest import FewestClusters
from .search import ClusterSearch

WORDS = Words(vertex="point", vertices="points", color="cluster", colors="clusters", coloring="clustering")


@dataclass(frozen=True)
class Clustering:
    """What `cluster_points` found.

    Attributes:
        result: The status, and each label's cluster as its `coloring`.
        diameter: The largest dissimilarity within a cluster.
        diameter_lower_bound: No clustering has a smaller diameter.
        ties_proved: Whether no clustering is better in the paper's order, which takes the largest dissimilarity first.
        clusters_lower_bound: Where a diameter was given, no fewer clusters keep within it.
    """

    result: Result
    diameter: float | None
    diameter_lower_bound: float
    ties_proved: bool
    clusters_lower_bound: int | None = None

    @property
    def clusters(self) -> list[int]:
        """The cluster of each row; empty if none was found."""
        return list((self.result.coloring or {}).values())

    def rows(self) -> Iterator[Sequence[object]]:
        """The table that `-o` writes, with its heading."""
        return coloring_rows(self.result.coloring or {}, self.result.color_names, ("point", "cluster"))

    def to_dict(self) -> Json:
        """The object that `--json` prints."""
        own = {name: getattr(self, name) for name in ("diameter", "diameter_lower_bound", "ties_proved")}
        counted = {} if self.clusters_lower_bound is None else {"clusters_lower_bound": self.clusters_lower_bound}
        return self.result.to_dict() | own | counted


def _paper_rigidity(distances: Floats, clusters: Array, threshold: float) -> float | None:
    """Example 2.2: a pair at the s-th smallest level costs m^(s-1). None where that overflows."""
    if len(distances) > 300:
        return None
    free = np.triu(distances <= threshold, 1)
    levels = np.unique(distances[free], return_inverse=True)[1][(clusters[:, None] == clusters)[free]]
    if (levels.max(initial=0) + 1) * math.log10(max(free.sum(), 1)) > 300:
        return None
    return float(sum(int(free.sum()) ** level for level in levels.tolist()))


def _without_empty_clusters(clusters: Array, k: int) -> Array:
    """Numbered in order of appearance."""
    clusters = clusters.copy()
    for empty in sorted(set(range(min(k, len(clusters)))) - set(clusters.tolist())):
        clusters[np.argmax(clusters == np.argmax(np.bincount(clusters)))] = empty
    first, inverse = np.unique(clusters, return_index=True, return_inverse=True)[1:]
    return np.asarray(np.argsort(np.argsort(first))[inverse])


def ruled_out(result: Result, reason: Reason) -> Clustering:
    worded = reason.worded(replace(WORDS, color_names=result.color_names))
    return Clustering(replace(result, status="infeasible", stop_reason="proved", reason=worded), None, 0.0, False)


def _nothing(result: Result, is_proved: bool, count: int | None, widest: float, has_rules: bool) -> Clustering:
    wanted = " of diameter at most {widest:g}" if math.isfinite(widest) else ""
    if has_rules:
        wanted += " under the side constraints"
    some = "{colors}" if count is None else "{given_colors}"
    if is_proved:
        reason = Reason.own("no_clusters", f"the points cannot form {some}{wanted}", given=count, widest=widest)
        return ruled_out(result, reason)
    reason = Reason.own("no_clusters_found", f"no way was found to form {some}{wanted}", given=count, widest=widest)
    return Clustering(replace(result, reason=reason.worded(WORDS)), None, 0.0, False)


def _with_clusters(
    result: Result,
    clusters: Array,
    names: Instance,
    side: Constraints,
    value: float | None,
    bound: float | None,
    is_proved: bool,
) -> Result:
    return replace(
        result,
        status="optimal" if is_proved else "feasible",
        rigidity=value,
        objective=value,
        lower_bound=bound,
        gap=None if value is None or bound is None else relative_gap(value, bound),
        coloring=Coloring.of(names.labels, clusters),
        moved=tuple(names.labels[point] for point in side.moved(clusters)),
    )


def describe_fewest(result: Result, fewest: FewestClusters, names: Instance, side: Constraints) -> Clustering:
    if fewest.best is None:
        nothing = _nothing(replace(result, colors=fewest.bound), fewest.bound > names.n, None, fewest.diameter, True)
        return replace(nothing, clusters_lower_bound=fewest.bound)
    count = len(np.unique(fewest.best))
    clusters, bound = _without_empty_clusters(np.unique(fewest.best, return_inverse=True)[1], count), fewest.bound
    result = replace(result, colors=count, stop_reason="proved" if bound == count else result.stop_reason)
    result = _with_clusters(result, clusters, names, side, float(count), float(bound), bound == count)
    least = float(fewest.gaps[count]) if count < names.n else 0.0
    return Clustering(result, diameter_of(fewest.search.distances, clusters), least, False, bound)


def describe(
    result: Result,
    search: ClusterSearch,
    names: Instance,
    side: Constraints,
    threshold: float | None,
    ties_proved: bool,
) -> Clustering:
    widest, bound = math.inf if threshold is None else threshold, float(search.bound)
    if search.best is None or search.diameter > widest:
        nothing = _nothing(result, bound > widest or math.isinf(bound), side.colors, widest, bool(side.in_use))
        return replace(nothing, diameter_lower_bound=bound if math.isfinite(bound) else 0.0)
    clusters = search.best if side.in_use else _without_empty_clusters(search.best, side.colors)
    if side.homes is not None and not side.in_use:
        # Each cluster keeps the number, and so the name, that most of it had.
        kinds = np.zeros(max(clusters.max(), side.homes.max()) + 1, np.int64)
        clusters = renamed_like(clusters, np.maximum(side.homes, 0), kinds, (side.homes >= 0).astype(np.int64))
    diameter = diameter_of(search.distances, clusters)
    bound = min(bound, diameter)
    proved, value, least = bound == diameter, None, None
    if threshold is None:
        value, least = diameter, bound
    else:
        value = _paper_rigidity(search.distances, clusters, threshold)
        if value is not None:
            least = value if ties_proved else 0.0
    proved &= threshold is None or ties_proved
    if proved and result.stop_reason in ("time_limit", "iterations"):
        result = replace(result, stop_reason="proved")
    return Clustering(_with_clusters(result, clusters, names, side, value, least, proved), diameter, bound, ties_proved)


def with_alternatives(
    found: Clustering,
    others: Sequence[Array],
    distances: Floats,
    names: Instance,
    side: Constraints,
    threshold: float | None,
) -> Clustering:
    """Each is measured as the best is: by its clusters' number, its diameter, or the paper's rigidity."""
    best = found.result

    def described(clusters: Array) -> Result:
        value = best.objective
        if threshold is not None:
            value = _paper_rigidity(distances, clusters, threshold)
        elif found.clusters_lower_bound is None:
            value = diameter_of(distances, clusters)
        is_proved = best.status == "optimal" and value == best.objective
        return _with_clusters(replace(best, history=()), clusters, names, side, value, best.lower_bound, is_proved)

    alternatives = sorted(map(described, others), key=lambda other: other.objective or 0)
    return replace(found, result=replace(best, alternatives=tuple(alternatives)))
