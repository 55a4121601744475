"""The figures in docs/groups.md: rounds in which nobody meets twice, and a large roster on three columns.

python bench/groups.py [--seconds 10] [--seeds 3] [--threads N] [--only 32-4-9 5000 command-20000-5-50 ...]
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from itertools import combinations
from pathlib import Path

import numpy as np

from robust_coloring.applications import Grouping, form_groups

# People, size and rounds.
SITTINGS = (
    "15-3-7 16-4-5 18-3-8 20-4-5 21-3-10 24-3-11 24-4-5 24-4-7 25-5-6 27-3-13 28-4-9 30-5-6 32-4-7 32-4-9 32-4-10 "
    "36-4-8 40-4-13 40-5-8 50-5-7 60-6-5"
)


def recount(plan: Grouping) -> int:
    groups = (group for number in range(len(plan.rounds)) for group in plan.groups(number))
    return sum(times - 1 for times in Counter(pair for group in groups for pair in combinations(group, 2)).values())


def sittings(case: str, seeds: int, **budget: object) -> str:
    people, size, rounds = map(int, case.split("-"))
    plans = [form_groups(range(people), size=size, rounds=rounds, seed=seed, **budget) for seed in range(seeds)]
    repeats = ", ".join(str(recount(plan)) for plan in plans)
    return f"| {people} | {size} | {rounds} | {repeats} | {statistics.median(p.result.seconds for p in plans):.2f} |"


def teams(people: int, **budget: object) -> str:
    random = np.random.default_rng(0)
    roster = {
        "name": range(people),
        "gender": random.choice(["F", "M", "X"], people, p=[0.48, 0.48, 0.04]),
        "office": random.choice(list("ABCDEFGH"), people, p=np.arange(1, 9) / 36),
        "skill": random.normal(50, 15, people).round(),
    }
    plan = form_groups(roster, size=5, mix=["gender", "office", "skill"], **budget)
    make_up, uneven = plan.make_up(), 0
    for column in ("gender", "office"):
        for category, total in Counter(roster[column]).items():
            uneven += sum(abs(team[column].get(category, 0) - total / len(make_up)) >= 1 for team in make_up)
    means = [team["skill"] for team in make_up]
    return (
        f"{people:,} people in fives: {uneven} counts off their share, mean skill from {min(means):.1f} to "
        f"{max(means):.1f}, objective {plan.result.objective:.4g}, {plan.result.seconds:.1f} s"
    )


def whole_command(case: str, threads: int | None) -> str:
    """The time of the whole process, from reading the roster to writing the plan, under a limit of 2 s."""
    people, size, rounds = case.removeprefix("command-").split("-")
    with tempfile.TemporaryDirectory() as folder:
        rows = (f"Person {v},{'abcd'[v * v % 7 % 4]},{v * 37 % 101}\n" for v in range(int(people)))
        Path(folder, "roster.csv").write_text("name,kind,skill\n" + "".join(rows))
        command = [
            sys.executable,
            "-m",
            "robust_coloring",
            "groups",
            f"{folder}/roster.csv",
            "-o",
            f"{folder}/plan.csv",
        ]
        command += ["--size", size, "--rounds", rounds, "--mix", "kind", "--mix", "skill", "--time-limit", "2"]
        began = time.perf_counter()
        printed = subprocess.check_output(
            command + ["--threads", str(threads)] * bool(threads), stderr=subprocess.DEVNULL
        )
    return f"{case}: {time.perf_counter() - began:.1f} s, and a summary of {len(printed):,} bytes"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--iterations", type=int, help="a budget of work, in place of the seconds")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--only", nargs="+", default=[*SITTINGS.split(), "5000"])
    args = parser.parse_args()
    limit = {"time_limit": args.seconds} if args.iterations is None else {"iterations": args.iterations}
    print("| People | Size | Rounds | Repeats, by seed | Seconds |\n| --- | --- | --- | --- | --- |")
    for each in args.only:
        options = limit | {"threads": args.threads}
        if each.startswith("command-"):
            print(whole_command(each, args.threads), flush=True)
            continue
        print(sittings(each, args.seeds, **options) if "-" in each else teams(int(each), **options), flush=True)
