"""Spare columns of a list of pairs that could say what each pair is, or how much it weighs."""

from collections.abc import Iterable

from .grid import Grid
from .lists import names_nobody
from .marks import NOTES, is_entry
from .pulls import APART, is_whole, pull_of
from .roles import Role, words_of

_KIND = Role(
    "relation",
    "relationship rel type typ kind category sign tie rule constraint interaction sentiment polarity beziehung tipo "
    "severity priority importance intensity strength weight penalty cost probability count",
)
_MOST_WORDS = 200  # of a column, that are looked at


def distinct_words(cells: Iterable[str]) -> list[str]:
    return [word for word in dict.fromkeys(cells) if word.lower() not in ("", "directed", "undirected")][:_MOST_WORDS]


def words_in(grid: Grid, column: int) -> list[str]:
    """A column of words is read to its end, since it may be sorted by them."""
    return distinct_words(grid.some(column) if grid.is_numeric(column) else grid.texts(column))


def may_tell_kinds(heading: str, words: list[str]) -> bool:
    """By its heading or by its distinct cells. "Source type" speaks of one end, and not of the pair."""
    if NOTES.is_named_by(heading) or all(map(names_nobody, words)):
        return False
    pulls = {pull_of(word) for word in words if is_whole(word)} - {None}
    if len(words) == 1 and (APART in pulls or is_entry(words[0])):
        return False
    is_named = _KIND.rank(heading) is not None and {"source", "target", "from", "to"}.isdisjoint(words_of(heading))
    return bool(pulls or pull_of(heading) or is_named)
