"""What the rooms ask of each period, as limits on sums over its exams.

Exams that may share rooms fit exactly when their students do not outnumber the seats. For exams that need rooms to
themselves no such limits are exact, so there are two sets: one that suffices, and one that every timetable must meet.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ...model.arrays import Array
from ...model.palette import as_text, loosely

T = TypeVar("T")
CROWDING = 2  # a period may have this many times its share of the exams that are alone; more makes each one dearer
MOST_SEATS_SUMMED = 1_000_000  # with more, the totals that sets of rooms can have are not worked out


def spellings(names: Collection[Hashable]) -> Callable[[Hashable], Hashable]:
    """Gives the one of these names that a text stands for, whatever its case and spacing, or else the text."""
    known = {form(name): name for form in (loosely, as_text) for name in names}
    return lambda text: known.get(as_text(text), known.get(loosely(text), text))


class Limit(NamedTuple):
    """In every period, the exams' `amounts` add up to `most` at most."""

    amounts: Array
    most: Any  # a number, or an array with one for each period

    def excess(self, periods: int) -> int:
        """By how much every timetable breaks it, over all its periods. Only for a `most` that is a number."""
        return max(int(self.amounts.sum() - periods * self.most), 0)


@dataclass(frozen=True, eq=False)
class Rooms:
    names: tuple[Hashable, ...]
    seats: Array
    """Of each room, in rising order. None is 0."""
    heads: Array
    """Of each exam."""
    alone: Array
    """Whether each exam needs its rooms to itself."""
    seatings: dict[frozenset[int], dict[int, dict[int, int]] | None] = field(default_factory=dict)
    """The best that has been found for each set of exams."""
    coverings: dict[frozenset[int], dict[int, dict[int, int]] | str] = field(default_factory=dict)
    """For each set of exams that took a search: the rooms of those that are alone, or else the search's status."""
    subsets: dict[bytes, Rooms] = field(default_factory=dict)
    """Each is made once, so that it keeps its seatings."""

    def without(self, closed: Array) -> Rooms:
        key = closed.tobytes()
        if key not in self.subsets:
            self.subsets[key] = Rooms(tuple(compress(self.names, ~closed)), self.seats[~closed], self.heads, self.alone)
        return self.subsets[key]

    @property
    def total(self) -> int:
        return int(self.seats.sum())

    @cached_property
    def fewest(self) -> Array:
        """How many rooms each exam needs, at least."""
        return np.searchsorted(self.seats[::-1].cumsum(), self.heads) + 1

    def named(self, parts: dict[int, int]) -> dict[Hashable, int]:
        """An exam's students by the names of its rooms, the fullest first."""
        return {self.names[room]: parts[room] for room in sorted(parts, key=lambda room: (-parts[room], room))}

    def numbered(self, by_name: Mapping[Hashable, T]) -> dict[int, T]:
        """Rooms that are not among these are left out."""
        return {self.names.index(name): value for name, value in by_name.items() if name in self.names}

    def parts(self, exam: int) -> list[int]:
        """The students in each room of an exam that is alone, in the smallest run of as few rooms as will do."""
        count, sums = int(self.fewest[exam]), np.r_[0, self.seats.cumsum()]
        first = int(np.searchsorted(sums[count:] - sums[:-count], self.heads[exam]))
        whole = self.seats[first + 1 : first + count].tolist()
        return [*whole, int(self.heads[exam]) - sum(whole)]

    def _binding(self, limits: list[Limit]) -> list[Limit]:
        return [limit for limit in limits if limit.amounts.sum() > limit.most]

    @cached_property
    def is_exact(self) -> bool:
        """Whether the limits that suffice are also necessary."""
        if self.alone.all() and self.seats[0] == self.seats[-1]:
            return True
        return not self.alone.any() or bool(self.alone.all() and (self.heads <= self.seats[0]).all())

    def sufficient(self, periods: int) -> list[Limit]:
        """Under these, each part of an exam that is alone finds a room, and the seats left over hold the others."""
        parts = [(exam, size) for exam in np.flatnonzero(self.alone).tolist() for size in self.parts(exam)]
        exams, sizes = np.array(parts, np.int64).reshape(-1, 2).T
        smallest, count = np.searchsorted(self.seats, sizes), len(self.seats)

        def by_exam(values: Array) -> Array:
            return np.bincount(exams, values, len(self.heads))

        # Hall's condition: the parts that need a room of some size are no more than the rooms of that size or more.
        limits = [Limit(by_exam(smallest >= room), count - room) for room in np.unique(smallest).tolist()]
        if not self.alone.all():
            # Each of `most` parts takes the smallest free room that holds it. On average, that is no larger than the
            # mean of the `most` smallest rooms that hold it.
            most = max(math.ceil(CROWDING * len(parts) / periods), int(self.fewest[self.alone].max(initial=1)))
            ends, sums = np.minimum(smallest + most, count), np.r_[0, self.seats.cumsum()]
            taken = np.ceil(by_exam((sums[ends] - sums[smallest]) / (ends - smallest)))
            limits.append(Limit(by_exam(np.ones(len(parts))), most))
            limits.append(Limit(np.where(self.alone, np.minimum(taken, self.total), self.heads), self.total))
        return self._binding(limits)

    def necessary(self) -> list[Limit]:
        """An exam that is alone takes some number of rooms, and all their seats."""
        taken = self.heads.copy()
        if self.total <= MOST_SEATS_SUMMED:
            totals = 1  # bit k says whether some set of rooms has k seats
            for seats in self.seats.tolist():
                totals |= totals << seats
            for exam in np.flatnonzero(self.alone).tolist():
                enough = totals >> int(self.heads[exam])
                taken[exam] += (enough & -enough).bit_length() - 1
        return self._binding([Limit(taken, self.total), Limit(self.fewest * self.alone, len(self.seats))])

    def unsplit(self) -> list[Limit]:
        """What holds wherever no exam takes more rooms than it must.

        Exams hold no more whole groups of a size than their rooms do. Each split may break up one group.
        """
        sizes = np.unique(np.r_[self.seats + 1, self.seats // 2 + 1, self.seats // 3 + 1]).tolist()
        groups = (np.maximum((self.heads - (self.fewest - 1) * (size - 1)) // size, 0) for size in sizes)
        limits = [Limit(own, int((self.seats // size).sum())) for size, own in zip(sizes, groups, strict=True)]
        return self._binding(limits)
