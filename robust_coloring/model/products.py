"""Finds penalties that are products of the vertices' weights, however they were written.

A coloring then costs half of the sum of its classes' squared weights, less a constant. The bound and the search both
make use of that, and most of all where the weights are whole.
"""

import math
from dataclasses import replace

import numpy as np

from .arrays import Floats, row_blocks
from .storage import Dense, Product, Sparse, Storage
from .units import is_exact, unit_of

MISFIT = 4e-15  # of a penalty that is not whole: what rounding alone may put between it and its product
FULL_SHARE = 0.25  # of all pairs; a list with fewer is not written out as a matrix
SAMPLED = 8  # columns


def _could_be_product(matrix: Floats) -> bool:
    """A quick look: any two rows of a product are in proportion."""
    first, second = matrix[:2, 2 : 2 + SAMPLED].tolist()
    ratios = [a / b for a, b in zip(first, second, strict=True) if 0 < a < math.inf and 0 < b < math.inf]
    return not ratios or max(ratios) <= min(ratios) * (1 + 1e-12)


def _weigh_part(matrix: Floats, root: int, weights: Floats) -> None:
    """Weighs the vertices that penalties join to `root`, outward from it. Those with no weight yet have NaN."""
    weights[root] = unit_of(matrix[root]) or 1.0
    side = np.zeros(len(matrix))
    side[root] = 1
    queue, correction = [root], None
    for v in queue:
        row = matrix[v]
        is_joined = (row > 0) & (row < np.inf)
        new = np.flatnonzero(is_joined & np.isnan(weights))
        weights[new], side[new] = row[new] / weights[v], -side[v]
        queue += new.tolist()
        # The weights on one side may grow as those on the other shrink, until a pair within one side fixes them.
        if correction is None:
            within = np.flatnonzero(is_joined & (side == side[v]))
            if len(within):
                correction = np.sqrt(row[within[0]] / weights[v] / weights[within[0]]) ** side[v]
        if correction is not None and len(queue) == len(matrix):
            break
    if correction is not None:
        weights[side > 0] *= correction
        weights[side < 0] /= correction


def _weights_of(matrix: Floats) -> Floats:
    """Those that the penalties have, if they are a product."""
    weights = np.full(len(matrix), np.nan)
    with np.errstate(all="ignore"):
        for v, row in enumerate(matrix):
            if np.isnan(weights[v]) and ((row > 0) & (row < np.inf)).any():
                _weigh_part(matrix, v, weights)
    # A vertex that conflicts with all the others is alone whatever it weighs, and the bound sees that of a heavy one.
    for v in np.flatnonzero(np.isnan(weights)).tolist():
        is_alone = np.isinf(matrix[v]).sum() == len(matrix) - 1
        weights[v] = np.nanmax(weights, initial=0) if is_alone else 0
    return weights


def _in_whole_weights(product: Product) -> Product:
    """The same penalties with the smallest whole weights, if the weights have a unit."""
    unit = unit_of(product.weights)
    if unit in (0, 1, math.inf):
        return product
    weights, scale = np.rint(product.weights / unit), product.scale * unit * unit
    if is_exact(product.unit()) and scale * weights.max() ** 2 > 2.0**53:
        return product  # whole penalties stay exactly as they are
    if abs(scale - round(scale)) <= MISFIT * scale:
        scale = float(round(scale))
    return replace(product, weights=weights, scale=scale) if 1e-100 < scale < 1e100 else product


def _matches(product: Product, matrix: Floats, misfit: float) -> bool:
    for rows in row_blocks(product.n, product.n):
        given = matrix[rows]
        made = np.where(np.isinf(given), given, product.scale * np.outer(product.weights[rows], product.weights))
        np.fill_diagonal(made[:, rows], 0)
        if not np.allclose(made, given, rtol=misfit, atol=0):
            return False
    return True


def as_product(storage: Storage) -> Product | None:
    """The same penalties in a form that says more, or None. Any that are not whole may differ by `MISFIT`."""
    if isinstance(storage, Product):
        product = _in_whole_weights(storage)
        return None if product is storage else product
    if storage.n < 3:
        return None
    if isinstance(storage, Sparse) and (not len(storage.pairs) or storage.entries < FULL_SHARE * storage.n**2):
        return None
    matrix = storage.matrix if isinstance(storage, Dense) else storage.to_matrix()
    if not _could_be_product(matrix):
        return None
    weights = _weights_of(matrix)
    if not 1e-40 < weights.max() < 1e40:
        return None
    no_conflicts = np.empty((0, 2), np.int32)
    product = _in_whole_weights(Product(storage.n, no_conflicts, weights, 1.0))
    if not _matches(product, matrix, MISFIT):
        return None
    if is_exact(storage.unit()) and not (is_exact(product.unit()) and _matches(product, matrix, 0)):
        return None
    return replace(product, conflicts=storage.conflicts, bonds=storage.bonds)
