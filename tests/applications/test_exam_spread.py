"""Spread and balance, against a recount from the students' own lists and against brute force."""

import itertools
import math
import random

import pytest
from oracles import EXAMPLES, read_enrolments

import robust_coloring as rc
from robust_coloring.applications import schedule_exams
from robust_coloring.applications.exams.periods import periods_of, with_days
from robust_coloring.applications.exams.risk import exam_instance
from robust_coloring.applications.exams.spacing import Calendar
from robust_coloring.applications.exams.students import Students
from robust_coloring.formats.source import load
from robust_coloring.model.palette import Palette

STUDENTS = read_enrolments(load(EXAMPLES / "enrolments.csv"), False)
CARTER = (16, 8, 4, 2, 1)
QUICK = {"iterations": 20_000, "method": "search", "threads": 1}


def recount(students, periods, weights=CARTER, times=range(1000)):
    """The spread, and the students with two exams in a row."""
    gaps = [[abs(times[periods[a]] - times[periods[b]]) for a, b in itertools.combinations(s, 2)] for s in students]
    assert all(0 not in own for own in gaps)
    return sum(weights[g - 1] for own in gaps for g in own if g <= len(weights)) / len(gaps), sum(1 in g for g in gaps)


def made_up(rng, exams, students, most):
    return [[exam] for exam in range(exams)] + [rng.sample(range(exams), rng.randint(1, most)) for _ in range(students)]


def some_rules(rng, students, exams, periods):
    every = {
        "pin": {0: rng.randrange(periods)},
        "forbid": {1: [rng.randrange(periods)]},
        "color_costs": {exam: [rng.choice((0, 0.3, 2)) for _ in range(periods)] for exam in (2, 3)},
        "together": [rng.sample(range(exams), 2)],
        "start": {exam: rng.randrange(periods + 1) for exam in range(1, exams)},
    }
    rules = {name: rule for name, rule in every.items() if rng.random() < 0.35}
    heads = {exam: sum(exam in own for own in students) for exam in range(exams)}
    seats = {"capacity": [rng.randint(6, 12) for _ in range(periods)], "sizes": heads}
    return (
        rules
        | rng.choice([{}, {}, seats, {"even": True}, {"min_size": 1}])
        | ({"move_cost": 0.4} if "start" in rules else {})
    )


