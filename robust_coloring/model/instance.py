"""The instance: labelled vertices, their conflicts and their penalties."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .arrays import Floats, Ints
from .build import name_pair, storage_from_matrix, storage_from_pairs, storage_from_scipy
from .changes import changed
from .errors import InputError, show
from .limits import MAX_VALUE, amount, require_memory
from .listings import listing_of
from .networks import parts_of, valued_edges
from .palette import as_text
from .repeats import merge_repeats
from .squares import labelled_square, mirrored
from .storage import Product, Storage


def _numbered(
    vertices: Iterable[Hashable], pairs: Iterable[Any], conflicts: Iterable[Any], probabilities: bool
) -> tuple[tuple[Hashable, ...], Ints, Floats, bool]:
    """The labels as they first appear, the two ends and the value of each row, and whether any row gave a value."""
    index: dict[Hashable, int] = {}
    ends: list[int] = []
    values: list[float] = []
    conflict = 1 if probabilities else math.inf
    valued = False
    item: Any = None
    try:
        for item in vertices:
            index.setdefault(item, len(index))
        for rows, longest in ((pairs, 3), (conflicts, 2)):
            for item in rows:
                if isinstance(item, str | bytes) or not 2 <= len(item) <= longest:
                    raise ValueError("its length is wrong")
                ends += index.setdefault(item[0], len(index)), index.setdefault(item[1], len(index))
                values.append(float(item[2]) if len(item) == 3 else conflict)
                valued |= len(item) == 3
    except (TypeError, ValueError, OverflowError, KeyError) as error:
        raise InputError(f"{show(item)} is not a vertex, a (u, v) or a (u, v, number): {error}") from error
    return tuple(index), np.array(ends, np.int32).reshape(-1, 2), np.array(values, np.float64), valued


def _add_parallel(ends: Ints, values: Floats, probabilities: bool) -> Floats:
    """Values that are no probabilities are left as they are, since a sum could hide them from the check."""
    if probabilities and not ((values >= 0) & (values <= 1)).all():
        return values
    return merge_repeats(ends, values, "sum", probabilities)


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A robust coloring problem, without the number of colors. Build one with a `from_` method or `read`.

    Attributes:
        labels: The names of the vertices. Every array is in this order.
        probabilities: Whether the penalties came from probabilities, so that a coloring has a chance of survival.
        colors: The number of colors, where the file gave one.
    """

    labels: tuple[Hashable, ...]
    _storage: Storage
    probabilities: bool = False
    colors: int | None = None

    @classmethod
    def from_pairs(
        cls,
        pairs: Iterable[Any] | Mapping[Any, float] = (),
        *,
        conflicts: Iterable[Any] = (),
        vertices: Iterable[Hashable] = (),
        probabilities: bool = False,
        default_penalty: float | None = None,
        weights: Mapping[Any, float] | None = None,
        repeats: str | None = None,
    ) -> Instance:
        """From `(u, v, value)` triples or a `{(u, v): value}` mapping; `(u, v)` alone is a conflict.

        The pairs may also be a DataFrame of two or three columns, a Series indexed by pairs, `G.edges` or
        `G.edges(data=...)`. `repeats` ("sum", "max" or "mean") combines the values of a pair that is given twice.

        Values are penalties or, with `probabilities`, chances (1 is a conflict). A penalty of `inf` is a conflict,
        a negative one is a wish to share a color, and `-inf` makes that a rule.
        Pairs that are not listed cost nothing. If only conflicts are listed, every other pair costs
        `default_penalty` (1) times the `weights` (1) of its two vertices.

        An empty list has no values, so it counts as conflicts only. Where your list of penalties may be empty,
        pass `default_penalty=0`, and pairs that are not listed cost nothing either way.
        """
        listing = listing_of(pairs)
        probabilities = probabilities or listing.probabilities
        weights = None if weights is None else dict(weights)
        declared = (*(vertices.tolist() if hasattr(vertices, "tolist") else vertices), *(weights or ()))
        hard = listing_of(conflicts).rows
        labels, ends, values, valued = _numbered(declared, listing.rows, hard, probabilities)
        valued |= probabilities or (listing.holds_values and default_penalty is None and weights is None)
        if valued and (default_penalty not in (None, 0) or weights is not None):
            raise InputError("default_penalty and weights go with conflicts only; to mix them, use from_matrix")
        if listing.parallel and repeats is None:
            values = _add_parallel(ends, values, probabilities)
        storage = storage_from_pairs(labels, ends, values if valued else None, probabilities, repeats=repeats)
        if isinstance(storage, Product) and not valued:
            scale = 1.0 if default_penalty is None else amount(default_penalty, "default_penalty", 1e50)
            factors = np.ones(len(labels))
            for vertex, label in enumerate(labels if weights else ()):
                factors[vertex] = amount((weights or {}).get(label, 1), f"the weight of {show(label)}", 1e50)
            storage = replace(storage, weights=factors, scale=scale)
        return cls(labels, storage, probabilities)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        *,
        conflicts: Any = None,
        labels: Iterable[Hashable] | None = None,
        probabilities: bool = False,
    ) -> Instance:
        """From a NumPy or SciPy matrix, or a DataFrame, of penalties or probabilities; its diagonal is ignored.

        It is symmetric, or triangular with the other half all 0 or all NaN. `conflicts` is an adjacency matrix of
        further conflicts. Labels are 0 to n - 1 unless they are given, or a DataFrame has its own; its rows and
        columns are matched by label, in whatever order.
        """
        given = None
        if labels is not None:
            given = tuple(labels.tolist() if hasattr(labels, "tolist") else labels)
        matrix, own = labelled_square(matrix, "matrix", given)
        if conflicts is not None:
            conflicts, own = labelled_square(conflicts, "conflicts", own)
        n = matrix.shape[0]
        if matrix.shape != (n, n) or (conflicts is not None and conflicts.shape != (n, n)):
            raise InputError(f"matrix and conflicts must be square and of one size; matrix is {matrix.shape}")
        names, matrix = tuple(range(n) if own is None else own), mirrored(matrix)
        if isinstance(conflicts, np.ndarray) and conflicts.dtype.kind == "f":
            conflicts = (conflicts != 0) & ~np.isnan(conflicts)  # an empty cell is no conflict
        try:
            distinct = len(set(names))
        except TypeError as error:
            raise InputError(f"labels must be hashable: {error}") from error
        if not len(names) == distinct == n:
            raise InputError(f"{n} different labels are needed; there are {len(names)}, {distinct} of them different")
        if hasattr(matrix, "tocsr"):
            return cls(names, storage_from_scipy(names, matrix, conflicts, probabilities), probabilities)
        conflicts = conflicts.astype(bool).toarray() if hasattr(conflicts, "tocsr") else conflicts
        return cls(names, storage_from_matrix(names, matrix, conflicts, probabilities), probabilities)

    @classmethod
    def from_graph(
        cls,
        graph: Any,
        *,
        penalty: str | None = "penalty",
        probability: str | None = "probability",
        repeats: str | None = None,
    ) -> Instance:
        """From a NetworkX, igraph or rustworkx graph, with its own labels.

        `penalty` or `probability` names the attribute that holds an edge's value, and an edge without it is a
        conflict. If no edge has a value, every pair that is not an edge costs 1. Parallel edges add up, and the
        two directions of a pair must agree, unless `repeats` ("sum", "max" or "mean") says how to combine them.
        """
        vertices, edges, directed = parts_of(graph, penalty, probability)
        rows, chances = valued_edges(edges, penalty, probability)
        labels, ends, values, valued = _numbered(vertices, rows, (), chances)
        if repeats is None:
            values = _add_parallel(ends if directed else np.sort(ends, axis=1), values, chances)
        storage = storage_from_pairs(labels, ends, values if valued else None, chances, repeats=repeats)
        return cls(labels, storage, chances)

    @classmethod
    def from_networkx(cls, graph: Any, *, penalty: str = "penalty", probability: str = "probability") -> Instance:
        """As `from_graph`, except that parallel edges do not add up: they must agree, and count once."""
        vertices, edges, _ = parts_of(graph, penalty, probability)
        rows, chances = valued_edges(edges, penalty, probability)
        return cls.from_pairs(rows, vertices=vertices, probabilities=chances)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.labels)

    @property
    def storage(self) -> str:
        """Whether the penalties are held as a "dense" matrix, a "sparse" list or a "product" of weights."""
        return self._storage.kind

    @property
    def conflicts(self) -> list[tuple[Hashable, Hashable]]:
        """The pairs that must have different colors."""
        return [(self.labels[u], self.labels[v]) for u, v in self._storage.conflicts.tolist()]

    def to_matrix(self) -> Floats:
        """The penalties in the order of `labels`, with `inf` at conflicts and `-inf` at pairs that must share."""
        require_memory(8.0 * self.n**2, f"a matrix of {self.n:,} vertices")
        matrix, (u, v) = self._storage.to_matrix(), self._storage.bonds.T
        matrix[u, v] = matrix[v, u] = -np.inf
        return matrix

    def with_pairs(self, pairs: Mapping[Any, float] | Iterable[Any]) -> Instance:
        """A new instance in which these pairs have other penalties: `{(u, v): penalty}`, or `(u, v, penalty)` triples.

        `inf` makes a conflict, and 0 a pair that costs nothing. They are penalties even where this instance was
        built from probabilities.
        """
        found: dict[tuple[int, int], float] = {}
        for row in pairs.items() if hasattr(pairs, "items") else pairs:
            try:
                *ends, penalty = (*row[0], row[1]) if hasattr(pairs, "items") else row
                (u, v), penalty = map(self._vertex, ends), float(penalty)
            except (TypeError, ValueError, OverflowError) as error:
                raise InputError(f"with_pairs takes {{(u, v): penalty}}, and {show(row)} is not that") from error
            if u is None or v is None:
                raise InputError(f"with_pairs names {show(ends[u is not None])}, which the instance does not have")
            if u == v:
                raise InputError(f"with_pairs pairs {show(ends[0])} with itself")
            if not (abs(penalty) <= MAX_VALUE or math.isinf(penalty)):
                raise InputError(f"the penalty of {name_pair(self.labels, u, v)} must be within ±{MAX_VALUE:g}, or inf")
            if found.setdefault((min(u, v), max(u, v)), penalty) != penalty:
                raise InputError(f"with_pairs gives {name_pair(self.labels, u, v)} two different penalties")
        values = np.array(list(found.values()), np.float64)
        storage = changed(self._storage, np.array(list(found), np.int32).reshape(-1, 2), values)
        new = replace(self, _storage=storage, probabilities=self.probabilities and not (values < 0).any())
        vars(new)["_index"] = self._index
        return new

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(self.n), strict=True))

    @cached_property
    def _index_by_text(self) -> dict[str, int]:
        return {as_text(label): v for v, label in enumerate(self.labels)}

    def _vertex(self, label: Any) -> int | None:
        """A label's text finds it too, since files hold every label as text."""
        vertex = self._index.get(label)
        return self._index_by_text.get(as_text(label)) if vertex is None else vertex

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_index")}

    def __repr__(self) -> str:
        return f"<Instance of {self.n:,} vertices with {self.storage} penalties>"


def storage_of(instance: Instance) -> Storage:
    """For the package's other layers. Users do not see the storage, so that it can change."""
    return instance._storage


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {type(instance).__name__}; see read and Instance.from_pairs")
