"""Groups: who is in each, while that fits on a page; how well each column is mixed; and how many people meet."""

from collections import Counter
from typing import Any

import numpy as np

from .. import Result
from ..applications import Grouping
from ..model.errors import counted
from .canvas import ACCENT, WARNING, literal, new_figure, palette, patches
from .kinds import result_of
from .panels import Card, Cards, bars_by_color, whole_ticks
from .wording import color_name

WIDTH = 9.0  # inches
MOST_LISTED, TALLEST_LIST = 600, 11.0  # names, over all rounds, and inches
MOST_COLUMNS = 6  # of those that are mixed
MOST_CATEGORIES = 8
MOST_COUNTED = 20_000_000  # meetings; counting more would take seconds


def _cards(plan: Grouping) -> Cards | None:
    result, several = result_of(plan), len(plan.rounds) > 1
    if len(plan.rounds) * max(len(plan.people), result.colors) > MOST_LISTED:
        return None
    # The panels below use paints for categories, so a card has one only if its name asks for it.
    paints = palette(result.colors, result.color_names)
    paints = paints if paints != palette(result.colors) else ["#44546A"] * result.colors
    blocks = []
    for turn in range(len(plan.rounds)):
        cards = [Card(color_name(result, g), paints[g], own) for g, own in enumerate(plan.groups(turn))]
        resting = plan.sitting_out(turn)
        if resting:
            cards.append(Card("sitting out", "#999999", resting))
        blocks.append((f"Round {turn + 1}" if several else "", cards))
    laid_out = Cards(blocks, WIDTH)
    return laid_out if laid_out.inches <= TALLEST_LIST else None


def _draw_mix(axes: Any, result: Result, heading: str, held: list[Any], when: str) -> None:
    if not isinstance(held[0], dict):
        title = f"Deviation of {heading.removesuffix(':spread')}" if heading.endswith(":spread") else f"Mean {heading}"
        bars_by_color(axes, result, "group", literal(title) + when, (np.array(held, float), ACCENT))
        return
    totals: Counter[str] = Counter()
    for own in held:
        totals.update(own)
    shown = sorted(dict(totals.most_common(MOST_CATEGORIES)))
    layers = [[own.get(category, 0) for own in held] for category in shown]
    names, paints = [literal(category, 14) for category in shown], palette(len(shown))
    if len(totals) > len(shown) or not shown:
        layers.append([sum(own[category] for category in own if category not in shown) for own in held])
        names, paints = [*names, "others"], [*paints, "#DDDDDD"]
    bars_by_color(axes, result, "group", f"People by {literal(heading)}{when}", *zip(layers, paints, strict=True))
    handles = patches(zip(paints, names, strict=True))[::-1]
    axes.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1), fontsize=7, handlelength=1, borderaxespad=0)


def _people_met(plan: Grouping) -> list[int]:
    """For each person, the number of different people that they share a group with."""
    groups = [plan.groups(turn) for turn in range(len(plan.rounds))]
    return [
        len({person}.union(*(own[at[person]] for own, at in zip(groups, plan.rounds, strict=True) if person in at))) - 1
        for person in plan.people
    ]


def plot_groups(plan: Grouping) -> Any:
    result, several, people = result_of(plan), len(plan.rounds) > 1, len(plan.people)
    when = ", round 1" if several else ""
    cards, mixed, sizes = _cards(plan), plan.make_up(), np.array([len(group) for group in plan.groups()])
    # Dates have no zero for a bar to start from.
    headings = [each for each in mixed[0] if not any(isinstance(own[each], str) for own in mixed)][:MOST_COLUMNS]
    counts_meetings = several and len(plan.rounds) * int(sizes @ sizes) <= MOST_COUNTED
    count = len(headings)
    if counts_meetings:
        count += 1
    if cards is None:  # the sizes get a chart in their place
        count += 1
    across = 2 if count == 4 else min(count, 3)
    rows = -(-count // across) if count else 0
    title = f"{counted(people, 'person', 'people')} in {counted(result.colors, 'group')}"
    if several:
        title += f", {len(plan.rounds):,} rounds: "
        title += counted(plan.repeats, "repeated meeting") if plan.repeats else "nobody meets twice"
    marked = {person for goal in plan.goals for person in goal.people}
    marked |= {name for pair in plan.unmet_wishes + plan.unmet_dislikes for name in pair[:2]}
    failed = dict.fromkeys(goal.text.partition(":")[0] for goal in plan.goals if goal.people)
    heights = [cards.inches + 0.15] if cards else []
    if rows:
        heights.append(rows * (2.2 if cards else 3))
    figure = new_figure(WIDTH + 0.2, sum(heights) + (0.65 if marked else 0.4), title)
    parts = figure.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
    if marked:
        note = f"not fully met for {counted(len(marked), 'person', 'people')}: {', '.join(failed) or 'pairs'}"
        star = "* " if cards else ""
        figure.supxlabel(star + literal(note, 120), x=0.01, ha="left", size=8.5, color=WARNING)
    if cards:
        cards.draw(parts[0].subplots(), marked)
    grid = parts[-1].add_gridspec(rows, across) if rows else ()
    panels = (parts[-1].add_subplot(cell) for cell in grid)
    if cards is None:
        bars_by_color(next(panels), result, "group", f"People{when}", (sizes, ACCENT))
    for heading in headings:
        _draw_mix(next(panels), result, heading, [own[heading] for own in mixed], when)
    if counts_meetings:
        met, heads = np.unique(_people_met(plan), return_counts=True)
        axes = next(panels)
        axes.bar(met, heads, color=ACCENT)
        axes.set(title="How many others each meets", ylabel="people", xlim=(met[0] - 2.5, met[-1] + 2.5))
        whole_ticks(axes.xaxis)
        whole_ticks(axes.yaxis)
    return figure
