"""The rule a < b, on the blocks a and b of a pair, whatever its weight."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..arrays import Array, Floats
from ..errors import show_some
from ..reasons import Reason
from .pair_shape import Labels, PairRule, Pairs, exclude
from .writers import Clauses, Rows

MOST_ORDERED_PAIRS = 300_000  # following more takes seconds


class Before(PairRule):
    row_lengths, row_form = (2,), "(u, v)"
    broken = "{one} must come before {other}, but does not"
    rule_name, title = "a rule of order", "the order of the pairs"

    def costs(self, term: Pairs, a: Array | int, b: Array | int) -> Floats:
        return np.where(a < b, np.zeros(len(term.pairs)), np.inf)

    def pattern(self, term: Pairs, a: Array, b: Array) -> Array:
        return a < b

    def joint_contradictions(self, terms: Sequence[Pairs], labels: Labels, used: Array) -> Iterator[Reason]:
        if sum(len(term.pairs) for term in terms) <= MOST_ORDERED_PAIRS:
            yield from _order_contradictions(labels, terms, len(used))

    def add_rows(self, term: Pairs, rows: Rows, blocks: dict[int, Array]) -> None:
        block_of = term.color_blocks()
        for block in blocks:
            exclude(rows, term.pairs, block_of >= block, block_of <= block)

    def add_clauses(self, term: Pairs, clauses: Clauses, switch: int) -> None:
        count = len(term.pairs)
        clauses.precede(np.full(count, switch), term.blocks, term.pairs, np.ones(count, np.int64))


def _order_contradictions(labels: Labels, terms: Sequence[Pairs], room: int) -> Iterator[Reason]:
    """Takes away, round by round, the vertices that have none before them. A cycle is never taken away."""
    later: dict[int, list[int]] = {}
    earlier: dict[int, dict[int, int]] = {}  # with the relation that says so
    for term in terms:
        for u, v in term.pairs.tolist():
            if u not in earlier.setdefault(v, {}):
                earlier[v][u] = term.place
                later.setdefault(u, []).append(v)
    waiting, last = {v: len(each) for v, each in earlier.items()}, dict[int, int]()
    level = [u for u in later if u not in earlier]
    for _ in range(room):
        taken, level = level, []
        for u in taken:
            for v in later.get(u, ()):
                waiting[v], last[v] = waiting[v] - 1, u
                if waiting[v] == 0:
                    level.append(v)
    stuck = [v for v, count in waiting.items() if count]
    if level:
        kind, path = "order_too_long", level[:1]
        while path[-1] in last:
            path.append(last[path[-1]])
    elif stuck:
        kind, v, seen = "order_cycle", stuck[0], dict[int, int]()
        while v not in seen:
            seen[v] = len(seen)
            v = next(u for u in earlier[v] if waiting.get(u))
        path = [*list(seen)[seen[v] :], v]
    else:
        return
    places = tuple(sorted({earlier[v][u] for v, u in pairwise(path)}))
    members = tuple(labels[v] for v in reversed(path))
    yield Reason.of(kind, names=show_some(members), members=members, room=room, relations=places, quotas=())
