"""Judging a given coloring."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Ints
from .constraints import colors_by_vertex
from .errors import InputError, show_some
from .instance import Instance, require_instance
from .limits import MAX_COLORS
from .result import FORMAT_VERSION, Result

COSTLIEST = 10


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """What `check` found. The rigidity leaves out the conflicts that are broken."""

    proper: bool
    rigidity: float
    survival: float | None
    colors: int
    broken_conflicts: tuple[tuple[Hashable, Hashable], ...]
    costliest_pairs: tuple[tuple[Hashable, Hashable, float], ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            **vars(self),
            "broken_conflicts": [[str(u), str(v)] for u, v in self.broken_conflicts],
            "costliest_pairs": [[str(u), str(v), penalty] for u, v, penalty in self.costliest_pairs],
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


def check(instance: Instance, coloring: Mapping[Any, int] | Result) -> Evaluation:
    """Recount a coloring that gives every vertex a color, and name the conflicts that it breaks."""
    require_instance(instance)
    colors = colors_by_vertex(instance, coloring, "the coloring", MAX_COLORS)
    if len(missing := np.flatnonzero(colors < 0)):
        raise InputError(f"the coloring gives no color to {show_some(instance.labels[v] for v in missing)}")
    return evaluate(instance, colors)
