import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import distributed
import pytest
from oracles import EXAMPLES, random_matrix

import robust_coloring as rc

INSTANCE = rc.Instance.from_matrix(random_matrix(170, 1))
OPTIONS = {"colors": 30, "iterations": 150_000, "threads": 1, "runs": 4, "seed": 3}


@pytest.fixture(scope="module")
def alone():
    return rc.solve(INSTANCE, **OPTIONS)


@pytest.fixture
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as connected:
        yield connected


@pytest.mark.parametrize("kind", ["threads", *multiprocessing.get_all_start_methods()])
def test_any_executor_gives_the_same_answer(alone, kind):
    pool = ThreadPoolExecutor(2) if kind == "threads" else ProcessPoolExecutor(2, multiprocessing.get_context(kind))
    with pool:
        assert rc.solve(INSTANCE, **OPTIONS, executor=pool).coloring == alone.coloring
        one = OPTIONS | {"runs": 1, "threads": 2}
        assert rc.solve(INSTANCE, **one, executor=pool).coloring == rc.solve(INSTANCE, **one).coloring


def test_proofs_come_back_from_runs():
    result = rc.solve(rc.Instance.from_pairs([("a", "b"), ("b", "c"), ("a", "c")]), 2, runs=2)
    assert (result.status, result.clique) == ("infeasible", ("a", "b", "c"))


def test_a_cluster_gives_the_same_answers_and_is_sent_the_instance_once(alone, client, cli, monkeypatch):
    sent, state = [], rc.Instance.__getstate__
    monkeypatch.setattr(rc.Instance, "__getstate__", lambda self: sent.append(1) or state(self))
    assert rc.solve(INSTANCE, **OPTIONS, executor=client.get_executor()).coloring == alone.coloring
    assert len(sent) == 1
    sweep = ("sweep", EXAMPLES / "les_miserables.csv", "-c", "6:8", "--iterations", 20_000, "--json")
    here, there = cli(*sweep).json, cli(*sweep, "--scheduler", client.scheduler.address).json
    assert [step["coloring"] for step in here["results"]] == [step["coloring"] for step in there["results"]]


def test_a_cluster_finishes_when_a_worker_is_killed(alone, client):
    victim, killed = next(iter(client.run(os.getpid).values())), threading.Event()

    def kill_once(_improvement):  # the first comes between the two rounds
        if not killed.is_set():
            killed.set()
            threading.Timer(0.05, os.kill, (victim, signal.SIGKILL)).start()

    assert rc.solve(INSTANCE, **OPTIONS, executor=client, callback=kill_once).coloring == alone.coloring
    assert killed.is_set()
    assert victim not in client.run(os.getpid, on_error="ignore").values()
