"""Learns from past occasions how likely each pair is to conflict on the next, whether or not it ever has.

It hides a part of the occasions, and fits a Poisson regression of their conflicts on the structure of the rest.
So each data set chooses its own blend of the signs of risk. The work comes in small steps, between which the
clock is read and Python can answer Ctrl-C.
"""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.arrays import Array, Floats, row_blocks
from ...model.blas import one_blas_thread
from ...model.budget import Budget
from ...model.machine import available_memory
from .occasions import Occasions

FOLDS = 5
FEW_VERTICES = 500  # below this, the products of matrices are too short to share among threads
MANY_VERTICES = 1000  # with so many, one fold shows enough pairs, and each product of matrices is dear
MORE_FOR_ONE_FOLD, AMPLE_SECONDS = 4, 15  # that fold draws so many times the pairs, where there is so much time
PROBED_ROWS = 128  # are multiplied to learn the machine's pace
PRODUCTS_FOR_EACH = 4.5  # learning takes about as long as this many products, for each that a graph gets
BYTES_A_PAIR = 60.0  # of vertices, at the height of learning
LEAST_EXAMPLES = 20  # pairs that conflict on hidden occasions; fewer are too few to learn from
MOST_COUNTED = 3  # conflicts of one such pair for each unit of its exposure, so that one cohort does not decide the fit
PRODUCT_SCALE = 0.2  # shrinks the products of two signs, which makes the ridge hold them more tightly
FADING = 0.6  # of what a vertex says about another, for each label that sorts between them
MULTIPLICATIONS_A_STEP = 1e9  # more is a little faster, and slower to stop
MOST_MULTIPLICATIONS_A_SECOND = 5e11  # on a fast machine; where even that would be late, no matrix is made


class _Fit(NamedTuple):
    pairs_a_fold: int  # of those that conflict, and of those that do not; more is slower, and steadier
    ridge: float  # more trusts the data less
    most_for_all_signs: int  # vertices; with more, the last three products take too much time and memory
    plain_share: float  # of a risk, that comes from the counts and degrees alone; it steadies a fit to few occasions


OF_NEW_PAIRS = _Fit(30_000, 3.0, 3000, 0)
# A pair that recurs, or a large group, gives many examples that tell little more than one.
OF_ALL_PAIRS = _Fit(3000, 150.0, MANY_VERTICES, 0.25)


class TooLargeToLearn(Exception):
    """The message says what there is too little of."""


def _keep_to(budget: Budget, seconds_needed: float = 0) -> None:
    if budget.seconds + seconds_needed > budget.time_limit:
        raise TooLargeToLearn("the time limit is too short")


def _gram(rows: Array, budget: Budget, still_to_come: int) -> Array:
    """rows @ rows.T. It gives up as soon as its pace shows that it and those still to come would be late."""
    n, began = len(rows), budget.seconds
    product, step = np.empty((n, n), np.float32), max(16, int(MULTIPLICATIONS_A_STEP / max(n, 1) ** 2))
    for top in range(0, n, step):
        block = rows[top : top + step] @ rows[top:].T
        product[top : top + step, top:], product[top:, top : top + step] = block, block.T
        done = 1 - (max(n - top - step, 0) / n) ** 2
        # The first step alone says little, since it also wakes the library up.
        _keep_to(budget, (budget.seconds - began) / done * (1 - done + still_to_come) if top else 0)
    return product


def _affordable_products(shared: Array, budget: Budget, most_for_all_signs: int) -> int:
    """Of matrices, for each graph. Each makes the risks a little better."""
    if len(shared) < MANY_VERTICES:
        return 5
    began = budget.seconds
    shared[:PROBED_ROWS] @ shared
    a_product = (budget.seconds - began) * len(shared) / (2 * PROBED_ROWS)
    if len(shared) <= most_for_all_signs and began + 5 * PRODUCTS_FOR_EACH * a_product < budget.time_limit:
        return 5
    return 2 if began + 2 * PRODUCTS_FOR_EACH * a_product < budget.time_limit else 1


def _linked_nearby(linked: Array) -> Array:
    """How far the vertices whose labels sort beside one of a pair are linked to the other."""
    n = len(linked)
    nearby, weights = np.zeros((n, n), np.float32), np.zeros(n, np.float32)
    for vertices in range(n), range(n - 1, -1, -1):
        passed, weight = np.zeros(n, np.float32), 0.0
        for vertex in vertices:
            nearby[vertex] += passed
            weights[vertex] += weight
            # The trace keeps what fades from becoming denormal, which processors are slow to handle.
            passed, weight = FADING * (passed + linked[vertex] + 1e-20), FADING * (weight + 1)
    nearby /= weights[:, None]
    return np.asarray(nearby + nearby.T)


