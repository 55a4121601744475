"""Tables of pairs whose colors must lie some way apart, or come in order."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np

from ..model.errors import counted, show, warn
from ..model.limits import MAX_COLORS
from ..model.palette import as_text, loosely
from .source import Source
from .tables.grid import Grid
from .tables.opposites import LEAST, require_sense
from .tables.roles import Role, noun_in, words_of
from .tables.table import place_roles

FIRST = Role("first", "earlier predecessor prerequisite from source")
SECOND = Role("second", "then later successor to target")
DISTANCE = Role("distance", "gap apart separation periods slots least min d value", numeric=True, required=False)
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
_DAYS_AND_HOURS = {"day", "days", "hour", "hours", "minutes", "weeks"}


def _is_heading(cell: str, roles: tuple[Role, ...]) -> bool:
    words = {*words_of(cell)}
    return any(role.is_named_by(cell) for role in roles) or bool(
        noun_in(cell) or words & {*_AFTER, *_BEFORE, *_LOOKING_BACK}
    )


class _Pairs:
    """The labels are known, and so tell a header from a pair."""

    def __init__(self, source: Source, labels: Iterable[Hashable], roles: tuple[Role, ...]) -> None:
        self.known = {as_text(label): label for label in labels}
        self.loose: dict[str, list[Hashable]] = {}
        for text, label in self.known.items():
            self.loose.setdefault(loosely(text), []).append(label)
        grid = Grid(replace(source, header=False), roles)
        if source.header is None and grid.body:
            cells = grid.body[0].cells
            is_named = any(_is_heading(cell, roles) for cell in cells)
            is_header = not self._among(cells) and (is_named or len(grid.body) > 1)
            if is_header and not is_named:
                warn(
                    f"{source.place(grid.body[0].line)}nothing here is in the input, so the line is taken for a header"
                )
            source = replace(source, header=is_header)
        self.grid = grid = Grid(source, roles)
        self.is_chosen = FIRST.name in source.columns or SECOND.name in source.columns
        holding = [i for i in grid.in_use() if 2 * len(self._among(grid.sample(i))) > len(grid.sample(i))]
        if len(holding) > len(roles) and not self.is_chosen:
            way = grid.option(first=holding[0], second=holding[1])
            raise grid.doubt("a row should hold one pair, and these hold more names", [f"{way} to read only two"])
        if len(holding) == 2 and not self.is_chosen:
            if grid.named(SECOND, holding[:1]) or grid.named(FIRST, holding[1:]):
                holding.reverse()
            ends = {FIRST.name: (holding[0] + 1,), SECOND.name: (holding[1] + 1,)}
            grid.source = replace(grid.source, columns={**source.columns, **ends})
        if not grid.body:
            warn(f"{source.place()}the file has no pairs; expected a pair a row")
        self.places = place_roles(grid, roles) if grid.body else {}

    def _among(self, cells: list[str]) -> list[str]:
        return [cell for cell in cells if loosely(cell) in self.loose]

    def _label(self, text: str, line: int) -> Hashable:
        if as_text(text) in self.known:
            return self.known[as_text(text)]
        if len(alike := self.loose.get(loosely(text), [])) == 1:
            return alike[0]
        raise self.grid.source.error(f"{show(text)} is not in the input" if text else "a name is missing", line)

    def read(self) -> list[tuple[Hashable, Hashable]]:
        ends = [self.grid.texts(self.places[role.name]) for role in (FIRST, SECOND)]
        pairs = []
        for u, v, line in zip(*ends, self.grid.lines.tolist(), strict=True):
            pairs.append((self._label(u, line), self._label(v, line)))
            if pairs[-1][0] == pairs[-1][1]:
                raise self.grid.source.error(f"{show(u)} is paired with itself", line)
        return pairs


def read_apart(source: Source, labels: Iterable[Hashable]) -> list[tuple[Hashable, Hashable, int]]:
    """Rows of two labels and the least distance between their colors."""
    table = _Pairs(source, labels, (FIRST, SECOND, replace(DISTANCE, required=True)))
    if not (grid := table.grid).body:
        return []
    column = table.places[DISTANCE.name]
    if column >= grid.width:
        raise source.error("expected two names and a distance; 1 means only that their colors differ", grid.line)
    if _DAYS_AND_HOURS & set(words_of(grid.headings[column].replace("(", " "))) and DISTANCE.name not in source.columns:
        unit = f"a distance counts colors, such as periods, and this one is headed {show(grid.headings[column])}"
        raise grid.doubt(unit, [f"{grid.option(distance=column)} if they are the same"])
    if DISTANCE.name not in source.columns:
        require_sense(grid, DISTANCE.name, column, LEAST)
    pairs, distances = table.read(), grid.numbers([column])[:, 0]
    if (wrong := ~((distances >= 0) & (distances <= MAX_COLORS) & (distances == np.floor(distances)))).any():
        raise source.error("the distance must be a whole number, at least 0", grid.lines[np.argmax(wrong)])
    grid.notes.append(f"{show(pairs[0][0])} and {show(pairs[0][1])} are to be {distances[0]:.0f} or more apart")
    grid.report("rows", table.places, {"pairs": len(pairs)})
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
    table = _Pairs(source, labels, (FIRST, SECOND))
    if not (grid := table.grid).body:
        return []
    if not table.is_chosen:
        first, second = _in_order(grid, table.places[FIRST.name], table.places[SECOND.name])
        table.places = {FIRST.name: first, SECOND.name: second}
    pairs = table.read()
    more = f", and {counted(len(pairs) - 1, 'more such pair')}" * (len(pairs) > 1)
    grid.notes.append(f"{show(pairs[0][0])} is to come before {show(pairs[0][1])}{more}")
    grid.report("rows", table.places, {"pairs": len(pairs)})
    return pairs
