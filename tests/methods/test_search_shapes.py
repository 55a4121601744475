"""The search on each shape of problem, against planted answers and against the same problem written plainly."""

import itertools

import numpy as np
import pytest
import scipy.sparse
from oracles import Problem, close, random_matrix, recount

import robust_coloring as rc


def search(instance, colors, iterations, **options):
    return rc.solve(instance, colors, method="search", iterations=iterations, **{"threads": 1} | options)


def colors_of(result):
    return np.fromiter(result.coloring.values(), int)


def random_ends(n, count, seed=1):
    ends = np.unique(np.sort(np.random.default_rng(seed).integers(n, size=(count, 2))), axis=0)
    return ends[ends[:, 0] != ends[:, 1]]


def sparse(n, ends, values):
    return rc.Instance.from_matrix(scipy.sparse.coo_array((np.tile(values, 2), np.r_[ends, ends[:, ::-1]].T), (n, n)))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("colors", [2, 3, 5])
def test_a_hidden_coloring_of_a_signed_graph_is_found(colors, threads):
    n, ends = 600, random_ends(600, 6000)
    hidden = np.arange(n) % colors
    values = np.where(hidden[ends[:, 0]] == hidden[ends[:, 1]], -1.0, 1.0)
    result = search(sparse(n, ends, values), colors, 300_000, threads=threads, pin={0: 1})
    assert (result.status, result.rigidity, result.coloring[0]) == ("optimal", values[values < 0].sum(), 1)


def test_clusters_leave_the_spare_colors_empty():
    hidden = np.arange(150) % 6
    noise = np.triu(np.random.default_rng(1).normal(0, 1, (150, 150)), 1)
    matrix = np.where(hidden[:, None] == hidden, -1, 1) + noise + noise.T
    result = search(matrix, 40, 100_000)
    assert result.rigidity == close(recount(matrix, hidden))
    assert len(set(result.coloring.values())) == 6


