"""The timetable and the Gantt chart: rows of bars, each labelled only if its label fits inside it."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from .. import Result
from ..applications import Assignment, Timetable
from ..applications.exams.periods import periods_of, with_days
from ..applications.exams.spacing import Calendar
from ..applications.exams.timetable import enrolments_in, periods_in, rooms_text
from ..model.errors import counted
from ..model.palette import Palette
from .canvas import ACCENT, FAINT, WARNING, ink_on, legend_below, literal, new_figure, patches
from .exams_report import sitting
from .kinds import ranks_pairs
from .labels import in_points, settle, width_of
from .panels import whole_ticks
from .times import mark_times
from .wording import color_name, colors_shown, number, standing

MOST_ROWS = 50  # that have room for text
MARKED_PAIRS = 5
TASKS_ACROSS = 100  # a chart that is more usual tasks wide than this shows only a part of the time
LONGEST_GAP = 8  # periods between a student's exams; longer gaps are counted together
_SHADES = ("#9CC7E4", "#C9E1F2")  # neighbors alternate, so even the thinnest bars stay apart
_TEXT = 7.5


class _Bar(NamedTuple):
    row: float
    left: float
    right: float
    label: Hashable
    turn: int = 0  # its place in its row
    remark: str = ""  # follows the label, where there is room


def _at_risk(result: Result) -> dict[Hashable, None]:
    return dict.fromkeys(label for pair in result.costliest_pairs[:MARKED_PAIRS] for label in pair[:2])


def _draw_bars(axes: Any, bars: Sequence[_Bar], result: Result, noun: str) -> None:
    """This comes last, since it settles the figure. The panel's limits must be set."""
    from matplotlib.collections import PolyCollection

    marked = _at_risk(result)
    if marked:
        risky = f"in the {counted(len(result.costliest_pairs[:MARKED_PAIRS]), 'pair')} most at risk"
        legend_below(axes.figure, patches([(_SHADES[0], noun), (WARNING, risky)]))
    settle(axes.figure)
    across, down = np.abs(np.diff(in_points(axes, [(0, 0), (1, 1)]), axis=0)[0])
    first, last = axes.get_xlim()
    boxes, paints, edges = [], [], []
    for row, left, right, label, turn, remark in sorted(bars, key=lambda bar: bar.label in marked):
        left, right = max(left, first), min(max(right, left + 0.7 / across), last)
        boxes.append([(left, row - 0.42), (right, row - 0.42), (right, row + 0.42), (left, row + 0.42)])
        paints.append(WARNING if label in marked else _SHADES[turn % 2])
        room = (right - left) * across - 2
        edges.append(0.6 if room > 3 and down > 4 else 0)
        texts = [literal(label, max(12, int(room / 5)))]
        if remark:
            texts.insert(0, literal(f"{label}, {remark}", 200))
        for text, size in product(texts, (_TEXT, _TEXT - 1.5)) if down > 10 and room > 4 else ():
            if width_of(text, size) < room:
                axes.text((left + right) / 2, row, text, size=size, ha="center", va="center", c=ink_on(paints[-1]))
                break
    axes.add_collection(PolyCollection(boxes, facecolors=paints, edgecolors="white", linewidths=edges), autolim=False)


