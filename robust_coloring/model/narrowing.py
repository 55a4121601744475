"""Leaves out the colors that no coloring needs, so that memory follows the vertices however many colors there are."""

from dataclasses import replace

import numpy as np

from .arrays import Ints
from .constraints import Constraints


def _is_uniform(given: Constraints) -> bool:
    """Whether all the colors that no vertex names are alike, and may be empty."""
    most = given.capacities
    is_alike = (most is None or most.min() == most.max()) and all(term.is_alike() for term in given.terms)
    return is_alike and given.allows_empty_colors


def fewer_colors(given: Constraints, n: int) -> tuple[Constraints, Ints | None]:
    """The same problem on as few colors as will do, and the given number of each if some are left out."""
    if given.colors <= max(n, 1) or not _is_uniform(given):
        return given, None
    lists = given.homes, given.pins, None if given.costs is None else given.costs[1]
    named = np.unique(np.concatenate([[-1], *(each for each in lists if each is not None)]))[1:]
    # A start alone prices nothing, so its colors are as good as any others.
    count = max(n, 1) + (len(named) if given.in_use else 0)
    if count >= given.colors:
        return given, None
    spare = np.setdiff1d(np.arange(count), named)[: count - len(named)]
    kept = np.union1d(named, spare).astype(np.int32)

    def renumbered(colors: Ints) -> Ints:
        """A color that is gone stays past the last."""
        return np.where(colors < 0, -1, np.searchsorted(kept, colors)).astype(np.int32)

    narrow = replace(
        given,
        colors=count,
        start=None if given.start is None else renumbered(given.start),
        pins=None if given.pins is None else renumbered(given.pins),
        costs=None if given.costs is None else (given.costs[0], renumbered(given.costs[1]), given.costs[2]),
        capacities=None if given.capacities is None else given.capacities[kept],
        names=None,
        terms=tuple(term.with_first_colors(count) for term in given.terms),
    )
    return narrow, kept
