"""Rooms, days, lengths, order and allowed clashes, against brute force over every timetable and every use of rooms."""

import itertools
import math
import random
import re
from collections import Counter

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.applications import schedule_exams
from robust_coloring.applications.exams.rooms import Rooms
from robust_coloring.applications.exams.seating import parts_in, seat, seat_in
from robust_coloring.model.budget import Budget

QUICK = {"iterations": 4000, "threads": 1}
PERIODS = [
    {"name": "a", "date": "2027-05-14", "start": "09:00", "minutes": 180},
    {"name": "b", "date": "2027-05-14", "start": "14:00", "minutes": 60},
    {"name": "c", "date": "2027-05-15", "start": "09:00", "minutes": 120},
]
DAYS, LENGTHS, PLACES = (0, 0, 1), (180, 60, 120), (0, 1, 3)


def can_seat(heads, alone, seats):
    """Each room goes to one exam that is alone, or to all the others."""
    needs = [h for h, a in zip(heads, alone, strict=True) if a]
    needs.append(sum(heads) - sum(needs))
    for owners in itertools.product(range(len(needs)), repeat=len(seats)):
        if all(sum(s for s, o in zip(seats, owners, strict=True) if o == k) >= need for k, need in enumerate(needs)):
            return True
    return False


def holds(heads, own_rooms, seats):
    """Hall's condition, for exams that have been given these rooms."""
    groups = (each for size in range(len(heads)) for each in itertools.combinations(range(len(heads)), size + 1))
    return all(sum(heads[e] for e in g) <= sum(seats[r] for r in {r for e in g for r in own_rooms[e]}) for g in groups)


def assert_seated(seating, heads, alone, seats):
    assert {exam: sum(own.values()) for exam, own in seating.items()} == heads
    for room in seats:
        there = [exam for exam, own in seating.items() if room in own]
        assert sum(seating[exam][room] for exam in there) <= seats[room]
        assert len(there) < 2 or not any(alone[exam] for exam in there)


def made_up(seed):
    draw, exams = random.Random(seed), range(5)
    students = [[exam] for exam in exams for _ in range(draw.randint(1, 4))]
    students += [draw.sample(exams, draw.randint(2, 3)) for _ in range(draw.randint(0, 4))]
    options = {
        "exams": {e: {"minutes": draw.choice((60, 60, 60, 120, 180)), "alone": draw.random() < 0.3} for e in exams},
        "rooms": {f"r{room}": draw.randint(2, 8) for room in range(draw.randint(2, 3))},
        "one_per_room": draw.random() < 0.25,
        "most_per_day": draw.choice((None, 1, 2)),
        "allow_clashes": draw.random() < 0.5,
        "balance": draw.choice((0, 0.5, 1)),
        "model": draw.choice(("unit", "paper")),
    }
    return students, options, draw.sample(exams, 2) if draw.random() < 0.3 else None


def faults(students, options, before, periods):
    """The clashes and the squared overload, or None if a rule is broken."""
    heads, needs = Counter(exam for own in students for exam in own), options["exams"]
    clashes = sum(periods[a] == periods[b] for own in students for a, b in itertools.combinations(own, 2))
    loads = [load for own in students for load in Counter(DAYS[periods[exam]] for exam in own).values()]
    overload = sum(max(load - (options["most_per_day"] or 9), 0) ** 2 for load in loads)
    if (clashes or overload) and not options["allow_clashes"]:
        return None
    if any(needs[e]["minutes"] > LENGTHS[periods[e]] for e in needs) or (
        before and periods[before[0]] >= periods[before[1]]
    ):
        return None
    for period in range(3):
        there = [exam for exam in needs if periods[exam] == period]
        alone = [needs[exam]["alone"] or options["one_per_room"] for exam in there]
        if not can_seat([heads[exam] for exam in there], alone, list(options["rooms"].values())):
            return None
    return clashes, overload


