"""DIMACS files whose edges have least distances."""

import pytest

import robust_coloring as rc

BAND = "c a triangle\np band 4 5\ne 1 1 9\ne 1 2 2\ne 3 2 3\ne 1 3 1\ne 2 1 1\nn 1 2\n"


@pytest.mark.parametrize("name", ["graph.col", "graph.txt"])
def test_the_distances_are_rules(cli, saved, name):
    path = saved(BAND, name)
    assert cli("solve", path, "-c", 3, "--json").json["status"] == "infeasible"
    printed = cli("solve", path, "-c", 4, "--json")
    color = printed.json["coloring"]
    assert (abs(color["1"] - color["2"]), abs(color["2"] - color["3"]), printed.json["objective"]) == (2, 3, 0)
    assert "3 distances, each the least by which" in printed.err and "loops and n lines" in printed.err
    assert cli("sweep", path, "-c", "3:5", "--json").json["fewest_colors"] == 4
    assert cli("check", path, saved("1,0\n2,1\n3,2\n4,0\n"), "-c", 4).out.count("broken rule") == 2


def test_they_are_never_dropped_in_silence(cli, saved):
    with pytest.raises(rc.InputError, match="has distances, which an instance cannot hold"):
        rc.read(saved(BAND, "graph.col"), format="dimacs")
    assert "--values does not apply" in cli("solve", saved(BAND), "-c", 4, "--values", "none").err


@pytest.mark.parametrize(
    ("line", "cause"),
    [("e 1 2", "line 2: expected 'e VERTEX"), ("e 1 3 1", "from 1 to 2"), ("e 1 2 -1", "not a distance"), ("", "cut")],
)
def test_a_fault_is_named(cli, saved, line, cause):
    assert cause in cli("solve", saved(f"p band 2 1\n{line}\n", "graph.col"), "-c", 2).err
