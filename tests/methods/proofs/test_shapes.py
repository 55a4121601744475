"""A shape that gives only its cost must be safe. Each shape is stripped to that, and compared with all colorings."""

import math
import pickle

import numpy as np
import pytest
from oracles import CLASS_SHAPES, PAIR_SHAPES, TERMS, close, random_problem

import robust_coloring as rc
from robust_coloring.methods import plans
from robust_coloring.methods.proofs.rules import RuleLearner
from robust_coloring.model import shapes
from robust_coloring.model.shapes.class_shape import ClassShape
from robust_coloring.model.shapes.pair_shape import PairShape
from robust_coloring.model.terms import ClassTerm, PairTerm


@pytest.fixture(params=TERMS)
def stripped(request, monkeypatch):
    """The name of a shape that is left with its cost, and with what it needs to read its data."""
    name = request.param
    if name in PAIR_SHAPES:
        listed, base, kept = shapes.PAIR_SHAPES, PairShape, ("costs", "checked_table")
    else:
        listed, base, kept = shapes.CLASS_SHAPES, ClassShape, ("breaches", "least_kind")
    monkeypatch.setitem(listed, name, type("Stripped", (base,), {each: getattr(listed[name], each) for each in kept})())
    return name


def solve_and_verify(problem, method):
    result = rc.solve(problem.instance, problem.colors, method=method, threads=1, **problem.options)
    optimum = problem.optimum()
    if result.status == "infeasible":
        assert optimum == math.inf
    else:
        assert result.lower_bound <= optimum or result.lower_bound == close(optimum, 1e-12)
    if result.coloring is not None:
        assert result.objective == close(problem.objectives(result.array[None])[0], 1e-12)
    if result.status == "optimal":
        assert result.objective == close(optimum, 1e-12)
    return result


def test_the_oracle_draws_every_shape():
    assert (tuple(shapes.PAIR_SHAPES), tuple(shapes.CLASS_SHAPES)) == (PAIR_SHAPES, CLASS_SHAPES)


@pytest.mark.parametrize("method", ["auto", "exact", "milp", "compact", "relaxed"])
def test_a_stripped_shape_makes_no_false_claim(highs_in_process, stripped, method):
    results = [solve_and_verify(random_problem(seed, kinds=[stripped], n=5), method) for seed in range(12)]
    assert any(result.coloring is not None for result in results)


def test_a_formula_without_a_shapes_clauses_makes_no_false_claim(stripped, monkeypatch):
    monkeypatch.setitem(plans.PLANS, "search", lambda run: RuleLearner(run).take_turn(run.budget.part(1, 1e6)))
    results = [solve_and_verify(random_problem(seed, kinds=[stripped], n=5), "search") for seed in range(40)]
    assert any(result.coloring is not None for result in results)


def test_the_default_floor_is_what_each_pair_can_gain():
    table = np.array([[1.0, -2], [3, 0]])
    term = PairTerm("table", np.array([[0, 1], [1, 2]]), np.array([2.0, -1]), table).checked(0, 3, 2, None)
    assert PairShape.floor(term.definition, term) == term.floor() == 2 * -2 + -1 * 3


def test_a_shape_without_rows_is_not_exported(stripped, tmp_path):
    if stripped in PAIR_SHAPES:
        options = {"relations": [PairTerm(stripped, [[0, 1]], [1], np.eye(2))]}
    else:
        options = {"quotas": [ClassTerm(stripped, [0, 1], [1, 1], 1, kinds=[0, 1])]}
    with pytest.raises(rc.InputError, match="cannot be written as linear rows"):
        rc.export_milp(rc.Instance.from_matrix(np.zeros((2, 2))), 2, tmp_path / "model.lp", **options)


def test_a_pickled_term_names_its_module_and_no_shape_class():
    for term, module in (PairTerm("before", [[0, 1]], [1]), b"pair"), (ClassTerm("lone", [0], [1], 1), b"class"):
        saved = pickle.dumps(term)
        assert b"model." + module + b"_terms" in saved
        assert b"shapes" not in saved
        assert pickle.loads(saved).definition is term.definition
