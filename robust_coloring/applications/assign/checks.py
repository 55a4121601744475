"""Holds a schedule that has been read against the table's other columns."""

import re
from collections.abc import Iterable

import numpy as np

from ...formats.tables.grid import Grid
from ...formats.tables.roles import MENTIONED, plain
from ...model.errors import InputError, show, warn
from .ends import Columns
from .roles import ARRIVAL, DELAY, DEPARTURE, DESTINATION, DURATION, END, ORIGIN, START, kind_of
from .timing import Calendar

_LENGTH = re.compile(r"(air|flight|flying|block|travel|trip|journey|run|running|drive|driving|ride)(time|min|hour)")
_PLACE = re.compile("airport|station|stop|city|town|port|place|location|depot|terminal|address|zone|site|halt")
_SLACK = 20  # minutes by which a task's real length may exceed its planned times


def _length_columns(grid: Grid, columns: Columns) -> list[int]:
    taken = (columns.start, columns.end, columns.duration, columns.id, columns.end_date, *columns.date)
    free = [i for i in grid.in_use() if i not in taken and not grid.named(DELAY, [i], 2 * MENTIONED)]
    named = [i for i in grid.named(DURATION, free) if plain(grid.headings[i]) not in ("minutes", "min", "days")]
    named += [i for i in free if _LENGTH.search(plain(grid.headings[i])) and columns.is_travel]
    return [i for i in named if kind_of(grid, i) in ("number", "clock", "duration")]


def check_lengths(
    calendar: Calendar, columns: Columns, spans: Iterable[tuple[int, float, float]], in_minutes: bool
) -> None:
    """Warns of tasks that are shorter than a spare column says, as a flight is between two local clocks."""
    grid = calendar.grid
    if columns.end is None or columns.duration is not None or not (spare := _length_columns(grid, columns)):
        return
    rows, starts, ends = map(np.array, zip(*spans, strict=True))
    for column in spare:
        try:
            stated = calendar.lengths(column, in_minutes, gaps=True)[rows]
        except InputError:
            continue
        is_in_seconds = np.allclose(stated, 60 * (ends - starts), atol=60)
        if len(short := np.flatnonzero(stated > ends - starts + _SLACK * in_minutes + 1e-9)) and not is_in_seconds:
            task, more = short[0], f" (so are {len(short) - 1:,} more)" * (len(short) > 1)
            cause = f"the task lasts {ends[task] - starts[task]:g}, which is shorter than the {stated[task]:g} in "
            cause += f"column {show(grid.name(column))}{more}"
            way = grid.option(start=columns.start, duration=column)
            place = grid.source.place(grid.lines[calendar.rows[rows[task]]])
            warn(f"{place}{cause}; its times may be in two time zones; to go by that column, give {way}")
            return


def warn_of_journeys(grid: Grid, columns: Columns) -> None:
    """The plan takes no account of where a task leaves its resource."""
    free = [i for i in grid.in_use() if i not in (columns.start, columns.end, columns.end_date, *columns.date)]
    texts = [i for i in free if kind_of(grid, i) == "text"]
    places = [i for i in free if _PLACE.search(plain(grid.headings[i])) and kind_of(grid, i) in ("text", "number")]
    found = []
    for own, others in ((ORIGIN, (START, DEPARTURE)), (DESTINATION, (END, ARRIVAL))):
        named = grid.named(own, [*texts, *places], 2 * MENTIONED)
        named += [i for role in others for i in grid.named(role, texts) + grid.named(role, places, 2 * MENTIONED)]
        found += [i for i in named if i not in found][:1]
    if len(found) == 2:
        both = " and ".join(show(grid.name(i)) for i in found)
        warn(
            f"{grid.source.place()}the columns {both} give an origin and a destination, which are not planned for: "
            "a vehicle may get a task that starts far from where its last one ended"
        )
