"""The registers of a timetable, with a sheet to print for each room and sitting."""

from ..applications import Timetable
from ..applications.exams.timetable import registers_of, titled
from .exams_report import sitting


def registers_page(plan: Timetable) -> bytes:
    from .report import _template  # which is slow to import

    sheets = [
        (sitting(plan, period), room, [(seat.student, titled(plan, seat.exam)) for seat in seats])
        for (period, room), seats in registers_of(plan).items()
    ]
    return str(_template("registers.html").render(sheets=sheets)).encode("utf-8", "replace")
