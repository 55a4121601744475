"""What an office knows besides its enrolments and periods: its rooms, and what its exams need."""

import contextlib
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypedDict, cast

import numpy as np

from ...formats.source import Source, load
from ...formats.tables.account import report
from ...formats.tables.frames import cell_text
from ...formats.tables.grid import Grid, is_gap
from ...formats.tables.marks import is_yes, tick_of
from ...formats.tables.periods import LENGTH
from ...formats.tables.resolver import place_roles
from ...formats.tables.roles import MENTIONED, Role, made_of, plain
from ...formats.tables.schema import Schema
from ...formats.tables.strays import drop_strays
from ...formats.tables.times import DAY, parse_duration, unit_in
from ...model.arrays import Array, Floats
from ...model.errors import InputError, counted, show, show_some, warn
from ...model.limits import amount
from ...model.palette import as_text
from ..common import is_table
from .reading import ENROLMENTS, EXAM
from .rooms import Rooms
from .spacing import Calendar
from .students import Students

MOST_SEATS = 10**9
LONGEST_IN_HOURS = 8  # where no exam's length is more, and no unit is named, the lengths are hours
BOOKED = Role("room", "hall venue classroom location raum saal salle aula sala zaal lokaal")
ROOM = Role("room", f"{BOOKED.spellings} name label id code")
SEATS = Role(
    "seats",
    "capacity places size desks chairs cap max plätze kapazität capacité capacidad posti",
    numeric=True,
    never_under="row rows column columns col cols per floor",
    phrases=made_of("seats seating capacity exam exams room total max maximum"),
)
BUILDING = Role("building", "bldg site block gebäude bâtiment edificio", required=False, only_by_heading=True)
NAMED_EXAM = Role("exam", f"{EXAM.spellings} talk event name code id label title")
ALONE = Role(
    "alone", "ownroom exclusive roomexclusive separate separateroom solo", required=False, only_by_heading=True
)
TITLE = Role(
    "title",
    "description titel titre título",
    required=False,
    only_by_heading=True,
    phrases=lambda heading: bool(re.fullmatch(r"(exam|course|module|subject|paper|unit)(title|name)", plain(heading))),
)
ROOMS = Schema("a table of rooms", (ROOM, SEATS, BUILDING))
EXAMS = Schema("a table of exams", (NAMED_EXAM, LENGTH, ALONE, TITLE))


def _placed(grid: Grid, known: Mapping[str, int] | None = None) -> dict[str, int]:
    source, (naming, *roles) = grid.source, grid.schema.roles
    if not grid.body:
        raise source.error(f"there is no {naming.name}; expected {naming.name},{roles[0].name} rows")
    places = place_roles(grid, known)
    drop_strays(grid, [places[naming.name]], f"{'an' if naming is NAMED_EXAM else 'a'} {naming.name}", by_numbers=False)
    grid.fetch(places.values())
    names = grid.texts(places[naming.name])
    if "" in names:
        raise source.error(f"the {naming.name} is missing", grid.lines[names.index("")])
    return places


def read_rooms(source: Source) -> dict[Hashable, int]:
    grid = Grid(source, ROOMS)
    places = _placed(grid)
    if SEATS.name not in source.columns:  # a room seats fewer for an exam than for a lecture
        about_seats = grid.named(SEATS, grid.in_use(), 2 * MENTIONED)
        for_exams = grid.named(EXAM, about_seats, MENTIONED + 2)
        if for_exams:
            places["seats"] = for_exams[0]
            grid.confirmed |= set(about_seats) - set(for_exams)
    names, seats = grid.texts(places["room"]), grid.numbers([places["seats"]])[:, 0]
    if np.isnan(seats).all():
        raise source.error("no column has the rooms' seats; expected room,seats rows", grid.line)
    if "building" in places and len(set(names)) < len(names):
        names = grid.joined([places["building"], places["room"]])
    else:
        places.pop("building", None)
    lines: dict[str, int] = {}
    for name, count, line in zip(names, seats.tolist(), grid.lines.tolist(), strict=True):
        if not 0 <= count <= MOST_SEATS or count % 1:
            raise source.error(f"the seats of {show(name)} must be a whole number from 0 to {MOST_SEATS:,}", line)
        if lines.setdefault(name, line) != line:
            raise source.error(f"the room {show(name)} is given twice", lines[name], line)
    report(grid, "rows", places, {"rooms": len(names), "seats": int(seats.sum())})
    return {source.originals.get(name, name): int(count) for name, count in zip(names, seats, strict=True)}


