"""Exam timetables that survive late enrolments."""

import re
import time
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import InputError, Instance, Result, solve
from ..model.arrays import Array
from ..model.errors import show
from ..model.limits import require_memory, whole_number
from .common import less_time_spent, reworded
from .exam_risk import co_enrolment, learned_risks, paper_probabilities

MODELS = ("learned", "paper", "unit")
Enrolments = Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]]
_WORDS = {"vertices all conflict": "exams all clash", "colors": "periods", "color": "period", "coloring": "timetable"}


@dataclass(frozen=True)
class Timetable:
    """`result.coloring` gives each exam's period, and `result.costliest_pairs` the pairs most at risk."""

    result: Result
    model: str
    students: Mapping[Hashable, int]
    """The head count of each exam."""

    @property
    def head_counts(self) -> list[int]:
        """The seats that each period needs."""
        return [sum(self.students[exam] for exam in exams) for exams in self.result.classes]

    def rows(self) -> Iterator[Sequence[object]]:
        yield "exam", "period", "students"
        for period, exams in enumerate(self.result.classes):
            yield from ((str(exam), period, self.students[exam]) for exam in exams)

    def to_dict(self) -> dict[str, Any]:
        common = self.result.to_dict()
        return common | {"model": self.model, "head_counts": self.head_counts, "at_risk": common["costliest_pairs"]}


def _natural(label: Hashable) -> tuple[Any, ...]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(label)), str(label)


def index_exams(enrolments: Enrolments) -> tuple[list[Hashable], list[Array]]:
    rows = list(enrolments.values() if isinstance(enrolments, Mapping) else enrolments)
    for row in rows:
        if isinstance(row, str) or not isinstance(row, Iterable):
            raise InputError(f"each student needs a collection of exams, not {show(row)}")
    sets = [exams for row in rows if (exams := set(row))]
    labels = sorted(set().union(*sets), key=_natural)
    require_memory(
        70.0 * len(labels) ** 2 + 16 * sum(len(s) ** 2 for s in sets), f"a timetable of {len(labels):,} exams"
    )
    index = {label: i for i, label in enumerate(labels)}
    return labels, [np.array(sorted(index[exam] for exam in exams)) for exams in sets]


def _instance(labels: list[Hashable], students: list[Array], shared: Array, model: str) -> Instance:
    if model not in MODELS:
        raise InputError(f"model must be one of {', '.join(MODELS)}, not {show(model)}")
    if model == "unit":
        penalties = np.ones(shared.shape)
    else:
        penalties = paper_probabilities(shared) if model == "paper" else learned_risks(students, shared)
    return Instance.from_matrix(penalties, conflicts=shared > 0, labels=labels, probabilities=model == "paper")


def schedule_exams(
    enrolments: Enrolments, periods: int, *, model: str = "learned", seats: Any = None, **options: Any
) -> Timetable:
    """Timetable the exams so that no student has a clash, and late students have the fewest.

    `enrolments` holds each student's exams. `seats` caps the head count of a period. Other options are
    `solve`'s; with a `start`, as few exams move as can, unless `move_cost` sets a price.
    """
    began = time.perf_counter()
    labels, students = index_exams(enrolments)
    shared = co_enrolment(students, len(labels))
    instance = _instance(labels, students, shared, model)
    heads = dict(zip(labels, shared.diagonal().astype(int).tolist(), strict=True))
    if seats is not None:
        if options.get("capacity") is not None or options.get("sizes") is not None:
            raise InputError("seats sets the capacity and the sizes; give one or the other")
        options |= {"capacity": seats, "sizes": heads}
    if options.get("start") is not None and options.get("move_cost") is None:
        penalties = instance.to_matrix()
        # Several times what the riskiest exam pays in an average period.
        riskiest = np.where(np.isinf(penalties), 0, penalties).sum(axis=1).max(initial=0)
        options["move_cost"] = float(riskiest) * min(1, 8 / whole_number(periods, "periods", 1, 10**7)) or 1.0
    return Timetable(reworded(solve(instance, periods, **less_time_spent(options, began)), _WORDS), model, heads)


def compare_exam_models(
    enrolments: Enrolments, periods: int, *, splits: int = 5, **options: Any
) -> dict[str, int | None]:
    """Plan on a random 80% of the students and count the clashes of the other 20%, over several splits.

    Returns each model's total, and under "any" that of timetables that only keep the known clashes apart.
    A total is None if some split had no timetable. Options are `solve`'s, for each of the solves.
    """
    labels, students = index_exams(enrolments)
    if options.get("time_limit") is None and options.get("iterations") is None:
        options["iterations"] = 1_000_000
    totals: dict[str, int | None] = dict.fromkeys((*MODELS, "any"), 0)
    for split in range(whole_number(splits, "splits", 1, 1000)):
        known, shared, late = split_students(students, len(labels), split)
        for model, total in totals.items():
            if model == "any":
                instance = Instance.from_matrix(np.zeros(shared.shape), conflicts=shared > 0, labels=labels)
            else:
                instance = _instance(labels, known, shared, model)
            result = solve(instance, periods, **options)
            if result.stop_reason == "interrupted":
                raise KeyboardInterrupt
            found = None if result.coloring is None else clashes(late, list(result.coloring.values()))
            totals[model] = None if found is None or total is None else total + found
    return totals


def split_students(students: list[Array], n: int, seed: int) -> tuple[list[Array], Array, Array]:
    """Four fifths of the students and their co-enrolment, and that of the rest."""
    order = np.random.default_rng(seed).permutation(len(students))
    late, known = ([students[i] for i in part] for part in np.split(order, [len(students) // 5]))
    return known, co_enrolment(known, n), co_enrolment(late, n)


def clashes(shared: Array, periods: Sequence[int]) -> int:
    return int(np.triu(shared * np.equal.outer(periods, periods), 1).sum())
