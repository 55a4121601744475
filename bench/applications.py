"""The applications beside the usual ways: parts exams, history, million, cluster, map and assign."""

import itertools
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import shapely
from cases import data_folder, publish
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist
from sklearn.datasets import load_iris, load_wine, make_blobs

import robust_coloring as rc
from robust_coloring.applications import (
    assign_tasks,
    cluster_points,
    color_map,
    compare_exam_models,
    plan_from_history,
    schedule_exams,
)
from robust_coloring.applications.exams import trial
from robust_coloring.applications.exams.reading import read_enrolments
from robust_coloring.applications.exams.students import Students
from robust_coloring.formats.source import load

# The model of risk was chosen on the first seven sets. The others must stay out of every choice.
PERIODS = {
    "hec-s-92": 18,
    "sta-f-83": 13,
    "yor-f-83": 21,
    "kfu-s-93": 20,
    "lse-f-91": 18,
    "car-s-91": 35,
    "pur-s-93": 42,
}
HELD_OUT = {"ear-f-83": 24, "ute-s-92": 10, "tre-s-92": 23, "rye-s-93": 23, "car-f-92": 32, "uta-s-92": 35}


def late_clashes(path: Path, periods: int) -> dict[str, int | None]:
    """Among the held-back fifth of the students, summed over five splits."""
    enrolments = read_enrolments(load(path), True)
    students, by_dsatur = Students.of(enrolments), 0
    count = len(students.labels)
    for split in range(5):
        held_out = trial.late_students(students, split)
        known, late = students.some(np.delete(np.arange(students.count), held_out)), students.some(held_out)
        coloring = nx.greedy_color(
            nx.from_numpy_array(np.triu(known.occasions.matrix(), 1) > 0, edge_attr=None), "DSATUR"
        )
        by_dsatur += late.clashing(np.array([coloring[v] for v in range(count)]))
    totals = compare_exam_models(enrolments, periods, method="search", iterations=2000 * count + 200_000, threads=1)
    assert schedule_exams(enrolments, periods, model="unit", iterations=2_000_000).result.coloring
    return {"DSATUR": by_dsatur, **{model: totals[model] for model in ("unit", "paper", "learned")}}


def exams(data: Path) -> None:
    """A table for the sets that the model was chosen on, and one for those of the others that are there."""
    for sets in PERIODS, HELD_OUT:
        paths = {name: path for name in sets if (path := data / "toronto" / f"{name}.stu").exists()}
        if missing := sets.keys() - paths.keys():
            print("Not found:", ", ".join(sorted(missing)))
        rows = [{"set": name, "periods": sets[name], **late_clashes(path, sets[name])} for name, path in paths.items()]
        if rows:
            totals = {key: sum(row[key] for row in rows) for key in list(rows[0])[2:]}
            publish([*rows, {"set": "total", "periods": None, **totals}])


def made_up_weeks(jobs: int, weeks: int, seed: int) -> list[list[tuple[int, int]]]:
    """Jobs in five hidden families, each with its own taste for trouble. A week's conflicts vary widely in number."""
    random, pairs = np.random.default_rng(seed), np.column_stack(np.triu_indices(jobs, 1))
    trouble, family = random.lognormal(0, 0.6, jobs)[pairs], random.integers(5, size=jobs)[pairs]
    rates = trouble.prod(axis=1) * np.where(family[:, 0] == family[:, 1], 5, 1) * random.lognormal(0, 0.6, len(pairs))
    counts = random.negative_binomial(1, 1 / (1 + jobs / 4), weeks)
    drawn = pairs[random.choice(len(pairs), counts.sum(), p=rates / rates.sum())]
    return [list(map(tuple, week.tolist())) for week in np.split(drawn, counts.cumsum()[:-1])]


def history(data: Path) -> None:
    """Clashes on later occasions, as a share of those of a plan from frequencies; five histories of each kind."""
    rows, budget = [], {"method": "search", "iterations": 100_000, "threads": 1}
    for name, count, colors in ("40", 50, 6), ("200", 150, 20), ("yor-f-83", 200, 15), ("lse-f-91", 200, 15):
        ratios, held = [], 0
        for seed in range(5):
            if name.isdigit():
                occasions = made_up_weeks(int(name), count + 2000, seed)
            else:
                lines = (data / "toronto" / f"{name}.stu").read_text().splitlines()
                occasions = [[line.split()] for line in np.random.default_rng(seed).permutation(lines)]
            pairs = [{p for group in each for p in itertools.combinations(sorted(group), 2)} for each in occasions]
            plan = plan_from_history(occasions[:count], colors, **budget)
            seen = rc.Instance.from_pairs(Counter(itertools.chain(*pairs[:count])), vertices=plan.result.coloring)
            ours, plain = (
                np.array([sum(u in own and own[u] == own.get(v) for u, v in each) for each in pairs[count:]])
                for own in (plan.result.coloring, rc.solve(seen, colors, **budget).coloring)
            )
            low, high = plan.outlook.survival_interval
            ratios.append(ours.sum() / plain.sum())
            held += int(low <= np.mean(ours == 0) <= high)
        about = {"history": f"weeks of {name} jobs" if name.isdigit() else name, "occasions": count, "colors": colors}
        rows.append({**about, "clashes": round(float(np.exp(np.log(ratios).mean())), 2), "intervals_held": held})
    publish(rows)


