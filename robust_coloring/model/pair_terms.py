"""What a pair of vertices pays for its two colors, by position. `terms.Relation` is the same by label."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .arrays import Array, Floats, Ints, is_whole
from .errors import InputError, show
from .limits import MAX_VALUE, numbers, positions
from .reasons import Reason

if TYPE_CHECKING:
    from .._core import Solver

SHAPES = ("table", "apart", "before")  # in the order of the core's
MOST_COMPARED = 2000  # colors; with more, only those of one block count as alike
_BROKEN = {
    "table": "{one} and {other} have {colors} that relation {term} does not allow together",
    "apart": "{one} and {other} must be at least {distance:g} apart, but are {found} apart",
    "before": "{one} must come before {other}, but does not",
}


@dataclass(frozen=True, eq=False)
class PairTerm:
    """With a and b the blocks of a pair's two colors, or the colors themselves if there are no `blocks`:

    "table" pays weight * table[a][b], and a weight of 0 pays nothing even where the table is infinite.
    "apart" is the rule |a - b| >= weight.
    "before" is the rule a < b, whatever the weight.

    A pair may repeat, and may be (v, v).
    """

    option: ClassVar[str] = "relations"
    cost_name: ClassVar[str] = "relation_cost"
    shape: str
    pairs: Ints
    weights: Floats
    table: Floats | None = None
    blocks: Ints | None = None
    place: int = field(default=0, kw_only=True)  # among the relations

    def checked(self, place: int, n: int, colors: int, blocks: Ints | None) -> PairTerm:
        """With arrays as the core takes them. `blocks` are its own, already checked."""
        name = f"relation {place}"
        if self.shape not in SHAPES:
            raise InputError(f"the shape of {name} must be one of {', '.join(SHAPES)}, not {show(self.shape)}")
        pairs = positions(self.pairs, f"the pairs of {name}", n)
        given: Any = np.ones(len(pairs)) if self.weights is None else self.weights
        weights = numbers(given, f"the {'distances' if self.shape == 'apart' else 'weights'} of {name}")
        if weights.ndim != 1 or (pairs.shape != (len(weights), 2) and pairs.size + weights.size):
            raise InputError(f"{name} needs two vertices and one weight for each pair")
        if self.shape == "apart" and (weights < 0).any():
            raise InputError(f"{name} has the distance {weights.min():g}, and none may be negative")
        table = _checked_table(self.table, weights, name, colors, blocks) if self.shape == "table" else None
        return PairTerm(self.shape, pairs.reshape(-1, 2), weights, table, blocks, place=place)

    def merged(self, groups: Ints) -> PairTerm:
        return replace(self, pairs=groups[self.pairs])

    def with_first_colors(self, count: int) -> PairTerm:
        blocks = None if self.blocks is None else self.blocks[:count]
        side = count if blocks is None else int(blocks.max()) + 1
        return replace(self, blocks=blocks, table=None if self.table is None else self.table[:side, :side].copy())

    def add_to(self, solver: Solver) -> None:
        solver.add_pair_term(SHAPES.index(self.shape), self.pairs, self.weights, self.table, self.blocks)

    @property
    def vertices(self) -> Ints:
        return self.pairs.ravel()

    def floor(self) -> float:
        if self.table is None:
            return 0.0
        finite = self._finite_entries()
        return float((self.weights * np.where(self.weights > 0, finite.min(initial=0), finite.max(initial=0))).sum())

    def is_whole(self) -> bool:
        return self.table is None or (is_whole(self.table) and is_whole(self.weights))

    def allows_empty_colors(self) -> bool:
        return True

    def color_kinds(self, colors: int) -> Array:
        blocks = np.arange(colors) if self.blocks is None else self.blocks
        if self.is_alike() or colors > MOST_COMPARED:
            return np.zeros(colors, np.int32) if self.is_alike() else blocks
        a, b = blocks[:, None], blocks
        if self.table is not None:
            return _interchangeable(self.table[a, b])
        return _interchangeable(
            a < b if self.shape == "before" else np.minimum(abs(a - b), np.ceil(self.weights.max()))
        )

    def is_alike(self) -> bool:
        if not self.weights.any() and (self.shape != "before" or not len(self.weights)):
            return True
        if self.blocks is not None:
            return bool((self.blocks == self.blocks[0]).all())
        if self.table is None:
            return self.shape == "apart" and bool((self.weights <= 1).all())
        same = np.eye(len(self.table), dtype=bool)
        return bool((self.table == np.where(same, self.table[0, 0], self.table[0, -1])).all())

    def usual_costs(self) -> Floats:
        steps = np.diff(np.unique(np.append(self._finite_entries(), 0)))
        return self.weights * steps.min() if len(steps) else np.empty(0)

    def _finite_entries(self) -> Floats:
        return np.empty(0) if self.table is None else self.table[self.table < np.inf]

    def _places(self, coloring: Ints) -> Array:
        return (coloring if self.blocks is None else self.blocks[coloring])[self.pairs].T

    def payments(self, coloring: Ints) -> Floats:
        """What each pair pays; inf where it breaks a rule."""
        a, b = self._places(coloring)
        if self.table is not None:
            return np.asarray(self.weights * np.where(self.weights == 0, 0, self.table[a, b]))
        return np.where(a < b if self.shape == "before" else abs(a - b) >= self.weights, 0, np.inf)

    def broken(self, coloring: Ints, labels: Sequence[Hashable]) -> Iterator[Reason]:
        a, b = self._places(coloring)
        for row in np.flatnonzero(self.payments(coloring) == np.inf).tolist():
            one, other = (labels[v] for v in self.pairs[row])
            facts = {"term": self.place, "row": row, "pair": (one, other), "one": show(one), "other": show(other)}
            if self.shape == "apart":
                facts |= {"distance": float(self.weights[row]), "found": int(abs(a[row] - b[row]))}
            yield Reason.own(f"broke_{self.shape}", _BROKEN[self.shape], **facts)


def _interchangeable(table: Array) -> Array:
    """For each color, the first with which it can trade its row and its column and leave the table as it is."""
    # A line is summed with random factors, leaving out the two colors' own entries. Sums of integers are exact.
    codes = np.unique(table, return_inverse=True)[1].reshape(table.shape)
    factors = np.random.default_rng(0).integers(2**62, size=len(table))
    same = (codes == codes.T) & (codes.diagonal()[:, None] == codes.diagonal())
    for lines in (codes * factors, codes.T * factors):
        rest = (lines.sum(axis=1) - lines.diagonal())[:, None] - lines
        same &= rest == rest.T
    return np.asarray(same.argmax(axis=1))


def _checked_table(given: Any, weights: Floats, name: str, colors: int, blocks: Ints | None) -> Floats:
    table = numbers(given, f"the table of {name}", may_be=np.inf)
    side = colors if blocks is None else int(blocks.max()) + 1
    is_square = table.ndim == 2 and table.shape[0] == table.shape[1]
    if not is_square or len(table) < side or (blocks is None and len(table) > side):
        each = f"a row and a column for each of the {side} {'colors' if blocks is None else 'blocks'}"
        raise InputError(f"the table of {name} must have {each}, but its shape is {table.shape}")
    table = np.ascontiguousarray(table[:side, :side])
    if (weights < 0).any() and np.isinf(table).any():
        raise InputError(f"{name} has a negative weight, so its table may have no infinite entry")
    if np.abs(weights).max(initial=0) * np.abs(table[table < np.inf]).max(initial=0) > MAX_VALUE:
        raise InputError(f"in {name}, a weight times an entry of the table is more than {MAX_VALUE:g}")
    return table
