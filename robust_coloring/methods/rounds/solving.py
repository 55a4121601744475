"""Hands several rounds to the core, which anneals them all at once."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ...model.arrays import Ints
from ...model.budget import Budget
from ...model.constraints import Constraints
from ...model.contradictions import contradictions
from ...model.errors import InputError
from ...model.instance import Instance
from ...model.merging import merge_groups
from ...model.options import Job
from ...model.reasons import Reason
from ...model.result import Result
from ..run import Callback, Run, Stop
from ..runs import Findings, Task, findings_of, follow_plan_in_runs
from .meetings import meetings
from .plans import Rounds

# The contradictions that do not rest on everyone having a color.
_EVEN_WITH_A_BENCH = ("together_conflict", "together_pinned_apart", "pins_conflict", "pin_forbidden", "pins_overfill")


class RoundsProblem(NamedTuple):
    instance: Instance
    rules: Constraints  # they hold in every round
    rounds: Rounds
    bound: float
    slack: float  # the search ends once it is this close to the bound


class _RoundsRun(Run):
    """Its colorings are plans. People whom `together` merges are one vertex, as in any other run."""

    def __init__(self, problem: RoundsProblem, budget: Budget, callback: Callback | None = None) -> None:
        instance, rules, rounds, bound, self.slack = problem
        if rounds.bench is not None and rules.has_gains:  # the shift would count for those who sit out too
            raise InputError("color_costs cannot be negative where people sit out; add a constant to them all")
        lasting = replace(rules, start=None, move_costs=None)
        super().__init__(instance, lasting, budget, callback)
        if self.colors < rules.colors:  # a start may use the colors that a single coloring could do without
            self.constraints, self.colors = merge_groups(instance, lasting)[1].without_gains(), rules.colors
        self.rounds, self.move_costs = rounds, rules.move_costs
        self.vertices = np.arange(instance.n, dtype=np.int32) if rules.groups is None else rules.groups
        # The core counts the meetings of those who are pinned to one color, which are no repeats.
        pinned = meetings(replace(rounds, parties=self.vertices), np.tile(rounds.parties, (len(rounds.homes), 1)))
        self.unavoidable_cost = len(rounds.homes) * self.constraints.constant - float(pinned @ rounds.prices)
        self.bound = bound - self.unavoidable_cost

    @property
    def is_settled(self) -> bool:
        return self.infeasible or self.objective <= self.bound + self.slack

    def as_given(self, colors: Ints) -> Ints:
        return np.asarray(colors.reshape(len(self.rounds.homes), -1)[:, self.vertices])

    def as_own(self, given: Ints) -> Ints:
        plan = np.empty((len(given), self.instance.n), np.int32)
        plan[:, self.vertices] = given
        return plan.ravel()

    def search(self, first: Ints) -> str | None:
        """Returns the stop reason if Ctrl-C or the callback cut it short."""
        try:
            self._anneal(first)
        except KeyboardInterrupt:
            return "interrupted"
        except Stop as stop:
            return str(stop)
        return None

    def _anneal(self, first: Ints) -> None:
        rounds, budget = self.rounds, self.budget
        self.solver.configure(budget.seed % 2**64, budget.threads, *budget.allowance(), self.bound + self.slack)
        resting = {} if rounds.bench is None else vars(rounds.bench)
        colors, objective, budget.spent, reason, raised = _core.plan_rounds(
            self.solver,
            first.reshape(len(rounds.homes), -1).copy(),  # the core writes its answer there
            self.keep,
            vertices=self.vertices,
            past=rounds.past,
            prices=rounds.prices,
            homes=rounds.homes,
            move_costs=self.move_costs,
            **resting,
        )
        if colors is not None:
            self.keep(colors, objective, quietly=raised is not None)
        if raised is not None:
            raise raised
        self.stop_reason = "time_limit" if reason == "time_limit" else "iterations"


def _run_once(problem: RoundsProblem, task: Task) -> Findings:
    run = _RoundsRun(problem, task.job.budget.afresh())
    assert task.job.first is not None
    return findings_of(run, run.search(task.job.first) or run.stop_reason)


def solve_rounds(
    problem: RoundsProblem, first: Ints, budget: Budget, callback: Callback | None, runs: int, executor: Any
) -> tuple[Ints | None, Result]:
    """The best plan, from a `first` that may break rules, and a result with the course of the search but no costs."""
    run, rules, stop_reason = _RoundsRun(problem, budget, callback), problem.rules, None
    reasons = contradictions(run.instance, run.constraints)
    if problem.rounds.bench is not None:
        reasons = (each for each in reasons if each.kind in _EVEN_WITH_A_BENCH)
    reason = next(reasons, None)
    if reason:
        run.rule_out(reason)
    elif runs == 1 and executor is None:
        stop_reason = run.search(run.as_own(first))
    else:
        job = Job("search", run.constraints, budget, None, run.as_own(first))
        stop_reason = follow_plan_in_runs(run, job, runs, executor, _run_once, problem)
    if run.best is None and not run.infeasible:
        run.reason = Reason.of("not_found", given=rules.colors)
    result = Result(
        status="infeasible" if run.infeasible else "unknown",
        colors=rules.colors,
        color_names=rules.names,
        method="search",
        seed=budget.seed,
        seconds=run.budget.seconds,
        stop_reason=stop_reason or ("proved" if run.infeasible else run.stop_reason),
        reason=run.reason,
        history=tuple(run.history),
    )
    return None if run.best is None else run.as_given(run.best), result
