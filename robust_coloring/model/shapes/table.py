"""A pair in the blocks a and b pays weight * table[a][b]. A weight of 0 pays nothing, even where that is infinite."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError
from ..limits import MAX_VALUE, numbers
from ..units import unit_of, unit_of_product
from .pair_shape import Pairs, PairShape
from .writers import Clauses, Rows


def _table(term: Pairs) -> Floats:
    assert term.table is not None
    return term.table


def _finite_entries(term: Pairs) -> Floats:
    return np.extract(_table(term) < np.inf, _table(term))


def _barred_cells(term: Pairs) -> Array:
    return np.argwhere(_table(term) == np.inf)


class Table(PairShape):
    def costs(self, term: Pairs, a: Array | int, b: Array | int) -> Floats:
        return np.asarray(term.weights * np.where(term.weights == 0, 0, _table(term)[a, b]))

    def checked_table(self, term: Pairs, name: str) -> Floats:
        table = numbers(term.table, f"the table of {name}", may_be=np.inf)
        weights, blocks = term.weights, term.blocks
        side = term.colors if blocks is None else term.block_count
        is_square = table.ndim == 2 and table.shape[0] == table.shape[1]
        if not is_square or len(table) < side or (blocks is None and len(table) > side):
            each = f"a row and a column for each of the {side} {'colors' if blocks is None else 'blocks'}"
            raise InputError(f"the table of {name} must have {each}, but its shape is {table.shape}")
        table = np.ascontiguousarray(table[:side, :side])
        if (weights < 0).any() and np.isinf(table).any():
            raise InputError(f"{name} has a negative weight, so its table may have no infinite entry")
        if np.abs(weights).max(initial=0) * np.abs(table[table < np.inf]).max(initial=0) > MAX_VALUE:
            raise InputError(f"in {name}, a weight times an entry of the table is more than {MAX_VALUE:g}")
        return table

    def active(self, term: Pairs) -> Array:
        return np.asarray(term.weights != 0)

    def has_rules(self, term: Pairs) -> bool:
        return len(_barred_cells(term)) > 0

    def has_costs(self, term: Pairs) -> bool:
        return bool(_finite_entries(term).any())

    def rules_table(self, term: Pairs) -> Floats:
        return np.where(term.table == np.inf, np.inf, 0)

    def floor(self, term: Pairs) -> float:
        finite = _finite_entries(term)
        return float((term.weights * np.where(term.weights > 0, finite.min(initial=0), finite.max(initial=0))).sum())

    def unit(self, term: Pairs) -> float:
        return unit_of_product(unit_of(_table(term)), unit_of(term.weights))

    def usual_costs(self, term: Pairs) -> Floats:
        steps = np.diff(np.unique(np.append(_finite_entries(term), 0)))
        return term.weights * steps.min() if len(steps) else np.empty(0)

    def is_alike(self, term: Pairs) -> bool:
        table = _table(term)
        return bool((table == np.where(np.eye(len(table), dtype=bool), table[0, 0], table[0, -1])).all())

    def pattern(self, term: Pairs, a: Array, b: Array) -> Array:
        return np.asarray(_table(term)[a, b])

    def separated(self, term: Pairs, used: Array) -> Array:
        return np.asarray(self.active(term) & (_table(term)[used, used] == np.inf).all())

    def sharing_costs(self, term: Pairs, used: Array) -> Floats:
        table = _table(term)[np.ix_(used, used)]
        same, different = np.diagonal(table), table[~np.eye(len(used), dtype=bool)]
        if not len(different) or different.min() == np.inf:
            return np.zeros(len(term.weights))
        with np.errstate(invalid="ignore"):  # a table with an infinite entry has no negative weight
            rates = np.where(term.weights < 0, same.max() - different.max(), same.min() - different.min())
        return np.asarray(np.maximum(term.weights * np.where(term.weights == 0, 0, rates), 0))

    def rows_a_pair(self, term: Pairs, long_row: int) -> int:
        return term.block_count**2

    def add_rows(self, term: Pairs, rows: Rows, blocks: dict[int, Array]) -> None:
        """A variable for each pair and each two blocks, of which the rows and columns add up to the pair's x."""
        active, table = self.active(term), _table(term)[np.ix_(list(blocks), list(blocks))]
        u, v = term.pairs[active].T
        both = rows.variables(term.weights[active, None, None] * table, integral=False)
        for place, colors in enumerate(blocks.values()):
            signs = [1] * len(blocks) + [-1] * len(colors)
            rows.add(np.c_[both[:, place], rows.x[u][:, colors]], signs, 0, 0)
            rows.add(np.c_[both[:, :, place], rows.x[v][:, colors]], signs, 0, 0)

    def clauses_a_pair(self, term: Pairs) -> int:
        return len(_barred_cells(term))

    def add_clauses(self, term: Pairs, clauses: Clauses, switch: int) -> None:
        (u, v), (a, b), within = term.pairs[self.active(term)].T, _barred_cells(term).T, clauses.within(term.blocks)
        clauses.require(switch, -np.c_[within[u][:, a].ravel(), within[v][:, b].ravel()])
