"""Tables with a person a row."""

from ...model.errors import show
from .grid import Grid
from .resolver import place_roles
from .roles import PEOPLE, Role, stem, words_of
from .slips import require_whole_labels, warn_of_near_twins
from .strays import drop_strays

FIRST_NAME = Role(
    "firstname",
    "first given givenname forename fname vorname prénom voornaam nombre nome imię etunimi förnamn fornavn jméno "
    "keresztnév имя",
)
LAST_NAME = Role(
    "lastname",
    "last surname familyname lname nachname familienname achternaam apellido cognome sobrenome nazwisko sukunimi "
    "efternamn efternavn etternavn příjmení vezetéknév фамилия",
)
_PARTS = FIRST_NAME, LAST_NAME


def _is_part(heading: str, role: Role) -> bool:
    """As "Student's first name" is, and neither "Parent first name" nor "Last login"."""
    words = [w for w in dict.fromkeys(words_of(heading)) if w not in (*PEOPLE.split(), "s") and not w.isdecimal()]
    return role.is_named_by(" ".join(words) or heading)


def is_part_of_name(heading: str) -> bool:
    return any(_is_part(heading, role) for role in _PARTS)


def name_parts(grid: Grid, free: list[int]) -> list[int]:
    """The columns of the first and the last name, if there are both."""
    first, last = ([i for i in free if _is_part(grid.headings[i], role) and not grid.is_numeric(i)] for role in _PARTS)
    if first and not last and words_of(grid.headings[first[0]]) not in (("nombre",), ("nome",)):
        # Beside "Vorname" or "Prénom", a bare "Name" or "Nom" is the last name, unless it holds the first too.
        last = [i for i in free if words_of(grid.headings[i]) in (("name",), ("nom",), ("naam",))]
        last = [i for i in last if not any(a in b for a, b in zip(grid.sample(first[0]), grid.sample(i), strict=False))]
    return [first[0], last[0]] if first and last else []


def _naming(grid: Grid, role: Role) -> list[int]:
    chosen = grid.chosen(role)
    if chosen:
        return chosen
    parts = name_parts(grid, grid.in_use())
    named = grid.named(role, [i for i in grid.in_use() if i not in parts])
    whole = [i for i in named if not grid.is_numeric(i) and any(" " in cell for cell in grid.sample(i))]
    if parts and not whole:
        grid.notes.append(f"a name is the {grid.headings[parts[0]]} and the {grid.headings[parts[1]]}")
        return parts
    texts = [i for i in grid.in_use() if not grid.is_numeric(i)]
    if not named and not any(grid.is_key(i, 1) for i in texts) and len(set(grid.joined(texts[:2]))) == len(grid.lines):
        return texts[:2]  # no single column could name them
    return whole[:1] if parts else [place_roles(grid)[role.name]]


def read_people(grid: Grid, role: Role) -> tuple[list[str], list[int]]:
    """The names, and the columns that they come from. Rows that are no people are left out."""
    source = grid.source
    if grid.header is None and len(grid.body) == 1 and grid.width > 2 and not grid.declared:
        raise grid.error("expected a name a row, and these stand in one row")
    is_run = grid.width > 2 and len(set(map(stem, grid.headings))) == 1
    is_run = is_run and all(grid.is_key(i, 0.6) and not grid.is_numeric(i) for i in grid.in_use())
    if is_run and grid.header and not grid.declared and not grid.named(role):
        raise grid.error("expected a name a row, and these stand in several columns")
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
    require_whole_labels(grid, cells)
    warn_of_near_twins(source, names)
    return names, columns
