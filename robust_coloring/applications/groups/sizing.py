"""How many groups there are, and how many people each holds."""

from functools import cached_property

import numpy as np

from ... import InputError, Instance
from ...model.arrays import Array, Floats
from ...model.constraints import Constraints
from ...model.entries import amounts_by_color
from ...model.palette import Palette
from ..common import Rules
from .packing import Parties


def _level(least: Floats, most: Floats, total: float) -> Floats:
    """The most even amounts within the limits that add up to the total, if any do."""
    if least.max() <= total / len(least) <= most.min():
        return np.full(len(least), total / len(least))
    low, high = 0.0, total
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if np.clip(middle, least, most).sum() < total else (low, middle)
    return np.minimum(np.maximum(least, high), most)


class Sizing:
    def __init__(
        self, instance: Instance, palette: Palette, given: Rules, parties: Parties, size: int | None, sit_out: bool
    ) -> None:
        """Groups are even unless they have limits, or sections or parties do not allow it."""
        sizes, sections = parties.sizes, parties.sections
        capacities = given.capacity, palette.capacities
        seats = np.minimum(*(amounts_by_color(limit, "capacity", palette, np.inf) for limit in capacities))
        seats = np.broadcast_to(np.minimum(seats, size or np.inf), palette.count)
        if sit_out and np.isinf(seats).all():
            raise InputError("sitting out needs the number of seats; give the size of a group, or capacities")
        has_bench = sit_out and bool(seats.sum() < sizes.sum())
        division = (sections.filled if has_bench else sections.divided)(sizes, palette.count, seats.max())
        if has_bench:
            least = np.floor(seats) if parties.are_single else given.min_size
            given = given._replace(capacity=seats, min_size=least, even=False)
        elif any(limit is not None for limit in (*capacities, given.min_size, palette.min_sizes)):
            given = given if size is None else given._replace(capacity=seats)
        elif not given.even:
            least, most = (0, 0) if division is None else division.limits
            if size is not None and not parties.are_single and (division or not parties.can_be_even(palette.count)):
                given = given._replace(capacity=size)
            elif most - least <= 1:
                given = given._replace(even=True)
            else:
                given = given._replace(min_size=least, capacity=most)
        lasting = given._replace(start=None if given.start is None else {})
        self.given = given  # with the limits that were implied
        self.rules = Constraints.of(instance, palette, **lasting._asdict())
        self.has_bench = has_bench  # there are fewer seats than people, and some sit out
        self.sizes, self.division = sizes, division
        self.are_single = bool((sizes == 1).all())  # whether each person takes one place
        assert self.rules.capacities is not None  # the groups always have limits
        self.limits = (
            np.zeros(palette.count) if self.rules.min_sizes is None else self.rules.min_sizes,
            self.rules.capacities,
        )
        if self.are_single:
            self.limits = np.ceil(self.limits[0] - 1e-9), np.floor(self.limits[1] + 1e-9)

    @cached_property
    def heads(self) -> Array:
        """The most even numbers of people that the groups can have."""
        n, count = len(self.sizes), self.rules.colors
        if self.has_bench:
            return np.asarray(self.limits[1] / self.sizes.mean(), np.int64)
        level = _level(*self.limits, n) if self.are_single else np.full(count, n / count)
        heads: Array = np.floor(level + 1e-9).astype(np.int64)
        heads[np.argsort(heads - level, kind="stable")[: n - heads.sum()]] += 1
        return heads

    @cached_property
    def shares(self) -> Floats:
        if self.has_bench:
            return np.asarray(self.limits[1] / self.sizes.sum())
        level = _level(*self.limits, float(self.sizes.sum()))
        return np.asarray(level / level.sum()) if level.any() else np.full(len(level), 1 / len(level))

    @property
    def are_set(self) -> bool:
        """Whether every plan has the same numbers of people, in some order."""
        filled = self.given.even or len(self.sizes) in (limit.sum() for limit in self.limits)
        return self.are_single and bool(filled) and not self.has_bench
