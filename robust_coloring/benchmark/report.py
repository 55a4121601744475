"""Benchmark rows summed up over the seeds, and as Markdown or LaTeX."""

import contextlib
import os
import platform
import re
from collections.abc import Mapping
from importlib.metadata import version
from itertools import groupby
from operator import attrgetter
from statistics import fmean, stdev

import numpy as np

from .. import __version__
from ..plots.wording import clipped
from .rows import Run, percent_above

Cell = str | float | None
Row = Mapping[str, Cell]  # a line of the printed table, whose columns depend on the methods
_GROUPED_BY = ("instance", "colors", "method", "time_limit")
_HEADINGS = {"above_best_known": "mean above it, %"}
_LATEX = {"\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum", "<": "textless", ">": "textgreater"}
_ESCAPES = str.maketrans(
    {c: f"\\{c}" for c in "&%$#_{}"} | {c: f"\\{name}{{}}" for c, name in (_LATEX | {"|": "textbar"}).items()}
)


def machine() -> str:
    processor = platform.processor() or platform.machine()
    with contextlib.suppress(OSError, StopIteration), open("/proc/cpuinfo", encoding="utf-8") as file:
        processor = next(line for line in file if line.startswith("model name")).partition(":")[2].strip()
    software = f"Python {platform.python_version()}, NumPy {np.__version__}, highspy {version('highspy')}"
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}; robust-coloring {__version__}, {software}"


def _cell(name: str, value: Cell) -> str:
    if not isinstance(value, float):
        return "" if value is None else clipped(value, 200)
    if name == "above_best_known":
        return f"{round(value, 2) + 0:.2f}"
    if ("seconds" in name or name == "deviation") and value < 100:
        return f"{value:.3g}"
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"


def cells(rows: list[Row]) -> list[list[str]]:
    """The headings, and then each row, as text."""
    names = list(rows[0])
    return [
        [_HEADINGS.get(n, n.replace("_", " ")) for n in names],
        *([_cell(n, row[n]) for n in names] for row in rows),
    ]


def markdown(rows: list[Row]) -> str:
    header, *body = ([re.sub(r"([\\`*|<>\[\]&])", r"\\\1", cell) for cell in row] for row in cells(rows))
    return "".join(f"| {' | '.join(line)} |\n" for line in (header, ["---"] * len(header), *body))


def latex(rows: list[Row], notes: list[str]) -> str:
    """A tabular for the booktabs package, with the notes as comments."""

    def escaped(cell: str) -> str:
        text = re.sub(r"^-(?=\d)", "$-$", cell.translate(_ESCAPES))
        # A bracket or a star would belong to the line break before it.
        return "{}" + text if text.startswith(("[", "*")) else text

    header, *body = (" & ".join(map(escaped, row)) + r" \\" for row in cells(rows))
    sides = "".join("l" if name in ("instance", "method", "runs") else "r" for name in rows[0])
    table = [
        rf"\begin{{tabular}}{{{sides}}}",
        r"\toprule",
        header,
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}",
    ]
    return "\n".join([*(f"% {clipped(note, 1000)}" for note in notes), *table, ""])


def _figures(runs: list[Run]) -> Row:
    """Those of the objective are over the runs that found a coloring, which `runs` counts."""
    values, bounds, seconds, to_best = (
        [value for run in runs if (value := getattr(run, name)) is not None]
        for name in ("objective", "lower_bound", "seconds", "seconds_to_best")
    )
    first, statuses, mean = runs[0], [run.status for run in runs], fmean(values) if values else None
    return {
        **{name: "" if getattr(first, name) is None else str(getattr(first, name)) for name in _GROUPED_BY},
        "best": min(values, default=None),
        "mean": mean,
        "deviation": stdev(values) if len(values) > 1 else None,
        "bound": max(bounds, default=None),
        "best_known": first.best_known,
        "above_best_known": percent_above(mean, first.best_known),
        "seconds_to_best": fmean(to_best) if to_best else None,
        "seconds": fmean(seconds) if seconds else None,
        "runs": ", ".join(f"{statuses.count(status)} {status}" for status in sorted(set(statuses))),
        "threads": first.threads,
        "version": first.version,
    }


def summarize(runs: list[Run]) -> list[Row]:
    """A row for each instance, number of colors, method and time limit, over the seeds."""
    ordered = sorted(runs, key=lambda run: (run.instance, run.colors or 0, run.method, run.time_limit or 0))
    return [_figures(list(group)) for _, group in groupby(ordered, attrgetter(*_GROUPED_BY))]


def for_a_table(summary: list[Row]) -> list[Row]:
    """Without the columns that are empty, or that a note under the table gives once."""
    names = [n for n in summary[0] if n not in ("threads", "version") and any(r[n] not in (None, "") for r in summary)]
    return [{name: row[name] for name in names} for row in summary]
