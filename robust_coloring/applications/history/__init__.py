"""Plans that are made from a history of conflicts, and their outlook."""

from .outlook import Outlook
from .plan import HistoryPlan
from .planning import plan_from_history

__all__ = ["HistoryPlan", "Outlook", "plan_from_history"]
