"""The instances of the paper's Tables 4 and 5, its figures for them, and the public benchmark's penalties."""

from dataclasses import replace

import numpy as np

from .. import InputError, Instance
from ..model.instance import storage_of
from ..model.limits import MAX_COLORS, MAX_VERTICES, amount, require_memory, whole_number
from ..model.storage import Product

# n, c, the rigidity by CPLEX and its seconds, the rigidity by the genetic algorithm. None: no coloring.
TABLE_4 = (
    (10, 4, 3.548, 1.01, 3.548),
    (10, 5, 2.177, 4.04, 2.903),
    (11, 4, 3.445, 1.50, 3.445),
    (11, 5, 2.023, 8.80, 2.962),
    (12, 4, None, None, None),
    (12, 5, 2.904, 5.92, 2.915),
    (13, 5, 3.587, 21.69, 3.587),
    (14, 5, 5.269, 27.25, 5.490),
    (15, 5, 5.637, 130.01, 5.637),
    (15, 6, 3.559, 1053.43, 4.671),
)
TABLE_4_GENERATIONS = 20
# n, c, generations, seconds, rigidity.
TABLE_5 = (
    (50, 18, 50, 1.54, 46),
    (100, 35, 50, 5.50, 97),
    (250, 70, 50, 54.32, 334),
    (250, 80, 50, 46.47, 280),
    (250, 90, 50, 39.38, 238),
    (500, 200, 50, 166.14, 411),
    (1000, 300, 30, 656.42, 1235),
)


def random_instance(n: int, *, unit: bool, seed: int, density: float = 0.5, colors: int | None = None) -> Instance:
    """G(n, density), with penalties of 1 or uniform on [0, 1]."""
    n = whole_number(n, "the number of vertices", 0, MAX_VERTICES)
    require_memory(60.0 * n * n, f"a random graph of {n:,} vertices")
    random = np.random.default_rng(whole_number(seed, "seed", 0, 2**64 - 1))
    conflicts = np.triu(random.random((n, n)) < amount(density, "density", 1), 1)
    labels = [str(v + 1) for v in range(n)]
    if unit:
        instance = Instance.from_pairs(
            ((labels[u], labels[v]) for u, v in np.argwhere(conflicts).tolist()), vertices=labels
        )
    else:
        penalties = np.triu(random.random((n, n)), 1)
        instance = Instance.from_matrix(penalties + penalties.T, conflicts=conflicts, labels=labels)
    return replace(instance, colors=None if colors is None else whole_number(colors, "colors", 1, MAX_COLORS))


def with_products(graph: Instance) -> Instance:
    """Vertices i and j cost i times j, unless they conflict."""
    storage = storage_of(graph)
    if not isinstance(storage, Product) or not storage.is_unit:
        raise InputError("--products is for a graph of conflicts alone, and this one has penalties")
    if {str(label) for label in graph.labels} != {str(v + 1) for v in range(graph.n)}:
        raise InputError("--products needs vertices that are numbered from 1, as in a DIMACS file")
    numbers = np.array([float(str(label)) for label in graph.labels])
    return replace(graph, _storage=replace(storage, weights=numbers))
