"""Tables with a person a row."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from ...model.errors import show
from ..source import Source
from .grid import Grid
from .headers import stacked
from .roles import MENTIONED, PEOPLE, Role, words_of
from .slips import require_whole_labels, warn_of_near_twins
from .strays import drop_strays
from .table import Table, place_roles

FIRST_NAME = Role("firstname", "first given givenname forename fname vorname prénom voornaam nombre nome imię")
LAST_NAME = Role("lastname", "last surname familyname lname nachname familienname achternaam apellido cognome nazwisko")
_PARTS = FIRST_NAME, LAST_NAME
_FEWEST = 4  # rows, from which a first row can be seen to differ


@dataclass(frozen=True)
class People:
    table: Table
    names: list[str]
    columns: list[int]  # that the names come from


def _is_part(heading: str, role: Role) -> bool:
    """As "Student's first name" is, and neither "Parent first name" nor "Last login"."""
    return role.is_named_by(" ".join(word for word in words_of(heading) if word not in (*PEOPLE.split(), "s")))


def name_parts(grid: Grid, free: list[int]) -> list[int]:
    """The columns of the first and the last name, if there are both."""
    first, last = ([i for i in free if _is_part(grid.headings[i], role) and not grid.is_numeric(i)] for role in _PARTS)
    if first and not last and words_of(grid.headings[first[0]]) not in (("nombre",), ("nome",)):
        # Beside "Vorname" or "Prénom", a bare "Name" or "Nom" is the last name, unless it holds the first too.
        last = [i for i in free if words_of(grid.headings[i]) in (("name",), ("nom",), ("naam",))]
        last = [i for i in last if not any(a in b for a, b in zip(grid.sample(first[0]), grid.sample(i), strict=False))]
    return [first[0], last[0]] if first and last else []


def _settle_header(grid: Grid) -> None:
    """Headings that are not known show by how they differ from the rows below."""
    if grid.header or grid.source.header is not None:
        return
    for at, row in enumerate(grid.body[:_FEWEST]):
        if all(any(_is_part(cell, role) for cell in row.cells) for role in _PARTS):
            grid.split_at(row, grid.body[at + 1 :])
            return
    if len(grid.body) <= _FEWEST:
        return
    top, body = grid.body[0], [row.cells for row in grid.body[1:]]
    if any(re.search(r"\d", cell) for cell in top.cells[1:]):
        return
    is_one_word = " " not in top.cells[0] and all(" " in cells[0] for cells in body)
    tallies = [Counter(cells[i] for cells in body if i < len(cells)) for i in range(1, len(top.cells))]
    repeating = [(cell, t) for cell, t in zip(top.cells[1:], tallies, strict=True) if t and min(t.values()) > 1]
    if any(cell in tally for cell, tally in zip(top.cells[1:], tallies, strict=True)):
        return
    if len(repeating) + is_one_word > 1:
        grid.split_at(top, grid.body[1:])
    elif repeating or is_one_word:
        raise grid.doubt(f"{show(top.cells[0])} may be a heading or a person", ["--header", "--no-header"])


def _naming(grid: Grid, role: Role) -> list[int]:
    if chosen := grid.chosen(role):
        return chosen
    parts = name_parts(grid, grid.in_use())
    named = grid.named(role, [i for i in grid.in_use() if i not in parts], MENTIONED)
    whole = [i for i in named if not grid.is_numeric(i) and any(" " in cell for cell in grid.sample(i))]
    if parts and not whole:
        grid.notes.append(f"a name is the {grid.headings[parts[0]]} and the {grid.headings[parts[1]]}")
        return parts
    return whole[:1] if parts else [place_roles(grid, [role])[role.name]]


def read_people(source: Source, role: Role) -> People:
    """Everyone has a name of their own, and rows that are no people are left out."""
    if source.layout not in (None, "rows"):
        raise source.error(f"a roster has a person a row, and cannot have the layout {source.layout}")
    role = replace(role, spellings=f"{role.spellings} {PEOPLE}")
    grid = Grid(source, [role], header_roles=[role, *(replace(r, required=False) for r in _PARTS)])
    if source.header is not False and (both := stacked(grid.records, grid.header)):
        grid.split_at(both, [row for row in grid.body if row.at >= both.after])
        grid.notes.append("the header has two rows")
    _settle_header(grid)
    columns = _naming(grid, role)
    drop_strays(grid, columns, "a person")
    names, cells = grid.joined(columns), grid.scan(columns)
    if not names:
        raise source.error("the roster is empty")
    first: dict[str, int] = {}
    for name, line in zip(names, cells.lines.tolist(), strict=True):
        if not name:
            raise source.error("the name is missing", line)
        if first.setdefault(name, line) != line:
            unique = [i for i in grid.in_use() if grid.distinct(i) == len(names)]
            way = f", or give {grid.option(**{role.name: unique[0]})}" if unique else ""
            raise source.error(
                f"two people are called {show(name)}; give each a name of their own{way}", first[name], line
            )
    require_whole_labels(cells)
    warn_of_near_twins(source, names)
    return People(Table(grid, {role.name: columns[0]}, cells, {}), names, columns)
