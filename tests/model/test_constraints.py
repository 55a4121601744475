import pytest

import robust_coloring as rc

PATH = rc.Instance.from_pairs([("a", "b"), ("b", "c")])


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"pin": {"a": 1, "b": 1}}, "'a' and 'b' conflict, and both are pinned to color 1"),
        ({"forbid": {"c": [0, 1]}}, "every color is forbidden to 'c'"),
        ({"pin": {"a": 0}, "forbid": {"a": [0]}}, "'a' is pinned to color 0, which is forbidden"),
        ({"capacity": 1}, "the sizes add up to 3"),
        ({"capacity": 5, "sizes": {"b": 6}}, "'b' has size 6"),
        ({"capacity": [1, 9], "pin": {"a": 0, "c": 0}}, "'a', 'c' are pinned to color 0"),
        ({"pin": {"a": 0, "c": 1}}, "keeps to what is pinned and forbidden: 'a', 'b', 'c'"),
    ],
)
def test_contradictions_name_their_vertices(options, reason):
    result = rc.solve(PATH, 2, **options)
    assert result.status == "infeasible"
    assert reason in result.reason


@pytest.mark.parametrize(
    "options",
    [
        {"colors": 0},
        {"colors": 2.5},
        {"colors": None},
        {"method": "best"},
        {"time_limit": float("nan")},
        {"iterations": -1},
        {"threads": 0},
        {"pin": {"z": 0}},
        {"pin": {"a": 2}},
        {"pin": [0, 1]},
        {"color_costs": {"a": [1]}},
        {"color_costs": {"a": {0: -float("inf")}}},
        {"capacity": [1, 2, 3]},
        {"sizes": {"a": 1}},
        {"move_cost": 1},
        {"population": 5},
        {"method": "ga", "mutation_rate": 2},
    ],
)
def test_bad_options_are_input_errors(options):
    with pytest.raises(rc.InputError):
        rc.solve(PATH, **({"colors": 2} | options))


@pytest.mark.parametrize("name", ["pin", "capacity"])
def test_the_genetic_algorithm_says_what_it_cannot_honor(name):
    with pytest.raises(rc.InputError, match=f"cannot honor {name}"):
        rc.solve(PATH, 2, method="ga", **{name: {"pin": {"a": 0}, "capacity": 2}[name]})


def test_replanning_moves_what_it_must_and_prices_it_apart():
    changed = rc.Instance.from_pairs([("a", "b"), ("a", "c")], vertices="abcd", default_penalty=0.01)
    with pytest.warns(rc.InputWarning, match="'gone'"):
        result = rc.solve(
            changed, 2, start={"a": 0, "b": 1, "c": 0, "d": 5, "gone": 1}, move_cost=3, color_costs={"d": [1, 2]}
        )
    assert (result.status, result.moved, result.move_cost, result.color_cost) == ("optimal", ("c", "d"), 6, 1)
    assert result.objective == result.lower_bound == pytest.approx(7.02)


def test_sizes_that_round_above_the_capacity_still_fit():
    instance = rc.Instance.from_pairs(vertices="abc")
    assert rc.solve(instance, 1, capacity=0.3, sizes=dict.fromkeys("abc", 0.1)).status == "optimal"
