"""Runs instances over methods, seeds and time limits, keeping each row as it finishes."""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from .. import InputError, Instance, __version__
from ..formats.output import make_folder, write_json
from ..methods.parallel.pool import Pool
from .contenders import OFFERED, run_method
from .folders import Known
from .rows import COLUMNS, Row, fingerprint, history_text, key_of, number_in, percent_above, read_rows, write_rows

Problem = tuple[Instance, dict[str, Any]]  # with its rules, as `solve` takes them
Outcome = tuple[Row, dict[str, Any] | None]  # with the whole result, if that is to be saved


@dataclass(frozen=True)
class Case:
    instance: str
    colors: int | None
    method: str
    seed: int
    time_limit: float | None
    iterations: int | None
    threads: int
    rules: str  # as they were typed
    fingerprint: str  # of all else that its result depends on

    def row(self, **found: Any) -> Row:
        return dict.fromkeys(COLUMNS) | asdict(self) | {"version": __version__} | found

    def file_name(self) -> str:
        name = re.sub(r"[^\w.-]", "_", self.instance)[-80:]
        method = self.method.replace(":", ".")
        return f"{name}-c{self.colors}-{method}-seed{self.seed}-{fingerprint([self])[:9]}.json"


def _failed(job: tuple[Case, bool], error: Exception) -> Outcome:
    return job[0].row(status="error", error=" ".join(str(error).split()) or repr(error)), None


def _run_case(problem: Problem | str, job: tuple[Case, bool]) -> Outcome:
    """In place of a problem comes why it could not be read."""
    case, is_saved = job
    if isinstance(problem, str):
        raise InputError(problem)
    budget = {name: getattr(case, name) for name in ("method", *OFFERED)}
    result = run_method(problem[0], case.colors, **budget, **problem[1])
    found = {name: getattr(result, name) for name in ("status", "rigidity", "objective", "lower_bound", "seconds")}
    to_best = result.history[-1][0] if result.history else None
    row = case.row(**found, seconds_to_best=to_best, history=history_text(result.history))
    return row, result.to_dict() if is_saved else None


@dataclass(frozen=True)
class Runner:
    read: Callable[[str], Problem]  # by an instance's name
    rows_path: Path
    known: Known
    saved_in: Path | None = None
    executor: Any = None

    def _jobs(self, pool: Pool, cases: list[Case]) -> Iterator[tuple[Any, Any]]:
        """Each instance is read when its turn comes."""
        for name, group in itertools.groupby(cases, lambda case: case.instance):
            try:
                shared = pool.share(self.read(name))
            except (InputError, MemoryError) as error:
                shared = pool.share(str(error) or repr(error))
            yield from ((shared, (case, self.saved_in is not None)) for case in group)

    def _is_done(self, case: Case, row: Row | None) -> bool:
        if (
            row is None
            or row["status"] == "error"
            or (row["fingerprint"], row["version"]) != (case.fingerprint, __version__)
        ):
            return False
        return self.saved_in is None or (self.saved_in / case.file_name()).exists()

    def _judged(self, case: Case, row: Row) -> Row:
        best = self.known.get((case.instance, case.colors))
        row["above_best_known"] = percent_above(number_in(row, "objective"), best)
        return row | {"best_known": best}

    def run(self, cases: list[Case]) -> Iterator[Row]:
        """Yields a row for each case. One in the file is not run again, unless it failed or something has changed."""
        rows = {key_of(row): row for row in read_rows(self.rows_path)}
        done = {case: row for case in cases if self._is_done(case, row := rows.get(key_of(case.row()))) and row}
        yield from [self._judged(case, row) for case, row in done.items()]
        write_rows(self.rows_path, rows.values())
        left = [case for case in cases if case not in done]
        with Pool(self.executor) as pool:
            for i, (row, result) in pool.results(_run_case, self._jobs(pool, left), on_failure=_failed):
                if result is not None and self.saved_in is not None:
                    make_folder(self.saved_in)
                    write_json(self.saved_in / left[i].file_name(), result | {"instance": left[i].instance})
                rows.pop(key_of(row | {"threads": None, "rules": None}), None)  # an older file did not say these
                rows[key_of(row)], judged = row, self._judged(left[i], row)
                write_rows(self.rows_path, rows.values())
                yield judged
