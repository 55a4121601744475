"""What ties several rounds together. A plan has a row of colors for each round, with -1 for sitting out."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.constraints import Constraints
from ...model.terms import ClassTerms, PairTerm, Term


@dataclass(frozen=True, eq=False)
class Bench:
    """What it costs to sit out of a round."""

    turn: float  # for each earlier turn that the person has had
    in_a_row: float  # if they sat out of the round before
    turns: Ints  # that each person had in the past
    rested: Ints  # 1 for those who sat out of the last round of the past

    def cost(self, plan: Ints) -> float:
        out = np.vstack([self.rested > 0, plan < 0])
        now = out[1:].sum(axis=0)
        return float(
            self.turn * (now * (2 * self.turns + now - 1) // 2).sum() + self.in_a_row * (out[1:] & out[:-1]).sum()
        )


@dataclass(frozen=True, eq=False)
class Rounds:
    homes: Ints  # a plan: the start of each round, or -1
    past: Ints  # a plan, whose meetings count too
    prices: Floats  # of a meeting, by how many the pair has had before
    parties: Ints  # those with the same number cannot help meeting, and pay nothing for it
    bench: Bench | None = None  # without it, nobody sits out


def _without_absentees(term: Term, colors: Ints) -> Term:
    if isinstance(term, PairTerm):
        kept = (colors[term.pairs] >= 0).all(axis=1)
        return replace(term, pairs=term.pairs[kept], weights=term.weights[kept])
    assert isinstance(term, ClassTerms)
    return replace(term, amounts=np.where(colors[term.vertices] >= 0, term.amounts, 0.0))


def seated_only(rules: Constraints, colors: Ints) -> tuple[Constraints, Ints]:
    """Limits, color costs and terms in which those who sit out count for nothing, and a color for everyone."""
    rules, seated = replace(rules, pins=None, groups=None), colors >= 0
    if seated.all():
        return rules, colors
    costs = rules.costs and (rules.costs[0], rules.costs[1], np.where(seated[rules.costs[0]], rules.costs[2], 0))
    sizes = None if rules.sizes is None else rules.sizes * seated
    terms = tuple(_without_absentees(term, colors) for term in rules.terms)
    return replace(rules, costs=costs, sizes=sizes, terms=terms), np.maximum(colors, 0)
