"""Every proof and bound, under every shape of relation and quota, against all colorings."""

import itertools
import math

import highspy
import numpy as np
import pytest
from oracles import Problem, close, random_problem

import robust_coloring as rc
from robust_coloring.methods import plans
from robust_coloring.methods.highs.model import new_highs
from robust_coloring.methods.proofs import feasibility
from robust_coloring.methods.proofs.branching import branch
from robust_coloring.methods.proofs.rules import RuleLearner
from robust_coloring.methods.proofs.written_out import without_terms
from robust_coloring.model.terms import ClassTerm, PairTerm

INF = math.inf


def random_blocks(random, colors):
    """Some numbers may have no color."""
    blocks = random.integers(colors + 1, size=colors) if random.random() < 0.3 else None
    return blocks, colors if blocks is None else blocks.max() + 1


def random_relation(random, n, colors):
    (blocks, count), shape = random_blocks(random, colors), random.choice(["table"] * 3 + ["apart", "before"])
    pairs = np.array([random.choice(n, 2, replace=random.random() < 0.1) for _ in range(random.integers(1, 8))])
    if shape != "table":
        return PairTerm(shape, pairs[:2], random.choice([0, 1, 1, 1.5, 2], len(pairs[:2])), None, blocks)
    table = random.choice([0, 0, 0, 0.3, 1, 5, -1, INF if random.random() < 0.5 else 2], (count, count))
    if random.random() < 0.4:
        table = np.where(np.eye(count), table[0, 0], random.choice([0, 1, -2]))
    weights = random.choice([0, 1, 2, 0.7, 3 if np.isinf(table).any() else -3], len(pairs))
    return PairTerm(shape, pairs, weights, table, blocks)


def random_quota(random, n, colors):
    (blocks, count), shape = (
        random_blocks(random, colors),
        random.choice(["range"] * 4 + ["lone", "outsiders", "variety"]),
    )
    vertices, cost = random.integers(n, size=random.integers(n + 3)), random.choice([INF, 1, 0.25, 3])
    if shape != "range":
        kinds = None if shape == "lone" else random.integers(-(shape == "outsiders"), 3, len(vertices))
        amounts = random.choice([1.0, 1, 1, 0, 2], len(vertices))
        return ClassTerm(shape, vertices, amounts, cost, kinds=kinds, blocks=blocks)
    amounts = random.choice(
        [[1.0], [1, 2, -1], [0.1, 0.2, 0.3], random.normal(size=9)][random.integers(4)], len(vertices)
    )
    ranges = random.choice([1, count])
    least = random.choice([0, 1, 0.3, -1, amounts.sum() / count], ranges)
    most = least + random.choice([0, 0, 1, 2.5, INF])
    return ClassTerm(
        shape, vertices, amounts, cost, least if random.random() < 0.8 else least - INF, most, None, blocks
    )


def problem_with_terms(seed):
    random = np.random.default_rng(seed)
    n = int(random.integers(2, 8))
    kinds = [kind for kind in ("pin", "color_costs", "capacity", "even", "together") if random.random() < 0.15]
    options, colors = (plain := random_problem(seed, kinds=kinds, n=n)).options, plain.colors
    options.update({"color_costs": {0: random.random(colors).tolist()}} if "color_costs" in kinds else {})
    upper = np.triu(random.choice([0] * (seed % 20) + [INF, -2, 0.5, 1, 3, 7], (n, n)), 1)
    pairs = [(u, v, upper[u, v]) for u, v in np.argwhere(upper).tolist()]
    sparse = rc.Instance.from_pairs(pairs, vertices=range(n), default_penalty=0)
    options["relations"] = [random_relation(random, n, colors) for _ in range(random.integers(3))]
    options["quotas"] = [random_quota(random, n, colors) for _ in range(random.integers(not options["relations"], 3))]
    return Problem(sparse if seed % 3 else rc.Instance.from_matrix(upper + upper.T), upper + upper.T, colors, options)


def solve_and_verify(problem, method, **budget):
    result, optimum = (
        rc.solve(problem.instance, problem.colors, method=method, threads=1, **budget, **problem.options),
        problem.optimum(),
    )
    if result.coloring is None:
        assert result.status == "unknown" or optimum == INF
    else:
        assert result.objective == close(problem.objectives(result.array[None])[0], 1e-12)
        assert result.status == "feasible" or result.objective == close(optimum, 1e-12)
    assert result.status == "infeasible" or result.lower_bound <= optimum + 1e-12
    return result


