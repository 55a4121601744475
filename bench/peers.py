"""Other solvers on the same cases, with the same time and threads. Every answer is recounted."""

import gzip
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from operator import ge, le
from pathlib import Path
from statistics import median
from typing import Any

import fields
import numpy as np
from cases import load, read_cut
from measuring import Figures, Row, Run
from solvers import THREADS, cp_sat, cuts, gcol, highs, partitions, toulbar2

import robust_coloring as rc

SECONDS = 5
SEEDS = (1, 2, 3)
COLORINGS = {"G(40, 0.5)": 11, "DSJC125.5": 18, "DSJC125.5/u": 20, "collins": 18}
GENERAL_SOLVERS = {"CP-SAT": cp_sat.run, "HiGHS": highs.run, "GCol": gcol.run}
CUTS = ("G14", "G22", "G55", "G81")  # from 800 to 20,000 vertices
# The smallest cuts known, by graph, number of colors, and the percent by which a class may pass its share.
PARTITIONS = {
    ("add20", 2, 5): 536,
    ("add20", 8, 0): 1714,
    ("uk", 2, 5): 18,
    ("uk", 8, 0): 89,
    ("3elt", 2, 5): 87,
    ("add32", 2, 5): 10,
    ("cti", 2, 5): 318,
    ("memplus", 2, 5): 5253,
}


def recount(matrix: np.ndarray, colors: int, coloring: np.ndarray) -> float:
    """Rounded, so that equal colorings tie."""
    return round(float(matrix[coloring[:, None] == coloring].sum() / 2), 9) if coloring.max() < colors else math.inf


def seconds_to_match(instance: rc.Instance, colors: int, target: float, seconds: float, seed: int) -> float:
    """In a default run with the whole time, which is not told the target. It includes building the C graph."""
    began, reached = time.perf_counter(), []

    def watch(better: rc.Improvement) -> bool:
        if better.objective <= target + 1e-9:
            reached.append(time.perf_counter() - began)
        return bool(reached)

    rc.solve(instance, colors, time_limit=seconds, threads=THREADS, seed=seed, callback=watch)
    return min(reached, default=math.inf)


def coloring_row(run: Run, name: str, colors: int) -> Row:
    instance, seconds = load(run.data, name), run.seconds(SECONDS)
    matrix, finals = instance.to_matrix(), {}
    for peer, solve in GENERAL_SOLVERS.items():
        in_time = [(when, coloring) for when, coloring in solve(matrix, colors, seconds) if when <= seconds]
        finals[peer] = min(((recount(matrix, colors, each), when) for when, each in in_time), default=(math.inf, 0))
    row: Row = {"case": name, "c": colors}
    row |= {peer: value if value < math.inf else "none" for peer, (value, _) in finals.items()}
    row["ours"] = rc.solve(instance, colors, time_limit=seconds, threads=THREADS, seed=1).rigidity
    best, its_seconds = min(finals.values())
    if best == math.inf:
        return row | {"best peer's seconds": None, "our seconds": None}
    ours = median(seconds_to_match(instance, colors, best, seconds, seed) for seed in SEEDS)
    return row | {"best peer's seconds": its_seconds, "our seconds": ours if ours < math.inf else "not matched"}


def general_solvers(run: Run) -> Figures:
    return Figures([coloring_row(run, *case) for case in run.cases(COLORINGS.items())])


def cut_row(run: Run, name: str) -> Row:
    (edges, instance), seconds = read_cut(run.data, name), run.seconds(SECONDS)

    def cut(sides: np.ndarray) -> int:
        return int(edges[sides[edges[:, 0]] != sides[edges[:, 1]], 2].sum())

    def ours(limit: float, seed: int) -> int:
        coloring = rc.solve(instance, 2, method="search", time_limit=limit, threads=1, seed=seed).coloring
        return cut(np.array([coloring[v] for v in range(instance.n)]))

    return {
        "graph": name,
        "MQLib": max(map(cut, cuts.mqlib(edges, seconds))),
        "dwave-samplers": max(map(cut, cuts.dwave(edges, seconds))),
        "ours, a tenth of the time": median(ours(seconds / 10, seed) for seed in SEEDS),
        "ours": ours(seconds, 1),
    }


