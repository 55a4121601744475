"""Tasks on aircraft, gates or rooms, so that delays cause the fewest collisions."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ... import InputError, Instance, Result
from ...formats.colorings import coloring_rows
from ...formats.palettes import as_palette
from ...model.budget import Budget
from ...model.errors import show
from ...model.limits import MAX_COLORS, amount, whole_number
from ...model.palette import Palette
from ...model.reasons import Words
from ...model.result import Json
from ...stages import solve_within, without_coloring
from ..common import ColumnsByRole, Rules, SolveOptions, is_table, sorted_out
from .access import Access
from .collisions import delays_of, instance_of, minutes
from .eligibility import NOT_CAPACITIES, needs_of
from .overlay import Overlay
from .reading import Cells, Schedule, schedule_of_frame

MOST_BANS = 20_000_000  # beyond which they are stated as quotas: a quicker search against memory
Task = tuple[Hashable, float, float]
WORDS = Words(
    vertex="task", vertices="tasks", conflict="overlap", color="resource", colors="resources", coloring="assignment"
)


@dataclass(frozen=True)
class Assignment:
    """What `assign_tasks` found.

    Attributes:
        result: Its `coloring` gives each task's resource, and its `rigidity` is the expected number of collisions.
        resources_needed: The fewest resources that can hold the tasks if none is late.
        resources_needed_is_exact: Whether that many are known to be enough. Under rules it may be only a lower bound.
        tasks: Each task as `(id, start, end)`, with dates and clock times in minutes.
    """

    result: Result
    resources_needed: int
    tasks: tuple[Task, ...]
    resources_needed_is_exact: bool = True

    def rows(self) -> Iterator[Sequence[object]]:
        """The table that `-o` writes, with its heading."""
        return coloring_rows(self.result.coloring or {}, self.result.color_names, ("task", "resource"))

    def to_dict(self) -> Json:
        """The object that `--json` prints."""
        own = {"resources_needed": self.resources_needed, "expected_collisions": self.result.rigidity}
        return self.result.to_dict() | own | {"resources_needed_is_exact": self.resources_needed_is_exact}


def _tasks(given: Iterable[Sequence[Any]]) -> tuple[Task, ...]:
    tasks: dict[Hashable, Task] = {}
    for row in given:
        try:
            label, start, end = row
            task = label, float(minutes(start)), float(minutes(end))
            repeated = tasks.setdefault(label, task) is not task
        except (TypeError, ValueError) as error:
            raise InputError(f"a task must be (id, start, end), not {show(row)}") from error
        if repeated or not -1e100 < task[1] <= task[2] < 1e100:
            raise InputError(f"task {show(label)} {'is listed twice' if repeated else 'must not end before it starts'}")
    return tuple(tasks.values())


def _solve(
    instance: Instance, access: Access, palette: Palette, budget: Budget, rules: Rules, options: SolveOptions
) -> Result:
    start = access.first_plan() if rules.start is None and rules.move_cost is None else None
    # A rule may speak of any resource, a reason for failing would count them, and so would a distance between plans.
    is_plain = start is not None and (start >= 0).all() and not access.rules.in_use and options.solutions == 1
    if access.suited is not None and is_plain:
        overlay = Overlay(access.suited.by_vertex(access.order))
        keywords = options.keywords(rules._replace(start=overlay.color_of[start], forbid=overlay.allowed.bans()))
        result = solve_within(budget, instance, overlay.resources.shape[1], WORDS, keywords, overlay.resources_in)
        return replace(result, colors=palette.count, color_names=palette.names, moved=())
    if access.suited is not None and access.suited.ban_count <= MOST_BANS:
        rules = rules._replace(forbid=access.bans())
    elif access.suited is not None:
        rules = rules._replace(quotas=[*access.rules.quotas, *access.suited.by_vertex(access.order).quotas()])
    if start is None:
        return solve_within(budget, instance, palette, WORDS, options.keywords(rules))
    result = solve_within(budget, instance, palette, WORDS, options.keywords(rules._replace(start=start)))
    return replace(result, moved=(), alternatives=tuple(replace(each, moved=()) for each in result.alternatives))


def assign_tasks(
    tasks: Iterable[Sequence[Any]] | Any,
    resources: int | Sequence[Hashable] | Any,
    *,
    match: str | Iterable[str] = (),
    fits: str | Iterable[str] = (),
    turnaround: Any = 0,
    mean_delay: Any = None,
    delays: Iterable[Any] | None = None,
    columns: ColumnsByRole | None = None,
    times: str | Iterable[str] = (),
    **options: Any,
) -> Assignment:
    """Put tasks on resources so that delays cause the fewest collisions, and return an `Assignment`.

    Args:
        tasks: A list of `(id, start, end)`, or a table, which is read as a file is. A table is a DataFrame or a list of
            dicts. Times are numbers, or datetimes, which count in minutes.
        resources: Their number, their names, or a table of them.
        match: Columns of both tables. A task may use a resource whose cell lists the task's value.
        fits: Columns of both tables. A task may use a resource whose number is at least the task's. Here and in
            `match`, write "students=seats" where the headings differ.
        turnaround: How long after a task's end its resource is free.
        mean_delay: A task ends late by an exponential time with this mean.
        delays: Observed delays, by one of which a task ends late. A table's own are used unless others are given.
        columns: The headings of the roles "id", "start", "end", "duration", "date" and "delay".
        times: How to read a table's times, as "hhmm" or "numbers", and its dates, as "dmy" or "mdy".
        **options: Those of `solve`.
    """
    needs = needs_of(match, fits)
    cells: Cells = {}
    if is_table(tasks):
        written = [times] if isinstance(times, str) else list(times)
        tasks = schedule_of_frame(tasks, columns, written, [need.of_task for need in needs])
    elif columns or times:
        raise InputError(f"columns and times say how to read a DataFrame, and this is a {type(tasks).__name__}")
    if isinstance(tasks, Schedule):
        delays = tasks.delays if mean_delay is None and delays is None else delays
        cells, tasks = tasks.cells, tasks.tasks
    elif needs:
        raise InputError(f"{needs[0].option} needs the tasks as a table: a DataFrame or a list of dicts")
    budget, rules, how = sorted_out(**options)
    given = _tasks(tasks)
    if not isinstance(resources, Iterable | Palette):
        resources = whole_number(resources, "resources", 1, MAX_COLORS)
    palette = as_palette(resources, NOT_CAPACITIES, [need.of_resource for need in needs]).called("resources")
    lateness, labels = delays_of(mean_delay, delays), tuple(task[0] for task in given)
    starts, ends = (np.array([task[i] for task in given], np.float64) for i in (1, 2))
    rounding = 4 * np.spacing(np.abs(ends).max(initial=1))  # 0.1 + 0.2 must not overlap 0.3
    frees = ends + amount(minutes(turnaround), "turnaround") - rounding

    access = Access(labels, starts, frees, palette, rules, needs, cells)
    needed = access.least_needed()
    obstacle = access.obstacle()
    if obstacle:
        reason, clique = obstacle[0].worded(replace(WORDS, color_names=palette.names)), obstacle[1]
        result = without_coloring(
            budget,
            palette,
            how.method,
            status="infeasible",
            stop_reason="proved",
            reason=reason,
            clique=clique,
            uncolorable=clique,
        )
        return Assignment(result, needed, given, not needs and not access.rules.in_use)

    instance = instance_of(labels, access.pools(), starts, frees, lateness)
    result = _solve(instance, access, palette, budget, rules, how)
    return Assignment(result, needed, given, access.is_enough(needed, result.coloring))
