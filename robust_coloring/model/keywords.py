"""The keywords of `solve`, as an application passes them on. A rule is in any of the forms that `solve` takes."""

from collections.abc import Callable
from typing import Any, TypedDict

from .result import Improvement


class BudgetKeywords(TypedDict, total=False):
    time_limit: float | None
    iterations: int | None
    seed: int
    threads: int


class RuleKeywords(TypedDict, total=False):
    start: Any
    move_cost: Any
    pin: Any
    forbid: Any
    color_costs: Any
    sizes: Any
    capacity: Any
    min_size: Any
    even: bool
    together: Any
    relations: Any
    quotas: Any


class SolveKeywords(BudgetKeywords, RuleKeywords, total=False):
    method: str
    callback: Callable[[Improvement], Any] | None
    runs: int
    executor: Any
    on_interrupt: str
    solutions: int
    distance: int
    population: int | None
    crossover_rate: float | None
    mutation_rate: float | None
    decoder: str | None
