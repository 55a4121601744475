"""Schedules, however their times are written, and observed delays."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...formats.source import Source, load
from ...formats.tables.account import report
from ...formats.tables.frames import row_labels
from ...formats.tables.grid import Grid
from ...formats.tables.resolver import read_table
from ...formats.tables.roles import MENTIONED, Role, plain
from ...formats.tables.times import DAY
from ...model.arrays import Floats
from ...model.errors import InputError, show, warn
from .checks import warn_of_journeys, with_stated_lengths
from .columns import choose_columns, choose_delay
from .ends import Columns
from .roles import DELAY, DELAYS, SCHEDULE
from .spans import on_one_clock, times_of_day, with_dates
from .timing import TIMES, Calendar

__all__ = ["DAY", "Schedule", "read_delays", "read_schedule", "schedule_of_frame"]

_CANCELLED = Role("cancelled", "canceled")


@dataclass(frozen=True)
class Schedule:
    tasks: list[tuple[Any, float, float]]
    written: dict[str, tuple[str, str]]  # each task's times as the file has them
    delays: list[float] | None
    kind: str
    has_ids: bool = True  # otherwise the tasks are numbered by their rows, from 1
    cells: Mapping[str, Mapping[Any, str]] = field(default_factory=dict)  # by further heading, and then by task


def _dates_filled_down(grid: Grid, columns: Columns) -> dict[int, list[str]]:
    """A date may stand only on its first row. Where others are written on every row, an empty one is a slip."""
    filled = {}
    for column in columns.date:
        texts, above = grid.texts(column), ""
        if texts[0] and "" in texts and not any(one and one == other for one, other in pairwise(texts)):
            filled[column] = [above := text or above for text in texts]
    grid.notes += ["a row with no date has the one above it"] * bool(filled)
    return filled


def _rows_with_times(grid: Grid, columns: Columns, filled: Collection[int]) -> list[int]:
    """Leaves out a note below the table, and a cancelled flight that has no times."""
    needed = [columns.start, columns.duration if columns.end is None else columns.end]
    needed += [column for column in columns.date if column not in filled]
    gaps = np.array([grid.gaps(i) for i in needed if i is not None])
    lacking = np.asarray(gaps.any(axis=0))
    spared = np.zeros_like(lacking)
    if lacking[-1] and grid.width > 3:
        notes = {line for cells, line in grid.rows() if len(cells) == 1 and " " in cells[0]}
        spared = np.logical_and.accumulate(np.isin(grid.lines, list(notes))[::-1])[::-1]
    for column in grid.named(_CANCELLED, range(grid.width))[:1]:
        cancelled = lacking & np.array([text.lower()[:1] in ("1", "t", "y") for text in grid.texts(column)])
        grid.notes += [f"{cancelled.sum():,} cancelled flights have no times and are left out"] * bool(cancelled.any())
        spared |= cancelled
    if (wrong := lacking & ~spared).any():
        row = int(np.argmax(wrong))
        name = grid.name([i for i in needed if i is not None][int(np.argmax(gaps[:, row]))])
        raise grid.source.error(f"a task needs a start and an end, and column {show(name)} is empty", grid.lines[row])
    return list(np.flatnonzero(~lacking).tolist())


def _named(
    calendar: Calendar, columns: Columns, spans: list[tuple[int, float, float]]
) -> dict[str, tuple[int, float, float]]:
    """An id that comes back names another task, as a flight number does each day. A row that comes back does not."""
    grid = calendar.grid
    ids = [str(row + 1) for row in calendar.rows] if columns.id is None else calendar.texts(columns.id)
    if "" in ids and grid.width <= 3:
        raise calendar.error(ids.index(""), "a task needs an id, a start and an end")
    alike = Counter((ids[row], start, end) for row, start, end in spans)
    lines = {int(grid.lines[calendar.rows[row]]) for row, start, end in spans if alike[ids[row], start, end] > 1}
    whole = {line: tuple(cells) for cells, line in grid.rows() if line in lines} if lines else {}
    tasks: dict[str, tuple[int, float, float]] = {}
    seen, times, given = set(), Counter[str](), set(ids)
    for row, start, end in spans:
        if whole and (cells := whole.get(int(grid.lines[calendar.rows[row]]))):
            if (cells, start) in seen:
                continue
            seen.add((cells, start))
        label = name = ids[row] or f"row {row + 1}"
        while label in tasks or (label != name and label in given):
            times[name] += 1
            label = f"{name} #{times[name] + 1}"
        tasks[label] = row, start, end
    grid.notes += ["repeated ids are numbered, as in " + show(f"{next(iter(times))} #2")] if times else []
    grid.notes += [f"rows that repeat another count once ({len(spans) - len(tasks):,})"] * (len(tasks) < len(spans))
    return tasks


def _delays(calendar: Calendar, columns: Columns, lengths: Floats, in_minutes: bool) -> list[float] | None:
    grid = calendar.grid
    columns.delay = choose_delay(grid, columns)
    minutes = [i for i in range(grid.width) if plain(grid.headings[i]) == "minutes" and i != columns.duration]
    if columns.delay is None and minutes and grid.is_numeric(minutes[0]):
        # Beside a start and an end, "minutes" is a delay unless it is the task's length.
        columns.delay = None if np.allclose(calendar.lengths(minutes[0], False, gaps=True), lengths) else minutes[0]
    if columns.delay is None:
        return None
    delays = calendar.lengths(columns.delay, in_minutes, gaps=True)
    if 0 < (missing := int(np.isnan(delays).sum())) < len(delays):
        grid.notes.append(f"{missing:,} of the delays are missing")
    return delays[np.isfinite(delays)].tolist() or None


def read_schedule(source: Source, times: Collection[str] = (), further: Collection[str] = ()) -> Schedule:
    """`times` may say that numbers are "hhmm" or plain "numbers", and that dates are "dmy" or "mdy".

    The columns under the `further` headings are kept as text.
    """
    if not set(times) <= set(TIMES):
        raise InputError(f"times must be among {', '.join(TIMES)}, not {show(times)}")
    grid = Grid(source, SCHEDULE)
    grid.require(grid.body, "there are no tasks; expected id,start,end rows")
    kept = {heading: grid.find(heading) for heading in further}
    columns = choose_columns(grid, kept.values())
    timed = [i for i in (columns.start, columns.end, columns.end_date, *columns.date) if i is not None]
    grid.fetch([*timed, *(i for i in (columns.id, columns.duration) if i is not None)])
    filled = _dates_filled_down(grid, columns)
    calendar = Calendar(grid, _rows_with_times(grid, columns, filled), times, filled)
    if not calendar.rows:
        raise source.error("there are no tasks; expected id,start,end rows")
    calendar.settle_order(timed)
    kind, starts, ends, texts = times_of_day(calendar, columns)
    if kind == "number" and columns.date and len(grid.labels(columns.date[-1])) > 1:
        if max(ends.max(), starts.max()) > 48 or "numbers" in times:
            if "numbers" not in times:
                raise grid.doubt("the times beside the dates are not clock times", ["--times numbers for minutes"])
        else:
            starts, ends = 60 * starts, 60 * ends
            grid.guess(
                "the times are taken for hours of the day", "write them as 9:00, or give --times numbers for minutes"
            )
        kind = "clock time"
    elif kind != "clock time":
        columns.date, columns.end_date = [], None
    if columns.end is not None and kind != "number" and (moved := on_one_clock(calendar, columns, starts, ends)):
        (starts, ends), columns.end_date = moved, None
    elif kind == "clock time" and columns.end_date is None and columns.end is not None:
        ends = np.where(ends < starts, ends + DAY, ends)
        if columns.is_travel and len(long := np.flatnonzero(ends - starts > 22 * 60)):
            cause = (
                "the task lasts nearly a day; if its times are in two zones, give its length with --column duration="
            )
            warn(f"{source.place(grid.lines[calendar.rows[long[0]]])}{cause}COLUMN")
    dated = with_dates(calendar, columns, starts, ends)
    tasks = _named(calendar, columns, with_stated_lengths(calendar, columns, dated, kind != "number"))
    for label, (row, start, end) in tasks.items():
        if end < start:
            raise calendar.error(row, f"task {show(label)} ends before it starts")
    warn_of_journeys(grid, columns)
    delays = _delays(calendar, columns, ends - starts, kind != "number")
    dates = ["-".join(parts) + " " for parts in zip(*map(calendar.texts, columns.date), strict=True)] or [""] * len(
        starts
    )
    written = {label: (dates[row] + texts[0][row], texts[1][row]) for label, (row, *_) in tasks.items()}
    row_lines = grid.lines[calendar.rows].tolist()
    lines = {label: row_lines[row] for label, (row, *_) in tasks.items()}
    if columns.is_travel:  # of the delays of both ends, the one that counts is known
        grid.confirmed |= set(grid.named(DELAY, grid.in_use(), 2 * MENTIONED)) - {columns.delay or 0}
    if columns.id is not None:
        grid.confirmed.add(columns.id)  # it changes no plan, whichever column names the tasks
    report(grid, "rows", kept | columns.used(), {"vertices": len(tasks)}, lines=lines)
    held = {heading: calendar.texts(column) for heading, column in kept.items()}
    cells = {heading: {label: own[row] for label, (row, *_) in tasks.items()} for heading, own in held.items()}
    spans = [(label, start, end) for label, (_, start, end) in tasks.items()]
    return Schedule(spans, written, delays, kind, columns.id is not None, cells)


def schedule_of_frame(frame: Any, columns: Any, times: Collection[str], further: Collection[str]) -> Schedule:
    """The tasks of a DataFrame or a list of dicts, under their own labels."""
    source = load(frame, columns=columns)
    schedule = read_schedule(source, times, further)
    labels = source.originals if schedule.has_ids else row_labels(frame)
    tasks = [(labels.get(label, label), start, end) for label, start, end in schedule.tasks]
    cells = {name: {labels.get(task, task): cell for task, cell in own.items()} for name, own in schedule.cells.items()}
    return replace(schedule, tasks=tasks, cells=cells)


def read_delays(source: Source) -> list[float]:
    table = read_table(source, DELAYS)
    grid, values = table.grid, table.numbers("delay")
    if np.isinf(values).any():
        raise source.error("a delay must be finite", grid.lines[np.argmax(np.isinf(values))])
    if not len(delays := values[~np.isnan(values)]):
        raise source.error("there are no delays")
    report(grid, "rows", table.places, {"delays": len(delays)})
    return [float(delay) for delay in delays]
