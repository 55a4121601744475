"""Relations and quotas, as users state them and as `check` recounts them."""

import itertools
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from oracles import CONSTRAINTS, RULES, TERMS, close, random_problem

import robust_coloring as rc
from robust_coloring import Quota, Relation
from robust_coloring.model.constraints import Constraints
from robust_coloring.model.distance import color_kinds
from robust_coloring.model.native import native_graph, native_solver
from robust_coloring.model.reasons import Words
from robust_coloring.model.terms import ClassTerm

FOUR = rc.Instance.from_pairs([], vertices="abcd", default_penalty=0)
DAYS = ["Mon", "Tue", "Wed"]


@pytest.mark.parametrize("seed", range(140))
def test_check_and_the_core_agree_with_a_recount(seed):
    random = np.random.default_rng(seed)
    others = [kind for kind in (*CONSTRAINTS, *RULES[:3], *TERMS) if random.random() < 0.1]
    problem = random_problem(seed, kinds=[TERMS[seed % 7], *others])
    rules = Constraints.of(problem.instance, problem.colors, **problem.options)
    core = native_solver(native_graph(problem.instance), problem.colors, rules)
    colorings = random.integers(problem.colors, size=(12, len(problem.matrix)), dtype=np.int32)
    rounding = 1e-14 * (1 - np.minimum(problem.matrix, 0).sum())
    for colors, expected in zip(colorings, problem.objectives(colorings), strict=True):
        found = rc.check(problem.instance, colors, problem.colors, **problem.options)
        assert found.proper == (expected < math.inf)
        assert not found.proper or found.objective == close(expected, rounding)
        assert core.evaluate(colors) + rules.unavoidable_cost == close(expected, rounding)


