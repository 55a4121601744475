"""What `balance` trades on the Toronto sets, or on those named. Work budgets make every figure repeat."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from cases import data_folder, publish

import robust_coloring as rc
from robust_coloring.applications import schedule_exams
from robust_coloring.applications.exams.reading import read_enrolments
from robust_coloring.applications.exams.risk import exam_instance
from robust_coloring.applications.exams.spacing import Calendar
from robust_coloring.applications.exams.students import Students
from robust_coloring.formats.source import load

PERIODS = {"hec-s-92": 18, "sta-f-83": 13, "yor-f-83": 21, "kfu-s-93": 20, "lse-f-91": 18, "car-s-91": 35}
BALANCES = (0, 0.1, 0.25, 0.5, 0.75, 0.9, 1)
BUDGET = {"method": "search", "iterations": 1_000_000, "threads": 1}


def plans(path: Path, periods: int) -> Iterator[tuple[str, float, float, int]]:
    """The name, risk, spread and back-to-backs of the robust timetable as it is found, and at each balance."""
    enrolments = read_enrolments(load(path), True)
    students = Students.of(enrolments)
    found = rc.solve(exam_instance(students, "learned"), periods, **BUDGET)
    calendar = Calendar.of(periods)
    yield (
        "not ordered",
        found.rigidity,
        *(figure(students, found.array) for figure in (calendar.spread, calendar.back_to_back)),
    )
    for balance in BALANCES:
        plan = schedule_exams(enrolments, periods, balance=balance, **BUDGET)
        yield f"{balance:g}", plan.result.rigidity, plan.spread, plan.back_to_back


def main(data: Path, only: list[str]) -> None:
    names = [name for name in PERIODS if not only or name in only]
    found = {name: list(plans(data / "toronto" / f"{name}.stu", PERIODS[name])) for name in names}
    balances = [plan[0] for plan in found[names[0]]]
    figures = np.array([[plan[1:] for plan in found[name]] for name in names])  # set, balance, measure
    relative = np.exp(np.log(figures / figures[:, [balances.index("0")]]).mean(axis=0))
    measures = "late clashes", "spread", "two in a row"
    publish(
        [
            {"balance": balance, **{measure: f"{x:.2f}" for measure, x in zip(measures, row, strict=True)}}
            for balance, row in zip(balances, relative, strict=True)
        ]
    )
    publish(
        [
            {"balance": balance, **{name: "{1:.3g} / {2:.2f}".format(*found[name][i]) for name in names}}
            for i, balance in enumerate(balances)
        ]
    )


if __name__ == "__main__":
    main(*data_folder(__doc__))
