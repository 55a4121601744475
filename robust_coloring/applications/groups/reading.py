"""Rosters and pair tables, as teachers and hosts write them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ... import Instance
from ...formats.graphs.pairs import read_pairs
from ...formats.source import Source
from ...formats.tables.dates import says_date, usual_serial
from ...formats.tables.grid import Grid
from ...formats.tables.people import read_people
from ...formats.tables.pulls import APART, TOGETHER, pull_of
from ...formats.tables.roles import Role
from ...formats.tables.table import Table
from ...model.errors import show, show_some, warn
from .entries import pairs_read_by
from .requests import column_and_rest, mix_request
from .roster import NAME_HEADINGS, Roster, plain
from .traits import AMOUNTS, CODES

_OTHER_NAMES = "who attendee employee child learner delegate golfer sample specimen nom nombre naam nome"
NAME = Role("name", " ".join(heading.replace(" ", "") for heading in NAME_HEADINGS) + " " + _OTHER_NAMES)
FILE_OR_COLUMN = ("together", "sizes")
_AGAINST = {"friends": APART, "together": APART, "avoid": TOGETHER}


def is_file(text: str) -> bool:
    return text == "-" or (os.path.exists(text) and not os.path.isdir(text))


def _columns_in(option: str, requests: Sequence[str], headings: Sequence[str]) -> Iterator[str]:
    for request in requests:
        if option == "mix":
            yield from mix_request(request, headings).columns
        else:
            yield column_and_rest(request, headings)[0] if option in ("not_alone", "quota") else request


def _values(table: Table, column: str, option: str) -> Sequence[Any]:
    """Numbers with a decimal comma are left to the scanner, which knows the file's marks."""
    texts, place = table.by_heading(column), table.grid.find(column)
    if option in ("mix", "sizes") and table.grid.is_numeric(place) and any("," in text for text in texts):
        return list(table.grid.numbers([place])[:, 0].tolist())
    if option == "mix" and says_date(table.grid.headings[place]):
        return [usual_serial(text, table.grid.source.serial_offset) for text in texts]
    return texts


def _starts_with_traits(grid: Grid) -> bool:
    """A first row with a word such as "gender" or "skill" is a header, whatever it calls the names."""
    first = grid.records[0].cells if grid.records else []
    words = [plain(cell) for i, cell in enumerate(first) if i and grid.sample(i).count(cell) == 1]
    return any(CODES.fullmatch(word) or AMOUNTS.fullmatch(word) for word in words)


def read_roster(source: Source, requests: Mapping[str, Sequence[str]]) -> Roster:
    """The names, and the columns that each option asks for."""
    grid = Grid(source, [NAME])
    if grid.delimiter == " " and source.delimiter is None and not any(requests.values()):
        source = replace(source, delimiter="\t")  # a plain list, whose names hold spaces
    first = grid.records[0].cells if grid.records else []
    asked = (column for option, own in requests.items() for column in _columns_in(option, own, first))
    is_headed = any(
        not column.isdecimal() and plain(column) in map(plain, first) for column in asked
    ) or _starts_with_traits(grid)
    if source.header is None and is_headed and not grid.header:
        source = replace(source, header=True)
    people = read_people(source, NAME)
    grid, columns, aliases, roles = people.table.grid, {}, {}, {"name": people.columns}
    for option, own in requests.items():
        for column in _columns_in(option, own, grid.headings):
            if option in FILE_OR_COLUMN and not column.isdecimal() and plain(column) not in map(plain, grid.headings):
                raise source.error(f"--{option} names {show(column)}, which is neither a file nor a column here")
            aliases[column] = heading = str(grid.name(grid.find(column)))
            if pull_of(heading) == _AGAINST.get(option, ""):
                warn(f"{source.place(grid.line)}the heading {show(heading)} says the opposite of --{option}")
            columns[heading] = _values(people.table, column, option)
            if grid.find(column) not in (places := roles.setdefault(option, [])):
                places.append(grid.find(column))
    lines = people.table.lines.tolist()
    grid.report("rows", roles, {"vertices": len(lines)}, lines=dict(zip(people.names, lines, strict=True)))
    return Roster(tuple(people.names), columns, [source.place(line) for line in lines], aliases)


def read_wishes(source: Source, roster: Roster, values: str | None) -> Instance:
    """Any pair table, about people of the roster."""
    instance = pairs_read_by(lambda: read_pairs(source, values, is_known=lambda name: roster.find(name) is not None))
    if strangers := [label for label in instance.labels if roster.find(label) is None]:
        raise source.error(f"the roster does not have {show_some(strangers)}")
    return instance
