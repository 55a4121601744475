"""How large an input may be. docs/formats.md lists these for users."""

import contextlib
import math
import operator
from typing import Any

import numpy as np

from .arrays import Floats, Ints
from .errors import InputError, show
from .machine import available_memory

MAX_VERTICES = 50_000_000
MAX_PAIRS = 1_000_000_000
MAX_COLORS = 10_000_000
MAX_THREADS = 256
MAX_VALUE = 1e150
MAX_NESTING = 100
MAX_FILE_BYTES = 16 << 30

_BYTES_A_VERTEX = 330  # its label, its place in the result, and the solver's arrays
_BYTES_A_PAIR = 40


def require_memory(needed: float, what: str) -> None:
    if needed <= 5e7:
        return
    room = available_memory()
    if needed > room:
        raise InputError(f"{what} needs about {needed / 1e9:.1f} GB of memory, and {max(room, 0) / 1e9:.1f} GB is free")


def require_size(vertices: int, pairs: int, place: str = "") -> None:
    if vertices > MAX_VERTICES:
        raise InputError(f"{place}{vertices:,} vertices are more than the limit of {MAX_VERTICES:,}")
    if pairs > MAX_PAIRS:
        raise InputError(f"{place}{pairs:,} pairs are more than the limit of {MAX_PAIRS:,}")
    require_memory(_BYTES_A_VERTEX * vertices + _BYTES_A_PAIR * pairs, f"{place}an instance of {vertices:,} vertices")


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    if type(value) is int and least <= value <= most:
        return value
    with contextlib.suppress(TypeError):
        if not isinstance(value, bool) and least <= operator.index(value) <= most:
            return operator.index(value)
    raise InputError(f"{name} must be a whole number from {least:,} to {most:,}, not {show(value)}")


def amount(value: Any, name: str, most: float = MAX_VALUE, *, may_be_infinite: bool = False) -> float:
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if 0 <= float(value) <= most or (may_be_infinite and float(value) == math.inf):
            return float(value)
    raise InputError(f"{name} must be a number from 0 to {most:g}, not {show(value)}")


def numbers(given: Any, name: str, *, may_be: float | None = None) -> Floats:
    """A copy, of any shape. `may_be` is an infinity that is allowed."""
    try:
        values = np.array(given, np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold only numbers, in rows of one length: {error}") from error
    bad = values[~(np.abs(values) <= MAX_VALUE) & (values != (may_be or 0))]
    if len(bad):
        allowed = f"a number from {-MAX_VALUE:g} to {MAX_VALUE:g}{'' if may_be is None else f', or {may_be}'}"
        raise InputError(f"in {name}, {show(None if given is None else bad[0])} is not {allowed}")
    return values


def positions(given: Any, name: str, count: int, least: int = 0) -> Ints:
    """A copy, of any shape, of whole numbers that are below `count`."""
    values = given if isinstance(given, np.ndarray) and given.dtype.kind in "iu" else numbers(given, name)
    wrong = (values < least) | (values >= count)
    bad = values[wrong | (values != np.floor(values)) if values.dtype.kind == "f" else wrong]
    if len(bad):
        raise InputError(f"in {name}, {bad[0]:g} is not a whole number from {least} to {count - 1:,}")
    return np.array(values, np.int32, order="C")
