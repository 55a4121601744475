"""Exam timetables: the scores of ITC 2007, the clashes of late students, and what `balance` trades."""

import tempfile
from pathlib import Path
from statistics import geometric_mean

import networkx as nx
import numpy as np
from measuring import Figures, Row, Run, command

from robust_coloring.applications import compare_exam_models, schedule_exams
from robust_coloring.applications.exams import trial
from robust_coloring.applications.exams.reading import read_students
from robust_coloring.applications.exams.students import Enrolments, Students
from robust_coloring.formats.source import load

SECONDS = 30
# For each set: the best known score, and the best of the competition's winner, Tomáš Müller.
RECORDS = {
    "set1": (3085, 4370),
    "set2": (380, 400),
    "set4": (10448, 18141),
    "set6": (25120, 26585),
    "set9": (898, 1030),
    "set11": (22186, 34129),
    "set12": (5095, 5535),
}
# The Toronto sets, with their customary numbers of periods. The model of risk was chosen on these.
PERIODS = {
    "hec-s-92": 18,
    "sta-f-83": 13,
    "yor-f-83": 21,
    "kfu-s-93": 20,
    "lse-f-91": 18,
    "car-s-91": 35,
    "pur-s-93": 42,
}
SPLITS = 5
BALANCES = (0, 0.25, 0.5, 0.75, 1)


def score(run: Run, name: str) -> int | None:
    """The solution is checked from its file."""
    path = run.data / "itc2007" / f"{name}.exam.gz"
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder, "set.sln")
        found = command("exams", path, "-o", solution, "--time-limit", run.seconds(SECONDS), "--threads", 1).answer
        if found["coloring"] is None:
            return None
        checked = command("exams", path, "--check", solution).answer
    assert checked["proper"]
    assert checked["objective"] == found["objective"]
    return round(found["objective"])


def competition(run: Run) -> Figures:
    rows: list[Row] = []
    ratios, ahead = [], []
    for name, (record, winner) in run.cases(RECORDS.items()):
        row: Row = {"set": name, "winner": winner, "best known": record, "ours": "none", "ratio": None}
        ours = score(run, name)
        if ours is not None:
            ratios.append(ours / record)
            row |= {"ours": ours, "ratio": f"{ours / record:.3f}"}
            if ours < winner:
                ahead.append(name)
        rows.append(row)
    summary = f"We are ahead of the winner on {len(ahead)} of {len(rows)} sets."
    if ratios:
        summary += (
            f" Over the {len(ratios)} that got a timetable, our score is {geometric_mean(ratios):.2f} times the best"
            " known, as a geometric mean."
        )
    return Figures(rows, summary)


def toronto(run: Run, name: str) -> Enrolments:
    return list(read_students(load(run.data / "toronto" / f"{name}.stu"), True).values())


def late_clashes(run: Run, name: str) -> dict[str, int | None]:
    """Among the held-back fifth of the students, summed over the splits. None if a split had no timetable."""
    enrolments = toronto(run, name)
    students, by_dsatur = Students.of(enrolments), 0
    count, splits = len(students.labels), run.cases(range(SPLITS))
    for split in splits:
        held_out = trial.late_students(students, split)
        known, late = students.some(np.delete(np.arange(students.count), held_out)), students.some(held_out)
        coloring = nx.greedy_color(
            nx.from_numpy_array(np.triu(known.occasions.matrix(), 1) > 0, edge_attr=None), "DSATUR"
        )
        by_dsatur += late.clashing(np.array([coloring[v] for v in range(count)]))
    budget = {"method": "search", "iterations": run.size(2000 * count + 200_000), "threads": 1}
    totals = compare_exam_models(enrolments, PERIODS[name], splits=len(splits), **budget)
    return {"DSATUR": by_dsatur, **{model: totals[model] for model in ("unit", "paper", "learned")}}


def late_students(run: Run) -> Figures:
    found = {name: late_clashes(run, name) for name in run.cases(PERIODS)}
    rows: list[Row] = []
    for name, clashes in found.items():
        shown = {model: "no timetable" if count is None else count for model, count in clashes.items()}
        rows.append({"set": name, "periods": PERIODS[name], **shown})
    planned = [clashes for clashes in found.values() if clashes["learned"] is not None]
    if not planned:
        return Figures(rows)
    learned, by_dsatur = (sum(clashes[model] for clashes in planned) for model in ("learned", "DSATUR"))
    return Figures(
        rows,
        f"Over the {len(planned)} sets that it planned, the learned model has {learned:,} clashes and DSATUR has "
        f"{by_dsatur:,}, a ratio of {learned / by_dsatur:.2f}.",
    )


def spread(run: Run) -> Figures:
    names = run.cases(name for name in PERIODS if name != "pur-s-93")  # which would take longer than all the others
    budget = {"method": "search", "iterations": run.size(400_000), "threads": 1}
    balances, figures = run.cases(BALANCES), []
    for name in names:
        enrolments = toronto(run, name)
        plans = [schedule_exams(enrolments, PERIODS[name], balance=balance, **budget) for balance in balances]
        measures = np.array([(plan.result.rigidity, plan.spread, plan.back_to_back) for plan in plans], float)
        assert np.isfinite(measures).all(), f"{name} got no timetable"
        figures.append(measures / measures[0])
    means = np.exp(np.log(figures).mean(axis=0))
    return Figures(
        [
            {"balance": balance, "risk": f"{risk:.2f}", "spread": f"{cost:.2f}", "two exams in a row": f"{pairs:.2f}"}
            for balance, (risk, cost, pairs) in zip(balances, means, strict=True)
        ]
    )
