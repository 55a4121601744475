"""The scale on which a problem's costs differ, which one huge cost or a large constant does not change."""

import math

import numpy as np

from ...model.arrays import Floats
from ...model.constraints import Constraints
from ...model.storage import Dense, Sparse, Storage

SAMPLE = 2000  # costs of each kind; a median needs no more
NOISE = 1e-15  # costs that differ by this fraction differ only by rounding


def _sample(values: Floats) -> Floats:
    return values[:: 1 + len(values) // SAMPLE]


def _middle(values: Floats) -> float:
    return float(np.sort(values)[(len(values) - 1) // 2])


def usual_difference(storage: Storage, constraints: Constraints) -> float:
    """The median size of a cost, or the median distance from that if it is less. Infinite if none is listed."""
    kinds = [constraints.move_costs, None if constraints.costs is None else constraints.costs[2]]
    kinds += [term.usual_costs() for term in constraints.terms]
    if isinstance(storage, Sparse):
        kinds.append(storage.values)
    elif isinstance(storage, Dense):
        kinds.append(storage.matrix[:: 1 + storage.n**2 // SAMPLE].ravel())
    usual = math.inf
    for values in (np.abs(_sample(kind)) for kind in kinds if kind is not None):
        values = values[(values > 0) & (values < np.inf)]
        if len(values):
            middle = _middle(values)
            distances = np.abs(values - middle)
            distances = distances[distances > NOISE * middle]
            usual = min(usual, middle, _middle(distances) if len(distances) else math.inf)
    return usual
