import itertools
import random

import numpy as np
import pytest
from oracles import EXAMPLES, read_enrolments

from robust_coloring import InputWarning, Instance
from robust_coloring.applications import compare_exam_models, schedule_exams
from robust_coloring.applications.exams.risk import weighted
from robust_coloring.applications.exams.students import Students
from robust_coloring.applications.history import learning
from robust_coloring.formats.source import load
from robust_coloring.model.budget import Budget

STUDENTS = read_enrolments(load(EXAMPLES / "enrolments.csv"), False)
QUICK = {"iterations": 30_000, "method": "search"}


def has_no_clash(students, periods):
    return all(len({periods[exam] for exam in exams}) == len(set(exams)) for exams in students)


def test_the_papers_model_reproduces_example_2_1():
    students = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 5), (4, 5), (2, 6), (4, 6), (5, 6)]
    students += [(exam,) for exam, heads in enumerate([5, 30, 10, 30, 20, 5], 1) for _ in range(heads - 3)]
    result = schedule_exams(students, 4, model="paper").result
    assert (result.rigidity, result.survival) == pytest.approx((0.0776, 0.9253), abs=2e-4)
    assert "these 3 exams all clash, so 2 periods cannot do" in schedule_exams(students, 2).result.reason


@pytest.mark.parametrize("model", ["learned", "paper", "unit"])
def test_seats_and_pins_hold(model):
    plan = schedule_exams(STUDENTS, 12, model=model, seats=42, pin={"MAT101": 3}, **QUICK)
    assert has_no_clash(STUDENTS, plan.result.coloring)
    assert plan.result.coloring["MAT101"] == 3
    assert max(plan.head_counts) <= 42
    assert sum(plan.head_counts) == 450


def test_replanning_moves_one_exam_for_one_new_clash():
    old = schedule_exams(STUDENTS, 14, **QUICK).result
    late = next(pair for exams in old.classes for pair in itertools.combinations(exams, 2))
    new = schedule_exams([*STUDENTS, late], 14, start=old, **QUICK).result
    assert has_no_clash([*STUDENTS, late], new.coloring)
    assert len(new.moved) == 1
    assert new.moved[0] in late


def test_the_learned_model_beats_a_plain_timetable_on_students_it_has_not_seen():
    totals = compare_exam_models(STUDENTS, 12, **QUICK)
    assert totals["learned"] < min(totals["any"], totals["unit"])


def test_a_limit_too_short_to_learn_in_gives_a_simpler_model_and_says_so():
    rng = random.Random(0)
    students = [rng.sample(range(2000), 3) for _ in range(3000)]
    with pytest.warns(InputWarning, match="too short to learn the risks"):
        plan = schedule_exams(students, 30, time_limit=0.01)
    assert (plan.model, plan.risk_planned, plan.result.costliest_pairs) == ("unit", False, ())
    assert plan.result.status != "optimal"


def test_the_order_of_the_students_does_not_matter():
    one, other = (schedule_exams(students, 12, **QUICK).result for students in (STUDENTS, STUDENTS[::-1]))
    assert (one.rigidity, one.coloring) == (other.rigidity, other.coloring)


def test_few_exams_are_learned_on_one_thread(monkeypatch):
    blas, seen, fit = learning.one_blas_thread.controller.select(user_api="blas"), [], learning._fit_poisson
    monkeypatch.setattr(learning, "_fit_poisson", lambda *given: seen.append(blas.info()) or fit(*given))
    with blas.limit(limits=2):
        before = blas.info()
        learning.learned_risks(Students.of(STUDENTS).occasions, Budget.of(), only_new=True)
        assert (seen, blas.info()) == ([[each | {"num_threads": 1} for each in before]], before)


def test_a_product_in_small_steps_is_the_whole_product(monkeypatch):
    monkeypatch.setattr(learning, "MULTIPLICATIONS_A_STEP", 1)
    rows = np.random.default_rng(0).integers(0, 5, (50, 50)).astype(np.float32)
    assert (learning._gram(rows, Budget.of(), 0) == rows @ rows.T).all()


@pytest.mark.parametrize("density", [0, 0.05, 1])
def test_risks_are_weighed_in_every_storage(density):
    students = Students.of(STUDENTS)
    draws = np.triu(np.random.default_rng(0).random(students.occasions.matrix().shape), 1)
    penalties = np.where(draws < density, draws, 0) if density else np.full(draws.shape, 1.5)
    instance = Instance.from_matrix(penalties + penalties.T, conflicts=students.occasions.matrix() > 0)
    matrix = instance.to_matrix()
    assert weighted(instance, students, 0.25).to_matrix() == pytest.approx(matrix / 4)


@pytest.mark.parametrize(
    ("text", "toronto"),
    [
        ("01 02 \r\n\r\n02\r 03 03\r\n", True),
        ("01 02\r02 03", True),
        ("Course;Student ID\n01;a\n02;a\n02;b\n03;b\n03;b\n", False),
    ],
)
def test_both_formats_read_alike_and_a_repeat_counts_once(saved, text, toronto):
    assert schedule_exams(read_enrolments(load(saved(text)), toronto), 2).students == {"01": 1, "02": 2, "03": 1}


def test_the_trial_prints_each_model_and_refuses_what_it_would_ignore(cli):
    trial = ("exams", EXAMPLES / "enrolments.csv", "-c", 12, "--trial", "--iterations", 1000)
    assert cli(*trial, "--json").json["clashes"].keys() == {"learned", "paper", "unit", "any"}
    assert "cannot honor --seats" in cli(*trial, "--seats", 50).err
