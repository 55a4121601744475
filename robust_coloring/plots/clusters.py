"""Clusters in the plane, each inside its outline. Points with more coordinates are seen from their widest side."""

import re
from typing import Any

import numpy as np

from ..applications import Clustering
from ..model.arrays import Floats
from ..model.errors import InputError, counted
from .canvas import ACCENT, DISTINCT_PAINTS, legend_below, literal, new_figure, palette
from .kinds import terms_of
from .labels import AROUND, Labeller, settle
from .panels import bars_by_color
from .wording import color_name, number, standing

MOST_LABELLED = 60
MOST_OUTLINED = 300
LANDMARKS = 300  # points of a matrix, whose dissimilarities to all the others place them
_MARKERS = "os^DvPX<>*"


def _from_matrix(matrix: Floats) -> Floats:
    """Classical scaling of the landmarks, and the rest by triangulation."""
    step = 1 + len(matrix) // LANDMARKS
    part = np.fmax(matrix[:, ::step], matrix[::step].T)
    part = np.where(np.isfinite(part), part, part[np.isfinite(part)].max(initial=0))
    unit = part.max() or 1
    squares = (part / unit) ** 2
    squares -= squares[::step].mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    spreads, directions = np.linalg.eigh(-squares[::step] / 2)
    lengths = np.sqrt(np.maximum(spreads[:-3:-1], 1e-12))
    return np.asarray(-squares / 2 @ directions[:, :-3:-1] / lengths * unit)


def _plane(values: Floats, is_matrix: bool, headings: list[str]) -> tuple[Floats, list[str], float]:
    """The places, the names of the two axes, and how much longer a unit is upwards than across."""
    names = ["first principal direction", "second principal direction"]
    if is_matrix:
        values = _from_matrix(values)
    elif values.shape[1] > 2:
        centered = values - values.mean(axis=0)
        sample = centered[:: 1 + len(values) // 2000]
        values = centered @ np.linalg.svd(sample, full_matrices=False)[2][:2].T
    else:
        names = [*map(literal, headings), "", ""][:2]
        latitudes = [i for i, name in enumerate(names) if re.fullmatch("(?i)lat(itude)?", name)]
        if values.shape[1] == 2 and len(latitudes) == 1 and np.abs(values[:, latitudes[0]]).max() <= 90:
            north, east = values[:, latitudes[0]], values[:, 1 - latitudes[0]]
            east = east % 360 if np.ptp(east % 360) < np.ptp(east) - 1e-6 else east
            stretch = 1 / max(np.cos(np.radians(north.mean())), 0.1)
            return np.c_[east, north], ["longitude", "latitude"], stretch
    return np.c_[values, np.zeros(len(values))][:, :2], names, 1.0


def _outline(places: Floats) -> Floats:
    """The farthest point in each of many directions, which is the convex hull as near as the eye can tell."""
    angles = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    return places[[int(np.argmax(places @ (np.cos(angle), np.sin(angle)))) for angle in angles]]


def _values_of(given: Any, count: int) -> tuple[Floats, bool, list[str]]:
    if hasattr(given, "is_matrix"):
        return given.values, given.is_matrix, given.headings
    given = given.select_dtypes("number") if hasattr(given, "select_dtypes") else given
    try:
        values = np.asarray(given, np.float64).reshape(count, -1)
    except (TypeError, ValueError) as error:
        raise InputError(f"expected the {count:,} points that were clustered: {error}") from error
    is_matrix = values.shape[1] == count > 2 and not values.diagonal().any()
    return values, is_matrix, [str(name) for name in getattr(given, "columns", ())]


def plot_clusters(clustering: Clustering, given: Any) -> Any:
    from matplotlib.colors import to_rgba

    result, clusters = clustering.result, np.array(clustering.clusters, np.int64)
    sizes = np.bincount(clusters, minlength=1)
    used, paints = np.flatnonzero(sizes).tolist(), palette(len(sizes), result.color_names)
    title = f"{counted(len(clusters), 'point')} in {counted(len(used), 'cluster')}"
    if terms_of(clustering).measure == "clusters":
        title += f", the fewest {'possible' if result.status == 'optimal' else 'found'}"
        title += f": diameter {number(clustering.diameter or 0)}"
    else:
        title += f": diameter {number(clustering.diameter or 0)}, {standing(result)}"
    many = len(used) > DISTINCT_PAINTS
    figure = new_figure(8.5, 6 + 1.6 * many, title)
    if many or given is None:
        below = figure.add_subplot() if given is None else figure.add_subplot(figure.add_gridspec(5)[4])
        bars_by_color(below, result, "cluster", "", (sizes, ACCENT))
        below.set_ylabel("points")

        if given is None:
            return figure
    axes = figure.add_subplot(below.get_gridspec()[:4]) if many else figure.add_subplot()
    places, names, stretch = _plane(*_values_of(given, len(clusters)))
    dot = float(np.clip(6000 / len(places), 3, 36))
    style = {"s": dot, "linewidths": 0, "rasterized": len(places) > 5000}
    if many:
        axes.scatter(*places.T, c=[paints[cluster] for cluster in clusters], **style)
    for turn, cluster in enumerate(used if len(used) <= MOST_OUTLINED else ()):
        own, paint = places[clusters == cluster], paints[cluster]
        axes.fill(*_outline(own).T, facecolor=to_rgba(paint, 0.12), edgecolor=paint, linewidth=0.8, zorder=0)
        if not many:
            label = f" {literal(color_name(result, cluster, 'cluster'))} ({len(own):,})"
            axes.scatter(*own.T, color=paint, marker=_MARKERS[turn % len(_MARKERS)], label=label, **style)
    legend_below(figure, axes.get_legend_handles_labels()[0])
    axes.set(xlabel=names[0], ylabel=names[1])
    axes.margins(0.08)
    # Distances on the page are true, unless that would flatten the points into a line.
    spans = np.ptp(places, axis=0)
    if spans.min() > spans.max() / 20:
        axes.set_aspect(stretch, adjustable="datalim")
    settle(figure)
    labeller = Labeller(axes, 8.5)
    if len(places) <= MOST_LABELLED:
        labeller.keep_clear(places, dot**0.5 / 2)
        for label, place in zip(result.coloring or (), places, strict=True):
            labeller.write(literal(label), place, AROUND)
    elif many and len(used) <= MOST_LABELLED:
        box = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
        for cluster in used:
            labeller.write(literal(color_name(result, cluster)), places[clusters == cluster].mean(axis=0), bbox=box)
    return figure
