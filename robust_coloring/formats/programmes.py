"""Mixed binary programmes in the LP and free MPS formats."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model.arrays import Array, Floats


@dataclass(frozen=True)
class LinearModel:
    """Every variable is 0 or more, and every row an equation or an upper limit."""

    names: list[str]
    costs: Floats
    limits: Floats  # of the variables: 0, 1 or infinite
    binary: Array
    lower: Floats
    upper: Floats
    starts: Array
    columns: Array
    values: Floats
    squares: dict[int, float]  # what the squares of some variables cost


def _terms(model: LinearModel, columns: Array, values: Floats) -> str:
    terms = [
        f"{'-' if x < 0 else '+'} {abs(x)!r} {model.names[j]}"
        for j, x in zip(columns.tolist(), values.tolist(), strict=True)
    ]
    return "\n   ".join(" ".join(terms[i : i + 5]) for i in range(0, len(terms), 5))  # some readers limit lines


def lp_lines(model: LinearModel) -> Iterator[str]:
    yield "Minimize"
    yield " rigidity: " + _terms(model, np.arange(len(model.names)), model.costs)
    if model.squares:
        yield from ("   + [", *(f"   + {2 * x!r} {model.names[j]}^2" for j, x in model.squares.items()), "   ] / 2")
    yield "Subject To"
    for row, (lower, upper) in enumerate(zip(model.lower.tolist(), model.upper.tolist(), strict=True)):
        span = slice(model.starts[row], model.starts[row + 1])
        terms = _terms(model, model.columns[span], model.values[span])
        yield f" r{row}: {terms} {'=' if lower == upper else '<='} {upper!r}"
    yield from (f" barred{j}: {model.names[j]} = 0" for j in np.flatnonzero(model.limits == 0))
    yield "Binaries"
    yield from (f" {model.names[j]}" for j in np.flatnonzero(model.binary))
    yield "End"


def mps_lines(model: LinearModel) -> Iterator[str]:
    yield from ("NAME robust_coloring", "ROWS", " N rigidity")
    yield from (f" {'E' if same else 'L'} r{row}" for row, same in enumerate(model.lower == model.upper))
    yield "COLUMNS"
    order = np.argsort(model.columns, kind="stable")
    rows, values = np.repeat(np.arange(len(model.upper)), np.diff(model.starts))[order], model.values[order].tolist()
    starts = np.searchsorted(model.columns[order], np.arange(len(model.names) + 1))

    def entries(variables: Array) -> Iterator[str]:
        for j in np.flatnonzero(variables):
            yield f" {model.names[j]} rigidity {float(model.costs[j])!r}"
            yield from (f" {model.names[j]} r{rows[i]} {values[i]!r}" for i in range(starts[j], starts[j + 1]))

    yield " MARKER 'MARKER' 'INTORG'"
    yield from entries(model.binary)
    yield " MARKER 'MARKER' 'INTEND'"
    yield from entries(~model.binary)
    yield "RHS"
    yield from (f" limits r{row} {upper!r}" for row, upper in enumerate(model.upper.tolist()))
    yield "BOUNDS"
    yield from (f" UP bounds {model.names[j]} {int(model.limits[j])}" for j in np.flatnonzero(model.limits < np.inf))
    if model.squares:
        yield "QUADOBJ"
        yield from (f" {model.names[j]} {model.names[j]} {2 * x!r}" for j, x in model.squares.items())
    yield "ENDATA"
