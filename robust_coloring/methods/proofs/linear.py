"""A linear programme in the making: variables from 0 up, and rows that come in blocks of equal length."""

import numpy as np

from ...model.arrays import Array, Floats


class Linear:
    def __init__(self) -> None:
        self.count = 0
        self.groups: list[tuple[Floats, bool, float]] = []  # costs, whether they are integral, upper limit
        self.barred: list[Array] = []  # variables that must be 0
        self.blocks: list[tuple[Array, Array, float, float]] = []  # columns, coefficients, lower, upper

    def variables(self, costs: Floats, *, integral: bool = True, upper: float = 1) -> Array:
        """One for each cost, in the same shape. An infinite cost bars its variable."""
        numbers = self.count + np.arange(costs.size).reshape(costs.shape)
        self.count += costs.size
        self.groups.append((np.where(np.isinf(costs), 0.0, costs).ravel(), integral, upper))
        self.barred.append(numbers[np.isinf(costs)])
        return numbers

    def add(self, columns: Array, coefficients: object, lower: float, upper: float) -> None:
        self.blocks.append(
            (columns, np.broadcast_to(np.asarray(coefficients, np.float64), columns.shape), lower, upper)
        )

    def columns(self) -> tuple[Floats, Floats, Array]:
        """The costs, the upper limits, and which variables are integral."""
        costs, integral, upper = zip(*self.groups, strict=True)
        counts = [len(group) for group in costs]
        limits = np.repeat(upper, counts).astype(np.float64)
        limits[np.concatenate(self.barred)] = 0
        return np.concatenate(costs), limits, np.repeat(integral, counts)

    def rows(self) -> tuple[Floats, Floats, Array, Array, Floats]:
        """Lower and upper limits, then the starts, columns and coefficients of the rows."""
        counts = [len(columns) for columns, *_ in self.blocks]
        lengths = np.repeat([columns.shape[1] for columns, *_ in self.blocks], counts)
        return (
            np.repeat([block[2] for block in self.blocks], counts).astype(np.float64),
            np.repeat([block[3] for block in self.blocks], counts).astype(np.float64),
            np.r_[0, np.cumsum(lengths)].astype(np.int32),
            np.concatenate([block[0].ravel() for block in self.blocks]).astype(np.int32),
            np.concatenate([block[1].ravel() for block in self.blocks]),
        )
