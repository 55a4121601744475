"""Other solvers on the same cases, with the same time and threads. Parts: cuts, partitions, frequencies, colorings."""

import math
import time
from pathlib import Path
from statistics import median

import fields
import numpy as np
from cases import data_folder, load, publish, read_cut
from records import PARTITIONS, Partitioning
from solvers import THREADS, TooLarge, cp_sat, cuts, graph_libraries, highs, numpy_ga, partitions, toulbar2

import robust_coloring as rc

SECONDS = 10
SEEDS = range(1, 4)
CASES = (
    ("collins", 18),
    ("G(40, 0.5)", 11),
    ("DSJC125.5/u", 20),
    ("DSJC125.5", 18),
)
PEERS = {
    "CP-SAT": cp_sat.run,
    "HiGHS": highs.run,
    "DSATUR": graph_libraries.dsatur,
    "equitable": graph_libraries.equitable,
    "GCol": graph_libraries.with_gcol,
    "NumPy GA": numpy_ga.run,
}
CUT_SECONDS = 5
CUT_CASES = ("G14", "G22", "G35", "G55", "G70", "G81")
Row = dict[str, object]


def recount(matrix: np.ndarray, colors: int, coloring: np.ndarray) -> float:
    """Rounded, so that equal colorings tie."""
    return round(float(matrix[coloring[:, None] == coloring].sum() / 2), 9) if coloring.max() < colors else math.inf


def seconds_to_match(instance: rc.Instance, colors: int, target: float, seed: int) -> float:
    """In a default run with the whole time, which is not told the target. It includes building the C graph."""
    began, reached = time.perf_counter(), []

    def watch(better: rc.Improvement) -> bool:
        if better.objective <= target + 1e-9:
            reached.append(time.perf_counter() - began)
        return bool(reached)

    rc.solve(instance, colors, time_limit=SECONDS, threads=THREADS, seed=seed, callback=watch)
    return min(reached, default=math.inf)


def race(peer: str, instance: rc.Instance, colors: int) -> Row | str:
    """The peer's row, or why it has none."""
    matrix = instance.to_matrix()
    try:
        found = [(recount(matrix, colors, coloring), when) for when, coloring in PEERS[peer](matrix, colors, SECONDS)]
    except TooLarge:
        return f"{peer} (too large)"
    early = min((value for value, when in found if when <= 1 and value < math.inf), default=None)
    final, its_seconds = min((each for each in found if each[1] <= SECONDS), default=(math.inf, 0))
    if final == math.inf:
        return peer
    ours = median(seconds_to_match(instance, colors, final, seed) for seed in SEEDS)
    figures = {"1 s": early, "10 s": final, "its_seconds": its_seconds, "our_seconds": ours}
    return {"case": "", "solver": peer, **figures, "ratio": round(its_seconds / ours)}


def compare(case: str, instance: rc.Instance, colors: int) -> tuple[list[Row], Row]:
    """Our row and the peers', and a row that names the peers with no proper coloring."""
    ours = [rc.solve(instance, colors, time_limit=limit, threads=THREADS, seed=1) for limit in (1, SECONDS)]
    solver = "ours, optimal" if ours[1].status == "optimal" else "ours"
    first = {"case": case, "solver": solver, "1 s": ours[0].rigidity, "10 s": ours[1].rigidity}
    others = [race(peer, instance, colors) for peer in PEERS]
    rows = [first | dict.fromkeys(("its_seconds", "our_seconds", "ratio")), *(r for r in others if isinstance(r, dict))]
    return rows, {"case": case, "no proper coloring": ", ".join(r for r in others if isinstance(r, str))}


def compare_cuts(data: Path, name: str) -> Row:
    """The best cut of each peer's settings, and our median in a tenth of the time and our cut in all of it."""
    edges, instance = read_cut(data, name)

    def cut(sides: np.ndarray) -> int:
        return int(edges[sides[edges[:, 0]] != sides[edges[:, 1]], 2].sum())

    def ours(seconds: float, seed: int) -> int:
        coloring = rc.solve(instance, 2, method="search", time_limit=seconds, threads=1, seed=seed).coloring
        return cut(np.array([coloring[v] for v in range(instance.n)]))

    return {
        "graph": name,
        "MQLib": max(map(cut, cuts.mqlib(edges, CUT_SECONDS))),
        "dwave-samplers": max(map(cut, cuts.dwave(edges, CUT_SECONDS))),
        "ours, a tenth of the time": median(ours(CUT_SECONDS / 10, seed) for seed in SEEDS),
        "ours": ours(CUT_SECONDS, 1),
    }


def compare_partitions(data: Path, name: str, colors: int, slack: int) -> Row:
    case = Partitioning.read(data, name, colors, slack)
    return {
        "graph": name,
        "c": colors,
        "slack": f"{slack}%",
        "record": PARTITIONS[name, colors, slack],
        "KaHIP": min(map(case.cut, partitions.kahip_colorings(case.edges, colors, slack / 100, CUT_SECONDS))),
        "ours, a tenth of the time": case.our_cut(CUT_SECONDS / 10),
        "ours": case.our_cut(CUT_SECONDS),
    }


def compare_frequencies(data: Path, name: str) -> Row:
    """The best of toulbar2's settings, recounted, beside our one run."""
    links = fields.RadioLinks.read(data, name)
    domains = links.domains
    tables = [(u, v, links.table(domains[u], domains[v], *demand)) for u, v, *demand in links.constraints]
    costs = [
        links.cost(np.array([domain[place] for domain, place in zip(domains, places, strict=True)]))
        for places in toulbar2.assignments(links.own_costs, tables, fields.SECONDS)
    ]
    best = min((round(cost) for cost in costs if cost < math.inf), default=None)
    return {"case": name, "toulbar2": best, **links.our_figures(fields.FREQUENCIES[name])}


if __name__ == "__main__":
    data, only = data_folder(__doc__)
    if "cuts" in only or not only:
        publish([compare_cuts(data, name) for name in CUT_CASES])
    if "partitions" in only or not only:
        publish([compare_partitions(data, *case) for case in PARTITIONS])
    if "frequencies" in only or not only:
        publish([compare_frequencies(data, name) for name in fields.FREQUENCIES])
    if "colorings" in only or not only:
        compared = [compare(f"{name}, c = {c}", load(data, name), c) for name, c in CASES]
        publish([row for rows, _ in compared for row in rows])
        publish([missing for _, missing in compared])
