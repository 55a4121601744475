"""Schedules, however their times are written, and observed delays."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ...formats.hints import read_with_tried_hints
from ...formats.source import Source, load
from ...formats.tables.account import report
from ...formats.tables.frames import row_labels
from ...formats.tables.grid import Grid
from ...formats.tables.resolver import place_roles
from ...model.arrays import Floats
from ...model.errors import InputError, show
from .checks import stated_ends, warn_of_journeys, warn_of_week_grid
from .columns import Columns
from .roles import DELAY, DELAYS, SCHEDULE
from .spans import in_minutes, times_of_day, with_dates, written_times
from .timing import NO_TASKS, TIMES, Calendar

_T = TypeVar("_T")
Cells = Mapping[str, Mapping[Any, str]]  # by further heading, and then by task
Span = tuple[int, float, float]  # a row, a start and an end


@dataclass(frozen=True)
class Schedule:
    tasks: list[tuple[Any, float, float]]
    written: dict[str, tuple[str, str]]  # each task's times as the file has them
    delays: list[float] | None
    kind: str
    has_ids: bool  # otherwise the tasks are numbered by their rows, from 1
    cells: Cells


def _named(calendar: Calendar, spans: list[Span]) -> dict[str, Span]:
    """An id that comes back names another task, as a flight number does each day. A row that comes back does not."""
    grid, lines = calendar.grid, calendar.lines
    ids = calendar.texts(calendar.columns.id) or list(map(str, (calendar.rows + 1).tolist()))
    if "" in ids and grid.width <= 3:
        raise calendar.error(ids.index(""), "a task needs an id, a start and an end")
    alike = Counter((ids[row], start, end) for row, start, end in spans)
    doubtful = {lines[row] for row, start, end in spans if alike[ids[row], start, end] > 1}
    whole = {line: tuple(cells) for cells, line in grid.rows() if line in doubtful} if doubtful else {}
    tasks: dict[str, Span] = {}
    seen, times, given = set(), Counter[str](), set(ids)
    for row, start, end in spans:
        key = (whole.get(lines[row], row), start)
        if key in seen:
            continue
        seen.add(key)
        label = name = ids[row] or f"row {row + 1}"
        while label in tasks or (label != name and label in given):
            times[name] += 1
            label = f"{name} #{times[name] + 1}"
        if end < start:
            raise calendar.error(row, f"task {show(label)} ends before it starts")
        tasks[label] = row, start, end
    if times:
        grid.notes.append("repeated ids are numbered, as in " + show(f"{next(iter(times))} #2"))
    if len(tasks) < len(spans):
        grid.notes.append(f"rows that repeat another count once ({len(spans) - len(tasks):,})")
    return tasks


def _delays(calendar: Calendar, lengths: Floats) -> list[float] | None:
    columns = calendar.columns
    columns.delay = columns.delay or columns.likeliest_delay()
    minutes = columns.matching(columns.free("number"), "^minutes$")[:1]
    # Beside a start and an end, "minutes" is a delay unless it is the task's length.
    if not columns.delay and minutes and not np.allclose(calendar.lengths(minutes, gaps=True), lengths):
        columns.delay = minutes
    if not columns.delay:
        return None
    delays = calendar.lengths(columns.delay, gaps=True)
    missing = np.isnan(delays).sum()
    if 0 < missing < len(delays):
        calendar.grid.notes.append(f"{missing:,} of the delays are missing")
    return delays[np.isfinite(delays)].tolist() or None


def read_schedule(source: Source, times: Collection[str] = (), further: Collection[str] = ()) -> Schedule:
    """`times` may say that numbers are "hhmm" or plain "numbers", and that dates are "dmy" or "mdy".

    The columns under the `further` headings are kept as text.
    """
    if not set(times) <= set(TIMES):
        raise InputError(f"times must be among {', '.join(TIMES)}, not {show(times)}")
    return read_with_tried_hints(lambda each: _read(each, each.times, further), replace(source, times=tuple(times)))


def _read(source: Source, times: Collection[str], further: Collection[str]) -> Schedule:
    grid = Grid(source, SCHEDULE)
    grid.require(grid.body, NO_TASKS)
    kept = {heading: [grid.find(heading)] for heading in further}
    columns = Columns(grid, map(grid.find, further))
    calendar = Calendar(columns, times)
    starts, ends = in_minutes(calendar, *times_of_day(calendar))
    rows, firsts, lasts = with_dates(calendar, starts, ends)
    lasts = stated_ends(calendar, rows, firsts, lasts)
    tasks = _named(calendar, list(zip(rows.tolist(), firsts.tolist(), lasts.tolist(), strict=True)))
    warn_of_journeys(columns)
    warn_of_week_grid(columns)
    delays = _delays(calendar, ends - starts)

    def by_task(by_row: list[_T]) -> dict[str, _T]:
        return {label: by_row[row] for label, (row, _, _) in tasks.items()}

    if columns.is_travel:  # of the delays of both ends, the one that counts is known
        grid.confirmed.update(columns.mentioning(columns.free(), DELAY))
    grid.confirmed.update(columns.id)  # it changes no plan, whichever column names the tasks
    report(grid, "rows", kept | columns.used(), {"vertices": len(tasks)}, lines=by_task(calendar.lines))
    texts = written_times(calendar)
    if columns.date:
        texts[0] = list(map("{} {}".format, calendar.texts(columns.date, "-"), texts[0]))
    if not columns.end:
        texts.append([f"+{text}" for text in calendar.texts(columns.duration)])
    cells = {heading: by_task(calendar.texts(column)) for heading, column in kept.items()}
    spans = [(label, start, end) for label, (_, start, end) in tasks.items()]
    return Schedule(spans, by_task(list(zip(*texts, strict=True))), delays, calendar.kind, bool(columns.id), cells)


def schedule_of_frame(frame: Any, columns: Any, times: Collection[str], further: Collection[str]) -> Schedule:
    """The tasks of a DataFrame or a list of dicts, under their own labels."""
    source = load(frame, columns=columns)
    schedule = read_schedule(source, times, further)
    labels = source.originals if schedule.has_ids else row_labels(frame)
    tasks = [(labels.get(label, label), start, end) for label, start, end in schedule.tasks]
    cells = {name: {labels.get(task, task): cell for task, cell in own.items()} for name, own in schedule.cells.items()}
    return replace(schedule, tasks=tasks, cells=cells)


def read_delays(source: Source) -> list[float]:
    grid = Grid(source, DELAYS)
    places = place_roles(grid)
    values = grid.numbers([places["delay"]])[:, 0]
    if np.isinf(values).any():
        raise source.error("a delay must be finite", grid.lines[np.argmax(np.isinf(values))])
    delays = values[~np.isnan(values)]
    if not len(delays):
        raise source.error("there are no delays")
    report(grid, "rows", places, {"delays": len(delays)})
    return list(delays.tolist())
