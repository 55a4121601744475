"""Bandwidth and equitable colorings with very few colors. Each coloring is checked against the graph's own file."""

import gzip
from collections import Counter

from cases import dimacs_edges
from measuring import Figures, Row, Run

import robust_coloring as rc

SECONDS = 10
# The fewest colors that keep every pair its distance apart, all of them proved.
BANDWIDTHS = {
    "GEOM50b": 35,
    "GEOM60a": 50,
    "GEOM60b": 41,
    "GEOM70a": 61,
    "GEOM70b": 47,
    "GEOM80b": 60,
    "GEOM90": 46,
    "GEOM90a": 63,
    "GEOM100": 50,
    "GEOM100a": 66,
    "GEOM110": 50,
    "GEOM120": 59,
}
# The first four are below Table 2 of Sun, Hao, Wang and Wu (preprint, 2019). The others are published records.
EQUITABLE = {
    "r1000.5": 234,
    "DSJR500.5": 122,
    "wap01a": 41,
    "wap06a": 40,
    "fpsol2.i.2": 47,
    "flat1000_76_0": 93,
    "DSJC500.5": 51,
    "flat300_28_0": 32,
    "latin_square_10": 103,
}


def keeps_distances(run: Run, name: str, colors: int) -> bool:
    lines = gzip.decompress((run.data / "geom" / f"{name}.col.gz").read_bytes()).splitlines()
    edges = [tuple(map(int, line.split()[1:])) for line in lines if line.startswith(b"e")]
    instance = rc.Instance.from_pairs(vertices=sorted({v for edge in edges for v in edge[:2]}), default_penalty=0)
    apart = [(u, v, distance) for u, v, distance in edges if u != v]  # a loop is for multicoloring
    relations = [rc.Relation.apart(apart)]
    color = rc.solve(instance, colors, relations=relations, time_limit=run.seconds(SECONDS), seed=1).coloring
    if color is None:
        return False
    assert all(abs(color[u] - color[v]) >= distance for u, v, distance in apart)
    return True


def is_equitable(run: Run, name: str, colors: int) -> bool:
    """Under unit penalties, the least rigidity is that of classes whose sizes differ by one at most."""
    path = run.data / "dimacs" / f"{name}.col"
    coloring = rc.solve(rc.read(path), colors, time_limit=run.seconds(SECONDS), seed=1).coloring
    if coloring is None:
        return False
    color = {int(label) - 1: value for label, value in coloring.items()}
    n, edges = dimacs_edges(path)
    sizes = Counter(color[v] for v in range(n)).values()
    assert all(color[u] != color[v] for u, v in edges.tolist())
    return len(sizes) == colors and max(sizes) - min(sizes) <= 1


def colorings(run: Run) -> Figures:
    rows: list[Row] = []
    for problem, cases, is_found in ("bandwidth", BANDWIDTHS, keeps_distances), ("equitable", EQUITABLE, is_equitable):
        found, missed = [], []
        for name, colors in run.cases(cases.items()):
            (found if is_found(run, name, colors) else missed).append(f"{name} ({colors})")
        rows.append({"problem": problem, "found": ", ".join(found), "not found": ", ".join(missed)})
    return Figures(rows)
