"""A user's history and standing conflicts, as numbers, and the risks that follow from them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import InputError, Instance
from ...formats.handout import alphabetical
from ...model.arrays import Array
from ...model.budget import Budget
from ...model.errors import show, show_some, warn
from ...model.instance import storage_of
from ...model.palette import as_text
from ...model.storage import Dense, Sparse
from ..common import is_collection
from .learning import TooLargeToLearn, learned_risks
from .occasions import Occasions

History = Mapping[Any, Iterable[Iterable[Hashable]]] | Iterable[Iterable[Iterable[Hashable]]]
MOST_LEARNED = 3000  # vertices; learning takes matrices, and a time that grows with the cube of this


def _listed(items: Any, what: str) -> tuple[Any, ...]:
    if type(items) not in (list, tuple) and not is_collection(items):
        raise InputError(f"{what}, as in [[('a', 'b')], [], [('a', 'c'), ('b', 'd')]], not {show(items)}")
    return tuple(items)


def _by_name(history: History) -> dict[Hashable, list[tuple[Hashable, ...]]]:
    """The occasions of a list are numbered from 1."""
    if hasattr(history, "columns") or not isinstance(history, Mapping):
        history = dict(enumerate(_listed(history, "a history lists occasions"), 1))
    if not history:
        raise InputError("the history has no occasions")
    return {
        name: [_listed(group, "a group lists vertices") for group in _listed(groups, "an occasion lists groups")]
        for name, groups in history.items()
    }


@dataclass(frozen=True, eq=False)
class Past:
    labels: tuple[Hashable, ...]
    names: tuple[Hashable, ...]  # of the occasions
    occasions: Occasions
    conflicts: Array  # the pairs that must always be apart
    is_declared: Array  # whether the conflicts or an earlier plan name each vertex

    @classmethod
    def of(cls, history: History, conflicts: Any, placed: Iterable[Hashable], only_placed: bool) -> Past:
        """`placed` are the labels of an earlier plan. They are vertices too or, with `only_placed`, the only ones."""
        named = _by_name(history)
        if not isinstance(conflicts, Instance):
            conflicts = Instance.from_pairs(conflicts=() if conflicts is None else conflicts)
        try:
            seen = {label for groups in named.values() for group in groups for label in group}
        except TypeError as error:
            raise InputError(f"the members of a group must be labels: {error}") from None
        # Files hold every label as text, so "7" in one of them is the history's 7.
        by_text = {as_text(label): label for label in seen}
        standing = [by_text.setdefault(as_text(label), label) for label in conflicts.labels]
        earlier = {label if label in seen else by_text.setdefault(as_text(label), label) for label in placed}
        if only_placed and seen and seen.isdisjoint(earlier):
            raise InputError(
                f"the plan has none of the history's vertices, such as {show(min(seen, key=alphabetical))}"
            )
        if only_placed and seen - earlier:
            unplaced = sorted(seen - earlier, key=alphabetical)
            warn(f"the plan gives no color to {show_some(unplaced, 5)}, so the outlook leaves out their conflicts")
        labels = tuple(sorted(earlier.union(standing, () if only_placed else seen), key=alphabetical))
        if not labels:
            raise InputError("every occasion of the history is quiet, so there is nothing to place")
        vertex = {label: i for i, label in enumerate(labels)}

        def numbered(group: Iterable[Hashable]) -> tuple[int, ...]:
            return tuple(sorted({vertex[label] for label in group if label in vertex}))

        occasions = Occasions.of(len(labels), (list(map(numbered, groups)) for groups in named.values()))
        pairs = np.array([vertex[label] for label in standing], np.int32)[storage_of(conflicts).conflicts]
        is_declared = np.isin(np.arange(len(labels)), [vertex[label] for label in (*earlier, *standing)])
        return cls(labels, tuple(named), occasions, np.unique(np.sort(pairs, axis=1), axis=0), is_declared)

    def risks(self, known: Occasions, budget: Budget) -> tuple[Instance, str]:
        """Each pair costs its expected conflicts on one occasion. If those cannot be learned, it says why."""
        if known.n > MOST_LEARNED:
            return self.frequencies(known), "it would take too long"
        try:
            risks = learned_risks(known, budget)
        except TooLargeToLearn as lack:
            return self.frequencies(known), str(lack)
        if isinstance(risks, float):
            return self.frequencies(known), "there are too few conflicts"
        u, v = self.conflicts.T
        risks[u, v] = risks[v, u] = np.inf
        return Instance(self.labels, Dense(known.n, risks)), ""

    def frequencies(self, known: Occasions) -> Instance:
        """Each pair costs the share of the occasions on which it conflicted."""
        (pairs, counts), code = known.pairs, np.array([known.n, 1], np.int64)
        is_free = ~np.isin(pairs @ code, self.conflicts @ code)
        return Instance(self.labels, Sparse(known.n, self.conflicts, pairs[is_free], counts[is_free] / known.count))
