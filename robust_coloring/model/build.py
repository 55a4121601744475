"""From raw pairs or a matrix to validated storage."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .arrays import Array, Floats, row_blocks
from .errors import InputError, show, so_are_more, warn
from .limits import MAX_VALUE, require_memory, require_size
from .repeats import merge_repeats
from .storage import Dense, Product, Sparse, Storage

Labels = Sequence[Hashable]
SPARSE_SHARE = 0.15  # of all pairs: with fewer penalties, lists beat a matrix
_TILE = 256  # a tile and its mirror image stay in the cache


def name_pair(labels: Labels, u: int, v: int) -> str:
    return f"the pair ({show(labels[u])}, {show(labels[v])})"


def _first_invalid(values: Array, probabilities: bool) -> tuple[int, str] | None:
    valid = (values >= 0) & (values <= 1) if probabilities else (np.abs(values) <= MAX_VALUE) | np.isinf(values)
    if valid.all():
        return None
    index = int(np.argmin(valid))
    rule = "from 0 to 1" if probabilities else f"within ±{MAX_VALUE:g}, or inf for a conflict"
    return index, f"has the {'probability' if probabilities else 'penalty'} {values.flat[index]:g}; it must be {rule}"


def _to_penalties(probabilities: Array) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(0.0 - np.log1p(-probabilities))


def _first_mentions(n: int, pairs: Array) -> Array | None:
    """For each row, the first row that names the same pair; None if no pair is repeated."""
    keys = pairs[:, 0].astype(np.int64) * n + pairs[:, 1]
    ranked = np.sort(keys)
    repeated = ranked[1:][ranked[1:] == ranked[:-1]]
    del ranked
    if not len(repeated):
        return None
    # A small hash table picks out the rows that may be repeats, and only those take the slow, stable sort.
    suspects = np.zeros(1 << 22, bool)
    suspects[repeated % 4194301] = True
    rows = np.flatnonzero(suspects[keys % 4194301])
    _, first, inverse = np.unique(keys[rows], return_index=True, return_inverse=True)
    mentions = np.arange(len(keys))
    mentions[rows] = rows[first[inverse]]
    return mentions


def storage_from_pairs(
    labels: Labels,
    pairs: Array,
    values: Floats | None,
    probabilities: bool = False,
    place: Callable[..., str] = lambda *rows: "",
    repeats: str | None = None,
    affinities: bool = False,
) -> Storage:
    """With no values every pair is a conflict, and the others cost 1.

    `place` says where rows came from, and `repeats` how the values of a pair that is given twice combine.
    `affinities` are penalties with the other sign.
    """
    n = len(labels)
    require_size(n, len(pairs))
    pairs = np.stack([np.minimum(*pairs.T), np.maximum(*pairs.T)], axis=1).astype(np.int32, copy=False)
    invalid = None if values is None else _first_invalid(values, probabilities)
    if invalid:
        raise InputError(f"{place(invalid[0])}{name_pair(labels, *pairs[invalid[0]])} {invalid[1]}")
    if values is not None and repeats is not None:
        values = merge_repeats(pairs, values, repeats, probabilities)
    keep = pairs[:, 0] != pairs[:, 1]
    if not keep.all():
        loops = np.flatnonzero(~keep)
        more = so_are_more(len(loops))
        warn(f"{place(loops[0])}{show(labels[pairs[loops[0], 0]])} is paired with itself, which only declares it{more}")
    mentions = _first_mentions(n, pairs)
    if mentions is not None:
        if values is not None and (keep & (values != values[mentions])).any():
            row = int(np.argmax(keep & (values != values[mentions])))
            both = f"{float(values[mentions[row]])!r} and {float(values[row])!r}"
            if repeats is None:
                both += f"; to combine them, give {'--repeats' if place(row) else 'repeats='} sum, max or mean"
            raise InputError(f"{place(mentions[row], row)}{name_pair(labels, *pairs[row])} is given as both {both}")
        keep &= mentions == np.arange(len(pairs))
    if values is None:
        return Product(n, pairs[keep], np.ones(n), 1.0)
    if probabilities:
        values = _to_penalties(values)
    elif affinities:
        values = 0.0 - values
    soft = keep & _is_soft(values)
    listed = Sparse(n, pairs[keep & (values == np.inf)], pairs[soft], values[soft])
    storage = compact(listed.to_matrix()) if listed.entries > 0.5 * n * n else listed
    return replace(storage, bonds=pairs[keep & (values == -np.inf)])


def _is_soft(penalties: Array) -> Array:
    return np.asarray((penalties != 0) & np.isfinite(penalties))


def _pairs_where(matrix: Floats, chosen: Callable[[Array], Array]) -> Array:
    found = [np.empty((0, 2), np.int32)]
    for rows in row_blocks(len(matrix), len(matrix)):
        pairs = np.argwhere(np.triu(chosen(matrix[rows]), rows.start + 1))
        found.append((pairs + np.array([rows.start, 0])).astype(np.int32))
    return np.concatenate(found)


def compact(matrix: Floats) -> Storage:
    """The smallest storage for a valid matrix, which it may keep."""
    n = len(matrix)
    if n and matrix.min() == -np.inf:
        bonds = _pairs_where(matrix, np.isneginf)
        u, v = bonds.T
        matrix[u, v] = matrix[v, u] = 0
        return replace(compact(matrix), bonds=bonds)
    conflicts = penalties = 0
    least, most = np.inf, -np.inf
    for rows in row_blocks(n, n):
        block = matrix[rows]
        soft = block[_is_soft(block)] if least >= most else None
        hard = int(np.count_nonzero(block == np.inf))
        conflicts, penalties = conflicts + hard, penalties + int(np.count_nonzero(block)) - hard
        if soft is not None and len(soft):
            least, most = min(least, soft.min()), max(most, soft.max())
        if least < most and penalties > SPARSE_SHARE * n * n:
            break
    constant = 0 < least == most and conflicts + penalties == n * (n - 1)
    if not constant and penalties > SPARSE_SHARE * n * n:
        return Dense(n, matrix)
    apart = _pairs_where(matrix, np.isinf)
    if constant:
        return Product(n, apart, np.ones(n), float(most))
    pairs = _pairs_where(matrix, _is_soft)
    return Sparse(n, apart, pairs, matrix[pairs[:, 0], pairs[:, 1]])


def square_array(matrix: Any, name: str) -> Array:
    try:
        array = np.asarray(matrix)
        array = array if array.dtype.kind in "biufc" else array.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a square array of numbers: {error}") from error
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.dtype.kind == "c":
        raise InputError(f"{name} must be a square array of real numbers, not {array.dtype} of shape {array.shape}")
    return array


def asymmetry(labels: Labels, u: int, v: int, one: float, other: float) -> InputError:
    both = f"{float(one)!r} one way and {float(other)!r} the other"
    return InputError(f"the matrix is not symmetric: {name_pair(labels, u, v)} is {both}")


def rounding_of(dtype: np.dtype[Any]) -> float:
    """How far apart the two halves of a computed matrix may be, as a fraction."""
    return 1e-5 if dtype == np.float32 else 1e-9


def storage_from_matrix(labels: Labels, matrix: Array, conflicts: Array | None, probabilities: bool) -> Storage:
    n = len(labels)
    require_memory(8.0 * n * n, f"a matrix of {n:,} vertices")
    copy = np.empty((n, n))
    for top in range(0, n, _TILE):
        for left in range(top, n, _TILE):
            rows, columns = slice(top, top + _TILE), slice(left, left + _TILE)
            tile, mirror = (
                np.array(half, np.float64, order="C") for half in (matrix[rows, columns], matrix[columns, rows].T)
            )
            for half in (tile, mirror):
                if conflicts is not None:
                    hard = np.logical_or(conflicts[rows, columns], conflicts[columns, rows].T)
                    half[hard] = 1 if probabilities else np.inf
                if top == left:
                    np.fill_diagonal(half, 0)
            same = np.array_equal(tile, mirror)
            for half in (tile,) if same else (tile, mirror):
                invalid = _first_invalid(half, probabilities)
                if invalid:
                    u, v = divmod(invalid[0], half.shape[1])
                    raise InputError(f"{name_pair(labels, top + u, left + v)} {invalid[1]}")
            if not same:
                close = np.isclose(tile, mirror, rtol=rounding_of(matrix.dtype), atol=0)
                if not close.all():
                    u, v = divmod(int(np.argmin(close)), tile.shape[1])
                    raise asymmetry(labels, top + u, left + v, tile[u, v], mirror[u, v])
                tile = np.maximum(tile, mirror)
            copy[rows, columns] = tile = _to_penalties(tile) if probabilities else tile
            copy[columns, rows] = tile.T
    return compact(copy)


def storage_from_scipy(labels: Labels, matrix: Any, conflicts: Any, probabilities: bool) -> Storage:
    n = len(labels)
    entries = matrix.tocsr(copy=True).astype(np.float64)
    entries.sum_duplicates()
    entries = entries.tocoo()
    u, v, values = entries.row.astype(np.int64), entries.col.astype(np.int64), entries.data
    hard = np.empty((0, 2), np.int64) if conflicts is None else np.transpose(conflicts.nonzero()).astype(np.int64)
    hard = hard[hard[:, 0] != hard[:, 1]]
    keep = (u != v) & (values != 0) & ~np.isin(u * n + v, np.concatenate([hard @ [n, 1], hard @ [1, n]]))
    u, v, values = u[keep], v[keep], values[keep]
    invalid = _first_invalid(values, probabilities)
    if invalid:
        raise InputError(f"{name_pair(labels, u[invalid[0]], v[invalid[0]])} {invalid[1]}")
    across = np.minimum(np.searchsorted(u * n + v, v * n + u), len(u) - 1)
    mirrored = np.where((u[across] == v) & (v[across] == u), values[across], 0)
    close = np.isclose(values, mirrored, rtol=rounding_of(matrix.dtype), atol=0)
    if not close.all():
        i = int(np.argmin(close))
        raise asymmetry(labels, u[i], v[i], values[i], mirrored[i])
    values = np.concatenate([values[u < v], np.full(len(hard), 1 if probabilities else np.inf)])
    return storage_from_pairs(labels, np.concatenate([np.c_[u, v][u < v], hard]), values, probabilities)
