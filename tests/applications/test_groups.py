"""`form_groups` against recounts and brute force."""

import itertools
import math
import pickle
import random
import signal
import threading
from collections import Counter

import numpy as np
import pytest

from robust_coloring import InputError, InputWarning, Instance
from robust_coloring.applications import form_groups

QUICK = {"iterations": 20_000, "threads": 1}


def times_met(rounds):
    pairs = (itertools.combinations(sorted(each), 2) for each in rounds)
    return Counter((u, v) for each, own in zip(rounds, pairs, strict=True) for u, v in own if each[u] == each[v])


def repeats_in(rounds, bound=()):
    return sum(times - 1 for pair, times in times_met(rounds).items() if pair not in bound)


def bound_pairs(options):
    """Those that together or their pins keep in one group."""
    pins = options.get("pin", {})
    parties = [set(each) for each in options.get("together", ())]
    parties += [{v for v in pins if pins[v] == group} for group in set(pins.values())]
    joined = [party.union(*(other for other in parties if other & party)) for party in parties]
    return {pair for party in joined for pair in itertools.combinations(sorted(party), 2)}


def sizes_of(groups, count):
    return [list(groups.values()).count(group) for group in range(count)]


@pytest.mark.parametrize(
    ("people", "size", "rounds"),
    [
        *[(15, 3, 7), (16, 4, 5), (24, 4, 5), (32, 4, 7), (32, 4, 9), (27, 3, 13), (64, 4, 21), (81, 9, 10)],
        *[(36, 3, 13), (31, 4, 9), (29, 4, 8), (23, 4, 6), (14, 3, 7), (30, 2, 29), (11, 2, 11), (2000, 5, 9)],
    ],
)
def test_nobody_meets_twice(people, size, rounds):
    plan = form_groups(range(people), size=size, rounds=rounds, iterations=3_000_000, threads=2)
    met = Counter(p for r in range(rounds) for group in plan.groups(r) for p in itertools.combinations(group, 2))
    assert (max(met.values()), plan.repeats, plan.result.status, len(plan.rounds)) == (1, 0, "optimal", rounds)
    assert all({len(group) for group in plan.groups(r)} <= {size, size - 1} for r in range(rounds))
    assert plan.result.coloring == plan.rounds[0]


@pytest.mark.parametrize(("people", "groups", "rounds", "repeats"), [(9, 3, 8, 36), (16, 4, 6, 24), (20, 2, 2, 40)])
def test_repeats_that_must_be_are_proved_and_shared_out(people, groups, rounds, repeats):
    plan = form_groups(range(people), groups, rounds=rounds, iterations=300_000, threads=1)
    assert (plan.repeats, repeats_in(plan.rounds), plan.result.status) == (repeats, repeats, "optimal")
    assert max(times_met(plan.rounds).values()) == 2


def test_rounds_beyond_a_design_are_cooled_and_not_melted():
    """Runs that forget the design end near 58 repeats."""
    plans = [
        form_groups(range(40), size=4, rounds=13, iterations=1_000_000, threads=1, seed=seed) for seed in (1, 2, 3)
    ]
    assert sum(repeats_in(plan.rounds) for plan in plans) <= 3 * 54


def test_no_round_leaves_a_group_empty():
    plan = form_groups(range(8), 5, rounds=9, **QUICK)
    assert all(sorted(sizes_of(each, 5)) == [1, 1, 2, 2, 2] for each in plan.rounds)


def drawn_case(seed):
    """Six people under a random choice of every rule."""
    draw = random.Random(seed)
    count, people, options = draw.choice([2, 3]), range(6), {}
    every = list(itertools.combinations(people, 2))
    offered = {
        "pairs": [(*pair, draw.choice([-3, -1, -1, 0.5, 2, math.inf])) for pair in draw.sample(every, 4)],
        "past": [{v: draw.randrange(2) for v in draw.sample(people, 5)} for _ in range(draw.randint(1, 2))],
        "pin": {v: draw.randrange(count) for v in draw.sample(people, 2)},
        "forbid": {draw.randrange(6): [0]},
        "together": [draw.sample(people, 2)],
        "capacity": [draw.randint(2, 5) for _ in range(count)],
        "min_size": draw.randint(1, 2),
        "sizes": {0: 2},
        "color_costs": {1: {0: 0.7}, 2: {1: 3}},
        "start": {v: draw.randrange(count) for v in people},
        "mix": draw.sample(["kind", "skill"], draw.randint(1, 2)),
    }
    options = {name: value for name, value in offered.items() if draw.random() < (0.6 if name == "mix" else 0.3)}
    if "start" in options:
        options["move_cost"] = 0.3
    roster = {"name": people, "kind": [*draw.choices(["a", "b", "c", ""], k=5), "a"], "skill": draw.sample(range(9), 6)}
    return roster, count, draw.choice([1, 2]), options


