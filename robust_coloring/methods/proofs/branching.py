"""Proving optimality by branch and bound."""

import math

from ..run import Run


def branch(run: Run, share: float, usual: float = math.inf, most: float = math.inf) -> None:
    """The core's branch and bound. If it finishes, nothing is better than the best coloring."""
    if run.is_open and run.call("prove", *run.budget.allowance(share, usual, most)) and run.best is not None:
        run.raise_bound(run.objective)
