"""How to solve, validated: the method, the budget and the genetic algorithm's settings."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from .arrays import Ints
from .budget import Budget
from .constraints import Constraints
from .errors import InputError, show
from .instance import Instance, storage_of
from .limits import MAX_VERTICES, amount, require_memory, whole_number

METHODS = ("auto", "search", "exact", "milp", "ga")
DECODERS = ("cheapest", "first-fit")
MOST_SOLUTIONS = 1000
MOST_RUNS = 100_000
BEST_SHARE = 0.6  # of a time limit, for the best coloring where alternatives are wanted too


def is_first_fit(decoder: str) -> bool:
    if decoder not in DECODERS:
        raise InputError(f"decoder must be one of {', '.join(DECODERS)}, not {show(decoder)}")
    return decoder == "first-fit"


def require_method(method: Any, constraints: Constraints, instance: Instance) -> None:
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {show(method)}")
    if method == "ga" and constraints.in_use:
        raise InputError(f"the method ga cannot honor {' or '.join(constraints.in_use)}; every other method can")
    if method == "ga" and storage_of(instance).gains():
        raise InputError("the method ga cannot take negative penalties; every other method can")


def raises_on_interrupt(on_interrupt: Any) -> bool:
    if on_interrupt not in ("return", "raise"):
        raise InputError(f"on_interrupt must be 'return' or 'raise', not {show(on_interrupt)}")
    return bool(on_interrupt == "raise")


class Evolution(NamedTuple):
    population: int
    crossover_rate: float
    mutation_rate: float
    first_fit: bool

    @classmethod
    def of(cls, n: int, population: Any, crossover_rate: Any, mutation_rate: Any, decoder: Any) -> Evolution:
        size = 20 if population is None else whole_number(population, "population", 1, 1_000_000)
        require_memory(8.0 * size * n, f"a population of {size:,}")
        return cls(
            size,
            0.6 if crossover_rate is None else amount(crossover_rate, "crossover_rate", 1),
            0.1 if mutation_rate is None else amount(mutation_rate, "mutation_rate", 1),
            decoder is not None and is_first_fit(decoder),
        )


@dataclass(frozen=True)
class Job:
    """Everything about a solve but its instance."""

    method: str
    constraints: Constraints
    budget: Budget
    genetic: Evolution | None
    first: Ints | None = None  # a valid coloring to go on from; unlike a start, moves are not counted from it


class Solutions(NamedTuple):
    """How many colorings are wanted, and in how many vertices any two of them differ."""

    solutions: int
    distance: int

    @classmethod
    def of(cls, solutions: Any, distance: Any) -> Solutions:
        return cls(
            whole_number(solutions, "solutions", 1, MOST_SOLUTIONS), whole_number(distance, "distance", 1, MAX_VERTICES)
        )
