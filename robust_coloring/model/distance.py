"""How many vertices two colorings differ in, however the colors that are alike are renamed."""

import heapq
import itertools
from collections.abc import Iterable

import numpy as np

from .arrays import Array, Floats, Ints
from .constraints import Constraints
from .options import Solutions


def _kinds_by_costs(costs: tuple[Ints, Ints, Floats], colors: int) -> Array:
    keys, entry = np.unique(costs[1].astype(np.int64) << 32 | costs[0], return_inverse=True)
    totals = np.bincount(entry, costs[2])
    keys, totals = keys[totals > 0], totals[totals > 0]
    starts = np.searchsorted(keys >> 32, np.arange(colors + 1))
    seen: dict[tuple[bytes, bytes], int] = {}
    columns = ((keys[a:b].astype(np.uint32).tobytes(), totals[a:b].tobytes()) for a, b in itertools.pairwise(starts))
    return np.array([seen.setdefault(column, len(seen)) for column in columns])


def color_kinds(rules: Constraints) -> Array:
    """A number for each color. Two colors have the same if no rule or cost tells them apart."""
    colors = rules.colors
    marks, named = [np.zeros(colors), *(term.color_kinds(colors) for term in rules.terms)], []
    if rules.pins is not None:
        named.append(rules.pins)
    if rules.move_costs is not None and rules.homes is not None:
        named.append(rules.homes[rules.move_costs > 0])
    marks += (np.where(np.isin(np.arange(colors), each), np.arange(colors), -1) for each in named)
    if rules.costs is not None:
        marks.append(_kinds_by_costs(rules.costs, colors))
    if rules.capacities is not None and rules.sizes is not None:
        marks.append(np.minimum(rules.capacities, rules.sizes.sum()))
    if rules.min_sizes is not None:
        marks.append(rules.min_sizes)
    return np.asarray(np.unique(np.array(marks), axis=1, return_inverse=True)[1].ravel())


def _heaviest_matching(edges: dict[int, dict[int, int]]) -> dict[int, int]:
    """The Hungarian method, by shortest paths, on {row: {column: weight}}. Row r may stay alone, in column -1 - r."""
    price: dict[int, int] = {}
    row_in: dict[int, int] = {}
    column_of: dict[int, int] = {}

    def losses(row: int) -> dict[int, int]:
        return {-1 - row: 0} | {column: price.get(column, 0) - weight for column, weight in edges[row].items()}

    for first in edges:
        queue = [(loss, column in row_in, column, first) for column, loss in losses(first).items()]
        heapq.heapify(queue)
        reached: dict[int, tuple[int, int]] = {}
        while True:
            length, is_taken, column, row = heapq.heappop(queue)
            if column in reached:
                continue
            reached[column] = length, row
            if not is_taken:
                break
            holder = row_in[column]
            onward = losses(holder)
            for other, loss in onward.items():
                heapq.heappush(queue, (length + loss - onward[column], other in row_in, other, holder))
        for each, (own, _) in reached.items():
            price[each] = price.get(each, 0) + length - own
        while True:
            row = reached[column][1]
            row_in[column], column_of[row], column = row, column, column_of.get(row, column)
            if row == first:
                break
    return {row: column for row, column in column_of.items() if column >= 0}


def _overlaps(one: Ints, other: Ints, kinds: Array, sizes: Array) -> dict[int, dict[int, int]]:
    may_match = kinds[one] == kinds[other]
    cells, cell = np.unique((one.astype(np.int64) << 32 | other)[may_match], return_inverse=True)
    edges: dict[int, dict[int, int]] = {}
    for key, shared in zip(cells.tolist(), np.bincount(cell, sizes[may_match]).tolist(), strict=True):
        edges.setdefault(key >> 32, {})[key & 0xFFFFFFFF] = int(shared)
    return edges


def distance(one: Ints, other: Ints, kinds: Array, sizes: Array) -> int:
    """`kinds` are those of `color_kinds`, and `sizes` what each vertex counts for."""
    edges = _overlaps(one, other, kinds, sizes)
    return int(sizes.sum()) - sum(edges[row][column] for row, column in _heaviest_matching(edges).items())


def renamed_like(one: Ints, other: Ints, kinds: Array, sizes: Array) -> Ints:
    """`one`, with the names under which it differs least from `other`."""
    matched, names = _heaviest_matching(_overlaps(one, other, kinds, sizes)), np.full(len(kinds), -1, np.int32)
    names[list(matched)] = list(matched.values())
    nameless, unused = np.flatnonzero(names < 0), np.setdiff1d(np.arange(len(kinds)), names)
    names[nameless[np.argsort(kinds[nameless], kind="stable")]] = unused[np.argsort(kinds[unused], kind="stable")]
    return names[one]


def far_apart(best: Array, others: Iterable[Array], kinds: Array, wanted: Solutions) -> list[Array]:
    """Those of the others, in their order, that are far enough from the best and from each one taken before."""
    taken, sizes = [best], np.ones(len(best), np.int64)
    for colors in others:
        if len(taken) < wanted.solutions and all(distance(colors, c, kinds, sizes) >= wanted.distance for c in taken):
            taken.append(colors)
    return taken[1:]
