"""Names for the arrays that pass between the layers, and what all of them do with arrays."""

from collections.abc import Iterator
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int32]
Floats: TypeAlias = NDArray[np.float64]
Array: TypeAlias = NDArray[Any]
_A = TypeVar("_A", bound=Array)


def frozen(array: _A) -> _A:
    array.flags.writeable = False
    return array


def is_whole(values: Array) -> bool:
    return bool((values == np.floor(values)).all())


def row_blocks(rows: int, width: int) -> Iterator[slice]:
    """Slices of rows small enough that temporaries stay in the cache, whatever the matrix's size."""
    step = max(1, (1 << 18) // max(width, 1))
    return (slice(top, min(top + step, rows)) for top in range(0, rows, step))


def classes_of(colors: Ints) -> list[Array]:
    """The vertices of each color that is used."""
    order = np.argsort(colors, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(colors[order])) + 1) if len(colors) else []


def components(n: int, pairs: Array) -> Ints:
    """For each vertex, the number of the piece that `pairs` join it to. Pieces count up with their first vertices."""
    root = np.arange(n)
    while len(pairs := pairs[root[pairs[:, 0]] != root[pairs[:, 1]]]):
        ends = root[pairs]
        np.minimum.at(root, ends.max(axis=1), ends.min(axis=1))
        while ((higher := root[root]) != root).any():
            root = higher
    return np.asarray((np.cumsum(root == np.arange(n)) - 1)[root], np.int32)