def _lengths(grid: Grid, column: int) -> list[float | None]:
    texts, heading = grid.texts(column), grid.headings[column]
    unit, found = unit_in(heading), list[float | None]()
    for text, line in zip(texts, grid.lines.tolist(), strict=True):
        try:
            found.append(None if is_gap(text) else parse_duration(text, unit))
            if not 0 <= (found[-1] or 0) <= DAY:
                raise ValueError(text)
        except ValueError:
            raise grid.source.error(
                f"{show(text)} is not a length such as 90 or 1:30, of a day at most", line
            ) from None
    is_bare = all(is_gap(text) or re.fullmatch(r"[\d.,]+", text) for text in texts)
    has_no_unit = is_bare and unit == 1 and "min" not in heading.casefold()
    if has_no_unit and 0 < max(filter(None, found), default=0) <= LONGEST_IN_HOURS:
        grid.guess(f"the lengths are taken for hours, such as {max(texts)}", "head the column hours or minutes")
        return [length and 60 * length for length in found]
    return found


def _is_alone(text: str) -> bool | None:
    """None if the text says neither."""
    return True if ALONE.is_named_by(text) else tick_of(text)


def _ticks(grid: Grid, column: int) -> list[bool]:
    texts = grid.texts(column)
    ticks = list(map(_is_alone, texts))
    if None in ticks:
        row = ticks.index(None)
        raise grid.source.error(f"{show(texts[row])} under {show(grid.name(column))} is not yes or no", grid.lines[row])
    return list(map(bool, ticks))


class Details(TypedDict, total=False):
    """What a table says of one exam."""

    minutes: float
    alone: bool
    title: str


def _exams_column(grid: Grid, enrolled: Iterable[Hashable]) -> dict[str, int]:
    """Of an exam's code and its title, the one that the enrolments use."""
    labels, columns = set(map(as_text, enrolled)), [i for i in grid.in_use() if not grid.named(LENGTH, [i])]
    known = {i: len(labels & grid.labels(i)) for i in grid.named(NAMED_EXAM, columns) + columns}
    is_open = NAMED_EXAM.name not in grid.declared and any(known.values())
    return {NAMED_EXAM.name: max(known, key=known.__getitem__)} if is_open else {}


def read_exams(source: Source, enrolled: Iterable[Hashable]) -> dict[Hashable, Details]:
    grid = Grid(source, EXAMS)
    places = _placed(grid, _exams_column(grid, enrolled))
    if grid.header and "minutes" not in places:
        mentioned = grid.named(LENGTH, [i for i in grid.in_use() if i not in places.values()], 2 * MENTIONED)
        places |= {"minutes": mentioned[0]} if mentioned else {}
    names, lines = grid.texts(places["exam"]), dict[str, int]()
    readers: dict[str, Callable[[Grid, int], Sequence[object]]] = {"minutes": _lengths, "alone": _ticks}
    columns = {role: read(grid, places[role]) for role, read in readers.items() if role in places}
    found: dict[Hashable, Details] = {}
    for row, (name, line) in enumerate(zip(names, grid.lines.tolist(), strict=True)):
        own = cast(Details, {role: cells[row] for role, cells in columns.items()})
        first = lines.setdefault(name, line)
        if found.setdefault(source.originals.get(name, name), own) != own:
            raise source.error(f"{show(name)} is given twice, with different needs", first, line)
    spare = [i for i in grid.in_use() if i not in places.values()]
    for column in [i for i in spare if TITLE.recognizes(grid.headings[i]) or plain(grid.headings[i]) == "name"][:1]:
        grid.confirmed.add(places.setdefault("title", column))
    if "title" in places:
        for name, title in zip(names, grid.texts(places["title"]), strict=True):
            found[source.originals.get(name, name)].setdefault("title", title)
    elif not columns:
        grid.notes.append("no column is headed minutes, alone or title")
    report(grid, "rows", places, {"vertices": len(found)}, lines=lines)
    return found


