"""What was asked of a roster, read from its columns and its lists. None of it depends on the number of groups."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .entries import pairs_on, past_on, with_pairs
from .goals.alike import WITHIN
from .goals.friends import AVOID
from .goals.goal import ByColumn, Goal, Setting
from .goals.mix import MIX
from .goals.quota import QUOTA, Demand
from .requests import requests_in
from .roster import Roster
from .sections import Sections
from .traits import Trait


class Asked:
    def __init__(self, roster: Roster, pairs: Any, past: Any, requests: Mapping[ByColumn[Any], object]) -> None:
        self.found: dict[ByColumn[Any], Sequence[Any]] = {}  # what each has read from the roster
        for kind, given in requests.items():
            own = requests_in(given, kind.joint)
            self.found[kind] = kind.find(roster, own) if own else ()
        # `listed` has the pairs as they were given, and `instance` a conflict for each person to avoid too.
        self.instance = self.listed = pairs_on(roster, pairs)
        for named in self.found[AVOID]:
            self.instance = with_pairs(self.instance, named.pairs, np.full(len(named.pairs), np.inf))
        self.sections = Sections.of(self.found[WITHIN], self.listed.n)
        self.demands: Sequence[Demand] = self.found[QUOTA]
        self.traits: tuple[Trait, ...] = tuple(self.found[MIX])
        self.past, self.sat_out = past_on(roster, past)  # -1 for those who had no group

    def goals(self, setting: Setting, *, are_rules: bool) -> Iterator[Goal]:
        for kind, found in self.found.items():
            if kind.is_rule == are_rules:
                for each in found:
                    yield from kind.state(setting, each)
