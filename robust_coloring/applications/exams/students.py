"""Who sits which exams, with the exams as numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from ...formats.handout import alphabetical
from ...model.arrays import Array, Floats, Ints
from ...model.errors import InputError, show
from ..history.occasions import Occasions
from .rosters import rosters_of

Enrolments = Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]]


@dataclass(frozen=True, eq=False)
class Students:
    labels: list[Hashable]
    """The exams, in order of name."""
    exams: list[tuple[int, ...]]
    """Each student's exams in rising order, as positions in `labels`."""
    names: Sequence[Hashable]
    titles: Mapping[Hashable, str] = field(default_factory=dict)
    """Of the exams, where the enrolments give them."""
    worked_out: dict[Hashable, Any] = field(default_factory=dict)
    """Their risks and seatings, so that judging one timetable after another does not repeat that work."""

    @classmethod
    def of(cls, enrolments: Enrolments | Students) -> Students:
        """Students with no exam are left out. Those of a list are named by their positions."""
        if isinstance(enrolments, Students):
            return enrolments
        rows = list(enrolments.items() if isinstance(enrolments, Mapping) else enumerate(enrolments))
        for _, row in rows:
            if type(row) is not list and (isinstance(row, str) or not isinstance(row, Iterable)):
                raise InputError(f"each student needs a collection of exams, not {show(row)}")
        listed = ((name, tuple(row)) for name, row in rows)
        taken = {name: exams for name, exams in listed if exams}
        labels = sorted(set(chain.from_iterable(taken.values())), key=alphabetical)
        position = {label: i for i, label in enumerate(labels)}.__getitem__
        return cls(labels, [tuple(sorted(set(map(position, exams)))) for exams in taken.values()], list(taken))

    @property
    def count(self) -> int:
        return len(self.exams)

    @cached_property
    def enrolments(self) -> dict[Hashable, tuple[Hashable, ...]]:
        """The labels of each student's exams."""
        label = self.labels.__getitem__
        return {name: tuple(map(label, exams)) for name, exams in zip(self.names, self.exams, strict=True)}

    @cached_property
    def rosters(self) -> dict[Hashable, list[Hashable]]:
        return rosters_of(self.enrolments)

    def sharing(self, one: int, other: int) -> list[Hashable]:
        """The students of both exams."""
        return [name for name in self.rosters[self.labels[one]] if self.labels[other] in self.enrolments[name]]

    def some(self, which: Array) -> Students:
        chosen = which.tolist()
        return Students(self.labels, [self.exams[i] for i in chosen], [self.names[i] for i in chosen])

    @cached_property
    def occasions(self) -> Occasions:
        """Each student is one. They are sorted, since the order of the rows must not matter."""
        return Occasions.of(len(self.labels), ([exams] for exams in sorted(self.exams)))

    @cached_property
    def links(self) -> tuple[Array, Array]:
        """The student and the exam of each enrolment."""
        students = np.arange(self.count).repeat(list(map(len, self.exams)))
        return students, np.fromiter(chain.from_iterable(self.exams), np.int64)

    @property
    def heads(self) -> Array:
        """Each exam's head count."""
        return self.occasions.heads

    @property
    def clashes(self) -> tuple[Ints, Floats]:
        """Each pair of exams that have students in common, once, and how many they have."""
        return self.occasions.pairs

    def clashing_pairs(self, periods: Array) -> tuple[Ints, Floats]:
        """Those of `clashes` that are in one period."""
        pairs, counts = self.clashes
        is_clash = periods[pairs[:, 0]] == periods[pairs[:, 1]]
        return pairs[is_clash], counts[is_clash]

    def clashing(self, periods: Array) -> int:
        """The pairs of exams at one time, summed over the students."""
        return int(self.clashing_pairs(periods)[1].sum())