def with_titles(students: Students, source: Source) -> Students:
    """Those of the exams, if the enrolments in `source` have a column of them. Mr and Ms are none."""
    grid, labels = Grid(source, ENROLMENTS), {as_text(label): label for label in students.labels}
    for column in (i for i in grid.in_use() if TITLE.recognizes(grid.headings[i])):
        exams = max(grid.in_use(), key=lambda i: len(labels.keys() & grid.labels(i)))
        if column != exams and grid.determines(exams, column) and 2 * grid.distinct(column) > grid.distinct(exams):
            report(grid, "rows", {"title": column}, {}, whole=True, names=())
            rows = zip(grid.texts(exams), grid.texts(column), strict=True)
            return replace(students, titles={labels[exam]: title for exam, title in rows if title and exam in labels})
    return students


def _needs_of(label: Hashable, needs: Mapping[str, object]) -> tuple[float, bool]:
    """Its minutes, or 0, and whether it is alone. Each value means what it would in a cell."""
    length, tick = (cell_text(needs.get(key), {}) for key in ("minutes", "alone"))
    alone = _is_alone(tick)
    if alone is None:
        raise InputError(f"in exams, alone must be yes or no for {show(label)}, not {show(needs['alone'])}")
    minutes: str | float = 0 if is_gap(length) else length
    with contextlib.suppress(ValueError):  # the error is worded below
        minutes = parse_duration(length)
    return amount(minutes, f"the minutes of {show(label)}", DAY), alone


def details_of(given: Any, students: Students, calendar: Calendar) -> tuple[Floats | None, Array, dict[Hashable, str]]:
    """Each exam's minutes, or 0, whether it needs its rooms to itself, and its title."""
    minutes, alone = np.zeros(len(students.labels)), np.zeros(len(students.labels), bool)
    titles = dict(students.titles)
    if given is None:
        return None, alone, titles
    if is_table(given):
        given = read_exams(load(given), students.labels)
    if not isinstance(given, Mapping):
        raise InputError(
            f"exams must be a table, or a mapping such as {{'Latin': {{'minutes': 90}}}}, not {show(given)}"
        )
    position = {as_text(label): exam for exam, label in enumerate(students.labels)}
    for label, needs in given.items():
        if not isinstance(needs, Mapping) or needs.keys() - {"minutes", "alone", "title"}:
            raise InputError(
                f"in exams, {show(label)} must have a mapping with a title, minutes or alone, not {show(needs)}"
            )
        exam = position.get(as_text(label))
        if exam is not None:
            minutes[exam], alone[exam] = _needs_of(label, needs)
            title = cell_text(needs.get("title"), {})
            if title:
                titles[students.labels[exam]] = title
    strays = [label for label in given if as_text(label) not in position]
    if strays:
        if len(strays) == len(given):
            raise InputError(f"nobody is enrolled in any of the exams that are listed: {show_some(strays, 5)}")
        warn(
            f"nobody is enrolled in {counted(len(strays), 'listed exam')}, which get no period: {show_some(strays, 5)}"
        )
    if not minutes.any():
        return None, alone, titles
    if np.isinf(calendar.lengths).all():
        warn("the exams have lengths and the periods have none, so any exam fits; give the periods an end or minutes")
    elif not minutes.all():
        unknown = [label for label, length in zip(students.labels, minutes, strict=True) if not length]
        warn(f"no length is given for {counted(len(unknown), 'exam')}, so any period will do: {show_some(unknown, 5)}")
    return minutes, alone, titles


def rooms_of(given: Any, students: Students, alone: Array, one_per_room: bool) -> Rooms | None:
    one_per_room = is_yes(one_per_room, "one_per_room")
    if given is None:
        if one_per_room:
            raise InputError("one_per_room needs the rooms; give --rooms, or --capacity for so many exams at a time")
        if alone.any():
            warn("some exams need a room to themselves, and no rooms are given")
        return None
    if is_table(given):
        given = read_rooms(load(given))
    if not isinstance(given, Mapping):
        raise InputError(f"rooms must be a table, or a mapping such as {{'Hall': 200}}, not {show(given)}")
    seats = {name: int(amount(count, f"the seats of {show(name)}", MOST_SEATS)) for name, count in given.items()}
    names = sorted((name for name in seats if seats[name]), key=seats.__getitem__)
    if not names:
        raise InputError("no room has a seat")
    rooms = Rooms(tuple(names), np.array([seats[name] for name in names]), students.heads, alone | one_per_room)
    same: Rooms = students.worked_out.setdefault((rooms.names, rooms.seats.tobytes(), rooms.alone.tobytes()), rooms)
    return same
