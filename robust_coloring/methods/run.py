"""One solve in progress: its best coloring and what has been proved."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from .. import _core
from ..model.arrays import Ints
from ..model.budget import Budget
from ..model.caching import cached_property
from ..model.constraints import Constraints
from ..model.instance import Instance, storage_of
from ..model.merging import merge_groups
from ..model.narrowing import fewer_colors
from ..model.native import native_graph, native_solver
from ..model.products import as_product
from ..model.reasons import Reason
from ..model.result import Improvement
from ..model.units import MOST_UNITS, UNIT_ERROR, is_exact, unit_of_sum
from .proofs.scales import usual_difference

TOLERANCE = 1e-9  # an objective this close to the bound, as a fraction, is optimal
NEGLIGIBLE = 1e-3  # provided that the distance is also below this fraction of the usual difference of costs
ROUNDING = 1e-14  # of all that pairs can gain: how far a sum in which gains and costs cancel may be off
LONGEST_HISTORY = 1000
CORE_SLACK = 1e-12  # RC_TARGET_SLACK
Callback = Callable[[Improvement], Any]
NativeMethod = Literal["search", "find", "decide", "prove", "ga"]


class Stop(Exception):
    """Ends a solve from wherever it is, with a stop reason."""


class Run:
    """The state that the stages of a method share.

    The methods see `instance` and `constraints` with each group that must stay together merged into one vertex,
    with penalties as a product where they are one, without the colors that no coloring needs, and with objectives
    that leave out `unavoidable_cost`. What the user sees has all that undone.
    """

    def __init__(
        self,
        instance: Instance,
        constraints: Constraints,
        budget: Budget,
        callback: Callback | None = None,
    ) -> None:
        self.given_instance, self.given_constraints = instance, constraints
        instance, constraints = merge_groups(instance, constraints)
        self.groups = None if instance is self.given_instance else self.given_constraints.groups
        storage = storage_of(instance)
        product = storage.remembered("as product", lambda: as_product(storage))
        if product is not None:
            instance = Instance(instance.labels, product)
        constraints, self.kept_colors = fewer_colors(constraints, instance.n)
        constraints = constraints.without_gains()
        self.instance, self.constraints, self.budget, self.callback = instance, constraints, budget, callback
        self.storage, self.colors = storage_of(instance), constraints.colors
        self.unavoidable_cost = constraints.unavoidable_cost
        self.best: Ints | None = None
        self.objective = math.inf
        self.gains = self.storage.remembered("gains", self.storage.gains)
        self.floor = self.bound = (self.gains + constraints.terms_floor) * (1 + TOLERANCE / 1000)  # the sum is rounded
        self.is_recounted = False  # whether every coloring that rounding could hide has been recounted exactly
        self.relaxes = True  # of several runs one computes the semidefinite bound, which all would find alike
        self.stages = 0
        self.history: list[tuple[float, float]] = []
        self.bound_history: list[tuple[float, float]] = []
        self.stop_reason = "iterations"
        self.reason: Reason | None = None
        self.infeasible = False
        self.clique: list[int] = []
        self.uncolorable: list[int] = []
        self.fewest_colors: int | None = None

    @cached_property
    def graph(self) -> _core.Graph:
        return native_graph(self.instance)

    @cached_property
    def solver(self) -> _core.Solver:
        return native_solver(self.graph, self.colors, self.constraints)

    @cached_property
    def unit(self) -> float:
        """Every objective is a multiple of this; see model/units.py."""
        return unit_of_sum([self.storage.remembered("unit", self.storage.unit), self.constraints.unit()])

    def least_gain(self, objective: float) -> float:
        """A better coloring is better by this much at least. It is 0 where sums are too large to tell."""
        size = abs(objective) - 2 * self.floor  # of all the costs that are paid, without their signs
        if is_exact(self.unit) and self.unit < math.inf:
            return self.unit if abs(objective) < MOST_UNITS * self.unit else 0.0
        return self.unit - 2 * UNIT_ERROR * size if size < MOST_UNITS * self.unit < math.inf else 0.0

    def as_given(self, colors: Ints) -> Ints:
        """A coloring of the user's own vertices, with the user's own numbers."""
        colors = colors.copy() if self.kept_colors is None else self.kept_colors[colors]
        return colors if self.groups is None else colors[self.groups]

    def as_own(self, given: Ints) -> Ints:
        """The reverse of `as_given`, but for the names of colors that are alike. Its groups must not be split."""
        colors = np.array(given, np.int32)
        if self.groups is not None:
            colors = colors[np.unique(self.groups, return_index=True)[1]]
        if self.kept_colors is None:
            return colors
        is_kept = np.isin(colors, self.kept_colors)
        strays, spare = np.unique(colors[~is_kept]), self.kept_colors[~np.isin(self.kept_colors, colors)]
        colors[~is_kept] = spare[::-1][np.searchsorted(strays, colors[~is_kept])]
        return np.searchsorted(self.kept_colors, colors).astype(np.int32)

    @property
    def start(self) -> Ints | None:
        return self.constraints.homes if self.best is None else self.best

    @property
    def is_settled(self) -> bool:
        if self.infeasible or self.bound >= self.objective:
            return True
        margin = self.objective - self.bound
        if margin > TOLERANCE * abs(self.objective):  # the usual answer, given quickly
            return False
        return self.is_near(self.bound) and margin <= self.negligible

    def is_near(self, bound: float) -> bool:
        """Whether the objective is within `TOLERANCE` of this bound."""
        # Where the part that all colorings pay cancels the rest, what the user sees is the smaller number.
        size = min(abs(self.objective), abs(self.objective + self.unavoidable_cost))
        margin = self.objective - bound
        return self.best is not None and margin <= TOLERANCE * size and not (margin >= 1 and is_exact(self.unit))

    @property
    def usual_difference(self) -> float:
        """The usual difference between two costs; infinite if none is listed."""
        if self.constraints.has_costs:
            return self._usual_difference
        return self.storage.remembered("usual difference", lambda: self._usual_difference)

    @cached_property
    def _usual_difference(self) -> float:
        return usual_difference(self.storage, self.constraints)

    @property
    def negligible(self) -> float:
        """A difference of objectives that is small beside the usual one."""
        return NEGLIGIBLE * self.usual_difference

    @property
    def rounding(self) -> float:
        """How far the methods' sums may be off where large gains and costs cancel. It is 0 where that is no matter."""
        given, rules = storage_of(self.given_instance), self.given_constraints
        gains = self.gains if given is self.storage else given.remembered("gains", given.gains)
        error = -ROUNDING * (gains + rules.terms_floor)
        if error <= TOLERANCE * abs(self.objective + self.unavoidable_cost) or self.is_recounted:
            return 0.0
        sums_are_exact = error < ROUNDING * 2**50 and is_exact(given.unit()) and is_exact(rules.unit())
        return 0.0 if sums_are_exact or error <= TOLERANCE * usual_difference(given, rules) else error

    @property
    def is_dwarfed(self) -> bool:
        """Whether a huge cost or constant makes the objective so large that `TOLERANCE` would hide the rest."""
        return self.best is not None and TOLERANCE * abs(self.objective) > self.negligible

    @property
    def is_open(self) -> bool:
        """Whether there is something left to do, and budget to do it with."""
        return not self.is_settled and self.budget.work_left > 0

    def configure(self, seconds: float, iterations: int, solver: _core.Solver | None = None) -> _core.Solver:
        solver = solver or self.solver
        self.stages += 1
        seed = (self.budget.seed + self.stages * 0x9E3779B97F4A7C15) % 2**64
        # The core allows its target a slack, in which all but a huge cost could vanish.
        target = self.bound - CORE_SLACK * abs(self.bound) if self.bound and self.is_dwarfed else self.bound
        solver.configure(seed, self.budget.threads, seconds, iterations, target)
        return solver

    def call(self, method: NativeMethod, seconds: float, iterations: int, start: Ints | None = None) -> bool:
        """Runs a method of the core from `start` or the best so far, and says whether it finished."""
        solver = self.configure(seconds, iterations)
        colors, objective, done, reason, raised = solver.run(method, self.start if start is None else start, self.keep)
        self.budget.spent += done
        if colors is not None:
            self.keep(colors, objective, quietly=raised is not None)
        if raised is not None:
            raise raised
        if reason in ("iterations", "time_limit"):
            self.stop_reason = reason
        return reason == "finished"

    def _record(self, history: list[tuple[float, float]], value: float) -> None:
        if len(history) == LONGEST_HISTORY:
            del history[1::2]
        history.append((self.budget.seconds, float(value + self.unavoidable_cost)))

    def keep(self, colors: Ints, objective: float, *, quietly: bool = False) -> None:
        if not objective < self.objective:
            return
        self.best, self.objective = colors, objective
        self._record(self.history, objective)
        if self.callback is not None and not quietly:
            bound = min(self.bound, objective) + self.unavoidable_cost
            coloring = self.given_instance.labels, self.as_given(colors)
            if self.callback(Improvement(*self.history[-1], bound, *coloring, _bounds=self.bound_history)):
                raise Stop("callback")

    def offer(self, colors: Ints) -> float:
        """Recounts a coloring from outside the core, and returns its objective; inf if it is not valid."""
        objective = self.solver.evaluate(colors)
        if objective < self.objective:
            # With a valid start this only fills the empty colors.
            filled, objective, *_, raised = self.configure(math.inf, 0).run("find", colors, None)
            self.keep(colors if filled is None else filled, objective)
            if raised is not None:
                raise raised
        return objective

    def raise_bound(self, bound: float) -> None:
        if bound > self.bound and self.least_gain(bound):
            error = (self.unit - self.least_gain(bound)) / 2
            multiple = math.ceil((bound - 1e-12 * abs(bound) - error) / self.unit) * self.unit
            bound = max(bound, multiple - error) if error else multiple
        if bound > self.bound:
            self.bound = float(bound)
            self._record(self.bound_history, self.bound)

    def rule_out(self, reason: Reason) -> None:
        self.infeasible, self.reason = True, reason

    @property
    def ending(self) -> str:
        """The stop reason, if nothing cut the run short."""
        if self.is_settled:
            return "proved"
        # The search for a first coloring stops a little early, to leave time for explaining why it failed.
        had_only_time = self.best is None and self.budget.is_timed and not self.budget.by_work
        is_late = self.budget.seconds_left == 0 or (had_only_time and self.stop_reason == "iterations")
        return "time_limit" if is_late else self.stop_reason
