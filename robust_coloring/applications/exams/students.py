"""Who sits which exams, with the exams as numbers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.errors import InputError, show
from ...model.limits import require_memory

Enrolments = Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]]
BYTES_A_PAIR = 40.0  # of one student's exams, while they are counted


def natural(label: Hashable) -> tuple[Any, ...]:
    """Sorts MAT9 before MAT10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(label)), str(label)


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
    def tables(self) -> list[Array]:
        """A student a row, in one table for each number of exams, so that NumPy can take many at once."""
        by_length = defaultdict(list)
        for exams in self.exams:
            by_length[len(exams)].append(exams)
        return [np.array(by_length[length], np.int64) for length in sorted(by_length)]

    @cached_property
    def heads(self) -> Array:
        """Each exam's head count."""
        sat = np.concatenate([np.empty(0, np.int64), *(table.ravel() for table in self.tables)])
        return np.bincount(sat, minlength=len(self.labels))

    @cached_property
    def clashes(self) -> tuple[Ints, Floats]:
        """Each pair of exams that have students in common, once, and how many they have."""
        n, codes = len(self.labels), [np.empty(0, np.int64)]
        pairs = sum(table.size * table.shape[1] / 2 for table in self.tables)
        require_memory(BYTES_A_PAIR * pairs, f"a timetable of {n:,} exams")
        for table in self.tables:
            one, other = np.triu_indices(table.shape[1], 1)
            codes.append((table[:, one] * n + table[:, other]).ravel())
        distinct, counts = np.unique(np.concatenate(codes), return_counts=True)
        return np.column_stack(np.divmod(distinct, max(n, 1))).astype(np.int32), counts.astype(np.float64)

    def matrix(self) -> Array:
        """The students that each pair of exams has in common, with the head counts on the diagonal."""
        pairs, counts = self.clashes
        shared = np.diag(self.heads.astype(np.float32))
        shared[pairs[:, 0], pairs[:, 1]] = shared[pairs[:, 1], pairs[:, 0]] = counts
        return shared

    def clashing(self, periods: Array) -> int:
        """The pairs of exams at one time, summed over the students."""
        pairs, counts = self.clashes
        return int(counts[periods[pairs[:, 0]] == periods[pairs[:, 1]]].sum())
