"""What only a real process shows: signals, pipes, terminals and limits."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import time

import pytest
from oracles import EXAMPLES, random_matrix

import robust_coloring as rc

if sys.platform != "linux":
    pytest.skip("uses POSIX signals and Linux limits", allow_module_level=True)

PROGRAM = [sys.executable, "-m", "robust_coloring"]
ONLY_WHAT_WAS_READ = re.compile(rb"robust-coloring: read: .*\n")


@pytest.fixture
def hard(tmp_path):
    rc.write(rc.Instance.from_matrix(random_matrix(60, 1, 0.2)), tmp_path / "hard.csv")
    return tmp_path / "hard.csv"


@pytest.mark.parametrize(
    ("number", "method"),
    [(signal.SIGINT, "search"), (signal.SIGTERM, "search"), (signal.SIGINT, "milp"), (signal.SIGKILL, "search")],
)
def test_a_signal_leaves_the_best_so_far(hard, tmp_path, number, method):
    plan = tmp_path / "plan.csv"
    command = [*PROGRAM, "solve", hard, "-c", "8", "--method", method, "--time-limit", "600", "--json", "-o", plan]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while not plan.exists() and process.poll() is None:  # it is saved while the run goes on
            time.sleep(0.05)
        process.send_signal(number)
        out, err = process.communicate(timeout=60)
    evaluation = rc.check(rc.read(hard), rc.read_coloring(plan))
    assert evaluation.proper
    if number != signal.SIGKILL:
        answer = json.loads(out)
        assert (process.returncode, answer["stop_reason"]) == (130, "interrupted")
        assert ONLY_WHAT_WAS_READ.fullmatch(err)
        assert answer["rigidity"] == evaluation.rigidity


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(
        [*PROGRAM, "solve", EXAMPLES / "paper" / "exams.rcp"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert ONLY_WHAT_WAS_READ.fullmatch(process.stderr.read())


def test_progress_shows_on_a_terminal(hard):
    ours, theirs = os.openpty()
    command = [*PROGRAM, "solve", hard, "-c", "8", "--method", "search", "--time-limit", "60"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs) as process, open(ours, "rb", 0) as screen:
        os.close(theirs)  # reading then fails once the program has ended
        shown = b""
        with contextlib.suppress(OSError):
            while b" best " not in shown:
                shown += screen.read(10_000)
        process.kill()
    assert b" best " in shown


@pytest.mark.parametrize(("vertices", "cause"), [(2_000_000_000, "more than the limit"), (40_000_000, "GB of memory")])
def test_a_tiny_file_cannot_ask_for_all_the_memory(saved, vertices, cause):
    limited = ["sh", "-c", 'ulimit -v 1000000 && exec "$@"', "sh", *PROGRAM]
    path = saved(f"p edge {vertices} 1\ne 1 2\n", "huge.col")
    done = subprocess.run(
        [*limited, "solve", path, "-c", "3"],
        capture_output=True,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    assert (done.returncode, done.stderr.count("\n"), cause in done.stderr) == (2, 1, True)
