"""How many groups of a given size a roster needs, where sections and parties may not be cut."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ... import Instance, solve
from ...model.arrays import Floats
from ...model.constraints import Constraints
from ..common import Rules
from .sections import Sections, sections_by

ITERATIONS, ITERATIONS_A_PARTY = 20_000, 10  # for one packing; more would seldom change the answer


def _packs(loads: Floats, count: int, **limits: Any) -> bool:
    """Whether a brief search fits the parties into so many groups."""
    parties = Instance.from_pairs([], vertices=range(len(loads)), default_penalty=0)
    iterations = ITERATIONS + ITERATIONS_A_PARTY * len(loads)
    found = solve(parties, count, sizes=loads, iterations=iterations, threads=1, on_interrupt="raise", **limits)
    return found.coloring is not None


def _fewest(loads: Floats, size: int) -> int:
    least, step = max(math.ceil(loads.sum() / size), 1), 1
    if (loads == 1).all() or loads.max() > size:  # `solve` will name a party that no group can hold
        return least
    fits, count = partial(_packs, loads, capacity=size), least
    while count < len(loads) and not fits(count):
        least, count, step = count + 1, count + 2 * step, 2 * step
    return bisect_left(range(min(count, len(loads))), True, min(least, len(loads)), key=fits)


class Parties:
    """The people who must sit together, each with the seats that they take. Most are single people."""

    def __init__(self, instance: Instance, sections: Sections, given: Rules) -> None:
        rules = Constraints.of(instance, 1, capacity=math.inf, sizes=given.sizes, together=given.together)
        assert rules.sizes is not None
        self.sizes = rules.sizes  # by person
        self.numbers = np.arange(instance.n, dtype=np.int32) if rules.groups is None else rules.groups  # of their party
        self.loads = np.bincount(self.numbers, self.sizes).astype(np.float64)
        self.are_single = (self.loads == 1).all()
        # Someone with a blank is in the section of those whom they must sit with.
        self.of_party = sections_by(self.numbers, sections.codes, len(self.loads))
        self.sections = replace(
            sections, codes=np.where(sections.codes < 0, self.of_party[self.numbers], sections.codes)
        )

    def can_be_even(self, count: int) -> bool:
        return not (self.sizes % 1).any() and _packs(self.loads, count, even=True)

    def fewest_groups(self, size: int) -> int:
        loads, sections = self.loads, self.of_party
        by_section = sum(_fewest(loads[sections == each], size) for each in np.unique(sections[sections >= 0]))
        return by_section if sections.min() >= 0 else max(by_section, _fewest(loads, size))

    def most_full_groups(self, size: int) -> int:
        """At least 1. Those who have no section fill up the sections that lack least."""
        places = self.sections.places(self.sizes)
        spare, filled = self.sizes.sum() - places.sum(), int((places // size).sum())
        for missing in np.sort(size - places % size).tolist():
            filled, spare = (filled + 1, spare - missing) if missing <= spare else (filled, spare)
        return max(filled + int(spare // size), 1)
