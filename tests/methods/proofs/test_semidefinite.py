import math
import os
import pickle
import signal
import threading

import networkx as nx
import numpy as np
import pytest
import threadpoolctl
from oracles import CONSTRAINTS, RULES, Problem, close, random_matrix, random_problem

import robust_coloring as rc
from robust_coloring.methods import plans
from robust_coloring.methods.proofs.feasibility import find_briefly
from robust_coloring.methods.proofs.semidefinite import bound, branching, relaxation
from robust_coloring.methods.proofs.semidefinite.blocks import Blocks
from robust_coloring.methods.run import Run
from robust_coloring.model.result import latest_bound


def mixed_problem(seed, storage=None):
    random = np.random.default_rng([seed, 1])
    kinds = [kind for kind in CONSTRAINTS + RULES if random.random() < (0.5 if kind == "signed" else 0.15)]
    return random_problem(seed, storage, kinds, n=7)


@pytest.fixture
def raw_bounds(monkeypatch):
    """The bounds as they are announced, with a poor coloring in hand, so that the optimum does not cap them."""
    bounds, raise_bound = [], Run.raise_bound

    def spy(run, value):
        bounds.append(value + run.constraints.unavoidable_cost)
        raise_bound(run, value)

    monkeypatch.setattr(Run, "raise_bound", spy)
    return bounds


def check_bounds(problem, method, bounds):
    """Returns whether a bound came within 1% of the optimum."""
    bounds.clear()
    optimum = problem.optimum()
    if optimum < math.inf:
        result = rc.solve(problem.instance, problem.colors, method=method, threads=1, **problem.options)
        if problem.instance.n == len(problem.matrix):
            problem.verify(result, optimum)
    best, rounding = max(bounds, default=-math.inf), -1e-15 * np.minimum(problem.matrix, 0).sum()
    assert best <= optimum + 1e-14 * abs(optimum) + rounding
    return optimum < math.inf and best >= optimum - 0.01 * abs(optimum)


def test_the_bound_holds_for_every_sign_scale_and_rule(highs_in_process, raw_bounds):
    assert sum(check_bounds(mixed_problem(seed), "relaxed", raw_bounds) for seed in range(120)) > 30


@pytest.mark.parametrize("form", ["bound_in_low_rank", "bound_as_matrices"])
def test_blocks_hold_for_every_sign_scale_and_rule(monkeypatch, raw_bounds, form):
    def plan(run):
        find_briefly(run)
        if run.best is not None and run.colors > 1 and (run.instance.storage == "sparse" or "low" in form):
            budget = run.budget.part(1, 10_000)
            getattr(Blocks(run, budget, largest=20 if seed % 2 else 5), form)(budget, 0.01)

    monkeypatch.setitem(plans.PLANS, "search", plan)
    tight = 0
    for seed in range(120):
        problem = mixed_problem(seed, "dense")
        pairs = [(u, v, problem.matrix[u, v]) for u, v in np.argwhere(np.triu(problem.matrix)).tolist()]
        if seed % 5:  # vertices with no pairs, which the oracle can ignore, make the storage sparse
            problem.options.clear()
            problem.instance = rc.Instance.from_pairs(pairs, vertices=range(20), default_penalty=0)
        tight += check_bounds(problem, "search", raw_bounds)
    assert tight > 10


def test_the_bound_holds_however_wrong_the_eigenvectors_are(highs_in_process, raw_bounds, monkeypatch):
    eigh, random = np.linalg.eigh, np.random.default_rng(1)

    def rough(matrix):
        values, vectors = eigh(matrix)
        return values, vectors + 0.02 * random.normal(size=vectors.shape)

    monkeypatch.setattr(np.linalg, "eigh", rough)
    for seed in range(30):
        check_bounds(mixed_problem(seed), "relaxed", raw_bounds)


