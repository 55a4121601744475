"""A group's members have a value in common: as a goal under `alike`, and as a rule under `within`."""

import math
from collections.abc import Iterator

import numpy as np

from ....model.arrays import Array, Ints
from ....model.terms import ClassTerm
from ..columns import Categories, listed_values
from ..words import some
from .goal import OUTSIDER, ByColumn, Goal, Miss, Outcome, Setting, cells_of


class Alike(Goal):
    """Entry i says that `people[i]` has the value `values.codes[i]`. Whoever has no entry fits in anywhere."""

    def __init__(self, setting: Setting, people: Ints, values: Categories, *, is_rule: bool = False) -> None:
        self.setting, self.heading, self.part = setting, values.heading, None if is_rule else "alike"
        self.rule = f"staying within each {values.heading}" if is_rule else None
        self.people, self.codes = people[values.codes >= 0], values.codes[values.codes >= 0]
        self.members, self.weight = np.unique(self.people), math.inf if is_rule else OUTSIDER * setting.unit

    def terms(self) -> Iterator[ClassTerm]:
        if self.codes.any():
            vertices = np.concatenate([self.members, self.people])
            kinds = np.concatenate([np.full(len(self.members), -1, np.int32), self.codes])
            yield ClassTerm("outsiders", vertices, np.ones(len(vertices)), self.weight, kinds=kinds)

    def _outsiders(self, groups: Ints) -> Array:
        """Those who lack the commonest value of their group."""
        code, group, heads = cells_of(self.codes, groups[self.people], self.setting.count)
        commonest, order = np.full(self.setting.count + 1, -1), np.argsort(heads, kind="stable")
        commonest[group[order]] = code[order]
        insiders = self.people[self.codes == commonest[groups[self.people]]]
        return np.setdiff1d(self.members[groups[self.members] >= 0], insiders, assume_unique=True)

    def cost(self, groups: Ints) -> float:
        return self.weight * len(self._outsiders(groups))

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        outsiders = [self._outsiders(groups) for groups in plan]
        split = sum(len(np.unique(groups[own])) for groups, own in zip(plan, outsiders, strict=True))
        used = sum(len(np.unique(groups[groups >= 0])) for groups in plan)
        people = self.setting.called(np.unique(np.concatenate(outsiders)))
        text = f"{self.heading}: {used - split:,} of {used:,} groups {'stay within one' if self.rule else 'share one'}"
        blank = len(self.setting.names) - len(self.members)
        if blank:
            text += f"; {blank:,} gave none and may be anywhere"
        if people:
            text += f"; left out: {some(people)}"
        yield Outcome(self.part or "within", not people, text, people)

    def misses(self, groups: Ints) -> Iterator[Miss]:
        for name in self.setting.called(self._outsiders(groups)):
            text = f"{name} does not share their group's {self.heading}"
            yield Miss(self.part or "within", text, (name,), subject=self.heading, is_rule=self.part is None)


WITHIN = ByColumn(
    "within",
    "COLUMN",
    "no group spans two of its values, such as sections",
    find=lambda roster, columns: [Categories.named(roster, column, "within") for column in columns],
    state=lambda setting, column: [Alike(setting, np.arange(len(column.codes), dtype=np.int32), column, is_rule=True)],
    is_rule=True,
)
ALIKE = ByColumn(
    "alike",
    "COLUMN",
    "a group shares a value; a cell may list several, such as free times",
    find=lambda roster, columns: [listed_values(roster, column, "alike") for column in columns],
    state=lambda setting, found: [Alike(setting, *found)],
)
