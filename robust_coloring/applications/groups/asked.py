"""What was asked of a roster, read from its columns and its lists. None of it depends on the number of groups."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import Instance
from ...model.arrays import Array, Ints
from .columns import Categories, listed_values
from .entries import pairs_on, past_on, with_pairs
from .goals.alone import watched
from .goals.quota import Demand
from .names import Nominations, nominations
from .requests import requests_in
from .roster import Roster
from .sections import Sections
from .traits import Trait, traits_of


@dataclass(frozen=True, eq=False)
class Asked:
    listed: Instance  # the pairs as they were given
    instance: Instance  # with a conflict for each person to avoid
    sections: Sections
    demands: list[Demand]
    avoid: Nominations | None
    watched: list[tuple[str, Categories]]
    friends: Nominations | None
    alike: list[tuple[Ints, Categories]]
    traits: tuple[Trait, ...]
    past: Ints  # -1 for those who had no group
    sat_out: Array

    @classmethod
    def of(cls, roster: Roster, mix: Any, pairs: Any, past: Any, **by_column: Any) -> Asked:
        asked = {option: requests_in(given) for option, given in by_column.items()}
        avoid, friends = (nominations(roster, asked[key], key) if asked[key] else None for key in ("avoid", "friends"))
        within = [Categories.named(roster, column, "within") for column in asked["within"]]
        listed = pairs_on(roster, pairs)
        return cls(
            listed,
            listed if avoid is None else with_pairs(listed, avoid.pairs, np.full(len(avoid.pairs), np.inf)),
            Sections.of(within, listed.n),
            [Demand.of(roster, request) for request in asked["quota"]],
            avoid,
            watched(roster, asked["not_alone"]),
            friends,
            [listed_values(roster, column, "alike") for column in asked["alike"]],
            traits_of(roster, mix),
            *past_on(roster, past),
        )
