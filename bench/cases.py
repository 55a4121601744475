"""The instances that the benchmarks share. docs/benchmarks.md says where the public files come from."""

import argparse
import gzip
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

import robust_coloring as rc
from robust_coloring.benchmark.families import random_instance
from robust_coloring.benchmark.report import machine, markdown


def data_folder(about: str) -> tuple[Path, list[str]]:
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("data", type=Path, help="holds the folders that docs/benchmarks.md lists")
    parser.add_argument("only", nargs="*", help="the parts to run; default: all")
    args = parser.parse_args()
    return args.data, args.only


def load(data: Path, name: str) -> rc.Instance:
    """G(n, p) or `name`/u, with uniform penalties; a network; or a DIMACS graph with unit penalties."""
    if sizes := re.fullmatch(r"G\((\d+), (.+)\)", name):
        return random_instance(int(sizes[1]), unit=False, seed=1, density=float(sizes[2]))
    if (network := data / "networks" / f"{name}.csv").exists():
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


def read_cut(data: Path, name: str) -> tuple[np.ndarray, rc.Instance]:
    """A G-set graph's edges, as rows of two vertices from 0 and a weight, and the instance that they make."""
    head, numbers = numbers_in(data / "gset" / f"{name}.txt.gz")
    edges = numbers.reshape(-1, 3).astype(int) - [1, 1, 0]
    return edges, rc.Instance.from_pairs(edges, vertices=range(int(head[0])))


def bench(folder: Path, scratch: Path, *options: object) -> list[dict]:
    """The rows of `robust-coloring bench`."""
    words = ["bench", folder, "-o", scratch / "rows.csv", "--json", *options]
    return json.loads(subprocess.check_output([sys.executable, "-m", "robust_coloring", *map(str, words)]))["rows"]


def publish(rows: list[dict[str, object]]) -> None:
    print(markdown(rows), machine(), "", sep="\n", flush=True)
