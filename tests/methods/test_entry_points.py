"""Every way in, crossed with every kind of instance and rule, against brute force."""

import itertools
import math
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from oracles import CONSTRAINTS, RULES, STORAGES, TERMS, close, random_problem

import robust_coloring as rc

KINDS = ("plain", *CONSTRAINTS, *RULES, *TERMS)
CASES = [(kind, storage) for kind in KINDS for storage in STORAGES]
QUICK = {"iterations": 20_000, "threads": 1}


def problem_of(kind, storage, seed):
    """With that kind of rule, and now and then others. Half have negative penalties."""
    seed += 10 * CASES.index((kind, storage))
    random = np.random.default_rng(seed)
    others = [each for each in KINDS if kind != "plain" and random.random() < 0.06]
    return random_problem(seed, storage, [kind, *others, *["signed"] * (seed % 2)], n=int(random.integers(3, 7)))


@pytest.mark.parametrize(("kind", "storage"), CASES)
def test_solve_in_every_way(kind, storage):
    with ThreadPoolExecutor(2) as pool:
        ways = {}, {"method": "search", "iterations": 300}, {"method": "exact"}, {"runs": 2, "executor": pool}
        for seed, way in enumerate(ways):
            problem = problem_of(kind, storage, seed)
            result = rc.solve(problem.instance, problem.colors, **QUICK | way, **problem.options)
            problem.verify(result, problem.optimum())
            assert way.get("method") == "search" or result.status in ("optimal", "infeasible")
            if result.coloring is not None:
                found = rc.check(problem.instance, result.array, problem.colors, **problem.options)
                assert (found.proper, found.objective) == (True, result.objective)


def with_fewer_colors(problem, count):
    options = dict(problem.options)
    options |= {name: options[name][:count] for name in ("capacity", "min_size") if name in options}
    if "quotas" in options:
        options["quotas"] = [replace(each, blocks=each.blocks and each.blocks[:count]) for each in options["quotas"]]
    return replace(problem, colors=count, options=options)


@pytest.mark.parametrize(("kind", "storage"), CASES)
def test_sweep(kind, storage):
    for seed in (4, 5):
        problem = problem_of(kind, storage, seed)
        counts = range(1, problem.colors + 1)
        found = rc.sweep(problem.instance, counts, **QUICK, **problem.options)
        optima = [with_fewer_colors(problem, count).optimum() for count in counts]
        for count, result, optimum in zip(counts, found.results, optima, strict=True):
            with_fewer_colors(problem, count).verify(result, optimum)
            assert (result.colors, result.status) == (count, "optimal" if optimum < math.inf else "infeasible")
        enough = [count for count, optimum in zip(counts, optima, strict=True) if optimum < math.inf]
        assert not enough or found.colors_lower_bound == found.fewest_colors == enough[0]


def test_sweep_with_a_wish_and_two_conflicts():
    instance = rc.Instance.from_pairs({("a", "b"): math.inf, ("b", "c"): math.inf, ("a", "c"): -1})
    assert [step.objective for step in rc.sweep(instance, range(1, 4)).results] == [None, -1, -1]


def test_a_sweep_under_rules_never_rises_even_when_its_steps_are_noisy():
    instance = rc.Instance.from_matrix(np.triu(np.random.default_rng(1).random((60, 60)), 1))
    rules = {"together": [(0, 1)], "pin": {2: 0}, "start": {3: 25}, "move_cost": 0.01}
    steps = rc.sweep(instance, range(20, 40), method="search", iterations=0, **rules).results
    assert all(a.objective >= b.objective for a, b in itertools.pairwise(steps))
    assert all(rc.check(instance, step, **rules).objective == step.objective for step in steps)


@pytest.mark.parametrize("n", [4, 40])
@pytest.mark.parametrize("method", ["auto", "search", "exact"])
def test_large_penalties_that_cancel_leave_the_small_ones(n, method):
    instance = rc.Instance.from_pairs({(0, 1): 9e9, (0, 2): -1e-6, (1, 2): -9e9, (2, 3): -1}, vertices=range(n))
    result = rc.solve(instance, 1, method=method, **QUICK)
    assert (result.status, result.rigidity, result.lower_bound) == ("optimal", -1.000001, -1.000001)
    wish = rc.Instance.from_pairs({(0, 2): -1e-6, (1, 2): -9e9, (2, 3): -1}, vertices=range(n))
    assert rc.check(wish, [0] * n, color_costs={0: {0: 9e9}}).objective == -1.000001


@pytest.mark.parametrize("seed", range(30))
def test_no_claim_rests_on_rounding(seed):
    """Three vertices stay together, and their penalties cancel. The others decide, by a few millionths."""
    random, spare = np.random.default_rng(seed), 20 * (seed % 2)
    pairs = {pair: random.normal() * 1e-6 for pair in itertools.combinations(range(6), 2)}
    pairs |= {(0, 1): 9e9, (1, 2): -9e9}
    instance = rc.Instance.from_pairs(pairs, vertices=range(6 + spare))
    rules = {"pin": dict.fromkeys(range(3), 0)} if seed % 3 else {"together": [range(3)]}
    result = rc.solve(instance, 2, **QUICK, **rules)

    def exactly(colors):
        return float(sum(Fraction(penalty) for (u, v), penalty in pairs.items() if colors[u] == colors[v]))

    optimum = min(exactly((0, 0, 0, *rest)) for rest in itertools.product(range(2), repeat=3))
    assert result.objective == exactly(result.array)
    assert result.lower_bound <= optimum
    assert result.objective == optimum if result.status == "optimal" else spare


@pytest.mark.parametrize(
    "rules",
    [
        {"even": True},
        {"capacity": 1, "pin": {0: 9_999_999}, "forbid": {1: [0, 1, 2]}},
        {"start": {0: 5_000_000, 1: 5_000_000}, "move_cost": 0.5},
        {"quotas": [rc.Quota(range(3), most=1)], "relations": [rc.Relation.apart([(0, 1, 1)])]},
    ],
)
def test_ten_million_colors_take_no_memory(rules):
    instance = rc.Instance.from_pairs([], vertices=range(3))
    tracemalloc.start()
    result = rc.solve(instance, 10_000_000, **QUICK, **rules)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.status, result.objective, result.colors) == ("optimal", rules.get("move_cost", 0), 10_000_000)
    assert peak < 8e6
    assert rc.check(instance, result, **rules).proper


@pytest.mark.parametrize("seed", range(20))
def test_colors_that_are_left_out_change_nothing(seed):
    random, problem = np.random.default_rng(seed), random_problem(seed, n=3)
    high = random.integers(13, size=5).tolist()
    rules = {"pin": {0: high[0]}, "forbid": {1: [0, min(high[1], 11)]}, "start": dict(enumerate(high[2:]))}
    rules = {"capacity": [2] * 12, "move_cost": 1.0} | rules | ({"pin": {}} if high[0] == 12 else {})
    problem = replace(problem, colors=12, options=rules)
    result = rc.solve(problem.instance, 12, **QUICK, **rules)
    problem.verify(result, problem.optimum())
    assert result.objective == close(problem.optimum())


def test_a_reason_names_the_users_own_color():
    result = rc.solve(rc.Instance.from_pairs([("a", "b")]), 1000, pin={"a": 700, "b": 700})
    assert result.reason == "'a' and 'b' conflict, and both are pinned to color 700"
