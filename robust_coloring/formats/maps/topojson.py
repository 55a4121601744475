"""TopoJSON: checking it for GDAL, which passes over what it cannot use, and writing it, which GDAL does not."""

import math
from collections.abc import Sequence
from typing import Any

from ...model.errors import show
from ..source import Source
from .geojson import crs_member, json_bytes
from .layer import Layer, polygons_in, shapes_as_given, with_color


def checked_topology(source: Source, document: dict[str, Any]) -> dict[str, Any]:
    """The members that hold data, with every number as GDAL needs it. It would read a number in quotes as 0."""
    arcs = document.get("arcs")
    if not isinstance(arcs, list) or not isinstance(document.get("objects"), dict):
        raise source.error('a topology needs a list of "arcs" and its "objects"')

    def number(value: Any) -> float:
        if not math.isfinite(float(value)):
            raise ValueError(f"{show(value)} is not a finite number")
        return float(value)

    def indices(value: Any) -> Any:
        if isinstance(value, list):
            return [indices(each) for each in value]
        if not (number(value).is_integer() and -len(arcs) <= number(value) < len(arcs)):
            raise ValueError(f"there is no arc {show(value)}")
        return int(number(value))

    def geometry(given: Any) -> Any:
        own = {"arcs": indices(given["arcs"])} if "arcs" in given else {}
        return given | own | ({"geometries": list(map(geometry, given["geometries"]))} if "geometries" in given else {})

    try:
        data = {"type": "Topology", "objects": {key: geometry(each) for key, each in document["objects"].items()}}
        transform = document.get("transform")
        if transform:
            data["transform"] = {key: list(map(number, transform[key])) for key in ("scale", "translate")}
        return data | {"arcs": [[[number(point[0]), number(point[1])] for point in arc] for arc in arcs]}
    except (TypeError, ValueError, LookupError, OverflowError) as error:
        raise source.error(f"this is not valid TopoJSON: {error}") from error


def members_of(layer: Layer) -> list[Any] | None:
    """The regions as the topology that was read lists them."""
    objects = layer.document.get("objects") if layer.format == "topojson" else None
    collection = objects.get(layer.name) if isinstance(objects, dict) else None
    members = collection.get("geometries") if isinstance(collection, dict) else None
    return members if isinstance(members, list) else None


def _colored_original(layer: Layer, colors: Sequence[Any]) -> Any:
    """The topology that was read, with its shared arcs and other objects. None if its regions cannot be matched."""
    members = members_of(layer)
    if members is None:
        return None
    # GDAL passes over a member that has no shape.
    shaped = [i for i, each in enumerate(members) if isinstance(each, dict) and each.get("type") is not None]
    if len(colors) != len(shaped):
        return None
    colored = list(members)
    for i, color in zip(shaped, colors, strict=True):
        colored[i] = members[i] | {"properties": with_color(members[i].get("properties"), color)}
    objects = layer.document["objects"]
    return layer.document | {"objects": objects | {layer.name: objects[layer.name] | {"geometries": colored}}}


def topojson_bytes(layer: Layer, colors: Sequence[Any]) -> bytes:
    original = _colored_original(layer, colors)
    if original is not None:
        return json_bytes(original)
    arcs: list[Any] = []

    def arc(ring: Any) -> list[int]:
        """Each ring is an arc of its own, which is valid and changes no coordinate."""
        arcs.append([point[:2] for point in ring.coords])
        return [len(arcs) - 1]

    members = []
    for i, shape in enumerate(shapes_as_given(layer, range(len(colors)))):
        rings = [[arc(ring) for ring in (each.exterior, *each.interiors)] for each in polygons_in(shape)]
        own = {"id": layer.ids[i]} if layer.ids and layer.ids[i] is not None else {}
        properties = with_color(layer.properties[i], colors[i])
        members.append({"type": "MultiPolygon", "arcs": rings, **own, "properties": properties})
    objects = {layer.name or "regions": {"type": "GeometryCollection", "geometries": members}}
    return json_bytes({"type": "Topology", **crs_member(layer), "objects": objects, "arcs": arcs})
