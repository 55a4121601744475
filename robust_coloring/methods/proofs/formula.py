"""A Boolean formula, and the SAT solver that decides it: clasp, from the `clingo` package.

A literal is a variable's number, or its negative for the variable's negation.
"""

from __future__ import annotations

import importlib.util
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...model.arrays import Array, Floats, is_whole
from ...model.budget import WORK_AN_ITERATION, Budget
from ...model.machine import available_memory
from .libraries import Meanwhile, call_aside

WORK_A_CLAUSE = 3000
WORK_A_CALL = 1_500_000  # most of it to read the statistics
WORK_A_CONFLICT = 6000
WORK_A_VARIABLE = 6  # more in each conflict
MOST_WORK_A_CONFLICT = 200_000  # a conflict reaches only a part of a large formula
CLAUSES_AT_ONCE = 10_000  # between looks at the clock
LARGEST_INTEGER = 2**31 - 1  # the solver counts in 32 bits on every system
LARGEST_SUM = 2**29  # of the amounts in one sum, which leaves room for rounding them up
LITERALS_A_CLAUSE = 5  # in a sum, which is handed over whole
MOST_CLAUSES = 1_000_000  # more take seconds to hand over, and are seldom decided
BYTES_A_CLAUSE = 400  # with room for those that are learned
ENCODING_SHARE = 0.3  # of the budget
OPTIONS = ["--configuration=tweety", "--eq=0", "--warn=none"]


def has_solver() -> bool:
    """It has no wheels for Windows on ARM or some free-threaded Pythons, and a frozen program may have left it out."""
    return importlib.util.find_spec("clingo") is not None


def most_clauses(budget: Budget) -> float:
    return min(MOST_CLAUSES, ENCODING_SHARE * budget.work_left / WORK_A_CLAUSE, available_memory() / 2 / BYTES_A_CLAUSE)


class Formula:
    """Adding to it is charged to `budget`. Should that run out, the formula is incomplete and answers nothing."""

    def __init__(self, budget: Budget) -> None:
        from clingo import Control

        self._control: Any = Control(OPTIONS)
        self._budget, self._variables = budget, 0
        self.is_complete = True
        self.true = int(self.variables(1)[0])
        self.add(np.array([[self.true]]))
        self.work = 0.0  # of the last call
        self.values: Array = np.empty(0, bool)  # after a yes: those of the literals that were asked for
        self.core: list[int] = []  # after a no: the assumptions that the refutation needed

    def variables(self, *shape: int) -> Array:
        with self._control.backend() as backend:
            numbers = [backend.add_atom() for _ in range(int(np.prod(shape)))]
            backend.add_rule(numbers, choice=True)
        self._variables += len(numbers)
        self._budget.spend(WORK_A_CLAUSE * len(numbers))
        return np.array(numbers, np.int32).reshape(shape)

    def _may_add(self, clauses: float) -> bool:
        self.is_complete &= self._budget.work_left > 0
        if self.is_complete:
            self._budget.spend(WORK_A_CLAUSE * clauses)
        return self.is_complete

    def add(self, clauses: Array) -> None:
        """Each row is a clause: one of its literals must hold."""
        for top in range(0, len(clauses), CLAUSES_AT_ONCE):
            some = clauses[top : top + CLAUSES_AT_ONCE]
            if not self._may_add(len(some)):
                return
            with self._control.backend() as backend:
                for all_false in (-some).tolist():
                    backend.add_rule((), all_false)

    def at_least(self, literals: Array, amounts: Floats, least: float) -> int:
        """A literal that holds if the amounts of the true literals reach `least`.

        The solver takes only small whole amounts. With those the literal holds only then; others are rounded up.
        """
        size = float(np.abs(amounts).sum())
        if abs(least) > 2 * size or not size:
            return self.true if least <= 0 else -self.true
        scale = 1.0 if size <= LARGEST_SUM and is_whole(amounts) else 2.0 ** math.floor(math.log2(LARGEST_SUM / size))
        weights = np.ceil(amounts * scale).astype(np.int64)
        needed = math.ceil(least * scale) - int(weights[weights < 0].sum())  # a negative one counts for its negation
        if needed <= 0 or not self._may_add(10 + len(literals) / LITERALS_A_CLAUSE):
            return self.true
        body = np.c_[literals * np.sign(weights), np.abs(weights)][weights != 0]
        with self._control.backend() as backend:
            reached = backend.add_atom()
            backend.add_weight_rule([reached], needed, body.tolist())
        self._variables += 1
        return int(reached)

    def solve(
        self,
        assumed: Sequence[int],
        asked: Array,
        budget: Budget,
        most: float = np.inf,
        meanwhile: Meanwhile | None = None,
    ) -> bool | None:
        """Whether it can hold with these literals; None if the budget, or the work `most`, runs out first."""
        if not budget.work_left or not self.is_complete:
            return None
        conflict_work = min(WORK_A_CONFLICT + WORK_A_VARIABLE * self._variables, MOST_WORK_A_CONFLICT)
        conflicts = min(1 + min(budget.iterations_left * WORK_AN_ITERATION, most) / conflict_work, LARGEST_INTEGER)
        self._control.configuration.solve.solve_limit = str(int(conflicts))

        def read_model(model: Any) -> None:
            self.values = np.array([model.is_true(x) for x in asked.ravel().tolist()], bool).reshape(asked.shape)

        def read_core(core: Sequence[int]) -> None:
            self.core = list(core)

        self.core = []
        answer: bool | None = call_aside(
            lambda: self._control.solve(assumed, on_model=read_model, on_core=read_core).satisfiable,
            budget.seconds_left,
            self._control.interrupt,
            meanwhile,
        )
        self.work = WORK_A_CALL + conflict_work * self._control.statistics["solving"]["solvers"]["conflicts"]
        budget.spend(self.work)
        return answer
