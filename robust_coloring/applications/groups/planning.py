"""Hands a problem to `solve` if it has one round, and otherwise to the search over rounds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ... import Improvement, InputError, Instance, Result
from ...methods.rounds.meetings import counting_work, earlier_pairs, pairs_in
from ...methods.rounds.solving import RoundsProblem, solve_rounds
from ...model.arrays import Ints
from ...model.budget import WORK_A_SECOND, Budget
from ...model.constraints import Constraints
from ...model.limits import require_memory, whole_number
from ...model.options import MOST_RUNS
from ...model.reasons import Reason
from ...stages import solve_within
from ..common import SolveOptions
from .entries import sparse_of, with_pairs
from .first import dealt
from .numbering import in_runs
from .problem import Problem
from .recount import broken_by, grouping_of
from .result import BetterPlan, Grouping

MOST_EARLIER_PAIRS = 2_000_000  # up to which the past of a single round is written out as penalties
BYTES_A_PAIR = 100
# Without a limit, a roster gets less than `solve` would take, since a class should be done in a second or two.
# Small rosters, and those whose rules that does not meet, get the whole.
ITERATIONS_A_PERSON, MOST_ITERATIONS, LEAST_ITERATIONS_A_PERSON = 12_000, 4_000_000, 100
MOST_TO_PROVE = 20
MENDING_ITERATIONS = 2000  # for a dealt round; if that fails, a copy of a valid round takes its place
WORK_A_SEAT = 200  # to deal a plan, or to describe it
# A plan is counted before the search and after it, and nothing can cut that short. It may take so many seconds:
MOST_COUNTING, MOST_COUNTING_WITH_NO_LIMIT = 10, 60  # the first, even where the time limit is less


def _watcher(problem: Problem, options: SolveOptions) -> Callable[[Improvement], Any]:
    """Tells the user's callback of a plan in its own terms, and ends a solve that has met every goal."""
    callback, may_end = options.callback, options.solutions == 1

    def watch(better: Improvement) -> Any:
        objective, plan = better.objective - problem.offset, better.array.reshape(len(problem.homes), -1)
        bound = min(objective, max(better.lower_bound - problem.offset, problem.floor))
        if callback is not None:
            plan = in_runs(problem, plan[None])[0]
        asks = callback and callback(BetterPlan(better.seconds, objective, bound, problem.setting.names, plan[0], plan))
        return asks or (may_end and objective <= problem.floor + problem.tolerance / 2)

    return watch


def _earlier_meetings(problem: Problem) -> int:
    return sum(pairs_in(np.bincount(groups[groups >= 0])) for groups in problem.asked.past)


def is_one_solve(problem: Problem, options: SolveOptions) -> bool:
    if len(problem.homes) > 1 or problem.sizing.has_bench:
        return False
    return options.method in ("exact", "milp") or _earlier_meetings(problem) <= MOST_EARLIER_PAIRS


def _solve_one_round(problem: Problem, budget: Budget, options: SolveOptions, first: Ints) -> Result:
    require_memory(BYTES_A_PAIR * _earlier_meetings(problem), "a list of the pairs that have met")
    instance = with_pairs(problem.instance, *earlier_pairs(problem.rounds))
    start = first if problem.sizing.given.start is None else problem.homes[0]
    rules = problem.rules_with(problem.goals)._replace(start=start, move_cost=problem.rules.move_costs)
    stated = instance, problem.palette, problem.words, options.keywords(rules)
    if not budget.is_limited and options.method in ("auto", "search") and instance.n > MOST_TO_PROVE:
        usual = max(min(ITERATIONS_A_PERSON * instance.n, MOST_ITERATIONS), LEAST_ITERATIONS_A_PERSON * instance.n)
        found = solve_within(replace(budget, iterations=usual), *stated)
        if found.status != "unknown" or found.stop_reason == "interrupted":
            return found
    return solve_within(budget, *stated)