class _Signs:
    """What the graph of past conflicts says about a pair."""

    def __init__(self, shared: Array, budget: Budget, graphs_to_come: int, products: int, only_new: bool) -> None:
        to_come = iter(range(products * (graphs_to_come + 1) - 1, -1, -1))

        def paths(steps: Array, crowding: Array | float) -> Array:
            """Sums over the vertices between two others. One that is linked to many says less."""
            _keep_to(budget)
            return _gram(steps / np.sqrt(crowding, dtype=np.float32), budget, next(to_come))

        heads, links = np.maximum(shared.diagonal(), 0.5), shared.copy()
        np.fill_diagonal(links, 0)
        linked, once = links > 0, links == 1
        degree, load = linked.sum(axis=1) + 0.5, links.sum(axis=1) + 0.5
        self.by_vertex = np.log([heads, degree, load, once.sum(axis=1) + 0.5]).astype(np.float32)
        two_steps = paths(links, load)
        # Each comes with a floor that keeps its logarithm finite.
        self.by_pair = [(two_steps, 1e-3), (_linked_nearby(linked), 2e-2)]
        if products > 1:
            self.by_pair.append((paths(two_steps, load), 1e-3))
        if products > 2:
            self.by_pair += [
                (paths(linked, degree), 1e-2),
                (paths(np.sqrt(links), load[:, None]), 1e-2),
                (paths(once, degree), 3e-3),
            ]
        if not only_new:
            # Paths beyond those that the two loads explain show a family. The ridge would hide so fine a difference.
            by_chance = np.outer(load, load)
            for found, _ in self.by_pair[:3:2]:
                self.by_pair.append((found / by_chance * (by_chance.sum() / max(found.sum(), 1e-9)), 0.5))
            self.by_pair.append((links, 0.5))

    def of(self, u: Array, v: Array) -> Array:
        one, other = self.by_vertex[:, u], self.by_vertex[:, v]
        # Labels that sort together tend to be of one kind, as the exams of a department are.
        nearness = np.log(np.abs(u - v), dtype=np.float32)
        paths = [np.log(matrix[u, v] + floor) for matrix, floor in self.by_pair]
        return np.array([*(one + other), *np.abs(one - other), *paths, nearness], np.float32).T


def _pairs_at_risk(shared: Array, only_new: bool) -> Iterator[tuple[Array, Array]]:
    """A block at a time."""
    for rows in row_blocks(len(shared), 4 * len(shared)):
        at_risk = shared[rows] == 0 if only_new else np.ones(shared[rows].shape, bool)
        u, v = np.nonzero(np.triu(at_risk, rows.start + 1))
        yield u + rows.start, v


def _examples(
    occasions: Occasions, shared: Array, budget: Budget, products: int, only_new: bool
) -> Iterator[tuple[Array, Array, Array]]:
    """For each fold: the signs of some pairs, their hidden conflicts for each unit of exposure, and their weights."""
    random = np.random.default_rng(0)
    order = random.permutation(occasions.count)
    folds = FOLDS if occasions.n < MANY_VERTICES else 1
    wanted = (OF_NEW_PAIRS if only_new else OF_ALL_PAIRS).pairs_a_fold
    if folds == 1 and budget.time_limit > AMPLE_SECONDS:
        wanted *= MORE_FOR_ONE_FOLD
    for fold in range(folds):
        _keep_to(budget)
        hidden = occasions.some(order[fold::FOLDS]).matrix()
        known = shared - hidden
        signs, kept = _Signs(known, budget, folds - fold, products, only_new), []
        sizes = sum(np.bincount(hidden[u, v] > 0, minlength=2) for u, v in _pairs_at_risk(known, only_new))
        quiet_chance, other_chance = np.minimum(1, wanted / np.maximum(sizes, 1))
        for u, v in _pairs_at_risk(known, only_new):
            chance = np.where(hidden[u, v] > 0, other_chance, quiet_chance)
            drawn = random.random(len(u)) < chance
            kept.append((u[drawn], v[drawn], chance[drawn]))
            _keep_to(budget)
        u, v, chance = map(np.concatenate, zip(*kept, strict=True))
        exposure = _exposure(known[u, v])
        yield signs.of(u, v), np.minimum(hidden[u, v] / exposure, MOST_COUNTED), exposure / chance
        del signs  # before the next are made, for their memory


