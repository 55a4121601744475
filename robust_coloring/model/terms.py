"""Relations between colors and quotas on classes: as users state them, and as the methods ask about them."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from .arrays import Array, Floats, Ints
from .class_terms import ClassTerm, ClassTerms
from .entries import by_color, vertices_of
from .errors import InputError, show
from .instance import Instance
from .limits import MAX_COLORS, positions
from .pair_terms import PairTerm
from .palette import Palette
from .reasons import Reason
from .shapes import PAIR_SHAPES

if TYPE_CHECKING:
    from .._core import Solver

__all__ = ["ClassTerm", "ClassTerms", "PairTerm", "Quota", "Relation", "Term", "terms_of"]


class Term(Protocol):
    """All that the rest of the package knows of a rule or a cost."""

    @property
    def option(self) -> str:
        """The argument of `solve` that gave it."""

    @property
    def cost_name(self) -> str:
        """The field of a result in which it counts."""

    @property
    def vertices(self) -> Ints:
        """Those that it ties together, with repeats."""

    def floor(self) -> float:
        """No coloring pays less. It is 0 or below."""

    def unit(self) -> float:
        """Every coloring pays a multiple of this; see units.py."""

    def color_kinds(self, colors: int) -> Array:
        """A number for each color. Two colors with the same can trade names, and every coloring pays as before."""

    def is_alike(self) -> bool:
        """Whether all the colors are of one kind."""

    def allows_empty_colors(self) -> bool:
        """Whether a color that nobody has costs nothing."""

    def usual_costs(self) -> Floats:
        """Amounts by which one move may change its cost, to judge what is negligible."""

    def payments(self, coloring: Ints) -> Floats:
        """The parts of its cost; inf for each rule that is broken."""

    def broken(self, coloring: Ints, labels: Sequence[Hashable]) -> Iterator[Reason]: ...

    def merged(self, groups: Ints) -> Term:
        """The same on vertices that are renamed, several to one."""

    def with_first_colors(self, count: int) -> Term:
        """The same for colorings that use only the first `count` colors, as if there were no others."""

    def add_to(self, solver: Solver) -> None: ...


def _listed(given: Any, name: str, example: str) -> tuple[Any, ...]:
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list, such as {example}, not {show(given)}")
    return tuple(given.tolist() if hasattr(given, "tolist") else given)


def _rows(pairs: Any, lengths: tuple[int, ...], form: str) -> tuple[Any, ...]:
    if hasattr(pairs, "itertuples"):
        pairs = pairs.itertuples(index=False, name=None)
    elif hasattr(pairs, "items"):  # the edges of a NetworkX graph map to their attributes, which are no weights
        pairs = [
            (*pair, value) if isinstance(pair, tuple) and not isinstance(value, Mapping) else pair
            for pair, value in pairs.items()
        ]
    rows = _listed(pairs, "the pairs of a relation", f"[{form}]")
    for row in rows:
        if not isinstance(row, tuple | list | np.ndarray) or len(row) not in lengths:
            raise InputError(f"each pair of this relation must be {form}, and {show(row)} is not")
    return rows


@dataclass(frozen=True, eq=False)
class Relation:
    """A cost or a rule on the two colors of each of some pairs.

    Args:
        pairs: A list of `(u, v)` or `(u, v, weight)`, or a mapping from pairs to weights. Each pair pays `weight *
            table[color of u][color of v]`.
        table: It has a row and a column for each color. An entry may be negative, and `inf` forbids those two colors.
        blocks: A block for each color, from 0, such as the day of each period. The table is then by block.
    """

    pairs: Any = field(repr=False)
    table: Any = field(repr=False)
    blocks: Sequence[int] | Mapping[Any, int] | None = None
    _shape: str = field(default="table", kw_only=True, repr=False)

    def __post_init__(self) -> None:
        shape = PAIR_SHAPES[self._shape]
        object.__setattr__(self, "pairs", _rows(self.pairs, shape.row_lengths, shape.row_form))

    @classmethod
    def apart(cls, triples: Any, blocks: Sequence[int] | Mapping[Any, int] | None = None) -> Relation:
        """For each `(u, v, d)`, the colors of `u` and `v`, or their blocks, differ by `d` or more."""
        return cls(triples, None, blocks, _shape="apart")

    @classmethod
    def before(cls, pairs: Any, blocks: Sequence[int] | Mapping[Any, int] | None = None) -> Relation:
        """For each `(u, v)`, `u` has a lower color than `v`, or a lower block."""
        return cls(pairs, None, blocks, _shape="before")


@dataclass(frozen=True, eq=False)
class Quota:
    """Limits on what each color holds of some vertices.

    Args:
        amounts: `{label: number}`, or labels that count 1 each.
        least: The lower limit on each color's total, as one number, a list or `{color: number}`.
        most: The upper limit, in the same forms.
        cost: A total may then lie outside its limits, for `cost` times the square of how far. Without it, the limits
            are a rule.
        blocks: A block for each color, from 0, such as the day of each period. Totals and limits are then by block.
    """

    amounts: Any = field(repr=False)
    _: KW_ONLY
    least: float | Sequence[float] | Mapping[Any, float] | None = None
    most: float | Sequence[float] | Mapping[Any, float] | None = None
    cost: float | None = None
    blocks: Sequence[int] | Mapping[Any, int] | None = None

    def __post_init__(self) -> None:
        given = self.amounts
        if hasattr(given, "items"):
            amounts = dict(given.items())
        else:
            try:
                amounts = dict.fromkeys(_listed(given, "the amounts of a quota", "['a', 'b'] or {'a': 2}"), 1)
            except TypeError as error:
                raise InputError(f"the amounts of a quota must be labels, or a mapping from labels: {error}") from error
        object.__setattr__(self, "amounts", amounts)


class _Reader:
    """Turns labels into positions. Equal blocks become one array, so that the terms which share them are stacked."""

    def __init__(self, instance: Instance, palette: Palette) -> None:
        self.instance, self.palette = instance, palette
        self.by_identity: dict[int, Ints] = {}
        self.by_value: dict[bytes, Ints] = {}

    def vertices(self, labels: Iterable[Any], name: str) -> list[int]:
        try:
            return list(map(self.instance._index.__getitem__, labels))
        except (KeyError, TypeError):
            return [v for v, _, _ in vertices_of(self.instance, ((label, None) for label in labels), name)]

    def blocks(self, given: Any, name: str) -> Ints | None:
        if given is None:
            return None
        if id(given) not in self.by_identity:
            name, count = f"the blocks of {name}", self.palette.count
            listed = dict(by_color(given, name, self.palette)) if hasattr(given, "items") else None
            blocks = positions(given if listed is None else [listed[k] for k in sorted(listed)], name, MAX_COLORS)
            if blocks.shape != (count,):
                raise InputError(f"{name} must have a number for each of the {count} colors, and have {blocks.size}")
            self.by_identity[id(given)] = self.by_value.setdefault(blocks.tobytes(), blocks)
        return self.by_identity[id(given)]

    def relation(self, given: Any, place: int) -> PairTerm:
        name = f"relation {place}"
        if isinstance(given, Relation):
            ends = np.array(self.vertices([end for row in given.pairs for end in row[:2]], name), np.int32)
            weights: Any = [row[2] if len(row) == 3 else 1 for row in given.pairs]
            term = PairTerm(given._shape, ends.reshape(-1, 2), weights, self.table(given, name))
        elif isinstance(given, PairTerm):
            term = given
        else:
            raise InputError(f"relations must be a list of Relation, and {show(given)} is none")
        return term.checked(place, self.instance.n, self.palette.count, self.blocks(given.blocks, name))

    def table(self, given: Relation, name: str) -> Any:
        """A DataFrame is matched to the colors by its labels."""
        table = given.table
        if not hasattr(table, "columns") or given.blocks is not None:
            return table
        sides = table.index, table.columns
        order = [[self.palette.position(color, f"in the table of {name}, a color") for color in x] for x in sides]
        if any(len(set(side)) < len(side) for side in order):
            raise InputError(f"the table of {name} names a color twice")
        return np.asarray(table)[np.ix_(*map(np.argsort, order))]

    def limit(self, given: Any, none: float, name: str, blocks: Ints | None) -> Any:
        if not hasattr(given, "items"):
            return none if given is None else given
        palette = self.palette if blocks is None else Palette(int(blocks.max()) + 1)
        listed = dict(by_color(given, name, palette))
        return [listed.get(k, none) for k in range(palette.count)]

    def quota(self, given: Any, name: str, blocks: Ints | None) -> ClassTerm:
        if isinstance(given, ClassTerm):
            return given
        vertices: Any = self.vertices(given.amounts, name)
        amounts: Any = list(given.amounts.values())
        limits = self.limit(given.least, -math.inf, name, blocks), self.limit(given.most, math.inf, name, blocks)
        return ClassTerm("range", vertices, amounts, math.inf if given.cost is None else given.cost, *limits)

    def quotas(self, given: Sequence[Any]) -> Iterator[ClassTerms]:
        stacks: dict[tuple[str, int], tuple[list[ClassTerm], list[int], Ints | None]] = {}
        for place, each in enumerate(given):
            if not isinstance(each, Quota | ClassTerm):
                raise InputError(f"quotas must be a list of Quota, and {show(each)} is none")
            name = f"quota {place}"
            blocks = self.blocks(each.blocks, name)
            term = self.quota(each, name, blocks)
            terms, places, _ = stacks.setdefault((term.shape, id(blocks)), ([], [], blocks))
            terms.append(term)
            places.append(place)
        for terms, places, blocks in stacks.values():
            yield ClassTerms.checked(terms, np.array(places, np.int32), self.instance.n, self.palette.count, blocks)


def is_ordinal(relation: Relation) -> bool:
    """Whether it reads the numbers of colors as positions on a line."""
    return PAIR_SHAPES[relation._shape].is_ordinal


def several(given: Any, name: str) -> tuple[Any, ...]:
    """The relations or the quotas, of which a single one need not be in a list."""
    if isinstance(given, Relation | PairTerm | Quota | ClassTerm):
        return (given,)
    return () if given is None else _listed(given, name, f"[{name[:-1].title()}(...)]")


def terms_of(instance: Instance, palette: Palette, relations: Any, quotas: Any) -> tuple[Term, ...]:
    """Validated, and by position."""
    if relations is None and quotas is None:
        return ()
    reader, relations, quotas = _Reader(instance, palette), several(relations, "relations"), several(quotas, "quotas")
    return (*(reader.relation(each, place) for place, each in enumerate(relations)), *reader.quotas(quotas))
