"""The colors of a solve: how many there are, what they are called, and what else is known of each."""

from __future__ import annotations

import contextlib
import operator
import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .errors import InputError, show, show_some
from .limits import MAX_COLORS, whole_number


def as_text(label: object) -> str:
    """A label as a file would hold it."""
    return unicodedata.normalize("NFC", str(label))


def with_short_times(text: str) -> str:
    """Without the midnight that a cell adds to a date, and the seconds that it adds to a time."""
    if ":" not in text:
        return text
    text = re.sub(r"(\d{4}-\d\d-\d\d)[Tt](?=\d\d:)", r"\1 ", text)
    text = re.sub(r"(?<![\d:])(\d\d?:\d\d):00(?![\d:.])", r"\1", text)
    return re.sub(r"(\d{4}-\d\d-\d\d) 00:00(?![\d:])", r"\1", text)


def loosely(name: object) -> str:
    """A name without its case and spacing, and whichever way a cell spells a date or a time."""
    return with_short_times(" ".join(as_text(name).casefold().split()))


class Numerals(dict[Any, Any]):
    """Colors by label, as a file gave them. Where the colors have names, a number here is a name first."""


@dataclass(frozen=True, eq=False)
class Palette:
    """Each tuple has an entry for every color."""

    count: int
    names: tuple[Hashable, ...] | None = None
    capacities: tuple[float, ...] | None = None
    min_sizes: tuple[float, ...] | None = None
    columns: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)  # the rest of a table of colors
    naming: tuple[str, ...] = ()  # the headings of that table that the names come from
    noun: str = "colors"  # what a message calls them

    @classmethod
    def of(cls, colors: Any) -> Palette:
        """From a number of colors, or their names."""
        if isinstance(colors, Palette):
            return colors
        if isinstance(colors, str | bytes) or not isinstance(colors, Iterable) or getattr(colors, "ndim", 1) == 0:
            return cls(whole_number(colors, "colors", 1, MAX_COLORS))
        if isinstance(colors, set | frozenset | Mapping) or getattr(colors, "ndim", 1) != 1:
            raise InputError(f"colors must be a number or a list of names, not {type(colors).__name__}")
        names = tuple(colors.tolist() if hasattr(colors, "tolist") else colors)
        twice = [name for name, times in Counter(map(as_text, names)).items() if times > 1]
        if twice:
            raise InputError(f"each color needs a name of its own, and {show_some(twice, 5)} is given twice")
        return cls(whole_number(len(names), "the number of colors", 1, MAX_COLORS), names)

    def called(self, noun: str) -> Palette:
        return replace(self, noun=noun)

    @cached_property
    def _positions(self) -> dict[str, int]:
        """By name, and also whatever its case and spacing where that leaves no doubt."""
        names = self.names or ()
        times = Counter(map(loosely, names))
        loose = {loosely(name): k for k, name in enumerate(names) if times[loosely(name)] == 1}
        return loose | {as_text(name): k for k, name in enumerate(names)}

    @cached_property
    def _has_numerals(self) -> bool:
        return any(name.isdecimal() for name in self._positions)

    def has_name(self, text: str) -> bool:
        return as_text(text) in self._positions or loosely(text) in self._positions

    def find(self, value: Any, what: str) -> int | None:
        """The position of the color that `value` names or numbers, which may be past the last. None if neither."""
        number = None
        with contextlib.suppress(TypeError):
            number = None if isinstance(value, bool) else operator.index(value)
        if self.names is None:
            return number
        named = self._positions.get(as_text(value), self._positions.get(loosely(value)))
        if number is None:
            # Among names such as 1, 2, 3, a stray 0 is a mistake and not the first color.
            is_position = named is None and isinstance(value, str) and value.isdecimal() and not self._has_numerals
            return int(value) if is_position else named
        if named is None:
            return number if all(isinstance(name, str) for name in self.names) else None
        if isinstance(self.names[named], str) and named != number < self.count:
            either = f"the color named {show(self.names[named])} or the one in position {number}"
            raise InputError(f"{what} is {number}, which may be {either}; give its name as text")
        return named

    def position(self, value: Any, what: str) -> int:
        found = self.find(value, what)
        if found is not None and 0 <= found < self.count:
            return found
        if self.names is None:
            return whole_number(value, what, 0, self.count - 1)
        raise InputError(f"{what} is {show(value)}, and the {self.noun} are {show_some(self.names, 8)}")
