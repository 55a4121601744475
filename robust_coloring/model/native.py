"""Hands an instance and its side constraints to the C core."""

import numpy as np

from .. import _core
from .constraints import Constraints
from .instance import Instance, storage_of
from .storage import Dense, Product, Storage

WORTH_KEEPING = 100_000  # entries: a megabyte or so for as long as the instance lives, against building it anew
SLOWLY_BUILT = 2_000_000  # entries: about a tenth of a second
POLL = 0.05  # seconds; on Windows a wait cannot be interrupted


def native_graph(instance: Instance) -> _core.Graph:
    storage = storage_of(instance)
    if storage.entries < WORTH_KEEPING:
        return storage.remembered("graph", lambda: _build(storage))
    if storage.entries < SLOWLY_BUILT:
        return _build(storage)
    from concurrent.futures import ThreadPoolExecutor, wait

    # The core does not stop half way through this, so a thread waits for it while this one heeds Ctrl-C.
    builder = ThreadPoolExecutor(1)
    building = builder.submit(_build, storage)
    builder.shutdown(wait=False)
    while not wait([building], POLL).done:
        pass
    return building.result()


def _build(storage: Storage) -> _core.Graph:
    if isinstance(storage, Dense):
        return _core.Graph.dense(storage.matrix)
    if isinstance(storage, Product):
        return _core.Graph.product(storage.conflicts, storage.weights, storage.scale)
    return _core.Graph.sparse(storage.n, storage.conflicts, storage.pairs, storage.values)


def native_solver(graph: _core.Graph, colors: int, constraints: Constraints) -> _core.Solver:
    solver = _core.Solver(graph, colors)
    if constraints.pins is not None:
        solver.set_pins(constraints.pins)
    if constraints.costs is not None:
        solver.set_color_costs(*constraints.costs)
    homes = constraints.homes
    if constraints.move_costs is not None and homes is not None:
        solver.set_move_costs(homes, constraints.move_costs)
    if constraints.capacities is not None and constraints.sizes is not None:
        solver.set_capacities(np.ascontiguousarray(constraints.capacities), constraints.sizes)
    if constraints.min_sizes is not None:
        solver.set_min_sizes(np.ascontiguousarray(constraints.min_sizes))
    for term in constraints.terms:
        term.add_to(solver)
    return solver
