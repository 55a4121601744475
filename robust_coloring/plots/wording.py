"""What each kind of answer calls things, so that its picture and its report speak alike."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from .. import Result, Sweep
from ..formats.reading import Reading
from ..model.errors import counted

ASSUMED = "if pairs are independent and unlisted ones are safe"  # said wherever survival comes from probabilities


Figures = dict[str, float | str | None]  # by name; None is left out


@dataclass(frozen=True)
class Terms:
    title: str = "Coloring"
    item: str = "vertex"
    items: str = "vertices"
    color: str = "color"
    measure: str = "rigidity"
    pairs: str = "Costliest pairs"
    pair_cost: str = "penalty"
    kept: str = ""  # what a valid plan is said to keep to

    def count_items(self, count: int) -> str:
        return counted(count, self.item, self.items)


def clipped(label: object, longest: int) -> str:
    """Text of a bounded length with no control characters. It loses its middle, since names often differ at the end."""
    text = str(label)
    if len(text) > longest:
        tail = longest // 3
        text = f"{text[: longest - tail - 1]}…{text[len(text) - tail :]}"
    return "".join(map(_printable, text))


def _printable(character: str) -> str:
    # The two joiners are part of ordinary spelling in Persian and in Indian scripts.
    if character.isprintable() or character in "\u200c\u200d":
        return character
    return " " if character.isspace() else "?"


def listing(labels: Iterable[object], most: int = 8, longest: int = 60) -> str:
    """The first few, and a count of the rest."""
    labels = list(labels)
    shown = ", ".join(clipped(label, longest) for label in labels[:most])
    return f"{shown} and {len(labels) - most:,} more" if len(labels) > most else shown


def _singular(noun: str) -> str:
    irregular = {"vertices": "vertex", "people": "person", "children": "child"}
    return irregular.get(noun) or re.sub("(?<=ss)es$|(?<=ch)es$|s$", "", re.sub("ies$", "y", noun))


def described(reading: Reading, quote: Callable[[str], str]) -> list[str]:
    """How a file was read, and then what was found in it, in phrases."""

    def some(columns: Any) -> str:
        columns = columns if isinstance(columns, list | tuple) else [columns]
        return listing((f"column {c}" if isinstance(c, int) else quote(clipped(c, 40)) for c in columns), 6)

    counts = []
    for key, count in reading.counts.items():
        noun = reading.noun or key if key == "vertices" else key
        if key not in ("conflicts", "penalties") or not reading.pairs:
            counts.append(counted(count, _singular(noun), noun))
        if key == "vertices" and reading.names:
            names = [quote(clipped(name, 30)) for name in reading.names[:3]]
            if count > len(names):
                names.append("...")
            counts[-1] += f" ({', '.join(names)})"
    parts = [
        reading.format + (f", {reading.layout}" if reading.layout not in (None, reading.format) else ""),
        ", ".join(filter(None, [*counts, reading.pairs])),
        ", ".join(f"{role} = {some(columns)}" for role, columns in reading.columns.items()),
        f"ignored {listing(reading.ignored, 6)}" if reading.ignored else "",
        *reading.notes,
    ]
    return [part for part in parts if part]


def number(value: float) -> str:
    digits = 6 if abs(value) >= 1000 else 4
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value + 0:,.{digits}g}"


def color_name(result: Result, color: int, noun: str = "") -> str:
    """Its own name, or else its number after the noun."""
    return f"{noun} {color}".strip() if result.color_names is None else str(result.color_names[color])


def changes(best: Result, other: Result) -> list[tuple[Hashable, int, int]]:
    """Each label that an alternative colors otherwise, with its color in the best plan and its color there."""
    colors = other.coloring or {}
    return [(label, color, colors[label]) for label, color in (best.coloring or {}).items() if colors[label] != color]


def colors_shown(result: Result, most: int = 200) -> int:
    """Unused colors are part of the picture, unless there are very many."""
    used = max((result.coloring or {}).values(), default=0) + 1
    return result.colors if result.colors <= most else used


def measure_of(sweep: Sweep) -> str:
    """What its objective is called."""
    return "total cost" if any(result.objective != result.rigidity for result in sweep.results) else "rigidity"


def standing(result: Result) -> str:
    return "proved best" if result.status == "optimal" else "best found"


def mix_in_words(mixed: Mapping[str, object], most: int = 8) -> list[str]:
    """A phrase for each column of one group's make-up."""
    phrases = []
    for heading, held in mixed.items():
        if isinstance(held, dict):
            counts = (f"{category}: {count}" for category, count in held.items())
            phrases.append(f"{heading} {listing(counts, most) or 'blank'}")
        elif held is None:
            phrases.append(f"{heading} blank")
        else:
            is_spread = heading.endswith(":spread") and heading.removesuffix(":spread") in mixed
            measure = "deviation" if is_spread else f"mean {heading}"
            phrases.append(f"{measure} {held:.5g}" if isinstance(held, float) else f"{measure} {held}")
    return phrases


def side_costs(result: Result, color: str = "color") -> dict[str, float]:
    """What the objective has besides the rigidity."""
    costs = {color: result.color_cost, "move": result.move_cost}
    costs |= {"relation": result.relation_cost, "quota": result.quota_cost}
    return {f"{name} costs": cost for name, cost in costs.items() if cost}
