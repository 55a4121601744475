"""A problem that is told wholly in pairs, which is how the relaxation sees it.

Where vertices care which color they take, each color becomes a vertex too: an anchor. Anchors conflict with each
other, and a vertex's cost for a color is its penalty with that color's anchor.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....model.arrays import Array, Floats
from ..explicit import Explicit

EPSILON = 2.0**-52
SIZE_SLACK = 1e-9  # of the total size: far more than the core allows a class, and than sums of sizes are off by


def fold(matrix: Floats, u: int, v: int, sign: int = 1) -> Floats:
    """Adds the row and column of v, times the sign, to those of u, and leaves v out."""
    matrix = matrix.copy()
    matrix[u] += sign * matrix[v]
    matrix[:, u] += sign * matrix[:, v]
    return np.delete(np.delete(matrix, v, 0), v, 1)


@dataclass(frozen=True, eq=False)
class Pairing:
    pairs: Floats  # inf is a conflict
    colors: int
    anchors: int = 0  # the first so many vertices
    sizes: Floats | None = None
    min_sizes: Floats | None = None  # by color, like the capacities; both are there if the sizes are
    capacities: Floats | None = None
    constant: float = 0.0  # what every coloring pays besides, at least

    @classmethod
    def of(cls, problem: Explicit, *, anchored: bool, besides: float = 0) -> Pairing:
        """Without anchors, each vertex is taken to get its cheapest color. The terms cost at least `besides`."""
        colors, cheapest = problem.costs.shape[1], problem.costs.min(axis=1)
        pairs, anchors = problem.pairs, colors if anchored else 0
        if anchored:
            extra = (problem.costs - cheapest[:, None]) * (1 - EPSILON)
            pairs = np.block([[np.where(np.eye(colors), 0, np.inf), extra.T], [extra, pairs]])
        constant = float(cheapest.sum()) * (1 - len(pairs) * EPSILON) + besides
        plain = cls(pairs, colors, anchors, constant=math.nextafter(constant, -math.inf) if constant else 0)
        if not problem.sizes.any():
            return plain
        sizes = np.r_[np.zeros(anchors), problem.sizes]
        return replace(plain, sizes=sizes, min_sizes=problem.min_sizes, capacities=problem.capacities)

    @property
    def n(self) -> int:
        return len(self.pairs)

    @cached_property
    def gains(self) -> float:
        return float(np.minimum(self.pairs, 0).sum(axis=1).sum()) / 2 * (1 + 2 * self.n * EPSILON)

    def below(self, ceiling: float) -> Pairing:
        """A pair that alone would take the objective above the ceiling may as well be a conflict."""
        most = (max(ceiling - self.constant, 0) + 1e-9 * abs(ceiling) - self.gains) * (1 + 1e-9)
        return replace(self, pairs=np.where(self.pairs > most, np.inf, self.pairs))

    def size_rows(self) -> Floats | None:
        """The sizes as fractions of their total, and the least and the most that each vertex's classmates hold."""
        if self.sizes is None or self.min_sizes is None or self.capacities is None:
            return None
        total = self.sizes.sum()
        sizes, least, most = (np.minimum(x, total) / total for x in (self.sizes, self.min_sizes, self.capacities))
        # A class must take what the others have no room for, and must leave them their minimums.
        least, most = np.maximum(least, 1 - (most.sum() - most)), np.minimum(most, 1 - (least.sum() - least))
        limits = np.array([np.full(self.n, least.min()), np.full(self.n, most.max())])
        limits[:, : self.anchors] = least[: self.anchors], most[: self.anchors]
        return np.array([sizes, limits[0] - sizes - SIZE_SLACK, limits[1] - sizes + SIZE_SLACK])

    def joined(self, u: int, v: int) -> Pairing:
        """The vertices u < v share a color, and so become one."""
        pairs = fold(self.pairs, u, v)
        pairs[u, u] = 0
        sizes = None
        if self.sizes is not None:
            sizes = np.delete(np.where(np.arange(self.n) == u, self.sizes + self.sizes[v], self.sizes), v)
        return self._with(pairs, self.pairs[u, v], self.pairs[[u, v]], sizes)

    def can_mirror(self, v: int) -> bool:
        return self.colors == 2 and self.sizes is None and bool(np.isfinite(self.pairs[v]).all())

    def mirrored(self, u: int, v: int) -> Pairing:
        """The vertices u < v differ. With two colors, v then shares a color with just those that u does not."""
        pairs = fold(self.pairs, u, v, -1)
        pairs[u, u] = 0
        return self._with(pairs, np.delete(self.pairs[v], u).sum(), self.pairs[[u, v]], None)

    def parted(self, u: int, v: int) -> Pairing:
        pairs = self.pairs.copy()
        pairs[u, v] = pairs[v, u] = np.inf
        return replace(self, pairs=pairs)

    def _with(self, pairs: Floats, paid: float, summed: Array, sizes: Floats | None) -> Pairing:
        rounding = EPSILON * (self.n * np.abs(summed[np.isfinite(summed)]).sum() + abs(self.constant))
        return replace(self, pairs=pairs, sizes=sizes, constant=float(self.constant + paid - rounding))
