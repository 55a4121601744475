"""A roster has a person a row. This notices where a row seems to stand for several."""

import re

from ...formats.tables.grid import Grid
from ...formats.tables.marks import tick_of
from ...formats.tables.roles import PEOPLE, heads_a_counter, made_of, stem, words_of
from ...model.errors import counted, show
from .roster import NAME, plain

_COMPANY = (
    "partner spouse wife husband companion plus plusone accompanying additional extra children kids party household "
    "pareja acompanante acompanhante conjoint accompagnant begleitung significant date second"
)
_GUESTS = f"{_COMPANY} guest guests"
_COUNTS = (
    "guests people persons adults children kids seats pax attendees headcount tickets qty quantity admits invitados "
    "personas personen pases"
)
_is_company = made_of(f"{_GUESTS} {PEOPLE} one ones first last full given family surname other s")
_is_count = made_of(f"{_GUESTS} {_COUNTS} size count total max allowed invited attending one ones")
_TWO_NAMES = re.compile(
    r",.*,|;| / |"
    r"[\w,.] (?:&|\+|and|y|e|et|und|en|och|og|i|и|dan) (?!$)[^\W\d]|\+ ?1$|\b(?:[Ff]amil(?:y|ia|ie|le))\b"
)
_LARGEST_PARTY = 20


def _counts_others(grid: Grid, column: int) -> str | None:
    """A cell of this column of numbers by which a row is more than one person."""
    heading = grid.headings[column]
    words = set(words_of(heading))
    names_the_party = "id" in words or words <= {"party", "household", "number", "no"}
    is_counted = words & {*_COUNTS.split()} or (_is_count(heading) and words & {*_COMPANY.split(), "count"})
    if names_the_party or not is_counted:
        return None
    fewest = 2 if words.isdisjoint({"plus", "extra", "additional", "children", "kids"}) else 1
    return next((cell for cell in grid.sample(column) if cell in map(str, range(fewest, _LARGEST_PARTY))), None)


def _names_others(grid: Grid, column: int, own: str, names: list[str]) -> str | None:
    """A cell of this column that names someone who has no row. `own` is the heading of the names."""
    heading = grid.headings[column].replace("+1", "plus one")
    words = set(words_of(heading))
    is_numbered = any(map(str.isdecimal, words)) and (stem(heading) == stem(own) or _is_company(heading))
    is_company = _is_company(heading) and words & {*_GUESTS.split()} and not words & {"party", "household", "id"}
    if not is_numbered and (not is_company or (heads_a_counter(own) and NAME.is_named_by(heading))):
        return None
    known = {word for name in names for word in (plain(name), *plain(name).split())}
    cells = [cell for cell in grid.some(column) if "date" not in words or not re.search(r"\d|day$", cell)]
    return next((cell for cell in cells if plain(cell) not in known and tick_of(cell) is not False), None)


def guess_at_parties(grid: Grid, naming: list[int], names: list[str], used: set[int]) -> None:
    advice = f"give {grid.option(name=naming)} if that is right, or --sizes with a column of the places that each takes"
    for column in (i for i in grid.in_use() if i not in used):
        own = grid.headings[naming[0]]
        cell = _counts_others(grid, column) if grid.is_numeric(column) else _names_others(grid, column, own, names)
        if cell:
            told = f"I took each row for one person, and left out {show(grid.name(column))}, which has {show(cell)}"
            grid.guess(told, advice, None, [column])
            return
    couples = [row for row, name in enumerate(names) if _TWO_NAMES.search(name)]
    if couples:
        such = f", and {counted(len(couples) - 1, 'more such row')} too" if len(couples) > 1 else ""
        grid.guess(f"I took {show(names[couples[0]])} for one person{such}", advice, grid.lines[couples[0]], naming)
