"""Frequency assignment, sum coloring and quadratic assignment.

Each case has one run on one thread, and its answer is recounted from the file's own data.
"""

from __future__ import annotations

import gzip
import json
import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from cases import dimacs_edges, numbers_in
from measuring import Figures, Row, Run

import robust_coloring as rc

SECONDS = 5
# The lowest costs known. docs/benchmarks.md names the sources.
FREQUENCIES = {"scen06": 3389, "scen07": 343593, "scen09": 15571, "graph05": 221, "graph11": None, "graph12": 11827}
LAYOUTS = {"nug30": 6124, "tai50a": 4938796, "sko100a": 152002, "tai100b": 1185996137}
# With each, a number of colors that is more than enough.
SUMS = {
    "DSJC125.1": (326, 9),
    "DSJC125.5": (1012, 22),
    "DSJC500.1": (2829, 17),
    "DSJC500.5": (10871, 62),
    "DSJR500.5": (24749, 140),
    "le450_15a": (2621, 20),
}


def solve(run: Run, instance: rc.Instance, colors: int, **options: Any) -> rc.Result:
    return rc.solve(instance, colors, time_limit=run.seconds(SECONDS), threads=1, seed=1, **options)


def without_penalties(n: int) -> rc.Instance:
    return rc.Instance.from_pairs(vertices=range(n), default_penalty=0)


def figures(result: rc.Result, recounted: float, record: int | None) -> Row:
    assert recounted == result.objective
    assert record is None or result.lower_bound <= record
    ratio = f"{recounted / record:.3f}" if record else None
    return {"record": record, "ours": round(recounted), "ratio": ratio, "lower bound": math.floor(result.lower_bound)}


@dataclass(frozen=True)
class RadioLinks:
    """A CELAR file. Each link needs a frequency from its domain, and may have one that it would cost to leave."""

    domains: list[np.ndarray]
    own_costs: list[np.ndarray]  # for each link, of each frequency in its domain
    constraints: list[tuple[int, int, str, int, float]]  # two links, "=" or ">", a distance, and the cost of failing

    @classmethod
    def read(cls, data: Path, name: str) -> RadioLinks:
        file = json.loads(gzip.decompress((data / "celar" / f"{name}.json.gz").read_bytes()))
        # Priority 0 is a rule.
        moving, interfering = ([math.inf, *file[key][1:]] for key in ("mobilityCosts", "interferenceCosts"))
        domains, own_costs = [], []
        for link in file["vars"]:
            domain = np.array(file["domains"][link["domain"]])
            cost = 0 if link["value"] is None else moving[link["mobility"]]
            domains.append(domain)
            own_costs.append(np.where(domain == link["value"], 0.0, cost))
        constraints = [(c["x"], c["y"], c["operator"], c["limit"], interfering[c["weight"]]) for c in file["ctrs"]]
        return cls(domains, own_costs, constraints)

    @staticmethod
    def table(ones: np.ndarray, others: np.ndarray, operator: str, distance: int, cost: float) -> np.ndarray:
        gaps = np.abs(np.subtract.outer(ones, others))
        return np.where(gaps == distance if operator == "=" else gaps > distance, 0.0, cost)

    def cost(self, frequencies: np.ndarray) -> float:
        total = 0.0
        for domain, costs, frequency in zip(self.domains, self.own_costs, frequencies, strict=True):
            total += costs[domain.tolist().index(frequency)]
        for u, v, operator, distance, cost in self.constraints:
            gap = abs(frequencies[u] - frequencies[v])
            is_met = gap == distance if operator == "=" else gap > distance
            if not is_met:
                total += cost
        return float(total)

    def our_figures(self, run: Run, record: int | None) -> Row:
        """A color is a frequency. Constraints that ask the same of their links make one relation."""
        spectrum = np.unique(np.concatenate(self.domains))
        costs = np.full((len(self.domains), len(spectrum)), np.inf)
        for link, domain in enumerate(self.domains):
            costs[link, np.searchsorted(spectrum, domain)] = self.own_costs[link]
        pairs = defaultdict(list)
        for u, v, *demand in self.constraints:
            pairs[tuple(demand)].append((u, v))
        result = solve(
            run,
            without_penalties(len(costs)),
            len(spectrum),
            relations=[rc.Relation(pairs[demand], self.table(spectrum, spectrum, *demand)) for demand in pairs],
            forbid=np.isinf(costs),
            color_costs=np.where(np.isinf(costs), 0, costs),
        )
        if result.coloring is None:
            return {"record": record, **dict.fromkeys(("ours", "ratio", "lower bound"))}
        return figures(result, self.cost(spectrum[result.array]), record)


def sum_row(run: Run, name: str) -> Row:
    record, colors = SUMS[name]
    n, edges = dimacs_edges(run.data / "dimacs" / f"{name}.col")
    instance = rc.Instance.from_pairs(edges.tolist(), vertices=range(n), default_penalty=0)
    result = solve(run, instance, colors, color_costs=np.tile(np.arange(1, colors + 1), (n, 1)))
    numbers = result.array + 1
    assert (numbers[edges[:, 0]] != numbers[edges[:, 1]]).all()
    return {"problem": "sum coloring", "case": name, **figures(result, int(numbers.sum()), record)}


def layout_row(run: Run, name: str) -> Row:
    head, numbers = numbers_in(run.data / "qaplib" / f"{name}.dat.gz")
    n = int(head[0])
    flows, distances = numbers.reshape(2, n, n)
    pairs = [(u, v, flows[u, v]) for u, v in np.argwhere(flows).tolist()]
    if (flows == flows.T).all() and not flows.diagonal().any():  # half as many pairs will do
        relation = rc.Relation([pair for pair in pairs if pair[0] < pair[1]], distances + distances.T)
    else:
        relation = rc.Relation(pairs, distances)
    result = solve(run, without_penalties(n), n, capacity=1, relations=[relation])
    places = result.array
    assert sorted(places) == list(range(n))
    cost = (flows * distances[places][:, places]).sum()
    return {"problem": "quadratic assignment", "case": name, **figures(result, cost, LAYOUTS[name])}


def sums_and_layouts(run: Run) -> Figures:
    sums = [sum_row(run, name) for name in run.cases(SUMS)]
    return Figures(sums + [layout_row(run, name) for name in run.cases(LAYOUTS)])
