"""Pools of resources that no task spans, such as terminals, laid over one another.

Tasks of two pools are never a pair of the instance, so color j can stand for the j-th resource of every pool at once.
The solver then holds tasks by the largest pool, and not tasks by all the resources.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.arrays import Array, Ints
from .eligibility import Allowed


@dataclass(frozen=True, eq=False)
class Overlay:
    pool_of: Array  # for each task
    resources: Array  # pools by colors; -1 past the end of a pool
    color_of: Array  # for each resource
    allowed: Allowed  # tasks by colors

    @classmethod
    def of(cls, suited: Allowed) -> Overlay:
        """Every task has some resource."""
        pool_of = np.unique(suited.pools, return_inverse=True)[1]
        of_kind = np.empty(len(suited.kinds), np.int64)
        of_kind[suited.kind_of] = pool_of
        members = [np.flatnonzero(suited.kinds[of_kind == pool].any(axis=0)) for pool in range(pool_of.max() + 1)]
        resources, color_of = np.full((len(members), max(map(len, members))), -1), np.zeros(suited.kinds.shape[1], int)
        for pool, own in enumerate(members):
            resources[pool, : len(own)], color_of[own] = own, np.arange(len(own))
        kinds = np.take_along_axis(suited.kinds, resources[of_kind], axis=1) & (resources[of_kind] >= 0)
        return cls(pool_of, resources, color_of, Allowed(kinds, suited.kind_of))

    def resources_in(self, colors: Ints) -> Ints:
        return np.asarray(self.resources[self.pool_of, colors], np.int32)
