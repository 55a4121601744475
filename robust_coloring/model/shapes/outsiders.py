"""The breach is a block's members (entries of kind -1), less the holders of its commonest kind (the other entries)."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Floats
from .class_shape import CountingShape, Stack, holders_by_kind
from .tallies import Tally
from .writers import Clauses, Rows


class Outsiders(CountingShape):
    broken = "in {place}, the members of quota {term} have no kind in common: {names}"
    least_kind = -1

    def count(self, stack: Stack, cell: Array) -> Floats:
        members = np.bincount(cell, np.where(stack.kinds == -1, stack.amounts, 0))
        commonest = np.zeros(len(members))
        np.maximum.at(commonest, *holders_by_kind(stack, cell))
        return members - commonest

    def add_rows(self, tally: Tally, rows: Rows, blocks: dict[int, Array]) -> None:
        holdings = tally.holdings if len(tally.holdings) else np.zeros((1, len(tally.vertices)))
        for colors in blocks.values():
            breach, chosen = rows.variable(tally.cost), rows.variables(np.zeros(len(holdings)))
            rows.add(chosen[None], 1, 1, 1)
            for kind, outside in zip(chosen.tolist(), tally.amounts - holdings, strict=True):
                most = float(np.maximum(outside, 0).sum())
                if most:
                    rows.limit(tally, colors, outside, {breach: -1, kind: most}, most)

    def add_clauses(self, tally: Tally, clauses: Clauses, switch: int, block: int, inside: Array) -> None:
        surpluses = (tally.holdings if len(tally.holdings) else np.zeros((1, len(inside)))) - tally.amounts
        clauses.require(switch, np.array([[clauses.at_least(inside, surplus, 0) for surplus in surpluses]]))
