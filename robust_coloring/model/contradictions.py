"""Side constraints that can be seen at once to rule out every coloring."""

from collections.abc import Iterator

import numpy as np

from .constraints import CAPACITY_SLACK, Constraints
from .errors import show, show_some
from .instance import Instance, storage_of
from .reasons import Reason
from .term_contradictions import term_contradictions


def contradictions(instance: Instance, constraints: Constraints) -> Iterator[Reason]:
    yield from group_contradictions(instance, constraints)
    yield from _color_contradictions(instance, constraints)
    yield from _size_contradictions(instance, constraints)
    yield from term_contradictions(instance.labels, constraints)


def group_contradictions(instance: Instance, constraints: Constraints) -> Iterator[Reason]:
    labels, groups, pins = instance.labels, constraints.groups, constraints.pins
    if groups is None:
        return
    for u, v in storage_of(instance).broken(groups):
        yield Reason.of("together_conflict", one=show(labels[u]), other=show(labels[v]))
    if pins is None:
        return
    first_pinned: dict[int, int] = {}
    for v in np.flatnonzero(pins >= 0):
        u = first_pinned.setdefault(groups[v], int(v))
        if pins[u] != pins[v]:
            yield Reason.of("together_pinned_apart", one=show(labels[u]), other=show(labels[v]))


def _color_contradictions(instance: Instance, constraints: Constraints) -> Iterator[Reason]:
    labels, pins, colors = instance.labels, constraints.pins, constraints.colors
    if pins is not None:
        apart = np.where(pins >= 0, pins, colors + np.arange(instance.n)).astype(np.int32)
        for u, v in storage_of(instance).broken(apart):
            yield Reason.of("pins_conflict", one=show(labels[u]), other=show(labels[v]), which=int(pins[u]))
    if constraints.costs is not None:
        vertices, which = (each[constraints.costs[2] == np.inf] for each in constraints.costs[:2])
        often = (np.bincount(vertices, minlength=1) >= colors)[vertices]  # a ban may be listed twice
        distinct = np.unique(vertices[often].astype(np.int64) * colors + which[often])
        for v in np.flatnonzero(np.bincount(distinct // colors, minlength=1) == colors):
            yield Reason.of("all_forbidden", name=show(labels[v]))
        for entry in np.flatnonzero(pins[vertices] == which) if pins is not None else ():
            yield Reason.of("pin_forbidden", name=show(labels[vertices[entry]]), which=int(which[entry]))


def _size_contradictions(instance: Instance, constraints: Constraints) -> Iterator[Reason]:
    labels, pins, colors = instance.labels, constraints.pins, constraints.colors
    capacities, sizes = constraints.capacities, constraints.sizes
    if capacities is None or sizes is None:
        return
    room = capacities * (1 + 2 * CAPACITY_SLACK)
    least = constraints.min_sizes
    if least is not None:
        needed = least * (1 - 2 * CAPACITY_SLACK)
        for color in np.flatnonzero(needed > room):
            yield Reason.of("limits_cross", which=int(color), least=least[color], room=capacities[color])
        if needed.sum() > sizes.sum():
            yield Reason.of("too_few", size=sizes.sum(), least=least.sum())
    for v in np.flatnonzero(sizes > room.max()):
        yield Reason.of("too_large", name=show(labels[v]), size=sizes[v], room=capacities.max())
    if sizes.sum() > room.sum():
        largest = show_some((labels[v] for v in np.argsort(-sizes, kind="stable")), 5)
        yield Reason.of("too_many", names=largest, size=sizes.sum(), room=capacities.sum())
    if pins is not None:
        pinned = np.bincount(pins[pins >= 0], sizes[pins >= 0], colors)
        for color in np.flatnonzero(pinned > room):
            names = show_some(labels[v] for v in np.flatnonzero(pins == color))
            yield Reason.of("pins_overfill", names=names, which=int(color), size=pinned[color], room=capacities[color])
