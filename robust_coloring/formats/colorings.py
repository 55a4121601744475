"""Tables that give something for each vertex: colorings, and the side constraints.

A reader's `palette` says how to take a color: as a number, or as a name, even one that looks like a number.
With no palette, colors are numbers if they all look like numbers.
"""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..model.errors import InputError, show, show_some
from ..model.limits import MAX_COLORS, MAX_VALUE
from ..model.palette import Numerals, Palette, as_text
from ..model.result import FORMAT_VERSION, Coloring
from .reading import Reading, record
from .results import read_coloring_json
from .source import Source
from .tables.account import report
from .tables.grid import Grid
from .tables.opposites import FORBIDDEN, GIVEN, LEAST, MOST, Sense, require_sense
from .tables.resolver import place_roles
from .tables.roles import Role, plain
from .tables.scanning import Cells, looks_like_number
from .tables.schema import Schema
from .tables.slips import warn_of_near_twins

VERTEX = Role(
    "vertex", "node label id name item exam course task flight region point guest person student pupil player"
)
_COLORS = "colour period slot timeslot cluster resource group class table room gate team stand shift session tisch"
_OWN_HEADERS = ("vertex color", "task resource", "point cluster", "region color", "exam period", "name group")
COLOR = Role("color", _COLORS, numeric=True)
COLOR_COST = Role("cost", "penalty price value", numeric=True)
_AMOUNTS = "size cost price weight students seats count value"
COLORING = Schema("a coloring", (VERTEX, COLOR))
COLOR_COSTS = Schema("a table of costs", (VERTEX, COLOR, COLOR_COST))
SIZES = Schema("a table of sizes", (VERTEX, Role("size", _AMOUNTS, numeric=True)))
MOVE_COSTS = Schema("a table of costs", (VERTEX, Role("cost", f"movecost {_AMOUNTS}", numeric=True)))
CAPACITIES = Schema("a table of capacities", (COLOR, Role("capacity", "seats size limit max maximum", numeric=True)))
MIN_SIZES = Schema("a table of least sizes", (COLOR, Role("min_size", "min minimum least size", numeric=True)))


class NamedColorsError(InputError):
    """A file names the colors, and they have only numbers."""

    def __init__(self, message: str, names: Iterable[str] = (), lenient: bool = False) -> None:
        """If the names are such as "Team 1", `word` is "Team", and they fit any count from `least_count` up."""
        super().__init__(message)
        parts = [re.fullmatch(r"(.+) ([1-9][0-9]{0,8})", name) for name in set(names) if name]
        words = {part[1] if part else None for part in parts}
        self.word = words.pop() if len(words) == 1 else None
        self.least_count = 1 if lenient else max((int(part[2]) for part in parts if part), default=1)


def _grid(source: Source, schema: Schema, palette: Palette | None) -> tuple[Grid, list[int]]:
    """Also gives the columns that are known to name the color: one, or such as a day and a time."""
    grid = Grid(source, schema)
    if COLOR not in schema.roles:
        return grid, []
    if VERTEX in schema.roles and not source.columns and " ".join(grid.headings[:2]) in _OWN_HEADERS:
        grid.source = replace(grid.source, columns={VERTEX.name: (1,)})
        grid.confirmed |= set(grid.in_use())  # -o wrote it, and --keep may have added any others
        return grid, [1]
    if palette and grid.header and source.header is None and any(map(palette.has_name, grid.header.cells)):
        grid = Grid(replace(source, header=False), schema)  # a name such as "Stand" looks like a heading
    return grid, grid.chosen(COLOR) or (_holding_names(grid, palette) if palette and palette.names else [])


