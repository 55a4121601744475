"""The SAT solver's thread never outlives its call, and the solver may be missing altogether."""

import itertools
import sys
import threading

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.methods.proofs import formula, refuting, rules
from robust_coloring.methods.proofs.libraries import call_aside


@pytest.mark.parametrize("moment", ["before the thread", "before the function", "in the function"])
def test_ctrl_c_while_the_thread_starts_leaves_nothing_running(monkeypatch, moment):
    start, threads, began, stopped = threading.Thread.start, [], threading.Event(), threading.Event()

    def function():
        began.set()
        stopped.wait(60)

    def interrupted_start(thread):
        threads.append(thread)
        if moment == "in the function":
            start(thread)
            began.wait()
        raise KeyboardInterrupt

    monkeypatch.setattr(threading.Thread, "start", interrupted_start)
    with pytest.raises(KeyboardInterrupt):
        call_aside(function, 600, stopped.set)
    if moment == "before the function":
        start(threads[0])
        threads[0].join()
    assert not threads[0].is_alive()
    assert began.is_set() == stopped.is_set() == (moment == "in the function")


def test_a_stop_that_comes_too_soon_is_repeated():
    stops = threading.Semaphore(0)
    assert call_aside(lambda: [stops.acquire(timeout=60) for _ in range(3)], 0, stops.release) == [True] * 3


@pytest.mark.parametrize("method", ["auto", "search", "exact"])
def test_without_clingo_every_answer_is_still_true(monkeypatch, method):
    monkeypatch.setitem(sys.modules, "clingo", None)
    asked = set()
    for module in (refuting, rules):
        monkeypatch.setattr(module, "has_solver", lambda module=module: asked.add(module) or formula.has_solver())
    colorings, statuses = np.array(list(itertools.product(range(3), repeat=7))), set()
    for seed in range(20):
        random = np.random.default_rng(seed)
        pairs = np.array([pair for pair in itertools.combinations(range(7), 2) if random.random() < 0.5])
        is_valid = (colorings[:, pairs[:, 0]] != colorings[:, pairs[:, 1]]).all(axis=1)
        is_valid &= (np.diff(np.sort(colorings[:, :3]), axis=1) > 0).all(axis=1)
        instance = rc.Instance.from_pairs(pairs.tolist(), vertices=range(7))
        result = rc.solve(instance, 3, quotas=[rc.Quota([0, 1, 2], most=1)], method=method, iterations=20_000)
        assert (result.status == "infeasible") == (not is_valid.any())
        statuses.add(result.status == "infeasible")
    assert statuses == {True, False}

    # Mycielski's graphs have no triangle, and backtracking is slow to refute them: the SAT solver would be next.
    edges, n = [(0, 1)], 2
    for _ in range(5):
        edges += [(n + u, v) for pair in edges for u, v in (pair, pair[::-1])] + [(n + v, 2 * n) for v in range(n)]
        n = 2 * n + 1
    assert rc.solve(rc.Instance.from_pairs(edges), 6, method=method, iterations=200_000).status == "unknown"
    assert asked == {refuting, rules}
