"""A plan's table with the other columns of the input beside it."""

import re
from collections.abc import Iterable, Mapping, Sequence

from .reading import Reading
from .tables.roles import plain

Columns = Sequence[tuple[str, Mapping[str, object]]]  # a heading, and the cell of each label


def columns_of(reading: Reading) -> Columns:
    """Of an input that has a row for each label."""
    grid = reading.table
    columns = grid.in_use()
    grid.fetch(columns)
    row_at = {line: row for row, line in enumerate(grid.lines.tolist())}
    rows = {str(label): row_at[line] for label, line in reading.lines.items()}
    found = []
    for column in columns:
        cells = grid.texts(column)
        found.append((grid.headings[column] or f"column {column + 1}", {v: cells[row] for v, row in rows.items()}))
    return found


def _value(cell: object) -> object:
    """A number where that changes no digit, so that a spreadsheet can sort and sum it. 007 stays text."""
    if isinstance(cell, str) and re.fullmatch(r"-?[0-9.]{1,15}", cell):
        number = re.fullmatch(r"-?\d+(\.\d+)?", cell) and (float(cell) if "." in cell else int(cell))
        return number if str(number) == cell else cell
    return cell if cell is None or isinstance(cell, str | int | float) else str(cell)


def beside(rows: Iterable[Sequence[object]], columns: Columns) -> list[Sequence[object]]:
    """`rows` are a header and a body whose first column has the labels. A column that they have is not repeated."""
    header, *body = rows
    own = {plain(str(heading)): [str(row[i]) for row in body] for i, heading in enumerate(header)}
    labels = [str(row[0]) for row in body]
    headings, added = list(header), []
    for heading, by_label in columns:
        cells = [by_label.get(label) for label in labels]
        if list(map(str, cells)) not in (labels, own.get(plain(heading))):
            headings.append(f"{heading} in the input" if plain(heading) in own else heading)
            added.append(list(map(_value, cells)))
    return [headings, *([*row, *cells] for row, *cells in zip(body, *added, strict=True))]
