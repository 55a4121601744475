"""The breach is 1 if a block's total is exactly 1."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Floats
from .class_shape import CountingShape, Stack
from .tallies import Tally
from .writers import Clauses, Rows


class Lone(CountingShape):
    broken = "{place} holds only one of quota {term}: {names}"

    def count(self, stack: Stack, cell: Array) -> Floats:
        return np.where(np.bincount(cell, stack.amounts) == 1, 1.0, 0.0)

    def add_rows(self, tally: Tally, rows: Rows, blocks: dict[int, Array]) -> None:
        counted = (tally.amounts > 0).astype(np.float64)
        for colors in blocks.values():
            breach = rows.variable(tally.cost)
            for single in np.flatnonzero(tally.amounts == 1):
                rows.limit(tally, colors, np.where(np.arange(len(counted)) == single, 1, -counted), {breach: -1}, 0)

    def add_clauses(self, tally: Tally, clauses: Clauses, switch: int, block: int, inside: Array) -> None:
        one, two = (clauses.at_least(inside, np.minimum(tally.amounts, 2), count) for count in (1, 2))
        clauses.require(switch, np.array([[-one, two]]))
