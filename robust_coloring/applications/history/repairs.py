"""The fewest moves that rid an occasion of its clashes, as `solve` finds them."""

from collections.abc import Sequence

import numpy as np

from ... import Instance, solve
from ...model.budget import Budget
from ...model.palette import Palette
from ...model.storage import Sparse
from ..common import Rules
from .outlook import Repairs, Trial
from .past import Past

MOST_REPAIRS, LEAST_REPAIRS = 500, 5  # more would barely change the mean; so many are sought even when time is up
ITERATIONS_A_REPAIR = 2000  # and as many again for each of its clashes
MOST_ITERATIONS = 5_000_000  # for all of them
DEAR_MOVE = 1e6  # outweighs the costs of relations and quotas, which a repair need not heed


def repairs_of(trials: Sequence[Trial], past: Past, palette: Palette, rules: Rules, budget: Budget) -> Repairs:
    """A repair keeps apart the occasion's pairs and the standing conflicts, and keeps the rules."""
    clashing = [(trial, place) for trial in trials for place in np.flatnonzero(trial.clashes).tolist()]
    has_terms = bool(rules.relations or rules.quotas)
    rules = rules._replace(color_costs=None, move_cost=DEAR_MOVE if has_terms else 1)
    sought = failed = moves = clashes = spent = 0
    are_fewest = True
    for drawn in np.random.default_rng(0).permutation(len(clashing))[:MOST_REPAIRS]:
        if sought >= LEAST_REPAIRS and (spent > MOST_ITERATIONS or not budget.seconds_left):
            break
        trial, place = clashing[drawn]
        pairs = past.occasions.conflicts_on(trial.unseen[place])
        apart = np.unique(np.r_[past.conflicts, pairs[(trial.colors[pairs] >= 0).all(axis=1)]], axis=0).astype(np.int32)
        instance = Instance(past.labels, Sparse(past.occasions.n, apart, apart[:0], np.empty(0)))
        work = min(ITERATIONS_A_REPAIR * (1 + int(trial.clashes[place])), MOST_ITERATIONS // LEAST_REPAIRS)
        own = rules._replace(start=trial.colors)
        repair = solve(instance, palette, iterations=work, threads=1, on_interrupt="raise", **own._asdict())
        sought, spent = sought + 1, spent + work
        are_fewest &= repair.status in ("optimal", "infeasible")
        if repair.coloring is None:
            failed += 1
        else:
            moves, clashes = moves + len(repair.moved), clashes + int(trial.clashes[place])
    count, is_exact = past.occasions.count, are_fewest and sought == len(clashing)
    if failed == sought:
        return Repairs(None if failed else 0.0, is_exact, len(clashing) / count)
    unrepaired = failed / sought * len(clashing)
    # From the sample to the whole. It tells the moves for a clash better than the moves for an occasion.
    scale = len(clashing) / sought if failed else sum(int(trial.clashes.sum()) for trial in trials) / clashes
    return Repairs(moves * scale / (count - unrepaired), is_exact, unrepaired / count)
