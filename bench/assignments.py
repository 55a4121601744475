"""`assign` beside the usual rules on simulated days, and on a very large schedule."""

import csv
import itertools
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import numpy as np
from measuring import Figures, Row, Run, command

from robust_coloring.applications import assign_tasks

TASKS, GATES, ZONES, WINGSPANS = 100_000, 1000, 20, (24, 36, 52, 65)
LOAD = 0.7  # the share of the time that a gate is in use


def by_rule(starts: np.ndarray, frees: np.ndarray, resources: int, in_turn: bool) -> np.ndarray:
    """First-fit takes the lowest free resource; round-robin, the next free one after the last."""
    free_at, chosen = np.full(resources, -np.inf), [-1]
    for start, free in zip(starts, frees, strict=True):
        order = np.roll(np.arange(resources), -(chosen[-1] + 1) * in_turn)
        chosen.append(order[np.argmax(free_at[order] <= start)])
        free_at[chosen[-1]] = free
    return np.array(chosen[1:])


def collisions(starts: np.ndarray, frees: np.ndarray, chosen: np.ndarray, delays: np.ndarray) -> float:
    """Tasks a day whose resource is not ready, with delays passed down each resource's line."""
    count = np.zeros(len(delays))
    for resource in set(chosen):
        ready = np.full(len(delays), -np.inf)
        for task in np.flatnonzero(chosen == resource):
            count += ready > starts[task]
            ready = frees[task] + delays[:, task] + np.maximum(ready - starts[task], 0)
    return float(count.mean())


def simulated_days(run: Run) -> Figures:
    """Planned on 200 observed delays, and simulated on 2,000 days of others; the mean of five schedules."""
    rows = []
    for tasks, spare in run.cases(itertools.product((60, 300), (0, 3))):
        means = []
        for seed in run.cases(range(5)):
            random = np.random.default_rng(seed)
            starts = np.sort(random.uniform(360, 1320, tasks))
            ends, seen = starts + random.uniform(45, 200, tasks), random.lognormal(2.3, 1, 200)
            schedule, options = list(zip(range(tasks), starts, ends, strict=True)), {"turnaround": 20, "delays": seen}
            resources = assign_tasks(schedule, 1, **options).resources_needed + spare
            found = assign_tasks(schedule, resources, time_limit=run.seconds(0.5), **options)
            ours = np.array(list(found.result.coloring.values()))
            plans = [by_rule(starts, ends + 20, resources, in_turn) for in_turn in (False, True)] + [ours]
            delays = random.lognormal(2.3, 1, (2000, tasks))
            means.append([collisions(starts, ends + 20, plan, delays) for plan in plans])
        figures = zip(("first-fit", "round-robin", "ours"), np.mean(means, axis=0).round(2).tolist(), strict=True)
        rows.append({"tasks": tasks, "spare_resources": spare, **dict(figures)})
    return Figures(rows)


def write_case(folder: Path, count: int) -> None:
    """Each gate gets a day of tasks that suit it, so that a plan exists."""
    random, each = np.random.default_rng(1), count // GATES + 1
    limits = random.choice(WINGSPANS, GATES)
    lengths = random.integers(30, 90, (GATES, each))
    ends = np.cumsum(lengths + random.integers(0, 120 * (1 - LOAD) / LOAD, (GATES, each)), axis=1)
    gate = np.repeat(np.arange(GATES), each)
    wingspans = np.minimum(limits[gate], random.uniform(15, 65, len(gate)).round(1))
    rows = np.c_[(ends - lengths).ravel(), ends.ravel(), gate % ZONES, wingspans][random.permutation(len(gate))[:count]]
    tasks = (f"F{i},{start:.0f},{end:.0f},Z{zone:.0f},{span}\n" for i, (start, end, zone, span) in enumerate(rows))
    (folder / "tasks.csv").write_text("flight,start,end,zone,wingspan\n" + "".join(tasks))
    stands = (f"G{i},Z{i % ZONES},{limit}\n" for i, limit in enumerate(limits))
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


def large_schedule(run: Run, folder: Path) -> Row:
    count = run.size(TASKS)
    write_case(folder, count)
    words = "assign tasks.csv -c gates.csv --match zone --fits wingspan --mean-delay 10 --time-limit 3"
    found = command(*words.split(), folder=folder)
    assert found.answer["coloring"] is None or is_valid(folder, found.answer)
    case = f"assign: {count:,} tasks, {GATES:,} gates of several zones and sizes, a limit of 3 s"
    return {"case": case, **found.costs, "result": found.answer["status"]}
