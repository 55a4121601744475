"""What the exams command prints."""

import argparse
from dataclasses import replace

from ..applications import Timetable
from ..applications.exams import wording
from ..applications.exams.timetable import changes_in, doubts_of, rooms_text, sittings_of
from ..model.errors import counted
from .terminal import MOST_MEMBERS, costliest, costs_beside, first_lines, listing, moves, validity, verdict

MEASURES = {
    "learned": "expected clashes among 100 late students",
    "paper": "rigidity",
    "unit": "pairs sharing a period",
}
MOST_PERIODS, MOST_WITH_ROOMS = 60, 4


def _minimized(plan: Timetable) -> tuple[str, float]:
    """What the status and the bound speak of."""
    if plan.score is not None:
        return "score", sum(plan.score.values())
    value = plan.objective_weights[0] * (plan.result.rigidity or 0) + plan.objective_weights[1] * (plan.spread or 0)
    names = {0: MEASURES[plan.model], 1: "spread"}
    return names.get(plan.balance, f"risk and spread at balance {plan.balance:g} cost"), value  # type: ignore[call-overload]


def _opening(plan: Timetable) -> list[str]:
    measure, value = _minimized(plan)
    result = replace(plan.result, rigidity=value, survival=None if plan.balance else plan.result.survival)
    if plan.broken_rules is None:
        return verdict(result, measure)
    return validity(plan.broken_rules, f": {measure} {value:.6g}{costs_beside(result)}")


def _clashes(plan: Timetable) -> str:
    line, least = f"clashes: {plan.clashes:,}", plan.clashes_lower_bound
    if not plan.clashes or not least:
        return line
    return f"{line}, the fewest possible" if least == plan.clashes else f"{line}; none has fewer than {least:,}"


def _figures(plan: Timetable, args: argparse.Namespace) -> list[str]:
    lines = [_clashes(plan)] if plan.clashes or args.allow_clashes else []
    if plan.score is not None:
        lines.append(", ".join(f"{part} {cost:,}" for part, cost in plan.score.items()))
    else:
        if not plan.risk_planned:
            lines.append(wording.NOT_PLANNED)
        elif plan.balance:
            lines.append(f"{MEASURES[plan.model]} {plan.result.rigidity:.6g}")
        lines.append(f"spread {plan.spread:.6g}; students with two exams in a row: {plan.back_to_back:,}")
    busiest = wording.busiest_days(plan)
    if busiest is not None:
        over = f"; students' days over the limit: {plan.days_over_limit:,}" if plan.days_over_limit else ""
        lines.append(f"fullest day: {busiest}{over}")
    if plan.rooms is not None and plan.score is None:
        lines.append(f"exams in more than one room: {wording.splits(plan):,}")
    return lines


def _periods(plan: Timetable) -> list[str]:
    names, heads, sittings = plan.result.color_names, plan.head_counts, sittings_of(plan)

    def line(period: int, exams: tuple[object, ...]) -> str:
        about = ", ".join(filter(None, [wording.hours(plan, period), counted(heads[period], "student")]))
        rooms = {exam: rooms_text(plan, exam) for exam in exams}
        shown = [f"{exam} [{where}]" if where else exam for exam, where in rooms.items()]
        listed = listing(shown, MOST_MEMBERS if plan.rooms is None else MOST_WITH_ROOMS)
        return f"  {f'period {period}' if names is None else names[period]} ({about}): {listed}"

    return first_lines((line(*sitting) for sitting in sittings), len(sittings), MOST_PERIODS, "periods")


def _changes(plan: Timetable, start: str | None) -> list[str]:
    if start is None:
        return []
    lines, told = moves(plan.result, start), changes_in(plan)
    if plan.changed_rooms:
        lines.append(f"in other rooms ({len(plan.changed_rooms):,}): {listing(plan.changed_rooms, 30)}")
    if told:
        lines.append(f"students to tell: {len({change.student for change in told}):,}; --changes lists them")
    return [*lines, *doubts_of(plan)]


def summary(plan: Timetable, args: argparse.Namespace) -> list[str]:
    result = plan.result
    if result.coloring is None:
        return verdict(result)
    at_risk = costliest(result.costliest_pairs if plan.model != "unit" else (), "most at risk")
    return [*_opening(plan), *_figures(plan, args), *_periods(plan), *at_risk, *_changes(plan, args.start)]