def _holding_names(grid: Grid, palette: Palette) -> list[int]:
    """The columns that are headed as the names of the colors were, or else the one that holds such names."""
    headings = list(map(plain, grid.headings))
    alike = [headings.index(plain(each)) for each in palette.naming if each and plain(each) in headings]
    is_whole = len(alike) == len(palette.naming) > 0 and not any(grid.named(VERTEX, [i]) for i in alike)
    if is_whole and all(palette.has_name(name) for name in grid.joined(alike) if name):
        return alike
    holding = grid.holding(palette.has_name)
    named = grid.mentioning(COLOR, holding)
    if len({tuple(grid.sample(i)) for i in named}) > 1:
        raise grid.doubt("several columns may hold the color", (grid.option(color=i) for i in named))
    is_alone = len(holding) == 1 and not grid.is_numeric(holding[0]) and not grid.named(VERTEX, holding)
    return named[:1] or (holding if is_alone else [])


def _numbered(cells: Cells) -> list[Any]:
    values = cells.numbers[:, -1]
    wrong = (values < 0) | (values >= MAX_COLORS) | (values > np.floor(values))
    cells.refuse(wrong, "a color must be a whole number, counting from 0")
    return [None if color != color else int(color) for color in values.tolist()]


def _vet_positions(grid: Grid, cells: Cells, texts: list[str], palette: Palette) -> None:
    """Beside "Table 1" to "Table 9", a bare 3 more likely means "Table 3" than the fourth, unless there is a 0 too."""
    numbers = [text for text in dict.fromkeys(texts) if text.isdecimal() and not palette.has_name(text)]
    numbers = [text for text in numbers if palette.find(text, "") is not None]
    names = [as_text(name) for name in palette.names or ()]
    for text in () if "0" in numbers else numbers:
        for position, name in enumerate(names):
            if position != int(text) and re.fullmatch(rf"\D*0*{int(text)}\D*", name):
                cause = f"{text} may mean {show(name)} or the color in position {text}, counting from 0; write the name"
                raise InputError(cells.place(texts.index(text)) + cause)
    if numbers:
        grid.guess(f"numbers are read as positions among the colors, so that 0 is {show(names[0])}", "write the names")


def _named(grid: Grid, cells: Cells, texts: list[str], palette: Palette | None, lenient: bool) -> list[Any]:
    found = {text: text or None for text in texts}
    if palette is not None:
        _vet_positions(grid, cells, texts, palette)
    for text in filter(None, found) if palette and palette.names else ():
        assert palette is not None and palette.names is not None
        position = palette.find(text if palette.has_name(text) else re.sub(r"^0*(\d+)(\.0+)?$", r"\1", text), "")
        if position is not None and position < palette.count:
            found[text] = as_text(palette.names[position])
        elif not lenient:
            cause = f"{show(text)} is not among the {palette.noun}, which are {show_some(palette.names, 8)}"
            raise InputError(cells.place(texts.index(text)) + cause)
    if not (palette and all(map(palette.has_name, filter(None, found.values())))):
        warn_of_near_twins(grid.source, list(filter(None, found.values())))
    return [found[text] for text in texts]


def _scan(
    source: Source, palette: Palette | None, schema: Schema, lenient: bool = False, sense: Sense | None = None
) -> tuple[Cells, list[Any]]:
    """The vertex is the first of the texts, and an amount the first of the numbers. Each row's color comes beside.

    `sense` is that of the last role.
    """
    (grid, parts), roles = _grid(source, schema, palette), schema.roles
    places = place_roles(grid, {COLOR.name: parts[-1]} if parts else None)
    last = roles[-1].name
    if sense is not None and last not in source.columns:
        require_sense(grid, last, places[last], sense)
    texts, numbers = ([places[r.name] for r in roles if r is not COLOR and r.numeric == n] for n in (False, True))
    if COLOR not in roles:
        cells, colors = grid.scan(texts, numbers), []
    elif palette.names if palette else not all(map(looks_like_number, grid.labels(places[COLOR.name]))):
        cells = grid.scan([*texts, places[COLOR.name]], numbers)
        colors = _named(grid, cells, grid.joined(parts) if len(parts) > 1 else cells.column(-1), palette, lenient)
    else:
        try:
            cells = grid.scan(texts, [*numbers, places[COLOR.name]])
        except InputError as error:
            if grid.sample(places[COLOR.name]) and not grid.is_numeric(places[COLOR.name]):
                raise NamedColorsError(str(error), grid.texts(places[COLOR.name]), lenient) from error
            raise
        colors = _numbered(cells)
    if numbers:
        values = cells.numbers[:, 0]
        least = -MAX_VALUE if roles[-1] is COLOR_COST else 0
        wrong = ~(values >= least) | ((values > MAX_VALUE) & np.isfinite(values))
        cells.refuse(wrong, f"the {last} must be a number, at least {least:g}")
    if texts:
        cells.refuse(cells.texts[:, 0] < 0, "the vertex is missing")
    if sense is not GIVEN:  # a coloring may leave some out
        cells.refuse(np.array([color is None for color in colors]), "the color is missing")
    report(grid, "rows", places, {"rows": len(cells.lines)})
    return cells, colors


