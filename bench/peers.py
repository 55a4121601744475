"""Other solvers on the same cases, with the same time and two threads where they can use them.

Each peer returns the colorings that it found and when. Building its model is not counted against it.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress

import gcol
import networkx as nx
import numpy as np
import numpy_ga
from cases import data_folder, load, publish
from ortools.sat.python import cp_model

import robust_coloring as rc

SECONDS, THREADS = 10, 2
CASES = (
    ("collins", 18),
    ("gavin", 8),
    ("DSJC125.5/u", 20),
    ("DSJC500.5/u", 65),
    ("DSJC125.5", 18),
    ("le450_15a", 16),
    ("DSJC500.1", 80),
)
Found = list[tuple[float, np.ndarray]]


def conflict_graph(matrix: np.ndarray) -> nx.Graph:
    return nx.from_numpy_array(np.isinf(matrix), edge_attr=None)


def is_unit(matrix: np.ndarray) -> bool:
    return bool(np.isin(matrix + np.eye(len(matrix)), (1, np.inf)).all())


def timed(color: Callable[[], dict[int, int]]) -> Found:
    began = time.perf_counter()
    with suppress(ValueError, nx.NetworkXAlgorithmError):  # it found no coloring, or does not apply
        coloring = color()
        return [(time.perf_counter() - began, np.array([coloring[v] for v in range(len(coloring))]))]
    return []


def dsatur(matrix: np.ndarray, colors: int) -> Found:
    graph = conflict_graph(matrix)
    return timed(lambda: nx.greedy_color(graph, "DSATUR"))


def equitable(matrix: np.ndarray, colors: int) -> Found:
    graph = conflict_graph(matrix)
    return timed(lambda: nx.equitable_color(graph, colors))


def with_gcol(matrix: np.ndarray, colors: int) -> Found:
    """It takes iterations, not seconds, so they grow until the time is used; each run stands alone."""
    heavy = 10 * matrix[np.isfinite(matrix)].max() * (1 + (len(matrix) / colors) ** 0.5)
    graph = conflict_graph(matrix) if is_unit(matrix) else nx.from_numpy_array(np.minimum(matrix, heavy))
    found: Found = []
    for steps in (int(10 * 2.5**i) for i in range(12)):
        began = time.perf_counter()
        if is_unit(matrix):
            found += timed(lambda steps=steps: gcol.equitable_node_k_coloring(graph, colors, opt_alg=2, it_limit=steps))
        else:
            found += timed(lambda steps=steps: gcol.min_cost_k_coloring(graph, colors, "weight", "edges", steps))
        if time.perf_counter() - began > SECONDS / 2 or (found and is_unit(matrix)):
            break
    return found


def cp_sat(matrix: np.ndarray, colors: int) -> Found:
    """A Boolean a vertex and color, a full hint from DSATUR, and class sizes for pairs under unit penalties."""
    n, model, found = len(matrix), cp_model.CpModel(), []
    if not is_unit(matrix) and np.count_nonzero(matrix) * colors > 4e6:
        return []  # its presolve alone takes longer than the run
    x = [[model.new_bool_var("") for _ in range(colors)] for _ in range(n)]
    by_dsatur = gcol.node_coloring(conflict_graph(matrix), strategy="dsatur")  # far quicker than NetworkX's
    hint = np.array([by_dsatur[v] for v in range(n)])
    for v, color in enumerate(hint):
        model.add_exactly_one(x[v])
        for k in range(colors if color < colors else 0):
            model.add_hint(x[v][k], k == color)
    terms = []
    for u, v in np.argwhere(np.triu(np.isinf(matrix) if is_unit(matrix) else matrix)).tolist():
        shared = [] if np.isinf(matrix[u, v]) else [model.new_bool_var("")]
        for y in shared:
            model.add_hint(y, bool(hint[u] == hint[v]))
        terms += [round(1e5 * matrix[u, v]) * y for y in shared]
        for k in range(colors):
            model.add_bool_or([~x[u][k], ~x[v][k], *shared])
    for k in range(colors if is_unit(matrix) else 0):
        size, pairs = model.new_int_var(0, n, ""), model.new_int_var(0, n * n, "")
        model.add(size == sum(row[k] for row in x))
        for s in range(n):
            model.add(pairs >= s * size - s * (s + 1) // 2)
        model.add_hint(size, hinted := int((hint == k).sum()))
        model.add_hint(pairs, hinted * (hinted - 1) // 2)
        terms.append(pairs)
    model.minimize(sum(terms))

    class Keep(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            values = np.array(self.response_proto.solution)[: n * colors]
            found.append((self.wall_time, values.reshape(n, colors).argmax(axis=1)))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = SECONDS, THREADS
    solver.solve(model, Keep())
    return found


def highs(matrix: np.ndarray, colors: int) -> Found:
    """The paper's programme. It is handed our first coloring, so only what it adds to that counts."""
    found: Found = []

    def keep(better: rc.Improvement) -> None:
        found.append((better.seconds, np.array(list(better.coloring.values()))))

    with suppress(rc.InputError):  # too large to build
        rc.solve(rc.Instance.from_matrix(matrix), colors, method="milp", time_limit=SECONDS, callback=keep)
    return found[1:]


PEERS = {
    "CP-SAT": cp_sat,
    "HiGHS": highs,
    "DSATUR": dsatur,
    "equitable": equitable,
    "GCol": with_gcol,
    "NumPy GA": lambda matrix, colors: numpy_ga.run(matrix, colors, SECONDS),
}


def rigidity(matrix: np.ndarray, colors: int, coloring: np.ndarray) -> float:
    return float(matrix[coloring[:, None] == coloring].sum() / 2) if coloring.max() < colors else math.inf


def compare(name: str, instance: rc.Instance, colors: int) -> list[dict[str, object]]:
    matrix = instance.to_matrix()
    ours = [rc.solve(instance, colors, time_limit=limit, threads=THREADS, seed=1) for limit in (1, SECONDS)]
    row = {"case": f"{name}, c = {colors}", "solver": "ours", "1 s": ours[0].rigidity, "10 s": ours[1].rigidity}
    rows = [row | {"its_seconds": None, "our_seconds": None, "ratio": None}]
    for peer, run in PEERS.items():
        found = [(rigidity(matrix, colors, coloring), seconds) for seconds, coloring in run(matrix, colors)]
        early, final = (
            min((each for each in found if each[1] <= limit), default=(math.inf, 0)) for limit in (1, SECONDS)
        )
        if final[0] < math.inf:
            match = min(
                (seconds for result in ours for seconds, value in result.history if value <= final[0] * (1 + 1e-9)),
                default=math.inf,
            )
            figures = {"1 s": early[0] if early[0] < math.inf else None, "10 s": final[0], "its_seconds": final[1]}
            rows.append({"case": "", "solver": peer, **figures, "our_seconds": match, "ratio": round(final[1] / match)})
    return rows


if __name__ == "__main__":
    data, only = data_folder(__doc__)
    publish(
        [row for name, colors in CASES if not only or name in only for row in compare(name, load(data, name), colors)]
    )
