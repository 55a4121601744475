"""The far side of `highs_process`: the only place that imports HiGHS."""

import os
import pickle
import sys
import threading
from collections.abc import Callable
from typing import Any

import highspy

Report = Callable[[str, Any], None]


def new_highs(**options: Any) -> Any:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    return highs


def _exit_with_parent() -> None:
    while os.read(0, 1):
        pass
    os._exit(0)


def perform(request: dict[str, Any], report: Report) -> None:
    from .partition import Partition
    from .programme_solver import solve_programme

    if (task := request.pop("task")) == "partition":
        Partition(report, **request).solve()
    else:
        solve_programme(report, request["problem"], request["best"], request["objective"], task == "printed")


def serve() -> None:
    request = pickle.load(sys.stdin.buffer)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever HiGHS prints stays out of the replies
    threading.Thread(target=_exit_with_parent, daemon=True).start()

    def report(kind: str, value: Any) -> None:
        pickle.dump((kind, value), replies)
        replies.flush()

    try:
        perform(request, report)
    except Exception as error:
        report("failed", repr(error))
    report("done", None)
