"""Every rule of a problem as one formula. Each rule has a switch, so a refutation says which rules it needed.

A vertex's color is held in order variables, "it is k or more" (Faber, Jabrayilov and Mutzel, 2024). One clause then
rules out a whole range of colors, which is what distances and orders need.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.constraints import CAPACITY_SLACK
from ...model.terms import PairTerm
from ..run import Run
from .clauses import order_colors
from .formula import LITERALS_A_CLAUSE, Formula
from .meter import Meter
from .tallies import Tally, colors_by_block, tally_size


class Rule(NamedTuple):
    option: str  # "relations", "quotas", "sizes", "colors" (pins and bans) or "conflicts"
    place: int = 0


def _barred_cells(term: PairTerm) -> Array:
    return np.empty((0, 2), np.int64) if term.table is None else np.argwhere(term.table == np.inf)


def hard_terms(run: Run) -> list[Rule]:
    relations = [term.place for term in run.constraints.relations if term.table is None or len(_barred_cells(term))]
    quotas = [place for place, term in enumerate(run.constraints.quotas) if term.cost == math.inf]
    return [Rule("relations", place) for place in relations] + [Rule("quotas", place) for place in quotas]


def clause_count(run: Run) -> float:
    """Roughly. It does not look at a dense instance's conflicts, which could take long."""
    n, colors, constraints = run.instance.n, run.colors, run.constraints
    conflicts = n * n / 8 if run.instance.storage == "dense" else len(run.storage.conflicts)
    count = (8 * n + conflicts) * colors
    for term in constraints.relations:
        blocks = colors if term.blocks is None else int(term.blocks.max()) + 1
        count += len(term.pairs) * (2 * blocks if term.table is None else len(_barred_cells(term)))
    for quota in (quota for quota in constraints.quotas if quota.cost == math.inf):
        blocks = colors if quota.blocks is None else int(quota.blocks.max()) + 1
        count += blocks * (20 + 2 * tally_size(quota) / LITERALS_A_CLAUSE)
    return count