def keeps_the_rules(groups, count, options):
    loads = [sum(options.get("sizes", {}).get(v, 1) for v in groups if groups[v] == g) for g in range(count)]
    return (
        all(groups[u] != groups[v] for u, v, penalty in options.get("pairs", ()) if penalty == math.inf)
        and all(groups[v] == group for v, group in options.get("pin", {}).items())
        and all(groups[v] not in barred for v, barred in options.get("forbid", {}).items())
        and all(groups[u] == groups[v] for u, v in options.get("together", ()))
        and all(load <= most for load, most in zip(loads, options.get("capacity", [9] * count), strict=True))
        and min(loads) >= options.get("min_size", 0)
        and ("capacity" in options or "min_size" in options or max(loads) - min(loads) <= 1)
    )


def objective_of(rounds, roster, count, options):
    """By the manual's formula, up to a constant."""
    pairs = [pair for pair in options.get("pairs", ()) if pair[2] < math.inf]
    unit = 2 * sorted(abs(pair[2]) for pair in pairs)[(len(pairs) - 1) // 2] if pairs else 1
    met = times_met([*options.get("past", ()), *rounds])
    total = unit * sum(m - 1 + math.comb(m - 1, 2) / 16 for m in met.values())
    places, most = 6 + ("sizes" in options), options.get("capacity", [9] * count)
    level = next(x for x in np.arange(0, 9.01, 1 / 6) if sum(min(x, each) for each in most) > places - 1e-9)
    shares = [min(level, each) / places for each in most]
    skill = (np.array(roster["skill"]) - np.mean(roster["skill"])) / np.std(roster["skill"])
    for groups in rounds:
        total += sum(penalty for u, v, penalty in pairs if groups[u] == groups[v])
        total += sum(costs.get(groups[v], 0) for v, costs in options.get("color_costs", {}).items())
        for group, share in enumerate(shares):
            members = [v for v in groups if groups[v] == group]
            if "capacity" in options or "min_size" in options:
                total += unit * (len(members) - 6 * share) ** 2 / 8
            if "skill" in options.get("mix", ()):
                total += unit * skill[members].sum() ** 2 / 4
            for kind in "abc" if "kind" in options.get("mix", ()) else ():
                held = sum(roster["kind"][v] == kind for v in members)
                total += unit * (held - roster["kind"].count(kind) * share) ** 2 / 2
    return total + 0.3 * sum(rounds[0][v] != home for v, home in options.get("start", {}).items())


@pytest.mark.parametrize("seed", range(40))
def test_small_rosters_agree_with_brute_force(seed):
    roster, count, rounds, options = drawn_case(seed)
    every = (dict(enumerate(groups)) for groups in itertools.product(range(count), repeat=6))
    valid = [groups for groups in every if keeps_the_rules(groups, count, options)]
    rounds = 1 if len(valid) > 30 else rounds
    plan = form_groups(roster, count, rounds=rounds, seed=seed, **options, **QUICK)
    if not valid:
        assert (plan.result.status, plan.rounds, plan.repeats) == ("infeasible", (), None)
        return
    best = min(objective_of(each, roster, count, options) for each in itertools.product(valid, repeat=rounds))
    assert all(groups in valid for groups in plan.rounds)
    assert objective_of(plan.rounds, roster, count, options) == pytest.approx(best)
    assert plan.result.lower_bound <= plan.result.objective
    past = options.get("past", [])
    assert plan.repeats == repeats_in([*past, *plan.rounds], bound_pairs(options)) - repeats_in(
        past, bound_pairs(options)
    )

    # A plan that had no search shows whether the objective and the bound are true of other plans too.
    seen = []
    rough = form_groups(roster, count, rounds=rounds, method="search", iterations=0, **options)
    worse_by = objective_of(rough.rounds, roster, count, options) - best
    assert rough.result.objective - plan.result.objective == pytest.approx(worse_by, abs=1e-9)
    assert rough.result.lower_bound <= plan.result.objective + 1e-9
    again = form_groups(roster, count, rounds=rounds, method="search", callback=seen.append, **options, **QUICK)
    assert seen[-1].objective == pytest.approx(again.result.objective, abs=1e-9)
    assert seen[-1].rounds == again.rounds


def staff(people, seed=0):
    draw = random.Random(seed)
    return [
        {"name": f"p{v}", "office": draw.choice("AAABBCDE"), "year": draw.randint(1, 4), "skill": draw.randint(1, 20)}
        for v in range(people)
    ]


def spread(plan, roster, column):
    """The most by which two groups of a round differ in a category."""
    worst = 0
    for groups in plan.rounds:
        held = Counter((person[column], groups[person["name"]]) for person in roster)
        for category in {person[column] for person in roster}:
            counts = [held[category, group] for group in range(plan.result.colors)]
            worst = max(worst, max(counts) - min(counts))
    return worst


@pytest.mark.parametrize("people", [23, 60, 500])
def test_three_columns_are_evened_out(people):
    roster = staff(people)
    plan = form_groups(roster, size=5, mix=["office", "year", "skill"], iterations=1000 * people, threads=1)
    assert spread(plan, roster, "office") == spread(plan, roster, "year") == 1
    means = [np.mean([roster[int(name[1:])]["skill"] for name in group]) for group in plan.groups()]
    assert max(means) - min(means) <= 1
    assert [group["skill"] for group in plan.make_up()] == pytest.approx(means)


def test_a_column_with_too_many_categories_for_a_table_is_mixed_all_the_same():
    roster = [{"name": v, "half": v % 2, "family": f"f{v // 2}"} for v in range(600)]
    plan = form_groups(roster, size=2, mix=["half", "family"], rounds=2, past={v: v // 4 for v in range(600)})
    assert (spread(plan, roster, "half"), plan.repeats, plan.result.status) == (0, 0, "optimal")
    assert all(u // 2 != v // 2 for number in range(2) for u, v in plan.groups(number))


def test_a_design_is_fitted_to_hosts_and_conflicts():
    hosts, apart = {v: v for v in range(8)}, [(8, 9), (10, 11), (12, 13)]
    plan = form_groups(range(32), size=4, rounds=8, pin=hosts, pairs=apart, iterations=3_000_000, threads=1)
    assert repeats_in(plan.rounds) == 0
    assert all(
        keeps_the_rules(each, 8, {"pin": hosts, "pairs": [(*p, math.inf) for p in apart]}) for each in plan.rounds
    )


@pytest.mark.parametrize("scale", [1e-6, 1, 4])
def test_a_typical_wish_gives_way_to_the_mix_at_any_small_scale(scale):
    roster = {"name": ["a", "b", "c", "d", "e", "f"], "role": ["lead", "lead", "lead", "", "", ""]}
    wishes = [("a", "b", -scale), ("c", "d", -scale), ("a", "e", -scale)]
    plan = form_groups(roster, 3, mix="role", pairs=wishes, **QUICK)
    assert plan.unmet_wishes == (wishes[0],)
    strong = form_groups(roster, 3, mix="role", pairs=[("a", "b", -9 * scale), *wishes[1:]], **QUICK)
    assert strong.unmet_wishes == (wishes[2],)
    assert form_groups(roster, 3, mix="role", pairs=[("a", "b", -10)], **QUICK).unmet_wishes == ()


@pytest.mark.parametrize(
    ("pairs", "paid"),
    [
        ([("a", "b", 1)], 1),
        (Instance.from_pairs([("a", "b", 1)]), 1),
        ([("a", "b", 2), ("a", "c", 2), ("b", "c", 2)], 6),
        ({("a", "b"): 1, ("a", "c"): 1, ("b", "c"): 1, ("a", "d"): math.inf, ("b", "d"): 1, ("c", "d"): 1}, 3),
        (Instance.from_pairs([("a", "d"), ("b", "d")]), 0),
        ([("a", "d"), ("b", "d")], 0),
    ],
)
def test_listed_pairs_count_however_they_are_stored(pairs, paid):
    plan = form_groups(list("abcd"), 2, pairs=pairs, capacity=3, together=[("a", "b", "c")], **QUICK)
    assert plan.costs["pairs"] == paid


def test_rules_are_kept_on_a_roster_of_many_groups():
    apart, couples = [(v, v + 1) for v in range(0, 8000, 2)], [(v, v + 1) for v in range(8000, 9000, 2)]
    plan = form_groups(range(20_000), size=5, pairs=apart, together=couples, pin={0: 7, 8000: 7}, forbid={1: [0, 8]})
    groups = plan.rounds[0]
    assert set(Counter(groups.values()).values()) == {5} and groups[0] == groups[8001] == 7 and groups[1] not in (0, 8)
    assert all(groups[u] != groups[v] for u, v in apart) and all(groups[u] == groups[v] for u, v in couples)


def test_a_typical_wish_is_met_once_and_a_strong_one_always():
    plan = form_groups(range(20), size=4, rounds=3, pairs=[(0, 1, -1), (2, 3, -1), (4, 5, -5), (6, 7, 1)], **QUICK)
    assert [times_met(plan.rounds)[pair] for pair in [(0, 1), (2, 3), (4, 5), (6, 7)]] == [1, 1, 3, 0]
    assert (plan.result.status, plan.unmet_wishes, plan.unmet_dislikes) == ("optimal", (), ())


def test_groups_are_as_even_as_their_limits_allow():
    assert sizes_of(form_groups(range(12), 3, capacity=10).rounds[0], 3) == [4, 4, 4]
    assert sizes_of(form_groups(range(12), 3, capacity=[2, 10, 10]).rounds[0], 3) == [2, 5, 5]
    assert sizes_of(form_groups(range(12), 3, min_size=[8, 0, 0]).rounds[0], 3) == [8, 2, 2]
    family = form_groups(range(12), 3, capacity=10, together=[range(6)], **QUICK)
    assert sorted(sizes_of(family.rounds[0], 3)) == [3, 3, 6]
    roster = {"name": range(12), "side": ["x", "y"] * 6}
    plan = form_groups(roster, ["small", "large"], capacity=[4, 8], mix="side")
    assert plan.make_up() == [{"side": {"x": 2, "y": 2}}, {"side": {"x": 4, "y": 4}}]


@pytest.mark.parametrize(
    ("heading", "values", "request_", "expected"),
    [
        ("Year", [1, 1, 2, 2, 2, 2, 3, 3], "year", {"1": 1, "2": 2, "3": 1}),
        ("year", [1, 1, 2, 2, 2, 2, 3, 3], "year:number", 2),
        ("skill", [1, 1, 2, 2, 2, 2, 3, 3], "skill", 2),
        ("level", [1.0, 1.0, 2.0, 2.0, 3.0, 3.0, math.nan, None], "level", {"1": 1, "2": 1, "3": 1}),
        ("skill", ["1", "9", "4", "6", "", "n/a", None, " "], "skill:2", 5),
        ("a:b", ["F", "f ", "M", "m", "M.", "\uff2d", "", None], "a:b", {"F": 1, "M": 2}),
    ],
)
def test_codes_amounts_and_blanks(heading, values, request_, expected):
    plan = form_groups({"name": range(8), heading: values}, 2, mix=request_, **QUICK)
    assert all(group[heading] in (expected, None) for group in plan.make_up())


def test_every_form_of_roster_gives_the_same_groups():
    pandas = pytest.importorskip("pandas")
    rows = staff(12)
    frame = pandas.DataFrame(rows)
    forms = [frame, frame.set_index("name"), frame.set_index("name").rename_axis(None), frame.to_dict("list")]
    forms += [frame.convert_dtypes(), frame[["skill", "office", "name"]], {row["name"]: row for row in rows}]
    first = form_groups(rows, 3, mix=["office", "skill"], **QUICK)
    assert all(form_groups(form, 3, mix=["office", "skill"], **QUICK).rounds == first.rounds for form in forms)
    assert pickle.loads(pickle.dumps(first)).make_up() == first.make_up()
    renamed = frame.rename(columns={"name": "who"})[["skill", "who"]]
    assert list(form_groups(renamed, 3, columns={"name": "who"}).rounds[0]) == list(frame["name"])


def test_the_past_counts_though_people_have_left_and_joined():
    before = form_groups(range(16), size=4, rounds=2)
    with pytest.warns(InputWarning, match="past names 0"):
        plan = form_groups(range(1, 17), size=4, past=before, **QUICK)
    assert repeats_in([*before.rounds, *plan.rounds]) == plan.repeats == 0
    listed = form_groups(["a", "b", "c", "d"], 2, past=[[["a", "b"], ["c", "d"]], {"a": "x", "c": "x"}], **QUICK)
    assert sorted(listed.groups()) == [("a", "d"), ("b", "c")]


def test_a_start_of_several_rounds_is_repaired_with_few_moves():
    before = form_groups(range(24), ["A", "B", "C", "D", "E", "F"], rounds=3)
    one, other = before.groups(1)[0][:2]
    after = form_groups(range(24), list("FEDCBA"), rounds=3, start=before, move_cost=5, pairs=[(one, other)], **QUICK)
    assert len(after.result.moved) == 2 and after.result.move_cost == 10
    assert after.rounds[0] == {name: 5 - group for name, group in before.rounds[0].items()}


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"pairs": [("a", "b"), ("b", "c"), ("a", "c")]}, "these 3 people must all be kept apart"),
        ({"pin": dict.fromkeys("abc", "Oak")}, "pinned to group 'Oak' and need 3 places, but it has 2"),
        ({"capacity": 1}, "4 places are needed, but the groups have 2"),
        ({"together": [["a", "b", "c"]]}, "'a' + 'b' + 'c' would take 3 places"),
        ({"together": [("a", "b")], "pairs": [("a", "b")]}, "must be kept apart, but must share a group"),
    ],
)
def test_a_rule_that_cannot_be_met_is_explained(options, reason):
    result = form_groups(list("abcd"), ["Oak", "Elm"], rounds=2, **options).result
    assert result.status == "infeasible" and reason in result.reason


