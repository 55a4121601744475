"""Maps with neighbors apart and the colors evenly used."""

import time
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .. import InputError, Instance, Result, solve
from ..model.errors import show, show_some
from ..model.limits import amount
from .borders import neighbors, shapes_of
from .common import less_time_spent, reworded

_NAMES = ("name", "id", "geoid", "code", "label")


@dataclass(frozen=True)
class MapColoring:
    result: Result
    borders: tuple[tuple[Hashable, Hashable], ...]
    """The pairs of neighbors."""

    @property
    def colors(self) -> list[int]:
        """The color of each region, in the order given; empty if none was found."""
        return list((self.result.coloring or {}).values())

    def rows(self) -> Iterator[Sequence[object]]:
        yield "region", "color"
        yield from ((str(label), color) for label, color in (self.result.coloring or {}).items())

    def to_dict(self) -> dict[str, Any]:
        return self.result.to_dict() | {"borders": len(self.borders), "counts": list(map(len, self.result.classes))}


def features_of(regions: Any) -> list[Mapping[str, Any]]:
    regions = getattr(regions, "__geo_interface__", regions)
    if isinstance(regions, Mapping):
        kind = regions.get("type")
        regions = (
            [regions]
            if kind == "Feature"
            else regions.get("geometries" if kind == "GeometryCollection" else "features")
        )
    if not isinstance(regions, Sequence) or isinstance(regions, str):
        raise InputError("the regions must be a GeoJSON FeatureCollection, or a list of features or polygons")
    features = []
    for number, region in enumerate(regions):
        region = getattr(region, "__geo_interface__", region)
        if not isinstance(region, Mapping) or not isinstance(region.get("properties") or {}, Mapping):
            raise InputError(f"region {number} is not a GeoJSON feature or polygon: {show(region)}")
        features.append(region if region.get("type") == "Feature" or "geometry" in region else {"geometry": region})
    return features


def labels_of(features: list[Mapping[str, Any]], label: str | None) -> list[Hashable]:
    """The given property; else the first name or id that tells the regions apart; else their positions."""
    properties = [feature.get("properties") or {} for feature in features]
    keys = [key for name in _NAMES for key in (properties[0] if properties else ()) if str(key).lower() == name]
    choices = [[each.get(key) for each in properties] for key in ([label] if label else keys)]
    for values in choices + ([] if label else [[feature.get("id") for feature in features]]):
        if all(isinstance(value, str | int | float) for value in values) and len(set(map(str, values))) == len(
            set(values)
        ) == len(values):
            return values
    if label:
        raise InputError(f"the property {show(label)} is missing or repeated; there are {show_some(properties[0])}")
    return list(range(len(features)))


def color_map(
    regions: Any,
    colors: int = 4,
    *,
    corners: bool = False,
    tolerance: float | None = None,
    label: str | None = None,
    **options: Any,
) -> MapColoring:
    """Color regions: anything with `__geo_interface__`, a list of such, GeoJSON, or an `Instance` of borders.

    `corners` makes regions that touch at a point neighbors. Borders may be `tolerance` apart, in the map's
    units. `label` is the property that names a region. Other options are `solve`'s.
    """
    began = time.perf_counter()
    if isinstance(regions, Instance):
        instance = regions
    else:
        features = features_of(regions)
        labels = labels_of(features, label)
        shapes = shapes_of([feature.get("geometry") for feature in features], labels)
        pairs = neighbors(shapes, corners, None if tolerance is None else amount(tolerance, "tolerance"))
        instance = Instance.from_pairs(((labels[u], labels[v]) for u, v in pairs.tolist()), vertices=labels)
    result = solve(instance, colors, **less_time_spent(options, began))
    return MapColoring(reworded(result, {"vertices all conflict": "regions all touch"}), tuple(instance.conflicts))
