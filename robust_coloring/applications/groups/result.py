"""What `form_groups` returns."""

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

import numpy as np

from ... import Improvement, Result
from ...formats.tables.dates import date_text
from ...model.arrays import Ints
from ...model.result import Coloring, Json
from .goals.goal import Miss, Outcome, cells_of
from .goals.mix import moments
from .goals.pairs import Pair
from .names import Unmatched
from .traits import Trait

MakeUp = dict[str, dict[str, int] | float | str | None]  # of one group, by column


def seated(names: tuple[Hashable, ...], groups: Ints) -> Coloring:
    """Without those who sit out."""
    if groups.min() >= 0:
        return Coloring.of(names, groups)
    return Coloring((name, group) for name, group in zip(names, groups.tolist(), strict=True) if group >= 0)


@dataclass(frozen=True, eq=False)
class BetterPlan(Improvement):
    """An improvement that has all the rounds; its `coloring` is the first."""

    _plan: Ints = field(repr=False)

    @property
    def coloring(self) -> Mapping[Any, int]:
        return seated(tuple(super().coloring), self._plan[0])

    @property
    def rounds(self) -> tuple[Mapping[Any, int], ...]:
        names = tuple(super().coloring)
        return tuple(seated(names, groups) for groups in self._plan)


def plan_rows(
    people: Iterable[Hashable], rounds: Sequence[Mapping[Any, int]], names: Sequence[Hashable] | None
) -> Iterator[Sequence[object]]:
    """A row for each person and a column for each round. Whoever sits out has an empty cell."""
    yield "name", *(["group"] if len(rounds) == 1 else (f"round {number + 1}" for number in range(len(rounds))))
    people = list(people)
    columns: list[list[Any]] = [list(map(each.get, people, repeat(""))) for each in rounds]
    if names is not None:
        called = {"": ""} | dict(enumerate(map(str, names)))
        columns = [[called[group] for group in column] for column in columns]
    yield from zip(map(str, people), *columns, strict=True)


