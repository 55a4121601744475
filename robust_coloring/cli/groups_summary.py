"""What the groups command prints: a line for each goal, and as many of the groups as fit a few screens."""

import argparse
from collections.abc import Iterator

from ..applications import Grouping
from ..model.errors import counted
from ..plots.wording import mix_in_words, side_costs
from .terminal import first_lines, listing, moves, verdict

MOST_GROUPS, MOST_NAMES = 64, 600  # over all rounds; a longer plan shows only its beginning
FIRST_GROUPS, MOST_MEMBERS = 8, 40
MOST_PAIRS = 20


def _round_lines(plan: Grouping, number: int, most: int) -> Iterator[str]:
    names, groups = plan.result.color_names, plan.groups(number)
    if len(plan.rounds) > 1:
        yield f"round {number + 1}"
    for group, (members, mixed) in enumerate(zip(groups[:most], plan.make_up(number), strict=False)):
        title = str(group + 1 if names is None else names[group])
        if title.isdecimal():
            title = f"group {title}"
        yield f"  {title} ({len(members):,}): {listing(members, MOST_MEMBERS)}"
        if mixed and members:
            yield f"    {'; '.join(mix_in_words(mixed))}"
    if len(groups) > most:
        yield f"  and {len(groups) - most:,} more groups"
    resting = plan.sitting_out(number)
    if resting:
        yield f"  sitting out ({len(resting):,}): {listing(resting, MOST_MEMBERS)}"


def _group_lines(plan: Grouping) -> Iterator[str]:
    count = plan.result.colors
    whole = min(MOST_GROUPS // count, MOST_NAMES // min(len(plan.people), count * MOST_MEMBERS), len(plan.rounds))
    shown = max(whole, 1)
    for number in range(shown):
        yield from _round_lines(plan, number, count if whole else FIRST_GROUPS)
    if shown < len(plan.rounds):
        yield f"and {counted(len(plan.rounds) - shown, 'more round')}"


def _opening(plan: Grouping) -> list[str]:
    result, met = plan.result, sum(goal.is_met for goal in plan.goals)
    line = f"{counted(len(plan.people), 'person', 'people')} in {counted(result.colors, 'group')}"
    if len(plan.rounds) > 1:
        line += f", for {len(plan.rounds):,} rounds"
    if plan.broken_rules:
        broken = first_lines((f"  {rule}" for rule in plan.broken_rules), len(plan.broken_rules), MOST_PAIRS)
        return [f"{result.reason}: {line}", *broken]
    if plan.goals and met == len(plan.goals):
        line += "; every goal is fully met"
    elif plan.goals:
        line += f"; goals fully met: {met} of {len(plan.goals)}, and "
        line += "no plan is better on balance" if result.status == "optimal" else "a better plan may exist"
    line += "".join(f"; {name} {cost:.6g}" for name, cost in side_costs(result).items())
    return [
        f"{result.status}: {line}",
        *([result.reason or "the plan keeps every rule"] if result.method == "check" else verdict(result)[1:]),
    ]


def summary(plan: Grouping, args: argparse.Namespace) -> list[str]:
    if not plan.rounds:
        return verdict(plan.result)
    lines = _opening(plan) + [f"{'met' if goal.is_met else 'NOT MET':7}  {goal.text}" for goal in plan.goals]
    lines += _group_lines(plan)
    wishes = (f"wish not met: {u} with {v} ({penalty:g})" for u, v, penalty in plan.unmet_wishes)
    dislikes = (f"together despite a dislike: {u} and {v} ({penalty:g})" for u, v, penalty in plan.unmet_dislikes)
    lines += first_lines(wishes, len(plan.unmet_wishes), MOST_PAIRS, "wishes")
    lines += first_lines(dislikes, len(plan.unmet_dislikes), MOST_PAIRS, "dislikes")
    if plan.result.color_names is None and any((args.pin, args.forbid, args.start, args.check, args.output)):
        lines.append("files count from 0, so group 1 is 0 there; with --numbered Group they have the names above")
    return lines + moves(plan.result, args.start)
