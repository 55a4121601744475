"""A small graph, drawn as a network. Each vertex is its own label, so no name is parted from its dot."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import Instance
from ..model.arrays import Floats, Ints
from .canvas import GAIN, PAID, ink_on, literal
from .labels import LINE, pushed_apart, width_of

LARGEST = 250  # vertices
LARGEST_LABELLED = 130
MOST_LINES = 5  # a vertex, on average; with more, the lines merge into a blot
TINY = 16  # vertices, which can be read however many lines join them


Lines = list[tuple[Floats, Mapping[str, Any]]]  # each kind, as a matrix and a style for matplotlib


def lines_of(instance: Instance, colors: Ints) -> Lines | None:
    """None if the graph is too large or dense to read."""
    if not 0 < instance.n <= LARGEST:
        return None
    penalties, same = instance.to_matrix(), colors[:, None] == colors
    hard = penalties == np.inf
    # Where every pair that is no conflict costs something, only the conflicts say anything.
    soft = (penalties != 0) & ~hard & (instance.storage != "product")
    if instance.n > TINY and (hard | soft).sum() > 2 * MOST_LINES * instance.n:
        return None
    kinds = [
        (soft & (penalties > 0) & ~same, "penalty avoided", "#CCCCCC", 0.6, "-"),
        (hard, "conflict", "#777777", 0.9, "-"),
        (soft & (penalties < 0) & same, "wish met", GAIN, 1.0, "-"),
        (soft & (penalties < 0) & ~same, "wish not met", PAID, 1.4, "--"),
        (soft & (penalties > 0) & same, "penalty paid", PAID, 2.0, "-"),
    ]
    return [
        (chosen, {"label": label, "color": paint, "linewidth": width, "linestyle": dashes})
        for chosen, label, paint, width, dashes in kinds
        if chosen.any()
    ]


def _layout(linked: Floats) -> Floats:
    """Places vertices in the unit square so that distances follow those in the graph, by stress majorization."""
    n = len(linked)
    if n == 1:
        return np.full((1, 2), 0.5)
    hops = np.where(linked, 1.0, np.inf)
    np.fill_diagonal(hops, 0)
    for via in range(n):
        hops = np.minimum(hops, hops[:, via, None] + hops[via])
    hops = np.where(np.isinf(hops), hops[np.isfinite(hops)].max() + 1, hops) ** 0.8
    weights = np.divide(1, hops**2, out=np.zeros((n, n)), where=hops > 0)
    # Classical scaling gives a start that is already untangled in the large.
    centered = hops**2 - (hops**2).mean(axis=0)
    start = np.linalg.eigh(centered - centered.mean(axis=1, keepdims=True))[1][:, :2]
    places = (start + np.random.default_rng(0).normal(0, 0.02, (n, 2))) @ [1, 1j] * n**0.5
    for _ in range(150):
        offsets = places[:, None] - places
        wanted = places + offsets * hops / np.maximum(np.abs(offsets), 1e-9)
        places = 0.3 * places + 0.7 * (weights * wanted).sum(axis=1) / weights.sum(axis=1)
    flat = np.c_[places.real, places.imag]
    # Halfway to their ranks, a crowded middle opens up and the outskirts draw in.
    ranks = flat.argsort(axis=0).argsort(axis=0) / (n - 1)
    return np.asarray((ranks + (flat - flat.min(axis=0)) / np.maximum(np.ptp(flat, axis=0), 1e-9)) / 2)


def draw_network(axes: Any, instance: Instance, lines: Lines, paints: list[Any]) -> None:
    """On a panel of a settled figure, with a paint for each vertex."""
    from matplotlib.collections import LineCollection

    room = axes.bbox.size * 72 / axes.figure.dpi
    unit = _layout(sum((chosen for chosen, _ in lines), np.zeros((instance.n, instance.n))))
    places, texts, size = None, [], 0.0
    attempts = [(8.0, 24), (7.0, 14), (6.0, 9)]
    if instance.n <= 30:
        attempts.insert(0, (11.0, 28))
    for size, longest in attempts if instance.n <= LARGEST_LABELLED else ():
        texts = [literal(label, longest) for label in instance.labels]
        halves = np.array([(width_of(text, size) / 2 + size, LINE * size / 2 + 0.6 * size) for text in texts])
        places = pushed_apart(halves + unit * (room - 2 * halves), halves, room)
        if places is not None:
            break
    if places is None:
        places = 8 + unit * (room - 16)
        axes.scatter(*places.T, c=paints, s=60, edgecolors="white", zorder=2)
    else:
        for text, place, paint in zip(texts, places, paints, strict=True):
            box = {"boxstyle": "round,pad=0.25", "facecolor": paint, "edgecolor": "white", "linewidth": 0.6}
            axes.text(*place, text, fontsize=size, ha="center", va="center", color=ink_on(paint), bbox=box)
    for chosen, style in lines:
        axes.add_collection(LineCollection(list(places[np.argwhere(np.triu(chosen))]), zorder=1, **style))
    axes.set(xlim=(0, room[0]), ylim=(0, room[1]))
