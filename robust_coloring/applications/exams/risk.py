"""The models of how likely two exams that share no student are to get one."""

from dataclasses import replace

import numpy as np

from ... import InputError, Instance
from ...model.arrays import Floats
from ...model.budget import Budget
from ...model.errors import show
from ...model.instance import storage_of
from ...model.storage import Dense, Product
from ..history.learning import learned_risks
from .students import Students

MODELS = ("learned", "paper", "unit")
LATE_STUDENTS = 100  # learned risks are expected clashes among this many
# With more exams than this, the paper's probabilities are so small that each stands for its own penalty, -ln(1 - p).
MOST_IN_A_MATRIX = 3000


def require_model(model: str) -> None:
    if model not in MODELS:
        raise InputError(f"model must be one of {', '.join(MODELS)}, not {show(model)}")


def even_risks(students: Students, penalty: float) -> Instance:
    """Every pair that does not clash has the same penalty, which needs no matrix."""
    n = len(students.labels)
    return Instance(tuple(students.labels), Product(n, students.clashes[0], np.ones(n), penalty))


def _by_head_counts(students: Students, total: float) -> Product:
    """Example 2.1: the pairs that do not clash share `total` in proportion to the products of their head counts."""
    heads, clashes = students.heads.astype(np.float64), students.clashes[0]
    products = (heads.sum() ** 2 - heads @ heads) / 2 - heads[clashes].prod(axis=1).sum()
    return Product(len(heads), clashes, heads, float(total / max(products, 1)))


def _from_matrix(students: Students, values: Floats, probabilities: bool = False) -> Instance:
    one, other = students.clashes[0].T
    values[one, other] = values[other, one] = 1 if probabilities else np.inf
    return Instance.from_matrix(values, labels=students.labels, probabilities=probabilities)


def exam_instance(students: Students, model: str, budget: Budget | None = None) -> Instance:
    """Raises `TooLargeToLearn` if "learned" would pass the time limit, or not fit in memory."""
    labels = tuple(students.labels)
    if model == "unit":
        return even_risks(students, 1.0)
    if model == "paper":
        product = _by_head_counts(students, 1.0)
        if len(labels) > MOST_IN_A_MATRIX:
            return Instance(labels, product, probabilities=True)
        # A lone free pair would get probability 1, which means a conflict.
        return _from_matrix(students, np.minimum(product.to_matrix(), 1 - 1e-9), probabilities=True)
    learned = learned_risks(students.occasions, budget or Budget.of(), only_new=True)
    if isinstance(learned, float):
        return Instance(labels, _by_head_counts(students, LATE_STUDENTS * (1 + learned) / max(students.count, 1)))
    learned *= LATE_STUDENTS
    return _from_matrix(students, learned)


def weighted(instance: Instance, students: Students, weight: float, clashes: bool = False) -> Instance:
    """An instance from `exam_instance`, with its penalties times `weight`. With `clashes` it has no conflicts."""
    storage = storage_of(instance if weight else even_risks(students, 0.0))
    if isinstance(storage, Dense):
        if weight == 1 and not clashes:
            return instance
        matrix = weight * storage.matrix
        if clashes:
            matrix[matrix == np.inf] = 0
        return Instance(instance.labels, Dense(storage.n, matrix))
    if clashes:
        storage = replace(storage, conflicts=np.empty((0, 2), np.int32))
    if isinstance(storage, Product):
        return Instance(instance.labels, replace(storage, scale=weight * storage.scale))
    return Instance(instance.labels, replace(storage, values=weight * storage.values))


def implied_penalties(instance: Instance, students: Students) -> Floats | None:
    """What the pairs that clash pay in an instance that has lost its conflicts, where that is not 0."""
    storage = storage_of(instance)
    if isinstance(storage, Product) and storage.scale:
        return np.asarray(storage.scale * storage.weights[students.clashes[0]].prod(axis=1))
    return None
