"""Chooses the forms of the semidefinite bound that suit an instance, and shares the budget between them."""

from __future__ import annotations

import math

from ....model.blas import one_blas_thread
from ....model.budget import Budget
from ....model.machine import available_memory
from ....model.storage import Dense, Sparse
from ...run import Run
from ..bounds import least_term_cost
from ..explicit import Explicit
from .blocks import Blocks
from .factored import Factored, ascend, columns_within
from .pairing import EPSILON, Pairing
from .relaxation import Relaxation, step_work
from .tightening import BYTES_AN_ENTRY, FEWEST_STEPS, tighten

# Sizes in vertices.
LARGEST_MATRIX = 1000  # an eigendecomposition takes about a quarter of a second, and cannot be stopped
LARGEST_UNDIVIDED = 60  # a sparse instance gains little from blocks
BLOCK_SIZES = (200, 450, LARGEST_MATRIX)  # a larger block keeps more pairs, and gets fewer steps
LOW_RANK_BLOCK = 1500  # for when the factorization of the whole would take too long

MOST_MEMORY = 1e9  # bytes, for the factored form
FULL_ENOUGH = 0.25  # of all pairs: a sparse instance with more is bounded as a matrix
FEW_COLORS = 4  # with more, the low-rank form converges too slowly to come first
AMPLE_STEPS = 150  # with so many for the whole matrix, its cuts beat the low-rank form
FINDING_SHARE = 0.2  # of the bound's budget, for each search for blocks
WORK_AN_ENTRY = 30  # the least that looking for blocks costs
LOW_RANK_WORK = 200  # for an entry: the least that the low-rank form costs


def largest_matrix(budget: Budget, steps: int = FEWEST_STEPS) -> int:
    """The most vertices for which the memory and so many steps are there."""
    n, left = int(min(LARGEST_MATRIX, (max(available_memory(), 0) / 2 / BYTES_AN_ENTRY) ** 0.5)), budget.work_left
    while n and steps * step_work(n) > left:
        n -= 1 + n // 50
    return n


def whole_problem(run: Run, largest: int) -> Pairing | None:
    """With anchors, if it needs them and they do not outnumber the vertices."""
    n, constraints = run.instance.n, run.constraints
    if n > largest or run.colors > LARGEST_MATRIX or run.colors < 2:
        return None
    problem = Explicit.of(run.instance, constraints, run.colors)
    anchored = bool((problem.costs != problem.costs[:, :1]).any()) and run.colors <= min(n, largest - n)
    return Pairing.of(problem, anchored=anchored, besides=least_term_cost(run)).below(run.objective)


def _bound_whole(run: Run, budget: Budget, stall: float) -> None:
    problem = None if run.is_settled else whole_problem(run, largest_matrix(budget))
    if problem is not None:
        for bound in tighten(Relaxation(problem), budget, run.bound, run.objective, stall):
            run.raise_bound(min(bound, run.objective))
            if run.is_settled:
                return


def _bound_factored(run: Run, budget: Budget, stall: float) -> None:
    n, storage = run.instance.n, run.storage
    memory = min(MOST_MEMORY, available_memory() / 2) - (0 if isinstance(storage, Dense) else 8 * n**2)
    columns = 0 if run.is_settled else columns_within(n, budget.work_left, memory)
    if not columns:
        return
    besides = least_term_cost(run)
    if run.constraints.costs is not None or run.constraints.move_costs is not None:
        besides += float(run.constraints.cost_matrix(n, run.colors).min(axis=1).sum()) * (1 - n * EPSILON)
    factored = Factored(storage.matrix if isinstance(storage, Dense) else storage.to_matrix(), run.colors, columns)
    for bound in ascend(factored, budget, run.bound - besides, run.objective - besides, stall):
        run.raise_bound(min(bound + besides - EPSILON * (abs(bound) + abs(besides)), run.objective))
        if run.is_settled:
            return


