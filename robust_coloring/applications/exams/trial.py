"""Judges the models of risk on students whom they have not seen."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ... import InputError, solve
from ...formats.palettes import as_palette
from ...model.arrays import Array
from ...model.limits import whole_number
from ..common import ColumnsByRole
from ..history.learning import TooLargeToLearn
from ..history.occasions import Occasions
from ..history.outlook import held_out_trials
from .reading import enrolments_of
from .risk import MODELS, even_risks, exam_instance
from .students import Enrolments, Students

USUAL_ITERATIONS = 1_000_000  # for each solve


def compare_exam_models(
    enrolments: Enrolments | Students,
    periods: int | Sequence[Hashable] | Any,
    *,
    splits: int = 5,
    columns: ColumnsByRole | None = None,
    layout: str | None = None,
    **options: Any,
) -> dict[str, int | None]:
    """Plan on a random 80% of the students and count the clashes of the other 20%, over several splits.

    It returns each model's total, and under "any" that of timetables that only keep the known clashes apart. A total is
    None if some split had no timetable.

    Args:
        enrolments: Each student's exams, or a DataFrame.
        periods: As in `schedule_exams`. Their seats play no part.
        splits: How many random splits to add up.
        columns: A DataFrame's heading for each role, if it is not to be detected.
        layout: A DataFrame's layout, likewise.
        **options: Those of `solve`. Its limits hold for each of the solves.
    """
    students = Students.of(enrolments_of(enrolments, columns=columns, layout=layout))
    palette = as_palette(periods)
    if options.get("time_limit") is None and options.get("iterations") is None:
        options["iterations"] = USUAL_ITERATIONS
    options["on_interrupt"] = "raise"

    def plan(known: Students, model: str) -> Array | None:
        try:
            instance = even_risks(known, 0.0) if model == "any" else exam_instance(known, model)
        except TooLargeToLearn as lack:
            raise InputError(f"{lack} to learn the risks of {len(known.labels):,} exams") from None
        return solve(instance, palette.names or palette.count, **options).array

    def plans(which: Array) -> dict[str, Array | None]:
        known = students.some(which)
        return {model: plan(known, model) for model in (*MODELS, "any")}

    held_out = (late_students(students, split) for split in range(whole_number(splits, "splits", 1, 1000)))
    as_listed = Occasions.of(len(students.labels), ([exams] for exams in students.exams))
    return {
        model: None if trials is None else sum(int(trial.clashes.sum()) for trial in trials)
        for model, trials in held_out_trials(as_listed, held_out, plans).items()
    }


def late_students(students: Students, seed: int) -> Array:
    """A random fifth."""
    return np.random.default_rng(seed).permutation(students.count)[: students.count // 5]
