"""One solve in progress: its budget, its best coloring and what has been proved."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, Literal

import numpy as np

from .. import _core
from ..model.arrays import Ints
from ..model.constraints import Constraints
from ..model.evaluation import evaluate
from ..model.instance import Instance, storage_of
from ..model.merging import Group, merge_groups
from ..model.native import native_graph, native_solver
from ..model.options import Budget
from ..model.reasons import Reason, Words
from ..model.result import Coloring, Improvement, Result, Status, relative_gap
from .proofs.scales import usual_difference

ITERATIONS_A_SECOND = 1e6  # roughly; an iteration is a fixed amount of work
TOLERANCE = 1e-9  # an objective this close to the bound, as a fraction, is optimal
NEGLIGIBLE = 1e-3  # provided that the distance is also below this fraction of the usual difference of costs
LONGEST_HISTORY = 1000
CORE_SLACK = 1e-12  # RC_TARGET_SLACK
Callback = Callable[[Improvement], Any]
NativeMethod = Literal["search", "find", "decide", "prove", "ga"]


class Stop(Exception):
    """Ends a solve from wherever it is, with a stop reason."""


def _members(label: Hashable) -> tuple[Hashable, ...]:
    return label.members if isinstance(label, Group) else (label,)


class Run:
    """The state that the stages of a method share.

    The methods see `instance` and `constraints` with each group that must stay together merged into one vertex,
    and objectives that leave out `constraints.unavoidable_cost`. What the user sees has both undone.
    """

    def __init__(
        self,
        instance: Instance,
        constraints: Constraints,
        budget: Budget,
        callback: Callback | None = None,
        began: float | None = None,
    ) -> None:
        self.began = time.perf_counter() if began is None else began
        self.given_instance, self.given_constraints = instance, constraints
        instance, constraints = merge_groups(instance, constraints)
        self.instance, self.constraints, self.budget, self.callback = instance, constraints, budget, callback
        self.storage = storage_of(instance)
        # More colors than vertices add nothing, unless the colors differ.
        self.colors = constraints.colors if constraints.in_use else min(constraints.colors, max(instance.n, 1))
        self.best: Ints | None = None
        self.objective = math.inf
        self.gains = self.storage.gains()
        self.bound = (self.gains + constraints.terms_floor) * (1 + TOLERANCE / 1000)  # the sum is rounded
        self.relaxes = True  # of several runs one computes the semidefinite bound, which all would find alike
        self.spent = 0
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
    def is_whole(self) -> bool:
        """Whether every objective is a whole number."""
        return self.storage.is_whole() and self.constraints.is_whole()

    @cached_property
    def _numbers(self) -> Ints | None:
        """The user's number for each of the core's colors, if it has fewer: those of the start, then the lowest."""
        if self.colors == self.constraints.colors or (homes := self.constraints.homes) is None:
            return None
        used = np.unique(homes[homes >= 0])
        spare = np.setdiff1d(np.arange(self.colors), used)[: self.colors - len(used)]
        return np.union1d(used, spare).astype(np.int32)

    def as_given(self, colors: Ints) -> Ints:
        """A coloring of the user's own vertices, with the user's own numbers."""
        colors = colors.copy() if self._numbers is None else self._numbers[colors]
        return colors if self.instance is self.given_instance else colors[self.given_constraints.groups]

    @property
    def start(self) -> Ints | None:
        if self.best is not None or (homes := self.constraints.homes) is None:
            return self.best
        if self._numbers is None:
            return homes
        return np.where(homes < 0, -1, np.searchsorted(self._numbers, homes)).astype(np.int32)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def seconds_left(self) -> float:
        return math.inf if self.budget.time_limit is None else max(0.0, self.budget.time_limit - self.seconds)

    @property
    def is_settled(self) -> bool:
        if self.infeasible or self.bound >= self.objective:
            return True
        return self.is_near(self.bound) and self.objective - self.bound <= self.negligible

    def is_near(self, bound: float) -> bool:
        """Whether the objective is within `TOLERANCE` of this bound."""
        # Where the part that all colorings pay cancels the rest, what the user sees is the smaller number.
        size = min(abs(self.objective), abs(self.objective + self.constraints.unavoidable_cost))
        margin = self.objective - bound
        return self.best is not None and margin <= TOLERANCE * size and not (margin >= 1 and self.is_whole)

    @cached_property
    def negligible(self) -> float:
        """A difference of objectives that is small beside the usual difference between two costs."""
        return NEGLIGIBLE * usual_difference(self.storage, self.constraints)

    @property
    def is_dwarfed(self) -> bool:
        """Whether a huge cost or constant makes the objective so large that `TOLERANCE` would hide the rest."""
        return self.best is not None and TOLERANCE * abs(self.objective) > self.negligible

    @property
    def is_open(self) -> bool:
        """Whether there is something left to do, and budget to do it with."""
        iterations = self.budget.iterations
        return not self.is_settled and self.seconds_left > 0 and (iterations is None or self.spent < iterations)

    def allowance(self, share: float, usual: float | None = None, most: float | None = None) -> tuple[float, int]:
        """Seconds and iterations (-1 for any) for a stage that gets `share` of what is left, or `usual`
        iterations when there is no limit, and never more than `most`. A work budget is shared out as work,
        so that the run repeats."""
        seconds, iterations = self.seconds_left, usual
        if self.budget.iterations is not None:
            iterations = share * max(0, self.budget.iterations - self.spent)
        elif self.budget.time_limit is not None:
            seconds, iterations = share * seconds, None
        limits = [limit for limit in (iterations, most) if limit is not None]
        return seconds, math.ceil(min(limits)) if limits else -1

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
        self.spent += done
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
        history.append((self.seconds, float(value + self.constraints.unavoidable_cost)))

    def keep(self, colors: Ints, objective: float, *, quietly: bool = False) -> None:
        if not objective < self.objective:
            return
        self.best, self.objective = colors, objective
        self._record(self.history, objective)
        if self.callback is not None and not quietly:
            bound = min(self.bound, objective) + self.constraints.unavoidable_cost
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
        if bound > self.bound and abs(bound) < 1e11 and self.is_whole:
            bound = math.ceil(bound - 1e-12 * abs(bound))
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
        had_only_time = self.best is None and self.budget.time_limit is not None and self.budget.iterations is None
        is_late = self.seconds_left == 0 or (had_only_time and self.stop_reason == "iterations")
        return "time_limit" if is_late else self.stop_reason

    def result(self, method: str, stop_reason: str | None) -> Result:
        status: Status = "infeasible" if self.infeasible else "unknown"
        extra = self.constraints.unavoidable_cost
        found: dict[str, Any] = {"lower_bound": None if self.infeasible else float(self.bound + extra)}
        if self.best is not None:
            status = "optimal" if self.is_settled else "feasible"
            found = self._describe(self.as_given(self.best), status == "optimal")
        clique = tuple(self.instance.labels[v] for v in self.clique)
        return Result(
            status=status,
            colors=self.constraints.colors,
            method=method,
            seed=self.budget.seed,
            stop_reason=stop_reason or self.ending,
            color_names=self.constraints.names,
            reason=self.reason and self.reason.worded(Words(color_names=self.constraints.names)),
            clique=() if any(isinstance(label, Group) for label in clique) else clique,
            uncolorable=tuple(member for v in self.uncolorable for member in _members(self.instance.labels[v])),
            fewest_colors=self.fewest_colors,
            history=tuple(self.history),
            bound_history=self._rises_to(found["lower_bound"]),
            **found,
            seconds=self.seconds,
        )

    def _rises_to(self, final: float | None) -> tuple[tuple[float, float], ...]:
        """The bound's history, made to end in the very number that the result gives."""
        if final is None:
            return ()
        below = [point for point in self.bound_history if point[1] < final]
        reached = self.bound_history[len(below) :]
        return (*below, (reached[0][0] if reached else self.seconds if below else 0.0, final))

    def _describe(self, colors: Ints, optimal: bool) -> dict[str, Any]:
        constraints, labels = self.given_constraints, self.given_instance.labels
        evaluation, moved = evaluate(self.given_instance, colors), constraints.moved(colors)
        costs = constraints.costs_of(colors)
        objective = math.fsum([evaluation.rigidity, *costs.values()])
        bound = objective if optimal else min(objective, self.bound + self.constraints.unavoidable_cost)
        return {
            "rigidity": evaluation.rigidity,
            "survival": evaluation.survival,
            "costliest_pairs": evaluation.costliest_pairs,
            **costs,
            "objective": objective,
            "lower_bound": bound,
            "gap": relative_gap(objective, bound),
            "moved": tuple(labels[v] for v in moved.tolist()),
            "coloring": Coloring.of(labels, colors),
        }
