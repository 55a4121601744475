"""One set of enrolments, saved in the ways that offices save them, is read as that set or refused."""

import itertools
import json
import random
import re

import pytest
from oracles import read_enrolments

import robust_coloring as rc
from robust_coloring.formats.source import load

SUBJECTS = ["Art", "Biology", "Chemistry", "Drama", "French", "Geography", "History", "Latin", "Music", "Physics"]
HEADINGS = [
    ("student", "exam"),
    ("Roll No", "Course Code"),
    ("Matrikelnummer", "Prüfung"),
    ("STU_ID", "CRS_CD"),
    ("opiskelija", "tentti"),
    ("hallgató", "tárgy"),
]


def problem(draws):
    exams = draws.choice([SUBJECTS, [f"Modern {name}" for name in SUBJECTS], [f"MA{101 + i}" for i in range(10)]])
    form = draws.choice(["S{:04}", "2026{:04}", "p{}@example.org"])
    return exams, {
        form.format(3 * i + 1): draws.sample(exams, draws.randint(1, 4)) for i in range(draws.choice([30, 90]))
    }


def as_rows(draws, exams, students):
    names = {student: f"{draws.choice(['Ann', 'Bo', 'Cy'])} {draws.choice('KLMNOP')}son" for student in students}
    links = [(student, exam) for student, taken in students.items() for exam in taken]
    links = draws.choice([links, sorted(links, key=lambda link: link[1]), draws.sample(links, len(links))])
    columns = dict(zip(draws.choice(HEADINGS), zip(*links, strict=True), strict=True))
    spare = {
        "Nr": range(1, len(links) + 1),
        "nimi": [names[student] for student, _ in links],
        "Term": ["Spring"] * len(links),
        "Credits": [3 + exams.index(exam) % 3 for _, exam in links],
        "Grade": [draws.choice("ABC") for _ in links],
    }
    columns |= {heading: spare[heading] for heading in draws.sample(sorted(spare), draws.randint(0, 3))}
    order = draws.sample(sorted(columns), len(columns))
    return [order, *zip(*(columns[heading] for heading in order), strict=True)][draws.random() < 0.15 :]


def as_lists(draws, exams, students):
    headings, lists = draws.choice(HEADINGS), students
    if draws.random() < 0.4:
        headings, lists = headings[::-1], {exam: [s for s in students if exam in students[s]] for exam in exams}
    longest, form = max(map(len, lists.values())), draws.choice(["ragged", "wide", "cell", "first row"])
    if form == "ragged":
        return [[key, *members] for key, members in lists.items()]
    if form == "wide":
        return [
            [headings[0], *(f"{headings[1]} {i + 1}" for i in range(longest))],
            *([k, *m] for k, m in lists.items()),
        ]
    if form == "cell":
        mark = draws.choice([", ", ";", "|"])
        return [headings, *([key, mark.join(members)] for key, members in lists.items())]
    return [headings, *([key * (i == 0), each] for key, members in lists.items() for i, each in enumerate(members))]


def as_sheet(draws, exams, students):
    if draws.random() < 0.3:
        return [
            exams,
            *itertools.zip_longest(*([s for s in students if e in students[s]] for e in exams), fillvalue=""),
        ]
    tick, blank = draws.choice([(1, 0), ("x", ""), ("Yes", "No"), (1, "")])
    rows = [[s, *(tick if exam in taken else blank for exam in exams)] for s, taken in students.items()]
    rows = [[draws.choice(["", "who"]), *exams], *rows]
    return list(zip(*rows, strict=True)) if draws.random() < 0.3 else rows


def choices(students):
    return sorted(sorted(set(exams)) for exams in students)


def enrolments(source):
    return choices(read_enrolments(source, False))


@pytest.mark.parametrize("layout", [as_rows, as_lists, as_sheet])
def test_enrolments_in_any_layout_are_those_enrolments_or_are_refused(saved, settled, layout):
    refused, wrong = [], []
    for seed in range(60):
        draws = random.Random(seed)
        exams, students = problem(draws)
        delimiter, rows = draws.choice(",;\t"), layout(draws, exams, students)
        text = "\n".join(delimiter.join(f'"{c}"' if re.search("[,;]", str(c)) else str(c) for c in row) for row in rows)
        try:
            if settled(enrolments, saved(text)) != choices(students.values()):
                wrong.append((seed, text[:100]))
        except rc.InputError as error:
            assert "--" in str(error), text[:200]
            refused.append((seed, text[:70], str(error)[-110:]))
    assert wrong == []
    assert len(refused) < 10, refused


@pytest.mark.parametrize(
    "text",
    [
        "First name,Last name,Module\nAnn,Lee,A1\nAnn,Lee,B2\nAnn,Roy,B2\nAnn,Roy,C3\nBo,Lee,C3\n",
        "Student,Course,Module code,Module title\n1,BSc,A1,Art\n1,BSc,B2,Law\n2,BA,B2,Law\n2,BA,C3,Zoo\n3,BA,C3,Zoo\n",
        'Name,Courses\n"Lee, Ann",A1 B2\n"Roy, Ann",B2 C3\n"Lee, Bo",C3\n',
        "ID,Course 1,Grade 1,Course 2,Grade 2\n1,A1,5,B2,4\n2,B2,4,C3,5\n3,C3,5,-,\n",
        "Exam 1,Exam 2\nA1,B2\nC3,B2\nC3,\n",
        "Student,Year,A1,B2,C3,Total\np,1,1,1,0,2\nq,1,0,1,1,2\nr,1,0,0,1,1\nTotal,,1,2,2,5\n",
        "A1 B2\nB2 C3 B2\nC3\n",
        "p: A1, B2\nq: B2, C3\nr: C3\n",
        json.dumps([["A1", "B2"], ["B2", "C3"], ["C3"]]),
        json.dumps({"students": [{"id": i, "exams": e} for i, e in enumerate([["A1", "B2"], ["B2", "C3"], ["C3"]])]}),
        json.dumps({"student": list("ppqqr"), "exam": ["A1", "B2", "B2", "C3", "C3"]}),
    ],
)
def test_other_ways_to_list_enrolments(saved, settled, text):
    assert settled(enrolments, saved(text)) == [["A1", "B2"], ["B2", "C3"], ["C3"]]


def test_a_row_counter_does_not_make_every_row_a_student(saved):
    text = "No,student,exam\n1,p,Art; Design\n2,p,Law\n3,q,Law\n4,q,Zoo\n"
    assert choices(read_enrolments(load(saved(text)), False)) == [["Art; Design", "Law"], ["Law", "Zoo"]]


def test_a_reading_with_no_clashes_is_pointed_out(saved):
    with pytest.warns(rc.InputWarning, match="every student has one exam"):
        read_enrolments(load(saved("student,exam\n1,a\n2,b\n3,a\n")), False)


def test_a_matrix_of_clashes_is_not_taken_for_students(saved):
    with pytest.raises(rc.InputError, match="matrix of conflicts"):
        read_enrolments(load(saved(",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n")), False)