@pytest.mark.parametrize("seed", range(40, 80))
def test_every_claim_holds_against_brute_force(seed):
    students, options, before = made_up(seed)
    rules = options | {"relations": [rc.Relation.before([before])] if before else None}
    plan = schedule_exams(students, PERIODS, **rules, **QUICK)
    every = {each: faults(students, options, before, each) for each in itertools.product(range(3), repeat=5)}
    valid = {each: found for each, found in every.items() if found is not None}
    for each in random.Random(seed).sample(sorted(every), 3):
        checked = schedule_exams(students, PERIODS, check=list(each), **rules)
        assert (not checked.broken_rules) == (each in valid)
    if not valid:
        assert plan.result.status == "infeasible"
        return
    chosen, fewest = tuple(plan.result.coloring.values()), min(valid.values())
    assert plan.clashes_lower_bound <= fewest[0] <= plan.clashes == valid[chosen][0]
    assert valid[chosen] == fewest
    alone = {exam: needs["alone"] or options["one_per_room"] for exam, needs in options["exams"].items()}
    for exams in plan.result.classes:
        assert_seated({e: plan.rooms[e] for e in exams}, {e: plan.students[e] for e in exams}, alone, options["rooms"])
    fullest = Counter(max(Counter(DAYS[chosen[exam]] for exam in own).values()) for own in students)
    assert plan.busiest_days == tuple(fullest[k] for k in range(max(fullest) + 1))

    heads = plan.students
    clashing = {pair for own in students for pair in itertools.combinations(sorted(own), 2)}
    free = {pair: heads[pair[0]] * heads[pair[1]] for pair in set(itertools.combinations(range(5), 2)) - clashing}
    chances = {pair: min(product / sum(free.values()), 1 - 1e-9) for pair, product in free.items()}

    def objective(periods):
        shared = [chance for (a, b), chance in chances.items() if periods[a] == periods[b]]
        risk = len(shared) if options["model"] == "unit" else -sum(math.log(1 - chance) for chance in shared)
        gaps = [abs(PLACES[periods[a]] - PLACES[periods[b]]) for s in students for a, b in itertools.combinations(s, 2)]
        return np.dot(plan.objective_weights, [risk, sum((0, 16, 8, 4)[gap] for gap in gaps) / len(students)])

    least = min(objective(each) for each, found in valid.items() if found == fewest)
    assert plan.result.objective == pytest.approx(objective(chosen))
    assert plan.result.lower_bound <= least + 1e-6
    assert plan.result.status != "optimal" or plan.result.objective == pytest.approx(least)
    if not any(fewest):
        same = schedule_exams(students, PERIODS, start=plan, move_cost=1000, **rules, **QUICK)
        assert (same.result.moved, same.rooms) == ((), plan.rooms)
        late = schedule_exams([*students, [0], [0], [3]], PERIODS, start=plan, **rules, **QUICK)
        assert (
            not late.rooms or not schedule_exams([*students, [0], [0], [3]], PERIODS, check=late, **rules).broken_rules
        )
    again = schedule_exams(students, PERIODS, check=plan, **rules)
    assert (again.broken_rules, again.rooms, again.result.objective) == ((), plan.rooms, plan.result.objective)


