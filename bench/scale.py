"""Large instances: wall time and peak memory of whole processes, with each answer recounted."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from cases import publish

DENSE = """
import json, time, numpy as np, robust_coloring as rc
n, random = 10_000, np.random.default_rng(1)
matrix = np.zeros((n, n))
for v in range(1, n):
    matrix[v, :v] = matrix[:v, v] = np.where(random.random(v) < 0.5, np.inf, random.random(v))
began, seen = time.perf_counter(), []
result = rc.solve(rc.Instance.from_matrix(matrix), 1100, callback=lambda _: seen.append(time.perf_counter() - began))
print(json.dumps({"status": result.status, "note": f"first answer in {seen[0]:.1f} s; the matrix is 0.8 GB"}))
"""
# The peak of a child includes what its parent held when it forked, so a small process stands between.
MEASURED = (
    "import resource as r, subprocess as s, sys; s.run(sys.argv[1:]); print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
)


def measure(name: str, *command: object) -> tuple[dict[str, object], dict]:
    began = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-c", MEASURED, sys.executable, *map(str, command)])
    seconds = time.perf_counter() - began
    answer, kilobytes = map(json.loads, printed.splitlines())
    row = {"case": name, "status": answer["status"], "seconds": seconds, "GB": round(kilobytes * 1024 / 1e9, 2)}
    return row | {"note": answer.get("note")}, answer


def random_pairs(n: int, count: int) -> np.ndarray:
    random = np.random.default_rng(1)
    ends = np.sort(random.integers(n, size=(count + count // 50, 2)))
    keys = random.permutation(np.unique(ends[ends[:, 0] < ends[:, 1]] @ [n, 1]))[:count]
    return np.c_[keys // n, keys % n] + 1


def solve_file(name: str, path: Path, colors: int, pairs: np.ndarray, values: np.ndarray | None) -> dict[str, object]:
    row, answer = measure(name, "-m", "robust_coloring", "solve", path, "-c", colors, "--json")
    vertices = np.array(list(map(int, answer["coloring"])))
    coloring = np.zeros(vertices.max() + 1, int)
    coloring[vertices] = list(answer["coloring"].values())
    together = coloring[pairs[:, 0]] == coloring[pairs[:, 1]]
    if values is None:
        assert not together.any()
        return row
    assert np.isclose(values[together].sum(), answer["rigidity"])
    at_random = values[np.isfinite(values)].sum() / colors
    return row | {"note": f"{answer['rigidity'] / at_random:.2%} of a random coloring's rigidity"}


def main(folder: Path) -> None:
    rows = []
    for n in (100_000, 1_000_000):
        pairs = random_pairs(n, 10 * n)
        values = np.where(np.arange(10 * n) % 2, np.inf, np.random.default_rng(2).random(10 * n))
        with open(folder / "pairs.csv", "w") as file:
            file.write("u,v,penalty\n")
            file.writelines(f"{u},{v},{p}\n" for u, v, p in zip(*pairs.T.tolist(), values.tolist(), strict=True))
        os.sync()
        rows.append(
            solve_file(f"CSV, n = {n:,}, 5n conflicts, 5n penalties, c = 7", folder / "pairs.csv", 7, pairs, values)
        )
    for n, colors in ((100_000, 16), (1_000_000, 16), (100_000, 50_000)):
        pairs = random_pairs(n, 5 * n)
        (folder / "graph.col").write_text(f"p edge {n} {5 * n}\n" + "".join(f"e {u} {v}\n" for u, v in pairs.tolist()))
        rows.append(
            solve_file(f"DIMACS, n = {n:,}, 5n edges, c = {colors:,}", folder / "graph.col", colors, pairs, None)
        )
    rows.append(measure("Dense matrix, n = 10,000, half conflicts, c = 1,100", "-c", DENSE)[0])
    publish(rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
