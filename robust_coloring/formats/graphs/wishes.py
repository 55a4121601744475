"""Pair tables that say in words what they want: in their headings, or in a column of words such as "friend"."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from ...model.arrays import Floats
from ...model.errors import show, show_some
from ..tables.grid import Grid
from ..tables.kinds import may_tell_kinds, words_in
from ..tables.lists import members_of, names_nobody
from ..tables.marks import NOTES, tick_of
from ..tables.pulls import APART, TOGETHER, penalty_of, pull_of
from ..tables.resolver import Candidate, Fit
from ..tables.scanning import Cells, looks_like_number
from .meaning import VALUE, Evidence

IsKnown = Callable[[str], bool]
_FEW_WORDS = 5  # a column with more is taken for notes, and not for kinds of pair
_ALIKE = (
    "give --values none to keep all apart, or --values affinity if all are wishes, "
    "or write a penalty in its place (inf keeps a pair apart, -1 is a wish to share a color, -inf a rule)"
)


def _holds_names(grid: Grid, column: int, is_known: IsKnown) -> bool:
    """Under a heading that pulls, one name is enough, so that the strangers beside it are reported."""
    named = [any(map(is_known, each)) for cell in grid.texts(column) if (each := members_of(cell, is_known))]
    return any(named) if pull_of(grid.headings[column]) and not grid.is_numeric(column) else 2 * sum(named) > len(named)


def _holds_words(grid: Grid, column: int) -> bool:
    """Such as "friend" or "yes", which say something of a pair and name nobody."""
    cells = [cell for cell in grid.sample(column) if not names_nobody(cell)]
    said = sum(pull_of(cell) is not None or (len(cell) > 1 and tick_of(cell) is not None) for cell in cells)
    return 2 * said >= len(cells) > 0


def worded_columns(grid: Grid) -> list[int]:
    return [i for i in [i for i in grid.in_use() if not grid.is_numeric(i)][2:] if _holds_words(grid, i)]


def _candidate(grid: Grid, ends: list[int], is_known: IsKnown) -> Candidate:
    key, *partners = ends
    split = cache(partial(members_of, is_known=is_known))
    is_listed = len(partners) > 1 or any(len(split(cell)) > 1 for cell in grid.labels(partners[0]))
    return Candidate("lists" if is_listed else "rows", [key], partners, Fit.FRAMED, split)


def on_a_roster(grid: Grid, is_known: IsKnown) -> Iterator[Candidate]:
    """The ends are the columns that hold people of the roster."""
    ends = [i for i in grid.in_use() if _holds_names(grid, i, is_known)]
    ends.sort(key=lambda i: pull_of(grid.headings[i]) is not None)
    if len(ends) == 2 or (len(ends) > 2 and not any(map(grid.is_numeric, ends))):  # a value may be someone's number
        yield _candidate(grid, ends, is_known)


def under_pulls(grid: Grid) -> Iterator[Candidate]:
    """The partners stand under headings that pull, and not all of them apart."""
    if all(pull_of(heading) in (None, APART) for heading in grid.headings):
        return
    texts = [i for i in grid.in_use() if not grid.is_numeric(i) and i not in worded_columns(grid) and grid.some(i)]
    pulled = [i for i in texts if pull_of(grid.headings[i])]
    keys = [i for i in texts if i not in pulled] or pulled[:1]
    if len(texts) < 2 or all(pull_of(grid.headings[i]) == APART for i in pulled):
        return
    key = max(keys, key=lambda i: sum(grid.overlap(i, j) for j in pulled))
    if not any(grid.overlap(key, i) for i in keys if i != key):
        pieces = {piece.strip() for i in pulled for text in grid.labels(i) for piece in re.split("[;,|\x1f]", text)}
        known = grid.labels(key) | {piece for piece in pieces if not names_nobody(piece)}
        yield _candidate(grid, [key, *(i for i in pulled if i != key)], known.__contains__)


def penalties_in_words(grid: Grid, cells: Cells, column: int, evidence: Evidence) -> Floats:
    """Numbers among the words mean what they would without them, so under "affinity" they are wishes."""
    words, penalties = dict(zip(grid.lines.tolist(), grid.texts(column), strict=True)), {}
    heading, known = grid.heading(column), "a number, conflict, dislike, wish or together"
    kind = evidence.kind
    if VALUE.recognizes(heading) and any(map(looks_like_number, words.values())):
        kind = evidence.of_values(np.empty(0), heading, show(heading), False)
    for line in cells.lines[(cells.texts >= 0).all(axis=1)].tolist():
        word = words[line]
        if word not in penalties:
            penalty = penalty_of(word)
            if penalty:
                evidence.vouch_for(word, APART if penalty > 0 else TOGETHER, f"write {known} in its place")
            elif kind == "probability":
                raise grid.source.error("probabilities cannot be mixed with words; write 1 for a conflict", line)
            try:
                penalties[word] = penalty or float(word) * (-1 if kind == "affinity" else 1)
            except ValueError:
                raise grid.source.error(f"expected {known}, not {show(word)}; or give --values none", line) from None
    return np.array([penalties.get(words[line], 0.0) for line in cells.lines.tolist()]).reshape(-1, 1)


def _says_kinds(heading: str, words: list[str], evidence: Evidence, is_value: bool) -> bool:
    """Whether known words give the pairs their penalties. In a graph, words that all mean a conflict add nothing."""
    penalties = [penalty for word in words if len(word.split()) < 5 and (penalty := penalty_of(word))]
    numbers = set(filter(looks_like_number, words))
    unknown = len(words) - len(penalties) - len(numbers)
    if not penalties or unknown >= _FEW_WORDS or NOTES.is_named_by(heading):
        return False
    is_graded = not unknown and len({*penalties, *numbers}) > 1
    return is_value or is_graded or evidence.are_listed or min(penalties) < 0


def _account_for(grid: Grid, column: int, words: list[str], pulls: set[str | None]) -> None:
    """Where pairs have no values, a few words that may be wishes are a question, and other kinds are a guess."""
    heading = grid.heading(column)
    held, is_note = f"column {show(grid.name(column))} holds {show_some(words, 6)}", NOTES.is_named_by(heading)
    is_few = len(words) <= _FEW_WORDS and not grid.is_numeric(column) and not all(map(names_nobody, words))
    is_few = is_few and any(len(word.split()) < 5 for word in words)  # sentences are notes
    has_no = False in map(tick_of, words)
    is_answer = pull_of(heading) and (pull_of(heading) != APART or has_no) and not is_note
    is_mixed = APART not in pulls and any(pull_of(w) not in (None, APART) for w in words if len(w.split()) < 5)
    if is_few and (is_answer or is_mixed):
        raise grid.error(f"{held}, so the pairs may not all be of one kind; {_ALIKE}")
    is_category = is_few and words[1:] and (len(words) < grid.filled(column) or grid.width == 3) and not is_note
    if (is_category and (has_no or not any(pulls))) or may_tell_kinds(heading, words):
        grid.guess(f"EVERY pair is read alike, though {held}", _ALIKE, None, [column])


def word_column(grid: Grid, ends: list[int], evidence: Evidence, value: int | None) -> int | None:
    """The column that says in words what kind each pair is. No other that could say so is left out in silence."""
    spare = [i for i in grid.in_use() if i not in ends]
    words = cache(partial(words_in, grid))
    eligible = (i for i in spare if value in (None, i))
    worded = next((i for i in eligible if _says_kinds(grid.heading(i), words(i), evidence, i == value)), None)
    used = value if worded is None else worded
    for column in (i for i in spare if i != used and not grid.chosen(VALUE)):
        if used is None and not evidence.kind:
            _account_for(grid, column, words(column), {pull_of(grid.heading(i)) for i in ends})
        elif used is not None and not grid.is_numeric(column) and may_tell_kinds(grid.heading(column), words(column)):
            told = f"I left out column {show(grid.name(column))}, which holds {show_some(words(column), 6)}"
            grid.guess(
                told, f"give {grid.option(value=used)} if that is right, or put all in one column", None, [column]
            )
    return worded
