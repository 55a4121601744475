"""An outlook in words, in tables and in a picture."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..applications import HistoryPlan, Outlook
from ..applications.history.outlook import FEW_OCCASIONS
from ..model.errors import counted
from .canvas import ACCENT, FAINT, PAID, literal, new_figure
from .panels import whole_ticks
from .tables import Table, table

STEP_HEADINGS = ["Colors", "No clash", "95% interval", "Mean clashes", "Worst", "Moves", "No repair"]
MOST_BARS = 400  # with more occasions, the picture counts them by their clashes
MOST_WORST = 50  # occasions that are listed


def _percent(share: float) -> str:
    """Never rounded to none or to all."""
    if 0 < share < 0.001:
        return "under 0.1%"
    return "over 99.9%" if 0.999 < share < 1 else f"{share:.1%}"


def _interval(outlook: Outlook) -> str:
    return " to ".join(map(_percent, outlook.survival_interval))


def _moves(outlook: Outlook) -> str:
    if outlook.moves is None:
        return "no repair found"
    return f"{outlook.moves:.3g}" if outlook.moves_are_exact else f"about {outlook.moves:.3g}"


def basis(plan: HistoryPlan) -> str:
    """What the outlook was measured on."""
    count = len(plan.occasion_names)
    how = "for this plan" if plan.broken_rules is not None else "each judged by a trial plan that did not see it"
    return f"from {counted(count, 'occasion')}, {how}" + (" (too few to rely on)" if count < FEW_OCCASIONS else "")


def verdict(plan: HistoryPlan) -> str | None:
    if plan.broken_rules:
        return f"This plan breaks {counted(len(plan.broken_rules), 'rule')}."
    outlook = plan.outlook
    if outlook is None:
        return None
    chance = f"the chance of an occasion with no clash is {_interval(outlook)}"
    return f"With {counted(plan.result.colors, 'color')}, {chance}. That is measured {basis(plan)}."


def figures(plan: HistoryPlan) -> dict[str, str]:
    outlook = plan.outlook
    if outlook is None:
        return {}
    found = {
        "chance of no clash": f"{_percent(outlook.survival)} (95% interval: {_interval(outlook)})",
        "clashes an occasion": f"{outlook.clashes:.3g} on average, {outlook.worst_clashes:,} at worst",
        "moves to repair an occasion": _moves(outlook),
    }
    if outlook.unrepaired:
        found["occasions with no repair found"] = _percent(outlook.unrepaired)
    return found


def step_rows(plan: HistoryPlan) -> Iterator[list[str]]:
    for step in plan.steps:
        outlook = step.outlook
        if outlook is None:
            cells = [step.result.status if step.result.coloring is None else "not measured", *[""] * 5]
        else:
            cells = [_percent(outlook.survival), _interval(outlook), f"{outlook.clashes:.3g}"]
            cells += [f"{outlook.worst_clashes:,}", _moves(outlook), _percent(outlook.unrepaired)]
        yield [str(step.result.colors), *cells]


def tables(plan: HistoryPlan, room: int) -> Iterator[Table]:
    yield table("What each further color buys", STEP_HEADINGS, step_rows(plan), len(plan.steps), room)
    if plan.outlook is not None:
        clashing = [row for row in zip(plan.occasion_names, plan.outlook.clashes_by_occasion, strict=True) if row[1]]
        clashing.sort(key=lambda row: -row[1])
        headings = ["Occasion", "Clashes"]
        yield table("Occasions with the most clashes", headings, clashing, len(clashing), min(room, 2 * MOST_WORST))


def _draw_occasions(axes: Any, plan: HistoryPlan, outlook: Outlook) -> None:
    clashes = outlook.clashes_by_occasion
    if len(clashes) > MOST_BARS:
        axes.bar(*np.unique(clashes, return_counts=True), color=PAID)
        axes.set(title="Occasions by their clashes", xlabel="clashes", ylabel="occasions")
        whole_ticks(axes.xaxis)
    else:
        axes.bar(range(len(clashes)), clashes, color=PAID)
        axes.axhline(outlook.clashes, color=FAINT, linestyle="--", linewidth=1)
        named = range(0, len(clashes), -(-len(clashes) // 10))
        axes.set_xticks(named, [literal(plan.occasion_names[i], 12) for i in named], rotation=30, ha="right")
        axes.set(title="Clashes by occasion, and their mean", ylabel="clashes", ylim=(0, 1.05 * max(*clashes, 1)))
    whole_ticks(axes.yaxis)


def plot_outlook(plan: HistoryPlan) -> Any:
    steps = [(step.result.colors, step.outlook) for step in plan.steps if step.outlook is not None]
    figure = new_figure(11 if steps else 8, 4.2, f"Outlook {basis(plan)}")
    panels = figure.subplots(1, 2 if steps else 1, squeeze=False)[0]
    if plan.outlook is not None:
        _draw_occasions(panels[0], plan, plan.outlook)
    if steps:
        counts, outlooks = zip(*steps, strict=True)
        panels[1].plot(counts, [outlook.survival for outlook in outlooks], "o-", color=ACCENT)
        lows, highs = zip(*(outlook.survival_interval for outlook in outlooks), strict=True)
        panels[1].fill_between(counts, lows, highs, color=ACCENT, alpha=0.15, linewidth=0)
        panels[1].set(title="Chance of no clash, with its 95% interval", xlabel="colors", ylim=(-0.02, 1.02))
        whole_ticks(panels[1].xaxis)
    return figure
