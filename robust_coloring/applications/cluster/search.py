"""The least diameter. Clusters of diameter d are the colorings in which pairs farther apart than d conflict."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ... import Instance, Result, solve
from ...model.arrays import Array, Floats
from ...model.budget import ENDLESS, ITERATIONS_A_SECOND, WORK_A_SECOND, Budget
from ..common import Rules, SolveOptions
from .distances import diameter_of, farthest_members, polish, scattered

NEW_POINTS = 12  # join the sample at each round: fewer rounds against smaller proofs
WORK_A_SOLVE, WORK_A_PAIR = 1e6, 60  # to state a problem, before any search
LEAST_SECONDS = 0.01  # for a solve; so short a step is never too late


@dataclass
class ClusterSearch:
    distances: Floats
    k: int
    budget: Budget
    rules: Rules  # by the numbers of the points and the clusters
    options: SolveOptions
    on_better: Callable[[], None]
    best: Array | None = None
    diameter: float = math.inf
    bound: float = 0.0

    def offer(self, clusters: Array) -> None:
        if self.best is not None and np.array_equal(clusters, self.best):
            return
        diameter = diameter_of(self.distances, clusters)
        if diameter <= self.diameter:
            improved, self.best, self.diameter = diameter < self.diameter, clusters, diameter
            if improved:
                self.on_better()

    def affords(self, n: int, work_a_pair: float = WORK_A_PAIR, brief: float = LEAST_SECONDS) -> bool:
        """Whether there is time for a step on so many points that cannot be stopped halfway. A `brief` one fits."""
        return work_a_pair * n * n / WORK_A_SECOND <= max(self.budget.seconds_left, brief)

    def may_color(self, n: int, share: float) -> bool:
        return self.budget.before(share) and self.affords(n)

    def color(
        self, conflicts: Array, start: Array | None, effort: float, penalties: Array | None = None
    ) -> tuple[Result, Array | None]:
        """`effort` is in seconds."""
        n, budget = len(conflicts), self.budget
        instance = Instance.from_matrix(
            np.broadcast_to(0.0, (n, n)) if penalties is None else penalties, conflicts=conflicts
        )
        keywords = self.options._replace(callback=None, on_interrupt="raise").keywords(self.rules)
        keywords = {**keywords, **budget.as_options(LEAST_SECONDS)}
        keywords["start"], keywords["iterations"] = start, int(effort * ITERATIONS_A_SECOND)
        result = solve(instance, self.k, **keywords)
        budget.spend(WORK_A_SOLVE + WORK_A_PAIR * n * n)
        if result.stop_reason != "proved":
            budget.spend(effort * WORK_A_SECOND)
        return result, None if result.array is None else result.array.astype(np.int64)

    def least_threshold(
        self, points: Array, start: Array | None, low: float, share: float
    ) -> tuple[float, Array | None]:
        """Bisects for the least diameter from `low` up at which these points can be colored, below the best."""
        if self.best is not None and not self.may_color(len(points), share):
            return self.diameter, None
        distances = self.distances[np.ix_(points, points)] if len(points) < len(self.distances) else self.distances
        levels = np.unique(np.r_[low, distances[(distances > low) & (distances < self.diameter)]])
        first, last, found, eager = 0, len(levels), None, len(points) < len(self.distances)
        while first < last and (self.may_color(len(points), share) or self.best is None):
            middle = (first + last) // 2
            if eager:  # a sample usually fits where the last one did
                middle = 0
            elif self.best is None:  # with nothing yet, start where it is easiest
                middle = last - 1
            effort = max(0.03 * self.budget.length, 1e-7 * distances.size) if self.budget.length < ENDLESS else 10
            result, colors = self.color(distances > levels[middle], start, effort)
            if colors is None:
                first = middle + 1
                if result.status == "infeasible":
                    self.bound = max(self.bound, levels[first] if first < len(levels) else self.diameter)
            else:
                found = start = colors
                last = int(np.searchsorted(levels, diameter_of(distances, colors)))
                if len(points) == len(self.distances):
                    self.offer(colors)
            eager = False
        return (self.diameter, None) if found is None else (levels[last], found)

    def extend(self, sample: Array, colors: Array, threshold: float) -> tuple[Array, list[int]]:
        """Places the other points, hardest first, and lists some of those that would not fit.

        Those that it does not come to are left at -1.
        """
        n = len(self.distances)
        clusters = np.full(n, -1)
        clusters[sample] = colors
        farthest, misfits = farthest_members(self.distances, clusters, self.k), []
        nearest = np.where(clusters < 0, farthest.min(axis=0), -np.inf)
        for _ in range(n - len(sample)):
            if not self.budget.seconds_left:
                break
            point = int(np.argmax(nearest))
            if nearest[point] > threshold:
                misfits.append(point)
                if len(misfits) == NEW_POINTS:
                    break
            to = clusters[point] = int(np.argmin(farthest[:, point]))
            nearest[point] = -np.inf
            grown = np.flatnonzero(self.distances[point] > farthest[to])
            farthest[to, grown] = self.distances[point, grown]
            grown = grown[clusters[grown] < 0]
            nearest[grown] = farthest[:, grown].min(axis=0)
            self.budget.spend(20_000 + 3 * n)
        return clusters, misfits

    def grow_sample(self, share: float) -> None:
        """A sample's least diameter bounds the whole. Points that do not fit its clusters join it, until all do."""
        sample, start, threshold = scattered(self.distances, self.k + 1)[0], None, 0.0
        while self.bound < self.diameter and self.budget.before(share):
            threshold, colors = self.least_threshold(sample, start, threshold, share)
            if colors is None:
                return
            clusters, misfits = self.extend(sample, colors, threshold)
            if clusters.min() >= 0:
                self.offer(clusters)
            if not misfits:
                return
            sample, start = np.r_[sample, misfits], np.r_[colors, np.full(len(misfits), -1)]

    def minimize(self, *, constrained: bool) -> None:
        if not constrained and self.k < len(self.distances):
            self.grow_sample(0.45 if self.affords(len(self.distances)) else 1)
            if self.best is not None:
                self.offer(polish(self.distances, self.best, self.k, self.budget))
        if self.bound < self.diameter:
            self.least_threshold(np.arange(len(self.distances)), self.best, self.bound, 0.85)
