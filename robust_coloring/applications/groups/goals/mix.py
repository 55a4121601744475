"""An uneven mix costs half the squared distance of each group's counts and sums from its fair share.

Two more people of a category in one group then cost 1, and a number weighs as much as a category with two equal
halves. What whole people make unavoidable is taken off, so a mix that is as even as arithmetic allows costs 0.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from ....formats.tables.dates import date_text
from ....model.arrays import Array, Floats, Ints
from ....model.errors import show
from ....model.terms import ClassTerm
from ..columns import Categories
from ..sections import sections_by
from ..traits import Trait, traits_of
from ..words import some
from .goal import UNEVEN_SIZE, ByColumn, Goal, Miss, Outcome, Setting, cells_of, span

MOST_DECIMALS = 3  # numbers with more count as continuous
CLOSE = 1 / 20  # of the roster's deviation: means and deviations that are this close count as even
MOST_SHOWN = 5  # categories
ROUNDING = 1e-14  # of the sums of squares from which a cost is left over


def least_squares(targets: Floats, total: int | None) -> float:
    """The least squared distance from the targets of whole numbers, which add up to `total` if there is one."""
    whole = np.floor(targets)
    over = np.sort(targets - whole)[::-1]
    over[: int((over > 0.5).sum()) if total is None else total - int(whole.sum())] -= 1
    return float(over @ over)


def _step(numbers: Floats) -> float:
    """The amount that all the differences between the numbers are multiples of; 0 if there is none."""
    for decimals in range(MOST_DECIMALS + 1):
        scaled = (numbers - numbers.min()) * 10**decimals
        if scaled.sum() < 1e12 and np.abs(scaled - scaled.round()).max() < 1e-9:
            return int(np.gcd.reduce(scaled.round().astype(np.int64))) / 10.0**decimals
    return 0.0


def _unavoidable_squares(numbers: Floats, step: float, heads: Array) -> float:
    """Sums of whole steps cannot all be the mean. Says how far off they must be, in groups of these sizes."""
    total = round(float((numbers - numbers.min()).sum()) / step)
    return least_squares(heads * (total / len(numbers)), total) * step**2


def _strata(setting: Setting, groups: Ints) -> Array:
    """A number for each group's section. A group is compared only with those of its own."""
    return sections_by(groups, setting.sections, setting.count) + 1


def _shares_by_stratum(setting: Setting, groups: Ints) -> tuple[Array, Floats]:
    """Each group's stratum, and the part of that stratum which it should hold."""
    strata = _strata(setting, groups)
    return strata, setting.shares / np.maximum(np.bincount(strata, setting.shares)[strata], 1e-300)


def moments(numbers: Floats, groups: Array, count: int) -> tuple[Floats, Floats]:
    """The mean and the standard deviation of each group; NaN where it has only blanks."""
    known = ~np.isnan(numbers) & (groups >= 0)
    numbers, groups = numbers[known], groups[known]
    heads = np.bincount(groups, minlength=count)
    heads = np.where(heads > 0, heads, np.nan)
    means = np.bincount(groups, numbers, count) / heads
    return means, np.sqrt(np.bincount(groups, (numbers - means[groups]) ** 2, count) / heads)


