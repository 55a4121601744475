"""The colored map, with names on the regions that have room for them."""

from typing import Any

import numpy as np
import shapely
from matplotlib.collections import PathCollection
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from ..applications import MapColoring
from ..model.arrays import Array
from ..model.errors import counted
from .canvas import FAINT, ink_on, legend_below, literal, new_figure, palette, patches
from .labels import Labeller, in_points, settle, width_of
from .panels import bars_by_color
from .projection import mercator_in_degrees, projected, views_of
from .wording import color_name, number

WIDTH = 9.0  # inches
MOST_LABELLED = 300
MOST_IN_LEGEND = 24
DETAIL = 4000  # bends smaller than this fraction of a panel cannot be seen, and only make the file large


def _draw_parts(axes: Any, parts: Array, paints: list[Any]) -> None:

    west, south, east, north = shapely.total_bounds(parts)
    extent = max(east - west, north - south)
    # Normalizing winds holes against their shells, which is what leaves them empty.
    outlines = shapely.normalize(shapely.simplify(parts, extent / DETAIL))
    paths = [
        Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in shapely.get_rings(each)))
        for each in outlines
    ]
    # A border's width follows the region's, so that small regions are not all border.
    widths = np.clip(12 * np.sqrt(shapely.area(parts)) / extent, 0.05, 0.6)
    style = {"facecolors": paints, "edgecolors": "#333333", "linewidths": widths, "rasterized": len(parts) > 20_000}
    axes.add_collection(PathCollection(paths, **style), autolim=False)
    margin = 0.02 * extent
    axes.set(xlim=(west - margin, east + margin), ylim=(south - margin, north + margin), aspect="equal")
    axes.set(xticks=[], yticks=[])


def _name_regions(axes: Any, parts: Array, owners: Array, labels: list[Any], paints: list[Any]) -> None:

    labeller, named = Labeller(axes, 9 if len(labels) <= 20 else 7), set()
    for i in np.argsort(-shapely.area(parts)).tolist():
        owner = owners[i]
        if owner not in named:
            named.add(owner)
            text, room = literal(labels[owner], 20), np.ptp(in_points(axes, parts[i].bounds), axis=0)
            if width_of(text, labeller.size) < 0.95 * room[0] and labeller.size < room[1]:
                middle = parts[i].centroid
                middle = middle if parts[i].contains(middle) else parts[i].representative_point()
                # The halo keeps a name readable where it reaches over a border or the sea.
                halo = [withStroke(linewidth=2, foreground=paints[owner])]
                labeller.write(text, (middle.x, middle.y), ink=ink_on(paints[owner]), path_effects=halo)


def plot_map(plan: MapColoring) -> Any:

    result, colors = plan.result, plan.colors
    labels, sizes = list(result.coloring or ()), np.bincount(colors)
    paints = palette(len(sizes), result.color_names)
    parts, owners = shapely.get_parts(plan.shapes, return_index=True)
    drawn = ~shapely.is_empty(parts)
    parts, owners = parts[drawn], owners[drawn]
    degrees = parts if plan.in_degrees else mercator_in_degrees(parts)
    views = views_of(parts if degrees is None else projected(degrees), owners)
    flat = [parts[view] if degrees is None else projected(degrees[view]) for view in views]

    west, south, east, north = shapely.total_bounds(flat[0])
    heights = [float(np.clip(WIDTH * (north - south) / (east - west), 2, 7.5))]
    if len(views) > 1:
        heights.append(1.3)
    if plan.totals is not None:
        heights.append(1.3)
    title = f"{counted(len(labels), 'region')} in {counted(result.colors, 'color')}"
    figure = new_figure(WIDTH, sum(heights) + 1.1, title + (f", evened by {plan.weight}" if plan.weight else ""))
    grid = figure.add_gridspec(len(heights), height_ratios=heights)
    panels = [figure.add_subplot(grid[0])]
    panels[0].set_axis_off()
    if len(views) > 1:
        panels += [figure.add_subplot(cell) for cell in grid[1].subgridspec(1, len(views) - 1)]
    for inset, view in zip(panels[1:], views[1:], strict=True):
        inset.spines[:].set(visible=True, color=FAINT, linewidth=0.5)
        inset.set_title("at its own scale", fontsize=6, color=FAINT, pad=2)
        first, *others = dict.fromkeys(owners[view].tolist())
        more = f" and {len(others):,} more" if others else ""
        inset.set_xlabel(literal(labels[first], 16) + more, fontsize=7)
    for axes, view, shapes in zip(panels, views, flat, strict=True):
        _draw_parts(axes, shapes, [paints[colors[owner]] for owner in owners[view]])

    if plan.totals is not None:
        axes = figure.add_subplot(grid[-1].subgridspec(1, 3, width_ratios=(1, 4, 1))[1])
        bars_by_color(axes, result, "color", f"{literal(plan.weight, 40)} by color", (plan.totals, paints))
        axes.yaxis.set_major_formatter(lambda value, _: number(value))
        if len(sizes) <= 8:
            axes.bar_label(axes.containers[0], map(number, plan.totals), fontsize=8)
            axes.set(ylim=(0, 1.25 * max(plan.totals) or 1), yticks=[], xlabel="")
            axes.spines["left"].set_visible(False)
    if len(sizes) <= MOST_IN_LEGEND:
        texts = (f"{literal(color_name(result, c, 'color'))}: {counted(n, 'region')}" for c, n in enumerate(sizes))
        legend_below(figure, patches(zip(paints, texts, strict=True)))
    if len(labels) <= MOST_LABELLED:
        settle(figure)
        _name_regions(panels[0], flat[0], owners[views[0]], labels, [paints[color] for color in colors])
    return figure