def _keeping_the_rules(problem: Problem, budget: Budget, options: SolveOptions, plan: Ints) -> Ints | Result:
    """Mends each round that breaks a rule, or gives the result that says why that cannot be done."""
    # The rules are the same in every round, so `solve` can settle them on one, without any costs.
    own, rules = sparse_of(problem.asked.instance), problem.rules_with([g for g in problem.goals if g.rule])
    bare = Instance(problem.setting.names, replace(own, pairs=own.pairs[:0], values=own.values[:0]))
    first_found = SolveOptions(callback=lambda _: True, on_interrupt=options.on_interrupt)
    valid, is_hard = None, False
    for groups, homes in zip(plan, problem.homes, strict=True):
        if groups.min() >= 0 and next(broken_by(problem, groups[None]), None) is None:
            valid = groups
            continue
        # Once a round is valid, another is worth only a brief try, unless it is the user's own start.
        is_brief = valid is not None and (homes < 0).all()
        has_time = budget.seconds < (budget.time_limit / 2 if is_brief else budget.time_limit)
        if valid is None or (has_time and not (is_brief and is_hard)):
            part = replace(budget, iterations=MENDING_ITERATIONS + 10 * bare.n) if is_brief else budget
            keywords = first_found.keywords(rules._replace(start=groups))
            result = solve_within(part, bare, problem.palette, problem.words, keywords)
            if result.stop_reason == "interrupted" or (result.array is None and valid is None):
                return result
            valid, is_hard = (valid, True) if result.array is None else (result.array, is_hard)
        groups[:] = valid
    return plan


def _solve_rounds(problem: Problem, budget: Budget, options: SolveOptions) -> tuple[Ints | None, Result]:
    people, rounds = len(problem.parties), len(problem.homes) + len(problem.asked.past)
    counting = (counting_work(people, problem.sizing.heads, rounds) + WORK_A_SEAT * people * rounds) / WORK_A_SECOND
    if 2 * counting > (max(budget.time_limit, MOST_COUNTING) if budget.is_timed else MOST_COUNTING_WITH_NO_LIMIT):
        raise InputError(
            f"only to count who meets whom, among {people:,} people in these rounds, takes about "
            f"{2 * counting:,.0f} s; give a time limit well above that, or plan fewer rounds or smaller groups"
        )
    budget = budget.until(max(budget.time_limit - counting, budget.time_limit / 2))
    first = dealt(problem, budget.seed)
    homes = np.where(problem.homes < problem.palette.count, problem.homes, -1)
    begun = np.where((problem.homes >= 0).any(axis=1, keepdims=True), homes, first).astype(np.int32)
    plan = begun if problem.sizing.has_bench else _keeping_the_rules(problem, budget, options, begun)
    if isinstance(plan, Result):
        return None, replace(plan, method=options.method)
    rules = Constraints.of(problem.instance, problem.palette, **problem.rules_with(problem.goals)._asdict())
    rules = replace(rules, move_costs=problem.rules.move_costs)
    stated = RoundsProblem(
        problem.instance, rules, problem.rounds, problem.floor + problem.offset, problem.tolerance / 2
    )
    runs = whole_number(options.runs, "runs", 1, MOST_RUNS)
    best, found = solve_rounds(stated, plan, budget, options.callback, runs, options.executor)
    if found.stop_reason == "interrupted" and options.on_interrupt == "raise":
        raise KeyboardInterrupt
    reason = found.reason.worded(problem.words) if isinstance(found.reason, Reason) else None
    return best, replace(found, method=options.method, reason=reason)


def without_plan(found: Result) -> Grouping:
    """What was proved of the rules alone says nothing of the costs."""
    kept = ("colors", "method", "seed", "seconds", "stop_reason", "color_names", "reason", "clique", "uncolorable")
    status = found.status if found.coloring is None else "unknown"
    return Grouping(Result(status=status, **{name: getattr(found, name) for name in (*kept, "fewest_colors")}))


def _in_own_terms(problem: Problem, plan: Ints, found: Result) -> Grouping:
    history, bounds = (
        tuple((seconds, value - problem.offset) for seconds, value in each)
        for each in (found.history, found.bound_history)
    )
    bound = None if found.lower_bound is None else found.lower_bound - problem.offset
    return grouping_of(problem, plan, replace(found, lower_bound=bound, history=history, bound_history=bounds))


def planned(problem: Problem, budget: Budget, options: SolveOptions) -> Grouping:
    options = options._replace(callback=_watcher(problem, options))
    if is_one_solve(problem, options):
        found = _solve_one_round(problem, budget, options, dealt(problem, budget.seed)[0])
        plan = None if found.array is None else found.array[None]
    else:
        plan, found = _solve_rounds(problem, budget, options)
    if plan is None:
        return without_plan(replace(found, reason=problem.explained(found.reason)))
    plans = np.stack([plan, *(each.array[None] for each in found.alternatives if each.array is not None)])
    grouping, *others = map(partial(_in_own_terms, problem), in_runs(problem, plans), (found, *found.alternatives))
    alternatives = tuple(each.result for each in others)
    return replace(grouping, result=replace(grouping.result, seconds=budget.seconds, alternatives=alternatives))
