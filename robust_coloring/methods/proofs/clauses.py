"""Coloring as satisfiability. A SAT solver learns from each dead end, where backtracking meets it again and again.

Each vertex has a switch, and needs a color only while that is on. A refutation says which switches it used.
"""

from __future__ import annotations

import numpy as np

from ...model.arrays import Array, Ints
from ...model.budget import Budget
from .formula import Formula

ORDERED = 100  # vertices; by then the colors are told apart, and further clauses would only be long


def order_colors(formula: Formula, takes: Array) -> None:
    """Colors that are alike can be renamed in the order in which they first appear."""
    n, colors = takes.shape
    for v in range(min(n, ORDERED)):
        formula.add(-takes[v, v + 1 :, None])
        last = min(v, colors - 1)
        formula.add(np.c_[-takes[v, 1 : last + 1], takes[:v, :last].T])


class Clauses:
    """For the vertices 0 .. n - 1, of which the first should be the most tightly knit."""

    def __init__(self, conflicts: Array, allowed: Array, budget: Budget) -> None:
        self.formula = formula = Formula(budget)
        self.switches, self.takes = formula.variables(len(allowed)), formula.variables(*allowed.shape)
        formula.add(np.c_[-self.switches, self.takes])
        formula.add(-self.takes[~allowed][:, None])
        formula.add(-self.takes[conflicts].transpose(0, 2, 1).reshape(-1, 2))
        if allowed.all():
            order_colors(formula, self.takes)

    def solve(self, budget: Budget) -> bool | None:
        """Whether there is a coloring; None if the budget runs out first."""
        return self.formula.solve(self.switches.tolist(), self.takes, budget)

    def coloring(self) -> Ints:
        """After a yes."""
        return np.asarray(self.formula.values.argmax(axis=1), np.int32)
