"""A storage with some pairs changed."""

from dataclasses import replace

import numpy as np

from .arrays import Array, Floats, Ints
from .build import compact
from .limits import require_memory
from .storage import Product, Sparse, Storage


def changed(storage: Storage, pairs: Ints, values: Floats) -> Storage:
    """`pairs` are all different, and each has its lower vertex first."""
    key = np.array([storage.n, 1], np.int64)

    def is_kept(listed: Ints) -> Array:
        return ~np.isin(listed @ key, pairs @ key)

    def renewed(listed: Ints, chosen: Array) -> Ints:
        return np.concatenate([listed[is_kept(listed)] if len(listed) else listed, pairs[chosen]])

    is_conflict, is_bond = values == np.inf, values == -np.inf
    bonds, values = renewed(storage.bonds, is_bond), np.where(is_bond, 0, values)
    if isinstance(storage, Sparse):
        is_soft = ~is_conflict & (values != 0)
        penalties = np.concatenate([storage.values[is_kept(storage.pairs)], values[is_soft]])
        conflicts = renewed(storage.conflicts, is_conflict)
        return Sparse(storage.n, conflicts, renewed(storage.pairs, is_soft), penalties, bonds=bonds)
    if isinstance(storage, Product):
        is_usual = values == storage.scale * storage.weights[pairs].prod(axis=1)
        if (is_conflict | is_usual).all():
            return replace(storage, conflicts=renewed(storage.conflicts, is_conflict), bonds=bonds)
    require_memory(8.0 * storage.n**2, f"a matrix of {storage.n:,} vertices")
    matrix, (u, v) = storage.to_matrix(), pairs.T
    matrix[u, v] = matrix[v, u] = values
    return replace(compact(matrix), bonds=bonds)
