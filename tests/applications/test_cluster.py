import itertools

import numpy as np
import pytest
from oracles import EXAMPLES
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist, squareform

import robust_coloring as rc
from robust_coloring.applications import cluster_points
from robust_coloring.applications.cluster.distances import dissimilarities

PAPER = EXAMPLES / "paper" / "dissimilarities.csv"


def within(distances, clusters):
    """Largest first, so that lists compare as the paper's penalties do."""
    return sorted(distances[np.triu(np.equal.outer(clusters, clusters), 1)], reverse=True)


def test_example_2_2(cli):
    assert [cli("cluster", PAPER, "-c", k, "--json").json["diameter"] for k in (2, 3)] == [0.04, 0.03]
    answer = cli("cluster", PAPER, "-c", 3, "--threshold", 0.05, "--json").json
    assert (answer["status"], answer["rigidity"], list(answer["coloring"].values())) == ("optimal", 65, [0, 0, 1, 2, 2])
    assert cli("cluster", PAPER, "-c", 2, "--threshold", 0.03).status == 3


@pytest.mark.parametrize("seed", range(60))
def test_diameter_and_ties_agree_with_brute_force(seed):
    random = np.random.default_rng(seed)
    n, k = int(random.integers(1, 9)), int(random.integers(1, 4))
    distances = squareform(random.integers(0, (4, 10, 10**6)[seed % 3], n * (n - 1) // 2)).astype(float)
    found = cluster_points(distances, k, metric="precomputed")
    assert within(distances, found.clusters) == min(
        within(distances, each) for each in itertools.product(range(k), repeat=n)
    )
    assert (found.result.status, found.ties_proved, found.diameter_lower_bound) == ("optimal", True, found.diameter)
    assert set(found.clusters) == set(range(min(n, k)))


def test_iris_is_proved(cli):
    answer = cli("cluster", EXAMPLES / "iris.csv", "-c", 3, "--json").json
    assert (answer["status"], round(answer["diameter"], 2)) == ("optimal", 2.58)


def test_a_hard_case_cut_short_is_no_worse_than_complete_linkage():
    points = np.random.default_rng(1).random((300, 12))
    found = cluster_points(points, 12, iterations=1)
    by_linkage = within(squareform(pdist(points)), fcluster(linkage(points, "complete"), 12, "maxclust"))[0]
    assert found.diameter_lower_bound < found.diameter <= by_linkage + 1e-12
    assert found.result.status == "feasible"


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "cityblock", "chebyshev", "cosine", "hamming"])
def test_metrics_agree_with_scipy(metric):
    points = np.random.default_rng(1).integers(1, 5, (9, 4))
    np.testing.assert_allclose(dissimilarities(points, metric), squareform(pdist(points, metric)), atol=1e-12)


def test_side_constraints_are_honored_or_refused():
    found = cluster_points([0, 1, 2, 10], 2, labels="abcd", capacity=2, pin={"d": 0})
    assert (found.clusters, found.diameter, found.result.status) == ([1, 1, 0, 0], 8, "optimal")
    assert cluster_points([0, 1, 2], 2, capacity=1).result.status == "infeasible"
    with pytest.raises(rc.InputError, match="cannot honor color_costs"):
        cluster_points([0, 1], 2, color_costs={0: [1, 2]})


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\na,0,0\nb,3,4\nc,50,0\n",
        "Places\n\nx;y;name\n0,0;0;a\n3,0;4;b\n50;0;c\n",
        "a 0 0\nb 3 4\nc 50 0\n",
        ",a,b,c\na,0\nb,5,0\nc,50,47,0\n",
    ],
)
def test_points_and_matrices_are_read(cli, saved, text):
    answer = cli("cluster", saved(text), "-c", 2, "--json").json
    assert (answer["diameter"], answer["coloring"]) == (5, {"a": 0, "b": 0, "c": 1})


def test_a_numbered_matrix_is_known_by_its_headings_and_a_total_is_left_out(cli, saved):
    assert cli("cluster", saved("from/to,1,2,3\n1,0,5,9\n2,5,0,7\n3,9,7,0\n"), "-c", 2, "--json").json["diameter"] == 5
    assert "not a point: 'Total'" in cli("cluster", saved("name,x\na,1\nb,2\nTotal,3\n"), "-c", 2).err


@pytest.mark.parametrize(("count", "wanted"), [(1, "1 cluster"), (2, "2 clusters")])
def test_clusters_that_cannot_be_are_counted_in_plain_words(count, wanted):
    found = cluster_points([[0.0], [5.0], [10.0]], count, threshold=2)
    assert found.result.reason == f"the points cannot form {wanted} of diameter at most 2"
