"""Points, a row each, and dissimilarity matrices."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from ...formats.source import Source
from ...formats.tables.grid import Grid
from ...formats.tables.halves import symmetric
from ...formats.tables.matrices import Matrix, find_matrix
from ...formats.tables.pulls import TOGETHER, pull_of
from ...formats.tables.roles import Role, plain
from ...formats.tables.strays import drop_strays
from ...model.arrays import Floats
from ...model.errors import InputError, show, show_some, warn
from .columns import COORDINATE, LABEL, LATITUDE, LONGITUDE, label_and_coordinates, on_the_globe, settle_header

_CLASS = Role("class", "cluster target species group category")
_PAIR_ENDS = Role("from", "source origin u"), Role("to", "target destination dest v")


@dataclass(frozen=True)
class Points:
    labels: list[Hashable]
    values: Floats
    headings: list[str]
    is_matrix: bool
    has_labels: bool = True  # otherwise the points are numbered by their rows, from 1


def _of_matrix(grid: Grid, matrix: Matrix) -> Points:
    if pull_of(matrix.corner) == TOGETHER or plain(matrix.corner).startswith(("similar", "correlat")):
        cause = f"under {show(matrix.corner)} a higher value means more alike, and clusters need dissimilarities"
        raise grid.source.error(f"{cause}; subtract each value from the largest, and head them 'distance'", grid.line)
    if matrix.is_labelled and np.nan_to_num(matrix.values.diagonal()).any() and grid.source.layout is None:
        cause = "the rows and columns bear the same labels, but the diagonal is not 0 as it is in dissimilarities"
        raise grid.doubt(cause, ["--metric precomputed to ignore the diagonal", "--layout rows for points"])
    values = symmetric(matrix, grid.notes)
    np.fill_diagonal(values, 0)
    for wrong, cause in ((~np.isfinite(values), "is missing or infinite"), (values < 0, "is negative")):
        if wrong.any():
            u, v = np.argwhere(wrong)[0]
            pair = f"{show(matrix.labels[u])} and {show(matrix.labels[v])}"
            raise InputError(f"{matrix.place(u)}the dissimilarity of {pair} {cause}")
    grid.report("matrix", {}, {"vertices": len(values)}, whole=True, names=matrix.labels)
    return Points([grid.source.originals.get(text, text) for text in matrix.labels], values, matrix.labels, True)


def _of_pairs(grid: Grid, ends: list[int], column: int) -> Points:
    """Dissimilarities that are listed a pair a row."""
    cells = grid.scan(ends, [column])
    cells.refuse((cells.texts < 0).any(axis=1), "a label is missing")
    n = len(cells.names)
    if len(cells.lines) < n * (n - 1) // 2:
        raise grid.source.error(
            f"{n:,} points need {n * (n - 1) // 2:,} dissimilarities, and {len(cells.lines):,} are given"
        )
    values, lines = np.full((n, n), np.nan), np.full(n, grid.line)
    values[cells.texts[:, 0], cells.texts[:, 1]] = cells.numbers[:, 0]
    given = values[cells.texts[:, 0], cells.texts[:, 1]]
    cells.refuse(given != cells.numbers[:, 0], "the pair has no value, or is given again with another")
    lines[cells.texts[:, 0]] = cells.lines
    grid.notes.append("each row gives the dissimilarity of a pair")
    return _of_matrix(grid, Matrix(grid.source, cells.names, values, lines, False, grid.headings[column]))


def _pair_columns(grid: Grid) -> tuple[list[int], int] | None:
    columns = grid.in_use()
    if len(columns) != 3 or not grid.is_numeric(columns[2]) or grid.source.columns:
        return None
    is_named = all(grid.named(role, [i]) for role, i in zip(_PAIR_ENDS, columns, strict=False))
    n, rows = len(grid.labels(columns[0]) | grid.labels(columns[1])), len(grid.lines)
    is_complete = n > 2 and rows in (n * (n - 1) // 2, n * (n + 1) // 2, n * (n - 1), n * n)
    is_text = not grid.is_numeric(columns[0]) and not grid.is_numeric(columns[1])
    says_distance = re.match("dist|diss", plain(grid.headings[columns[2]]))
    fits = (is_text or says_distance) and grid.overlap(*columns[:2]) >= 0.5 and is_complete
    return (columns[:2], columns[2]) if fits or (is_named and (is_text or says_distance)) else None


def _of_rows(grid: Grid, metric: str | None, skip_missing: bool) -> Points:
    source = grid.source
    label, columns = label_and_coordinates(grid)
    if not columns:
        raise source.error("there is no column of numbers", grid.body[0].line)
    if metric == "haversine":
        columns = on_the_globe(grid, columns)
    elif metric is None and all(grid.named(role, columns) for role in (LATITUDE, LONGITUDE)):
        warn(f"{source.place()}degrees are measured as if on a plane; give --metric haversine for kilometers")
    if not grid.chosen(COORDINATE) and (classes := grid.named(_CLASS, columns)):
        warn(f"{source.place()}{show(grid.name(classes[0]))} is read as a coordinate; see --column if it is none")
    axes = grid.named(COORDINATE, columns)
    if not grid.chosen(COORDINATE) and grid.source.made_from != "frame" and 1 < len(axes) < len(columns):
        others = show_some(grid.name(i) for i in columns if i not in axes)
        warn(
            f"{source.place()}the coordinates include {others}; to leave them out, give {grid.option(coordinate=axes)}"
        )
    if label is not None and not grid.is_numeric(label):
        drop_strays(grid, [label], "a point", by_numbers=False)
    values = grid.numbers(columns)
    names = [str(row + 1) for row in range(len(values))]
    if label is not None and grid.distinct(label) == grid.filled(label) == len(names):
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
        skipped = show_some(names[row] for row in np.flatnonzero(gaps))
        warn(f"{source.place()}rows with a missing number are left out ({gaps.sum():,}): {skipped}")
    if (wrong := np.isinf(values).any(axis=1)).any():
        raise source.error("a number is infinite", grid.lines[np.argmax(wrong)])
    if metric == "haversine" and (wrong := (np.abs(values) > (90, 360)).any(axis=1)).any():
        raise source.error(
            "a latitude must be from -90 to 90, and a longitude in degrees", grid.lines[np.argmax(wrong)]
        )
    labels = [
        source.originals.get(name, name) if label is not None else name
        for name, gap in zip(names, gaps, strict=True)
        if not gap
    ]
    lines = dict(zip(labels, grid.lines[~gaps].tolist(), strict=True))
    grid.report("rows", {"label": label, "coordinate": columns}, {"vertices": len(labels)}, lines=lines)
    return Points(
        labels, values[~gaps], [grid.headings[i] or f"column {i + 1}" for i in columns], False, label is not None
    )


def read_points(source: Source, label: str | None, metric: str | None, skip_missing: bool = False) -> Points:
    """With no `metric` and no layout given, the table shows whether it holds points or dissimilarities."""
    if source.layout not in (None, "rows", "matrix"):
        raise source.error(f"points have the layout rows or matrix, not {source.layout}")
    if label is not None:
        source = replace(source, columns={LABEL.name: (label,), **source.columns})
    if metric == "precomputed":
        source = replace(source, layout="matrix")
    grid = Grid(source, (LABEL, COORDINATE), header_roles=())
    if not grid.records:
        grid.scan([0])  # says what is wrong with a first record that cannot be split
        raise source.error("the file is empty")
    insist = source.layout == "matrix"
    is_open = metric is None and source.layout is None and COORDINATE.name not in source.columns
    settle_header(grid)
    if not grid.body:
        raise source.error("there are no points below the header", grid.line)
    if (insist or is_open) and (pairs := _pair_columns(grid)):
        return _of_pairs(grid, *pairs)
    if (insist or is_open) and (matrix := find_matrix(grid, insist)):
        is_plausible = not np.nan_to_num(matrix.values.diagonal()).any() and not (matrix.values < 0).any()
        if insist or matrix.is_labelled or (is_plausible and not grid.named(COORDINATE, range(grid.width))):
            return _of_matrix(grid, matrix)
    return _of_rows(grid, metric, skip_missing)
