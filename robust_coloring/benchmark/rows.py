"""A row for each run, and the CSV file that keeps them."""

import hashlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from .. import InputError
from ..formats.output import write_table
from ..formats.source import load
from ..formats.tables.scanning import ragged_rows

Row = dict[str, Any]
_ASKED = ("instance", "colors", "method", "seed", "time_limit", "iterations")
_FIRST_COLUMNS = (*_ASKED, "status", "rigidity", "lower_bound", "seconds", "error")  # older files have no others
_LATER_COLUMNS = ("threads", "version", "seconds_to_best", "above_best_known", "objective", "rules", "fingerprint")
COLUMNS = (*_FIRST_COLUMNS, *_LATER_COLUMNS, "history")
KEYS = (*_ASKED, "threads", "rules")
MOST_POINTS = 40  # of a history: a smoother plot against a wider file


def key_of(row: Row) -> tuple[str, ...]:
    return tuple("" if row[name] is None else str(row[name]) for name in KEYS)


def number_in(row: Row, name: str) -> float | None:
    """A row that was read back holds text."""
    return None if row[name] in (None, "") else float(row[name])


def percent_above(value: float | None, best: float | None) -> float | None:
    """None where either is missing, and where the best is 0 and is not met."""
    if value is None or best is None or (not best and value):
        return None
    return 100 * (value - best) / abs(best or 1)


def history_text(history: Sequence[tuple[float, float]]) -> str:
    """`seconds:objective` for some improvements, among them the first and the last."""
    step = max(1, -(-len(history) // MOST_POINTS))
    return " ".join(f"{seconds:.4g}:{value!r}" for seconds, value in (*history[:-1:step], *history[-1:]))


def history_in(row: Row) -> list[tuple[float, ...]]:
    return [tuple(map(float, point.split(":"))) for point in (row["history"] or "").split()]


def fingerprint(parts: Iterable[object]) -> str:
    """Of the contents of those parts that are paths, and of the others as text."""
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, Path) and part.is_file():
            try:
                with open(part, "rb") as file:
                    while chunk := file.read(1 << 20):
                        digest.update(chunk)
            except OSError:
                pass  # its reader will say why
        else:
            digest.update(repr(part).encode())
        digest.update(b"\0")
    return f"x{digest.hexdigest()[:15]}"  # with a letter first, no spreadsheet takes it for a number


def read_rows(path: Path) -> list[Row]:
    if not path.exists() or not path.stat().st_size:
        return []
    source = load(path)
    (header, _), *body = list(ragged_rows(source, ",", (0, 1))) or [([], 1)]
    if tuple(header) not in (COLUMNS, _FIRST_COLUMNS):
        raise source.error("this is not a table of benchmark rows, so it is left alone; choose another -o", 1)
    rows = [dict.fromkeys(COLUMNS, "") | dict(zip(header, cells, strict=False)) for cells, _ in body]
    for row, (_, line) in zip(rows, body, strict=True):
        try:
            for name in ("rigidity", "objective", "lower_bound", "seconds", "seconds_to_best"):
                number_in(row, name)
            history_in(row)
        except ValueError as error:
            raise InputError(f"{source.place(line)}a number is damaged; mend the row or delete it") from error
    return rows


def write_rows(path: Path, rows: Iterable[Row]) -> None:
    write_table(path, [COLUMNS, *([row[column] for column in COLUMNS] for row in rows)])
