"""What else the numbers that were taken for coordinates may be: labels, classes or a matrix."""

import numpy as np

from ...formats.tables.grid import Grid
from ...formats.tables.roles import Role, made_of
from ...model.arrays import Floats
from ...model.errors import show_some
from .columns import COORDINATE, LATITUDE, LONGITUDE

_CLASS = Role("class", "cluster target species group category total from to origin destination")
_is_measure = made_of(
    "age height weight length width depth area volume mass distance duration speed temperature pressure price cost "
    "income salary revenue sales spending score population elevation altitude annual monthly red green blue "
    f"mm cm m km g kg latitude longitude {LATITUDE.spellings} {LONGITUDE.spellings}"
)
_ENOUGH = 10  # rows, from which one of two columns is not unlike the other by chance


def _may_be_matrix(grid: Grid, columns: list[int], values: Floats) -> bool:
    if grid.named(COORDINATE, columns) or not 2 < len(values) <= len(columns):
        return False
    if len(values) == len(columns) and (np.array_equal(values, values.T) or len(set(values.diagonal())) == 1):
        return True
    return bool((values == 0).any(axis=1).all() and (values == 0).any(axis=0).sum() >= len(values) > len(columns) - 3)


def _is_headed_by_numbers(values: Floats) -> bool:
    """Below the first row is a square with zeros on its diagonal."""
    return len(values) - 1 == values.shape[1] > 2 and not np.nan_to_num(values[1:].diagonal()).any()


def _sign_of_matrix(grid: Grid, columns: list[int], values: Floats) -> tuple[str, str] | None:
    """The sign, and how to have the table read as a matrix."""
    if _may_be_matrix(grid, columns, values):
        way = "--metric precomputed for dissimilarities, with one row of headings and the labels in the first column"
        return "the numbers make a square, as in a matrix", way
    if not grid.header and _is_headed_by_numbers(values):
        return f"line {grid.lines[0]} may hold the labels of a matrix", "--header --metric precomputed"
    return None


def _odd_by_heading(grid: Grid, columns: list[int]) -> list[int]:
    """A heading says so, or the column stands beside x and y."""
    axes = {i for role in (COORDINATE, LATITUDE, LONGITUDE) for i in grid.named(role, columns)}
    return grid.named(_CLASS, columns) or [i for i in columns if len(axes) > 1 and i not in axes]


def _odd_by_cells(grid: Grid, columns: list[int], values: Floats) -> list[int]:
    """Any whole numbers under no known heading may name or classify the points. These are the likeliest to."""
    found = {i: np.unique(own[np.isfinite(own)]) for i, own in zip(columns, values.T, strict=True)}
    unknown = [i for i in columns if not grid.named(COORDINATE, [i]) and not _is_measure(grid.headings[i])]
    whole = [i for i in unknown if not (found[i] % 1).any()]
    if not whole or len(columns) == 1:
        return []
    counting = [i for i in whole if len(found[i]) == len(values) > 3 and (np.diff(found[i]) == 1).all()]
    if len(columns) == 2 and len(values) < _ENOUGH:
        return counting[:1]
    if whole != columns:
        return whole
    if counting:
        return counting[:1]
    fewest, next_fewest, *_ = sorted(whole, key=lambda i: len(found[i]))
    if 2 * len(found[fewest]) <= len(found[next_fewest]):
        return [fewest]
    if len(columns) == 2:  # two columns that are alike make a plane
        return []
    return [max(whole, key=lambda i: len(found[i]))]


def guess_at_coordinates(grid: Grid, columns: list[int], values: Floats, may_be_matrix: bool) -> None:
    """Measurements are coordinates under any heading. Whole numbers, and what is unlike the rest, are a guess."""
    settling = f"give {grid.option(coordinate=columns)} if that is right"
    sign = _sign_of_matrix(grid, columns, values) if may_be_matrix else None
    if grid.source.made_from == "frame":
        odd = grid.named(_CLASS, columns)
    else:
        odd = _odd_by_heading(grid, columns)
        if not odd and not sign:
            odd = _odd_by_cells(grid, columns, values)
    if odd:
        row, rest = grid.body[0], [i for i in columns if i not in odd]
        names = show_some(map(grid.name, odd))
        if not grid.header:
            names = f"{'columns' if odd[1:] else 'column'} {names}"
        told = f"the coordinates include {names}, which may be something else"
        example = f"line {row.line} is the point at {show_some(map(row.cell, columns), 6)}"
        without = f", or to leave them out, give {grid.option(coordinate=rest)}" if rest else ""
        grid.guess(f"{told}: {example}", settling + without, None, odd)
    if sign:
        grid.guess(f"I took each row for a point, though {sign[0]}", f"{settling}, or {sign[1]}")
