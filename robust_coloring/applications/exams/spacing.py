"""How far apart the periods are, and what it costs a student to sit two exams close together."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.errors import InputError, show
from ...model.limits import amount
from .periods import Period, order_in_time
from .students import Students

CARTER_WEIGHTS = (16, 8, 4, 2, 1)  # of Carter, Laporte and Lee (1996)
NIGHT = 1  # counts as this many empty periods
LARGEST_WEIGHT = 1e12
LONGEST_REST = 10  # periods. A longer one counts as this, unless the spread's costs reach further
BOUND_REACH = 8  # the bound looks this many periods back; each one more doubles its work


class DailyLoads(NamedTuple):
    """An item for each day on which a student has exams."""

    students: Array
    days: Array
    exams: Array  # how many


@dataclass(frozen=True, eq=False)
class Calendar:
    count: int
    periods: tuple[Period, ...] | None
    weights: Floats
    """What two exams cost by the distance between their places, from 0 on. The last is 0 and stands for the rest."""

    @classmethod
    def of(cls, count: int, periods: tuple[Period, ...] | None = None, spread: Any = CARTER_WEIGHTS) -> Calendar:
        if isinstance(spread, str | bytes | set | dict) or not isinstance(spread, Iterable):
            raise InputError(f"spread must be a list of costs, such as [16, 8, 4, 2, 1], not {show(spread)}")
        weights = [amount(weight, "each cost in spread", LARGEST_WEIGHT) for weight in spread]
        if not weights:
            raise InputError("spread needs at least the cost of two exams in a row")
        return cls(count, periods, np.array([0.0, *weights, 0.0]))

    @cached_property
    def order(self) -> Array:
        """The periods, from the earliest."""
        return np.arange(self.count) if self.periods is None else np.array(order_in_time(self.periods))

    @cached_property
    def _day_numbers(self) -> Array | None:
        if self.periods is None or self.periods[0].day_number is None:
            return None
        return np.array([period.day_number for period in self.periods])

    @cached_property
    def days(self) -> Ints | None:
        """Each period's day, counting from 0 the days that have periods."""
        numbers = self._day_numbers
        return None if numbers is None else np.unique(numbers, return_inverse=True)[1].astype(np.int32)

    @cached_property
    def times(self) -> Array:
        """Each period's place on a line on which a night takes room too, and a free day as much as a usual one."""
        steps = np.ones(self.count - 1, np.int64)
        if self._day_numbers is not None and self.days is not None:
            nights, usual = np.diff(self._day_numbers[self.order]), int(np.ceil(np.median(np.bincount(self.days))))
            rests = NIGHT * nights + usual * np.maximum(nights - 1, 0)
            steps += np.minimum(rests, max(len(self.weights), LONGEST_REST))
        return np.asarray(np.r_[0, steps.cumsum()][np.argsort(self.order)])

    @cached_property
    def lengths(self) -> Floats:
        """The minutes that an exam may take in each period. One with no end lasts until the next of its day."""
        lengths = np.full(self.count, np.inf)
        periods = self.periods
        if periods is not None:
            for one, other in pairwise(self.order.tolist()):
                start, later = periods[one].start, periods[other].start
                if start is not None and later is not None and later > start:
                    lengths[one] = later - start if periods[one].day_number == periods[other].day_number else np.inf
            given = [i for i, period in enumerate(periods) if period.minutes is not None]
            lengths[given] = [periods[i].minutes for i in given]
        return lengths

    def cost(self, one: Array, other: Array) -> Floats:
        """What a student pays for exams in these two periods."""
        return np.asarray(self.weights[np.minimum(np.abs(self.times[one] - self.times[other]), len(self.weights) - 1)])

    def matrix(self) -> Floats:
        every = np.arange(self.count)
        return self.cost(every[:, None], every)

    def spread(self, students: Students, periods: Ints) -> float:
        """What the mean student pays."""
        pairs, counts = students.clashes
        return float(counts @ self.cost(*periods[pairs].T)) / max(students.count, 1)

    def back_to_back(self, students: Students, periods: Ints) -> int:
        """How many students have two exams in a row."""
        (who, exams), length = students.links, self.times.max() + 2
        places = np.sort(who * length + self.times[periods[exams]])
        return len(np.unique(places[1:][np.diff(places) == 1] // length))

    def daily_loads(self, students: Students, periods: Ints) -> DailyLoads:
        assert self.days is not None
        who, exams = students.links
        codes, counts = np.unique(who * self.count + self.days[periods[exams]], return_counts=True)
        return DailyLoads(*np.divmod(codes, self.count), counts)

    def busiest_days(self, students: Students, periods: Ints) -> tuple[int, ...] | None:
        """Item k counts the students whose fullest day has k exams."""
        if self.days is None:
            return None
        loads, fullest = self.daily_loads(students, periods), np.zeros(students.count, np.int64)
        np.maximum.at(fullest, loads.students, loads.exams)
        return tuple(np.bincount(fullest, minlength=1).tolist())

    def least_spread(self, students: Students) -> float:
        """No timetable does better than if each student could choose periods for themselves.

        That choice is made place by place, knowing only how many exams have been sat and in which of the last
        few places, which are the bits of a number. Costs from further back are left out, so it stays a bound.
        """
        lengths = list(map(len, students.exams))
        most, reach = max(lengths, default=0), min(len(self.weights) - 2, BOUND_REACH)
        patterns = np.arange(1 << reach)
        price = (patterns[:, None] >> np.arange(reach) & 1) @ self.weights[1 : reach + 1]
        least = np.full((most + 1, len(patterns)), np.inf)
        least[0, 0] = 0
        for is_period in np.bincount(self.times):
            idle, sitting = least, np.full_like(least, np.inf)
            if is_period:
                sitting[1:] = least[:-1] + price
            # The oldest place drops out of the pattern, and this one comes in as the lowest bit.
            both = np.stack([idle, sitting], axis=2).reshape(most + 1, 2, -1)
            least = both.min(axis=1)
        return float(least.min(axis=1)[lengths].sum()) / max(students.count, 1)
