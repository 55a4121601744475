"""The instance of a schedule: tasks that overlap conflict, and others cost the chance that a delay joins them."""

import datetime
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from ... import InputError, Instance
from ...model.arrays import Array, Floats, Ints
from ...model.build import compact
from ...model.limits import amount, require_memory, require_size
from ...model.storage import Sparse

NEGLIGIBLE = 1e-6  # a smaller chance of collision is left out, which keeps the instance sparse
BYTES_A_PAIR = 80


class Delays(NamedTuple):
    exceeds: Callable[[Floats], Array]  # the chance that a delay exceeds each slack
    horizon: float  # the slack beyond which that is negligible


def minutes(value: Any) -> Any:
    if isinstance(value, datetime.timedelta):
        return value.total_seconds() / 60
    if isinstance(value, datetime.datetime):
        return value.replace(tzinfo=value.tzinfo or datetime.timezone.utc).timestamp() / 60
    return value


def delays_of(mean_delay: Any, delays: Iterable[Any] | None) -> Delays:
    if (mean_delay is None) == (delays is None):
        raise InputError("give either the mean delay or the observed delays")
    if delays is None:
        mean = max(amount(minutes(mean_delay), "mean_delay"), 1e-300)
        return Delays(lambda slack: np.exp(-slack / mean), -mean * np.log(NEGLIGIBLE))
    try:
        given = delays.dropna() if hasattr(delays, "dropna") else delays
        seen = np.sort(np.array([minutes(delay) for delay in given], np.float64))
    except (TypeError, ValueError) as error:
        raise InputError(f"the delays must be numbers: {error}") from error
    if not len(seen) or not np.isfinite(seen).all():
        raise InputError("the delays must be finite numbers, at least one")
    # One more, unseen delay gives an exponential tail: the worst so far is not the worst there is.
    mean = max(float(np.maximum(seen, 0).mean()), 1e-300)
    return Delays(
        lambda slack: (len(seen) - np.searchsorted(seen, slack, "right") + np.exp(-slack / mean)) / (len(seen) + 1),
        max(seen[-1], -mean * np.log(NEGLIGIBLE * len(seen))),
    )


def ranges(firsts: Array, ends: Array) -> Ints:
    """The ranges from each of `firsts` up to each of `ends`, end to end."""
    counts = ends - firsts
    shifts = np.repeat((np.cumsum(counts) - ends).astype(np.int32), counts)
    return np.asarray(np.arange(len(shifts), dtype=np.int32) - shifts)


def _pairs(vertices: Ints, counts: Array, partners: Ints) -> Ints:
    u, v, pairs = np.repeat(vertices, counts), vertices[partners], np.empty((len(partners), 2), np.int32)
    np.minimum(u, v, out=pairs[:, 0])
    np.maximum(u, v, out=pairs[:, 1])
    return pairs


def instance_of(
    labels: tuple[Hashable, ...], pools: list[Array], starts: Floats, frees: Floats, delays: Delays
) -> Instance:
    """Each of the `pools` lists vertices in order of their starts. Tasks of different pools can share no resource."""
    vertices = np.concatenate([np.empty(0, np.int32), *pools]).astype(np.int32)
    starts, frees, after = starts[vertices], frees[vertices], np.arange(len(vertices)) + 1
    horizon = delays.horizon + 4 * np.spacing(np.abs(frees).max(initial=1))
    blocked, reached = after.copy(), after.copy()  # one past the last task that each overlaps, or may delay
    for end, pool in zip(np.cumsum([len(pool) for pool in pools]).tolist(), pools, strict=True):
        own = slice(end - len(pool), end)
        blocked[own] = np.maximum(own.start + np.searchsorted(starts[own], frees[own]), after[own])
        reached[own] = np.maximum(own.start + np.searchsorted(starts[own], frees[own] + horizon, "right"), blocked[own])
    count = int((reached - after).sum())
    require_size(len(labels), count)
    require_memory(BYTES_A_PAIR * count, f"a schedule with {count:,} pairs of nearby tasks")
    conflicts, later = _pairs(vertices, blocked - after, ranges(after, blocked)), ranges(blocked, reached)
    chances = delays.exceeds(np.maximum(starts[later] - np.repeat(frees, reached - blocked), 0))
    pairs = _pairs(vertices, reached - blocked, later)
    if not chances.all():
        pairs, chances = pairs[chances > 0], chances[chances > 0]
    listed = Sparse(len(labels), conflicts, pairs, chances)
    return Instance(labels, compact(listed.to_matrix()) if listed.entries > 0.5 * listed.n**2 else listed)
