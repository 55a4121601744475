"""An exam session: all that is known of it, and what a timetable for it costs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from ... import Instance, Result
from ...model.arrays import Array, Floats, Ints, classes_of
from ...model.constraints import Constraints
from ...model.evaluation import COSTS, recount
from ...model.palette import Palette
from ...model.reasons import Words
from ...model.result import Coloring, Figures, relative_gap
from ..common import Rules
from .rooms import Limit, Rooms
from .spacing import Calendar, DailyLoads
from .students import Students

# Most terms are ours and not the caller's, so their numbers would say nothing. `obstacles` names the rules.
_OF_TERMS = ("rules_clash", "related_together", "quota_too_many", "quota_too_few", "quota_too_large")
WORDS = Words(
    vertex="exam",
    vertices="exams",
    conflict="clash",
    color="period",
    colors="periods",
    coloring="timetable",
    sentences=dict.fromkeys(_OF_TERMS, "no timetable can keep to all the rules"),
)
MOST_PERIODS = 2000  # spread is a table of all pairs of periods
MOST_MOVES = 4_000_000  # of an exam to a period, for a table of their costs
# At a balance of 0.5, a random timetable's spread counts for this many times its risk. bench/exams.py draws the
# curve, and this puts 0.5 at its bend.
SPREAD_AT_HALF = 3.0
TOLERANCE = 1e-9  # an objective this close to its bound, as a fraction, is optimal


class Standing(NamedTuple):
    """What a timetable costs, in order of priority. The first two are 0 unless clashes are allowed."""

    clashes: int
    overload: int  # the square of the exams over the limit, summed over every student's days
    objective: float


@dataclass(frozen=True, eq=False)
class Session:
    students: Students
    palette: Palette
    calendar: Calendar
    instance: Instance
    """Its conflicts are the clashes, and its penalties the risks."""
    given: Rules
    """The caller's own rules."""
    balance: float = 0.0
    minutes: Floats | None = None
    """Of each exam; 0 where it is not known."""
    rooms: Rooms | None = None
    most_per_day: int | None = None
    allow_clashes: bool = False
    closed: Array | None = None
    """Whether each room is closed, with a row for each period. Without rooms there is one column."""

    @cached_property
    def rules(self) -> Constraints:
        return Constraints.of(self.instance, self.palette, **self.given._asdict())

    @cached_property
    def all_risk(self) -> float:
        """If all the exams were in one period."""
        return float(recount(self.instance, None, np.zeros(self.instance.n, np.int32), is_proper=False)["rigidity"])

    @cached_property
    def weights(self) -> tuple[float, float]:
        """Of the rigidity and of the spread. They run smoothly from (1, 0) to (0, 1), in a ratio that does not
        depend on the units of either."""
        if self.balance in (0, 1):
            return 1 - self.balance, self.balance
        risk = self.all_risk / self.palette.count
        spread = float(self.students.clashes[1].sum() * self.calendar.matrix().mean()) / max(self.students.count, 1)
        rate = min(max(SPREAD_AT_HALF * risk / spread, 1e-30), 1e30) if risk and spread else 1.0
        return (1 - self.balance) * rate**-self.balance, self.balance * rate ** (1 - self.balance)

    @cached_property
    def floor(self) -> float:
        """A bound on the objective that needs no search."""
        paid = self.rules.unavoidable_cost
        if not self.allow_clashes:
            paid = max(paid, self.least_repair)
            paid += self.weights[1] * self.calendar.least_spread(self.students) if self.balance else 0
        return paid + self.rules.terms_floor

    @cached_property
    def least_move_costs(self) -> Floats:
        """To take each exam to each period: its own move, and those of the exams there that it would clash with."""
        pairs, homes, costs = self.students.clashes[0], self.rules.homes, self.rules.move_costs
        assert homes is not None and costs is not None
        mover, other = np.r_[pairs, pairs[:, ::-1]].T
        least = costs[:, None].repeat(self.palette.count, axis=1)
        np.add.at(least, (mover, homes[other]), np.where(homes < 0, 0, costs)[other])
        return np.where((homes < 0)[:, None] | (homes[:, None] == np.arange(self.palette.count)), 0, least)

    @cached_property
    def least_repair(self) -> float:
        """A bound on the cost of the moves that mend the start's clashes."""
        homes, cells = self.rules.homes, self.instance.n * self.palette.count
        if homes is None or self.rules.move_costs is None or self.palette.count < 2 or cells > MOST_MOVES:
            return 0.0
        cheapest = np.sort(self.least_move_costs)[:, 1]  # after the exam's own period
        return float(cheapest[self.students.clashing_pairs(homes)[0]].min(axis=1).max(initial=0))

    @cached_property
    def heavy_loads(self) -> Counter[tuple[int, ...]]:
        """The sets of exams that could break the limit a day, and how many students have each."""
        most = self.most_per_day
        if most is None or self.calendar.days is None:
            return Counter()
        if not self.allow_clashes and np.bincount(self.calendar.days).max() <= most:
            return Counter()
        return Counter(exams for exams in self.students.exams if len(exams) > most)

    def rooms_in(self, period: int) -> Rooms:
        """Those that are open. Only where there are rooms."""
        assert self.rooms is not None
        return self.rooms if self.closed is None else self.rooms.without(self.closed[period])

    @cached_property
    def seats(self) -> Floats:
        """In the rooms that are open in each period."""
        seats = np.array([np.inf]) if self.rooms is None else self.rooms.seats
        if self.closed is None:
            return np.broadcast_to(seats.sum(), self.palette.count)
        return np.asarray(np.where(self.closed, 0, seats).sum(axis=1))

    def has_rooms_of(self, period: Any, other: Any) -> Array:
        """Whether the first has every room open that the other has. Either may be an array of periods."""
        if self.closed is None:
            return np.array(True)
        return np.asarray((self.closed[period] <= self.closed[other]).all(axis=-1))

    def room_limits(self, suffice: bool = False) -> list[Limit]:
        """Those that every timetable must meet, or else those that `suffice`; see `rooms`."""
        count = self.palette.count

        @cache
        def limits(rooms: Rooms) -> list[Limit]:
            # An exam that these rooms cannot hold is forbidden their periods.
            rooms = replace(rooms, heads=np.where(rooms.alone, np.minimum(rooms.heads, rooms.total), rooms.heads))
            return rooms.sufficient(count) if suffice else rooms.necessary()

        if self.rooms is None:
            return []
        if self.closed is None:
            return limits(self.rooms)
        merged: dict[tuple[float, ...], Limit] = {}
        for period in np.flatnonzero(self.seats).tolist():
            for amounts, most in limits(self.rooms_in(period)):
                own = merged.setdefault(tuple(amounts.tolist()), Limit(amounts, np.full(count, np.inf))).most
                own[period] = min(own[period], most)
        return list(merged.values())

    def limit_on(self, exams: Sequence[int], period: int) -> Limit:
        """Keeps the exams from all sitting in this period, or in another that has no further room."""
        most = np.where(self.has_rooms_of(period, np.arange(self.palette.count)), len(exams) - 1, np.inf)
        return Limit(np.bincount(exams, minlength=self.instance.n), most)

    def sittings(self, periods: Ints) -> Iterator[tuple[int, list[int]]]:
        """Each period that is used, and its exams."""
        return ((int(periods[exams[0]]), exams.tolist()) for exams in classes_of(periods))

    def overloads(self, periods: Ints) -> DailyLoads:
        """The students' days that are over the limit, with the exams that are too many."""
        most = self.most_per_day
        if most is None:
            return DailyLoads(*np.empty((3, 0), np.int64))
        students, days, exams = self.calendar.daily_loads(self.students, periods)
        return DailyLoads(students[exams > most], days[exams > most], exams[exams > most] - most)

    def _figures(self, periods: Ints) -> Figures:
        is_proper = not self.students.clashing(periods)
        figures = recount(self.instance, self.rules, periods, is_proper=is_proper)
        if self.balance:
            parts = figures["rigidity"], self.calendar.spread(self.students, periods)
            figures["objective"] = float(np.dot(self.weights, parts)) + sum(figures[name] for name in COSTS)
        if not is_proper:
            figures["survival"] = None
        return figures

    def standing(self, periods: Ints) -> Standing:
        overload = int((self.overloads(periods).exams ** 2).sum())
        return Standing(self.students.clashing(periods), overload, self._figures(periods)["objective"])

    def recounted(self, result: Result, periods: Ints, bound: float, may_be_optimal: bool = True) -> Result:
        """The result with this timetable, in the session's own figures. `bound` must hold for the objective."""
        labels, figures = self.instance.labels, self._figures(periods)
        objective, bound = figures["objective"], max(bound, self.floor)
        is_tight = objective - bound <= TOLERANCE * abs(objective)
        bound = objective if is_tight else bound
        proved, reason = is_tight and may_be_optimal, result.stop_reason
        if proved and reason not in ("callback", "interrupted"):
            reason = "proved"
        elif reason == "proved":
            reason = "iterations"
        return replace(
            result,
            status="optimal" if proved else "feasible",
            stop_reason=reason,
            coloring=Coloring.of(labels, periods),
            moved=tuple(labels[exam] for exam in self.rules.moved(periods).tolist()),
            lower_bound=bound,
            gap=relative_gap(objective, bound),
            **figures,
        )
