"""Puts a timetable's periods in the order that spreads the exams best.

The same exams stay together, so the risk of late clashes and the use of the rooms are untouched. Each period's exams
are one group, and the groups all conflict, so `solve` can only rearrange whole periods.
"""

import math

import numpy as np

from ... import Instance, solve
from ...model.arrays import Array, Ints
from ...model.constraints import Bans, Constraints
from ...model.storage import Product
from ...model.terms import PairTerm
from ..common import Rules, SolveOptions
from .session import Session
from .terms import Prices, rules_of

ITERATIONS_A_PAIR = 200  # of periods; more seldom finds a better order
MOST_ITERATIONS = 400_000
ITERATIONS_A_SECOND = 500_000  # on a slow machine
# With more sets of exams that could break the limit a day, hardly any period can change its day, and trying is slow.
MOST_LOADS = 2000


def seconds_to_order(periods: int) -> float:
    return min(ITERATIONS_A_PAIR * periods**2, MOST_ITERATIONS) / ITERATIONS_A_SECOND


def _barred(rules: Constraints, sitting: Array, now: Ints) -> Array:
    """A sitting may go wherever it costs no more than now, and takes no more exams from their start."""
    shape = len(now), rules.colors
    costs, at_home = np.zeros(shape), np.zeros(shape)
    if rules.costs is not None or rules.move_costs is not None:
        np.add.at(costs, sitting, rules.cost_matrix(len(sitting), rules.colors))
    homes = rules.homes
    if homes is not None:
        np.add.at(at_home, (sitting[homes >= 0], homes[homes >= 0]), 1)
    here = np.arange(len(now)), now
    return np.asarray((costs > costs[here][:, None]) | (at_home < at_home[here][:, None]))


def _problem(session: Session, periods: Ints, overload: int) -> tuple[Instance, Rules]:
    now, leaders, sitting = np.unique(periods, return_index=True, return_inverse=True)
    labels, count = session.instance.labels, len(now)
    pairs, shared = session.students.clashes
    ends = np.sort(sitting[pairs], axis=1)
    between = np.bincount(ends[:, 0] * count + ends[:, 1], shared, count**2).reshape(count, count)
    one, other = np.triu_indices(count, 1)
    apart = np.column_stack([leaders[one], leaders[other]]).astype(np.int32)
    table = session.calendar.matrix()
    price = shared.sum() * table.max() + 1 if overload else math.inf
    barred, days = _barred(session.rules, sitting, now), session.calendar.days
    barred |= ~session.has_rooms_of(np.arange(session.palette.count), now[:, None])
    if days is not None and len(session.heavy_loads) > MOST_LOADS:
        barred, price = barred | (days[now, None] != days), 0
    rules = rules_of(session, Prices(overload=price, has_objective=False), [])
    which, where = np.nonzero(barred)
    rules = rules._replace(
        start=periods,
        together=[[labels[exam] for exam in exams] for _, exams in session.sittings(periods)],
        forbid=Bans(np.r_[rules.forbid.vertices, leaders[which]], np.r_[rules.forbid.colors, where]),
        relations=[*rules.relations, PairTerm("table", apart, between[one, other].astype(np.float64), table)],
    )
    return Instance(labels, Product(len(labels), apart, np.ones(len(labels)), 0.0)), rules


def ordered(session: Session, periods: Ints, seed: int, seconds: float) -> tuple[Ints, bool]:
    """The timetable with its periods in a better order, and whether the search was interrupted."""
    before, usual = session.standing(periods), seconds_to_order(session.palette.count)
    instance, rules = _problem(session, periods, before.overload)
    # With time to spare, work sets the pace, so that the order repeats.
    iterations = math.ceil(usual * ITERATIONS_A_SECOND) if usual <= seconds else None
    keywords = SolveOptions("search").keywords(rules)
    keywords |= {"time_limit": seconds, "iterations": iterations, "seed": seed, "threads": 1}
    result = solve(instance, session.palette, **keywords)
    if result.array is not None:
        after = session.standing(result.array)
        # The caller's own relations and quotas may make one order dearer than another.
        if after[:2] <= before[:2] and after.objective <= before.objective + 1e-12 * abs(before.objective):
            periods = result.array
    return periods, result.stop_reason == "interrupted"
