"""Rosters and pair tables, as teachers and hosts write them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ... import Instance
from ...formats.graphs.pairs import read_pairs
from ...formats.hints import read_with_tried_hints
from ...formats.reading import FIRST_FEW, record, recording
from ...formats.source import Source
from ...formats.tables.account import report
from ...formats.tables.dates import says_date, usual_serial
from ...formats.tables.grid import Grid
from ...formats.tables.people import name_parts, read_people
from ...formats.tables.pulls import APART, TOGETHER, pull_of
from ...formats.tables.roles import Role
from ...formats.tables.schema import Schema
from ...model.errors import show, show_some, warn
from ..unknown_names import not_among
from .entries import pairs_read_by
from .parties import guess_at_parties
from .requests import column_and_rest, mix_request
from .roster import NAME, Roster, plain
from .traits import AMOUNTS, CODES

_TRAIT = Role("trait", f"{CODES.pattern}|{AMOUNTS.pattern}".replace("|", " "), required=False)
_ADDRESS = Role("email", "mail emailaddress username login")
ROSTER = Schema("a roster", (NAME,), other_headings=(_TRAIT,), has_stacked_header=True)
FILE_OR_COLUMN = ("together", "sizes")
_AGAINST = {"friends": APART, "together": APART, "avoid": TOGETHER}


def _columns_in(option: str, requests: Sequence[str], headings: Sequence[str]) -> Iterator[str]:
    for request in requests:
        if option == "mix":
            yield from mix_request(request, headings).columns
        else:
            yield column_and_rest(request, headings)[0]


def _values(grid: Grid, column: str, option: str) -> Sequence[Any]:
    """Numbers with a decimal comma are left to the scanner, which knows the file's marks."""
    place = grid.find(column)
    texts = grid.texts(place)
    if option in ("mix", "sizes") and grid.is_numeric(place) and any("," in text for text in texts):
        return list(grid.numbers([place])[:, 0].tolist())
    if option == "mix" and says_date(grid.headings[place]):
        return [usual_serial(text, grid.source.serial_offset) for text in texts]
    return texts


def _warn_of_grid(grid: Grid, columns: list[int]) -> None:
    """In a form's grid of free times a blank means "never", and --alike takes it for "any"."""
    gapped = [i for i in columns if grid.gaps(i).any()]
    if len(gapped) > 1 or (gapped and grid.distinct(gapped[0]) == 1):
        warn(
            f"{grid.source.place()}whoever is blank under {show_some(map(grid.name, gapped), 3)} fits any group; if a "
            "blank means no, list all of each person's values in one column, and give --alike that one"
        )


def _other_names(grid: Grid, naming: list[int]) -> list[list[str]]:
    """People who go by their numbers or addresses are still called by their names, and the reverse."""
    spare = [i for i in grid.in_use() if i not in naming]
    parts = name_parts(grid, spare)
    whole = [i for i in grid.named(NAME, spare) + grid.named(_ADDRESS, spare) if i not in parts]
    return [grid.joined(columns) for columns in (parts, *([i] for i in whole)) if columns]


def read_roster(source: Source, requests: Mapping[str, Sequence[str]]) -> Roster:
    """The names, and the columns that each option asks for."""
    return read_with_tried_hints(lambda each: _read_roster(each, requests), source)


def _read_roster(source: Source, requests: Mapping[str, Sequence[str]]) -> Roster:
    cells = Grid(replace(source, header=False), ROSTER)
    if cells.delimiter == " " and source.delimiter is None and not any(requests.values()):
        # A plain list, whose names hold spaces. A spreadsheet may have ended each line with its delimiter.
        ending = re.match(rb"[^,;\r\n]*([,;])[\r\n]", source.text)
        source = replace(source, delimiter=ending[1].decode() if ending else "\t")
    first = cells.records[0].cells if cells.records else []
    asked = (column for option, own in requests.items() for column in _columns_in(option, own, first))
    if source.header is None and any(not each.isdecimal() and plain(each) in map(plain, first) for each in asked):
        source = replace(source, header=True)
    grid = Grid(source, ROSTER)
    names, naming = read_people(grid, NAME)
    columns, aliases, roles = {}, {}, {"name": naming}
    for option, own in requests.items():
        for column in _columns_in(option, own, grid.headings):
            if option in FILE_OR_COLUMN and not column.isdecimal() and plain(column) not in map(plain, grid.headings):
                raise source.error(f"--{option} names {show(column)}, which is neither a file nor a column here")
            aliases[column] = heading = str(grid.name(grid.find(column)))
            if pull_of(heading) == _AGAINST.get(option, ""):
                warn(f"{source.place(grid.line)}the heading {show(heading)} says the opposite of --{option}")
            columns[heading] = _values(grid, column, option)
            places = roles.setdefault(option, [])
            if grid.find(column) not in places:
                places.append(grid.find(column))
    _warn_of_grid(grid, roles.get("alike", []))
    if not requests.get("sizes") and NAME.name not in grid.declared:
        guess_at_parties(grid, naming, names, {i for places in roles.values() for i in places})
    lines = grid.lines.tolist()
    report(grid, "rows", roles, {"vertices": len(lines)}, lines=dict(zip(names, lines, strict=True)))
    others = _other_names(grid, naming) if requests.get("friends") or requests.get("avoid") else ()
    return Roster(tuple(names), columns, source, lines, aliases, others)


def read_wishes(source: Source, roster: Roster, values: str | None) -> Instance:
    """Any pair table, about people of the roster."""
    with recording() as readings:
        instance = pairs_read_by(lambda: read_pairs(source, values, is_known=roster.__contains__))
    # The roster knows that ANN and Ann are one person, and the reader of pairs does not.
    places = {label: roster.find(label) for label in instance.labels}
    people = list(dict.fromkeys(str(label if v is None else roster.names[v]) for label, v in places.items()))
    for reading in readings:
        record(replace(reading, counts={**reading.counts, "vertices": len(people)}, names=tuple(people[:FIRST_FEW])))
    strangers = [label for label in instance.labels if label not in roster]
    if strangers:
        raise not_among(source, map(str, strangers), roster.names, "the roster")
    return instance
