"""A row for each run, and the CSV file that keeps them."""

import contextlib
import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from operator import attrgetter
from pathlib import Path
from typing import Any

from ..formats.output import write_table
from ..formats.source import load
from ..formats.tables.scanning import ragged_rows

MOST_POINTS = 40  # of a history: a smoother plot against a wider file


@dataclass(frozen=True)
class Run:
    """What was asked and, once it is done, what was found. The fields are in the order of the file's columns."""

    instance: str = ""
    colors: int | None = None
    method: str = ""
    seed: int | None = None
    time_limit: float | None = None
    iterations: int | None = None
    status: str = ""
    rigidity: float | None = None
    lower_bound: float | None = None
    seconds: float | None = None
    error: str = ""  # older files end here
    threads: int | None = None
    version: str = ""
    seconds_to_best: float | None = None
    above_best_known: float | None = None
    objective: float | None = None
    rules: str = ""  # as they were typed
    fingerprint: str = ""  # of all else that the result depends on
    history: str = ""
    best_known: float | None = None  # this alone is not in the file

    def improvements(self) -> list[list[float]]:
        return [list(map(float, point.split(":"))) for point in self.history.split()]


*COLUMNS, _ = (each.name for each in fields(Run))
_PARSERS: Mapping[str, Callable[[str], Any]] = {
    each.name: parse for each in fields(Run) for parse in (int, float) if each.type == parse | None
}

key_of = attrgetter(*COLUMNS[:6], "threads", "rules")


def percent_above(value: float | None, best: float | None) -> float | None:
    """None where either is missing, and where the best is 0 and is not met."""
    if value is None or best is None or (not best and value):
        return None
    return 100 * (value - best) / abs(best or 1)


def history_text(history: Sequence[tuple[float, float]]) -> str:
    """`seconds:objective` for some improvements, among them the first and the last."""
    step = max(1, -(-len(history) // MOST_POINTS))
    return " ".join(f"{seconds:.4g}:{value!r}" for seconds, value in (*history[:-1:step], *history[-1:]))


def fingerprint(parts: Iterable[object]) -> str:
    """Of the contents of those parts that are paths, and of the others as text."""
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, Path) and part.is_file():
            with contextlib.suppress(OSError), open(part, "rb") as file:  # its reader will say what is wrong
                while chunk := file.read(1 << 20):
                    digest.update(chunk)
        else:
            digest.update(repr(part).encode())
        digest.update(b"\0")
    return f"x{digest.hexdigest()[:15]}"  # with a letter first, no spreadsheet takes it for a number


def read_runs(path: Path) -> Iterator[Run]:
    if not path.exists() or not path.stat().st_size:
        return
    source = load(path)
    (header, _), *body = list(ragged_rows(source, ",", (0, 1))) or [([], 1)]
    if header not in (COLUMNS, COLUMNS[: COLUMNS.index("threads")]):
        raise source.error("this is not a table of benchmark rows, so it is left alone; choose another -o", 1)
    for cells, line in body:
        try:
            run = Run(
                **{name: _PARSERS.get(name, str)(cell) for name, cell in zip(header, cells, strict=False) if cell}
            )
            run.improvements()
        except ValueError as error:
            raise source.error("a number is damaged; mend the row or delete it", line) from error
        yield run


def write_runs(path: Path, runs: Iterable[Run]) -> None:
    write_table(path, [COLUMNS, *map(attrgetter(*COLUMNS), runs)])
