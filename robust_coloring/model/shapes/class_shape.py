"""What a shape of class term is asked. It must give its breach; every other answer has a default that is safe."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Floats, Ints, is_whole
from ..errors import InputError
from ..reasons import Facts, Reason
from .pair_shape import Labels
from .tallies import Tally
from .writers import Clauses, Rows


@dataclass(frozen=True, eq=False)
class Stack:
    """The data of class terms of one shape over the same blocks, end to end."""

    shape: str
    places: Ints  # of each term among the quotas
    starts: Array  # term t has the entries from starts[t] to starts[t + 1]
    vertices: Ints
    amounts: Floats
    kinds: Ints | None
    costs: Floats
    least: Floats  # a row for each term, of one number or one for each block
    most: Floats
    blocks: Ints | None
    block_count: int

    @cached_property
    def owners(self) -> Array:
        """The term of each entry."""
        return np.repeat(np.arange(len(self.costs)), np.diff(self.starts))

    def by_term(self, values: Array) -> Floats:
        return np.bincount(self.owners, values, len(self.costs)).astype(np.float64)

    @cached_property
    def allows_zero(self) -> bool:
        """Whether the limits of every term that has a cost admit a total of 0."""
        return bool((((self.least <= 0) & (self.most >= 0)).all(axis=1) | (self.costs == 0)).all())


class ClassShape(ABC):
    """A block pays its term's cost times its breach. Neither is negative, so the floor of every shape is 0.

    A *cell* is a term and a block as one number: term * block_count + block. `blocks` maps each block to its colors.
    """

    broken = "{place} breaks quota {term}: {names}"
    least_kind: int | None = None  # that an entry may have; None if entries have no kinds
    is_alike = False  # whether it treats alike the blocks whose limits are equal
    allows_empty = False  # whether an empty block has no breach, if its limits admit 0
    is_whole = False  # whether whole amounts and limits give a whole breach
    is_squared_distance = False  # of the total from its limits, so that it can be multiplied out into penalties

    @abstractmethod
    def breaches(self, stack: Stack, cells: Array) -> tuple[Array, Floats]:
        """Given the cell of each entry: the cells whose breach is not 0, in rising order, and those breaches."""

    def check(self, amounts: Floats, name: str) -> None:
        """Raises InputError for amounts that the shape cannot take."""
        return

    def usual_breaches(self, stack: Stack) -> Floats | float:
        """By how much moving each entry may change a breach."""
        return 1.0

    def words(self, stack: Stack, t: int, block: int, entries: Array) -> tuple[str, str, Facts]:
        """For a block that breaks term t with these entries: the kind of reason, its sentence, and further facts."""
        return stack.shape, self.broken, {}

    def contradictions(self, stack: Stack, labels: Labels) -> Iterator[Reason]:
        return iter(())

    def rows_a_block(self, cost: float) -> int:
        """Roughly."""
        return 2

    def add_rows(self, tally: Tally, rows: Rows, blocks: dict[int, Array]) -> None:
        rows.leave_out(0)

    def add_clauses(self, tally: Tally, clauses: Clauses, switch: int, block: int, inside: Array) -> None:
        """That the block has no breach, if `switch` holds. `inside` has a literal for each vertex of the tally.

        With none a refutation still stands, and a coloring is recounted.
        """
        return


class CountingShape(ClassShape):
    """Its amounts count members, and only the blocks that have some can have a breach."""

    is_alike = allows_empty = is_whole = True

    @abstractmethod
    def count(self, stack: Stack, cell: Array) -> Floats:
        """The breach of each cell that has entries, or less than 0 for none. `cell` numbers those from 0."""

    def breaches(self, stack: Stack, cells: Array) -> tuple[Array, Floats]:
        used, cell = np.unique(cells, return_inverse=True)
        breaches = self.count(stack, cell)
        return used[breaches > 0], breaches[breaches > 0]

    def check(self, amounts: Floats, name: str) -> None:
        if not (is_whole(amounts) and (amounts >= 0).all()):
            raise InputError(f"the amounts of {name} count members, so they must be whole numbers from 0")


def holders_by_kind(stack: Stack, cell: Array) -> tuple[Array, Array]:
    """For each kind that is present in a cell: the cell, and the sum of its amounts there."""
    assert stack.kinds is not None
    held, width = stack.kinds >= 0, int(stack.kinds.max(initial=0)) + 1
    keys, key = np.unique(cell[held] * width + stack.kinds[held], return_inverse=True)
    return keys // width, np.bincount(key, stack.amounts[held])
