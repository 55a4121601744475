"""The far side of `process`: takes one task, and reports on it until it is done."""

import math
import os
import pickle
import sys
import threading
import time
from typing import Any

from ..proofs.explicit import Report
from ..proofs.partition import Partition
from .master import HighsMaster
from .mip import solve_programme
from .process import GREETING
from .task import Task


def _exit_with_parent() -> None:
    while os.read(0, 1):
        pass
    os._exit(0)


def perform(task: Task, report: Report, seconds: float = math.inf) -> None:
    """A child process is killed at its deadline, so it needs no `seconds`."""
    deadline, known = time.perf_counter() + seconds, (task.problem, task.best, task.objective)
    if task.name == "partition":
        Partition(report, HighsMaster, *known, task.unit, task.iterations, task.memory, deadline).solve()
    else:
        solve_programme(report, *known, task.name == "printed", deadline)


def serve() -> None:
    task = pickle.load(sys.stdin.buffer)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever is printed from now on, or is still in a buffer, stays out of the replies
    replies.write(b"\n" + GREETING)
    threading.Thread(target=_exit_with_parent, daemon=True).start()

    def report(kind: str, value: Any) -> None:
        pickle.dump((kind, value), replies)
        replies.flush()

    try:
        perform(task, report)
    except Exception as error:
        report("failed", repr(error))
    report("done", None)
