"""The `Grouping` for a plan: its costs and its goals, counted afresh, and any rules that it breaks."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ... import Result
from ...checking import broken_rules
from ...methods.rounds.meetings import meetings
from ...methods.rounds.plans import seated_only
from ...model.arrays import Ints
from ...model.constraints import Constraints
from ...model.errors import show
from ...model.evaluation import COSTLIEST
from ...model.reasons import Reason
from ...model.result import relative_gap
from .entries import sparse_of
from .goals.goal import Miss, Outcome
from .problem import Problem
from .result import Grouping, seated

_CONFLICT = "{one} and {other} must be kept apart, but share a group"


def _broken_in(problem: Problem, groups: Ints) -> Iterator[Reason]:
    instance, rules = problem.asked.instance, problem.rules
    for u, v in sparse_of(instance).broken(groups).tolist():
        if groups[u] >= 0:
            yield Reason.own("conflict", _CONFLICT, one=show(instance.labels[u]), other=show(instance.labels[v]))
    # Pins and parties hold for those who sit out too.
    always = Constraints(rules.colors, pins=rules.pins, groups=rules.groups)
    for reasons in (broken_rules(instance, always, groups), broken_rules(instance, *seated_only(rules, groups))):
        yield from (reason.worded(problem.words) for reason in reasons)


def broken_by(problem: Problem, plan: Ints) -> Iterator[str]:
    for number, groups in enumerate(plan, 1):
        yield from (f"in round {number}, {rule}" if len(plan) > 1 else rule for rule in _broken_in(problem, groups))
    for goal in problem.goals:
        if goal.rule:
            yield from (outcome.text for outcome in goal.outcomes(plan) if not outcome.is_met)


def _broken_as_misses(problem: Problem, groups: Ints) -> Iterator[Miss]:
    by_text = {show(name): name for name in problem.setting.names}
    for reason in _broken_in(problem, groups):
        facts = reason.facts
        people = tuple(by_text[facts[key]] for key in ("name", "one", "other") if facts.get(key) in by_text)
        amount = abs(facts["size"] - facts.get("room", facts.get("least", 0))) if "size" in facts else 1
        subject = str(facts.get("term", ""))
        yield Miss(reason.kind, str(reason), people, facts.get("which"), subject, float(amount), is_rule=True)


def misses_of(problem: Problem, plan: Ints, grouping: Grouping) -> Iterator[Miss]:
    for number, groups in enumerate(plan):
        for misses in (_broken_as_misses(problem, groups), *(goal.misses(groups) for goal in problem.goals)):
            yield from (replace(miss, round=number) for miss in misses)
    for one, other, penalty in grouping.unmet_wishes:
        yield Miss("pairs", f"{one} and {other} wish to share a group, and do not", (one, other), amount=-penalty)
    for one, other, penalty in grouping.unmet_dislikes:
        yield Miss("pairs", f"{one} and {other} share a group despite a dislike", (one, other), amount=penalty)
    for outcome in grouping.goals:
        if outcome.goal in ("repeats", "seats", "sit_out") and not outcome.is_met:
            amount = grouping.costs["turns" if outcome.goal == "sit_out" else outcome.goal]
            yield Miss(outcome.goal, outcome.text, outcome.people, amount=amount)


def _repeats(problem: Problem, repeats: int, are_fewest: bool) -> Iterator[Outcome]:
    text = f"repeated meetings: {repeats:,}" if repeats else "nobody meets twice"
    if repeats and are_fewest:
        text += ", the fewest that there can be"
    elif not repeats and np.bincount(problem.parties).max() > 1:
        text += ", except those whom a rule keeps together"
    if len(problem.homes) + len(problem.asked.past) > 1:
        yield Outcome("repeats", not repeats, text)


def grouping_of(problem: Problem, plan: Ints, found: Result) -> Grouping:
    """`found` says how the plan was come by, and has a bound on the plan's own objective."""
    names, by_rank = problem.setting.names, meetings(problem.rounds, plan)
    costs, side_costs = problem.costs(plan, by_rank), problem.side_costs(plan)
    objective, bound = math.fsum([*costs.values(), *side_costs.values()]), problem.floor
    is_at_floor = objective <= bound + problem.tolerance
    is_optimal = is_at_floor or found.status == "optimal"
    if found.lower_bound is not None:
        bound = max(bound, found.lower_bound)
    bound = objective if is_optimal else min(objective, bound)
    rounds, (wishes, dislikes) = tuple(seated(names, groups) for groups in plan), problem.pairs.unmet(plan)
    moved = np.flatnonzero(((problem.homes >= 0) & (problem.homes != plan)).any(axis=0))
    rises = [point for point in found.bound_history if problem.floor < point[1] < bound]
    result = replace(
        found,
        status="optimal" if is_optimal else "feasible",
        rigidity=math.fsum(costs.values()),
        objective=objective,
        **side_costs,  # type: ignore[arg-type]
        lower_bound=bound,
        gap=relative_gap(objective, bound),
        survival=None,
        coloring=rounds[0],
        moved=problem.setting.called(moved),
        costliest_pairs=dislikes[:COSTLIEST],
        bound_history=(*rises, (found.seconds if bound > problem.floor else 0.0, bound)),
        stop_reason="proved" if is_optimal else found.stop_reason,
    )
    repeats, asked = int(by_rank[1:].sum()), problem.asked
    *goals, pairs = (tuple(goal.outcomes(plan)) for goal in problem.goals)
    are_fewest = is_at_floor and not len(problem.listed.values)
    outcomes = (*(outcome for own in goals for outcome in own), *_repeats(problem, repeats, are_fewest), *pairs)
    unmatched = tuple(each for goal in problem.goals for each in goal.unmatched)
    return Grouping(result, rounds, repeats, costs, wishes, dislikes, asked.traits, outcomes, unmatched, _people=names)
