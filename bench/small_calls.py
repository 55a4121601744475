"""What Python adds to a small solve: `solve` against the bare calls of the core, at 100 iterations."""

import math
import time
from collections.abc import Callable

from cases import publish

import robust_coloring as rc
from robust_coloring import _core
from robust_coloring.benchmark.families import random_instance
from robust_coloring.model.native import native_graph

ITERATIONS, CALLS = 100, 500


def microseconds(call: Callable[[int], object]) -> float:
    def once() -> float:
        began = time.process_time()
        for seed in range(CALLS):
            call(seed)
        return time.process_time() - began

    return min(once() for _ in range(5)) / CALLS * 1e6


def row(n: int, colors: int, density: float) -> dict[str, object]:
    instance = random_instance(n, unit=False, seed=1, density=density)
    graph = native_graph(instance)

    def in_c(seed: int) -> object:
        """rc_solver_new and rc_search, on an instance that is already built."""
        solver = _core.Solver(graph, colors)
        solver.configure(seed, 1, math.inf, ITERATIONS, 0)
        return solver.run("search", None, None)

    core = microseconds(in_c)
    python = microseconds(lambda seed: rc.solve(instance, colors, iterations=ITERATIONS, threads=1, seed=seed))
    times = {"core, µs": round(core), "solve, µs": round(python), "ratio": round(python / core, 1)}
    return {"vertices": n, "colors": colors, "conflicts": density, **times}


publish([row(20, 4, 0), row(20, 5, 0.1), row(20, 8, 0.5), row(100, 10, 0), row(100, 10, 0.1), row(100, 30, 0.5)])
