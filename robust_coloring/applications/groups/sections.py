"""Sections that groups must stay within, and how many groups each gets."""

from __future__ import annotations

import heapq
import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.errors import show
from ...model.reasons import Reason
from .columns import Categories, crossed

_ACROSS = "{one} and {other} must share a group, but do not have the same {heading}"


def sections_by(groups: Array, sections: Array, count: int) -> Ints:
    """The section of each of `count` groups or parties: that of any member who has one, or else -1."""
    found, is_member = np.full(count, -1, np.int32), (groups >= 0) & (groups < count)
    np.maximum.at(found, groups[is_member], sections[is_member])
    return found


def leaders_of(numbers: Array) -> Array:
    """For each entry, the place of the first that has the same number."""
    _, first, which = np.unique(numbers, return_index=True, return_inverse=True)
    return first[which]


def _squares(places: int, groups: int) -> int:
    """The sum of the squared sizes of even groups. The lower it is over all sections, the more even the whole."""
    each, spare = divmod(places, groups)
    return groups * each**2 + spare * (2 * each + 1)


@dataclass(frozen=True, eq=False)
class Division:
    """One way to share out the groups. The search is free to find another with the same limits on size."""

    sections: Ints  # of each person, with the blanks filled in
    groups: Array  # how many each section has
    places: Floats  # how many each section fills

    @property
    def limits(self) -> tuple[float, float]:
        sizes = self.places / self.groups
        return float(np.floor(sizes.min())), float(np.ceil(sizes.max()))


@dataclass(frozen=True, eq=False)
class Sections:
    columns: tuple[Categories, ...]
    names: tuple[str, ...]
    codes: Ints  # -1 for those who may be anywhere

    @classmethod
    def of(cls, columns: Sequence[Categories], n: int) -> Sections:
        """People with a blank in only some of the columns go with the first section that agrees with the rest."""
        columns = [column for column in columns if column.values]
        if not columns:
            return cls((), (), np.full(n, -1, np.int32))
        cells, rows = crossed(columns), np.column_stack([column.codes for column in columns])
        codes, names = cells.codes.copy(), list(cells.values)
        for v in np.flatnonzero((codes < 0) & (rows >= 0).any(axis=1)).tolist():
            agreeing = np.flatnonzero(((rows == rows[v]) | (rows[v] < 0)).all(axis=1) & (codes >= 0))
            if len(agreeing):
                codes[v] = codes[agreeing[0]]
            else:
                codes[v] = len(names)
                names.append("+".join(each.values[k] for each, k in zip(columns, rows[v], strict=True) if k >= 0))
        return cls(tuple(columns), tuple(names), codes)

    def certain(self) -> Sections:
        """Without the people who have a blank in any column, since they may fit into several sections."""
        cells = crossed(self.columns)
        return Sections(self.columns, cells.values, cells.codes)

    def split_by(self, parties: Ints, names: Sequence[Hashable]) -> Iterator[Reason]:
        """Two people who must share a group and may not."""
        for column in self.columns:
            known = np.flatnonzero(column.codes >= 0)
            leaders = known[leaders_of(parties[known])]
            for u, v in np.c_[leaders, known][column.codes[leaders] != column.codes[known]].tolist():
                yield Reason.own(
                    "together_across", _ACROSS, one=show(names[u]), other=show(names[v]), heading=column.heading
                )

    def places(self, sizes: Floats) -> Floats:
        return np.bincount(self.codes + 1, sizes, len(self.names) + 1)[1:].astype(np.float64)

    def fewest_groups(self, sizes: Floats, size: float) -> Array:
        return np.maximum(np.ceil(self.places(sizes) / max(size, 1)), 1).astype(np.int64)

    def divided(self, sizes: Floats, count: int, size: float = math.inf) -> Division | None:
        """The most even division into `count` groups of at most `size`. None if they are too few, or no sections."""
        places, groups = self.places(sizes), self.fewest_groups(sizes, size)
        if not self.names or groups.sum() > count:
            return None

        def change(section: int) -> tuple[int, int]:
            own = math.ceil(places[section]), int(groups[section])
            return _squares(own[0], own[1] + 1) - _squares(*own), section

        queue = list(map(change, range(len(groups))))
        heapq.heapify(queue)
        for _ in range(count - groups.sum()):
            section = queue[0][1]
            groups[section] += 1
            heapq.heapreplace(queue, change(section))
        sections = self.codes.copy()
        emptiest = list(zip((places / groups).tolist(), range(len(groups)), strict=True))
        heapq.heapify(emptiest)
        for v in np.flatnonzero(sections < 0).tolist():
            sections[v] = section = emptiest[0][1]
            places[section] += sizes[v]
            heapq.heapreplace(emptiest, (places[section] / groups[section], section))
        return Division(sections, groups, places)

    def filled(self, sizes: Floats, count: int, size: float) -> Division | None:
        """A division into `count` full groups, where the rest sit out. None if there are no sections."""
        if not self.names:
            return None
        places, groups, sections = self.places(sizes), np.zeros(len(self.names), np.int64), self.codes.copy()
        for _ in range(count):  # each goes where most would still sit out, for their number
            groups[np.argmax(1 - (groups + 1) * size / np.maximum(places, 1e-9))] += 1
        for v in np.flatnonzero(sections < 0).tolist():
            sections[v] = np.argmin(places - groups * size)
            places[sections[v]] += sizes[v]
        return Division(sections, groups, places)
