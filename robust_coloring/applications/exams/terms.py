"""A session as `solve` takes it: an instance, and rules by position."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ... import Instance
from ...model.constraints import Bans
from ...model.storage import Sparse
from ...model.terms import ClassTerm, PairTerm
from ..common import Rules
from .risk import implied_penalties, weighted
from .rooms import Limit
from .session import MOST_PERIODS, Session

# Of the dearest move that is allowed, for an exam that has no clash to mend. Less makes a repair quicker to find, but
# it then takes more tries to reach one in which a small exam displaces a large one.
BYSTANDER_SHARE = 0.3


class Prices(NamedTuple):
    """What is to be minimized. An infinite price is a rule, and what has a price of 0 is left out."""

    clash: float = math.inf  # for each student
    overload: float = math.inf
    has_objective: bool = True
    has_moves: bool = False  # whether the move costs count even so
    dearest_move: float = math.inf  # that is allowed, by `Session.least_move_costs`


def _bans(session: Session, dearest_move: float) -> Bans:
    """The caller's own, and the periods that are too short, have too many rooms closed or take too dear a move."""
    parts: list[Any] = [np.empty((2, 0), np.int32)]
    costs = session.rules.costs
    if costs is not None:
        parts.append([each[costs[2] == np.inf] for each in costs[:2]])
    if session.minutes is not None and session.calendar.periods is not None:
        parts.append(np.nonzero(session.minutes[:, None] > session.calendar.lengths))
    if session.closed is not None:
        parts.append(np.nonzero(session.students.heads[:, None] > session.seats))
    if dearest_move < math.inf:
        assert session.rules.homes is not None
        dearest = np.full((session.instance.n, 1), BYSTANDER_SHARE * dearest_move)
        dearest[session.students.clashing_pairs(session.rules.homes)[0]] = dearest_move
        parts.append(np.nonzero(session.least_move_costs > dearest))
    return Bans(*np.hstack(parts).astype(np.int32))


def _day_terms(session: Session, price: float) -> tuple[list[PairTerm], list[ClassTerm]]:
    days, loads = session.calendar.days, session.heavy_loads
    if not price or not loads or days is None:
        return [], []
    if session.most_per_day == 1 and price == math.inf and len(days) <= MOST_PERIODS:
        # A rule on pairs is searched much faster than one for each student.
        pairs = session.students.clashes[0]
        return [PairTerm("table", pairs, np.ones(len(pairs)), np.where(days[:, None] == days, np.inf, 0))], []
    ones, most = np.ones(max(map(len, loads))), np.array([float(session.most_per_day or 0)])
    return [], [
        ClassTerm("range", np.array(exams, np.int32), ones[: len(exams)], price * count, most=most, blocks=days)
        for exams, count in loads.items()
    ]


def _with_rooms(session: Session, rules: Rules, limits: Sequence[Limit]) -> Rules:
    """One limit may serve as the periods' capacity, which is searched faster than a quota."""
    quotas, own = list(rules.quotas), session.rules
    for amounts, most in sorted(limits, key=lambda limit: -np.count_nonzero(limit.amounts)):
        if own.sizes is None and rules.sizes is None:
            rules = rules._replace(sizes=amounts.astype(float), capacity=np.asarray(most).tolist())
        elif own.sizes is not None and own.capacities is not None and np.array_equal(own.sizes, amounts):
            rules = rules._replace(capacity=np.minimum(rules.capacity, most))
        else:
            exams = np.flatnonzero(amounts).astype(np.int32)
            quotas.append(
                ClassTerm("range", exams, amounts[exams].astype(float), math.inf, most=np.array(most, float, ndmin=1))
            )
    return rules._replace(quotas=quotas)


def rules_of(session: Session, prices: Prices, limits: Sequence[Limit]) -> Rules:
    """Everything but the clashes, the risk and the spread."""
    own, rules = session.rules, session.given
    relations, quotas = list(own.relations), list(own.quotas)
    if not prices.has_objective:
        rules = rules._replace(color_costs=None, move_cost=rules.move_cost if prices.has_moves else None)
        relations = [
            replace(term, table=term.definition.rules_table(term))
            for term in relations
            if term.definition.has_rules(term)
        ]
        quotas = [term for term in quotas if term.cost == math.inf]
    if own.capacities is not None:
        rules = rules._replace(sizes=own.sizes, capacity=own.capacities)
    by_pair, by_student = _day_terms(session, prices.overload)
    rules = rules._replace(
        forbid=_bans(session, prices.dearest_move), relations=relations + by_pair, quotas=quotas + by_student
    )
    return _with_rooms(session, rules, limits)


def problem_of(session: Session, prices: Prices, limits: Sequence[Limit]) -> tuple[Instance, Rules]:
    students, rules = session.students, rules_of(session, prices, limits)
    (pairs, shared), count = students.clashes, session.palette.count
    risk, spread = session.weights if prices.has_objective else (0.0, 0.0)
    clashes = prices.clash < math.inf
    if clashes and not prices.has_objective:
        return Instance(
            session.instance.labels, Sparse(len(students.labels), pairs[:0], pairs, prices.clash * shared)
        ), rules
    instance, terms = weighted(session.instance, students, risk, clashes), []
    if (spread or clashes) and len(pairs):
        table = session.calendar.matrix() * (spread / students.count)
        np.fill_diagonal(table, prices.clash if clashes else 0)
        terms.append(PairTerm("table", pairs, shared, table))
    implied = implied_penalties(instance, students) if clashes else None
    if implied is not None:
        terms.append(PairTerm("table", pairs, -implied, np.eye(count)))
    return instance, rules._replace(relations=rules.relations + terms)