def _name_rows(axes: Any, rows: Sequence[float], names: Sequence[str], longest: int = 30) -> None:
    step = -(-len(rows) // MOST_ROWS)
    axes.set_yticks(rows[::step], [literal(name, longest) for name in names[::step]], fontsize=8)
    axes.set_ylim(rows[-1] + 0.6, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


def _draw_gaps(axes: Any, enrolments: Iterable[Sequence[Hashable]], places: dict[Hashable, int]) -> None:
    sittings = (sorted({places[exam] for exam in exams if exam in places}) for exams in enrolments)
    gaps = [min(later - earlier, LONGEST_GAP) for sat in sittings for earlier, later in pairwise(sat)]
    counts = np.bincount(np.array(gaps, np.int64), minlength=LONGEST_GAP + 1)[1:]
    names = ["in a row", *map(str, range(1, LONGEST_GAP - 1)), f"{LONGEST_GAP - 1} or more"]
    bars = axes.bar(names, counts, color=ACCENT)
    axes.bar_label(bars, [f"{count:,}" for count in counts], fontsize=8)
    axes.set(title="Free periods between a student's exams", yticks=[], ylim=(0, 1.25 * max(counts.max(), 1)))
    axes.spines["left"].set_visible(False)


def plot_timetable(timetable: Timetable, enrolments: Any, days: Any) -> Any:
    result, count = timetable.result, colors_shown(timetable.result)
    known = periods_in(timetable) or periods_of(with_days(Palette(result.colors, result.color_names), days))
    calendar = Calendar.of(result.colors, known)
    times = calendar.times[:count]
    order, rows = np.argsort(times), np.zeros(count)
    rests = np.diff(times[order]) - 1
    rows[order[1:]] = np.cumsum(1 + np.minimum(rests, 2) / 2)  # a night takes half a row, and a longer rest a whole one
    if not isinstance(enrolments, list | tuple):
        enrolments = list(enrolments_in(timetable).values()) or None
    bars, ends = [], [0.0] * count
    for period, exams in enumerate(result.classes):
        for turn, exam in enumerate(sorted(exams, key=lambda exam: -timetable.students[exam])):
            left, rooms = ends[period], rooms_text(timetable, exam)
            bars.append(_Bar(rows[period], left, left + timetable.students[exam], exam, turn, rooms))
            ends[period] = bars[-1].right
    title = f"{counted(len(bars), 'exam')} in {counted(result.colors, 'period')}"
    if timetable.score is not None:
        title += f": score {sum(timetable.score.values()):,}"
    elif timetable.spread is not None and timetable.back_to_back is not None:
        title += f": spread {number(timetable.spread)}, {counted(timetable.back_to_back, 'student')} with two in a row"
    title += f", {counted(timetable.clashes, 'clash', 'clashes')}" if timetable.clashes else ""
    height = min(12.5, 0.6 + 0.24 * (rows.max() + 1))
    heights, spare = ([height], 1.2) if enrolments is None else ([height, 1], 2.7)
    figure = new_figure(10, height + spare, title)
    axes, *below = figure.subplots(len(heights), height_ratios=heights, squeeze=False)[:, 0]
    _name_rows(axes, rows[order].tolist(), [sitting(timetable, period) for period in order.tolist()], 45)
    for night in np.flatnonzero(rests) if count <= 2 * MOST_ROWS else ():
        axes.axhline(rows[order[night : night + 2]].mean(), color=FAINT, linewidth=0.5)
    axes.set(xlabel="students", xlim=(0, 1.01 * max(*ends, 1)))
    whole_ticks(axes.xaxis)
    if enrolments is not None:
        _draw_gaps(below[0], enrolments, {exam: int(times[p]) for exam, p in (result.coloring or {}).items()})
        below[0].set_xlabel("a night counts as one" if rests.any() else "")
    _draw_bars(axes, bars, result if ranks_pairs(timetable) else replace(result, costliest_pairs=()), "exam")
    return figure


def _draw_load(axes: Any, starts: Any, ends: Any, resources: int) -> None:
    moments, which = np.unique(np.r_[starts, ends], return_inverse=True)
    busy = np.cumsum(np.bincount(which, np.repeat([1, -1], len(starts))))
    # Each step shows the peak of its stretch of time, so that no peak falls between two pixels.
    firsts = np.arange(0, len(moments), -(-len(moments) // 1500))
    axes.stairs(np.maximum.reduceat(busy, firsts), np.r_[moments[firsts], moments[-1]], fill=True, color=_SHADES[0])
    axes.axhline(resources, color=FAINT, linestyle="--", linewidth=0.8)
    axes.set(title=f"Tasks under way, against {counted(resources, 'resource')}", ylim=(0, 1.1 * resources))
    whole_ticks(axes.yaxis)


def plot_gantt(assignment: Assignment, given: Any) -> Any:
    result = assignment.result
    resource, tasks = result.coloring or {}, sorted(assignment.tasks, key=lambda task: task[1:])
    starts, ends = np.array([task[1:] for task in tasks] or [(0.0, 1.0)]).T
    margin = 0.01 * (ends.max() - starts.min()) or 0.5
    whole = window = starts.min() - margin, ends.max() + margin
    marked, usual = _at_risk(result), float(np.median(ends - starts))
    # What cannot all be read is shown where it matters most: round the pair that is most at risk.
    if len(tasks) > TASKS_ACROSS and 0 < TASKS_ACROSS * usual < whole[1] - whole[0]:
        middle = next((end for label, _, end in tasks if label in list(marked)[:1]), whole[0])
        width = TASKS_ACROSS * usual / 4
        left = np.clip(middle - width / 2, whole[0], whole[1] - width)
        window = left, left + width
    count = colors_shown(result)
    shown = sorted(list(dict.fromkeys([*(resource[label] for label in marked), *range(count)]))[:MOST_ROWS])
    rows, bars = {color: row for row, color in enumerate(shown)}, []
    for label, start, end in tasks:
        if resource[label] in rows and start <= window[1] and end >= window[0]:
            bars.append(_Bar(rows[resource[label]], start, end, label))

    title = f"{counted(len(tasks), 'task')} on {counted(result.colors, 'resource')}"
    title += f": {number(result.rigidity or 0)} collisions expected, {standing(result)}"
    height = 0.3 + min(0.28 * len(shown), 10)
    figure = new_figure(10, height + 2.7, title)
    load, axes = figure.subplots(2, height_ratios=(0.9, height))
    _draw_load(load, starts, ends, result.colors)
    parts = [f"{len(shown)} of the {count:,} resources"] if len(shown) < count else []
    if window != whole:
        load.axvspan(*window, color=WARNING, alpha=0.3, linewidth=0)
        parts.append("the time that is shaded above")
    axes.set_title(f"Showing {', and '.join(parts)}" if parts else "")
    _name_rows(axes, range(len(shown)), [color_name(result, color, "resource") for color in shown])
    mark_times(load, whole, tasks, given)
    mark_times(axes, window, tasks, given)
    axes.grid(axis="x", color="#E8E8E8")
    axes.set_axisbelow(True)
    _draw_bars(axes, bars, result, "task")
    return figure
