"""Relations and quotas as rows and variables of a programme over x[v,k]."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.constraints import Constraints
from ...model.terms import PairTerm
from .linear import Linear
from .tallies import Tally, colors_by_block, tally_size

MOST_TOTALS = 300  # of a priced range, for it to have a row between each two; with more it has tangents
FIRST_TANGENTS = 0.25 * 2.0 ** np.arange(8)  # distances from the range, in its largest amount
WIDEST_RATIO = 1e5  # between the amounts of a priced term; beyond, the solver's tolerances could make a bound false
NUMBERS_A_ROW = 10  # a long row weighs as much as several short ones


def term_size(constraints: Constraints) -> int:
    """Roughly the rows and variables that the terms need."""
    colors, size = constraints.colors, 0
    for term in constraints.relations:
        blocks = colors if term.blocks is None else int(term.blocks.max()) + 1
        size += len(term.pairs) * blocks * (blocks if term.shape == "table" else 1 + colors // NUMBERS_A_ROW)
    for quota in constraints.quotas:
        lines = MOST_TOTALS if quota.shape == "range" and quota.cost < math.inf else 2
        size += colors * (1 + tally_size(quota) * min(lines, len(quota.vertices)) // NUMBERS_A_ROW)
    return size


def _possible_totals(amounts: Floats) -> Floats | None:
    """In rising order; None if there are too many."""
    totals = np.zeros(1)
    for amount in amounts:
        totals = np.union1d(totals, totals + amount)
        totals = totals[np.diff(totals, prepend=-np.inf) > 1e-13 * np.abs(amounts).sum()]
        if len(totals) > MOST_TOTALS:
            return None
    return totals


class TermRows:
    """The square of a distance is convex, so lines from below can stand for it.

    They are exact if there is one between each two totals that a block can have. Where those are too many, the square
    stays in the objective if it `may_be_quadratic`. Otherwise it has some tangents, and `add_tangents` brings more.
    """

    def __init__(self, linear: Linear, x: Array, constraints: Constraints, *, may_be_quadratic: bool) -> None:
        self.linear, self.x, self.may_be_quadratic = linear, x, may_be_quadratic
        self.squares: dict[int, float] = {}  # what the squares of some variables cost
        self.curves: list[tuple[Tally, int, Array, int, set[float]]] = []  # with its block, colors, variable, tangents
        for term in constraints.relations:
            self._relation(term, colors_by_block(term.blocks, x.shape[1]))
        shapes = {"range": self._range, "lone": self._lone, "outsiders": self._outsiders, "variety": self._variety}
        for quota in constraints.quotas:
            tally = Tally.of(quota)
            sizes = np.abs(np.r_[tally.amounts, tally.holdings.ravel()])
            is_wide = sizes.max(initial=0) > WIDEST_RATIO * sizes[sizes > 0].min(initial=math.inf)
            if quota.cost and (may_be_quadratic or quota.cost == math.inf or not is_wide):
                shapes[quota.shape](tally, colors_by_block(quota.blocks, x.shape[1]))

    def _relation(self, term: PairTerm, blocks: dict[int, Array]) -> None:
        if term.table is not None:
            self._table(term, term.table[np.ix_(list(blocks), list(blocks))], list(blocks.values()))
            return
        block_of = np.arange(self.x.shape[1]) if term.blocks is None else term.blocks
        distances = np.ceil(term.weights) if term.shape == "apart" else np.zeros(len(term.pairs))
        for distance in np.unique(distances):
            u, v = term.pairs[distances == distance].T
            for block in blocks:
                # Each color on the one side rules out each on the other, so the row covers them all.
                own = block_of >= block if term.shape == "before" else block_of == block
                other = block_of <= block if term.shape == "before" else abs(block_of - block) < distance
                self.linear.barred.append(self.x[u[u == v]][:, own & other].ravel())
                self.linear.add(np.c_[self.x[u[u != v]][:, own], self.x[v[u != v]][:, other]], 1, -np.inf, 1)

    def _table(self, term: PairTerm, table: Floats, blocks: list[Array]) -> None:
        """A variable for each pair and each two blocks, of which the rows and columns add up to the pair's x."""
        (u, v), weights = term.pairs[term.weights != 0].T, term.weights[term.weights != 0]
        both = self.linear.variables(weights[:, None, None] * table, integral=False)
        for place, colors in enumerate(blocks):
            signs = [1] * len(blocks) + [-1] * len(colors)
            self.linear.add(np.c_[both[:, place], self.x[u][:, colors]], signs, 0, 0)
            self.linear.add(np.c_[both[:, :, place], self.x[v][:, colors]], signs, 0, 0)

    def _variable(self, cost: float) -> int:
        return int(self.linear.variables(np.array([cost]), integral=False, upper=math.inf)[0])

    def _row(self, tally: Tally, colors: Array, amounts: Floats, others: dict[int, float], most: float) -> None:
        """The block's total of these amounts, plus some other variables times their coefficients, is at most `most`."""
        if most == math.inf:
            return
        columns = np.r_[self.x[tally.vertices[amounts != 0]][:, colors].ravel(), list(others)].astype(np.int64)
        values = np.r_[np.repeat(amounts[amounts != 0], len(colors)), list(others.values())]
        if not len(columns):
            columns, values = np.array([self._variable(math.inf)]), np.ones(1)  # a row of nothing cannot be written
        self.linear.add(columns[None], values, -np.inf, most)

    @staticmethod
    def _unit(tally: Tally) -> float:
        return float(np.abs(tally.amounts).max(initial=0)) or 1.0

    def _line(self, tally: Tally, block: int, colors: Array, square: int, one: float, other: float) -> None:
        """The square lies above the line through its values at two totals, or above its tangent if they are equal."""
        (least, most), unit = tally.limits(block), self._unit(tally)
        near, far = ((total - min(max(total, least), most)) / unit for total in (one, other))
        slope = 2 * near if one == other else (far - near) * (far + near) * unit / (other - one)
        if near or far:
            self._row(tally, colors, slope * tally.amounts / unit, {square: -1}, slope * one / unit - near**2)

    def _range(self, tally: Tally, blocks: dict[int, Array]) -> None:
        cost, unit = tally.term.cost, self._unit(tally)
        totals = _possible_totals(tally.amounts) if cost < math.inf else None
        for block, colors in blocks.items():
            least, most = tally.limits(block)
            if cost == math.inf or (totals is None and self.may_be_quadratic):
                beyond = {} if cost == math.inf else {self._variable(0): -1.0}
                self.squares |= dict.fromkeys(beyond, cost * unit**2)
                self._row(tally, colors, tally.amounts / unit, beyond, (most + tally.slack) / unit)
                self._row(tally, colors, -tally.amounts / unit, beyond, (tally.slack - least) / unit)
                continue
            square = self._variable(cost * unit**2)
            if totals is None:
                self.curves.append((tally, block, colors, square, set()))
                ends = np.r_[least - unit * FIRST_TANGENTS, most + unit * FIRST_TANGENTS]
                lines = [(total, total) for total in ends[np.isfinite(ends)]]
            else:
                lines = list(pairwise(totals)) or [(0, 0)]
            for one, other in lines:
                self._line(tally, block, colors, square, one, other)

    def add_tangents(self, coloring: Ints) -> bool:
        """Makes the programme exact at this coloring. Says whether it was not."""
        before = len(self.linear.blocks)
        for tally, block, colors, square, known in self.curves:
            if (total := float(tally.amounts @ np.isin(coloring[tally.vertices], colors))) not in known:
                known.add(total)
                self._line(tally, block, colors, square, total, total)
        return len(self.linear.blocks) > before

    def _lone(self, tally: Tally, blocks: dict[int, Array]) -> None:
        counted = (tally.amounts > 0).astype(np.float64)
        for colors in blocks.values():
            breach = self._variable(tally.term.cost)
            for single in np.flatnonzero(tally.amounts == 1):
                self._row(tally, colors, np.where(np.arange(len(counted)) == single, 1, -counted), {breach: -1}, 0)

    def _outsiders(self, tally: Tally, blocks: dict[int, Array]) -> None:
        holdings = tally.holdings if len(tally.holdings) else np.zeros((1, len(tally.vertices)))
        for colors in blocks.values():
            breach, chosen = self._variable(tally.term.cost), self.linear.variables(np.zeros(len(holdings)))
            self.linear.add(chosen[None], 1, 1, 1)
            for kind, outside in zip(chosen.tolist(), tally.amounts - holdings, strict=True):
                most = float(np.maximum(outside, 0).sum())
                if most:
                    self._row(tally, colors, outside, {breach: -1, kind: most}, most)

    def _variety(self, tally: Tally, blocks: dict[int, Array]) -> None:
        kinds, holders = np.nonzero(tally.holdings)
        for colors in blocks.values():
            breach, present = self._variable(tally.term.cost), self.linear.variables(np.zeros(len(tally.holdings)))
            held = np.c_[self.x[tally.vertices[holders]][:, colors], present[kinds]]
            self.linear.add(held, [1] * len(colors) + [-1], -np.inf, 0)
            self.linear.add(np.r_[present, breach][None], [1] * len(present) + [-1], -np.inf, 1)
