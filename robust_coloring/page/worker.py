"""Runs every call of an application on the main thread, one at a time, while other threads serve requests.

Only the main thread hears Ctrl-C, and that is how every method can be stopped at any moment with its best so far.
"""

import _thread
import contextlib
import queue
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")
POLL = 0.2  # seconds; on Windows a wait cannot be interrupted
_ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


class Worker:
    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = queue.SimpleQueue()
        self._is_stoppable = False
        self._stops = 0  # that were asked for, and have not arrived yet
        self._is_ending = False

    def submit(self, job: Callable[[], T]) -> Future[T]:
        outcome: Future[T] = Future()
        self._jobs.put((job, outcome))
        return outcome

    def stop(self) -> None:
        """Interrupts a job that is inside `stoppable`. Any thread may call it."""
        if self._is_stoppable:
            self._stops += 1
            _thread.interrupt_main()

    @contextlib.contextmanager
    def stoppable(self) -> Iterator[None]:
        self._is_stoppable = True
        try:
            yield
        finally:
            self._is_stoppable = False

    def _on_signal(self, number: int, _: object) -> None:
        if number == signal.SIGINT and self._stops:
            self._stops = 0
            if not self._is_stoppable:
                return
        else:
            self._is_ending = True
        self._is_stoppable = False  # a second click must not cut short the handing over of the best plan
        raise KeyboardInterrupt

    def run(self, on_ready: Callable[[], None]) -> None:
        """Until Ctrl-C, or a signal to end."""
        before = [signal.signal(number, self._on_signal) for number in _ENDINGS]
        try:
            with contextlib.suppress(KeyboardInterrupt):
                on_ready()
                while not self._is_ending:
                    self._run_next()
        finally:
            for number, handler in zip(_ENDINGS, before, strict=True):
                signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def _run_next(self) -> None:
        try:
            job, outcome = self._jobs.get(timeout=POLL)
        except queue.Empty:
            return
        try:
            outcome.set_result(job())
        except Exception as error:
            outcome.set_exception(error)
