"""A time limit is shared out among all the work. The clock here is a made-up one, so nothing depends on speed."""

import time

import pytest
from oracles import random_matrix

import robust_coloring as rc
from robust_coloring.methods import runs, sweep

INSTANCE = rc.Instance.from_matrix(random_matrix(40, 1, 0.1))


@pytest.fixture
def slowed(monkeypatch):
    """Makes each call of a function take a minute by the package's clock, and lists the calls."""
    calls, clock = [], time.perf_counter
    monkeypatch.setattr(time, "perf_counter", lambda: clock() + 60 * len(calls))

    def slow(module, name, quickly):
        function = getattr(module, name)

        def slowly(instance, job):
            result = function(instance, quickly(job))
            calls.append(job)
            return result

        monkeypatch.setattr(module, name, slowly)
        return calls

    return slow


def test_runs_that_there_is_no_time_for_are_not_started(slowed):
    calls = slowed(runs, "run_once", lambda job: job)
    result = rc.solve(INSTANCE, 6, method="search", time_limit=290, iterations=1000, runs=100)
    assert (len(calls), result.status, result.stop_reason) == (5, "feasible", "time_limit")
    assert result.seconds >= 300


def test_steps_that_there_is_no_time_for_keep_the_coloring_before(slowed):
    calls = slowed(sweep, "_solve_step", lambda job: job)
    found = rc.sweep(INSTANCE, range(5, 25), method="search", time_limit=170, iterations=1000)
    assert len(calls) == 3
    assert [step.colors for step in found.results] == list(range(5, 25))
    assert {step.rigidity for step in found.results[2:]} == {found.results[2].rigidity}
    assert all(rc.check(INSTANCE, step).proper for step in found.results)


def test_a_start_keeps_its_numbers_when_colors_outnumber_vertices():
    start = {"a": 40, "b": 7, "c": 99}
    assert rc.solve(rc.Instance.from_pairs([("a", "b")], vertices="abc"), 100, start=start).coloring == start
