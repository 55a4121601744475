"""What a shape of pair term is asked. It must give its cost; every other answer has a default that is safe."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array, Floats, Ints
from ..errors import show
from ..reasons import Facts, Reason
from .writers import Clauses, Rows

Labels = Sequence[Hashable]


@dataclass(frozen=True, eq=False)
class Pairs:
    """The data of a pair term. A pair may repeat, and may be (v, v). With no `blocks`, each color is a block."""

    shape: str
    pairs: Ints
    weights: Floats
    table: Floats | None = None
    blocks: Ints | None = None
    place: int = field(default=0, kw_only=True)  # among the relations
    colors: int = field(default=0, kw_only=True)  # set when it is checked

    @property
    def block_count(self) -> int:
        if self.blocks is not None:
            return int(self.blocks.max()) + 1
        count = self.colors if self.table is None else len(self.table)
        assert count > 0
        return count

    def color_blocks(self) -> Array:
        return np.arange(self.block_count) if self.blocks is None else self.blocks

    def reason(self, kind: str, **facts: object) -> Reason:
        return Reason.of(kind, **facts, relations=(self.place,), quotas=(), term=self.place)


class PairShape(ABC):
    """`used` lists the blocks that have a color, and `blocks` maps each of those to its colors."""

    row_lengths: tuple[int, ...] = (2, 3)  # of a pair as `Relation` takes it
    row_form = "(u, v, weight)"
    weights_name = "weights"
    broken = "{one} and {other} have {colors} that relation {term} does not allow together"
    rule_name = "relation {term}"
    title: str | None = None  # for a relation that is the only one of its shape
    is_ordinal = False  # whether it reads the numbers of blocks as positions on a line

    @abstractmethod
    def costs(self, term: Pairs, a: Array | int, b: Array | int) -> Floats:
        """What each pair pays with its vertices in the blocks a and b; inf where that breaks a rule."""

    def checked_table(self, term: Pairs, name: str) -> Floats | None:
        """Raises InputError for data that the shape cannot take. Returns the table, if it uses one."""
        return None

    def broken_facts(self, weight: float, a: int, b: int) -> Facts:
        """Further fields for `broken`."""
        return {}

    def active(self, term: Pairs) -> Array:
        """Which pairs may pay anything."""
        return np.ones(len(term.pairs), bool)

    def has_rules(self, term: Pairs) -> bool:
        return True

    def has_costs(self, term: Pairs) -> bool:
        return True

    def rules_table(self, term: Pairs) -> Floats | None:
        """The table with the costs taken out, so far as they can be."""
        return term.table

    def floor(self, term: Pairs) -> float:
        """No coloring pays less. It is 0 or below. The default tries every two blocks, which is slow."""
        least = np.zeros(len(term.pairs))
        for a, b in np.ndindex(term.block_count, term.block_count):
            least = np.minimum(least, self.costs(term, a, b))
        return float(least.sum())

    def unit(self, term: Pairs) -> float:
        """Every cost is a multiple of this. 0 claims nothing."""
        return 0.0

    def usual_costs(self, term: Pairs) -> Floats:
        return np.empty(0)

    def is_alike(self, term: Pairs) -> bool:
        """Whether it asks only if two blocks are equal."""
        return False

    def pattern(self, term: Pairs, a: Array, b: Array) -> Array:
        """A number for each two blocks. Where two numbers are equal, so is what any pair pays."""
        return np.asarray(a + b * np.int64(term.block_count))

    def separated(self, term: Pairs, used: Array) -> Array:
        """Which pairs are known to be unable to share a block."""
        return np.zeros(len(term.pairs), bool)

    def sharing_costs(self, term: Pairs, used: Array) -> Floats:
        """How much more each pair pays for sharing a block than it need pay otherwise, at least."""
        return np.where(self.separated(term, used), np.inf, 0)

    def least_distances(self, term: Pairs) -> Floats:
        """Between the blocks of each pair."""
        return np.zeros(len(term.pairs))

    def contradictions(self, term: Pairs, labels: Labels, used: Array) -> Iterator[Reason]:
        rule = self.rule_name.format(term=term.place)
        for v in term.pairs[(term.pairs[:, 0] == term.pairs[:, 1]) & self.separated(term, used), 0]:
            yield term.reason("related_together", name=show(labels[v]), rule=rule)

    def joint_contradictions(self, terms: Sequence[Pairs], labels: Labels, used: Array) -> Iterator[Reason]:
        """Those among all the terms of this shape that have the same blocks."""
        return iter(())

    def rows_a_pair(self, term: Pairs, long_row: int) -> int:
        """Roughly, with its variables. A row over all the colors counts as `long_row`."""
        return term.block_count * long_row

    def add_rows(self, term: Pairs, rows: Rows, blocks: dict[int, Array]) -> None:
        rows.leave_out(self.floor(term))

    def clauses_a_pair(self, term: Pairs) -> int:
        """Roughly."""
        return 2 * term.block_count

    def add_clauses(self, term: Pairs, clauses: Clauses, switch: int) -> None:
        """Its rules, to hold if `switch` does. With none a refutation still stands, and a coloring is recounted."""
        return


class PairRule(PairShape):
    """A rule on where two blocks lie, which keeps each active pair out of one block and has no cost."""

    is_ordinal = True

    def has_costs(self, term: Pairs) -> bool:
        return False

    def floor(self, term: Pairs) -> float:
        return 0.0

    def unit(self, term: Pairs) -> float:
        return np.inf

    def separated(self, term: Pairs, used: Array) -> Array:
        return self.active(term)


def exclude(rows: Rows, pairs: Array, own: Array, other: Array) -> None:
    """No pair has its first vertex in one of the colors that `own` marks, and its second in one of `other`."""
    u, v = pairs.T
    rows.barred.append(rows.x[u[u == v]][:, own & other].ravel())
    rows.add(np.c_[rows.x[u[u != v]][:, own], rows.x[v[u != v]][:, other]], 1, -np.inf, 1)
