"""Pictures of a benchmark: how close each contender ends on each case, and how soon it gets there."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..model.arrays import Floats
from ..plots.canvas import literal, new_figure, palette, styled
from .report import machine
from .rows import Run

Values = dict[str, dict[str, list[float]]]  # by case and contender, for each run
MOST_CASES = 90  # get a line each


def _case(run: Run) -> str:
    return f"{run.instance}, c = {run.colors}" if run.colors else run.instance


def _contender(run: Run) -> str:
    return run.method if run.time_limit is None else f"{run.method}, {run.time_limit:g} s"


def _percent_above(value: Any, values: Collection[float]) -> Any:
    """Of the least of `values`; or of the greatest, where the least is zero."""
    return 100 * (value - min(values)) / (abs(min(values)) or max(values) or 1)


def curves(runs: Sequence[Run], references: dict[str, list[float]]) -> dict[str, tuple[Floats, Floats]]:
    """For each contender, times and its mean percentage above the best then, from when all its runs have a coloring.

    A case that some run did not color is left out for all, so that the means can be compared.
    """
    able = {_contender(run) for run in runs if run.history}
    missed = {_case(run) for run in runs if _contender(run) in able and not run.history}
    histories = defaultdict(list)
    for run in runs:
        if run.history and _case(run) not in missed:
            seconds, values = np.array(run.improvements()).T
            histories[_contender(run)].append(
                (seconds, _percent_above(values, references[_case(run)]), run.seconds or 0)
            )
    found = {}
    for name, own in histories.items():
        first = max(seconds[0] for seconds, *_ in own)
        last = max(max(end, seconds[-1]) for seconds, _, end in own)
        times = np.maximum(np.geomspace(max(first, 1e-6), max(last, 1e-6), 200), first)
        found[name] = times, np.mean([above[np.searchsorted(at, times, "right") - 1] for at, above, _ in own], axis=0)
    return found


@styled()
def plot_values(values: Values, runs: Sequence[Run] = ()) -> Any:
    """Each contender's mean above the best value, for each case. With `runs`, also that against time."""
    references = {case: [value for each in own.values() for value in each] for case, own in values.items()}
    for run in runs:
        if run.best_known is not None and run.objective is not None:
            references[_case(run)].append(run.best_known)
    shown = dict(list(values.items())[:MOST_CASES])
    lines, height = curves(runs, references), 1.8 + 0.3 * len(shown)
    figure = new_figure(8, height + 3.2 if lines else height)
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
    part = f" (the first {len(shown)} of {len(values):,} cases)" if len(shown) < len(values) else ""
    axes.set(xlabel=f"final objective above the best, %{part}", ylim=(len(shown) - 0.3, -0.7))
    if contenders:
        figure.legend(frameon=False, loc="outside right upper")
    figure.supxlabel(literal(machine(), 200), fontsize=6)
    return figure


def plot_runs(runs: list[Run]) -> Any:
    values: Values = {}
    for run in sorted(runs, key=_case):
        if run.objective is not None:
            values.setdefault(_case(run), {}).setdefault(_contender(run), []).append(run.objective)
    return plot_values(values, runs)
