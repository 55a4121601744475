"""The semidefinite bound for matrices that are too large for eigendecompositions.

Every matrix F gives a bound, through the multipliers S = F F', so F itself is improved by gradient ascent. A step is
two matrix products. With less time F has fewer columns, and the bound falls off gradually.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ....model.arrays import Array, Floats
from ....model.budget import Budget
from .pairing import EPSILON

# Work for each entry of the matrix in one step, and more for each column of F. A proof takes about as much.
WORK_AN_ENTRY, WORK_A_COLUMN = 5.0, 0.055
WANTED_STEPS = 24  # more steps against more columns
FEWEST_STEPS, FEWEST_COLUMNS = 8, 16
BYTES_A_FACTOR = 32  # for each entry of F: itself, its gradient and momentum, and copies
BLOCK_ROWS = 256  # between looks at the clock
SAMPLE = 20_000  # penalties, to find their scale

# The bound has a kink wherever S meets a penalty. It is smoothed over a width that narrows as the steps go on.
FIRST_WIDTH, NARROWING = 1.0, 0.25  # in spreads of the penalties; and how much its inverse grows in a step
MOMENTUM = 0.7
LEVEL_MOMENTUM = 0.6  # of that
FIRST_LENGTH = 3.5  # of S's diagonal, in spreads times the root of a class's size; it shrinks faster than it grows
DAMPING = 1.6  # of the level's steps: with less it swings against the other columns
LONGEST_MOVE = 0.3  # of a row's length: where the penalties have clusters, longer ones overshoot
FIRST_PACE, FASTER, SLOWER = 0.8, 1.02, 0.6  # as a step gains or loses


def columns_within(n: int, work: float, memory: float) -> int:
    """How many columns F should have; 0 if there is too little work or memory for any use."""
    if work < FEWEST_STEPS * n**2 * (WORK_AN_ENTRY + WORK_A_COLUMN * FEWEST_COLUMNS):
        return 0
    wanted = max((work / WANTED_STEPS / n**2 - WORK_AN_ENTRY) / WORK_A_COLUMN, FEWEST_COLUMNS)
    columns = int(min(n, wanted, memory / BYTES_A_FACTOR / n))
    return columns if columns >= min(n, FEWEST_COLUMNS) else 0


class Factored:
    """The first column of `factor` carries the common level of the penalties. The others each add up to 0."""

    def __init__(self, pairs: Floats, colors: int, columns: int) -> None:
        self.pairs, self.colors, n = pairs, colors, len(pairs)
        random = np.random.default_rng(0)
        u, v = random.integers(n, size=(2, SAMPLE))
        sample = pairs[u, v][(u != v) & (pairs[u, v] < np.inf)]
        sample = sample if len(sample) else np.zeros(1)
        # The dearest pairs share no color anyway, so their size should not count.
        spread = float(np.minimum(sample, np.quantile(sample, 0.8)).std() or sample.std() or abs(sample[0]))
        self.unit = 2.0 ** math.frexp(max(spread, 1e-100))[1]  # dividing by it rounds nothing
        self.spread = max(spread / self.unit, 0.5)
        length = FIRST_LENGTH * self.spread * math.sqrt(n / colors)
        self.factor = random.standard_normal((n, columns + 1), np.float32) * np.float32(math.sqrt(length / n))
        if columns == n:
            self.factor[:, 1:] = math.sqrt(length) * np.eye(n, dtype=np.float32)
        level = min(max(float(np.quantile(sample, 1 / colors)) / self.unit, 0), 1e6)
        self.factor[:, 0] = math.sqrt(level + 0.3 * self.spread)
        self.velocity = np.zeros_like(self.factor)
        self.steps, self.pace, self.estimate = 0, FIRST_PACE, -math.inf
        self.best_estimate, self.best = -math.inf, self.factor
        self.step_work = n**2 * (WORK_AN_ENTRY + WORK_A_COLUMN * columns)

    def _excesses(self, factor: Array, budget: Budget) -> Iterator[tuple[slice, Array]]:
        """S less the penalties, some rows at a time. It is -inf on the diagonal and at conflicts."""
        n = len(factor)
        for top in range(0, n, BLOCK_ROWS):
            if not budget.seconds_left:
                raise TimeoutError
            rows = slice(top, top + BLOCK_ROWS)
            excess = factor[rows] @ factor.T
            excess -= np.multiply(self.pairs[rows], 1 / self.unit, out=np.empty_like(excess), casting="same_kind")
            np.fill_diagonal(excess[:, rows], -np.inf)
            yield rows, excess
        budget.spend(self.step_work)

    def _value(self, factor: Array, excess: float) -> float:
        sums = factor.sum(axis=0, dtype=np.float64)
        return float(sums @ sums / self.colors - np.square(factor).sum(dtype=np.float64) - excess) / 2

    def step(self, budget: Budget) -> None:
        with np.errstate(all="ignore"):  # single precision may overflow, which can only weaken the bound
            self._step(budget)

    def _step(self, budget: Budget) -> None:
        factor, width = self.factor, FIRST_WIDTH * self.spread / (1 + NARROWING * self.steps)
        factor[:, 1:] -= factor[:, 1:].mean(axis=0)
        pull, at_kink, excess = np.empty_like(factor), np.empty(len(factor), np.float32), 0.0
        for rows, block in self._excesses(factor, budget):
            np.maximum(block, -width / 2, out=block)
            excess += float(np.maximum(block, 0).sum())
            shares = np.minimum(block * (1 / width) + 0.5, 1, out=block)
            pull[rows] = shares @ factor
            at_kink[rows] = 6 * np.einsum("ij,ij->i", shares, 1 - shares)  # on average 1 for each pair there
        before, self.estimate = self.estimate, self._value(factor, excess)
        if self.estimate > self.best_estimate:
            self.best_estimate, self.best = self.estimate, factor.copy()
        self.pace *= FASTER if self.estimate >= before else SLOWER
        # Each row moves by its gradient over an estimate of its curvature.
        level, lengths = factor[:, 0], np.einsum("ij,ij->i", factor[:, 1:], factor[:, 1:])
        pull += factor
        stiffness = 1 + DAMPING * (1 + at_kink + at_kink.mean()) * np.mean(level**2) / width
        rise = (level.sum() / self.colors - pull[:, 0]) / stiffness
        limit = 0.3 * (np.abs(level) + np.abs(level).mean())
        curvature = 1 + (lengths + lengths.mean()) / 2 / width * (1 + at_kink / factor.shape[1])
        self.velocity *= MOMENTUM if self.estimate >= before else 0
        pull[:, 0] = 0
        self.velocity -= pull * (self.pace / curvature)[:, None]
        moves = np.linalg.norm(self.velocity[:, 1:], axis=1) + 1e-30
        self.velocity *= np.minimum(1, LONGEST_MOVE * np.sqrt(lengths) / moves)[:, None]
        self.velocity[:, 0] = np.clip(rise + LEVEL_MOMENTUM * self.velocity[:, 0], -limit, limit)
        factor += self.velocity
        self.steps += 1

    def bound(self, budget: Budget) -> float:
        """In double precision, and less all that rounding could have added."""
        factor = self.best.astype(np.float64)
        excess = sum(float(np.maximum(block, 0).sum(axis=1).sum()) for _, block in self._excesses(factor, budget))
        magnitude = 2 * float(np.linalg.norm(factor, axis=1).sum()) ** 2 + excess
        bound = (self._value(factor, excess) - (4 * sum(factor.shape) + 16) * EPSILON * magnitude) * self.unit
        return bound if math.isfinite(bound) else -math.inf


def ascend(factored: Factored, budget: Budget, known: float, ceiling: float, stall: float) -> Iterator[float]:
    """Bounds, at ever longer intervals. It ends when a third of its steps has closed less than `stall` of the gap."""
    history, proved, next_proof = [], 0, FEWEST_STEPS
    try:
        while budget.work_left > 2.5 * factored.step_work:
            factored.step(budget)
            history.append(factored.best_estimate * factored.unit)
            if len(history) >= next_proof and history[-1] > known:
                yield factored.bound(budget)
                proved, next_proof = len(history), 2 * len(history)
            gain = history[-1] - history[2 * len(history) // 3 - 1]
            is_hopeless = history[-1] + 4 * gain < known
            if len(history) >= 2 * FEWEST_STEPS and (is_hopeless or gain <= stall * (ceiling - history[-1])):
                break
        if len(history) > proved and history[-1] > known:
            yield factored.bound(budget)
    except TimeoutError:
        return
