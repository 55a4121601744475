"""Every stage of an application keeps to its budget and hears Ctrl-C. The clock here moves only when it is told to."""

import itertools
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring import _core
from robust_coloring.applications import cluster_points, form_groups, schedule_exams
from robust_coloring.applications.cluster import clustering, distances, search, ties
from robust_coloring.applications.exams import seating
from robust_coloring.applications.exams.rooms import Rooms
from robust_coloring.methods import plans
from robust_coloring.methods.rounds import solving
from robust_coloring.model.budget import Budget

POINTS = np.random.default_rng(0).random((500, 2))


@pytest.fixture
def watch(monkeypatch):
    """Stops the clock. `watch(owner, name, seconds)` lists the calls of a function, each of which takes so long."""
    now = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])

    def watch(owner, name, seconds=0):
        function, calls = getattr(owner, name), []

        def watched(*given, **options):
            calls.append((given, options))
            result = function(*given, **options)
            now[0] += seconds
            return result

        monkeypatch.setattr(owner, name, watched)
        return calls

    return watch


def test_a_part_of_a_budget_charges_the_whole(watch):
    whole = Budget.of(time_limit=10, iterations=1000)
    part = whole.part(0.5).part(0.5)
    assert part.allowance() == (10, 250)  # where the work is set, the clock is not shared out
    part.spend(250_000)
    assert (part.work_left, whole.allowance()) == (0, (10, 750))
    assert Budget.of(time_limit=10).part(0.5).allowance(0.5, usual=7) == (2.5, -1)
    assert Budget.of().allowance(0.5, usual=7) == (np.inf, 7)


@pytest.mark.parametrize("points", [np.zeros((300, 2)), np.random.default_rng(0).integers(0, 2, (300, 2))])
def test_tied_distances_are_not_taken_pair_by_pair(watch, points):
    blocks = watch(np, "ix_")
    found = cluster_points(points, 3, iterations=200_000, threads=1)
    assert len(blocks) < len(points)
    assert found.diameter == points.max()
    if not points.any():
        assert sorted(Counter(found.clusters).values()) == [100] * 3  # the fewest pairs at the one level


@pytest.mark.parametrize("options", [{}, {"solutions": 3}])
def test_clustering_begins_no_step_once_the_time_is_up(watch, options):
    watch(clustering, "complete_linkage", seconds=60)
    steps = [watch(search, "solve"), watch(distances, "farthest_members"), watch(ties.TieBreaker, "__init__")]
    found = cluster_points(POINTS, 5, time_limit=10, **options)
    assert (found.result.status, found.result.stop_reason, steps) == ("feasible", "time_limit", [[], [], []])


def test_clustering_skips_a_linkage_that_it_has_no_time_for(watch):
    points = np.random.default_rng(0).random((1500, 2)) + 10 * np.arange(1500)[:, None] % 30
    watch(clustering, "dissimilarities", seconds=60)
    linkages = watch(clustering, "complete_linkage")
    found = cluster_points(points, 3, time_limit=10)
    assert (linkages, found.clusters) == ([], [0, 1, 2] * 500)


def test_clustering_states_no_problem_that_it_has_no_time_for(watch):
    watch(clustering, "dissimilarities", seconds=9.99)
    solves = watch(search, "solve")
    assert cluster_points(POINTS, 5, time_limit=10).result.status == "optimal"
    assert cluster_points(POINTS, diameter=0.3, time_limit=10).diameter <= 0.3
    assert 0 < max(given[0].n for given, _ in solves) < len(POINTS)


def rooms_of(seats, heads, alone):
    return Rooms(tuple(range(len(seats))), np.array(seats), np.array(heads), np.full(len(heads), alone))


def test_seating_stops_shuffling_when_the_time_is_up(watch):
    tries = watch(seating, "_filled", seconds=1)
    rooms = rooms_of([5, 5], [3, 3, 3], alone=False)  # one exam must be split, so no try is good enough
    assert seating.parts_in(seating.seat(rooms, range(3), Budget.of(time_limit=10))) == 4
    assert len(tries) == 10
    assert not rooms.seatings  # with more time it may do better


