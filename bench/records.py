"""The default method beside published records. Parts: cuts, groups, cliques, partitions, bandwidth.

A miss is the distance from the record, in percent of the record's gain over a random coloring. The last two parts
have one seed.
"""

import gzip
import math
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import numpy as np
from cases import data_folder, numbers_in, publish, read_cut

import robust_coloring as rc

SECONDS = 5
SEEDS = (1, 2, 3)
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
BANDWIDTH_SECONDS = 30
Row = dict[str, object]


def row(case: str, colors: int, record: float, at_random: float, found: list[float]) -> Row:
    miss = 100 * (record - fmean(found)) / (record - at_random)
    return {"case": case, "c": colors, "record": f"{record:.8g}", "ours": f"{fmean(found):.8g}", "miss": f"{miss:.2f}"}


def colorings(instance: rc.Instance, colors: int, **rules: list[int]) -> list[np.ndarray]:
    results = (rc.solve(instance, colors, time_limit=SECONDS, threads=1, seed=seed, **rules) for seed in SEEDS)
    return [np.array([result.coloring[v] for v in range(instance.n)]) for result in results]


def within(matrix: np.ndarray, coloring: np.ndarray) -> float:
    return float(matrix[coloring[:, None] == coloring].sum() / 2)


def cut_row(data: Path, name: str, colors: int) -> Row:
    edges, instance = read_cut(data, name)
    u, v, weights = edges.T
    cuts = [float(weights[each[u] != each[v]].sum()) for each in colorings(instance, colors)]
    return row(name, colors, CUTS[name, colors], weights.sum() * (1 - 1 / colors), cuts)


def group_row(data: Path, name: str) -> Row:
    head, numbers = numbers_in(data / "mdgplib" / f"{name}.txt.gz")
    n, limits = int(head[0]), [int(word) for word in head[3:]]
    distances, (u, v) = np.zeros((n, n)), numbers.reshape(-1, 3)[:, :2].astype(int).T
    distances[u, v] = distances[v, u] = numbers[2::3]
    least, most = limits[::2], limits[1::2]
    found = colorings(rc.Instance.from_matrix(-distances), len(most), min_size=least, capacity=most)
    for sizes in (np.bincount(each, minlength=len(most)) for each in found):
        assert ((least <= sizes) & (sizes <= most)).all()
    at_random = distances.sum() / 2 * (n / len(most) - 1) / (n - 1)
    return row(name, len(most), GROUPS[name], at_random, [within(distances, each) for each in found])


def clique_row(data: Path, name: str) -> Row:
    head, numbers = numbers_in(data / "cplib" / f"{name}.txt.gz")
    (record, colors), weights = CLIQUES[name], np.zeros((int(head[0]),) * 2)
    weights[np.triu_indices(len(weights), 1)] = numbers
    weights += weights.T
    found = colorings(rc.Instance.from_matrix(-weights), colors)
    return row(name, colors, record, numbers.sum() / colors, [within(weights, each) for each in found])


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


def partition_row(data: Path, name: str, colors: int, slack: int) -> Row:
    record, ours = PARTITIONS[name, colors, slack], Partitioning.read(data, name, colors, slack).our_cut(SECONDS)
    case = {"graph": name, "c": colors, "slack": f"{slack}%"}
    return {**case, "record": record, "ours": ours, "ratio": f"{ours / record:.3f}"}


def bandwidth_row(data: Path, name: str) -> Row:
    lines = gzip.decompress((data / "geom" / f"{name}.col.gz").read_bytes()).splitlines()
    edges = [tuple(map(int, line.split()[1:])) for line in lines if line.startswith(b"e")]
    instance = rc.Instance.from_pairs(vertices=sorted({v for edge in edges for v in edge[:2]}), default_penalty=0)
    apart = [(u, v, distance) for u, v, distance in edges if u != v]  # a loop is for multicoloring
    result = rc.solve(
        instance, BANDWIDTHS[name], relations=[rc.Relation.apart(apart)], time_limit=BANDWIDTH_SECONDS, seed=1
    )
    assert not result.coloring or all(abs(result.coloring[u] - result.coloring[v]) >= d for u, v, d in apart)
    return {"graph": name, "c": BANDWIDTHS[name], "seconds": f"{result.seconds:.1f}" if result.coloring else None}


if __name__ == "__main__":
    data, only = data_folder(__doc__)
    parts = {
        "cuts": lambda: [cut_row(data, *case) for case in CUTS],
        "groups": lambda: [group_row(data, name) for name in GROUPS],
        "cliques": lambda: [clique_row(data, name) for name in CLIQUES],
        "partitions": lambda: [partition_row(data, *case) for case in PARTITIONS],
        "bandwidth": lambda: [bandwidth_row(data, name) for name in BANDWIDTHS],
    }
    for part in only or parts:
        publish(parts[part]())
