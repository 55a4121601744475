"""Exam timetables that survive late enrolments, and give students time between their exams."""

import contextlib
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ... import InputError, Instance, Relation, Result
from ...formats.palettes import as_palette
from ...formats.source import load
from ...formats.tables.frames import is_frame
from ...formats.tables.marks import is_yes
from ...model.budget import Budget
from ...model.entries import colors_by_vertex
from ...model.errors import show_some, warn
from ...model.limits import amount, whole_number
from ...model.options import BEST_SHARE, Solutions, raises_on_interrupt
from ...model.palette import Palette
from ...model.terms import is_ordinal, several
from ...stages import without_coloring
from ..common import ColumnsByRole, Rules, SolveOptions, rereadable, sorted_out
from ..history.learning import TooLargeToLearn
from .alternatives import look_further, with_alternatives
from .audit import broken
from .booking import as_booked, seated
from .changes import notices_of, with_changes
from .closures import closed_of
from .details import details_of, rooms_of, with_titles
from .obstacles import explained, plain_obstacle
from .ordering import ordered, seconds_to_order
from .periods import periods_of, with_days
from .plans import Plan, as_plan
from .priorities import Found, Solver
from .reading import enrolments_of
from .replanning import with_faults_kept, with_move_costs
from .risk import even_risks, exam_instance, require_model
from .rooming import best_timetable
from .rosters import divided
from .session import MOST_PERIODS, TOLERANCE, Session
from .spacing import CARTER_WEIGHTS, Calendar
from .students import Enrolments, Students
from .timetable import Timetable, measured

MODEL_SHARE = 0.6  # of a time limit, at most, for learning the risks; the rest is for the search
MODEL_SECONDS = 0.1  # it may always take, so that small inputs do not change their model by chance
ORDER_SHARE = 0.05  # of a time limit, at most, for ordering the periods
SEATING_SHARE = 0.03  # of a time limit, for giving out the rooms
HASTY_SECONDS = 0.03  # for ordering the periods after Ctrl-C, or when the time is up


def _with_seats(rules: Rules, seats: Any, palette: Palette, students: Students) -> Rules:
    """Where there are seats, an exam's size is its head count."""
    if seats is not None and (rules.capacity is not None or rules.sizes is not None):
        raise InputError("seats sets the capacity and the sizes; give one or the other")
    if seats is not None:
        return rules._replace(capacity=rereadable(seats), sizes=students.heads)
    if palette.capacities is None or rules.sizes is not None:
        return rules
    if rules.capacity is not None:
        raise InputError("the periods have seats, which count students, and capacity would count exams; use seats")
    return rules._replace(sizes=students.heads)


def _in_order_of_time(relations: Any, calendar: Calendar) -> list[Any]:
    """Order and distance are those of time, even where the periods are not listed so."""
    ranks = np.argsort(calendar.order)
    is_listed_so = (np.diff(ranks) > 0).all()
    return [
        replace(each, blocks=ranks.tolist())
        if not is_listed_so and isinstance(each, Relation) and is_ordinal(each) and each.blocks is None
        else each
        for each in several(relations, "relations")
    ]


def _risks(students: Students, model: str, budget: Budget) -> tuple[Instance, str]:
    try:
        if model not in students.worked_out:
            seconds = max(MODEL_SHARE * budget.time_limit, MODEL_SECONDS)
            students.worked_out[model] = exam_instance(students, model, budget.until(seconds))
        return students.worked_out[model], model
    except TooLargeToLearn as lack:
        warn(f"{lack} to learn the risks of {len(students.labels):,} exams, so late clashes are not planned for")
        return even_risks(students, 1.0), "unit"


def _in_best_order(session: Session, found: Found, budget: Budget) -> Found:
    result = found.result
    # A callback that stops the solve gets the very timetable that it stopped at.
    if result.array is None or result.stop_reason == "callback" or not session.calendar.weights.any():
        return found
    if session.palette.count > MOST_PERIODS:
        warn(f"with more than {MOST_PERIODS:,} periods, they are not ordered for spread")
        return found
    seconds = HASTY_SECONDS if found.is_stopped else max(budget.seconds_left, HASTY_SECONDS)
    try:
        periods, interrupted = ordered(session, result.array, budget.seed, seconds)
        result = session.recounted(result, periods, result.lower_bound or 0, result.status == "optimal")
    except KeyboardInterrupt:
        interrupted = True
    found = replace(found, result=result)
    return found.interrupted() if interrupted else found


