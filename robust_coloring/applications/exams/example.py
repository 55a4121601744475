"""A made-up exam session, to try things on."""

import random
from datetime import date, timedelta

from ..boards import Example, Rows

_SUBJECTS = ("Biology", "Chemistry", "Physics", "Maths", "History", "French", "Music", "Art")
_FIRST_MONDAY = date(2027, 5, 17)
EXAMS_A_STUDENT, CHOICE = 4, 8  # a student takes so many, among so many that are related


def example(count: int = 32, students: int = 240, days: int = 5) -> Example:
    draw = random.Random(1)
    exams = [f"{_SUBJECTS[number % len(_SUBJECTS)]} {number // len(_SUBJECTS) + 1}" for number in range(count)]
    enrolments = [("student", "exam")]
    for student in range(students):
        first = draw.randrange(count)
        taken = draw.sample(range(first, first + CHOICE), EXAMS_A_STUDENT)
        enrolments += [(f"S{student + 1:04}", exams[exam % count]) for exam in taken]
    dates = [_FIRST_MONDAY + timedelta(weeks=day // 5, days=day % 5) for day in range(days)]
    periods = [(str(day), *hours) for day in dates for hours in (("09:00", "12:00"), ("14:00", "17:00"))]
    sitting = students * EXAMS_A_STUDENT // len(periods)
    rooms = [("room", "seats"), ("Hall", sitting), ("Gym", sitting // 2), ("Library", sitting // 3)]
    tables: dict[str, Rows] = {
        "enrolments.csv": enrolments,
        "periods.csv": [("date", "start", "end"), *periods],
        "rooms.csv": rooms,
    }
    return Example(tables, ["enrolments.csv", "--colors=periods.csv", "--rooms=rooms.csv", "--balance=0.5"])
