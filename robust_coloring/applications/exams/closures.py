"""When rooms cannot be used."""

import contextlib
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...formats.source import Source, load
from ...formats.tables.account import report
from ...formats.tables.dates import date_text, day_of
from ...formats.tables.frames import cell_text
from ...formats.tables.grid import Grid
from ...formats.tables.labels import as_whole
from ...formats.tables.periods import DATE, END, START
from ...formats.tables.resolver import place_roles
from ...formats.tables.roles import MENTIONED, Role
from ...formats.tables.schema import Schema
from ...formats.tables.times import DAY, with_year
from ...model.arrays import Array
from ...model.errors import InputError, show, show_some, warn
from ...model.palette import Palette, loosely
from ..common import is_table
from .details import BOOKED
from .periods import Period, periods_of
from .rooms import Rooms, spellings

PERIOD = Role("period", "slot timeslot session sitting when", required=False, only_by_heading=True)
CLOSURES = Schema(
    "a table of closures", (replace(BOOKED, required=False), DATE, PERIOD, replace(START, only_by_heading=True))
)


class Closures(list[tuple[Hashable, int]]):
    """Each is a room, or None for all of them, and the position of a period."""


def _on_day(text: str, periods: Sequence[Period]) -> set[int] | None:
    """The periods of that day or, if it has a time, those under way then. None if it is no day."""
    named = {i for i, period in enumerate(periods) if period.day and loosely(period.day) == loosely(text)}
    if named:
        return named
    if not any(period.date for period in periods):
        return None
    readings = []
    for order in ("dmy", "mdy"):
        with contextlib.suppress(ValueError, OverflowError):
            days = day_of(text, order)
            date, minute = date_text(days)[0 if with_year(text) == text else len("2027") :], round(days % 1 * DAY)
            on_date = {i: period for i, period in enumerate(periods) if period.texts[0].endswith(date)}
            readings.append({i for i, period in on_date.items() if not minute or period.is_under_way(minute)})
    if len(readings) > 1 and all(readings) and readings[0] != readings[1]:
        raise InputError(f"in {show(text)} the day or the month may come first; write the dates as in 2027-05-10")
    return max(readings, key=len, default=None)


def _respelled(text: str, palette: Palette) -> str:
    """The period 1 may be written 1.0, unless that is the name of another."""
    is_period = as_whole(text) in map(loosely, palette.names or range(palette.count))
    return as_whole(text) if is_period and not palette.has_name(text) else text


def _periods_at(day: str, period: str, palette: Palette, periods: Sequence[Period]) -> set[int]:
    """Either may be "", and either may hold what the other should."""
    text = f"{day} {period}".strip()
    found = _on_day(day, periods) if day else None
    if found is None or period:
        names = map(loosely, palette.names or range(palette.count))
        named = {
            i
            for i, name in enumerate(names)
            if name == loosely(text) or (name == loosely(period) and i in (found or ()))
        }
        found = named or _on_day(text, periods)
    if found is None:
        known = show_some(palette.names or range(palette.count), 6)
        raise InputError(f"{show(text)} is neither a period nor the day of one; the periods are {known}")
    if not found:
        warn(f"no period is on {show(text)}, so that closure changes nothing")
    return found


def _find_room(name: Hashable, rooms: Collection[Hashable]) -> Hashable:
    found = spellings(rooms)(name)
    return found if found in rooms else spellings(rooms)(as_whole(str(name)))


def _room(name: Hashable, rooms: Collection[Hashable]) -> Hashable:
    if name in (None, ""):
        return None
    found = _find_room(name, rooms)
    if found not in rooms:
        raise InputError(f"{show(name)} is closed, and the rooms are {show_some(rooms, 8) or 'not given'}")
    return found


def read_closures(source: Source, palette: Palette, rooms: Collection[Hashable]) -> Closures:
    def is_room(cell: str) -> bool:
        return _find_room(cell, rooms) in rooms

    grid = Grid(source, CLOSURES, lambda cell: is_room(cell) or palette.has_name(_respelled(cell, palette)))
    if grid.width == 1 and not grid.named(BOOKED, [0]):
        places = place_roles(grid, {PERIOD.name if grid.named(PERIOD, [0]) else DATE.name: 0})
    else:
        holding = [] if source.columns or grid.named(BOOKED, grid.in_use()) else grid.holding(is_room)
        places = place_roles(grid, {"room": holding[0]} if holding else {})
    spare = [i for i in grid.in_use() if i not in places.values()]
    ends = grid.named(END, spare, 2 * MENTIONED) + grid.named(DATE, spare)
    if ends:
        raise source.error(f"{show(grid.name(ends[0]))} may end a span; give a row for each date or period", grid.line)
    if spare and "room" not in places and not source.columns:
        raise grid.doubt("no column is headed room", [grid.option(room=spare[0]), grid.option(**places)])
    closures, periods = Closures(), periods_of(palette) or ()
    cells = {role: grid.texts(column) for role, column in places.items()}
    for row, line in enumerate(grid.lines.tolist()):
        room, day, period, start = (cells[role.name][row] if role.name in cells else "" for role in CLOSURES.roles)
        if not (day or period or start):
            raise source.error("the date or the period is missing; expected room,date or room,period rows", line)
        day, period = _respelled(day, palette), _respelled(period, palette)
        try:
            closures += [(_room(room, rooms), i) for i in _periods_at(day, period or start, palette, periods)]
        except InputError as error:
            raise source.error(str(error), line) from None
    report(grid, "rows", places, {"closures": len(grid.lines), "periods": len({i for _, i in closures})}, names=())
    return closures


def closed_of(given: Any, palette: Palette, rooms: Rooms | None) -> Array | None:
    """As `Session.closed`."""
    names = () if rooms is None else rooms.names
    if is_table(given):
        given = read_closures(load(given), palette, names)
    elif given is not None and not isinstance(given, Closures):
        pairs = list(given) if isinstance(given, Iterable) else [given]
        if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
            raise InputError(f"closed must be a table, or pairs such as [('Hall', '2027-05-10')], not {show(given)}")
        periods, given = periods_of(palette) or (), Closures()
        for room, when in pairs:
            text = _respelled(cell_text(when, {}), palette)
            at = {palette.position(when, "in closed, a period")} if isinstance(when, int) else None
            given += [(_room(room, names), i) for i in at or _periods_at("", text, palette, periods)]
    if not given:
        return None
    closed = np.zeros((palette.count, max(len(names), 1)), bool)
    for room, period in given:
        closed[period] |= [room in (None, name) for name in names or [None]]
    return closed
