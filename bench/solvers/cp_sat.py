"""OR-Tools CP-SAT, on a Boolean for each vertex and color.

An integer for each vertex, and a hint from DSATUR, both did worse. On large models presolve takes the whole run.
"""

from typing import Any

import numpy as np

from . import THREADS, Found, is_unit

NO_PRESOLVE = {"cp_model_presolve": False, "symmetry_level": 0, "cp_model_probing_level": 0, "linearization_level": 0}
SETTINGS = ({}, NO_PRESOLVE, NO_PRESOLVE | {"use_ls_only": True})


def _pay_for_sizes(model: Any, x: list[list[Any]]) -> list[Any]:
    """Under unit penalties a class of s pays s(s - 1) / 2, which is convex: no variable for a pair is needed."""
    n, terms = len(x), []
    for members in zip(*x, strict=True):
        size, pairs = model.new_int_var(0, n, ""), model.new_int_var(0, n * n, "")
        model.add(size == sum(members))
        for s in range(min(n, 4 * n // len(x[0]))):
            model.add(pairs >= s * size - s * (s + 1) // 2)
        terms.append(pairs)
    return terms


def _build(model: Any, matrix: np.ndarray, colors: int) -> None:
    unit = is_unit(matrix)
    linked = np.argwhere(np.triu(np.isinf(matrix) if unit else matrix)).tolist()
    x = [[model.new_bool_var("") for _ in range(colors)] for _ in matrix]
    for choices in x:
        model.add_exactly_one(choices)
    terms = _pay_for_sizes(model, x) if unit else []
    for u, v in linked:
        shared = [] if np.isinf(matrix[u, v]) else [model.new_bool_var("")]
        terms += [round(1e6 * matrix[u, v]) * y for y in shared]
        for k in range(colors):
            model.add_bool_or([~x[u][k], ~x[v][k], *shared])
    model.minimize(sum(terms))


def run(matrix: np.ndarray, colors: int, seconds: float) -> Found:
    """Each setting gets the whole time."""
    from ortools.sat.python import cp_model  # not at the top: HiGHS's process must not load OR-Tools

    model, found = cp_model.CpModel(), []
    _build(model, matrix, colors)

    class Keep(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            values = np.array(self.response_proto.solution)[: len(matrix) * colors]
            found.append((self.wall_time, values.reshape(-1, colors).argmax(axis=1)))

    for setting in SETTINGS:
        solver = cp_model.CpSolver()
        for name, value in (setting | {"max_time_in_seconds": seconds, "num_workers": THREADS}).items():
            setattr(solver.parameters, name, value)
        solver.solve(model, Keep())
    return found
