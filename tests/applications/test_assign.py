import datetime
import itertools
import math

import numpy as np
import pytest

from robust_coloring.applications import assign_tasks


def expected_collisions(tasks, resources, turnaround, mean):
    slacks = [
        b[1] - a[2] - turnaround
        for (a, r), (b, s) in itertools.combinations(zip(tasks, resources, strict=True), 2)
        if r == s
    ]
    return math.inf if min(slacks, default=0) < 0 else sum(math.exp(-slack / mean) for slack in slacks)


@pytest.mark.parametrize("seed", range(25))
def test_assignments_agree_with_brute_force(seed):
    random = np.random.default_rng(seed)
    tasks = [
        (i, start, start + int(random.integers(1, 15)))
        for i, start in enumerate(sorted(random.integers(0, 60, 7).tolist()))
    ]
    best = min(expected_collisions(tasks, each, 2, 10) for each in itertools.product(range(3), repeat=7))
    found = assign_tasks(tasks, 3, turnaround=2, mean_delay=10)
    assert found.resources_needed == max(sum(s <= t < e + 2 for _, s, e in tasks) for _, t, _ in tasks)
    assert found.result.status == ("optimal" if best < math.inf else "infeasible")
    assert best == math.inf or found.result.rigidity == pytest.approx(best, abs=1e-4)


def test_observed_delays_give_the_share_that_exceeds_the_slack():
    nine = datetime.datetime(2026, 3, 1, 9)
    tasks = [
        (name, nine + datetime.timedelta(minutes=at), nine + datetime.timedelta(minutes=at + 60))
        for name, at in (("a", 0), ("b", 70))
    ]
    assert assign_tasks(tasks, 1, delays=[-5, 0, 5, 20] * 100).result.rigidity == pytest.approx(0.25, abs=0.002)


def test_tasks_that_just_meet_do_not_overlap():
    assert assign_tasks([("a", 0, 0.1), ("b", 0.3, 1)], 1, turnaround=0.2, mean_delay=1).resources_needed == 1


@pytest.mark.parametrize(
    "rows",
    [
        "a,0,60\nb,90,150",
        "a,9:00,10:00\nb,10:30,11:30",
        "a,10:30 PM,11:00 pm\nb,23:30,00:30",
        "a,2026-03-01T23:00,2026-03-02 00:00\nb,2026-03-02 00:30:00,2026-03-02T01:00",
        "a,2026-03-01T09:00Z,2026-03-01T12:00+02:00\nb,2026-03-01T05:30-05:00,2026-03-01T12:00Z",
    ],
)
def test_every_way_to_write_a_time(cli, saved, rows):
    answer = cli(
        "assign", saved("id,start,end\n" + rows), "-c", 1, "--turnaround", 10, "--mean-delay", 20, "--json"
    ).json
    assert answer["expected_collisions"] == pytest.approx(math.exp(-1), rel=1e-6)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("b,soon,5", "ISO date"),
        ("b,01/02/2026,5", "is a date"),
        ("b,9:00,10:00", "is a clock time"),
        ("b,5,4", "ends before"),
        ("b,3,", "column 'end' is empty"),
    ],
)
def test_bad_times_name_their_line(cli, saved, row, cause):
    printed = cli("assign", saved(f"id,start,end\na,1,2\n{row}\n"), "-c", 2)
    assert printed.status == 2
    assert "3: " in printed.err and cause in printed.err


def test_serial_numbers_are_dates(cli, saved):
    assert "a spreadsheet's dates" in cli("assign", saved("a,46082.375,46082.5\n"), "-c", 1, "--mean-delay", 10).err


def test_tasks_that_are_hours_apart_never_collide():
    tasks = [(name, 600 * i, 600 * i + 30) for i, name in enumerate("abc")]
    result = assign_tasks(tasks, 1, mean_delay=1).result
    assert (result.status, result.rigidity) == ("optimal", 0)
