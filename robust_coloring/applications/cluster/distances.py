"""Dissimilarities, and clusterings that need no search."""

from typing import Any

import numpy as np

from ...model.arrays import Array, Floats, classes_of, row_blocks
from ...model.budget import Budget
from ...model.errors import InputError, show
from ...model.limits import require_memory

METRICS = (
    "euclidean",
    "sqeuclidean",
    "manhattan",
    "cityblock",
    "chebyshev",
    "cosine",
    "hamming",
    "haversine",
    "precomputed",
)
EARTH_RADIUS = 6371.0088  # the mean, in kilometers


def _numbers(points: Any) -> Floats:
    try:
        array = np.array(points, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"the points must be rows of numbers: {error}") from error
    array = array[:, None] if array.ndim == 1 else array
    if array.ndim != 2 or not array.size:
        raise InputError(f"the points must be rows of numbers, not an array of shape {array.shape}")
    usable = (np.abs(array) < 1e70).all(axis=1)
    if not usable.all():
        raise InputError(f"row {int(np.argmin(usable))} of the points holds NaN or a number that is too large")
    return array


def _symmetric(matrix: Floats) -> Floats:
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a dissimilarity matrix must be square, not of shape {matrix.shape}")
    if not np.triu(matrix, 1).any() or not np.tril(matrix, -1).any():
        matrix = matrix + matrix.T  # one triangle stands for both
    wrong = (matrix < 0) | ~np.isclose(matrix, matrix.T, rtol=1e-6, atol=0)
    if wrong.any():
        u, v = np.argwhere(wrong)[0]
        raise InputError(f"the dissimilarity of rows {u} and {v} is negative or not symmetric")
    return np.asarray(np.maximum(matrix, matrix.T))


def on_sphere(degrees: Floats) -> Floats:
    """From rows of a longitude and a latitude."""
    east, north = np.radians(degrees.T)
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def _over_the_globe(points: Floats) -> Floats:
    """From the chord between two points, which stays accurate when they are close."""
    if points.shape[1] != 2 or (np.abs(points[:, 0]) > 90).any():
        raise InputError("haversine needs rows of a latitude, from -90 to 90, and a longitude, both in degrees")
    chords = _measured(on_sphere(points[:, ::-1]), "euclidean")
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.minimum(chords / 2, 1)))


def _measured(points: Floats, metric: str) -> Floats:
    if metric == "haversine":
        return _over_the_globe(points)
    if metric == "cosine":
        lengths = np.linalg.norm(points, axis=1)
        if not lengths.all():
            raise InputError(f"row {int(np.argmin(lengths))} of the points is zero, so it has no cosine")
        points = points / lengths[:, None] / np.sqrt(2)  # then 1 - cosine is the squared distance
    n = len(points)
    matrix, columns = np.zeros((n, n)), np.ascontiguousarray(points.T)
    for rows in row_blocks(n, 4 * n):
        block = matrix[rows]
        gaps = np.empty_like(block)
        for column in columns:
            np.subtract(column[rows, None], column, out=gaps)
            if metric == "chebyshev":
                np.maximum(block, np.abs(gaps, out=gaps), out=block)
            elif metric == "hamming":
                np.add(block, 1, out=block, where=gaps != 0)
            elif metric in ("manhattan", "cityblock"):
                block += np.abs(gaps, out=gaps)
            else:
                block += np.square(gaps, out=gaps)
        if metric == "euclidean":
            np.sqrt(block, out=block)
        elif metric == "hamming":
            block /= len(columns)
    return matrix


def dissimilarities(points: Any, metric: str) -> Floats:
    if metric not in METRICS:
        raise InputError(f"metric must be one of {', '.join(METRICS)}, not {show(metric)}")
    array = _numbers(points)
    n = len(array)
    require_memory(45.0 * n * n, f"clustering {n:,} points")
    matrix = _symmetric(array) if metric == "precomputed" else _measured(array, metric)
    np.fill_diagonal(matrix, 0)
    return np.asarray(matrix)


def diameter_of(distances: Floats, clusters: Array) -> float:
    widest = 0.0
    for members in classes_of(clusters):
        for rows in row_blocks(len(members), len(members)):
            widest = max(widest, float(distances[np.ix_(members[rows], members[rows.start :])].max()))
    return widest


def complete_linkage(distances: Floats, k: int) -> Array:
    """By nearest-neighbor chains, in quadratic time."""
    n, apart = len(distances), distances.copy()
    np.fill_diagonal(apart, np.inf)
    gone = np.zeros(n)
    merges: list[tuple[float, int, int, int]] = []
    chain: list[int] = []
    while len(merges) < n - 1:
        chain = chain or [int(np.argmin(gone))]
        row = apart[chain[-1]] + gone
        if len(chain) < 2 or row.min() < row[chain[-2]]:
            chain.append(int(np.argmin(row)))
            continue
        one, other = sorted((chain.pop(), chain.pop()))
        merges.append((apart[one, other], len(merges), one, other))
        apart[other] = apart[:, other] = np.maximum(apart[one], apart[other])
        gone[one] = np.inf
    clusters = np.arange(n)
    for *_, one, other in sorted(merges)[: max(n - k, 0)]:
        clusters[clusters == clusters[one]] = clusters[other]
    return np.unique(clusters, return_inverse=True)[1]


def around_scattered_points(distances: Floats, k: int) -> Array:
    """Gonzalez's clusters, which take only k rows of the matrix. For a metric they are within twice the best."""
    centers, _ = scattered(distances, k)
    return np.asarray(np.argmin(distances[centers], axis=0))


def scattered(distances: Floats, count: int) -> tuple[Array, Floats]:
    """So many points, each the farthest from those before it, and that distance. No cluster within it holds two."""
    order, gaps, nearest = [], [], np.full(len(distances), np.inf)
    point = int(np.argmax(distances[0]))
    for _ in range(count):
        order.append(point)
        gaps.append(nearest[point])
        np.minimum(nearest, distances[point], out=nearest)
        nearest[point] = -1
        point = int(np.argmax(nearest))
    return np.array(order), np.array(gaps)


def farthest_members(distances: Floats, clusters: Array, k: int) -> Floats:
    """k x n: each point's distance to the farthest member of each cluster. Points at -1 are in none."""
    farthest = np.zeros((k, len(clusters)))
    for point in np.flatnonzero(clusters >= 0):  # row by row, which copies none
        np.maximum(farthest[clusters[point]], distances[point], out=farthest[clusters[point]])
    return farthest


def polish(distances: Floats, clusters: Array, k: int, budget: Budget) -> Array:
    """Moves points to clusters whose farthest member is nearer. Each move lowers the largest dissimilarity
    that it changes, so the result is better in the paper's order."""
    clusters, everyone = clusters.copy(), np.arange(len(clusters))
    for _ in range(20):
        if not budget.seconds_left:
            break
        farthest = farthest_members(distances, clusters, k)
        own = farthest[clusters, everyone]
        movers = np.flatnonzero(farthest.min(axis=0) < own)
        if not len(movers):
            break
        for point in movers[np.argsort(-own[movers], kind="stable")]:
            if not budget.seconds_left:
                break
            to = int(np.argmin(farthest[:, point]))
            if farthest[to, point] < distances[point, clusters == clusters[point]].max():
                clusters[point] = to
                np.maximum(farthest[to], distances[point], out=farthest[to])
    return clusters
