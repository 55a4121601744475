import itertools
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from oracles import EXAMPLES

import robust_coloring as rc
from robust_coloring.applications import plan_from_history
from robust_coloring.applications.history import past, planning
from robust_coloring.applications.history.occasions import Occasions
from robust_coloring.applications.history.outlook import wilson_interval

QUICK = {"iterations": 3000, "method": "search", "threads": 1}
WEEKS = EXAMPLES / "weeks.csv"


def weeks(count, seed, n=18):
    """Jobs in three hidden families, and one bad week in five."""
    draw, pairs = random.Random(seed), list(itertools.combinations(range(n), 2))
    levels = (0.03 if draw.random() < 0.2 else 0.002 for _ in range(count))
    return [[(u, v) for u, v in pairs if draw.random() < level * (1 if (u - v) % 3 else 8)] for level in levels]


def pairs_of(occasion):
    return {pair for group in occasion for pair in itertools.combinations(sorted(set(group)), 2)}


def clashes(coloring, history):
    return [sum(coloring[u] == coloring[v] for u, v in pairs_of(occasion)) for occasion in history]


def random_groups(draw, n, count):
    return [[draw.choices(range(n), k=draw.randrange(5)) for _ in range(draw.randrange(4))] for _ in range(count)]


def test_occasions_count_a_pair_once_however_many_groups_hold_it():
    draw = random.Random(0)
    history, colors = random_groups(draw, 7, 60), np.array(draw.choices(range(3), k=7))
    occasions = Occasions.of(7, ([tuple(sorted(set(group))) for group in groups] for groups in history))
    seen = Counter(pair for occasion in history for pair in pairs_of(occasion))
    assert dict(zip(map(tuple, occasions.pairs[0].tolist()), occasions.pairs[1], strict=True)) == seen
    assert {pair: occasions.matrix()[pair] for pair in seen} == seen
    assert occasions.clashes(colors).tolist() == clashes(colors, history)
    assert occasions.some(np.arange(1, 60, 3)).clashes(colors).tolist() == clashes(colors, history[1::3])
    assert [set(map(tuple, occasions.conflicts_on(i).tolist())) for i in range(60)] == list(map(pairs_of, history))


@pytest.mark.parametrize("chance", [0.05, 0.5, 0.8])
def test_the_interval_holds_a_known_chance(chance):
    intervals = [wilson_interval(hits, 60) for hits in np.random.default_rng(0).binomial(60, chance, 2000).tolist()]
    assert 0.93 < np.mean([low <= chance <= high for low, high in intervals]) < 0.985


def test_the_outlook_holds_for_new_weeks_and_the_plan_beats_frequencies():
    future, held, ours, plain = weeks(2000, 99), 0, 0, 0
    for seed in range(10):
        history = weeks(40, seed)
        plan = plan_from_history(history, 6, **QUICK)
        met, (low, high) = clashes(plan.result.coloring, future), plan.outlook.survival_interval
        held += low <= met.count(0) / len(met) <= high
        seen = rc.Instance.from_pairs(Counter(itertools.chain(*history)), vertices=range(18))
        ours, plain = ours + sum(met), plain + sum(clashes(rc.solve(seen, 6, **QUICK).coloring, future))
    assert held >= 9
    assert ours < 0.9 * plain


@pytest.mark.parametrize("has_start", [False, True])
def test_a_plan_that_fits_the_past_by_chance_is_not_trusted(has_start):
    draw = random.Random(1)
    history = [[draw.sample(range(60), 2) for _ in range(2)] for _ in range(50)]
    start = rc.solve(rc.Instance.from_pairs(conflicts=itertools.chain(*history)), 4, **QUICK) if has_start else None
    plan = plan_from_history(history, 4, start=start, **QUICK)
    assert plan.outlook.survival_interval[0] < 0.75**2 < plan.outlook.survival_interval[1]
    assert plan.result.survival is None


@pytest.mark.filterwarnings("ignore:the outlook leaves out")
def test_no_trial_plan_sees_the_occasions_that_judge_it(monkeypatch):
    history, known = [[(i, i + 1)] for i in range(20)], []
    monkeypatch.setattr(
        past, "learned_risks", lambda own, _: known.append(own.pairs[0][:, 0]) or np.ones((21, 21)) - np.eye(21)
    )
    assert plan_from_history(history, 3, **QUICK).outlook.occasions == 20
    assert [sorted({*range(20)} - {*own}) for own in known] == [[], *np.arange(20).reshape(5, 4).tolist()]


