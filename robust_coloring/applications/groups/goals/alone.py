"""Nobody is the only one with some value in their group."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....formats.tables.grid import is_gap
from ....model.arrays import Array, Ints
from ....model.terms import ClassTerm
from ..columns import Categories
from ..requests import column_and_rest
from ..roster import Roster
from ..words import some
from .goal import ALONE, ByColumn, Goal, Miss, Outcome, Setting, counting


def _watched(roster: Roster, requests: list[Any]) -> list[tuple[str, Categories]]:
    """A title for each column, and its categories with blanks for those that were not asked for."""
    asked: dict[Any, list[str | None]] = {}
    for column, value in (column_and_rest(request, roster.columns) for request in requests):
        asked.setdefault(roster.heading(column, "not_alone"), []).append(value)
    found = []
    for heading, values in asked.items():
        column = Categories.named(roster, heading, "not_alone", is_gap if None in values else None)
        if None in values:
            found.append((column.heading, column))
            continue
        codes = sorted({column.code_of(value, "not_alone") for value in values})
        kept = np.where(np.isin(column.codes, codes), column.codes, -1).astype(np.int32)
        title = f"{column.heading} {some([column.values[code] for code in codes], 4)}"
        found.append((title, Categories(column.heading, column.values, kept)))
    return found


class NotAlone(Goal):
    part = "alone"

    def __init__(self, setting: Setting, title: str, column: Categories) -> None:
        self.setting, self.title, self.column, self.weight = setting, title, column, ALONE * setting.unit
        self.shared = [people for people in column.holders() if len(people) > 1]
        self.everyone = np.flatnonzero(column.codes >= 0)
        # Whoever has a value to themselves is alone in every plan, and must not be made to sit out for it.
        self.people = np.concatenate([np.empty(0, np.int32), *self.shared])

    def terms(self) -> Iterator[ClassTerm]:
        return (counting("lone", people, self.weight) for people in self.shared)

    def _alone(self, groups: Ints, people: Array) -> Array:
        people = people[groups[people] >= 0]
        keys = self.column.codes[people].astype(np.int64) * self.setting.count + groups[people]
        _, cell, heads = np.unique(keys, return_inverse=True, return_counts=True)
        return np.asarray(people[heads[cell] == 1])

    def cost(self, groups: Ints) -> float:
        return self.weight * len(self._alone(groups, self.people))

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        alone = self.setting.called(np.unique(np.concatenate([self._alone(groups, self.everyone) for groups in plan])))
        text = "nobody is alone"
        if alone:
            text = f"{len(alone):,} of {len(self.everyone):,} {'is' if len(alone) == 1 else 'are'} alone"
            if len(plan) > 1:
                text += " in some round"
            unique = len(self.everyone) - len(self.people)
            if unique:
                text += f" ({unique:,} with no match on the roster)"
            text += f": {some(alone)}"
        yield Outcome("not_alone", not alone, f"{self.title}: {text}", alone)

    def misses(self, groups: Ints) -> Iterator[Miss]:
        column = self.column
        for v in self._alone(groups, self.everyone):
            name, value = self.setting.names[v], column.values[column.codes[v]]
            text = f"{name} is the only one in their group with the {column.heading} {value}"
            yield Miss("not_alone", text, (name,), subject=column.heading)


NOT_ALONE = ByColumn(
    "not_alone",
    "COLUMN[=VALUE]",
    "nobody is the only one with that value in their group",
    find=_watched,
    state=lambda setting, found: [NotAlone(setting, *found)],
)
