"""The goals that `form_groups` reads from a roster's columns, against recounts and brute force."""

import datetime
import itertools
import math
import random
import statistics
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from robust_coloring import InputError, InputWarning, Quota, Relation
from robust_coloring.applications import form_groups

QUICK = {"iterations": 20_000, "threads": 1}


def drawn_case(seed):
    draw = random.Random(seed)
    names = list("abcdef")
    roster = [
        {
            "name": name,
            "section": "xxxyyy"[v] if v else draw.choice(["x", ""]),
            "role": "lead" if v in (0, 3, 4) else "",
            "kind": "ppqq"[v] if v < 4 else draw.choice("pqr"),
            "friends": draw.sample([other for other in names if other != name], draw.randint(0, 2)),
            "avoid": draw.choice([other for other in names if other != name]) if v == 1 else "",
            "free": draw.sample("MTW", draw.randint(v == 0, 2)),
        }
        for v, name in enumerate(names)
    ]
    offered = {"within": "section", "quota": "role=lead:1:2", "not_alone": "kind", "friends": "friends"}
    offered |= {"avoid": "avoid", "alike": "free", "together": [("b", "c")], "pin": {"f": 1}}
    offered |= {
        "relations": [Relation([("a", "e", 2)], [[0, 1], [-1, 3]])],
        "quotas": [Quota(["a", "d", "e"], most=1, cost=3)],
    }
    options = {name: value for name, value in offered.items() if draw.random() < 0.4}
    if draw.random() < 0.4:
        options |= {"size": 2, "sit_out": True}
    return roster, draw.choice([1, 2]), options


def cost_of_round(groups, roster, options):
    """By the manual's table, and infinite if a rule is broken. Those who sit out are absent."""
    tables = [[row for row in roster if groups.get(row["name"]) == group] for group in range(2)]
    if any(groups.get(name) != group for name, group in options.get("pin", {}).items()):
        return math.inf
    if "together" in options and (
        groups.get("b") != groups.get("c") or ("avoid" in options and roster[1]["avoid"] == "c")
    ):
        return math.inf
    total = 0
    if "relations" in options and "a" in groups and "e" in groups:
        total += 2 * [[0, 1], [-1, 3]][groups["a"]][groups["e"]]
    for table in tables:
        names = {row["name"] for row in table}
        if "size" in options and "together" in options and len(table) < 2:
            total += 512 * (2 - len(table)) ** 2
        elif len(table) != options.get("size", 3):
            return math.inf
        if (
            ("within" in options and {"x", "y"} <= {row["section"] for row in table})
            or ("quota" in options and not 1 <= sum(row["role"] == "lead" for row in table) <= 2)
            or ("avoid" in options and any(row["avoid"] in names for row in table))
        ):
            return math.inf
        if "quotas" in options:
            total += 3 * max(len(names & set("ade")) - 1, 0) ** 2
        if "not_alone" in options:
            everyone, here = (Counter(row["kind"] for row in rows) for rows in (roster, table))
            total += 48 * sum(here[kind] == 1 < everyone[kind] for kind in here)
        if "alike" in options:
            common = Counter(time for row in table for time in row["free"])
            total += 5 * (sum(bool(row["free"]) for row in table) - max(common.values(), default=0))
    for row in roster if "friends" in options else ():
        others = [other for other in roster if other["name"] in row["friends"]]
        if "avoid" in options:
            others = [other for other in others if other["name"] != row["avoid"] and other["avoid"] != row["name"]]
        if "within" in options:
            others = [other for other in others if {row["section"], other["section"]} != {"x", "y"}]
        met = sum(row["name"] in groups and groups.get(other["name"]) == groups[row["name"]] for other in others)
        total += (
            16 * (bool(others) and not met and row["name"] in groups) + (len(others) > 1) * (len(others) - met) / 16
        )
    return total


def cost_between(rounds, options):
    met = Counter(p for each in rounds for p in itertools.combinations(sorted(each), 2) if each[p[0]] == each[p[1]])
    repeats = sum(times - 1 for pair, times in met.items() if pair != ("b", "c") or "together" not in options)
    return repeats + 130 * sum(len(rounds) == 2 and all(name not in each for each in rounds) for name in "abcdef")


