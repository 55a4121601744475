"""The three ways to hold conflicts and penalties, so that memory follows the input."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar, TypeAlias, TypeVar

import numpy as np

from .. import _core
from .arrays import Array, Floats, Ints, classes_of, frozen, row_blocks
from .units import unit_of, unit_of_product, unit_of_sum

Pairs: TypeAlias = tuple[Array, Floats]  # m x 2 vertices, and m penalties
# The rigidity in parts, which `math.fsum` adds without loss, and up to ten (u, v, penalty) that pay the most.
Recount: TypeAlias = tuple[list[float], list[tuple[int, int, float]]]
_T = TypeVar("_T")
_BLOCK = 1 << 15  # pairs; fewer than `row_blocks` gives, since the colors need room in the cache too


def _together(pairs: Ints, colors: Ints) -> Array:
    """In blocks, and with narrow colors, so that the lookups stay in the cache."""
    narrow, same = colors.astype(np.min_scalar_type(-1 - int(colors.max(initial=0)))), np.empty(len(pairs), bool)
    for first in range(0, len(pairs), _BLOCK):
        ends = narrow.take(pairs[first : first + _BLOCK])
        same[first : first + _BLOCK] = ends[:, 0] == ends[:, 1]
    return np.flatnonzero(same)


def _no_pairs() -> Ints:
    return np.empty((0, 2), np.int32)


@dataclass(frozen=True, eq=False)
class _Immutable:
    bonds: Ints = field(default_factory=_no_pairs, kw_only=True)
    """Pairs whose penalty is -inf: they must share a color, and otherwise count as 0."""

    def __post_init__(self) -> None:
        arrays = {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        vars(self).update({name: frozen(np.ascontiguousarray(value)) for name, value in arrays.items()}, _known={})

    def remembered(self, question: str, answer: Callable[[], _T]) -> _T:
        """What `answer` gave the first time, since a loop may solve one instance thousands of times."""
        known: dict[str, _T] = vars(self)["_known"]
        return known[question] if question in known else known.setdefault(question, answer())

    def recount(self, colors: Ints, *, is_proper: bool = False) -> Recount:
        """Conflicts that are broken count for nothing. `is_proper` saves looking for them."""
        raise NotImplementedError

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_known"}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"bonds": _no_pairs()} | state)  # older pickles have none
        self.__post_init__()


@dataclass(frozen=True, eq=False)
class _ListedConflicts(_Immutable):
    n: int
    conflicts: Ints

    def broken(self, colors: Ints) -> Array:
        return self.conflicts[_together(self.conflicts, colors)]


@dataclass(frozen=True, eq=False)
class Sparse(_ListedConflicts):
    kind: ClassVar[str] = "sparse"
    pairs: Ints
    values: Floats

    @property
    def entries(self) -> int:
        return self.n + 2 * (len(self.conflicts) + len(self.pairs))

    def unit(self) -> float:
        """Of the penalties; see units.py."""
        return unit_of(self.values)

    def gains(self) -> float:
        """The sum of the negative penalties, which no rigidity is below."""
        return float(self.values[self.values < 0].sum())

    def recount(self, colors: Ints, *, is_proper: bool = False) -> Recount:
        return _core.recount_pairs(self.pairs, self.values, colors)

    def shared(self, colors: Ints, most: int) -> tuple[float, Pairs]:
        """The rigidity, and some pairs that share a color, among them the `most` costliest."""
        together = _together(self.pairs, colors)
        return float(self.values[together].sum()), (self.pairs.take(together, axis=0), self.values[together])

    def to_matrix(self) -> Floats:
        matrix = np.zeros((self.n, self.n))
        for (u, v), values in ((self.pairs.T, self.values), (self.conflicts.T, np.inf)):
            matrix[u, v] = matrix[v, u] = values
        return matrix


@dataclass(frozen=True, eq=False)
class Product(_ListedConflicts):
    """A pair that is not a conflict costs scale * weights[u] * weights[v]."""

    kind: ClassVar[str] = "product"
    weights: Floats
    scale: float

    @property
    def entries(self) -> int:
        return self.n + 2 * len(self.conflicts)

    @property
    def is_unit(self) -> bool:
        return self.scale == 1 and bool((self.weights == 1).all())

    def unit(self) -> float:
        of_weights = unit_of(self.weights)
        return unit_of_product(self.scale or math.inf, of_weights, of_weights)

    def gains(self) -> float:
        return 0.0

    def recount(self, colors: Ints, *, is_proper: bool = False) -> Recount:
        broken = np.empty(0, np.int64) if is_proper else np.sort(self.broken(colors) @ np.array([self.n, 1], np.int64))
        order = np.lexsort((-self.weights, colors)).astype(np.int64, copy=False)
        parts, costliest = _core.recount_product(self.weights, self.scale, order, broken, colors)
        return parts if is_proper or math.fsum(parts) > 0 else [], costliest

    def to_matrix(self) -> Floats:
        matrix = self.scale * np.outer(self.weights, self.weights)
        u, v = self.conflicts.T
        matrix[u, v] = matrix[v, u] = np.inf
        np.fill_diagonal(matrix, 0)
        return matrix


@dataclass(frozen=True, eq=False)
class Dense(_Immutable):
    kind: ClassVar[str] = "dense"
    n: int
    matrix: Floats  # symmetric, with inf at conflicts and 0 on the diagonal

    @property
    def entries(self) -> int:
        return self.n * self.n

    @property
    def conflicts(self) -> Ints:
        return np.ascontiguousarray(np.argwhere(np.triu(np.isinf(self.matrix))), np.int32)

    def unit(self) -> float:
        return unit_of_sum(unit_of(self.matrix[rows]) for rows in row_blocks(self.n, self.n))

    def gains(self) -> float:
        blocks = (self.matrix[rows] for rows in row_blocks(self.n, self.n))
        return sum(float(np.minimum(block, 0).sum()) for block in blocks if block.min() < 0) / 2

    def broken(self, colors: Ints) -> Array:
        found = [np.empty((0, 2), np.int64)]
        for members in classes_of(colors):
            for rows in row_blocks(len(members), len(members)) if len(members) > 1 else ():
                i, j = np.nonzero(self.matrix[members[rows, None], members] == np.inf)
                found.append(np.stack([members[rows][i], members[j]], axis=1)[rows.start + i < j])
        return np.concatenate(found)

    def recount(self, colors: Ints, *, is_proper: bool = False) -> Recount:
        return _core.recount_matrix(self.matrix, colors)

    def to_matrix(self) -> Floats:
        return self.matrix.copy()


Storage: TypeAlias = Sparse | Product | Dense
