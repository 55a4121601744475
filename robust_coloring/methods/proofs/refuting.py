"""Shows that there is no coloring by naming a few vertices that have none even by themselves.

Conflicts, pins and forbidden colors count here. Sizes do not, since they bind the classes as a whole.
"""

from __future__ import annotations

import numpy as np

from ...model.arrays import Array
from ...model.budget import Budget
from ...model.errors import show_some
from ...model.reasons import Reason
from ..run import Run
from .blame import ever_fewer
from .clauses import ORDERED, Clauses
from .formula import has_solver, most_clauses

MOST_ENTRIES = 15_000_000  # a pass over more would keep Ctrl-C waiting
WORK_A_CONFLICT = 12  # in one pass over them all
FEWEST_PASSES = 30  # that the budget must allow
GROWTH = 0.3  # of the chosen vertices, which one pass adds: a looser choice against more passes


def _barred(run: Run) -> Array:
    """Each forbidden (vertex, color), once."""
    costs = run.constraints.costs
    if costs is None:
        return np.empty((0, 2), np.int32)
    keys = np.unique((costs[0].astype(np.int64) * run.colors + costs[1])[costs[2] == np.inf])
    return np.column_stack(np.divmod(keys, run.colors))


def _allowed(run: Run, vertices: Array, place: Array) -> Array:
    allowed, barred = np.ones((len(vertices), run.colors), bool), _barred(run)
    if run.constraints.pins is not None:
        pins = run.constraints.pins[vertices, None]
        allowed = (pins < 0) | (pins == np.arange(run.colors))
    barred = barred[place[barred[:, 0]] >= 0]
    allowed[place[barred[:, 0]], barred[:, 1]] = False
    return allowed


def _hard_conflicts(run: Run, budget: Budget) -> Array:
    """Leaves out, again and again, the vertices with more colors to choose from than neighbors."""
    n, conflicts = run.instance.n, run.storage.conflicts
    choices = run.colors - np.bincount(_barred(run)[:, 0], minlength=n)
    if run.constraints.pins is not None:
        choices[run.constraints.pins >= 0] = 1
    while budget.work_left:
        budget.spend(10_000 + n + WORK_A_CONFLICT * len(conflicts))
        is_hard = np.bincount(conflicts.ravel(), minlength=n) >= choices
        kept = is_hard[conflicts[:, 0]] & is_hard[conflicts[:, 1]]
        if kept.all():
            break
        conflicts = conflicts[kept]
    return conflicts


def _tightest_first(conflicts: Array, clique: Array, most_conflicts: float, budget: Budget) -> Array:
    """From a clique outward, always the vertices with the most neighbors among those before."""
    degrees = np.bincount(conflicts.ravel())
    vertices, (u, v) = np.flatnonzero(degrees), (np.cumsum(degrees > 0) - 1)[conflicts].T
    n, degrees, order = len(vertices), degrees[vertices], np.flatnonzero(np.isin(vertices, clique))
    while len(order) < n and budget.work_left:
        budget.spend(20_000 + 30 * n + WORK_A_CONFLICT * len(conflicts))
        chosen = np.zeros(n, bool)
        chosen[order] = True
        links = np.bincount(u[chosen[v]], minlength=n) + np.bincount(v[chosen[u]], minlength=n)
        if links[chosen].sum() / 2 * (1 + GROWTH) ** 2 > most_conflicts:
            break
        is_cheap = len(order) < ORDERED and budget.work_left > 10 * ORDERED * WORK_A_CONFLICT * len(conflicts)
        count = min(n - len(order), 1 if is_cheap else 1 + int(GROWTH * len(order)))
        urge = np.where(chosen, -1, links + degrees / (degrees.max() + 1))
        order = np.r_[order, np.argsort(-urge, kind="stable")[:count]]
    return np.asarray(vertices[order])


def _blame(run: Run, vertices: Array) -> None:
    run.uncolorable = sorted(vertices.tolist())
    has_rules = run.constraints.pins is not None or len(_barred(run))
    names = show_some((run.instance.labels[v] for v in run.uncolorable), 50)
    kind = "uncolorable_under_rules" if has_rules else "uncolorable"
    run.rule_out(Reason.of(kind, count=len(vertices), given=run.colors, names=names))


def refute_by_learning(run: Run, budget: Budget, clique: Array) -> None:
    """Rules the run out, or finds it a coloring, or neither. Of a large graph it tries only the tightest part."""
    entries = run.storage.entries + (0 if run.constraints.costs is None else len(run.constraints.costs[0]))
    if entries > min(MOST_ENTRIES, budget.work_left / FEWEST_PASSES) or not has_solver():
        return
    conflicts = _hard_conflicts(run, budget.part(0.1))
    most = most_clauses(budget)
    if not len(conflicts) or FEWEST_PASSES * WORK_A_CONFLICT * len(conflicts) > budget.work_left:
        return
    vertices = _tightest_first(conflicts, clique, most / run.colors, budget.part(0.3))
    place = np.full(run.instance.n, -1, np.int32)
    place[vertices] = np.arange(len(vertices))
    within = place[conflicts][(place[conflicts] >= 0).all(axis=1)]
    if not len(within) or (len(within) + len(vertices)) * run.colors > 2 * most:
        return
    clauses = Clauses(within, _allowed(run, vertices, place), budget)
    answer = clauses.solve(budget)
    if answer is False:
        for blamed in ever_fewer(run, clauses.formula, clauses.switches):
            _blame(run, vertices[blamed])
    elif answer and len(within) == len(conflicts) and not run.infeasible:
        start = np.full(run.instance.n, -1, np.int32)
        start[vertices] = clauses.coloring()
        run.call("find", *budget.part(0.5).allowance(), start=start)