@pytest.mark.parametrize("seed", range(105))
def test_what_the_terms_say_of_themselves_is_true(seed):
    others = [CONSTRAINTS[seed % 5], "move_cost"][: seed % 3]
    problem = random_problem(seed, "sparse", [TERMS[seed % 7], *others], n=4)
    rules = Constraints.of(problem.instance, problem.colors, **problem.options)
    colorings, kinds = problem.colorings(), color_kinds(rules)
    objectives = problem.objectives(colorings)
    for a, b in itertools.combinations(range(problem.colors), 2):
        if kinds[a] == kinds[b]:
            swapped = np.where(colorings == a, b, np.where(colorings == b, a, colorings))
            assert np.allclose(problem.objectives(swapped), objectives, rtol=1e-12, atol=0)
    for term in rules.terms:
        paid = np.array([term.payments(colors).sum() for colors in colorings[:: 1 + len(colorings) // 40]])
        assert paid.min() >= term.floor()
        if term.unit():
            units = paid[np.isfinite(paid)] / term.unit()
            assert np.allclose(units, np.rint(units), rtol=0, atol=1e-6)
            assert term.unit() < np.inf or not paid[np.isfinite(paid)].any()
        assert not term.is_alike() or not np.ptp(term.color_kinds(problem.colors))


@pytest.mark.parametrize(
    ("rules", "kinds"),
    [
        ({"pin": {"a": 1}}, "0100"),
        ({"forbid": {"a": [0, 3]}, "color_costs": {"b": [0, 1, 2, 0]}}, "0120"),
        ({"capacity": [4, 9, 1, 1]}, "0011"),
        ({"start": {"a": 2}}, "0000"),
        ({"relations": [Relation.before([("a", "b")], blocks=[0, 0, 1, 1])]}, "0011"),
        ({"relations": [Relation([("a", "b")], [[0, 1, 1, 2], [1, 0, 1, 2], [1, 1, 0, 2], [3, 3, 3, 0]])]}, "0001"),
        ({"quotas": [Quota(["a", "b"], most=[1, 2, 1], blocks=[0, 1, 1, 2])]}, "0110"),
    ],
)
def test_colors_that_nothing_tells_apart_are_of_one_kind(rules, kinds):
    found = color_kinds(Constraints.of(FOUR, 4, **rules))
    assert (found[:, None] == found).tolist() == [[a == b for a in kinds] for b in kinds]


def test_each_cost_is_reported_apart():
    rules = {
        "relations": [Relation([("a", "b", 2), ("b", "a")], [[0, 5], [-1, 0]])],
        "quotas": [Quota({"a": 3, "c": 1}, most=1, cost=0.5)],
    }
    found = rc.check(FOUR, [0, 1, 0, 0], **rules)
    assert (found.relation_cost, found.quota_cost, found.objective) == (9, 4.5, 13.5)
    best = rc.solve(FOUR, 2, **rules)
    assert (best.status, best.relation_cost, best.quota_cost, best.objective) == ("optimal", 0, 2, 2)
    assert rc.check(FOUR, best, **pickle.loads(pickle.dumps(rules))).to_dict()["quota_cost"] == 2


def test_a_broken_rule_says_which_term_and_which_pair_or_block():
    relations = [Relation.before([("c", "d"), ("b", "a")]), Relation.apart([("a", "d", 3)])]
    quotas = [Quota(["d"], least=1, blocks=[0, 0, 1]), Quota(["a", "b", "c"], most={"Mon": 1})]
    broken = rc.check(FOUR, ["Mon", "Mon", "Tue", "Wed"], DAYS, relations=relations, quotas=quotas).broken_rules
    assert broken == (
        "'b' must come before 'a', but does not",
        "'a' and 'd' must be at least 3 apart, but are 2 apart",
        "block 0 holds 0 of quota 0 (none of them), and must hold at least 1",
        "color 'Mon' holds 2 of quota 1 ('a', 'b'), and may hold at most 1",
    )
    assert [(rule.facts["term"], rule.facts["pair"]) for rule in broken[:2]] == [(0, ("b", "a")), (1, ("a", "d"))]
    assert broken[3].worded(Words(sentences={"quota_over": "{names} on day {block}"})) == "'a', 'b' on day 0"


def test_the_forms_of_a_term_mean_the_same():
    table = np.array([[0, 1, 2], [3, 4, 5], [6, 7, 8]])
    shuffled = pd.DataFrame(table, DAYS, DAYS).loc[["Wed", "Mon", "Tue"], ["Tue", "Wed", "Mon"]]
    pairs = [{("a", "b"): 2}, iter([("a", "b"), ["a", "b"]]), pd.DataFrame([("a", "b", 2)])]
    for listed, prices in zip(pairs, [table, table.tolist(), shuffled], strict=True):
        assert rc.check(FOUR, [1, 2, 0, 0], DAYS, relations=Relation(listed, prices)).objective == 10
    for amounts in (["a", "b", "a"], {"a", "b"}, pd.Series({"a": 1, "b": 1})):
        quota = Quota(amounts, most=1, cost=7, blocks={"Wed": 1, "Mon": 0, "Tue": 1})
        assert rc.check(FOUR, [1, 2, 0, 0], DAYS, quotas=iter([quota])).objective == 7


def test_check_counts_the_colors_that_the_terms_list():
    assert not rc.check(FOUR, [0, 0, 0, 0], quotas=[Quota(["a"], least=[0, 0, 1])]).proper
    assert rc.check(FOUR, [0, 0, 0, 0], relations=[Relation([("a", "b")], np.eye(3))]).objective == 1


def test_check_does_not_guess_the_order_of_named_colors():
    plan, order = {"a": "Tue", "b": "Mon", "c": "Mon", "d": "Mon"}, [Relation.before([("a", "b")])]
    with pytest.raises(rc.InputError, match="give the colors"):
        rc.check(FOUR, plan, relations=order)
    assert not rc.check(FOUR, plan, DAYS, relations=order).proper
    assert rc.check(FOUR, plan, quotas=[Quota(["a", "b"], most=1)]).proper


def test_fractions_that_add_up_to_a_limit_meet_it():
    assert rc.check(FOUR, [0] * 4, quotas=[Quota({"a": 0.1, "b": 0.2}, least=0.3, most=0.3)]).proper


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Relation(["ab"], np.eye(2)), "'ab' is not"),
        (lambda: Relation.apart([("a", "b")]), r"must be \(u, v, distance\)"),
        (lambda: Relation.apart([("a", "b", -1)]), "relation 1 has the distance -1"),
        (lambda: Relation([("a", "z")], np.eye(2)), "relation 1 names 'z'"),
        (lambda: Relation([("a", "b")], np.eye(3)), "for each of the 2 colors"),
        (lambda: Relation([("a", "b")], [[0, 1], [1]]), "rows of one length"),
        (lambda: Relation([("a", "b")], [[0, math.nan], [1, 0]]), "table of relation 1, nan"),
        (lambda: Relation([("a", "b")], [[0, -math.inf], [1, 0]]), "table of relation 1, -inf"),
        (lambda: Relation([("a", "b", -1)], [[0, math.inf], [1, 0]]), "negative weight"),
        (lambda: Relation([("a", "b", 1e100)], 1e100 * np.eye(2)), "more than 1e"),
        (lambda: Relation.before([("a", "b")], blocks=[0]), "each of the 2 colors"),
        (lambda: Relation.before([("a", "b")], blocks=[0, 0.5]), "0.5 is not a whole number"),
        (lambda: Quota("ab", most=1), "must be a list"),
        (lambda: Quota(["z"], most=1), "quota 1 names 'z'"),
        (lambda: Quota({"a": "many"}, most=1), "amounts of quota 1"),
        (lambda: Quota({"a": None}, most=1), "amounts of quota 1"),
        (lambda: Quota({"a": 1e60}, most=1), "quota 1 could have"),
        (lambda: Quota(["a"], least=2, most=1), "least of quota 1 is 2"),
        (lambda: Quota(["a"], most=[1, 2, 3]), "most of quota 1 must be one number"),
        (lambda: Quota(["a"], least=math.inf), "least of quota 1"),
        (lambda: Quota(["a"], most=1, cost=-1), "cost of quota 1"),
        (lambda: ClassTerm("range", [4], [1], 1), "vertices of quota 1, 4"),
        (lambda: ClassTerm("variety", [0], [1], 1), "kinds of quota 1"),
    ],
)
def test_a_malformed_term_is_refused_by_its_place(make, message):
    def solve():
        name, good = ("relations", Relation.before([])) if isinstance(make(), Relation) else ("quotas", Quota(["a"]))
        rc.solve(FOUR, 2, **{name: [good, make(), good]})

    with pytest.raises(rc.InputError, match=message):
        solve()


@pytest.mark.parametrize("rules", [{"relations": [Relation.before([("a", "b")])]}, {"quotas": [Quota(["a"], most=1)]}])
def test_the_genetic_algorithm_refuses_terms(rules):
    with pytest.raises(rc.InputError, match=next(iter(rules))):
        rc.solve(FOUR, 2, method="ga", **rules)


def test_quotas_of_one_shape_are_held_together_and_keep_their_order():
    quotas = [Quota(["a"], most=k, blocks=[0, 0] if k % 2 else None) for k in range(2000)]
    rules = Constraints.of(FOUR, 2, quotas=quotas)
    assert len(rules.terms) == 2
    assert [quota.most[0] for quota in rules.quotas] == list(range(2000))
