"""Brings the local times of a flight table onto one clock.

A flight's local times differ by its length plus the difference between two time zones. So the table itself gives
every airport's zone, relative to the busiest one, and no list of airports is needed.
"""

import heapq
from collections import Counter, defaultdict

import numpy as np

from ...formats.tables.times import DAY
from ...model.arrays import Floats


def nearest_day(minutes: Floats) -> Floats:
    """How far each is from a whole number of days, ahead or behind."""
    return (minutes + DAY / 2) % DAY - DAY / 2


def origin_offsets(origins: list[str], destinations: list[str], shifts: Floats) -> Floats:
    """How far each flight's departure clock is ahead of the busiest airport's.

    The best attested routes are believed first, which outvotes slips and the nights when clocks change.
    """
    routes, links = Counter(zip(origins, destinations, shifts.tolist(), strict=True)), defaultdict(list)
    for (origin, destination, shift), flights in routes.items():
        if not np.isnan(shift):
            links[origin].append((-flights, destination, shift))
            links[destination].append((-flights, origin, -shift))
    offsets: dict[str, float] = {}
    for hub, _ in Counter(origins).most_common():
        waiting = [(0, hub, 0.0)]
        while waiting:
            _, airport, offset = heapq.heappop(waiting)
            if airport not in offsets:
                offsets[airport] = offset
                for rank, other, shift in links[airport]:
                    heapq.heappush(waiting, (rank, other, offset + shift))
    return nearest_day(np.array([offsets[origin] for origin in origins]))