def max_cuts(run: Run) -> Figures:
    rows = [cut_row(run, name) for name in run.cases(CUTS)]
    return Figures(rows, how_often_matched(rows, [max(row["MQLib"], row["dwave-samplers"]) for row in rows], ge))


def how_often_matched(rows: list[Row], targets: list[float], is_as_good: Callable[[Any, float], bool]) -> str:
    whole, tenth = (
        sum(is_as_good(row[column], target) for row, target in zip(rows, targets, strict=True))
        for column in ("ours", "ours, a tenth of the time")
    )
    return f"We match or beat the best peer on {whole} of {len(rows)} cases, and on {tenth} in a tenth of the time."


@dataclass
class Partitioning:
    """A graph of Walshaw's archive, whose classes hold at most their share plus `slack` percent."""

    edges: np.ndarray
    colors: int
    slack: int

    @classmethod
    def read(cls, data: Path, name: str, colors: int, slack: int) -> "Partitioning":
        lines = gzip.decompress((data / "walshaw" / f"{name}.graph.gz").read_bytes()).splitlines()[1:]
        ends = ((u, int(word) - 1) for u, line in enumerate(lines) for word in line.split())
        return cls(np.array([(u, v) for u, v in ends if u < v]), colors, slack)

    @property
    def n(self) -> int:
        return int(self.edges.max()) + 1

    @property
    def capacity(self) -> int:
        return math.ceil(self.n / self.colors) * (100 + self.slack) // 100

    def cut(self, coloring: np.ndarray) -> float:
        """Infinite if a class is too large."""
        u, v = coloring[self.edges.T]
        return int((u != v).sum()) if np.bincount(coloring).max() <= self.capacity else math.inf

    def our_cut(self, seconds: float) -> float:
        instance = rc.Instance.from_pairs(np.c_[self.edges, np.full(len(self.edges), -1)], vertices=range(self.n))
        result = rc.solve(instance, self.colors, capacity=self.capacity, time_limit=seconds, threads=1, seed=1)
        return self.cut(np.asarray(result.array))


def partition_row(run: Run, name: str, colors: int, slack: int) -> Row:
    case, seconds = Partitioning.read(run.data, name, colors, slack), run.seconds(SECONDS)
    return {
        "graph": name,
        "c": colors,
        "slack": f"{slack}%",
        "record": PARTITIONS[name, colors, slack],
        "KaHIP": min(map(case.cut, partitions.kahip_colorings(case.edges, colors, slack / 100, seconds))),
        "ours, a tenth of the time": case.our_cut(seconds / 10),
        "ours": case.our_cut(seconds),
    }


def graph_partitions(run: Run) -> Figures:
    rows = [partition_row(run, *case) for case in run.cases(PARTITIONS)]
    return Figures(rows, how_often_matched(rows, [row["KaHIP"] for row in rows], le))


def frequency_row(run: Run, name: str) -> Row:
    """The best of toulbar2's settings, recounted, beside our one run."""
    links = fields.RadioLinks.read(run.data, name)
    domains = links.domains
    tables = [(u, v, links.table(domains[u], domains[v], *demand)) for u, v, *demand in links.constraints]
    costs = [
        links.cost(np.array([domain[place] for domain, place in zip(domains, places, strict=True)]))
        for places in toulbar2.assignments(links.own_costs, tables, math.ceil(run.seconds(fields.SECONDS)))
    ]
    best = min((round(cost) for cost in costs if cost < math.inf), default="none")
    return {"case": name, "toulbar2": best, **links.our_figures(run, fields.FREQUENCIES[name])}


def frequencies(run: Run) -> Figures:
    return Figures([frequency_row(run, name) for name in run.cases(fields.FREQUENCIES)])
