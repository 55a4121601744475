"""What a solve returns."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, NoReturn, TypedDict

import numpy as np

from .arrays import Ints, frozen
from .errors import InputError

FORMAT_VERSION = 1
Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Json = dict[str, Any]  # an object that is only written out


def relative_gap(objective: float, bound: float) -> float:
    """As a fraction of the objective's size, or of the bound's where the objective is 0."""
    return (objective - bound) / abs(objective or bound) if objective != bound else 0.0


class Coloring(dict[Any, int]):
    """A dict from labels to colors that cannot be changed; `dict(coloring)` is a copy that can."""

    def _refuse(self, *args: object, **options: object) -> NoReturn:
        raise TypeError("a result's coloring cannot be changed; copy it with dict(coloring)")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return Coloring, (dict(self),)

    @classmethod
    def of(cls, labels: tuple[Hashable, ...], colors: Ints) -> Coloring:
        return cls(zip(labels, colors.tolist(), strict=True))

    def by_text(self) -> Mapping[str, int]:
        """With the labels as files hold them."""
        texts = self if set(map(type, self)) <= {str} else {str(k): v for k, v in self.items()}
        if len(texts) < len(self):
            raise InputError("two labels are the same when written as text, so a file could not tell them apart")
        return texts


@dataclass(frozen=True, eq=False)
class Improvement:
    """What a callback sees when a better coloring is found.

    Attributes:
        seconds: The time since the solve began.
        objective: What the coloring costs.
        lower_bound: The bound that has been proved so far.
    """

    seconds: float
    objective: float
    lower_bound: float
    _labels: tuple[Hashable, ...] = field(repr=False)
    _colors: Ints = field(repr=False)
    # The solve goes on adding to these.
    _bounds: Sequence[tuple[float, float]] = field(default=(), repr=False, kw_only=True)

    @cached_property
    def coloring(self) -> Mapping[Any, int]:
        """Each label's color, counted from 0."""
        return Coloring.of(self._labels, self._colors)

    @property
    def array(self) -> Ints:
        """The coloring as a read-only array, in the order of the instance's labels."""
        return frozen(self._colors.view())


def latest_bound(improvement: Improvement) -> float:
    """The solve's bound as it is now, for a progress line. A callback hears only of better colorings."""
    bounds = [improvement.lower_bound, *(bound for _, bound in improvement._bounds[-1:])]
    return min(max(bounds), improvement.objective)


