"""ITC 2007 problems, against the competition's rules written out and every timetable."""

import gzip
import itertools
import random

import pytest

from robust_coloring import InputError
from robust_coloring.applications.exams.competing import check_exam_set, solve_exam_set
from robust_coloring.formats.itc import read_exam_set
from robust_coloring.formats.source import load

DAYS, LENGTHS, PERIOD_COSTS, ROOMS = (1, 1, 1, 2), (180, 120, 180, 90), (0, 3, 0, 1), ((4, 0), (3, 2))
PLACES = list(itertools.product(range(4), range(2)))


def made_up(seed):
    draw = random.Random(seed)
    exams = [(draw.choice((60, 90, 120)), draw.sample(range(9), draw.randint(0, 3))) for _ in range(4)]
    kinds = draw.sample(["AFTER", "EXCLUSION", "EXAM_COINCIDENCE"], 2)
    rules, alone = [(a, kind, b) for kind in kinds for a, b in [draw.sample(range(4), 2)]], draw.randrange(4)
    lines = ["[Exams:4]", *(", ".join(map(str, [minutes, *students])) for minutes, students in exams), "[Periods:4]"]
    lines += [f"0{DAYS[p]}:05:2027, {8 + 4 * p:02}:00:00, {LENGTHS[p]}, {PERIOD_COSTS[p]}" for p in range(4)]
    lines += ["[Rooms:2]", *(f"{seats}, {cost}" for seats, cost in ROOMS), "[PeriodHardConstraints]"]
    lines += [f"{a}, {kind}, {b}" for a, kind, b in rules] + ["[RoomHardConstraints]", f"{alone}, ROOM_EXCLUSIVE"]
    lines += ["[InstitutionalWeightings]", "TWOINAROW, 7", "TWOINADAY, 5", "PERIODSPREAD, 2", "NONMIXEDDURATIONS,10"]
    return "\n".join([*lines, "FRONTLOAD,2,2,4", ""]), exams, rules, alone


def score(exams, rules, alone, places):
    """None if the timetable is not valid."""
    when, total = [period for period, _ in places], 0
    for a, b in itertools.combinations(range(4), 2):
        shared, gap = len({*exams[a][1]} & {*exams[b][1]}), abs(when[a] - when[b])
        if shared and not gap:
            return None
        total += shared * ((DAYS[when[a]] == DAYS[when[b]]) * (7 if gap == 1 else 5) + (gap <= 2))
    for a, kind, b in rules:
        together = when[a] == when[b] or {*exams[a][1]} & {*exams[b][1]}
        if not {"AFTER": when[a] > when[b], "EXCLUSION": when[a] != when[b], "EXAM_COINCIDENCE": together}[kind]:
            return None
    for period, room in set(places):
        there = [exam for exam in range(4) if places[exam] == (period, room)]
        lengths = {exams[exam][0] for exam in there}
        is_full = sum(len(exams[exam][1]) for exam in there) > ROOMS[room][0] or (alone in there and len(there) > 1)
        if is_full or max(lengths) > LENGTHS[period]:
            return None
        total += 10 * (len(lengths) - 1) + len(there) * (PERIOD_COSTS[period] + ROOMS[room][1])
    return total + sum(4 for exam in sorted(range(4), key=lambda exam: -len(exams[exam][1]))[:2] if when[exam] >= 2)


@pytest.mark.parametrize("seed", range(12))
def test_the_objective_is_the_competitions_score(saved, seed):
    text, *problem = made_up(seed)
    exam_set = read_exam_set(load(saved(text)))
    scores = {places: score(*problem, places) for places in itertools.product(PLACES, repeat=4)}
    valid, draw = [places for places in scores if scores[places] is not None], random.Random(seed)
    for places in draw.sample(sorted(scores), 10) + draw.sample(valid, min(len(valid), 5)):
        plan = check_exam_set(exam_set, places)
        assert (plan.result.status == "feasible") == (not plan.broken_rules) == (scores[places] is not None)
        assert plan.broken_rules or plan.result.objective == scores[places]
    plan = solve_exam_set(exam_set, iterations=20_000, threads=1)
    if not valid:
        assert plan.result.status == "infeasible"
        return
    places = tuple((period, *plan.rooms[exam]) for exam, period in plan.result.coloring.items())
    assert plan.result.objective == sum(plan.score.values()) == scores[places] == min(map(scores.get, valid))


def test_the_command_writes_a_solution_that_it_can_check_and_go_on_from(cli, tmp_path):
    text, *problem = made_up(1)
    path, solution, pins = tmp_path / "set.exam.gz", tmp_path / "set.sln", tmp_path / "pins.csv"
    path.write_bytes(gzip.compress(text.replace("\n", "\r\n").encode()))
    answer = cli("exams", path, "-o", solution, "--iterations", 5000, "--json").json
    places = tuple(tuple(map(int, line.split(","))) for line in solution.read_text().splitlines())
    assert answer["objective"] == score(*problem, places)
    assert f"valid: score {answer['objective']:g}" in cli("exams", path, "--check", solution).out
    pins.write_text(f"exam,period\n0,{places[0][0]}\n")
    again = cli("exams", path, "--start", solution, "--pin", pins, "--iterations", 5000, "--json").json
    assert (again["objective"], again["coloring"]["0"]) == (answer["objective"], places[0][0])
    solution.write_text("0, 0\n" * 4)
    assert cli("exams", path, "--check", solution).status == 1
    solution.write_text("0, 0\n0, 2\n")
    assert "line 2: there is no room 2" in cli("exams", path, "--check", solution).err
    assert "cannot honor --balance" in cli("exams", path, "--balance", 0).err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[Exams:4]", "[Exams:5]", "line 1: Exams should have 5 lines"),
        ("01:05:2027, 08", "41:05:2027, 08", "line 7: expected a date"),
        ("\n4, 0\n", "\n-4, 0\n", "line 12: expected a whole number"),
        ("ROOM_EXCLUSIVE", "ROOM_SHARED", "line 18: expected an exam and ROOM_EXCLUSIVE"),
        ("TWOINADAY, 5\n", "", "TWOINADAY is missing"),
    ],
)
def test_a_bad_problem_is_named_by_its_line(saved, old, new, message):
    with pytest.raises(InputError, match=message):
        read_exam_set(load(saved(made_up(0)[0].replace(old, new))))
