"""The SAT solver on distances, alone and beside the search."""

import os
import signal
import sys
import threading

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.methods import plans
from robust_coloring.methods.proofs import feasibility, rules
from robust_coloring.methods.proofs.libraries import Meanwhile
from robust_coloring.methods.run import Run


def planted_distances(n, colors, seed):
    random = np.random.default_rng(seed)
    hidden, pairs = random.integers(colors, size=n), random.integers(n, size=(6 * n, 2)).tolist()
    return [(u, v, min(8, abs(int(hidden[u] - hidden[v])))) for u, v in pairs if u != v]


def solve(monkeypatch, plan, triples, n, colors, **budget):
    def with_learner(run):
        learner = rules.RuleLearner(run)
        assert learner.is_ready(run.budget.part(1))
        plan(run, learner)

    monkeypatch.setitem(plans.PLANS, "search", with_learner)
    instance = rc.Instance.from_pairs([], vertices=range(n), default_penalty=0)
    return rc.solve(instance, colors, method="search", relations=[rc.Relation.apart(triples)], **budget)


def pigeons(count):
    """One too many for `2 * count - 2` colors. A SAT solver takes exponential time to see that."""
    return [(u, v, 2) for u in range(count) for v in range(u)]


def test_tight_distances_are_met(monkeypatch):
    triples = planted_distances(60, 25, 1)
    result = solve(
        monkeypatch, lambda run, learner: learner.take_turn(run.budget.part(1)), triples, 60, 25, iterations=10**7
    )
    assert all(abs(result.coloring[u] - result.coloring[v]) >= distance for u, v, distance in triples)


def test_a_work_budget_stops_it(monkeypatch):
    result = solve(
        monkeypatch, lambda run, learner: learner.take_turn(run.budget.part(1)), pigeons(20), 20, 38, iterations=400_000
    )
    assert (result.status, result.stop_reason) == ("unknown", "iterations")


def test_a_refutation_ends_the_search_beside_it(monkeypatch):
    before, call, ended = threading.active_count(), Run.call, []
    monkeypatch.setattr(Run, "call", lambda run, *given: ended.append((call(run, *given), run.budget.seconds_left > 0)))
    result = solve(monkeypatch, feasibility._learn_beside_the_search, pigeons(5), 5, 8, time_limit=600, threads=2)
    assert (result.status, ended, threading.active_count()) == ("infeasible", [(False, True)], before)


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("is_beside", [False, True])
def test_ctrl_c_stops_it_and_leaves_no_thread(monkeypatch, is_beside):
    def plan(run, learner):
        timer.start()
        search = Meanwhile(lambda: run.call("find", 600, -1), run.solver.cancel)
        learner.take_turn(run.budget.part(1), search if is_beside else None)

    before, timer = threading.active_count(), threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
    result = solve(monkeypatch, plan, pigeons(20), 20, 38, time_limit=600, threads=1)
    timer.join()
    assert (result.stop_reason, threading.active_count()) == ("interrupted", before)


def test_without_a_sat_solver_backtracking_still_refutes(monkeypatch):
    monkeypatch.setitem(sys.modules, "clingo", None)
    ring = [(v, (v + 1) % 5) for v in range(5)]
    result = rc.solve(rc.Instance.from_pairs(ring), 2, quotas=[rc.Quota([0, 1], most=1)])
    assert (result.status, result.reason.kind) == ("infeasible", "exhausted_under_rules")
