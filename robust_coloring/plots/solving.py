"""The pictures of a solve and of a sweep.

A small graph is drawn whole. One that is too dense is shown as lists of names, and of one that is too large for
either, the picture keeps what can still be read: the sizes of the classes, and where the cost sits.
"""

from typing import Any

import numpy as np

from .. import InputError, Instance, Result, Sweep
from ..model.arrays import Floats, Ints
from ..model.errors import counted
from .canvas import (
    ACCENT,
    DISTINCT_PAINTS,
    GAIN,
    INK,
    PAID,
    WARNING,
    legend_below,
    literal,
    new_figure,
    palette,
    patches,
)
from .costs import vertex_costs
from .labels import settle
from .network import draw_network, lines_of
from .panels import Card, Cards, bars_by_color, whole_ticks
from .wording import ASSUMED, Terms, color_name, colors_shown, measure_of, number, standing

WIDTH = 10.0  # inches
MOST_LISTED, TALLEST_LIST = 300, 8.0  # vertices and inches
COSTLIEST_VERTICES = 10


def _draw_convergence(axes: Any, result: Result) -> None:
    curves = [
        (result.history, result.objective, "best found", ACCENT, "-"),
        (result.bound_history, result.lower_bound, "lower bound", WARNING, "--"),
    ]
    first = min((seconds for points, *_ in curves for seconds, _ in points), default=result.seconds / 10)
    for points, last, label, paint, dashes in curves:
        if last is not None:
            seconds, values = np.array([*(points or [(first, last)]), (result.seconds, last)]).T
            axes.step(
                np.maximum(seconds, 1e-4),
                values,
                f"o{dashes}",
                where="post",
                label=label,
                color=paint,
                markersize=4,
                markevery=[-1],
            )
    axes.set(xlabel="seconds", title="The search", ylabel="objective")
    if result.seconds > 30 * max(first, 1e-4):
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
    else:
        axes.locator_params(axis="x", nbins=3)
    axes.legend(fontsize=8)


def _draw_costliest(axes: Any, instance: Instance, paid: Floats, terms: Terms) -> None:
    worst = [v for v in np.argsort(-paid, kind="stable")[:COSTLIEST_VERTICES].tolist() if paid[v] > 0]
    axes.barh(range(len(worst)), paid[worst], color=PAID)
    axes.set_yticks(range(len(worst)), [literal(instance.labels[v]) for v in worst], fontsize=8)
    axes.set(title=f"Costliest {terms.items}", ylim=(COSTLIEST_VERTICES - 0.4, -0.6))
    axes.set_xlabel(f"half of each penalty; these pay {paid[worst].sum() / paid.sum():.1%} of all")


def _colors_of(instance: Instance, result: Result) -> Ints:
    coloring = result.coloring or {}
    if len(coloring) != instance.n or not all(label in coloring for label in instance.labels):
        raise InputError("the result is not one of this instance: their vertices differ")
    return np.fromiter((coloring[label] for label in instance.labels), np.int32, instance.n)


