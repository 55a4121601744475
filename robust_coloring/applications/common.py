"""What the applications share."""

from collections.abc import Iterator
from typing import Any

from ..model.limits import require_memory
from ..model.palette import Palette

_BY_VERTEX = ("start", "move_cost", "pin", "forbid", "color_costs", "sizes")
RULES = (*_BY_VERTEX, "capacity", "min_size", "even", "together", "relations", "quotas")


def rereadable(rule: Any) -> Any:
    """A rule is read by an application and again by `solve`, which a generator would not survive."""
    if isinstance(rule, Iterator | list):
        return [rereadable(each) for each in rule]
    return {key: rereadable(each) for key, each in rule.items()} if type(rule) is dict else rule


def numbered(count: int, word: str) -> Palette:
    """That many colors, called "Table 1", "Table 2" and so on."""
    count = Palette.of(count).count
    require_memory(200.0 * count, f"naming {count:,} colors")
    return Palette(count, tuple(f"{word} {number}".strip() for number in range(1, count + 1)))
