"""Parts under terms against brute force, and packing and coarsening against planted answers."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg
from oracles import TERMS, Problem, close, random_problem

import robust_coloring as rc


def search(instance, colors, iterations, **options):
    return rc.solve(instance, colors, method="search", iterations=iterations, **{"threads": 1} | options)


def shifted(options, by):
    return {
        "relations": [replace(term, pairs=np.array(term.pairs) + by) for term in options.get("relations", ())],
        "quotas": [replace(term, vertices=np.array(term.vertices) + by) for term in options.get("quotas", ())],
        "pin": {v + by: color for v, color in options.get("pin", {}).items()},
    }


def small_problems(seed, count):
    """All with three colors, and with costs of one magnitude."""
    random = np.random.default_rng(seed)
    while count:
        kinds = {"signed", "pin", *random.choice(TERMS, random.integers(3))}
        problem = random_problem(int(random.integers(1 << 30)), "sparse", kinds, n=5)
        magnitudes = abs(problem.matrix[np.isfinite(problem.matrix)])
        if problem.colors == 3 and magnitudes.max() < 10 and problem.optimum() < math.inf:
            count -= 1
            yield problem


@pytest.mark.parametrize("seed", range(6))
def test_parts_that_terms_tie_together_are_each_solved_exactly(seed):
    """Sixty vertices are far beyond branching unless they fall apart."""
    parts = list(small_problems(seed, 12))
    options = {"relations": [], "quotas": [], "pin": {}}
    for place, part in enumerate(parts):
        own = shifted(part.options, 5 * place)
        options = {name: given | own[name] if name == "pin" else given + own[name] for name, given in options.items()}
    matrix = scipy.linalg.block_diag(*(part.matrix for part in parts))
    pairs = [(u, v, matrix[u, v]) for u, v in np.argwhere(np.triu(matrix)).tolist()]
    whole = Problem(rc.Instance.from_pairs(pairs, vertices=range(60)), matrix, 3, options)
    result = rc.solve(whole.instance, 3, iterations=200_000, threads=1, **options)
    optimum = sum(part.optimum() for part in parts)
    whole.verify(result, optimum)
    assert (result.status, result.objective) == ("optimal", close(optimum, 1e-12))


def test_a_term_keeps_the_vertices_that_it_names_in_one_part():
    """Alone, each triangle would do best with two of color 0."""
    pairs = [(u, v, 1) for first in (0, 3) for u, v in itertools.combinations(range(first, first + 3), 2)]
    matrix = scipy.linalg.block_diag(*[1 - np.eye(3)] * 2, np.zeros((2, 2)))
    instance, costs = rc.Instance.from_pairs(pairs, vertices=range(8)), {v: [0, 2] for v in range(6)}
    quota = rc.Quota([0, 1, 2, 3, 4, 5, 7], most=[2, 7])
    result = rc.solve(instance, 2, method="exact", color_costs=costs, quotas=[quota])
    plain = Problem(instance, matrix, 2, {"color_costs": costs})
    allowed = plain.colorings()[(plain.colorings()[:, [0, 1, 2, 3, 4, 5, 7]] == 0).sum(axis=1) <= 2]
    assert (result.status, result.objective) == ("optimal", plain.objectives(allowed).min())


def exact_packing(seed, totals, members):
    """Sizes that fill each class to its total, and the hidden class of each."""
    random = np.random.default_rng(seed)
    cuts = [np.sort(random.choice(np.arange(1, total), members - 1, replace=False)) for total in totals]
    sizes = np.concatenate([np.diff([0, *each, total]) for each, total in zip(cuts, totals, strict=True)])
    order = random.permutation(len(sizes))
    return sizes[order], order // members


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", ["capacity", "tenths", "unequal", "min_size", "rules", "quota"])
@pytest.mark.parametrize(("colors", "members"), [(12, 3), (30, 4)])
def test_sizes_that_fill_every_class_exactly_are_packed(colors, members, kind, seed):
    totals = 1000 + 37 * np.arange(colors) * (kind == "unequal")
    sizes, hidden = exact_packing(seed, totals, members)
    n, scale, conflicts = len(sizes), 10 if kind == "tenths" else 1, []
    rules = {"sizes": sizes / scale, "min_size" if kind == "min_size" else "capacity": totals / scale}
    if kind == "quota":
        rules = {"quotas": [rc.Quota(dict(enumerate(sizes.tolist())), most=1000)]}
    if kind == "rules":
        conflicts = [(v, v + 1) for v in range(n - 1) if hidden[v] != hidden[v + 1]]
        rules["sizes"] = np.r_[sizes, 0]
        rules |= {"pin": {0: hidden[0], 1: hidden[1]}, "forbid": {v: [(hidden[v] + 1) % colors] for v in range(n)}}
    instance = rc.Instance.from_pairs(conflicts, vertices=range(n + (kind == "rules")))
    found = search(instance, colors, 2_000_000, seed=seed, callback=lambda _: True, **rules).array[:n]
    assert np.bincount(found, sizes).tolist() == totals.tolist()
    assert all(found[u] != found[v] for u, v in conflicts)
    if kind == "rules":
        assert found[:2].tolist() == hidden[:2].tolist()
        assert (found != (hidden + 1) % colors).all()


def ring_of_trees(count, size):
    """Wishes along random trees, whose roots form a ring. Any tree is cut as cheaply as the ring, but unevenly."""
    random = np.random.default_rng(1)
    edges = [
        (first + v, first + int(random.integers(v))) for first in range(0, count * size, size) for v in range(1, size)
    ]
    return edges + [(first, (first + size) % (count * size)) for first in range(0, count * size, size)]


def wishes(edges, n, **others):
    return rc.Instance.from_pairs({**dict.fromkeys(edges, -1.0), **others.get("pairs", {})}, vertices=range(n))


@pytest.mark.parametrize(
    "rules",
    [
        {"capacity": 400},
        {"even": True, "threads": 2},
        {"min_size": 400},
        {"capacity": [200, 600, 300, 500]},
        {"capacity": 40, "sizes": np.full(1600, 0.1)},
        {"capacity": 400, "pin": {0: 3, 400: 1, 800: 0}},
        {"capacity": 400, "together": [(1, 99), (5, 7)]},
        {"quotas": [rc.Quota(range(1600), most=400)]},
    ],
    ids=lambda rules: "-".join(rules),
)
def test_a_sparse_network_is_cut_between_its_pieces(rules):
    edges = ring_of_trees(16, 100)
    result = search(wishes(edges, 1600), 4, 150_000, seed=1, **rules)
    assert sum(result.coloring[u] != result.coloring[v] for u, v in edges) == 4


def test_coarsening_keeps_conflicts_and_pays_for_penalties_in_a_matrix():
    edges, matrix = ring_of_trees(16, 100), np.zeros((1600, 1600))
    matrix[tuple(np.transpose(edges))] = -1
    matrix[50, 1550], matrix[350, 450] = np.inf, 5
    result = search(rc.Instance.from_matrix(matrix + matrix.T), 4, 300_000, seed=1, capacity=400)
    assert result.rigidity == 4 - len(edges)


def test_coarsening_repeats_under_a_work_budget():
    instance = wishes(ring_of_trees(15, 70), 1050)
    first, second = (search(instance, 8, 60_000, seed=3, even=True, threads=3) for _ in range(2))
    assert first.coloring == second.coloring
