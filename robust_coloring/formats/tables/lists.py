"""Reads the links from keys to their members: across a row, inside one cell, or down a column."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from .frames import IN_CELL
from .grid import Grid, is_gap
from .resolver import Candidate
from .scanning import Cells, Record, cells_of, ragged_rows

Split = Callable[[str], list[str]]
IN_WORDS = " /+:"  # separators that also stand inside labels
_SEPARATORS = (IN_CELL, "\n", ";", "|", ",", "/", "+", ":", " ")  # the first that fits is the one
_NOBODY = re.compile(r"(?i)(no|nope|no[ -]?one|nobody|any(one|body)?|no preference|(i )?don.?t (mind|care))[.!]?")
_JUDGED = 3000  # cells, from which a separator is judged


def split(text: str, separator: str) -> list[str]:
    if separator != IN_CELL and re.fullmatch(r"(?s)\[.*\]|\{.*\}|\(['\"].*\)", text):
        return [piece for each in text[1:-1].split(separator) if (piece := each.strip().strip("'\""))]
    return [piece for each in text.split(separator) if (piece := each.strip())]


def names_nobody(text: str) -> bool:
    """A gap, or what people answer in a form when they have nobody to name."""
    return is_gap(text) or _NOBODY.fullmatch(text) is not None


def members_of(cell: str, is_known: Callable[[str], object]) -> list[str]:
    """The labels in a cell that may list several, where labels are known. A word such as NA lists none."""
    if is_known(cell):
        return [cell]
    for separator, enough in ((r"[;|\n\x1f]", any), (r"[;,|+&/\n\x1f]|\band\b", any), (r"\s", all)):
        parts = [part for each in re.split(separator, cell) if (part := each.strip(" []'\""))]
        if parts and parts != [cell] and enough([is_known(part) for part in parts]):
            return parts
    return [] if names_nobody(cell) else [cell]


def names_any(cell: str, is_known: Callable[[str], object]) -> bool:
    return any(map(is_known, members_of(cell, is_known)))


def splitter(grid: Grid, column: int, fits: Callable[[str, list[list[str]]], bool]) -> Split | None:
    """How to split a column's cells, if they are lists. `fits` judges a separator by the lists that it makes."""
    seen = "".join(grid.sample(column))
    for separator in (each for each in _SEPARATORS if each in seen):
        cells = [cell for cell in grid.texts(column)[:_JUDGED] if cell]
        if separator == IN_CELL or fits(separator, [split(cell, separator) for cell in cells]):
            return partial(split, separator=separator)
    return None


def top_of_columns(grid: Grid) -> Record | None:
    return grid.header or next((row for row in grid.records if sum(map(bool, row.cells)) > 1), None)


def columns_below(grid: Grid) -> dict[str, list[str]]:
    """The first members below each heading, if they all hang from it with no gap and no repeat."""
    top = top_of_columns(grid)
    body = [row for row in grid.records if top and row.line > top.line]
    if (
        not top
        or not body
        or len(set(top.cells) - {""}) < len(top.cells)
        or any(row.cells[len(top.cells) :] for row in body)
    ):
        return {}
    found = {}
    for i, heading in enumerate(top.cells):
        column = [row.cell(i) for row in body]
        found[heading] = [cell for cell in column if not is_gap(cell)]
        if column[: len(found[heading])] != found[heading]:
            return {}
    return found if sum(len(set(each)) for each in found.values()) >= 0.97 * sum(map(len, found.values())) else {}


Link = tuple[str, str, int, int]  # the key, the member, its line and its column


def _down_columns(grid: Grid) -> Iterator[Link]:
    top = top_of_columns(grid)
    if top is None:
        raise grid.source.error("the columns layout needs a row of headings")
    yield from ((heading, "", top.line, 0) for heading in top.cells if heading)
    for cells, line in ragged_rows(grid.source, grid.delimiter, top.after):
        for i, cell in enumerate(cells):
            if cell and top.cell(i):
                yield top.cells[i], cell, line, i
            elif cell and i > 0:  # the first may number the rows
                raise grid.source.error(f"column {i + 1} has members and no heading", line)


def _along_rows(grid: Grid, found: Candidate) -> Iterator[Link]:
    last = max(found.members)
    is_open = found.layout == "lists" and last >= grid.width - 1  # rows further down may be longer
    for cells, line in grid.rows():
        key = " ".join(cells[i] for i in found.keys if i < len(cells) and cells[i]) if found.keys else f"row {line}"
        columns = [*found.members, *range(last + 1, len(cells))] if is_open else found.members
        texts = [(cells[i], min(i, last)) for i in columns if i < len(cells) and cells[i]]
        if found.split:
            texts = [(piece, i) for text, i in texts for piece in found.split(text)]
        yield from ((key, member, line, i) for member, i in texts or [("", last)])


def read_links(grid: Grid, found: Candidate, values: Mapping[int, float] | None = None) -> Cells:
    """A (key, member) row for each link. `values` gives the links of each column a number."""
    if found.layout == "rows" and len(found.keys) == 1 and not found.split and not values:
        return filled_down(grid, grid.scan(found.keys + found.members))
    links = list(_down_columns(grid) if found.layout == "columns" else _along_rows(grid, found))
    # Short lists are padded with such words as NA, which is a label only where it is a key too.
    gaps = {member for _, member, _, _ in links if len(member) < 5 and is_gap(member)} - {link[0] for link in links}
    cells = cells_of(grid.source, ((key, "" if member in gaps else member, line) for key, member, line, _ in links))
    if values:
        cells = replace(cells, numbers=np.array([values[link[3]] for link in links]).reshape(-1, 1))
    return filled_down(grid, cells)


def filled_down(grid: Grid, cells: Cells) -> Cells:
    """A key that is given only on its first row holds for the rows below. Where keys repeat, a gap is a slip."""
    keys = cells.texts[:, 0]
    if not len(keys) or keys[0] < 0 or keys.min() >= 0:
        return cells
    gaps = (keys < 0) & (cells.texts[:, 1] >= 0)
    given = np.unique(cells.lines, return_index=True)[1]
    named = keys[given][keys[given] >= 0]
    if gaps.sum() < max(2, 0.1 * len(keys)) or (named[1:] == named[:-1]).sum() > 0.05 * len(named):
        return cells
    above = keys[np.maximum.accumulate(np.where(keys >= 0, np.arange(len(keys)), 0))]
    grid.notes.append("an empty key repeats the one above")
    return replace(cells, texts=np.stack([np.where(gaps, above, keys), cells.texts[:, 1]], axis=1))
