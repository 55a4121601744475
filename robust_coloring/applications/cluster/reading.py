"""Points, a row each, and dissimilarity matrices."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from ...formats.hints import read_with_tried_hints
from ...formats.source import Source
from ...formats.tables.account import report
from ...formats.tables.grid import Grid
from ...formats.tables.halves import symmetric
from ...formats.tables.matrices import Matrix, find_matrix
from ...formats.tables.pulls import TOGETHER, pull_of
from ...formats.tables.resolver import Places
from ...formats.tables.roles import Role, plain
from ...formats.tables.strays import drop_strays
from ...model.arrays import Floats
from ...model.errors import InputError, show, show_some, warn
from .columns import (
    COORDINATE,
    DISTANCE,
    LABEL,
    LATITUDE,
    LONGITUDE,
    POINTS,
    label_and_coordinates,
    on_the_globe,
    pass_over_counts,
)
from .guesses import guess_at_coordinates

_PAIR_ENDS = Role("from", "source origin u"), Role("to", "target destination dest v")


@dataclass(frozen=True)
class Points:
    labels: list[Hashable]
    values: Floats
    headings: list[str]
    is_matrix: bool
    has_labels: bool = True  # otherwise the points are numbered by their rows, from 1


def _of_matrix(grid: Grid, matrix: Matrix, places: Places) -> Points:
    """`places` has the columns, if the matrix was listed a pair a row."""
    if pull_of(matrix.corner) == TOGETHER or plain(matrix.corner).startswith(("similar", "correlat")):
        cause = f"under {show(matrix.corner)} a higher value means more alike, and clusters need dissimilarities"
        raise grid.error(f"{cause}; subtract each value from the largest, and head them 'distance'")
    if matrix.is_labelled and np.nan_to_num(matrix.values.diagonal()).any() and grid.source.layout is None:
        cause = "the rows and columns bear the same labels, but the diagonal is not 0 as it is in dissimilarities"
        raise grid.doubt(cause, ["--layout matrix to ignore the diagonal", "--layout rows for points"])
    first, is_bare = matrix.values[0], not matrix.is_labelled and matrix.labels[0] == "1"
    if is_bare and grid.source.header is None and len(first) > 3 and (np.diff(first) == 1).all():
        told = f"I took line {matrix.lines[0]} for the dissimilarities of a first point, though it counts 0, 1, 2"
        grid.guess(told, "give --no-header if that is right, or --header if it numbers the points")
    rowless = np.asarray(np.isnan(matrix.values).all(axis=1))
    if len(rowless) > 3 and rowless.sum() == 1 and not np.isnan(matrix.values[~rowless]).any():
        told = f"I took the column {show(matrix.labels[np.argmax(rowless)])} for a point, though it has no row"
        grid.guess(told, "add its row if that is right, or remove the column")
    values = symmetric(matrix, grid.notes)
    np.fill_diagonal(values, 0)
    for wrong, cause in ((~np.isfinite(values), "is missing or infinite"), (values < 0, "is negative")):
        if wrong.any():
            u, v = np.argwhere(wrong)[0]
            pair = f"{show(matrix.labels[u])} and {show(matrix.labels[v])}"
            raise InputError(f"{matrix.place(u)}the dissimilarity of {pair} {cause}")
    report(grid, "matrix", places, {"vertices": len(values)}, not places, matrix.labels)
    return Points([grid.source.originals.get(text, text) for text in matrix.labels], values, matrix.labels, True)


def _of_pairs(grid: Grid, ends: list[int], numbers: list[int]) -> Points:
    """Dissimilarities that are listed a pair a row."""
    column, *others = numbers
    cells = grid.scan(ends, [column])
    cells.refuse((cells.texts < 0).any(axis=1), "a label is missing")
    n = len(cells.names)
    if len(cells.lines) < n * (n - 1) // 2:
        raise grid.source.error(
            f"{n:,} points need {n * (n - 1) // 2:,} dissimilarities, and {len(cells.lines):,} are given"
        )
    values, lines = np.full((n, n), np.nan), np.full(n, grid.line)
    (u, v), given = cells.texts.T, cells.numbers[:, 0]
    values[u, v], lines[u] = given, cells.lines
    cells.refuse(values[u, v] != given, "the pair has no value, or is given again with another")
    grid.notes.append("each row gives the dissimilarity of a pair")
    grid.layout = None  # to declare a matrix does not say which column has its values
    if not others or grid.mentioning(DISTANCE, others):  # a rival is told of as a column that was left out
        grid.confirmed.add(column)
    matrix = Matrix(grid.source, cells.names, values, lines, False, grid.headings[column])
    return _of_matrix(grid, matrix, {"pair": ends, DISTANCE.name: [column]})


def _pair_columns(grid: Grid) -> tuple[list[int], list[int]] | None:
    """The two ends, and the columns of numbers beside them with the likeliest dissimilarity first."""
    columns, chosen = grid.in_use(), grid.chosen(DISTANCE)
    named = [i for role in _PAIR_ENDS for i in grid.named(role, columns)[:1]]
    texts = [i for i in columns if not grid.is_numeric(i)]
    ends = next((each for each in (named, texts) if len(set(each)) == 2), columns[:2])
    numbers = [i for i in columns if i not in ends and grid.is_numeric(i)]
    distances = grid.named(DISTANCE, numbers) + [i for i in numbers if re.search("dist|diss", plain(grid.headings[i]))]
    if len(ends) < 2 or not numbers or grid.declared - {DISTANCE.name}:
        return None
    n, rows = len(grid.labels(ends[0]) | grid.labels(ends[1])), len(grid.lines)
    is_complete = n > 2 and rows in (n * (n - 1) // 2, n * (n + 1) // 2, n * (n - 1), n * n)
    are_linked = grid.overlap(*ends) >= 0.5
    is_plain = len(columns) == 3 and (ends == named or (are_linked and ends == texts and rows > n))
    if chosen or ((ends == texts or distances) and (is_plain or (is_complete and are_linked))):
        return ends, chosen or [*dict.fromkeys(distances + numbers)]
    if ends == named and distances:
        grid.guess(
            f"I took each row for a point, and not for a pair, since {rows:,} rows are not the pairs of {n:,} points",
            f"give --layout rows if that is right, or list each pair and give {grid.option(distance=distances[0])}",
        )
    return None


def _of_rows(grid: Grid, metric: str | None, skip_missing: bool) -> Points:
    source = grid.source
    label, columns = label_and_coordinates(grid)
    if not columns:
        raise source.error("there is no column of numbers", grid.body[0].line)
    if metric == "haversine":
        columns = on_the_globe(grid, columns)
    elif metric is None and all(grid.named(role, columns) for role in (LATITUDE, LONGITUDE)):
        warn(f"{source.place()}degrees are measured as if on a plane; give --metric haversine for kilometers")
    if label is not None and not grid.is_numeric(label):
        drop_strays(grid, [label], "a point", by_numbers=False)
    values = grid.numbers(columns)
    grid.confirmed.update(columns, [] if label is None else [label])
    if not grid.chosen(COORDINATE) and metric != "haversine":
        guess_at_coordinates(grid, columns, values, may_be_matrix=metric is None and not source.layout)
    names = [str(row + 1) for row in range(len(values))]
    if label is not None and grid.distinct(label) == len(names):
        names = grid.texts(label)
    elif label is not None:
        warn(
            f"{source.place()}the labels in column {label + 1} are not all different, so the rows are numbered instead"
        )
        label = None
    gaps = np.asarray(np.isnan(values).any(axis=1))
    if gaps.any() and (not skip_missing or gaps.all()):
        row, column = np.argwhere(np.isnan(values))[0]
        ways = f"give --skip-missing to leave out such rows ({gaps.sum():,} of {len(gaps):,}), or --column coordinate="
        raise source.error(
            f"a number is missing in column {show(grid.name(columns[column]))}; {ways}COLUMN", grid.lines[row]
        )
    if gaps.any():
        skipped = show_some(compress(names, gaps))
        warn(f"{source.place()}rows with a missing number are left out ({gaps.sum():,}): {skipped}")
    faults = {"a number is infinite": np.isinf(values)}
    if metric == "haversine":
        faults["a latitude must be from -90 to 90, and a longitude in degrees"] = np.abs(values) > (90, 360)
    for cause, wrong in faults.items():
        if wrong.any():
            raise source.error(cause, grid.lines[np.argmax(wrong.any(axis=1))])
    originals = {} if label is None else source.originals
    labels = [originals.get(name, name) for name in compress(names, ~gaps)]
    lines = dict(zip(labels, grid.lines[~gaps].tolist(), strict=True))
    report(grid, "rows", {"label": label, "coordinate": columns}, {"vertices": len(labels)}, lines=lines)
    return Points(
        labels, values[~gaps], [grid.headings[i] or f"column {i + 1}" for i in columns], False, label is not None
    )


def read_points(source: Source, label: str | None, metric: str | None, skip_missing: bool = False) -> Points:
    """With no `metric` and no layout given, the table shows whether it holds points or dissimilarities."""
    if label is not None:
        source = replace(source, columns={LABEL.name: (label,), **source.columns})
    if metric == "precomputed":
        source = replace(source, layout="matrix")
    return read_with_tried_hints(lambda each: _read(each, metric, skip_missing), source)


def _read(source: Source, metric: str | None, skip_missing: bool) -> Points:
    grid = Grid(source, POINTS)
    grid.require(grid.records, "the file is empty")
    insist = source.layout == "matrix"
    is_open = insist or not (metric or source.layout or COORDINATE.name in grid.declared)
    pass_over_counts(grid)
    if not grid.body:
        raise grid.error("there are no points below the header")
    pairs = _pair_columns(grid) if is_open else None
    if pairs:
        return _of_pairs(grid, *pairs)
    matrix = find_matrix(grid, insist) if is_open else None
    if matrix:
        is_plausible = not np.nan_to_num(matrix.values.diagonal()).any() and not (matrix.values < 0).any()
        if insist or matrix.is_labelled or (is_plausible and not grid.named(COORDINATE)):
            return _of_matrix(grid, matrix, {})
    return _of_rows(grid, metric, skip_missing)
