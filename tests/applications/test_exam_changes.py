"""Replanning and closures: what moves, against brute force, and who is told, against the students' own lists."""

import csv
import itertools
import random
import re
from collections import Counter

import pytest

from robust_coloring import InputError, InputWarning
from robust_coloring.applications import schedule_exams

QUICK = {"iterations": 4000, "threads": 1}
PERIODS = "name,date,start,end\nP1,2027-05-14,09:00,12:00\nP2,2027-05-14,14:00,16:00\nP3,2027-05-17,09:00,12:00\n"
DAYS = ["Fri", "Fri", "Sat"]
EVERY = list(itertools.product(range(3), repeat=5))


def upset(seed):
    """Five exams, and a start in three periods that may have clashes."""
    draw = random.Random(seed)
    students = [[exam] for exam in range(5) for _ in range(draw.randint(1, 9))]
    students += [draw.sample(range(5), 2) for _ in range(draw.randint(2, 7))]
    return draw, students, [draw.randrange(3) for _ in range(5)]


def clashes(students, periods):
    return sum(periods[a] == periods[b] for own in students for a, b in itertools.combinations(own, 2))


def moved(start, periods):
    return [exam for exam in range(5) if start[exam] != periods[exam]]


@pytest.mark.parametrize("seed", range(20))
def test_by_default_the_fewest_students_are_moved(seed):
    _, students, start = upset(seed)
    plan = schedule_exams(students, 3, start=start, allow_clashes=True, model="paper", **QUICK)

    def standing(periods):
        return clashes(students, periods), sum(plan.students[exam] for exam in moved(start, periods))

    assert standing(plan.result.array) == min(map(standing, EVERY))
    assert len(list(plan.change_rows())) - 1 == standing(plan.result.array)[1]


@pytest.mark.parametrize("method", ["auto", "search"])
@pytest.mark.parametrize("seed", range(20))
def test_one_student_fewer_outweighs_any_risk_and_the_bound_holds(seed, method):
    _, students, start = upset(seed)
    students += [[exam] for exam in range(5) for _ in range(100)]
    plan = schedule_exams(students, 3, start=start, model="unit", balance=0.5, method=method, **QUICK)
    disturbed = [sum(map(plan.students.get, moved(start, each))) for each in EVERY if not clashes(students, each)]
    assert sum(map(plan.students.get, plan.result.moved)) == min(disturbed, default=0)
    if disturbed:
        proved = schedule_exams(students, 3, start=start, model="unit", balance=0.5, method="exact").result
        assert plan.result.lower_bound <= proved.objective * (1 + 1e-9)
        assert plan.result.lower_bound > 0.1 * proved.move_cost


@pytest.mark.parametrize("seed", range(30))
def test_a_fault_is_kept_just_where_mending_it_costs_more(seed):
    draw, students, start = upset(seed)
    cost, most = draw.choice((0.3, 0.7, 1.5, 40)), draw.choice((None, 1))
    rules = {"days": DAYS, "most_per_day": most, "model": "unit", "allow_clashes": True}
    plan = schedule_exams(students, 3, start=start, move_cost=cost, **rules, **QUICK)
    free = set(itertools.combinations(range(5), 2)) - {tuple(sorted(own)) for own in students}

    def faults(periods):
        same_day = sum(len({DAYS[periods[exam]] for exam in own}) < len(own) for own in students)
        return clashes(students, periods), same_day if most else 0

    def objective(periods):
        return sum(periods[a] == periods[b] for a, b in free) + cost * len(moved(start, periods))

    def weighed(periods):
        return sum(faults(periods)) + cost * len(moved(start, periods))

    chosen, lightest = plan.result.array, min(map(weighed, EVERY))
    assert any(faults(each) == faults(chosen) and weighed(each) == pytest.approx(lightest) for each in EVERY)
    least = min(objective(each) for each in EVERY if all(map(int.__le__, faults(each), map(int, faults(chosen)))))
    assert plan.result.objective == pytest.approx(objective(chosen))
    assert plan.result.lower_bound <= least + 1e-9
    assert plan.result.status != "optimal" or plan.result.objective == pytest.approx(least)
    assert plan.clashes_lower_bound <= min(clashes(students, each) for each in EVERY)
    assert cost < 40 or not plan.result.moved


