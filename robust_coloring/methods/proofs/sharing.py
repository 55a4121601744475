"""What relations say about sharing a block, as a plain instance whose colors are the blocks.

A pair that may not share one is a conflict there, and a pair that pays more for sharing than it need pay otherwise
has the difference as its penalty. What holds of cliques in any instance then holds under the relations.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ... import _core
from ...model.arrays import Array, Floats, Ints
from ...model.limits import MAX_VALUE
from ...model.terms import PairTerm
from ..run import Run

MOST_PAIRS = 2_000_000  # sorting more would keep Ctrl-C waiting


@dataclass(frozen=True)
class Sharing:
    n: int
    blocks: Array  # those that have a color
    relations: list[PairTerm]
    pairs: Ints  # each once, and with its lower vertex first
    prices: Floats

    def solver(self) -> _core.Solver:
        is_rule = self.prices == np.inf
        prices = np.minimum(self.prices[~is_rule], MAX_VALUE)
        graph = _core.Graph.sparse(self.n, self.pairs[is_rule], self.pairs[~is_rule], prices)
        return _core.Solver(graph, len(self.blocks))


def sharings(run: Run, *, priced: bool) -> Iterator[Sharing]:
    """One for each way of forming blocks under which sharing has a price, or with `priced` off, breaks a rule."""
    n, by_blocks = run.instance.n, dict[int, list[PairTerm]]()
    for term in run.constraints.relations:
        by_blocks.setdefault(id(term.blocks), []).append(term)
    for terms in by_blocks.values():
        if sum(len(term.pairs) for term in terms) > MOST_PAIRS:
            continue
        used = np.unique(terms[0].color_blocks())
        pairs = np.concatenate([term.pairs for term in terms])
        prices = np.concatenate([term.definition.sharing_costs(term, used) for term in terms])
        kept = (prices > 0 if priced else prices == np.inf) & (pairs[:, 0] != pairs[:, 1])
        if not (kept & (prices < np.inf) if priced else kept).any():
            continue
        pairs, prices = pairs[kept], prices[kept]
        if len(used) == run.colors and run.storage.entries <= MOST_PAIRS:  # a block is a color, so conflicts hold
            conflicts = run.storage.conflicts
            pairs, prices = np.r_[pairs, conflicts], np.r_[prices, np.full(len(conflicts), np.inf)]
        keys, key = np.unique(np.sort(pairs, axis=1) @ np.array([n, 1], np.int64), return_inverse=True)
        distinct = np.column_stack(np.divmod(keys, n)).astype(np.int32)
        yield Sharing(n, used, terms, distinct, np.bincount(key, prices).astype(np.float64))
