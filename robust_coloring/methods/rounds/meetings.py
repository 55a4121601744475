"""How often the same people meet: counted for a plan, and bounded for every plan."""

from __future__ import annotations

import math

import numpy as np

from ... import _core
from ...model.arrays import Array, Floats, Ints, classes_of
from ...model.storage import Sparse
from .plans import Rounds

# Each further meeting of a pair costs this much more than the last. It shares out the repeats that must be, and
# is small so that their number comes first.
RISE = 1 / 16
# The core's work to count meetings, as in csrc/states/rounds/meetings.c. It compares all pairs where that is less.
WORK_A_MEETING, WORK_A_PAIR, WORK_A_PAIR_AND_ROUND = 3.0, 1.5, 0.03
MOST_GROUPS_TO_COMPARE = 254


def prices(rounds: int) -> Floats:
    """What a meeting costs, by how many the pair has had before."""
    before = np.arange(rounds + 1.0)
    return np.where(before > 0, 1 + RISE * (before - 1), 0)


def pairs_in(heads: Array) -> int:
    return int((heads.astype(np.int64) * (heads - 1) // 2).sum())


def counting_work(people: int, heads: Array, rounds: int) -> float:
    """To count the meetings of so many rounds, with groups of these sizes."""
    listing = WORK_A_MEETING * rounds * pairs_in(heads)
    comparing = math.comb(people, 2) * (WORK_A_PAIR + WORK_A_PAIR_AND_ROUND * rounds)
    return min(listing, comparing) if len(heads) <= MOST_GROUPS_TO_COMPARE else listing


def _free_pairs_by_meetings(plan: Ints, parties: Ints) -> Array:
    """How many of the pairs that are not in one party have met 0, 1, 2, ... times."""
    sizes, counts = np.bincount(parties), np.zeros(len(plan) + 1, np.int64)
    if len(plan):
        # People who were always together are counted at once, which keeps large groups cheap.
        rows = np.vstack([np.where(sizes[parties] > 1, parties, -1), plan]).astype(np.int32, copy=False)
        as_bytes = np.ascontiguousarray(rows.T).view(f"V{4 * len(rows)}").ravel()
        _, first, heads = np.unique(as_bytes, return_index=True, return_counts=True)
        kinds = np.ascontiguousarray(rows[:, first])
        counts = _core.count_meetings(kinds[1:], int(plan.max()) + 1, kinds[0], heads.astype(np.int32))
    counts[0] = math.comb(len(parties), 2) - pairs_in(sizes) - counts.sum()
    return counts


def meetings(rounds: Rounds, plan: Ints) -> Array:
    """How many of the plan's meetings are a pair's first, second, third, ... Those within a party do not count."""
    pairs = _free_pairs_by_meetings(np.vstack([rounds.past, plan]), rounds.parties)
    pairs[: len(rounds.past) + 1] -= _free_pairs_by_meetings(rounds.past, rounds.parties)
    return np.append(np.cumsum(pairs[::-1])[-2::-1], 0)


def _times_met(plan: Ints, pairs: Array) -> Array:
    times = np.zeros(len(pairs), np.int64)
    for row in plan:
        times += (row[pairs[:, 0]] == row[pairs[:, 1]]) & (row[pairs[:, 0]] >= 0)
    return times


def earlier_pairs(rounds: Rounds) -> tuple[Array, Floats]:
    """The pairs that have met in the past, and what each pays for meeting once more."""
    n, keys = rounds.past.shape[1], [np.empty(0, np.int64)]
    for row in rounds.past:
        groups = [members for members in classes_of(row) if row[members[0]] >= 0]
        for size in set(map(len, groups)):
            members, (one, other) = np.array([each for each in groups if len(each) == size]), np.triu_indices(size, 1)
            keys.append((members[:, one] * n + members[:, other]).ravel())
    found, times = np.unique(np.concatenate(keys), return_counts=True)
    pairs = np.column_stack(np.divmod(found, n))
    is_free = rounds.parties[pairs[:, 0]] != rounds.parties[pairs[:, 1]]
    return pairs[is_free], rounds.prices[times[is_free]]


def _least_for_repeats(rounds: Rounds, heads: Array, conflicts: Array) -> float:
    count, price, fixed = len(rounds.homes), rounds.prices, pairs_in(np.bincount(rounds.parties))
    apart = np.bincount(_times_met(rounds.past, conflicts), minlength=len(rounds.past) + 1)
    free = np.maximum(_free_pairs_by_meetings(rounds.past, rounds.parties) - apart, 0)
    # At best the meetings go to the pairs that have met least, at most one a round.
    room = np.cumsum(np.convolve(free, np.ones(count)))
    by_rank = np.diff(np.minimum(room, max(count * (pairs_in(heads) - fixed), 0)), prepend=0)
    # Two rounds sort those who are in both into groups x groups cells, and those in one cell meet in both.
    each, spare = divmod(max(2 * int(heads.sum()) - len(rounds.parties), 0), len(heads) ** 2)
    shared = max(len(heads) ** 2 * math.comb(each, 2) + spare * each - fixed, 0)
    return max(float(by_rank @ price[: len(by_rank)]), shared * float(price[:count].sum()))


def least_with_pairs(rounds: Rounds, heads: Array, conflicts: Array, listed: Sparse) -> float:
    """No plan pays less for its repeats and the listed penalties, if `heads` are the most even sizes it can have."""
    count, values = len(rounds.homes), listed.values
    is_fixed = rounds.parties[listed.pairs[:, 0]] == rounds.parties[listed.pairs[:, 1]]
    wished = (values < 0) & ~is_fixed
    # Either the repeats are least and every wish is always met, or each wish is met while that pays.
    either = _least_for_repeats(rounds, heads, conflicts) + count * values[wished].sum()
    before = _times_met(rounds.past, listed.pairs[wished])
    other = sum(np.minimum(values[wished] + rounds.prices[before + more], 0).sum() for more in range(count))
    return float(max(either, other) + count * values[is_fixed].sum())
