"""Penalties that are products of weights, and bounds that are rounded up to the unit of the costs."""

import itertools
import math

import numpy as np
import pytest
from oracles import ClassTerm, PairTerm, Problem

import robust_coloring as rc
from robust_coloring.methods import plans
from robust_coloring.methods.highs.master import HighsMaster
from robust_coloring.methods.proofs.bounds import quick_bound
from robust_coloring.methods.proofs.explicit import Explicit
from robust_coloring.methods.proofs.feasibility import find_briefly
from robust_coloring.methods.proofs.partition import Partition
from robust_coloring.methods.proofs.semidefinite.branching import branch_on_relaxation
from robust_coloring.model.instance import storage_of
from robust_coloring.model.products import as_product
from robust_coloring.model.units import is_exact, unit_of

WEIGHTS = {
    "whole": lambda random, n: random.integers(1, 12, n),
    "with zeros": lambda random, n: random.integers(0, 3, n),
    "one heavy": lambda random, n: np.r_[random.integers(1, 6, n - 1), 40],
    "multiples": lambda random, n: 6 * random.integers(1, 9, n),
    "tenths": lambda random, n: 0.1 * random.integers(1, 30, n),
    "thirds": lambda random, n: random.integers(1, 9, n) / 3,
    "any": lambda random, n: random.random(n),
    "nearly whole": lambda random, n: random.integers(1, 5, n) + 1e-7 * random.random(n),
    "large": lambda random, n: 3e6 + random.integers(0, 4, n),
    "huge": lambda random, n: 1e15 * random.integers(1, 9, n),
    "wide": lambda random, n: 10.0 ** random.integers(-9, 9, n),
    "tiny": lambda random, n: 1e-30 * random.integers(1, 9, n),
    "negative": lambda random, n: -random.integers(1, 9, n),
    "of both signs": lambda random, n: random.integers(-5, 9, n),
}


def product_matrix(weights, conflicts):
    matrix = np.where(conflicts | conflicts.T, np.inf, np.outer(weights, weights))
    np.fill_diagonal(matrix, 0)
    return matrix


def written_in_each_way(matrix, weights):
    n = len(matrix)
    pairs = list(itertools.combinations(range(n), 2))
    yield rc.Instance.from_matrix(matrix)
    yield rc.Instance.from_pairs([(u, v, matrix[u, v]) for u, v in pairs], vertices=range(n))
    if weights.min() >= 0:
        conflicts = [pair for pair in pairs if matrix[pair] == np.inf]
        yield rc.Instance.from_pairs(conflicts, vertices=range(n), weights=dict(enumerate(weights.tolist())))


def assert_true_claims(monkeypatch, problem):
    optimum = problem.optimum()
    problem.verify(rc.solve(problem.instance, problem.colors, iterations=20_000, **problem.options), optimum)
    with monkeypatch.context() as patched:
        # With no coloring in hand, nothing caps a bound that is too high.
        patched.setitem(plans.PLANS, "search", quick_bound)
        bound = rc.solve(problem.instance, problem.colors, method="search", **problem.options).lower_bound
    assert bound is None or bound <= optimum + 1e-13 * (abs(optimum) - np.minimum(problem.matrix, 0).sum())


@pytest.mark.parametrize("kind", WEIGHTS)
def test_claims_about_products_agree_with_brute_force(monkeypatch, kind):
    for seed in range(12):
        random = np.random.default_rng(seed)
        n, colors = random.integers(4, 8), int(random.integers(2, 5))
        weights = WEIGHTS[kind](random, n).astype(float)
        matrix = product_matrix(weights, random.random((n, n)) < random.choice([0, 0.1, 0.35]))
        options = [{}, {}, {"together": [[0, 1]]}, {"pin": {0: 1}, "capacity": [n - 2] * colors}][seed % 4]
        for instance in written_in_each_way(matrix, weights):
            assert_true_claims(monkeypatch, Problem(instance, matrix, colors, options))


@pytest.mark.parametrize("unit", [1, 7, 0.1, 0.25, 1 / 3, 1e-9, 3e14, 2.0**60])
@pytest.mark.parametrize("least", [0, -4])
def test_claims_about_multiples_agree_with_brute_force(monkeypatch, unit, least):
    for seed in range(12):
        random = np.random.default_rng(seed)
        upper = np.triu(unit * random.integers(least, 6, (6, 6)), 1).astype(float)
        other = unit * random.choice([1, 0.5, math.pi])
        table, pairs = other * random.integers(0, 4, (3, 3)), np.array([[0, 1], [2, 3]])
        options = [
            {},
            {"color_costs": {v: (other * random.integers(0, 4, 3)).tolist() for v in range(6)}},
            {"relations": [PairTerm("table", pairs, np.array([2, 3]), table, None)]},
            {"quotas": [ClassTerm("range", np.arange(5), np.ones(5), other, [0], [1])]},
        ][seed % 4]
        assert_true_claims(monkeypatch, Problem(rc.Instance.from_matrix(upper), upper + upper.T, 3, options))


