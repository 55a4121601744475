"""Pair tables that say in words what they want: in their headings, or in a column of words such as "friend"."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from ...model.arrays import Floats
from ...model.errors import show, show_some
from ..reading import Question, ways_in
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


def _cells(grid: Grid, column: int) -> list[str]:
    """The first rows are not enough where a column is seldom filled, or sorted by words that pull."""
    sample = grid.sample(column)
    is_telling = not sample or pull_of(sample[0]) or (pull_of(grid.headings[column]) and not grid.is_numeric(column))
    return [cell for cell in grid.texts(column) if cell] if is_telling else sample


def _holds_names(grid: Grid, column: int, is_known: IsKnown) -> bool:
    """Under a heading that pulls, one name is enough, so that the strangers beside it are reported."""
    named = [any(map(is_known, each)) for cell in _cells(grid, column) if (each := members_of(cell, is_known))]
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
    texts = [i for i in grid.in_use() if not grid.is_numeric(i) and i not in worded_columns(grid) and _cells(grid, i)]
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
    for line in cells.lines[(cells.texts >= 0).all(axis=1)].tolist():
        if (word := words[line]) in penalties:
            continue
        if penalty := penalty_of(word):
            evidence.vouch_for(word, APART if penalty > 0 else TOGETHER, f"write {known} in its place")
            penalties[word] = penalty
            continue
        try:
            number = float(word.replace(",", ".") if grid.delimiter == ";" else word)
        except ValueError:
            cause = f"expected {known}, not {show(word)}; or give --values none to keep every pair apart"
            raise grid.source.error(cause, line) from None
        kind = evidence.of_values(
            np.array([number]), heading if VALUE.recognizes(heading) else "penalty", show(heading), False
        )
        if kind == "probability":
            raise grid.source.error("probabilities cannot be mixed with words; write 1 for a conflict", line)
        penalties[word] = -number if kind == "affinity" else number
    return np.array([penalties.get(words[line], 0.0) for line in cells.lines.tolist()]).reshape(-1, 1)


def _says_kinds(grid: Grid, column: int, evidence: Evidence, is_value: bool) -> bool:
    """Whether known words give the pairs their penalties. In a graph, words that all mean a conflict add nothing."""
    words = words_in(grid, column)
    penalties = [penalty for word in words if len(word.split()) < 5 and (penalty := penalty_of(word))]
    is_known = all(pull_of(word) or looks_like_number(word) for word in words)
    if not penalties or not (is_known or len(words) <= _FEW_WORDS) or NOTES.is_named_by(grid.heading(column)):
        return False
    is_graded = is_known and (len(set(penalties)) > 1 or any(map(looks_like_number, words)))
    return is_value or is_graded or evidence.are_listed or min(penalties) < 0


def _account_for(grid: Grid, column: int, ends: list[int], evidence: Evidence) -> None:
    """Where pairs have no values, a few words that may be wishes are a question, and other kinds are a guess."""
    heading, words = grid.heading(column), words_in(grid, column)
    pulls, is_note = [pull_of(grid.heading(i)) for i in ends], NOTES.is_named_by(heading)
    is_few = len(words) <= _FEW_WORDS and not grid.is_numeric(column) and not all(map(names_nobody, words))
    held = f"column {show(grid.name(column))} holds {show_some(words, 6)}"
    ways = "write a penalty in its place (inf keeps a pair apart, -1 is a wish to share a color, -inf a rule)"
    ways = f"give --values none to keep all apart, or --values affinity if all are wishes, or {ways}"
    is_answer = pull_of(heading) and (pull_of(heading) != APART or False in map(tick_of, words))
    is_mixed = APART not in pulls and any(pull_of(word) not in (None, APART) for word in words)
    if is_few and (is_answer or is_mixed) and not (is_note and APART in pulls):
        raise Question(
            f"{grid.source.place(grid.line)}{held}, so the pairs may not all be of one kind; {ways}", ways_in(ways)
        )
    is_category = is_few and 1 < len(words) < grid.filled(column) and not (is_note or any(pulls))
    if is_category or may_tell_kinds(grid, column, ends):
        grid.guess(f"EVERY pair is read alike, though {held}", ways, None, [column])


def word_column(grid: Grid, ends: list[int], evidence: Evidence, value: int | None) -> int | None:
    """The column that says in words what kind each pair is. No other that could say so is left out in silence."""
    spare = [i for i in grid.in_use() if i not in ends]
    used = next((i for i in spare if value in (None, i) and _says_kinds(grid, i, evidence, i == value)), value)
    for column in (i for i in spare if i != used):
        if used is None and not evidence.kind:
            _account_for(grid, column, ends, evidence)
        elif (
            used is not None
            and not grid.chosen(VALUE)
            and not grid.is_numeric(column)
            and may_tell_kinds(grid, column, ends)
        ):
            told = f"I went by column {show(grid.name(used))} alone, though column {show(grid.name(column))} holds "
            advice = f"give {grid.option(value=used)} if that is right, or put all that counts in one column"
            grid.guess(told + show_some(words_in(grid, column), 6), advice, None, [column])
    return used if used is not None and _says_kinds(grid, used, evidence, used == value) else None
