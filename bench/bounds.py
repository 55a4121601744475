"""The default method's lower bounds, and how far the exact method's proofs reach."""

from pathlib import Path

import numpy as np
from cases import load, read_cut
from measuring import Figures, Row, Run

import robust_coloring as rc

SECONDS, PROOF_SECONDS = 10, 20
GAPS = {
    "collins": 18,
    "gavin": 8,
    "DSJC125.5/u": 20,
    "DSJC250.5/u": 36,
    "le450_15a/u": 18,
    "G(200, 0.05)": 5,
    "G(1000, 0)": 26,
    "G(2000, 0)": 26,
    "hec-s-92": 18,
    "car-s-91": 35,
    "G1": 2,
    "G70": 2,
    "G22": 3,
}
PROOFS = {
    "G(40, 0.5)": 11,
    "G(80, 0.5)": 18,
    "G(120, 0.5)": 40,
    "DSJC125.5/u": 20,
    "G(60, 0.1)": 12,
    "G(42, 0)": 3,
    "G(60, 0)": 2,
    "G(100, 0)": 2,
}


def exam_risks(path: Path) -> rc.Instance:
    """The paper's model: the chance of a late clash is in proportion to the product of two exams' sizes."""
    students = [[int(exam) - 1 for exam in line.split()] for line in path.read_text().splitlines() if line.strip()]
    sits = np.zeros((len(students), max(map(max, students)) + 1))
    for student, exams in enumerate(students):
        sits[student, exams] = 1
    shared = sits.T @ sits
    products = np.where(shared > 0, 0, np.outer(shared.diagonal(), shared.diagonal()))
    return rc.Instance.from_matrix(products / (products.sum() / 2), conflicts=shared > 0, probabilities=True)


def load_any(data: Path, name: str) -> rc.Instance:
    exams = data / "toronto" / f"{name}.stu"
    if exams.exists():
        return exam_risks(exams)
    if (data / "gset" / f"{name}.txt.gz").exists():
        return read_cut(data, name)[1]
    return load(data, name)


def gaps(run: Run) -> Figures:
    rows: list[Row] = []
    for name, colors in run.cases(GAPS.items()):
        result = rc.solve(load_any(run.data, name), colors, time_limit=run.seconds(SECONDS), seed=1)
        values = {"best found": result.objective, "lower bound": result.lower_bound}
        gap = None if result.gap is None else f"{100 * result.gap:.1f}"
        rows.append({"case": name, "c": colors, **values, "gap, %": gap})
    return Figures(rows)


def proofs(run: Run) -> Figures:
    rows: list[Row] = []
    for name, colors in run.cases(PROOFS.items()):
        result = rc.solve(load(run.data, name), colors, method="exact", time_limit=run.seconds(PROOF_SECONDS), seed=1)
        figures = {key: getattr(result, key) for key in ("status", "rigidity", "lower_bound", "seconds")}
        rows.append({"case": name, "c": colors, **figures})
    return Figures(rows)
