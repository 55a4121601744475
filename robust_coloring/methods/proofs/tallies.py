"""A class term in the form that the programmes and the formulas write down: sums over distinct vertices."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.arrays import Array, Floats, Ints, is_whole
from ...model.class_terms import SLACK, ClassTerm


def colors_by_block(blocks: Ints | None, colors: int) -> dict[int, Array]:
    """Without the blocks that have no color."""
    if blocks is None:
        return dict(enumerate(np.arange(colors)[:, None]))
    return {block: np.flatnonzero(blocks == block) for block in np.unique(blocks).tolist()}


@dataclass(frozen=True)
class Tally:
    term: ClassTerm
    vertices: Array
    amounts: Floats  # of each vertex, in the plain total
    holdings: Floats  # a row of amounts for each kind that some entry has
    slack: float

    @classmethod
    def of(cls, term: ClassTerm) -> Tally:
        vertices, column = np.unique(term.vertices, return_inverse=True)
        kinds = np.full(len(column), -1) if term.kinds is None else term.kinds
        listed, row = np.unique(np.r_[-1, kinds], return_inverse=True)
        sums = np.zeros((len(listed), len(vertices)))
        np.add.at(sums, (row[1:], column), term.amounts)
        slack = 0.0 if is_whole(term.amounts) else SLACK * float(np.abs(term.amounts).sum())
        return cls(term, vertices, sums[0], sums[1:], slack)

    def limits(self, block: int) -> tuple[float, float]:
        least, most = self.term.least, self.term.most
        return float(least[block % len(least)]), float(most[block % len(most)])


def tally_size(term: ClassTerm) -> int:
    """The numbers in its `Tally`, at most."""
    return len(term.vertices) * (1 if term.kinds is None else 1 + len(np.unique(term.kinds)))
