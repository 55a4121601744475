"""A roster's rules and goals, gathered into one instance with terms, and the recount of a plan."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ... import Instance
from ...methods.rounds import meetings
from ...methods.rounds.plans import Rounds, seated_only
from ...model.arrays import Array, Ints, components
from ...model.constraints import Constraints
from ...model.errors import counted
from ...model.evaluation import COSTS
from ...model.palette import Palette
from ...model.reasons import Reason
from ...model.storage import Sparse
from ...model.terms import several
from ..common import Rules
from .asked import Asked
from .entries import sparse_of, with_pairs
from .goals.goal import Goal, Setting
from .goals.mix import EvenSizes
from .goals.pairs import ListedPairs
from .goals.turns import FairTurns, FullSeats
from .sections import leaders_of
from .sizing import Sizing
from .words import WORDS

# A repeat costs this many typical penalties of the pair table. So a typical wish gives way to the mix, and is met
# in one round only, while a wish that stands out from the others is met in every round.
PENALTIES_A_REPEAT = 2
# Whoever writes penalties of 10 or more means them to come first, even if all of them are that large.
MOST_A_REPEAT = 8.0
_TOO_FEW_GROUPS = "groups must stay within the {count} values of {heading}, which need {needed} groups, not {groups}"
_CLASH = "no plan with {groups} can keep to {rules}, beside the sizes and the other rules"


def _unit(listed: Sparse) -> float:
    """What a repeat costs. It follows the pair table, so that ratings of 0.1 to 0.5 mean what 1 to 5 do."""
    sizes = np.sort(np.abs(listed.values))
    return min(PENALTIES_A_REPEAT * float(sizes[(len(sizes) - 1) // 2]), MOST_A_REPEAT) if len(sizes) else 1.0


class Problem:
    def __init__(self, asked: Asked, palette: Palette, sizing: Sizing, homes: Ints) -> None:
        """`homes` has the start of each round, with -1 where there is none."""
        self.asked, self.palette, self.sizing, self.homes = asked, palette, sizing, homes
        self.rules = sizing.rules  # without the goals' terms
        names = palette.names or tuple(range(1, palette.count + 1))  # groups that have no names are counted from 1
        self.words, self.listed = replace(WORDS, color_names=names), sparse_of(asked.listed)
        heads, conflicts = sizing.heads if sizing.are_set else None, sparse_of(asked.instance).conflicts
        self.setting = Setting(
            asked.listed.labels,
            _unit(self.listed),
            sizing.shares,
            heads,
            asked.sections.codes,
            sizing.has_bench,
            conflicts,
            names,
        )
        n, links = asked.listed.n, [np.empty((0, 2), np.int64)]
        for numbers in (self.rules.groups, self.rules.pins):
            if numbers is not None:
                links.append(np.c_[np.arange(n), leaders_of(numbers)][numbers >= 0])
        self.parties = components(n, np.vstack(links))  # the same for people whom a rule or their pins keep together
        self.pairs = ListedPairs(self.setting, self.listed, self.parties)

    @cached_property
    def may_sit_out(self) -> Array:
        """Not those who are pinned, nor those whom a quota needs in every round, nor their parties."""
        needed = np.zeros(len(self.parties), bool) if self.rules.pins is None else self.rules.pins >= 0
        for demand in self.asked.demands:
            needed[demand.people] |= len(demand.people) <= demand.least * self.palette.count
        return ~np.isin(self.parties, self.parties[needed])

    @cached_property
    def turns(self) -> FairTurns | None:
        if not self.sizing.has_bench:
            return None
        largest = np.cumsum(np.sort(self.sizing.sizes)[::-1])
        resting = int(np.searchsorted(largest, largest[-1] - self.sizing.limits[1].sum() - 1e-9)) + 1
        return FairTurns(self.setting, self.asked.sat_out, self.may_sit_out, resting, len(self.homes))

    @cached_property
    def goals(self) -> list[Goal]:
        """The rules first, and then in the order of priority."""
        setting, sizing = self.setting, self.sizing
        goals = list(self.asked.goals(setting, are_rules=True))
        if sizing.has_bench and not np.array_equal(*sizing.limits):
            goals.append(FullSeats(setting, sizing.sizes, sizing.limits[1]))
        if self.turns:
            goals.append(self.turns)
        goals += self.asked.goals(setting, are_rules=False)
        if not (sizing.are_set or sizing.given.even or sizing.has_bench):
            goals.append(EvenSizes(setting))
        return [*goals, self.pairs]

    @cached_property
    def instance(self) -> Instance:
        pairs, values = zip(*(goal.pairs() for goal in self.goals), strict=True)
        return with_pairs(self.asked.instance, np.vstack(pairs), np.concatenate(values))

    def rules_with(self, goals: Sequence[Goal]) -> Rules:
        """The rules as `solve` takes them, with the terms of these goals. The start differs by round."""
        quotas = [*several(self.sizing.given.quotas, "quotas"), *(term for goal in goals for term in goal.terms())]
        return self.sizing.given._replace(quotas=quotas or None, start=None, move_cost=None)

    @cached_property
    def rounds(self) -> Rounds:
        prices = self.setting.unit * meetings.prices(len(self.homes) + len(self.asked.past))
        return Rounds(self.homes, self.asked.past, prices, self.parties, self.turns.bench if self.turns else None)

    @cached_property
    def offset(self) -> float:
        """What the solver's objective has beyond the plan's own."""
        unavoidable = self.turns.unavoidable if self.turns else 0.0
        return len(self.homes) * math.fsum(goal.offset for goal in self.goals) + unavoidable

    def costs(self, plan: Ints, by_rank: Array) -> dict[str, float]:
        """Recounted apart from the terms. `by_rank` are the plan's `meetings`."""
        costs = {"repeats": float(by_rank @ self.rounds.prices), "mix": 0.0, "pairs": 0.0}
        for goal in self.goals:
            if goal.part is not None:
                costs[goal.part] = costs.get(goal.part, 0.0) + goal.total(plan)
        return costs

    def side_costs(self, plan: Ints) -> dict[str, float]:
        """What the user's own color costs, move costs, relations and quotas add, by their names in a result."""
        costs = dict.fromkeys(COSTS, 0.0)
        for homes, groups in zip(self.homes, plan, strict=True):
            rules, colors = seated_only(replace(self.rules, move_costs=None), groups)
            moves = Constraints(rules.colors, start=homes, move_costs=self.rules.move_costs)
            for name, paid in (*rules.payments(colors), *moves.payments(groups)):
                costs[name] += math.fsum(paid[paid < np.inf].tolist())
        return costs

    @cached_property
    def floor(self) -> float:
        """No plan costs less. It takes every goal to be fully met."""
        sizing = self.sizing
        # Parties that sit out may leave any number of seats empty, and so of meetings unmade.
        heads = sizing.heads * (not sizing.has_bench or np.array_equal(*sizing.limits))
        pairs = meetings.least_with_pairs(self.rounds, heads, self.setting.conflicts, self.listed)
        moves = self.rules.move_costs
        homeless = 0.0 if moves is None else float(((self.homes >= self.palette.count) @ moves).sum())
        return pairs + homeless + len(self.homes) * self.rules.terms_floor

    @cached_property
    def tolerance(self) -> float:
        """An objective this close to a bound has met it: sums are rounded."""
        rules = self.rules
        others = [rules.move_costs, rules.costs[2] if rules.costs else None, *(t.usual_costs() for t in rules.terms)]
        sizes = np.abs(np.concatenate([self.listed.values, *(each for each in others if each is not None)]))
        return min(1e-9 * self.setting.unit, float(sizes[sizes > 0].min(initial=np.inf)) / 100)

    def explained(self, reason: str | None) -> str | None:
        """The solver knows the roster's rules only as numbered quotas."""
        given = len(several(self.sizing.given.quotas, "quotas"))
        places = reason.facts.get("quotas", ()) if isinstance(reason, Reason) else ()
        if not any(place >= given for place in places):
            return reason
        titles = [f"quota {place}" for place in range(given)]
        titles += [goal.rule for goal in self.goals if goal.rule for _ in goal.terms()]
        rules = " and ".join(titles[k] for k in places)
        return Reason.own("rules_clash", _CLASH, groups=counted(self.palette.count, "group"), rules=rules)

    def contradictions(self) -> Iterator[Reason]:
        """What counting shows of the sections and the quotas, in the roster's own words."""
        sections, sizing, count = self.asked.sections, self.sizing, self.palette.count
        least, most = sizing.limits
        for demand in self.asked.demands:
            # With a bench, only those whom the seats cannot do without must be placed.
            surplus = max(len(sizing.sizes) - int(least.sum()), 0) if sizing.has_bench else 0
            yield from demand.shortfall("the roster", len(demand.people), surplus, count, count)
        yield from sections.split_by(self.parties, self.setting.names)
        if sizing.has_bench or not sections.names:
            return
        sections = sections.certain()
        fewest = sections.fewest_groups(sizing.sizes, most.max())
        heading = "+".join(column.heading for column in sections.columns)
        if fewest.sum() > count:
            yield Reason.own(
                "too_few_groups", _TOO_FEW_GROUPS, count=len(fewest), heading=heading, needed=fewest.sum(), groups=count
            )
        for demand in self.asked.demands:
            anywhere, *held = np.bincount(sections.codes[demand.people] + 1, minlength=len(fewest) + 1).tolist()
            for name, total, groups in zip(sections.names, held, fewest.tolist(), strict=True):
                at_most = count - int(fewest.sum()) + groups
                yield from demand.shortfall(f"the {heading} {name!r}", total + anywhere, anywhere, groups, at_most)
