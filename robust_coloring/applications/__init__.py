"""From enrolments, points, maps, schedules, rosters and histories to answers in the same terms."""

from .assign import Assignment, assign_tasks
from .cluster import Clustering, cluster_points
from .exams import Timetable, compare_exam_models, schedule_exams
from .groups import Grouping, form_groups
from .history import HistoryPlan, Outlook, plan_from_history
from .maps import MapColoring, color_map

__all__ = [
    "Assignment",
    "Clustering",
    "Grouping",
    "HistoryPlan",
    "MapColoring",
    "Outlook",
    "Timetable",
    "assign_tasks",
    "cluster_points",
    "color_map",
    "compare_exam_models",
    "form_groups",
    "plan_from_history",
    "schedule_exams",
]
