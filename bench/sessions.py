"""A made-up university's exams: the time and memory of the whole command, with its timetable checked from the file."""

import argparse
import datetime
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from cases import publish

EXAMS, STUDENTS, ROOMS = 2500, 30_000, 80
EXAMS_A_DEPARTMENT, ELECTIVE_SHARE = 50, 0.15
DAYS, HOURS = 15, (("09:00", "12:00"), ("13:00", "15:00"), ("16:00", "18:00"))
OCCUPANCY = 0.65  # of all the seats in all the periods


def make_session(folder: Path, scale: float) -> None:
    """Students take four to seven exams, most in their own department, where a few are much larger than the rest."""
    random, exams, students = np.random.default_rng(1), round(scale * EXAMS), round(scale * STUDENTS)
    popularity = 1 / (3 + np.arange(EXAMS_A_DEPARTMENT))
    student = np.arange(students).repeat(random.integers(4, 8, students))
    departments = exams // EXAMS_A_DEPARTMENT
    exam = random.integers(departments, size=students)[student] * EXAMS_A_DEPARTMENT
    exam += random.choice(EXAMS_A_DEPARTMENT, len(student), p=popularity / popularity.sum())
    exam = np.where(random.random(len(student)) < ELECTIVE_SHARE, random.integers(exams, size=len(student)), exam)
    enrolments = np.unique(np.c_[student, exam], axis=0)
    seats = random.lognormal(0, 0.8, round(scale * ROOMS))
    seats = np.ceil(seats * len(enrolments) / (OCCUPANCY * DAYS * len(HOURS) * seats.sum())).astype(int)
    days = [datetime.date(2027, 5, 10) + datetime.timedelta(day // 5 * 7 + day % 5) for day in range(DAYS)]
    minutes, alone = random.choice([60, 90, 120, 180], exams, p=[0.2, 0.3, 0.4, 0.1]), random.random(exams) < 0.02
    tables = {
        "enrolments": ["student,exam", *(f"S{s},E{e}" for s, e in enrolments.tolist())],
        "periods": ["date,start,end", *(f"{day},{start},{end}" for day in days for start, end in HOURS)],
        "rooms": ["room,seats", *(f"R{room},{count}" for room, count in enumerate(seats))],
        "exams": ["exam,minutes,alone", *(f"E{e},{minutes[e]},{'yes' * int(alone[e])}" for e in np.unique(exam))],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")


def run(folder: Path, words: str) -> tuple[dict, float, float]:
    """The answer, the seconds and the peak of memory in GB."""
    began, answer = time.perf_counter(), folder / "answer.json"
    command = [sys.executable, "-m", "robust_coloring", "exams", "enrolments.csv", "-c", "periods.csv", "--json"]
    with answer.open("w") as out:
        child = subprocess.Popen([*command, *words.split()], cwd=folder, stdout=out, stderr=subprocess.DEVNULL)
        peak = os.wait4(child.pid, 0)[2].ru_maxrss / 1e6
    return json.loads(answer.read_text()), time.perf_counter() - began, peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--scale", type=float, default=1, help=f"1 is {EXAMS:,} exams, {STUDENTS:,} students, {ROOMS} rooms"
    )
    parser.add_argument("--seconds", type=float, default=8)
    args, rows = parser.parse_args(), []
    every_rule = "--rooms rooms.csv --exams exams.csv --most-per-day 2 --balance 0.5"
    with tempfile.TemporaryDirectory() as name:
        make_session(folder := Path(name), args.scale)
        for rules in "--rooms rooms.csv", every_rule:
            found, seconds, peak = run(folder, f"{rules} --time-limit {args.seconds} -o plan.csv")
            checked = found["coloring"] and run(folder, f"{rules} --model unit --check plan.csv")[0]["proper"]
            figures = {name: found[name] for name in ("model", "rigidity", "spread")}
            splits = sum(len(rooms) > 1 for rooms in found.get("rooms", {}).values())
            rows.append(
                {"options": rules, "valid": bool(checked), **figures, "split": splits, "seconds": seconds, "GB": peak}
            )
    publish(rows)


if __name__ == "__main__":
    main()
