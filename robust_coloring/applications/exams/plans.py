"""A timetable that the office already has, to check or to start from."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ...formats.colorings import read_colors_given
from ...formats.source import Source
from ...formats.tables.account import report
from ...formats.tables.grid import Grid, is_gap
from ...formats.tables.periods import DATE, END, LENGTH, START, read_periods
from ...formats.tables.roles import Role
from ...formats.tables.schema import Schema
from ...model.errors import InputError, show
from ...model.palette import Palette, as_text
from .details import NAMED_EXAM
from .timetable import Timetable

MOST_PIECES = 9  # of a name, counting the commas and the like that it holds
BookedRooms = Mapping[Any, Mapping[Hashable, int | None]]  # each exam's rooms, with the students in each if known
BOOKED = Role("room", "hall venue classroom location raum saal salle aula sala zaal lokaal")
TIMED_PLAN = Schema("a timetable", (NAMED_EXAM, DATE, START, END, LENGTH))
BOOKINGS = Schema("a timetable", (NAMED_EXAM, BOOKED))


class Plan(NamedTuple):
    periods: Any
    rooms: BookedRooms | None = None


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
        found |= {name: int(counted_part[2]) if counted_part else None} if not is_gap(name) or name in known else {}
        del pieces[: end + 1]
    return found


def _periods_by_time(source: Source, palette: Palette) -> dict[str, str] | None:
    """For a plan that says when each exam is, in place of naming its period. None if it does not."""
    grid = Grid(source, TIMED_PLAN)
    if not (exams := grid.named(NAMED_EXAM, grid.in_use())) or palette.names is None:
        return None
    when = read_periods(grid, [i for i in grid.in_use() if i != exams[0]])
    roles = [role for role in ("day", "start") if role in when and role in palette.columns]
    names = dict(zip(zip(*(palette.columns[role] for role in roles), strict=True), palette.names, strict=False))
    if "day" not in roles or len(names) < palette.count:
        return None
    found: dict[str, str] = {}
    for row, (exam, line) in enumerate(zip(grid.texts(exams[0]), grid.lines.tolist(), strict=True)):
        if (time := tuple(when[role][1][row] for role in roles)) not in names:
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


def read_booked(source: Source, exams: Iterable[str], rooms: Iterable[Hashable]) -> BookedRooms | None:
    """None if the plan gives no rooms."""
    if source.is_json():
        found = source.json().get("rooms")
        is_ours = isinstance(found, dict) and all(isinstance(own, dict) for own in found.values())
        return found if is_ours and all(type(n) is int and n >= 0 for o in found.values() for n in o.values()) else None
    grid, exams = Grid(replace(source, columns={}), BOOKINGS), set(exams)
    if not (columns := grid.named(BOOKED, grid.in_use())) or _is_of_an_alternative(source, grid):
        return None
    naming = max(grid.in_use(), key=lambda i: len(exams & grid.labels(i)))
    known, booked = set(map(str, rooms)), defaultdict[str, dict[Hashable, int | None]](dict)
    for exam, cell in zip(grid.texts(naming), grid.texts(columns[0]), strict=True):
        booked[exam] |= _rooms_in(cell, known)
    grid.notes.append("its rooms are read too")
    report(grid, "rows", {"room": columns[0]}, {}, whole=True, names=())
    return booked


def read_plan(source: Source, palette: Palette, rooms: Iterable[Hashable] | None) -> Plan:
    """Its rooms are read only where the `rooms` are known."""
    try:
        periods = read_colors_given(source, palette)
    except InputError:
        if source.is_json() or source.columns or not (periods := _periods_by_time(source, palette) or {}):
            raise
    return Plan(periods, None if rooms is None else read_booked(source, periods, rooms))


def as_plan(given: Any) -> Plan:
    if isinstance(given, Timetable):
        return Plan(given.result, given.rooms)
    return given if isinstance(given, Plan) else Plan(given)
