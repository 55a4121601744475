"""Binary programmes in the LP and free MPS formats."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model.arrays import Array, Floats


@dataclass(frozen=True)
class LinearModel:
    """Every variable is binary, and every row an equation or an upper limit."""

    names: list[str]
    costs: Floats
    free: Array  # the others are fixed at 0
    lower: Floats
    upper: Floats
    starts: Array
    columns: Array
    values: Floats


def _terms(model: LinearModel, columns: Array, values: Floats) -> str:
    terms = [
        f"{'-' if x < 0 else '+'} {abs(x)!r} {model.names[j]}"
        for j, x in zip(columns.tolist(), values.tolist(), strict=True)
    ]
    return "\n   ".join(" ".join(terms[i : i + 5]) for i in range(0, len(terms), 5))  # some readers limit lines


def lp_lines(model: LinearModel) -> Iterator[str]:
    yield "Minimize"
    yield " rigidity: " + _terms(model, np.arange(len(model.names)), model.costs)
    yield "Subject To"
    for row, (lower, upper) in enumerate(zip(model.lower.tolist(), model.upper.tolist(), strict=True)):
        span = slice(model.starts[row], model.starts[row + 1])
        terms = _terms(model, model.columns[span], model.values[span])
        yield f" r{row}: {terms} {'=' if lower == upper else '<='} {upper!r}"
    yield from (f" barred{j}: {model.names[j]} = 0" for j in np.flatnonzero(~model.free))
    yield "Binaries"
    yield from (f" {name}" for name in model.names)
    yield "End"


def mps_lines(model: LinearModel) -> Iterator[str]:
    yield from ("NAME robust_coloring", "ROWS", " N rigidity")
    yield from (f" {'E' if same else 'L'} r{row}" for row, same in enumerate(model.lower == model.upper))
    yield from ("COLUMNS", " MARKER 'MARKER' 'INTORG'")
    order = np.argsort(model.columns, kind="stable")
    rows, values = np.repeat(np.arange(len(model.upper)), np.diff(model.starts))[order], model.values[order].tolist()
    starts = np.searchsorted(model.columns[order], np.arange(len(model.names) + 1))
    for j, name in enumerate(model.names):
        yield f" {name} rigidity {float(model.costs[j])!r}"
        yield from (f" {name} r{rows[i]} {values[i]!r}" for i in range(starts[j], starts[j + 1]))
    yield from (" MARKER 'MARKER' 'INTEND'", "RHS")
    yield from (f" limits r{row} {upper!r}" for row, upper in enumerate(model.upper.tolist()))
    yield "BOUNDS"
    yield from (f" UP bounds {name} {int(free)}" for name, free in zip(model.names, model.free, strict=True))
    yield "ENDATA"