@pytest.mark.parametrize("seed", range(60))
def test_small_rosters_agree_with_brute_force(seed):
    roster, rounds, options = drawn_case(seed)
    choices = itertools.product(range(-("size" in options), 2), repeat=6)
    every = ({name: group for name, group in zip("abcdef", each, strict=True) if group >= 0} for each in choices)
    valid = [(groups, cost) for groups in every if (cost := cost_of_round(groups, roster, options)) < math.inf]

    def total(plan):
        return sum(cost_of_round(each, roster, options) for each in plan) + cost_between(plan, options)

    seen = []
    plan = form_groups(roster, 2, rounds=rounds, seed=seed, callback=seen.append, **options, **QUICK)
    if not valid:
        assert not plan.rounds and (plan.result.status == "infeasible" or "sit_out" in options)
        return
    plans = list(itertools.product(valid, repeat=rounds))
    best = min(sum(cost for _, cost in each) + cost_between([g for g, _ in each], options) for each in plans)
    assert total(plan.rounds) == pytest.approx(best)
    assert (seen[-1].objective, seen[-1].rounds) == (pytest.approx(plan.result.objective, abs=1e-7), plan.rounds)
    for other in random.Random(seed).choices(plans, k=3):
        given = [groups for groups, _ in other]
        checked = form_groups(roster, 2, check=given, **options)
        assert checked.result.objective - plan.result.objective == pytest.approx(total(given) - best, abs=1e-9)
        assert not checked.broken_rules and checked.result.lower_bound <= plan.result.objective + 1e-9
    for groups in (dict(zip("abcdef", random.Random(k).sample([0, 0, 0, 1, 1, 1], 6), strict=True)) for k in range(3)):
        broken = form_groups(roster, 2, check=groups, **options).broken_rules
        assert bool(broken) == (cost_of_round(groups, roster, options) == math.inf)


def test_everyone_gets_one_friend_before_anyone_gets_a_second():
    # Together, a, b and c would have six friendships, and leave d with none.
    friends = {"a": "b, c", "b": "a, c", "c": "a, b, e", "d": "a", "e": "", "f": ""}
    plan = form_groups({"name": list(friends), "friends": list(friends.values())}, 2, friends="friends", **QUICK)
    assert sorted(plan.groups()) == [("a", "b", "d"), ("c", "e", "f")] and plan.without_friend == ()
    assert plan.goals[0].text == "friends: 4 of 6 have a friend; 2 named nobody"


def test_nobody_alone_comes_before_the_mix():
    roster = [{"name": v, "sex": "F" if v < 6 else "M"} for v in range(24)]
    plan = form_groups(roster, 6, mix="sex", not_alone={"sex": "f"}, **QUICK)
    assert sorted(group["sex"].get("F", 0) for group in plan.make_up()) == [0, 0, 0, 2, 2, 2]
    assert [goal.is_met for goal in plan.goals] == [True, False] and plan.alone == ()


NAMES = ["Ann Lee", "Ann Roe", "Zoë O'Neil", "Moor, Bo", "Cy and Di", "Ed"]


@pytest.mark.parametrize(
    ("typed", "found", "nearest"),
    [
        ("ann  LEE", ["Ann Lee"], None),
        ("Lee, Ann, Roe, Ann", ["Ann Lee", "Ann Roe"], None),
        ("Bo Moor and zoe oneil", ["Moor, Bo", "Zoë O'Neil"], None),
        ("Cy and Di; Ann Roe", ["Cy and Di", "Ann Roe"], None),
        ("Ann Lee Ann Roe", ["Ann Lee", "Ann Roe"], None),
        (["Ann Lee", "Ed"], ["Ann Lee"], None),
        ("Zoë", ["Zoë O'Neil"], None),
        ("n/a", [], None),
        ("Ann", [], ("Ann Lee", "Ann Roe")),
        ("Ann Le, Ann Roe", ["Ann Roe"], ("Ann Lee",)),
        ("Quentin", [], ()),
    ],
)
def test_names_typed_by_hand(typed, found, nearest):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        roster = {"name": NAMES, "avoid": [""] * 5 + [typed]}
        plan = form_groups(roster, avoid="avoid", check=dict.fromkeys(NAMES, 0))
    assert set(plan.goals[0].people) - {"Ed"} == set(found)
    assert [each.nearest for each in plan.unmatched] == [nearest] * (nearest is not None)
    assert bool(said) == (nearest is not None or typed == "Zoë")


