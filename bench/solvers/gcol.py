"""GCol, a library for graph coloring."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import networkx as nx
import numpy as np

from . import Found, is_unit


def _conflict_graph(matrix: np.ndarray) -> nx.Graph:
    return nx.from_numpy_array(np.isinf(matrix), edge_attr=None)


def _timed(color: Callable[[], dict[int, int]]) -> Found:
    began = time.perf_counter()
    with suppress(ValueError):  # it found no coloring
        coloring = color()
        return [(time.perf_counter() - began, np.array([coloring[v] for v in range(len(coloring))]))]
    return []


def _with_growing_limits(color: Callable[..., dict[int, int]], seconds: float, *, until_found: bool) -> Found:
    """GCol takes iterations, not seconds, so they grow until the time is used. Each run is timed alone."""
    found: Found = []
    for steps in (10 * 2**i for i in range(24)):
        began = time.perf_counter()
        found += _timed(partial(color, it_limit=steps))
        if time.perf_counter() - began > seconds / 2 or (found and until_found):
            break
    return found


def run(matrix: np.ndarray, colors: int, seconds: float) -> Found:
    """Its equitable coloring under unit penalties; otherwise its least-cost coloring, with heavy conflicts."""
    import gcol

    if is_unit(matrix):
        color = partial(gcol.equitable_node_k_coloring, _conflict_graph(matrix), colors, opt_alg=2)
        return _with_growing_limits(color, seconds, until_found=True)
    heavy = 10 * matrix[np.isfinite(matrix)].max() * (1 + (len(matrix) / colors) ** 0.5)
    color = partial(gcol.min_cost_k_coloring, nx.from_numpy_array(np.minimum(matrix, heavy)), colors, "weight", "edges")
    return _with_growing_limits(color, seconds, until_found=False)
