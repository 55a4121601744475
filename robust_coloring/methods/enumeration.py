"""Every coloring of a tiny problem, for the questions that a search or a bound cannot settle."""

import math

import numpy as np

from ..model.arrays import Array, Floats, Ints
from .describing import figures
from .run import Run

MOST_COLORINGS = 70_000  # about a tenth of a second
MOST_ENTRIES = 2_000_000  # colorings times vertices


def best_first(objectives: Floats) -> Array:
    """The positions of those that are valid."""
    return np.argsort(objectives, kind="stable")[: np.count_nonzero(objectives < np.inf)]


def every_coloring(run: Run) -> tuple[Ints, Floats] | None:
    """All that are valid and their objectives, best first. None if there are too many to try."""
    n, colors, pins = run.instance.n, run.colors, run.constraints.pins
    free = np.arange(n) if pins is None else np.flatnonzero(pins < 0)
    if len(free) * math.log(colors) > math.log(min(MOST_COLORINGS, max(1, MOST_ENTRIES / max(n, 1)))):
        return None
    count = colors ** len(free)
    colorings = np.tile(np.zeros(n, np.int32) if pins is None else pins, (count, 1))
    colorings[:, free] = np.arange(count)[:, None] // colors ** np.arange(len(free)) % colors
    objectives = run.solver.evaluate_rows(colorings)
    order = best_first(objectives)
    return colorings[order], objectives[order]


def settle_despite_rounding(run: Run) -> None:
    """Where rounding could hide a better coloring, recounts exactly all that come near the best."""
    every = every_coloring(run)
    if every is not None:
        near = every[0][every[1] <= every[1][0] + 2 * run.rounding]
        exact = [figures(run, colors)["objective"] for colors in near]
        if run.best is not None and min(exact) < figures(run, run.best)["objective"]:
            run.best = near[np.argmin(exact)]
        run.bound, run.is_recounted = run.objective, True
