"""The method `search` under relations and quotas, on problems that hide a known answer."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

import robust_coloring as rc


def without_pairs(n):
    return rc.Instance.from_pairs([], vertices=range(n), default_penalty=0)


def search(instance, colors, iterations, **rules):
    return rc.solve(instance, colors, method="search", iterations=iterations, threads=1, **rules)


@pytest.mark.parametrize(("colors", "size"), [(10, 12), (150, 4)])
def test_exact_counts_of_several_kinds_are_met(colors, size):
    draw, n = random.Random(1), colors * size
    hidden = np.array(draw.sample(range(n), n)).reshape(colors, size).tolist()
    columns = [[draw.sample(group, size) for group in hidden] for _ in range(3)]
    kinds = [[v for group in column for v in group[value::2]] for column in columns for value in range(2)]
    quotas = [rc.Quota(kind, least=size // 2, most=size // 2) for kind in kinds]
    coloring = search(without_pairs(n), colors, 500_000, quotas=quotas).coloring
    for kind in kinds:
        assert list(Counter(coloring[v] for v in kind).values()) == [size // 2] * colors


def test_distances_that_a_hidden_coloring_just_keeps_are_kept():
    draw = random.Random(2)
    hidden = [draw.randrange(30) for _ in range(60)]
    pairs = [pair for pair in itertools.combinations(range(60), 2) if draw.random() < 0.2]
    triples = [(u, v, min(abs(hidden[u] - hidden[v]), 7)) for u, v in pairs if hidden[u] != hidden[v]]
    coloring = search(without_pairs(60), 30, 500_000, relations=[rc.Relation.apart(triples)]).coloring
    assert all(abs(coloring[u] - coloring[v]) >= distance for u, v, distance in triples)


def test_sequences_as_long_as_the_colors_are_straightened_at_once():
    order = np.random.default_rng(3).permutation(3000).reshape(30, 100)
    pairs = [pair for row in order.tolist() for pair in itertools.pairwise(row)]
    coloring = search(without_pairs(3000), 100, 50_000, relations=[rc.Relation.before(pairs)]).coloring
    assert all([coloring[v] for v in row] == list(range(100)) for row in order.tolist())


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
@pytest.mark.parametrize("rooms", [1, 3])
def test_a_relation_that_can_cost_nothing_does_at_any_scale(scale, rooms):
    draw, periods = random.Random(4), 12
    hidden = [draw.randrange(periods) for _ in range(90)]
    far = [(u, v) for u, v in itertools.combinations(range(90), 2) if abs(hidden[u] - hidden[v]) > 2]
    pairs = [(u, v, draw.randint(1, 9)) for u, v in draw.sample(far, 700)]
    gaps = abs(np.arange(periods)[:, None] - np.arange(periods))
    table = np.where(gaps == 0, np.inf, scale * np.maximum(3 - gaps, 0))
    near = rc.Relation(pairs, table, blocks=[color // rooms for color in range(periods * rooms)])
    result = search(without_pairs(90), periods * rooms, 400_000, relations=[near], capacity=30 // rooms)
    assert all(abs(result.coloring[u] // rooms - result.coloring[v] // rooms) > 2 for u, v, _ in pairs)


def test_a_huge_cost_does_not_hide_the_small_ones():
    draw = random.Random(5)
    instance = rc.Instance.from_pairs({pair: draw.random() for pair in itertools.combinations(range(60), 2)})
    hosts = range(0, 60, 10)
    as_rule, as_cost = (
        search(instance, 6, 300_000, quotas=[rc.Quota(hosts, most=1, cost=cost), rc.Quota(range(7), most=2, cost=1)])
        for cost in (None, 1e9)
    )
    assert as_cost.objective < 1.03 * as_rule.objective


def random_relations(seed, n, colors, costs, one_to_one=0):
    """Relations with tables of their own, and the cost of every coloring by a plain recount."""
    rng = np.random.default_rng(seed)
    every = np.array(list(itertools.product(range(colors), repeat=n)))
    relations, totals = [], np.zeros(len(every))
    for number in range(2 * n):
        u, v = rng.choice(n, 2, replace=False).tolist()
        table = rng.choice(costs, (colors, colors))
        if number < one_to_one:
            table = np.where(np.eye(colors, dtype=bool)[rng.permutation(colors)], table, np.inf)
        relations.append(rc.Relation([(u, v)], table))
        totals += table[every[:, u], every[:, v]]
    return relations, totals


COSTS = [[0, 1, 2, 5], [-3.7, 0, 0.1, 2.9], [0, 1, 1e3, 1e6, 1e12], [0.0, 1e-9, 3e-9], [0, 0, 1, 4, 7, np.inf]]


@pytest.mark.parametrize("one_to_one", [0, 3])
@pytest.mark.parametrize("costs", COSTS)
def test_random_relations_agree_with_brute_force(costs, one_to_one):
    for seed in range(8):
        relations, totals = random_relations(seed, 7, 4, np.array(costs, float), one_to_one)
        result = search(without_pairs(7), 4, 30_000, relations=relations)
        if totals.min() == np.inf:
            assert result.coloring is None
            continue
        number = sum(result.coloring[v] * 4 ** (6 - v) for v in range(7))
        assert result.objective == pytest.approx(totals[number], rel=1e-9, abs=0)
        assert result.objective == pytest.approx(totals.min(), rel=1e-6, abs=0)
        assert result.lower_bound <= totals.min() + 1e-12 * abs(totals.min())


def test_the_bound_of_a_tree_of_relations_is_its_optimum():
    rng = np.random.default_rng(6)
    n, colors = 60, 6
    relations, below = [], np.zeros((n, colors))
    for child in range(n - 1, 0, -1):
        parent, table = int(rng.integers(child)), rng.integers(0, 20, (colors, colors))
        relations.append(rc.Relation([(parent, child)], table))
        below[parent] += (table + below[child]).min(axis=1)
    result = search(without_pairs(n), colors, 2_000_000, relations=relations)
    assert result.objective == below[0].min()
    assert 0.99 * result.objective <= result.lower_bound <= result.objective


@pytest.mark.parametrize("seed", range(12))
def test_twelve_vertices_with_quotas_reach_the_optimum(seed):
    rng = np.random.default_rng(seed)
    penalties = np.triu(rng.integers(0, 4, (12, 12)) * (rng.random((12, 12)) < 0.3), 1)
    every = np.array(list(itertools.product(range(3), repeat=12)), np.int8)
    totals = sum(penalties[u, v] * (every[:, u] == every[:, v]) for u, v in zip(*penalties.nonzero(), strict=True))
    quotas = []
    for cost in (1, 30, 1000):
        members = rng.permutation(12)[:6]
        quotas.append(rc.Quota(members.tolist(), most=2, cost=cost))
        totals = totals + cost * sum(np.maximum((every[:, members] == c).sum(axis=1) - 2, 0) for c in range(3))
    assert search(penalties + penalties.T, 3, 20_000, quotas=quotas).objective == totals.min()


def repair_cost(seed, n=120, colors=6):
    """Vertices in one row are alike in every quota, so each of three pins is mended by one swap within its row."""
    rng, rows = np.random.default_rng(seed), np.arange(n).reshape(-1, colors)
    members = [rng.permutation(rows)[:8].ravel().tolist() for _ in range(12)]
    rules = {"quotas": [rc.Quota(each, least=8, most=8, cost=5) for each in members], "capacity": n // colors}
    change = {"start": [v % colors for v in range(n)], "pin": {0: 1, 7: 2, 14: 5}, "move_cost": 1}
    return search(without_pairs(n), colors, 500_000, **rules, **change).objective


def test_a_repair_is_usually_as_good_as_the_obvious_swaps():
    assert np.median([repair_cost(seed) for seed in range(5)]) == 6


def test_messages_and_dense_groups_do_not_both_count_one_relation():
    instance = rc.Instance.from_pairs({(1, 3): np.inf, (2, 4): 0.5, (3, 4): 1}, vertices=range(5), default_penalty=0)
    relations = [
        rc.Relation([(0, 1, 3), (2, 1, 4), (2, 4, 2)], [[0, -1], [0, 1]]),
        rc.Relation([(3, 0, 4)], [[1, 5], [-1, 0]]),
    ]
    result = search(instance, 2, 100_000, relations=relations)
    assert result.lower_bound <= result.objective == -5