@pytest.mark.parametrize("factor", [1e-290, 1e140])
@pytest.mark.parametrize("low_rank", [False, True])
def test_extreme_scales(highs_in_process, raw_bounds, monkeypatch, factor, low_rank):
    monkeypatch.setattr(bound, "LARGEST_MATRIX", 0 if low_rank else 100)
    matrix = (random_matrix(9, 1, 0) - 0.3) * factor * (1 - np.eye(9))
    check_bounds(Problem(rc.Instance.from_matrix(matrix), matrix, 2), "relaxed", raw_bounds)


@pytest.mark.parametrize("most_memory", [0, 1e8])
def test_branching_agrees_with_brute_force(highs_in_process, raw_bounds, monkeypatch, most_memory):
    """With no cuts and tiny leaves, so that it has to branch in every way."""
    monkeypatch.setattr(branching, "LEAF_COLORINGS", 20)
    monkeypatch.setattr(branching, "MOST_MEMORY", most_memory)
    if most_memory:
        monkeypatch.setattr(relaxation.Relaxation, "renew_cuts", lambda *_: None)
    for seed in range(most_memory > 0, 70, 2):
        problem = mixed_problem(seed)
        optimum = problem.optimum()
        if optimum < math.inf and 1 < problem.colors <= 3:
            result = rc.solve(problem.instance, problem.colors, method="tree", threads=1, **problem.options)
            assert result.status == "optimal", seed
            problem.verify(result, optimum)


@pytest.mark.parametrize(
    ("n", "colors", "shift", "options"),
    [(26, 2, 0, {}), (22, 2, 0.5, {"even": True}), (20, 3, 0, {"pin": {0: 2, 1: 0}}), (16, 6, 0.5, {})],
)
def test_branching_agrees_with_the_cores(highs_in_process, n, colors, shift, options):
    instance = rc.Instance.from_matrix(random_matrix(n, n, 0.005) - shift)
    one, other = (rc.solve(instance, colors, method=method, threads=1, **options) for method in ("tree", "branch"))
    assert one.status == other.status == "optimal"
    assert one.objective == close(other.objective)


def test_sixty_vertices_in_two_colors_are_proved():
    result = rc.solve(rc.Instance.from_matrix(random_matrix(60, 2, 0)), 2, method="exact", iterations=10**7, threads=1)
    assert result.status == "optimal"


def test_the_low_rank_form_reaches_the_known_value_of_a_torus():
    """An odd cycle of m edges relaxes to m (1 - cos(pi / m)) / 2, and a torus to the sum over its cycles."""
    side = 41
    pairs = [(u, v, 0.5) for u, v in nx.grid_2d_graph(side, side, periodic=True).edges]
    instance = rc.Instance.from_pairs([*pairs, ((0, 0), "leaf", math.sqrt(0.2))])  # so that no bound is rounded up
    relaxed = 0.5 * side**2 * (1 - math.cos(math.pi / side))
    result = rc.solve(instance, 2, iterations=600_000, threads=1)
    assert 0.8 * relaxed < result.lower_bound <= relaxed


def communities():
    graph = nx.planted_partition_graph(8, 25, 0.6, 0.003, seed=1)
    return rc.Instance.from_pairs((u, v, 1 + (u * v % 7) / 7) for u, v in graph.edges)


def test_the_default_method_bounds_a_network_and_repeats():
    seen = []
    one = rc.solve(communities(), 5, iterations=500_000, threads=1, callback=seen.append)
    other = rc.solve(communities(), 5, iterations=500_000, threads=1)
    assert (one.lower_bound, one.coloring) == (other.lower_bound, other.coloring)
    assert one.lower_bound > 2 * rc.solve(communities(), 5, method="search", iterations=20_000).lower_bound
    seconds, bounds = np.array(one.bound_history).T
    assert len(bounds) > 2
    assert (np.diff(seconds) >= 0).all()
    assert (np.diff(bounds) > 0).all()
    assert bounds[-1] == one.lower_bound
    # Callbacks hear only of better colorings, and the progress line looks the bound up.
    assert [each.objective for each in seen] == [objective for _, objective in one.history]
    assert seen[0].lower_bound < latest_bound(seen[0]) == one.lower_bound
    assert pickle.loads(pickle.dumps(seen[0])).objective == seen[0].objective


