"""Side constraints, from the user's labels to validated arrays."""

from __future__ import annotations

import contextlib
import functools
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array, Floats, Ints, components, is_whole
from .caching import cached_property
from .entries import (
    amounts_by_color,
    amounts_by_vertex,
    by_color,
    by_vertex,
    colors_by_vertex,
    is_by_position,
    numbers_by_position,
    require_shape,
    vertices_of,
)
from .errors import InputError, show
from .instance import Instance, storage_of
from .limits import MAX_VALUE, numbers, positions, require_memory
from .palette import Palette
from .terms import ClassTerm, ClassTerms, PairTerm, Term, terms_of
from .units import unit_of, unit_of_sum

CAPACITY_SLACK = 1e-12  # as in the C core: sums of sizes are rounded
MANY_COLORS = 10_000


class Bans(NamedTuple):
    """For `forbid`, by position: vertices[i] may not take colors[i]."""

    vertices: Ints
    colors: Ints


def _bans(given: Any, n: int, colors: int) -> Bans:
    if isinstance(given, np.ndarray) and given.dtype == bool:
        require_shape(given.shape, (n, colors), "forbid")
        given = Bans(*np.argwhere(given).T)
    if not isinstance(given, Bans) or len(given.vertices) != len(given.colors):
        raise InputError("forbid must be a mapping from labels, or an array of True and False")
    return Bans(positions(given.vertices, "forbid", n), positions(given.colors, "forbid", colors))


def _cost(value: Any, name: str) -> float:
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if abs(float(value)) <= MAX_VALUE or float(value) == math.inf:
            return float(value)
    raise InputError(f"in {name}, a cost must be a number from {-MAX_VALUE:g} to {MAX_VALUE:g}, not {show(value)}")


def _cost_entries(instance: Instance, palette: Palette, forbid: Any, costs: Any) -> Iterator[tuple[int, int, float]]:
    for vertex, label, barred in by_vertex(instance, {} if forbid is None else forbid, "forbid"):
        for color in barred if isinstance(barred, Iterable) and not isinstance(barred, str) else [barred]:
            yield vertex, palette.position(color, f"in forbid, the color of {show(label)}"), math.inf
    for vertex, label, own in by_vertex(instance, {} if costs is None else costs, "color_costs"):
        name = f"color_costs for {show(label)}"
        for color, cost in by_color(own, name, palette):
            yield vertex, color, _cost(cost, name)


def _costs(instance: Instance, palette: Palette, forbid: Any, costs: Any) -> tuple[Ints, Ints, Floats] | None:
    parts: list[Sequence[Any]] = []
    if is_by_position(forbid):
        barred, forbid = _bans(forbid, instance.n, palette.count), None
        parts.append((*barred, np.full(len(barred.colors), np.inf)))
    if is_by_position(costs):
        matrix = numbers_by_position(costs, "color_costs", instance.n, palette.count)
        matrix, costs = numbers(matrix, "color_costs", may_be=np.inf), None
        parts.append((*np.nonzero(matrix), matrix[matrix != 0]))
    entries = list(_cost_entries(instance, palette, forbid, costs))
    if entries:
        parts.append(tuple(zip(*entries, strict=True)))
    return joined_costs(parts)


def joined_costs(parts: Sequence[Sequence[Any]]) -> tuple[Ints, Ints, Floats] | None:
    """As `Constraints.costs`, from parts that each have vertices, colors and costs."""
    if not any(len(part[0]) for part in parts):
        return None
    vertices, which, values = map(np.concatenate, zip(*parts, strict=True))
    return vertices.astype(np.int32, copy=False), which.astype(np.int32, copy=False), values


def is_even(even: Any) -> bool:
    if even is not None and not isinstance(even, bool | np.bool_):
        raise InputError(f"even must be True or False, not {show(even)}")
    return bool(even)


