"""Made-up rosters that hide a perfect plan, and how near `groups` comes to it. Every figure is recounted here.

python bench/rosters.py [--seconds S | --iterations N] [--seeds 3] [--threads N] [--only classes teams ...]
python bench/rosters.py --write FOLDER    # saves each roster, and prints its command

Without a budget, each gets the time that it should need: 5 s, or 10 s for the 5,000 people.
"""

import argparse
import csv
import random
import shlex
import statistics
import sys
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from robust_coloring.applications import Grouping, form_groups

TIMES = [f"{day} {half}" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for half in ("am", "pm")]
Rows = list[dict[str, Any]]
Check = tuple[str, bool]


def hidden_groups(count: int, size: int) -> list[Rows]:
    return [[{"name": f"p{group * size + seat}"} for seat in range(size)] for group in range(count)]


def shuffled(groups: list[Rows], draw: random.Random) -> Rows:
    rows = [row for group in groups for row in group]
    return draw.sample(rows, len(rows))


def add_friends(groups: list[Rows], draw: random.Random) -> None:
    """Each names two friends, of whom one is in their hidden group. One in four also names someone to avoid."""
    for group in groups:
        for row in group:
            own = draw.choice([other for other in group if other is not row])
            others = []
            while len(others) < 2:
                if (elsewhere := draw.choice(groups)) is not group and (other := draw.choice(elsewhere)) not in others:
                    others.append(other)
            row["friend 1"], row["friend 2"] = draw.sample([own["name"], others[0]["name"]], 2)
            row["avoid"] = others[1]["name"] if draw.random() < 0.25 else ""


def add_teams(groups: list[Rows], draw: random.Random, sections: int) -> None:
    """A section, one lead, no woman or two, and a free time in common. Each is free at three times in ten."""
    for number, group in enumerate(groups):
        women, common, lead = draw.sample(group, draw.choice([0, 2])), draw.choice(TIMES), draw.choice(group)
        for row in group:
            free = [common, *draw.sample([time for time in TIMES if time != common], 2)]
            row |= {"section": f"S{number % sections + 1}", "role": "lead" if row is lead else "member"}
            row |= {"gender": "F" if row in women else "M", "free": "; ".join(sorted(free))}


