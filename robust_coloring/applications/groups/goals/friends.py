"""Everyone gets one of the friends they named before anyone gets a second, and nobody meets those they avoid."""

from collections.abc import Iterator

import numpy as np

from ....model.arrays import Array, Floats, Ints, classes_of
from ....model.errors import counted
from ....model.terms import ClassTerm
from ..names import Nominations, nominations
from ..words import some
from .goal import FURTHER_FRIEND, NO_FRIEND, ByColumn, Goal, Miss, Outcome, Setting, in_every_round


def _share(groups: Ints, pairs: Ints) -> Array:
    one, other = groups[..., pairs[:, 0]], groups[..., pairs[:, 1]]
    return np.asarray((one == other) & (one >= 0))


def _unmatched(named: Nominations) -> str:
    texts = [repr(text) for text in dict.fromkeys(each.text for each in named.unmatched)]
    return f"; {counted(len(texts), 'name')} matched nobody ({some(texts, 5)})" if texts else ""


class Friends(Goal):
    part = "friends"

    def __init__(self, setting: Setting, named: Nominations) -> None:
        self.setting, self.named, self.unmatched, n = setting, named, named.unmatched, len(setting.names)
        self.first, self.further = NO_FRIEND * setting.unit, FURTHER_FRIEND * setting.unit
        key, sections = np.array([n, 1], np.int64), setting.sections[named.pairs]
        is_barred = np.isin(np.sort(named.pairs, axis=1) @ key, setting.conflicts @ key)
        is_barred |= (sections >= 0).all(axis=1) & (sections[:, 0] != sections[:, 1])
        # Friendships that a rule forbids are left out of the costs, and so of the bound.
        self.possible = named.pairs[~is_barred]
        self.choices = np.bincount(self.possible[:, 0], minlength=n)
        # Each friend who is missed costs a little. As pairs can only pay for sharing, those who share gain it.
        self.wanted = self.possible[self.choices[self.possible[:, 0]] > 1]
        self.offset = -self.further * len(self.wanted)

    def terms(self) -> Iterator[ClassTerm]:
        """A person counts -1 and each friend 1, so a total below 0 is a person with no friend."""
        least, most = np.zeros(1), np.full(1, np.inf)
        for rows in classes_of(self.possible[:, 0]):
            amounts = np.ones(len(rows) + 1)
            amounts[0] = -1
            vertices = np.append(self.possible[rows[0], 0], self.possible[rows, 1])
            yield ClassTerm("range", vertices, amounts, self.first, least, most)

    def pairs(self) -> tuple[Ints, Floats]:
        return self.wanted, np.full(len(self.wanted), -self.further)

    def _has_none(self, groups: Ints) -> Array:
        met = np.bincount(self.possible[_share(groups, self.possible), 0], minlength=len(groups))
        return np.asarray((met == 0) & (groups >= 0))

    def cost(self, groups: Ints) -> float:
        friendless, missed = self._has_none(groups) & (self.choices > 0), ~_share(groups, self.wanted)
        return float(self.first * friendless.sum() + self.further * missed.sum())

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        n = len(self.setting.names)
        asked = np.bincount(self.named.pairs[:, 0], minlength=n) > 0
        left_out = self.setting.called(np.flatnonzero(asked & np.any([self._has_none(row) for row in plan], axis=0)))
        text = f"friends: {asked.sum() - len(left_out):,} of {n:,} have a friend{in_every_round(plan)}"
        silent = len({*self.setting.called(np.flatnonzero(~asked))} - {each.person for each in self.unmatched})
        if silent:
            text += f"; {silent:,} named nobody"
        text += _unmatched(self.named)
        if left_out:
            text += f"; {len(left_out):,} {'has' if len(left_out) == 1 else 'have'} none"
            barred = (asked & (self.choices == 0)).sum()
            if barred:
                text += f" (a rule keeps {barred:,} from all whom they named)"
            text += f": {some(left_out)}"
        yield Outcome("friends", not left_out and not self.unmatched, text, left_out)

    def misses(self, groups: Ints) -> Iterator[Miss]:
        asking = np.unique(self.named.pairs[:, 0])
        for name in self.setting.called(asking[self._has_none(groups)[asking]]):
            yield Miss("friends", f"{name} has none of their friends", (name,))


class Avoid(Goal):
    """Its pairs are among the conflicts."""

    def __init__(self, setting: Setting, named: Nominations) -> None:
        self.setting, self.named, self.unmatched = setting, named, named.unmatched

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        pairs, names = np.unique(np.sort(self.named.pairs, axis=1), axis=0), self.setting.names
        met = pairs[_share(plan, pairs).any(axis=0)]
        text = f"avoid: {len(pairs) - len(met):,} of {counted(len(pairs), 'pair')} kept apart{_unmatched(self.named)}"
        if len(met):
            text += f"; together: {some([f'{names[u]} with {names[v]}' for u, v in met.tolist()], 6)}"
        yield Outcome("avoid", not len(met) and not self.unmatched, text, self.setting.called(np.unique(met)))


FRIENDS = ByColumn(
    "friends",
    "COLUMN",
    "it names people; everyone gets one of theirs before anyone gets a second",
    find=lambda roster, columns: [nominations(roster, columns, "friends")],
    state=lambda setting, named: [Friends(setting, named)],
)
AVOID = ByColumn(
    "avoid",
    "COLUMN",
    "it names people to be kept apart from",
    find=lambda roster, columns: [nominations(roster, columns, "avoid")],
    state=lambda setting, named: [Avoid(setting, named)],
    is_rule=True,
)
