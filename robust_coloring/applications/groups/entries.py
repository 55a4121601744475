"""Pairs and earlier plans, from the user's names to places on the roster."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ... import InputError, Instance, Result
from ...formats.objects import as_instance
from ...formats.reading import record, recording
from ...model.arrays import Array, Floats, Ints
from ...model.build import storage_from_pairs
from ...model.errors import show, show_some, warn
from ...model.instance import storage_of
from ...model.limits import require_memory
from ...model.storage import Product, Sparse, Storage
from ..common import is_collection
from .result import Grouping
from .roster import Roster, is_blank, plain


def _listed(storage: Storage, has_values: bool) -> Sparse:
    """A list of conflicts alone is stored as if every other pair cost 1, and here those cost nothing."""
    if isinstance(storage, Sparse):
        return storage
    pairs, values = np.empty((0, 2), np.int32), np.empty(0)
    if isinstance(storage, Product) and storage.is_unit and len(storage.conflicts) and not has_values:
        storage = replace(storage, scale=0)
    if not isinstance(storage, Product) or storage.scale:
        require_memory(40.0 * storage.n**2, f"a table of all pairs of {storage.n:,} people")
        matrix = storage.to_matrix()
        pairs = np.argwhere(np.triu(np.isfinite(matrix) & (matrix != 0))).astype(np.int32, order="C")
        values = matrix[pairs[:, 0], pairs[:, 1]]
    return Sparse(storage.n, np.ascontiguousarray(storage.conflicts), pairs, values, bonds=storage.bonds)


def pairs_read_by(read: Callable[[], Instance]) -> Instance:
    """With only the pairs that the table lists."""
    with recording() as readings:
        instance = read()
    for reading in readings:
        record(reading)
    has_values = any("value" in reading.columns for reading in readings)
    return Instance(instance.labels, _listed(storage_of(instance), has_values))


def with_pairs(instance: Instance, pairs: Array, values: Floats) -> Instance:
    """Adds penalties to those that a sparse instance has. An infinite one makes a conflict."""
    if not len(pairs):
        return instance
    own, key = sparse_of(instance), np.array([instance.n, 1], np.int64)
    keys = np.sort(np.vstack([own.pairs, own.conflicts, pairs]), axis=1) @ key
    keys, which = np.unique(keys, return_inverse=True)
    sums = np.bincount(which, np.concatenate([own.values, np.full(len(own.conflicts), np.inf), values]))
    ends, paid = np.column_stack(np.divmod(keys, instance.n)).astype(np.int32), np.isfinite(sums) & (sums != 0)
    return Instance(instance.labels, Sparse(instance.n, ends[sums == np.inf], ends[paid], sums[paid], bonds=own.bonds))


def sparse_of(instance: Instance) -> Sparse:
    storage = storage_of(instance)
    assert isinstance(storage, Sparse)
    return storage


def pairs_on(roster: Roster, given: Any) -> Instance:
    """An instance on the whole roster, in which a pair that is not listed costs nothing."""
    if isinstance(given, Instance) or hasattr(given, "columns"):
        listed = pairs_read_by(lambda: as_instance(given))
    elif given is None or is_collection(given):
        listed = Instance.from_pairs(() if given is None else given, default_penalty=0)
    else:
        raise InputError(f"pairs must list (name, name, penalty) or be an Instance, not {show(given)}")
    found = [roster.find(label) for label in listed.labels]
    strangers = [label for label, place in zip(listed.labels, found, strict=True) if place is None]
    if strangers:
        raise InputError(f"pairs names {show_some(strangers)}, whom the roster does not have")
    own, places = _listed(storage_of(listed), True), np.array(found, np.int32)
    ends = places[np.vstack([own.pairs, own.conflicts, own.bonds])]
    values = np.concatenate([own.values, np.full(len(own.conflicts), np.inf), np.full(len(own.bonds), -np.inf)])
    return Instance(roster.names, _listed(storage_from_pairs(roster.names, ends, values), True))


def _is_group(given: Any) -> bool:
    lists = (list, tuple, set, frozenset)
    return isinstance(given, lists) and not any(isinstance(each, (*lists, Mapping, Result, Grouping)) for each in given)


class Round(NamedTuple):
    groups: Any  # a mapping or a result
    sitting_out: Iterable[Any] = ()

    def items(self) -> Iterable[tuple[Any, Any]]:
        """With no group for those who sit out."""
        seated = (self.groups.coloring or {}) if isinstance(self.groups, Result) else self.groups
        return chain(seated.items(), ((name, None) for name in self.sitting_out))


def rounds_in(given: Any, option: str) -> list[Round]:
    """Each round of a plan, or of a list of plans. A round may be a list of groups."""
    if given is None:
        return []
    if isinstance(given, Grouping):
        return [
            Round(replace(given.result, coloring=each), given.sitting_out(r)) for r, each in enumerate(given.rounds)
        ]
    if isinstance(given, Result) or hasattr(given, "items"):
        return [Round(given)]
    if not is_collection(given):
        raise InputError(f"{option} must be a grouping, a {{name: group}} mapping or a list of them, not {show(given)}")
    parts = list(given)
    if not any(parts) or not all(map(_is_group, parts)):
        return [each for part in parts for each in rounds_in(part, option)]
    groups = {name: group for group, members in enumerate(parts) for name in members}
    if len(groups) < sum(map(len, parts)):
        raise InputError(f"in {option}, a list of groups is one round, and someone is in two of them")
    return [Round(groups)]


def past_on(roster: Roster, given: Any) -> tuple[Ints, Array]:
    """The earlier rounds, and who sat out of each: whoever is named with no group. Leavers are passed over."""
    rounds, n = rounds_in(given, "past"), len(roster.names)
    past, gone, seen = np.full((len(rounds), n), -1, np.int32), {}, False
    sat_out = np.zeros(past.shape, bool)
    for row, resting, groups in zip(past, sat_out, rounds, strict=True):
        numbers: dict[str, int] = {}
        for name, group in groups.items():
            v = roster.find(name)
            if v is None:
                gone[name] = True
            elif is_blank(group):
                resting[v] = True
            else:
                row[v], seen = numbers.setdefault(plain(group), len(numbers)), True
    if gone and not seen:
        raise InputError(f"past has nobody who is on the roster; it names {show_some(gone, 5)}")
    if gone:
        warn(f"past names {show_some(gone, 5)}, whom the roster does not have; they are left out")
    return past, sat_out
