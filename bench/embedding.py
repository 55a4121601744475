"""The costs of living in another program: small calls, import time, memory over many solves, and stopping."""

import math
import resource
import signal
import threading
import time
from collections.abc import Callable

import numpy as np
import scipy.sparse
from measuring import Figures, Run, python

import robust_coloring as rc
from robust_coloring import _core
from robust_coloring.benchmark.families import random_instance
from robust_coloring.model.native import native_graph

IMPORT = """
import numpy, time
began = time.perf_counter()
from robust_coloring import Instance, solve
print(time.perf_counter() - began)
"""
ITERATIONS = 100  # of a small call


def microseconds(call: Callable[[int], object], calls: int) -> float:
    def once() -> float:
        began = time.process_time()
        for seed in range(calls):
            call(seed)
        return time.process_time() - began

    return min(once() for _ in range(5)) / calls * 1e6


def small_call(run: Run, n: int, colors: int) -> str:
    instance = random_instance(n, unit=False, seed=1, density=0.1)
    graph, calls = native_graph(instance), run.size(500)

    def in_c(seed: int) -> object:
        """rc_solver_new and rc_search, on an instance that is already built."""
        solver = _core.Solver(graph, colors)
        solver.configure(seed, 1, math.inf, ITERATIONS, 0)
        return solver.run("search", None, None)

    whole = microseconds(lambda seed: rc.solve(instance, colors, iterations=ITERATIONS, threads=1, seed=seed), calls)
    return f"{whole:.0f} µs, and {microseconds(in_c, calls):.0f} µs for the C core alone"


def answer_to_ctrl_c(instance: rc.Instance, colors: int, method: str, after: float) -> float:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs start with it ignored
    began = time.perf_counter()
    threading.Timer(after, signal.raise_signal, [signal.SIGINT]).start()
    assert rc.solve(instance, colors, method=method, time_limit=60).stop_reason == "interrupted"
    return time.perf_counter() - began - after


def growth_over_solves(run: Run) -> float:
    instance, peaks = random_instance(10, unit=False, seed=1), []
    for solves in (1000, 10_000):
        for seed in range(run.size(solves)):
            rc.solve(instance, 5, seed=seed, iterations=ITERATIONS)
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    return (peaks[1] - peaks[0]) / 1000


def stopping(run: Run) -> dict[str, float]:
    """In seconds."""
    large, small = random_instance(1000, unit=False, seed=1), random_instance(100, unit=False, seed=1)
    cases = [
        (large, 120, "search"),
        (large, 80, "search"),
        (large, 150, "ga"),
        (small, 20, "exact"),
        (small, 20, "milp"),
    ]
    n = run.size(1_000_000)
    ends = np.random.default_rng(1).integers(n, size=(2, 10 * n))
    huge = rc.Instance.from_matrix(scipy.sparse.triu(scipy.sparse.coo_array((np.ones(10 * n), ends), (n, n)), 1))
    return {
        "The slowest answer to Ctrl-C, over four methods": max(
            answer_to_ctrl_c(*case, after) for case in cases for after in (0.1, 0.3 if run.is_trial else 2)
        ),
        f"The slowest answer to Ctrl-C on {n:,} vertices": max(
            answer_to_ctrl_c(huge, 4, "auto", after) for after in run.cases((0.2, 1, 2, 3, 5))
        ),
        "100 runs on 1,000 vertices, under a limit of 1 s": rc.solve(large, 120, time_limit=1, runs=100).seconds,
        "The exact method on 1,000 vertices, under a limit of 2 s": rc.solve(
            large, 120, method="exact", time_limit=2
        ).seconds,
    }


def costs(run: Run) -> Figures:
    growth = growth_over_solves(run)  # first, since it reads the process's peak
    importing = min(python("-c", IMPORT).answer for _ in run.cases(range(9)))
    figures = {
        "Importing solve, after NumPy": f"{importing:.3f} s",
        f"A solve of {ITERATIONS} iterations on 20 vertices": small_call(run, 20, 5),
        f"A solve of {ITERATIONS} iterations on 100 vertices": small_call(run, 100, 10),
        "The growth of memory over 10,000 solves": f"{growth:.2f} MB",
        **{name: f"{seconds:.3f} s" for name, seconds in stopping(run).items()},
    }
    return Figures([{"measure": name, "value": value} for name, value in figures.items()])
