"""Negative color costs, against trying every coloring."""

import itertools
import math
import random

import numpy as np
import pytest
from oracles import Problem, random_matrix, random_problem

import robust_coloring as rc
from robust_coloring.applications import color_map, form_groups, schedule_exams

KINDS = [(), ("forbid", "pin"), ("together", "move_cost", "start"), ("signed", "capacity", "sizes")]


def with_gains(seed):
    problem, draw = random_problem(seed, kinds=KINDS[seed % 4], n=2 + seed % 5), np.random.default_rng(seed)
    scale = np.abs(problem.matrix[np.isfinite(problem.matrix)]).max() or 1
    costs = draw.integers(-4, 3, (len(problem.matrix), problem.colors)) * scale * draw.choice([1, 0.3])
    problem.options["color_costs"] = dict(enumerate(costs.tolist()))
    return problem


@pytest.mark.parametrize("method", ["auto", "search", "exact", "milp"])
def test_the_objective_the_bound_and_the_status(method):
    for seed in range(12 if method == "milp" else 80):
        problem = with_gains(seed)
        result = rc.solve(problem.instance, problem.colors, method=method, **problem.options)
        optimum = problem.optimum()
        problem.verify(result, optimum)
        if method == "exact":
            assert result.status == ("optimal" if math.isfinite(optimum) else "infeasible")
        if result.coloring is not None:
            costs = problem.options["color_costs"]
            assert result.color_cost == math.fsum(costs[v][k] for v, k in result.coloring.items())
            assert rc.check(problem.instance, result, **problem.options).objective == result.objective


def test_a_matrix_a_few_entries_and_a_file_agree(cli, saved):
    instance, matrix = rc.Instance.from_pairs([("a", "b")], default_penalty=0), np.array([[0, -2, 1], [0, -3, np.inf]])
    for costs in (matrix, {"a": {1: -2, 2: 1}, "b": {1: -3, 2: math.inf}}):
        result = rc.solve(instance, 3, color_costs=costs)
        assert (result.status, result.color_cost, result.lower_bound) == ("optimal", -3, -3)
    costs = "--color-costs", saved("vertex,color,cost\na,1,-2\na,2,1\nb,1,-3\nb,2,inf\n", "costs.csv")
    found = cli("solve", saved("a,b\n"), "-c", 3, *costs, "-o", "plan.csv", "--json").json
    assert (found["status"], found["objective"], found["coloring"]) == ("optimal", -3, {"a": 0, "b": 1})
    assert cli("check", saved("a,b\n"), "plan.csv", *costs, "--json").json["objective"] == -3
    assert "at least 0" in cli("solve", saved("a,b\n"), "-c", 3, "--even", "--sizes", saved("a,-1\n", "s.csv")).err


def test_memory_does_not_follow_the_colors():
    result = rc.solve(rc.Instance.from_pairs([(0, 1)]), 10**7, color_costs={0: {5000: -1}, 1: {5000: -2.5}})
    assert (result.status, result.objective, result.coloring[1]) == ("optimal", -2.5, 5000)


def test_each_step_of_a_sweep_has_only_its_own_colors():
    matrix, costs = random_matrix(6, 3, 0.1), np.random.default_rng(1).integers(-5, 3, (6, 4))
    instance = rc.Instance.from_matrix(matrix)
    for step in rc.sweep(instance, range(1, 5), color_costs=costs, method="exact").results:
        problem = Problem(instance, matrix, step.colors, {"color_costs": dict(enumerate(costs[:, : step.colors]))})
        problem.verify(step, problem.optimum())


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_the_exported_programme_has_the_same_optimum(tmp_path, name):
    highs = pytest.importorskip("highspy").Highs()
    matrix, costs = random_matrix(6, 3, 0.1), dict(enumerate(np.random.default_rng(1).integers(-5, 3, (6, 3))))
    problem = Problem(rc.Instance.from_matrix(matrix), matrix, 3, {"color_costs": costs})
    rc.export_milp(problem.instance, 3, tmp_path / name, color_costs=costs)
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / name))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(problem.optimum(), rel=1e-4)


STUDENTS = dict(enumerate(map(list, ["ab", "bc", "de", "ef", "af"])))
APPLICATIONS = {
    "groups": lambda **given: form_groups(list("abcdef"), 3, **given),
    "rounds": lambda **given: form_groups(list("abcdef"), 3, rounds=2, together=[("a", "b")], **given),
    "exams": lambda **given: schedule_exams(STUDENTS, 3, balance=1, **given),
    "map": lambda **given: color_map(rc.Instance.from_pairs(list(itertools.pairwise("abcdef"))), 3, **given),
}


@pytest.mark.parametrize("name", APPLICATIONS)
def test_an_application_gives_the_plan_of_the_same_costs_raised(name):
    for seed in range(4):
        draw = random.Random(seed)
        costs = {label: [draw.randint(0, 6) for _ in range(3)] for label in "abcdef"}
        lowered = {label: [cost - 5 for cost in own] for label, own in costs.items()}
        high, low = (APPLICATIONS[name](color_costs=c, iterations=50_000, threads=1).result for c in (costs, lowered))
        assert low.objective == pytest.approx(high.objective - (60 if name == "rounds" else 30))
        assert low.lower_bound <= low.objective and (low.status == "optimal") == (low.gap == 0)


def test_gains_are_refused_where_people_sit_out():
    with pytest.raises(rc.InputError, match="cannot be negative where people sit out"):
        form_groups(list("abcde"), 2, size=2, rounds=2, sit_out=True, color_costs={"a": [-1, 0]}, iterations=1000)