def _planned(session: Session, budget: Budget, wanted: Solutions, options: SolveOptions) -> Found:
    reason = plain_obstacle(session)
    if reason:
        proved = {"status": "infeasible", "reason": reason, "stop_reason": "proved"}
        return Found(without_coloring(budget, session.palette, options.method, **proved))
    if session.rooms is not None:
        budget = budget.until((1 - SEATING_SHARE) * budget.time_limit)
    ordering = 0 if session.balance else min(ORDER_SHARE * budget.time_limit, seconds_to_order(session.palette.count))
    early = budget.until(budget.time_limit - ordering)
    first = early.until(BEST_SHARE * early.time_limit) if wanted.solutions > 1 else early
    found, choice = best_timetable(Solver(session, first, options)), None
    if found.result.coloring is None and not found.is_stopped:
        with contextlib.suppress(KeyboardInterrupt):
            return Found(explained(Solver(session, budget, options), found.result))
    if wanted.solutions > 1 and not found.is_stopped:
        try:
            found, choice = look_further(Solver(session, early, options), found, wanted)
        except KeyboardInterrupt:
            found = found.interrupted()
    if not session.balance and len(session.students.clashes[0]):
        found = _in_best_order(session, found, budget)
    return found if choice is None else with_alternatives(session, found, choice, wanted)


def _checked(session: Session, plan: Any, budget: Budget) -> Found:
    periods = colors_by_vertex(session.instance, plan, "the plan", session.palette)
    missing = np.flatnonzero(periods < 0)
    if len(missing):
        raise InputError(f"the plan gives no period to {show_some(session.students.labels[exam] for exam in missing)}")
    unsolved = without_coloring(budget, session.palette, "check", status="feasible", stop_reason="iterations")
    return Found(replace(session.recounted(unsolved, periods, -math.inf, False), lower_bound=None, gap=None))


def _bounded(session: Session, result: Result, bound: float, may_be_optimal: bool) -> Result:
    """The result and its alternatives, with this bound in place of what was proved of another problem."""
    if result.array is None:
        return result
    others = tuple(_bounded(session, other, bound, may_be_optimal) for other in result.alternatives)
    return session.recounted(
        replace(result, bound_history=(), alternatives=others), result.array, bound, may_be_optimal
    )


def _weighed(session: Session, budget: Budget, wanted: Solutions, options: SolveOptions) -> Found:
    """As `_planned`, but a clash is kept where the moves that would mend it cost more."""
    pinned, least = with_faults_kept(Solver(session, budget, options))
    result = _planned(pinned, budget, wanted, options).result if pinned is not session else None
    if result is None or result.array is None:  # the exams that were pinned may not fit the rooms
        return _planned(session, budget, wanted, options)
    # A timetable with no more faults pays at least the rest of that bound for its moves.
    for_moves = least - sum(session.standing(result.array)[:2])
    is_least = (result.move_cost or 0) <= for_moves + TOLERANCE * least
    return Found(_bounded(session, result, for_moves + session.rules.terms_floor, is_least))


def _moves_outweigh_a_clash(session: Session) -> bool:
    costs = session.rules.move_costs
    return costs is not None and bool(costs.sum() > 1)


def _with_figures(
    timetable: Timetable, session: Session, budget: Budget, start: Plan, checked: Plan | None
) -> Timetable:
    """Adds what follows from the session's rules."""
    students, rooms, booking, notices = session.students, session.rooms, None, {}
    periods = timetable.result.array
    if periods is None:
        return timetable
    if session.most_per_day is not None:
        timetable = replace(timetable, days_over_limit=len(session.overloads(periods).days))
    if session.rules.start is not None:
        notices = notices_of(start, session.rules.start, students, rooms.names if rooms else (), timetable)
    earlier = {exam: notice.seats for exam, notice in notices.items()}
    if rooms is not None and checked is not None and checked.rooms is not None:
        booked = notices_of(checked, periods, students, rooms.names, timetable)
        booking = as_booked(session, rooms, periods, booked)
        earlier |= {exam: notice.seats for exam, notice in booked.items() if not notice.is_vague}
    elif rooms is not None:
        booking = seated(session, periods, notices, budget, timetable.result.stop_reason == "interrupted")
    if booking is not None:
        named = {exam: booking.get(exam, {}) for exam in students.labels}
        seating = {exam: divided(students.rosters[exam], named[exam], earlier.get(exam, {})) for exam in named}
        timetable = replace(timetable, rooms=named, _seating=seating)
    if notices:
        timetable = with_changes(timetable, start, notices)
    return timetable if checked is None else replace(timetable, broken_rules=tuple(broken(session, periods, booking)))


