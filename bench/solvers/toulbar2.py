"""toulbar2, a specialist for costs on pairs of variables."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np

# Best-first branch and bound, without and with virtual arc consistency; and neighborhood search from a first solution.
SETTINGS = ({}, {"vac": 1}, {"vns": -4})
Tables = list[tuple[int, int, np.ndarray]]


def _solve(own_costs: list[np.ndarray], tables: Tables, seconds: int, setting: dict[str, int]) -> list[int] | None:
    import pytoulbar2

    everything = [*own_costs, *(table for _, _, table in tables)]
    forbidden = 1 + sum(int(costs[np.isfinite(costs)].max(initial=0)) for costs in everything)
    network = pytoulbar2.CFN(forbidden, **setting)
    for v, costs in enumerate(own_costs):
        network.AddVariable(f"x{v}", range(len(costs)))
        network.AddFunction([v], np.minimum(costs, forbidden).tolist())
    for u, v, table in tables:
        network.AddFunction([u, v], np.minimum(table, forbidden).ravel().tolist())
    found = network.Solve(timeLimit=seconds)
    return None if found is None else list(found[0])


def assignments(own_costs: list[np.ndarray], tables: Tables, seconds: int) -> list[list[int]]:
    """The place of each variable's value in its domain, from each setting that finds a solution in the whole time.

    Costs are whole numbers from 0, or inf. Its options and its timer are global, so each setting has a new process.
    """
    found = []
    for setting in SETTINGS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            found.append(pool.submit(_solve, own_costs, tables, seconds, setting).result())
    return [places for places in found if places is not None]