@pytest.mark.parametrize("seed", range(40))
def test_a_period_is_seated_in_the_fewest_parts(seed):
    draw = random.Random(seed)
    seats = sorted(draw.randint(3, 12) for _ in range(3))
    heads = [draw.randint(1, sum(seats) // 2) for _ in range(draw.randint(2, 4))]
    alone = [draw.random() < 0.2 for _ in heads]
    choices = [rooms for size in (1, 2, 3) for rooms in itertools.combinations(range(3), size)]
    fewest = None
    for own in sorted(itertools.product(choices, repeat=len(heads)), key=lambda own: sum(map(len, own))):
        users = Counter(room for rooms in own for room in rooms)
        if all(users[room] == 1 for e, rooms in enumerate(own) if alone[e] for room in rooms) and holds(
            heads, own, seats
        ):
            fewest = sum(map(len, own))
            break
    seating = seat(Rooms((0, 1, 2), *map(np.array, (seats, heads, alone))), range(len(heads)), Budget.of())
    assert (seating and parts_in(seating)) == fewest
    if seating:
        assert_seated(seating, dict(enumerate(heads)), alone, dict(enumerate(seats)))
    booked = [draw.choice(choices) for _ in heads]
    flow = seat_in(seats, dict(enumerate(heads)), dict(enumerate(booked)))
    assert (sum(sum(own.values()) for own in flow.values()) == sum(heads)) == holds(heads, booked, seats)


def test_the_limits_that_suffice_do_and_those_that_are_necessary_are():
    draw, outcomes = random.Random(0), Counter()
    for _ in range(150):
        seats = sorted(draw.randint(2, 14) for _ in range(draw.randint(1, 4)))
        heads = [draw.randint(1, min(sum(seats), 12)) for _ in range(6)]
        share = draw.choice((0.4, 1))
        rooms = Rooms((), np.array(seats), np.array(heads), np.array([draw.random() < share for _ in heads]))
        limits = rooms.sufficient(draw.randint(1, 6)), rooms.necessary(), rooms.unsplit()
        for exams in (draw.sample(range(6), draw.randint(1, 3)) for _ in range(6)):
            suffices, may, may_be_whole = (all(x.amounts[exams].sum() <= x.most for x in each) for each in limits)
            can = can_seat(rooms.heads[exams].tolist(), rooms.alone[exams].tolist(), seats)
            assert suffices <= can <= may
            assert not rooms.is_exact or suffices == can
            if suffices:
                assert (
                    parts_in(seat(rooms, exams, Budget.of(), in_haste=True)) > rooms.fewest[exams].sum() or may_be_whole
                )
            outcomes[suffices, can, may] += 1
    assert len(outcomes) == 4


def test_an_exam_is_moved_rather_than_split():
    students = [[exam] for exam in "abc" for _ in range(6)] + [["d"]]
    costs = {exam: [0, 1] for exam in "abc"}
    plan = schedule_exams(students, 2, rooms={"x": 10, "y": 10}, color_costs=costs, balance=1, **QUICK)
    assert [len(own) for own in plan.rooms.values()] == [1, 1, 1, 1]
    assert (plan.result.status, plan.result.objective) == ("feasible", 1)


def test_a_replan_keeps_the_rooms_that_still_do():
    def enrolled(**heads):
        return [[exam] for exam, count in heads.items() for _ in range(count)]

    rooms = {"small": 5, "middle": 8, "large": 12}
    old = schedule_exams(enrolled(a=8, b=4), 1, rooms=rooms, **QUICK)
    assert old.rooms == {"a": {"middle": 8}, "b": {"small": 4}}
    shrunk = schedule_exams(enrolled(a=3, b=5, c=8), 1, rooms=rooms, start=old, **QUICK)
    assert (shrunk.rooms, shrunk.changed_rooms) == ({"a": {"middle": 3}, "b": {"small": 5}, "c": {"large": 8}}, ())
    grown = schedule_exams(enrolled(a=8, b=6), 1, rooms=rooms, start=old, **QUICK)
    assert (grown.rooms, grown.changed_rooms) == ({"a": {"middle": 8}, "b": {"small": 5, "large": 1}}, ("b",))
    assert list(grown.change_rows())[1:] == [("12", "b", "", "0, small"), ("13", "b", "", "0, large")]
    talks = schedule_exams(enrolled(a=8, b=6), 1, rooms=rooms, start=old, one_per_room=True, **QUICK)
    assert (talks.rooms, talks.changed_rooms) == ({"a": {"middle": 8}, "b": {"large": 6}}, ("b",))


def test_a_large_session_keeps_its_large_exams_apart_and_claims_nothing_for_it():
    heads = [9] * 4 + [1] * 300
    students = [[exam] for exam, count in enumerate(heads) for _ in range(count)]
    rooms, costs = {"hall": 9} | dict.fromkeys(range(40), 4), {exam: [0, 1, 1, 1] for exam in range(4)}
    plan = schedule_exams(students, 4, rooms=rooms, color_costs=costs, balance=1, model="unit", **QUICK)
    assert {len(own) for own in plan.rooms.values()} == {1}
    assert (plan.result.status, plan.result.objective, plan.result.lower_bound) == ("feasible", 3, 0)


def test_ctrl_c_while_sparing_splits_keeps_the_timetable(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("robust_coloring.applications.exams.rooming.needless_splits", interrupt)
    plan = schedule_exams([["a", "b"]], 2, rooms={"x": 1, "y": 1}, **QUICK)
    assert (plan.result.stop_reason, len(plan.rooms)) == ("interrupted", 2)


def test_a_weekend_is_a_longer_rest_than_a_night():
    def spread(days):
        return schedule_exams([["x", "y"]], 2, days=days, spread=[9, 8, 7, 6, 5, 4, 3], **QUICK).spread

    assert [spread(days) for days in (["Thu", "Fri"], ["2027-05-13", "2027-05-14"], [30, 1], ["x", "y"])] == [8] * 4
    assert [spread(days) for days in (["Fri", "Mon"], ["2027-05-14", "2027-05-17"], [14, 17])] == [4] * 3
    assert [spread(days) for days in (["14 May", "17 May"], ["31 Dec", "3 Jan"])] == [4] * 2


def test_hours_as_people_write_them():
    def starts(*times):
        plan = schedule_exams([["x", "y"]], [{"day": "Mon", "start": time} for time in times], **QUICK)
        return [row[4:] for row in plan.student_rows()][1:]

    with pytest.warns(rc.InputWarning, match="taken for the afternoon"):
        assert starts("9:00", "2:00") == [("09:00",), ("14:00",)]
    assert starts("morning", "afternoon") == [(), ()]


def test_periods_out_of_order_are_taken_in_order_of_time():
    periods = [PERIODS[2], PERIODS[0], PERIODS[1]]
    with pytest.warns(rc.InputWarning, match="out of order"):
        plan = schedule_exams([["x"], ["y"], ["z"]], periods, relations=rc.Relation.before([("x", "y"), ("y", "z")]))
    assert [row[:2] for row in plan.rows()][1:] == [("x", "a"), ("y", "b"), ("z", "c")]


def test_a_period_with_no_end_lasts_until_the_next():
    periods = [{"day": "Mon", "start": "09:00"}, {"day": "Mon", "start": "10:00"}]
    plan = schedule_exams([["x", "y"]], periods, exams={"x": {"minutes": 90}, "y": {"minutes": 60}}, **QUICK)
    assert plan.result.coloring == {"x": 1, "y": 0}


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"exams": {"x": {"minutes": 200}, "y": {"minutes": 5}, "z": {"minutes": 5}}}, "'x' takes 200 minutes"),
        ({"rooms": {"r": 1}}, "'x' has 2 students, and the rooms together seat 1"),
        ({"most_per_day": 1}, "a student has 3 exams, .* 2 days hold only 2; --allow-clashes"),
        ({"pin": {"x": "c"}, "relations": rc.Relation.before([("x", "y")])}, "without the pins, or without the rules"),
        ({"together": [("x", "y")]}, "'x' and 'y' clash.*--allow-clashes"),
    ],
)
def test_what_stands_in_the_way_is_named(options, reason):
    result = schedule_exams([["x", "y", "z"], ["x"]], PERIODS, **options, **QUICK).result
    assert result.status == "infeasible"
    assert re.search(reason, result.reason)


@pytest.mark.parametrize(
    ("periods", "options", "message"),
    [
        (3, {"most_per_day": 2}, "needs the periods' days"),
        (3, {"one_per_room": True}, "needs the rooms"),
        (3, {"rooms": {"r": -1}}, "the seats of 'r'"),
        (3, {"rooms": 4}, "rooms must be a table"),
        (3, {"exams": {"x": 90}}, "minutes or alone"),
        (3, {"exams": {"w": {"alone": True}}}, "nobody is enrolled"),
        (3, {"check": {"x": 0}}, "no period to 'y'"),
        ([PERIODS[0], PERIODS[1] | {"start": "11:00"}], {}, "'a' and period 'b' overlap"),
        ([{"name": "a", "start": "11:00", "end": "10:00"}], {}, "ends before it starts"),
    ],
)
def test_bad_input_is_named(periods, options, message):
    with pytest.raises(rc.InputError, match=message):
        schedule_exams([["x", "y"]], periods, **options)
