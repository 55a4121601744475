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
