"""What may stand in a matrix: numbers and ticks. A column of anything else beside it holds notes."""

from dataclasses import replace
from typing import Any

from ...model.errors import InputError, show
from .frames import cell_text
from .grid import Grid, is_gap
from .quoting import csv_line, protect
from .roles import Role
from .scanning import looks_like_number, ragged_rows

_TICKS = "x \u00d7 ✓ ✔ ☑ ✗ ✘ ✅ √ • ● * + y yes true t ja j oui si sí sim wahr vrai"
_BLANKS = "n no false f nein nee non não falsch faux ☐"
NOTES = Role("notes", "note comment remark description reason why because bemerkung notiz grund")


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


def without_notes(grid: Grid) -> Grid:
    """A matrix whose rows and columns bear the same labels, without the columns of words beside it."""
    records = [record for record in grid.records if len(record.cells) > 1]
    if len(records) < 3:
        return grid
    top, body = records[0].cells, [record.cells for record in records[1:]]
    firsts = {cells[0] for cells in body} - {""}
    if len(firsts) < len(body) or len(firsts.intersection(top[1:])) < max(2, len(firsts) - 1):
        return grid
    notes = {}
    for column in range(1, max(map(len, [top, *body]))):
        heading = "".join(top[column : column + 1])
        held = [cell for cells in body for cell in cells[column : column + 1] if not is_gap(cell)]
        is_words = 2 * sum(map(is_entry, held)) < len(held) and firsts.isdisjoint(held)
        if heading not in firsts and (is_words or NOTES.is_named_by(heading)):
            notes[column] = heading or f"column {column + 1}"
    if not notes:
        return grid
    lines: list[str] = []
    for cells, line in ragged_rows(grid.source, grid.delimiter, records[0].at):
        lines += [""] * (line - 1 - len(lines))  # errors keep their line numbers
        lines.append(csv_line([protect(cell) for i, cell in enumerate(cells) if i not in notes], grid.delimiter))
    flaws = {column: flaw for column, flaw in grid.source.flaws.items() if column not in notes}
    text = "\n".join(lines).encode()
    bare = Grid(replace(grid.source, text=text, delimiter=grid.delimiter, columns={}, flaws=flaws), ())
    bare.notes.append(f"the notes beside the matrix are ignored ({', '.join(notes.values())})")
    return bare