def _size_limits(palette: Palette, capacity: Any, min_size: Any) -> tuple[Floats, Floats]:
    """The least and the most that each color holds, or one number for all, under every rule that has a say."""
    least = amounts_by_color(min_size, "min_size", palette, 0.0)
    least = np.maximum(least, amounts_by_color(palette.min_sizes, "min_size", palette, 0.0))
    most = amounts_by_color(capacity, "capacity", palette, np.inf)
    return least, np.minimum(most, amounts_by_color(palette.capacities, "capacity", palette, np.inf))


def _for_each(limits: Floats, colors: int, n: int) -> Floats:
    """One number for far more colors than vertices is not repeated in memory."""
    every = np.broadcast_to(limits, colors)
    return every if colors > 2 * n + MANY_COLORS else every.copy()


def _groups(instance: Instance, together: Any) -> Ints | None:
    """Groups that overlap are one group."""
    if together is None and not len(storage_of(instance).bonds):
        return None
    if together is not None and (isinstance(together, str) or not isinstance(together, Iterable)):
        raise InputError(f"together must be a list of groups, such as [('a', 'b')], not {show(together)}")
    members: list[tuple[Any, int]] = []
    for number, group in enumerate(() if together is None else together):
        if isinstance(group, str | bytes) or not isinstance(group, Iterable):
            raise InputError(f"together must be a list of groups, such as [('a', 'b')], and {show(group)} is no group")
        members += ((label, number) for label in group)
    first: dict[int, int] = {}
    pairs = [(first.setdefault(number, v), v) for v, _, number in vertices_of(instance, members, "together")]
    bonds = np.concatenate([np.array(pairs, np.int32).reshape(-1, 2), storage_of(instance).bonds])
    return components(instance.n, bonds) if (bonds[:, 0] != bonds[:, 1]).any() else None