def plot_result(instance: Instance, result: Result, terms: Terms, totals: tuple[str, Any] | None = None) -> Any:
    """`totals` names an amount and gives it for each color, to be shown in place of the cost."""
    from matplotlib.lines import Line2D

    colors, count = _colors_of(instance, result), colors_shown(result)
    used, paints = np.unique(colors).tolist(), palette(count, result.color_names)
    lines = lines_of(instance, colors) if len(used) <= DISTINCT_PAINTS else None
    cards = None
    if lines is None and 0 < instance.n <= MOST_LISTED:
        classes = result.classes
        cards = Cards([("", [Card(color_name(result, c, terms.color), paints[c], classes[c]) for c in used])], WIDTH)
        cards = cards if cards.inches <= TALLEST_LIST else None
    top = 0.0
    if cards:
        top = cards.inches
    elif lines is not None:
        top = 3.6 if instance.n <= 30 else 6.0
    paid, gained = vertex_costs(instance, colors)
    title = f"{terms.count_items(instance.n)} in {counted(result.colors, terms.color)}"
    title += f": {terms.measure} {number(result.rigidity or 0)}, {standing(result)}"

    if top:
        figure = new_figure(WIDTH + 0.2, top + 3.2, title)
        upper, lower = figure.subfigures(2, height_ratios=(top if lines is None else top + 0.5, 2.3))
        whole, (sizes, costs, search) = upper.subplots(), lower.subplots(1, 3)
        whole.set_axis_off()
    else:
        figure = new_figure(WIDTH, 6.6, title)
        # Where every vertex of a class pays the same, a list of the costliest would be arbitrary.
        differ = totals is None and paid.any() and (instance.storage != "product" or len(set(paid)) > len(used))
        panels = figure.subplot_mosaic("ab;cd" if differ else "ab;dd")
        sizes, costs, search = (panels[name] for name in "abd")
        if differ:
            _draw_costliest(panels["c"], instance, paid, terms)
    heads = np.bincount(colors, minlength=count)
    bars_by_color(sizes, result, terms.color, terms.items.capitalize(), (heads, paints if top else ACCENT))
    if totals is None:
        title = "Penalties" if paid.any() else "No penalties"
        layers = (np.bincount(colors, paid, count), PAID), (np.bincount(colors, gained, count), GAIN)
        bars_by_color(costs, result, terms.color, "Penalties, and gains below" if gained.any() else title, *layers)
    else:
        bars_by_color(
            costs, result, terms.color, literal(totals[0], 36), (np.pad(totals[1], (0, count - len(totals[1]))), ACCENT)
        )
    _draw_convergence(search, result)

    if cards:
        cards.draw(whole)
    elif lines is not None:
        handles = patches((paints[c], literal(color_name(result, c, terms.color))) for c in used)
        handles += [Line2D([], [], **style) for _, style in lines]
        legend_below(upper, handles, WIDTH)
        settle(figure)
        draw_network(whole, instance, lines, [paints[color] for color in colors])
    return figure


def plot_sweep(sweep: Sweep) -> Any:
    found = [result for result in sweep.results if result.rigidity is not None]
    chances = any(result.survival is not None for result in found)
    figure = new_figure(10 if chances else 7.5, 4.4, "What one more color buys")
    main, *_ = panels = figure.subplots(1, 1 + chances, squeeze=False, sharex=True)[0]
    counts, dot = [result.colors for result in found], "o" if len(found) <= 60 else ""
    if found:
        values, bounds = np.array([(result.objective, result.lower_bound) for result in found], np.float64).T
        main.plot(counts, values, f"{dot}-", color=ACCENT, markerfacecolor="white", label="best found")
        main.plot(counts, bounds, "_--" if dot else "--", color=WARNING, label="lower bound", zorder=1)
        main.fill_between(counts, bounds, values, color=WARNING, alpha=0.1, linewidth=0)
        proved = [(result.colors, result.objective) for result in found if result.status == "optimal"]
        if proved:
            main.plot(*zip(*proved, strict=True), dot or ".", color=ACCENT, label="proved best")
    else:
        main.set_yticks([])
    for status, marker, label in (("infeasible", "x", "impossible"), ("unknown", "$?$", "none found")):
        # These sit on the axis itself, where they cannot be taken for a rigidity.
        failed = [result.colors for result in sweep.results if result.status == status]
        if failed:
            main.plot(
                failed,
                [0] * len(failed),
                transform=main.get_xaxis_transform(),
                color=INK,
                marker=marker,
                linestyle="",
                clip_on=False,
                label=label,
            )
    main.set(ylabel=measure_of(sweep))
    legend_below(figure, main.get_legend_handles_labels()[0])
    if chances:
        panels[1].plot(counts, [result.survival for result in found], f"{dot}-", color=ACCENT)
        panels[1].set(title=ASSUMED, ylabel="survival probability", ylim=(-0.02, 1.02))
    tried = [result.colors for result in sweep.results] or [1]
    for axes in panels:
        axes.set(xlabel="colors", xlim=(min(tried) - 0.5, max(tried) + 0.5))
        whole_ticks(axes.xaxis)
    return figure
