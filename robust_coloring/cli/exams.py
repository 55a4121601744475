"""The exams command."""

import argparse
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from .. import InputError
from ..applications import Timetable, compare_exam_models, schedule_exams
from ..applications.exams import details, plans
from ..applications.exams.competing import check_exam_set, places_of, solve_exam_set
from ..applications.exams.periods import require_dated
from ..applications.exams.reading import read_students
from ..formats import itc
from ..formats.calendars import require_calendars
from ..formats.files import require_ending
from ..formats.foreign import refuse_foreign
from ..formats.output import suffix_of, write_table
from ..formats.source import Source, load
from ..model.palette import Palette
from ..model.result import FORMAT_VERSION
from . import options, rules
from .answer import BAD_INPUT, Answer, deliver, require_outputs, solving
from .exams_summary import MEASURES, summary
from .paths import add_output
from .reading import add_table_options, read_side, table_options
from .terminal import say, say_json

BROKEN_RULE = 1
_SESSION = ("seats", "balance", "spread", "rooms", "one_per_room", "exams", "most_per_day", "allow_clashes")
_NOT_IN_A_TRIAL = (*rules.RULES, *_SESSION, "check", "students", "calendars", "output", "plot", "scheduler")
_IN_A_COMPETITION = ("start", "move_cost", "pin", "forbid")
_NOT_IN_A_COMPETITION = ("colors", "numbered", "model", "trial", "solutions", *_SESSION, *rules.RULES)


def _costs(text: str) -> list[float]:
    try:
        return [float(cost) for cost in text.replace(",", " ").split()]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers such as 16,8,4,2,1, not {text!r}") from None


def register(commands: Any) -> None:
    about = "timetable exams in periods and rooms, so that they are spread out and late enrolments cause few clashes"
    examples = (
        "exams examples/enrolments.csv -c 12 --seats 45 --balance 0.5 -o timetable.csv",
        "exams examples/enrolments.csv -c examples/sittings.csv --rooms examples/rooms.csv --most-per-day 2",
    )
    parser = options.add_command(commands, "exams", "ENROLMENTS -c PERIODS", about, *examples)
    about = "student,exam rows; a Toronto .stu file; or an ITC 2007 .exam file, which needs no -c"
    parser.add_argument("input", metavar="ENROLMENTS", help=about)
    plan = parser.add_argument_group("the timetable")
    plan.add_argument("--rooms", metavar="FILE", help="room,seats rows; exams share rooms, and large ones are split")
    plan.add_argument("--one-per-room", action="store_true", help="no two exams share a room, as with talks")
    plan.add_argument("--exams", metavar="FILE", help="exam rows, with minutes, or alone for a room to itself")
    plan.add_argument("--seats", metavar="N|FILE", help="in every period; or period,seats rows")
    plan.add_argument("--most-per-day", type=int, metavar="N", help="no student has more exams on one day")
    about = "minimize clashes, and days over that limit, in place of forbidding them"
    plan.add_argument("--allow-clashes", action="store_true", help=about)
    about = "0 (default): fewest late clashes, then the periods in the best order; 1: spread alone; try 0.5"
    plan.add_argument("--balance", type=float, metavar="0..1", help=about)
    about = "what a student pays for two exams 1, 2, ... periods apart; default: 16,8,4,2,1"
    plan.add_argument("--spread", type=_costs, metavar="COSTS", help=about)
    plan.add_argument("--check", metavar="PLAN", help="judge this timetable, and solve nothing; 1 if it breaks a rule")
    risk = parser.add_argument_group("the risk of late clashes")
    risk.add_argument("--model", choices=MEASURES, help="of the risk that two exams get a common student")
    risk.add_argument("--trial", action="store_true", help="compare the models on students held back, and stop")
    output = options.add_solve_options(parser, "periods", required=False)
    add_output(output, "--students", help="a row for each enrolment; the report then lists the students too")
    add_output(output, "--calendars", folder_of=".ics", help="a calendar file for each student")
    add_table_options(parser).add_argument("--format", choices=("toronto", "table"))
    parser.set_defaults(run=run)


def _given(args: argparse.Namespace, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(args, name)) is not None and value is not False}


def _refuse(args: argparse.Namespace, names: tuple[str, ...], cause: str) -> None:
    for name in _given(args, names):
        raise InputError(f"{cause}, and cannot honor --{name.replace('_', '-')}")


