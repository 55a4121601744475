"""The fewest clusters within a diameter: the fewest colors when pairs that are farther apart conflict."""

from collections.abc import Callable

import numpy as np

from ...model.arrays import Array, Floats
from .distances import polish, scattered
from .search import ClusterSearch

STEP_SHARE = 0.12  # of the budget, for one number of clusters: harder proofs against trying more numbers
BOUND_SHARE = 0.3  # of the budget, after which the bound is left alone: a better bound against fewer clusters
LONGEST_STEP = 600  # seconds, where the budget has no end


def _best_fit(distances: Floats, order: Array, diameter: float) -> Array:
    """Each point in turn joins the cluster whose farthest member is nearest, or else starts one."""
    clusters, count = np.full(len(order), -1), 0
    for done, point in enumerate(order):
        farthest = np.zeros(count)
        np.maximum.at(farthest, clusters[order[:done]], distances[point, order[:done]])
        fits = count > 0 and farthest.min() <= diameter
        clusters[point] = np.argmin(farthest) if fits else count
        count += not fits
    return clusters


class FewestClusters:
    """`best` has `count` clusters, and no clustering has fewer than `bound`."""

    def __init__(self, search: ClusterSearch, diameter: float, on_better: Callable[[], None]) -> None:
        self.search, self.diameter, self.on_better = search, diameter, on_better
        self.order, self.gaps = scattered(search.distances, len(search.distances))
        self.best: Array | None = None
        self.count, self.bound = len(self.order) + 1, int((self.gaps > diameter).sum())

    def offer(self, clusters: Array) -> None:
        self.best = np.unique(clusters, return_inverse=True)[1]
        self.count = int(self.best.max()) + 1
        self.on_better()

    def raise_bound(self, conflicts: Array) -> None:
        """Far too few clusters are soon ruled out, by points that are all too far apart."""
        search = self.search
        while self.bound < self.count and search.may_color(len(conflicts), BOUND_SHARE):
            search.k = self.bound
            result, colors = search.color(conflicts, None, min(STEP_SHARE * search.budget.length, LONGEST_STEP))
            if colors is not None:
                self.offer(colors)
            if result.status != "infeasible":
                return
            self.bound = max(self.bound + 1, len(result.clique))

    def minimize(self, *, constrained: bool, most: int | None) -> None:
        """`most` is given where one more cluster may do harm, as under a least size. Each number is then tried."""
        search, budget = self.search, self.search.budget
        if not constrained:
            self.offer(_best_fit(search.distances, self.order, self.diameter))
        conflicts = search.distances > self.diameter
        if not constrained:
            self.raise_bound(conflicts)
        low = self.bound
        while low < self.count and (search.may_color(len(conflicts), 1) or (self.best is None and most is None)):
            if most is not None and low > most:
                self.bound = self.count if self.bound == low else self.bound
                break
            search.k = low if most is not None else min((low + self.count) // 2, 2 * low)
            result, colors = search.color(conflicts, None, min(STEP_SHARE * budget.length, LONGEST_STEP))
            if colors is not None:
                self.offer(colors)
            elif result.status == "infeasible" and (most is None or search.k == self.bound):
                self.bound = max(search.k + 1, len(result.clique))
            low = max(self.bound, low if colors is not None else search.k + 1)
        if not constrained and self.best is not None:
            self.best = polish(search.distances, self.best, self.count, budget)
