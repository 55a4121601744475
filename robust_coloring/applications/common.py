"""What the applications share: their clock, and their own words for the solver's reasons."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from .. import Improvement, Instance, Result, solve
from ..model.limits import amount
from ..model.reasons import Reason, Words

LEAST_SHARE = 0.05  # of a time limit, for the solver: a late plan is better than none
RULES: tuple[str, ...] = ("start", "pin", "forbid", "color_costs", "capacity", "min_size", "even", "sizes", "together", "move_cost")
RULES += ("relations", "quotas")


def rereadable(rule: Any) -> Any:
    """A rule is read by an application and again by `solve`, which a generator would not survive."""
    if isinstance(rule, Iterator | list):
        return [rereadable(each) for each in rule]
    return {key: rereadable(each) for key, each in rule.items()} if type(rule) is dict else rule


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

    def solve(self, instance: Instance, colors: Any, words: Words, options: dict[str, Any]) -> Result:
        """`solve` in the time that is left. Its times count from the application's start."""
        spent, options = self.seconds, dict(options)
        if math.isfinite(self.limit):
            options["time_limit"] = max(self.limit - spent, LEAST_SHARE * self.limit)
        if (callback := options.get("callback")) is not None:

            def on_this_clock(better: Improvement) -> Any:
                return callback(replace(better, seconds=better.seconds + spent))

            options["callback"] = on_this_clock
        result = solve(instance, colors, **options)
        named = replace(words, color_names=result.color_names or words.color_names)
        return replace(
            result,
            reason=result.reason.worded(named) if isinstance(result.reason, Reason) else result.reason,
            history=tuple((seconds + spent, objective) for seconds, objective in result.history),
            bound_history=tuple((seconds + spent, bound) for seconds, bound in result.bound_history),
            seconds=self.seconds,
        )
