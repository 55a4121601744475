"""What the colors of a map are to be even in, when that is not the number of regions.

If each pair that shares a color costs the product of its two weights, the rigidity is half the sum of the squares
of the colors' totals, less a constant. That is least when the totals are even.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ...formats.maps.layer import Layer
from ...model.arrays import Array, Floats, is_whole
from ...model.errors import InputError, show, show_some
from ...model.limits import amount
from ...model.palette import as_text


def _numbers(cells: Sequence[Any], labels: Sequence[Hashable], name: str) -> Floats:
    if len(cells) != len(labels):
        raise InputError(f"weight needs a number for each of the {len(labels):,} regions, and has {len(cells):,}")
    missing = [label for label, cell in zip(labels, cells, strict=True) if cell is None]
    if missing:
        raise InputError(f"the {name} is missing for {show_some(missing, 5)}; write 0 where there is none")
    return np.array([amount(c, f"the {name} of {show(label)}", 1e50) for label, c in zip(labels, cells, strict=True)])


def weights_of(
    weight: Any, labels: Sequence[Hashable], layer: Layer | None, shapes: Array | None, turn: float | None
) -> tuple[Floats, str]:
    """Each region's weight, and what to call it."""
    if hasattr(weight, "items"):
        given = {as_text(label): value for label, value in weight.items()}
        by_row = hasattr(weight, "iloc") and not all(as_text(label) in given for label in labels)
        cells = list(weight) if by_row else [given.get(as_text(label)) for label in labels]
        return _numbers(cells, labels, "weight"), "weight"
    if not isinstance(weight, str):
        if not isinstance(weight, Iterable):
            raise InputError(f"weight must name a property, or hold a number for each region, not {show(weight)}")
        return _numbers(list(weight), labels, "weight"), "weight"
    if layer is None or shapes is None:
        raise InputError(f"a list of neighbors has no {show(weight)} to weigh by; that needs a map with shapes")
    if weight == "area" and "area" not in layer.fields():
        from .shapes import areas_of  # it needs Shapely, as whatever has shapes does

        return areas_of(shapes, turn), "area" if turn is None else "area in km2"
    key = layer.key(weight)
    if key is None:
        raise InputError(f"no region has {show(weight)}; give area, or one of {show_some(layer.fields())}")
    return _numbers(layer.column(key), labels, f"property {show(key)}"), str(key)


def factors_of(weights: Floats) -> Floats:
    """Whole numbers stay, since they let a bound be rounded up. Others are scaled to average 1, in any unit."""
    return weights if is_whole(weights) else weights / weights.mean()
