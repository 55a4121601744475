"""`assign` on 100,000 tasks with --match, --fits and a limit of 3 s: whole processes, with each plan checked."""

import csv
import sys
import tempfile
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import numpy as np
from cases import publish
from scale import measure

TASKS, WINGSPANS = 100_000, (24, 36, 52, 65)
CASES = ((60, 3, 0.5), (200, 4, 0.5), (1000, 20, 0.7))  # gates, zones, and the share of the time that they are in use


def write_case(folder: Path, gates: int, zones: int, load: float) -> None:
    """Each gate gets a day of tasks that suit it, so that a plan exists."""
    random, each = np.random.default_rng(1), TASKS // gates + 1
    limits = random.choice(WINGSPANS, gates)
    lengths = random.integers(30, 90, (gates, each))
    ends = np.cumsum(lengths + random.integers(0, 120 * (1 - load) / load, (gates, each)), axis=1)
    gate = np.repeat(np.arange(gates), each)
    wingspans = np.minimum(limits[gate], random.uniform(15, 65, len(gate)).round(1))
    rows = np.c_[(ends - lengths).ravel(), ends.ravel(), gate % zones, wingspans][random.permutation(len(gate))[:TASKS]]
    tasks = (f"F{i},{start:.0f},{end:.0f},Z{zone:.0f},{span}\n" for i, (start, end, zone, span) in enumerate(rows))
    (folder / "tasks.csv").write_text("flight,start,end,zone,wingspan\n" + "".join(tasks))
    stands = (f"G{i},Z{i % zones},{limit}\n" for i, limit in enumerate(limits))
    (folder / "gates.csv").write_text("gate,zone,wingspan\n" + "".join(stands))


def is_valid(folder: Path, answer: dict) -> bool:
    tasks, gates = (list(csv.DictReader((folder / f).read_text().splitlines())) for f in ("tasks.csv", "gates.csv"))
    spans = defaultdict(list)
    for task in tasks:
        gate = gates[answer["coloring"][task["flight"]]]
        if gate["zone"] != task["zone"] or float(gate["wingspan"]) < float(task["wingspan"]):
            return False
        spans[gate["gate"]].append((int(task["start"]), int(task["end"])))
    return all(one[1] <= other[0] for own in spans.values() for one, other in pairwise(sorted(own)))


def run(folder: Path, gates: int, zones: int, load: float) -> dict[str, object]:
    write_case(folder, gates, zones, load)
    words = ["assign", folder / "tasks.csv", "-c", folder / "gates.csv", "--match", "zone", "--fits", "wingspan"]
    words += ["--mean-delay", 10, "--time-limit", 3, "--json", *sys.argv[1:]]
    row, answer = measure(f"{gates} gates in {zones} zones, {load:.0%} busy", "-m", "robust_coloring", *words)
    assert answer["coloring"] is None or is_valid(folder, answer)
    return row | {"note": answer["coloring"] and f"{answer['expected_collisions']:.0f} expected collisions"}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        publish([run(Path(scratch), *case) for case in CASES])
