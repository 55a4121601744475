import itertools

import numpy as np
import pytest
from oracles import CONSTRAINTS, RULES, TERMS, close, random_matrix, random_problem

import robust_coloring as rc
from robust_coloring.methods import enumeration
from robust_coloring.model.distance import distance, renamed_like

KINDS = ("plain", *CONSTRAINTS, *RULES, *TERMS)


def differences(one, other, renamings):
    return min(int((np.array(names)[one] != other).sum()) for names in renamings)


@pytest.mark.parametrize("seed", range(40))
def test_the_distance_is_the_least_under_any_renaming_of_alike_colors(seed):
    random = np.random.default_rng(seed)
    colors, n = int(random.integers(1, 7)), int(random.integers(1, 40))
    kinds, (one, other) = random.integers(1 + seed % 3, size=colors), random.integers(colors, size=(2, n))
    renamings = [names for names in itertools.permutations(range(colors)) if (kinds[list(names)] == kinds).all()]
    sizes = np.ones(n, int)
    renamed = renamed_like(one, other, kinds, sizes)
    assert distance(one, other, kinds, sizes) == (renamed != other).sum() == differences(one, other, renamings)
    assert differences(one, renamed, renamings) == 0


@pytest.mark.parametrize("enumerates", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_alternatives_keep_every_rule_and_come_best_first(kind, enumerates, monkeypatch):
    if not enumerates:
        monkeypatch.setattr(enumeration, "MOST_COLORINGS", 1)
    for seed in range(KINDS.index(kind), 60, len(KINDS)):
        problem, apart = random_problem(seed, kinds=[kind], n=6), 1 + seed % 3
        problem.options.setdefault("pin", {})  # an alternative need not use every color
        options = {"solutions": 4, "distance": apart, "iterations": 3000, "threads": 1}
        result = rc.solve(problem.instance, problem.colors, **options, **problem.options)
        every, optimum = (result, *result.alternatives), problem.optimum()
        for each in every:
            problem.verify(each, optimum)
        if result.coloring is not None:
            assert all(a.objective <= b.objective + 1e-9 * abs(b.objective) for a, b in itertools.pairwise(every))
            is_alike = kind in ("plain", "signed", "even", "together", "start")
            renamings = list(itertools.permutations(range(problem.colors))) if is_alike else [range(problem.colors)]
            assert all(differences(a.array, b.array, renamings) >= apart for a, b in itertools.combinations(every, 2))


@pytest.mark.parametrize("seed", range(5))
def test_a_tiny_problem_gets_its_best_partitions(seed):
    problem = random_problem(seed, "dense", n=6)
    colorings = problem.colorings()
    objectives = problem.objectives(colorings)
    partitions = {(row[:, None] == row).tobytes(): value for row, value in zip(colorings, objectives, strict=True)}
    result = rc.solve(problem.instance, problem.colors, solutions=6)
    found = [each.objective for each in (result, *result.alternatives) if each.coloring]
    assert found == [close(value) for value in sorted(partitions.values())[:6] if value < np.inf]


@pytest.mark.parametrize(("apart", "worst"), [(1, 1.02), (8, 1.06), (25, 1.15)])
def test_alternatives_are_nearly_as_good_as_the_best(apart, worst):
    instance = rc.Instance.from_matrix(random_matrix(50, 1, conflicts=0.1))
    options = {"method": "search", "iterations": 60_000, "threads": 1, "solutions": 4, "distance": apart}
    result = rc.solve(instance, 5, **options)
    every, renamings = (result, *result.alternatives), list(itertools.permutations(range(5)))
    assert len(every) == 4
    assert every[-1].objective <= worst * result.objective
    assert all(differences(a.array, b.array, renamings) >= apart for a, b in itertools.combinations(every, 2))
    assert [each.coloring for each in rc.solve(instance, 5, **options).alternatives] == [x.coloring for x in every[1:]]


def test_colors_that_differ_are_not_renamed():
    costs = np.random.default_rng(1).random((9, 9))
    instance = rc.Instance.from_pairs(itertools.combinations(range(9), 2))
    result = rc.solve(instance, 9, color_costs=costs, solutions=3, distance=4, iterations=20_000, threads=1)
    assert [(each.array != result.array).sum() >= 4 for each in result.alternatives] == [True, True]
    assert rc.solve(instance, 9, solutions=3, iterations=2000, threads=1).alternatives == ()


@pytest.mark.parametrize("options", [{"solutions": 0}, {"distance": 0}, {"solutions": 2, "method": "ga"}])
def test_a_request_that_makes_no_sense_is_refused(options):
    with pytest.raises(rc.InputError, match=next(iter(options))):
        rc.solve(rc.Instance.from_pairs([(0, 1)]), 2, **options)
