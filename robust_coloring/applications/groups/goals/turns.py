"""With fewer seats than people, the seats are filled and the others take fair turns to sit out."""

from collections.abc import Iterator

import numpy as np

from ....methods.rounds.plans import Bench
from ....model.arrays import Array, Floats, Ints
from ....model.errors import counted
from ....model.terms import ClassTerm
from ..words import some
from .goal import EMPTY_SEAT, TURNS_IN_A_ROW, UNFAIR_TURN, Goal, Outcome, Setting, span


class FullSeats(Goal):
    """Parties may not fit the seats exactly, so for them this is a goal and no rule."""

    part = "seats"

    def __init__(self, setting: Setting, sizes: Floats, seats: Floats) -> None:
        self.sizes, self.seats, self.weight = sizes, seats, EMPTY_SEAT * setting.unit

    def terms(self) -> Iterator[ClassTerm]:
        everyone = np.arange(len(self.sizes), dtype=np.int32)
        yield ClassTerm("range", everyone, self.sizes, self.weight, self.seats, np.full(1, np.inf))

    def _empty(self, groups: Ints) -> Floats:
        return np.maximum(self.seats - np.bincount(groups + 1, self.sizes, len(self.seats) + 1)[1:], 0)

    def cost(self, groups: Ints) -> float:
        return self.weight * float(np.square(self._empty(groups)).sum())

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        empty = sum(self._empty(groups).sum() for groups in plan)
        text = f"seats: {empty:g} of {len(plan) * self.seats.sum():g} stay empty" if empty else "seats: all are filled"
        yield Outcome("seats", not empty, text)


class FairTurns(Goal):
    """Each turn costs more than a person's last. That depends on all the rounds at once, so it has no terms."""

    part = "turns"

    def __init__(self, setting: Setting, sat_out: Array, may_sit_out: Array, resting: int, rounds: int) -> None:
        """At least `resting` people sit out of each round, and `sat_out` says who did in the past."""
        self.setting, self.may_sit_out = setting, may_sit_out
        turns, last = sat_out.sum(axis=0, dtype=np.int32), sat_out[-1:].sum(axis=0, dtype=np.int32)
        self.bench = Bench(UNFAIR_TURN * setting.unit, TURNS_IN_A_ROW * setting.unit, turns, last)
        # At best the turns go to those who have had fewest, at most one a round.
        room = np.convolve(np.bincount(turns[may_sit_out], minlength=1), np.ones(rounds))
        by_rank = np.diff(np.minimum(np.cumsum(room), resting * rounds), prepend=0)
        in_a_row = max(2 * resting - int(may_sit_out.sum()), 0) * (rounds - 1)
        self.unavoidable = self.bench.turn * float(by_rank @ np.arange(len(by_rank))) + self.bench.in_a_row * in_a_row

    def total(self, plan: Ints) -> float:
        return max(self.bench.cost(plan) - self.unavoidable, 0.0)

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        now = (plan < 0).sum(axis=0)
        turns, able = now + self.bench.turns, self.may_sit_out | (now > 0)
        # A turn is unfair if someone who has had two fewer could have taken it.
        fewest = turns[able & (now < len(plan))].min(initial=turns.max())
        unfair = self.setting.called(np.flatnonzero((now > 0) & (turns > fewest + 1)))
        resting = (plan < 0).sum(axis=1)
        text = f"turns: {span(resting.min(), resting.max())} sit out of each round; "
        if turns.max() <= 1:
            text += "nobody sits out twice"
        else:
            text += f"each sits out {span(turns[able].min(), turns.max())} times"
            if self.bench.turns.any():
                text += " in all"
        never = int((~able).sum())
        if never:
            text += f"; a rule keeps {counted(never, 'person', 'people')} seated"
        if unfair:
            text += f"; too often: {some(unfair)}"
        yield Outcome("sit_out", not unfair, text, unfair)
