"""What a user gives for each vertex or each color, as validated arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .arrays import Floats, Ints
from .errors import InputError, show, show_some, warn
from .instance import Instance
from .limits import MAX_COLORS, MAX_VALUE, amount, positions
from .palette import Numerals, Palette, as_text
from .result import Coloring, Result


def vertices_of(
    instance: Instance, labelled: Iterable[tuple[Any, Any]], name: str, *, lenient: bool = False
) -> Iterator[tuple[int, Any, Any]]:
    """The vertex, label and value of each (label, value). Labels that the instance lacks are named at the end."""
    unknown = []
    for label, value in labelled:
        try:
            vertex = instance._vertex(label)
        except TypeError as error:
            raise InputError(f"in {name}, {show(label)} is not a label") from error
        if vertex is None:
            unknown.append(label)
        else:
            yield vertex, label, value
    if unknown and not lenient:
        raise InputError(f"{name} names {show_some(unknown)}, which the instance does not have")
    if unknown:
        warn(f"{name} names {show_some(unknown, 5)}, which the instance does not have; they are left out")


def by_vertex(instance: Instance, given: Any, name: str, *, lenient: bool = False) -> Iterator[tuple[int, Any, Any]]:
    if not hasattr(given, "items"):
        raise InputError(f"{name} must be a mapping from labels, not {type(given).__name__}")
    return vertices_of(instance, given.items(), name, lenient=lenient)


def is_by_position(given: Any) -> bool:
    """Whether this has an entry for each vertex in turn, and not one for each label."""
    return isinstance(given, list | tuple) or (isinstance(given, np.ndarray) and given.ndim > 0)


def require_shape(found: tuple[int, ...], wanted: tuple[int, ...], name: str) -> None:
    if found != wanted:
        each = f"each of the {wanted[0]:,} vertices" + (f" and {wanted[1]:,} colors" if len(wanted) > 1 else "")
        raise InputError(f"{name} must be a mapping from labels, or have an entry for {each}; its shape is {found}")


def numbers_by_position(given: Any, name: str, *shape: int) -> Floats:
    try:
        values = np.array(given, np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a mapping from labels, or an array of numbers: {error}") from error
    require_shape(values.shape, shape, name)
    return values


def amounts_by_position(given: Any, name: str, n: int) -> Floats:
    values = numbers_by_position(given, name, n)
    is_good = (values >= 0) & (values <= MAX_VALUE)
    for place in np.argwhere(~is_good)[:1].tolist():
        amount(values[tuple(place)], f"{name}{place}")
    return values


def _coloring_in(result: Result, name: str, palette: Palette, lenient: bool) -> Any:
    if result.coloring is None and not lenient:
        raise InputError(f"{name} is a result with no coloring: its status is {result.status}")
    if result.color_names is None or palette.names is None:
        return Coloring(result.coloring or {})
    # The colors may have been listed in another order since.
    return {label: as_text(result.color_names[color]) for label, color in (result.coloring or {}).items()}


def _is_in_order(result: Result, instance: Instance) -> bool:
    return isinstance(result.coloring, Coloring) and tuple(result.coloring) == instance.labels


def colors_by_vertex(instance: Instance, given: Any, name: str, palette: Palette, *, lenient: bool = False) -> Ints:
    """-1 where none is given. If `lenient`, a color that is not in the palette gets a number past its end."""
    if isinstance(given, Result) and lenient and given.color_names == palette.names and _is_in_order(given, instance):
        given = given.array
    given = _coloring_in(given, name, palette, lenient) if isinstance(given, Result) else given
    if is_by_position(given):
        if (isinstance(given, np.ndarray) and given.dtype.kind in "iuf") or all(type(k) is int for k in given):
            require_shape(np.shape(given), (instance.n,), name)
            return positions(given, name, MAX_COLORS if lenient else palette.count, least=-1)
        require_shape((len(given),), (instance.n,), name)
        given = {label: None if np.array_equal(k, -1) else k for label, k in zip(instance.labels, given, strict=True)}
    if isinstance(given, Coloring):  # a solve's own, which holds positions
        palette = Palette(palette.count)
    if isinstance(given, Numerals) and palette.names is not None:
        given = {label: None if color is None else str(color) for label, color in given.items()}
    numbers, gone = Palette(MAX_COLORS), {}
    most_colors = MAX_COLORS if lenient else palette.count
    plain = most_colors if palette.names is None else 0  # whole numbers below this need no looking up
    found = np.full(instance.n, -1, np.int32)
    for vertex, label, value in by_vertex(instance, given, name, lenient=lenient):
        if type(value) is int and 0 <= value < plain:
            found[vertex] = value
        elif value is not None:
            what = f"in {name}, the color of {show(label)}"
            if not lenient:
                found[vertex] = palette.position(value, what)
                continue
            position = palette.find(value, what)
            if position is None and palette.names is not None:
                found[vertex] = gone[value] = palette.count
            else:
                found[vertex] = numbers.position(value if position is None else position, what)
    if gone:
        warn(f"{name} uses {show_some(gone, 5)}, which is not among the {palette.noun}; whatever was there must move")
    return found


def amounts_by_vertex(instance: Instance, given: Any, name: str, default: float) -> Floats:
    if is_by_position(given):
        return amounts_by_position(given, name, instance.n)
    if not hasattr(given, "items"):
        return np.full(instance.n, default if given is None else amount(given, name))
    found = np.full(instance.n, default)
    for vertex, label, value in by_vertex(instance, given, name):
        found[vertex] = amount(value, f"in {name}, the entry for {show(label)}")
    return found


def by_color(given: Any, name: str, palette: Palette) -> Iterable[tuple[int, Any]]:
    if hasattr(given, "items"):
        return ((palette.position(color, f"in {name}, a color"), value) for color, value in given.items())
    if isinstance(given, Iterable):
        values = list(given)
        if len(values) == palette.count:
            return enumerate(values)
    raise InputError(f"{name} must be a mapping from colors, or a list with an entry for each of the {palette.count}")


def amounts_by_color(given: Any, name: str, palette: Palette, default: float) -> Floats:
    """From one number for all, a list or a mapping. An amount may be infinite if the default is.

    One number stays an array of one.
    """
    unlimited = default == np.inf
    if isinstance(given, str) or not isinstance(given, Iterable):
        return np.full(1, default if given is None else amount(given, name, may_be_infinite=unlimited))
    found = np.full(palette.count, default)
    for color, value in by_color(given, name, palette):
        called = color if palette.names is None else show(palette.names[color])
        found[color] = amount(value, f"the {name} of color {called}", may_be_infinite=unlimited)
    return found