def million(_: Path) -> None:
    """The whole command on a million rows, with no limit set."""
    rows, random = [], np.random.default_rng(1)
    shapes = ("u,v", 300, 20_000), ("u,v", 2000, 1000), ("u,v", 100_000, 500), ("vertex", 1000, 200_000)
    for columns, vertices, occasions in shapes:
        first = (vertices * random.random(10**6) ** 2).astype(int)
        ends = [first, (first + random.geometric(10 / vertices, 10**6) % (vertices - 1) + 1) % vertices]
        table = np.column_stack([random.integers(occasions, size=10**6), *ends[: len(columns.split(","))]])
        with tempfile.TemporaryDirectory() as folder:
            np.savetxt(path := f"{folder}/history.csv", table, "%d", ",", header=f"occasion,{columns}", comments="")
            began = time.perf_counter()
            child = subprocess.Popen([sys.executable, "-m", "robust_coloring", "history", path, "-c", "30"], stdout=2)
            _, status, usage = os.wait4(child.pid, 0)
        assert status == 0
        figures = {"seconds": time.perf_counter() - began, "GB": usage.ru_maxrss / 1e6}
        rows.append({"rows": f"occasion,{columns}", "vertices": vertices, "occasions": occasions, **figures})
    publish(rows)


def cluster(_: Path) -> None:
    random, rows = np.random.default_rng(1), []
    sets = {
        "Iris": (load_iris().data, 3),
        "Wine": (load_wine().data, 3),
        "5,000 in blobs, 2 dimensions": (make_blobs(5000, centers=6, cluster_std=2, random_state=1)[0], 5),
        "5,000 uniform, 10 dimensions": (random.random((5000, 10)), 10),
    }
    for name, (points, k) in sets.items():
        found, linked = cluster_points(points, k), fcluster(linkage(points, "complete"), k, "maxclust")
        widest = max(pdist(points[linked == each]).max(initial=0) for each in set(linked))
        figures = {"diameter": found.diameter, "bound": found.diameter_lower_bound, "complete_linkage": float(widest)}
        rows.append(
            {"points": name, "k": k, **figures, "ties_proved": found.ties_proved, "seconds": found.result.seconds}
        )
    publish(rows)


def maps(_: Path) -> None:
    rows = []
    for seed in range(3):
        cells = shapely.voronoi_polygons(shapely.MultiPoint(np.random.default_rng(seed).random((3000, 2)))).geoms
        regions = [cell & shapely.box(0, 0, 1, 1) for cell in cells]
        began = time.perf_counter()
        found = color_map(regions, 4)
        rows.append(
            {
                "seed": seed,
                "borders": len(found.borders),
                "counts": np.bincount(found.colors),
                "seconds": time.perf_counter() - began,
            }
        )
    publish(rows)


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


def assign(_: Path) -> None:
    """Planned on 200 observed delays, and simulated on 2,000 days of others; the mean of five schedules."""
    rows = []
    for tasks, spare in itertools.product((60, 300), (0, 3)):
        means = []
        for seed in range(5):
            random = np.random.default_rng(seed)
            starts = np.sort(random.uniform(360, 1320, tasks))
            ends, seen = starts + random.uniform(45, 200, tasks), random.lognormal(2.3, 1, 200)
            schedule, options = list(zip(range(tasks), starts, ends, strict=True)), {"turnaround": 20, "delays": seen}
            resources = assign_tasks(schedule, 1, **options).resources_needed + spare
            ours = np.array(list(assign_tasks(schedule, resources, time_limit=0.5, **options).result.coloring.values()))
            plans = [by_rule(starts, ends + 20, resources, in_turn) for in_turn in (False, True)] + [ours]
            delays = random.lognormal(2.3, 1, (2000, tasks))
            means.append([collisions(starts, ends + 20, plan, delays) for plan in plans])
        figures = zip(("first-fit", "round-robin", "ours"), np.mean(means, axis=0).round(2).tolist(), strict=True)
        rows.append({"tasks": tasks, "spare_resources": spare, **dict(figures)})
    publish(rows)


if __name__ == "__main__":
    data, only = data_folder(__doc__)
    for part, run in {
        "exams": exams,
        "history": history,
        "million": million,
        "cluster": cluster,
        "map": maps,
        "assign": assign,
    }.items():
        if not only or part in only:
            run(data)