class MixedCategories(Goal):
    part = "mix"

    def __init__(self, setting: Setting, column: Categories, weight: float) -> None:
        self.setting, self.column, self.weight = setting, column, weight * setting.unit / 2
        self.totals = np.bincount(column.codes + 1, minlength=len(column.values) + 1)[1:]
        totals, times = (each.tolist() for each in np.unique(self.totals, return_counts=True))
        squares = (least_squares(total * setting.shares, None if setting.has_bench else total) for total in totals)
        self.offset = self.weight * float(np.dot(times, list(squares)))

    def terms(self) -> Iterator[ClassTerm]:
        shares = self.setting.shares if np.ptp(self.setting.shares) else self.setting.shares[:1]
        for people in self.column.holders():
            fair = len(people) * shares
            yield ClassTerm("range", people, np.ones(len(people)), self.weight, fair, fair)

    def cost(self, groups: Ints) -> float:
        code, group, heads = cells_of(self.column.codes, groups, self.setting.count)
        shares = self.setting.shares
        # The square is multiplied out, so that the many counts of 0 need no entries.
        if_empty = self.weight * float(self.totals @ self.totals) * float(np.square(shares).sum())
        cost = (
            if_empty
            + self.weight * float((heads * (heads - 2 * self.totals[code] * shares[group])).sum())
            - self.offset
        )
        return cost if cost > ROUNDING * if_empty else 0.0

    def _uneven(self, groups: Ints) -> int:
        """How many counts are a whole person or more from their share."""
        strata, shares = _shares_by_stratum(self.setting, groups)
        code, group, heads = cells_of(self.column.codes, groups, self.setting.count)
        _, first, which = np.unique(code * (strata.max() + 1) + strata[group], return_index=True, return_inverse=True)
        totals, own = np.bincount(which, heads), 2 * strata[group[first]]
        fair, ranked = totals[which] * shares[group], np.sort(2 * strata + shares)
        # A group that has none of a category has no cell, so those that should have one are counted instead.
        due = np.searchsorted(ranked, own + 1.5) - np.searchsorted(ranked, own + 1 / totals - 1e-10)
        return int(
            (abs(heads - fair) > 1 - 1e-9).sum() + due.sum() - (shares[group] >= 1 / totals[which] - 1e-10).sum()
        )

    def _range(self, plan: Ints, code: int) -> str:
        held = [self.setting.heads_by_group(row) for row in plan[:, self.column.codes == code]]
        return f"{span(np.min(held), np.max(held))} of {show(self.column.values[code])}"

    def outcomes(self, plan: Ints) -> Iterable[Outcome]:
        uneven, shown = sum(map(self._uneven, plan)), np.sort(np.argsort(-self.totals, kind="stable")[:MOST_SHOWN])
        ranges = [self._range(plan, code) for code in shown.tolist()] + [""] * (len(self.totals) - len(shown))
        text = f"{self.column.heading}: each group has {some(ranges, MOST_SHOWN) or 'only blanks'}"
        if uneven:
            text += f"; counts that are off their share: {uneven:,}"
        yield Outcome("mix", not uneven, text)

    def misses(self, groups: Ints) -> Iterable[Miss]:
        setting, column = self.setting, self.column
        strata, shares = _shares_by_stratum(setting, groups)
        for people in (own for own in column.holders() if len(own) > 1):
            held = setting.heads_by_group(groups[people])
            fair = np.bincount(strata, held)[strata] * shares
            subject = f"{column.heading} {column.values[column.codes[people[0]]]}"
            for group in np.flatnonzero(abs(held - fair) > 1 - 1e-9).tolist():
                text = f"{setting.title(group)} has {held[group]} with the {subject}; its share is {fair[group]:.3g}"
                yield Miss("mix", text, (), group, subject, float(abs(held[group] - fair[group])))


