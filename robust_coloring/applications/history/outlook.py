"""How plans fare on occasions that they did not see."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from ...model.arrays import Array
from ...model.result import Json
from .occasions import Occasions

K = TypeVar("K")
Z = 1.959964  # standard deviations that hold 95% of a normal distribution
# Trial plans stand in for the real one, and each has learned from the others' occasions. Both add to the variance of
# the survival, by about this factor on made-up weeks whose true chance is known.
TRIALS_VARIANCE = 1.4
FEW_OCCASIONS = 20  # with fewer, the interval can be wider than 0.4, and a rare kind of occasion has likely not come


class Trial(NamedTuple):
    """One plan, on occasions that it did not see."""

    colors: Array  # -1 for a vertex that the plan does not know
    unseen: Array  # their positions, in rising order
    clashes: Array  # on each of them

    @classmethod
    def of(cls, occasions: Occasions, colors: Array, unseen: Array) -> "Trial":
        unseen = np.sort(unseen)
        return cls(colors, unseen, occasions.some(unseen).clashes(colors))


def held_out_trials(
    occasions: Occasions, splits: Iterable[Array], plan: Callable[[Array], Mapping[K, Array | None]]
) -> dict[K, list[Trial] | None]:
    """Each split lists the occasions to hold out. `plan` gets the others, and returns a coloring of each kind.

    A kind has None if some split had no coloring of it.
    """
    trials: dict[K, list[Trial]] = defaultdict(list)
    failed = set()
    for unseen in splits:
        for kind, colors in plan(np.delete(np.arange(occasions.count), unseen)).items():
            own = trials[kind]
            if colors is None:
                failed.add(kind)
            else:
                own.append(Trial.of(occasions, colors, unseen))
    return {kind: None if kind in failed else own for kind, own in trials.items()}


def wilson_interval(successes: float, count: float) -> tuple[float, float]:
    center = (successes + Z**2 / 2) / (count + Z**2)
    reach = Z * math.sqrt(successes * (count - successes) / count + Z**2 / 4) / (count + Z**2)
    return center - reach if successes else 0.0, center + reach if successes < count else 1.0


class Repairs(NamedTuple):
    """As in `Outlook`."""

    moves: float | None
    moves_are_exact: bool
    unrepaired: float


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """What to expect of a plan on an occasion to come, from occasions that played no part in the planning.

    Attributes:
        survival: The share of those occasions that had no clash.
        survival_interval: A 95% interval for the true chance of no clash.
        clashes: The mean number of pairs that conflicted and shared a color.
        worst_clashes: The most such pairs on one occasion.
        moves: The mean number of vertices that change color to repair an occasion within the rules, over the occasions
            that could be repaired. It is None if there were clashes and none could.
        moves_are_exact: Whether every occasion was given a repair that is proved the smallest, or proved to have none.
            Otherwise the repairs are the smallest that were found, perhaps for a sample of the occasions.
        unrepaired: The share of the occasions for which no repair was found.
        occasions: How many there were.
        clashes_by_occasion: The number of clashes on each.
    """

    survival: float
    survival_interval: tuple[float, float]
    clashes: float
    worst_clashes: int
    moves: float | None
    moves_are_exact: bool
    unrepaired: float
    occasions: int
    clashes_by_occasion: tuple[int, ...] = field(repr=False)

    def to_dict(self) -> Json:
        """The object that `--json` prints under "outlook"."""
        return {name: list(value) if isinstance(value, tuple) else value for name, value in vars(self).items()}


def outlook_of(trials: Sequence[Trial], repairs: Repairs, is_blind: bool) -> Outlook:
    """The trials have each occasion once, in order. They are blind if they could judge none of the conflicts."""
    clashes = np.concatenate([trial.clashes for trial in trials])
    count, survived = len(clashes), int(np.count_nonzero(clashes == 0))
    variance = TRIALS_VARIANCE if len(trials) > 1 else 1
    return Outlook(
        survival=survived / count,
        survival_interval=(0.0, 1.0) if is_blind else wilson_interval(survived / variance, count / variance),
        clashes=float(clashes.mean()),
        worst_clashes=int(clashes.max()),
        occasions=count,
        clashes_by_occasion=tuple(clashes.tolist()),
        **repairs._asdict(),
    )
