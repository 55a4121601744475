import itertools

import networkx as nx
import pytest
from oracles import EXAMPLES, random_matrix

import robust_coloring as rc


def test_the_curve_of_the_papers_exams():
    found = rc.sweep(rc.read(EXAMPLES / "paper" / "exams.rcp"), range(2, 7))
    assert (found.fewest_colors, found.colors_lower_bound) == (3, 3)
    assert [result.rigidity for result in found.results] == pytest.approx([None, 0.5397, 0.0775, 0.0128, 0])


@pytest.mark.parametrize("method", ["search", "ga"])
def test_the_curve_never_rises_even_when_the_steps_are_noisy(method):
    instance = rc.Instance.from_matrix(random_matrix(150, 1))
    values = [result.rigidity for result in rc.sweep(instance, range(40, 60), method=method, iterations=0).results]
    assert all(before >= after for before, after in itertools.pairwise(values))


def test_the_fewest_colors_are_sought_outside_the_range():
    found = rc.sweep(rc.Instance.from_networkx(nx.mycielski_graph(4)), [8])
    assert (found.fewest_colors, found.colors_lower_bound) == (4, 4)
