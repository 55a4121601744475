"""Calls into libraries that know nothing of our limits."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import NamedTuple, TypeVar

T = TypeVar("T")
POLL = 0.02  # seconds; on Windows a wait cannot be interrupted


class Meanwhile(NamedTuple):
    """What the calling thread does in place of waiting, and how another thread can end that."""

    work: Callable[[], object]
    cancel: Callable[[], None]


def call_aside(
    function: Callable[[], T],
    seconds: float,
    stop: Callable[[], None],
    meanwhile: Meanwhile | None = None,
) -> T:
    """Calls a function that releases the GIL on another thread, so that this one hears the clock and Ctrl-C.

    At either, `stop` makes the function return soon. It and `meanwhile` each end the other by returning.
    """
    outcome: Future[T] = Future()
    is_over = threading.Event()

    def work() -> None:
        if not outcome.set_running_or_notify_cancel():
            return
        try:
            outcome.set_result(function())
        except BaseException as error:
            outcome.set_exception(error)
        while meanwhile is not None and not is_over.wait(POLL):  # again and again, since it may not have begun
            meanwhile.cancel()

    deadline, thread = time.perf_counter() + seconds, threading.Thread(target=work)
    try:
        try:
            thread.start()
        except RuntimeError:  # the system has no thread to spare
            return function()
        while not (outcome.running() or outcome.done()):  # even with no time, it is called and has an answer
            wait([outcome], POLL / 100)
        if meanwhile is not None:
            meanwhile.work()
        while meanwhile is None and not outcome.done() and (left := deadline - time.perf_counter()) > 0:
            wait([outcome], min(left, POLL))
    finally:
        is_over.set()
        # After Ctrl-C within `start` the thread may or may not exist. If it has not begun, it now never will.
        if not outcome.cancel():
            while not outcome.done():  # a stop that comes just before the function listens is lost
                stop()
                wait([outcome], POLL)
            thread.join()
    return outcome.result()
