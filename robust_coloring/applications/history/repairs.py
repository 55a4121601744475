"""The fewest moves that rid an occasion of its clashes, as `solve` finds them."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ... import Instance, solve
from ...model.arrays import Array
from ...model.budget import Budget
from ...model.palette import Palette
from ...model.storage import Sparse
from ..common import Rules
from .occasions import Occasions
from .outlook import Repairs, Trial

MOST_REPAIRS, LEAST_REPAIRS = 500, 5  # more would barely change the mean; so many are sought even when time is up
ITERATIONS_A_REPAIR = 2000  # and as many again for each of its clashes
MOST_ITERATIONS = 5_000_000  # for all of them
DEAR_MOVE = 1e6  # outweighs the costs of relations and quotas, which a repair need not heed


def repairs_of(
    trials: Sequence[Trial],
    occasions: Occasions,
    labels: tuple[Hashable, ...],
    conflicts: Array,
    palette: Palette,
    rules: Rules,
    budget: Budget,
) -> Repairs:
    """A repair keeps apart the occasion's pairs and the standing `conflicts`, and keeps the rules."""
    clashing = [(trial, place) for trial in trials for place in np.flatnonzero(trial.clashes).tolist()]
    has_terms = bool(rules.relations or rules.quotas)
    rules = rules._replace(color_costs=None, move_cost=DEAR_MOVE if has_terms else 1)
    sought = failed = moves = clashes = spent = 0
    are_fewest = True
    for drawn in np.random.default_rng(0).permutation(len(clashing))[:MOST_REPAIRS]:
        if sought >= LEAST_REPAIRS and (spent > MOST_ITERATIONS or not budget.seconds_left):
            break
        trial, place = clashing[drawn]
        pairs = occasions.conflicts_on(trial.unseen[place])
        apart = np.unique(np.r_[conflicts, pairs[(trial.colors[pairs] >= 0).all(axis=1)]], axis=0).astype(np.int32)
        instance = Instance(labels, Sparse(len(labels), apart, np.empty((0, 2), np.int32), np.empty(0)))
        work = min(ITERATIONS_A_REPAIR * (1 + int(trial.clashes[place])), MOST_ITERATIONS // LEAST_REPAIRS)
        options: dict[str, Any] = {**rules._asdict(), "start": trial.colors, "colors": palette}
        repair = solve(instance, iterations=work, threads=1, on_interrupt="raise", **options)
        sought, spent = sought + 1, spent + work
        are_fewest &= repair.status in ("optimal", "infeasible")
        if repair.coloring is None:
            failed += 1
        else:
            moves, clashes = moves + len(repair.moved), clashes + int(trial.clashes[place])
    return Repairs(sought, failed, moves, clashes, are_fewest)
