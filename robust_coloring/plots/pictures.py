"""Which picture an answer gets."""

from typing import Any

from .. import InputError, Instance, Sweep
from ..applications import Assignment, Clustering, Grouping, HistoryPlan, MapColoring, Timetable
from ..formats.objects import as_instance
from ..model.errors import import_extra
from .canvas import styled
from .clusters import plot_clusters
from .groups import plot_groups
from .history_report import plot_outlook
from .kinds import result_of, terms_of
from .solving import plot_result, plot_sweep
from .timelines import plot_gantt, plot_timetable


def has_picture(plan: Any) -> bool:
    if isinstance(plan, HistoryPlan):
        return any(each.outlook for each in (plan, *plan.steps))
    return isinstance(plan, Sweep) or result_of(plan).coloring is not None


def _plot_regions(plan: MapColoring) -> Any:
    if plan.shapes is not None and not all(shape.is_empty for shape in plan.shapes):
        from .maps import plot_map  # it needs Shapely, as whatever has shapes does

        return plot_map(plan)
    borders = Instance.from_pairs(conflicts=plan.borders, vertices=plan.result.coloring or ())
    totals = None if plan.totals is None else (f"{plan.weight} by color", plan.totals)
    return plot_result(borders, plan.result, terms_of(plan), totals)


def draw(plan: Any, given: Any = None, *, days: Any = None) -> Any:
    """Picture an answer, as a matplotlib `Figure`. Its `savefig` writes a file.

    Args:
        plan: What `solve`, `sweep` or one of the applications returned.
        given: The input that it was made from. A `Result` needs its instance. Points put clusters in the plane,
            enrolments add the gaps between exams, and tasks with datetimes put dates on the axis.
        days: For a timetable, the day of each period, as `schedule_exams` takes them.
    """
    import_extra("matplotlib", "plot", "a picture")
    if not has_picture(plan):
        raise InputError(f"there is no plan to draw: {result_of(plan).reason or 'none was found'}")
    with styled():
        if isinstance(plan, Sweep):
            return plot_sweep(plan)
        if isinstance(plan, Timetable):
            return plot_timetable(plan, given, days)
        if isinstance(plan, Assignment):
            return plot_gantt(plan, given)
        if isinstance(plan, Clustering):
            return plot_clusters(plan, given)
        if isinstance(plan, MapColoring):
            return _plot_regions(plan)
        if isinstance(plan, Grouping):
            return plot_groups(plan)
        if isinstance(plan, HistoryPlan):
            return plot_outlook(plan)
        if given is None:
            raise InputError("a Result does not hold its instance, so give that too")
        return plot_result(as_instance(given), plan, terms_of(plan))
