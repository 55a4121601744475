"""The largest number of which all costs are multiples. Every objective is then a multiple too, so bounds round up.

A unit of 0 says that there is no such number, and one of infinity that there are no costs. A unit is a whole number
only if the costs are exactly whole. Other costs, such as tenths, are multiples of it to within `UNIT_ERROR`.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from .arrays import Floats, is_whole

UNIT_ERROR = 2e-14  # of a cost; it allows for a unit that is found in several steps
_STEP_ERROR = 2e-15
_MOST_DIVISIONS = 10**6  # of the smallest cost; a finer unit is more likely chance, and gains a bound nothing
MOST_UNITS = 1e11  # in a cost or a sum; beyond, rounding could pass for a unit
_LARGEST_EXACT = 2.0**53
_SAMPLE = 16  # values, which as a rule settle the matter for all


def _inexact(unit: float) -> float:
    return math.nextafter(unit, 0) if unit.is_integer() else unit


def _unit_of_fractions(sizes: Floats) -> float:
    smallest, divisions = float(sizes.min()), 1
    while sizes.max() <= MOST_UNITS * (smallest / divisions):
        counts = sizes / (smallest / divisions)
        misfits = counts[np.abs(counts - np.rint(counts)) > _STEP_ERROR * counts]
        if not len(misfits):
            return _inexact(smallest / divisions)
        further = Fraction(misfits[0]).limit_denominator(_MOST_DIVISIONS // divisions).denominator
        if further == 1:
            break
        divisions *= further
    return 0.0


def unit_of(costs: Floats) -> float:
    """Infinite costs are rules, and do not count."""
    sizes = np.abs(costs[np.isfinite(costs) & (costs != 0)])
    if not len(sizes):
        return math.inf
    if not is_whole(sizes):
        return _unit_of_fractions(sizes)
    if sizes.max() > _LARGEST_EXACT or np.gcd.reduce(sizes[:_SAMPLE].astype(np.int64)) == 1:
        return 1.0
    return float(np.gcd.reduce(sizes.astype(np.int64)))


def unit_of_sum(units: Iterable[float]) -> float:
    """Of an objective whose parts have these units. It reads no further than a part that has none."""
    found = []
    for unit in units:
        if unit == 0:
            return 0.0
        if unit < math.inf:
            found.append(unit)
    return unit_of(np.array(found)) if len(found) > 1 else min(found, default=math.inf)


def unit_of_product(*units: float) -> float:
    """Of costs whose factors have these units."""
    if math.inf in units:
        return math.inf
    product = math.prod(units)
    if all(unit.is_integer() for unit in units):
        return product if product <= _LARGEST_EXACT else 1.0
    return _inexact(product) if 1e-300 < product < math.inf else 0.0


def is_exact(unit: float) -> bool:
    """Whether costs with this unit are whole numbers."""
    return unit == math.inf or (unit > 0 and unit.is_integer())
