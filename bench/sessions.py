"""A made-up university's exams, as a row of the table of scale."""

import datetime
from pathlib import Path

import numpy as np
from measuring import Row, Run, command

STUDENTS, STUDENTS_AN_EXAM, ROOMS = 30_000, 12, 80
EXAMS_A_DEPARTMENT, ELECTIVE_SHARE = 50, 0.15
DAYS, HOURS = 15, (("09:00", "12:00"), ("13:00", "15:00"), ("16:00", "18:00"))
OCCUPANCY = 0.65  # of all the seats in all the periods


def make_session(folder: Path, students: int) -> None:
    """Students take four to seven exams, most in their own department, where a few are much larger than the rest."""
    random, exams = np.random.default_rng(1), students // STUDENTS_AN_EXAM
    popularity = 1 / (3 + np.arange(EXAMS_A_DEPARTMENT))
    student = np.arange(students).repeat(random.integers(4, 8, students))
    departments = exams // EXAMS_A_DEPARTMENT
    exam = random.integers(departments, size=students)[student] * EXAMS_A_DEPARTMENT
    exam += random.choice(EXAMS_A_DEPARTMENT, len(student), p=popularity / popularity.sum())
    exam = np.where(random.random(len(student)) < ELECTIVE_SHARE, random.integers(exams, size=len(student)), exam)
    enrolments = np.unique(np.c_[student, exam], axis=0)
    seats = random.lognormal(0, 0.8, ROOMS)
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


def large_session(run: Run, folder: Path) -> Row:
    """The timetable is checked from the file that the command writes."""
    students = run.size(STUDENTS)
    make_session(folder, students)
    words = "exams enrolments.csv -c periods.csv --rooms rooms.csv --exams exams.csv --most-per-day 2 --balance 0.5"
    found = command(*words.split(), "--time-limit", run.seconds(8), "-o", "plan.csv", folder=folder)
    note = "no timetable"
    if found.answer["coloring"]:
        assert command(*words.split(), "--model", "unit", "--check", "plan.csv", folder=folder).answer["proper"]
        note = f"a timetable, by the model {found.answer['model']}"
    case = f"exams: {students // STUDENTS_AN_EXAM:,} exams, {students:,} students, {ROOMS} rooms, a limit of 8 s"
    return {"case": case, **found.costs, "result": note}
