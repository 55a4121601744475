"""The paper's genetic algorithm in NumPy, with the whole population decoded at once."""

import time
from collections.abc import Iterator

import numpy as np

from . import Found, is_unit


def decode(penalties: np.ndarray, colors: int, orders: np.ndarray, unit: bool) -> tuple[np.ndarray, np.ndarray]:
    """Keeps each individual's cost of every vertex in every color; under unit penalties, only what is blocked."""
    size, n = orders.shape
    everyone, colorings, values = np.arange(size), np.empty((size, n), int), np.zeros(size)
    rows = np.isinf(penalties) if unit else penalties
    table, counts = np.zeros((size, colors, n), rows.dtype), np.zeros((size, colors))
    for vertices in orders.T:
        costs = table[everyone, :, vertices]
        costs = np.where(costs, np.inf, counts) if unit else costs
        chosen = colorings[everyone, vertices] = costs.argmin(axis=1)
        values += costs[everyone, chosen]
        table[everyone, chosen] += rows[vertices]
        counts[everyone, chosen] += 1
    return colorings, values


def cross(first: np.ndarray, second: np.ndarray, cut: int) -> np.ndarray:
    taken = np.zeros(len(first), bool)
    taken[first[:cut]] = True
    rest = np.concatenate([second[cut:], second[:cut]])
    return np.concatenate([first[:cut], rest[~taken[rest]]])


def evolve(penalties: np.ndarray, colors: int, seed: int, size: int = 20) -> Iterator[tuple[float, np.ndarray]]:
    """Yields the best so far after each generation. Like the C version, it decodes only what has changed."""
    random, n = np.random.default_rng(seed), len(penalties)
    unit = is_unit(penalties)
    orders, values = np.array([random.permutation(n) for _ in range(size)]), np.full(size, np.nan)
    best = np.inf, np.zeros(n, int)
    surcharge = max(1e4, penalties[np.isfinite(penalties)].sum())
    while True:
        if (changed := np.isnan(values)).any():
            colorings, found = decode(penalties, colors, orders[changed], unit)
            values[changed] = np.minimum(found, surcharge)
            if found.min() < best[0]:
                best = found.min(), colorings[found.argmin()]
        yield best
        chosen = random.choice(size, size, p=(1 / values) / (1 / values).sum())
        orders, values = orders[chosen], values[chosen]
        parents = orders.copy()
        for i in 2 * np.flatnonzero(random.random(size // 2) < 0.6):
            cut = random.integers(1, n + 1)
            orders[i], orders[i + 1] = cross(parents[i], parents[i + 1], cut), cross(parents[i + 1], parents[i], cut)
        for i in np.flatnonzero(random.random(size) < 0.1):
            places = random.integers(n, size=2)
            orders[i, places] = orders[i, places[::-1]]
        values[(orders != parents).any(axis=1)] = np.nan


def run(penalties: np.ndarray, colors: int, seconds: float) -> Found:
    began, found = time.perf_counter(), []
    for _, coloring in evolve(penalties, colors, 1):
        found.append((time.perf_counter() - began, coloring))
        if found[-1][0] > seconds:
            break
    return found
