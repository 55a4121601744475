"""The worked examples of Yáñez and Ramírez (2003). Colors count from 1 there."""

import runpy

import pytest
from oracles import EXAMPLES

import robust_coloring as rc
from robust_coloring.benchmark.families import TABLE_4, TABLE_5, random_instance

ENROLLED = {1: 5, 2: 30, 3: 10, 4: 30, 5: 20, 6: 5}
FREE_PAIRS = [(1, 5), (1, 6), (2, 4), (2, 5), (3, 4), (3, 6)]
CLASHES = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 5), (4, 5), (2, 6), (4, 6), (5, 6)]
EXAMS = rc.Instance.from_pairs(
    {(u, v): ENROLLED[u] * ENROLLED[v] / 1975 for u, v in FREE_PAIRS}, conflicts=CLASHES, probabilities=True
)


@pytest.mark.parametrize(
    ("colors", "survival"), [((1, 2, 3, 2, 1, 3), 0.5037), ((1, 2, 3, 3, 2, 1), 0.5829), ((2, 4, 1, 3, 2, 1), 0.9254)]
)
def test_survival_of_the_exam_timetables(colors, survival):
    assert rc.check(EXAMS, dict(zip(ENROLLED, colors, strict=True))).survival == pytest.approx(survival, abs=1e-4)


def test_exams_need_three_days_and_do_best_in_four():
    assert rc.solve(EXAMS, 2).status == "infeasible"
    result = rc.solve(EXAMS, 4)
    assert (result.status, round(result.survival, 3)) == ("optimal", 0.925)
    assert sorted(map(sorted, result.classes)) == [[1, 5], [2], [3, 6], [4]]


@pytest.mark.parametrize("method", ["auto", "search", "ga", "exact", "milp"])
@pytest.mark.parametrize(("name", "optimum"), [("exams.rcp", 0.0775), ("clusters.rcp", 65), ("map.col", 4)])
def test_every_method_finds_the_optima(name, optimum, method):
    instance = rc.read(EXAMPLES / "paper" / name)
    result = rc.solve(instance, instance.colors or 4, method=method, seed=1)
    assert result.rigidity == pytest.approx(optimum)
    assert result.status == "optimal" or method in ("search", "ga")


def test_the_uneven_map_coloring():
    coloring = dict(zip("12345678", (3, 2, 2, 1, 4, 2, 2, 3), strict=True))
    assert rc.check(rc.read(EXAMPLES / "paper" / "map.col"), coloring).rigidity == 7


def test_the_crossover(capsys):
    runpy.run_path(str(EXAMPLES / "paper" / "crossover.py"))
    assert capsys.readouterr().out.splitlines() == ["1 2 3 4 6 8 10 5 7 9", "7 3 9 4 5 6 8 10 1 2"]


@pytest.mark.parametrize("seed", range(5))
def test_the_default_settles_table_4(seed):
    for n, colors, *_ in TABLE_4:
        assert rc.solve(random_instance(n, unit=False, seed=seed), colors).status in ("optimal", "infeasible")


@pytest.mark.parametrize(("n", "colors", "generations", "_seconds", "published"), TABLE_5)
def test_the_genetic_algorithm_matches_table_5(n, colors, generations, _seconds, published):
    assert (
        rc.solve(random_instance(n, unit=True, seed=1), colors, method="ga", iterations=generations).rigidity
        <= published
    )
