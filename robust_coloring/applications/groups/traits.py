"""The columns to mix: which hold categories and which hold numbers, and how much each counts."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...formats.tables.dates import days_of
from ...model.arrays import Floats, Ints
from ...model.errors import InputError, show, warn
from .columns import Categories, crossed, for_each, number_in
from .requests import MixRequest, mix_request
from .roster import Roster, is_blank, plain

# Numbers under the first headings are labels, and numbers under the second are amounts.
CODES = re.compile(
    "year|class|form|code|id|room|section|group|team|table|cohort|house|zip|postcode|dept|department|school|site|"
    "office|region|country|gender|sex|category|type|track|stream|floor|unit|major"
)
AMOUNTS = re.compile("skill|score|rating|age|ability|handicap|experience|points|mark|gpa|elo|height|weight|strength")
MOST_CODES = 12  # under any other heading, this few whole numbers may be either, and are mixed in both ways
# Even cells can still add up to uneven columns, so each of the crossed columns is mixed too, at this weight.
MARGIN = 0.5


@dataclass(frozen=True, eq=False)
class Trait:
    """A column of the roster. It has categories, numbers or both."""

    heading: str
    weight: float
    categories: tuple[str, ...] = ()
    codes: Ints | None = None  # each person's place in `categories`; -1 for a blank
    numbers: Floats | None = None  # NaN for a blank
    has_spread: bool = False  # the deviations of the numbers are evened out too
    are_dates: bool = False  # the numbers are days since 1970


def _likely_kinds(heading: str, numbers: list[float | None]) -> set[str]:
    known = [number for number in numbers if number is not None and not math.isnan(number)]
    distinct, words = set(known), set(re.findall(r"[^\W\d]+", plain(heading)))
    are_whole = all(number.is_integer() for number in distinct)
    is_amount = any(map(AMOUNTS.fullmatch, words))
    is_code = are_whole and any(map(CODES.fullmatch, words)) and not is_amount
    if None in numbers:
        # A few words among amounts are slips, which the caller names.
        has_slips = numbers.count(None) <= len(known) / 4 and (is_amount or len(distinct) > MOST_CODES)
        return {"number"} if has_slips and not is_code else {"categories"}
    if is_code or not distinct or (len(distinct) <= 2 and not is_amount):
        return {"categories"}
    return {"categories", "number"} if are_whole and len(distinct) <= MOST_CODES and not is_amount else {"number"}


def _days(cells: Sequence[Any], heading: str) -> Floats | None:
    """Reads each distinct text once, since a long column has few."""
    if not all(isinstance(cell, str) for cell in cells):
        return days_of(cells, heading)
    places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
    days = days_of(places, heading)
    return None if days is None else days[[places[cell] for cell in cells]]


def _trait(roster: Roster, request: MixRequest) -> Trait:
    heading = roster.heading(request.columns[0], "mix")
    cells = roster.columns[heading]
    has_spread = "spread" in request.kinds
    days = None if "categories" in request.kinds else _days(cells, str(heading))
    if days is not None:
        return Trait(str(heading), request.weight, numbers=days, has_spread=has_spread, are_dates=True)
    numbers = for_each(number_in, cells)
    kinds = {"number"} if has_spread else request.kinds & {"categories", "number"}
    kinds = kinds or _likely_kinds(str(heading), numbers)
    if "number" in kinds and None in numbers:
        cure = f"correct it, or mix {show(f'{heading}:categories')}"
        raise InputError(f"{roster.cell(heading, numbers.index(None))}, which is not a number; {cure}")
    found = Categories.of(heading, cells) if "categories" in kinds else None
    if all(map(is_blank, cells)):
        warn(f"the column {show(heading)} is blank, so there is nothing to mix")
    elif found and "number" not in kinds and len(found.values) == len(cells) > 2:
        warn(f"no two people have the same {show(heading)}, so there is nothing to mix")
    amounts = np.array(numbers, np.float64) if "number" in kinds else None
    categories, codes = (found.values, found.codes) if found else ((), None)
    return Trait(str(heading), request.weight, categories, codes, amounts, has_spread)


def _crossed_traits(roster: Roster, request: MixRequest) -> Iterator[Trait]:
    parts = [Categories.named(roster, column, "mix") for column in request.columns]
    for found, weight in ((crossed(parts), 1.0), *((part, MARGIN) for part in parts)):
        yield Trait(found.heading, weight * request.weight, found.values, found.codes)


def traits_of(roster: Roster, mix: list[Any]) -> tuple[Trait, ...]:
    """Where a column is asked for twice, the last request for it alone holds, with any spread of the others."""
    requests = [mix_request(request, roster.columns) for request in mix]
    spread = {roster.heading(each.columns[0], "mix") for each in requests if "spread" in each.kinds}
    found: dict[str, Trait] = {}
    for request in requests:
        if len(request.columns) > 1:
            found |= {trait.heading: trait for trait in _crossed_traits(roster, request) if trait.heading not in found}
            continue
        if roster.heading(request.columns[0], "mix") in spread:
            request = request._replace(kinds=request.kinds | {"spread"})
        trait = _trait(roster, request)
        found[trait.heading] = trait
    return tuple(found.values())
