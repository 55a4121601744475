"""A class term in the form that the programmes and the formulas write down: sums over distinct vertices."""

from __future__ import annotations

from dataclasses import dataclass

from ..arrays import Array, Floats

SLACK = 1e-12  # as in the core: of the sum of the amounts' sizes, unless they are whole


@dataclass(frozen=True)
class Tally:
    vertices: Array
    amounts: Floats  # of each vertex, in the plain total
    holdings: Floats  # a row of amounts for each kind that some entry has
    slack: float
    cost: float
    least: Floats
    most: Floats

    def limits(self, block: int) -> tuple[float, float]:
        return float(self.least[block % len(self.least)]), float(self.most[block % len(self.most)])
