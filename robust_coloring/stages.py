"""One budget over the work of an application: what it prepares, and its one or several calls to `solve`."""

import contextlib
import math
import time
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .methods.run import ITERATIONS_A_SECOND, Stop
from .methods.solve import solve
from .model.arrays import Array, Ints
from .model.instance import Instance
from .model.limits import amount
from .model.options import Budget, raises_on_interrupt
from .model.palette import Palette
from .model.reasons import Reason, Words
from .model.result import Coloring, Improvement, Result

LEAST_SHARE = 0.05  # of a time limit, for the solver: a late plan is better than none
USUAL_SECONDS = 10  # of estimated work, for stages with no budget


class Clock:
    """Started when an application is called, since building its instance counts against the time limit."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.began = time.perf_counter()
        limit = options.get("time_limit")
        self.limit = math.inf if limit is None else amount(limit, "time_limit", 1e9, may_be_infinite=True)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def seconds_left(self) -> float:
        return self.limit - self.seconds

    def solve(
        self,
        instance: Instance,
        colors: Any,
        words: Words,
        options: dict[str, Any],
        recolor: Callable[[Ints], Ints] | None = None,
    ) -> Result:
        """`solve` in the time that is left. Its times count from the application's start.

        `recolor` turns a coloring into the caller's, where the solver is given other colors.
        """
        spent, options = self.seconds, dict(options)
        if math.isfinite(self.limit):
            options["time_limit"] = max(self.limit - spent, LEAST_SHARE * self.limit)
        if (callback := options.get("callback")) is not None:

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
            seconds=self.seconds,
        )

    def without_coloring(self, palette: Palette, options: dict[str, Any], **found: Any) -> Result:
        """A result that no call to `solve` made."""
        how = {"method": options.get("method", "auto"), "seed": options.get("seed") or 0, "seconds": self.seconds}
        return Result(colors=palette.count, color_names=palette.names, **how, **found)


class Stages(Clock):
    """For a goal that takes many solves, as a bisection does. The history and the callback speak of that goal.

    Work is counted in seconds: by the clock under a time limit, and otherwise by an estimate, so that runs repeat.
    """

    def __init__(self, options: dict[str, Any]) -> None:
        """Takes the budget and the callback out of `options`."""
        super().__init__(options)
        budget = Budget.of(*(options.pop(name, None) for name in ("time_limit", "iterations", "seed", "threads")))
        self._callback = options.pop("callback", None)
        self._raises = raises_on_interrupt(options.pop("on_interrupt", "return"))
        self._shared: dict[str, Any] = {"seed": budget.seed, "threads": budget.threads}
        self._history: list[tuple[float, float]] = []
        self.by_clock = budget.is_timed and budget.iterations is None
        self._stop_reason = "time_limit" if self.by_clock else "iterations"
        self.estimate = 0.0
        work = USUAL_SECONDS if budget.iterations is None else 0.5 + budget.iterations / ITERATIONS_A_SECOND
        self.whole = min(self.limit, 1e9) if self.by_clock else work

    @property
    def spent(self) -> float:
        return self.seconds if self.by_clock else self.estimate

    def before(self, share: float) -> bool:
        return self.spent < share * self.whole and self.seconds_left > 0

    def step(self, instance: Instance, colors: int, effort: float, **options: Any) -> Result:
        """One solve with `effort` seconds of work at most."""
        limit = max(0.01, self.seconds_left) if math.isfinite(self.limit) else None
        work = int(effort * ITERATIONS_A_SECOND)
        result = solve(instance, colors, iterations=work, time_limit=limit, **self._shared, **options)
        if result.stop_reason == "interrupted":
            raise KeyboardInterrupt
        self.estimate += 1e-3 + (effort if result.stop_reason != "proved" else 0)
        return result

    def improve(self, value: float, bound: float, labels: tuple[Hashable, ...], colors: Array | None) -> None:
        """Records a better value of the goal. Without `colors` it is not yet an answer to tell the caller of."""
        self._history.append((self.seconds, value))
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
            self._stop_reason = "interrupted"
        except Stop as stop:
            self._stop_reason = str(stop)

    def result(self, palette: Palette, options: dict[str, Any]) -> Result:
        """How the stages went, for the application to add what they found."""
        how = {"status": "unknown", "stop_reason": self._stop_reason, "history": tuple(self._history)}
        return self.without_coloring(palette, options | self._shared, **how)
