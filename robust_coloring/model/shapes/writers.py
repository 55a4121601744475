"""What a shape writes its linear rows and its clauses with. The proofs supply both."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from ..arrays import Array, Floats, Ints
from .tallies import Tally


class Rows(Protocol):
    """A programme in the making, whose variables run from 0 up."""

    x: Array  # x[v, k] is the variable that says whether vertex v has color k
    is_final: bool  # it cannot be refined later, so it must be exact, and may have squares in its objective
    squares: dict[int, float]  # what the squares of some variables cost
    refinements: list[Callable[[Ints], None]]  # each adds the rows that make a term exact at a coloring
    barred: list[Array]  # variables that must be 0

    def variables(self, costs: Floats, *, integral: bool = True) -> Array:
        """One from 0 to 1 for each cost, in the same shape. An infinite cost bars its variable."""

    def variable(self, cost: float) -> int:
        """A continuous one, with no upper limit."""

    def add(self, columns: Array, coefficients: object, lower: float, upper: float) -> None:
        """A row for each row of `columns`."""

    def limit(self, tally: Tally, colors: Array, amounts: Floats, others: dict[int, float], most: float) -> None:
        """These colors' total of the amounts, plus other variables times their coefficients, is at most `most`."""

    def leave_out(self, floor: float) -> None:
        """Counts a term that has no rows at its floor, so that the programme is a relaxation."""


class Clauses(Protocol):
    """A formula in the making. A literal is a variable's number, or its negative for the negation."""

    def variables(self, *shape: int) -> Array: ...

    def add(self, clauses: Array) -> None:
        """In each row, some literal holds."""

    def require(self, conditions: int | Array, clauses: Array) -> None:
        """The same, for the rows whose condition holds."""

    def at_least(self, literals: Array, amounts: Floats, least: float) -> int:
        """A literal that holds if the amounts of the true literals reach `least`."""

    def keep_within(self, switch: int, literals: Array, amounts: Floats, least: float, most: float) -> None: ...

    def within(self, blocks: Ints | None) -> Array:
        """For each vertex and block, that it is in the block."""

    def precede(self, conditions: Array, blocks: Ints | None, pairs: Array, distances: Array) -> None:
        """Where its condition holds, the block of a pair's second vertex is so far above the first's, or further."""
