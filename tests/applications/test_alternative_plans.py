"""The applications that order or bisect on top of `solve` give alternatives too, and each is recounted here."""

import itertools
import random

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.applications import cluster_points, schedule_exams

QUICK = {"iterations": 3000, "threads": 1}
PERIODS = [{"date": f"2027-05-{day}", "start": start} for day in (13, 14, 17) for start in ("09:00", "14:00")]


def fewest_moves(one, other, colors):
    return min(int((np.array(order)[one] != other).sum()) for order in itertools.permutations(range(colors)))


@pytest.mark.parametrize("seed", range(8))
def test_every_other_timetable_keeps_the_rules(seed):
    chance = random.Random(seed)
    students = {student: chance.sample("ABCDEFGHIJ", 2) for student in range(16)}
    rules = {"balance": 0.5 * (seed % 2), "most_per_day": 1 + (seed % 3 > 0), "allow_clashes": seed % 3 == 0}
    if seed >= 4:
        rules |= {"rooms": {"Hall": 7, "Lab": 4}, "exams": {"A": {"alone": True}}, "pin": {"B": 1}}
    plan = schedule_exams(students, PERIODS, solutions=3, distance=2, **rules, **QUICK)
    assert len(plan.result.alternatives) == 2
    for other in plan.result.alternatives:
        audit = schedule_exams(students, PERIODS, check=other, **rules)
        assert audit.broken_rules == ()
        assert (audit.clashes, audit.result.objective) == (plan.clashes, pytest.approx(other.objective))
    for one, other in itertools.combinations((plan.result, *plan.result.alternatives), 2):
        assert (one.array != other.array).sum() >= 2


def test_a_check_has_no_alternatives():
    with pytest.raises(rc.InputError, match="solutions"):
        schedule_exams({"ann": ["A", "B"]}, 2, check={"A": 0, "B": 1}, solutions=2)


@pytest.mark.parametrize("rules", [{}, {"even": True}, {"pin": {0: 1}}])
def test_other_clusterings_are_far_apart_and_measured_by_their_diameter(rules):
    points = np.random.default_rng(1).random((18, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    best = cluster_points(points, 3, solutions=3, distance=3, **rules, **QUICK).result
    results = (best, *best.alternatives)
    assert len(results) == 3
    assert [each.objective for each in results] == sorted(each.objective for each in results)
    for each in results:
        assert each.objective == pytest.approx(distances[each.array[:, None] == each.array].max())
        assert each.status == "feasible" or each.objective == best.objective
        assert rc.check(np.zeros((18, 18)), each.array, 3, **rules).proper
    for one, other in itertools.combinations(results, 2):
        assert ((one.array != other.array).sum() if "pin" in rules else fewest_moves(one.array, other.array, 3)) >= 3


def test_other_clusterings_keep_within_a_given_diameter():
    best = cluster_points([[0], [1], [2], [3], [10]], diameter=2, solutions=5, **QUICK).result
    splits = {frozenset(map(frozenset, each.classes)) for each in (best, *best.alternatives)}
    assert len(splits) == 4  # 0 and 3 are apart, and each of 1 and 2 may join either
    assert all(max(cluster) - min(cluster) <= 2 for split in splits for cluster in split)
