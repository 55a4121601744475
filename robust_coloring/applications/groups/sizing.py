"""How many groups there are, and how many people each holds."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ... import InputError, Instance, solve
from ...model.arrays import Array, Floats
from ...model.constraints import Constraints
from ...model.entries import amounts_by_color
from ...model.palette import Palette
from .entries import sparse_of
from .sections import Division, Sections

PACKING_ITERATIONS = 20_000  # to see whether parties can fill even groups; more would seldom change the answer


def _level(least: Floats, most: Floats, total: float) -> Floats:
    """The most even amounts within the limits that add up to the total, if any do."""
    if least.max() <= total / len(least) <= most.min():
        return np.full(len(least), total / len(least))
    low, high = 0.0, total
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if np.clip(middle, least, most).sum() < total else (low, middle)
    return np.minimum(np.maximum(least, high), most)


def group_count(sizes: Floats, size: int, sections: Sections, sit_out: bool) -> int:
    """The fewest groups of at most `size`; or, if people may sit out, the most that can be filled."""
    if not sit_out:
        return max(math.ceil(sizes.sum() / size), int(sections.fewest_groups(sizes, size).sum()), 1)
    places = sections.places(sizes)
    spare, filled = sizes.sum() - places.sum(), int((places // size).sum())
    for missing in np.sort(size - places % size).tolist():
        filled, spare = (filled + 1, spare - missing) if missing <= spare else (filled, spare)
    return max(filled + int(spare // size), 1)


def _can_be_even(instance: Instance, palette: Palette, options: dict[str, Any]) -> bool:
    own = sparse_of(instance)
    bare = Instance(instance.labels, replace(own, conflicts=own.pairs[:0], pairs=own.pairs[:0], values=own.values[:0]))
    parties = {name: options.get(name) for name in ("sizes", "together")}
    found = solve(bare, palette.count, even=True, iterations=PACKING_ITERATIONS + 10 * own.n, threads=1, **parties)
    if found.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return found.coloring is not None


@dataclass(frozen=True, eq=False)
class Sizing:
    options: dict[str, Any]  # the rules as `solve` takes them, with the limits that were implied
    rules: Constraints
    has_bench: bool  # there are fewer seats than people, and some sit out
    division: Division | None

    @classmethod
    def of(
        cls,
        instance: Instance,
        palette: Palette,
        options: dict[str, Any],
        sizes: Floats,
        sections: Sections,
        size: int | None,
        sit_out: bool,
    ) -> Sizing:
        """Groups are even unless they have limits, or sections or parties do not allow it."""
        given = (options.get("capacity"), palette.capacities)
        seats = np.minimum(*(amounts_by_color(limit, "capacity", palette, np.inf) for limit in given))
        seats = np.broadcast_to(np.minimum(seats, size or np.inf), palette.count)
        if sit_out and np.isinf(seats).all():
            raise InputError("sit_out needs the number of seats; give the size of a group, or capacities")
        has_bench, implied = sit_out and bool(seats.sum() < sizes.sum()), dict[str, Any]()
        has_parties = bool((sizes != 1).any() or options.get("together") or len(sparse_of(instance).bonds))
        division = None if has_bench else sections.divided(sizes, palette.count, seats.max())
        if has_bench:
            implied = {"capacity": seats, "even": False} | ({} if has_parties else {"min_size": np.floor(seats)})
        elif any(limit is not None for limit in (*given, options.get("min_size"), palette.min_sizes)):
            implied = {} if size is None else {"capacity": seats}
        elif not options.get("even"):
            least, most = (0, 0) if division is None else division.limits
            implied = {"even": True} if most - least <= 1 else {"min_size": least, "capacity": most}
            if size is not None and has_parties:
                is_tight = division is not None or (sizes % 1).any() or not _can_be_even(instance, palette, options)
                implied = {"capacity": size} if is_tight else implied
        options = options | implied
        start = None if options.get("start") is None else dict[Any, Any]()
        return cls(options, Constraints.of(instance, palette, **options | {"start": start}), has_bench, division)

    @cached_property
    def sizes(self) -> Floats:
        assert self.rules.sizes is not None  # the groups always have limits
        return self.rules.sizes

    @cached_property
    def are_single(self) -> bool:
        """Whether each person takes one place."""
        return bool((self.sizes == 1).all())

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        least, most = self.rules.min_sizes, self.rules.capacities
        assert most is not None
        least = np.zeros(len(most)) if least is None else least
        return (np.ceil(least - 1e-9), np.floor(most + 1e-9)) if self.are_single else (least, most)

    @cached_property
    def heads(self) -> Array:
        """The most even numbers of people that the groups can have."""
        n, count = len(self.sizes), self.rules.colors
        if self.has_bench:
            return (self.limits[1] / self.sizes.mean()).astype(np.int64)
        level = _level(*self.limits, n) if self.are_single else np.full(count, n / count)
        heads = np.floor(level + 1e-9).astype(np.int64)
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
        filled = self.options.get("even") or len(self.sizes) in (limit.sum() for limit in self.limits)
        return self.are_single and bool(filled) and not self.has_bench
