"""The files and options of `exams`, and the calls that they make."""

from collections.abc import Callable
from functools import partial

from ... import InputError
from ...formats import itc
from ...formats.foreign import refuse_foreign
from ...formats.source import Source
from ...model.palette import Palette
from .. import shared_options as shared
from ..options import Command, Option, Output, Request
from .closures import read_closures
from .competing import Places, check_exam_set, solve_exam_set
from .details import read_exams, read_rooms, with_titles
from .periods import periods_of, require_dated
from .plans import Plan, read_plan
from .reading import ENROLMENTS, read_students
from .risk import MODELS
from .scheduling import schedule_exams
from .session import WORDS
from .students import Students
from .timetable import Timetable
from .trial import compare_exam_models


def _costs(text: str) -> list[float]:
    try:
        return [float(cost) for cost in text.replace(",", " ").split()]
    except ValueError:
        raise InputError(f"expected numbers such as 16,8,4,2,1, not {text!r}") from None


def _read_plan(source: Source, request: Request, is_start: bool = False) -> Plan | Places:
    if isinstance(request.subject, itc.ExamSet):
        return itc.read_solution(source, request.subject)
    return read_plan(source, Palette.of(request.colors), request.keywords.get("rooms"), is_start)


_SESSION = (
    Option(
        "rooms",
        "FILE",
        "room,seats rows; exams share rooms, and large ones are split",
        read=lambda source, _: read_rooms(source),
    ),
    Option(
        "closed",
        "FILE",
        "room,date or room,period rows: that room cannot be used then; with no room, none can",
        read=lambda source, request: read_closures(
            source, Palette.of(request.colors), request.keywords.get("rooms", ())
        ),
    ),
    Option("one_per_room", "", "no two exams share a room, as with talks"),
    Option(
        "exams",
        "FILE",
        "exam rows, with a title, minutes, or alone for a room to itself",
        read=lambda source, request: read_exams(source, request.labels),
    ),
    shared.limit_option("seats", "the most students in every period; or period,seats rows", "capacity"),
    Option("most_per_day", "N", "no student has more exams on one day", int),
    Option("allow_clashes", "", "minimize clashes, and days over that limit, in place of forbidding them"),
    Option(
        "balance",
        "0..1",
        "0 (default): fewest late clashes, then the periods in the best order; 1: spread alone; try 0.5",
        float,
    ),
    Option("spread", "COSTS", "what a student pays for two exams 1, 2, ... periods apart; default: 16,8,4,2,1", _costs),
)
_SECTIONS = {
    "the timetable": (
        *shared.colors_options("the number of periods; or a file with a period a row, perhaps with dates and seats"),
        *_SESSION,
        Option(
            "start",
            "FILE",
            "an earlier timetable to repair, with as few students moved as can be",
            read=partial(_read_plan, is_start=True),
        ),
        Option("check", "PLAN", "judge this timetable, and solve nothing; 1 if it breaks a rule", read=_read_plan),
        Option("format", "", "of the enrolments, if detection fails", choices=("toronto", "table"), is_keyword=False),
    ),
    "the risk of late clashes": (
        Option("model", "", "of the risk that two exams get a common student", choices=MODELS),
        Option("trial", "", "compare the models on students held back, and stop", is_keyword=False),
    ),
}
COMMAND = Command(
    "exams",
    "ENROLMENTS -c PERIODS",
    "timetable exams in periods and rooms, so that they are spread out and late enrolments cause few clashes",
    [
        "exams examples/enrolments.csv -c 12 --seats 45 --balance 0.5 -o timetable.csv",
        "exams examples/enrolments.csv -c examples/sittings.csv --rooms examples/rooms.csv --most-per-day 2",
    ],
    [
        Option(
            "input",
            "ENROLMENTS",
            "student,exam rows; a Toronto .stu file; or an ITC 2007 .exam file, with no -c",
            schema=ENROLMENTS,
        )
    ],
    shared.with_shared(
        _SECTIONS,
        Output("students", "FILE", "a row for each enrolment; the report then lists the students too"),
        Output("registers", "FILE", "the students of each room and sitting; as .html, a page for each to print"),
        Output("calendars", "FOLDER", "a calendar file for each student", folder_of=".ics"),
        Output("changes", "FILE", "with --start: student,exam,from,to for each enrolment whose time or room changed"),
    ),
    WORDS,
    hidden=(*shared.OF_THE_PAPER, "repeats"),
)
_RULES = [option.name for option in (*shared.RULES, *_SESSION)]
_IN_A_COMPETITION = ("start", "move_cost", "pin", "forbid")


def is_competition(request: Request, source: Source) -> bool:
    return "format" not in request.given and itc.is_exam_set(source)


def _prepare_competition(request: Request, source: Source) -> Callable[..., Timetable]:
    rules = (name for name in _RULES if name not in _IN_A_COMPETITION)
    cause = "an ITC 2007 problem has its own periods, rooms, rules and score"
    request.refuse(("colors", "numbered", "model", "trial", "solutions", *rules), cause)
    request.subject = exam_set = itc.read_exam_set(source)
    if "check" not in request.given:
        return partial(solve_exam_set, exam_set, **shared.keywords_of(request, COMMAND.options))
    request.refuse(_IN_A_COMPETITION, "--check judges an ITC 2007 solution by the problem's own rules")
    places = shared.keywords_of(request, COMMAND.options)["check"]
    return lambda **_: check_exam_set(exam_set, places)


def _read_enrolments(request: Request, source: Source) -> None:
    refuse_foreign(source)
    if "colors" not in request.given:
        raise InputError("the periods are needed: give -c a number, or a file with a period a row")
    is_toronto = request.given.get("format", "toronto" if source.suffix == ".stu" else "table") == "toronto"
    students = Students.of(read_students(source, is_toronto))
    request.subject = students if is_toronto else with_titles(students, source)
    request.labels = students.labels
    shared.read_colors(request)


def prepare_trial(request: Request, source: Source) -> partial[dict[str, int | None]]:
    _read_enrolments(request, source)
    unused = (*_RULES, "check", "students", "registers", "calendars", "output", "plot", "scheduler")
    request.refuse(unused, "--trial only compares the models")
    return partial(compare_exam_models, request.subject, request.colors, **shared.keywords_of(request, shared.BUDGET))


def prepare(request: Request, source: Source) -> Callable[..., Timetable]:
    if is_competition(request, source):
        return _prepare_competition(request, source)
    _read_enrolments(request, source)
    if "calendars" in request.given:
        require_dated(periods_of(Palette.of(request.colors)))
    return partial(schedule_exams, request.subject, request.colors, **shared.keywords_of(request, COMMAND.options))
