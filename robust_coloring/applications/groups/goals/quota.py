"""A rule: every group has so many people with some value."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ....model.arrays import Ints
from ....model.errors import counted, show
from ....model.reasons import Reason
from ....model.terms import ClassTerm
from ..columns import Categories
from ..requests import column_and_rest, value_and_limits
from ..roster import Roster
from .goal import ByColumn, Goal, Miss, Outcome, Setting, counting, span

_TOO_FEW = "{where} has {has} with the {what}, and the quota needs {limit:g} for its {groups}"
_TOO_MANY = "{where} has {has} with the {what}, and the quota allows {limit:g} in its {groups}"


class Demand:
    def __init__(self, roster: Roster, request: Any) -> None:
        heading, rest = column_and_rest(request, roster.columns)
        column = Categories.named(roster, heading, "quota")
        value, self.least, self.most = value_and_limits(request, rest, lambda text: column.find(text) is not None)
        code = column.code_of(value, "quota")
        self.people = np.flatnonzero(column.codes == code).astype(np.int32)
        self.subject = f"{column.heading} {column.values[code]}"
        self.quoted = f"{column.heading} {show(column.values[code])}"
        self.wanted = f"at least {self.least:g}" if self.most == math.inf else span(int(self.least), int(self.most))

    def shortfall(self, where: str, total: int, spare: int, fewest: int, most: int) -> Iterator[Reason]:
        """Why from `fewest` to `most` groups cannot share `total` such people, of whom `spare` need no place."""
        facts = {"where": where, "has": counted(total, "person", "people"), "what": self.quoted}
        limit = fewest * self.least
        if total < limit:
            yield Reason.own("quota_too_few", _TOO_FEW, groups=counted(fewest, "group"), limit=limit, **facts)
        limit = most * self.most
        if total - spare > limit:
            yield Reason.own("quota_too_many", _TOO_MANY, groups=counted(most, "group"), limit=limit, **facts)


class Quota(Goal):
    def __init__(self, setting: Setting, demand: Demand) -> None:
        self.setting, self.demand = setting, demand
        self.rule = f"the quota of the {demand.quoted}"

    def terms(self) -> Iterator[ClassTerm]:
        yield counting("range", self.demand.people, math.inf, self.demand.least, self.demand.most)

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        demand = self.demand
        held = np.array([self.setting.heads_by_group(row) for row in plan[:, demand.people]])
        text = f"{demand.subject}: {span(held.min(), held.max())} in each group"
        outside = int(((held < demand.least) | (held > demand.most)).sum())
        if outside:
            text += f"; {outside:,} of {held.size:,} miss the quota of {demand.wanted}"
        yield Outcome("quota", not outside, text)

    def misses(self, groups: Ints) -> Iterator[Miss]:
        demand = self.demand
        for group, held in enumerate(self.setting.heads_by_group(groups[demand.people]).tolist()):
            amount = max(demand.least - held, held - demand.most)
            if amount > 0:
                text = f"{self.setting.title(group)} has {held} with the {demand.subject}, and needs {demand.wanted}"
                yield Miss("quota", text, (), group, demand.subject, amount, is_rule=True)


QUOTA = ByColumn(
    "quota",
    "COLUMN=VALUE:LEAST:MOST",
    "every group has that many with the value; either number may be left out",
    find=lambda roster, requests: [Demand(roster, request) for request in requests],
    state=lambda setting, demand: [Quota(setting, demand)],
    is_rule=True,
)
