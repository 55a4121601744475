"""The points that a Python caller has, as an array and its labels."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ...formats.source import load
from ...formats.tables.frames import row_labels, square_frame
from ...formats.tables.grid import Grid
from ...formats.tables.scanning import HEAD_ROWS
from ...model.errors import InputError, show_some, warn
from .columns import POINTS, label_and_coordinates
from .reading import read_points

Labels = Iterable[Hashable] | None


def without_gaps(points: Any, labels: Labels) -> tuple[Any, Labels]:
    try:
        array = np.array(points, np.float64)
        gaps = np.asarray(np.isnan(array.reshape(len(array), -1)).any(axis=1))
        names = list(zip(range(len(array)) if labels is None else labels, gaps.tolist(), strict=True))
    except (TypeError, ValueError) as error:
        raise InputError(f"the points must be rows of numbers, with a label for each: {error}") from error
    if gaps.any():
        warn(f"rows with a missing number are left out ({gaps.sum():,}): {show_some(n for n, gap in names if gap)}")
    return array[~gaps], [name for name, gap in names if not gap]


def _is_all_coordinates(frame: Any, metric: str, has_labels: bool) -> bool:
    """Then a frame, which may be large, is an array, and need not pass through text."""
    array, headings = np.asarray(frame), list(getattr(frame, "columns", ()))
    if array.dtype.kind not in "biuf" or not array.size:
        return False
    if metric == "haversine":
        return headings == [0, 1]
    if has_labels or metric == "precomputed" or all(isinstance(heading, int) for heading in headings):
        return True
    grid = Grid(load(frame[:HEAD_ROWS]), POINTS)
    return len(label_and_coordinates(grid)[1]) == len(headings) == grid.width


def of_frame(
    frame: Any, labels: Labels, metric: str, skip_missing: bool, columns: Any, layout: str | None, repeats: str | None
) -> tuple[Any, Labels, str]:
    """The points or dissimilarities, their labels, and the metric that goes with them."""
    is_directed = (columns, layout, repeats) != (None, None, None)
    if hasattr(frame, "select_dtypes"):
        frame = frame.astype(dict.fromkeys(frame.select_dtypes("bool").columns, int))
    square = square_frame(frame, missing=np.nan) if metric == "precomputed" and not is_directed else None
    if square:
        return square[0], square[1] if labels is None else labels, metric
    # The default metric must not turn a frame of points into a matrix because it happens to be square.
    index, headings = list(getattr(frame, "index", ())), list(getattr(frame, "columns", ()))
    is_open = metric == "euclidean" and index == headings != list(range(len(index)))
    if not is_directed and not is_open and _is_all_coordinates(frame, metric, labels is not None):
        labels = row_labels(frame).values() if labels is None else labels
        return (*without_gaps(frame, labels), metric) if skip_missing else (np.asarray(frame), labels, metric)
    source = load(frame, columns=columns, layout=layout, repeats=repeats)
    points = read_points(source, None, None if is_open else metric, skip_missing)
    if labels is None:
        own = {} if points.has_labels else row_labels(frame)
        labels = [own.get(str(label), label) for label in points.labels]
    return points.values, labels, "precomputed" if points.is_matrix else metric
