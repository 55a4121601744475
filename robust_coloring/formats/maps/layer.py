"""A map in memory, whatever it came from: its regions' shapes and properties, and its coordinate system."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...model.arrays import Array
from ...model.errors import InputError, import_extra, show, show_some

_NAMES = ("name", "id", "geoid", "code", "label")
COLOR = "color"


@dataclass(frozen=True, eq=False)
class Layer:
    geometries: Sequence[Any]  # GeoJSON objects, Shapely shapes or None
    properties: Sequence[dict[Any, Any]]
    ids: Sequence[Any] = ()  # where the regions have them beside their properties
    crs: str | None = None  # "EPSG:27700", or WKT
    on_earth: bool = True  # whether coordinates that could be degrees are taken as such, if there is no `crs`
    format: str = "geojson"
    name: str | None = None  # within a file of several layers
    types: dict[str, str] = field(default_factory=dict)  # NumPy's name for the type of each property, where known
    document: Any = None  # the JSON that was read, which is written back with nothing else changed

    def fields(self) -> list[Any]:
        return list(dict.fromkeys(key for each in self.properties for key in each))

    def column(self, key: Any) -> list[Any]:
        return [each.get(key) for each in self.properties]

    def key(self, wanted: Any) -> Any:
        """The property of that name, in another case if need be; None if there is none."""
        keys = self.fields()
        return wanted if wanted in keys else next((k for k in keys if str(k).lower() == str(wanted).lower()), None)


def are_labels(values: Sequence[Any]) -> bool:
    """They must differ both as they are and as text."""
    plain = all(isinstance(value, str | int | float) and value == value for value in values)
    return plain and len(set(map(str, values))) == len(set(values)) == len(values)


def label_key(layer: Layer, label: str | None) -> Any:
    """The given property; else the first name or id that tells the regions apart; else None."""
    if not label:
        keys = [key for name in _NAMES for key in layer.fields() if str(key).lower() == name]
        return next((key for key in keys if are_labels(layer.column(key))), None)
    key = layer.key(label)
    if key is None or not are_labels(layer.column(key)):
        raise InputError(f"the property {show(label)} is missing or repeated; there are {show_some(layer.fields())}")
    return key


def labels_of(layer: Layer, label: str | None) -> list[Hashable]:
    """By a property, else by the regions' own ids, else by their positions."""
    key = label_key(layer, label)
    if key is not None:
        return layer.column(key)
    return list(layer.ids if layer.ids and are_labels(layer.ids) else range(len(layer.geometries)))


def _flattened(coordinates: Any) -> Any:
    """Shapely takes a height but not a fourth number, nor positions of mixed lengths."""
    if isinstance(coordinates, list | tuple) and coordinates and isinstance(coordinates[0], list | tuple):
        return [_flattened(each) for each in coordinates]
    return coordinates[:2]


def _shape(shapely: Any, geometry: Any) -> Any:
    if geometry is None or isinstance(geometry, shapely.Geometry):
        return geometry
    if geometry.get("type") == "GeometryCollection":
        return shapely.GeometryCollection([_shape(shapely, each) for each in geometry["geometries"]])
    try:
        return shapely.geometry.shape(geometry)
    except (ValueError, TypeError):
        return shapely.geometry.shape({**geometry, "coordinates": _flattened(geometry["coordinates"])})


def shapes_as_given(layer: Layer, labels: Sequence[Any]) -> Array:
    """Shapely's objects, with None for a region that has no geometry."""
    shapely = import_extra("shapely", "map", "reading polygons")
    shapes = np.empty(len(labels), object)
    for i, geometry in enumerate(layer.geometries):
        try:
            with np.errstate(invalid="ignore"):
                shapes[i] = _shape(shapely, geometry)
        except Exception as error:  # Shapely passes on whatever a malformed geometry trips
            raise InputError(f"the geometry of region {show(labels[i])} is not valid GeoJSON: {error}") from error
    return shapes


def polygons_in(shape: Any) -> Iterator[Any]:
    if shape is not None and shape.geom_type == "Polygon" and not shape.is_empty:
        yield shape
    for part in getattr(shape, "geoms", ()):
        yield from polygons_in(part)


def known_crs(name: Any) -> str | None:
    """A coordinate system as GDAL may be given it. It would fetch an address, so only codes and WKT pass."""
    if not isinstance(name, str):
        return None
    if re.match(r"\s*[A-Za-z_]+\[", name):
        return name.strip()
    if name.upper().endswith("CRS84"):
        return "EPSG:4326"
    found = re.search(r"(?i)\b(EPSG|ESRI)[:/](?:[\d.]*[:/])?(\d+)$", name)
    return f"{found[1].upper()}:{found[2]}" if found else None


def with_color(properties: Any, color: Any) -> dict[Any, Any]:
    return {**(properties if isinstance(properties, Mapping) else {}), COLOR: color}
