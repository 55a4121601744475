"""Matrices as Python users hold them: with labels in any order, and with one half left blank."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from .arrays import Array, row_blocks
from .build import square_array
from .errors import InputError, show_some


def _order(labels: Sequence[Hashable], wanted: Sequence[Hashable]) -> list[int] | None:
    """Where each wanted label is, if the two lists hold the same. A CSV file leaves headings as text, so 7 is "7"."""
    for form in (lambda label: label, lambda label: str(label).strip()):
        at = {form(label): position for position, label in enumerate(labels)}
        if len(at) == len(labels) == len(wanted) and set(at) == set(map(form, wanted)):
            return [at[form(label)] for label in wanted]
    return None


def _only_counts(labels: list[Hashable]) -> bool:
    return labels == list(range(len(labels)))


def _of_frame(frame: Any, name: str) -> tuple[Array, list[Hashable] | None]:
    rows, columns = frame.index.to_list(), frame.columns.to_list()
    if len(columns) == len(rows) + 1 and _order(columns[1:], frame.iloc[:, 0].to_list()) is not None:
        return _of_frame(frame.set_index(columns[0]), name)
    array = square_array(frame.astype(object).where(frame.notna(), np.nan) if frame.isna().any().any() else frame, name)
    order = _order(columns, rows)
    if order is not None:
        same = order == list(range(len(order)))
        return array if same else array[:, order], None if _only_counts(rows) else rows
    if _only_counts(rows) or _only_counts(columns):
        return array, columns if _only_counts(rows) else rows
    if set(rows) & set(columns) and rows != columns:
        odd = sorted(set(rows) ^ set(columns), key=str)
        cause = f"{show_some(odd, 5)} is on one side only" if odd else "some are repeated"
        raise InputError(f"the rows and the columns of {name} must have the same labels, and {cause}")
    return array, rows


def labelled_square(matrix: Any, name: str, labels: Sequence[Hashable] | None) -> tuple[Any, Sequence[Hashable] | None]:
    """The numbers and their labels. A DataFrame that has the given labels is put in their order."""
    if hasattr(matrix, "tocsr"):
        return matrix, labels
    if not hasattr(matrix, "iloc") or matrix.ndim != 2:
        array = square_array(matrix, name)
        return array, list(matrix.columns) if labels is None and hasattr(matrix, "columns") else labels
    array, own = _of_frame(matrix, name)
    if labels is None or own is None:
        return array, own if labels is None else labels
    order = _order(own, labels)
    if order is not None:
        return array[np.ix_(order, order)], labels
    if name == "conflicts" and not _only_counts(list(labels)):
        raise InputError(f"conflicts must have the labels of the matrix, and it has {show_some(own, 5)}")
    return array, labels


def _below_is_all(matrix: Array, blank: float) -> bool:
    for rows in row_blocks(len(matrix), len(matrix)):
        filled = ~np.isnan(matrix[rows]) if np.isnan(blank) else matrix[rows] != blank
        if np.tril(filled, rows.start - 1).any():
            return False
    return True


def mirrored(matrix: Any) -> Any:
    """A triangular matrix, whose other half is all NaN or all 0, made symmetric. Any other is returned as it is."""
    if hasattr(matrix, "tocsr"):
        entries = matrix.tocoo()
        side = np.sign(entries.row.astype(np.int64) - entries.col)[entries.data != 0]
        return matrix if (side > 0).any() and (side < 0).any() else (entries + entries.T)
    for blank in (np.nan, 0):
        for upper in (matrix, matrix.T):
            if _below_is_all(upper, blank):
                return np.where(np.tri(len(upper), dtype=bool), upper.T, upper)
    return matrix
