"""KaHIP, a specialist for graph partitioning."""

import itertools
import time
from collections.abc import Iterator

import numpy as np
from scipy import sparse

STRONG, STRONG_SOCIAL = 2, 5  # its best settings, for meshes and for irregular networks


def kahip_colorings(edges: np.ndarray, colors: int, slack: float, seconds: float) -> Iterator[np.ndarray]:
    """Restarts it with each setting in turn. The run that passes the time counts too, and a class may be too large."""
    import kahip

    n = int(edges.max()) + 1
    half = sparse.csr_array((np.ones(len(edges), int), edges.T), (n, n))
    graph, end = half + half.T, time.process_time() + seconds
    lists = [1] * n, graph.indptr.tolist(), graph.data.tolist(), graph.indices.tolist()
    for seed, setting in enumerate(itertools.cycle((STRONG, STRONG_SOCIAL))):
        if time.process_time() > end:
            return
        yield np.array(kahip.kaffpa(*lists, colors, slack, True, seed, setting)[1])
