"""Plans from a history: how they fare later, and how long a million rows take."""

import itertools
import tempfile
from collections import Counter

import numpy as np
from measuring import Figures, Run, command

import robust_coloring as rc
from robust_coloring.applications import plan_from_history

# A number of made-up jobs or a Toronto set, the occasions that are seen, and the colors.
HISTORIES = ("40", 50, 6), ("yor-f-83", 200, 15), ("200", 150, 20), ("lse-f-91", 200, 15)
# The columns, the vertices and the occasions.
SHAPES = ("u,v", 300, 20_000), ("vertex", 1000, 200_000), ("u,v", 2000, 1000), ("u,v", 100_000, 500)


def made_up_weeks(jobs: int, weeks: int, seed: int) -> list[list[tuple[int, int]]]:
    """Jobs in five hidden families, each with its own taste for trouble. A week's conflicts vary widely in number."""
    random, pairs = np.random.default_rng(seed), np.column_stack(np.triu_indices(jobs, 1))
    trouble, family = random.lognormal(0, 0.6, jobs)[pairs], random.integers(5, size=jobs)[pairs]
    rates = trouble.prod(axis=1) * np.where(family[:, 0] == family[:, 1], 5, 1) * random.lognormal(0, 0.6, len(pairs))
    counts = random.negative_binomial(1, 1 / (1 + jobs / 4), weeks)
    drawn = pairs[random.choice(len(pairs), counts.sum(), p=rates / rates.sum())]
    return [list(map(tuple, week.tolist())) for week in np.split(drawn, counts.cumsum()[:-1])]


def later_clashes(run: Run) -> Figures:
    """Clashes on later occasions, as a share of those of a plan from frequencies; five histories of each kind."""
    rows, budget = [], {"method": "search", "iterations": run.size(100_000), "threads": 1}
    for name, count, colors in run.cases(HISTORIES):
        ratios, held, seeds = [], 0, run.cases(range(5))
        for seed in seeds:
            if name.isdigit():
                occasions = made_up_weeks(int(name), count + 2000, seed)
            else:
                lines = (run.data / "toronto" / f"{name}.stu").read_text().splitlines()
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
            if low <= np.mean(ours == 0) <= high:
                held += 1
        about = {"history": f"weeks of {name} jobs" if name.isdigit() else name, "occasions": count, "colors": colors}
        rows.append(
            {**about, "clashes": f"{np.exp(np.log(ratios).mean()):.2f}", "intervals held": f"{held} of {len(seeds)}"}
        )
    return Figures(rows)


def million_rows(run: Run) -> Figures:
    rows, random, count = [], np.random.default_rng(1), run.size(1_000_000)
    limit = ["--time-limit", 1] if run.is_trial else []
    for columns, vertices, occasions in run.cases(SHAPES):
        first = (vertices * random.random(count) ** 2).astype(int)
        ends = [first, (first + random.geometric(10 / vertices, count) % (vertices - 1) + 1) % vertices]
        table = np.column_stack([random.integers(occasions, size=count), *ends[: len(columns.split(","))]])
        with tempfile.TemporaryDirectory() as folder:
            path = f"{folder}/history.csv"
            np.savetxt(path, table, "%d", ",", header=f"occasion,{columns}", comments="")
            planned = command("history", path, "-c", 30, *limit)
        assert planned.answer["coloring"]
        shape = {"columns": f"occasion,{columns}", "vertices": f"{vertices:,}", "occasions": f"{occasions:,}"}
        rows.append({**shape, "model": planned.answer["model"], **planned.costs})
    return Figures(rows)
