"""The time and the work that a call may take. Every stage, of a method or of an application, is given a part of it."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field, replace
from typing import Any

from .keywords import BudgetKeywords
from .limits import MAX_THREADS, amount, whole_number
from .machine import usable_cores

ITERATIONS_A_SECOND = 1e6  # roughly; an iteration is a fixed amount of work
WORK_AN_ITERATION = 1000  # a unit of work is about a nanosecond
WORK_A_SECOND = ITERATIONS_A_SECOND * WORK_AN_ITERATION
LONGEST_LIMIT = 1e9  # seconds; it stands for a limit of infinity, which unlike none asks for more than the usual work
ENDLESS = 1e6  # seconds; a longer limit is such an infinity, or a share of one


@dataclass
class Budget:
    """Either limit is infinite if there is none. The clock starts when the budget is made."""

    time_limit: float
    iterations: float
    seed: int
    threads: int
    began: float = field(default_factory=lambda: time.perf_counter())
    spent: float = 0  # iterations
    whole: Budget | None = None  # what this is a part of, and also charges

    @classmethod
    def of(cls, time_limit: Any = None, iterations: Any = None, seed: Any = None, threads: Any = None) -> Budget:
        seconds = math.inf
        if time_limit is not None:
            seconds = min(amount(time_limit, "time_limit", LONGEST_LIMIT, may_be_infinite=True), LONGEST_LIMIT)
        return cls(
            seconds,
            math.inf if iterations is None else whole_number(iterations, "iterations", 0, 10**15),
            0 if seed is None else whole_number(seed, "seed", -(2**63), 2**64 - 1),
            min(usable_cores(), MAX_THREADS) if threads is None else whole_number(threads, "threads", 1, MAX_THREADS),
        )

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> Budget:
        """Removes its four options."""
        return cls.of(*(options.pop(name, None) for name in ("time_limit", "iterations", "seed", "threads")))

    def as_options(self, least_seconds: float = 0) -> BudgetKeywords:
        """What is left, for a call of `solve`."""
        return {
            "time_limit": max(self.seconds_left, least_seconds) if self.is_timed else None,
            "iterations": math.ceil(self.iterations_left) if self.iterations < math.inf else None,
            "seed": self.seed,
            "threads": self.threads,
        }

    @property
    def is_timed(self) -> bool:
        return self.time_limit < math.inf

    @property
    def by_work(self) -> bool:
        """Whether the caller set the work. The clock then ends a stage but never steers it, so that the run repeats."""
        return self.iterations < math.inf if self.whole is None else self.whole.by_work

    @property
    def is_limited(self) -> bool:
        return self.is_timed or self.by_work

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.time_limit - self.seconds) if self.is_timed else math.inf

    @property
    def iterations_left(self) -> float:
        return max(0.0, self.iterations - self.spent)

    @property
    def work_left(self) -> float:
        seconds, work = self.seconds_left, self.iterations_left * WORK_AN_ITERATION
        return work if self.by_work and seconds else min(work, seconds * WORK_A_SECOND)

    @property
    def length(self) -> float:
        """In seconds, which are estimated if the work is set."""
        return self.iterations / ITERATIONS_A_SECOND if self.by_work else self.time_limit

    def before(self, share: float) -> bool:
        """Whether less than this share has been used."""
        used = self.spent / ITERATIONS_A_SECOND if self.by_work else self.seconds
        return used < share * self.length and self.seconds_left > 0

    def allowance(self, share: float = 1, usual: float = math.inf, most: float = math.inf) -> tuple[float, int]:
        """Seconds and iterations (-1 for any) for a stage that gets `share` of what is left, or `usual`
        iterations when there is no limit, and never more than `most`."""
        seconds, iterations = self.seconds_left, most
        if self.is_timed and not self.by_work:
            seconds *= share
        if self.iterations < math.inf:
            iterations = min(most, share * self.iterations_left)
        elif not self.is_timed:
            iterations = min(most, usual)
        return seconds, -1 if iterations == math.inf else math.ceil(iterations)

    def part(self, share: float, usual: float = math.inf, most: float = math.inf) -> Budget:
        """The `allowance`, for a stage whose loop is in Python."""
        seconds, iterations = self.allowance(share, usual, most)
        work = math.inf if iterations < 0 else iterations
        return Budget(self.seconds + seconds, work, self.seed, self.threads, self.began, whole=self)

    def until(self, time_limit: float) -> Budget:
        """A copy on the same clock."""
        return replace(self, time_limit=time_limit)

    def afresh(self) -> Budget:
        """A copy whose clock starts now, for a job that has waited or has come from another process."""
        return Budget(self.time_limit, self.iterations, self.seed, self.threads)

    def spend(self, work: float) -> None:
        self.spent += work / WORK_AN_ITERATION
        if self.whole is not None:
            self.whole.spend(work)
