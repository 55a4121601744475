"""Sends independent jobs to any `concurrent.futures` executor or a Dask client, or does them here."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import wait
from contextlib import suppress
from typing import Any, TypeVar

_T = TypeVar("_T")
POLL = 0.05  # seconds


class Pool:
    """Calls functions whose first argument is `shared`, which a Dask cluster is sent only once."""

    def __init__(self, executor: Any, shared: object = None) -> None:
        self.client = next((c for c in (executor, getattr(executor, "_client", None)) if hasattr(c, "scatter")), None)
        self.executor, self.shared = executor, shared
        if self.client is not None and shared is not None:
            self.client.wait_for_workers(1)
            # Every worker holds a copy, so losing one loses nothing.
            [self.shared] = self.client.scatter([shared], broadcast=True, hash=False)

    def results(self, function: Callable[..., _T], jobs: Sequence[Any]) -> Iterator[tuple[int, _T]]:
        """Each job's index and result, as they finish."""
        if self.executor is None:
            yield from ((i, function(self.shared, job)) for i, job in enumerate(jobs))
            return
        if self.client is not None:
            futures = {self.client.submit(function, self.shared, job, pure=False): i for i, job in enumerate(jobs)}
        else:
            futures = {self.executor.submit(function, self.shared, job): i for i, job in enumerate(jobs)}
        try:
            while futures:
                self._wait(list(futures))
                for future in [future for future in futures if future.done()]:
                    yield futures.pop(future), future.result()
        finally:
            for future in futures:
                future.cancel()

    def _wait(self, futures: list[Any]) -> None:
        if self.client is None:
            wait(futures, POLL, "FIRST_COMPLETED")
            return
        import asyncio

        import distributed

        with suppress(TimeoutError, asyncio.TimeoutError):
            distributed.wait(futures, POLL, "FIRST_COMPLETED")