def _trial(args: argparse.Namespace, enrolments: Mapping[str, list[str]]) -> int:
    _refuse(args, _NOT_IN_A_TRIAL, "--trial only compares the models")
    totals = compare_exam_models(enrolments, args.colors, **options.budget_options(args))
    if args.json:
        say_json({"format_version": FORMAT_VERSION, "colors": Palette.of(args.colors).count, "clashes": totals})
    else:
        say(["Clashes among a fifth of the students, in timetables planned without them (five splits in all):"])
        names = {"any": "any clash-free timetable"}
        say(f"  {names.get(m, f'--model {m}'):26}{'no timetable' if n is None else n}" for m, n in totals.items())
    return 0


def _deliver(args: argparse.Namespace, plan: Timetable, write: Callable[[str], None] | None = None) -> int:
    plan = replace(plan, students_in_report=args.students is not None)
    more = [lambda: write_table(args.students, plan.student_rows())] * (args.students is not None)
    more += [lambda: plan.write_calendars(args.calendars)] * (args.calendars is not None)
    rows, said = partial(plan.rows, times=True), partial(summary, plan, args)
    answer = Answer(plan.result, plan.to_dict, rows, said, plan, None, write, write_more=more)
    status = deliver(args, answer)
    return BROKEN_RULE if plan.broken_rules and status != BAD_INPUT else status


def _compete(args: argparse.Namespace, source: Source) -> int:
    refused = tuple(name for name in _NOT_IN_A_COMPETITION if name not in _IN_A_COMPETITION)
    _refuse(args, refused, "an ITC 2007 problem has its own periods, rooms, rules and score")
    exam_set, is_solution = itc.read_exam_set(source), args.output is not None and suffix_of(args.output) == ".sln"

    def solution(option: str) -> list[tuple[int, int]]:
        return read_side(args, option, lambda side: itc.read_solution(side, exam_set))

    def keep(coloring: Mapping[Any, int]) -> None:
        if is_solution:
            itc.write_solution(args.output, places_of(exam_set, list(coloring.values())))

    if args.check is not None:
        _refuse(args, _IN_A_COMPETITION, "--check judges an ITC 2007 solution by the problem's own rules")
        plan = check_exam_set(exam_set, solution("check"))
    else:
        start = None if args.start is None else solution("start")
        with solving(argparse.Namespace(**vars(args) | {"start": None}), (), keep) as given:
            plan = solve_exam_set(exam_set, start, **given)
    periods, rooms = plan.result.coloring or {}, plan.rooms or {}
    places: Any = [(period, room) for exam, period in periods.items() for room in rooms[exam]]
    return _deliver(args, plan, (lambda path: itc.write_solution(path, places)) if is_solution else None)


def _session_options(args: argparse.Namespace, exams: list[str]) -> dict[str, Any]:
    given = _given(args, (*_SESSION, "model"))
    if args.seats is not None:
        given["seats"] = rules.read_amounts(args, "seats")
    if args.rooms is not None:
        given["rooms"] = read_side(args, "rooms", details.read_rooms)
    if args.exams is not None:
        given["exams"] = read_side(args, "exams", lambda source: details.read_exams(source, exams))
    if args.check is not None:
        palette, rooms = Palette.of(args.colors), given.get("rooms")
        given["check"] = read_side(args, "check", lambda source: plans.read_plan(source, palette, rooms))
    return given


def run(args: argparse.Namespace) -> int:
    require_outputs(args)
    if args.students is not None:
        require_ending(args.students, "the students' timetables", ())
    if args.calendars is not None:
        require_calendars()
    source = load(args.input, **table_options(args))
    if args.format is None and itc.is_exam_set(source):
        return _compete(args, source)
    refuse_foreign(source)
    if args.colors is None:
        raise InputError("the periods are needed: give -c a number, or a file with a period a row")
    if args.output is not None and suffix_of(args.output) == ".sln":
        raise InputError(f"{args.output}: a .sln file is for an ITC 2007 problem; use .csv, .tsv, .xlsx or .json")
    enrolments = read_students(source, args.format == "toronto" if args.format else source.suffix == ".stu")
    rules.read_colors(args)
    if args.trial:
        return _trial(args, enrolments)
    if args.calendars is not None:
        require_dated(Palette.of(args.colors))
    exams = list(dict.fromkeys(exam for own in enrolments.values() for exam in own))
    session = _session_options(args, exams)
    booked = None
    if args.rooms is not None and args.start is not None and os.path.isfile(args.start):  # a stream is read only once
        booked = read_side(args, "start", lambda source: plans.read_booked(source, exams, session["rooms"]))
    with solving(args, exams) as given:
        given["start"] = plans.Plan(given.get("start"), booked)
        plan = schedule_exams(enrolments, args.colors, **session, **given)
    return _deliver(args, plan)