@pytest.mark.filterwarnings("ignore:there are too few conflicts")
def test_a_trial_plan_does_not_answer_for_a_vertex_that_came_after_it():
    history = [[("a", "b"), ("a", f"guest {i}")] for i in range(20)]
    with pytest.warns(UserWarning, match="leaves out 50% of the conflicts"):
        assert plan_from_history(history, 1, **QUICK).outlook.clashes_by_occasion == (1,) * 20
    with pytest.warns(UserWarning, match="leaves out 48% of the conflicts"):
        assert plan_from_history(history, 1, start={"guest 0": 0}, **QUICK).outlook.clashes_by_occasion[:2] == (2, 1)


def fewest_moves(plan, apart, capacity):
    fitting = (
        sum(np.not_equal(colors, plan))
        for colors in itertools.product(range(3), repeat=len(plan))
        if all(colors[u] != colors[v] for u, v in apart) and max(Counter(colors).values()) <= (capacity or len(plan))
    )
    return min(fitting, default=None)


@pytest.mark.parametrize(("standing", "capacity"), [([], None), ([(0, 1), (1, 2), (3, 4)], None), ([], 2)])
def test_a_checked_plans_outlook_agrees_with_brute_force(standing, capacity):
    history, plan = random_groups(random.Random(2), 6, 40), [0, 1, 2, 0, 1, 2]
    outlook = plan_from_history(history, 3, check=dict(enumerate(plan)), conflicts=standing, capacity=capacity).outlook
    met = clashes(plan, history)
    assert (outlook.clashes_by_occasion, outlook.worst_clashes, outlook.occasions) == (tuple(met), max(met), 40)
    assert (outlook.survival, outlook.clashes) == pytest.approx((met.count(0) / 40, np.mean(met)))
    fewest = [fewest_moves(plan, [*pairs_of(occasion), *standing], capacity) for occasion in history]
    assert outlook.unrepaired == pytest.approx(fewest.count(None) / 40)
    assert outlook.moves == pytest.approx(np.mean([moves for moves in fewest if moves is not None]))
    assert outlook.moves_are_exact


def test_the_rules_and_the_standing_conflicts_hold():
    rules = {"pin": {0: "b"}, "together": [(0, 3)], "even": True}
    plan = plan_from_history(weeks(40, 0), ["a", "b", "c"], conflicts=[("1", 2), (1, "new")], **rules, **QUICK)
    coloring = plan.result.coloring
    assert coloring[0] == coloring[3] == 1
    assert coloring[2] != coloring[1] != coloring["new"]
    assert sorted(Counter(coloring.values()).values()) == [6, 6, 7]
    assert pickle.loads(pickle.dumps(plan)).outlook == plan.outlook


def test_a_range_has_an_outlook_for_each_number_of_colors_that_will_do():
    plan = plan_from_history(weeks(60, 0), range(2, 10, 3), conflicts=[(0, 1), (1, 2), (0, 2)], iterations=3000)
    none, few, many = plan.steps
    assert (none.result.status, none.outlook) == ("infeasible", None)
    assert many.outlook.clashes < few.outlook.clashes
    assert (plan.result.coloring, plan.outlook) == (many.result.coloring, many.outlook)


def test_too_few_occasions_are_said_to_be():
    with pytest.warns(rc.InputWarning) as caught:
        plan = plan_from_history([[("a", "b")]], 2)
    assert "with 1 occasion, there are too few" in str(caught[0].message)
    assert (plan.model, plan.result.classes) in [("frequencies", (("a",), ("b",))), ("frequencies", (("b",), ("a",)))]


def test_too_many_vertices_to_learn_are_planned_by_their_frequencies(monkeypatch):
    monkeypatch.setattr(past, "MOST_LEARNED", 10)
    with pytest.warns(rc.InputWarning, match="only as often as it was seen"):
        history = weeks(40, 0)
        plan = plan_from_history(history, 3, **QUICK)
    assert plan.result.rigidity == pytest.approx(np.mean(clashes(plan.result.coloring, history)))