@dataclass(frozen=True, kw_only=True)
class Result:
    """What a solve found and proved. A field is None or empty where it does not apply.

    Attributes:
        status: "optimal" or "infeasible" when proved. Otherwise "feasible" with a coloring, and "unknown" without.
        coloring: Each label's color, counted from 0.
        color_names: What the colors are called, if they were given as names.
        objective: What is minimized. It is the sum of the next five.
        rigidity: The sum of the penalties of the pairs that share a color.
        color_cost: What the vertices pay for their colors.
        move_cost: What the vertices pay for leaving their start.
        relation_cost: What the relations cost.
        quota_cost: What the quotas cost.
        lower_bound: No coloring has a lower objective.
        gap: The distance to the bound, as a share of the objective's size. If the objective is 0, the gap is 0 or 1.
        survival: The chance that no pair which shares a color becomes a conflict, if the input was probabilities. It
            takes the pairs to be independent, and unlisted ones to be safe.
        costliest_pairs: Up to ten `(u, v, penalty)` that share a color.
        moved: The vertices that left their color in the start.
        alternatives: Further results, best first, if `solutions` asked for them.
        reason: Why there is no coloring, or no proof.
        uncolorable: Vertices that have no coloring even by themselves.
        clique: The same vertices, if they all conflict with each other and outnumber the colors.
        fewest_colors: How many colors did suffice, when these did not.
        stop_reason: "proved", "time_limit", "iterations", "memory_limit", "callback" or "interrupted".
        history: `(seconds, objective)` at each improvement. Beyond 1,000 of them, some are left out.
        bound_history: `(seconds, lower bound)` at each rise of the bound.
        colors: The number of colors that was allowed.
        method: The method that was asked for.
        seed: The seed of the random choices.
        seconds: How long the solve took.
    """

    status: Status
    rigidity: float | None = None
    lower_bound: float | None = None
    gap: float | None = None
    colors: int
    method: str
    seed: int
    seconds: float
    stop_reason: str
    survival: float | None = None
    objective: float | None = None
    color_cost: float | None = None
    move_cost: float | None = None
    relation_cost: float | None = None
    quota_cost: float | None = None
    reason: str | None = None
    fewest_colors: int | None = None
    clique: tuple[Hashable, ...] = field(default=(), repr=False)
    moved: tuple[Hashable, ...] = field(default=(), repr=False)
    costliest_pairs: tuple[tuple[Hashable, Hashable, float], ...] = field(default=(), repr=False)
    history: tuple[tuple[float, float], ...] = field(default=(), repr=False)
    coloring: Mapping[Any, int] | None = field(default=None, repr=False)
    color_names: tuple[Hashable, ...] | None = field(default=None, repr=False)
    uncolorable: tuple[Hashable, ...] = field(default=(), repr=False)
    bound_history: tuple[tuple[float, float], ...] = field(default=(), repr=False)
    alternatives: tuple[Result, ...] = field(default=(), repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "array"}

    @cached_property
    def array(self) -> Ints | None:
        """The coloring as a read-only array, in the order of the instance's labels."""
        return None if self.coloring is None else frozen(np.fromiter(self.coloring.values(), np.int32))

    @property
    def classes(self) -> tuple[tuple[Hashable, ...], ...]:
        """The labels of each color, up to the last that is used."""
        coloring = self.coloring or {}
        classes: list[list[Hashable]] = [[] for _ in range(max(coloring.values(), default=-1) + 1)]
        for label, color in coloring.items():
            classes[color].append(label)
        return tuple(map(tuple, classes))

    def to_dict(self) -> Json:
        """The object that `--json` prints, with the labels as text."""
        names = {} if self.color_names is None else {"color_names": [str(name) for name in self.color_names]}
        return {
            "format_version": FORMAT_VERSION,
            **{each.name: getattr(self, each.name) for each in fields(Result) if each.name != "color_names"},
            **names,
            "reason": None if self.reason is None else str(self.reason),
            "clique": [str(label) for label in self.clique],
            "uncolorable": [str(label) for label in self.uncolorable],
            "moved": [str(label) for label in self.moved],
            "costliest_pairs": [[str(u), str(v), penalty] for u, v, penalty in self.costliest_pairs],
            "history": [list(point) for point in self.history],
            "bound_history": [list(point) for point in self.bound_history],
            "coloring": None if self.coloring is None else dict(Coloring(self.coloring).by_text()),
            "alternatives": [each.to_dict() for each in self.alternatives],
        }


class Figures(TypedDict, total=False):
    """The fields of a result that a recount of its coloring gives."""

    objective: float
    rigidity: float
    color_cost: float
    move_cost: float
    relation_cost: float
    quota_cost: float
    survival: float | None
    costliest_pairs: tuple[tuple[Hashable, Hashable, float], ...]


class Found(Figures, total=False):
    """The fields of a result that differ between the alternatives of one solve, or tell of a lack of any."""

    status: Status
    coloring: Coloring
    moved: tuple[Hashable, ...]
    lower_bound: float | None
    gap: float
    clique: tuple[Hashable, ...]
    uncolorable: tuple[Hashable, ...]


_DEFAULTS = {each.name: each.default for each in fields(Result)}


def result_of(found: Found, **others: object) -> Result:
    """As `Result(**found, **others)`. A frozen class sets its fields one by one: a tenth of a small solve."""
    result = object.__new__(Result)
    vars(result).update({**_DEFAULTS, **found, **others})
    return result