@dataclass(frozen=True)
class Grouping:
    """Groups for one round or several.

    Attributes:
        result: The status, the objective and its bound, for all the rounds. Its `coloring` is the first round, and its
            `rigidity` is the sum of `costs`.
        rounds: Each round's `{name: group}`, with groups from 0 and without those who sit out. It is empty if there is
            no plan.
        goals: An entry for each thing that was asked for, in the order of priority. Each has its `goal`, whether it
            `is_met`, a line of `text`, and the `people` whom it fails.
        repeats: The meetings of pairs that have met before, here or in the past, and that no rule keeps together.
        costs: What "repeats", "mix", "pairs" and any further goals add to the objective.
        unmet_wishes: `(name, name, penalty)` for each pair with a negative penalty that never shares a group.
        unmet_dislikes: The same for each pair with a positive penalty that does share one.
        unmatched: `(person, column, text, nearest names)` for each friend or person to avoid who could not be found.
        broken_rules: What is wrong with a plan that was given to `check`.
        misses: For such a plan, each single thing that is unmet or broken. Each has its `goal`, the `people` or the
            `group` that it fails, and a sentence of `text`. The difference between two plans' sets is what a change
            broke or mended.
    """

    result: Result
    rounds: tuple[Mapping[Any, int], ...] = field(default=(), repr=False)
    repeats: int | None = None
    costs: Mapping[str, float] = field(default_factory=dict)
    unmet_wishes: tuple[Pair, ...] = ()
    unmet_dislikes: tuple[Pair, ...] = ()
    _traits: tuple[Trait, ...] = field(default=(), repr=False, compare=False)
    goals: tuple[Outcome, ...] = ()
    unmatched: tuple[Unmatched, ...] = ()
    broken_rules: tuple[str, ...] = ()
    _people: tuple[Hashable, ...] = field(default=(), repr=False, compare=False)
    misses: tuple[Miss, ...] = field(default=(), repr=False)

    @property
    def people(self) -> tuple[Hashable, ...]:
        """Everyone in the plan, in the order of the roster."""
        return self._people or tuple(self.rounds[0] if self.rounds else ())

    @property
    def without_friend(self) -> tuple[Hashable, ...]:
        """Those who named a friend, and in some round have none in their group."""
        return self._failed_by("friends")

    @property
    def alone(self) -> tuple[Hashable, ...]:
        """Those who in some round are the only one in their group with a value that `not_alone` names."""
        return self._failed_by("not_alone")

    def _failed_by(self, goal: str) -> tuple[Hashable, ...]:
        return tuple({person: None for each in self.goals if each.goal == goal for person in each.people})

    def groups(self, round: int = 0) -> tuple[tuple[Hashable, ...], ...]:
        """The names in each group of a round, counting rounds from 0."""
        groups: list[list[Hashable]] = [[] for _ in range(self.result.colors)]
        for name, group in self.rounds[round].items():
            groups[group].append(name)
        return tuple(map(tuple, groups))

    def sitting_out(self, round: int = 0) -> tuple[Hashable, ...]:
        """Those who have no seat in a round."""
        groups, people = self.rounds[round], self.people
        return () if len(groups) == len(people) else tuple(name for name in people if name not in groups)

    def make_up(self, round: int = 0) -> list[MakeUp]:
        """For each group and mixed column, the people in each category, or else the mean.

        A mean is None if all are blank, and that of dates is a date, as text. Where a spread is mixed, "COLUMN:spread"
        has the standard deviation.
        """
        count = self.result.colors
        found: list[MakeUp] = [{} for _ in range(count)]
        groups = np.fromiter(map(self.rounds[round].get, self.people if self._traits else (), repeat(-1)), np.int32)
        for trait in self._traits:
            if trait.codes is not None:
                counts: list[dict[str, int]] = [{} for _ in found]
                for code, group, heads in np.column_stack(cells_of(trait.codes, groups, count)).tolist():
                    counts[group][trait.categories[code]] = heads
                for own, held in zip(found, counts, strict=True):
                    own[trait.heading] = held
            elif trait.numbers is not None:
                for own, (mean, deviation) in zip(
                    found, np.transpose(moments(trait.numbers, groups, count)).tolist(), strict=True
                ):
                    is_blank = math.isnan(mean)
                    if trait.are_dates and not is_blank:
                        mean = date_text(mean + 0.5)
                    own[trait.heading] = None if is_blank else mean
                    if trait.has_spread:
                        own[f"{trait.heading}:spread"] = None if is_blank else deviation
        return found

    def rows(self) -> Iterator[Sequence[object]]:
        """The table that `-o` writes."""
        return plan_rows(self.people, self.rounds, self.result.color_names)

    def to_dict(self) -> Json:
        """The object that `--json` prints."""
        turns = range(len(self.rounds))
        return self.result.to_dict() | {
            "rounds": [dict(Coloring(groups).by_text()) for groups in self.rounds] or None,
            "repeats": self.repeats,
            "costs": dict(self.costs),
            "unmet_wishes": [[str(u), str(v), penalty] for u, v, penalty in self.unmet_wishes],
            "unmet_dislikes": [[str(u), str(v), penalty] for u, v, penalty in self.unmet_dislikes],
            "make_up": [self.make_up(turn) for turn in turns if self._traits],
            "goals": [{"goal": each.goal, "met": each.is_met, "text": each.text} for each in self.goals],
            "without_friend": list(map(str, self.without_friend)),
            "alone": list(map(str, self.alone)),
            "sitting_out": [list(map(str, self.sitting_out(turn))) for turn in turns],
            "unmatched": [
                {"person": str(person), "column": column, "text": text, "nearest": list(map(str, nearest))}
                for person, column, text, nearest in self.unmatched
            ],
            "broken_rules": list(map(str, self.broken_rules)),
        }
