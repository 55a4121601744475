"""Pair tables that say in words what they want: in their headings, or in a column of words such as "friend"."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...model.errors import InputError, show, show_some, warn
from ..tables.ends import find_value
from ..tables.grid import Grid
from ..tables.headers import comes_back, shape
from ..tables.lists import filled_down, members_of, names_nobody
from ..tables.marks import NOTES, tick_of
from ..tables.pairing import Pairing
from ..tables.pulls import APART, TOGETHER, is_neutral, penalty_of, pull_of
from ..tables.scanning import Cells, cells_of, looks_like_number
from .meaning import VALUE, Evidence

IsKnown = Callable[[str], bool]
_FEW_WORDS = 5  # a column with more is taken for notes, and not for kinds of pair


def _names_any(cell: str, is_known: IsKnown) -> bool:
    return any(map(is_known, members_of(cell, is_known)))


def _header_by_roster(grid: Grid, is_known: IsKnown) -> None:
    """It is the row above the first that names anyone."""
    records = grid.records
    first = next((at for at, row in enumerate(records) if any(_names_any(c, is_known) for c in row.cells)), None)
    if first is None or (grid.header and grid.header.line < records[first].line):
        return
    if not first or len(records[first - 1].cells) < 2:
        grid.split_at(None, records[first:])
    elif not any(map(looks_like_number, records[first - 1].cells)):
        grid.split_at(records[first - 1], records[first:])


def _header_by_words(grid: Grid) -> None:
    """Words such as "Pupil" and "Sit with" are headings, unless they come back as labels."""
    top = next((row for row in grid.body if len(row.cells) > 1), None)
    if top is None or not top.cells[0] or not (below := grid.body[grid.body.index(top) + 1 :]):
        return
    first, pulls = top.cells[0], [pull_of(cell) for cell in top.cells[:2]]
    is_unlike = all(shape(first) != shape(row.cells[0]) or len(row.cells[0]) > 1 == len(first) for row in below)
    is_word = first.replace(" ", "").isalpha() and len(first) > 2
    is_heading = is_neutral(first, "") and (is_word or (is_unlike and (len(first) > 1 or len(top.cells) > 2)))
    if not (is_heading or any(pulls)):
        return
    if any(looks_like_number(cell) or comes_back(grid.source, top, cell) for cell in top.cells[:20] if cell):
        return
    if not is_heading and not all(pulls):
        raise grid.doubt(f"{show_some(top.cells, 3)} may be headings or a pair", ["--header", "--no-header"])
    grid.split_at(top, below)


def settle_header(grid: Grid, is_known: IsKnown | None) -> None:
    if grid.source.header is not None or len(grid.records) < 2:
        return
    if is_known is not None:
        _header_by_roster(grid, is_known)
    elif grid.header is None:
        _header_by_words(grid)


def _cells(grid: Grid, column: int) -> list[str]:
    """The first rows are not enough where a column is seldom filled, or sorted by words that pull."""
    sample = grid.sample(column)
    is_telling = not sample or pull_of(sample[0]) or (pull_of(grid.headings[column]) and not grid.is_numeric(column))
    return [cell for cell in grid.texts(column) if cell] if is_telling else sample


def _holds_names(grid: Grid, column: int, is_known: IsKnown) -> bool:
    """Under a heading that pulls, one name is enough, so that the strangers beside it are reported."""
    named = [any(map(is_known, each)) for cell in _cells(grid, column) if (each := members_of(cell, is_known))]
    return any(named) if pull_of(grid.headings[column]) and not grid.is_numeric(column) else 2 * sum(named) > len(named)


def ends_in_words(grid: Grid, is_known: IsKnown | None) -> list[int]:
    """The key's column and its partners', where a roster or headings that pull point them out."""
    if grid.source.columns or grid.source.layout:
        return []
    if is_known is not None:
        ends = [i for i in grid.in_use() if _holds_names(grid, i, is_known)]
        are_numbers = any(map(grid.is_numeric, ends))  # a value may be someone's number by chance
        ends.sort(key=lambda i: pull_of(grid.headings[i]) is not None)
        return ends if len(ends) > 1 and not (are_numbers and len(ends) > 2) else []
    texts = [i for i in grid.in_use() if not grid.is_numeric(i) and _cells(grid, i)]
    worded = [i for i in texts[2:] if _holds_words(grid, i)]
    if len(texts := [i for i in texts if i not in worded]) == 2 and worded:
        return texts
    pulled = [i for i in texts if pull_of(grid.headings[i])]
    keys = [i for i in texts if i not in pulled] or pulled[:1]
    if not any(pull_of(grid.headings[i]) != APART for i in pulled) or len(texts) < 2:
        return []
    key = max(keys, key=lambda i: (sum(grid.overlap(i, j) for j in pulled), -i))
    is_sole = all(grid.overlap(key, i) == 0 for i in keys if i != key)
    return [key, *(i for i in pulled if i != key)] if is_sole else []


def value_column(grid: Grid, ends: list[int]) -> int | None:
    """Numbers between a name and its partner, such as a year, belong to the name unless their heading says more."""
    if len(ends) != 2 or (column := find_value(grid, VALUE, ends)) is None or column >= grid.width:
        return None
    heading = grid.headings[column]
    is_trait = min(ends) < column < max(ends) and heading and VALUE.rank(heading) is None and not pull_of(heading)
    return None if is_trait else column


def _holds_words(grid: Grid, column: int) -> bool:
    """Such as "friend" or "yes", which say something of a pair and name nobody."""
    cells = [cell for cell in grid.sample(column) if not names_nobody(cell)]
    said = sum(pull_of(cell) is not None or (len(cell) > 1 and tick_of(cell) is not None) for cell in cells)
    return 2 * said >= len(cells) > 0


def read_partners(grid: Grid, ends: list[int], evidence: Evidence, is_known: IsKnown | None) -> Pairing:
    """A key a row, with any number of partners in each further column. Each column pulls as its heading says."""
    key, *partners = ends
    pulls = evidence.of_marks(grid.headings[key], [grid.headings[i] for i in partners])
    grid.fetch(ends)
    if is_known is None:
        pieces = {piece.strip() for i in partners for text in grid.labels(i) for piece in re.split("[;,|\x1f]", text)}
        is_known = (grid.labels(key) | {piece for piece in pieces if not names_nobody(piece)}).__contains__
    links, penalties = [], []
    for name, line, *cells in zip(grid.texts(key), grid.lines.tolist(), *map(grid.texts, partners), strict=True):
        found = [(each, pull) for cell, pull in zip(cells, pulls, strict=True) for each in members_of(cell, is_known)]
        for partner, pull in found or [("", APART)]:
            links.append((name, partner, line))
            penalties.append(np.inf if pull == APART else -1.0)
    listed = filled_down(cells_of(grid.source, links), grid.notes)
    listed.refuse((listed.texts[:, 0] < 0) & (listed.texts[:, 1] >= 0), "the first name of the pair is missing")
    layout = "rows" if len(partners) == 1 and len(links) == len(grid.lines) else "lists"
    return Pairing(layout, listed, key, tuple(partners), None, np.array(penalties) if TOGETHER in pulls else None)


def _in_words(grid: Grid, cells: Cells, column: int, kind: str | None) -> list[float]:
    words, penalties = dict(zip(grid.lines.tolist(), grid.texts(column), strict=True)), {}
    for line in cells.lines[(cells.texts >= 0).all(axis=1)].tolist():
        if (word := words[line]) not in penalties:
            try:
                penalties[word] = penalty_of(word) or float(word) * (-1 if kind == "affinity" else 1)
            except ValueError:
                known = "a number, conflict, dislike, wish or together"
                raise InputError(f"{grid.source.place(line)}expected {known}, not {show(word)}") from None
    return [penalties.get(words[line], 0.0) for line in cells.lines.tolist()]


def word_column(grid: Grid, ends: list[int], evidence: Evidence, value: int | None = None) -> int | None:
    """The spare column that says what kind each pair is. Refuses one that may say so in words that are not known.

    Beside a column of `value`s, other words are only notes.
    """
    pulls = [pull_of(grid.headings[i]) for i in ends if i < grid.width]
    are_apart = APART in pulls
    for column in (i for i in grid.in_use() if i not in ends and value in (None, i)):
        heading, cells = grid.headings[column], [cell.casefold() for cell in _cells(grid, column)]
        words = [word for word in dict.fromkeys(cells) if not looks_like_number(word)]
        is_note = NOTES.is_named_by(heading) and not VALUE.is_named_by(heading)
        if not words or (len(words) > _FEW_WORDS and not all(map(pull_of, words))) or (are_apart and is_note):
            continue
        penalties = [penalty for word in words if len(word.split()) < 5 and (penalty := penalty_of(word))]
        if penalties and not is_note and (evidence.are_listed or min(penalties) < 0):
            return column
        if evidence.kind or grid.is_numeric(column) or all(map(names_nobody, words)):
            continue
        held = f"column {show(grid.name(column))} holds {show_some(words)}"
        ways = "write a penalty in its place (inf keeps a pair apart, -1 is a wish to share a color, -inf a rule)"
        is_answer = pull_of(heading) and (pull_of(heading) != APART or False in map(tick_of, words))
        if is_answer or (not are_apart and any(pull_of(word) not in (None, APART) for word in words)):
            cause = f"{held}, so the pairs may not all be of one kind; {ways}, or give --values none to keep all apart"
            raise grid.source.error(f"{cause} or --values affinity if all are wishes", grid.line)
        if 1 < len(words) < len(cells) and not (is_note or any(pulls)):
            warn(f"{grid.source.place()}EVERY pair is read alike, though {held}; {ways}")
    return None


def with_words(grid: Grid, pairing: Pairing, column: int, kind: str | None) -> Pairing:
    return replace(pairing, value=column, penalties=np.array(_in_words(grid, pairing.cells, column, kind)))
