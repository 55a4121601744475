"""Spare columns of a list of pairs that could say what each pair is, or how much it weighs."""

from .grid import Grid
from .lists import names_nobody
from .marks import NOTES
from .pulls import APART, is_whole, pull_of
from .roles import Role, words_of

_KIND = Role(
    "relation",
    "relationship rel type typ kind category sign tie rule constraint interaction sentiment polarity beziehung tipo "
    "severity priority importance intensity strength weight penalty cost probability count",
)
_MOST_WORDS = 200  # of a column, that are looked at


def words_in(grid: Grid, column: int) -> list[str]:
    """The distinct cells. A column of words is read to its end, since it may be sorted by them."""
    cells = grid.some(column) if grid.is_numeric(column) else filter(None, grid.texts(column))
    return [word for word in dict.fromkeys(cells) if word.lower() not in ("directed", "undirected")][:_MOST_WORDS]


def may_tell_kinds(grid: Grid, column: int, ends: list[int]) -> bool:
    """By its heading or by its cells. A heading such as "Source type" speaks of one end, and not of the pair."""
    heading, words = grid.headings[column], words_in(grid, column)
    pulls = {pull_of(word) for word in words if is_whole(word)} - {None}
    if NOTES.is_named_by(heading) or all(map(names_nobody, words)):
        return False
    if len(words) == 1 and (APART in pulls or grid.is_numeric(column)):
        return False
    is_of_an_end = any(set() < set(words_of(grid.heading(i))) < set(words_of(heading)) for i in ends)
    return bool(pulls or pull_of(heading) or (_KIND.rank(heading) is not None and not is_of_an_end))
