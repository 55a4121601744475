"""DataFrames and Series as the text of a table, so that one reader takes them and files alike.

They are known by their attributes, and pandas is never imported.
"""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.errors import InputError, show
from .quoting import csv_line, protect

Columns = Mapping[str, tuple[Hashable, ...]]
_COLLECTIONS = (list, tuple, set, frozenset, np.ndarray)
IN_CELL = "\x1f"  # parts the members of a list that stands in one cell; no label holds it


def is_frame(given: Any) -> bool:
    return hasattr(given, "to_numpy") and (hasattr(given, "columns") or hasattr(given, "to_frame"))


def is_records(given: Any) -> bool:
    """A list of dicts, which is a table with a dict for each row."""
    return isinstance(given, list | tuple) and bool(given) and all(isinstance(row, Mapping) for row in given)


def rows_of_records(records: Any) -> list[list[Any]]:
    """The headings, and then a row for each record."""
    headings = list(dict.fromkeys(key for row in records for key in row))
    return [headings, *([row.get(key) for key in headings] for row in records)]


def cell_text(value: Any, originals: dict[str, Hashable]) -> str:
    """Notes in `originals` what the text stands for, where that is not the text itself."""
    if isinstance(value, _COLLECTIONS) and not isinstance(value, tuple):
        return "".join(cell_text(member, originals) + IN_CELL for member in value)
    if value is None or type(value).__name__ in ("NAType", "NaTType") or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)  # one gap turns a column of whole numbers into floats
    if hasattr(value, "total_seconds"):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        return f"{'-' if value.total_seconds() < 0 else ''}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    text = str(value).strip(" \t\xa0").replace("\0", "")
    if text != value and isinstance(value, Hashable):
        originals.setdefault(text, value)
    return text


def rows_as_csv(rows: Iterable[Iterable[Any]], originals: dict[str, Hashable]) -> bytes:
    def cell(value: Any) -> str:
        text = cell_text(value, originals)
        return text if isinstance(value, float | np.floating) else protect(text)  # -inf and -1e-05 stay numbers

    lines = (csv_line(list(map(cell, row)), ";") for row in rows)
    return "\n".join(lines).encode(errors="backslashreplace")


def _values(column: Any) -> list[Any]:
    values = column.to_list()
    if column.name is not None:
        return list(values)
    return [list(value) if isinstance(value, tuple) else value for value in values]


def rows_of_frame(frame: Any, chosen: Columns) -> tuple[Iterable[Any], bool, Columns]:
    """The rows, whether the first is a header, and the chosen columns by their new places."""
    if is_records(frame):
        return rows_of_records(frame), True, chosen
    is_series = not hasattr(frame, "columns")
    if is_series:
        headings, columns = [frame.name], [_values(frame)]
    else:
        headings = list(frame.columns)
        columns = [column.to_list() for _, column in frame.items()] if hasattr(frame, "items") else [*map(list, frame)]
    own = len(headings)
    unnamed = headings in (list(range(own)), [None])
    index = getattr(frame, "index", None)
    # An index of plain row numbers, even with some filtered out, is not data.
    if index is not None and (is_series or any(index.names) or getattr(index.dtype, "kind", "O") not in "iu"):
        headings = [*index.names, *headings]
        columns = [*(index.get_level_values(level).to_list() for level in range(index.nlevels)), *columns]
        unnamed = headings == [None] * len(headings)

    def position(column: Hashable) -> Hashable:
        if not isinstance(column, int):
            return column
        if column in headings and not unnamed:
            return headings.index(column) + 1
        if not 1 <= column <= own:
            raise InputError(f"there is no column {show(column)}; positions count from 1 to {own}")
        return column + len(headings) - own

    rows = zip(*columns, strict=True)
    placed = {role: tuple(map(position, given)) for role, given in chosen.items()}
    return rows if unnamed else [headings, *rows], not unnamed, placed


def square_frame(frame: Any, missing: float = 0) -> tuple[Floats, list[Hashable]] | None:
    """The numbers and the labels of a frame whose rows and columns bear the same labels.

    It is plainly a matrix, and may be large, so it does not pass through text. An empty cell mirrors its opposite.
    """
    labels, index = list(getattr(frame, "columns", ())), getattr(frame, "index", ())
    if not labels or len(labels) != len(index) or len(set(labels)) < len(labels) or set(labels) != set(index):
        return None
    try:
        values = np.array(frame.loc[labels, labels].to_numpy(np.float64, na_value=np.nan))
    except (TypeError, ValueError):
        return None
    if labels == list(range(len(labels))) and len(labels) <= 3 and not np.array_equal(values, values.T, equal_nan=True):
        return None  # a few pairs, with no headings
    values = np.where(np.isnan(values), values.T, values)
    values[np.isnan(values)] = missing
    np.fill_diagonal(values, 0)
    if not np.triu(values, 1).any() or not np.tril(values, -1).any():
        values = values + values.T
    return values, labels


def row_labels(frame: Any) -> dict[str, Hashable]:
    """The index, by the numbers from 1 that a reader gives to rows that no column names."""
    index = list(getattr(frame, "index", ())) if is_frame(frame) else []
    labels = index if len(set(index)) == len(frame) else range(len(frame))
    return {str(row + 1): label for row, label in enumerate(labels)}
