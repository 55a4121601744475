"""Disjoint blocks of vertices, whose bounds add up."""

from __future__ import annotations

import math

import numpy as np

from .... import _core
from ....model.arrays import Array, Floats
from ....model.budget import Budget
from ....model.machine import available_memory
from ....model.storage import Sparse
from ...run import Run
from ..bounds import least_term_cost
from .pairing import EPSILON, Pairing
from .relaxation import Relaxation, step_work
from .tightening import FEWEST_STEPS, tighten

MOST_MEMORY = 1e9  # bytes, for the low-rank form
LOW_RANK_STALL = 0.2  # its steps are cheap beside its proof, so it stops at this fraction of the usual stall
WORTHWHILE = 3  # times the stall: blocks that together would close less of the gap are given up
OPTIMISM = 2  # guesses at what blocks will bring are raised by this factor, so that few good ones are lost
LEAST_SHARE = 0.05
WORK_A_PAIR = 15  # to sort the pairs into their blocks


class _Links:
    """The conflicts, or the penalties, that lie within blocks, block by block."""

    def __init__(self, pairs: Array, values: Floats, block: Array, count: int) -> None:
        first = block[pairs[:, 0]]
        rows = np.flatnonzero((first >= 0) & (first == block[pairs[:, 1]]))
        rows = rows[np.argsort(first[rows], kind="stable")] if count > 1 else rows
        self.pairs, self.values, self.block = pairs.take(rows, axis=0), values[rows], first[rows]
        self.start, self.count = np.searchsorted(self.block, np.arange(count + 1, dtype=block.dtype)), count

    def sums(self, values: Floats) -> Floats:
        return np.bincount(self.block, values, self.count).astype(np.float64)


class Blocks:
    def __init__(self, run: Run, budget: Budget, largest: int) -> None:
        assert run.best is not None
        self.run = run
        self.members, self.start, self.outside, work = _core.find_blocks(run.configure(*budget.allowance()), largest)
        budget.spend(work)
        if run.constraints.terms:
            self.outside = math.nextafter(self.outside + least_term_cost(run), -math.inf)
        self.sizes = np.diff(self.start)
        self.largest = int(self.sizes.max(initial=0))
        self.are_whole = self.largest < largest // 3 or len(self.sizes) == 1  # larger ones would be no different
        self.largest_was_bounded = False
        # For the pairs within each block: a bound, and what they cost in the best coloring, which no bound passes.
        self.bounds, self.ceilings = np.zeros(len(self.sizes)), np.zeros(len(self.sizes))
        storage = run.storage
        if not isinstance(storage, Sparse):
            self.bounds[:], self.ceilings[:] = run.gains * (1 + run.instance.n * EPSILON), run.objective - self.outside
        elif self.largest:
            block = np.full(storage.n, -1, np.int32)
            block[self.members] = np.repeat(np.arange(len(self.sizes)), self.sizes)
            barred = np.broadcast_to(np.inf, len(storage.conflicts))
            self.conflicts = _Links(storage.conflicts, barred, block, len(self.sizes))
            self.penalties = links = _Links(storage.pairs, storage.values, block, len(self.sizes))
            self.bounds = links.sums(np.minimum(links.values, 0)) * (1 + np.diff(links.start) * EPSILON)
            is_paid = run.best[links.pairs[:, 0]] == run.best[links.pairs[:, 1]]
            self.ceilings = links.sums(np.where(is_paid, links.values, 0.0))
            budget.spend(WORK_A_PAIR * storage.entries)

    def _announce(self, *terms: float) -> None:
        total = math.fsum([self.outside, *terms])
        self.run.raise_bound(min(total - EPSILON * sum(map(abs, terms)) - EPSILON * abs(total), self.run.objective))

    def _needed(self) -> Floats:
        """What each block must pass to raise the run's bound, even if all the others reached their ceilings."""
        others = self.ceilings.sum() - self.ceilings
        return np.asarray(np.maximum(self.bounds, self.run.bound - self.outside - others))

    def _deserved(self, budget: Budget) -> Budget:
        """Blocks that hold little of the gap get little of the budget."""
        gap, attainable = self.run.objective - self.run.bound, self.outside + float(self.ceilings.sum())
        held = (attainable - self.run.bound) / gap if gap > 0 else 0
        return budget.part(min(1, max(LEAST_SHARE, OPTIMISM * held)))

    def bound_in_low_rank(self, budget: Budget, stall: float) -> None:
        needed = self._needed()
        if not (needed < self.ceilings).any():
            return
        budget = self._deserved(budget)
        before, memory = self.bounds.copy(), min(MOST_MEMORY, available_memory() / 2)
        solver = self.run.configure(*budget.allowance())
        budget.spend(
            _core.bound_blocks(solver, self.members, self.start, memory, LOW_RANK_STALL * stall, needed, self.bounds)
        )
        self.largest_was_bounded = bool((self.bounds > before)[self.sizes.argmax()])
        self._announce(*self.bounds.tolist())

    def _problem_of(self, block: int) -> Pairing:
        members = np.sort(self.members[self.start[block] : self.start[block + 1]])
        matrix = np.zeros((len(members), len(members)))
        for links in (self.conflicts, self.penalties):
            rows = slice(links.start[block], links.start[block + 1])
            u, v = np.searchsorted(members, links.pairs[rows]).T
            matrix[u, v] = matrix[v, u] = links.values[rows]
        return Pairing(matrix, self.run.colors).below(self.ceilings[block])

    def bound_as_matrices(self, budget: Budget, stall: float) -> None:
        """The blocks that promise most for their work come first, and each leaves what it does not use to the rest."""
        budget, promise = self._deserved(budget), self.ceilings - self.bounds
        least = 2 * FEWEST_STEPS * np.array([step_work(size) for size in self.sizes.tolist()])
        order = np.argsort(-promise / least, kind="stable")[: np.count_nonzero(promise > 0)]
        order = order[np.cumsum(least[order]) <= 2 * budget.work_left]
        claims = np.sqrt(promise[order] * least[order])
        total = first = math.nextafter(math.fsum(self.bounds.tolist()), -math.inf)
        tried, untried = 0.0, float(promise[order].sum())
        enough = self.run.bound + WORTHWHILE * stall * (self.run.objective - self.run.bound) - self.outside
        for block, share in zip(order, claims / np.cumsum(claims[::-1])[::-1], strict=True):
            # The blocks so far show how much of their promise the rest will keep.
            kept = min(1, OPTIMISM * (total - first) / tried) if tried else 1
            left = budget.work_left
            if self.run.is_settled or total + kept * untried <= enough or not left:
                return
            tried, untried = tried + promise[block], untried - promise[block]
            others = math.nextafter(total - self.bounds[block], -math.inf)
            needed = max(self.bounds[block], self.run.bound - self.outside - others - untried)
            part = budget.part(min(1, max(share, least[block] / left)))
            for own in tighten(Relaxation(self._problem_of(block)), part, needed, self.ceilings[block], stall):
                self._announce(others, own)
                total = math.nextafter(others + own, -math.inf)
