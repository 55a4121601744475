"""Which regions are neighbors, from their polygons.

Regions that share a line are. In many maps each region was drawn or simplified by itself, and borders do not
coincide. Two regions that come close are then neighbors if they run side by side: along some stretch of one
outline, the other region lies straight across, with no third in between. Regions that meet at a corner have no such
stretch. A missed border is a wrong answer and an extra one only a cost, so doubt counts as a border.
"""

from typing import Any

import numpy as np
import shapely

from ...model.arrays import Array
from .shapes import COLLECTION

USUAL_TOLERANCE = 2e-3  # of a typical region's width; more finds wider gaps, and joins regions across a river
WIDEST_TOLERANCE = 5e-2  # the same, for a map whose overlaps show that it is rough
REACH = 5  # tolerances that a gap may widen to, once the regions have come within one
SLANT = 0.5  # the sine of the widest angle at which two outlines still run side by side
SAMPLES = 24  # points tried along a stretch; more find shorter borders, and take longer


def _near_pairs(tree: Any, gap: float) -> Array:
    near = {"predicate": "dwithin", "distance": gap} if gap else {"predicate": "intersects"}
    pairs: Array = tree.query(tree.geometries, **near).T
    return np.asarray(pairs[pairs[:, 0] < pairs[:, 1]])


def _roughness(shapes: Array, pairs: Array, width: float) -> float:
    """How far the borders stray, judged by the slivers in which regions overlap. Gaps are as wide, but do not show."""
    some = pairs[:: 1 + len(pairs) // 500]
    overlaps = shapely.intersection(shapes[some[:, 0]], shapes[some[:, 1]])
    areas = shapely.area(overlaps)
    thickness = 2 * areas[areas > 0] / shapely.length(overlaps[areas > 0])
    slivers = thickness[thickness < WIDEST_TOLERANCE * width]
    return 4 * float(np.quantile(slivers, 0.9)) if len(slivers) > 0.1 * len(some) else 0.0


def _length_side_by_side(tree: Any, pairs: Array, stretches: Array, samples: int) -> Array:
    """How much of each stretch, a part of the first region's outline, has the second region straight across."""
    shapes = tree.geometries
    step = shapely.length(stretches) / samples
    row = np.repeat(np.flatnonzero(step > 0), samples)
    along = (np.arange(len(row)) % samples + 0.5) * step[row]
    here, ahead = (shapely.line_interpolate_point(stretches[row], along + k * step[row]) for k in (0, 0.01))
    ends = shapely.get_coordinates(shapely.shortest_line(here, shapes[pairs[row, 1]])).reshape(-1, 2, 2)
    across, heading = ends[:, 1] - ends[:, 0], shapely.get_coordinates(ahead) - ends[:, 0]
    distance = np.hypot(*across.T)
    facing = np.abs((across * heading).sum(axis=1)) <= SLANT * distance * np.hypot(*heading.T)
    apart = np.flatnonzero(facing & (distance > 1e-4 * step[row]))  # any less may be rounding
    point, third = tree.query(shapely.points(ends[apart].mean(axis=1)), predicate="intersects")
    point, (first, second) = apart[point], pairs[row[apart[point]]].T
    # A region that lies over one of the two, as a state does over its counties, is not between them.
    between = (third != first) & (third != second)
    for own in (first, second):
        between[between] = ~shapely.contains(shapes[third[between]], shapely.point_on_surface(shapes[own[between]]))
    facing[point[between | (third == first)]] = False  # nor does the far side of a thin region face anything
    return np.asarray(np.bincount(row[facing], minlength=len(pairs)) * step)


def _run_side_by_side(tree: Any, outlines: Array, pairs: Array, gap: float, least: float) -> Array:
    """For each pair, whether it does so for longer than `least`."""
    shapes, found = tree.geometries, np.zeros(len(pairs), bool)
    grown, involved = shapes.copy(), np.unique(pairs)
    # Simplified first, since growing a detailed outline is slow.
    grown[involved] = shapely.buffer(shapely.simplify(shapes[involved], gap / 2), REACH * gap, quad_segs=2)
    for ends in (pairs, pairs[:, ::-1]):
        left = np.flatnonzero(~found)
        stretches = shapely.intersection(outlines[ends[left, 0]], grown[ends[left, 1]])
        for i in np.flatnonzero(shapely.get_type_id(stretches) == COLLECTION):  # lines and stray points
            stretches[i] = shapely.MultiLineString([part for part in stretches[i].geoms if part.length])
        enough = np.minimum(least, shapely.length(outlines[ends[left]]).min(axis=1) / 20)  # less for a tiny region
        # Most long stretches are borders, and a few points show it.
        long = shapely.length(stretches) > 8 * REACH * gap
        found[left[long]] = _length_side_by_side(tree, ends[left[long]], stretches[long], 2) > 0
        rest = ~found[left]
        found[left[rest]] = _length_side_by_side(tree, ends[left[rest]], stretches[rest], SAMPLES) > enough[rest]
    return found


def _flat_neighbors(shapes: Array, corners: bool, tolerance: float | None, width: float) -> Array:
    tree, outlines = shapely.STRtree(shapes), shapely.boundary(shapes)
    gap = USUAL_TOLERANCE * width if tolerance is None else tolerance
    pairs = _near_pairs(tree, gap)
    rough = _roughness(shapes, pairs, width) if tolerance is None else 0.0
    if rough > gap:
        gap = min(rough, WIDEST_TOLERANCE * width)
        pairs = _near_pairs(tree, gap)
    if corners:
        return pairs
    shared = shapely.length(shapely.intersection(outlines[pairs[:, 0]], outlines[pairs[:, 1]])) > 1e-6 * gap
    doubtful = pairs[~shared]
    if not gap:
        shared[~shared] = ~shapely.touches(shapes[doubtful[:, 0]], shapes[doubtful[:, 1]])
    elif len(doubtful):
        # Where borders mostly coincide, so do corners, and the shortest stretch is no accident.
        least = gap / 10 if shared.mean() > 0.5 else gap
        shared[~shared] = _run_side_by_side(tree, outlines, doubtful, gap, least)
    return np.asarray(pairs[shared])


def neighbors(shapes: Array, corners: bool, tolerance: float | None, turn: float | None = None) -> Array:
    """The pairs of positions, in order. `turn` is how far x runs before the map meets itself."""
    areas = shapely.area(shapes)
    if not areas.any():
        return np.empty((0, 2), np.int64)
    width, owners = float(np.sqrt(np.median(areas[areas > 0]))), np.arange(len(shapes))
    if turn is not None:  # the regions at the western edge appear again beyond the eastern one
        west, _, east, _ = shapely.bounds(shapes).T
        again = np.flatnonzero(west + turn <= np.nanmax(east) + max(tolerance or 0, WIDEST_TOLERANCE * width))
        copies = shapely.transform(shapes[again], lambda points: points + np.array([turn, 0]))
        shapes, owners = np.concatenate([shapes, shapely.make_valid(copies)]), np.r_[owners, again]
    pairs = np.sort(owners[_flat_neighbors(shapes, corners, tolerance, width)], axis=1)
    return np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0)
