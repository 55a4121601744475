"""Maps with neighbors apart and the colors evenly used."""

import os
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np

from ... import InputError, Instance, Result
from ...formats.foreign import refuse_foreign
from ...formats.graphs.catalog import graph_format, read_graph
from ...formats.maps.files import holds_shapes, read_json_map, read_map
from ...formats.maps.geojson import layer_of
from ...formats.maps.layer import Layer, labels_of
from ...formats.palettes import as_palette
from ...formats.source import Path, Source, load
from ...formats.tables.frames import is_frame
from ...formats.tables.marks import is_yes
from ...model.budget import Budget
from ...model.errors import import_extra
from ...model.keywords import SolveKeywords
from ...model.limits import amount
from ...model.networks import is_graph
from ...model.reasons import Words
from ...model.result import Json
from ...stages import solve_within
from .neighbors import read_neighbors
from .weights import factors_of, weights_of

WORDS = Words(vertex="region", vertices="regions", conflict="touch")
_TABLE_OPTIONS = ("columns", "layout", "encoding", "delimiter", "header", "sheet")


def shown_colors(coloring: Mapping[Any, int], names: Sequence[Hashable] | None) -> list[Any]:
    """Each region's color as a file holds it: its name if it has one, and otherwise its number."""
    if names is None:
        return list(coloring.values())
    shown = names if all(type(name) is int for name in names) else [str(name) for name in names]
    return [shown[color] for color in coloring.values()]


@dataclass(frozen=True)
class MapColoring:
    """What `color_map` found.

    Attributes:
        result: The status, and each region's color as its `coloring`.
        borders: The pairs of neighbors.
        weight: What the colors are even in, if that is not the number of regions.
        totals: How much of that weight each color holds.
        shapes: An array of each region's Shapely polygon, mended and flat. It is None for a list of neighbors.
        in_degrees: Whether the shapes' coordinates are longitude and latitude.
    """

    result: Result
    borders: tuple[tuple[Hashable, Hashable], ...]
    weight: str | None = None
    totals: tuple[float, ...] | None = None
    shapes: Any = field(default=None, repr=False, compare=False)
    in_degrees: bool = field(default=False, repr=False)

    @property
    def colors(self) -> list[int]:
        """The color of each region, in the order given; empty if none was found."""
        return list((self.result.coloring or {}).values())

    def rows(self) -> Iterator[Sequence[object]]:
        """The table that `-o` writes, with its heading."""
        coloring = self.result.coloring or {}
        yield "region", "color"
        yield from zip(map(str, coloring), shown_colors(coloring, self.result.color_names), strict=True)

    def to_dict(self) -> Json:
        """The object that `--json` prints."""
        counts = {"borders": len(self.borders), "counts": list(map(len, self.result.classes))}
        weighed = {} if self.weight is None else {"weight": self.weight, "totals": list(self.totals or ())}
        return self.result.to_dict() | counts | weighed


def regions_in(found: Layer | Source, layer: str | None = None) -> Layer | Instance:
    """The shapes in a file, or the borders that a graph file or a table lists."""
    if isinstance(found, Layer):
        return found
    if holds_shapes(found):
        return read_json_map(found, layer)
    format = graph_format(found)
    if format is not None:
        return read_graph(found, format, "none")
    refuse_foreign(found)
    return read_neighbors(found)


def read_regions(path: Path, layer: str | None = None, **table_options: Any) -> Layer | Instance:
    return regions_in(read_map(path, layer, **table_options))


def _holds_polygons(frame: Any) -> bool:
    return getattr(frame, "ndim", 2) == 1 and any(hasattr(cell, "__geo_interface__") for cell in frame)


def _as_regions(given: Any, layer: str | None, **table_options: Any) -> Layer | Instance:
    if isinstance(given, str | os.PathLike):
        return read_regions(given, layer, **table_options)
    if layer is not None:
        raise InputError("layer chooses among the layers of a file, and the regions are no file")
    if is_frame(given) and not hasattr(given, "geometry") and not _holds_polygons(given):
        return read_neighbors(load(given, **table_options))
    if table_options:
        raise InputError(f"{' and '.join(table_options)} can only be given with a file or a table of neighbors")
    if isinstance(given, Layer | Instance):
        return given
    if is_graph(given):
        return Instance.from_graph(given, penalty=None, probability=None)
    return layer_of(given)


def color_map(
    regions: Any,
    colors: int | Sequence[Hashable] | Any = 4,
    *,
    corners: bool = False,
    tolerance: float | None = None,
    label: str | None = None,
    layer: str | None = None,
    weight: Any = None,
    **options: Any,
) -> MapColoring:
    """Color regions so that neighbors differ and the colors are evenly used, and return a `MapColoring`.

    Args:
        regions: A file's path, a GeoDataFrame, GeoJSON, anything with `__geo_interface__`, or a list of polygons. It
            may also be only their borders, as an `Instance`, a graph or a DataFrame of neighbors.
        colors: How many there are, a list of their names, or a table of them.
        corners: Whether regions that touch at a point are neighbors too.
        tolerance: How far apart two borders may lie, in the map's units.
        label: The property that names a region.
        layer: Which of a file's layers to color.
        weight: What the colors are even in, if not the number of regions. It is a property, "area", or a number for
            each region, in a list or by label. Where the coordinates are degrees, the area is the true one.
        **options: Those of `solve`. For a table of neighbors, also those of `read`, such as `columns` and `layout`.
    """
    table_options = {name: options.pop(name) for name in _TABLE_OPTIONS if name in options}
    found, shapes, turn = _as_regions(regions, layer, **table_options), None, None
    budget = Budget.taken_from(options)
    if isinstance(found, Instance):
        labels, borders = list(found.labels), found.conflicts
    else:
        import_extra("shapely", "map", "reading polygons")
        from .borders import neighbors
        from .shapes import shapes_of

        labels = labels_of(found, label)
        shapes, turn = shapes_of(found, labels)
        corners = is_yes(corners, "corners")
        pairs = neighbors(shapes, corners, None if tolerance is None else amount(tolerance, "tolerance"), turn)
        borders = [(labels[u], labels[v]) for u, v in pairs.tolist()]
    weights = name = factors = totals = None
    if weight is not None:
        weights, name = weights_of(weight, labels, found if isinstance(found, Layer) else None, shapes, turn)
        factors = dict(zip(labels, factors_of(weights).tolist(), strict=True))
    is_ready = isinstance(found, Instance) and weight is None
    instance: Any = found if is_ready else Instance.from_pairs(borders, vertices=labels, weights=factors)
    result = solve_within(budget, instance, as_palette(colors), WORDS, cast(SolveKeywords, options))
    if weights is not None and result.coloring:
        totals = tuple(np.bincount(list(result.coloring.values()), weights).tolist())
    return MapColoring(result, tuple(borders), name, totals, shapes, turn == 360)
