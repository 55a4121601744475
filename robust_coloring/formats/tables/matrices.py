"""The matrix layout: labelled or bare, whole or a triangle, of numbers or of ticks."""

import contextlib
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from ...model.arrays import Array, Floats
from ...model.errors import InputError, show, show_some
from ...model.palette import as_text
from ..source import Source
from .grid import Grid, is_gap
from .headers import below_titles, heads_a_matrix
from .marks import NOTES, is_entry, tick_of
from .roles import TOTALS, Role, plain
from .scanning import HEAD_ROWS, Record, looks_like_number, scan

ROUNDING = 1e-3  # of the largest value: the two halves of a measured matrix may differ by this much
_MOST_LABELS = 3  # columns before a matrix, such as a code and a name
_BESIDE = Role("id", f"code index name label {NOTES.name} {NOTES.spellings}")


@dataclass(frozen=True)
class Matrix:
    source: Source
    labels: list[str]
    values: Floats  # square; NaN where a cell is empty, and inf for a tick
    lines: Array  # of each row
    is_labelled: bool  # whether the rows and the columns bear the same labels, which leaves no doubt of the layout
    corner: str = ""
    has_ticks: bool = False

    def place(self, *rows: int) -> str:
        return self.source.place(*(self.lines[row] for row in rows))


def is_binary(values: Floats) -> bool:
    return bool(((values == 0) | (values == 1) | np.isnan(values) | np.eye(len(values), dtype=bool)).all())


def _entries(grid: Grid, first: Record, key: int | None, columns: list[int]) -> Matrix:
    """The rows from `first` on as they stand, which may not be square. `key` is the column of their labels."""
    source, keys, width = grid.source, [] if key is None else [key], max(len(row.cells) for row in grid.records)
    source.require_sound(keys + columns)
    with contextlib.suppress(InputError):
        cells = scan(source, grid.delimiter, first.at, width, keys, columns)
        return Matrix(source, cells.column(0) if keys else [], cells.numbers, cells.lines, False)
    cells = scan(source, grid.delimiter, first.at, width, keys + columns, [])
    codes, values = cells.texts[:, len(keys) :], np.full(len(cells.names) + 1, np.nan)
    numbers = {}
    for code in np.unique(codes[codes >= 0]).tolist():
        text = cells.names[code]
        if not is_entry(text):
            cells.refuse((codes == code).any(axis=1), f"{show(text)} is neither a number nor a tick")
        elif looks_like_number(text) and not is_gap(text):
            numbers[code] = f'"{text}"'
        elif tick_of(text):
            values[code] = np.inf
    has_ticks = bool(np.isinf(values).any())
    # The scanner reads each distinct number once, so that decimal marks follow the rules of every table.
    listed = Source(source.name, "\n".join(numbers.values()).encode(), decimal=source.decimal)
    try:
        values[list(numbers)] = scan(listed, grid.delimiter, (0, 1), 1, [], [0]).numbers[:, 0]
    except InputError as error:
        raise source.error(str(error).split(": ", 1)[-1]) from error
    return Matrix(source, cells.column(0) if keys else [], values[codes], cells.lines, False, "", has_ticks)


def _squared(values: Floats, size: int | None) -> Floats | None:
    """Puts a triangle that was written flush left, or without its diagonal, in its place."""
    known = ~np.isnan(values)
    rows, lengths = len(values), (known * np.arange(1, values.shape[1] + 1)).max(axis=1, initial=0)
    width = int(lengths.max())
    square: Floats
    if rows > 2 and lengths[0] == width and (lengths == width - np.arange(rows)).all() and lengths[-1] <= 1:
        shift = int(size > width if size else values[lengths > 0, 0].any())
        square = np.full((width + shift, width + shift), np.nan)
        for row in range(min(rows, width)):
            square[row, row + shift :] = values[row, : width - row]
        return square
    n = size or max(rows, width)
    is_lower = rows > 2 and (lengths == 1 + np.arange(rows)).all()
    shift = int(is_lower and (size == rows + 1 if size else np.nan_to_num(values.diagonal()).all()))
    n = max(n, rows + shift)
    if width > n or rows > n or (not size and min(rows, width) < n - 1):
        return None
    square = np.full((n, n), np.nan)
    square[shift : shift + rows, :width] = values[:, :width]
    return square


def _is_half(values: Floats) -> bool:
    known = np.nan_to_num(values)
    return not np.triu(known, 1).any() or not np.tril(known, -1).any()


