"""How an application calls `solve`, once or many times, within the budget that it was given."""

import contextlib
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .methods.run import Stop
from .methods.solve import solve
from .model.arrays import Array, Ints
from .model.budget import Budget
from .model.instance import Instance
from .model.keywords import SolveKeywords
from .model.options import raises_on_interrupt
from .model.palette import Palette
from .model.reasons import Reason, Words
from .model.result import Coloring, Improvement, Result

LEAST_SHARE = 0.05  # of a time limit, for the solver: a late plan is better than none


def solve_within(
    budget: Budget,
    instance: Instance,
    colors: Any,
    words: Words,
    options: SolveKeywords,
    recolor: Callable[[Ints], Ints] | None = None,
) -> Result:
    """`solve` in the time that is left. Its times count from the application's start.

    `recolor` turns a coloring into the caller's, where the solver is given other colors.
    """
    spent, options = budget.seconds, {**options, **budget.as_options(LEAST_SHARE * budget.time_limit)}
    callback = options.get("callback")
    if callback is not None:

        def on_this_clock(better: Improvement) -> Any:
            if recolor is not None:
                better = replace(better, _colors=recolor(better.array))
            return callback(replace(better, seconds=better.seconds + spent))

        options["callback"] = on_this_clock
    result = solve(instance, colors, **options)
    if recolor is not None and result.array is not None:
        result = replace(result, coloring=Coloring.of(instance.labels, recolor(result.array)))
    named = replace(words, color_names=result.color_names or words.color_names)
    return replace(
        result,
        reason=result.reason.worded(named) if isinstance(result.reason, Reason) else result.reason,
        history=tuple((seconds + spent, objective) for seconds, objective in result.history),
        bound_history=tuple((seconds + spent, bound) for seconds, bound in result.bound_history),
        seconds=budget.seconds,
    )


def without_coloring(budget: Budget, palette: Palette, method: str, **found: Any) -> Result:
    """A result that no call to `solve` made."""
    found |= {"method": method, "seed": budget.seed, "seconds": budget.seconds}
    return Result(colors=palette.count, color_names=palette.names, **found)


class Progress:
    """Towards a goal that takes many solves, as a bisection does. The history and the callback speak of that goal."""

    def __init__(self, budget: Budget, callback: Callable[[Improvement], Any] | None, on_interrupt: str) -> None:
        self._budget, self._callback, self._raises = budget, callback, raises_on_interrupt(on_interrupt)
        self._history: list[tuple[float, float]] = []
        self._stopped: str | None = None

    def improve(self, value: float, bound: float, labels: tuple[Hashable, ...], colors: Array | None) -> None:
        """Records a better value of the goal. Without `colors` it is not yet an answer to tell the caller of."""
        self._history.append((self._budget.seconds, value))
        if colors is not None and self._callback is not None:
            better = Improvement(*self._history[-1], bound, labels, np.array(colors, np.int32))
            if self._callback(better):
                raise Stop("callback")

    @contextlib.contextmanager
    def stoppable(self) -> Iterator[None]:
        """Ctrl-C or the callback ends the block, and the result says so."""
        try:
            yield
        except KeyboardInterrupt:
            if self._raises:
                raise
            self._stopped = "interrupted"
        except Stop as stop:
            self._stopped = str(stop)

    def result(self, palette: Palette, method: str) -> Result:
        """How the stages went, for the application to add what they found."""
        ending = "iterations" if self._budget.by_work and self._budget.seconds_left else "time_limit"
        how = {"status": "unknown", "stop_reason": self._stopped or ending, "history": tuple(self._history)}
        return without_coloring(self._budget, palette, method, **how)
