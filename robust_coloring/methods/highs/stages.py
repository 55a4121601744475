"""The proofs that need HiGHS, as a run sees them: each sends the problem to the child and takes in its reports."""

import math
import sys
from typing import Any

import numpy as np

from ...model.budget import ITERATIONS_A_SECOND
from ...model.machine import available_memory
from ...model.reasons import Reason
from ..proofs.explicit import Explicit, Report
from ..proofs.term_rows import term_size
from ..run import Run
from .task import Task

LARGEST_PARTITION = 400  # vertices
LARGEST_CLASS = 16  # on average; pricing larger ones takes too long
LARGEST_WISHFUL_CLASS = 6  # with negative penalties, under which pricing prunes less
LARGEST_PROGRAMME = 2000  # vertices
MOST_USEFUL_ROWS = 150_000  # beyond, HiGHS seldom finishes the first LP, and searching pays better
HIGHS_START = 0.5  # seconds
USUAL_PRINTED, USUAL_COMPACT = 6e7, 2e7  # iterations for each programme, when there is no limit
MOST_MEMORY = 1.5e9  # bytes, for the list of classes


def can_afford(run: Run, share: float) -> bool:
    seconds, iterations = run.budget.allowance(share)
    return seconds >= HIGHS_START and not 0 <= iterations < HIGHS_START * ITERATIONS_A_SECOND


def suits_partition(run: Run) -> bool:
    n = run.instance.n
    if max(n, run.colors) > LARGEST_PARTITION or run.is_dwarfed or run.constraints.terms:
        return False
    if not run.gains:
        return n <= LARGEST_CLASS * run.colors
    # Wishes draw vertices into few large classes, unless capacities keep them small.
    capacities, sizes = run.constraints.capacities, run.constraints.sizes
    return capacities is not None and sizes is not None and capacities.max() <= LARGEST_WISHFUL_CLASS * sizes.mean()


def suits_programme(run: Run) -> bool:
    """The compact programme has a row for each color and each pair that conflicts or costs something."""
    n = run.instance.n
    pairs = run.storage.entries // 2 if run.instance.storage == "sparse" else n * n // 2
    if n > LARGEST_PROGRAMME or run.is_dwarfed:
        return False
    return run.colors * pairs + term_size(run.constraints) <= MOST_USEFUL_ROWS


def _perform_here(task: Task, report: Report, seconds: float) -> None:
    """With no Python to start, HiGHS runs in this process, where it stops only between its steps."""
    try:
        if "ortools" in sys.modules:
            raise ImportError("it cannot share a process with OR-Tools")
        from .worker import perform
    except ImportError as error:
        report("failed", f"there is no Python to start, and HiGHS could not be loaded here: {error}")
        return
    perform(task, report, seconds)


def _delegate(run: Run, name: str, seconds: float, iterations: int) -> None:
    from .process import known_python, messages

    problem = Explicit.of(run.instance, run.constraints, run.colors)
    task = Task(
        name,
        problem,
        run.best,
        run.objective,
        unit=run.unit if run.unit < math.inf else 0.0,
        iterations=math.inf if iterations < 0 else iterations,
        memory=min(MOST_MEMORY, available_memory() / 2),
    )
    trusted = True

    def receive(kind: str, value: Any) -> None:
        nonlocal trusted
        if kind == "coloring":
            # Within HiGHS's tolerances a class can pass its capacity; what it proves from there is no proof.
            trusted &= run.offer(np.asarray(value, np.int32)) < math.inf
        elif kind == "bound" and trusted:
            run.raise_bound(run.objective if run.is_near(value) else value)
        elif kind == "infeasible" and run.best is None:
            run.rule_out(Reason.of("programme_infeasible"))
        elif kind == "spent":
            run.budget.spent += value
        elif kind == "stopped":
            run.stop_reason = value
        elif kind == "failed":
            run.reason = Reason.of("exact_stopped", cause=value)

    python = known_python()
    if python is None:
        _perform_here(task, receive, seconds)
        return
    for reply in messages(python, task, seconds):
        receive(*reply)


def partition(run: Run, share: float, usual: float = math.inf, most: float = math.inf) -> None:
    if run.is_open:
        _delegate(run, "partition", *run.budget.allowance(share, usual, most))


def programme(run: Run, share: float, *, as_printed: bool) -> None:
    """HiGHS has no measure of work to match ours, so iterations become seconds here."""
    if run.is_settled or not (as_printed or run.is_open):
        return
    seconds, iterations = run.budget.allowance(share, usual=USUAL_PRINTED if as_printed else USUAL_COMPACT)
    if iterations >= 0:
        seconds = min(seconds, HIGHS_START + iterations / ITERATIONS_A_SECOND)
        run.budget.spent += iterations
    _delegate(run, "printed" if as_printed else "compact", seconds, -1)
