"""Further good colorings, each far enough from those before it.

The search is run again from a chosen coloring, with a price on staying like the chosen ones: first on a part of the
vertices, then on all. The price rises until the search gets far enough away, and falls while it does. Single moves and
swaps then improve what it found.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..model.arrays import Array, Ints
from ..model.constraints import Constraints, joined_costs
from ..model.distance import color_kinds, distance, renamed_like
from ..model.native import native_solver
from ..model.terms import PairTerm
from .enumeration import best_first, every_coloring
from .run import Run, Stop

TRIALS = 10  # searches for each alternative: a finer price, against a longer search at each
FURTHER_TRIALS = 14  # while none has got far enough
USUAL_ITERATIONS = 100_000  # for each alternative, if the best coloring took less
FREED, FEWEST_FREED = 8, 100  # vertices that may move in a search nearby, for each that must: more choice, less depth
LARGEST_TABLE = 1000  # colors; with more, a relation's table would outweigh the instance
ENTRIES_AN_ITERATION = 300  # of a recount
BATCH = 1 << 20  # entries in the colorings that are recounted at once


class Alternatives:
    """The colorings seen so far, from which the best that are far apart are chosen."""

    def __init__(self, run: Run, count: int, least_distance: int) -> None:
        assert run.best is not None
        self.run, self.count, self.least_distance = run, count, least_distance
        self.kinds, self.random = color_kinds(run.constraints), np.random.default_rng(run.budget.seed % 2**64)
        groups = run.given_constraints.groups
        self.sizes = np.ones(run.instance.n, np.int64) if groups is None else np.bincount(groups)
        self.seen = {run.best.tobytes(): run.objective}
        scale = abs(run.objective - run.floor) / max(run.instance.n, 1)
        self.first_price = scale / 4 or (run.usual_difference if run.usual_difference < math.inf else 1.0)
        self.prices = dict.fromkeys(("nearby", "anywhere"), self.first_price)
        budget = run.budget
        self.work = int(
            budget.iterations // (count - 1) if budget.by_work else max(USUAL_ITERATIONS, budget.spent // count)
        )

    def is_far(self, colors: Ints, chosen: list[Ints]) -> bool:
        if any(self.sizes @ (colors != other) < self.least_distance for other in chosen):
            return False
        return all(distance(colors, other, self.kinds, self.sizes) >= self.least_distance for other in chosen)

    def add(self, colors: Ints, objective: float) -> None:
        self.seen.setdefault(colors.tobytes(), objective)
        if not self.run.is_settled:
            self.run.keep(colors, objective)

    def chosen(self, count: int) -> list[Ints]:
        """The run's best, and then each best coloring that is far from those before it."""
        assert self.run.best is not None
        found = [self.run.best]
        for key in sorted(self.seen, key=self.seen.__getitem__) if count > 1 else ():
            colors = np.frombuffer(key, np.int32)
            if self.is_far(colors, found):
                found.append(colors)
            if len(found) == count:
                break
        return found

    def anywhere(self, chosen: list[Ints], price: float) -> Constraints:
        """The rules, with about `price` to pay for each vertex that is placed as in a chosen coloring."""
        rules, n = self.run.constraints, self.run.instance.n
        has_alike = (np.bincount(self.kinds)[self.kinds] > 1) & (rules.colors <= LARGEST_TABLE)
        costs: list[tuple[Array, Array, Array]] = [] if rules.costs is None else [rules.costs]
        pairs = [np.empty((0, 2), np.int32)]
        for colors in chosen:
            # Renaming would escape a price on a color that has its like, so there it is on two classmates.
            order = np.lexsort((self.random.random(n), colors)).astype(np.int32)
            first = np.searchsorted(colors[order], colors[order])
            following = np.where(first == np.r_[first[1:], -1], np.roll(order, -1), order[first])
            pairs.append(np.c_[order, following][has_alike[colors[order]] & (following != order)])
            rest = order[~has_alike[colors[order]]]
            costs.append((rest, colors[rest], price * self.sizes[rest]))
        terms = rules.terms
        ends = np.concatenate(pairs)
        if len(ends):
            terms += (PairTerm("table", ends, price / 2 * self.sizes[ends].mean(axis=1), np.eye(rules.colors)),)
        return replace(rules, terms=terms, costs=joined_costs(costs))

    def nearby(self, chosen: list[Ints], price: float) -> Constraints:
        """The same, with all but some vertices pinned as in the best, which leaves no renaming to guard against."""
        rules, n, best = self.run.constraints, self.run.instance.n, chosen[0]
        movable = np.arange(n) if rules.pins is None else np.flatnonzero(rules.pins < 0)
        count = max(self.least_distance + 1, min(2 * n // 3, FREED * self.least_distance + FEWEST_FREED))
        free, pins = self.random.permutation(movable)[:count], best.copy()
        pins[free] = -1
        costs: list[tuple[Array, Array, Array]] = [] if rules.costs is None else [rules.costs]
        for colors in (renamed_like(each, best, self.kinds, self.sizes) for each in chosen):
            # Moving a vertex as another alternative does is worth no more than leaving it.
            priced = free if np.array_equal(colors, best) else free[colors[free] != best[free]]
            costs.append((priced, colors[priced], price * self.sizes[priced]))
        return replace(rules, pins=pins, costs=joined_costs(costs))

    def depart(self, way: str, chosen: list[Ints], deadline: float) -> Iterator[tuple[float, Ints]]:
        """The objective and the coloring of each search, "nearby" or "anywhere", that got far enough."""
        run, step, successes, was_far = self.run, 4.0, 0, None
        for trial in range(TRIALS + FURTHER_TRIALS):
            if run.budget.seconds_left == 0 or (successes and (trial >= TRIALS or run.budget.seconds > deadline)):
                return
            seconds = min(
                run.budget.seconds_left, max(0, deadline - run.budget.seconds) / max(TRIALS - trial + 1, 2) or math.inf
            )
            work, price = self.work // (3 * TRIALS) + run.storage.entries // 50 + 100, self.prices[way]
            rules = self.nearby(chosen, price) if way == "nearby" else self.anywhere(chosen, price)
            solver = native_solver(run.graph, run.colors, rules)
            solver.configure(int(self.random.integers(2**63)), run.budget.threads, seconds, work, run.floor)
            colors, *_, raised = solver.run("search", chosen[0 if way == "nearby" else trial % len(chosen)], None)
            if raised is not None:
                raise raised
            if colors is None:  # the time ran out before it had looked at its start
                return
            objective = run.solver.evaluate(colors)
            self.add(colors, objective)
            is_far = self.is_far(colors, chosen)
            if is_far:
                successes += 1
                yield objective, colors
                if objective <= run.bound:
                    return
            step = step if was_far in (None, is_far) else max(1.2, math.sqrt(step))
            self.prices[way], was_far = min(1e100, price / step if is_far else price * step), is_far

    def neighbors(self, colors: Ints) -> Iterator[tuple[float, Array]]:
        """The valid moves and swaps, best first, as (u, its color, v, its color). A sample if there are too many."""
        run, n = self.run, self.run.instance.n
        size = run.storage.entries // (2 * run.colors if run.storage.kind == "dense" else 1) + 5 * n
        size += sum(len(term.vertices) for term in run.constraints.terms)
        every, most = n * (run.colors + n), (self.work + 1000) * ENTRIES_AN_ITERATION // (3 * size + 1)
        u, k = np.divmod(np.arange(every) if every <= most else self.random.integers(every, size=most), run.colors + n)
        is_swap = k >= run.colors
        v = np.where(is_swap, k - run.colors, u)
        moves = np.c_[u, np.where(is_swap, colors[v], k), v, np.where(is_swap, colors[u], k)]
        moves = moves[(moves[:, 1] != colors[u]) & (u <= v)]
        objectives = np.full(len(moves), np.inf)
        step = BATCH // n + 1
        for first in range(0, len(moves), step):
            if run.budget.seconds_left:
                objectives[first : first + step] = run.solver.evaluate_rows(_after(colors, moves[first : first + step]))
        order = best_first(objectives)
        return zip(objectives[order].tolist(), moves[order], strict=True)

    def polish(self, objective: float, colors: Ints, chosen: list[Ints]) -> None:
        for _ in range(3):
            before = objective
            for promised, move in self.neighbors(colors):
                if promised >= before or not self.run.budget.seconds_left:
                    break
                moved = _after(colors, move[None])[0]
                value = self.run.solver.evaluate(moved)
                if value < objective and self.is_far(moved, chosen):
                    objective, colors = value, moved
            self.add(colors, objective)
            if objective == before:
                return

    def add_neighbors_of(self, colors: Ints) -> None:
        """Where one move or swap is far enough, the best of them are hard to beat."""
        if self.least_distance <= 2 * self.sizes.max():
            kept = [colors]
            for objective, move in self.neighbors(colors):
                if len(kept) > self.count or not self.run.budget.seconds_left:
                    break
                moved = _after(colors, move[None])[0]
                if self.is_far(moved, kept):
                    kept.append(moved)
                    self.add(moved, objective)

    def add_every_coloring(self) -> bool:
        every = every_coloring(self.run)
        if every is None:
            return False
        # Of the renamings of a coloring, one is enough: that in which alike colors first appear in order.
        colorings, objectives = every
        is_first = np.ones(len(colorings), bool)
        for kind in np.flatnonzero(np.bincount(self.kinds) > 1):
            is_used = (colorings == color for color in np.flatnonzero(self.kinds == kind))
            firsts = [np.where(used.any(axis=1), used.argmax(axis=1), used.shape[1]) for used in is_used]
            is_first &= (np.diff(firsts, axis=0) >= 0).all(axis=0)
        for colors, objective in zip(colorings[is_first], objectives[is_first].tolist(), strict=True):
            self.add(colors, objective)
        return True

    def look(self) -> None:
        run = self.run
        if self.least_distance > self.sizes.sum() or self.add_every_coloring():
            return
        # A better coloring may displace chosen ones, so there are a few spare rounds.
        for turn in range(1, self.count + 2):
            chosen = self.chosen(min(turn, self.count))
            if len(chosen) == self.count or not run.budget.seconds_left:
                return
            self.add_neighbors_of(chosen[-1])
            seconds = run.budget.seconds_left / max(self.count - turn, 1) / len(self.prices)
            for way in self.prices:
                found = self.depart(way, chosen, run.budget.seconds + seconds)
                best = min(found, key=lambda each: each[0], default=None)
                if best is None:
                    self.prices[way] = self.first_price
                elif best[0] <= run.bound:
                    break
                else:
                    self.polish(*best, chosen)
            if len(self.chosen(len(chosen) + 1)) == len(chosen):
                return


def _after(colors: Ints, moves: Array) -> Ints:
    moved, rows = np.tile(colors, (len(moves), 1)), np.arange(len(moves))
    moved[rows, moves[:, 0]], moved[rows, moves[:, 2]] = moves[:, 1], moves[:, 3]
    return moved


def find_alternatives(run: Run, count: int, least_distance: int, stopped: str | None) -> tuple[list[Ints], str | None]:
    """Up to `count` - 1 colorings beside the run's best, and the stop reason if Ctrl-C or the callback ended it."""
    if run.best is None or stopped is not None:
        return [], stopped
    pool = Alternatives(run, count, least_distance)
    try:
        pool.look()
    except KeyboardInterrupt:
        stopped = "interrupted"
    except Stop as stop:
        stopped = str(stop)
    return [renamed_like(colors, run.best, pool.kinds, pool.sizes) for colors in pool.chosen(count)[1:]], stopped
