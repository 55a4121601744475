"""Steps a relaxation, and adds cuts to it, for as long as that pays."""

from collections.abc import Iterator

from ....model.budget import Budget
from .relaxation import Relaxation, step_work

ROUND = 10  # steps between renewals of the cuts: time for their prices to settle
PLAIN_STEPS = 20  # before the first cuts; until then the shares say too little about which are broken
CLOSING_STEPS = 15  # without new cuts at the end, since the bound lags behind them
FEWEST_STEPS = 25  # with fewer, a relaxation is not worth setting up
SMALLEST_GAP = 0.05  # of the objective: a smaller gap does not make smaller gains worth waiting for
HOPE = 4  # times its recent gain, which a bound may still rise by
BYTES_AN_ENTRY = 200  # some twenty matrices, with those of the eigendecomposition, and the cuts
BOUND_EVERY_STEP = 300  # vertices, from which evaluating the bound costs little beside a step


def rounds(relaxation: Relaxation, budget: Budget, seed: int) -> Iterator[tuple[float, bool]]:
    """The best bound so far, and whether a round has just ended, until the budget runs out."""
    n, best, steps = relaxation.problem.n, -float("inf"), 0
    while budget.work_left > step_work(n):
        relaxation.step(budget)
        steps += 1
        if n >= BOUND_EVERY_STEP or steps % (ROUND // 2) == 0:
            best = max(best, relaxation.bound(budget))
            yield best, steps % ROUND == 0
        if steps % ROUND == 0 and relaxation.steps >= PLAIN_STEPS and budget.work_left > CLOSING_STEPS * step_work(n):
            relaxation.renew_cuts(budget, seed + relaxation.steps)


def tighten(relaxation: Relaxation, budget: Budget, known: float, ceiling: float, stall: float) -> Iterator[float]:
    """Ever better bounds above `known`, where `ceiling` is the cost of some coloring.

    It ends when the last third of its steps has closed less than the fraction `stall` of the gap, or when it shows
    no sign of passing `known`.
    """
    history: list[float] = []
    for bound, ends_round in rounds(relaxation, budget, seed=0):
        if bound > known:
            known = bound
            yield bound
        history += [bound] * ends_round
        if len(history) >= 3:
            gain = bound - history[2 * len(history) // 3 - 1]
            gap = max(ceiling - known, SMALLEST_GAP * abs(ceiling))
            stalled = len(history) > 3 and gain <= stall * gap
            if stalled or max(bound + HOPE * gain, min(relaxation.estimate, bound + 3 * HOPE * gain)) < known:
                return