def _suits_factored(run: Run, budget: Budget) -> bool:
    """With product penalties the counting bound is nearly tight already."""
    n, is_product = run.instance.n, run.instance.storage == "product"
    is_full = not is_product and run.storage.entries >= FULL_ENOUGH * n**2
    return is_full and n > max(largest_matrix(budget), LARGEST_UNDIVIDED, run.colors)


def _suits_low_rank(run: Run, budget: Budget) -> bool:
    """With many colors it is slow to converge, yet far better than taking every gain as granted."""
    if run.colors <= FEW_COLORS:
        return run.instance.n > largest_matrix(budget, AMPLE_STEPS)
    return run.gains < 0 and run.instance.n > largest_matrix(budget)


def _bound_in_low_rank(run: Run, budget: Budget, stall: float) -> None:
    links = run.storage.entries if run.instance.storage == "sparse" else run.instance.n**2
    is_too_large = run.instance.storage == "sparse" and LOW_RANK_WORK * links > budget.work_left
    for largest in (LOW_RANK_BLOCK,) if is_too_large else (run.instance.n, LOW_RANK_BLOCK):
        if run.is_settled or WORK_AN_ENTRY * links > budget.work_left:
            break
        blocks = Blocks(run, budget.part(FINDING_SHARE), largest)
        blocks.bound_in_low_rank(budget, stall)
        if blocks.largest <= LOW_RANK_BLOCK or blocks.largest_was_bounded or run.instance.storage != "sparse":
            break


def _bound_in_blocks(run: Run, budget: Budget, stall: float) -> None:
    for size in BLOCK_SIZES:
        largest = min(size, largest_matrix(budget, 2 * FEWEST_STEPS))
        if run.is_settled or largest <= run.colors or WORK_AN_ENTRY * run.storage.entries > budget.work_left:
            return
        before, blocks = run.bound, Blocks(run, budget.part(FINDING_SHARE), largest)
        blocks.bound_as_matrices(budget, stall)
        has_stalled = run.bound - before <= stall * (run.objective - before)
        if largest < size or blocks.are_whole or (has_stalled and blocks.largest):
            return


def _has_only_wishes(run: Run) -> bool:
    """One class would then grant them all, so only a form that knows the side constraints can beat the gains."""
    storage = run.storage
    if isinstance(storage, Sparse):
        return not len(storage.conflicts) and storage.values.max(initial=0) == 0
    return isinstance(storage, Dense) and bool(run.gains) and storage.matrix.max(initial=0) == 0


def semidefinite_bound(run: Run, share: float, stall: float, usual: float = math.inf) -> None:
    """Raises the bound with at most `share` of what is left, and with less if it stalls."""
    if not run.is_open or run.best is None or run.colors < 2:
        return
    budget, n = run.budget.part(share, usual), run.instance.n
    is_sparse = run.instance.storage == "sparse" and n > LARGEST_UNDIVIDED
    # Blocks know nothing of the side constraints, which matter most where classes would rather be large.
    rules = run.constraints.pins, run.constraints.costs, run.constraints.move_costs, run.constraints.capacities
    limited = any(rule is not None for rule in rules)
    rules_matter = limited and n <= largest_matrix(budget, 2 * FEWEST_STEPS)
    if _has_only_wishes(run) and not (limited and n <= largest_matrix(budget)):
        return
    with one_blas_thread():
        is_factored = _suits_factored(run, budget)
        if _suits_low_rank(run, budget):
            _bound_in_low_rank(run, budget.part(0.5) if is_factored and run.colors > 2 else budget, stall)
        if is_factored:
            _bound_factored(run, budget, stall)
            return
        if is_sparse and not (rules_matter and run.gains):
            _bound_in_blocks(run, budget.part(0.5) if rules_matter else budget, stall)
        if rules_matter or not is_sparse:
            _bound_whole(run, budget, stall)
