"""What a pair of vertices pays for its two colors, by position. `terms.Relation` is the same by label."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .arrays import Array, Floats, Ints
from .errors import InputError, show
from .limits import numbers, positions
from .reasons import Reason
from .shapes import PAIR_SHAPES
from .shapes.pair_shape import Pairs, PairShape

if TYPE_CHECKING:
    from .._core import Solver

MOST_COMPARED = 2000  # colors; with more, only those of one block count as alike


class PairTerm(Pairs):
    """Its `shape` names one of `PAIR_SHAPES`, which says what a pair pays."""

    option: ClassVar[str] = "relations"
    cost_name: ClassVar[str] = "relation_cost"

    @property
    def definition(self) -> PairShape:
        return PAIR_SHAPES[self.shape]

    def checked(self, place: int, n: int, colors: int, blocks: Ints | None) -> PairTerm:
        """With arrays as the core takes them. `blocks` are its own, already checked."""
        name = f"relation {place}"
        if self.shape not in PAIR_SHAPES:
            raise InputError(f"the shape of {name} must be one of {', '.join(PAIR_SHAPES)}, not {show(self.shape)}")
        pairs = positions(self.pairs, f"the pairs of {name}", n)
        given: Any = np.ones(len(pairs)) if self.weights is None else self.weights
        weights = numbers(given, f"the {self.definition.weights_name} of {name}")
        if weights.ndim != 1 or (pairs.shape != (len(weights), 2) and pairs.size + weights.size):
            raise InputError(f"{name} needs two vertices and one weight for each pair")
        term = PairTerm(self.shape, pairs.reshape(-1, 2), weights, self.table, blocks, place=place, colors=colors)
        return replace(term, table=self.definition.checked_table(term, name))

    def merged(self, groups: Ints) -> PairTerm:
        return replace(self, pairs=groups[self.pairs])

    def with_first_colors(self, count: int) -> PairTerm:
        blocks = None if self.blocks is None else self.blocks[:count]
        side = count if blocks is None else int(blocks.max()) + 1
        table = None if self.table is None else self.table[:side, :side].copy()
        return replace(self, blocks=blocks, table=table, colors=count)

    def add_to(self, solver: Solver) -> None:
        solver.add_pair_term(self.shape, self.pairs, self.weights, self.table, self.blocks)

    @property
    def vertices(self) -> Ints:
        return self.pairs.ravel()

    def floor(self) -> float:
        return self.definition.floor(self)

    def unit(self) -> float:
        return self.definition.unit(self)

    def allows_empty_colors(self) -> bool:
        return True

    def color_kinds(self, colors: int) -> Array:
        blocks = np.arange(colors) if self.blocks is None else self.blocks
        if self.is_alike() or colors > MOST_COMPARED:
            return np.zeros(colors, np.int32) if self.is_alike() else blocks
        return _interchangeable(self.definition.pattern(self, blocks[:, None], blocks))

    def is_alike(self) -> bool:
        if not self.definition.active(self).any():
            return True
        if self.blocks is not None:
            return bool((self.blocks == self.blocks[0]).all())
        return self.definition.is_alike(self)

    def usual_costs(self) -> Floats:
        return self.definition.usual_costs(self)

    def _places(self, coloring: Ints) -> Array:
        return (coloring if self.blocks is None else self.blocks[coloring])[self.pairs].T

    def payments(self, coloring: Ints) -> Floats:
        """What each pair pays; inf where it breaks a rule."""
        return self.definition.costs(self, *self._places(coloring))

    def broken(self, coloring: Ints, labels: Sequence[Hashable]) -> Iterator[Reason]:
        a, b = self._places(coloring)
        for row in np.flatnonzero(self.payments(coloring) == np.inf).tolist():
            one, other = (labels[v] for v in self.pairs[row])
            facts = {"term": self.place, "row": row, "pair": (one, other), "one": show(one), "other": show(other)}
            facts.update(self.definition.broken_facts(float(self.weights[row]), int(a[row]), int(b[row])))
            yield Reason.own(f"broke_{self.shape}", self.definition.broken, **facts)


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