@pytest.mark.parametrize(
    ("roster", "options", "message"),
    [
        (["Ann", "Bo", "Ann"], {}, "'Ann' more than once"),
        ([1, "1"], {}, "more than once"),
        (["Ann", None], {}, "person 2 of the roster has no name"),
        ([], {}, "empty"),
        ("roster.csv", {}, "list of names"),
        ({"name": [1, 2], "age": [1]}, {}, "equally long"),
        (staff(4), {"mix": "hight"}, "'hight', which the roster does not have; its columns are 'office'"),
        ({"name": range(6), "age": [1, 2, 3, 4, 5, "six"]}, {"mix": "age"}, "the age of 5 is 'six'"),
        (["a", "b"], {"pairs": Instance.from_pairs([("a", "z")])}, "pairs names 'z'"),
        (["a", "b"], {"past": {"y": 0, "z": 0}}, "nobody who is on the roster"),
        (["a", "b"], {"size": 2}, "either"),
        (["a", "b"], {"rounds": 0}, "rounds must be"),
        (["a", "b"], {"rounds": 2, "method": "exact"}, "one round only"),
        (["a", "b"], {"solutions": 2, "rounds": 2}, "takes no solutions"),
    ],
)
def test_bad_input_is_named(roster, options, message):
    with pytest.raises(InputError, match=message):
        form_groups(roster, 2, **options)


def test_a_work_budget_repeats_on_several_threads():
    plans = [form_groups(staff(40), 8, mix="skill", rounds=7, iterations=30_000, threads=3) for _ in range(2)]
    assert plans[0].rounds == plans[1].rounds and plans[0].result.stop_reason == "iterations"


def test_a_callback_and_ctrl_c_return_the_best_so_far():
    endless = {"size": 6, "rounds": 7, "time_limit": 60, "threads": 1}
    assert form_groups(range(36), **endless, callback=lambda _: True).result.stop_reason == "callback"
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        plan = form_groups(range(36), **endless, callback=lambda _: timer.ident is None and timer.start())
    finally:
        signal.signal(signal.SIGINT, before)
    assert (plan.result.stop_reason, plan.repeats) == ("interrupted", repeats_in(plan.rounds))


def test_rounds_that_are_mended_stay_different():
    apart = [(u, u + gap) for u in range(500) for gap in (1, 2)]
    plan = form_groups(range(600), size=3, rounds=6, pairs=apart, iterations=0, threads=1)
    assert plan.repeats < 100 and all(each[u] != each[v] for each in plan.rounds for u, v in apart)
