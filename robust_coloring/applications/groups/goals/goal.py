"""What every goal has, and the order of their priority."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from ....model.arrays import Array, Floats, Ints
from ....model.terms import ClassTerm
from ...options import Option
from ..names import Unmatched
from ..roster import Roster

# What one miss costs, in units. A repeated meeting costs 1, and so does one more pair of a category in a group.
# Each is well above the next, so that it comes first, and no further, since the search must cool through them all.
EMPTY_SEAT, UNFAIR_TURN, ALONE, NO_FRIEND, OUTSIDER = 512.0, 128.0, 48.0, 16.0, 5.0
TURNS_IN_A_ROW = 2.0
UNEVEN_SIZE = 0.25  # where limits leave the sizes free: less than a typical wish
FURTHER_FRIEND = 1 / 16
T = TypeVar("T")


@dataclass(frozen=True)
class Outcome:
    """How a plan fares on one goal: whether it is fully met, a line that says how far, and whom it fails."""

    goal: str
    is_met: bool
    text: str
    people: tuple[Hashable, ...] = ()


@dataclass(frozen=True)
class Miss:
    """One thing that a plan gets wrong. It equals the same miss in another plan, whatever its text and amount."""

    goal: str  # as in an `Outcome`, or the kind of rule that is broken
    text: str = field(compare=False)
    people: tuple[Hashable, ...] = ()
    group: int | None = None  # where it is a whole group's
    subject: str = ""  # the column, and perhaps its value
    amount: float = field(default=1.0, compare=False)  # how far off it is, for a count or a mean
    is_rule: bool = False
    round: int | None = None  # from 0; None where it is of the whole plan


@dataclass(frozen=True, eq=False)
class Setting:
    """What the goals know of the people and the groups."""

    names: tuple[Hashable, ...]
    unit: float
    shares: Floats  # the part of the roster that each group should hold; they add up to 1 unless some sit out
    heads: Array | None  # the sizes of the groups in some order, if every plan has the same
    sections: Ints  # of each person, where groups stay within sections; -1 for none
    has_bench: bool  # some people sit out
    conflicts: Ints
    group_names: Sequence[Hashable]

    @property
    def count(self) -> int:
        return len(self.shares)

    def title(self, group: int) -> str:
        name = str(self.group_names[group])
        return f"group {name}" if name.isdecimal() else name

    def heads_by_group(self, groups: Array) -> Array:
        return np.bincount(groups + 1, minlength=self.count + 1)[1:]

    def called(self, people: Array) -> tuple[Hashable, ...]:
        return tuple(self.names[v] for v in people.tolist())


class Goal:
    """A plan has a row of groups for each round, with -1 for those who sit out. A goal holds in every round."""

    part: str | None = None  # of the costs; a rule has none
    rule: str | None = None  # what it is called, if its terms are rules
    offset = 0.0  # what a round pays for the terms and pairs, beyond its `cost`
    unmatched: tuple[Unmatched, ...] = ()  # the names in its column that match no one person

    def terms(self) -> Iterable[ClassTerm]:
        return ()

    def pairs(self) -> tuple[Ints, Floats]:
        """Pairs that pay when they share a group, and their penalties."""
        return np.empty((0, 2), np.int32), np.empty(0)

    def cost(self, groups: Ints) -> float:
        """Of one round, counted apart from the terms."""
        return 0.0

    def total(self, plan: Ints) -> float:
        return math.fsum(map(self.cost, plan))

    def outcomes(self, plan: Ints) -> Iterable[Outcome]:
        return ()

    def misses(self, groups: Ints) -> Iterable[Miss]:
        """Of one round."""
        return ()


@dataclass(frozen=True, kw_only=True)
class ByColumn(Option, Generic[T]):
    """The option of a rule or a goal that goes by a column of the roster."""

    find: Callable[[Roster, list[Any]], Sequence[T]]  # in the roster, what the requests ask for; there is at least one
    state: Callable[[Setting, T], Iterable[Goal]]  # the goals for one of those, once the groups are known
    is_rule: bool = False
    joint: str = "="  # between the two sides of a request, where a call gives them as a mapping
    is_repeatable: bool = True
    names_column: bool = True


def counting(shape: str, people: Ints, cost: float, least: float = -np.inf, most: float = np.inf) -> ClassTerm:
    return ClassTerm(shape, people, np.ones(len(people)), cost, np.array([least]), np.array([most]))


def cells_of(codes: Array, groups: Ints, count: int) -> tuple[Array, Array, Array]:
    """The category, the group and the number of entries of each cell that has any."""
    known = (codes >= 0) & (groups >= 0)
    keys, heads = np.unique(codes[known].astype(np.int64) * count + groups[known], return_counts=True)
    return keys // count, keys % count, heads


def span(least: object, most: object) -> str:
    return f"{least}" if least == most else f"{least} to {most}"


def in_every_round(plan: Ints) -> str:
    return " in every round" if len(plan) > 1 else ""
