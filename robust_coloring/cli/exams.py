"""The exams command."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from .. import Improvement, InputError
from ..applications.exams.command import COMMAND as COMMAND
from ..applications.exams.command import is_competition, prepare, prepare_trial
from ..applications.exams.competing import places_of
from ..applications.exams.timetable import doubts_of
from ..applications.options import Request
from ..formats import itc
from ..formats.calendars import require_calendars
from ..formats.files import require_ending
from ..formats.output import suffix_of, write_bytes, write_table
from ..formats.source import Source
from ..model.errors import import_extra, warn
from ..model.palette import Palette
from ..model.result import FORMAT_VERSION
from ..plots.registers import registers_page
from .answer import Answer, deliver, opened, solved
from .exams_summary import summary
from .terminal import say, say_json, say_what_was_read


def _trial(args: argparse.Namespace, request: Request, source: Source) -> int:
    compare = prepare_trial(request, source)
    say_what_was_read()
    totals = compare()
    if args.json:
        say_json({"format_version": FORMAT_VERSION, "colors": Palette.of(request.colors).count, "clashes": totals})
    else:
        say(["Clashes among a fifth of the students, in timetables planned without them (five splits in all):"])
        names = {"any": "any clash-free timetable"}
        say(f"  {names.get(m, f'--model {m}'):26}{'no timetable' if n is None else n}" for m, n in totals.items())
    return 0


def run(args: argparse.Namespace) -> int:
    if args.students is not None:
        require_ending(args.students, "the students' timetables", ())
    prints_registers = suffix_of(args.registers or "") in (".html", ".htm")
    if prints_registers:
        import_extra("jinja2", "report", "--registers")
    elif args.registers is not None:
        require_ending(args.registers, "the registers", ())
    if args.calendars is not None:
        require_calendars()
    request, source = opened(args)
    competes, is_solution = is_competition(request, source), suffix_of(args.output or "") == ".sln"
    if is_solution and not competes:
        raise InputError(f"{args.output}: a .sln file is for an ITC 2007 problem; use .csv, .tsv, .xlsx or .json")
    if args.trial and not competes:
        return _trial(args, request, source)

    def keep_solution(better: Improvement) -> None:
        """Its colors stand for a period and a room each, which only a .sln file holds."""
        if is_solution:
            itc.write_solution(args.output, places_of(request.subject, list(better.coloring.values())))

    def write_solution(path: str) -> None:
        periods, rooms = plan.result.coloring or {}, plan.rooms or {}
        places: Any = [(period, room) for exam, period in periods.items() for room in rooms[exam]]
        itc.write_solution(path, places)

    plan = solved(args, request, prepare(request, source), keep_solution if competes else None)
    plan = replace(plan, students_in_report=args.students is not None)
    if args.json and args.changes is not None:  # otherwise the summary says these
        for doubt in doubts_of(plan):
            warn(doubt)
    more: list[Callable[[], None]] = []
    if args.students is not None:
        more.append(lambda: write_table(args.students, plan.student_rows()))
    if prints_registers:
        more.append(lambda: write_bytes(args.registers, registers_page(plan)))
    elif args.registers is not None:
        more.append(lambda: write_table(args.registers, plan.register_rows()))
    if args.calendars is not None:
        more.append(lambda: plan.write_calendars(args.calendars))
    rows, write = partial(plan.rows, times=True), write_solution if is_solution else None
    return deliver(
        args, Answer(plan, rows, lambda: summary(plan, args), None, write, write_more=more, changes=plan.change_rows)
    )
