"""Runs instances over methods, seeds and time limits, keeping each row as it finishes."""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .. import InputError, Result
from ..formats.output import make_folder, write_json
from ..methods.parallel.pool import Pool
from .contenders import OFFERED
from .folders import Known
from .rows import Run, fingerprint, history_text, key_of, percent_above, read_runs, write_runs

Problem = Callable[..., Result]  # `run_method`, with an instance and its rules
Job = tuple[Run, bool]  # and whether the whole result is to be saved
Outcome = tuple[Run, object]  # with the JSON of that result, or None


def _file_name(run: Run) -> str:
    name, method = re.sub(r"[^\w.-]", "_", run.instance)[-80:], run.method.replace(":", ".")
    return f"{name}-c{run.colors}-{method}-seed{run.seed}-{fingerprint([key_of(run), run.fingerprint])[:9]}.json"


def _failed(job: Job, error: Exception) -> Outcome:
    return replace(job[0], status="error", error=" ".join(str(error).split()) or repr(error)), None


def _solved(problem: Problem | str, job: Job) -> Outcome:
    """In place of a problem comes why it could not be read."""
    run, is_saved = job
    if isinstance(problem, str):
        raise InputError(problem)
    result = problem(run.colors, **{name: getattr(run, name) for name in ("method", *OFFERED)})
    found = {name: getattr(result, name) for name in ("status", "rigidity", "objective", "lower_bound", "seconds")}
    to_best = result.history[-1][0] if result.history else None
    run = replace(run, **found, seconds_to_best=to_best, history=history_text(result.history))
    return run, result.to_dict() | {"instance": run.instance} if is_saved else None


@dataclass(frozen=True)
class Runner:
    read: Callable[[str], Problem]  # by an instance's name
    rows_path: Path
    known: Known
    saved_in: Path | None
    executor: Any

    def _jobs(self, pool: Pool, runs: list[Run]) -> Iterator[tuple[Any, Job]]:
        """Each instance is read when its turn comes."""
        for name, group in itertools.groupby(runs, lambda run: run.instance):
            try:
                shared = pool.share(self.read(name))
            except (InputError, MemoryError) as error:
                shared = pool.share(str(error) or repr(error))
            yield from ((shared, (run, bool(self.saved_in))) for run in group)

    def _judged(self, run: Run) -> Run:
        best = self.known.get((run.instance, run.colors))
        return replace(run, best_known=best, above_best_known=percent_above(run.objective, best))

    def run(self, asked: list[Run]) -> Iterator[Run]:
        """Yields each when it is done. One in the file is not run again, unless it failed or something has changed."""
        kept, left = {key_of(run): run for run in read_runs(self.rows_path)}, []
        for run in asked:
            old = kept.get(key_of(run), Run())
            is_saved = not self.saved_in or (self.saved_in / _file_name(run)).exists()
            if is_saved and old.status != "error" and (old.fingerprint, old.version) == (run.fingerprint, run.version):
                kept[key_of(old)] = old = self._judged(old)
                yield old
            else:
                left.append(run)
        write_runs(self.rows_path, kept.values())
        with Pool(self.executor) as pool:
            for _, (run, result) in pool.results(_solved, self._jobs(pool, left), on_failure=_failed):
                if result and self.saved_in:
                    make_folder(self.saved_in)
                    write_json(self.saved_in / _file_name(run), result)
                kept.pop(key_of(replace(run, threads=None, rules="")), None)  # an older file did not say these
                kept[key_of(run)] = run = self._judged(run)
                write_runs(self.rows_path, kept.values())
                yield run