def test_the_search_for_rooms_gets_the_time_that_is_left(watch):
    solves = watch(seating, "solve", seconds=100)
    rooms, budget = rooms_of([2, 2, 5], [3, 3, 3], alone=True), Budget.of(time_limit=10)
    assert [seating.seat_alone(rooms, range(3), budget) for _ in range(2)] == ["infeasible"] * 2
    assert [options["time_limit"] for _, options in solves] == [pytest.approx(11)]


def test_ctrl_c_while_rooms_are_packed_is_heard(monkeypatch):
    def interrupt(run):
        raise KeyboardInterrupt

    monkeypatch.setitem(plans.PLANS, "auto", interrupt)  # the method that packs rooms
    students = [[exam] for exam in "abc" for _ in range(3)]
    options = {"rooms": {"x": 5, "y": 5}, "check": dict.fromkeys("abc", 0), "model": "unit"}
    plan = schedule_exams(students, 1, **options)
    assert (plan.result.stop_reason, sum(map(len, plan.rooms.values()))) == ("interrupted", 4)
    with pytest.raises(KeyboardInterrupt):
        schedule_exams(students, 1, on_interrupt="raise", **options)


@pytest.mark.parametrize(("people", "rounds", "options"), [(20_000, 1000, {"time_limit": 1}), (200_000, 20, {})])
def test_rounds_that_could_not_be_counted_in_time_are_refused(people, rounds, options):
    with pytest.raises(rc.InputError, match="only to count who meets whom"):
        form_groups(range(people), 2, rounds=rounds, threads=1, **options)


@pytest.mark.parametrize(
    ("people", "groups", "rounds"), [(1, 1, 1), (64, 2, 5), (131, 3, 20), (70, 1, 600), (90, 40, 3), (70, 254, 9)]
)
def test_meetings_are_counted_alike_in_large_and_small_groups(people, groups, rounds):
    random = np.random.default_rng(people)
    used = np.arange(-1, groups) if groups < 254 else [-1, 0, 253]
    plan = random.choice(used, (rounds, people)).astype(np.int32)
    party, heads = random.integers(-1, 4, people, np.int32), random.integers(1, 4, people, np.int32)
    expected = np.zeros(rounds + 1, np.int64)
    for v, w in itertools.combinations_with_replacement(range(people), 2):
        if party[v] < 0 or party[v] != party[w]:
            pairs = heads[v] * heads[w] if v != w else heads[v] * (heads[v] - 1) // 2
            expected[((plan[:, v] == plan[:, w]) & (plan[:, v] >= 0)).sum()] += pairs
    assert _core.count_meetings(plan, groups, party, heads).tolist() == [0, *expected[1:]]


ROUNDS = {"rounds": 6, "together": [[0, 1]], "pin": {2: 0, 3: 0}, "iterations": 3000, "threads": 1}


def test_several_rounds_take_runs_that_share_their_best(watch):
    runs, seen = watch(solving, "_run_once"), []
    plan = form_groups(range(21), 4, runs=3, callback=lambda better: seen.append(better.objective), **ROUNDS)
    jobs = [task.job for (_, task), _ in runs]
    assert [(job.budget.seed, job.budget.iterations) for job in jobs] == list(enumerate([750] * 3 + [2250] * 3))
    assert not np.array_equal(jobs[0].first, jobs[3].first)
    assert seen[-1] == pytest.approx(plan.result.objective)
    assert all(each[0] == each[1] and each[2] == each[3] == 0 for each in plan.rounds)


@pytest.mark.parametrize("options", [{}, {"size": 4, "sit_out": True}])
def test_runs_of_rounds_give_the_same_plan_on_any_executor(options):
    here = form_groups(range(21), 4, runs=2, **ROUNDS, **options)
    for pool in ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn")):
        with pool:
            assert form_groups(range(21), 4, runs=2, executor=pool, **ROUNDS, **options).rounds == here.rounds


def test_runs_of_rounds_end_with_the_leg_that_meets_the_bound(watch):
    runs = watch(solving, "_run_once")
    assert (form_groups(range(9), 3, rounds=4, runs=2, threads=1).result.status, len(runs)) == ("optimal", 2)
