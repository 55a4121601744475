"""Relations and quotas reach the solver through cluster, map and assign."""

import itertools

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.applications import assign_tasks, cluster_points, color_map


@pytest.mark.parametrize("seed", range(8))
def test_a_clustering_under_terms_has_the_least_diameter(seed):
    points = np.random.default_rng(seed).random((6, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    terms = {
        "relations": [rc.Relation.before([(4, 1)]), rc.Relation.apart([(0, 2, 2)])],
        "quotas": [rc.Quota([3, 4, 5], most=1)],
    }
    valid = [
        c for c in itertools.product(range(3), repeat=6) if c[4] < c[1] and abs(c[0] - c[2]) == 2 and len({*c[3:]}) == 3
    ]
    found = cluster_points(points, 3, **terms, iterations=20_000, threads=1)
    assert tuple(found.clusters) in valid
    assert found.diameter == pytest.approx(min(distances[np.equal.outer(c, c)].max() for c in valid))


def test_the_fewest_clusters_under_a_quota():
    points, quick = [[0], [1], [2], [10], [11]], {"iterations": 20_000, "threads": 1}
    assert cluster_points(points, diameter=2, quotas=[rc.Quota([0, 1], most=1)], **quick).result.colors == 3
    found = cluster_points(points, diameter=2, quotas=[rc.Quota([0, 3], least=1)], **quick)
    assert (found.result.status, found.clusters) == ("optimal", [0, 0, 0, 1, 1])
    assert cluster_points(points, diameter=2, quotas=[rc.Quota([0], least=1)], **quick).result.status == "infeasible"


def test_a_clustering_refuses_what_it_cannot_honor():
    with pytest.raises(rc.InputError, match="no cost"):
        cluster_points([[0], [1]], 2, quotas=[rc.Quota([0, 1], most=1, cost=2)])
    with pytest.raises(rc.InputError, match="relations"):
        cluster_points([[0], [1]], diameter=1, relations=[rc.Relation.before([(0, 1)])])


def test_a_map_and_a_schedule_pay_for_their_terms():
    terms = {"relations": [rc.Relation.before([("c", "a")])], "quotas": [rc.Quota(["a"], most=0, cost=5)]}
    borders = rc.Instance.from_pairs([("a", "b"), ("b", "c")])
    tasks = [("c", 20, 30), ("a", 0, 10), ("b", 5, 25)]
    for plan in (color_map(borders, 3, **terms), assign_tasks(tasks, 3, mean_delay=1, **terms)):
        result = plan.result
        assert result.coloring["c"] < result.coloring["a"]
        assert (result.quota_cost, result.objective) == (5, 5)


def test_ctrl_c_ends_a_clustering_as_asked():
    def press(_):
        raise KeyboardInterrupt

    assert cluster_points([[0], [1], [5]], 2, callback=press).result.stop_reason == "interrupted"
    with pytest.raises(KeyboardInterrupt):
        cluster_points([[0], [1], [5]], 2, callback=press, on_interrupt="raise")