class RuleClauses:
    def __init__(self, run: Run, meter: Meter) -> None:
        self.run, self.formula, constraints = run, Formula(meter), run.constraints
        self._within: dict[int, Array] = {}
        self._reaches: dict[int, Array] = {id(None): self._ladder(run.colors)}
        self.rules: list[Rule] = []
        self._switches: list[int] = []
        if len(conflicts := run.storage.conflicts):
            self._require(self._switch(Rule("conflicts")), -self.takes[conflicts].transpose(0, 2, 1).reshape(-1, 2))
        if (barred := constraints.cost_matrix(run.instance.n, run.colors) == np.inf).any():
            self._require(self._switch(Rule("colors")), -self.takes[barred][:, None])
        if constraints.capacities is not None and constraints.sizes is not None:
            self._sizes(self._switch(Rule("sizes")), constraints.sizes, constraints.capacities, constraints.min_sizes)
        shapes = {"range": self._range, "lone": self._lone, "outsiders": self._outsiders, "variety": self._variety}
        for rule in hard_terms(run):
            if not self.formula.is_complete:
                break
            switch = self._switch(rule)
            if rule.option == "relations":
                self._relation(switch, constraints.relations[rule.place])
                continue
            tally = Tally.of(quota := constraints.quotas[rule.place])
            for block in colors_by_block(quota.blocks, run.colors):
                shapes[quota.shape](switch, tally, block, self.within(quota.blocks)[tally.vertices, block])
        limits = [each for each in (constraints.capacities, constraints.min_sizes) if each is not None]
        are_alike = not barred.any() and all((each == each[0]).all() for each in limits)
        if are_alike and all(term.is_alike() for term in constraints.terms):
            order_colors(self.formula, self.takes)
        self.switches = np.array(self._switches)

    def _switch(self, rule: Rule) -> int:
        self.rules.append(rule)
        self._switches.append(int(self.formula.variables(1)[0]))
        return self._switches[-1]

    def _require(self, conditions: int | Array, clauses: Array) -> None:
        self.formula.add(np.c_[-np.broadcast_to(conditions, len(clauses)), clauses])

    def _ladder(self, count: int) -> Array:
        """For each vertex and each k from 0 to `count`, that its number is k or more."""
        ends = np.full(self.run.instance.n, self.formula.true)
        steps = self.formula.variables(len(ends), count - 1)
        self.formula.add(np.stack([steps[:, :-1], -steps[:, 1:]], axis=-1).reshape(-1, 2))
        return np.asarray(np.c_[ends, steps, -ends])

    def _tie(self, exactly: Array, ladder: Array) -> None:
        is_at, reaches, passes = exactly.ravel(), ladder[:, :-1].ravel(), ladder[:, 1:].ravel()
        for clauses in np.c_[-is_at, reaches], np.c_[-is_at, -passes], np.c_[is_at, -reaches, passes], exactly:
            self.formula.add(clauses)

    @cached_property
    def takes(self) -> Array:
        self._tie(takes := self.formula.variables(self.run.instance.n, self.run.colors), self.reaches(None))
        return takes

    def within(self, blocks: Ints | None) -> Array:
        """For each vertex and block, that it is in the block."""
        if blocks is None:
            return self.takes
        if id(blocks) not in self._within:
            within = self._within[id(blocks)] = self.formula.variables(self.run.instance.n, int(blocks.max()) + 1)
            self.formula.add(np.c_[-self.takes.ravel(), within[:, blocks].ravel()])
            for block in range(within.shape[1]):
                self.formula.add(np.c_[-within[:, block], self.takes[:, blocks == block]])
        return self._within[id(blocks)]

    def reaches(self, blocks: Ints | None) -> Array:
        if id(blocks) not in self._reaches:
            within = self.within(blocks)
            self._tie(within, self._reaches.setdefault(id(blocks), self._ladder(within.shape[1])))
        return self._reaches[id(blocks)]

    def _precede(self, conditions: Array, ladder: Array, pairs: Array, distances: Array) -> None:
        """Where its condition holds, a pair's second vertex is so far above its first, or further."""
        count = ladder.shape[1] - 1
        pair, k = np.nonzero(np.arange(count) + distances[:, None] <= count)
        self._require(conditions[pair], np.c_[-ladder[pairs[pair, 0], k], ladder[pairs[pair, 1], k + distances[pair]]])

    def _relation(self, switch: int, term: PairTerm) -> None:
        if term.shape == "table":
            (u, v), (a, b), within = term.pairs[term.weights != 0].T, _barred_cells(term).T, self.within(term.blocks)
            self._require(switch, -np.c_[within[u][:, a].ravel(), within[v][:, b].ravel()])
            return
        ladder = self.reaches(term.blocks)
        if term.shape == "before":
            self._precede(np.full(len(term.pairs), switch), ladder, term.pairs, np.ones(len(term.pairs), np.int64))
            return
        pairs, distances = term.pairs[term.weights > 0], term.weights[term.weights > 0]
        distances = np.minimum(np.ceil(distances), ladder.shape[1] - 1).astype(np.int64)
        upward, downward = self.formula.variables(2, len(pairs))
        self._require(switch, np.c_[upward, downward])
        self.formula.add(np.c_[-upward, -downward])
        self._precede(upward, ladder, pairs, distances)
        self._precede(downward, ladder, pairs[:, ::-1], distances)

    def _keep_within(self, switch: int, literals: Array, amounts: Floats, least: float, most: float) -> None:
        limits = [self.formula.at_least(literals, amounts, least), self.formula.at_least(literals, -amounts, -most)]
        self._require(switch, np.array(limits)[:, None])

    def _sizes(self, switch: int, sizes: Floats, capacities: Floats, min_sizes: Floats | None) -> None:
        for color, most in enumerate(capacities * (1 + 2 * CAPACITY_SLACK)):
            least = 0 if min_sizes is None else min_sizes[color] * (1 - 2 * CAPACITY_SLACK)
            self._keep_within(switch, self.takes[:, color], sizes, least, most)

    def _range(self, switch: int, tally: Tally, block: int, inside: Array) -> None:
        least, most = tally.limits(block)
        self._keep_within(switch, inside, tally.amounts, least - 2 * tally.slack, most + 2 * tally.slack)

    def _lone(self, switch: int, tally: Tally, _: int, inside: Array) -> None:
        one, two = (self.formula.at_least(inside, np.minimum(tally.amounts, 2), count) for count in (1, 2))
        self._require(switch, np.array([[-one, two]]))

    def _outsiders(self, switch: int, tally: Tally, _: int, inside: Array) -> None:
        surpluses = (tally.holdings if len(tally.holdings) else np.zeros((1, len(inside)))) - tally.amounts
        self._require(switch, np.array([[self.formula.at_least(inside, surplus, 0) for surplus in surpluses]]))

    def _variety(self, switch: int, tally: Tally, _: int, inside: Array) -> None:
        present = np.array([self.formula.at_least(inside, np.sign(row), 1) for row in tally.holdings], np.int64)
        self._require(switch, np.array([[-self.formula.at_least(present, np.ones(len(present)), 2)]]))

    def question(self) -> tuple[list[int], Array]:
        """What to assume, and the literals from which `coloring` reads a yes."""
        return self.switches.tolist(), self.reaches(None)[:, 1:]

    def coloring(self) -> Ints:
        return np.asarray(self.formula.values.sum(axis=1), np.int32)
