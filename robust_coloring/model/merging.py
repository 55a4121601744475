"""Vertices that must share a color become one vertex, so that no method has to know of the rule."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Array, Floats, Ints, row_blocks
from .build import compact
from .constraints import Constraints, joined_costs
from .contradictions import group_contradictions
from .errors import show
from .instance import Instance, storage_of
from .limits import require_memory
from .storage import Dense, Product, Sparse, Storage


@dataclass(frozen=True, repr=False)
class Group:
    """The label of a merged vertex, which reasons show."""

    members: tuple[Hashable, ...]

    def __repr__(self) -> str:
        return " + ".join(map(show, self.members))


def _merged_pairs(pairs: Ints, groups: Ints, count: int) -> tuple[Ints, Array, Array]:
    """The pairs of groups that some pair joins, the rows of `pairs` that join two groups, and which two."""
    ends = np.sort(groups[pairs], axis=1).astype(np.int64)
    rows = np.flatnonzero(ends[:, 0] != ends[:, 1])
    keys, which = np.unique(ends[rows] @ [count, 1], return_inverse=True)
    return np.column_stack(np.divmod(keys, count)).astype(np.int32), rows, which


def _merged_storage(storage: Storage, groups: Ints, count: int) -> Storage:
    """Between two groups the penalties add up, and one conflict outweighs them all."""
    if isinstance(storage, Dense):
        require_memory(8.0 * count**2, f"a matrix of {count:,} groups")
        order = np.argsort(groups, kind="stable")
        firsts, matrix = np.searchsorted(groups[order], np.arange(count)), np.zeros((count, count))
        for rows in row_blocks(storage.n, storage.n):
            for group, row in zip(groups[rows], np.add.reduceat(storage.matrix[rows, order], firsts, 1), strict=True):
                matrix[group] += row
        for group in range(count):  # the halves were summed in different orders
            matrix[group, group], matrix[group, :group] = 0, matrix[:group, group]
        return compact(matrix)
    conflicts = _merged_pairs(storage.conflicts, groups, count)[0]
    if isinstance(storage, Product):
        return Product(count, conflicts, np.bincount(groups, storage.weights).astype(np.float64), storage.scale)
    pairs, rows_between, which = _merged_pairs(storage.pairs, groups, count)
    values = np.bincount(which, storage.values[rows_between], len(pairs)).astype(np.float64)
    key = np.array([count, 1], np.int64)
    kept = (values != 0) & ~np.isin(pairs @ key, conflicts @ key)
    return Sparse(count, conflicts, pairs[kept], values[kept])


def _by_group(colors: Ints, groups: Ints, count: int) -> Ints:
    """The color of one member that has a color, or -1."""
    merged = np.full(count, -1, np.int32)
    merged[groups[colors >= 0]] = colors[colors >= 0]
    return merged


def _merged_constraints(given: Constraints, groups: Ints, count: int, inside: float) -> Constraints:
    costs = [] if given.costs is None else [(groups[given.costs[0]], *given.costs[1:])]
    homes = given.homes
    start = None if homes is None else _by_group(homes, groups, count)
    move_costs: Floats | None = None
    if homes is not None and start is not None and given.move_costs is not None:
        with_the_group = homes == start[groups]
        move_costs = np.bincount(groups, given.move_costs * (with_the_group & (homes >= 0))).astype(np.float64)
        # A member that started elsewhere pays for every color but its own.
        every = np.arange(given.colors, dtype=np.int32)
        for v in np.flatnonzero(~with_the_group & (homes >= 0)):
            costs.append((np.full_like(every, groups[v]), every, np.where(every == homes[v], 0.0, given.move_costs[v])))
    return replace(
        given,
        start=start,
        pins=None if given.pins is None else _by_group(given.pins, groups, count),
        costs=joined_costs(costs),
        move_costs=move_costs,
        sizes=None if given.sizes is None else np.bincount(groups, given.sizes).astype(np.float64),
        groups=None,
        terms=tuple(term.merged(groups) for term in given.terms),
        constant=given.unavoidable_cost + inside,
    )


def merge_groups(instance: Instance, constraints: Constraints) -> tuple[Instance, Constraints]:
    """The same problem on the groups. Groups that cannot be kept are left as they are, for a reason to name."""
    groups = constraints.groups
    if groups is None or any(group_contradictions(instance, constraints)):
        return instance, constraints
    storage, count = storage_of(instance), int(groups.max()) + 1
    members: list[list[Hashable]] = [[] for _ in range(count)]
    for label, group in zip(instance.labels, groups.tolist(), strict=True):
        members[group].append(label)
    labels = tuple(each[0] if len(each) == 1 else Group(tuple(each)) for each in members)
    merged = Instance(labels, _merged_storage(storage, groups, count))
    return merged, _merged_constraints(constraints, groups, count, inside=math.fsum(storage.recount(groups)[0]))
