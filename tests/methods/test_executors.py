import csv
import multiprocessing
import os
import signal
import tempfile
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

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
def sent(monkeypatch):
    """Grows each time that an instance is pickled here."""
    times, state = [], rc.Instance.__getstate__
    monkeypatch.setattr(rc.Instance, "__getstate__", lambda self: times.append(1) or state(self))
    return times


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


@pytest.mark.parametrize("folder", [".", "absent"])
def test_a_process_pool_is_sent_the_instance_once_if_it_can_be_saved(alone, sent, folder, tmp_path, monkeypatch):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / folder))
        assert rc.solve(INSTANCE, **OPTIONS, executor=pool).coloring == alone.coloring
    assert (len(sent), list(tmp_path.iterdir())) == (1 if folder == "." else 8, [])


def test_a_cluster_gives_the_same_answers_and_is_sent_the_instance_once(alone, client, cli, sent):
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


def test_a_benchmark_on_a_cluster_overlaps_instances_and_outlives_a_crash(client, cli, saved):
    Path("cases").mkdir()
    for n in (3, 4, 5):
        saved(f"p edge {n} 1\ne 1 2\n", f"cases/{n}.col")
    saved("e 1 2\n", "cases/broken.col")

    def rig_the_worker():
        import os

        import distributed

        from robust_coloring.benchmark import runner

        def rigged(instance, solve=runner.solve, **options):
            if instance.n == 3:  # it can finish only if another instance starts meanwhile
                assert distributed.Event("another").wait(60)
            distributed.Event("another").set()
            return os._exit(1) if instance.n == 5 else solve(instance, **options)

        runner.solve = rigged

    client.register_worker_callbacks(rig_the_worker)
    assert cli("bench", "cases", "-c", 2, "--scheduler", client.scheduler.address).status == 0
    rows = {row["instance"]: row["status"] for row in csv.DictReader(Path("bench.csv").read_text().splitlines())}
    assert rows == {"3.col": "optimal", "4.col": "optimal", "5.col": "error", "broken.col": "error"}
