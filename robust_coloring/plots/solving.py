"""The colored graph, convergence, and the sweep curve."""

from typing import Any

import numpy as np

from .. import Instance, Result, Sweep
from ..model.arrays import Floats
from .canvas import ACCENT, INK, WARNING, ink_on, literal, new_figure, palette

LARGEST_DRAWN = 400  # vertices; beyond, the classes' sizes say more
LARGEST_LABELLED = 100


def _layout(linked: Floats) -> Floats:
    """Places vertices so that distances on the page follow those in the graph, by stress majorization."""
    n = len(linked)
    hops = np.where(linked > 0, 1.0, np.inf)
    np.fill_diagonal(hops, 0)
    for via in range(n):
        hops = np.minimum(hops, hops[:, via, None] + hops[via])
    hops = np.where(np.isinf(hops), hops[np.isfinite(hops)].max() + 1, hops) ** 0.7
    weights = np.divide(1, hops**2, out=np.zeros((n, n)), where=hops > 0)
    places = np.random.default_rng(0).normal(size=(n, 2))
    for _ in range(300 if n > 1 else 0):
        offsets = places[:, None] - places
        wanted = places + offsets * (hops / np.maximum(np.linalg.norm(offsets, axis=2), 1e-9))[..., None]
        places = 0.3 * places + 0.7 * (weights[..., None] * wanted).sum(axis=1) / weights.sum(axis=1)[:, None]
    return places


def _draw_graph(axes: Any, instance: Instance, colors: Any) -> None:
    from matplotlib.collections import LineCollection

    penalties = instance.to_matrix()
    hard, sparse = np.isinf(penalties), np.count_nonzero(penalties) < 0.5 * instance.n**2
    places = _layout((penalties > 0 if sparse else hard).astype(float))
    paid = (colors[:, None] == colors) & (penalties > 0) & (sparse or instance.n <= 20)
    kinds = [(~hard & (penalties > 0) & sparse, "#DDDDDD", 0.5, "penalty"), (hard, "#999999", 1.0, "conflict")]
    for chosen, color, width, name in [*kinds, (paid, "black", 2.2, "penalty paid")]:
        if chosen.any():
            lines = places[np.argwhere(np.triu(chosen))]
            axes.add_collection(LineCollection(list(lines), colors=color, linewidths=width, label=name, zorder=1))
    paints = palette(colors.max() + 1)
    labelled = instance.n <= LARGEST_LABELLED
    axes.scatter(*places.T, c=[paints[c] for c in colors], s=130 if labelled else 30, edgecolors="white", zorder=2)
    for label, place, color in zip(instance.labels, places, colors, strict=True) if labelled else ():
        axes.text(*place, str(color), fontsize=6, ha="center", va="center", color=ink_on(paints[color]))
        axes.annotate(literal(label, 14), place, (0, 7), textcoords="offset points", fontsize=6, ha="center", color=INK)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(frameon=False, loc="lower left", fontsize=8)
    axes.set_axis_off()


def _draw_convergence(axes: Any, result: Result) -> None:
    seconds, values = np.array([*result.history, (result.seconds, result.objective)]).T
    axes.step(seconds, values, where="post", color=ACCENT, label="best found")
    axes.axhline(result.lower_bound, color=WARNING, linestyle="--", label="lower bound")
    axes.set(xscale="log", xlabel="seconds", ylabel="rigidity" if result.objective == result.rigidity else "objective")
    axes.legend(frameon=False)


def plot_result(instance: Instance, result: Result) -> Any:
    figure, (left, right) = new_figure(11, 6, (2.4, 1))
    colors = np.array(list((result.coloring or {}).values()), np.int64)
    if 0 < instance.n <= LARGEST_DRAWN:
        _draw_graph(left, instance, colors)
    else:
        left.stairs(np.bincount(colors, minlength=1), fill=True, color=ACCENT)
        left.set(xlabel="color", ylabel="vertices")
    _draw_convergence(right, result)
    figure.suptitle(f"{result.colors} colors, rigidity {result.rigidity:.6g} ({result.status})")
    return figure


def plot_sweep(sweep: Sweep) -> Any:
    from matplotlib.ticker import MaxNLocator

    found = [result for result in sweep.results if result.rigidity is not None]
    chances = any(result.survival is not None for result in found)
    figure, panels = new_figure(10 if chances else 7, 4.2, (1, 1) if chances else (1,))
    counts = [result.colors for result in found]
    panels[0].plot(counts, [result.rigidity for result in found], "o-", color=ACCENT, label="best found")
    panels[0].plot(counts, [result.lower_bound for result in found], "--", color=WARNING, label="lower bound")
    if impossible := [result.colors for result in sweep.results if result.status == "infeasible"]:
        panels[0].plot(impossible, [0] * len(impossible), "x", color=INK, label="impossible")
    panels[0].set(ylabel="rigidity")
    panels[0].legend(frameon=False)
    if chances:
        panels[1].plot(counts, [result.survival for result in found], "o-", color=ACCENT)
        panels[1].set(ylabel="survival probability", ylim=(0, 1.02))
    for axes in panels:
        axes.set_xlabel("colors")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    return figure