@pytest.mark.parametrize(
    ("method", "count", "unproved"),
    [
        ("auto", 400, 0),
        ("branch", 400, 0),
        ("exact", 50, 0),
        ("milp", 70, 7),
        ("compact", 70, 7),
        ("relaxed", 60, 60),
    ],
)
def test_no_claim_is_false(highs_in_process, method, count, unproved):
    statuses = [solve_and_verify(problem_with_terms(seed), method).status for seed in range(count)]
    assert statuses.count("feasible") + statuses.count("unknown") <= unproved
    assert statuses.count("infeasible") < 0.6 * count


def test_tangents_close_in_on_a_square_with_many_totals(highs_in_process, monkeypatch):
    monkeypatch.setattr("robust_coloring.model.shapes.range.MOST_TOTALS", 1)
    amounts = np.random.default_rng(1).random(6)
    quota = ClassTerm("range", np.arange(6), amounts, 2.0, np.array([0.8]), np.array([0.85]))
    problem = Problem(
        rc.Instance.from_matrix(np.zeros((6, 6))), np.zeros((6, 6)), 3, {"relations": [], "quotas": [quota]}
    )
    assert solve_and_verify(problem, "milp").status == "optimal"


def read_back(path):
    highs = new_highs(mip_rel_gap=0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    return highs


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_the_exported_programme_has_the_same_optimum(tmp_path, suffix):
    for seed in range(suffix == "lp", 70, 2):
        problem = problem_with_terms(seed)
        path = tmp_path / f"model.{suffix}"
        rc.export_milp(problem.instance, problem.colors, path, **problem.options)
        highs = read_back(path)
        highs.run()
        solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert (highs.getInfo().objective_function_value if solved else INF) == pytest.approx(
            problem.optimum(), abs=1e-4
        )


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_square_with_many_totals_is_exported_as_it_is(tmp_path, suffix):
    amounts, coloring = np.random.default_rng(1).random(12), np.arange(12) % 3
    quota = rc.Quota(dict(enumerate(amounts)), least=1.9, most=2, cost=3)
    instance = rc.Instance.from_matrix(np.zeros((12, 12)))
    path = tmp_path / f"model.{suffix}"
    rc.export_milp(instance, 3, path, quotas=[quota], pin=dict(enumerate(coloring)))
    highs = read_back(path)
    highs.setOptionValue("solve_relaxation", True)  # HiGHS takes no squares beside integers
    highs.run()
    totals = np.bincount(coloring, amounts)
    assert highs.getInfo().objective_function_value == pytest.approx(
        3 * ((totals - totals.clip(1.9, 2)) ** 2).sum(), abs=1e-4
    )


def bound_alone(n, colors, **options):
    instance = rc.Instance.from_pairs([], vertices=range(n), default_penalty=0)
    return rc.solve(instance, colors, method="search", iterations=5000, threads=1, **options).lower_bound


def test_a_total_that_cannot_be_split_evenly_bounds_its_quota():
    random = np.random.default_rng(1)
    for _ in range(60):
        count, unit = int(random.integers(1, 9)), random.choice([1, 2, 0.5, -0.1])
        least = random.choice([0, 1, 1.4, 3, -2], random.choice([1, 3])) * unit
        most = least + random.choice([0, 0.3, 2])
        splits = unit * np.array([(a, b, count - a - b) for a, b in itertools.product(range(-20, 21), repeat=2)])
        cheapest = ((splits - splits.clip(least, most)) ** 2).sum(axis=1).min()
        quota = ClassTerm("range", np.arange(count), np.full(count, unit), 2.0, least, most)
        assert bound_alone(10, 3, quotas=[quota]) == close(2 * cheapest, 1e-12)


def test_a_clique_under_a_relation_must_share_blocks():
    same_day = rc.Relation(list(itertools.combinations(range(7), 2)), 2.5 * np.eye(3), blocks=[0, 0, 1, 1, 2, 2])
    assert bound_alone(300, 6, relations=[same_day]) == close(2.5 * (3 + 1 + 1))


def keeping_only(problem, reason):
    """The problem with none of the terms that the reason does not blame."""
    terms = {kind: [problem.options[kind][place] for place in reason.facts[kind]] for kind in ("relations", "quotas")}
    return Problem(problem.instance, problem.matrix, problem.colors, problem.options | terms)


def test_the_terms_to_blame_cannot_be_met_by_themselves():
    kinds = set()
    for problem in map(problem_with_terms, range(500)):
        if problem.optimum() == INF and "quotas" in (reason := solve_and_verify(problem, "auto").reason).facts:
            kinds.add(reason.kind)
            assert keeping_only(problem, reason).optimum() == INF
    assert kinds >= {"rules_clash", "related_together", "too_distant", "quota_too_many", "quota_too_few"}


def test_the_formula_of_the_rules_has_a_solution_just_if_there_is_a_coloring(monkeypatch):
    monkeypatch.setitem(plans.PLANS, "search", lambda run: RuleLearner(run).take_turn(run.budget.part(1, 1e6)))
    monkeypatch.setattr(plans, "contradictions", lambda *_: iter(()))
    decided = 0
    for problem in map(problem_with_terms, range(400)):
        is_hard = any(term.cost == INF for term in problem.options["quotas"])
        is_hard |= any(term.table is None or np.isinf(term.table).any() for term in problem.options["relations"])
        if is_hard and "together" not in problem.options:
            decided += solve_and_verify(problem, "search").status != "unknown"
    assert decided > 200


def reason_for(n, colors, conflicts=(), **options):
    instance = rc.Instance.from_pairs(conflicts, vertices=range(n), default_penalty=0)
    result = rc.solve(instance, colors, iterations=3_000_000, threads=1, **options)
    assert result.status == "infeasible"
    return result.reason


def test_a_cycle_of_orders_is_named_across_relations():
    orders = [[(0, 1), (1, 2)], [(7, 8)], [(2, 3), (3, 1), (3, 4)]]
    reason = reason_for(900, 30, relations=list(map(rc.Relation.before, orders)))
    assert (reason.kind, reason.facts["relations"], set(reason.facts["members"])) == ("order_cycle", (0, 2), {1, 2, 3})


def test_an_order_that_is_longer_than_the_days_is_named():
    reason = reason_for(900, 6, relations=[rc.Relation.before([(5, 4), (4, 3), (3, 2), (9, 2)], [0, 0, 1, 1, 2, 2])])
    assert reason == "each of these must come before the next, but there is room for only 3 in a row: 5, 4, 3, 2"


def test_cliques_under_relations_are_named():
    pairs = list(itertools.combinations(range(25), 2))
    clash = rc.Relation(pairs, np.where(np.eye(24), INF, 0), blocks=np.arange(48) // 2)
    assert reason_for(900, 48, relations=[clash]).kind == "related_clique"
    reason = reason_for(900, 72, relations=[rc.Relation.apart([(u, v, 3) for u, v in pairs])])
    assert (reason.kind, reason.facts["span"], reason.facts["room"]) == ("clique_too_wide", 72, 71)


def test_a_few_rules_that_clash_are_picked_out_of_many():
    quotas = [rc.Quota(range(first, first + 6), most=2) for first in range(0, 200, 5)]
    quotas[17] = rc.Quota([300, 301], most=1, blocks=[0, 0, 0, 1])
    relations = [rc.Relation.apart([(3, 9, 2)]), rc.Relation.before([(300, 302), (301, 302)])]
    reason = reason_for(400, 4, [(0, 1)], relations=relations, quotas=quotas)
    assert reason == "no coloring with 4 colors can keep to the order of the pairs and quota 17"


def test_terms_that_are_written_out_as_penalties_have_the_same_optimum(monkeypatch):
    def plan(run):
        feasibility.find_briefly(run)
        feasibility.find_or_refute(run, proving=0.5)
        with without_terms(run) as plain:
            assert plain is not run or not run.is_open or run.colors > run.instance.n
            branch(plain, 1)

    monkeypatch.setitem(plans.PLANS, "search", plan)
    statuses = []
    for seed in range(150):
        problem, random = problem_with_terms(seed), np.random.default_rng(seed)
        n, colors = len(problem.matrix), problem.colors
        target = random.normal(size=random.choice([1, colors]))
        table = np.where(np.eye(colors), *random.normal(size=2))
        problem.options["quotas"] = [
            ClassTerm("range", random.integers(n, size=6), random.normal(size=6), 1.5, target, target)
        ]
        problem.options["relations"] = [
            PairTerm("table", random.integers(n, size=(4, 2)), random.normal(size=4), table)
        ]
        statuses.append(solve_and_verify(problem, "search").status)
    assert "feasible" not in statuses
