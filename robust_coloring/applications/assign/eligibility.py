"""Which resources each task may use, from a column of the tasks and one of the resources."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np

from ...formats.tables.grid import is_gap
from ...formats.tables.roles import plain
from ...model.arrays import Array, Floats, classes_of, components
from ...model.constraints import Bans
from ...model.errors import InputError, show, show_some
from ...model.limits import require_memory
from ...model.palette import Palette, loosely
from ...model.terms import ClassTerm
from .collisions import ranges

NOT_CAPACITIES = ("seats", "size", "places", "chairs")  # these say how large a task may be, and not how many
BYTES_A_BAN = 60
_ANYTHING = {"*", "any", "all"}
_SIZE_CODES = "abcdef"  # of aircraft and their stands, from the smallest


class Need(NamedTuple):
    option: str  # "match" or "fits"
    of_task: str
    of_resource: str


@dataclass(frozen=True, eq=False)
class Allowed:
    """The resources open to each task. Tasks that have the same are of one kind, so that this stays small."""

    kinds: Array  # kinds by resources
    kind_of: Array  # for each task

    @classmethod
    def of(cls, rows: Array, row_of: Array) -> Allowed:
        """From rows that may repeat, and that no task may have."""
        used, row_of = np.unique(row_of, return_inverse=True)
        packed = np.ascontiguousarray(np.packbits(rows[used], axis=1))
        _, first, kind = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True, return_inverse=True)
        return cls(rows[used[first]], kind[row_of])

    def __and__(self, other: Allowed) -> Allowed:
        both, row_of = np.unique(self.kind_of * len(other.kinds) + other.kind_of, return_inverse=True)
        require_memory(
            4.0 * len(both) * self.kinds.shape[1], f"matching {len(both):,} kinds of task to their resources"
        )
        own, others = np.divmod(both, max(len(other.kinds), 1))
        return Allowed.of(self.kinds[own] & other.kinds[others], row_of)

    def by_vertex(self, order: Array) -> Allowed:
        """`order` has the vertex of each task."""
        return Allowed(self.kinds, self.kind_of[np.argsort(order)])

    @property
    def ban_count(self) -> int:
        return int((~self.kinds).sum(axis=1)[self.kind_of].sum())

    def quotas(self) -> Iterator[ClassTerm]:
        """The same rule as `bans` in far less memory: a resource holds none of a kind that it does not suit."""
        for suits, tasks in zip(self.kinds, classes_of(self.kind_of), strict=True):
            yield ClassTerm("range", tasks, np.ones(len(tasks)), np.inf, most=np.where(suits, np.inf, 0))

    def bans(self) -> Bans:
        by_kind = (~self.kinds).sum(axis=1)
        counts, ends = by_kind[self.kind_of], np.cumsum(by_kind)[self.kind_of]
        require_memory(BYTES_A_BAN * counts.sum(), f"keeping {len(counts):,} tasks off the resources that do not suit")
        of_kinds = np.nonzero(~self.kinds)[1].astype(np.int32)
        return Bans(np.repeat(np.arange(len(counts), dtype=np.int32), counts), of_kinds[ranges(ends - counts, ends)])

    @property
    def stranded(self) -> Array:
        """The tasks that may go nowhere."""
        return np.flatnonzero(self.kinds.sum(axis=1)[self.kind_of] == 0)

    @cached_property
    def demand(self) -> Floats:
        """How many tasks may use each resource."""
        return np.asarray(np.einsum("k,kr->r", np.bincount(self.kind_of).astype(float), self.kinds))

    @cached_property
    def pools(self) -> Array:
        """A number for each task, such that tasks with different numbers have no resource in common."""
        firsts, (kinds, resources) = self.kinds.argmax(axis=1), np.nonzero(self.kinds)
        pools = components(self.kinds.shape[1], np.c_[firsts[kinds], resources].astype(np.int32))
        return np.asarray(pools[firsts][self.kind_of])


def needs_of(match: str | Iterable[str], fits: str | Iterable[str]) -> list[Need]:
    """A column is given by its heading in both tables, or as "students=seats" where they differ."""
    needs = []
    for option, given in (("match", match), ("fits", fits)):
        for column in [given] if isinstance(given, str) else given:
            of_task, _, of_resource = str(column).partition("=")
            needs.append(Need(option, of_task.strip(), (of_resource or of_task).strip()))
    return needs


def _offered(palette: Palette, need: Need) -> list[str]:
    if not palette.columns:
        raise InputError(f"{need.option} needs a table of resources, with a column {show(need.of_resource)}")
    for form in (str, str.casefold, plain):
        for heading, cells in palette.columns.items():
            if form(heading) and form(heading) == form(need.of_resource):
                return list(map(str, cells))
    raise InputError(
        f"the resources have no column {show(need.of_resource)}, only {show_some(palette.columns)}; "
        f"where the headings differ, give {need.option} as {need.of_task}=HEADING"
    )


def _parts(cell: str) -> set[str]:
    return set() if is_gap(cell) and cell != "NA" else set(map(loosely, re.split(r"[;,|/+\x1f]", cell))) - {""}


def _distinct(cells: Sequence[str]) -> tuple[list[str], Array]:
    """The different cells, and the place of each cell among them."""
    places: dict[str, int] = {}
    codes = np.array([places.setdefault(cell, len(places)) for cell in cells], np.int64)
    return list(places), codes


def _matching(of_tasks: list[str], of_resources: list[str]) -> Allowed:
    """A task that lists several values needs them all, and one that lists none can go anywhere."""
    (wanted, row_of), (offered, column_of) = _distinct(of_tasks), _distinct(of_resources)
    require_memory(4.0 * len(wanted) * len(of_resources), f"matching {len(wanted):,} kinds of task to their resources")
    known = {part for cell in (*wanted, *offered) for part in _parts(cell)}

    def listed(cell: str) -> set[str]:
        """Blanks part codes and known values, as in "A320 B737", but "Non Schengen" is one value."""
        words = loosely(cell).split()
        is_list = len(_parts(cell)) == 1 and all(w in known or re.fullmatch(r".|.*\d.*", w) for w in words)
        return _parts(cell) | set(words) if is_list else _parts(cell)

    takers = defaultdict(list)
    for column, cell in enumerate(offered):
        for value in listed(cell):
            takers[value].append(column)
    rows = np.empty((len(wanted), len(offered)), bool)
    for row, needed in enumerate(_parts(cell) - _ANYTHING for cell in wanted):
        columns = np.array([column for value in needed for column in takers[value]], np.int64)
        rows[row] = np.bincount(columns, minlength=len(offered)) == len(needed)
    rows[:, [column for value in _ANYTHING for column in takers[value]]] = True
    return Allowed.of(rows[:, column_of], row_of)


def _fitting(
    wanted: list[str], offered: list[str], labels: Sequence[Hashable], palette: Palette, need: Need
) -> Allowed:
    known: dict[str, float] = {}
    are_codes = all(is_gap(cell) or cell.lower() in set(_SIZE_CODES) for cell in {*wanted, *offered})
    for cell in {*wanted, *offered}:
        if are_codes and not is_gap(cell):
            known[cell] = _SIZE_CODES.index(cell.lower())
        # In 1,200 the comma may be either a decimal mark or a thousands separator.
        elif re.fullmatch(r"-?\d+(\.\d+|,\d\d?)?|inf", cell):
            known[cell] = float(cell.replace(",", "."))

    def amount(cell: str, noun: str, heading: str, owner: Hashable) -> float:
        if cell not in known and not (noun == "task" and is_gap(cell)):
            cause = f"the {heading} of {noun} {show(owner)} is {show(cell)}"
            raise InputError(f"{cause}; fits needs a plain number, or inf for no limit")
        return known.get(cell, -np.inf)

    sizes = [amount(cell, "task", need.of_task, label) for cell, label in zip(wanted, labels, strict=True)]
    limits = [
        amount(cell, "resource", need.of_resource, name)
        for cell, name in zip(offered, palette.names or (), strict=True)
    ]
    levels, level_of = np.unique(limits, return_inverse=True)
    least, row_of = np.unique(np.searchsorted(levels, sizes), return_inverse=True)
    require_memory(4.0 * len(least) * len(limits), f"matching {len(least):,} kinds of task to their resources")
    return Allowed.of(least[:, None] <= level_of, row_of)


def eligible(
    labels: Sequence[Hashable], cells: Mapping[str, Mapping[Any, str]], palette: Palette, needs: Sequence[Need]
) -> Allowed:
    """`cells` has each task's cell under each heading."""
    found = []
    for need in needs:
        wanted, offered = list(map(cells[need.of_task].__getitem__, labels)), _offered(palette, need)
        is_match = need.option == "match"
        found.append(_matching(wanted, offered) if is_match else _fitting(wanted, offered, labels, palette, need))
    return reduce(Allowed.__and__, found)