def keeps(rules, coloring, periods):
    sizes = rules.get("sizes", dict.fromkeys(coloring, 1))
    held = [sum(sizes[exam] for exam in coloring if coloring[exam] == period) for period in range(periods)]
    return (
        all(coloring[exam] == period for exam, period in rules.get("pin", {}).items())
        and all(coloring[exam] not in barred for exam, barred in rules.get("forbid", {}).items())
        and all(coloring[a] == coloring[b] for a, b in rules.get("together", []))
        and all(load <= most for load, most in zip(held, rules.get("capacity", held), strict=True))
        and min(held) >= rules.get("min_size", 0)
        and ("even" not in rules or max(held) - min(held) <= 1)
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_balanced_plan_keeps_every_rule_and_its_figures_hold_against_brute_force(seed):
    rng, exams, periods = random.Random(seed), 5, 4
    students = made_up(rng, exams, 5, 2)
    rules, balance = some_rules(rng, students, exams, periods), rng.choice((0.2, 0.5, 1))
    weights, days, times = rng.choice([(CARTER, None, range(4)), ((1, 5, 2), list("aabb"), (0, 1, 3, 4))])
    seen = []
    options = {"balance": balance, "spread": weights, "days": days, "iterations": 5000, "threads": 1 + seed % 2}
    plan = schedule_exams(students, periods, model="paper", callback=seen.append, **options, **rules)
    instance, result = exam_instance(Students.of(students), "paper"), plan.result

    penalties, (risk, spread) = instance.to_matrix().tolist(), plan.objective_weights

    def objective(coloring):
        pairs = itertools.combinations(range(exams), 2)
        rigidity = sum(penalties[a][b] for a, b in pairs if coloring[a] == coloring[b])
        if rigidity == math.inf or not keeps(rules, coloring, periods):
            return math.inf
        costs = sum(own[coloring[exam]] for exam, own in rules.get("color_costs", {}).items())
        costs += sum(rules["move_cost"] for exam, period in rules.get("start", {}).items() if coloring[exam] != period)
        return risk * rigidity + spread * recount(students, coloring, weights, times)[0] + costs

    least = min(objective(dict(enumerate(each))) for each in itertools.product(range(periods), repeat=exams))
    if least == math.inf:
        assert (result.status, plan.spread, plan.back_to_back) == ("infeasible", None, None)
        return
    assert result.objective == pytest.approx(objective(result.coloring))
    assert result.objective == pytest.approx(least)
    assert result.lower_bound <= least + 1e-9
    assert (result.status == "optimal") == (result.gap == 0) == (result.stop_reason == "proved")
    assert (plan.spread, plan.back_to_back) == pytest.approx(recount(students, result.coloring, weights, times))
    assert [each.objective for each in seen] == pytest.approx([objective(each.coloring) for each in seen])
    assert result.history[-1][1] == pytest.approx(least)


@pytest.mark.parametrize("seed", range(30))
def test_ordering_keeps_the_rules_and_the_objective(seed):
    rng, exams, periods = random.Random(seed), 8, 5
    students = made_up(rng, exams, 7, 3)
    rules = some_rules(rng, students, exams, periods)
    instance = exam_instance(Students.of(students), "paper")
    before = rc.solve(instance, periods, **QUICK, **rules)
    plan = schedule_exams(students, periods, model="paper", **QUICK, **rules)
    assert plan.result.status == before.status
    if before.coloring is None:
        return
    assert rc.check(instance, plan.result, **rules).proper
    assert plan.result.objective == pytest.approx(before.objective)
    assert len(plan.result.moved) <= len(before.moved)
    assert {*plan.result.classes, ()} == {*before.classes, ()}
    assert plan.spread <= recount(students, before.coloring)[0] + 1e-9
    if not rules.keys() & {"color_costs", "start"}:
        orders = ({e: order[p] for e, p in before.coloring.items()} for order in itertools.permutations(range(periods)))
        allowed = [each for each in orders if keeps(rules, each, periods)]
        assert plan.spread == pytest.approx(min(recount(students, each)[0] for each in allowed))


@pytest.mark.parametrize(("weights", "days"), [(CARTER, None), ((0, 3, 1), "aaabbcc"), ((9,) * 11, "abcdefg")])
def test_the_bound_is_what_a_lone_student_could_choose(weights, days):
    calendar = Calendar.of(7, periods_of(with_days(Palette(7), days and list(days))), weights)
    for exams in range(1, 8):
        choices = itertools.combinations(range(7), exams)
        least = min(recount([range(exams)], each, weights, calendar.times)[0] for each in choices)
        bound = calendar.least_spread(Students.of([range(exams)]))
        assert bound == least if len(weights) <= 8 else bound <= least


def test_more_balance_gives_better_spread_and_more_risk():
    plans = [schedule_exams(STUDENTS, 12, balance=balance, **QUICK) for balance in (0, 0.5, 1)]
    assert plans[0].spread > plans[1].spread > plans[2].spread
    assert plans[0].result.rigidity < plans[1].result.rigidity < plans[2].result.rigidity
    assert [plan.result.status for plan in plans[1:]] == ["feasible", "feasible"]
    assert plans[2].result.objective == plans[2].spread


@pytest.mark.parametrize("rules", [{}, {"even": True}, {"seats": 330}])
def test_classes_of_more_than_a_word_are_searched_and_runs_repeat(rules):
    students = made_up(random.Random(1), 500, 600, 3)
    options = {"model": "paper", "balance": 0.8, "iterations": 60_000, "threads": 3, "method": "search"}
    plan, again = (schedule_exams(students, 6, **options, **rules) for _ in range(2))
    assert plan.result.coloring == again.result.coloring
    assert plan.spread == pytest.approx(recount(students, plan.result.coloring)[0])
    assert plan.result.history[-1][1] == pytest.approx(plan.result.objective)
    assert plan.result.objective < 0.8 * plan.result.history[0][1]
    assert "even" not in rules or {len(exams) for exams in plan.result.classes} == {83, 84}
    assert max(plan.head_counts) <= rules.get("seats", math.inf)


@pytest.mark.parametrize("balance", [0, 0.5, 1])
def test_a_start_that_still_holds_is_left_alone_and_its_strays_are_named_once(balance):
    old = rc.solve(exam_instance(Students.of(STUDENTS), "learned"), 12, **QUICK).coloring
    with pytest.warns(rc.InputWarning, match="GONE") as warned:
        plan = schedule_exams(STUDENTS, 12, start={**old, "GONE": 1}, balance=balance, **QUICK)
    assert (plan.result.coloring, len(warned)) == (old, 1)


@pytest.mark.parametrize("balance", [0, 1])
def test_named_periods_bring_their_days_and_seats(balance):
    names, days = ("Mon am", "Mon pm", "Tue am"), ("Mon", "", "Tue")
    students = [["art", "law"], ["art"]]
    palette = Palette(3, names, capacities=(0, 1, 2), columns={"day": days})
    plan = schedule_exams(students, palette, balance=balance)
    assert list(plan.rows())[1:] == [("law", "Mon pm", 1), ("art", "Tue am", 2)]
    assert (plan.spread, plan.back_to_back, plan.to_dict()["color_names"]) == (4, 0, list(names))
    pins = {"art": "Tue am", "law": "Mon pm"}
    assert schedule_exams(students, names, pin=pins, balance=balance).back_to_back == 1
    assert schedule_exams(students, names, pin=pins, days=dict(zip(names, days, strict=True))).back_to_back == 0


@pytest.mark.parametrize("balance", [0, 0.5])
def test_rules_may_be_generators(balance):
    together = (iter(pair) for pair in [("a", "c")])
    plan = schedule_exams([["a", "b"], ["c"]], 7, together=together, forbid={"a": iter(range(1, 7))}, balance=balance)
    assert plan.result.coloring == {"a": 0, "b": 6, "c": 0}


@pytest.mark.parametrize("balance", [0, 0.5, 1])
@pytest.mark.parametrize(("students", "periods"), [([], 3), ([["a"]], 1), ([["a"], ["b"]], 1), ([["a", "b"]], 40)])
def test_the_smallest_sessions(students, periods, balance):
    plan = schedule_exams(students, periods, balance=balance)
    assert (plan.result.status, plan.spread, plan.back_to_back) == ("optimal", 0, 0)


@pytest.mark.parametrize(("error", "reason"), [(None, "callback"), (KeyboardInterrupt, "interrupted")])
def test_a_stopped_search_returns_its_best(error, reason):
    seen = []

    def stop_at_the_third(better):
        seen.append(better)
        if len(seen) == 3 and error:
            raise error
        return len(seen) == 3

    result = schedule_exams(STUDENTS, 12, balance=1, time_limit=math.inf, callback=stop_at_the_third).result
    assert (result.stop_reason, result.status, result.coloring) == (reason, "feasible", seen[2].coloring)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"balance": 1.5}, "balance must be a number from 0 to 1"),
        ({"spread": []}, "at least"),
        ({"spread": "16,8"}, "list of costs"),
        ({"spread": [4, -1]}, "each cost in spread"),
        ({"days": ["Mon"]}, "each of the 12"),
        ({"balance": 1, "method": "ga"}, "the method ga cannot honor"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(rc.InputError, match=message):
        schedule_exams(STUDENTS, 12, **options)


@pytest.mark.parametrize("options", [{"method": "exact"}, {"runs": 2}])
def test_other_methods_and_runs_reach_the_spread(options):
    plan = schedule_exams([["a", "b"], ["b", "c"], ["a", "c"]], 5, balance=1, iterations=20_000, threads=1, **options)
    assert plan.spread == pytest.approx((8 + 8 + 2) / 3)


def test_the_command_reports_what_it_minimized(cli):
    command = ("exams", EXAMPLES / "enrolments.csv", "-c", 12, "--iterations", 5000, "--spread", "3,1")
    answer = cli(*command, "--balance", 0.5, "--json").json
    assert (answer["spread"], answer["back_to_back"]) == pytest.approx(recount(STUDENTS, answer["coloring"], (3, 1)))
    weighted = sum(answer[name] * weight for name, weight in answer["objective_weights"].items())
    assert answer["objective"] == pytest.approx(weighted)
    assert f"at balance 0.5 cost {weighted:.6g}, lower bound" in cli(*command, "--balance", 0.5).out
    assert "numbers such as 16,8,4,2,1" in cli(*command, "--spread", "far").err
    assert "cannot honor --balance" in cli(*command, "--trial", "--balance", 0).err
