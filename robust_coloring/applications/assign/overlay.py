"""Pools of resources that no task spans, such as terminals, laid over one another.

Tasks of two pools are never a pair of the instance, so color j can stand for the j-th resource of every pool at once.
The solver then holds tasks by the largest pool, and not tasks by all the resources.
"""

import numpy as np

from ...model.arrays import Ints
from .eligibility import Allowed


class Overlay:
    def __init__(self, suited: Allowed) -> None:
        """Every task has some resource."""
        self.pool_of = np.unique(suited.pools, return_inverse=True)[1]  # for each task
        of_kind = np.empty(len(suited.kinds), np.int64)
        of_kind[suited.kind_of] = self.pool_of
        members = [np.flatnonzero(suited.kinds[of_kind == pool].any(axis=0)) for pool in range(of_kind.max() + 1)]
        self.resources = np.full((len(members), max(map(len, members))), -1, np.int32)  # pools by colors; -1 for none
        self.color_of = np.zeros(suited.kinds.shape[1], int)  # for each resource
        for pool, own in enumerate(members):
            self.resources[pool, : len(own)], self.color_of[own] = own, np.arange(len(own))
        by_kind = self.resources[of_kind]
        self.allowed = Allowed(np.take_along_axis(suited.kinds, by_kind, axis=1) & (by_kind >= 0), suited.kind_of)

    def resources_in(self, colors: Ints) -> Ints:
        return self.resources[self.pool_of, colors]
