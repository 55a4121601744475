"""Runs HiGHS in a process of its own.

That settles its traps at once: it can be stopped on time and on Ctrl-C, it cannot print into the host's output,
its process-wide thread pool is not the host's, and it does not meet the other build of HiGHS inside OR-Tools.
"""

import contextlib
import os
import pickle
import queue
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from typing import IO, Any

from .task import Task

POLL = 0.05  # seconds; on Windows a wait cannot be interrupted
GREETING = b"robust-coloring: replies follow\n"  # Python may print lines of its own as it starts
_CHILD = (
    "import pickle, signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN);"
    "sys.path[:] = pickle.load(sys.stdin.buffer);"
    "from robust_coloring.methods.highs.worker import serve; serve()"
)


def known_python() -> str | None:
    """An interpreter like this one. Where Python is embedded or frozen, `sys.executable` is the host program."""
    if getattr(sys, "frozen", False):
        return None
    was_launched = bool(getattr(sys, "orig_argv", None)) and bool(sys.executable)
    if was_launched and re.fullmatch(r"python[\d.]*[dtw]?(\.exe)?", os.path.basename(sys.executable), re.IGNORECASE):
        return sys.executable
    versioned = f"python{sys.version_info.major}.{sys.version_info.minor}{getattr(sys, 'abiflags', '')}"
    places = [("Scripts", "python.exe"), ("python.exe",)] if sys.platform == "win32" else [("bin", versioned)]
    installed = (os.path.join(prefix, *place) for prefix in (sys.exec_prefix, sys.base_exec_prefix) for place in places)
    return next((path for path in installed if os.path.isfile(path) and os.access(path, os.X_OK)), None)


def _converse(task: Task, to_child: IO[bytes], from_child: IO[bytes], inbox: queue.SimpleQueue[Any]) -> None:
    with contextlib.suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
        pickle.dump(sys.path, to_child)
        pickle.dump(task, to_child)
        to_child.flush()
        if GREETING not in from_child:
            raise EOFError
        while True:
            inbox.put(pickle.load(from_child))
    inbox.put(("failed", "its process ended"))


def messages(python: str, task: Task, seconds: float) -> Iterator[tuple[str, Any]]:
    """What the worker reports, until it is done or the time is up."""
    deadline = time.perf_counter() + seconds
    try:
        child = subprocess.Popen(
            [python, "-I", "-c", _CHILD],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # or Windows would open a console for it
        )
    except (OSError, TypeError) as error:
        yield "failed", f"Python could not be started: {error}"
        return
    inbox: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    talker = threading.Thread(target=_converse, args=(task, child.stdin, child.stdout, inbox), daemon=True)
    try:
        talker.start()
        while (left := deadline - time.perf_counter()) > 0:
            try:
                kind, value = inbox.get(timeout=min(left, POLL))
            except queue.Empty:
                continue
            yield kind, value
            if kind in ("done", "failed"):
                return
        yield "stopped", "time_limit"
    finally:
        child.kill()
        child.wait()
        if talker.ident is not None:
            talker.join()
        for pipe in (child.stdin, child.stdout):
            with contextlib.suppress(OSError):
                if pipe is not None:
                    pipe.close()