@pytest.mark.parametrize(("n", "colors"), [(3000, 4), (3000, 300), (40_000, 8000)])
def test_even_classes_cost_little_more_than_free_ones_on_a_sparse_graph(n, colors):
    ends = random_ends(n, 8 * n)
    values = np.random.default_rng(2).random(len(ends))
    instance = sparse(n, ends, values)
    free, even = (search(instance, colors, 400_000, even=even) for even in (False, True))
    found = colors_of(even)
    assert set(np.bincount(found)) == {n // colors}
    assert even.rigidity == close(values[found[ends[:, 0]] == found[ends[:, 1]]].sum())
    assert even.rigidity <= 1.1 * free.rigidity


def test_wishes_are_met_among_thousands_of_full_classes():
    n = 24_000
    couples = np.random.default_rng(1).permutation(n).reshape(-1, 2)
    result = search(sparse(n, couples, np.full(n // 2, -1.0)), n // 4, 1_500_000, capacity=4)
    assert result.rigidity < -0.99 * n / 2


def test_unequal_sizes_that_fill_every_class_exactly_still_let_vertices_move():
    random, hidden = np.random.default_rng(3), np.arange(120) % 12
    sizes = np.repeat(random.integers(1, 6, 10), 12)
    matrix = np.where(hidden[:, None] == hidden, 0, random_matrix(120, 3, 0.02))
    result = search(matrix, 12, 1_000_000, sizes=dict(enumerate(sizes)), capacity=np.bincount(hidden, sizes))
    assert result.rigidity == 0


def test_wishes_for_company_fill_the_classes_to_their_extremes():
    matrix = -1 - 0.01 * random_matrix(60, 1, 0)
    result = search(matrix, 4, 100_000, min_size=[1, 12, 5, 5], capacity=[32, 35, 20, 20])
    shapes = itertools.product(range(1, 33), range(12, 36), range(5, 21), range(5, 21))
    most = max(sum(size**2 for size in shape) for shape in shapes if sum(shape) == 60)
    assert (np.bincount(colors_of(result)) ** 2).sum() == most


@pytest.fixture(scope="module")
def plain():
    matrix = random_matrix(150, 7, 0)
    return matrix, search(matrix, 10, 300_000, even=True).rigidity


@pytest.mark.parametrize(("factor", "constant"), [(1e-9, 0), (1e12, 0), (1, 1000), (1, 1e6)])
def test_scale_and_an_added_constant_change_nothing(plain, factor, constant):
    matrix, usual = plain
    result = search(factor * matrix + constant, 10, 300_000, even=not constant)
    assert recount(matrix, result.coloring) < 1.015 * usual


def test_one_huge_cost_that_must_be_paid_does_not_hide_the_rest(plain):
    matrix, usual = plain
    wider = np.zeros((161, 161))
    wider[:150, :150], wider[150:, 150:] = matrix, 1e9
    assert recount(matrix, search(wider, 10, 300_000).coloring) < 1.015 * usual


@pytest.mark.parametrize("huge", [1e3, 1e12])
def test_a_huge_penalty_does_as_well_as_a_conflict(huge):
    matrix = random_matrix(120, 8)
    usual = search(matrix, 22, 500_000).rigidity
    assert search(np.minimum(matrix, huge), 22, 500_000).rigidity < 1.04 * usual


def test_a_huge_wish_does_as_well_as_a_rule(plain):
    matrix, pairs = plain[0].copy(), np.arange(40).reshape(-1, 2)
    usual = search(matrix, 10, 300_000, together=pairs.tolist()).rigidity
    matrix[pairs[:, 0], pairs[:, 1]] = matrix[pairs[:, 1], pairs[:, 0]] = -1e9
    result = search(matrix, 10, 300_000)
    assert (np.ptp(colors_of(result)[pairs], axis=1) == 0).all()
    assert recount(plain[0], result.coloring) < 1.015 * usual


@pytest.mark.parametrize(("n", "threads"), [(70_000, 1), (70_000, 2), (260_000, 2)])
def test_a_large_sparse_instance_improves_on_its_first_coloring(n, threads):
    ends, random = random_ends(n, 4 * n), np.random.default_rng(1)
    values = np.where(random.random(len(ends)) < 0.2, np.inf, random.random(len(ends)))
    result = search(sparse(n, ends, values), 3, 500_000 + 2 * n, threads=threads, pin={0: 2})
    colors = colors_of(result)
    assert colors[0] == 2
    assert result.rigidity == close(values[colors[ends[:, 0]] == colors[ends[:, 1]]].sum())
    assert result.rigidity < 0.5 * result.history[0][1]


def colors_that_cost(matrix, prices):
    instance = rc.Instance.from_matrix(np.where(np.isinf(matrix), np.inf, 0))
    return instance, np.tile(np.asarray(prices, float), (len(matrix), 1))


@pytest.mark.parametrize("threads", [1, 2])
def test_hidden_large_classes_get_the_cheapest_colors(threads):
    matrix = random_matrix(400, 7, 0.5, 0)
    hidden = np.arange(60).reshape(4, 15)
    for members in hidden:
        matrix[np.ix_(members, members)] = 0
    prices = np.random.default_rng(1).permutation(60)
    instance, costs = colors_that_cost(matrix, prices)
    found = colors_of(search(instance, 60, 600_000, color_costs=costs, threads=threads, seed=1))
    assert recount(matrix, found) == 0
    assert (prices[found] < 4).sum() >= hidden.size


@pytest.mark.parametrize("seed", range(12))
def test_colors_that_cost_agree_with_brute_force(seed):
    random = np.random.default_rng(seed)
    n, colors = 8, 4
    matrix = random_matrix(n, seed, 0.35, 0)
    instance, costs = colors_that_cost(matrix, random.permutation(colors) * 10 - 5)
    costs += random.random((n, colors))
    options = {"color_costs": dict(enumerate(costs.tolist())), "forbid": {1: [seed % colors]}, "pin": {0: 2}}
    problem = Problem(instance, matrix, colors, options)
    result = search(instance, colors, 20_000, **options)
    problem.verify(result, problem.optimum())
    assert result.objective == close(problem.optimum())
