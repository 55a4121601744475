"""While a solve runs: signals, the progress line, and saving improvements."""

import contextlib
import signal
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from .. import Improvement, InputError
from ..model.result import latest_bound
from .terminal import status_line

TICK = 0.25  # seconds
SAVE_INTERVAL = 1.0


@contextlib.contextmanager
def signals(handler: Callable[..., Any]) -> Iterator[None]:
    """Handles SIGINT and SIGTERM alike, where this thread may."""
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = [signal.signal(number, handler) for number in numbers]
    try:
        yield
    finally:
        for number, old in zip(numbers, before, strict=True):
            signal.signal(number, signal.SIG_DFL if old is None else old)


@contextlib.contextmanager
def watching(save: Callable[[Improvement], None] | None) -> Iterator[Callable[[Improvement], None]]:
    """Yields a callback for `solve`. Another thread does the slow parts, so the search never waits."""
    latest: Improvement | None = None
    done, began = threading.Event(), time.perf_counter()

    def on_improvement(improvement: Improvement) -> None:
        nonlocal latest
        latest = improvement

    def tick() -> None:
        saved, next_save = None, began + SAVE_INTERVAL
        while not done.wait(TICK):
            best, now = latest, time.perf_counter()
            state = f"best {best.objective:.6g}, bound {latest_bound(best):.6g}" if best else "looking"
            status_line(f"{now - began:6.1f} s  {state}")
            if save and best and best is not saved and now >= next_save:
                with contextlib.suppress(InputError, OSError):  # the last write will report it
                    save(best)
                saved, next_save = best, now + max(SAVE_INTERVAL, 10 * (time.perf_counter() - now))

    ticker = threading.Thread(target=tick, daemon=True)
    try:
        ticker.start()
        yield on_improvement
    finally:
        done.set()
        if ticker.is_alive():
            ticker.join()
        status_line("")
