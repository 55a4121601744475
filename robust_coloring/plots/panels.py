"""Panels that several pictures use: a bar for each color, and cards that list the members."""

from collections.abc import Collection, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import Result
from .canvas import ACCENT, INK, WARNING, ink_on, literal
from .labels import shortened, width_of
from .wording import color_name

MOST_BARS = 120  # more would be thinner than the gaps between them
MOST_TICKS = 16
_ROW, _TEXT, _GAP = 12.0, 8.0, 7.0  # in points: a card's line, its font, and the space between cards


def whole_ticks(axis: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axis.set_major_formatter("{x:,.0f}")


def bars_by_color(axes: Any, result: Result, noun: str, title: str, *layers: tuple[Any, Any]) -> None:
    """Each layer is (a value for each color, its paint). Layers are stacked, and negative ones hang down."""
    values = np.array([layer for layer, _ in layers])
    if values.dtype.kind == "i":
        whole_ticks(axes.yaxis)
    count = values.shape[1]
    crowded = count > MOST_BARS
    if crowded:
        # In order of height, a sample of the colors keeps both the extremes and the shape between them.
        order = np.lexsort((*-values[::-1], -np.nan_to_num(values).sum(axis=0)))
        values = values[:, order[np.linspace(0, count - 1, min(count, 1000)).round().astype(int)]]
    above, below = np.zeros((2, values.shape[1]))
    for layer, (_, paint) in zip(np.nan_to_num(values), layers, strict=True):
        base = np.where(layer < 0, below, above)
        if crowded:
            edges = np.linspace(0, count, len(layer) + 1)
            axes.stairs(
                base + layer, edges, baseline=base, fill=True, color=paint if isinstance(paint, str) else ACCENT
            )
        else:
            axes.bar(range(count), layer, 0.8, base, color=paint)
        above, below = above + np.maximum(layer, 0), below + np.minimum(layer, 0)
    axes.use_sticky_edges = False
    limits = 1.05 * below.min(), 1.05 * above.max() or (0 if below.any() else 1)
    axes.set(title=title, ylim=limits, xlabel=f"{count:,} {noun}s, highest first" if crowded else noun)
    if crowded or result.color_names is None:
        whole_ticks(axes.xaxis)
        axes.set_xlim((0, count) if crowded else (-0.6, count - 0.4))
    else:
        ticks = range(0, count, -(-count // MOST_TICKS))
        names = [literal(color_name(result, color), 18) for color in ticks]
        slanted = {"rotation": 50, "ha": "right", "rotation_mode": "anchor"}
        axes.set_xticks(ticks, names, fontsize=8, **(slanted if len(names) * max(map(len, names)) > 30 else {}))


class Card(NamedTuple):
    title: str
    paint: Any
    members: Sequence[Hashable]


class Cards:
    """Blocks of cards, each under its heading. They are laid out first, since that decides the figure's height."""

    def __init__(self, blocks: Sequence[tuple[str, Sequence[Card]]], width: float) -> None:
        cards = [card for _, block in blocks for card in block]
        names = {literal(name, 28) for card in cards for name in card.members}
        self.width = 72 * width
        self.column = max((width_of(name, _TEXT) for name in names), default=0) + 16
        title = max(width_of(literal(card.title, 28), _TEXT) for card in cards) + 12
        # The cards of a few large groups list their members in several columns.
        fitting = max(1, int(self.width / (max(self.column, title) + _GAP)))
        most = max(len(block) for _, block in blocks)
        self.across = -(-most // -(-most // fitting))
        self.card = self.width / self.across - _GAP
        self.columns = max(1, min(int(self.card / self.column), -(-max(len(c.members) for c in cards) // 10)))
        self.headings: list[tuple[float, str]] = []
        self.places: list[tuple[float, float, int, Card]] = []
        top = 0.0
        for heading, block in blocks:
            if heading:
                self.headings.append((top + 0.6 * _ROW, heading))
                top += 1.3 * _ROW
            for first in range(0, len(block), self.across):
                row = block[first : first + self.across]
                lines = max(1, -(-max(len(card.members) for card in row) // self.columns))
                self.places += [(i * (self.card + _GAP), top, lines, card) for i, card in enumerate(row)]
                top += (lines + 1.8) * _ROW + _GAP
        self.inches = top / 72

    def draw(self, axes: Any, marked: Collection[Hashable] = ()) -> None:
        from matplotlib.patches import Rectangle

        style = {"fontsize": _TEXT, "va": "center", "in_layout": False}
        for y, heading in self.headings:
            axes.text(0, y, heading, weight="bold", **style)
        for x, y, lines, card in self.places:
            axes.add_artist(Rectangle((x, y), self.card, (lines + 1.8) * _ROW, color="#F1F1F1", linewidth=0))
            axes.add_artist(Rectangle((x, y), self.card, 1.3 * _ROW, color=card.paint, linewidth=0))
            title = shortened(card.title, self.card - 8, _TEXT)
            axes.text(x + 4, y + 0.7 * _ROW, title, color=ink_on(card.paint), **style)
            for i, name in enumerate(card.members):
                left, line = x + 4 + i // lines * self.card / self.columns, y + (i % lines + 2.05) * _ROW
                text, ink = (" *", WARNING) if name in marked else ("", INK)
                axes.text(left, line, literal(name, 28) + text, color=ink, **style)
        axes.set(xlim=(0, self.width - _GAP), ylim=(72 * self.inches, 0))
        axes.set_axis_off()
