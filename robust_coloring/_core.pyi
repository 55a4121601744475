from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Ints: TypeAlias = NDArray[np.int32]
_Floats: TypeAlias = NDArray[np.float64]
_Recount: TypeAlias = tuple[list[float], list[tuple[int, int, float]]]  # the parts of a sum, and the costliest pairs
_Fault: TypeAlias = tuple[str, int, int, int]  # kind ("" for none), line, and the span of the text at fault

class Graph:
    @staticmethod
    def sparse(n: int, conflicts: _Ints, pairs: _Ints, values: _Floats) -> Graph: ...
    @staticmethod
    def product(conflicts: _Ints, weights: _Floats, scale: float) -> Graph: ...
    @staticmethod
    def dense(matrix: _Floats) -> Graph: ...

class Solver:
    def __init__(self, graph: Graph, colors: int) -> None: ...
    def configure(self, seed: int, threads: int, seconds: float, iterations: int, target: float) -> None: ...
    def cancel(self) -> None:
        """Ends the call that another thread is making, and every later one until `configure`."""

    def set_pins(self, pins: _Ints) -> None: ...
    def set_color_costs(self, vertices: _Ints, colors: _Ints, costs: _Floats) -> None: ...
    def set_move_costs(self, homes: _Ints, costs: _Floats) -> None: ...
    def set_capacities(self, capacities: _Floats, sizes: _Floats) -> None: ...
    def set_min_sizes(self, minimums: _Floats) -> None: ...
    def add_pair_term(
        self, shape: str, pairs: _Ints, weights: _Floats, table: _Floats | None, blocks: _Ints | None
    ) -> None: ...
    def add_class_terms(
        self,
        shape: str,
        starts: NDArray[np.int64],
        vertices: _Ints,
        amounts: _Floats,
        kinds: _Ints | None,
        costs: _Floats,
        least: _Floats,
        most: _Floats,
        blocks: _Ints | None,
    ) -> None: ...
    def set_genetic(self, population: int, crossover_rate: float, mutation_rate: float, first_fit: bool) -> None: ...
    def run(
        self,
        method: Literal["search", "find", "decide", "prove", "ga"],
        start: _Ints | None,
        on_improvement: Callable[[_Ints, float], None] | None,
    ) -> tuple[_Ints | None, float, int, str, BaseException | None]:
        """The coloring, its objective, the iterations done, why it stopped, and what was raised meanwhile."""

    def lower_bound(self, sharing: float = 0) -> float: ...
    def find_clique(self) -> _Ints: ...
    def evaluate(self, coloring: _Ints) -> float: ...
    def evaluate_rows(self, colorings: _Ints) -> _Floats: ...
    def decode(self, orders: _Ints) -> tuple[_Ints, _Floats]: ...

def sum_in_parts(values: _Floats) -> list[float]: ...
def recount_matrix(matrix: _Floats, coloring: _Ints) -> _Recount: ...
def recount_pairs(pairs: _Ints, penalties: _Floats, coloring: _Ints) -> _Recount: ...
def recount_product(
    weights: _Floats, scale: float, order: NDArray[np.int64], broken: NDArray[np.int64], coloring: _Ints
) -> _Recount: ...
def crossover(first: _Ints, second: _Ints, cut: int) -> _Ints: ...
def price(
    pairs: _Floats,
    gains: _Floats,
    sizes: _Floats,
    minimum: float,
    capacity: float,
    has_wishes: bool,
    limit: float,
    most: int,
    each: int,
    work: float,
) -> tuple[NDArray[np.uint64], _Floats, float, bool, float]:
    """The classes as bitsets, their values, the final limit, whether the list is complete, and the work done."""

def project(
    point: _Floats,
    give: _Floats,
    colors: int,
    signs: NDArray[np.int8],
    prices: _Floats,
    size_rows: _Floats | None,
    size_prices: _Floats,
    sweeps: int,
) -> float: ...
def separate(
    point: _Floats, colors: int, known: NDArray[np.int8], more: int, seed: int, work: float
) -> tuple[NDArray[np.int8], _Floats, float]: ...
def bound_terms(solver: Solver) -> float: ...
def find_blocks(solver: Solver, largest: int) -> tuple[_Ints, _Ints, float, float]: ...
def bound_blocks(
    solver: Solver, members: _Ints, start: _Ints, memory: float, stall: float, needed: _Floats, bounds: _Floats
) -> float: ...
def solve_partition(
    n: int,
    entries: NDArray[np.int16],
    demand: _Floats,
    reduced: _Floats,
    cutoff: float,
    margin: float,
    work: float,
    gains: _Floats,
) -> tuple[_Ints | None, bool, float]:
    """How often the best solution takes each column, whether the search was complete, and the work done."""

def scan_table(
    text: bytes,
    begin: int,
    line: int,
    delimiter: str,
    slot: _Ints,
    labels: _Ints,
    numbers: _Floats,
    lines: NDArray[np.int64],
) -> tuple[int, bytes, int, int, str, _Fault, _Fault]:
    """Rows read, the names, the next offset and line, the decimal mark, a doubtful number, and the fault."""

def scan_dimacs(text: bytes, edges: _Ints) -> tuple[int, int, int, int, int, int, _Fault]:
    """Edges read, vertices and edges declared, the line of that, loops, the first one's line, and the fault."""

def count_meetings(plan: _Ints, groups: int, party: _Ints, heads: _Ints) -> NDArray[np.int64]: ...
def plan_rounds(
    solver: Solver, plan: _Ints, on_improvement: Callable[[_Ints, float], None], **job: Any
) -> tuple[_Ints | None, float, int, str, BaseException | None]: ...
