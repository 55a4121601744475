"""The breach is how many kinds a block has, beyond the first."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Floats
from .class_shape import CountingShape, Stack, holders_by_kind
from .tallies import Tally
from .writers import Clauses, Rows


class Variety(CountingShape):
    broken = "in {place}, the members of quota {term} are of several kinds: {names}"
    least_kind = 0

    def count(self, stack: Stack, cell: Array) -> Floats:
        cells, holders = holders_by_kind(stack, cell)
        return np.bincount(cells, holders > 0).astype(np.float64) - 1

    def add_rows(self, tally: Tally, rows: Rows, blocks: dict[int, Array]) -> None:
        kinds, holders = np.nonzero(tally.holdings)
        for colors in blocks.values():
            breach, present = rows.variable(tally.cost), rows.variables(np.zeros(len(tally.holdings)))
            held = np.c_[rows.x[tally.vertices[holders]][:, colors], present[kinds]]
            rows.add(held, [1] * len(colors) + [-1], -np.inf, 0)
            rows.add(np.r_[present, breach][None], [1] * len(present) + [-1], -np.inf, 1)

    def add_clauses(self, tally: Tally, clauses: Clauses, switch: int, block: int, inside: Array) -> None:
        present = np.array([clauses.at_least(inside, np.sign(row), 1) for row in tally.holdings], np.int64)
        clauses.require(switch, np.array([[-clauses.at_least(present, np.ones(len(present)), 2)]]))
