"""GeoJSON: the regions of a map, their names, and their colors as a property."""

import json
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ..model.errors import InputError, show, show_some
from .output import replacing
from .source import Path, Source

_NAMES = ("name", "id", "geoid", "code", "label")


def features_of(regions: Any) -> list[Mapping[str, Any]]:
    regions = getattr(regions, "__geo_interface__", regions)
    if isinstance(regions, Mapping):
        members = "geometries" if regions.get("type") == "GeometryCollection" else "features"
        regions = [regions] if regions.get("type") == "Feature" else regions.get(members)
    if not isinstance(regions, Sequence) or isinstance(regions, str):
        raise InputError("the regions must be a GeoJSON FeatureCollection, or a list of features or polygons")
    features = []
    for number, region in enumerate(regions):
        region = getattr(region, "__geo_interface__", region)
        if not isinstance(region, Mapping) or not isinstance(region.get("properties") or {}, Mapping):
            raise InputError(f"region {number} is not a GeoJSON feature or polygon: {show(region)}")
        features.append(region if region.get("type") == "Feature" or "geometry" in region else {"geometry": region})
    return features


def _are_labels(values: list[Any]) -> bool:
    """They must differ both as they are and as text."""
    plain = all(isinstance(value, str | int | float) for value in values)
    return plain and len(set(map(str, values))) == len(set(values)) == len(values)


def labels_of(features: list[Mapping[str, Any]], label: str | None) -> list[Hashable]:
    """The given property; else the first name or id that tells the regions apart; else their positions."""
    properties = [feature.get("properties") or {} for feature in features]
    keys = [key for name in _NAMES for key in (properties[0] if properties else ()) if str(key).lower() == name]
    choices = [[each.get(key) for each in properties] for key in ([label] if label else keys)]
    for values in choices + ([] if label else [[feature.get("id") for feature in features]]):
        if _are_labels(values):
            return values
    if label:
        raise InputError(f"the property {show(label)} is missing or repeated; there are {show_some(properties[0])}")
    return list(range(len(features)))


def read_colored_map(source: Source, label: str | None) -> dict[Any, Any] | None:
    """The colors that `write_colored_map` wrote; None if the file is something else."""
    if not source.is_json() or "features" not in (document := source.json()):
        return None
    features = features_of(document)
    colors = [(feature.get("properties") or {}).get("color") for feature in features]
    return dict(zip(labels_of(features, label), colors, strict=True))


def write_colored_map(path: Path, document: Any, coloring: Mapping[Any, int]) -> None:
    """Adds each region's color to `document`, and keeps all else that it holds."""
    features: list[Any] = features_of(document)
    for feature, color in zip(features, coloring.values(), strict=True):
        feature["properties"] = {**(feature.get("properties") or {}), "color": color}
    if not isinstance(document, dict) or document.get("type") == "GeometryCollection":
        document = {"type": "FeatureCollection", "features": [{"type": "Feature", **each} for each in features]}
    with replacing(path) as file:
        file.write(json.dumps(document, ensure_ascii=False).encode(errors="backslashreplace") + b"\n")
