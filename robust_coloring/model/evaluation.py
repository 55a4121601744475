"""Judging a given coloring."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Ints
from .instance import Instance
from .result import FORMAT_VERSION

COSTLIEST = 10


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """What `check` found.

    proper: whether every conflict and every rule is kept. `broken_conflicts` and `broken_rules` say which are not.
    rigidity: the sum of the penalties of the pairs that share a color, without the broken conflicts.
    objective: the rigidity plus the color and move costs, `relation_cost` and `quota_cost`, without broken rules.
    survival: the chance that no pair which shares a color becomes a conflict, if penalties came from chances.
    colors: how many are used.
    """

    proper: bool
    rigidity: float
    survival: float | None
    colors: int
    broken_conflicts: tuple[tuple[Hashable, Hashable], ...]
    costliest_pairs: tuple[tuple[Hashable, Hashable, float], ...]
    broken_rules: tuple[str, ...] = ()
    objective: float | None = None
    relation_cost: float = 0.0
    quota_cost: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            **vars(self),
            "broken_conflicts": [[str(u), str(v)] for u, v in self.broken_conflicts],
            "costliest_pairs": [[str(u), str(v), penalty] for u, v, penalty in self.costliest_pairs],
            "broken_rules": [str(rule) for rule in self.broken_rules],
            **{name: getattr(self, name) for name in ("objective", "relation_cost", "quota_cost")},
        }


def evaluate(instance: Instance, colors: Ints) -> Evaluation:
    labels = instance.labels
    broken = instance._storage.broken(colors)
    rigidity, (pairs, values) = instance._storage.shared(colors, COSTLIEST)
    top = np.argpartition(-values, COSTLIEST)[:COSTLIEST] if len(values) > COSTLIEST else np.arange(len(values))
    ranked = sorted(zip((-values[top]).tolist(), pairs[top].tolist(), strict=True))
    return Evaluation(
        proper=not len(broken),
        rigidity=rigidity,
        survival=(0.0 if len(broken) else math.exp(-rigidity)) if instance.probabilities else None,
        colors=int(np.count_nonzero(np.bincount(colors))),
        broken_conflicts=tuple((labels[u], labels[v]) for u, v in sorted(broken.tolist())),
        costliest_pairs=tuple((labels[u], labels[v], -minus) for minus, (u, v) in ranked if minus < 0),
    )
