"""Holds a schedule that has been read against the table's other columns."""

import re
from itertools import combinations

import numpy as np

from ...formats.tables.grid import Grid
from ...formats.tables.marks import tick_of
from ...formats.tables.roles import plain
from ...model.errors import InputError, show, show_some, warn
from .choosing import Columns, mentioning
from .roles import ARRIVAL, DELAY, DEPARTURE, DESTINATION, DURATION, END, ORIGIN, START, kind_of, kind_of_text
from .timing import Calendar

Spans = list[tuple[int, float, float]]  # a row, a start and an end
_LENGTH = re.compile(
    "(air|flight|flying|block|travel|trip|journey|run|running|drive|driving|ride)(time|min|hour|dur)"
    "|^(block|ete|fahrzeit|flugzeit|reisezeit)$"
)
_PLACE = re.compile("airport|station|stop|city|town|port|place|location|depot|terminal|address|zone|site|halt")
_SLACK = 20  # minutes by which a task's real length may exceed its planned times
_OTHER_UNIT = 20  # a column that is this many times longer is in seconds, or is a distance


def _length_columns(grid: Grid, columns: Columns) -> list[int]:
    free = [i for i in columns.spare(grid) if not mentioning(grid, [i], DELAY)]
    named = [i for i in grid.named(DURATION, free) if plain(grid.headings[i]) not in ("minutes", "min", "days")]
    named += [i for i in free if _LENGTH.search(plain(grid.headings[i])) and columns.is_travel]
    return [i for i in named if kind_of(grid, i) in ("number", "clock", "duration")]


def with_stated_lengths(calendar: Calendar, columns: Columns, spans: Spans, in_minutes: bool) -> Spans:
    """Warns of tasks that are shorter than a spare column says, as a flight is between two local clocks.

    A journey is then taken to last as long as that column says, unless the user chose its end.
    """
    grid = calendar.grid
    if columns.end is None or columns.duration is not None or not (spare := _length_columns(grid, columns)):
        return spans
    rows, starts, ends = map(np.array, zip(*spans, strict=True))
    for column in spare:
        try:
            stated = calendar.lengths(column, in_minutes, gaps=True)[rows]
        except InputError:
            continue
        is_short = (stated > ends - starts + (_SLACK if in_minutes else 1e-9)) & (ends >= starts)
        if not is_short.any() or np.nanmedian(stated / np.maximum(ends - starts, 1e-9)) > _OTHER_UNIT:
            continue
        task = int(np.argmax(is_short))
        place = grid.source.place(grid.lines[calendar.rows[rows[task]]])
        unit = " minutes" if in_minutes else ""
        cause = f"the task's times are {ends[task] - starts[task]:g}{unit} apart, but column "
        cause += f"{show(grid.name(column))} says {stated[task]:g}, so they may be in two time zones"
        such = f"such tasks ({is_short.sum():,} of {len(rows):,})"
        if not columns.is_travel or grid.chosen(END):
            way = grid.option(start=columns.start, duration=column)
            warn(f"{place}{cause}; {such} go by their times, unless you give {way}")
            return spans
        warn(f"{place}{cause}; {such} go by that column, but only times on one clock give a sure plan")
        ends = np.where(is_short, starts + stated, ends)
        return list(zip(rows.tolist(), starts.tolist(), ends.tolist(), strict=True))
    return spans


def _are_places(origins: list[str], destinations: list[str]) -> bool:
    shared = set(origins) & set(destinations)
    return len(shared) > 1 and not any(map(tick_of, shared)) and not any(map(str.__eq__, origins, destinations))


def warn_of_journeys(grid: Grid, columns: Columns) -> None:
    """The plan takes no account of where a task leaves its resource."""
    free = [i for i in grid.in_use() if i not in (columns.start, columns.end, columns.end_date, *columns.date)]
    texts = [i for i in free if kind_of(grid, i) == "text"]
    places = [i for i in free if _PLACE.search(plain(grid.headings[i])) and kind_of(grid, i) in ("text", "number")]
    found = []
    for own, others in ((ORIGIN, (START, DEPARTURE)), (DESTINATION, (END, ARRIVAL))):
        named = mentioning(grid, texts + places, own)
        named += [i for role in others for i in grid.named(role, texts) + mentioning(grid, places, role)]
        found += [i for i in named if i not in found][:1]
    if len(found) < 2:  # in any language, two columns that draw on the same places
        pairs = combinations([i for i in texts if i != columns.id][:20], 2)
        found = next(([i, j] for i, j in pairs if _are_places(grid.sample(i), grid.sample(j))), [])
    if len(found) == 2:
        both = " and ".join(show(grid.name(i)) for i in found)
        warn(
            f"{grid.source.place()}the columns {both} give an origin and a destination, which are not planned for: "
            "a vehicle may get a task that starts far from where its last one ended"
        )


def warn_of_week_grid(grid: Grid, columns: Columns) -> None:
    """In a weekly timetable each cell is a task, and here each row is."""
    days = [i for i, heading in enumerate(grid.headings) if heading[2:] and kind_of_text(heading) == "weekday"]
    if len(days) > 2 and not columns.date and not grid.declared:
        told = f"I took each row for one task on the same day, though {show_some(map(grid.name, days), 3)} are days"
        advice = f"give {grid.option(start=columns.start)} if that is right, or write each task and its days on a row"
        grid.guess(told, advice, None, days)
