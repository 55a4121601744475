"""Holds NumPy's linear algebra to one thread."""

import contextlib
import functools
import threading
from collections.abc import Callable, Iterator
from typing import Any


class _BlasLimit:
    """The number of BLAS threads belongs to the process, so the last solve to finish restores it."""

    def __init__(self) -> None:
        self.lock, self.users = threading.Lock(), 0
        self.restore: Callable[[], object] = lambda: None

    @functools.cached_property
    def controller(self) -> Any:
        from threadpoolctl import ThreadpoolController

        return ThreadpoolController()

    @contextlib.contextmanager
    def __call__(self) -> Iterator[None]:
        with self.lock:
            if not self.users:
                self.restore = self.controller.limit(limits=1, user_api="blas").restore_original_limits
            self.users += 1
        try:
            yield
        finally:
            with self.lock:
                self.users -= 1
                if not self.users:
                    self.restore()


# On small matrices more threads gain little, stall each other on a busy machine, and make the rounding depend on it.
one_blas_thread = _BlasLimit()
