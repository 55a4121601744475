"""Stands between the threads that serve requests and the worker, so that the page answers while the solver runs."""

import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from .. import Improvement, InputError
from ..model.result import Json
from .inputs import BOARDS
from .inputs_view import inputs_view, with_labels
from .keeping import Keeping
from .plan_view import plan_view
from .preparing import Prepared
from .uploads import MOST_BYTES, TOO_LARGE
from .worker import Worker
from .workspace import Workspace


def explained(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for that."
    traceback.print_exception(error)
    return f"That failed, through a fault of the program: {type(error).__name__}: {error}"


@dataclass
class _Run:
    is_repair: bool
    time_limit: float | None
    began: float = field(default_factory=time.monotonic)
    found: int = 0  # plans, each better than the last
    found_at: float = 0

    def watch(self, _: Improvement) -> None:
        self.found, self.found_at = self.found + 1, time.monotonic() - self.began

    def view(self) -> Json:
        times = {"seconds": time.monotonic() - self.began, "limit": self.time_limit, "foundAt": self.found_at}
        return {"isRepair": self.is_repair, "found": self.found, **times}


class Session:
    def __init__(self, worker: Worker, work: Workspace) -> None:
        self.worker, self.work = worker, work
        self._lock = threading.Lock()  # so that no job gets in line behind a run
        self._run: _Run | None = None
        self._shown: Prepared | None = None  # what the view of the inputs was made from
        self._view: Json = {}
        self._view = self._viewed()

    def _viewed(self) -> Json:
        work = self.work
        inputs = self._view["inputs"] if self._shown is work.prepared else inputs_view(work.inputs, work.prepared)
        self._shown = work.prepared
        words = work.board.command.words
        return {
            "boards": [(name, board.title, board.command.about) for name, board in BOARDS.items()],
            "command": work.board.command.name,
            "words": {name: getattr(words, name) for name in ("vertex", "vertices", "color", "colors")},
            "limit": {"bytes": MOST_BYTES, "refusal": TOO_LARGE},
            "inputs": inputs,
            "plan": plan_view(work),
            "failure": with_labels(work.board, work.failure),
            "notices": list(dict.fromkeys(work.notices)),
        }

    def view(self) -> Json:
        run = self._run  # first, since a run that has ended has already left its view
        return self._view | {"run": run and run.view()}

    def _do(self, job: Callable[[Workspace], Any]) -> None:
        self.work.notices = []
        try:
            job(self.work)
        except Exception as error:  # the work must outlive a fault of ours
            self.work.notices.append(explained(error))
            self._shown = None
        self._view = self._viewed()

    def _wait_for(self, job: Callable[[], Any]) -> Any:
        with self._lock:
            if self._run is not None:
                raise InputError("A plan is being made. Wait for it, or stop it.")
            outcome = self.worker.submit(job)
        return outcome.result()

    def act(self, job: Callable[[Workspace], Any]) -> Json:
        self._wait_for(partial(self._do, job))
        return self.view()

    def kept(self, name: str) -> bytes:
        content: bytes = self._wait_for(lambda: Keeping(self.work).made(name))
        return content

    def start(self, is_repair: bool) -> Json:
        with self._lock:
            if self._run is None:
                call = self.work.prepared.call
                limit = call.keywords.get("time_limit") if call else None
                self._run = _Run(is_repair, limit if limit and limit < float("inf") else None)
                self.worker.submit(partial(self._solve, self._run))
        return self.view()

    def _solve(self, run: _Run) -> None:
        try:
            self._do(lambda work: work.solve(run.is_repair, self.worker.stoppable, run.watch))
        finally:
            self._run = None
