"""Learns from the enrolments how likely two exams that share no student are to get one.

It hides a part of the students, sees which pairs only they connect, and fits a Poisson regression of that on the
structure of the rest. So each data set chooses its own blend of the signs of risk. The work comes in small steps,
between which the clock is read and Python can answer Ctrl-C.
"""

import contextlib
from collections.abc import Iterator

import numpy as np

from ...model.arrays import Array, Floats, row_blocks
from ...model.blas import one_blas_thread
from ...model.budget import Budget
from ...model.machine import available_memory
from .students import Students

FOLDS = 5
FEW_EXAMS = 500  # below this, the products of matrices are too short to share among threads
MANY_EXAMS = 1000  # with so many, one fold shows enough pairs, and each product of matrices is dear
PROBED_ROWS = 128  # are multiplied to learn the machine's pace
PRODUCTS_IN_ALL = 9  # learning with two products a graph takes about as long as this many
BYTES_A_PAIR = 40.0  # of exams, at the height of learning
PAIRS_A_FOLD = 30_000  # of those that stay apart; more barely changes the fit
LEAST_EXAMPLES = 20  # pairs that only hidden students connect; fewer are too few to learn from
MOST_COUNTED = 3  # students for one such pair, so that one cohort does not decide the fit
RIDGE = 3.0  # more trusts the data less
PRODUCT_SCALE = 0.2  # shrinks the products of two signs, which makes the ridge hold them more tightly
FADING = 0.6  # of what an exam says about another, for each code that sorts between them
LATE_STUDENTS = 100  # risks are expected clashes among this many
MULTIPLICATIONS_A_STEP = 1e9  # more is a little faster, and slower to stop
MOST_MULTIPLICATIONS_A_SECOND = 5e11  # on a fast machine; where even that would be late, no matrix is made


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


def _affordable_products(shared: Array, budget: Budget) -> int:
    """Of matrices, for each graph. On a large session the second adds a little, and the last three hardly anything."""
    if len(shared) < MANY_EXAMS:
        return 5
    began = budget.seconds
    shared[:PROBED_ROWS] @ shared
    a_product = (budget.seconds - began) * len(shared) / (2 * PROBED_ROWS)
    return 2 if began + PRODUCTS_IN_ALL * a_product < budget.time_limit else 1


def _linked_nearby(linked: Array) -> Array:
    """How far the exams whose codes sort beside one of a pair are linked to the other."""
    n = len(linked)
    nearby, weights = np.zeros((n, n), np.float32), np.zeros(n, np.float32)
    for exams in range(n), range(n - 1, -1, -1):
        passed, weight = np.zeros(n, np.float32), 0.0
        for exam in exams:
            nearby[exam] += passed
            weights[exam] += weight
            # The trace keeps what fades from becoming denormal, which processors are slow to handle.
            passed, weight = FADING * (passed + linked[exam] + 1e-20), FADING * (weight + 1)
    nearby /= weights[:, None]
    return np.asarray(nearby + nearby.T)


class _Signs:
    """What the graph of common students says about a pair that it does not link."""

    def __init__(self, shared: Array, budget: Budget, graphs_to_come: int, products: int) -> None:
        to_come = iter(range(products * (graphs_to_come + 1) - 1, -1, -1))

        def paths(steps: Array, crowding: Array | float) -> Array:
            """Sums over the exams between two others. One that is linked to many says less."""
            _keep_to(budget)
            return _gram(steps / np.sqrt(crowding, dtype=np.float32), budget, next(to_come))

        heads, links = np.maximum(shared.diagonal(), 0.5), shared.copy()
        np.fill_diagonal(links, 0)
        linked, once = links > 0, links == 1
        degree, load = linked.sum(axis=1) + 0.5, links.sum(axis=1) + 0.5
        self.by_exam = np.log([heads, degree, load, once.sum(axis=1) + 0.5]).astype(np.float32)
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

    def of(self, u: Array, v: Array) -> Array:
        one, other = self.by_exam[:, u], self.by_exam[:, v]
        # Exams whose codes sort together tend to be of one department.
        nearness = np.log(np.abs(u - v), dtype=np.float32)
        paths = [np.log(matrix[u, v] + floor) for matrix, floor in self.by_pair]
        return np.array([*(one + other), *np.abs(one - other), *paths, nearness], np.float32).T


