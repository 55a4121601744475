"""Among clusterings of one diameter, the paper prefers the fewest pairs at the largest dissimilarity, then at the
next, and so on. Its penalties say so with powers that overflow; this settles one level at a time instead.

Pairs that can be parted become conflicts. A pair that cannot is merged into one group, so the graph shrinks.
Only a level of ties that is partly parted needs a weight, and only until its pairs are decided.
"""

import numpy as np

from ...model.arrays import Array, Floats, components
from .search import ClusterSearch

SAME = 1 - 1e-12  # dissimilarities this close differ by rounding, and are one level
LARGEST_WEIGHT = 1e8
FEW_POINTS, FEW_POINTS_ITERATIONS = 300, 1_000_000  # so few get no more of a work budget than this
WORK_A_PAIR = 30  # of groups, to find a level and what it forces


def _is_at(values: Floats, level: float) -> Array:
    return (values >= level * SAME) & (values <= level / SAME)


class TieBreaker:
    def __init__(self, search: ClusterSearch, clusters: Array) -> None:
        self.search = search
        self.group = np.arange(len(clusters))  # of each point
        self.colors = clusters.copy()  # of each group
        self.apart = search.distances.copy()  # the largest between two groups, leaving out the levels in `mixed`
        np.fill_diagonal(self.apart, -1)
        self.mixed: list[Array] = []  # pairs of points, a level each, the largest first
        self.proved = True

    def merge(self, into: Array) -> None:
        """`into` gives each group the group that it joins."""
        kept, renumbered = np.unique(into, return_inverse=True)
        for target in kept[np.bincount(renumbered) > 1]:
            row = self.apart[into == target].max(axis=0)
            self.apart[target] = self.apart[:, target] = row
        self.apart = self.apart[np.ix_(kept, kept)]
        np.fill_diagonal(self.apart, -1)
        self.group, self.colors = renumbered[self.group], self.colors[kept]

    def merge_pairs(self, pairs: Array) -> None:
        pieces = components(len(self.colors), pairs)
        self.merge(np.unique(pieces, return_index=True)[1][pieces])

    def merge_forced(self, level: float) -> None:
        """Where one group of each color conflicts with the others, a group with one color left joins that one."""
        conflicts = self.apart > level / SAME
        anchors, open_groups, degrees = [], np.ones(len(conflicts), bool), 1 + conflicts.sum(axis=1)
        while open_groups.any():
            anchors.append(int(np.argmax(open_groups * degrees)))
            open_groups &= conflicts[anchors[-1]]
        if len(anchors) < self.search.k:
            return
        into, blocked, free = np.arange(len(conflicts)), conflicts[anchors], np.ones(len(conflicts), bool)
        while len(forced := np.flatnonzero(free & (blocked.sum(axis=0) == len(anchors) - 1))):
            chosen = blocked[:, forced].argmin(axis=0)
            into[forced], free[forced] = np.array(anchors)[chosen], False
            for color in set(chosen.tolist()):
                blocked[color] |= conflicts[forced[chosen == color]].any(axis=0)
        if (~free).sum() > len(anchors):
            self.merge(into)

    def undecided(self, pairs: Array, level: float) -> Array:
        u, v = self.group[pairs].T
        return np.asarray(pairs[(u != v) & (self.apart[u, v] <= level / SAME)])

    def groups_at(self, level: float) -> Array:
        """Says of each pair of groups, once, whether this is the largest level between them."""
        return np.triu(_is_at(self.apart, level))

    def points_in(self, tied: Array) -> Array:
        """The points of the groups whose rows have a tie."""
        return np.flatnonzero(np.take(tied.any(axis=1), self.group))

    def pairs_at(self, level: float) -> Array:
        tied = self.groups_at(level)
        rows, columns = (self.points_in(each) for each in (tied, tied.T))
        block = self.search.distances[np.ix_(rows, columns)]
        i, j = np.nonzero(_is_at(block, level) & tied[np.ix_(self.group[rows], self.group[columns])])
        return np.column_stack([rows[i], columns[j]])

    def lower_level(self, level: float) -> None:
        """Takes a level out of `apart`, since weights now speak for it."""
        tied = self.groups_at(level)
        tied |= tied.T
        points = self.points_in(tied)
        points = points[np.argsort(self.group[points])]
        groups, starts = np.unique(self.group[points], return_index=True)
        block = self.search.distances[np.ix_(points, points)]
        block[block >= level * SAME] = -1
        below = np.maximum.reduceat(np.maximum.reduceat(block, starts, axis=1), starts, axis=0)
        self.apart[tied] = below[tied[np.ix_(groups, groups)]]

    def freeze_oldest(self) -> None:
        u, v = self.group[self.mixed.pop(0)].T
        parted = self.colors[u] != self.colors[v]
        self.apart[u[parted], v[parted]] = self.apart[v[parted], u[parted]] = np.inf
        self.merge_pairs(np.c_[u, v][~parted])
        self.proved = False

    def weights(self, levels: list[Array]) -> Floats:
        penalties, weight = np.zeros(self.apart.shape), 1
        for pairs in reversed(levels):
            np.add.at(penalties, tuple(self.group[pairs].T), weight)
            weight *= len(pairs) + 1
        return penalties + penalties.T

    def settle(self, level: float) -> None:
        undecided = (self.undecided(each, level) for each in self.mixed)
        self.mixed = [pairs for pairs in undecided if len(pairs)]
        if sum(np.log(len(pairs) + 1) for pairs in self.mixed) > np.log(LARGEST_WEIGHT) / 1.5:
            self.freeze_oldest()
            return
        pairs = self.pairs_at(level)
        result, colors = self.search.color(
            self.apart > level / SAME, self.colors, 0.03, self.weights([*self.mixed, pairs])
        )
        self.proved &= result.status == "optimal"
        self.colors = self.colors if colors is None else colors
        groups = self.group[pairs]
        together = self.colors[groups[:, 0]] == self.colors[groups[:, 1]]
        if together.all():
            self.merge_pairs(groups)
        elif together.any():
            self.mixed.append(pairs)
            self.lower_level(level)

    def run(self) -> bool:
        """Offers the search each better clustering, and says whether the last is proved the best."""
        budget = self.search.budget
        end = budget.spent + FEW_POINTS_ITERATIONS if len(self.group) <= FEW_POINTS and budget.by_work else np.inf
        try:
            while (level := self.apart[self.colors[:, None] == self.colors].max()) >= 0:
                if not self.search.may_color(len(self.colors), 1) or budget.spent > end:
                    return False
                groups = len(self.colors)
                self.merge_forced(level)
                budget.spend(WORK_A_PAIR * groups**2)
                if len(self.colors) == groups:
                    self.settle(level)
            return self.proved
        finally:
            self.search.best = self.colors[self.group]
