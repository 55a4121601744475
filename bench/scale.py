"""Large inputs: the time and the peak of memory of whole processes."""

import os
import tempfile
from pathlib import Path

import numpy as np
from assignments import large_schedule
from measuring import Figures, Process, Row, Run, command, python
from sessions import large_session

DENSE = """
import json, sys, time, numpy as np, robust_coloring as rc
n, colors, random = int(sys.argv[1]), int(sys.argv[2]), np.random.default_rng(1)
matrix = np.zeros((n, n))
for v in range(1, n):
    matrix[v, :v] = matrix[:v, v] = np.where(random.random(v) < 0.5, np.inf, random.random(v))
began, seen = time.perf_counter(), []
result = rc.solve(rc.Instance.from_matrix(matrix), colors, callback=lambda _: seen.append(time.perf_counter() - began))
print(json.dumps(f"{result.status}, with a first coloring after {seen[0]:.1f} s" if seen else result.status))
"""


def random_pairs(n: int, count: int) -> np.ndarray:
    random = np.random.default_rng(1)
    ends = np.sort(random.integers(n, size=(count + count // 50, 2)))
    keys = random.permutation(np.unique(ends[ends[:, 0] < ends[:, 1]] @ [n, 1]))[:count]
    return np.c_[keys // n, keys % n] + 1


def share_a_color(solved: Process, pairs: np.ndarray) -> np.ndarray:
    vertices = np.array(list(map(int, solved.answer["coloring"])))
    coloring = np.zeros(vertices.max() + 1, int)
    coloring[vertices] = list(solved.answer["coloring"].values())
    return coloring[pairs[:, 0]] == coloring[pairs[:, 1]]


def large_table(run: Run, folder: Path) -> Row:
    n, colors = run.size(1_000_000), 7
    pairs = random_pairs(n, 10 * n)
    values = np.where(np.arange(10 * n) % 2, np.inf, np.random.default_rng(2).random(10 * n))
    with open(folder / "pairs.csv", "w") as file:
        file.write("u,v,penalty\n")
        file.writelines(f"{u},{v},{p}\n" for u, v, p in zip(*pairs.T.tolist(), values.tolist(), strict=True))
    os.sync()
    limit = ["--time-limit", 1] if run.is_trial else []
    solved = command("solve", folder / "pairs.csv", "-c", colors, *limit)
    assert np.isclose(values[share_a_color(solved, pairs)].sum(), solved.answer["rigidity"])
    at_random = values[np.isfinite(values)].sum() / colors
    return {
        "case": f"solve: a CSV file of {n:,} vertices and {len(pairs):,} pairs, half of them conflicts, c = {colors}",
        **solved.costs,
        "result": f"{solved.answer['rigidity'] / at_random:.2%} of a random coloring's rigidity",
    }


def large_graph(run: Run, folder: Path) -> Row:
    n, colors = run.size(1_000_000), 16
    pairs = random_pairs(n, 5 * n)
    (folder / "graph.col").write_text(f"p edge {n} {5 * n}\n" + "".join(f"e {u} {v}\n" for u, v in pairs.tolist()))
    solved = command("solve", folder / "graph.col", "-c", colors)
    assert not share_a_color(solved, pairs).any()
    case = f"solve: a DIMACS file of {n:,} vertices and {len(pairs):,} edges, c = {colors}"
    return {"case": case, **solved.costs, "result": solved.answer["status"]}


def large_matrix(run: Run, folder: Path) -> Row:
    n, colors = (12, 6) if run.is_trial else (10_000, 1100)
    solved = python("-c", DENSE, n, colors, folder=folder)
    case = f"Python: a dense matrix of {n:,} vertices, half the pairs conflicts, c = {colors:,}"
    return {"case": case, **solved.costs, "result": solved.answer}


def large_inputs(run: Run) -> Figures:
    rows = []
    for row in large_table, large_graph, large_matrix, large_session, large_schedule:
        with tempfile.TemporaryDirectory() as scratch:
            rows.append(row(run, Path(scratch)))
    return Figures(rows)
