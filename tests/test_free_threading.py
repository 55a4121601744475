"""Threads that share objects get the answers that they would alone. On free-threaded Python they truly overlap."""

import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from oracles import STORAGES, random_problem

import robust_coloring as rc

THREADS = 6


def side_by_side(work):
    start = threading.Barrier(THREADS)

    def together(number):
        start.wait()
        return work(number)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(together, range(THREADS)))


@pytest.mark.parametrize("storage", STORAGES)
@pytest.mark.parametrize("seed", range(4))
def test_threads_share_an_instance_that_is_new_to_them(storage, seed):
    rules = {"pin": {"0": 1}, "quotas": [rc.Quota(range(5), most=1, cost=2)]} if seed % 2 else {}

    def work(instance, number):
        seen, options = [], {"iterations": 400, "threads": 1 + number % 2, "seed": number, **rules}
        result = rc.solve(instance, 9, callback=lambda better: seen.append(better.coloring), **options)
        again = rc.solve(instance.with_pairs({(0, 1): number}), 9, start=result, **options)
        return seen, again.coloring, rc.check(instance, result.array, 9, **rules).objective

    shared, own = (random_problem(seed, storage, n=16).instance for _ in range(2))
    assert side_by_side(lambda number: work(shared, number)) == [work(own, number) for number in range(THREADS)]


def test_threads_share_a_decoder():
    decoder = rc.genetic.Decoder(random_problem(1, "dense", n=30).instance, 12)
    orders = np.random.default_rng(1).permuted(np.tile(np.arange(30), (THREADS, 200, 1)), axis=2)
    found = side_by_side(lambda number: [decoder.fitness(order) for order in orders[number]])
    assert found == [decoder.fitness(each).tolist() for each in orders]


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python always has a GIL")
def test_a_solve_leaves_the_gil_off():
    program = (
        "import sys, robust_coloring as rc\n"
        "assert rc.solve(rc.Instance.from_pairs([(v, (v + 1) % 41) for v in range(41)]), 2).status == 'infeasible'\n"
        "assert not sys._is_gil_enabled()"
    )
    subprocess.run([sys.executable, "-W", "error", "-c", program], check=True)