def test_ctrl_c_in_the_trials_keeps_the_plan(monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(planning, "solve", interrupt)
    plan = plan_from_history(weeks(40, 0), 3, **QUICK)
    assert (len(plan.result.coloring), plan.result.stop_reason, plan.outlook) == (18, "interrupted", None)
    with pytest.raises(KeyboardInterrupt):
        plan_from_history(weeks(40, 0), 3, on_interrupt="raise", **QUICK)


@pytest.mark.parametrize(
    ("history", "message"),
    [([], "no occasions"), ([[], []], "nothing to place"), ([("a", "b")], "a group lists"), ("ab", "lists occasions")],
)
def test_what_is_no_history_is_refused(history, message):
    with pytest.raises(rc.InputError, match=message):
        plan_from_history(history, 2)


@pytest.mark.parametrize(
    "text",
    [
        "occasion,u,v\n1,a,b\n1,b,c\n1,c,a\n2\n10,a,b\n10,b,a\n",
        "Job 1;Job 2;Week\na;b;10\na;b;1\nb;c;1\na;c;1\n;;2\n",
        "occasion,vertex\n1,a\n1,b\n1,c\n2,\n10,a\n10,b\n",
        "student,exam\n1,a\n1,b\n1,c\n2,c\n10,a\n10,b\n",
        "1,a,b\n1,b,c\n1,c,a\n2,,\n10,a,b\n",
    ],
)
def test_each_layout_gives_the_same_outlook(cli, saved, text):
    found = cli("history", saved(text), "-c", 3, "--check", saved("a,0\nb,0\nc,0\n", "plan.csv"), "--json").json
    assert (found["occasion_names"], found["outlook"]["clashes_by_occasion"]) == (["1", "2", "10"], [3, 0, 1])


@pytest.mark.parametrize(
    ("row", "message"),
    [("2,a,", "a pair needs two names"), (",a,b", "the occasion is missing"), ("2,a,a", "'a' is paired")],
)
def test_a_bad_row_is_named(cli, saved, row, message):
    printed = cli("history", saved(f"occasion,u,v\n1,a,b\n{row}\n"), "-c", 2)
    assert printed.status == 2
    assert f"input.csv, line 3: {message}" in printed.err


def test_a_table_that_is_no_history_is_questioned(cli, saved):
    assert "needs a column of occasions" in cli("history", saved("u,v\na,b\nb,c\na,c\n"), "-c", 2).err
    assert "no two vertices ever conflict" in cli("history", saved("week,jobs\n1,a b\n2,b c\n"), "-c", 2).err
    unknown = saved("week,winner,loser\n1,a,b\n2,b,c\n")
    assert "--column vertex=winner --column other=loser" in cli("history", unknown, "-c", 2, "--strict").err


def test_a_checked_plan_may_break_a_rule_or_lack_a_vertex(cli, saved):
    files = "--check", saved("a,0\nb,0\nd,1\n", "plan.csv"), "--conflicts", saved("u,v\na,b\n", "apart.csv")
    printed = cli("history", saved("occasion,u,v\n1,a,b\n2,a,c\n"), "-c", 2, *files)
    assert printed.status == 1
    assert "a and b conflict, and share a color" in printed.out
    assert "the plan gives no color to 'c'" in printed.err


def test_the_report_shows_the_occasions_the_pairs_and_the_steps(cli, tmp_path):
    pytest.importorskip("matplotlib")
    pytest.importorskip("jinja2")
    printed = cli("history", WEEKS, "-c", "3:4", "--iterations", 1000, "--report", "r.html", "-o", "plan.json")
    assert printed.status == 0
    page = (tmp_path / "r.html").read_text("utf-8")
    for part in "Occasions with the most clashes", "Pairs most at risk", "What each further color buys", "<img":
        assert part in page
    assert cli("history", WEEKS, "-c", 4, "--check", "plan.json").out.startswith("valid\noutlook, from 60 occasions")


def test_survival_from_probabilities_says_what_it_assumes(cli, saved):
    chances, plan = saved("u,v,probability\na,b,0.1\nb,c,0.2\n"), saved("a,0\nb,0\nc,1\n", "plan.csv")
    assert "0.9 if pairs are independent and unlisted ones are safe" in cli("check", chances, plan).out
    assert "if pairs are independent" in cli("sweep", chances, "-c", "1:2").out


def test_an_outlook_that_could_judge_no_conflict_claims_nothing():
    history = [[(f"a{i}", f"b{i}", f"c{i}")] for i in range(30)]  # each occasion has a clash, whatever the plan
    with pytest.warns(rc.InputWarning) as warned:
        plan = plan_from_history(history, range(1, 3), iterations=500, threads=1)
    assert sum("leaves out 100% of the conflicts" in str(each.message) for each in warned) == 1
    assert [step.outlook.survival_interval for step in plan.steps] == [(0, 1), (0, 1)]
    with pytest.warns(rc.InputWarning) as warned:
        plan = plan_from_history([[("x", "y"), *groups] for groups in history], 2, iterations=500, threads=1)
    assert any("leaves out 75% of the conflicts" in str(each.message) for each in warned)
    assert plan.outlook.survival_interval[0] > 0.8
