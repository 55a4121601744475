"""Relations and quotas that can be seen at once to rule out every coloring."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from .arrays import Array
from .class_terms import SLACK, ClassTerms
from .constraints import Constraints
from .errors import show, show_some
from .pair_terms import PairTerm
from .reasons import Reason

Labels = Sequence[Hashable]
MOST_ORDERED_PAIRS = 300_000  # following more takes seconds


def term_contradictions(labels: Labels, constraints: Constraints) -> Iterator[Reason]:
    orders: dict[int, list[PairTerm]] = {}
    for term in constraints.terms:
        if isinstance(term, ClassTerms) and term.shape == "range":
            yield from _range_contradictions(labels, term)
        elif isinstance(term, PairTerm):
            yield from _pair_contradictions(labels, term, _used_blocks(term, constraints.colors))
            if term.shape == "before":
                orders.setdefault(id(term.blocks), []).append(term)
    for terms in orders.values():
        if sum(len(term.pairs) for term in terms) <= MOST_ORDERED_PAIRS:
            yield from _order_contradictions(labels, terms, len(_used_blocks(terms[0], constraints.colors)))


def _used_blocks(term: PairTerm, colors: int) -> Array:
    return np.arange(colors) if term.blocks is None else np.unique(term.blocks)


def _pair_contradictions(labels: Labels, term: PairTerm, used: Array) -> Iterator[Reason]:
    facts, has_say = {"relations": (term.place,), "quotas": (), "term": term.place}, term.weights != 0
    if term.table is None or (term.table[used, used] == np.inf).all():
        for row in np.flatnonzero((term.pairs[:, 0] == term.pairs[:, 1]) & (has_say | (term.shape == "before"))):
            rule = {"apart": "a rule of distance", "before": "a rule of order"}.get(
                term.shape, f"relation {term.place}"
            )
            yield Reason.of("related_together", name=show(labels[term.pairs[row, 0]]), rule=rule, **facts)
    for row in np.flatnonzero(term.weights > np.ptp(used)) if term.shape == "apart" else ():
        one, other = (show(labels[v]) for v in term.pairs[row])
        yield Reason.of(
            "too_distant", one=one, other=other, distance=term.weights[row], room=int(np.ptp(used)), **facts
        )


def _order_contradictions(labels: Labels, terms: list[PairTerm], room: int) -> Iterator[Reason]:
    """Takes away, round by round, the vertices that have none before them. A cycle is never taken away."""
    later: dict[int, list[int]] = {}
    earlier: dict[int, dict[int, int]] = {}  # with the relation that says so
    for term in terms:
        for u, v in term.pairs.tolist():
            if u not in earlier.setdefault(v, {}):
                earlier[v][u] = term.place
                later.setdefault(u, []).append(v)
    waiting, last = {v: len(each) for v, each in earlier.items()}, dict[int, int]()
    level, levels = [u for u in later if u not in earlier], 0
    while level and (levels := levels + 1) <= room:
        taken, level = level, []
        for u in taken:
            for v in later.get(u, ()):
                waiting[v], last[v] = waiting[v] - 1, u
                level += [v] * (waiting[v] == 0)
    if level:
        kind, path = "order_too_long", level[:1]
        while path[-1] in last:
            path.append(last[path[-1]])
    elif stuck := [v for v, count in waiting.items() if count]:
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


def _range_contradictions(labels: Labels, stack: ClassTerms) -> Iterator[Reason]:
    """A block that has no color has no limits, and holds nothing."""
    count, owners = len(stack.costs), np.repeat(np.arange(len(stack.costs)), np.diff(stack.starts))
    used = np.arange(stack.block_count) if stack.blocks is None else np.unique(stack.blocks)
    least, most = (limits if limits.shape[1] == 1 else limits[:, used] for limits in (stack.least, stack.most))
    totals, sizes = (np.bincount(owners, each, count) for each in (stack.amounts, np.abs(stack.amounts)))
    is_whole = (np.bincount(owners, stack.amounts != np.floor(stack.amounts), count) == 0) & (sizes < 2**52)
    slack = np.where(is_whole, 0, 2 * SLACK * sizes)[:, None]
    least, most = np.where(is_whole[:, None], [np.ceil(least), np.floor(most)], [least - slack, most + slack])
    needed, room = (limits.sum(axis=1) * (len(used) // limits.shape[1]) for limits in (least, most))
    largest = np.full(count, -np.inf)
    np.maximum.at(largest, owners, stack.amounts)
    # Negative amounts could make up for a large one.
    lightest = largest + np.bincount(owners, np.minimum(stack.amounts, 0), count)
    faults = {
        "quota_too_many": totals > room,
        "quota_too_few": totals < needed,
        "quota_too_large": (largest > 0) & (lightest > most.max(axis=1)),
    }
    for kind, found in faults.items():
        for t in np.flatnonzero(found & (stack.costs == np.inf)).tolist():
            own, place = slice(stack.starts[t], stack.starts[t + 1]), int(stack.places[t])
            heaviest = stack.vertices[own][np.argsort(-stack.amounts[own], kind="stable")]
            members = tuple(labels[v] for v in dict.fromkeys(heaviest.tolist()))
            facts = {"total": totals[t], "least": needed[t], "room": room[t], "names": show_some(members, 5) or "none"}
            if kind == "quota_too_large":
                facts = {"total": largest[t], "room": most[t].max(), "name": show(members[0])}
            yield Reason.of(kind, members=members, term=place, relations=(), quotas=(place,), **facts)