def test_the_default_method_gives_the_bound_at_most_a_quarter(monkeypatch):
    spent = []

    def measured(run, *arguments, **options):
        before = run.budget.spent
        bound.semidefinite_bound(run, *arguments, **options)
        spent.append(run.budget.spent - before)

    monkeypatch.setattr(plans, "semidefinite_bound", measured)
    monkeypatch.setattr(plans, "_search", lambda *_, **__: None)
    rc.solve(rc.Instance.from_matrix(random_matrix(170, 1, 0.02)), 6, iterations=800_000, threads=1)
    assert 100_000 < sum(spent) <= 200_000


def test_sizes_tighten_the_bound(highs_in_process):
    instance = rc.Instance.from_matrix(-random_matrix(12, 1, 0))
    result = rc.solve(instance, 3, method="relaxed", even=True)
    assert result.lower_bound > 1.1 * rc.solve(instance, 3, even=True).objective


def test_blas_keeps_to_one_thread_and_is_put_back(highs_in_process, monkeypatch):
    def threads():
        return [each["num_threads"] for each in bound.one_blas_thread.controller.select(user_api="blas").info()]

    eigh, seen = np.linalg.eigh, set()
    monkeypatch.setattr(np.linalg, "eigh", lambda matrix: seen.update(threads()) or eigh(matrix))
    with threadpoolctl.threadpool_limits(2, "blas"):
        before = threads()
        rc.solve(rc.Instance.from_matrix(random_matrix(12, 1, 0)), 3, method="relaxed")
        assert (seen, threads()) == ({1} if before else set(), before)


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_ends_the_bound_and_leaves_no_thread(highs_in_process, monkeypatch):
    eigh, before = np.linalg.eigh, threading.active_count()
    monkeypatch.setattr(np.linalg, "eigh", lambda matrix: os.kill(os.getpid(), signal.SIGINT) or eigh(matrix))
    result = rc.solve(rc.Instance.from_matrix(random_matrix(12, 1, 0)), 3, method="relaxed")
    assert (result.status, result.stop_reason, threading.active_count()) == ("feasible", "interrupted", before)


def test_the_factored_form_holds_for_every_sign_scale_and_rule(monkeypatch, raw_bounds):
    def plan(run):
        find_briefly(run)
        if run.best is not None and run.instance.n:
            bound._bound_factored(run, run.budget.part(1, 25), 0)

    monkeypatch.setitem(plans.PLANS, "search", plan)
    announced = 0
    for seed in range(150):
        check_bounds(mixed_problem(seed), "search", raw_bounds)
        announced += bool(raw_bounds)
    assert announced > 30


def test_the_bound_of_a_large_matrix_rises_gradually_with_its_budget(monkeypatch):
    def plan(run):
        find_briefly(run)
        bound.semidefinite_bound(run, 1, 0.01)

    monkeypatch.setitem(plans.PLANS, "search", plan)
    instance = rc.Instance.from_matrix(random_matrix(300, 1, 0))
    budgets = 25_000, 50_000, 200_000, 500_000  # only the last allows eigendecompositions
    bounds = [rc.solve(instance, 10, method="search", iterations=work, threads=1).lower_bound for work in budgets]
    assert bounds == sorted(bounds)
    assert bounds[0] > 0.6 * bounds[-1] and bounds[2] > 0.93 * bounds[-1]


def test_without_memory_for_a_matrix_there_is_still_an_answer(highs_in_process, monkeypatch):
    monkeypatch.setattr(bound, "available_memory", lambda: 1000)
    monkeypatch.setattr(relaxation.Relaxation, "__init__", lambda *_: pytest.fail("the matrices were made"))
    assert rc.solve(rc.Instance.from_matrix(random_matrix(30, 1, 0)), 6, method="relaxed").status == "feasible"
