"""Holds NumPy's linear algebra to one thread, and leaves the host's process as it was found.

Some builds of BLAS have a limit for each thread, and others one for the process. From threadpoolctl 3.8, the thread
that sets the latter owns it until its `with` block ends, and what other threads set meanwhile is silently dropped.
So each limit is set and restored by one thread, in such a block.
"""

import contextlib
import functools
import threading
from collections.abc import Iterator
from typing import Any


class _BlasLimit:
    """Solves may overlap and end in any order, so a thread of our own holds the process's limit for them all."""

    def __init__(self) -> None:
        self.lock, self.users = threading.Lock(), set[object]()
        self.holding = contextlib.ExitStack()

    @functools.cached_property
    def controller(self) -> Any:
        from threadpoolctl import ThreadpoolController

        return ThreadpoolController()

    @contextlib.contextmanager
    def _from_this_thread(self) -> Iterator[None]:
        """Restores only what it has changed, since any other count may be a passing limit of someone else's."""
        changed = []
        with self.controller.select(filepath=[]).limit():  # it limits nothing, and gives up the ownership at its end
            try:
                for library in self.controller.select(user_api="blas").lib_controllers:
                    before = library.num_threads
                    if before != 1:
                        library.set_num_threads(1)
                    if library.num_threads != before:
                        changed.append((library, before))
                yield
            finally:
                for library, before in changed:
                    if library.num_threads == 1:
                        library.set_num_threads(before)

    def _start_holding(self) -> None:
        held, released = threading.Event(), threading.Event()

        def hold() -> None:
            try:
                with self._from_this_thread():
                    held.set()
                    released.wait()
            finally:
                held.set()

        def release() -> None:
            released.set()
            if holder.is_alive():
                holder.join()

        holder = threading.Thread(target=hold, name="robust-coloring BLAS limit", daemon=True)
        self.holding.callback(release)  # first, in case of Ctrl-C
        holder.start()
        held.wait()

    @contextlib.contextmanager
    def __call__(self) -> Iterator[None]:
        user = object()
        try:
            with self.lock:
                self.users.add(user)
                if len(self.users) == 1:
                    self._start_holding()
            with self._from_this_thread():  # where the limit is this thread's own
                yield
        finally:
            with self.lock:
                self.users.discard(user)
                if not self.users:
                    self.holding.close()


# On small matrices more threads gain little, stall each other on a busy machine, and make the rounding depend on it.
one_blas_thread = _BlasLimit()
