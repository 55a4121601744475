"""Who sits which exams, with the exams as numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from ...model.arrays import Array, Floats, Ints
from ...model.errors import InputError, show
from ..history.occasions import Occasions
from ..history.occasions import natural as natural

Enrolments = Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]]


@dataclass(frozen=True, eq=False)
class Students:
    labels: list[Hashable]
    """The exams, in natural order."""
    exams: list[tuple[int, ...]]
    """Each student's exams in rising order, as positions in `labels`."""
    names: Sequence[Hashable]

    @classmethod
    def of(cls, enrolments: Enrolments) -> Students:
        """Students with no exam are left out. Those of a list are named by their positions."""
        rows = list(enrolments.items() if isinstance(enrolments, Mapping) else enumerate(enrolments))
        for _, row in rows:
            if type(row) is not list and (isinstance(row, str) or not isinstance(row, Iterable)):
                raise InputError(f"each student needs a collection of exams, not {show(row)}")
        taken = {name: exams for name, row in rows if (exams := tuple(row))}
        labels = sorted(set(chain.from_iterable(taken.values())), key=natural)
        position = {label: i for i, label in enumerate(labels)}.__getitem__
        return cls(labels, [tuple(sorted(set(map(position, exams)))) for exams in taken.values()], list(taken))

    @property
    def count(self) -> int:
        return len(self.exams)

    def some(self, which: Array) -> Students:
        chosen = which.tolist()
        return Students(self.labels, [self.exams[i] for i in chosen], [self.names[i] for i in chosen])

    @cached_property
    def occasions(self) -> Occasions:
        """Each student is one. They are sorted, since the order of the rows must not matter."""
        return Occasions.of(len(self.labels), ([exams] for exams in sorted(self.exams)))

    @cached_property
    def tables(self) -> list[Array]:
        """A student a row, in one table for each number of exams, so that NumPy can take many at once."""
        return [table.members for table in self.occasions.tables]

    @property
    def heads(self) -> Array:
        """Each exam's head count."""
        return self.occasions.heads

    @property
    def clashes(self) -> tuple[Ints, Floats]:
        """Each pair of exams that have students in common, once, and how many they have."""
        return self.occasions.pairs

    def clashing(self, periods: Array) -> int:
        """The pairs of exams at one time, summed over the students."""
        pairs, counts = self.clashes
        return int(counts[periods[pairs[:, 0]] == periods[pairs[:, 1]]].sum())