def _by_labels(grid: Grid, top: Record, headings: list[str], rows: Matrix) -> Matrix:
    """Puts each cell where its two labels say."""
    spelled = {as_text(heading): heading for heading in headings}  # an accent has two spellings
    source, names, values = grid.source, [spelled.get(as_text(name), name) for name in rows.labels], rows.values
    if len(names) > 2 and names == headings[: len(names)] and np.isnan(values[1, -1]) and not np.isnan(values[0, -2]):
        square = _squared(values, len(headings))  # an upper triangle that is flush left
        values = values if square is None else square
    down, across = ([i for i, name in enumerate(each) if plain(name) not in TOTALS] for each in (names, headings))
    if len(down) < len(names) or len(across) < len(headings):
        grid.notes.append("the totals are left out")
    for labels, lines in ((headings, [top.line] * len(headings)), (names, rows.lines)):
        first: dict[str, int] = {}
        for i, label in enumerate(labels):
            if not label or first.setdefault(label, i) != i:
                raise source.error(f"{show(label)} is in the matrix twice" if label else "a label is missing", lines[i])
    index = {name: i for i, name in enumerate(dict.fromkeys([headings[j] for j in across] + [names[i] for i in down]))}
    is_triangle = names[:-1] == headings[1:] or names[1:] == headings[:-1]  # without its empty row and column
    if len(index) > max(len(across), len(down)) and not is_triangle and source.layout is None:
        cause = f"the row {show(list(index)[len(across)])} has no column"
        raise source.error(f"{cause}; mend it, or give --layout matrix", top.line)
    rowless = sorted({headings[j] for j in across} - set(names)) if len(across) > len(down) else []
    if rowless and source.layout is None and (rowless[1:] or not _is_half(values)):  # a triangle may omit its empty row
        told = f"I took {show_some(rowless, 4)} for more of the matrix, though no row bears such a label"
        grid.guess(told, "give --layout matrix if that is right, or remove what is no part of the matrix", top.line)
    square, at = np.full((len(index), len(index)), np.nan), np.full(len(index), top.line)
    places = [index[names[i]] for i in down]
    square[places, : len(across)], at[places] = values[np.ix_(down, across)], rows.lines[down]
    return replace(rows, labels=list(index), values=square, lines=at, is_labelled=True)


def _looks_square(values: Floats) -> bool:
    """With no labels to go by: an even diagonal, and halves that mirror each other unless there are many rows."""
    known = np.nan_to_num(values, posinf=1, neginf=-1)
    mirrored = np.allclose(known, known.T, rtol=0, atol=ROUNDING * np.abs(known).max())
    if len(values) <= 3:
        is_half = bool(np.isnan(values[np.triu_indices(len(values), 1)]).all())
        return len(values) == 3 and (mirrored or is_half) and not known.diagonal().any()
    return bool(mirrored or _is_half(values) or not known.diagonal().any())


def _are_words(cells: list[str]) -> bool:
    held = [cell for cell in cells if not is_gap(cell)]
    return 2 * sum(map(is_entry, held)) < len(held) or (len(set(held)) == len(held) > 2 and "".join(held).isalpha())


def _note_spare(grid: Grid, headings: list[str], spare: list[int]) -> None:
    if spare:
        named = ", ".join("".join(headings[i : i + 1]) or f"column {i + 1}" for i in spare)
        grid.notes.append(f"the notes beside the matrix are ignored ({named})")
        grid.source = replace(grid.source, flaws={i: flaw for i, flaw in grid.source.flaws.items() if i not in spare})


