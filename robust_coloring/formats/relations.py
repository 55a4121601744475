"""Tables of pairs whose colors must lie some way apart, or come in order."""

from collections.abc import Hashable, Iterable

import numpy as np

from ..model.errors import counted, show, warn
from ..model.limits import MAX_COLORS
from .source import Source
from .tables.account import report
from .tables.grid import Grid
from .tables.labels import Labels
from .tables.opposites import LEAST, require_sense
from .tables.resolver import place_roles
from .tables.roles import THINGS, Role, made_of, noun_in, words_of
from .tables.schema import Schema

FIRST = Role("first", "earlier predecessor prerequisite from source")
SECOND = Role("second", "then later successor to target")
DISTANCE = Role(
    "distance",
    "gap apart separation periods slots least min d value",
    numeric=True,
    phrases=made_of("min minimum least gap distance apart periods slots"),
)
# In the second heading, these say that its column comes first: "depends on", "must follow".
_LOOKING_BACK = {
    "follow",
    "follows",
    "depends",
    "dependency",
    "dependencies",
    "requires",
    "needs",
    "previous",
    "preceded",
}
_AFTER, _BEFORE = {"after", "nach", "apres", "despues", "dopo"}, {"before", "vor", "avant", "antes", "prima"}
_VERBS = {"must", "should", "is", "be", "come", "comes", "goes", "runs", "starts", "held", "scheduled", "only"}
_TURNING = {"not", "no", "never", "cannot", "of", "for"}  # as in "prerequisite for"
_EMPTY = "the file has no pairs; expected a pair a row"
_DAYS_AND_HOURS = {"day", "days", "hour", "hours", "minutes", "weeks"}
_ORDER_WORDS = made_of(
    " ".join([*_LOOKING_BACK, *_AFTER, *_BEFORE, *_VERBS, "first second on by following vertex node item"])
    + f" {FIRST.spellings} {SECOND.spellings} {THINGS}"
)


def _is_heading(cell: str) -> bool:
    return bool(noun_in(cell) or {*words_of(cell)} & {*_AFTER, *_BEFORE, *_LOOKING_BACK})


_OTHERS = (Role("other", required=False, phrases=_is_heading),)
DISTANCES = Schema("a table of distances", (FIRST, SECOND, DISTANCE), other_headings=_OTHERS)
ORDER = Schema("a table of order", (FIRST, SECOND), other_headings=_OTHERS)


def _placed(grid: Grid, known: Labels) -> dict[str, int]:
    """The ends are the two columns that hold labels, unless the user chose them."""
    holding = [] if {FIRST.name, SECOND.name} & grid.declared else grid.holding(known.find)
    if len(holding) > len(grid.roles):
        way = grid.option(first=holding[0], second=holding[1])
        raise grid.doubt("a row should hold one pair, and these hold more names", [f"{way} to read only two"])
    if len(holding) != 2:
        return place_roles(grid)
    if grid.named(SECOND, holding[:1]) or grid.named(FIRST, holding[1:]):
        holding.reverse()
    return place_roles(grid, {FIRST.name: holding[0], SECOND.name: holding[1]})


def _pairs(grid: Grid, places: dict[str, int], known: Labels) -> list[tuple[Hashable, Hashable]]:
    def label(text: str, line: int) -> Hashable:
        found = known.find(text)
        if found is None:
            raise grid.source.error(f"{show(text)} is not in the input" if text else "a name is missing", line)
        return known.by_text[found]

    pairs = []
    for u, v, line in zip(*(grid.texts(places[end.name]) for end in (FIRST, SECOND)), grid.lines.tolist(), strict=True):
        pairs.append((label(u, line), label(v, line)))
        if pairs[-1][0] == pairs[-1][1]:
            raise grid.source.error(f"{show(u)} is paired with itself", line)
    return pairs


def read_apart(source: Source, labels: Iterable[Hashable]) -> list[tuple[Hashable, Hashable, int]]:
    """Rows of two labels and the least distance between their colors."""
    known = Labels(labels)
    grid = Grid(source, DISTANCES, known.find)
    if not grid.body:
        warn(source.place() + _EMPTY)
        return []
    places = _placed(grid, known)
    column = places[DISTANCE.name]
    if column >= grid.width:
        raise grid.error("expected two names and a distance; 1 means only that their colors differ")
    if _DAYS_AND_HOURS & set(words_of(grid.headings[column].replace("(", " "))) and DISTANCE.name not in source.columns:
        unit = f"a distance counts colors, such as periods, and this one is headed {show(grid.headings[column])}"
        raise grid.doubt(unit, [f"{grid.option(distance=column)} if they are the same"])
    if DISTANCE.name not in source.columns:
        require_sense(grid, DISTANCE.name, column, LEAST)
    pairs, distances = _pairs(grid, places, known), grid.numbers([column])[:, 0]
    wrong = ~((distances >= 0) & (distances <= MAX_COLORS) & (distances == np.floor(distances)))
    if wrong.any():
        raise source.error("the distance must be a whole number, at least 0", grid.lines[np.argmax(wrong)])
    grid.notes.append(f"{show(pairs[0][0])} and {show(pairs[0][1])} are to be {distances[0]:.0f} or more apart")
    report(grid, "rows", places, {"pairs": len(pairs)})
    return [(u, v, int(distance)) for (u, v), distance in zip(pairs, distances.tolist(), strict=True)]


def _in_order(grid: Grid, first: int, second: int) -> tuple[int, int]:
    """The earlier column and the later one, by what their headings say."""
    if grid.header is None or second >= grid.width:
        return first, second
    left, right = (words_of(grid.headings[i]) for i in (first, second))
    if not (_TURNING & {*left[-1:], *right[-1:]} or _TURNING & {*left, *right} - {"of", "for"}):
        if FIRST.is_named_by(grid.headings[first]) or SECOND.is_named_by(grid.headings[second]):
            return first, second
        if _BEFORE & {*left} and _AFTER & {*right}:
            return first, second
        if (
            _LOOKING_BACK & {*right}
            or (_AFTER & {*right} and _VERBS & {*right})
            or (_AFTER & {*left} and _BEFORE & {*right})
        ):
            return second, first
        # "Exam after" may head what comes after, or what the other comes after. So may "exam before".
        if not (_AFTER | _LOOKING_BACK) & {*left, *right} and not (_BEFORE & {*right[1:]} and not _VERBS & {*right}):
            return first, second
    ways = [grid.option(first=one, second=other) for one, other in sorted([(first, second), (second, first)])]
    raise grid.doubt("the headings leave it open which of a pair comes first", ways)


def read_before(source: Source, labels: Iterable[Hashable]) -> list[tuple[Hashable, Hashable]]:
    """Rows of two labels, of which the first is to have the lower color."""
    known = Labels(labels)
    grid = Grid(source, ORDER, known.find)
    if not grid.body:
        warn(source.place() + _EMPTY)
        return []
    places = _placed(grid, known)
    if not grid.declared:
        first, second = _in_order(grid, places[FIRST.name], places[SECOND.name])
        places = {FIRST.name: first, SECOND.name: second}
        if grid.header and not all(
            _ORDER_WORDS(grid.headings[i]) or len(grid.headings[i]) < 2 for i in (first, second)
        ):
            grid.confirmed.clear()  # an unknown word may turn the order round
    pairs = _pairs(grid, places, known)
    more = f", and {counted(len(pairs) - 1, 'more such pair')}" if pairs[1:] else ""
    grid.notes.append(f"{show(pairs[0][0])} is to come before {show(pairs[0][1])}{more}")
    report(grid, "rows", places, {"pairs": len(pairs)})
    return pairs
