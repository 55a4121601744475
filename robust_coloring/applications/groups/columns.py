"""What the cells of a roster's column hold: a category, several of them, a number or a date."""

from __future__ import annotations

import contextlib
import math
import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from ...formats.tables.grid import is_gap
from ...formats.tables.lists import split
from ...formats.together import names_no_group
from ...model.arrays import Ints, classes_of
from ...model.errors import InputError, show, show_some, warn
from .roster import Roster, is_blank, plain

_T = TypeVar("_T")


def number_in(value: Any) -> float | None:
    """NaN for a blank, and None for what is no number."""
    if type(value) is float and abs(value) < 1e100:
        return value
    if is_blank(value) or (isinstance(value, str) and (is_gap(value.strip()) or plain(value) == "unknown")):
        return math.nan
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        number = float(value.strip().removesuffix("%") if isinstance(value, str) else value)
        return number if abs(number) < 1e100 and not isinstance(value, bool | np.bool_) else None
    return None


def text_in(value: Any) -> str:
    """A DataFrame turns 7 into 7.0 when the column has a blank."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if is_blank(value) else str(value).strip()


def _key(text: str) -> str:
    """The same for spellings of a category that differ only in case, spacing, width or a final full stop."""
    key = plain(unicodedata.normalize("NFKC", text))
    return key.removesuffix(".") or key


def _by_size(key: str) -> tuple[int, str]:
    """Sorts words by the alphabet, and after them 9 before 10."""
    return len(key) if key.isdecimal() else 0, key


def is_listing(value: Any) -> bool:
    return isinstance(value, list | tuple | set | frozenset | np.ndarray)


def for_each(convert: Callable[[Any], _T], values: Sequence[Any]) -> list[_T]:
    """Converts each distinct text once, since a long column has few."""
    texts = {value: convert(value) for value in {value for value in values if isinstance(value, str)}}
    return [texts[value] if isinstance(value, str) else convert(value) for value in values]


@dataclass(frozen=True, eq=False)
class Categories:
    heading: str
    values: tuple[str, ...]
    codes: Ints  # each cell's place in `values`; -1 for a blank

    @classmethod
    def of(cls, heading: Any, cells: Sequence[Any], option: str = "") -> Categories:
        """With the `option` that needs them, it warns if there are none."""
        texts = for_each(text_in, cells)
        keys = {text: _key(text) for text in dict.fromkeys(texts) if text}
        if option and not keys:
            warn(f"the column {show(heading)} is blank, so {option} has nothing to go by")
        spelling = {key: text for text, key in reversed(keys.items())}
        order = {key: code for code, key in enumerate(sorted(spelling, key=_by_size))}
        codes = np.array([order[keys[text]] if text else -1 for text in texts], np.int32)
        return cls(str(heading), tuple(spelling[key] for key in order), codes)

    @classmethod
    def named(
        cls, roster: Roster, column: Any, option: str, is_none: Callable[[str], bool] | None = None
    ) -> Categories:
        """`is_none` tells the words that stand for a blank, such as NA."""
        heading = roster.heading(column, option)
        cells = roster.columns[heading]
        gaps = {cell for cell in cells if is_none and isinstance(cell, str) and cell and is_none(cell.strip())}
        if gaps:
            warn(f"in the column {show(heading)}, {show_some(sorted(gaps), 3)} is read as a blank")
            cells = ["" if isinstance(cell, str) and cell in gaps else cell for cell in cells]
        return cls.of(heading, cells, option)

    def find(self, value: Any) -> int | None:
        return next((code for code, known in enumerate(self.values) if _key(known) == _key(value)), None)

    def code_of(self, value: Any, option: str) -> int:
        code = self.find(value)
        if code is None:
            has = f"the column has {show_some(self.values, 8)}" if self.values else "the column is blank"
            raise InputError(f"{option} names the {self.heading} {show(value)}, which nobody has; {has}")
        return code

    def holders(self) -> list[Ints]:
        """The people of each category."""
        return [each.astype(np.int32) for each in classes_of(self.codes) if self.codes[each[0]] >= 0]


def crossed(parts: Sequence[Categories]) -> Categories:
    """A category for each combination. A blank in any part leaves a blank."""
    rows = np.column_stack([part.codes for part in parts])
    codes, known = np.full(len(rows), -1, np.int32), (rows >= 0).all(axis=1)
    cells, which = np.unique(rows[known], axis=0, return_inverse=True)
    codes[known] = which.ravel()
    values = ("+".join(part.values[code] for part, code in zip(parts, cell, strict=True)) for cell in cells.tolist())
    return Categories("+".join(part.heading for part in parts), tuple(values), codes)


def listed_values(roster: Roster, column: Any, option: str) -> tuple[Ints, Categories]:
    """The person and the category of each entry, in a column whose cells may list several."""
    heading = roster.heading(column, option)
    cells = roster.columns[heading]
    marks = "[;|\n\x1f]"
    # Beside a semicolon, a comma is part of a value, as in "Mon, 9:00; Tue, 9:00".
    marks = marks if any(isinstance(cell, str) and re.search(marks, cell) for cell in cells) else ","

    def entries(cell: Any) -> Iterable[str]:
        parts = map(text_in, cell) if is_listing(cell) else split(re.sub(marks, "\n", text_in(cell)), "\n")
        return sorted({_key(part): part for part in parts if not is_gap(part)}.values())

    found = [(v, part) for v, parts in enumerate(for_each(entries, cells)) for part in parts]
    return np.array([v for v, _ in found], np.int32), Categories.of(heading, [part for _, part in found], option)


def households(roster: Roster, column: Any) -> list[list[Hashable]]:
    """The people who share each value, as `together` takes them."""
    found = Categories.named(roster, column, "together", names_no_group)
    others = [value for value in found.values if value in roster and not value.isdecimal()]
    # A party may bear the name of one of its own.
    if any(found.codes[roster.find(value)] != found.values.index(value) for value in others):
        # Ann's cell says Bo and Bo's says Ann: they share no value, but are meant to share a group.
        if len(others) < len(found.values):
            raise InputError(
                f"together names the column {show(found.heading)}, in which {show_some(others, 3)} is a person but "
                f"{show(next(each for each in found.values if each not in others))} is not; "
                "fill it with people of the roster, or with names of households"
            )
        holders = zip(found.values, found.holders(), strict=True)
        return [[roster.names[v] for v in (roster.find(value) or 0, *people.tolist())] for value, people in holders]
    shared = [[roster.names[v] for v in people.tolist()] for people in found.holders() if len(people) > 1]
    if found.values and not shared:
        warn(f"no two people have the same {show(found.heading)}, so nobody is kept together")
    return shared


def party_sizes(roster: Roster, column: Any) -> dict[Hashable, float]:
    """The places that each row takes. A blank takes one."""
    heading = roster.heading(column, "sizes")
    cells = roster.columns[heading]
    sizes = {}
    for v, number in enumerate(for_each(number_in, cells)):
        if number is None or number < 0:
            raise InputError(f"{roster.cell(heading, v)}, which is not a number of places")
        sizes[roster.names[v]] = 1.0 if math.isnan(number) else number
    none = [name for name, size in sizes.items() if not size]
    if none:
        warn(
            f"the column {show(heading)} gives no place to {show_some(none, 3)}; "
            "it must count each party whole, so add 1 if it counts only those who come along"
        )
    return sizes
