"""Binary programmes over x[i,k] (vertex i has color k) and y[i,j] (a pair shares a color)."""

from collections.abc import Iterator

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.constraints import Constraints
from ...model.errors import InputError
from .explicit import Explicit
from .linear import Linear
from .term_rows import TermRows, term_size

MOST_ROWS = 1_000_000  # HiGHS needs over a kilobyte for each


def require_programme_fits(n: int, colors: int, constraints: Constraints) -> None:
    rows = n + colors * n * (n - 1) // 2 + term_size(constraints)
    if rows > MOST_ROWS:
        raise InputError(
            f"the paper's programme for {n:,} vertices and {colors:,} colors has {rows:,} constraints, "
            f"more than the limit of {MOST_ROWS:,}; use the method exact or auto"
        )


class Programme(Linear):
    """As printed, it is section 4.1 of the paper, plus rows for any side constraints.

    Otherwise it drops the pairs that cost nothing, lets y be continuous, and uses cliques to fix colors and to
    make the relaxation pay for groups that are larger than the number of colors.
    """

    def __init__(self, problem: Explicit, as_printed: bool, *, may_be_quadratic: bool = False) -> None:
        super().__init__()
        self.problem = problem
        self.n, self.colors = problem.costs.shape
        self.x = self.variables(problem.costs)
        soft = np.isfinite(problem.pairs) & (as_printed | (problem.pairs != 0))
        self.pairs = np.argwhere(np.triu(soft, 1))
        self.y = np.full((self.n, self.n), -1)
        self.y[tuple(self.pairs.T)] = self.variables(problem.pairs[tuple(self.pairs.T)], integral=as_printed)

        self.add(self.x, 1, 1, 1)
        wished = problem.pairs[tuple(self.pairs.T)] < 0
        self.add_for_each_color(np.argwhere(np.triu(np.isinf(problem.pairs))), [1, 1], -np.inf, 1)
        self.add_for_each_color(self.pairs[~wished], [1, 1, -1], -np.inf, 1)
        # The objective pushes y up where it is a gain, so the rows hold it down wherever the colors differ.
        self.add_for_each_color(self.pairs[wished], [1, -1, 1], -np.inf, 1)
        if problem.constraints.groups is not None:
            _, firsts, which = np.unique(problem.constraints.groups, return_index=True, return_inverse=True)
            bonds = np.c_[firsts[which], np.arange(self.n)]
            self.add_for_each_color(bonds[bonds[:, 0] != bonds[:, 1]], [1, -1], 0, 0)
        for color in np.flatnonzero(problem.min_sizes):
            least = problem.min_sizes[color]
            self.add(self.x[None, :, color], -np.minimum(problem.sizes, least) / least, -np.inf, -1)
        for color in np.flatnonzero(problem.capacities < problem.sizes.sum()):
            unit = problem.capacities[color] or problem.sizes[problem.sizes > 0].min()
            self.barred.append(self.x[problem.sizes > problem.capacities[color] * (1 + 1e-12), color])
            self.add(self.x[None, :, color], np.minimum(problem.sizes, 2 * unit) / unit, -np.inf, 1)
        self.terms = TermRows(self, self.x, problem.constraints, may_be_quadratic=may_be_quadratic)
        self.fixed: list[int] = []
        if not as_printed:
            self.strengthen()

    def add_for_each_color(self, pairs: Array, coefficients: list[int], lower: float, upper: float) -> None:
        """A row for each pair (u, v) and color k, over x[u,k], x[v,k] and, with a third coefficient, y[u,v]."""
        u, v = pairs.T
        columns = [self.x[u].ravel(), self.x[v].ravel(), np.repeat(self.y[u, v], self.colors)]
        self.add(np.stack(columns[: len(coefficients)], axis=1), coefficients, lower, upper)

    def cliques(self, linked: Array) -> Iterator[Array]:
        """A greedy clique around each vertex, each once."""
        seen, degrees = set(), linked.sum(axis=1)
        for seed in range(self.n):
            members, candidates = [seed], linked[seed].copy()
            while candidates.any():
                members.append(int(np.argmax(candidates * (1 + degrees))))
                candidates &= linked[members[-1]]
            key = frozenset(members)
            if key not in seen:
                seen.add(key)
                yield np.sort(members)

    def strengthen(self) -> None:
        hard = sorted(self.cliques(np.isinf(self.problem.pairs)), key=len)
        for clique in hard:
            if len(clique) > 2:
                self.add(self.x[clique].T, 1, -np.inf, 1)
        if len(self.problem.color_groups()) == 1:
            self.fixed = hard[-1][: self.colors].tolist()
            for color, vertex in enumerate(self.fixed):
                self.barred.append(np.delete(self.x[vertex], color))
        for clique in self.cliques(self.problem.pairs > 0):
            size, larger = divmod(len(clique), self.colors)
            joined = self.colors * size * (size - 1) // 2 + larger * size
            if joined:
                columns = self.y[np.ix_(clique, clique)]
                self.add(columns[columns >= 0][None], 1, joined, np.inf)

    def encode(self, colors: Ints) -> Floats:
        """The values of x and y. Those of the terms' variables follow from them."""
        if self.fixed:
            first = colors[self.fixed].tolist()
            colors = np.argsort(first + sorted(set(range(self.colors)) - set(first)))[colors].astype(np.int32)
        shared = colors[self.pairs[:, 0]] == colors[self.pairs[:, 1]]
        return np.concatenate([(colors[:, None] == np.arange(self.colors)).ravel(), shared], dtype=np.float64)

    def decode(self, values: object) -> Ints:
        return np.asarray(np.asarray(values)[self.x].argmax(axis=1), np.int32)