class EvenSizes(MixedCategories):
    """Where limits leave the sizes free, everyone is a category."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting, Categories("", ("everyone",), np.zeros(len(setting.names), np.int32)), UNEVEN_SIZE)

    outcomes, misses = Goal.outcomes, Goal.misses  # nobody asked for it, so nothing is said of it


class MixedNumbers(Goal):
    """Evens out the means of a column or, with `of_spread`, its deviations."""

    part = "mix"

    def __init__(self, setting: Setting, trait: Trait, numbers: Floats, *, of_spread: bool = False) -> None:
        self.setting, self.trait, self.numbers, self.of_spread = setting, trait, numbers, of_spread
        known = numbers[~np.isnan(numbers)]
        self.deviation = float(known.std()) if len(np.unique(known)) > 1 else 0.0
        self.weight, self.scores = trait.weight * setting.unit / 4, np.zeros(len(numbers))
        if self.deviation:
            scores = (numbers - known.mean()) / self.deviation
            # Half of an error in the variance is about the error in the deviation, so both count alike.
            self.scores = np.nan_to_num((scores**2 - 1) / 2 if of_spread else scores)
        self.step = _step(known) if self.deviation and not of_spread else 0.0
        if self.step and setting.heads is not None and len(known) == len(numbers):
            self.offset = self.weight * _unavoidable_squares(numbers, self.step, setting.heads) / self.deviation**2

    def terms(self) -> Iterator[ClassTerm]:
        people = np.flatnonzero(self.scores).astype(np.int32)
        if len(people):
            yield ClassTerm("range", people, self.scores[people], self.weight, np.zeros(1), np.zeros(1))

    def cost(self, groups: Ints) -> float:
        cost = self.weight * float(np.square(np.bincount(groups + 1, self.scores)[1:]).sum()) - self.offset
        return cost if cost > 4 * ROUNDING * self.weight * len(groups) else 0.0

    def _judged(self, groups: Ints) -> tuple[Floats, Floats, Array]:
        """What each group has, what its section has, and whether the two are too far apart."""
        strata = _strata(self.setting, groups)
        own = moments(self.numbers, groups, len(strata))[self.of_spread]
        fair = moments(self.numbers, np.append(strata, -1)[groups], strata.max() + 1)[self.of_spread][strata]
        heads = np.bincount(groups + 1, ~np.isnan(self.numbers), len(strata) + 1)[1:]
        # A sum that is less than one step from its share is as close as it can be.
        is_off = (abs(own - fair) > CLOSE * self.deviation) & (abs(own - fair) * heads >= self.step * (1 - 1e-9))
        return own, fair, is_off

    def _written(self, value: float) -> str:
        if self.trait.are_dates:
            return f"{value:.0f} days" if self.of_spread else date_text(round(value))
        decimals = max(0, 2 - int(np.floor(np.log10(self.deviation or 1))))
        return f"{value:.{decimals}f}" if decimals < 8 and abs(value) < 1e15 else f"{value:.5g}"

    def outcomes(self, plan: Ints) -> Iterator[Outcome]:
        held, _, is_off = zip(*map(self._judged, plan), strict=True)
        text = "each group has only blanks"
        if not np.isnan(held).all():
            everyone = moments(self.numbers, np.zeros(len(self.numbers), np.int64), 1)[self.of_spread][0]
            least, most, usual = map(self._written, (np.nanmin(held), np.nanmax(held), everyone))
            text = f"each group has a {'deviation' if self.of_spread else 'mean'} of {span(least, most)}"
            text += f"; the roster has {usual}"
        yield Outcome("mix", not np.any(is_off), f"{self.trait.heading}: {text}")

    def misses(self, groups: Ints) -> Iterator[Miss]:
        held, fair, is_off = self._judged(groups)
        subject = f"{'deviation of' if self.of_spread else 'mean'} {self.trait.heading}"
        for group in np.flatnonzero(is_off).tolist():
            has, usual = self._written(held[group]), self._written(fair[group])
            text = f"in {self.setting.title(group)} the {subject} is {has}, against {usual} overall"
            yield Miss("mix", text, (), group, subject, float(abs(held[group] - fair[group])))


def _mixing(setting: Setting, trait: Trait) -> Iterator[Goal]:
    if trait.codes is not None:
        yield MixedCategories(setting, Categories(trait.heading, trait.categories, trait.codes), trait.weight)
    if trait.numbers is not None:
        yield MixedNumbers(setting, trait, trait.numbers)
        if trait.has_spread:
            yield MixedNumbers(setting, trait, trait.numbers, of_spread=True)


MIX = ByColumn(
    "mix",
    "COLUMN",
    "spread its categories, or even out its means. A+B crosses two; add :spread, :categories, :number or a :WEIGHT",
    find=traits_of,
    state=_mixing,
    joint=":",
)
