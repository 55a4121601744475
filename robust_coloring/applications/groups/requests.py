"""What an option asks of the roster's columns, as in "year+house:2" or "role=lead:1:2".

A heading may itself hold any of these marks, so a request that is a whole heading is never taken apart.
"""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ...model.errors import InputError, show
from ...model.limits import amount
from .roster import plain

KINDS = ("categories", "number", "spread")
_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")


class MixRequest(NamedTuple):
    columns: tuple[Any, ...]  # several are crossed
    kinds: frozenset[str]
    weight: float


def requests_in(given: Any, joint: str = "=") -> list[Any]:
    """From one request, a list of them, or a mapping from columns to the rest of their requests."""
    if hasattr(given, "items"):
        return [f"{column}{joint}{rest}" for column, rest in given.items()]
    if given is None:
        return []
    return [given] if isinstance(given, str) or not isinstance(given, Iterable) else [*given]


def mix_request(request: Any, headings: Iterable[Any]) -> MixRequest:
    kinds, weight, known = set(), 1.0, set(map(plain, headings))
    while isinstance(request, str) and ":" in request and plain(request) not in known:
        column, _, last = request.rpartition(":")
        if plain(last) in KINDS:
            kinds.add(plain(last))
        elif _NUMBER.fullmatch(last):
            weight = amount(last, f"in mix, the weight of {show(column)}", 1e6)
        else:
            break
        request = column
    is_crossed = isinstance(request, str) and plain(request) not in known and "+" in request.strip("+")
    if (is_crossed or "categories" in kinds) and kinds & {"number", "spread"}:
        raise InputError(f"in mix, {show(request)} is taken as categories, which have no mean or spread")
    columns = tuple(part.strip() for part in request.split("+")) if is_crossed else (request,)
    return MixRequest(columns, frozenset(kinds), weight)


def column_and_rest(request: Any, headings: Iterable[Any]) -> tuple[Any, str | None]:
    """The two sides of "gender=F". There is no rest where the request is a column."""
    known = set(map(plain, headings))
    if not isinstance(request, str) or plain(request) in known or "=" not in request:
        return request, None
    cuts = [found.start() for found in re.finditer("=", request)]
    cut = next((cut for cut in cuts if plain(request[:cut]) in known), cuts[0])
    return request[:cut].strip(), request[cut + 1 :].strip()


def value_and_limits(request: str, rest: str | None, is_value: Callable[[str], bool]) -> tuple[str, float, float]:
    """From "lead:1:2", "lead:1" or "lead::2". A value such as 9:30 is known by being in the column."""
    forms = (re.fullmatch(form, rest or "") for form in (r"(.+): *(\d*) *: *(\d*)", r"(.+): *(\d+)()"))
    readings = [found.groups() for found in forms if found and (found[2] or found[3])]
    if not readings:
        raise InputError(f"a quota is COLUMN=VALUE:LEAST:MOST, such as 'role=lead:1:2', not {show(request)}")
    value, least, most = next((each for each in readings if is_value(each[0])), readings[0])
    if float(least or 0) > float(most or math.inf):
        raise InputError(f"in the quota {show(request)}, the least is above the most")
    return value, float(least or 0), float(most or math.inf)
