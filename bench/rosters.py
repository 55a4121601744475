"""Made-up rosters that hide a perfect plan, and how near `groups` comes to it. Every figure is recounted here."""

import random
import statistics
from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from measuring import Figures, Row, Run
from rounds import recount

from robust_coloring.applications import Grouping, form_groups

TIMES = [f"{day} {half}" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for half in ("am", "pm")]
Rows = list[dict[str, Any]]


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
                elsewhere = draw.choice(groups)
                if elsewhere is group:
                    continue
                other = draw.choice(elsewhere)
                if other not in others:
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
    groups = hidden_groups(30, 4)
    add_teams(groups, draw, 3)
    return shuffled(groups, draw)


def batches(draw: random.Random) -> Rows:
    groups = hidden_groups(6, 12)
    add_measures(groups, draw)
    return shuffled(groups, draw)


def courts(draw: random.Random) -> Rows:
    return shuffled(hidden_groups(1, 30), draw)


def everything(draw: random.Random) -> Rows:
    groups = hidden_groups(1000, 5)
    add_friends(groups, draw)
    add_teams(groups, draw, 20)
    add_measures(groups, draw)
    return shuffled(groups, draw)


def friends_kept(groups: list[Rows]) -> list[str]:
    lonely = clashes = 0
    for group in groups:
        names = {row["name"] for row in group}
        lonely += sum(not names & {row["friend 1"], row["friend 2"]} for row in group)
        clashes += sum(row["avoid"] in names for row in group)
    return [f"{lonely} without a friend", f"{clashes} with someone to avoid"]


def teams_kept(groups: list[Rows]) -> list[str]:
    spanning = sum(len({row["section"] for row in group}) > 1 for group in groups)
    leaderless = sum([row["role"] for row in group].count("lead") != 1 for group in groups)
    alone = sum([row["gender"] for row in group].count("F") == 1 for group in groups)
    free = sum(bool(set.intersection(*(set(row["free"].split("; ")) for row in group))) for group in groups)
    return [
        f"{spanning + leaderless} broken rules",
        f"{alone} women alone",
        f"{len(groups) - free} teams with no shared time",
    ]


def evenness(groups: list[Rows], *columns: str) -> list[str]:
    counts = [Counter(tuple(row[column] for column in columns) for row in group) for group in groups]
    by_cell = ([own[cell] for own in counts] for cell in set().union(*counts))
    worst = max(max(held) - min(held) for held in by_cell)
    return [f"counts differ by {worst}"]


def classes_kept(groups: list[Rows]) -> list[str]:
    return friends_kept(groups) + evenness(groups, "sex")


def measures_kept(groups: list[Rows]) -> list[str]:
    everyone = [row["weight"] for group in groups for row in group]
    checks = evenness(groups, "site", "arm")
    for name, measure in (("means", statistics.fmean), ("deviations", statistics.pstdev)):
        found = [measure([row["weight"] for row in group]) for group in groups]
        apart = (max(found) - min(found)) / statistics.pstdev(everyone)
        checks.append(f"{name} differ by {apart:.3f}")
    return checks


def turns_kept(plan: Grouping, rows: Rows) -> list[str]:
    assert all(set(Counter(each.values()).values()) == {4} and len(each) == 28 for each in plan.rounds)
    twice = sum(sum(row["name"] not in each for each in plan.rounds) > 1 for row in rows)
    return [f"{twice} sit out twice", f"{recount(plan)} repeated meetings"]


def first_round(plan: Grouping, rows: Rows) -> list[Rows]:
    groups = defaultdict(list)
    for row in rows:
        groups[plan.rounds[0][row["name"]]].append(row)
    return list(groups.values())


def all_kept(groups: list[Rows]) -> list[str]:
    return teams_kept(groups) + friends_kept(groups) + measures_kept(groups)


class Case(NamedTuple):
    about: str
    asked: str
    roster: Callable[[random.Random], Rows]
    options: dict[str, Any]
    checks: Callable[[list[Rows]], list[str]] | None
    seconds: float = 5


FRIENDS = {"friends": ["friend 1", "friend 2"], "avoid": ["avoid"]}
TEAMS = {"within": ["section"], "quota": ["role=lead:1:1"], "not_alone": ["gender=F"], "alike": ["free"]}
MEASURES = {"mix": ["site+arm", "weight:spread"]}
CASES = (
    Case(
        "120 pupils in 4 classes",
        "One of two friends, even sexes, people to avoid",
        classes,
        {"colors": 4, "mix": ["sex"], **FRIENDS},
        classes_kept,
    ),
    Case(
        "120 students in 30 teams",
        "Sections, one lead each, no woman alone, a free time in common",
        teams,
        {"colors": 30, **TEAMS},
        teams_kept,
    ),
    Case(
        "72 samples in 6 batches",
        "Even counts of site and arm, even means and deviations of a weight",
        batches,
        {"colors": 6, **MEASURES},
        measures_kept,
    ),
    Case(
        "30 players on 7 courts, 8 rounds",
        "Fair turns to sit out",
        courts,
        {"colors": 7, "size": 4, "rounds": 8, "sit_out": True},
        None,
    ),
    Case(
        "5,000 people in 1,000 teams",
        "Nearly all that the first three ask, at once",
        everything,
        {"size": 5, **FRIENDS, **TEAMS, **MEASURES},
        all_kept,
        10,
    ),
)


def roster_row(run: Run, case: Case) -> Row:
    rows = case.roster(random.Random(0))
    plan = form_groups(rows, **case.options, time_limit=run.seconds(case.seconds), seed=0)
    found = ["no plan"]
    if plan.rounds:
        found = case.checks(first_round(plan, rows)) if case.checks else turns_kept(plan, rows)
    return {"roster": case.about, "asked for": case.asked, "found": ", ".join(found)}


def hidden_plans(run: Run) -> Figures:
    return Figures([roster_row(run, case) for case in CASES])
