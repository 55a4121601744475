"""The parts of the paper's genetic algorithm, for an evolutionary loop of your own.

An individual is an ordering of the vertices: a permutation of 0 to n - 1, which index `instance.labels`.
"""

from typing import Any

import numpy as np

from . import _core
from .model.arrays import Array, Floats, Ints
from .model.errors import InputError
from .model.instance import Instance, require_instance, storage_of
from .model.limits import MAX_COLORS, whole_number
from .model.native import native_graph
from .model.options import is_first_fit

__all__ = ["Decoder", "crossover"]


def _orders(given: Any, n: int | None, dimensions: tuple[int, ...]) -> Ints:
    array = np.asarray(given)
    n = array.shape[-1] if n is None and array.ndim else n
    shaped = array.ndim in dimensions and array.shape[-1] == n and (array.dtype.kind in "iu" or not array.size)
    if not shaped or (array.size and (array.min() < 0 or array.max() >= n)):
        raise InputError(f"an ordering must hold each whole number from 0 to {(n or 0) - 1} once")
    return np.ascontiguousarray(array, np.int32)


class Decoder:
    """Colors the vertices greedily, in a given order. Threads may share one.

    `rule` is "cheapest" (the free color that adds the least penalty) or "first-fit" (the lowest free color).
    """

    def __init__(self, instance: Instance, colors: int, rule: str = "cheapest") -> None:
        require_instance(instance)
        storage = storage_of(instance)
        if storage.gains() or len(storage.bonds):
            raise InputError("the paper's decoder cannot take negative penalties")
        self._arguments = instance, colors, rule
        colors = min(whole_number(colors, "colors", 1, MAX_COLORS), max(instance.n, 1))
        self._solver = _core.Solver(native_graph(instance), colors)
        self._solver.set_genetic(1, 0, 0, is_first_fit(rule))

    def __reduce__(self) -> tuple[Any, ...]:
        return Decoder, self._arguments

    def _decode(self, orders: Any) -> tuple[Array, Array]:
        array = _orders(orders, self._arguments[0].n, (1, 2))
        try:
            colorings, fitness = self._solver.decode(np.atleast_2d(array))
        except ValueError as error:
            raise InputError("an ordering names a vertex twice") from error
        return (colorings, fitness) if array.ndim == 2 else (colorings[0], fitness[0])

    def decode(self, orders: Any) -> Ints:
        """The color of each vertex, for one ordering or a row of each. One that fits nowhere gets an extra color."""
        return self._decode(orders)[0]

    def fitness(self, orders: Any) -> Floats:
        """1 / rigidity, and `inf` at rigidity 0. With extra colors it is below that of every proper coloring."""
        return self._decode(orders)[1]


def crossover(first: Any, second: Any, cut: int) -> tuple[Ints, Ints]:
    """Each child keeps one parent's first `cut` vertices, then takes the rest in the other's order from there."""
    one = _orders(first, None, (1,))
    other = _orders(second, len(one), (1,))
    cut = whole_number(cut, "cut", 0, len(one))
    try:
        return _core.crossover(one, other, cut), _core.crossover(other, one, cut)
    except ValueError as error:
        raise InputError("an ordering names a vertex twice") from error
