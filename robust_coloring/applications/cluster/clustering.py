"""Clusters of least diameter."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ... import InputError, Instance
from ...formats.palettes import as_palette
from ...model.arrays import Array
from ...model.budget import Budget
from ...model.constraints import Constraints
from ...model.distance import color_kinds
from ...model.errors import show
from ...model.limits import amount
from ...model.options import BEST_SHARE, Solutions
from ...stages import Progress
from ..common import RULES
from .alternatives import chosen, look_further
from .distances import around_scattered_points, complete_linkage, diameter_of, dissimilarities, polish
from .fewest import FewestClusters
from .objects import points_of
from .result import Clustering, describe, describe_fewest, ruled_out, with_alternatives
from .rules import by_position, obstacle_to, require_rules_only, require_unnumbered, suit_any_number
from .search import ClusterSearch
from .ties import TieBreaker

LINKAGE_WORK = 80  # for each entry of the matrix
BRIEF_SECONDS = 0.1  # a linkage that is expected to take no longer is always made
USUAL_ITERATIONS = 10_000_000  # with no limit
SPARE_ITERATIONS = 500_000  # beyond those that are asked for, since stating each problem counts too


def _budget_of(options: dict[str, Any]) -> Budget:
    """Unless only the clock limits it, the work between the solves is estimated, so that runs repeat."""
    budget = Budget.taken_from(options)
    if budget.by_work:
        budget.iterations += SPARE_ITERATIONS
    elif not budget.is_timed:
        budget.iterations = USUAL_ITERATIONS
    return budget


def _fewest(fewest: FewestClusters, side: Constraints, rules: dict[str, Any]) -> None:
    """The limits on size are passed as they were given, since the number of clusters changes."""
    fewest.search.options |= {name: rules.get(name) for name in ("capacity", "min_size")}
    fewest.search.options["even"] = bool(rules.get("even"))
    most = len(fewest.order) if rules.get("even") else None
    if rules.get("min_size") and side.sizes is not None:
        most = int(side.sizes.sum() / rules["min_size"] * (1 + 1e-9))
    if most is None and not suit_any_number(side):
        most = len(fewest.order)
    fewest.minimize(constrained=bool(side.in_use), most=most)


def _find(search: ClusterSearch, side: Constraints, threshold: float | None) -> bool:
    """Says whether the ties are proved."""
    distances, k = search.distances, search.k
    if not side.in_use:
        has_time = search.affords(len(distances), LINKAGE_WORK, BRIEF_SECONDS)
        first = complete_linkage(distances, k) if has_time else around_scattered_points(distances, k)
        search.offer(polish(distances, first, k, search.budget))
        search.budget.spend(LINKAGE_WORK * distances.size)
        if (start := side.homes) is not None and 0 <= start.min() <= start.max() < k:
            search.offer(start)
    search.minimize(constrained=bool(side.in_use))
    if search.best is None or (threshold is not None and search.diameter > threshold):
        return False
    if not side.in_use:
        search.offer(polish(distances, search.best, k, search.budget))
    if not search.affords(len(distances)):
        return False
    if not side.in_use:
        return TieBreaker(search, search.best).run() and bool(search.bound >= search.diameter)
    # Merging points would lose their constraints, so steep penalties stand in for the exact order.
    steep = (np.minimum(distances, search.diameter) / (search.diameter or 1)) ** 16
    _, colors = search.color(distances > search.diameter, search.best, min(1, search.budget.length / 8), steep)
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
    columns: Mapping[str, Any] | None = None,
    layout: str | None = None,
    repeats: str | None = None,
    skip_missing: bool = False,
    **options: Any,
) -> Clustering:
    """Split the rows of `points` into `k` clusters of least diameter, breaking ties as the paper does.

    `k` may also be the clusters' names, or a table of them. With `diameter` in its place, the clusters are the
    fewest that keep within it, and the result's objective and bound count clusters.

    With `metric="precomputed"`, `points` is a dissimilarity matrix. With a `threshold`, no cluster may be wider,
    and the rigidity is the paper's; otherwise the rigidity is the diameter. Other options are `solve`'s.

    A DataFrame is read as a file is, and keeps its labels: `columns` gives the roles "label" and "coordinate",
    `layout` is "rows" or "matrix", and `repeats` joins the halves of a matrix. `skip_missing` leaves out rows with NaN.
    """
    if (k is None) == (diameter is None):
        raise InputError("give either the number of clusters or their diameter")
    reading = {"columns": columns, "layout": layout, "repeats": repeats}
    points, labels, metric = points_of(points, labels, metric, skip_missing, reading)
    budget = _budget_of(options)
    progress = Progress(budget, options)
    distances = dissimilarities(points, metric)
    names = Instance.from_pairs(vertices=range(len(distances)) if labels is None else labels)
    if names.n != len(distances):
        raise InputError(f"{len(distances)} different labels are needed, and there are {names.n}")
    threshold = None if threshold is None else amount(threshold, "threshold")
    for name in ("color_costs", "move_cost", "executor"):
        if options.pop(name, None) is not None:
            raise InputError(f"clustering minimizes the diameter in one process, and cannot honor {name}")
    wanted = Solutions.of(options.pop("solutions", 1), options.pop("distance", 1))
    first = budget.until(BEST_SHARE * budget.time_limit) if wanted.solutions > 1 and not budget.by_work else budget
    if (method := options.get("method", "auto")) not in ("auto", "search", "exact"):
        raise InputError(f"clustering uses the method auto, search or exact, not {show(method)}")
    rules = {name: options.pop(name) for name in RULES if name in options}
    if diameter is not None:
        diameter = amount(diameter, "diameter")
        require_unnumbered(rules, threshold)
    palette = as_palette(1 if k is None else k)
    side = Constraints.of(names, palette, **rules)
    require_rules_only(side, is_numbered=diameter is None)

    def on_better() -> None:
        is_answer = threshold is None or search.diameter <= threshold
        progress.improve(search.diameter, search.bound, names.labels, search.best if is_answer else None)

    def on_fewer() -> None:
        assert fewest is not None
        progress.improve(fewest.count, fewest.bound, names.labels, fewest.best)

    count = side.colors if side.in_use else min(side.colors, names.n)
    search, fewest = ClusterSearch(distances, count, first, options | by_position(side), on_better), None
    ties_proved, obstacle = False, obstacle_to(names, side, distances, diameter)
    others, kinds = list[Array](), np.zeros(names.n, np.int64)
    with progress.stoppable():
        if obstacle is None and diameter is not None:
            _fewest(fewest := FewestClusters(search, diameter, on_fewer), side, rules)
        elif obstacle is None:
            ties_proved = _find(search, side, threshold)
        search.budget = budget
        if wanted.solutions > 1 and fewest is not None and fewest.best is not None:
            search.k = fewest.count
            look_further(search, fewest.best, fewest.diameter, kinds, wanted, others)
        elif wanted.solutions > 1 and fewest is None and search.best is not None:
            kinds, widest = color_kinds(side), math.inf if threshold is None else threshold
            if search.diameter <= widest:
                look_further(search, search.best, widest, kinds, wanted, others)
            if others and diameter_of(distances, others[0]) < search.diameter:
                search.offer(others[0])
    result = progress.result(palette, options)
    if obstacle is not None:
        return ruled_out(result, obstacle)
    if fewest is not None:
        found = describe_fewest(result, fewest, names)
    else:
        found = describe(result, search, names, side, threshold, ties_proved)
    if not others or (best := found.result.array) is None:
        return found
    return with_alternatives(found, chosen(best, others, kinds, wanted), distances, side, threshold)
