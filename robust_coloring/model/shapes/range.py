"""The breach is the square of a total's distance from [least, most]. These have one number, or one for each block."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ..arrays import Array, Floats, Ints, row_blocks
from ..errors import show, show_some
from ..reasons import Facts, Reason
from .class_shape import ClassShape, Stack
from .pair_shape import Labels
from .tallies import SLACK, Tally
from .writers import Clauses, Rows

MOST_TOTALS = 300  # of a priced range, for it to have a row between each two; with more it has tangents
FIRST_TANGENTS = 0.25 * 2.0 ** np.arange(8)  # distances from the range, in its largest amount
OVER = "{place} holds {total:g} of quota {term} ({names}), and may hold at most {most:g}"
UNDER = "{place} holds {total:g} of quota {term} ({names}), and must hold at least {least:g}"


class Range(ClassShape):
    is_alike = allows_empty = is_whole = is_squared_distance = True

    def breaches(self, stack: Stack, cells: Array) -> tuple[Array, Floats]:
        is_rounded = stack.by_term(stack.amounts != np.floor(stack.amounts)) > 0
        slack, width = np.where(is_rounded, SLACK * stack.by_term(np.abs(stack.amounts)), 0), stack.block_count
        if stack.allows_zero and len(stack.costs) * width > 4 * len(cells):
            used, cell = np.unique(cells, return_inverse=True)  # empty blocks are most of them, and cost nothing
            t, block, totals = used // width, used % width % stack.least.shape[1], np.bincount(cell, stack.amounts)
            distances = np.maximum(stack.least[t, block] - totals, totals - stack.most[t, block])
            return used[distances > slack[t]], distances[distances > slack[t]] ** 2
        found, breaches = [], []
        for rows in row_blocks(len(stack.costs), width):
            own, first = slice(stack.starts[rows.start], stack.starts[rows.stop]), rows.start * width
            totals = np.bincount(cells[own] - first, stack.amounts[own], rows.stop * width - first).reshape(-1, width)
            distances = np.maximum(stack.least[rows] - totals, totals - stack.most[rows])
            outside = distances > slack[rows, None]
            found.append(first + np.flatnonzero(outside))
            breaches.append(distances[outside] ** 2)
        return np.concatenate(found), np.concatenate(breaches)

    def usual_breaches(self, stack: Stack) -> Floats:
        return stack.amounts**2

    def words(self, stack: Stack, t: int, block: int, entries: Array) -> tuple[str, str, Facts]:
        least, most = (float(limits[t, block % limits.shape[1]]) for limits in (stack.least, stack.most))
        facts: Facts = {"total": float(stack.amounts[entries].sum()), "least": least, "most": most}
        return ("over", OVER, facts) if facts["total"] > most else ("under", UNDER, facts)

    def contradictions(self, stack: Stack, labels: Labels) -> Iterator[Reason]:
        """A block that has no color has no limits, and holds nothing."""
        used = np.arange(stack.block_count) if stack.blocks is None else np.unique(stack.blocks)
        least, most = (limits if limits.shape[1] == 1 else limits[:, used] for limits in (stack.least, stack.most))
        totals, sizes = stack.by_term(stack.amounts), stack.by_term(np.abs(stack.amounts))
        is_whole = (stack.by_term(stack.amounts != np.floor(stack.amounts)) == 0) & (sizes < 2**52)
        slack = np.where(is_whole, 0, 2 * SLACK * sizes)[:, None]
        least, most = np.where(is_whole[:, None], [np.ceil(least), np.floor(most)], [least - slack, most + slack])
        needed, room = (limits.sum(axis=1) * (len(used) // limits.shape[1]) for limits in (least, most))
        largest = np.full(len(stack.costs), -np.inf)
        np.maximum.at(largest, stack.owners, stack.amounts)
        # Negative amounts could make up for a large one.
        lightest = largest + stack.by_term(np.minimum(stack.amounts, 0))
        faults = {
            "quota_too_many": totals > room,
            "quota_too_few": totals < needed,
            "quota_too_large": (largest > 0) & (lightest > most.max(axis=1)),
        }
        for kind, found in faults.items():
            for t in np.flatnonzero(found & (stack.costs == np.inf)).tolist():
                own, place = slice(stack.starts[t], stack.starts[t + 1]), int(stack.places[t])
                heaviest = stack.vertices[own][np.argsort(-stack.amounts[own], kind="stable")]
                members = tuple(labels[v] for v in dict.fromkeys(heaviest.tolist()))
                names = show_some(members, 5) or "none"
                facts = {"total": totals[t], "least": needed[t], "room": room[t], "names": names}
                if kind == "quota_too_large":
                    facts = {"total": largest[t], "room": most[t].max(), "name": show(members[0])}
                yield Reason.of(kind, members=members, term=place, relations=(), quotas=(place,), **facts)

    def rows_a_block(self, cost: float) -> int:
        return MOST_TOTALS if cost < math.inf else 2

    def add_rows(self, tally: Tally, rows: Rows, blocks: dict[int, Array]) -> None:
        """The square of a distance is convex, so lines from below can stand for it.

        They are exact if there is one between each two totals that a block can have. Where those are too many, the
        square stays in the objective of a final programme. Any other has some tangents, and is refined with more.
        """
        cost, unit = tally.cost, float(np.abs(tally.amounts).max(initial=0)) or 1.0
        totals = _possible_totals(tally.amounts) if cost < math.inf else None
        for block, colors in blocks.items():
            least, most = tally.limits(block)
            if cost == math.inf or (totals is None and rows.is_final):
                beyond = {} if cost == math.inf else {rows.variable(0): -1.0}
                rows.squares |= dict.fromkeys(beyond, cost * unit**2)
                rows.limit(tally, colors, tally.amounts / unit, beyond, (most + tally.slack) / unit)
                rows.limit(tally, colors, -tally.amounts / unit, beyond, (tally.slack - least) / unit)
                continue
            square = _Square(rows, tally, block, colors, unit, rows.variable(cost * unit**2))
            if totals is None:
                rows.refinements.append(square.add_tangent)
                ends = np.r_[least - unit * FIRST_TANGENTS, most + unit * FIRST_TANGENTS]
                lines = [(total, total) for total in ends[np.isfinite(ends)]]
            else:
                lines = list(pairwise(totals)) or [(0, 0)]
            for one, other in lines:
                square.add_line(one, other)

    def add_clauses(self, tally: Tally, clauses: Clauses, switch: int, block: int, inside: Array) -> None:
        least, most = tally.limits(block)
        clauses.keep_within(switch, inside, tally.amounts, least - 2 * tally.slack, most + 2 * tally.slack)


def _possible_totals(amounts: Floats) -> Floats | None:
    """In rising order; None if there are too many."""
    totals = np.zeros(1)
    for amount in amounts:
        totals = np.union1d(totals, totals + amount)
        totals = totals[np.diff(totals, prepend=-np.inf) > 1e-13 * np.abs(amounts).sum()]
        if len(totals) > MOST_TOTALS:
            return None
    return totals


@dataclass
class _Square:
    """The variable that stands for one block's breach, with distances measured in `unit`."""

    rows: Rows
    tally: Tally
    block: int
    colors: Array
    unit: float
    variable: int
    touched: set[float] = field(default_factory=set)  # the totals at which a refinement has added a tangent

    def add_line(self, one: float, other: float) -> None:
        """The square lies above the line through its values at two totals, or above its tangent if they are equal."""
        (least, most), unit = self.tally.limits(self.block), self.unit
        near, far = ((total - min(max(total, least), most)) / unit for total in (one, other))
        slope = 2 * near if one == other else (far - near) * (far + near) * unit / (other - one)
        if near or far:
            amounts = slope * self.tally.amounts / unit
            self.rows.limit(self.tally, self.colors, amounts, {self.variable: -1}, slope * one / unit - near**2)

    def add_tangent(self, coloring: Ints) -> None:
        total = float(self.tally.amounts @ np.isin(coloring[self.tally.vertices], self.colors))
        if total not in self.touched:
            self.touched.add(total)
            self.add_line(total, total)
