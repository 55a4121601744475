import gc
import importlib.util
import itertools
import os
import runpy
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from oracles import EXAMPLES, random_matrix

import robust_coloring as rc

INSTANCE = rc.Instance.from_matrix(random_matrix(170, 1))


def test_solves_in_threads_equal_solves_alone():
    def solve(seed):
        return rc.solve(INSTANCE, 30, iterations=50_000, seed=seed, threads=2).coloring

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(4))) == list(map(solve, range(4)))


@pytest.fixture
def rare_switches():
    """A thread then keeps the GIL until it lets go by itself."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1)
    yield
    sys.setswitchinterval(interval)


def work_of_other_threads_while_holding_the_gil():
    """In seconds of CPU, which do not depend on how busy the machine is."""
    everyone, own = time.process_time(), time.thread_time()
    while time.thread_time() < own + 0.02:
        pass
    return time.process_time() - everyone - (time.thread_time() - own)


def test_the_gil_is_released_while_searching(rare_switches):
    stop = threading.Event()

    def search():
        while not stop.is_set():
            rc.solve(INSTANCE, 30, method="search", iterations=300_000, threads=1)

    with ThreadPoolExecutor(1) as pool:
        searching = pool.submit(search)
        # A search that only let go at its polls would stand still.
        overlaps = (stop.wait(0.01) or work_of_other_threads_while_holding_the_gil() > 3e-4 for _ in range(200))
        enough = len(list(itertools.islice(filter(None, overlaps), 10))) == 10
        stop.set()
        searching.result()
    assert enough


def test_a_callback_sees_each_improvement_and_can_stop():
    seen = []
    result = rc.solve(INSTANCE, 30, time_limit=600, callback=lambda better: seen.append(better) or len(seen) == 3)
    assert (result.stop_reason, result.coloring) == ("callback", seen[-1].coloring)
    assert [each.objective for each in seen] == pytest.approx(
        [rc.check(INSTANCE, each.coloring).rigidity for each in seen]
    )
    assert [(each.seconds, each.objective) for each in seen] == list(result.history)


def test_an_exception_in_a_callback_comes_out_intact():
    error = KeyError("mine")

    def fail(_):
        raise error

    with pytest.raises(KeyError) as raised:
        rc.solve(INSTANCE, 30, time_limit=600, callback=fail)
    assert raised.value is error


def test_ctrl_c_returns_the_best_so_far():
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    result = rc.solve(INSTANCE, 30, time_limit=600, callback=lambda _: timer.ident is None and timer.start())
    assert (result.status, result.stop_reason) == ("feasible", "interrupted")


def test_a_solve_leaves_no_trace(capfd):
    def state():
        return (
            signal.getsignal(signal.SIGINT),
            signal.getsignal(signal.SIGTERM),
            dict(os.environ),
            threading.active_count(),
        )

    before = state()
    rc.solve(rc.Instance.from_matrix(random_matrix(40, 1)), 12, method="exact")
    assert (state(), capfd.readouterr()) == (before, ("", ""))


def test_repeated_solves_keep_no_memory():
    instance = rc.Instance.from_matrix(random_matrix(8, 1, 0.2))
    sizes = []
    tracemalloc.start()
    for _ in range(3):
        for seed in range(200):
            rc.solve(instance, 3, seed=seed, callback=lambda _: None)
        gc.collect()
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[2] - sizes[1] < 10_000


def test_importing_loads_nothing_heavy():
    heavy = {
        "highspy",
        "scipy",
        "matplotlib",
        "openpyxl",
        "shapely",
        "distributed",
        "networkx",
        "subprocess",
        "argparse",
    }
    code = f"import sys; from robust_coloring import *; print(sys.modules.keys() & {heavy})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_deap_drives_the_decoder_and_crossover(capsys):
    runpy.run_path(str(EXAMPLES / "embedding" / "with_deap.py"))
    assert capsys.readouterr().out.startswith("7 colors, proper: True")


def test_cython_builds_against_the_package(tmp_path):
    (tmp_path / "even_split.pyx").write_bytes((EXAMPLES / "embedding" / "even_split.pyx").read_bytes())
    command = [sys.executable, EXAMPLES / "embedding" / "build_even_split.py", "build_ext", "--inplace"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, env=os.environ | {"CFLAGS": "-O0"})
    np.save(tmp_path / "ring.npy", np.array([[v, (v + 1) % 6] for v in range(6)], np.int32))
    code = "import even_split, numpy as np; print(even_split.split(6, np.load('ring.npy'), 3, np.empty(6, np.int32)))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).strip() == "3.0"


@pytest.mark.parametrize("others", ["ortools.sat.python.cp_model, scipy.optimize", "scipy.optimize"])
@pytest.mark.parametrize("first", [True, False])
def test_it_works_beside_other_builds_of_highs(others, first):
    # Importing OR-Tools here would keep HiGHS out of this process in all later tests.
    package = others.partition(".")[0]
    if importlib.util.find_spec(package) is None:
        pytest.skip(f"{package} is not installed")
    theirs = f"import {others}; assert scipy.optimize.linprog([1], bounds=(2, 3)).fun == 2"
    path = str(EXAMPLES / "paper" / "exams.rcp")
    ours = f"import robust_coloring as rc; assert rc.solve(rc.read({path!r}), method='milp').gap == 0"
    subprocess.run([sys.executable, "-c", ";".join([theirs, ours] if first else [ours, theirs])], check=True)
