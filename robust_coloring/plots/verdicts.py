"""What the report says first: the verdict in a sentence, and then the figures behind it."""

from typing import Any

from .. import Sweep
from ..applications import Assignment, Clustering, Grouping, HistoryPlan, MapColoring, Timetable
from ..model.errors import counted
from . import exams_report, groups_report, history_report
from .kinds import result_of, terms_of
from .wording import ASSUMED, Figures, clipped, measure_of, number, side_costs

LONGEST_REASON = 5000


def _of_sweep(sweep: Sweep) -> str:
    fewest, least = sweep.fewest_colors, sweep.colors_lower_bound
    if fewest is None:
        return f"No coloring was found; at least {counted(least, 'color is', 'colors are')} needed."
    if fewest == least:
        sentence = f"The fewest colors that will do is {fewest:,}, and that is proved"
    else:
        sentence = f"A coloring with {fewest:,} colors was found, and none can have fewer than {least:,}"
    found = [result for result in sweep.results if result.rigidity is not None]
    if not found:
        return f"{sentence}; this range has no plan."
    ends = [f"{number(each.objective or 0)} with {counted(each.colors, 'color')}" for each in (found[0], found[-1])]
    return f"{sentence}; the {measure_of(sweep)} is {' and '.join(dict.fromkeys(ends))}."


def verdict(plan: Any) -> str:
    if isinstance(plan, Sweep):
        return _of_sweep(plan)
    own = None
    if isinstance(plan, Timetable):
        own = exams_report.verdict(plan)
    elif isinstance(plan, HistoryPlan):
        own = history_report.verdict(plan)
    if own:
        return own
    result, terms = result_of(plan), terms_of(plan)
    if result.coloring is None:
        opening = "No plan is possible" if result.status == "infeasible" else "No plan was found"
        return f"{opening}: {clipped(result.reason or 'none was ruled out either', LONGEST_REASON)}."
    if isinstance(plan, Grouping):
        return groups_report.opening(plan)
    sentence = (
        f"This plan puts {terms.count_items(len(result.coloring))} {'on' if isinstance(plan, Assignment) else 'in'} "
    )
    sentence += counted(len(set(result.coloring.values())), terms.color) + terms.kept
    if result.status == "optimal":
        return f"{sentence}, and it is proved that no plan has a lower {_aim(plan)}."
    return f"{sentence}; it is the best that was found, and a better one may exist."


def _aim(plan: Any) -> str:
    """What the status and the bound speak of."""
    result = result_of(plan)
    if side_costs(result) or (isinstance(plan, Timetable) and plan.balance):
        return "total cost"
    measure = terms_of(plan).measure
    return f"number of {measure}" if measure in ("clusters", "expected collisions") else measure


def figures(plan: Any) -> list[tuple[str, str]]:
    if isinstance(plan, Sweep):
        return [("Stopped", "by an interruption")] if plan.interrupted else []
    result, terms = result_of(plan), terms_of(plan)
    found: Figures = {terms.measure: result.rigidity}
    if isinstance(plan, Timetable):
        found |= exams_report.figures(plan)
    elif isinstance(plan, Assignment):
        found["resources needed, at least"] = plan.resources_needed
    elif isinstance(plan, Clustering):
        found["diameter"] = plan.diameter
    elif isinstance(plan, MapColoring):
        found["borders"] = len(plan.borders)
    elif isinstance(plan, Grouping):
        found = groups_report.figures(plan)
    elif isinstance(plan, HistoryPlan):
        found = history_report.figures(plan) | found
    found |= side_costs(result, terms.color)
    if _aim(plan) == "total cost":
        found["total cost"] = result.objective
    if result.status == "feasible" and not isinstance(plan, Grouping):
        found[f"no plan's {_aim(plan)} is below"] = result.lower_bound
    found[f"chance that no new conflict arises, {ASSUMED}"] = result.survival
    found[f"{terms.color}s that are enough"] = result.fewest_colors if result.coloring is None else None
    lines = [
        (name[0].upper() + name[1:], value if isinstance(value, str) else number(value))
        for name, value in found.items()
        if value is not None
    ]
    if result.coloring is not None and result.reason:
        lines.append(("Note", clipped(result.reason, LONGEST_REASON)))
    if result.stop_reason == "interrupted":
        lines.append(("Stopped", "by an interruption"))
    return lines
