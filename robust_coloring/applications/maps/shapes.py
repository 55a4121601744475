"""The regions' polygons, made fit to measure: valid, flat, and whole where they cross the 180th meridian."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from ...formats.maps.layer import Layer, polygons_in, shapes_as_given
from ...model.arrays import Array, Floats
from ...model.errors import InputError, show

RADIUS, ECCENTRICITY = 6378.137, 0.08181919084262149  # of WGS 84, in kilometers
_MERCATOR_TURN = 2000 * math.pi * RADIUS  # once round the earth, in the meters of Web Mercator
COLLECTION = 7  # Shapely's number for a GeometryCollection
_FARTHEST = 1e100  # beyond this, areas and distances overflow


def turn_of(layer: Layer, shapes: Array) -> float | None:
    """How far x runs once round the earth: 360 in degrees. None where the map does not wrap."""
    crs = layer.crs or ""
    if re.fullmatch("EPSG:(3857|900913)|ESRI:102100", crs) or re.search("Pseudo.Mercator|Web_Mercator", crs[:80]):
        return _MERCATOR_TURN
    is_flat = re.match("(?i)PROJ|LOCAL|ENG", crs) is not None if crs else not layer.on_earth
    return None if is_flat or (np.abs(shapely.get_coordinates(shapes)) > (360.5, 90.5)).any() else 360.0


def _mended(shapes: Array) -> Array:
    for i in np.flatnonzero(~shapely.is_valid(shapes) | (shapely.get_type_id(shapes) == COLLECTION)):
        # Part by part, since mending a whole would cut out the places where two parts overlap.
        pieces = [piece for part in polygons_in(shapes[i]) for piece in polygons_in(shapely.make_valid(part))]
        shapes[i] = shapely.union_all(pieces) if pieces else shapely.Polygon()
    return shapes


def _unwrapped(polygon: Any, turn: float) -> Any:
    """A polygon that jumps from 179 to -179, drawn on to 181 instead. Any other comes back as it is."""

    def jumps(shape: Any) -> bool:
        return bool((np.abs(np.diff(shapely.get_coordinates(shape.exterior)[:, 0])) > turn / 2).any())

    if not jumps(polygon):
        return polygon
    moved = shapely.transform(polygon, lambda points: points + np.outer(points[:, 0] < 0, (turn, 0)))
    return polygon if jumps(moved) or not moved.area else moved


def _joined_across(shapes: Array, turn: float) -> Array:
    """A long edge may also be meant as it is, so the reading that covers less of the other regions is taken."""
    bounds = shapely.bounds(shapes)
    wide = np.flatnonzero(bounds[:, 2] - bounds[:, 0] > turn / 2)
    moved = shapes[wide]
    for k, shape in enumerate(moved):
        parts = list(polygons_in(shape))
        unwrapped = [_unwrapped(part, turn) for part in parts]
        if unwrapped != parts:
            moved[k] = shapely.MultiPolygon(unwrapped)
    shapes, moved = _mended(shapes), _mended(moved)
    others = np.delete(shapes, wide)

    def covered(shape: Any) -> float:
        copies = [shapely.transform(shape, lambda points, x=x: points - (x, 0)) for x in (0, turn)]
        return sum(shapely.area(shapely.intersection(others, copy)).sum() for copy in copies)

    for i, shape in zip(wide, moved, strict=True):
        if shape != shapes[i] and covered(shape) <= covered(shapes[i]) + 0.01 * shape.area:
            shapes[i] = shape
    return shapes


def shapes_of(layer: Layer, labels: Sequence[Any]) -> tuple[Array, float | None]:
    """A valid polygon for each region, empty where it has none; and the map's `turn_of`."""
    shapes = shapes_as_given(layer, labels)
    shapes[shapely.is_missing(shapes) | shapely.is_empty(shapes)] = shapely.Polygon()
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    odd = owners[~(np.abs(points) < _FARTHEST).all(axis=1)]
    if len(odd):
        raise InputError(f"the geometry of region {show(labels[odd[0]])} has a coordinate that is not a number")
    odd = np.flatnonzero(shapely.get_dimensions(shapes) < 2)
    if len(odd):
        kind = shapes[odd[0]].geom_type
        raise InputError(f"region {show(labels[odd[0]])} is a {kind}, and a region must be a polygon")
    shapes = shapely.force_2d(shapes)
    turn = turn_of(layer, shapes)
    return _mended(shapes) if turn is None else _joined_across(shapes, turn), turn


def areas_of(shapes: Array, turn: float | None) -> Floats:
    """Square kilometers on the ellipsoid for a map that wraps round the earth; otherwise the map's own units."""
    if turn is None:
        return np.asarray(shapely.area(shapes), np.float64)

    def equal_area(points: Array) -> Array:
        """Lambert's cylindrical projection of the ellipsoid, in which areas are true."""
        x, y = points.T * (2 * math.pi / turn)
        sine, e = np.sin(y) if turn == 360 else np.tanh(y), ECCENTRICITY
        height = (1 - e * e) / 2 * (sine / (1 - (e * sine) ** 2) + np.arctanh(e * sine) / e)
        return np.stack([RADIUS * x, RADIUS * height], axis=1)

    # The projection bends straight edges, so long ones are divided first.
    return np.asarray(shapely.area(shapely.transform(shapely.segmentize(shapes, turn / 3600), equal_area)), np.float64)
