"""Joins the two halves of a matrix, which may be mirrored, rounded apart or left out."""

import numpy as np

from ...model.arrays import Floats
from ...model.errors import show
from ..reading import ask
from .matrices import ROUNDING, Matrix


def symmetric(matrix: Matrix, notes: list[str]) -> Floats:
    """One value for each pair, or NaN. A half that is empty or all zeros mirrors the other."""
    values, repeats = matrix.values.copy(), matrix.source.repeats
    np.fill_diagonal(values, np.nan)
    below = np.tri(len(values), k=-1, dtype=bool)
    for half in (below, below.T):
        if not np.nan_to_num(values[half]).any():
            values[half] = np.where(np.isnan(values.T[half]), values[half], np.nan)
            break
    values = np.where(np.isnan(values), values.T, values) if repeats != "sum" else values
    with np.errstate(invalid="ignore"):
        if repeats == "sum":
            return np.where(np.isnan(values), values.T, values + np.where(np.isnan(values.T), 0, values.T))
        if repeats:
            return np.asarray(np.maximum(values, values.T) if repeats == "max" else (values + values.T) / 2)
        gaps = np.nan_to_num(np.abs(values - values.T))
    if gaps.any():
        finite = values[np.isfinite(values)]
        largest = np.abs(finite).max(initial=0)
        # Figures that were rounded apart differ by one in their last place.
        last = next((10.0**-d for d in range(5) if np.allclose(finite, finite.round(d), rtol=0, atol=1e-9)), 0)
        allowed = 0 if last == 1 and largest < 1e3 else max(ROUNDING * largest, min(1.01 * last, 0.02 * largest))
        if gaps.max() > allowed:
            u, v = np.argwhere(gaps > allowed)[0]
            pair = f"({show(matrix.labels[u])}, {show(matrix.labels[v])})"
            cause = f"the matrix is not symmetric: {pair} is {values[u, v]:g} one way and {values[v, u]:g} the other"
            raise ask(matrix.place(u, v) + cause, ["--repeats sum", "--repeats max", "--repeats mean"])
        notes.append(f"the halves differ by up to {gaps.max():.3g}, and the larger value is used")
    return np.asarray(np.maximum(values, values.T))
