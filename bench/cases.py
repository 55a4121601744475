"""The instances that the benchmarks share. docs/benchmarks.md says where the public files come from."""

import gzip
import re
from pathlib import Path

import numpy as np

import robust_coloring as rc
from robust_coloring.benchmark.families import random_instance


def load(data: Path, name: str) -> rc.Instance:
    """G(n, p) or `name`/u, with uniform penalties; a network; or a DIMACS graph with unit penalties."""
    sizes = re.fullmatch(r"G\((\d+), (.+)\)", name)
    if sizes:
        return random_instance(int(sizes[1]), unit=False, seed=1, density=float(sizes[2]))
    network = data / "networks" / f"{name}.csv"
    if network.exists():
        return rc.read(network)
    graph = rc.read(data / "dimacs" / f"{name.removesuffix('/u')}.col")
    if not name.endswith("/u"):
        return graph
    penalties = np.triu(np.random.default_rng(1).random((graph.n, graph.n)), 1)
    return rc.Instance.from_matrix(penalties + penalties.T, conflicts=np.isinf(graph.to_matrix()))


def numbers_in(path: Path) -> tuple[list[str], np.ndarray]:
    """The words of a gzipped file's first line, and all the numbers after it."""
    head, body = gzip.decompress(path.read_bytes()).decode().split("\n", 1)
    return head.split(), np.array(body.split(), float)


def dimacs_edges(path: Path) -> tuple[int, np.ndarray]:
    """The number of vertices, and the edges between them from 0, read without the package's reader."""
    lines = [line.split() for line in path.read_text().splitlines()]
    n = next(int(words[2]) for words in lines if words[:1] == ["p"])
    return n, np.array([words[1:3] for words in lines if words[:1] == ["e"]], int) - 1


def read_cut(data: Path, name: str) -> tuple[np.ndarray, rc.Instance]:
    """A G-set graph's edges, as rows of two vertices from 0 and a weight, and the instance that they make."""
    head, numbers = numbers_in(data / "gset" / f"{name}.txt.gz")
    edges = numbers.reshape(-1, 3).astype(int) - [1, 1, 0]
    return edges, rc.Instance.from_pairs(edges, vertices=range(int(head[0])))
