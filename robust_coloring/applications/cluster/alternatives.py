"""Further clusterings: those that are as tight as the best, and then ever wider ones."""

import math

import numpy as np

from ...model.arrays import Array
from ...model.distance import far_apart
from ...model.options import Solutions
from .distances import diameter_of
from .search import ClusterSearch

WIDENINGS = (1, 1.02, 1.05, 1.1, 1.25, 1.5, 2, 4, math.inf)  # of the best diameter, tried in turn
STEP_SHARE, LONGEST_STEP = 0.03, 10  # of the budget, and in seconds, for one of them


def look_further(
    search: ClusterSearch, best: Array, widest: float, kinds: Array, wanted: Solutions, found: list[Array]
) -> None:
    """Adds clusterings no wider than `widest` to `found`, which so survives Ctrl-C, until enough are far apart."""
    diameter, used = diameter_of(search.distances, best), len(np.unique(best))
    search.options = search.options._replace(**wanted._asdict())
    for level in sorted({min(widest, factor * diameter if factor < math.inf else factor) for factor in WIDENINGS}):
        if not search.budget.seconds_left or not search.affords(len(best)):
            return
        if len(far_apart(best, found, kinds, wanted)) + 1 == wanted.solutions:
            return
        result, _ = search.color(search.distances > level, best, min(STEP_SHARE * search.budget.length, LONGEST_STEP))
        colorings = (each.array for each in (result, *result.alternatives) if each.array is not None)
        found += (clusters.astype(np.int64) for clusters in colorings if len(np.unique(clusters)) >= used)
        found.sort(key=lambda clusters: diameter_of(search.distances, clusters))