@pytest.mark.parametrize(
    ("sections", "options", "sizes"),
    [
        ([5, 9, 8], {"size": 4}, [2, 3, 3, 3, 3, 4, 4]),
        ([10, 30], {"colors": 3}, [10, 15, 15]),
        ([7, 5], {"colors": 5}, [2, 2, 2, 3, 3]),
        ([8, 12], {"size": 4, "rounds": 3}, [4] * 5),
    ],
)
def test_groups_are_as_even_as_their_sections_allow(sections, options, sizes):
    roster = [{"name": (s, v), "section": s, "half": v % 2} for s, count in enumerate(sections) for v in range(count)]
    plan = form_groups(roster, within="section", mix="half", **options, **QUICK)
    for number in range(len(plan.rounds)):
        assert sorted(map(len, plan.groups(number))) == sizes
        assert all(len({section for section, _ in group}) == 1 for group in plan.groups(number))
    assert plan.goals[1].is_met or len(plan.rounds) > 1


STAFF = {
    "name": list("abcdef"),
    "site": list("xxxxyy"),
    "role": ["lead"] * 3 + [""] * 3,
    "at": ["9:30"] * 2 + ["1"] * 4,
}


@pytest.mark.parametrize(
    ("colors", "options", "reason"),
    [
        (1, {"within": "site"}, "within the 2 values of site, which need 2 groups, not 1"),
        (2, {"quota": "role=lead:2"}, "3 people with the role 'lead', and the quota needs 4 for its 2 groups"),
        (2, {"quota": "role=lead::1"}, "the quota allows 2 in its 2 groups"),
        (3, {"quota": "at=9:30:1"}, "2 people with the at '9:30', and the quota needs 3"),
        (3, {"quota": "role=lead:1:", "within": "site"}, "the site 'y' has 0 people with the role 'lead'"),
        (3, {"quota": "role=lead:1:1", "together": [("a", "b")]}, "the quota of the role 'lead'"),
        (
            3,
            {"within": "site", "together": [("a", "f")], "rounds": 2},
            "'f' must share a group, but do not have the same site",
        ),
        (2, {"within": "site", "even": True}, "which need 3 groups, not 2"),
        (2, {"within": "site", "pairs": [("a", "b")], "rounds": 2}, "staying within each site"),
        (3, {"pin": {"a": 0, "b": 0, "c": 0}}, "pinned to group 1 and"),
    ],
)
def test_a_rule_that_cannot_be_met_is_explained(colors, options, reason):
    result = form_groups(STAFF, colors, **options, **QUICK).result
    assert result.status == "infeasible" and reason in result.reason


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"quota": "role=lead"}, "COLUMN=VALUE:LEAST:MOST"),
        ({"quota": "role=lead:2:1"}, "the least is above the most"),
        ({"quota": "role=host:1"}, "the role 'host', which nobody has; the column has 'lead'"),
        ({"not_alone": "site=z"}, "which nobody has"),
        ({"friends": "pals"}, "friends names the column 'pals'"),
        ({"mix": "site:spread"}, "the site of 'a' is 'x', which is not a number"),
        ({"mix": "site+role:number"}, "have no mean or spread"),
        ({"sizes": "site"}, "not a number of places"),
        ({"sit_out": True}, "needs the number of seats"),
        ({"check": {"a": 0}}, "gives no group to 'b'"),
        ({"check": dict(zip("abcdef", "xyzxyz", strict=True))}, "has 3 groups, not 2"),
    ],
)
def test_bad_requests_are_named(options, message):
    with pytest.raises(InputError, match=message):
        form_groups(STAFF, 2, **options)