def add_measures(groups: list[Rows], draw: random.Random) -> None:
    """Every group has the same cells of site and arm, and the same mean and deviation of a weight."""
    for group in groups:
        scores = [draw.lognormvariate(0, 0.5) for _ in group]
        mean, deviation = statistics.fmean(scores), statistics.pstdev(scores)
        for cell, (row, score) in enumerate(zip(draw.sample(group, len(group)), scores, strict=True)):
            row |= {"site": "ABC"[cell // 2 % 3], "arm": ("case", "control")[cell % 2]}
            row["weight"] = round(300 + 55 * (score - mean) / deviation, 1)


def classes(draw: random.Random) -> Rows:
    groups = hidden_groups(4, 30)
    add_friends(groups, draw)
    for group in groups:
        for seat, row in enumerate(group):
            row["sex"] = "FM"[seat % 2]
    return shuffled(groups, draw)


def teams(draw: random.Random) -> Rows:
    add_teams(groups := hidden_groups(30, 4), draw, 3)
    return shuffled(groups, draw)


def batches(draw: random.Random) -> Rows:
    add_measures(groups := hidden_groups(6, 12), draw)
    return shuffled(groups, draw)


def courts(draw: random.Random) -> Rows:
    return shuffled(hidden_groups(1, 30), draw)


def everything(draw: random.Random) -> Rows:
    groups = hidden_groups(1000, 5)
    add_friends(groups, draw)
    add_teams(groups, draw, 20)
    add_measures(groups, draw)
    return shuffled(groups, draw)


def friends_kept(groups: list[Rows]) -> list[Check]:
    lonely = clashes = 0
    for group in groups:
        names = {row["name"] for row in group}
        lonely += sum(not names & {row["friend 1"], row["friend 2"]} for row in group)
        clashes += sum(row["avoid"] in names for row in group)
    return [(f"{lonely} without a friend", not lonely), (f"{clashes} not kept apart", not clashes)]


def teams_kept(groups: list[Rows]) -> list[Check]:
    spanning = sum(len({row["section"] for row in group}) > 1 for group in groups)
    leaderless = sum([row["role"] for row in group].count("lead") != 1 for group in groups)
    alone = sum([row["gender"] for row in group].count("F") == 1 for group in groups)
    free = sum(bool(set.intersection(*(set(row["free"].split("; ")) for row in group))) for group in groups)
    rules = (f"{spanning + leaderless} break a rule", not spanning + leaderless)
    return [
        rules,
        (f"{alone} alone", not alone),
        (f"{free} of {len(groups)} share a time", 15 * free >= 14 * len(groups)),
    ]


def evenness(groups: list[Rows], *columns: str) -> list[Check]:
    counts = [Counter(tuple(row[column] for column in columns) for row in group) for group in groups]
    worst = max(max(held := [own[cell] for own in counts]) - min(held) for cell in set().union(*counts))
    return [(f"counts differ by {worst}", worst <= 1)]


def measures_kept(groups: list[Rows]) -> list[Check]:
    everyone = [row["weight"] for group in groups for row in group]
    checks = evenness(groups, "site", "arm")
    for name, measure in (("means", statistics.fmean), ("deviations", statistics.pstdev)):
        found = [measure([row["weight"] for row in group]) for group in groups]
        apart = (max(found) - min(found)) / statistics.pstdev(everyone)
        checks.append((f"{name} span {apart:.3f} deviations", apart <= 1 / 20))
    return checks


def turns_kept(plan: Grouping, rows: Rows) -> list[Check]:
    most = max(sum(row["name"] not in each for each in plan.rounds) for row in rows)
    full = all(set(Counter(each.values()).values()) == {4} and len(each) == 28 for each in plan.rounds)
    return [(f"at most {most} turn out", most <= 1), ("courts full", full), (f"{plan.repeats} repeats", True)]


def first_round(plan: Grouping, rows: Rows) -> list[Rows]:
    groups = defaultdict(list)
    for row in rows:
        groups[plan.rounds[0][row["name"]]].append(row)
    return list(groups.values())


def all_kept(groups: list[Rows]) -> list[Check]:
    """With every goal at once, only the rules must hold. The figures show how the goals fare in their order."""
    (friends, apart), (rules, *goals) = friends_kept(groups), teams_kept(groups)
    return [rules, apart, *((text, True) for text, _ in (goals[0], friends, goals[1], *measures_kept(groups)))]


class Case(NamedTuple):
    roster: Callable[[random.Random], Rows]
    options: dict[str, Any]
    checks: Callable[[list[Rows]], list[Check]] | None
    seconds: float = 5


FRIENDS = {"friends": ["friend 1", "friend 2"], "avoid": ["avoid"]}
TEAMS = {"within": ["section"], "quota": ["role=lead:1:1"], "not_alone": ["gender=F"], "alike": ["free"]}
MEASURES = {"mix": ["site+arm", "weight:spread"]}
CASES = {
    "classes": Case(classes, {"colors": 4, "mix": ["sex"], **FRIENDS}, lambda g: friends_kept(g) + evenness(g, "sex")),
    "teams": Case(teams, {"colors": 30, **TEAMS}, teams_kept),
    "batches": Case(batches, {"colors": 6, **MEASURES}, measures_kept),
    "courts": Case(courts, {"colors": 7, "size": 4, "rounds": 8, "sit_out": True}, None),
    "everything": Case(everything, {"size": 5, **FRIENDS, **TEAMS, **MEASURES}, all_kept, 10),
}


def is_met(name: str, seed: int, budget: dict[str, Any]) -> bool:
    case = CASES[name]
    rows = case.roster(random.Random(seed))
    plan = form_groups(rows, **case.options, **{"time_limit": case.seconds, "seed": seed} | budget)
    checks = [(f"no plan: {plan.result.reason}", False)]
    if plan.rounds:
        checks = case.checks(first_round(plan, rows)) if case.checks else turns_kept(plan, rows)
    met, result = all(holds for _, holds in checks), plan.result
    found = f"{result.status}, cost {result.objective or 0:.4g}, {result.seconds:.1f} s"
    print(
        f"{'ok' if met else 'SHORT':6}{name}, seed {seed}: {', '.join(text for text, _ in checks)}; {found}", flush=True
    )
    return met


def write(name: str, folder: Path) -> None:
    rows, words = CASES[name].roster(random.Random(0)), []
    with (path := folder / f"{name}.csv").open("w", newline="") as file:
        csv.writer(file).writerows([rows[0].keys(), *(row.values() for row in rows)])
    for option, given in CASES[name].options.items():
        for value in given if isinstance(given, list) else [given]:
            words += [f"--{option.replace('_', '-')}", *([] if value is True else [str(value)])]
    print(shlex.join(["robust-coloring", "groups", str(path), *words]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--iterations", type=int, help="a budget of work, in place of the seconds")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--write", type=Path, metavar="FOLDER")
    args = parser.parse_args()
    limits: dict[str, Any] = {"threads": args.threads}
    if args.seconds is not None or args.iterations is not None:
        limits |= {"time_limit": args.seconds, "iterations": args.iterations}
    if args.write is not None:
        for each in args.only:
            write(each, args.write)
    else:
        verdicts = [is_met(each, seed, limits) for each in args.only for seed in range(args.seeds)]
        sys.exit(not all(verdicts))
