"""The rules of a clustering, as its search takes them."""

from collections.abc import Iterable

import numpy as np

from ... import InputError, Instance, Result
from ...model.arrays import Floats, classes_of
from ...model.constraints import Bans, Constraints
from ...model.contradictions import contradictions
from ...model.errors import show
from ...model.reasons import Reason
from ..common import Rules


def by_position(side: Constraints) -> Rules:
    """The rules for the search, which numbers the points and the clusters."""
    rules = Rules(
        pin=side.pins, relations=side.relations, quotas=side.quotas, forbid=side.costs and Bans(*side.costs[:2])
    )
    if side.sizes is not None:
        rules = rules._replace(sizes=side.sizes, capacity=side.capacities, min_size=side.min_sizes)
    return (
        rules if side.groups is None else rules._replace(together=[each.tolist() for each in classes_of(side.groups)])
    )


def require_unnumbered(rules: Rules, threshold: float | None) -> None:
    if threshold is not None:
        raise InputError("threshold goes with a number of clusters; with diameter, leave it out")
    for name in ("start", "pin", "forbid", "capacity", "min_size", "relations"):
        if isinstance(getattr(rules, name), Iterable | Result):
            raise InputError(f"with diameter the clusters are not known beforehand, so {name} cannot single them out")


def require_rules_only(side: Constraints, is_numbered: bool) -> None:
    has_costs = any(term.definition.has_costs(term) for term in side.relations)
    if has_costs or any(0 < term.cost < np.inf for term in side.quotas):
        raise InputError("clustering minimizes the diameter, so its relations and quotas must be rules, with no cost")
    if not is_numbered and any(term.blocks is not None for term in side.quotas):
        raise InputError("with diameter the clusters are not known beforehand, so a quota cannot have blocks")


def obstacle_to(names: Instance, side: Constraints, distances: Floats, diameter: float | None) -> Reason | None:
    """What rules out every clustering at a glance."""
    if diameter is None:
        return next(contradictions(names, side), None)
    if side.groups is None:
        return None
    for members in classes_of(side.groups):
        block = distances[np.ix_(members, members)]
        if block.max() > diameter:
            one, other = (show(names.labels[members[i]]) for i in np.unravel_index(block.argmax(), block.shape))
            sentence = "{one} and {other} must share a {color}, but are {apart:g} apart"
            return Reason.own("too_far", sentence, one=one, other=other, apart=float(block.max()))
    return None