def by_partition(run):
    find_briefly(run)
    Partition(report_to(run), HighsMaster, Explicit.of(run.instance, run.constraints, run.colors), run.best,
              run.objective, run.unit, math.inf, 1e8, math.inf).solve()  # fmt: skip


def report_to(run):
    def receive(kind, value):
        if kind == "coloring":
            run.offer(value)
        elif kind == "bound":
            run.raise_bound(value)

    return receive


def by_relaxation(run):
    find_briefly(run)
    branch_on_relaxation(run, 1)


@pytest.mark.parametrize("plan", [by_partition, by_relaxation])
@pytest.mark.parametrize("unit", [7, 0.1, 1 / 3])
def test_proofs_that_prune_by_the_unit_reach_the_optimum(monkeypatch, plan, unit):
    monkeypatch.setitem(plans.PLANS, "exact", plan)
    for seed in range(6):
        upper = np.triu(unit * np.random.default_rng(seed).integers(-(seed % 2), 4, (9, 9)), 1).astype(float)
        problem = Problem(rc.Instance.from_matrix(upper), upper + upper.T, 3)
        result = rc.solve(problem.instance, 3, method="exact", iterations=10**7, threads=1)
        problem.verify(result, problem.optimum())
        assert result.status == "optimal"


@pytest.mark.parametrize("kind", ["whole", "with zeros", "multiples", "tenths", "any", "large", "negative"])
@pytest.mark.parametrize("density", [0, 0.3, 0.7])
def test_a_product_is_recognized_and_nothing_else_is(kind, density):
    random = np.random.default_rng(1)
    weights = WEIGHTS[kind](random, 60).astype(float)
    matrix = product_matrix(weights, random.random((60, 60)) < density)
    for instance in itertools.islice(written_in_each_way(matrix, weights), 2):
        found = as_product(storage_of(instance)).to_matrix()
        assert found == pytest.approx(matrix, rel=4e-15 if kind in ("tenths", "any") else 0, abs=0)
    u, v = np.argwhere(np.isfinite(matrix) & (matrix > 0))[-1]
    matrix[u, v] = matrix[v, u] = matrix[u, v] * (1 + 1e-13)
    assert as_product(storage_of(rc.Instance.from_matrix(matrix))) is None


@pytest.mark.parametrize(
    ("costs", "unit"),
    [
        ([12, -18, 0, np.inf], 6),
        ([0.3, 0.7, 1.1], 0.1),
        ([0.5, 1.25], 0.25),
        ([1, math.sqrt(2)], 0),
        ([2, 4 + 1e-12], 0),
        ([0, np.inf], np.inf),
    ],
)
def test_units(costs, unit):
    assert unit_of(np.array(costs, float)) == pytest.approx(unit, rel=1e-14)


def test_costs_that_are_only_nearly_whole_are_not_taken_for_exact():
    assert not is_exact(unit_of(np.array([2, math.nextafter(4, 5)])))


def test_a_bound_is_rounded_up_whatever_the_unit(monkeypatch):
    monkeypatch.setitem(plans.PLANS, "search", quick_bound)
    upper = np.triu(np.random.default_rng(0).integers(1, 9, (40, 40)), 1)
    bounds = [rc.solve(unit * upper, 7, method="search").lower_bound / unit for unit in (1, 10, 0.1)]
    assert bounds == pytest.approx([round(bounds[0])] * 3, rel=1e-12)


@pytest.mark.parametrize("scale", [1, 0.01])
def test_the_classes_of_a_queen_graph_are_leveled_exactly(scale):
    squares = np.array(list(itertools.product(range(10), repeat=2)))
    gaps = np.abs(squares[:, None] - squares)
    weights = np.arange(1, 101)
    matrix = scale * product_matrix(weights, (gaps == 0).any(axis=2) | (gaps[..., 0] == gaps[..., 1]))
    result = rc.solve(matrix, 17, iterations=3_000_000, threads=1)
    assert result.status == "optimal"
    assert sorted(np.bincount(result.array, weights)) == [297] * 16 + [298]
