"""Judges the models of risk on students whom they have not seen."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ... import InputError, solve
from ...formats.palettes import as_palette
from ...model.limits import whole_number
from .learning import TooLargeToLearn
from .reading import enrolments_of
from .risk import MODELS, even_risks, exam_instance
from .students import Enrolments, Students

USUAL_ITERATIONS = 1_000_000  # for each solve


def compare_exam_models(
    enrolments: Enrolments,
    periods: int | Sequence[Hashable] | Any,
    *,
    splits: int = 5,
    columns: Mapping[str, Any] | None = None,
    layout: str | None = None,
    **options: Any,
) -> dict[str, int | None]:
    """Plan on a random 80% of the students and count the clashes of the other 20%, over several splits.

    Returns each model's total, and under "any" that of timetables that only keep the known clashes apart.
    A total is None if some split had no timetable. The periods' seats play no part. `columns` and `layout` say how
    to read a DataFrame. Other options are `solve`'s, and its limits hold for each of the solves.
    """
    students = Students.of(enrolments_of(enrolments, columns=columns, layout=layout))
    palette = as_palette(periods)
    if options.get("time_limit") is None and options.get("iterations") is None:
        options["iterations"] = USUAL_ITERATIONS
    totals: dict[str, int | None] = dict.fromkeys((*MODELS, "any"), 0)
    for split in range(whole_number(splits, "splits", 1, 1000)):
        known, late = split_students(students, split)
        for model, total in totals.items():
            try:
                instance = even_risks(known, 0.0) if model == "any" else exam_instance(known, model)
            except TooLargeToLearn as lack:
                raise InputError(f"{lack} to learn the risks of {len(known.labels):,} exams") from None
            result = solve(instance, palette.names or palette.count, **options)
            if result.stop_reason == "interrupted":
                raise KeyboardInterrupt
            found = None if result.array is None else late.clashing(result.array)
            totals[model] = None if found is None or total is None else total + found
    return totals


def split_students(students: Students, seed: int) -> tuple[Students, Students]:
    """A random four fifths of the students, and the rest."""
    late, known = np.split(np.random.default_rng(seed).permutation(students.count), [students.count // 5])
    return students.some(known), students.some(late)
