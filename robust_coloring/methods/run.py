"""One solve in progress: its budget, its best coloring and what has been proved."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Literal

import numpy as np

from .. import _core
from ..model.arrays import Ints
from ..model.caching import cached_property
from ..model.constraints import Constraints
from ..model.evaluation import recount
from ..model.instance import Instance, storage_of
from ..model.merging import Group, merge_groups
from ..model.narrowing import fewer_colors
from ..model.native import native_graph, native_solver
from ..model.options import Budget
from ..model.reasons import Reason, Words
from ..model.result import Coloring, Improvement, Result, Status, relative_gap, result_of
from .proofs.scales import usual_difference

ITERATIONS_A_SECOND = 1e6  # roughly; an iteration is a fixed amount of work
TOLERANCE = 1e-9  # an objective this close to the bound, as a fraction, is optimal
NEGLIGIBLE = 1e-3  # provided that the distance is also below this fraction of the usual difference of costs
ROUNDING = 1e-14  # of all that pairs can gain: how far a sum in which gains and costs cancel may be off
HIDDEN_BY_ROUNDING = "large gains and costs cancel, so rounding could hide a {coloring} that is better by {error:.1g}"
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
    without the colors that no coloring needs, and with objectives that leave out `unavoidable_cost`. What the user
    sees has all that undone.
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
        constraints, self._numbers = fewer_colors(constraints, instance.n)
        self.instance, self.constraints, self.budget, self.callback = instance, constraints, budget, callback
        self.storage, self.colors = storage_of(instance), constraints.colors
        self.unavoidable_cost = constraints.unavoidable_cost
        self.best: Ints | None = None
        self.objective = math.inf
        self.gains = self.storage.remembered("gains", self.storage.gains)
        self.floor = self.bound = (self.gains + constraints.terms_floor) * (1 + TOLERANCE / 1000)  # the sum is rounded
        self.is_recounted = False  # whether every coloring that rounding could hide has been recounted exactly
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
        return self.storage.remembered("is whole", self.storage.is_whole) and self.constraints.is_whole()

    def as_given(self, colors: Ints) -> Ints:
        """A coloring of the user's own vertices, with the user's own numbers."""
        colors = colors.copy() if self._numbers is None else self._numbers[colors]
        return colors if self.instance is self.given_instance else colors[self.given_constraints.groups]

    def as_own(self, given: Ints) -> Ints:
        """The reverse of `as_given`, but for the names of colors that are alike. Its groups must not be split."""
        colors = np.array(given, np.int32)
        if (groups := self.given_constraints.groups) is not None and self.instance is not self.given_instance:
            colors = colors[np.unique(groups, return_index=True)[1]]
        if self._numbers is None:
            return colors
        is_kept = np.isin(colors, self._numbers)
        strays, spare = np.unique(colors[~is_kept]), self._numbers[~np.isin(self._numbers, colors)]
        colors[~is_kept] = spare[::-1][np.searchsorted(strays, colors[~is_kept])]
        return np.searchsorted(self._numbers, colors).astype(np.int32)

    @property
    def start(self) -> Ints | None:
        return self.constraints.homes if self.best is None else self.best

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def seconds_left(self) -> float:
        return math.inf if (limit := self.budget.time_limit) is None else max(0.0, limit - self.seconds)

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
        return self.best is not None and margin <= TOLERANCE * size and not (margin >= 1 and self.is_whole)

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
        is_exact = error < ROUNDING * 2**50 and given.is_whole() and rules.is_whole()
        return 0.0 if is_exact or error <= TOLERANCE * usual_difference(given, rules) else error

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
        if most is not None and (iterations is None or most < iterations):
            iterations = most
        return seconds, -1 if iterations is None else math.ceil(iterations)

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
        history.append((self.seconds, float(value + self.unavoidable_cost)))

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

    def result(self, method: str, stop_reason: str | None, others: Sequence[Ints] = ()) -> Result:
        """`others` are the colorings of its alternatives."""
        given, rounding, reason = self.given_constraints, self.rounding, self.reason
        bound = float(self.bound + self.unavoidable_cost - rounding)
        stop_reason = stop_reason or self.ending
        status: Status = "infeasible" if self.infeasible else "unknown"
        found: dict[str, Any] = {"lower_bound": None if self.infeasible else bound}
        if self.best is not None:
            is_settled = self.is_settled
            found = self._describe(self.best, math.inf if is_settled and not rounding else bound)
            status = "optimal" if is_settled and not rounding else "feasible"
            if is_settled and rounding:
                reason = Reason.own("rounding", HIDDEN_BY_ROUNDING, error=rounding)
                stop_reason = self.stop_reason if stop_reason == "proved" else stop_reason
        if self.clique or self.uncolorable:
            clique = tuple(self.instance.labels[v] for v in self.clique)
            found["clique"] = () if any(isinstance(label, Group) for label in clique) else clique
            found["uncolorable"] = tuple(each for v in self.uncolorable for each in _members(self.instance.labels[v]))
        common: dict[str, Any] = {"colors": given.colors, "color_names": given.names, "method": method}
        common["seed"], common["stop_reason"] = self.budget.seed, stop_reason
        if others:
            found["alternatives"] = self._alternatives(others, found["lower_bound"], **common)
        found["status"], found["reason"] = status, reason and self._as_told(reason)
        found["history"], found["bound_history"] = tuple(self.history), self._rises_to(found["lower_bound"])
        found["fewest_colors"], found["seconds"] = self.fewest_colors, self.seconds
        return result_of(found | common)

    def _as_told(self, reason: Reason) -> Reason:
        """With the user's own colors."""
        facts = dict(reason.facts)
        if self._numbers is not None and "which" in facts:
            facts["which"] = int(self._numbers[facts["which"]])
        if facts.get("given") == self.colors:
            facts["given"] = self.given_constraints.colors
        return Reason.own(reason.kind, reason.sentence, **facts).worded(Words(color_names=self.given_constraints.names))

    def _alternatives(self, others: Sequence[Ints], bound: float, **common: Any) -> tuple[Result, ...]:
        described = sorted((self._describe(colors, bound) for colors in others), key=lambda each: each["objective"])
        return tuple(
            Result(status="feasible" if each["gap"] else "optimal", seconds=self.seconds, **common, **each)
            for each in described
        )

    def _rises_to(self, final: float | None) -> tuple[tuple[float, float], ...]:
        """The bound's history, made to end in the very number that the result gives."""
        if final is None:
            return ()
        if not self.bound_history:
            return ((0.0, final),)
        below = [point for point in self.bound_history if point[1] < final]
        reached = self.bound_history[len(below) :]
        return (*below, (reached[0][0] if reached else self.seconds if below else 0.0, final))

    def figures(self, colors: Ints) -> dict[str, Any]:
        """The recount of a valid coloring of the user's own vertices."""
        return recount(self.given_instance, self.given_constraints, colors, is_proper=True)

    def _describe(self, colors: Ints, bound: float) -> dict[str, Any]:
        given, labels, colors = self.given_constraints, self.given_instance.labels, self.as_given(colors)
        found = self.figures(colors)
        found["lower_bound"] = bound = min(found["objective"], bound)
        found["gap"] = relative_gap(found["objective"], bound)
        found["coloring"] = Coloring.of(labels, colors)
        if given.start is not None:
            found["moved"] = tuple(labels[v] for v in given.moved(colors).tolist())
        return found
