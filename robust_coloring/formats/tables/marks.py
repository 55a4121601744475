"""What may stand in a matrix: numbers and ticks. A column of anything else beside it holds notes."""

from dataclasses import replace
from typing import Any

from ...model.errors import InputError, show
from .frames import cell_text
from .grid import Grid, is_gap
from .quoting import csv_line, protect
from .roles import Role
from .scanning import looks_like_number, ragged_rows
from .schema import CELLS

_TICKS = "x \u00d7 ✓ ✔ ☑ ✗ ✘ ✅ √ • ● * + y yes true t ja j oui si sí sim wahr vrai"
_BLANKS = "n no false f nein nee non não falsch faux ☐"
_MOST_LABELS = 3  # columns before a matrix, such as a code and a name
NOTES = Role("notes", "note comment remark description reason why because bemerkung notiz grund")
_BESIDE = Role("id", f"code index {NOTES.name} {NOTES.spellings}")


def tick_of(text: str) -> bool | None:
    """None if the text is neither a tick nor the lack of one."""
    text = text.lower().replace(",", ".").removesuffix(".0").removesuffix("\ufe0f")
    if text == "1" or text in _TICKS.split():
        return True
    return False if text == "0" or is_gap(text) or text in _BLANKS.split() else None


def is_yes(value: Any, name: str) -> bool:
    """A Python value, read as it would be in a cell, so that "no" is no."""
    if not isinstance(value, str):
        return bool(cell_text(value, {})) and bool(value)  # a missing value has no text
    tick = tick_of(value.strip())
    if tick is None:
        raise InputError(f"{name} must be yes or no, not {show(value)}")
    return tick


def is_entry(text: str) -> bool:
    return looks_like_number(text) or tick_of(text) is not None


def _spare_columns(top: list[str], body: list[list[str]]) -> list[int]:
    """Those beside a matrix that hold notes, or that label its rows a second time."""
    columns = [[cell for cells in body for cell in cells[i : i + 1]] for i in range(max(map(len, [top, *body])))]
    is_words = [
        2 * sum(map(is_entry, held)) < len(held) for held in ([c for c in cs if not is_gap(c)] for cs in columns)
    ]
    key = max(range(min(len(columns), _MOST_LABELS)), key=lambda i: len(set(columns[i]).intersection(top[i + 1 :])))
    labels = set(columns[key]) - {""}
    if len(labels) < len(body) or len(labels.intersection(top[key + 1 :])) < max(2, len(labels) - 1):
        is_square = len(columns) - 2 in (len(body), len(body) + 1)
        return [1] if is_square and is_words[0] and is_words[1] and not any(is_words[2:]) else []
    if key and not is_words[key] and not is_words[0]:
        return []  # numbers that match by chance
    headings, spare = [*top, *[""] * len(columns)], []
    for i, cells in enumerate(columns):
        is_note = (is_words[i] and labels.isdisjoint(cells)) or _BESIDE.is_named_by(headings[i])
        if i != key and headings[i] not in labels and (i < key or is_note):
            spare.append(i)
    return spare


def without_notes(grid: Grid) -> Grid:
    """A matrix whose rows and columns bear the same labels, without the columns of words beside it."""
    records = [record for record in grid.records if len(record.cells) > 1]
    if len(records) < 3:
        return grid
    top = records[0].cells
    spare = _spare_columns(top, [record.cells for record in records[1:]])
    notes = {column: "".join(top[column : column + 1]) or f"column {column + 1}" for column in spare}
    if not notes:
        return grid
    lines: list[str] = []
    for cells, line in ragged_rows(grid.source, grid.delimiter, records[0].at):
        lines += [""] * (line - 1 - len(lines))  # errors keep their line numbers
        lines.append(csv_line([protect(cell) for i, cell in enumerate(cells) if i not in notes], grid.delimiter))
    flaws = {column: flaw for column, flaw in grid.source.flaws.items() if column not in notes}
    text = "\n".join(lines).encode()
    bare = Grid(replace(grid.source, text=text, delimiter=grid.delimiter, columns={}, flaws=flaws), CELLS)
    bare.notes.append(f"the notes beside the matrix are ignored ({', '.join(notes.values())})")
    return bare
