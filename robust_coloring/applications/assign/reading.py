"""Schedules, however their times are written, and observed delays."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from typing import Any

import numpy as np

from ...formats.source import Source, load
from ...formats.tables.account import report
from ...formats.tables.frames import row_labels
from ...formats.tables.grid import Grid
from ...formats.tables.resolver import read_table
from ...formats.tables.roles import Role, plain
from ...model.arrays import Floats
from ...model.errors import InputError, show
from .checks import warn_of_journeys, warn_of_week_grid, with_stated_lengths
from .choosing import Columns, mentioning
from .columns import choose_columns, choose_delay
from .roles import DELAY, DELAYS, SCHEDULE
from .spans import in_minutes, times_of_day, with_dates
from .timing import TIMES, Calendar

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
    if filled:
        grid.notes.append("a row with no date has the one above it")
    return filled


def _rows_with_times(grid: Grid, columns: Columns, filled: Collection[int]) -> list[int]:
    """Leaves out a note below the table, and a cancelled flight that has no times."""
    used = columns.used()
    needed = used["start"] + (used["end"] or used["duration"]) + [i for i in columns.date if i not in filled]
    gaps = np.array([grid.gaps(i) for i in needed])
    lacking = np.asarray(gaps.any(axis=0))
    spared = np.zeros_like(lacking)
    if lacking[-1] and grid.width > 3:
        notes = {line for cells, line in grid.rows() if len(cells) == 1 and " " in cells[0]}
        spared = np.logical_and.accumulate(np.isin(grid.lines, list(notes))[::-1])[::-1]
    for column in grid.named(_CANCELLED, range(grid.width))[:1]:
        cancelled = lacking & np.array([text.lower()[:1] in ("1", "t", "y") for text in grid.texts(column)])
        if cancelled.any():
            grid.notes.append(f"{cancelled.sum():,} cancelled flights have no times and are left out")
        spared |= cancelled
    if (wrong := lacking & ~spared).any():
        row = int(np.argmax(wrong))
        name = grid.name(needed[int(np.argmax(gaps[:, row]))])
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
    if times:
        grid.notes.append("repeated ids are numbered, as in " + show(f"{next(iter(times))} #2"))
    if len(tasks) < len(spans):
        grid.notes.append(f"rows that repeat another count once ({len(spans) - len(tasks):,})")
    return tasks


def _delays(calendar: Calendar, columns: Columns, lengths: Floats, has_unit: bool) -> list[float] | None:
    grid = calendar.grid
    columns.delay = choose_delay(grid, columns)
    minutes = [i for i in range(grid.width) if plain(grid.headings[i]) == "minutes" and i != columns.duration]
    if columns.delay is None and minutes and grid.is_numeric(minutes[0]):
        # Beside a start and an end, "minutes" is a delay unless it is the task's length.
        columns.delay = None if np.allclose(calendar.lengths(minutes[0], False, gaps=True), lengths) else minutes[0]
    if columns.delay is None:
        return None
    delays = calendar.lengths(columns.delay, has_unit, gaps=True)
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
    used = columns.used()
    grid.fetch(chain(*used.values()))
    filled = _dates_filled_down(grid, columns)
    calendar = Calendar(grid, _rows_with_times(grid, columns, filled), times, filled)
    if not calendar.rows:
        raise source.error("there are no tasks; expected id,start,end rows")
    calendar.settle_order(used["start"] + used["end"] + used["date"])
    kind, starts, ends, texts = times_of_day(calendar, columns)
    kind, starts, ends = in_minutes(calendar, columns, kind, starts, ends)
    dated = with_dates(calendar, columns, starts, ends)
    tasks = _named(calendar, columns, with_stated_lengths(calendar, columns, dated, kind != "number"))
    for label, (row, start, end) in tasks.items():
        if end < start:
            raise calendar.error(row, f"task {show(label)} ends before it starts")
    warn_of_journeys(grid, columns)
    warn_of_week_grid(grid, columns)
    delays = _delays(calendar, columns, ends - starts, kind != "number")
    rows = {label: row for label, (row, *_) in tasks.items()}
    if columns.date:
        dates = map("-".join, zip(*map(calendar.texts, columns.date), strict=True))
        texts[0] = [f"{date} {time}" for date, time in zip(dates, texts[0], strict=True)]
    written = {label: (texts[0][row], texts[1][row]) for label, row in rows.items()}
    row_lines = grid.lines[calendar.rows].tolist()
    lines = {label: row_lines[row] for label, row in rows.items()}
    if columns.is_travel:  # of the delays of both ends, the one that counts is known
        grid.confirmed |= set(mentioning(grid, grid.in_use(), DELAY)) - {columns.delay or 0}
    grid.confirmed |= set(used["id"])  # it changes no plan, whichever column names the tasks
    report(grid, "rows", kept | columns.used(), {"vertices": len(tasks)}, lines=lines)
    held = {heading: calendar.texts(column) for heading, column in kept.items()}
    cells = {heading: {label: own[row] for label, row in rows.items()} for heading, own in held.items()}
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
