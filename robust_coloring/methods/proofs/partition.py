"""Set partitioning: choose classes that cover each vertex once. README.md explains the steps.

HiGHS only proposes duals. Each bound follows from those duals by complete pricing, so it holds whatever HiGHS's
tolerances were.
"""

import math
import time
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from ... import _core
from ...model.arrays import Array, Floats, Ints
from ...model.budget import WORK_A_SECOND, WORK_AN_ITERATION
from ...model.constraints import CAPACITY_SLACK
from .explicit import Explicit, Report

MARGIN = 2e-10  # of the objective: how much better a coloring must be to count
ROUNDING = 1e-11  # of the magnitude of the costs: what sums of duals may be off by
SMOOTHING = 0.6  # how far duals stay with the best so far: fewer rounds against weaker columns
QUICK_PRICING = 3e7  # work, while columns are easy to find
GROWTH = 5  # in work, from one trial gap to the next


class MasterSolution(NamedTuple):
    objective: float
    duals: Floats
    work: float


class Master(Protocol):
    """An LP with fixed rows, made from their lower and upper limits, that gains columns of zeros and ones."""

    def add(self, columns: Array, costs: Floats) -> None: ...
    def solve(self) -> MasterSolution: ...


class Partition:
    def __init__(
        self,
        report: Report,
        new_master: Callable[[Floats, Floats], Master],
        problem: Explicit,
        best: Ints,
        objective: float,
        unit: float,
        iterations: float,
        memory: float,
        deadline: float,
    ) -> None:
        self.report, self.problem, self.unit, self.best = report, problem, unit, best
        self.n, self.new_master = len(best), new_master
        self.groups = problem.color_groups()
        self.counts = np.array([len(group) for group in self.groups], np.float64)
        self.min_sizes = problem.min_sizes[[group[0] for group in self.groups]]
        # Covering is as good as partitioning, and its LP is easier, if a class never loses by losing a vertex.
        self.may_cover = not problem.gains and not self.min_sizes.any()
        self.budget, self.spent, self.deadline = iterations * WORK_AN_ITERATION, 0.0, deadline
        self.most_columns = int(memory / 500)
        self.rescale(objective)

    @property
    def work_left(self) -> float:
        return min(self.budget - self.spent, (self.deadline - time.perf_counter()) * WORK_A_SECOND)

    def rescale(self, objective: float) -> None:
        """Makes the magnitude of the best coloring's costs n. What alone costs more is in no better coloring."""
        most = self.problem.magnitude(objective)
        self.objective, self.scale = objective, self.n / most
        self.pairs, costs = (
            np.where(values > most * (1 + 1e-9), np.inf, np.minimum(values, 2 * most) * self.scale)
            for values in (self.problem.pairs, self.problem.costs)
        )
        self.costs = [np.ascontiguousarray(costs[:, group[0]]) for group in self.groups]

    @property
    def cutoff(self) -> float:
        return self.objective * self.scale - self.margin

    @property
    def size(self) -> float:
        """Of the objective. A constant that cancels most of it makes smaller differences count."""
        return min(abs(self.objective), abs(self.objective + self.problem.constraints.unavoidable_cost))

    @property
    def margin(self) -> float:
        return max(MARGIN * self.size * self.scale, ROUNDING * self.n, 0.998 * self.unit * self.scale)

    @property
    def is_well_scaled(self) -> bool:
        """Whether the margin is still negligible, after what the objective has fallen by."""
        return self.problem.magnitude(self.objective) * self.scale >= self.n / 2

    def announce(self, bound: float) -> None:
        # Where gains and penalties cancel, the rounding of the terms can be large beside their sum.
        negligible = max(5 * MARGIN * self.size, self.unit) * self.scale
        if bound >= self.cutoff and self.is_well_scaled and self.margin <= negligible:
            self.report("bound", self.objective)
        else:
            self.report("bound", (min(bound, self.cutoff) - ROUNDING * self.n) / self.scale)

    def price(
        self, group: int, duals: Floats, limit: float, most: int, each: int = 0, work: float = math.inf
    ) -> tuple[Array, Floats, float, bool]:
        capacity = self.problem.capacities[self.groups[group][0]] * (1 + CAPACITY_SLACK)
        gains = duals - self.costs[group]
        work = min(work, self.work_left)
        sizes = self.problem.sizes, self.min_sizes[group] * (1 - CAPACITY_SLACK), capacity
        found = _core.price(self.pairs, gains, *sizes, self.problem.gains < 0, limit, most, each, work)
        self.spent += found[4]
        return found[:4]

    def members(self, classes: Array) -> Array:
        return np.unpackbits(classes.astype("<u8").view(np.uint8), axis=1, count=self.n, bitorder="little")

    def generate_columns(self) -> tuple[float, Floats, Floats] | None:
        """The best bound found, its duals, and the least value of a class of each group under them."""
        n = self.n
        lower = np.r_[np.ones(n), np.where(self.min_sizes > 0, self.counts, 0)]
        upper = np.r_[np.full(n, np.inf if self.may_cover else 1), self.counts]
        master = self.new_master(lower, upper)

        def add(group: int, members: Array, costs: Floats) -> None:
            master.add(np.c_[members, np.tile(np.eye(len(self.groups))[group], (len(costs), 1))], costs)

        for group, colors in enumerate(self.groups):
            members = self.best == colors[:, None]
            add(
                group,
                members,
                np.array([self.pairs[np.ix_(m, m)].sum() / 2 + self.costs[group][m].sum() for m in members]),
            )
        best: tuple[float, Floats, Floats] | None = None
        center, smoothing, thorough = np.full(n, 2 * self.objective * self.scale / n), SMOOTHING, False
        while self.work_left > 0:
            lp_objective, lp_duals, work = master.solve()
            self.spent += work
            duals = smoothing * center + (1 - smoothing) * np.maximum(lp_duals[:n], 0 if self.may_cover else -np.inf)
            least, added, complete = np.zeros(len(self.groups)), 0, True
            for group in range(len(self.groups)):
                each = 3 if len(self.groups) < 4 else 1
                work = math.inf if thorough else QUICK_PRICING / len(self.groups)
                # The empty class has the value 0. Where it is not allowed, the best class may be above that.
                limit = max(lp_duals[n + group], 0) + 1 if self.min_sizes[group] else 0
                classes, values, _, whole = self.price(group, duals, limit, each * n, each, work)
                members, least[group] = self.members(classes), values.min(initial=limit)
                costs = values + members @ duals
                useful = costs - members @ lp_duals[:n] - lp_duals[n + group] < -1e-8
                add(group, members[useful], costs[useful])
                added, complete = added + int(useful.sum()), complete and whole
            bound = float(duals.sum() + least @ self.counts)
            if complete and (best is None or bound > best[0]):
                best, center = (bound, duals, least), duals
                self.announce(bound)
            elif not complete:
                center = duals
            if best is not None and best[0] >= min(self.cutoff, lp_objective - 1e-7 * n):
                break
            if not added and not smoothing and complete:
                break
            thorough, smoothing = not added and not smoothing, SMOOTHING if added else 0
        return best

    def list_columns(self, duals: Floats, least: Floats, gap: float) -> tuple[Array, Floats, float] | None:
        """Every class whose reduced cost is below the gap, which shrinks if they would not fit in memory."""
        n, rows = self.n, self.n + len(self.groups)
        entries: list[Array] = []
        lengths: list[Array] = []
        reduced: list[Floats] = []
        for group in range(len(self.groups)):
            most = self.most_columns // len(self.groups)
            classes, values, limit, complete = self.price(group, duals, least[group] + gap, most)
            if not complete:
                return None
            gap = gap if len(values) < most else limit - least[group]
            if not self.min_sizes[group]:
                empty = np.zeros_like(classes, shape=(1, classes.shape[1]))
                classes, values = np.vstack([classes, empty]), np.r_[values, 0]
            for top in range(0, len(values), 1 << 15):
                members = self.members(classes[top : top + (1 << 15)])
                column, row = np.nonzero(np.c_[members, np.ones(len(members), np.uint8)])
                lengths.append(np.bincount(column))
                entries.append(np.where(row < n, row, n + group).astype(np.int16))
            reduced.append(np.maximum(values - least[group], 0))
        if not lengths:
            return None
        length, costs = np.concatenate(lengths), np.concatenate(reduced)
        table = np.full((len(costs), length.max()), rows, np.int16)
        table[np.arange(length.max()) < length[:, None]] = np.concatenate(entries)
        return table, costs, gap

    def adopt(self, table: Array, times: Ints) -> None:
        colors, free = np.empty(self.n, np.int32), [list(group) for group in self.groups]
        for rows in table[times > 0]:
            colors[rows[rows < self.n]] = free[rows[rows >= self.n][0] - self.n].pop()
        self.best, self.objective = colors, self.problem.objective(colors)
        self.report("coloring", colors)

    def close_gap(self, bound: float, duals: Floats, least: Floats) -> None:
        """Searches ever wider gaps above the LP bound; each that holds no coloring raises the bound."""
        demand, gains = np.r_[np.ones(self.n), self.counts], np.zeros(4 * self.n**2)
        proved, step, last_work = 0.0, (self.cutoff - bound) / 8, math.inf
        while (whole_gap := self.cutoff - bound) > proved and self.work_left > 0:
            wanted = whole_gap if proved + 1.5 * step > whole_gap else proved + step
            listed = self.list_columns(duals, least, wanted)
            if listed is None:
                return
            table, reduced, gap = listed
            if gap <= proved:
                self.report("stopped", "memory_limit")
                return
            times, complete, work = _core.solve_partition(
                self.n, table, demand, reduced, gap, self.margin, self.work_left, gains
            )
            self.spent += work
            if times is not None:
                self.adopt(table, times)
            if not complete:
                return
            proved = math.inf if times is not None or gap == whole_gap else gap
            self.announce(bound + proved)
            work += 2e7
            step *= min(2, max(0.5, math.log(GROWTH) / math.log(max(work / last_work, 1.1))))
            last_work = work

    def solve(self) -> None:
        while (relaxation := self.generate_columns()) is not None:
            self.close_gap(*relaxation)
            if self.is_well_scaled or not self.problem.magnitude(self.objective):
                break
            self.rescale(self.objective)
        if math.isfinite(self.budget):
            self.report("spent", int(self.spent / WORK_AN_ITERATION))
