"""Tasks that suit only some resources, against brute force."""

import itertools
import math
import random

import pytest

import robust_coloring as rc
from robust_coloring.applications import assign_tasks


@pytest.mark.parametrize("seed", range(40))
def test_plans_and_counts_agree_with_brute_force(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr("robust_coloring.applications.assign.assignment.MOST_BANS", 0)
    draw = random.Random(seed)
    gates = [
        {"gate": str(g), "zone": draw.choice(["x", "y", "x; y", "any"]), "seats": draw.randint(2, 4)} for g in "4321"
    ]
    starts = [draw.randrange(25) for _ in range(5)]
    tasks = [
        {"id": f"t{i}", "start": start, "end": start + 6, "zone": draw.choice("xy"), "party": draw.randint(1, 3)}
        for i, start in enumerate(starts)
    ]
    pin = {"t0": draw.choice("1234")} if seed % 3 == 0 else {}

    def suits(task, gate):
        in_zone = task["zone"] in gate["zone"].split("; ") or gate["zone"] == "any"
        return in_zone and task["party"] <= gate["seats"] and pin.get(task["id"], gate["gate"]) == gate["gate"]

    overlaps = [(i, j) for i, j in itertools.combinations(range(5), 2) if abs(starts[i] - starts[j]) < 6]
    choices = itertools.product(*([g for g in range(4) if suits(task, gates[g])] for task in tasks))
    valid = [choice for choice in choices if all(choice[i] != choice[j] for i, j in overlaps)]
    plan = assign_tasks(tasks, gates, match="zone", fits="party=seats", mean_delay=3, pin=pin, threads=1)
    if not valid:
        assert plan.result.status == "infeasible" and not plan.resources_needed_is_exact
        return
    fewest = min(len(set(choice)) for choice in valid)
    assert tuple(plan.result.coloring[task["id"]] for task in tasks) in valid
    assert plan.resources_needed == fewest if plan.resources_needed_is_exact else plan.resources_needed <= fewest


@pytest.mark.parametrize(
    ("codes", "reason"),
    [("CF", "no resource suits 'b' (code F)"), ("ED", "these 2 tasks all overlap, and may use only 'Far': 'a', 'b'")],
)
def test_reasons_name_the_tasks(codes, reason):
    tasks = [{"id": name, "start": 0, "end": 5, "code": code} for name, code in zip("ab", codes, strict=True)]
    stands = [{"name": "Near", "code": "C"}, {"name": "Far", "code": "E"}]
    assert assign_tasks(tasks, stands, fits="code", mean_delay=1).result.reason == reason


def test_a_value_of_two_words_is_not_a_list():
    tasks = [{"id": "a", "start": 0, "end": 5, "zone": "Schengen"}]
    plan = assign_tasks(tasks, [{"name": "G", "zone": "Non Schengen"}], match="zone", mean_delay=1)
    assert plan.result.status == "infeasible"
    with pytest.raises(rc.InputError, match="needs a table of resources"):
        assign_tasks(tasks, 3, match="zone", mean_delay=1)


@pytest.mark.parametrize("seed", range(12))
def test_zones_of_different_sizes_are_solved_together_and_exactly(seed):
    draw = random.Random(seed)
    gates = [{"gate": f"G{g}", "zone": zone, "seats": draw.randint(2, 3)} for g, zone in enumerate("yxzxyx")]
    starts = {f"t{i}": draw.randrange(30) for i in range(7)}
    tasks = [
        {"id": name, "start": at, "end": at + 3, "zone": draw.choice("xy"), "party": draw.choice([1, 2, 2, 2.5])}
        for name, at in starts.items()
    ]
    options = [[k for k, g in enumerate(gates) if g["zone"] == t["zone"] and g["seats"] >= t["party"]] for t in tasks]

    def collisions(choice):
        pairs = itertools.combinations(zip(starts.values(), choice, strict=True), 2)
        slacks = [abs(one - other) - 3 for (one, g), (other, h) in pairs if g == h]
        return sum(math.inf if slack < 0 else math.exp(-slack / 4) for slack in slacks)

    costs, seen = {choice: collisions(choice) for choice in itertools.product(*options)}, []
    result = assign_tasks(tasks, gates, match="zone", fits="party=seats", mean_delay=4, callback=seen.append).result
    least = min(costs.values(), default=math.inf)
    if least == math.inf:
        assert result.status == "infeasible"
        return
    assert (result.status, result.colors, result.rigidity) == ("optimal", 6, pytest.approx(least))
    for each in (result, *seen):
        assert costs[tuple(each.coloring.values())] == pytest.approx(each.objective)


def test_the_first_plan_spares_scarce_resources_and_keeps_their_capacities():
    gates = [{"gate": "Wide", "span": 60}, {"gate": "Near", "span": 30}, {"gate": "Far", "span": 30}]
    tasks = [{"id": f"t{i}", "start": 5 * i, "end": 5 * i + 8, "span": 50 if i % 4 == 1 else 20} for i in range(400)]
    seen = []
    rules = {"capacity": [100, 150, 200], "callback": lambda better: seen.append(better) or True}
    assign_tasks(tasks, gates, fits="span", mean_delay=1, **rules, threads=1)
    colors = list(seen[0].coloring.values())
    assert set(colors[1::4]) == {0} and colors.count(0) == 100 and colors.count(1) <= 150
