"""The fewest clusters within a diameter: the fewest colors when pairs that are farther apart conflict."""

from collections.abc import Hashable

import numpy as np

from ... import Result
from ...model.arrays import Array, Floats
from ...stages import Progress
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

    def __init__(
        self, search: ClusterSearch, diameter: float, progress: Progress, labels: tuple[Hashable, ...]
    ) -> None:
        self.search, self.diameter, self.progress, self.labels = search, diameter, progress, labels
        self.order, self.gaps = scattered(search.distances, len(search.distances))
        self.best: Array | None = None
        self.count, self.bound = len(self.order) + 1, int((self.gaps > diameter).sum())

    def offer(self, clusters: Array) -> None:
        self.best = np.unique(clusters, return_inverse=True)[1]
        self.count = int(self.best.max()) + 1
        self.progress.improve(self.count, self.bound, self.labels, self.best)

    def attempt(self, count: int) -> Result:
        search = self.search
        search.k, effort = count, min(STEP_SHARE * search.budget.length, LONGEST_STEP)
        result, colors = search.color(search.distances > self.diameter, None, effort)
        if colors is not None:
            self.offer(colors)
        return result

    def minimize(self, *, constrained: bool, most: int | None) -> None:
        """`most` is given where one more cluster may do harm, as under a least size. Each number is then tried."""
        search, n = self.search, len(self.order)
        if not constrained:
            self.offer(_best_fit(search.distances, self.order, self.diameter))
            # Far too few clusters are soon ruled out, by points that are all too far apart.
            while self.bound < self.count and search.may_color(n, BOUND_SHARE):
                result = self.attempt(self.bound)
                if result.status != "infeasible":
                    break
                self.bound = max(self.bound + 1, len(result.clique))
        low = self.bound
        while low < self.count and (search.may_color(n, 1) or (self.best is None and most is None)):
            if most is not None and low > most:
                self.bound = self.count if self.bound == low else self.bound
                break
            result = self.attempt(low if most is not None else min((low + self.count) // 2, 2 * low))
            if result.status == "infeasible" and (most is None or search.k == self.bound):
                self.bound = max(search.k + 1, len(result.clique))
            low = max(self.bound, search.k + 1 if result.coloring is None else low)
        if not constrained and self.best is not None:
            self.best = polish(search.distances, self.best, self.count, search.budget)
