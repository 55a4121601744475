"""What a loop around `solve` needs: arrays in and out, changed pairs, and Ctrl-C as an exception."""

import itertools
import math
import pickle

import numpy as np
import pytest
from oracles import STORAGES, random_problem

import robust_coloring as rc

TRIO = rc.Instance.from_pairs([("a", "b", 1), ("b", "c", 2), ("a", "c", 4)])


def test_a_result_gives_its_coloring_as_a_read_only_array():
    result = rc.solve(TRIO, 2, pin=[-1, -1, 0])
    assert (result.array.tolist(), result.array.dtype) == ([1, 1, 0], np.int32)
    assert not result.array.flags.writeable
    assert not pickle.loads(pickle.dumps(result)).array.flags.writeable
    assert rc.solve(rc.Instance.from_pairs([(0, 1)]), 1).array is None


@pytest.mark.parametrize(
    ("by_label", "by_position"),
    [
        ({"pin": {"b": "Tue"}}, {"pin": [None, "Tue", -1]}),
        ({"pin": {"b": "Tue"}}, {"pin": np.array([-1, 7, 1, 7, -1], np.int8)[::2]}),
        ({"start": {"a": 0, "c": 0}, "move_cost": {"a": 9, "c": 8}}, {"start": (0, -1, 0), "move_cost": [9, 0, 8]}),
        ({"capacity": 3, "sizes": {"a": 3}}, {"capacity": np.full(2, 3), "sizes": np.array([3, 1, 1])}),
        ({"forbid": {"a": [0], "b": [1]}}, {"forbid": np.eye(3, 2, dtype=bool)}),
        ({"color_costs": {"a": [9, 0], "b": {1: 9}}}, {"color_costs": 9 * np.eye(3, 2)}),
    ],
)
def test_an_array_means_what_a_mapping_does(by_label, by_position):
    one, other = (rc.solve(TRIO, ["Mon", "Tue"], **rules) for rules in (by_label, by_position))
    assert (one.coloring, one.objective) == (other.coloring, other.objective)
    assert rc.check(TRIO, other.array, ["Mon", "Tue"], **by_position).objective == one.objective


@pytest.mark.parametrize(
    "rules",
    [
        {"pin": [0, 1]},
        {"pin": [0, 1, 2]},
        {"pin": np.array([0, 0.5, 1])},
        {"pin": np.array([0, 2**32, 1])},
        {"start": [0, -2, 1]},
        {"start": np.zeros((3, 1), int)},
        {"sizes": [1, -1, 1], "capacity": 2},
        {"color_costs": np.ones((3, 3))},
        {"color_costs": np.full((3, 2), np.nan)},
        {"forbid": np.ones((3, 2))},
    ],
)
def test_a_malformed_array_is_refused(rules):
    with pytest.raises(rc.InputError, match=next(iter(rules))):
        rc.solve(TRIO, 2, **rules)


def test_check_needs_a_color_for_every_position():
    with pytest.raises(rc.InputError, match="no color to 'b'"):
        rc.check(TRIO, [0, -1, 1])


@pytest.mark.parametrize("storage", STORAGES)
@pytest.mark.parametrize("seed", range(8))
def test_with_pairs_changes_those_pairs_alone(storage, seed):
    random, problem = np.random.default_rng(seed), random_problem(seed, storage, n=12)
    instance, matrix, pairs = problem.instance, problem.instance.to_matrix(), list(itertools.permutations(range(5), 2))
    for _ in range(6):
        before, (u, v) = instance.to_matrix(), pairs[random.integers(len(pairs))]
        matrix[u, v] = matrix[v, u] = random.choice([0, 1, -2.5, math.inf, -math.inf])
        old, instance = instance, instance.with_pairs({(u, v): matrix[u, v]})
        assert (instance.to_matrix() == matrix).all()
        assert (old.to_matrix() == before).all()
    both = [rc.solve(each, 6, iterations=30_000, threads=1) for each in (instance, rc.Instance.from_matrix(matrix))]
    assert rc.check(instance, both[1]).objective == pytest.approx(both[1].objective)
    assert both[0].lower_bound <= both[1].objective + 1e-9 * abs(both[1].objective)


def test_a_new_conflict_leaves_a_graph_of_conflicts_without_a_matrix():
    changed = rc.Instance.from_pairs([(0, 1)], vertices=range(100_000)).with_pairs([(5, 2, math.inf), (0, 1, 1)])
    assert (changed.storage, changed.conflicts) == ("product", [(2, 5)])


@pytest.mark.parametrize(
    "pairs", [{("a", "z"): 1}, {("a", "a"): 1}, {("a", "b"): math.nan}, {("a", "b"): 1, ("b", "a"): 2}, [("a", "b")]]
)
def test_a_malformed_change_is_refused(pairs):
    with pytest.raises(rc.InputError):
        TRIO.with_pairs(pairs)


@pytest.mark.parametrize("options", [{}, {"runs": 2}, {"solutions": 2}])
def test_ctrl_c_is_raised_on_request(options):
    def press(_):
        raise KeyboardInterrupt

    assert rc.solve(TRIO, 2, callback=press, **options).stop_reason == "interrupted"
    with pytest.raises(KeyboardInterrupt):
        rc.solve(TRIO, 2, callback=press, on_interrupt="raise", **options)
    with pytest.raises(rc.InputError, match="on_interrupt"):
        rc.solve(TRIO, 2, on_interrupt="ignore")
