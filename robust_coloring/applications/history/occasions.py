"""Which vertices conflicted on which occasions, with both as numbers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...formats.handout import alphabetical
from ...model.arrays import Array, Floats, Ints, row_blocks
from ...model.limits import require_memory

BYTES_A_PAIR = 40.0  # of one group's members, while they are counted
natural = alphabetical  # the order of vertices and of occasions


class Groups(NamedTuple):
    """Those of one size, so that NumPy can take many at once."""

    occasion: Array  # of each, in rising order
    members: Array  # a group a row, in rising order


@dataclass(frozen=True, eq=False)
class Occasions:
    """The members of a group all conflicted. No pair is in two groups of one occasion."""

    n: int  # vertices
    count: int
    tables: list[Groups]

    @classmethod
    def of(cls, n: int, occasions: Iterable[Collection[tuple[int, ...]]]) -> Occasions:
        """Each group has its members once, in rising order."""
        owners, members, count = defaultdict(list), defaultdict(list), 0
        for groups in occasions:
            if len(groups) > 1:  # they may overlap
                groups = sorted({pair for group in groups for pair in combinations(group, 2)})
            for group in filter(None, groups):
                owners[len(group)].append(count)
                members[len(group)].append(group)
            count += 1
        tables = [Groups(np.array(owners[size]), np.array(members[size], np.int64)) for size in sorted(owners)]
        return cls(n, count, tables)

    def some(self, which: Array) -> Occasions:
        """These occasions, in the order that they have here."""
        is_kept = np.zeros(self.count, bool)
        is_kept[which] = True
        number = np.cumsum(is_kept) - 1
        tables = [Groups(number[at[is_kept[at]]], members[is_kept[at]]) for at, members in self.tables]
        return Occasions(self.n, len(which), tables)

    @cached_property
    def heads(self) -> Array:
        """The number of groups that each vertex is in."""
        members = np.concatenate([np.empty(0, np.int64), *(table.members.ravel() for table in self.tables)])
        return np.bincount(members, minlength=self.n)

    def _pair_codes(self) -> Iterator[Array]:
        """u * n + v for each conflict, a block at a time."""
        for _, members in self.tables:
            one, other = np.triu_indices(members.shape[1], 1)
            for rows in row_blocks(len(members), len(one)):
                yield (members[rows, one] * self.n + members[rows, other]).ravel()

    @cached_property
    def pairs(self) -> tuple[Ints, Floats]:
        """Each pair that ever conflicted, once, and on how many occasions."""
        listed = sum(members.size * members.shape[1] / 2 for _, members in self.tables)
        require_memory(BYTES_A_PAIR * listed, f"counting the conflicts among {self.n:,} vertices")
        distinct, counts = np.unique(np.concatenate([np.empty(0, np.int64), *self._pair_codes()]), return_counts=True)
        return np.column_stack(np.divmod(distinct, max(self.n, 1))).astype(np.int32), counts.astype(np.float64)

    def matrix(self) -> Array:
        """The occasions on which each pair conflicted, with `heads` on the diagonal."""
        upper = np.zeros(self.n**2, np.float32)
        for codes in self._pair_codes():
            np.add.at(upper, codes, np.float32(1))
        shared = upper.reshape(self.n, self.n) + upper.reshape(self.n, self.n).T
        np.fill_diagonal(shared, self.heads)
        return np.asarray(shared)

    def clashes(self, colors: Array) -> Array:
        """On each occasion, the pairs that conflicted and share a color. A vertex with -1 shares none."""
        colors = np.where(colors < 0, colors.max(initial=0) + 1 + np.arange(self.n), colors)
        found = np.zeros(self.count, np.int64)
        for at, members in self.tables:
            ordered, places = np.sort(colors[members], axis=1), np.arange(members.shape[1])
            # Each member clashes with those before it in its run of one color.
            run_starts = np.where(np.diff(ordered, axis=1, prepend=-1) != 0, places, 0)
            np.add.at(found, at, (places - np.maximum.accumulate(run_starts, axis=1)).sum(axis=1))
        return found

    def conflicts_on(self, occasion: int) -> Array:
        found = [np.empty((0, 2), np.int64)]
        for at, members in self.tables:
            first, end = np.searchsorted(at, [occasion, occasion + 1])
            if first < end:
                found.append(members[first:end, np.column_stack(np.triu_indices(members.shape[1], 1))].reshape(-1, 2))
        return np.concatenate(found)
