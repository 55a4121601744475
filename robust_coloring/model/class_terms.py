"""What a class pays for a sum over its members, by position. `terms.Quota` is the same by label."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .arrays import Array, Floats, Ints, is_whole
from .errors import InputError, show, show_some
from .limits import MAX_VALUE, MAX_VERTICES, numbers, positions
from .reasons import Reason
from .shapes import CLASS_SHAPES
from .shapes.class_shape import ClassShape, Stack
from .shapes.tallies import SLACK, Tally
from .units import unit_of

if TYPE_CHECKING:
    from .._core import Solver

LARGEST_TOTAL = 1e50  # as in the core; it is squared


@dataclass(frozen=True, eq=False)
class ClassTerm:
    """Entry i adds amounts[i] to a total of the block that vertices[i] is in, and a vertex may have several entries.

    Each color is a block, unless there are `blocks`. A block pays `cost`, which is inf for a rule, times its breach.
    The `shape` names one of `CLASS_SHAPES`, which says what the breach is.
    """

    shape: str
    vertices: Ints
    amounts: Floats
    cost: float
    least: Floats = field(default_factory=lambda: np.array([-np.inf]))
    most: Floats = field(default_factory=lambda: np.array([np.inf]))
    kinds: Ints | None = None
    blocks: Ints | None = None

    @property
    def definition(self) -> ClassShape:
        return CLASS_SHAPES[self.shape]

    def tally(self) -> Tally:
        vertices, column = np.unique(self.vertices, return_inverse=True)
        kinds = np.full(len(column), -1) if self.kinds is None else self.kinds
        listed, row = np.unique(np.r_[-1, kinds], return_inverse=True)
        sums = np.zeros((len(listed), len(vertices)))
        np.add.at(sums, (row[1:], column), self.amounts)
        slack = 0.0 if is_whole(self.amounts) else SLACK * float(np.abs(self.amounts).sum())
        return Tally(vertices, sums[0], sums[1:], slack, self.cost, self.least, self.most)

    def tally_size(self) -> int:
        """The numbers in its tally, at most."""
        return len(self.vertices) * (1 if self.kinds is None else 1 + len(np.unique(self.kinds)))


class ClassTerms(Stack):
    """Terms of one shape over the same blocks, end to end, so that thousands cost about as little as one."""

    option: ClassVar[str] = "quotas"
    cost_name: ClassVar[str] = "quota_cost"

    @property
    def definition(self) -> ClassShape:
        return CLASS_SHAPES[self.shape]

    @classmethod
    def checked(cls, terms: Sequence[ClassTerm], places: Ints, n: int, colors: int, blocks: Ints | None) -> ClassTerms:
        """`blocks` are those of all the terms, already checked."""
        try:
            return _stacked(terms, places, n, colors, blocks)
        except InputError:
            if len(terms) > 1:  # halving finds the term at fault
                half = len(terms) // 2
                cls.checked(terms[:half], places[:half], n, colors, blocks)
                cls.checked(terms[half:], places[half:], n, colors, blocks)
            raise

    def __iter__(self) -> Iterator[ClassTerm]:
        starts = self.starts.tolist()
        for first, end, *limits in zip(starts, starts[1:], self.costs.tolist(), self.least, self.most, strict=False):
            kinds = None if self.kinds is None else self.kinds[first:end]
            entries = self.vertices[first:end], self.amounts[first:end]
            yield ClassTerm(self.shape, *entries, limits[0], limits[1], limits[2], kinds, self.blocks)

    def merged(self, groups: Ints) -> ClassTerms:
        return replace(self, vertices=groups[self.vertices])

    def with_first_colors(self, count: int) -> ClassTerms:
        blocks = None if self.blocks is None else self.blocks[:count]
        count = count if blocks is None else int(blocks.max()) + 1
        least, most = _where_used(self.least[:, :count], self.most[:, :count], blocks)
        return replace(self, least=least, most=most, blocks=blocks, block_count=count)

    def add_to(self, solver: Solver) -> None:
        entries = self.starts, self.vertices, self.amounts, self.kinds
        shape = self.shape
        solver.add_class_terms(shape, *entries, self.costs, self.least, self.most, self.blocks)

    def floor(self) -> float:
        return 0.0

    def unit(self) -> float:
        priced = (self.costs > 0) & (self.costs < np.inf)
        parts = self.least[priced], self.most[priced], self.amounts[priced[self.owners]]
        if priced.any() and not (self.definition.is_whole and all(map(is_whole, parts))):
            return 0.0
        return unit_of(self.costs)

    def allows_empty_colors(self) -> bool:
        return self.definition.allows_empty and self.allows_zero

    def color_kinds(self, colors: int) -> Array:
        if not self.definition.is_alike:
            kinds = np.arange(self.block_count)
        elif self.least.shape[1] == 1:
            kinds = np.zeros(self.block_count, np.int64)
        else:
            kinds = np.unique(np.concatenate([self.least, self.most]), axis=1, return_inverse=True)[1].ravel()
        if self.blocks is None:
            return kinds
        return np.where(np.bincount(self.blocks)[self.blocks] > 1, -1 - self.blocks, kinds[self.blocks])

    def is_alike(self) -> bool:
        if self.blocks is None and self.definition.is_alike:
            return bool((self.least == self.least[:, :1]).all() and (self.most == self.most[:, :1]).all())
        return not np.ptp(self.color_kinds(self.block_count if self.blocks is None else len(self.blocks)))

    def usual_costs(self) -> Floats:
        costs = np.where(self.costs < np.inf, self.costs, 0)[self.owners]
        return np.asarray(costs * self.definition.usual_breaches(self))

    def _cells(self, coloring: Ints) -> Array:
        """The term and the block of each entry, as one number."""
        colors = coloring[self.vertices]
        return np.asarray(self.owners * self.block_count + (colors if self.blocks is None else self.blocks[colors]))

    def payments(self, coloring: Ints) -> Floats:
        """What each block with a breach pays; inf where it breaks a rule."""
        cells, breaches = self.definition.breaches(self, self._cells(coloring))
        costs = self.costs[cells // self.block_count]
        return np.asarray(costs * np.where(costs == np.inf, 1, breaches))

    def broken(self, coloring: Ints, labels: Sequence[Hashable]) -> Iterator[Reason]:
        cells = self._cells(coloring)
        order, breached = np.argsort(cells, kind="stable"), self.definition.breaches(self, cells)[0]
        breached = breached[self.costs[breached // self.block_count] == np.inf]
        for cell, first, end in np.c_[breached, np.searchsorted(cells[order], np.c_[breached, breached + 1])].tolist():
            t, block = divmod(cell, self.block_count)
            inside = order[first:end]
            members = tuple(labels[v] for v in dict.fromkeys(self.vertices[inside].tolist()))
            kind, sentence, own = self.definition.words(self, t, block, inside)
            facts = {"term": int(self.places[t]), "block": block, "members": members, **own}
            facts |= {"which": block} if self.blocks is None else {}
            sentence = sentence.replace("{place}", "{color} {which}" if self.blocks is None else "block {block}")
            yield Reason.own(f"quota_{kind}", sentence, names=show_some(members, 5) or "none of them", **facts)


def _joined(parts: list[Any], lengths: list[int], name: str) -> Array:
    try:
        if [len(part) for part in parts] == lengths:
            if isinstance(parts[0], list):
                return np.array([entry for part in parts for entry in part])
            return np.concatenate([part for part in parts if len(part)] or [np.empty(0, np.int32)])
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be a list with an entry for each of its vertices")


def _where_used(least: Floats, most: Floats, blocks: Ints | None) -> tuple[Floats, Floats]:
    """Limits of one shape, with none on a block that no color is in."""
    if blocks is not None and not np.bincount(blocks).all():
        unused = np.bincount(blocks) == 0
        least, most = np.where(unused, -np.inf, least), np.where(unused, np.inf, most)
    least, most = np.broadcast_arrays(least, most)
    return np.array(least, order="C"), np.array(most, order="C")


def _limits(terms: Sequence[ClassTerm], name: str, count: int, blocks: Ints | None) -> tuple[Floats, Floats]:
    """A row for each term."""
    found = []
    for side, none in (("least", -np.inf), ("most", np.inf)):
        stated = (getattr(term, side) for term in terms)
        given = [none if limit is None else limit for limit in stated]
        try:
            rows = np.array(given, np.float64).reshape(len(terms), -1)
        except (TypeError, ValueError, OverflowError):  # some have one number and some a list, or one is no number
            each = [numbers(limit, f"the {side} of {name}", may_be=none).ravel() for limit in given]
            width = next((len(row) for row in each if len(row) not in (1, count)), count)
            rows = np.array([np.resize(row, width) for row in each])
        if rows.shape[1] not in (1, count):
            several = f"one for each of the {count} {'colors' if blocks is None else 'blocks'}"
            raise InputError(f"the {side} of {name} must be one number, or {several}; it has {rows.shape[1]}")
        found.append(numbers(rows, f"the {side} of {name}", may_be=none))
    least, most = _where_used(found[0], found[1], blocks)
    crossed = least > most
    if crossed.any():
        raise InputError(f"the least of {name} is {least[crossed][0]:g}, which is above its most, {most[crossed][0]:g}")
    return least, most


def _stacked(terms: Sequence[ClassTerm], places: Ints, n: int, colors: int, blocks: Ints | None) -> ClassTerms:
    name, shape = f"quota {places[0]}", terms[0].shape
    if shape not in CLASS_SHAPES:
        raise InputError(f"the shape of {name} must be one of {', '.join(CLASS_SHAPES)}, not {show(shape)}")
    lengths, count = [len(term.vertices) for term in terms], colors if blocks is None else int(blocks.max()) + 1

    def joined(part: str) -> tuple[Array, str]:
        called = f"the {part} of {name}"
        return _joined([getattr(term, part) for term in terms], lengths, called), called

    vertices, amounts, kinds = positions(*joined("vertices"), n), numbers(*joined("amounts")), None
    definition = CLASS_SHAPES[shape]
    if definition.least_kind is not None:
        kinds = positions(*joined("kinds"), MAX_VERTICES, least=definition.least_kind)
    definition.check(amounts, name)
    costs = numbers([term.cost for term in terms], f"the cost of {name}", may_be=math.inf)
    if costs.ndim != 1 or (costs < 0).any():
        raise InputError(f"the cost of {name} must be a number from 0, not {show(terms[0].cost)}")
    starts, limits = np.cumsum([0, *lengths], dtype=np.int64), _limits(terms, name, count, blocks)
    stack = ClassTerms(shape, places, starts, vertices, amounts, kinds, costs, *limits, blocks, count)
    farthest = stack.by_term(np.abs(amounts)) + np.maximum(stack.least, -stack.most).max(axis=1, initial=0)
    if (farthest > LARGEST_TOTAL).any() or (np.where(costs < np.inf, costs, 0) * farthest**2 > MAX_VALUE).any():
        raise InputError(f"{name} could have a total above {LARGEST_TOTAL:g} or a cost above {MAX_VALUE:g}")
    return stack