def schedule_exams(
    enrolments: Enrolments | Students,
    periods: int | Sequence[Hashable] | Any,
    *,
    model: str = "learned",
    seats: Any = None,
    balance: float = 0,
    spread: Sequence[float] = CARTER_WEIGHTS,
    days: Sequence[Hashable] | Mapping[Any, Hashable] | None = None,
    rooms: Mapping[Any, int] | Any = None,
    one_per_room: bool = False,
    exams: Mapping[Any, Mapping[str, object]] | Any = None,
    closed: Any = None,
    most_per_day: int | None = None,
    allow_clashes: bool = False,
    check: Mapping[Any, Any] | Timetable | Result | None = None,
    columns: ColumnsByRole | None = None,
    layout: str | None = None,
    **options: Any,
) -> Timetable:
    """Make a `Timetable` in which no student has a clash, late students have few, and exams are spread out.

    A table is a DataFrame or a list of dicts.

    Args:
        enrolments: Each student's exams, or a DataFrame.
        periods: How many there are, their names in order of time, or a table with any of "name", "date" or "day",
            "start", "end" or "minutes", "seats" and "min_size".
        days: The day of each period, as a list or `{period: day}`. A night then counts as one empty period.
        exams: `{exam: {"minutes": 90, "alone": True, "title": "Latin verse"}}`, or a table with those columns. An exam
            that is alone shares no room.
        check: A timetable to judge, as `{exam: period}` or a `Timetable`. Nothing is solved.
        columns: For a DataFrame of enrolments, the heading of each role, if it is not to be detected.
        layout: That DataFrame's layout, likewise.
        **options: Those of `solve`. With a `start`, the exams that move have as few students as can be, unless
            `move_cost` sets a price for each exam. Under `allow_clashes`, a clash then costs 1, and is kept if mending
            it costs more. If the start is a `Timetable`, students keep their rooms where they can.

    Rules:
        seats: The most students in a period, as one number, a list or `{period: number}`.
        rooms: `{room: seats}`, or a table of them.
        one_per_room: Whether each room holds only one exam at a time.
        closed: `(room, date)` or `(room, period)` pairs, or a table of them. A room of None closes them all.
        most_per_day: The most exams that a student may have on one day.
        allow_clashes: Clashes, and then days over that limit, are no longer rules, but are minimized before all else.

    Goals:
        model: How the risk of late clashes is estimated. "learned" goes by the enrolments, "paper" by the head counts,
            and "unit" takes all pairs alike. With too little time or memory for "learned", it warns and uses "unit".
        spread: What a student pays for two exams that are 1, 2 or more periods apart, as a list.
        balance: 0 minimizes the risk, and then orders the periods for spread. 1 minimizes the spread alone, and values
            between trade one against the other.
    """
    budget, given, how = sorted_out(**options)
    students = Students.of(enrolments_of(enrolments, columns=columns, layout=layout))
    if is_frame(enrolments):
        students = with_titles(students, load(enrolments))
    palette, balance = with_days(as_palette(periods).called("periods"), days), amount(balance, "balance", 1)
    calendar = Calendar.of(palette.count, periods_of(palette), spread)
    require_model(model)
    raises = raises_on_interrupt(how.on_interrupt)
    wanted = Solutions.of(how.solutions, how.distance)
    how = how._replace(on_interrupt="return", solutions=1, distance=1)  # of each solve on the way
    if wanted.solutions > 1 and check is not None:
        raise InputError("check judges one timetable and solves nothing, so it cannot honor solutions")
    allow_clashes = is_yes(allow_clashes, "allow_clashes")
    if (balance or allow_clashes) and palette.count > MOST_PERIODS:
        option = "balance" if balance else "allow_clashes"
        raise InputError(f"{option} can spread exams over {MOST_PERIODS:,} periods at most, not {palette.count:,}")
    if most_per_day is not None:
        most_per_day = whole_number(most_per_day, "most_per_day", 1, 10**6)
        if calendar.days is None:
            raise InputError("most_per_day needs the periods' days; give a table of periods with a date or a day")
    start = as_plan(given.start)
    given = _with_seats(given._replace(start=start.periods), seats, palette, students)
    if given.relations is not None:
        given = given._replace(relations=_in_order_of_time(given.relations, calendar))
    minutes, alone, titles = details_of(exams, students, calendar)
    known_rooms = rooms_of(rooms, students, alone, one_per_room)
    limits = minutes, known_rooms, most_per_day, allow_clashes, closed_of(closed, palette, known_rooms)

    instance, used = _risks(students, model, budget)
    session = with_move_costs(Session(students, palette, calendar, instance, given, balance, *limits))
    plan = None if check is None else as_plan(check)
    if plan is not None:
        found = _checked(session, plan.periods, budget)
    elif allow_clashes and given.move_cost is not None and _moves_outweigh_a_clash(session):
        found = _weighed(session, budget, wanted, how)
    else:
        found = _planned(session, budget, wanted, how)
    result = found.result
    if raises and result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    if used != model:  # what is proved of a model that nobody asked for says nothing of the risk
        if session.weights[0] and plan is None:
            result = _bounded(session, result, -math.inf, False)
        others = tuple(replace(other, costliest_pairs=()) for other in result.alternatives)
        result = replace(result, costliest_pairs=(), alternatives=others)
    timetable = measured(
        result,
        students,
        calendar,
        model=used,
        risk_planned=used == model,
        balance=balance,
        objective_weights=session.weights,
        clashes_lower_bound=None if result.array is None else found.least_clashes,
        _minutes=None if minutes is None else dict(zip(students.labels, minutes.tolist(), strict=True)),
        _titles=titles,
    )
    try:
        timetable = _with_figures(timetable, session, budget, start, plan)
    except KeyboardInterrupt:  # while the rooms were given out, which is then done in haste
        if raises:
            raise
        result = replace(result, stop_reason="interrupted")
        timetable = _with_figures(replace(timetable, result=result), session, budget, start, plan)
    status = "unknown" if timetable.broken_rules else result.status
    return replace(timetable, result=replace(result, seconds=budget.seconds, status=status))
