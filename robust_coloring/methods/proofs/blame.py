"""Narrows a refutation down to few of its assumptions, which the user is then told to look at."""

from collections.abc import Iterator

import numpy as np

from ...model.arrays import Array
from ..run import Run
from .formula import Formula

SHRINKING_SHARE = 0.5  # of what is left once the answer is known
MOST_SHRINKING = 4_000_000  # iterations
LEAST_TRIAL = 3e7  # work for each switch that might be spared, or twice the refutation's if that is more


def ever_fewer(run: Run, formula: Formula, switches: Array) -> Iterator[Array]:
    """After a no: the places of switches that cannot all be on. Given time, each of the last set is needed.

    It tries to do without each in turn, from the last to the first.
    """
    blamed, trial = np.isin(switches, formula.core), max(LEAST_TRIAL, 2 * formula.work)
    yield np.flatnonzero(blamed)
    budget = run.budget.part(SHRINKING_SHARE, most=MOST_SHRINKING)
    for spared in np.flatnonzero(blamed)[::-1]:
        if not budget.work_left:
            return
        others = switches[blamed & (switches != switches[spared])]
        if blamed[spared] and formula.solve(others.tolist(), switches[:0], budget, trial) is False:
            blamed = np.isin(switches, formula.core)
            yield np.flatnonzero(blamed)
