"""Some terms are penalties and color costs in another form. Written out so, they are open to every proof."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.constraints import Constraints
from ...model.instance import Instance
from ...model.limits import MAX_VALUE
from ...model.terms import ClassTerm, PairTerm
from ..run import Run

LARGEST = 400  # vertices; no proof takes more
MOST_QUOTAS = 1000  # each is a pass over the matrix
EPSILON = 2.0**-52
TIE = 2.0**-48  # of the objective, for each vertex: what the core's branch and bound takes for no difference


def _same_and_different(term: PairTerm) -> tuple[Floats, Floats]:
    """What each pair pays for equal colors and for unequal ones, under a term that treats colors alike."""
    return term.definition.costs(term, 0, 0), term.definition.costs(term, 0, term.block_count - 1)


@dataclass
class _Sums:
    pairs: Floats
    costs: Floats
    constant: float = 0.0
    magnitude: float = 0.0  # of all that has been added, which bounds the rounding

    def add_relation(self, term: PairTerm) -> None:
        """One that asks only whether two colors are equal."""
        same, different = _same_and_different(term)
        is_own = term.pairs[:, 0] == term.pairs[:, 1]
        u, v = term.pairs[~is_own].T
        np.add.at(self.pairs, (np.r_[u, v], np.r_[v, u]), np.tile((same - different)[~is_own], 2))
        self.constant += math.fsum(np.where(is_own, same, different).tolist())
        self.magnitude += float(np.abs(same[same < np.inf]).sum() + 2 * np.abs(different).sum())

    def add_quota(self, term: ClassTerm) -> None:
        """The square of a total's distance from a target, multiplied out."""
        tally, targets = term.tally(), np.broadcast_to(term.least, self.costs.shape[1])
        amounts = tally.amounts
        self.pairs[np.ix_(tally.vertices, tally.vertices)] += 2 * term.cost * np.outer(amounts, amounts)
        pulls = -2 * term.cost * np.outer(amounts, targets)
        self.costs[tally.vertices] += pulls - pulls.min(axis=1, keepdims=True)
        self.constant += math.fsum([*term.cost * amounts**2, *pulls.min(axis=1), *term.cost * targets**2])
        self.magnitude += term.cost * (np.abs(term.amounts).sum() + np.abs(targets).sum()) ** 2


def _can_be_written_out(constraints: Constraints) -> bool:
    def is_a_penalty(term: PairTerm) -> bool:
        return term.blocks is None and term.is_alike() and bool((_same_and_different(term)[1] < np.inf).all())

    def has_a_target(term: ClassTerm) -> bool:
        is_priced = term.definition.is_squared_distance and term.cost < math.inf and term.blocks is None
        return is_priced and bool((term.least == term.most).all())

    quotas = constraints.quotas
    return (
        all(map(is_a_penalty, constraints.relations)) and len(quotas) <= MOST_QUOTAS and all(map(has_a_target, quotas))
    )


class _WrittenOut(Run):
    """It shares the budget of the run that it stands for, and passes on its colorings and bounds."""

    def __init__(self, given: Run, sums: _Sums) -> None:
        constant = given.constraints.unavoidable_cost + sums.constant
        vertices, colors = np.nonzero(sums.costs)
        costs = (vertices.astype(np.int32), colors.astype(np.int32), sums.costs[vertices, colors])
        # Pins and move costs are among the costs.
        plain = replace(given.constraints, terms=(), start=None, pins=None, move_costs=None, names=None)
        plain = replace(plain, costs=costs if len(vertices) else None, constant=constant)
        super().__init__(Instance.from_matrix(sums.pairs), plain, given.budget)
        self.given, self.shift = given, sums.constant
        operations = 4 + len(given.constraints.quotas) + len(given.constraints.relations)
        self.shift_error = operations * EPSILON / 2 * sums.magnitude
        self.relaxes = given.relaxes

    @property
    def is_settled(self) -> bool:
        return self.given.is_settled or super().is_settled

    def keep(self, colors: Ints, objective: float, *, quietly: bool = False) -> None:
        super().keep(colors, objective, quietly=quietly)
        self.given.keep(colors, self.given.solver.evaluate(colors), quietly=quietly)

    def raise_bound(self, bound: float) -> None:
        super().raise_bound(bound)
        self.given.raise_bound(self.bound + self.shift - self.shift_error - self.instance.n * TIE * abs(self.bound))


@contextlib.contextmanager
def without_terms(run: Run) -> Iterator[Run]:
    """An equivalent run with no terms if there is a small one, and otherwise the run itself."""
    n, constraints = run.instance.n, run.constraints
    fits = constraints.terms and run.colors <= n <= LARGEST and run.best is not None and run.is_open
    if not fits or not _can_be_written_out(constraints):
        yield run
        return
    sums = _Sums(run.storage.to_matrix(), constraints.cost_matrix(n, run.colors))
    for relation in constraints.relations:
        sums.add_relation(relation)
    for quota in constraints.quotas:
        sums.add_quota(quota)
    np.fill_diagonal(sums.pairs, 0)
    if max(np.abs(each[each < np.inf]).max(initial=0) for each in (sums.pairs, sums.costs)) > MAX_VALUE:
        yield run
        return
    plain = _WrittenOut(run, sums)
    try:
        assert run.best is not None
        plain.keep(run.best, plain.solver.evaluate(run.best))
        plain.raise_bound(plain.bound)
        yield plain
    finally:
        run.stop_reason, run.reason = plain.stop_reason, plain.reason
