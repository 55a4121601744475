"""Tables of colors: a name a row, perhaps with limits on its size, a day and other columns."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..model.errors import show, show_some
from ..model.palette import Palette, with_short_times
from .colorings import COLOR
from .foreign import refuse_foreign
from .source import Source, load
from .tables.account import report
from .tables.dates import says_date
from .tables.frames import is_frame, is_records
from .tables.grid import Grid
from .tables.headers import TIME
from .tables.periods import DATE, END, LENGTH, START, read_periods
from .tables.roles import Role, plain
from .tables.scanning import carried_on
from .tables.schema import Schema
from .tables.strays import drop_strays

NAME = Role("name", f"color {COLOR.spellings} label id code no number aircraft tail machine vehicle hall venue")
CAPACITY = Role("capacity", "seats places chairs spots max maxsize maximum limit cap size plätze", numeric=True)
MIN_SIZE = Role("min_size", "min minimum minseats mincapacity least atleast", numeric=True)
COLORS = Schema(
    "a table of colors",
    (NAME, *(replace(role, required=False) for role in (CAPACITY, MIN_SIZE, DATE, START, END, LENGTH))),
)


def _whole(source: Source) -> Source:
    """In a list of one column, a blank is part of a name and parts nothing."""
    return source if source.delimiter or re.search(rb"[,;|\t]", source.text) else replace(source, delimiter=",")


def _limit_columns(grid: Grid, spare: Collection[str]) -> tuple[int | None, int | None]:
    if grid.header is None and not grid.source.columns:
        if all(re.search(TIME, cell) for i in range(1, grid.width) for cell in grid.sample(i)):
            return None, None
        if grid.width > 2 or (grid.width == 2 and not grid.is_numeric(1)):
            raise grid.error("with these columns the table needs a header, such as name,seats,day")
        return 1 if grid.width == 2 else None, None
    free = [i for i in grid.in_use() if plain(grid.headings[i]) not in spare]
    most = [i for i in grid.named(CAPACITY, free) if grid.is_numeric(i) or plain(grid.headings[i]) != "size"]
    least = grid.given(MIN_SIZE, free)
    return next(iter(grid.chosen(CAPACITY) or most), None), next(iter(least), None)


def _limits(grid: Grid, column: int | None, default: float) -> tuple[float, ...] | None:
    if column is None:
        return None
    values = grid.numbers([column])[:, 0]
    if (values < 0).any():
        raise grid.source.error(
            f"column {show(grid.name(column))} must be at least 0", grid.lines[np.argmax(values < 0)]
        )
    return tuple(np.where(np.isnan(values), default, values).tolist())


def _names(grid: Grid, free: list[int], when: Mapping[str, tuple[int, list[str]]]) -> tuple[list[str], list[int]]:
    """From one column, or else from the day and the column that tells its periods apart, as in "Mon 09:00"."""
    if not free:
        raise grid.error("no column holds the names of the colors")
    texts = {i: grid.texts(i) for i in grid.in_use()}
    for role in ("start", "day"):  # a spreadsheet's numbers make poor names
        if role in when and grid.is_numeric(when[role][0]):
            column, cells = when[role]
            texts[column] = cells
    if "start" in when and "end" in when and when["end"][0] < when["start"][0]:
        free = sorted(free, key=lambda i: i == when["end"][0])  # a period goes by its start, wherever its end stands
    days = [*grid.named(DATE, free), *([when["day"][0]] if "day" in when else [])]
    named = sorted((i for i in grid.named(NAME, free) if i not in days), key=grid.is_numeric)  # a name before a number
    choices = [[i] for i in named or free[:1]]
    for day in dict.fromkeys(days):
        texts[day] = carried_on(texts[day])
        choices += [[day, i] for i in [*named, *free] if i not in days]
    choices = [grid.chosen(NAME)] if grid.chosen(NAME) else choices
    for columns in choices:
        names = [" ".join(parts) for parts in zip(*(texts[i] for i in columns), strict=True)]
        if len(set(names)) == len(names) and all(texts[columns[-1]]):
            return names, columns
    names = texts[choices[0][0]]
    if "" in names:
        raise grid.source.error("the name is missing", grid.lines[names.index("")])
    again = next(row for row, name in enumerate(names) if name in names[:row])
    lines = grid.lines[names.index(names[again])], grid.lines[again]
    raise grid.source.error(f"each color needs a name of its own, and {show(names[again])} is given twice", *lines)


def read_palette(source: Source, spare: Collection[str] = (), used: Collection[str] = ()) -> Palette:
    """`spare` are headings that never limit a color's size, and `used` those that the caller will read itself."""
    refuse_foreign(source)
    used = {plain(heading) for heading in used}
    spare, source = {*map(plain, spare), *used}, _whole(source)
    if source.header is None and re.match(rb"(?is)\W*day\b[^\n]*\n(.*\n)?\W*night\b", source.text):
        source = replace(source, header=False)  # these are shifts
    further = Role("other", " ".join(spare), required=False, phrases=says_date)
    grid = Grid(source, replace(COLORS, other_headings=(further,)))
    if not grid.body:
        raise source.error("there are no colors; expected a name a row")
    if grid.header is None and len(grid.body) == 1 and grid.width > 1 and not grid.is_numeric(1):
        raise grid.error("expected a name a row, and these stand in one row")
    if grid.width > 1:
        drop_strays(grid, (grid.chosen(NAME) or grid.in_use())[:1], "a color", by_numbers=False)
    columns = grid.in_use()
    grid.fetch(columns)
    most, least = _limit_columns(grid, spare)
    free = [i for i in columns if i not in (most, least)]
    when = read_periods(grid, free)
    names, naming = _names(grid, free, when)
    if source.made_from:  # its cells may be real dates and times
        short = [name if name in source.originals else with_short_times(name) for name in names]
        names = short if len(set(short)) == len(names) else names
    others = {str(grid.name(i)): tuple(grid.texts(i)) for i in columns}
    others |= {role: tuple(cells) for role, (_, cells) in when.items()}
    palette = Palette.of([source.originals.get(name, name) for name in names])
    palette = replace(palette, capacities=_limits(grid, most, np.inf), min_sizes=_limits(grid, least, 0))
    palette = replace(palette, columns=others, naming=tuple(grid.headings[i] for i in naming))
    grid.notes.append(f"they are {show_some(names, 4)}")
    roles = {"name": naming, "capacity": most, "min_size": least} | {role: i for role, (i, _) in when.items()}
    roles |= {grid.headings[i]: i for i in columns if plain(grid.headings[i]) in used and i not in roles.values()}
    grid.confirmed |= {*naming, *(i for i, _ in when.values())}
    report(grid, "rows", roles, {"colors": len(names)}, names=())
    return palette


def as_palette(colors: Any, spare: Collection[str] = (), used: Collection[str] = ()) -> Palette:
    """From a number, a list of names, a DataFrame, a list of dicts or a mapping of columns."""
    is_columns = isinstance(colors, Mapping) and all(isinstance(each, list | tuple) for each in colors.values())
    if is_columns and len(set(map(len, colors.values()))) == 1:
        colors = [dict(zip(colors, row, strict=True)) for row in zip(*colors.values(), strict=True)]
    if is_records(colors) or (is_frame(colors) and hasattr(colors, "columns")):
        return read_palette(load(colors), spare, used)
    return Palette.of(colors)
