"""The stages that prove optimality, as a run sees them."""

import math

import numpy as np

from ..model.errors import InputError
from ..model.instance import Instance
from ..model.limits import available_memory
from .explicit import Explicit
from .run import ITERATIONS_A_SECOND, Run

LARGEST_PARTITION = 400  # vertices
LARGEST_CLASS = 16  # on average; pricing larger ones takes too long
MOST_ROWS = 1_000_000  # of a binary programme: HiGHS needs over a kilobyte for each
MOST_USEFUL_ROWS = 150_000  # beyond, HiGHS seldom finishes the first LP, and searching pays better
HIGHS_START = 0.5  # seconds
MOST_MEMORY = 1.5e9


def branch(run: Run, share: float, usual: float | None = None, most: float | None = None) -> None:
    if run.call("prove", *run.allowance(share, usual, most)) and run.best is not None:
        run.bound = run.objective


def can_afford_highs(run: Run, share: float) -> bool:
    seconds, iterations = run.allowance(share)
    return seconds >= HIGHS_START and not 0 <= iterations < HIGHS_START * ITERATIONS_A_SECOND


def suits_partition(run: Run) -> bool:
    n = run.instance.n
    return n <= LARGEST_PARTITION and n <= LARGEST_CLASS * run.colors and run.colors <= LARGEST_PARTITION


def suits_programme(run: Run) -> bool:
    return run.instance.n <= 2000 and run.colors * run.instance._storage.entries <= 2 * MOST_USEFUL_ROWS


def require_programme_fits(instance: Instance, colors: int) -> None:
    rows = instance.n + colors * instance.n * (instance.n - 1) // 2
    if rows > MOST_ROWS:
        raise InputError(
            f"the paper's programme for {instance.n:,} vertices and {colors:,} colors has {rows:,} constraints, "
            f"more than the limit of {MOST_ROWS:,}; use the method exact or auto"
        )


def _delegate(run: Run, task: str, seconds: float, iterations: int) -> None:
    from .highs_process import messages

    problem = Explicit.of(run.instance, run.constraints, run.colors)
    request = {
        "task": task,
        "problem": problem,
        "best": run.best,
        "objective": run.objective,
        "whole": run.is_whole,
        "iterations": math.inf if iterations < 0 else iterations,
        "memory": min(MOST_MEMORY, available_memory() / 2),
    }
    trusted = True
    for kind, value in messages(request, seconds):
        if kind == "coloring":
            # Within HiGHS's tolerances a class can pass its capacity; what it proves from there is no proof.
            trusted &= run.offer(np.asarray(value, np.int32)) < math.inf
        elif kind == "bound" and trusted:
            run.raise_bound(min(value, run.objective))
        elif kind == "infeasible" and run.best is None:
            run.rule_out("HiGHS proved that the binary programme has no solution")
        elif kind == "spent":
            run.spent += value
        elif kind == "stopped":
            run.stop_reason = value
        elif kind == "failed":
            run.reason = f"the exact solver stopped early: {value}"


def partition(run: Run, share: float, usual: float | None = None, most: float | None = None) -> None:
    _delegate(run, "partition", *run.allowance(share, usual, most))


def programme(run: Run, share: float, *, as_printed: bool) -> None:
    """HiGHS has no measure of work to match ours, so iterations become seconds here."""
    seconds, iterations = run.allowance(share, usual=6e7 if as_printed else 2e7)
    if iterations >= 0:
        seconds = min(seconds, HIGHS_START + iterations / ITERATIONS_A_SECOND)
        run.spent += iterations
    _delegate(run, "printed" if as_printed else "compact", seconds, -1)
