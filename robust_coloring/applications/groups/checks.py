"""A plan that the user brings, to be recounted and not improved."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from ... import InputError, Result
from ...model.arrays import Floats, Ints
from ...model.errors import counted, show_some
from ...model.palette import Palette, as_text
from ..common import Rules
from .columns import text_in
from .entries import Round
from .problem import Problem
from .recount import broken_by, grouping_of, misses_of
from .result import Grouping
from .roster import Roster, plain
from .words import numbered_as

MOST_EMPTY = 1000  # groups that a plan's numbers may skip; beyond this the numbers are names


def _groups_in(each: Round) -> list[tuple[Hashable, str]]:
    """Each person's group as text, which is empty for none."""
    names = each.groups.color_names if isinstance(each.groups, Result) else None
    return [(name, text_in(group if names is None or group is None else names[group])) for name, group in each.items()]


def palette_for(rounds: Sequence[Round], given: Palette | None, word: str | None) -> Palette:
    """The groups as they were given, or else as the plan numbers or names them."""
    used = list({plain(group): group for each in rounds for _, group in _groups_in(each) if group}.values())
    if not used:
        raise InputError("the plan to check puts nobody in a group")
    if given is not None and given.names is not None:
        return given
    if given is not None:
        named = numbered_as(given, word)
        if named.has_name(used[0]):
            return named
    numbers = [int(group) for group in used if group.isdecimal() and len(group) < 10]
    implied = max(numbers) + 1 if 0 in numbers else 0
    count = given.count if given else implied
    if len(numbers) == len(used) and max(numbers) < count <= len(used) + (count if given else MOST_EMPTY):
        return Palette(count)
    if given is not None and len(used) != given.count:
        raise InputError(f"the plan has {counted(len(used), 'group')}, not {given.count:,}: {show_some(used, 8)}")
    return Palette.of(sorted(used, key=lambda name: (len(name) if name[-1].isdecimal() else 0, name)))


def plan_on(roster: Roster, rounds: Sequence[Round], palette: Palette, sit_out: bool) -> Ints:
    plan = np.full((len(rounds), len(roster.names)), -1, np.int32)
    for number, (row, each) in enumerate(zip(plan, rounds, strict=True), 1):
        where, groups = f"round {number} of the plan" if len(rounds) > 1 else "the plan", _groups_in(each)
        strangers = [name for name, _ in groups if name not in roster]
        if strangers:
            raise InputError(f"{where} names {show_some(strangers, 5)}, whom the roster does not have")
        places = {
            text: int(text) if palette.names is None else palette.position(as_text(text), f"a group in {where}")
            for text in {text for _, text in groups if text}
        }
        row[[roster.find(name) or 0 for name, _ in groups]] = [places.get(text, -1) for _, text in groups]
        if row.min() < 0 and not sit_out:
            missing = show_some((roster.names[v] for v in np.flatnonzero(row < 0)), 5)
            raise InputError(f"{where} gives no group to {missing}; if they sit out, say so with --sit-out")
    return plan


def with_limits_of(plan: Ints, rules: Rules, sizes: Floats, count: int) -> Rules:
    """Where no sizes were asked for, a plan may have those that it has."""
    loads = np.array([np.bincount(groups + 1, sizes, count + 1)[1:] for groups in plan])
    if plan.min() < 0:
        return rules._replace(capacity=loads.max(axis=0))
    is_even = np.ptp(loads) <= 1 and not (sizes % 1).any()
    return rules if is_even else rules._replace(min_size=loads.min(), capacity=loads.max())


def _has_rules(problem: Problem) -> bool:
    """Whether there is any but those on the sizes of groups."""
    rules = problem.rules
    has_own = len(problem.setting.conflicts) or any(goal.rule for goal in problem.goals)
    has_bans = rules.costs is not None and np.isinf(rules.costs[2]).any()
    return bool(has_own or has_bans or rules.terms or rules.pins is not None or rules.groups is not None)


def checked(problem: Problem, plan: Ints, blank: Result, are_sizes_given: bool, count: int | None) -> Grouping:
    """A plan that breaks a rule has the status "unknown": nothing says whether a valid one exists.

    `count` is the number of groups that a size asks for. A bound for another number proves nothing about it.
    """
    grouping, broken = grouping_of(problem, plan, blank), tuple(broken_by(problem, plan))
    result, has_rules = grouping.result, are_sizes_given or _has_rules(problem)
    unproved = replace(result, lower_bound=None, gap=None, bound_history=(), stop_reason=blank.stop_reason)
    if broken:
        result = replace(unproved, status="unknown", reason=f"the plan breaks {counted(len(broken), 'rule')}")
    elif count not in (None, problem.palette.count):
        reason = f"the plan has {counted(problem.palette.count, 'group')}, and the size asks for {count:,}"
        result = replace(unproved, status="feasible", reason=reason)
    elif not has_rules and (grouping.goals or problem.rules.has_costs):
        result = replace(result, reason="no rule was given")
    elif not has_rules:  # every plan is then as good as any other, and "optimal" would read as praise
        result = replace(unproved, status="feasible", reason="no rule or goal was given, so nothing was checked")
    return replace(grouping, result=result, broken_rules=broken, misses=tuple(misses_of(problem, plan, grouping)))
