"""The kinds of answer, and the terms of each."""

from dataclasses import replace
from typing import Any

from .. import InputError, Result, Sweep
from ..applications import Assignment, Clustering, Grouping, HistoryPlan, MapColoring, Timetable
from .wording import Terms

_AT_RISK = "Pairs most at risk"
_TERMS = {
    Result: Terms(kept=" with no conflict"),
    Sweep: Terms("What one more color buys"),
    Timetable: Terms(
        "Exam timetable",
        "exam",
        "exams",
        "period",
        "estimated risk of late clashes",
        _AT_RISK,
        "risk",
        " with no clash",
    ),
    Assignment: Terms(
        "Assignment", "task", "tasks", "resource", "expected collisions", _AT_RISK, "chance", " with no overlap"
    ),
    HistoryPlan: Terms("Plan from a history", measure="estimated risk", pairs=_AT_RISK, pair_cost="risk"),
    Clustering: Terms("Clusters", "point", "points", "cluster", "diameter"),
    MapColoring: Terms("Map", "region", "regions", kept=" with no two neighbors alike"),
    Grouping: Terms("Groups", "person", "people", "group", "cost"),
}


def terms_of(plan: Any) -> Terms:
    terms = next((terms for kind, terms in _TERMS.items() if isinstance(plan, kind)), None)
    if terms is None:
        raise InputError(f"expected what solve, sweep or an application returns, not {type(plan).__name__}")
    if isinstance(plan, Timetable) and plan.score is not None:
        return replace(terms, measure="score")
    if isinstance(plan, Timetable) and plan.model != "learned":
        return replace(terms, measure="count of pairs sharing a period" if plan.model == "unit" else "rigidity")
    if getattr(plan, "clusters_lower_bound", None) is not None:
        return replace(terms, measure="clusters")
    if isinstance(plan, Clustering) and plan.result.rigidity != plan.diameter:
        return replace(terms, measure="rigidity")  # the paper's form, under a threshold
    return terms


def ranks_pairs(plan: Any) -> bool:
    """Where every pair costs the same, or only evens the colors out, a list of the costliest would be arbitrary."""
    return not isinstance(plan, MapColoring) and not (isinstance(plan, Timetable) and plan.model == "unit")


def result_of(plan: Any) -> Result:
    """Of any answer but a sweep."""
    terms_of(plan)
    result: Result = getattr(plan, "result", plan)
    if isinstance(plan, Grouping) and result.color_names is None:  # nobody is in group 0
        return replace(result, color_names=tuple(f"group {k + 1}" for k in range(result.colors)))
    return result
