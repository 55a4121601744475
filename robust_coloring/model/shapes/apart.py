"""The rule |a - b| >= weight, on the blocks a and b of a pair."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError, show
from ..reasons import Facts, Reason
from .pair_shape import Labels, PairRule, Pairs, exclude
from .writers import Clauses, Rows


class Apart(PairRule):
    row_lengths, row_form, weights_name = (3,), "(u, v, distance)", "distances"
    broken = "{one} and {other} must be at least {distance:g} apart, but are {found} apart"
    rule_name, title = "a rule of distance", "the least distances"

    def costs(self, term: Pairs, a: Array | int, b: Array | int) -> Floats:
        return np.where(np.abs(a - b) >= term.weights, 0, np.inf)

    def checked_table(self, term: Pairs, name: str) -> None:
        if (term.weights < 0).any():
            raise InputError(f"{name} has the distance {term.weights.min():g}, and none may be negative")

    def broken_facts(self, weight: float, a: int, b: int) -> Facts:
        return {"distance": weight, "found": abs(a - b)}

    def active(self, term: Pairs) -> Array:
        return term.weights > 0

    def is_alike(self, term: Pairs) -> bool:
        return bool((term.weights <= 1).all())

    def pattern(self, term: Pairs, a: Array, b: Array) -> Array:
        return np.asarray(np.minimum(abs(a - b), self.least_distances(term).max()))

    def least_distances(self, term: Pairs) -> Floats:
        return np.ceil(term.weights)

    def contradictions(self, term: Pairs, labels: Labels, used: Array) -> Iterator[Reason]:
        yield from super().contradictions(term, labels, used)
        room = int(np.ptp(used))
        for row in np.flatnonzero(term.weights > room):
            one, other = (show(labels[v]) for v in term.pairs[row])
            yield term.reason("too_distant", one=one, other=other, distance=term.weights[row], room=room)

    def add_rows(self, term: Pairs, rows: Rows, blocks: dict[int, Array]) -> None:
        block_of, distances = term.color_blocks(), self.least_distances(term)
        for distance in np.unique(distances):
            for block in blocks:
                exclude(rows, term.pairs[distances == distance], block_of == block, abs(block_of - block) < distance)

    def add_clauses(self, term: Pairs, clauses: Clauses, switch: int) -> None:
        pairs = term.pairs[self.active(term)]
        distances = np.minimum(self.least_distances(term)[self.active(term)], term.block_count).astype(np.int64)
        upward, downward = clauses.variables(2, len(pairs))
        clauses.require(switch, np.c_[upward, downward])
        clauses.add(np.c_[-upward, -downward])
        clauses.precede(upward, term.blocks, pairs, distances)
        clauses.precede(downward, term.blocks, pairs[:, ::-1], distances)
