"""Clusters of least diameter."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ... import InputError, Instance
from ...formats.palettes import as_palette
from ...formats.tables.frames import is_frame
from ...formats.tables.marks import is_yes
from ...model.arrays import Array
from ...model.constraints import Constraints
from ...model.distance import color_kinds, far_apart, renamed_like
from ...model.errors import show
from ...model.limits import amount
from ...model.options import BEST_SHARE, Solutions
from ...stages import Progress
from ..common import ColumnsByRole, Rules, sorted_out
from .alternatives import look_further
from .distances import around_scattered_points, complete_linkage, diameter_of, dissimilarities, polish
from .fewest import FewestClusters
from .objects import of_frame, without_gaps
from .result import Clustering, describe, describe_fewest, ruled_out, with_alternatives
from .rules import by_position, obstacle_to, require_rules_only, require_unnumbered
from .search import ClusterSearch
from .ties import TieBreaker

LINKAGE_WORK = 80  # for each entry of the matrix
BRIEF_SECONDS = 0.1  # a linkage that is expected to take no longer is always made
USUAL_ITERATIONS = 10_000_000  # with no limit
SPARE_ITERATIONS = 500_000  # beyond those that are asked for, since stating each problem counts too


def _most_clusters(side: Constraints, rules: Rules, n: int) -> int | None:
    """None where one more cluster does no harm, since an empty one keeps every rule."""
    if rules.min_size and side.sizes is not None:
        return int(side.sizes.sum() / rules.min_size * (1 + 1e-9))
    may_be_empty = all(np.max(term.least) <= 0 <= np.min(term.most) for term in side.quotas)
    return None if may_be_empty and not rules.even else n


def _find(search: ClusterSearch, side: Constraints, widest: float) -> bool:
    """Says whether the ties are proved."""
    distances, k, budget, is_free = search.distances, search.k, search.budget, not side.in_use
    if is_free:
        has_time = search.affords(len(distances), LINKAGE_WORK, BRIEF_SECONDS)
        first = complete_linkage(distances, k) if has_time else around_scattered_points(distances, k)
        search.offer(polish(distances, first, k, budget))
        budget.spend(LINKAGE_WORK * distances.size)
        start = side.homes
        if start is not None and 0 <= start.min() <= start.max() < k:
            search.offer(start)
    search.minimize(constrained=not is_free)
    if search.best is None or search.diameter > widest:
        return False
    if is_free:
        search.offer(polish(distances, search.best, k, budget))
        return (
            search.affords(len(distances))
            and TieBreaker(search, search.best).run()
            and bool(search.bound >= search.diameter)
        )
    if search.affords(len(distances)):
        # Merging points would lose their constraints, so steep penalties stand in for the exact order.
        steep = (np.minimum(distances, search.diameter) / (search.diameter or 1)) ** 16
        _, colors = search.color(distances > search.diameter, search.best, min(1, budget.length / 8), steep)
        if colors is not None:
            search.offer(colors)
    return False


def cluster_points(
    points: Any,
    k: int | Sequence[Hashable] | Any = None,
    *,
    diameter: float | None = None,
    metric: str = "euclidean",
    labels: Iterable[Hashable] | None = None,
    threshold: float | None = None,
    columns: ColumnsByRole | None = None,
    layout: str | None = None,
    repeats: str | None = None,
    skip_missing: bool = False,
    **options: Any,
) -> Clustering:
    """Split points into clusters of least diameter, breaking ties as the paper does, and return a `Clustering`.

    Args:
        points: A row for each point. A DataFrame is read as a file is, and keeps its labels.
        k: The number of clusters, their names, or a table of them.
        diameter: Give this in place of `k` for the fewest clusters that keep within it. The result's objective and
            bound then count clusters.
        metric: "euclidean", "sqeuclidean", "manhattan" or "cityblock", "chebyshev", "cosine", "hamming" or "haversine".
            With "precomputed", `points` is a dissimilarity matrix.
        labels: The names of the points.
        threshold: No cluster may be wider. The rigidity is then the paper's, and otherwise it is the diameter.
        columns: A DataFrame's headings for the roles "label" and "coordinate".
        layout: Whether a DataFrame holds "rows" or a "matrix".
        repeats: How to join the halves of a matrix where they differ, as "sum", "max" or "mean".
        skip_missing: Whether to leave out rows with NaN.
        **options: Those of `solve`.
    """
    if (k is None) == (diameter is None):
        raise InputError("give either the number of clusters or their diameter")
    if (columns, layout, repeats) != (None, None, None) and not is_frame(points):
        raise InputError(f"columns, layout and repeats say how to read a DataFrame, not a {type(points).__name__}")
    skip_missing = is_yes(skip_missing, "skip_missing")
    if is_frame(points):
        points, labels, metric = of_frame(points, labels, metric, skip_missing, columns, layout, repeats)
    elif skip_missing:
        points, labels = without_gaps(points, labels)
    budget, rules, how = sorted_out(**options)
    # Unless only the clock limits it, the work between the solves is estimated, so that runs repeat.
    if budget.by_work:
        budget.iterations += SPARE_ITERATIONS
    elif not budget.is_timed:
        budget.iterations = USUAL_ITERATIONS
    progress, distances = Progress(budget, how.callback, how.on_interrupt), dissimilarities(points, metric)
    names = Instance.from_pairs(vertices=range(len(distances)) if labels is None else labels)
    if names.n != len(distances):
        raise InputError(f"{len(distances)} different labels are needed, and there are {names.n}")
    threshold = None if threshold is None else amount(threshold, "threshold")
    widest, wanted = math.inf if threshold is None else threshold, Solutions.of(how.solutions, how.distance)
    for name in ("color_costs", "move_cost", "executor"):
        if options.get(name) is not None:
            raise InputError(f"clustering minimizes the diameter in one process, and cannot honor {name}")
    if how.method not in ("auto", "search", "exact"):
        raise InputError(f"clustering uses the method auto, search or exact, not {show(how.method)}")
    if diameter is not None:
        diameter = amount(diameter, "diameter")
        require_unnumbered(rules, threshold)
    palette = as_palette(1 if k is None else k).called("clusters")
    side = Constraints.of(names, palette, **rules._asdict())
    require_rules_only(side, is_numbered=diameter is None)

    def on_better() -> None:
        progress.improve(
            search.diameter, search.bound, names.labels, search.best if search.diameter <= widest else None
        )

    first = budget.until(BEST_SHARE * budget.time_limit) if wanted.solutions > 1 and not budget.by_work else budget
    count = side.colors if side.in_use else min(side.colors, names.n)
    search = ClusterSearch(distances, count, first, by_position(side), how._replace(solutions=1, distance=1), on_better)
    obstacle = obstacle_to(names, side, distances, diameter)
    if obstacle:
        return ruled_out(progress.result(palette, how.method), obstacle)
    others, ties_proved = list[Array](), False
    if diameter is None:
        kinds = color_kinds(side) if wanted.solutions > 1 else np.empty(0, np.int64)
        with progress.stoppable():
            ties_proved = _find(search, side, widest)
            search.budget = budget
            if wanted.solutions > 1 and search.best is not None and search.diameter <= widest:
                look_further(search, search.best, widest, kinds, wanted, others)
                if others and diameter_of(distances, others[0]) < search.diameter:
                    search.offer(others[0])
        found = describe(progress.result(palette, how.method), search, names, side, threshold, ties_proved)
    else:
        # The limits on size are passed as they were given, since the number of clusters changes.
        search.rules = search.rules._replace(capacity=rules.capacity, min_size=rules.min_size, even=bool(rules.even))
        kinds, fewest = np.zeros(names.n, np.int64), FewestClusters(search, diameter, progress, names.labels)
        with progress.stoppable():
            fewest.minimize(constrained=bool(side.in_use), most=_most_clusters(side, rules, names.n))
            search.budget, search.k = budget, fewest.count
            if wanted.solutions > 1 and fewest.best is not None:
                look_further(search, fewest.best, diameter, kinds, wanted, others)
        found = describe_fewest(progress.result(palette, how.method), fewest, names, side)
    best = found.result.array
    if not others or best is None:
        return found
    # Each is numbered as much like the best as it can be.
    others = [
        renamed_like(each, best, kinds, np.ones(names.n, np.int64)) for each in far_apart(best, others, kinds, wanted)
    ]
    return with_alternatives(found, others, distances, names, side, threshold)
