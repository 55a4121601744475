"""What was asked of a roster, read from its columns and its lists. None of it depends on the number of groups."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import Instance
from ...model.arrays import Array, Ints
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


@dataclass(frozen=True, eq=False)
class Asked:
    found: Mapping[ByColumn[Any], Sequence[Any]]  # what each has read from the roster
    listed: Instance  # the pairs as they were given
    instance: Instance  # with a conflict for each person to avoid
    sections: Sections
    demands: Sequence[Demand]
    traits: tuple[Trait, ...]
    past: Ints  # -1 for those who had no group
    sat_out: Array

    @classmethod
    def of(cls, roster: Roster, pairs: Any, past: Any, requests: Mapping[ByColumn[Any], object]) -> Asked:
        found = {}
        for kind, given in requests.items():
            own = requests_in(given, kind.joint)
            found[kind] = kind.find(roster, own) if own else ()
        instance = listed = pairs_on(roster, pairs)
        for named in found[AVOID]:
            instance = with_pairs(instance, named.pairs, np.full(len(named.pairs), np.inf))
        sections = Sections.of(found[WITHIN], listed.n)
        return cls(found, listed, instance, sections, found[QUOTA], tuple(found[MIX]), *past_on(roster, past))

    def goals(self, setting: Setting, *, are_rules: bool) -> Iterator[Goal]:
        for kind, found in self.found.items():
            for each in found if kind.is_rule == are_rules else ():
                yield from kind.state(setting, each)
