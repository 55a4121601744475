"""Listed pairs: conflicts, dislikes and wishes. They are the instance's own penalties, so they need no terms."""

from collections.abc import Hashable, Iterator

import numpy as np

from ....model.arrays import Array, Ints
from ....model.errors import counted
from ....model.storage import Sparse
from .goal import Goal, Outcome, Setting

Pair = tuple[Hashable, Hashable, float]


class ListedPairs(Goal):
    part = "pairs"

    def __init__(self, setting: Setting, listed: Sparse, parties: Ints) -> None:
        self.setting, self.listed, self.parties = setting, listed, parties

    def _share(self, plan: Ints, pairs: Ints) -> Array:
        """Those who sit out meet nobody but their own party."""
        plan = np.where(plan < 0, -1 - self.parties, plan) if self.setting.has_bench else plan
        return np.asarray(plan[..., pairs[:, 0]] == plan[..., pairs[:, 1]])

    def cost(self, groups: Ints) -> float:
        return float(self.listed.values[self._share(groups, self.listed.pairs)].sum())

    def unmet(self, plan: Ints) -> tuple[tuple[Pair, ...], tuple[Pair, ...]]:
        """The wishes that no round meets, and the dislikes that some round does not avoid, the weightiest first."""
        names, pairs, values = self.setting.names, self.listed.pairs, self.listed.values
        rows = np.any([self._share(groups, pairs) for groups in plan], axis=0) == (values > 0)
        found = [(names[u], names[v], x) for (u, v), x in zip(pairs[rows].tolist(), values[rows].tolist(), strict=True)]
        found.sort(key=lambda pair: -abs(pair[2]))
        return tuple(pair for pair in found if pair[2] < 0), tuple(pair for pair in found if pair[2] > 0)

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        listed, (wishes, dislikes) = self.listed, self.unmet(plan)
        clashing = int(self._share(plan, listed.conflicts).any(axis=0).sum())
        split = int((~self._share(plan, listed.bonds)).any(axis=0).sum())
        parts = [
            (len(listed.conflicts), clashing, "conflict", "conflicts", "kept apart"),
            (len(listed.bonds), split, "inseparable pair", None, "kept together"),
            ((listed.values < 0).sum(), len(wishes), "wish", "wishes", "met"),
            ((listed.values > 0).sum(), len(dislikes), "dislike", "dislikes", "avoided"),
        ]
        said = [f"{n - missed:,} of {counted(n, one, many)} {verb}" for n, missed, one, many, verb in parts if n]
        if said:
            people = tuple({name: None for pair in wishes + dislikes for name in pair[:2]})
            yield Outcome("pairs", not (people or clashing or split), f"pairs: {'; '.join(said)}", people)
