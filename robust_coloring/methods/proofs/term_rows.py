"""Relations and quotas as rows and variables of a programme over x[v,k]."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.constraints import Constraints
from ...model.errors import InputError
from ...model.shapes.tallies import Tally
from .linear import Linear

WIDEST_RATIO = 1e5  # between the amounts of a priced term; beyond, the solver's tolerances could make a bound false
NUMBERS_A_ROW = 10  # a long row weighs as much as several short ones


def term_size(constraints: Constraints) -> int:
    """Roughly the rows and variables that the terms need."""
    colors, size = constraints.colors, 0
    for term in constraints.relations:
        size += len(term.pairs) * term.definition.rows_a_pair(term, 1 + colors // NUMBERS_A_ROW)
    for quota in constraints.quotas:
        lines = min(quota.definition.rows_a_block(quota.cost), len(quota.vertices))
        size += colors * (1 + quota.tally_size() * lines // NUMBERS_A_ROW)
    return size


def colors_by_block(blocks: Ints | None, colors: int) -> dict[int, Array]:
    """Without the blocks that have no color."""
    if blocks is None:
        return dict(enumerate(np.arange(colors)[:, None]))
    return {block: np.flatnonzero(blocks == block) for block in np.unique(blocks).tolist()}


class TermRows:
    """The `Rows` that each shape writes its terms with."""

    def __init__(self, linear: Linear, x: Array, constraints: Constraints, *, may_be_quadratic: bool) -> None:
        self.linear, self.x, self.is_final = linear, x, may_be_quadratic
        self.variables, self.add, self.barred = linear.variables, linear.add, linear.barred
        self.squares: dict[int, float] = {}
        self.refinements: list[Callable[[Ints], None]] = []
        for term in constraints.relations:
            term.definition.add_rows(term, self, colors_by_block(term.blocks, x.shape[1]))
        for quota in constraints.quotas:
            tally = quota.tally()
            sizes = np.abs(np.r_[tally.amounts, tally.holdings.ravel()])
            is_wide = sizes.max(initial=0) > WIDEST_RATIO * sizes[sizes > 0].min(initial=math.inf)
            if quota.cost and (self.is_final or quota.cost == math.inf or not is_wide):
                quota.definition.add_rows(tally, self, colors_by_block(quota.blocks, x.shape[1]))

    def variable(self, cost: float) -> int:
        return int(self.linear.variables(np.array([cost]), integral=False, upper=math.inf)[0])

    def limit(self, tally: Tally, colors: Array, amounts: Floats, others: dict[int, float], most: float) -> None:
        if most == math.inf:
            return
        columns = np.r_[self.x[tally.vertices[amounts != 0]][:, colors].ravel(), list(others)].astype(np.int64)
        values = np.r_[np.repeat(amounts[amounts != 0], len(colors)), list(others.values())]
        if not len(columns):
            columns, values = np.array([self.variable(math.inf)]), np.ones(1)  # a row of nothing cannot be written
        self.linear.add(columns[None], values, -np.inf, most)

    def leave_out(self, floor: float) -> None:
        if self.is_final:
            raise InputError("a relation or a quota has a shape that cannot be written as linear rows")
        self.variables(np.array([floor]), integral=False)  # the floor is not above 0, so this goes to 1

    def add_tangents(self, coloring: Ints) -> bool:
        """Makes the rows exact at this coloring. Says whether they were not."""
        before = len(self.linear.blocks)
        for refine in self.refinements:
            refine(coloring)
        return len(self.linear.blocks) > before
