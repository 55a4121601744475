"""Holds a schedule that has been read against the table's other columns."""

from itertools import combinations

import numpy as np

from ...formats.tables.marks import tick_of
from ...model.arrays import Array, Floats
from ...model.errors import InputError, show, show_some, warn
from .columns import Columns
from .roles import ARRIVAL, DELAY, DEPARTURE, DESTINATION, DURATION, END, ORIGIN, START, kind_of_text
from .timing import Calendar

_TRAVEL = "air|flight|flying|block|travel|trip|journey|run|running|drive|driving|ride"
_LENGTH = f"({_TRAVEL})(time|min|hour|dur)|^(block|ete|fahrzeit|flugzeit|reisezeit)$"
_PLACE = "airport|station|stop|city|town|port|place|location|depot|terminal|address|zone|site|halt"
_SLACK = 20  # minutes by which a task's real length may exceed its planned times
_OTHER_UNIT = 20  # a column that is this many times longer is in seconds, or is a distance


def stated_ends(calendar: Calendar, rows: Array, starts: Floats, ends: Floats) -> Floats:
    """Warns of tasks that are shorter than a spare column says, as a flight is between two local clocks.

    A journey is then taken to last as long as that column says, unless the user chose its end.
    """
    grid, columns = calendar.grid, calendar.columns
    if columns.duration:
        return ends
    free = [i for i in columns.free("number clock duration") if not columns.mentioning([i], DELAY)]
    named = columns.matching(grid.named(DURATION, free), "^(?!(minutes|min|days)$)")
    slack, unit = (1e-9, "") if calendar.kind == "number" else (_SLACK, " minutes")
    for column in named + columns.matching(free, _LENGTH) if columns.is_travel else named:
        try:
            stated = calendar.lengths([column], gaps=True)[rows]
        except InputError:
            continue
        is_short = (stated > ends - starts + slack) & (ends >= starts)
        if not is_short.any() or np.nanmedian(stated / np.maximum(ends - starts, 1e-9)) > _OTHER_UNIT:
            continue
        task = is_short.argmax()
        cause = f"{calendar.place(rows[task])}the task's times are {ends[task] - starts[task]:g}{unit} apart, but "
        cause += f"column {show(grid.name(column))} says {stated[task]:g}, so they may be in two time zones; "
        cause += f"such tasks ({is_short.sum():,} of {len(rows):,})"
        if not columns.is_travel or grid.chosen(END):
            warn(f"{cause} go by their times, unless you give {grid.option(start=columns.start, duration=column)}")
            return ends
        warn(f"{cause} go by that column, but only times on one clock give a sure plan")
        return np.where(is_short, starts + stated, ends)
    return ends


def _are_places(origins: list[str], destinations: list[str]) -> bool:
    shared = set(origins) & set(destinations)
    return len(shared) > 1 and not any(map(tick_of, shared)) and not any(map(str.__eq__, origins, destinations))


def warn_of_journeys(columns: Columns) -> None:
    """The plan takes no account of where a task leaves its resource."""
    grid, found = columns.grid, []
    free = [i for i in columns.kinds if i not in columns.start + columns.end + columns.end_date + columns.date]
    texts = [i for i in free if columns.kinds[i] == "text"]
    places = [i for i in columns.matching(free, _PLACE) if columns.kinds[i] in ("text", "number")]
    for own, *others in ((ORIGIN, START, DEPARTURE), (DESTINATION, END, ARRIVAL)):
        named = columns.mentioning(texts + places, own)
        named += [i for role in others for i in grid.named(role, texts) + columns.mentioning(places, role)]
        found += [i for i in named if i not in found][:1]
    if len(found) < 2:  # in any language, two columns that draw on the same places
        pairs = combinations([i for i in texts if i not in columns.id][:20], 2)
        found = next((list(pair) for pair in pairs if _are_places(*map(grid.sample, pair))), [])
    if found:
        warn(
            f"{grid.source.place()}the columns {' and '.join(show(grid.name(i)) for i in found)} give an origin and a "
            "destination, which are not planned for: a vehicle may get a task that starts far from where its last one "
            "ended"
        )


def warn_of_week_grid(columns: Columns) -> None:
    """In a weekly timetable each cell is a task, and here each row is."""
    grid = columns.grid
    days = [i for i, heading in enumerate(grid.headings) if heading[2:] and kind_of_text(heading) == "weekday"]
    if len(days) > 2 and not columns.date and not grid.declared:
        told = f"I took each row for one task on the same day, though {show_some(map(grid.name, days), 3)} are days"
        advice = f"give {grid.option(start=columns.start)} if that is right, or write each task and its days on a row"
        grid.guess(told, advice, None, days)
