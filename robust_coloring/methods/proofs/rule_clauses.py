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
from ...model.budget import Budget
from ...model.constraints import CAPACITY_SLACK
from ..run import Run
from .clauses import order_colors
from .formula import LITERALS_A_CLAUSE, Formula
from .term_rows import colors_by_block


class Rule(NamedTuple):
    option: str  # "relations", "quotas", "sizes", "colors" (pins and bans) or "conflicts"
    place: int = 0


def hard_terms(run: Run) -> list[Rule]:
    relations = [term.place for term in run.constraints.relations if term.definition.has_rules(term)]
    quotas = [place for place, term in enumerate(run.constraints.quotas) if term.cost == math.inf]
    return [Rule("relations", place) for place in relations] + [Rule("quotas", place) for place in quotas]


def clause_count(run: Run) -> float:
    """Roughly. It does not look at a dense instance's conflicts, which could take long."""
    n, colors, constraints = run.instance.n, run.colors, run.constraints
    conflicts = n * n / 8 if run.instance.storage == "dense" else len(run.storage.conflicts)
    count = (8 * n + conflicts) * colors
    for term in constraints.relations:
        count += len(term.pairs) * term.definition.clauses_a_pair(term)
    for quota in (quota for quota in constraints.quotas if quota.cost == math.inf):
        blocks = colors if quota.blocks is None else int(quota.blocks.max()) + 1
        count += blocks * (20 + 2 * quota.tally_size() / LITERALS_A_CLAUSE)
    return count


class RuleClauses:
    """The `Clauses` that each shape writes its rules with."""

    def __init__(self, run: Run, budget: Budget) -> None:
        self.run, self.formula, constraints = run, Formula(budget), run.constraints
        self.variables, self.add, self.at_least = self.formula.variables, self.formula.add, self.formula.at_least
        self._within: dict[int, Array] = {}
        self._reaches: dict[int, Array] = {id(None): self._ladder(run.colors)}
        self.rules: list[Rule] = []
        self._switches: list[int] = []
        conflicts = run.storage.conflicts
        if len(conflicts):
            self.require(self._switch(Rule("conflicts")), -self.takes[conflicts].transpose(0, 2, 1).reshape(-1, 2))
        barred = constraints.cost_matrix(run.instance.n, run.colors) == np.inf
        if barred.any():
            self.require(self._switch(Rule("colors")), -self.takes[barred][:, None])
        if constraints.capacities is not None and constraints.sizes is not None:
            self._sizes(self._switch(Rule("sizes")), constraints.sizes, constraints.capacities, constraints.min_sizes)
        for rule in hard_terms(run):
            if not self.formula.is_complete:
                break
            switch = self._switch(rule)
            if rule.option == "relations":
                term = constraints.relations[rule.place]
                term.definition.add_clauses(term, self, switch)
                continue
            quota = constraints.quotas[rule.place]
            tally = quota.tally()
            for block in colors_by_block(quota.blocks, run.colors):
                inside = self.within(quota.blocks)[tally.vertices, block]
                quota.definition.add_clauses(tally, self, switch, block, inside)
        limits = [each for each in (constraints.capacities, constraints.min_sizes) if each is not None]
        are_alike = not barred.any() and all((each == each[0]).all() for each in limits)
        if are_alike and all(term.is_alike() for term in constraints.terms):
            order_colors(self.formula, self.takes)
        self.switches = np.array(self._switches)

    def _switch(self, rule: Rule) -> int:
        self.rules.append(rule)
        self._switches.append(int(self.variables(1)[0]))
        return self._switches[-1]

    def require(self, conditions: int | Array, clauses: Array) -> None:
        self.add(np.c_[-np.broadcast_to(conditions, len(clauses)), clauses])

    def _ladder(self, count: int) -> Array:
        """For each vertex and each k from 0 to `count`, that its number is k or more."""
        ends = np.full(self.run.instance.n, self.formula.true)
        steps = self.variables(len(ends), count - 1)
        self.add(np.stack([steps[:, :-1], -steps[:, 1:]], axis=-1).reshape(-1, 2))
        return np.asarray(np.c_[ends, steps, -ends])

    def _tie(self, exactly: Array, ladder: Array) -> None:
        is_at, reaches, passes = exactly.ravel(), ladder[:, :-1].ravel(), ladder[:, 1:].ravel()
        for clauses in np.c_[-is_at, reaches], np.c_[-is_at, -passes], np.c_[is_at, -reaches, passes], exactly:
            self.add(clauses)

    @cached_property
    def takes(self) -> Array:
        takes = self.variables(self.run.instance.n, self.run.colors)
        self._tie(takes, self.reaches(None))
        return takes

    def within(self, blocks: Ints | None) -> Array:
        if blocks is None:
            return self.takes
        if id(blocks) not in self._within:
            within = self._within[id(blocks)] = self.variables(self.run.instance.n, int(blocks.max()) + 1)
            self.add(np.c_[-self.takes.ravel(), within[:, blocks].ravel()])
            for block in range(within.shape[1]):
                self.add(np.c_[-within[:, block], self.takes[:, blocks == block]])
        return self._within[id(blocks)]

    def reaches(self, blocks: Ints | None) -> Array:
        if id(blocks) not in self._reaches:
            within = self.within(blocks)
            self._tie(within, self._reaches.setdefault(id(blocks), self._ladder(within.shape[1])))
        return self._reaches[id(blocks)]

    def precede(self, conditions: Array, blocks: Ints | None, pairs: Array, distances: Array) -> None:
        ladder = self.reaches(blocks)
        count = ladder.shape[1] - 1
        pair, k = np.nonzero(np.arange(count) + distances[:, None] <= count)
        self.require(conditions[pair], np.c_[-ladder[pairs[pair, 0], k], ladder[pairs[pair, 1], k + distances[pair]]])

    def keep_within(self, switch: int, literals: Array, amounts: Floats, least: float, most: float) -> None:
        limits = [self.at_least(literals, amounts, least), self.at_least(literals, -amounts, -most)]
        self.require(switch, np.array(limits)[:, None])

    def _sizes(self, switch: int, sizes: Floats, capacities: Floats, min_sizes: Floats | None) -> None:
        for color, most in enumerate(capacities * (1 + 2 * CAPACITY_SLACK)):
            least = 0 if min_sizes is None else min_sizes[color] * (1 - 2 * CAPACITY_SLACK)
            self.keep_within(switch, self.takes[:, color], sizes, least, most)

    def question(self) -> tuple[list[int], Array]:
        """What to assume, and the literals from which `coloring` reads a yes."""
        return self.switches.tolist(), self.reaches(None)[:, 1:]

    def coloring(self) -> Ints:
        return np.asarray(self.formula.values.sum(axis=1), np.int32)
