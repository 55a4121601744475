"""Where each task may go under all the rules, and what follows for the resources that are needed."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ... import Instance
from ...model.arrays import Array, Floats, classes_of
from ...model.constraints import Bans, Constraints
from ...model.errors import show, show_some
from ...model.palette import Palette
from ...model.reasons import Reason
from ..common import Rules
from .demand import busiest, first_plan, least_needed, packs_into, shortage
from .eligibility import Allowed, Need, eligible
from .reading import Cells

MOST_CELLS = 10_000_000  # tasks by resources, beyond which pins and bans are left to the solver: memory against a bound


def _under_rules(rules: Constraints, order: Array) -> Allowed | None:
    """What pins and forbidden resources leave open."""
    pins = np.full(len(order), -1) if rules.pins is None else rules.pins
    tasks, resources = (each[rules.costs[2] == np.inf] for each in rules.costs[:2]) if rules.costs else (pins[:0],) * 2
    ruled = np.union1d(np.flatnonzero(pins >= 0), tasks)
    if not len(ruled) or len(ruled) * rules.colors > MOST_CELLS:
        return None
    rows, row_of = np.ones((len(ruled) + 1, rules.colors), bool), np.full(len(order), len(ruled))
    row_of[ruled] = np.arange(len(ruled))
    rows[:-1] = (pins[ruled, None] < 0) | (pins[ruled, None] == np.arange(rules.colors))
    rows[row_of[tasks], resources] = False
    return Allowed.of(rows, row_of[order])


class Access:
    """Tasks are in order of their starts, except in `rules`, which has the vertices as they were given."""

    def __init__(
        self,
        labels: tuple[Hashable, ...],
        starts: Floats,
        frees: Floats,
        palette: Palette,
        given: Rules,
        needs: Sequence[Need],
        cells: Cells,
    ) -> None:
        given = given._replace(start=None, move_cost=None)
        self.rules = Constraints.of(Instance.from_pairs(vertices=labels), palette, **given._asdict())
        self.order = order = np.lexsort((frees, starts))  # the vertex of each task
        self.labels, self.starts, self.frees = [labels[vertex] for vertex in order], starts[order], frees[order]
        self.cells = cells
        # Tasks are `suited` under `match` and `fits`, and `allowed` under pins and forbidden resources too.
        self.allowed = self.suited = eligible(self.labels, cells, palette, needs) if needs else None
        ruled = _under_rules(self.rules, order)
        if ruled:
            self.allowed = self.suited & ruled if self.suited else ruled

    def _with_needs(self, task: int) -> str:
        label = self.labels[task]
        needs = ", ".join(f"{heading} {own[label]}" for heading, own in self.cells.items() if own[label])
        return f"{show(label)} ({needs})"

    def obstacle(self) -> tuple[Reason, tuple[Hashable, ...]] | None:
        """Why there is no assignment, where that shows at once, and any tasks that outnumber all the resources."""
        if self.suited is not None and len(self.suited.stranded):
            misfits = self.suited.stranded
            names = ", ".join(map(self._with_needs, misfits[:20]))
            if len(misfits) > 20:
                names += ", ..."
            return Reason.own("fits_nowhere", "no {color} suits {names}", names=names, count=len(misfits)), ()
        crowd = busiest(self.starts, self.frees)
        if len(crowd) > self.rules.colors:
            clique = tuple(self.labels[task] for task in crowd)
            return Reason.of("clique", count=len(clique), given=self.rules.colors, names=show_some(clique, 50)), clique
        if self.suited is None or self.allowed is None:
            return None  # the solver explains pins and forbidden resources
        for task in self.allowed.stranded.tolist():
            pin = -1 if self.rules.pins is None else int(self.rules.pins[self.order[task]])
            if pin >= 0 and not self.suited.kinds[self.suited.kind_of[task], pin]:
                sentence = "{name} is pinned to {color} {which}, which does not suit it"
                return Reason.own("pin_unsuited", sentence, name=self._with_needs(task), which=pin), ()
            sentence = "every {color} that suits {name} is ruled out for it"
            return Reason.own("suited_forbidden", sentence, name=self._with_needs(task)), ()
        short = shortage(self.starts, self.frees, self.allowed)
        if short is None:
            return None
        sentence = "these {count} {vertices} all {conflict}, and may use only {usable}: {names}"
        names = show_some((self.labels[task] for task in short[0]), 50)
        usable = show_some(self.rules.names[i] if self.rules.names else i for i in short[1])
        return Reason.own("shortage", sentence, count=len(short[0]), usable=usable, names=names), ()

    def pools(self) -> list[Array]:
        """The vertices, in sets that have no resource in common."""
        return [self.order] if self.suited is None else [self.order[tasks] for tasks in classes_of(self.suited.pools)]

    def bans(self) -> Bans:
        """Those of `match` and `fits`, and the user's own."""
        assert self.suited is not None
        bans = self.suited.by_vertex(self.order).bans()
        costs = self.rules.costs
        if costs is None:
            return bans
        return Bans(*(np.r_[ours, theirs[costs[2] == np.inf]] for ours, theirs in zip(bans, costs[:2], strict=True)))

    def first_plan(self) -> Array:
        """By vertex."""
        sizes, room = self.rules.sizes, self.rules.capacities
        loads = None if sizes is None or room is None else (sizes[self.order], room)
        return first_plan(self.starts, self.frees, self.rules.colors, self.allowed, loads)[np.argsort(self.order)]

    def least_needed(self) -> int:
        at_once = len(busiest(self.starts, self.frees))
        return at_once if self.allowed is None else max(at_once, least_needed(self.starts, self.frees, self.allowed))

    def is_enough(self, count: int, coloring: Mapping[Any, int] | None) -> bool:
        """Whether some assignment is known to keep every rule with this many resources."""
        rules = self.rules
        if coloring is not None and len(set(coloring.values())) == count:
            return True
        may_fill = (
            rules.capacities is not None and rules.sizes is not None and rules.capacities.min() < rules.sizes.sum()
        )
        if may_fill or rules.min_sizes is not None or rules.groups is not None or rules.terms:
            return False
        has_bans = rules.pins is not None or (rules.costs is not None and np.isinf(rules.costs[2]).any())
        if has_bans and self.allowed is self.suited:  # they were too many to spell out
            return False
        return self.allowed is None or packs_into(self.starts, self.frees, self.allowed, count)
