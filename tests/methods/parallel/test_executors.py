import csv
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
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
    """The workers get a process that can be killed: asking one to close while it restarts can hang Dask."""
    cluster = distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    options = ["--nworkers=2", "--nthreads=1", "--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, *options]
    with cluster, subprocess.Popen(command) as workers, distributed.Client(cluster.scheduler_address) as connected:
        try:
            connected.wait_for_workers(2, 60)
            yield connected
        finally:
            workers.kill()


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


@pytest.mark.parametrize("count", [1, 2])  # with both goes every copy of the instance
def test_a_cluster_finishes_when_workers_are_killed(alone, client, count):
    victims, killed = list(client.run(os.getpid).values())[:count], threading.Event()

    def kill_once(_improvement):  # the first comes between the two legs
        if not killed.is_set():
            killed.set()
            threading.Timer(0.05, lambda: [os.kill(victim, signal.SIGKILL) for victim in victims]).start()

    assert rc.solve(INSTANCE, **OPTIONS, executor=client, callback=kill_once).coloring == alone.coloring
    assert killed.is_set()
    assert set(victims).isdisjoint(client.run(os.getpid, on_error="ignore").values())


def benchmark_on(client, cli, sizes, before_solving, status=0):
    """The rows for a folder with a graph of each size."""
    Path("cases").mkdir()
    for n in sizes:
        Path(f"cases/{n}.col").write_text(f"p edge {n} 1\ne 1 2\n")

    def rig_the_worker():
        from robust_coloring.benchmark import contenders

        contenders.solve = lambda instance, c, **options: before_solving(instance) or rc.solve(instance, c, **options)

    client.register_worker_callbacks(rig_the_worker)
    assert cli("bench", "cases", "-c", 2, "--scheduler", client.scheduler.address).status == status
    return list(csv.DictReader(Path("bench.csv").read_text().splitlines()))


def test_a_benchmark_runs_different_instances_at_once(client, cli, tmp_path):
    def meet_the_other(instance):
        (tmp_path / f"{instance.n}.started").touch()
        deadline = time.monotonic() + 60
        while len(list(tmp_path.glob("*.started"))) < 2:
            if time.monotonic() > deadline:
                raise TimeoutError
            time.sleep(0.01)

    assert [row["status"] for row in benchmark_on(client, cli, range(3, 15), meet_the_other)] == ["optimal"] * 12


def test_a_benchmark_records_a_case_that_crashes_its_workers(client, cli):
    [row] = benchmark_on(client, cli, [3], lambda _: os._exit(1), status=2)  # every run failed
    assert (row["status"], "died" in row["error"]) == ("error", True)
