"""A timetable that the office already has, to check or to start from."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...formats.colorings import read_colors_given
from ...formats.source import Source
from ...formats.tables.account import report
from ...formats.tables.grid import Grid, is_gap
from ...formats.tables.periods import DATE, END, LENGTH, START, read_periods
from ...formats.tables.roles import plain
from ...formats.tables.schema import Schema
from ...model.errors import InputError, show, warn
from ...model.palette import Palette, as_text
from .details import BOOKED, NAMED_EXAM
from .timetable import SPLIT, Timetable, period_of, seats_by_exam

MOST_PIECES = 9  # of a name, counting the commas and the like that it holds
TIMETABLE = Schema("a timetable", (NAMED_EXAM, BOOKED, DATE, START, END, LENGTH))


class Plan(NamedTuple):
    """Exams and students are named as text."""

    periods: Any  # in any form that `solve` takes
    rooms: Mapping[str, Mapping[Hashable, int | None]] | None = None  # with the students in each, if that is known
    seats: Mapping[str, Mapping[Any, str]] = {}  # the room of every student, or else of the first of each run of names
    lists_everyone: bool = False
    times: Mapping[str, Sequence[str]] = {}  # the day and the start, or "" for each


def _rooms_in(cell: str, known: set[str]) -> dict[Hashable, int | None]:
    """As in "Gym", "Hall, Gym" or "Hall (120); Gym (35)". A known name is never cut, whatever it holds."""
    pieces, found = re.split(r"(\s*[;,+&/|]\s*)", cell), dict[Hashable, int | None]()
    while pieces:
        for end in range(min(len(pieces), MOST_PIECES), 0, -2):
            text = "".join(pieces[:end])
            counted_part = None if text in known else re.fullmatch(r"(.+?)\s*\((\d{1,9})\)", text)
            name = counted_part[1] if counted_part else text
            if name in known or end == 1:
                break
        if not is_gap(name) or name in known:
            found[name] = int(counted_part[2]) if counted_part else None
        del pieces[: end + 1]
    return found


def _periods_by_time(source: Source, palette: Palette) -> dict[str, str] | None:
    """For a plan that says when each exam is, in place of naming its period. None if it does not."""
    grid = Grid(source, TIMETABLE)
    exams = grid.named(NAMED_EXAM, grid.in_use())
    if not exams or palette.names is None:
        return None
    when = read_periods(grid, [i for i in grid.in_use() if i != exams[0]])
    roles = [role for role in ("day", "start") if role in when and role in palette.columns]
    names = dict(zip(zip(*(palette.columns[role] for role in roles), strict=True), palette.names, strict=False))
    if "day" not in roles or len(names) < palette.count:
        return None
    found: dict[str, str] = {}
    for row, (exam, line) in enumerate(zip(grid.texts(exams[0]), grid.lines.tolist(), strict=True)):
        time = tuple(when[role][1][row] for role in roles)
        if time not in names:
            raise source.error(f"{show(exam)} is at {show(' '.join(time))}, when no period starts", line)
        if found.setdefault(exam, as_text(names[time])) != as_text(names[time]):
            raise source.error(f"{show(exam)} is given two different times", line)
    grid.confirmed |= {when[role][0] for role in roles}  # each row has the time of a period
    report(grid, "rows", {"exam": exams[0]} | {role: when[role][0] for role in roles}, {"vertices": len(found)})
    return found


def _is_of_an_alternative(source: Source, grid: Grid) -> bool:
    """The rooms in a table of several timetables are those of the first."""
    chosen = {str(each).casefold() for each in source.columns.get("color", ())}
    others = ((str(i), heading) for i, heading in enumerate(grid.headings, 1) if heading.startswith("alternative "))
    return any(chosen.intersection(names) for names in others)


def _is_table_of(given: Any, kind: type) -> bool:
    rows = given.values() if isinstance(given, dict) else [None]
    return all(isinstance(row, dict) and all(type(cell) is kind for cell in row.values()) for row in rows)


def _from_json(source: Source, periods: Any) -> Plan:
    saved, plan = source.json(), Plan(periods)
    with contextlib.suppress(LookupError, TypeError, AttributeError):  # a result of `solve` has no times
        times = [(str(day), str(start)) for day, start in saved["period_times"]]
        plan = plan._replace(times={exam: times[period] for exam, period in saved["coloring"].items()})
    if _is_table_of(saved.get("rooms"), int):
        plan = plan._replace(rooms=saved["rooms"])
    return plan._replace(seats=saved["split_by_name"]) if _is_table_of(saved.get("split_by_name"), str) else plan


def _firsts_in(cell: str, rooms: Iterable[Hashable]) -> dict[str, str]:
    """As in "Hall from Abe; Gym from Kim"."""
    pieces = re.split(f"(?:^|; )({'|'.join(re.escape(str(room)) for room in rooms)}) from ", cell)
    return dict(zip(pieces[2::2], pieces[1::2], strict=True))


def _from_table(source: Source, periods: Any, rooms: Iterable[Hashable] | None) -> Plan:
    grid, plan = Grid(replace(source, columns={}), TIMETABLE), Plan(periods)
    if _is_of_an_alternative(source, grid):
        return plan
    exams = grid.texts(max(grid.in_use(), key=lambda i: len(periods.keys() & grid.labels(i))))
    column = {plain(heading): i for i, heading in enumerate(grid.headings)}
    with contextlib.suppress(InputError):  # the periods are known, so their times can be done without
        when = read_periods(grid, [column[heading] for heading in ("date", "day", "start") if heading in column])
        parts = (when[role][1] if role in when else [""] * len(exams) for role in ("day", "start"))
        plan = plan._replace(times=dict(zip(exams, zip(*parts, strict=True), strict=True)))
    used, cells = {}, [""] * len(exams)
    booked, seats = defaultdict[str, dict[Hashable, int | None]](dict), defaultdict[str, dict[str, str]](dict)
    named = grid.named(BOOKED, grid.in_use())
    if rooms is not None and named:
        used["room"], cells, known = named[0], grid.texts(named[0]), set(map(str, rooms))
        for exam, cell in dict.fromkeys(zip(exams, cells, strict=True)):
            booked[exam] |= _rooms_in(cell, known)
        plan = plan._replace(rooms=booked)
    if "student" in column:
        used["student"] = column["student"]
        for exam, student, cell in zip(exams, grid.texts(column["student"]), cells, strict=True):
            seats[exam][student] = cell
    elif plain(SPLIT) in column and booked:
        for exam, cell in zip(exams, grid.texts(column[plain(SPLIT)]), strict=True):
            seats[exam] = _firsts_in(cell, booked[exam])
    if used:
        grid.notes.append(f"its {' and '.join(f'{role}s' for role in used)} are read too")
        report(grid, "rows", used, {}, whole=True, names=())
    return plan._replace(seats=seats, lists_everyone="student" in used)


def read_plan(source: Source, palette: Palette, rooms: Iterable[Hashable] | None, is_start: bool) -> Plan:
    """Its rooms are read only where the `rooms` are known. A start may have periods that are gone."""
    try:
        periods = read_colors_given(source, palette, lenient=is_start)
    except InputError:
        if source.is_json() or source.columns:
            raise
        periods = _periods_by_time(source, palette) or {}
        if not periods:
            raise
    if not periods:
        warn(f"{source.name}: the file places nothing; expected exam,period rows")
        return Plan(periods)
    return _from_json(source, periods) if source.is_json() else _from_table(source, periods, rooms)


def as_plan(given: Any) -> Plan:
    if not isinstance(given, Timetable):
        return given if isinstance(given, Plan) else Plan(given)
    exams = given.result.coloring or {}
    rooms = None if given.rooms is None else {as_text(exam): own for exam, own in given.rooms.items()}
    seats = {as_text(exam): {str(who): room for who, room in seats_by_exam(given)[exam].items()} for exam in exams}
    times = {as_text(exam): period_of(given, exam).texts[:2] for exam in exams}
    return Plan(given.result, rooms, seats, any(seats.values()), times)