@dataclass(frozen=True, eq=False)
class Constraints:
    """Each field is None when unused. Colors are -1 where a vertex has none."""

    colors: int
    start: Ints | None = None  # may name colors that there no longer are
    pins: Ints | None = None
    costs: tuple[Ints, Ints, Floats] | None = None  # vertex, color, cost; inf forbids
    move_costs: Floats | None = None
    capacities: Floats | None = None  # there are `capacities` and `sizes` whenever there are `min_sizes`
    sizes: Floats | None = None
    min_sizes: Floats | None = None
    groups: Ints | None = None  # vertices with the same number must share a color
    names: tuple[Hashable, ...] | None = None
    constant: float = 0.0  # paid inside merged groups, and what `without_gains` took out of the costs
    terms: tuple[Term, ...] = ()

    @classmethod
    def of(
        cls,
        instance: Instance,
        colors: Any,
        *,
        start: Any = None,
        pin: Any = None,
        forbid: Any = None,
        color_costs: Any = None,
        capacity: Any = None,
        min_size: Any = None,
        even: bool = False,
        sizes: Any = None,
        together: Any = None,
        move_cost: Any = None,
        relations: Any = None,
        quotas: Any = None,
    ) -> Constraints:
        # Most calls in a loop have no rule at all, and the rest of this would be a tenth of their time.
        is_plain = None is start is pin is forbid is color_costs is move_cost is capacity is min_size is sizes
        is_plain = is_plain and None is together is relations is quotas and even is False
        if is_plain and type(colors) is int and not len(storage_of(instance).bonds):
            return _without_rules(colors)
        if colors is None and instance.colors is None:
            raise InputError("the number of colors is needed")
        palette = Palette.of(instance.colors if colors is None else colors)
        if move_cost is not None and start is None:
            raise InputError("move_cost needs a start to move from")
        amounts = costs = None
        if is_even(even) or capacity is not None or min_size is not None or palette.capacities or palette.min_sizes:
            amounts = amounts_by_vertex(instance, sizes, "sizes", 1.0)
        elif sizes is not None:
            raise InputError("sizes need a capacity to fill, a min_size or even")
        if forbid is not None or color_costs is not None:
            costs = _costs(instance, palette, forbid, color_costs)
        pins = None if pin is None else colors_by_vertex(instance, pin, "pin", palette)
        found = cls(
            palette.count,
            start=None if start is None else colors_by_vertex(instance, start, "start", palette, lenient=True),
            pins=pins if pins is not None and (pins >= 0).any() else None,
            costs=costs,
            move_costs=None if move_cost is None else amounts_by_vertex(instance, move_cost, "move_cost", 0.0),
            sizes=amounts,
            groups=_groups(instance, together),
            names=palette.names,
            terms=terms_of(instance, palette, relations, quotas),
        )
        return found if amounts is None else found.within(*_size_limits(palette, capacity, min_size), even=even)

    def within(self, least: Floats, most: Floats, *, even: bool) -> Constraints:
        """With these limits on the sums of its `sizes`: one for each color, or one for all."""
        assert self.sizes is not None
        if even:
            if not is_whole(self.sizes) or self.sizes.sum() >= 1 / CAPACITY_SLACK:
                raise InputError("even needs sizes that are whole numbers; for others give min_size and capacity")
            each, spare = divmod(int(self.sizes.sum()), self.colors)
            least, most = np.maximum(least, each), np.minimum(most, each + 1 if spare else each)
        shape = self.colors, len(self.sizes)
        min_sizes = _for_each(least, *shape) if least.any() else None
        return replace(self, capacities=_for_each(most, *shape), min_sizes=min_sizes)

    def with_first_colors(self, count: int, *, even: bool = False) -> Constraints:
        """What is said of the other colors is dropped, and a vertex that is pinned to one can have no color."""
        pins, costs = self.pins, self.costs
        if costs is not None:
            kept = costs[1] < count
            costs = (costs[0][kept], costs[1][kept], costs[2][kept]) if kept.any() else None
        if pins is not None and (pins >= count).any():
            homeless = np.argmax(pins >= count)
            barred = np.full(count, homeless, np.int32), np.arange(count, dtype=np.int32), np.full(count, np.inf)
            pins, costs = None, barred
        terms = tuple(term.with_first_colors(count) for term in self.terms)
        first = replace(self, colors=count, pins=pins, costs=costs, terms=terms)
        if self.capacities is None:
            return first
        least = np.zeros(1) if self.min_sizes is None else self.min_sizes[:count]
        return first.within(least, self.capacities[:count], even=even)

    @property
    def allows_empty_colors(self) -> bool:
        """Whether an empty color is never in breach, so that one more color can only help."""
        return self.min_sizes is None and all(term.allows_empty_colors() for term in self.terms)

    @cached_property
    def relations(self) -> tuple[PairTerm, ...]:
        return tuple(term for term in self.terms if isinstance(term, PairTerm))

    @cached_property
    def quotas(self) -> tuple[ClassTerm, ...]:
        """One by one, in the order in which they were given."""
        stacks = (term for term in self.terms if isinstance(term, ClassTerms))
        by_place = {place: term for stack in stacks for place, term in zip(stack.places.tolist(), stack, strict=True)}
        return tuple(by_place[place] for place in range(len(by_place)))

    @property
    def terms_floor(self) -> float:
        """No coloring pays less for its colors, the relations and the quotas. It is 0 or below."""
        return self._terms_floor if self.has_costs else 0.0

    @cached_property
    def _terms_floor(self) -> float:
        return math.fsum([*(term.floor() for term in self.terms), *self._least_costs()[1].tolist()])

    @property
    def has_gains(self) -> bool:
        """Whether a color cost is negative."""
        return self.costs is not None and bool((self.costs[2] < 0).any())

    def _least_costs(self) -> tuple[Array, Floats]:
        """The vertices that have a negative cost, and the least of each. Entries for one color add up."""
        if self.costs is None or not self.has_gains:
            return np.empty(0, np.int32), np.empty(0)
        vertices, which, values = self.costs
        cells, cell_of = np.unique(vertices.astype(np.int64) * self.colors + which, return_inverse=True)
        totals = np.bincount(cell_of, values)
        least = np.zeros(int(vertices.max()) + 1)
        np.minimum.at(least, cells // self.colors, totals)
        gainers = np.unique(vertices[values < 0])
        return gainers, least[gainers]

    def without_gains(self) -> Constraints:
        """The same problem with no negative cost, as the methods need it: a vertex's least goes into the constant."""
        if self.costs is None or not self.has_gains:
            return self
        (vertices, which, values), (gainers, least) = self.costs, self._least_costs()
        require_memory(64.0 * len(gainers) * self.colors, f"negative costs with {self.colors:,} colors")
        is_shifted, table = np.isin(vertices, gainers), np.zeros((len(gainers), self.colors))
        np.add.at(table, (np.searchsorted(gainers, vertices[is_shifted]), which[is_shifted]), values[is_shifted])
        table -= least[:, None]
        rows, colors = np.nonzero(table)
        parts = [each[~is_shifted] for each in self.costs], (gainers[rows], colors, table[rows, colors])
        return replace(self, costs=joined_costs(parts), constant=math.fsum([self.constant, *least.tolist()]))

    @property
    def in_use(self) -> list[str]:
        """The options that restrict or price colorings; a start alone does neither."""
        named = {
            "pin": self.pins,
            "forbid or color_costs": self.costs,
            "move_cost": self.move_costs,
            "capacity" if self.min_sizes is None else "min_size or even": self.capacities,
            "together": self.groups,
        }
        used = [name for name, value in named.items() if value is not None]
        return [*used, *dict.fromkeys(term.option for term in self.terms)]

    @property
    def has_costs(self) -> bool:
        return self.costs is not None or self.move_costs is not None or bool(self.terms)

    @property
    def homes(self) -> Ints | None:
        """The start, without the colors that there no longer are."""
        return None if self.start is None else np.where(self.start < self.colors, self.start, -1).astype(np.int32)

    def unavoidable_costs(self, n: int) -> Floats:
        """What each vertex pays to move because its color is gone."""
        if self.start is None or self.move_costs is None:
            return np.zeros(n)
        return np.where(self.start >= self.colors, self.move_costs, 0)

    @property
    def unavoidable_cost(self) -> float:
        """All that every coloring pays. The methods leave it out of their objective."""
        return self.constant if self.move_costs is None else self._forced_moves + self.constant

    @cached_property
    def _forced_moves(self) -> float:
        return float(self.unavoidable_costs(0).sum())

    def unit(self) -> float:
        """Of all that a coloring pays beside its rigidity; see units.py."""
        amounts = [self.move_costs, self.costs[2] if self.costs else None]
        listed = [unit_of(values) for values in amounts if values is not None]
        return unit_of_sum(listed + [term.unit() for term in self.terms])

    def moved(self, colors: Ints) -> Array:
        if self.start is None:
            return np.empty(0, np.int64)
        return np.flatnonzero((self.start >= 0) & (self.start != colors))

    def payments(self, colors: Ints) -> Iterator[tuple[str, Floats]]:
        """All that a coloring pays beside its rigidity, by the names in a result; inf for a rule that it breaks."""
        if self.costs is not None:
            vertices, which, values = self.costs
            yield "color_cost", values[colors[vertices] == which]
        if self.move_costs is not None:
            yield "move_cost", self.move_costs[self.moved(colors)]
        for name in dict.fromkeys(term.cost_name for term in self.terms):
            yield name, np.concatenate([term.payments(colors) for term in self.terms if term.cost_name == name])

    def cost_matrix(self, n: int, colors: int) -> Floats:
        """What each vertex pays for each of the first `colors` colors; inf where it may not take one."""
        matrix, every = np.zeros((n, colors)), np.arange(colors)
        if self.costs is not None:
            np.add.at(matrix, self.costs[:2], self.costs[2])
        homes = self.homes
        if self.move_costs is not None and homes is not None:
            matrix += self.move_costs[:, None] * ((homes[:, None] >= 0) & (homes[:, None] != every))
        if self.pins is not None:
            matrix[(self.pins[:, None] >= 0) & (self.pins[:, None] != every)] = np.inf
        return matrix


@functools.lru_cache(maxsize=64)
def _without_rules(colors: int) -> Constraints:
    return Constraints(Palette.of(colors).count)
