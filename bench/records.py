"""The default method beside the published records for cuts, diverse groups and clique partitions.

A miss is the distance from the record, in percent of the record's gain over a random coloring.
"""

from statistics import fmean
from typing import NamedTuple

import numpy as np
from cases import numbers_in, read_cut
from measuring import Figures, Row, Run

import robust_coloring as rc

SECONDS = 5
# The largest cuts known, by graph and number of colors. docs/benchmarks.md names the sources.
CUTS = {
    ("G1", 2): 11624,
    ("G11", 2): 564,
    ("G14", 2): 3064,
    ("G18", 2): 992,
    ("G22", 2): 13359,
    ("G27", 2): 3341,
    ("G32", 2): 1410,
    ("G35", 2): 7687,
    ("G39", 2): 2408,
    ("G55", 2): 10299,
    ("G56", 2): 4017,
    ("G63", 2): 27052,
    ("G70", 2): 9595,
    ("G81", 2): 14060,
    ("G1", 3): 15165,
    ("G14", 3): 4012,
    ("G22", 3): 17169,
    ("G55", 3): 12437,
    ("G22", 4): 18787,
    ("G1", 5): 17706,
    ("G1", 8): 18843,
}
# The largest total distance within groups.
GROUPS = {
    "RanInt_n120_ss_01": 47909.0,
    "RanReal_n240_ss_01": 155246.4659,
    "RanInt_n480_ss_01": 379953.0,
    "RanInt_n240_ds_01": 160596.0,
    "RanReal_n480_ds_01": 389658.3621,
    "Geo_n240_ds_01": 200324.3452,
}
# The largest total weight within clusters, and a number of colors that is more than enough.
CLIQUES = {"rand300-100": (152709, 24), "zahn300": (2504, 60), "p500-5-1": (17691, 24), "p1000-1": (885016, 24)}


class Outcome(NamedTuple):
    case: str
    colors: int
    record: float
    at_random: float
    found: float

    @property
    def miss(self) -> float:
        return 100 * (self.record - self.found) / (self.record - self.at_random)

    @property
    def row(self) -> Row:
        values = {"record": f"{self.record:.8g}", "ours": f"{self.found:.8g}"}
        return {"case": self.case, "c": self.colors, **values, "miss, %": f"{round(self.miss, 2) + 0:.2f}"}


def our_coloring(run: Run, instance: rc.Instance, colors: int, **rules: list[int]) -> np.ndarray:
    return np.asarray(rc.solve(instance, colors, time_limit=run.seconds(SECONDS), threads=1, seed=1, **rules).array)


def within(matrix: np.ndarray, coloring: np.ndarray) -> float:
    return float(matrix[coloring[:, None] == coloring].sum() / 2)


def max_cut(run: Run, name: str, colors: int) -> Outcome:
    edges, instance = read_cut(run.data, name)
    u, v, weights = edges.T
    coloring = our_coloring(run, instance, colors)
    cut = float(weights[coloring[u] != coloring[v]].sum())
    return Outcome(name, colors, CUTS[name, colors], weights.sum() * (1 - 1 / colors), cut)


def diverse_groups(run: Run, name: str) -> Outcome:
    head, numbers = numbers_in(run.data / "mdgplib" / f"{name}.txt.gz")
    n, limits = int(head[0]), [int(word) for word in head[3:]]
    distances, (u, v) = np.zeros((n, n)), numbers.reshape(-1, 3)[:, :2].astype(int).T
    distances[u, v] = distances[v, u] = numbers[2::3]
    least, most = limits[::2], limits[1::2]
    coloring = our_coloring(run, rc.Instance.from_matrix(-distances), len(most), min_size=least, capacity=most)
    sizes = np.bincount(coloring, minlength=len(most))
    assert ((least <= sizes) & (sizes <= most)).all()
    at_random = distances.sum() / 2 * (n / len(most) - 1) / (n - 1)
    return Outcome(name, len(most), GROUPS[name], at_random, within(distances, coloring))


def clique_partition(run: Run, name: str) -> Outcome:
    head, numbers = numbers_in(run.data / "cplib" / f"{name}.txt.gz")
    (record, colors), weights = CLIQUES[name], np.zeros((int(head[0]),) * 2)
    weights[np.triu_indices(len(weights), 1)] = numbers
    weights += weights.T
    coloring = our_coloring(run, rc.Instance.from_matrix(-weights), colors)
    return Outcome(name, colors, record, numbers.sum() / colors, within(weights, coloring))


def misses(run: Run) -> Figures:
    families = {
        "cuts": [max_cut(run, *case) for case in run.cases(CUTS)],
        "diverse groups": [diverse_groups(run, name) for name in run.cases(GROUPS)],
        "clique partitions": [clique_partition(run, name) for name in run.cases(CLIQUES)],
    }
    means = (f"{fmean(each.miss for each in family):.2f}% on {name}" for name, family in families.items())
    outcomes = [each for family in families.values() for each in family]
    return Figures(
        [each.row for each in outcomes],
        f"The mean miss is {', '.join(means)}. The largest is {max(each.miss for each in outcomes):.2f}%.",
    )