def _unlinked(shared: Array) -> Iterator[tuple[Array, Array]]:
    """The pairs with no common student, a block at a time."""
    for rows in row_blocks(len(shared), 4 * len(shared)):
        u, v = np.nonzero(np.triu(shared[rows] == 0, rows.start + 1))
        yield u + rows.start, v


def _examples(students: Students, shared: Array, budget: Budget, products: int) -> Iterator[tuple[Array, Array, Array]]:
    """For each fold: the signs of some pairs, the hidden students that they share, and how many each stands for."""
    random = np.random.default_rng(0)
    # Sorted first, since the order of the rows must not matter.
    order = np.array(sorted(range(students.count), key=students.exams.__getitem__), int)
    order = order[random.permutation(students.count)]
    folds = FOLDS if len(students.labels) < MANY_EXAMS else 1
    for fold in range(folds):
        _keep_to(budget)
        hidden = students.some(order[fold::FOLDS]).matrix()
        known = shared - hidden
        signs, kept = _Signs(known, budget, folds - fold, products), []
        unlinked = (known.size - np.count_nonzero(known) - np.count_nonzero(known.diagonal() == 0)) // 2
        for u, v in _unlinked(known):
            chance = np.where(hidden[u, v] > 0, 1, min(1, PAIRS_A_FOLD / max(int(unlinked), 1)))
            drawn = random.random(len(u)) < chance
            kept.append((u[drawn], v[drawn], chance[drawn]))
            _keep_to(budget)
        u, v, chance = map(np.concatenate, zip(*kept, strict=True))
        yield signs.of(u, v), np.minimum(hidden[u, v], MOST_COUNTED), 1 / chance
        del signs  # before the next are made, for their memory


def _with_products(signs: Array, budget: Budget) -> Array:
    i, j = np.triu_indices(signs.shape[1])
    design = np.ones((len(signs), 1 + signs.shape[1] + len(i)), np.float32)
    for rows in row_blocks(*design.shape):
        design[rows, 1:] = np.c_[signs[rows], PRODUCT_SCALE * signs[rows, i] * signs[rows, j]]
        _keep_to(budget)
    return design


def _fit_poisson(design: Array, counts: Array, weights: Array, budget: Budget) -> Floats:
    """Newton's method, with steps cut short where they would change a rate by much."""
    ridge = np.r_[1e-6, np.full(design.shape[1] - 1, RIDGE)]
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


def _learn(students: Students, budget: Budget) -> Floats | float:
    n = len(students.labels)
    shared = students.matrix()
    products = _affordable_products(shared, budget)
    known, seen, weights = map(np.concatenate, zip(*_examples(students, shared, budget, products), strict=True))
    if np.count_nonzero(seen) < LEAST_EXAMPLES:
        return float(seen.sum())
    center, deviation, size = known.mean(axis=0), known.std(axis=0) + 1e-3, known.shape[1]
    design = _with_products((known - center) / deviation, budget)
    fitted = _fit_poisson(design, seen, weights, budget).astype(np.float32)
    crossed = np.zeros((size, size), np.float32)
    crossed[np.triu_indices(size)] = PRODUCT_SCALE * fitted[1 + size :]

    whole, risks = _Signs(shared, budget, 0, products), np.zeros((n, n))
    least, most = known.min(axis=0), known.max(axis=0)  # the fit says nothing of signs beyond these
    for u, v in _unlinked(shared):
        x = (np.clip(whole.of(u, v), least, most) - center) / deviation
        in_a_fold = np.exp(np.minimum(fitted[0] + ((x @ crossed + fitted[1 : 1 + size]) * x).sum(axis=1), 1))
        risks[u, v] = risks[v, u] = in_a_fold * (LATE_STUDENTS * FOLDS / students.count)
        _keep_to(budget)
    return risks


def learned_risks(students: Students, budget: Budget) -> Floats | float:
    """The clashes expected of each pair among `LATE_STUDENTS` more students like these.

    With too few examples it returns only how many there were.
    """
    n = len(students.labels)
    if n < 2:
        return 0.0
    if n >= MANY_EXAMS and BYTES_A_PAIR * n**2 > available_memory():
        raise TooLargeToLearn("there is too little memory")
    _keep_to(budget, n**3 / MOST_MULTIPLICATIONS_A_SECOND)
    with one_blas_thread() if n < FEW_EXAMS else contextlib.nullcontext():
        return _learn(students, budget)
