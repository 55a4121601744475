"""Pictures of a benchmark: how close each contender ends on each case, and how soon it gets there."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np

from ..model.arrays import Floats
from ..plots.canvas import literal, new_figure, palette, styled
from .report import machine
from .rows import Row, history_in, number_in

Values = dict[str, dict[str, list[float]]]  # by case and contender, for each run
MOST_CASES = 90  # get a line each


def _case(row: Row) -> str:
    return str(row["instance"]) + (f", c = {row['colors']}" if row["colors"] else "")


def _contender(row: Row) -> str:
    limit = number_in(row, "time_limit")
    return str(row["method"]) + ("" if limit is None else f", {limit:g} s")


def _percent_above(value: Any, values: Collection[float]) -> Any:
    """Of the least of `values`; or of the greatest, where the least is zero."""
    return 100 * (value - min(values)) / (abs(min(values)) or max(values) or 1)


def _references(values: Values, known: dict[str, float]) -> dict[str, list[float]]:
    return {
        case: [value for runs in own.values() for value in runs] + ([known[case]] if case in known else [])
        for case, own in values.items()
    }


def curves(rows: list[Row], references: dict[str, list[float]]) -> dict[str, tuple[Floats, Floats]]:
    """For each contender, times and its mean percentage above the best then, from when all its runs have a coloring.

    A case that some run did not color is left out for all, so that the means can be compared.
    """
    able = {_contender(row) for row in rows if row["history"]}
    missed = {_case(row) for row in rows if _contender(row) in able and not row["history"]}
    runs = defaultdict(list)
    for row in rows:
        if row["history"] and _case(row) not in missed:
            seconds, values = np.array(history_in(row)).T
            runs[_contender(row)].append((seconds, _percent_above(values, references[_case(row)]), row["seconds"]))
    found = {}
    for name, own in runs.items():
        first = max(seconds[0] for seconds, *_ in own)
        last = max(max(float(end), seconds[-1]) for seconds, _, end in own)
        times = np.maximum(np.geomspace(max(first, 1e-6), max(last, 1e-6), 200), first)
        found[name] = times, np.mean([above[np.searchsorted(at, times, "right") - 1] for at, above, _ in own], axis=0)
    return found


@styled()
def plot_values(values: Values, known: dict[str, float] | None = None, rows: list[Row] | None = None) -> Any:
    """Each contender's mean above the best value, for each case. With `rows`, also that against time."""
    references, shown = _references(values, known or {}), dict(list(values.items())[:MOST_CASES])
    lines, height = curves(rows or [], references), 1.8 + 0.3 * len(shown)
    figure = new_figure(8, height + 3.2 * bool(lines))
    *timed, axes = figure.subplots(2, height_ratios=[3.2, height]) if lines else [figure.subplots()]
    contenders = sorted({name for case in values.values() for name in case})
    for i, (name, color) in enumerate(zip(contenders, palette(len(contenders)), strict=False)):
        means = {y: (np.mean(own[name]), case) for y, (case, own) in enumerate(shown.items()) if name in own}
        x = [_percent_above(mean, references[case]) for mean, case in means.values()]
        y = np.array(list(means)) + 0.5 * (i / len(contenders) - 0.4)
        axes.scatter(x, y, color=color, marker="os^DvP"[i % 6], label=literal(name))
        if name in lines:
            timed[0].plot(*lines[name], color=color, drawstyle="steps-post", marker="os^DvP"[i % 6], markevery=[-1])
    for each in timed:
        each.set(xscale="log", xlabel="seconds", ylabel="mean above the best, %", title="Quality against time")
    axes.set_yticks(range(len(shown)), [literal(name, 40) for name in shown], fontsize=8)
    part = f" (the first {len(shown)} of {len(values):,} cases)" * (len(shown) < len(values))
    axes.set(xlabel=f"final objective above the best, %{part}", ylim=(len(shown) - 0.3, -0.7))
    if contenders:
        figure.legend(frameon=False, loc="outside right upper")
    figure.supxlabel(literal(machine(), 200), fontsize=6)
    return figure


def plot_runs(rows: list[Row]) -> Any:
    values: Values = {}
    for row in sorted(rows, key=_case):
        if (value := number_in(row, "objective")) is not None:
            values.setdefault(_case(row), {}).setdefault(_contender(row), []).append(value)
    return plot_values(values, {_case(row): row["best_known"] for row in rows if row["best_known"] is not None}, rows)