def _once_each(cells: Cells, keys: Sequence[Any], values: Sequence[Any]) -> dict[Any, Any]:
    first: dict[Any, int] = {}
    for row, key in enumerate(keys):
        if values[first.setdefault(key, row)] != values[row]:
            raise InputError(f"{cells.place(first[key], row)}{show(key)} is given two different values")
    return {key: values[row] for key, row in first.items()}


def read_colors_given(source: Source, palette: Palette | None = None, lenient: bool = False) -> Mapping[str, int | str]:
    """A coloring, from a table or from JSON. If `lenient`, it may use names that the palette no longer has."""
    if source.is_json():
        coloring = read_coloring_json(source, palette)
        record(Reading(source.name, "json", counts={"vertices": len(coloring)}))
        return coloring
    cells, colors = _scan(source, palette, COLORING, lenient=lenient, sense=GIVEN)
    found = _once_each(cells, cells.column(0), colors)
    return Numerals((label, color) for label, color in found.items() if color is not None)


def read_forbidden(source: Source, palette: Palette | None = None) -> dict[str, list[Any]]:
    cells, colors = _scan(source, palette, COLORING, sense=FORBIDDEN)
    forbidden: dict[str, list[Any]] = {}
    for label, color in zip(cells.column(0), colors, strict=True):
        forbidden.setdefault(label, []).append(color)
    return forbidden


def read_color_costs(source: Source, palette: Palette | None = None) -> dict[str, dict[Any, float]]:
    cells, colors = _scan(source, palette, COLOR_COSTS)
    keys = list(zip(cells.column(0), colors, strict=True))
    costs: dict[str, dict[Any, float]] = {}
    for (label, color), cost in _once_each(cells, keys, cells.numbers[:, 0].tolist()).items():
        costs.setdefault(label, {})[color] = cost
    return costs


def read_vertex_amounts(source: Source, name: str) -> dict[str, float]:
    """`name` is "size" or "cost"."""
    cells, _ = _scan(source, None, SIZES if name == "size" else MOVE_COSTS)
    return _once_each(cells, cells.column(0), cells.numbers[:, 0].tolist())


def read_color_amounts(source: Source, name: str, palette: Palette | None = None) -> dict[Any, float]:
    """`name` is "capacity" or "min_size"."""
    schema, sense = (CAPACITIES, MOST) if name == "capacity" else (MIN_SIZES, LEAST)
    cells, colors = _scan(source, palette, schema, sense=sense)
    return _once_each(cells, colors, cells.numbers[:, 0].tolist())


def coloring_rows(
    coloring: Mapping[Any, Any], names: Sequence[Hashable] | None = None, heading: Sequence[str] = ("vertex", "color")
) -> Iterator[Sequence[object]]:
    yield heading
    for label, color in Coloring(coloring).by_text().items():
        yield label, color if names is None else str(names[color])


def coloring_json(coloring: Mapping[Any, Any], names: Sequence[Hashable] | None = None) -> dict[str, Any]:
    named = {} if names is None else {"color_names": [str(name) for name in names]}
    return {"format_version": FORMAT_VERSION, "coloring": Coloring(coloring).by_text(), **named}
