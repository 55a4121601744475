"""Judging a given coloring."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Final, cast

import numpy as np

from .. import _core
from .arrays import Ints
from .constraints import Constraints
from .instance import Instance
from .result import FORMAT_VERSION, Figures, Json

COSTLIEST = 10  # RC_COSTLIEST
COSTS: Final = ("color_cost", "move_cost", "relation_cost", "quota_cost")


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """What `check` found.

    Attributes:
        proper: Whether every conflict and every rule is kept.
        broken_conflicts: The pairs that conflict and share a color.
        broken_rules: A sentence for each rule that is broken.
        rigidity: The sum of the penalties of the pairs that share a color, without the broken conflicts.
        objective: The rigidity plus every other cost, without the broken rules.
        relation_cost: What the relations cost.
        quota_cost: What the quotas cost.
        survival: The chance that no pair which shares a color becomes a conflict, if the input was probabilities.
        costliest_pairs: Up to ten `(u, v, penalty)` that share a color.
        colors: How many colors are used.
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

    def to_dict(self) -> Json:
        """The object that `--json` prints."""
        return {
            "format_version": FORMAT_VERSION,
            **vars(self),
            "broken_conflicts": [[str(u), str(v)] for u, v in self.broken_conflicts],
            "costliest_pairs": [[str(u), str(v), penalty] for u, v, penalty in self.costliest_pairs],
            "broken_rules": [str(rule) for rule in self.broken_rules],
            **{name: getattr(self, name) for name in ("objective", "relation_cost", "quota_cost")},
        }


def recount(instance: Instance, rules: Constraints | None, colors: Ints, *, is_proper: bool) -> Figures:
    """Whatever the coloring breaks counts for nothing."""
    labels, (parts, costliest) = instance.labels, instance._storage.recount(colors, is_proper=is_proper)
    rigidity, costs = math.fsum(parts), dict.fromkeys(COSTS, 0.0)
    for name, payments in () if rules is None else rules.payments(colors):
        own = _core.sum_in_parts(payments[payments < np.inf])
        costs[name] = math.fsum(own)
        parts += own
    return {
        "rigidity": rigidity,
        **cast(Figures, costs),
        "objective": math.fsum(parts),
        "survival": math.exp(-rigidity) if instance.probabilities else None,
        "costliest_pairs": tuple([(labels[u], labels[v], penalty) for u, v, penalty in costliest]),
    }


def evaluate(instance: Instance, colors: Ints, rules: Constraints | None = None) -> Evaluation:
    """With what the rules cost, but not whether they are kept."""
    labels, colors = instance.labels, np.ascontiguousarray(colors, np.int32)
    broken = instance._storage.broken(colors)
    figures = recount(instance, rules, colors, is_proper=not len(broken))
    return Evaluation(
        proper=not len(broken),
        colors=len(np.unique(colors)),
        broken_conflicts=tuple((labels[u], labels[v]) for u, v in sorted(broken.tolist())),
        survival=0.0 if len(broken) and instance.probabilities else figures["survival"],
        rigidity=figures["rigidity"],
        objective=figures["objective"],
        relation_cost=figures["relation_cost"],
        quota_cost=figures["quota_cost"],
        costliest_pairs=figures["costliest_pairs"],
    )