def _labelled(grid: Grid, top: Record, body: list[Record], columns: list[list[str]], insist: bool) -> Matrix | None:
    """A column holds the same labels as the top row. Other columns of words, and any before it, hold notes."""
    key = max(
        [*range(len(columns))[:_MOST_LABELS], len(columns) - 1], key=lambda i: len({*columns[i]} & {*top.cells} - {""})
    )
    if not _are_words(columns[key]) and (key >= _MOST_LABELS or not _are_words(columns[0]) or is_entry(top.cell(key))):
        key = 0  # numbers match by chance
    labels = set(columns[key]) - {""}
    headings = ["", *top.cells] if key == 0 and top.cells[0] in labels else top.cells  # R writes no corner
    shared, has_names = labels.intersection(headings[:key] + headings[key + 1 :]), _are_words(columns[key])
    repeats_keys = top.cells == columns[0] and len(body[-1].cells) > len(body)
    above = [cell for cell in (top.cells[1:] if has_names else top.cells) if cell != "--"]
    is_headed = heads_a_matrix(grid.source, above, looks_like_number, repeats_keys)
    is_no_chance = has_names or len(shared) == len(body) or len(shared) > 5
    is_oblong = grid.layout and has_names and len(top.cells) != len(body) + 1 and not is_entry(top.cells[-1])
    if not is_headed or not (is_oblong or (len(shared) > max(1, len(body) / 2) and is_no_chance)):
        return None
    spare, used = [], []
    for i, (heading, cells) in enumerate(zip_longest(headings, columns, fillvalue="")):
        is_note = _BESIDE.is_named_by(heading) or (_are_words(list(cells)) and labels.isdisjoint(cells))
        if i != key and heading not in labels and (is_note or i < key < _MOST_LABELS):
            spare.append(i)
        elif i != key and i < len(headings):
            used.append(i)
    entries = [cell for i in used if i < len(columns) for cell in columns[i] if cell]
    is_framed = len(body) > 2 and columns[key] == [headings[i] for i in used] and labels.isdisjoint(entries)
    if not entries or not (insist or is_framed or sum(map(is_entry, entries)) >= 0.9 * len(entries)):
        return None
    _note_spare(grid, headings, spare)
    rows = replace(_entries(grid, body[0], key, used), corner="".join(headings[key : key + 1]))
    return _by_labels(grid, top, [headings[i] for i in used], rows)


def _bare(grid: Grid, top: Record, body: list[Record], columns: list[list[str]], insist: bool) -> Matrix | None:
    """The rows or the columns have no labels, or other ones, so only the shape shows a matrix."""
    has_two_labels = len(columns) > 2 and _are_words(columns[1]) and is_entry(top.cell(2))
    above = [] if has_two_labels else top.cells[1:]
    is_headed = heads_a_matrix(grid.source, above, is_entry, top == grid.header and not has_two_labels)
    # Row numbers, or labels that differ from the headings, stand in the first column too.
    has_names = _are_words(columns[0]) or (is_headed and not top.cells[0])
    spare = [1] if has_names and len(columns) > 3 and _are_words(columns[1]) else []
    used = list(range(1 + len(spare) if has_names else 0, max(len(columns), len(top.cells), 2)))
    entries = [cell for column in columns[1 + len(spare) :] for cell in column if cell]
    if len(grid.records) == HEAD_ROWS and len(body[-1].cells) > len(body[-9].cells):  # a triangle grows on
        used = list(range(used[0], max(len(cells) for cells, _ in grid.rows())))
    if not insist and sum(map(is_entry, entries)) < 0.9 * len(entries):
        return None
    try:
        rows = _entries(grid, body[0] if is_headed else top, 0 if has_names else None, used)
    except InputError:
        if insist:
            raise
        return None
    labels, count = rows.labels or (top.cells if is_headed else []), len(rows.values)
    square = _squared(rows.values, len(labels) or None) if count else None
    if square is None and insist:
        raise grid.source.error("a matrix must be square, and this has {} rows of {}".format(*rows.values.shape))
    if square is None:
        return None
    is_point_like = is_headed and len(labels) <= (3 if has_names else 2)
    has_gaps = count < len(square) - 1 or (labels and np.isnan(square).all(axis=0).sum() > 1)
    if not insist and (is_point_like or has_gaps or not _looks_square(square)):
        return None
    if len(set(labels) - {""}) != len(square):
        labels = [str(i + 1) for i in range(len(square))]
    _note_spare(grid, top.cells if is_headed else [], spare)
    return replace(rows, labels=labels, values=square, lines=np.resize(rows.lines, len(square)))


def find_matrix(grid: Grid, insist: bool = False) -> Matrix | None:
    """The table as a square matrix, if it is one. With `insist` it must be."""
    header = grid.header.cells if grid.header else []
    records = below_titles([row for row in grid.records if row.line >= grid.line or len(row.cells) >= len(header)])
    if len(records) < 2 and insist:
        raise grid.source.error("a matrix needs at least two rows")
    width = max((len(row.cells) for row in records), default=0)
    is_long = grid.source.most_lines() > 3 * width + 100 and len({len(row.cells) for row in records[-9:]}) < 9
    if not insist and (is_long or not 2 <= len(records) <= width + 2):
        return None
    top, *body = records
    columns = list(map(list, zip_longest(*(row.cells for row in body), fillvalue="")))
    return _labelled(grid, top, body, columns, insist) or _bare(grid, top, body, columns, insist)
