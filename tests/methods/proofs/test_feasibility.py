import itertools

import networkx as nx
import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.methods import plans
from robust_coloring.methods.proofs import feasibility
from robust_coloring.methods.proofs.refuting import refute_by_learning


def test_a_clique_is_the_proof_where_there_is_one():
    graph = nx.compose(nx.complete_graph("abcde"), nx.cycle_graph("axyz"))
    result = rc.solve(rc.Instance.from_networkx(graph), 4)
    assert (result.status, sorted(result.clique)) == ("infeasible", list("abcde"))
    assert "these 5 vertices all conflict, so 4 colors cannot do: 'a'" in result.reason


def test_a_triangle_free_graph_is_ruled_out_by_search():
    result = rc.solve(rc.Instance.from_networkx(nx.mycielski_graph(5)), 4)
    assert (result.status, result.clique, result.lower_bound) == ("infeasible", (), None)


def test_no_proof_means_unknown_and_says_what_would_do():
    result = rc.solve(rc.Instance.from_networkx(nx.mycielski_graph(8)), 7, iterations=100_000)
    assert (result.status, result.fewest_colors) == ("unknown", 8)


def test_a_search_that_had_only_a_time_limit_blames_that():
    result = rc.solve(rc.Instance.from_networkx(nx.mycielski_graph(8)), 7, time_limit=0.3)
    assert (result.status, result.stop_reason) == ("unknown", "time_limit")


def test_one_color_is_singular():
    assert "so 1 color cannot do" in rc.solve(rc.Instance.from_pairs([("a", "b")]), 1).reason


def test_negative_penalties_do_not_stop_the_count_of_colors_that_would_do():
    graph = nx.mycielski_graph(8)
    instance = rc.Instance.from_pairs([(*next(nx.non_edges(graph)), -1)], conflicts=list(graph.edges))
    assert rc.solve(instance, 7, iterations=30_000, threads=1).fewest_colors == 8


def has_coloring(graph, allowed):
    """By plain backtracking."""

    def extend(coloring, left):
        return not left or any(
            extend(coloring | {left[0]: color}, left[1:])
            for color in allowed[left[0]]
            if all(coloring.get(other) != color for other in graph[left[0]])
        )

    return extend({}, list(graph))


@pytest.mark.parametrize("backtracks", [True, False])
def test_the_vertices_to_blame_have_no_coloring_and_none_can_be_spared(monkeypatch, backtracks):
    if not backtracks:
        monkeypatch.setattr(feasibility, "_backtrack", lambda *_: None)
    named = 0
    for seed in range(40):
        graph, random = nx.gnm_random_graph(14, 27, seed), np.random.default_rng(seed)
        options = {"pin": {0: 1, 1: 1 + graph.has_edge(0, 1)}} if seed % 3 == 1 else {}
        options |= {"forbid": {v: [int(random.integers(3))] for v in range(2, 8)}} if seed % 2 else {}
        allowed = {v: {0, 1, 2} - set(options.get("forbid", {}).get(v, ())) for v in graph}
        allowed |= {v: {color} for v, color in options.get("pin", {}).items()}
        result = rc.solve(rc.Instance.from_networkx(graph), 3, threads=1, **options)
        assert (result.status == "infeasible") == (not has_coloring(graph, allowed)) == bool(result.uncolorable)
        if result.uncolorable and not result.clique:
            named, blamed = named + 1, set(result.uncolorable)
            assert f"these {len(blamed)} vertices have no coloring" in result.reason
            assert not has_coloring(graph.subgraph(blamed), allowed)
            assert all(has_coloring(graph.subgraph(blamed - {v}), allowed) for v in blamed)
    assert named > 10


def test_learning_refutes_a_long_chain_that_hides_in_a_larger_graph(tmp_path):
    """Hajos's construction, repeated, needs four colors and has no clique of four."""
    graph, (a, b) = nx.complete_graph(4), (0, 1)
    for first in range(4, 100, 3):
        graph.remove_edge(a, b)
        new = first, first + 1, first + 2
        graph.add_edges_from([(a, new[1]), (a, new[2]), *itertools.combinations(new, 2), (b, new[0])])
        a, b = list(graph.edges)[first * 7 % graph.number_of_edges()]
    whole = nx.disjoint_union(graph, nx.complete_bipartite_graph(30, 30))
    whole.add_edges_from((v, 100 + v % 30) for v in range(0, 100, 9))
    result = rc.solve(rc.Instance.from_networkx(whole), 3, iterations=3_000_000, threads=1)
    assert (result.status, result.uncolorable) == ("infeasible", tuple(range(100)))
    rc.write(result, tmp_path / "result.json")
    assert rc.read_result(tmp_path / "result.json").uncolorable == tuple(map(str, range(100)))


def test_a_coloring_that_learning_finds_is_completed_and_kept(monkeypatch):
    def plan(run):
        refute_by_learning(run, run.budget.part(1, 1e6), np.empty(0, np.int32))

    monkeypatch.setitem(plans.PLANS, "search", plan)
    graph = nx.compose(nx.complete_multipartite_graph(3, 3, 3, 3), nx.path_graph(range(11, 20)))
    coloring = rc.solve(rc.Instance.from_networkx(graph), 4, method="search").coloring
    assert all(coloring[u] != coloring[v] for u, v in graph.edges)


def test_sizes_are_not_blamed_on_vertices():
    result = rc.solve(rc.Instance.from_networkx(nx.complete_bipartite_graph(2, 6)), 2, even=True)
    assert (result.status, result.uncolorable) == ("infeasible", ())


def test_a_merged_group_is_blamed_member_by_member():
    result = rc.solve(rc.Instance.from_networkx(nx.path_graph(6)), 2, together=[(0, 5)])
    assert (result.status, sorted(result.uncolorable)) == ("infeasible", list(range(6)))