@pytest.mark.parametrize("seed", range(30))
def test_closures_hold_against_brute_force(seed):
    draw, students, start = upset(seed)
    seats = {"x": draw.randint(4, 12), "y": draw.randint(6, 16), "z": draw.randint(6, 12)}
    closed = [(draw.choice([*seats, *seats, None]), draw.choice([0, 1, 2, 2, "Fri"])) for _ in range(2)]
    alone, heads = draw.random() < 0.5, Counter(itertools.chain(*students))
    rules = {"days": DAYS, "rooms": seats, "closed": closed, "one_per_room": alone, "model": "unit"}
    opened = [
        [room for room in seats if not any(r in (room, None) and at in (period, DAYS[period]) for r, at in closed)]
        for period in range(3)
    ]

    def fits(period, exams):
        needs = [heads[exam] for exam in exams] if alone else [sum(heads[exam] for exam in exams)]
        return any(
            all(
                sum(seats[r] for r, o in zip(opened[period], owners, strict=True) if o == k) >= n
                for k, n in enumerate(needs)
            )
            for owners in itertools.product(range(max(len(needs), 1)), repeat=len(opened[period]))
        )

    valid = [
        each
        for each in EVERY
        if not clashes(students, each) and all(fits(p, [e for e in range(5) if each[e] == p]) for p in range(3))
    ]
    for each in [*draw.sample(EVERY, 3), *valid[:1]]:
        assert (not schedule_exams(students, 3, check=list(each), **rules).broken_rules) == (each in valid)
    for more in {"solutions": 3}, {"start": start}:
        plan = schedule_exams(students, 3, **rules, **more, **QUICK)
        assert (plan.result.status == "infeasible") == (not valid)
        if valid:
            assert {tuple(each.array) for each in (plan.result, *plan.result.alternatives)} <= set(valid)
            assert all(set(own) <= set(opened[plan.result.coloring[exam]]) for exam, own in plan.rooms.items())
            assert {exam: sum(own.values()) for exam, own in plan.rooms.items()} == heads


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture
def office(cli, tmp_path, monkeypatch):
    """Law is split over the Hall and the Gym. `office(name, ...)` plans, and returns the seats and what was said."""
    monkeypatch.chdir(tmp_path)
    exams = {"Law": range(10, 40, 2), "Art": range(10, 14), "Zoo": range(50, 53)}
    rows = "".join(f"s{student},{exam}\n" for exam in exams for student in exams[exam])
    files = {"e.csv": f"student,exam\n{rows}", "p.csv": PERIODS, "r.csv": "room,seats\nHall,10\nGym,8\nLab,4\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)

    def run(name, *words):
        done = cli(
            "exams", "e.csv", "-c", "p.csv", "--rooms", "r.csv", "--students", name, "--iterations", 4000, *words
        )
        assert done.status == 0, done.err
        rows = rows_of(tmp_path / name)
        return {(row["student"], row["exam"]): (row["period"], row["start"], row["room"]) for row in rows}, done

    return run


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def told(path):
    return {(row["student"], row["exam"]): (row["from"], row["to"]) for row in rows_of(path)}


@pytest.mark.parametrize("start", ["t.csv", "t.json", "t.xlsx", "before.csv"])
def test_just_those_whose_seat_changed_are_told(office, tmp_path, start):
    if start == "t.xlsx":
        pytest.importorskip("openpyxl")
    output = ("-o", start) if start.startswith("t.") else ()
    before, _ = office("before.csv", *output)
    # One comes and one goes, so no head count shows it. The second replan starts from a division with gaps.
    for old, new, moves in ("s38,Law", "s11,Law", 1), ("s50,Zoo", "s50,Zoo\ns51,Art\ns15,Law", 1):
        edit(tmp_path / "e.csv", old, new)
        after, done = office("after.csv", "--start", start, "--changes", "c.csv", *output)
        changed = {seat for seat in after if before.get(seat, after[seat]) != after[seat]}
        late = after.keys() - before.keys()
        assert told(tmp_path / "c.csv").keys() - late == changed
        assert len({seat for seat in changed if seat[1] == "Law"}) == (moves if output else 0)
        assert ("must be told as well" in done.out) == bool(output)
        assert {exam for _, exam in changed} <= set(
            re.findall(r"\w+", "".join(re.findall("in other rooms.*", done.out)))
        )
        assert output or all(told(tmp_path / "c.csv")[seat][0] == "" for seat in late)
        before = after
        (tmp_path / "after.csv").replace(tmp_path / "before.csv")


def test_a_start_that_does_not_say_who_sat_where_has_them_all_told(office, tmp_path):
    (tmp_path / "t.csv").write_text("exam,period,rooms\nLaw,P1,Hall (10); Gym (5)\nArt,P3,lab\nZoo,P2,Lab\n")
    _, done = office("s.csv", "--start", "t.csv", "--changes", "c.csv")
    changes = told(tmp_path / "c.csv")
    assert Counter(exam for _, exam in changes) == {"Law": 15}
    assert changes["s10", "Law"] == ("P1 2027-05-14 09:00, Hall or Gym", "P1 2027-05-14 09:00, Hall")
    assert "does not say who had which room in 'Law'" in done.out
    (tmp_path / "t.csv").write_text("exam,period\nLaw,P1\nArt,P3\nZoo,P2\n")
    assert "only the times are compared" in office("s.csv", "--start", "t.csv", "--changes", "c.csv", "--json")[1].err
    assert not told(tmp_path / "c.csv")


@pytest.mark.parametrize("start", ["t.csv", "t.json"])
def test_a_period_that_keeps_its_name_but_not_its_time_is_a_change(office, tmp_path, start):
    before, _ = office("s.csv", "-o", start)
    edit(tmp_path / "p.csv", "09:00", "09:30")
    after, _ = office("s.csv", "--start", start, "--changes", "c.csv")
    assert told(tmp_path / "c.csv").keys() == {seat for seat in after if before[seat] != after[seat]} != set()


@pytest.mark.parametrize(
    "text",
    [
        "room,date\nGym,2027-05-14\n",
        "Venue;Date;Why\ngym ;14/05/2027;leak\n",
        "Gym,5/14/2027\n",
        "date,space\n14 May,Gym\n",
        "room,period\nGym,P1\nGym,p2\n",
        "room,date,period\nGym,2027-05-14,P1\nGym,,P2\n",
        "room,date,start\nGym,2027-05-14,9:00\nGym,2027-05-14,2pm\n",
    ],
)
def test_a_closed_room_is_emptied_and_no_other(office, cli, tmp_path, text):
    (tmp_path / "t.csv").write_text("exam,period,rooms\nLaw,P3,Hall (10); Gym (5)\nArt,P1,Gym\nZoo,P2,Gym\n")
    before, _ = office("before.csv", "--check", "t.csv")
    (tmp_path / "x.csv").write_text(text)
    after, done = office("s.csv", "--start", "before.csv", "--closed", "x.csv", "--changes", "c.csv")
    assert "read: x.csv" in done.err
    assert told(tmp_path / "c.csv").keys() == {seat for seat in before if seat[1] != "Law"}
    assert {after[seat][::2] for seat in after if seat[1] != "Law"} == {("P1", "Lab"), ("P2", "Lab")}
    checked = cli(
        "exams", "e.csv", "-c", "p.csv", "--rooms", "r.csv", "--closed", "x.csv", "--check", "t.csv", "--json"
    )
    assert checked.json["broken_rules"] == [
        "in period 'P1', room 'Gym' is closed, and holds 'Art'",
        "in period 'P2', room 'Gym' is closed, and holds 'Zoo'",
    ]


@pytest.mark.parametrize("text", ["room,date\n,2027-05-14\n", "date\n2027-05-14\n", "P1\nP2\n"])
def test_a_closure_with_no_room_closes_the_period(office, cli, tmp_path, text):
    (tmp_path / "x.csv").write_text(text)
    done = cli("exams", "e.csv", "-c", "p.csv", "--closed", "x.csv", "--allow-clashes", "--json")
    assert set(done.json["coloring"].values()) == {2}
    assert "without the closures" in cli("exams", "e.csv", "-c", "p.csv", "--closed", "x.csv").out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("room,date\nPool,2027-05-14\n", "line 2: 'Pool' is closed, and the rooms are"),
        ("room,period\nGym,P1\nGym,P9\n", "line 3: 'P9' is neither a period nor the day of one"),
        ("room,date\nGym,2027-05-14\nLab,\n", "line 3: the date or the period is missing"),
        ("room,date,until\nGym,2027-05-14,2027-05-17\n", "give a row for each date"),
        ("space,date\nPool,2027-05-14\n", "no column is headed room"),
    ],
)
def test_a_bad_closure_is_named(office, cli, tmp_path, text, message):
    (tmp_path / "x.csv").write_text(text)
    assert message in cli("exams", "e.csv", "-c", "p.csv", "--rooms", "r.csv", "--closed", "x.csv").err


def test_closures_in_python():
    periods = [{"name": "May", "date": "2027-05-06"}, {"name": "June", "date": "2027-06-05"}]
    for closed in [(None, "May")], [{"room": "Hall", "date": "2027-05-06"}]:
        assert schedule_exams([["x"]], periods, rooms={"Hall": 1}, closed=closed).result.coloring == {"x": 1}
    with pytest.raises(InputError, match="the day or the month may come first"):
        schedule_exams([["x"]], periods, closed=[(None, "05/06/2027")])
    with pytest.warns(InputWarning, match="no period is on '2027-05-07'"):
        schedule_exams([["x"]], periods, closed=[(None, "2027-05-07")])
