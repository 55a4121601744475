"""A problem written out in full, as the mathematical programmes need it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.constraints import Constraints
from ...model.instance import Instance, storage_of

Report = Callable[[str, Any], None]  # how a proof tells of a "coloring", a "bound" and so on, as it goes


@dataclass(frozen=True)
class Explicit:
    pairs: Floats  # n x n; inf is a conflict
    costs: Floats  # n x colors; inf is forbidden
    sizes: Floats
    capacities: Floats
    min_sizes: Floats
    constraints: Constraints  # for its terms, and the groups that must share a color unless they have been merged

    @classmethod
    def of(cls, instance: Instance, constraints: Constraints, colors: int) -> Explicit:
        return cls(
            storage_of(instance).to_matrix(),
            constraints.cost_matrix(instance.n, colors),
            np.zeros(instance.n) if constraints.sizes is None else constraints.sizes,
            np.full(colors, np.inf) if constraints.capacities is None else constraints.capacities,
            np.zeros(colors) if constraints.min_sizes is None else constraints.min_sizes,
            constraints,
        )

    @cached_property
    def gains(self) -> float:
        """The sum of the negative penalties, and of all that the terms can gain."""
        return float(np.minimum(self.pairs, 0).sum() / 2) + self.constraints.terms_floor

    def magnitude(self, objective: float) -> float:
        """No single cost in a coloring with this objective, or a better one, is larger than this in size."""
        return max(objective, 0) - self.gains

    def color_groups(self) -> list[Array]:
        """The colors that no vertex can tell apart, group by group."""
        if not all(term.is_alike() for term in self.constraints.terms):
            return list(np.arange(len(self.capacities))[:, None])
        traits = np.vstack([self.costs, self.capacities, self.min_sizes]).T
        group = np.unique(traits, axis=0, return_inverse=True)[1].ravel()
        return [np.flatnonzero(group == i) for i in range(group.max() + 1)]

    def objective(self, colors: Ints) -> float:
        together = self.pairs[colors[:, None] == colors].sum() / 2
        for_terms = sum(term.payments(colors).sum() for term in self.constraints.terms)
        return float(together + self.costs[np.arange(len(colors)), colors].sum() + for_terms)
