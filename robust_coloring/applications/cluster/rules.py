"""The rules of a clustering, as its search takes them."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ... import InputError, Instance, Result
from ...model.arrays import Floats, classes_of
from ...model.constraints import Bans, Constraints
from ...model.contradictions import contradictions
from ...model.errors import show
from ...model.reasons import Reason


def by_position(side: Constraints) -> dict[str, Any]:
    """The rules for the search, which numbers the points and the clusters."""
    rules: dict[str, Any] = {"pin": side.pins, "relations": side.relations, "quotas": side.quotas}
    if side.costs is not None:
        rules["forbid"] = Bans(*side.costs[:2])
    if side.sizes is not None:
        rules |= {"sizes": side.sizes, "capacity": side.capacities, "min_size": side.min_sizes}
    if side.groups is not None:
        rules["together"] = [members.tolist() for members in classes_of(side.groups)]
    return rules


def require_unnumbered(rules: dict[str, Any], threshold: float | None) -> None:
    if threshold is not None:
        raise InputError("threshold goes with a number of clusters; with diameter, leave it out")
    for name in ("start", "pin", "forbid", "capacity", "min_size", "relations"):
        if isinstance(rules.get(name), Iterable | Result):
            raise InputError(f"with diameter the clusters are not known beforehand, so {name} cannot single them out")


def require_rules_only(side: Constraints, is_numbered: bool) -> None:
    has_costs = any(term.definition.has_costs(term) for term in side.relations)
    if has_costs or any(0 < term.cost < np.inf for term in side.quotas):
        raise InputError("clustering minimizes the diameter, so its relations and quotas must be rules, with no cost")
    if not is_numbered and any(term.blocks is not None for term in side.quotas):
        raise InputError("with diameter the clusters are not known beforehand, so a quota cannot have blocks")


def suit_any_number(side: Constraints) -> bool:
    """Whether an empty cluster keeps every quota, so that one more does no harm."""
    return all(np.max(term.least) <= 0 <= np.min(term.most) for term in side.quotas)


def obstacle_to(names: Instance, side: Constraints, distances: Floats, diameter: float | None) -> Reason | None:
    """What rules out every clustering at a glance."""
    if diameter is None:
        return next(contradictions(names, side), None)
    for members in () if side.groups is None else classes_of(side.groups):
        if (block := distances[np.ix_(members, members)]).max() > diameter:
            one, other = (show(names.labels[members[i]]) for i in np.unravel_index(block.argmax(), block.shape))
            sentence = "{one} and {other} must share a {color}, but are {apart:g} apart"
            return Reason.own("too_far", sentence, one=one, other=other, apart=float(block.max()))
    return None
