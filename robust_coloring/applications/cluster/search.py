"""The least diameter. Clusters of diameter d are the colorings in which pairs farther apart than d conflict."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ... import Instance, Result
from ...model.arrays import Array, Floats
from ...stages import Stages
from .distances import diameter_of, farthest_members, polish

NEW_POINTS = 12  # join the sample at each round: fewer rounds against smaller proofs


class ClusterSearch:
    def __init__(
        self, distances: Floats, k: int, meter: Stages, options: dict[str, Any], on_better: Callable[[], None]
    ) -> None:
        self.distances, self.k, self.meter, self.options, self.on_better = distances, k, meter, options, on_better
        self.best: Array | None = None
        self.diameter, self.bound = math.inf, 0.0

    def offer(self, clusters: Array) -> None:
        if (diameter := diameter_of(self.distances, clusters)) <= self.diameter:
            improved, self.best, self.diameter = diameter < self.diameter, clusters, diameter
            if improved:
                self.on_better()

    def color(
        self, conflicts: Array, start: Array | None, effort: float, penalties: Array | None = None
    ) -> tuple[Result, Array | None]:
        """`effort` is in seconds."""
        n, meter = len(conflicts), self.meter
        instance = Instance.from_matrix(
            np.broadcast_to(0.0, (n, n)) if penalties is None else penalties, conflicts=conflicts
        )
        result = meter.step(instance, self.k, effort, start=start, **self.options)
        meter.estimate += 6e-8 * n * n
        return result, None if result.array is None else result.array.astype(np.int64)

    def least_threshold(
        self, points: Array, start: Array | None, low: float, share: float
    ) -> tuple[float, Array | None]:
        """Bisects for the least diameter from `low` up at which these points can be colored, below the best."""
        distances = self.distances[np.ix_(points, points)] if len(points) < len(self.distances) else self.distances
        levels = np.unique(np.r_[low, distances[(distances > low) & (distances < self.diameter)]])
        first, last, found, eager = 0, len(levels), None, len(points) < len(self.distances)
        while first < last and (self.meter.before(share) or self.best is None):
            # A sample usually fits where the last one did; with nothing yet, start where it is easiest.
            middle = 0 if eager else last - 1 if self.best is None else (first + last) // 2
            effort = max(0.03 * self.meter.whole, 1e-7 * distances.size) if self.meter.whole < 1e6 else 10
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
        """Places the other points, hardest first, and lists some of those that would not fit."""
        n = len(self.distances)
        clusters = np.full(n, -1)
        clusters[sample] = colors
        farthest, misfits = farthest_members(self.distances, clusters, self.k), []
        nearest = np.where(clusters < 0, farthest.min(axis=0), -np.inf)
        for _ in range(n - len(sample)):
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
            self.meter.estimate += 2e-5 + 3e-9 * n
        return clusters, misfits

    def grow_sample(self, share: float) -> None:
        """A sample's least diameter bounds the whole. Points that do not fit its clusters join it, until all do."""
        chosen = [int(np.argmax(self.distances[0]))]
        while len(chosen) <= self.k:
            gaps = self.distances[chosen].min(axis=0)
            gaps[chosen] = -1
            chosen.append(int(np.argmax(gaps)))
        sample, start, threshold = np.array(chosen), None, 0.0
        while self.bound < self.diameter and self.meter.before(share):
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
            self.grow_sample(0.45)
            if self.best is not None:
                self.offer(polish(self.distances, self.best, self.k))
        if self.bound < self.diameter:
            self.least_threshold(np.arange(len(self.distances)), self.best, self.bound, 0.85)
