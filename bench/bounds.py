"""The default method's lower bounds, and its proofs of infeasibility. Parts: gaps, cuts, sizes, refutations."""

from functools import partial
from pathlib import Path

import numpy as np
from cases import data_folder, load, publish, read_cut

import robust_coloring as rc

SECONDS, SIZES_SECONDS = 10, 20
GAPS = [
    ("collins", 18),
    ("collins", 25),
    ("gavin", 8),
    ("gavin", 15),
    ("DSJC125.5/u", 20),
    ("DSJC250.5/u", 36),
    ("DSJC500.1/u", 15),
    ("le450_15a/u", 18),
    ("G(200, 0.05)", 5),
    ("hec-s-92", 18),
    ("kfu-s-93", 20),
    ("car-s-91", 35),
]
CUTS = [("G1", 2), ("G27", 2), ("G70", 2), ("G22", 3)]
SIZES = [(f"dense {n}", 26) for n in (800, 1000, 1300, 2000)]
REFUTATIONS = [
    ("mug88_25", 3),
    ("3-Insertions_3", 3),
    ("4-FullIns_3", 6),
    ("ash331GPIA", 3),
    ("DSJC125.1", 4),
    ("myciel5", 5),
    ("queen6_6", 6),
]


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
    if name.startswith("dense "):
        penalties = np.triu(np.random.default_rng(1).random([int(name.split()[1])] * 2), 1)
        return rc.Instance.from_matrix(penalties + penalties.T)
    if (exams := data / "toronto" / f"{name}.stu").exists():
        return exam_risks(exams)
    if (data / "gset" / f"{name}.txt.gz").exists():
        return read_cut(data, name)[1]
    return load(data, name)


def bound_row(instance: rc.Instance, colors: int, seconds: float = SECONDS) -> dict[str, object]:
    result = rc.solve(instance, colors, time_limit=seconds)
    return {
        "best found": result.objective,
        "bound": result.lower_bound,
        "gap %": None if result.gap is None else 100 * result.gap,
        "its last rise, s": result.bound_history[-1][0],
    }


def refutation_row(instance: rc.Instance, colors: int) -> dict[str, object]:
    result = rc.solve(instance, colors, time_limit=SECONDS)
    return {
        "status": result.status,
        "vertices": instance.n,
        "named": len(result.uncolorable),
        "seconds": result.seconds,
    }


PARTS = {
    "gaps": (GAPS, bound_row),
    "cuts": (CUTS, bound_row),
    "sizes": (SIZES, partial(bound_row, seconds=SIZES_SECONDS)),
    "refutations": (REFUTATIONS, refutation_row),
}

if __name__ == "__main__":
    data, only = data_folder(__doc__)
    for part in only or PARTS:
        cases, row = PARTS[part]
        publish([{"case": name, "c": colors, **row(load_any(data, name), colors)} for name, colors in cases])
