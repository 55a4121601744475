"""The layouts in which a key has many members: across a row, inside one cell, or down a column."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from .frames import IN_CELL
from .grid import Grid, is_gap
from .headers import shape
from .scanning import Cells, Record, cells_of, ragged_rows

_SEPARATORS = (IN_CELL, "\n", ";", "|", ",", "/", "+", ":", " ")  # the first that fits is the one
_NOBODY = re.compile(r"(?i)(no|nope|no[ -]?one|nobody|any(one|body)?|no preference|(i )?don.?t (mind|care))[.!]?")
_JUDGED = 3000  # cells, from which a separator is judged


def split(text: str, separator: str | None) -> list[str]:
    if separator is None:
        return [text] if text else []
    if separator != IN_CELL and (text[:1] + text[-1:] in ("[]", "{}") or text[:2] + text[-1:] in ("(')", '(")')):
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


def _separator(grid: Grid, column: int, fits: Callable[[str, list[list[str]]], bool]) -> str | None:
    seen = "".join(grid.sample(column))
    if IN_CELL in seen:
        return IN_CELL
    for separator in (each for each in _SEPARATORS if each in seen):
        cells = [cell for cell in grid.texts(column)[:_JUDGED] if cell]
        if fits(separator, [split(cell, separator) for cell in cells]):
            return separator
    return None


def separator_among_keys(grid: Grid, key: int, column: int) -> str | None:
    """Where members are keys too, a cell is a list if its pieces are keys and it is not: "Korea, South" is one."""
    keys = grid.sample(key)
    is_keyed = grid.source.layout == "lists" or len(set(keys)) == len(keys)
    if not is_keyed and not re.search(f"[;|,{IN_CELL}]", "".join(set(grid.sample(column)) - set(keys))):
        return None

    def fits(separator: str, lists: list[list[str]]) -> bool:
        known = grid.labels(key)
        lists = [each for each in lists if len(each) > 1]
        whole = sum(separator.join(each) in known or f"{separator} ".join(each) in known for each in lists)
        pieces = [piece for each in lists for piece in each]
        share = 0.5 if separator in " /+:" else 0 if grid.source.layout == "lists" else 0.25
        return (
            bool(pieces) and sum(piece in known for piece in pieces) >= share * len(pieces) and 2 * whole < len(lists)
        )

    return _separator(grid, column, fits)


def separator_of_members(grid: Grid, key: int | None, column: int) -> str | None:
    """Where members are of another kind, a cell is a list if each key has one row and the pieces come back."""

    def fits(separator: str, lists: list[list[str]]) -> bool:
        long = [each for each in lists if len(each) > 1]
        pieces = Counter(piece for each in {*map(tuple, lists)} for piece in each)
        if not long or (separator in " /+:" and any(shape(piece) == "a" for piece in pieces) and separator != "+"):
            return bool(long) and grid.source.layout == "lists" and separator == " "
        if grid.source.layout == "lists":
            return True
        is_two_words = separator == "," and {*map(len, lists)} == {2} and {*map(shape, pieces)} == {"a"}
        if is_two_words and {each[0] for each in lists}.isdisjoint(each[1] for each in lists):
            return False  # a surname and a first name
        alone = {each[0] for each in lists if len(each) == 1}
        if 2 * sum(piece in alone for each in long for piece in each) > sum(map(len, long)):
            return True
        is_keyed = key is None or grid.distinct(key) >= 0.9 * grid.filled(key)
        varies = len(set(map(len, lists))) > 1
        if separator in " /+:":
            return is_keyed and len(set(map(shape, pieces))) <= 2 and (varies or max(pieces.values()) > 1)
        return is_keyed and (separator != "," or max(pieces.values()) > 1 or (varies and 2 * len(long) > len(lists)))

    return _separator(grid, column, fits)


def read_lists(
    grid: Grid, keys: Sequence[int], members: Sequence[int], separator: str | None = None, open_ended: bool = False
) -> Cells:
    """A (key, member) row for each member. With no `keys` a row is its own key; `open_ended` rows run on."""

    def links() -> Iterator[tuple[str, str, int]]:
        for cells, line in grid.rows():
            key = " ".join(cells[i] for i in keys if i < len(cells) and cells[i]) if keys else f"row {line}"
            texts = [cells[i] for i in members if i < len(cells)] + (cells[max(members) + 1 :] if open_ended else [])
            found = [piece for text in texts for piece in split(text, separator)]
            yield from ((key, member, line) for member in found or [""])

    return _without_gaps(cells_of(grid.source, links()))


def _without_gaps(cells: Cells) -> Cells:
    """Short lists are padded with such words as NA, which is a label only where it is a key too."""
    keys = set(np.unique(cells.texts[:, 0]).tolist())
    gaps = [code for code, name in enumerate(cells.names) if len(name) < 5 and is_gap(name) and code not in keys]
    if not gaps:
        return cells
    members = ["" if code in gaps or code < 0 else cells.names[code] for code in cells.texts[:, 1].tolist()]
    return cells_of(cells.source, zip(cells.column(0), members, cells.lines.tolist(), strict=True))


def top_of_columns(grid: Grid) -> Record | None:
    return grid.header or next((row for row in grid.records if sum(map(bool, row.cells)) > 1), None)


def columns_below(grid: Grid, top: Record) -> list[list[str]] | None:
    """The first members of each column, if they hang from its heading with no gap and no repeat."""
    body = [row for row in grid.records if row.line > top.line]
    if len(set(top.cells) - {""}) < len(top.cells) or not body or any(len(row.cells) > len(top.cells) for row in body):
        return None
    columns = [[row.cells[i] if i < len(row.cells) else "" for row in body] for i in range(len(top.cells))]
    members = [[cell for cell in column if not is_gap(cell)] for column in columns]
    hang = all(whole[: len(each)] == each for whole, each in zip(columns, members, strict=True))
    return members if hang and sum(len(set(each)) for each in members) >= 0.97 * sum(map(len, members)) else None


def read_columns(grid: Grid) -> Cells:
    """A (heading, member) row for each cell below the headings."""
    if (top := top_of_columns(grid)) is None:
        raise grid.source.error("the columns layout needs a row of headings")

    def links() -> Iterable[tuple[str, str, int]]:
        yield from ((heading, "", top.line) for heading in top.cells if heading)
        for cells, line in ragged_rows(grid.source, grid.delimiter, top.after):
            for i, cell in enumerate(cells):
                if cell and not any(top.cells[i : i + 1]):
                    if i == 0:
                        continue  # row numbers
                    raise grid.source.error(f"column {i + 1} has members and no heading", line)
                if cell:
                    yield top.cells[i], cell, line

    return _without_gaps(cells_of(grid.source, links()))


def filled_down(cells: Cells, notes: list[str]) -> Cells:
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
    notes.append("an empty key repeats the one above")
    return replace(cells, texts=np.stack([np.where(gaps, above, keys), cells.texts[:, 1]], axis=1))
