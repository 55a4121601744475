"""Labels that never overlap. Each is measured, in points, and one that has no room is left out."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..model.arrays import Floats
from .canvas import INK, literal

LINE = 1.25  # the height of a line of text, in font sizes
AROUND = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))


def width_of(text: str, size: float) -> float:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    font = FontProperties(size=size)
    return float(text_to_path.get_text_width_height_descent(text.replace(r"\$", "$"), font, False)[0])


def shortened(label: object, room: float, size: float) -> str:
    """As much of the label as fits the room."""
    longest = min(len(str(label)), 120)
    while longest > 3 and (width := width_of(literal(label, longest), size)) > room:
        longest = max(3, min(longest - 1, int(longest * room / width) + 1))
    return literal(label, longest)


def settle(figure: Any) -> None:
    """Fixes where the panels are, which must be known before anything is measured against them."""
    figure.draw_without_rendering()
    figure.set_layout_engine("none")


def in_points(axes: Any, places: Any) -> Floats:
    return np.asarray(axes.transData.transform(np.reshape(places, (-1, 2))) * 72 / axes.figure.dpi)


class Labeller:
    """Writes on one panel of a settled figure, and remembers what room is taken."""

    def __init__(self, axes: Any, size: float = 7.5) -> None:
        self.axes, self.size = axes, size
        self.frame = axes.bbox.get_points() * 72 / axes.figure.dpi
        self.taken = np.empty((0, 4))  # the middle of each box, and half of its width and height

    def keep_clear(self, places: Floats, radius: float) -> None:
        self.taken = np.r_[self.taken, np.c_[in_points(self.axes, places), np.full((len(places), 2), radius)]]

    def write(
        self, text: str, place: Any, sides: Iterable[Sequence[int]] = ((0, 0),), ink: str = INK, **style: Any
    ) -> bool:
        """On the first of the sides of the place that is free; (0, 0) is the place itself."""
        half = np.array([width_of(text, self.size) + 3, LINE * self.size + 1]) / 2
        point = in_points(self.axes, place)[0]
        for side in sides:
            offset = np.multiply(side, half + 4)
            middle = point + offset
            inside = (self.frame[0] <= middle - half).all() and (middle + half <= self.frame[1]).all()
            if inside and not (np.abs(self.taken[:, :2] - middle) < self.taken[:, 2:] + half).all(axis=1).any():
                self.taken = np.r_[self.taken, [[*middle, *half]]]
                style |= {"fontsize": self.size, "ha": "center", "va": "center", "color": ink}
                self.axes.annotate(text, place, offset, textcoords="offset points", **style)
                return True
        return False


def pushed_apart(places: Floats, halves: Floats, room: Floats, rounds: int = 600) -> Floats | None:
    """Moves boxes within the room until none overlap, each pair along its shorter way out. None if that fails."""
    needed = halves[:, None] + halves
    order = np.sign(np.subtract.outer(*[np.arange(len(places))] * 2))[..., None]
    for _ in range(rounds):
        places = np.clip(places, halves, room - halves)
        offsets = places[:, None] - places + 1e-6 * order
        depth = needed - np.abs(offsets)
        overlapping = (depth > 0).all(axis=2, keepdims=True) & (order != 0)
        if not overlapping.any():
            return places
        shorter = np.arange(2) == depth.argmin(axis=2)[..., None]
        # A little of the push goes the longer way, which frees a column that is jammed between two walls.
        places = places + (overlapping * np.where(shorter, 0.5 * depth + 0.3, 0.4) * np.sign(offsets)).sum(axis=1)
    return None
