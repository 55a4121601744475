"""Pictures of answers, and the report. Matplotlib and Jinja2 are imported only when one is asked for."""

from .pictures import draw
from .report import write_report

__all__ = ["draw", "write_report"]
