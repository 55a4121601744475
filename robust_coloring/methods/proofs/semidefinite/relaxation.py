"""The semidefinite relaxation of a problem that fits in a matrix, solved by alternating directions (ADMM).

Y[u,v] is 1 where two vertices share a color. It lies between 0 and 1, meets the cuts and the limits on sizes, and
Y - 1/colors is positive semidefinite. Each step moves Y onto the linear conditions and then onto the cone. The
multipliers of any step give a valid bound, so it does not matter how far the steps have converged.
"""

from __future__ import annotations

import copy
import math

import numpy as np

from .... import _core
from ....model.arrays import Floats
from ....model.budget import Budget
from .pairing import EPSILON, Pairing, fold

OVERSHOOT = 1.6  # over-relaxation: fewer steps, until it nears 2
SWEEPS = 2  # over the cuts in a step: closer prices against the time that they take
TUNING_INTERVAL = 5  # steps between changes of the stiffness
DUAL_BIAS = 0.5  # below 1 the multipliers, which make the bound, settle sooner than the shares

# More cuts tighten the bound, and slow each step down.
CUTS_A_VERTEX = 8  # in one renewal
CUT_ENTRIES = 60  # of all cuts together, for each entry of the matrix
SEPARATION_STEPS = 4  # a renewal may take the work of so many steps
MOST_SEPARATION = 5e7  # work; Ctrl-C waits for it


def step_work(n: int) -> float:
    return 50_000 + 130 * n**2 + 0.14 * n**3


def _balance(costs: Floats, free: Floats) -> Floats:
    """How much each vertex weighs in a step. Heavy and light vertices would otherwise converge at different rates.

    Dividing by the squares of these factors would give every row of the costs the same size. Going only halfway
    there leaves room for the conflicts, which have no size.
    """
    factors, squares, counts = np.ones(len(costs)), costs**2, np.maximum(free.sum(axis=1), 1)
    for _ in range(8):
        rows = np.sqrt(squares @ factors**-2 / counts)
        factors = np.sqrt(factors * np.maximum(rows, 1e-3 * rows.mean() + 1e-30))
    return np.asarray(np.sqrt(np.maximum(factors / factors.mean(), 0.05)))