def test_batches_have_even_cells_means_and_deviations():
    draw = random.Random(1)
    roster = [{"name": v, "site": "abc"[v % 3], "arm": "xy"[v // 3 % 2], "dose": draw.gauss(0, 1)} for v in range(72)]
    plan = form_groups(roster, 6, mix=["site+arm", "dose:spread"], iterations=300_000, threads=1)
    doses = [[roster[v]["dose"] for v in group] for group in plan.groups()]
    for measure, key in ((statistics.fmean, "dose"), (statistics.pstdev, "dose:spread")):
        found = list(map(measure, doses))
        assert max(found) - min(found) < 0.05 and [group[key] for group in plan.make_up()] == pytest.approx(found)
    assert all(set(Counter(v % 6 for v in group).values()) == {2} for group in plan.groups())
    assert all(goal.is_met for goal in plan.goals)


@pytest.mark.parametrize("written", [str, lambda day: day, lambda day: (day - datetime.date(1899, 12, 30)).days])
def test_dates_are_mixed_as_numbers(written):
    days = [datetime.date(2018, 1, 1) + datetime.timedelta(gap) for gap in (-90, -40, 40, 90)]
    plan = form_groups({"name": list("abcd"), "birth date": list(map(written, days))}, 2, mix="birth date", **QUICK)
    assert sorted(plan.groups()) == [("a", "d"), ("b", "c")] and plan.make_up() == [{"birth date": "2018-01-01"}] * 2


def test_couples_do_not_repeat_and_get_a_design():
    roster = {"name": range(30), "home": [v // 2 for v in range(30)]}
    plan = form_groups(roster, 5, together="home", rounds=7, iterations=3_000_000, threads=1)
    met = Counter(p for r in range(7) for group in plan.groups(r) for p in itertools.combinations(group, 2))
    assert all(times == (7 if u // 2 == v // 2 else 1) for (u, v), times in met.items())
    assert (plan.repeats, plan.result.objective, plan.result.status) == (0, 0, "optimal")


def test_a_column_may_name_partners():
    plan = form_groups({"name": list("abcd"), "with": ["c", "", "a", ""]}, 2, together="with")
    assert sorted(plan.groups()) == [("a", "c"), ("b", "d")]
    with pytest.warns(InputWarning, match="'NA' is read as a blank"):
        assert form_groups({"name": list("abcd"), "home": ["x", "NA", "NA", "x"]}, 3, together="home").rounds


def test_parties_that_cannot_be_even_stay_within_the_size():
    plan = form_groups({"name": list("abc"), "party": [4, 3, 1]}, size=5, sizes="party", together=[("a", "c")], **QUICK)
    assert sorted(plan.groups()) == [("a", "c"), ("b",)]
    assert form_groups(range(18), size=3, together=[(v, v + 1) for v in range(0, 18, 2)]).result.colors == 9


@pytest.mark.parametrize(("people", "rounds", "most"), [(30, 8, 1), (14, 7, 1), (11, 9, 3), (7, 5, 3)])
def test_turns_to_sit_out_are_fair_and_never_in_a_row(people, rounds, most):
    plan = form_groups(range(people), size=4, rounds=rounds, sit_out=True, **QUICK)
    out = [set(range(people)) - set(each) for each in plan.rounds]
    turns = [sum(v in each for each in out) for v in range(people)]
    assert (max(turns), min(turns) >= most - 1, plan.goals[0].is_met) == (most, True, True)
    assert not any(one & other for one, other in itertools.pairwise(out))
    assert all(set(Counter(each.values()).values()) == {4} for each in plan.rounds)


def test_hosts_never_sit_out_and_couples_do_so_together():
    roster = {"name": range(15), "role": ["host"] * 3 + [""] * 12}
    options = {"quota": "role=host:1:1", "together": [(3, 4), (5, 6)], "iterations": 100_000, "threads": 1}
    plan = form_groups(roster, 3, size=4, rounds=4, sit_out=True, **options)
    assert sorted(v for number in range(4) for v in plan.sitting_out(number)) == list(range(3, 15))
    assert all(each.get(3) == each.get(4) and len({each[v] for v in range(3)}) == 3 for each in plan.rounds)


def test_one_round_takes_what_solve_takes():
    roster = {"name": range(9), "skill": [1, 2, 4, 8, 16, 3, 5, 7, 30]}
    exact = form_groups(roster, 3, mix="skill", past={0: 0, 1: 0}, method="exact", threads=1)
    with ThreadPoolExecutor(1) as pool:
        runs = form_groups(roster, 3, mix="skill", past={0: 0, 1: 0}, runs=2, executor=pool, **QUICK)
    assert (exact.result.status, runs.result.objective) == ("optimal", pytest.approx(exact.result.objective))
    others = form_groups(roster, 3, mix="skill", solutions=3, **QUICK).result.alternatives
    for other in others:
        assert other.objective == pytest.approx(form_groups(roster, 3, mix="skill", check=other).result.objective)
    assert len(others) == 2


def test_sections_take_turns_to_sit_out():
    roster = [{"name": (level, v), "level": level} for level, count in enumerate([10, 15, 5]) for v in range(count)]
    plan = form_groups(roster, size=4, within="level", sit_out=True, rounds=5, **QUICK)
    assert all(len({level for level, _ in group}) == 1 for number in range(5) for group in plan.groups(number))
    assert Counter(name for number in range(5) for name in plan.sitting_out(number)) == {r["name"]: 1 for r in roster}
