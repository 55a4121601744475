"""Side constraints that can be seen at once to rule out every coloring."""

from collections.abc import Iterator

import numpy as np

from .constraints import CAPACITY_SLACK, Constraints
from .errors import show, show_some
from .instance import Instance


def contradictions(instance: Instance, constraints: Constraints) -> Iterator[str]:
    labels, pins, colors = instance.labels, constraints.pins, constraints.colors
    if pins is not None:
        apart = np.where(pins >= 0, pins, colors + np.arange(instance.n)).astype(np.int32)
        for u, v in instance._storage.broken(apart):
            yield f"{show(labels[u])} and {show(labels[v])} conflict, and both are pinned to color {pins[u]}"
    if constraints.costs is not None:
        vertices, which, values = constraints.costs
        barred = np.unique(np.c_[vertices, which][values == np.inf], axis=0)
        for v in np.flatnonzero(np.bincount(barred[:, 0], minlength=1) == colors):
            yield f"every color is forbidden to {show(labels[v])}"
        for v, color in barred[pins[barred[:, 0]] == barred[:, 1]] if pins is not None else ():
            yield f"{show(labels[v])} is pinned to color {color}, which is forbidden to it"
    if constraints.capacities is None or (sizes := constraints.sizes) is None:
        return
    capacities = constraints.capacities
    room = capacities * (1 + 2 * CAPACITY_SLACK)
    for v in np.flatnonzero(sizes > room.max()):
        yield f"{show(labels[v])} has size {sizes[v]:g}, and no color holds more than {capacities.max():g}"
    if sizes.sum() > room.sum():
        largest = show_some((labels[v] for v in np.argsort(-sizes, kind="stable")), 5)
        yield f"the sizes add up to {sizes.sum():g} (largest first: {largest}), but the colors hold {room.sum():g}"
    if pins is not None:
        pinned = np.bincount(pins[pins >= 0], sizes[pins >= 0], colors)
        for color in np.flatnonzero(pinned > room):
            names = show_some(labels[v] for v in np.flatnonzero(pins == color))
            yield f"{names} are pinned to color {color} and need {pinned[color]:g}, but it holds {capacities[color]:g}"
