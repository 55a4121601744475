"""Sends independent jobs to any `concurrent.futures` executor or a Dask client, or does them here."""

from __future__ import annotations

import concurrent.futures
import math
import os
import pickle
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import cycle, islice
from typing import Any, TypeVar

_T = TypeVar("_T")
POLL = 0.05  # seconds
JOBS_A_THREAD = 4  # handed out at once: keeping the workers busy, against holding many instances


@dataclass(frozen=True)
class _OnDisk:
    path: str


@lru_cache(maxsize=1)
def _load(shared: _OnDisk) -> object:
    with open(shared.path, "rb") as file:
        return pickle.load(file)


def _call(function: Callable[[Any, Any], _T], shared: Any, job: Any) -> _T:
    return function(_load(shared) if isinstance(shared, _OnDisk) else shared, job)


def _dealer(client: Any) -> Callable[..., Any]:
    """Submits to each worker in turn.

    Left to itself, Dask would queue them all where the shared value is. It may still move them.
    """
    turns = cycle(client.nthreads())

    def submit(*call: Any) -> Any:
        worker = next(turns, None)
        return client.submit(*call, pure=False, workers=worker, allow_other_workers=worker is not None)

    return submit


class Pool:
    """Calls `function(shared, job)`. Leaving it removes what was shared."""

    def __init__(self, executor: Any) -> None:
        self.executor, self._files = executor, ExitStack()
        self.client = next((c for c in (executor, getattr(executor, "_client", None)) if hasattr(c, "scatter")), None)

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *_: object) -> None:
        self._files.close()

    @cached_property
    def width(self) -> int | None:
        """How many jobs run at once; None if the executor does not say."""
        if self.client is not None:
            self.client.wait_for_workers(1)
            return max(1, int(sum(self.client.nthreads().values())))
        if self.executor is None:
            return 1
        return getattr(self.executor, "_max_workers", None) or getattr(self.executor, "num_workers", None)

    def time_shares(self, seconds: float, jobs: int) -> Iterator[float]:
        """A time limit for each job as it is about to start, so that all end within `seconds`.

        A job that overruns takes from those after it, and once the time is gone the rest get no turn.
        """
        began = time.perf_counter()
        for started in range(jobs):
            left = seconds - (time.perf_counter() - began)
            if left > 0 or not started:
                yield max(left, 0) / math.ceil((jobs - started) / (self.width or jobs))
            else:
                return

    def share(self, value: object) -> Any:
        """A stand-in for `value` that many jobs can name, so that each worker gets it once."""
        if self.client is not None:
            # A task, which the scheduler can run again. Scattered data would die with the workers that hold it.
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                return self.client.submit(pickle.loads, pickle.dumps(value), pure=False, priority=1)
        if self.executor is not None and isinstance(self.executor, concurrent.futures.ProcessPoolExecutor):
            with suppress(OSError):  # with no room on disk, it goes with each job
                folder = self._files.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
                path = os.path.join(folder, "shared")
                with open(path, "wb") as file:
                    pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
                return _OnDisk(path)
        return value

    def results(
        self,
        function: Callable[[Any, Any], _T],
        jobs: Iterable[tuple[Any, Any]],
        on_failure: Callable[[Any, Exception], _T] | None = None,
        *,
        timed: bool = False,
    ) -> Iterator[tuple[int, _T]]:
        """The index and result of each (shared, job), as they finish. `on_failure` stands in for a job that failed.

        `timed` jobs do not wait in the executor's queue: each is taken from `jobs` when a worker is free.
        """
        for i, job, outcome in self._finished(function, enumerate(jobs), timed):
            try:
                result = outcome()
            except Exception as error:
                if on_failure is None:
                    raise
                result = on_failure(job, error)
            yield i, result

    def _finished(
        self, function: Callable[[Any, Any], _T], jobs: Iterator[tuple[int, tuple[Any, Any]]], timed: bool
    ) -> Iterator[tuple[int, Any, Callable[[], _T]]]:
        if self.executor is None:
            yield from ((i, job, partial(function, shared, job)) for i, (shared, job) in jobs)
            return
        most = self.width and self.width * (1 if timed else JOBS_A_THREAD)
        submit = self.executor.submit if self.client is None else _dealer(self.client)
        pending: dict[Any, tuple[int, Any]] = {}
        try:
            while True:
                for i, (shared, job) in islice(jobs, most and most - len(pending)):
                    pending[submit(_call, function, shared, job)] = i, job
                if not pending:
                    return
                self._wait(list(pending))
                for future in [future for future in pending if future.done()]:
                    yield *pending.pop(future), future.result
        finally:
            for future in pending:
                future.cancel()

    def _wait(self, futures: list[Any]) -> None:
        if self.client is None:
            concurrent.futures.wait(futures, POLL, "FIRST_COMPLETED")
            return
        import asyncio

        import distributed

        # `wait` looks for a current client, and ours need not be the default one.
        with suppress(TimeoutError, asyncio.TimeoutError), self.client.as_current():
            distributed.wait(futures, POLL, "FIRST_COMPLETED")