class Relaxation:
    """`shares` is Y after the linear conditions, `cone` is Y - 1/colors after the cone, and `dual` prices their
    difference. `stiffness` says how hard that difference is pulled on. Each row of `signs` is a cut: see cuts.h.
    """

    def __init__(self, problem: Pairing) -> None:
        finite = np.abs(problem.pairs[np.isfinite(problem.pairs)])
        self.unit = 2.0 ** math.frexp(max(finite.max(initial=0), 1e-290))[1]  # dividing by it rounds nothing
        self._pose(problem)
        n = problem.n
        self.factors = _balance(self.costs, self.free)
        self.cone, self.dual = np.eye(n) * (1 - 1 / problem.colors), np.zeros((n, n))
        self.signs, self.prices, self.size_prices = np.zeros((0, n), np.int8), np.zeros(0), np.zeros(n)
        usual_cost = np.linalg.norm(self.costs / np.outer(self.factors, self.factors))
        self.stiffness = float(usual_cost / np.linalg.norm(self.factors**2)) or 1.0
        self.shares = np.eye(n)
        self.steps = 0
        self._weigh()

    def _pose(self, problem: Pairing) -> None:
        self.problem, self.size_rows = problem, problem.size_rows()
        self.free = np.isfinite(problem.pairs) - np.eye(problem.n)
        self.costs = np.where(self.free, problem.pairs, 0) / self.unit

    def _weigh(self) -> None:
        self.weights = np.outer(self.factors, self.factors)
        self.give = self.free / (self.stiffness * self.weights**2)

    def _project(self, point: Floats, give: Floats, sweeps: int) -> float:
        if not len(self.prices) and self.size_rows is None:
            return 0
        cuts = self.problem.colors, self.signs, self.prices
        return _core.project(point, give, *cuts, self.size_rows, self.size_prices, sweeps)

    def step(self, budget: Budget) -> None:
        n, even = self.problem.n, 1 / self.problem.colors
        shares = (self.cone + even) * self.free + (self.dual - self.costs) * self.give
        budget.spend(step_work(n) + self._project(shares, self.give, SWEEPS))
        np.clip(shares, 0, 1, out=shares)
        shares.flat[:: n + 1] = 1
        moved = OVERSHOOT * (shares - even) + (1 - OVERSHOOT) * self.cone
        pulled = moved * self.weights - self.dual / (self.stiffness * self.weights)
        values, vectors = np.linalg.eigh(pulled)
        negative = int(np.searchsorted(values, 0))
        roots = vectors[:, :negative] * np.sqrt(-self.stiffness * values[:negative]) * self.factors[:, None]
        self.dual = roots @ roots.T  # positive semidefinite by construction, however rough the eigenvectors
        before = self.cone
        self.cone = (pulled + self.dual / (self.stiffness * self.weights)) / self.weights
        self.shares = shares
        self.steps += 1
        if self.steps % TUNING_INTERVAL == 0:
            self._tune(shares - even - self.cone, self.cone - before, values[negative:], values[:negative])

    def _tune(self, mismatch: Floats, movement: Floats, cone_values: Floats, dual_values: Floats) -> None:
        """Keeps the two residuals, each relative to the size of its side, in balance."""
        primal = np.linalg.norm(mismatch * self.weights) / (np.linalg.norm(cone_values) + 1e-9)
        dual = np.linalg.norm(movement * self.weights) / (np.linalg.norm(dual_values) + 1e-9)
        change = min(2, max(0.5, float(DUAL_BIAS * (primal + 1e-12) / (dual + 1e-12)) ** 0.4))
        self.stiffness = min(1e20, max(1e-30, self.stiffness * change))
        self._weigh()

    @property
    def estimate(self) -> float:
        """What the shares cost. It tends to the relaxation's value, and proves nothing."""
        return float(np.vdot(self.costs, self.shares)) / 2 * self.unit + self.problem.constant

    def bound(self, budget: Budget) -> float:
        """The least that the Lagrangian can be, less all that rounding could have added to it."""
        n, colors = self.problem.n, self.problem.colors
        pull = np.zeros((n, n))
        budget.spend(20_000 + 10 * n**2 + self._project(pull, self.free, 0))
        shortfall = (np.minimum(self.costs - pull - self.dual, 0) * self.free).sum(axis=1).sum()
        value = (self.dual.sum(axis=1).sum() / colors - np.trace(self.dual) + shortfall) / 2
        # No entry of the dual is off by more than its rounding factor times the lengths of its two roots.
        magnitude = 2 * np.sqrt(np.diagonal(self.dual)).sum() ** 2 - shortfall
        members, surplus = np.count_nonzero(self.signs, axis=1), np.abs(self.signs.sum(axis=1, dtype=np.int64))
        each, larger = np.divmod(surplus, colors)
        limits = colors * each * (each - 1) // 2 + larger * each - (members - surplus) // 2
        value += self.prices @ limits
        magnitude += self.prices @ members**2
        if self.size_rows is not None:
            value += self.size_prices @ np.where(self.size_prices > 0, self.size_rows[1], self.size_rows[2])
            magnitude += 4 * np.abs(self.size_prices).sum()
        rounding = (4 * n + len(self.prices) + 16) * EPSILON * magnitude + 1e-300
        bound = float(value - rounding) * self.unit + self.problem.constant
        return bound - EPSILON * abs(bound) if math.isfinite(bound) else -math.inf

    def renew_cuts(self, budget: Budget, seed: int) -> None:
        """Drops the cuts that have no price, and adds the deepest that the shares break."""
        n, active = self.problem.n, self.prices > 0
        self.signs, self.prices = self.signs[active], self.prices[active]
        wanted, work = CUTS_A_VERTEX * n, min(SEPARATION_STEPS * step_work(n), MOST_SEPARATION)
        found, depths, work = _core.separate(self.shares, self.problem.colors, self.signs, 3 * wanted, seed, work)
        budget.spend(work)
        found = found[np.argsort(-depths, kind="stable")[:wanted]]
        room = CUT_ENTRIES * n**2 - (np.count_nonzero(self.signs, axis=1) ** 2).sum()
        found = found[np.cumsum(np.count_nonzero(found, axis=1) ** 2) <= room]
        self.signs, self.prices = np.vstack([self.signs, found]), np.r_[self.prices, np.zeros(len(found))]

    def child(self, problem: Pairing, u: int, v: int, sign: int) -> Relaxation:
        """Goes on from here, for a problem in which v has become `sign` times u; or, for 0, conflicts with it."""
        child = copy.copy(self)
        child._pose(problem)
        kept = np.arange(self.problem.n) != v if sign else np.ones(self.problem.n, bool)
        if sign:
            child.dual, child.cone = fold(self.dual, u, v, sign), self.cone[kept][:, kept]
            child.factors = self.factors[kept]
        survivors = (self.prices > 0) & (sign * self.signs[:, u] * self.signs[:, v] == 0)
        signs = self.signs[survivors]
        signs[:, u] += sign * signs[:, v]
        child.signs, child.prices = np.ascontiguousarray(signs[:, kept]), self.prices[survivors]
        child.size_prices = self.size_prices[kept]
        child._weigh()
        return child
