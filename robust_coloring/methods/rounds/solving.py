"""Hands several rounds to the core, which anneals them all at once."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ... import _core
from ...model.arrays import Ints
from ...model.constraints import Constraints
from ...model.contradictions import contradictions
from ...model.instance import Instance
from ...model.merging import merge_groups
from ...model.options import Budget
from ...model.reasons import Reason
from ...model.result import Result
from ..run import Callback, Run, Stop
from .meetings import meetings
from .plans import Rounds

# The contradictions that do not rest on everyone having a color.
_EVEN_WITH_A_BENCH = ("together_conflict", "together_pinned_apart", "pins_conflict", "pin_forbidden", "pins_overfill")


class _RoundsRun(Run):
    """Its colorings are plans. People whom `together` merges are one vertex, as in any other run."""

    def __init__(self, instance: Instance, rules: Constraints, rounds: Rounds, *others: Any) -> None:
        lasting = replace(rules, start=None, move_costs=None)
        super().__init__(instance, lasting, *others)
        if self.colors < rules.colors:  # a start may use the colors that a single coloring could do without
            self.constraints, self.colors = merge_groups(instance, lasting)[1], rules.colors
        self.rounds, self.move_costs = rounds, rules.move_costs
        self.vertices = np.arange(instance.n, dtype=np.int32) if rules.groups is None else rules.groups
        # The core counts the meetings of those who are pinned to one color, which are no repeats.
        pinned = meetings(replace(rounds, parties=self.vertices), np.tile(rounds.parties, (len(rounds.homes), 1)))
        self.unavoidable_cost = len(rounds.homes) * self.constraints.constant - float(pinned @ rounds.prices)

    def as_given(self, colors: Ints) -> Ints:
        return np.asarray(colors.reshape(len(self.rounds.homes), -1)[:, self.vertices])

    def search(self, first: Ints, slack: float) -> None:
        rounds, bench, plan = self.rounds, self.rounds.bench, np.empty((len(first), self.instance.n), np.int32)
        plan[:, self.vertices] = first
        solver = self.solver
        solver.configure(self.budget.seed % 2**64, self.budget.threads, *self.allowance(1), self.bound + slack)
        resting = {} if bench is None else vars(bench)
        colors, objective, self.spent, reason, raised = _core.plan_rounds(
            solver,
            plan,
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


def solve_rounds(
    instance: Instance,
    rules: Constraints,
    rounds: Rounds,
    first: Ints,
    *,
    bound: float,
    slack: float,
    budget: Budget,
    callback: Callback | None,
    began: float,
) -> tuple[Ints | None, Result]:
    """The best plan, from a `first` that may break rules, and a result with the course of the search but no costs.

    The rules hold in every round. The search ends once it is within `slack` of the `bound`.
    """
    run, stop_reason = _RoundsRun(instance, rules, rounds, budget, callback, began), None
    run.bound = bound - run.unavoidable_cost
    reasons = contradictions(run.instance, run.constraints)
    try:
        if reason := next((each for each in reasons if rounds.bench is None or each.kind in _EVEN_WITH_A_BENCH), None):
            run.rule_out(reason)
        else:
            run.search(first, slack)
    except KeyboardInterrupt:
        stop_reason = "interrupted"
    except Stop as stop:
        stop_reason = str(stop)
    if run.best is None and not run.infeasible:
        run.reason = Reason.of("not_found", given=rules.colors)
    result = Result(
        status="infeasible" if run.infeasible else "unknown",
        colors=rules.colors,
        color_names=rules.names,
        method="search",
        seed=budget.seed,
        seconds=run.seconds,
        stop_reason=stop_reason or ("proved" if run.infeasible else run.stop_reason),
        reason=run.reason,
        history=tuple(run.history),
    )
    return None if run.best is None else run.as_given(run.best), result
