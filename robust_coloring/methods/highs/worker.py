"""The far side of `process`: takes one request, and reports on it until it is done."""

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


def _exit_with_parent() -> None:
    while os.read(0, 1):
        pass
    os._exit(0)


def perform(request: dict[str, Any], report: Report) -> None:
    """A child process is killed at its deadline, so its request has no `seconds`."""
    deadline = time.perf_counter() + request.pop("seconds", math.inf)
    if (task := request.pop("task")) == "partition":
        Partition(report, HighsMaster, deadline=deadline, **request).solve()
    else:
        solve_programme(report, request["problem"], request["best"], request["objective"], task == "printed", deadline)


def serve() -> None:
    request = pickle.load(sys.stdin.buffer)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever is printed from now on, or is still in a buffer, stays out of the replies
    replies.write(b"\n" + GREETING)
    threading.Thread(target=_exit_with_parent, daemon=True).start()

    def report(kind: str, value: Any) -> None:
        pickle.dump((kind, value), replies)
        replies.flush()

    try:
        perform(request, report)
    except Exception as error:
        report("failed", repr(error))
    report("done", None)
