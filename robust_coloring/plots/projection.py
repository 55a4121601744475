"""From a map's coordinates to the page.

Degrees are projected so that areas are true: round the map's own middle, which also heals the cut at the 180th
meridian, or as a whole world. Far-off parts, which would shrink the rest to a smear, are set aside for insets.
"""

import math
from itertools import compress
from typing import Any

import numpy as np
import shapely

from ..applications.cluster.distances import on_sphere
from ..model.arrays import Array, Floats

WIDEST_CAP = 80  # degrees from a map's middle; a map that reaches farther is drawn as the world
MOST_INSETS = 5
MAIN_SHARE = 0.6  # of the regions, which the main part must hold
INSET_GAIN = 1.4  # insets are used if they let the main part be drawn this many times as wide
_MERCATOR_EDGE = math.pi * 6_378_137  # meters to the 180th meridian


def mercator_in_degrees(parts: Array) -> Array | None:
    """Only for a map in Web Mercator that touches both its edges, and so is cut in two."""
    west, _, east, _ = shapely.total_bounds(parts) / _MERCATOR_EDGE
    if not (-1.001 < west < -0.98 and 0.98 < east < 1.2):
        return None

    def inverse(points: Floats) -> Floats:
        x, y = points.T * math.pi / _MERCATOR_EDGE
        return np.asarray(np.degrees(np.c_[x, np.arctan(np.sinh(np.clip(y, -20, 20)))]))

    return np.asarray(shapely.transform(parts, inverse))


def _equal_earth(points: Floats) -> Floats:
    """The projection of Šavrič, Patterson and Jenny."""
    east, north = np.radians(points.T)
    angle = np.arcsin(3**0.5 / 2 * np.sin(north))
    height = np.polynomial.Polynomial([0, 1.340264, 0, -0.081106, 0, 0, 0, 0.000893, 0, 0.003796])
    return np.asarray(np.c_[2 / 3**0.5 * east * np.cos(angle) / height.deriv()(angle), height(angle)])


def projected(parts: Array) -> Array:
    parts = shapely.segmentize(parts, 2)  # straight edges bend
    points = on_sphere(shapely.get_coordinates(parts))
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    middle /= np.linalg.norm(middle) or 1
    if (points @ middle).min() > math.cos(math.radians(WIDEST_CAP)):
        east = math.atan2(middle[1], middle[0])
        across = np.array([-math.sin(east), math.cos(east), 0])
        frame = np.c_[across, np.cross(middle, across)]

        def azimuthal(degrees: Floats) -> Floats:
            """Lambert's, with north upwards in the middle."""
            places = on_sphere(degrees)
            return np.asarray(places @ frame * np.sqrt(2 / (1 + places @ middle))[:, None])

        return np.asarray(shapely.transform(parts, azimuthal))
    # The world is cut in the widest stretch of longitudes that is empty, or where the file cuts it if none is.
    west, _, east_ends, _ = shapely.bounds(parts).T
    order = np.argsort(west % 360)
    starts, reach = (west % 360)[order], np.maximum.accumulate((west % 360 + east_ends - west)[order])
    gaps = np.r_[starts[1:], starts[0] + 360] - np.maximum(reach, reach[-1] - 360)
    center = (west.min() + east_ends.max()) / 2
    if gaps.max() > 30:
        center = np.roll(starts, -1)[gaps.argmax()] - gaps.max() / 2 + 180
    shifts = center + 360 * np.round(((west + east_ends) / 2 - center) / 360)
    shifts = np.repeat(shifts, shapely.get_num_coordinates(parts))
    return np.asarray(shapely.transform(parts, lambda each: _equal_earth(each - np.outer(shifts, (1, 0)))))


def _extent(parts: Any) -> float:
    west, south, east, north = shapely.total_bounds(parts)
    return float(max(east - west, 1.5 * (north - south)))  # pages are wider than tall


def _joined(parts: Array, views: list[Array], reach: float) -> list[Array]:
    """The islands of one archipelago share an inset."""
    joined: list[Array] = []
    for view in views:
        box = shapely.box(*shapely.total_bounds(parts[view]))
        near = [box.distance(shapely.box(*shapely.total_bounds(parts[other]))) < reach for other in joined]
        view = np.concatenate([*compress(joined, near), view])
        joined = [*(other for other, is_near in zip(joined, near, strict=True) if not is_near), view]
    return joined


def views_of(parts: Array, owners: Array) -> list[Array]:
    """Which of these flat polygons go on the main panel, and then which go in each inset."""
    everything, extent, bounds = [np.arange(len(parts))], _extent(parts), shapely.bounds(parts)
    for share in (0.01, 0.02, 0.04, 0.08):
        # Each part's box is widened to whole cells of a grid, and boxes that meet are one land.
        cells = (bounds - np.tile(bounds[:, :2].min(axis=0), 2)) / (share * extent)
        boxes, which = np.unique(np.floor(cells) + np.repeat([-0.1, 1.1], 2), axis=0, return_inverse=True)
        lands = shapely.get_parts(shapely.union_all(shapely.box(*boxes.T)))
        if len(lands) <= 10 * MOST_INSETS:
            middles = (boxes[:, :2] + boxes[:, 2:]).T / 2
            views = [np.flatnonzero(shapely.contains_xy(land, *middles)[which.ravel()]) for land in lands]
            views.sort(key=lambda view: -len(set(owners[view])))
            is_main = len(set(owners[views[0]])) >= MAIN_SHARE * len(set(owners))
            if not is_main or INSET_GAIN * _extent(parts[views[0]]) > extent:
                break
            insets = _joined(parts, views[1:], 0.06 * extent)
            if len(insets) <= MOST_INSETS:
                return [views[0], *insets]
    return everything
