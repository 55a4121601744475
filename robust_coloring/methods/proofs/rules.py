"""Under relations and quotas that are rules: finding a first coloring, or naming rules that cannot all be met."""

from __future__ import annotations

import math

import numpy as np

from ...model.arrays import Array
from ...model.budget import Budget
from ...model.errors import show_some
from ...model.reasons import Reason
from ..run import Run
from .blame import ever_fewer
from .formula import has_solver, most_clauses
from .libraries import Meanwhile
from .rule_clauses import Rule, RuleClauses, clause_count, hard_terms
from .sharing import Sharing, sharings

CLIQUE_SHARE, CLIQUE_ITERATIONS = 0.05, 200_000
MOST_NAMED = 5  # terms of each kind in a sentence; the facts have them all
OTHER_RULES = {"conflicts": "the conflicts", "colors": "what is pinned and forbidden", "sizes": "the limits on sizes"}


def _least_span(sharing: Sharing, clique: Array) -> float:
    """The members, in the order of their blocks, form a path, and no path is shorter than a minimum spanning tree."""
    place, distances = np.full(sharing.n, -1), np.ones((len(clique), len(clique)))
    place[clique] = np.arange(len(clique))
    for term in sharing.relations:
        inside = (place[term.pairs] >= 0).all(axis=1)
        np.maximum.at(distances, tuple(place[term.pairs[inside]].T), term.definition.least_distances(term)[inside])
    distances, span = np.maximum(distances, distances.T), 0.0
    nearest, outside = distances[0], np.arange(len(clique)) > 0
    while outside.any():
        joining = int(np.argmin(np.where(outside, nearest, np.inf)))
        span, outside[joining] = span + nearest[joining], False
        nearest = np.minimum(nearest, distances[joining])
    return span


def refute_by_related_clique(run: Run) -> None:
    for sharing in sharings(run, priced=False):
        clique = run.configure(
            *run.budget.allowance(CLIQUE_SHARE, most=CLIQUE_ITERATIONS), sharing.solver()
        ).find_clique()
        room, span = int(np.ptp(sharing.blocks)), _least_span(sharing, clique) if len(clique) else 0
        if len(clique) > len(sharing.blocks) or span > room:
            run.uncolorable = sorted(clique.tolist())
            rules = set(hard_terms(run))
            involved = [term.place for term in sharing.relations if np.isin(term.pairs, clique).all(axis=1).any()]
            names = show_some((run.instance.labels[v] for v in run.uncolorable), 50)
            places = tuple(place for place in involved if Rule("relations", place) in rules)
            facts = {"count": len(clique), "names": names, "relations": places, "quotas": ()}
            if len(clique) > len(sharing.blocks):
                run.rule_out(Reason.of("related_clique", room=len(sharing.blocks), **facts))
            else:
                run.rule_out(Reason.of("clique_too_wide", span=span, room=room, **facts))
            return


def _terms_in_words(run: Run, option: str, places: tuple[int, ...]) -> list[str]:
    """A relation that is the only one of its shape needs no number."""
    titles = [term.definition.title for term in run.constraints.relations] if option == "relations" else []
    named = {place: title for place, title in enumerate(titles) if title and titles.count(title) == 1}
    numbers = [place for place in places if place not in named]
    phrases = [named[place] for place in places if place in named]
    if numbers:
        noun = option if len(numbers) > 1 else option.removesuffix("s")
        phrases.append(f"{noun} {show_some(numbers, MOST_NAMED)}")
    return phrases


def _clash(run: Run, rules: list[Rule]) -> Reason:
    places = {kind: tuple(rule.place for rule in rules if rule.option == kind) for kind in ("relations", "quotas")}
    others = tuple(rule.option for rule in rules if rule.option in OTHER_RULES)
    parts = [part for option, each in places.items() for part in _terms_in_words(run, option, each)]
    listed = " and ".join([*parts, *(OTHER_RULES[option] for option in others)])
    return Reason.of("rules_clash", given=run.colors, rules=listed, others=others, **places)


class RuleLearner:
    """The SAT solver on all the rules. It keeps what it has learned from one turn to the next."""

    def __init__(self, run: Run) -> None:
        self.run, self.size = run, clause_count(run) if has_solver() and hard_terms(run) else math.inf
        self.clauses: RuleClauses | None = None
        self.is_done = False

    def is_ready(self, budget: Budget) -> bool:
        """Writes the formula, if that has not been done and the budget allows."""
        if self.clauses is None and self.size <= most_clauses(budget):
            clauses = RuleClauses(self.run, budget)
            self.clauses = clauses if clauses.formula.is_complete else None
        return self.clauses is not None and not self.is_done

    def take_turn(self, budget: Budget, meanwhile: Meanwhile | None = None) -> None:
        if not self.is_ready(budget) or self.clauses is None:
            return
        run, clauses = self.run, self.clauses
        answer = clauses.formula.solve(*clauses.question(), budget, meanwhile=meanwhile)
        self.is_done = answer is not None
        if answer:
            run.offer(clauses.coloring())  # fractions were rounded in its favor, so the recount may refuse it
        elif answer is False and run.best is None:
            for blamed in ever_fewer(run, clauses.formula, clauses.switches):
                run.rule_out(_clash(run, [clauses.rules[place] for place in blamed]))