def _exposure(counts: Array) -> Array:
    """The fit is of a factor on this, so that a long history's own frequencies come through."""
    return counts + 1


def _with_products(signs: Array, budget: Budget) -> Array:
    i, j = np.triu_indices(signs.shape[1])
    design = np.ones((len(signs), 1 + signs.shape[1] + len(i)), np.float32)
    for rows in row_blocks(*design.shape):
        design[rows, 1:] = np.c_[signs[rows], PRODUCT_SCALE * signs[rows, i] * signs[rows, j]]
        _keep_to(budget)
    return design


def _fit_poisson(design: Array, counts: Array, weights: Array, strength: float, budget: Budget) -> Floats:
    """Newton's method, with steps cut short where they would change a rate by much."""
    ridge = np.r_[1e-6, np.full(design.shape[1] - 1, strength)]
    fitted = np.r_[np.log(weights @ counts / weights.sum()), np.zeros(design.shape[1] - 1)]
    for _ in range(25):
        rates = weights * np.exp(np.minimum(design @ fitted.astype(np.float32), 3))
        curvature, roots = np.diag(ridge), np.sqrt(rates, dtype=np.float32)
        for rows in row_blocks(*design.shape):
            weighted = design[rows] * roots[rows, None]
            curvature += weighted.T @ weighted
            _keep_to(budget)
        step = np.linalg.solve(curvature, design.T @ (weights * counts - rates).astype(np.float32) - ridge * fitted)
        reach = np.abs(design @ step.astype(np.float32)).max()
        fitted += step * min(1, 4 / max(reach, 1e-9))
        if reach < 0.05:
            break
    return np.asarray(fitted)


def _learn(occasions: Occasions, budget: Budget, only_new: bool) -> Floats | float:
    n, shared = occasions.n, occasions.matrix()
    _, ridge, most_for_all_signs, plain_share = OF_NEW_PAIRS if only_new else OF_ALL_PAIRS
    products = _affordable_products(shared, budget, most_for_all_signs)
    examples = _examples(occasions, shared, budget, products, only_new)
    known, seen, weights = map(np.concatenate, zip(*examples, strict=True))
    if np.count_nonzero(seen) < LEAST_EXAMPLES:
        return float(seen.sum())
    center, deviation, size = known.mean(axis=0), known.std(axis=0) + 1e-3, known.shape[1]
    design = _with_products((known - center) / deviation, budget)
    fitted = _fit_poisson(design, seen, weights, ridge, budget).astype(np.float32)
    crossed = np.zeros((size, size), np.float32)
    crossed[np.triu_indices(size)] = PRODUCT_SCALE * fitted[1 + size :]

    whole, risks = _Signs(shared, budget, 0, products, only_new), np.zeros((n, n))
    load = shared.sum(axis=1) - shared.diagonal() + 1
    least, most = known.min(axis=0), known.max(axis=0)  # the fit says nothing of signs beyond these
    for u, v in _pairs_at_risk(shared, only_new):
        x = (np.clip(whole.of(u, v), least, most) - center) / deviation
        in_a_fold = np.exp(np.minimum(fitted[0] + ((x @ crossed + fitted[1 : 1 + size]) * x).sum(axis=1), 1))
        by_chance = load[u] * load[v] / load.sum()
        plain = shared[u, v] + (by_chance - shared[u, v]) / (2 + by_chance)  # a long history trusts its counts
        in_all = (1 - plain_share) * FOLDS * in_a_fold * _exposure(shared[u, v]) + plain_share * plain
        risks[u, v] = risks[v, u] = in_all / occasions.count
        _keep_to(budget)
    return risks


def learned_risks(occasions: Occasions, budget: Budget, *, only_new: bool = False) -> Floats | float:
    """The conflicts expected of each pair on one more occasion like these.

    With `only_new`, a pair that has conflicted is kept apart by a rule, and is left out.
    With too few examples it returns only how many there were.
    """
    n = occasions.n
    if n < 2:
        return 0.0
    if n >= MANY_VERTICES and BYTES_A_PAIR * n**2 > available_memory():
        raise TooLargeToLearn("there is too little memory")
    _keep_to(budget, n**3 / MOST_MULTIPLICATIONS_A_SECOND)
    with one_blas_thread() if n < FEW_VERTICES else contextlib.nullcontext():
        return _learn(occasions, budget, only_new)
