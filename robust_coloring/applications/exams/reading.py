"""Enrolments: Toronto .stu files, or tables of students and exams in any layout."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from ...formats.hints import read_with_tried_hints
from ...formats.reading import FIRST_FEW, Reading, record
from ...formats.source import LAYOUTS, Source, load
from ...formats.tables.account import report
from ...formats.tables.frames import is_frame
from ...formats.tables.grid import Grid
from ...formats.tables.headers import shape
from ...formats.tables.membership import read_membership
from ...formats.tables.people import is_part_of_name
from ...formats.tables.resolver import Places
from ...formats.tables.roles import Role, plain
from ...formats.tables.schema import Schema
from ...formats.tables.slips import warn_of_near_twins
from ...model.errors import InputError, counted, show, show_some, warn
from .students import Students

STUDENT = Role(
    "student",
    "candidate pupil person learner matric matriculation sid roll rollno registration regno reg enrollmentno usn stu "
    "stud std participant attendee email matrikel schüler studierende étudiant élève estudiante alumno aluno "
    "matrícula studente matricola leerling öğrenci nim mahasiswa студент 学号 学生 name",
    phrases=is_part_of_name,
)
EXAM = Role(
    "exam",
    "examination course module subject paper class unit crs subj sub mod crn prüfung klausur kurs modul fach vak "
    "tentamen examen épreuve cours matière asignatura curso materia disciplina esame corso insegnamento ders "
    "matakuliah przedmiot курс предмет экзамен 课程 考试 科目",
    several=True,
)
ENROLMENTS = Schema("a table of enrolments", (STUDENT, EXAM), LAYOUTS, has_order=False, has_keyed_lines=True)
_NONE = "there are no enrolments; expected student,exam rows, or --format toronto for a student a line"


def _counts(enrolments: Mapping[str, list[str]]) -> dict[str, int]:
    students = Students.of(enrolments)
    counts = {"vertices": len(students.labels), "conflicts": len(students.clashes[0]), "students": students.count}
    return counts | {"enrolments": int(students.heads.sum())}


def _sharing(counts: Mapping[str, int]) -> str:
    return counted(counts["conflicts"], "pair that shares a student", "pairs that share a student")


def _names_students(lines: list[list[str]]) -> bool:
    """Some .stu files start each line with the student, whose label is unlike any exam's."""
    firsts, rest = {words[0] for words in lines}, {word for words in lines for word in words[1:]}
    if not rest or len(lines) < 3 or not firsts.isdisjoint(rest):
        return False
    is_paired = all(len(words) == 2 for words in lines) and len(firsts) > max(2 * len(rest), 20)
    return is_paired or set(map(shape, firsts)).isdisjoint(map(shape, rest))


def _toronto(source: Source) -> list[list[str]]:
    text = source.text.decode().replace("\r\n", "\n")
    # A stray CR is a blank, unless the file has no other line ends.
    lines = text.split("\n" if "\n" in text.strip() else "\r")
    return [line.split() for line in lines if line.strip()]


def _certain(grid: Grid, layout: str, places: Places) -> set[int]:
    """The columns that the layout itself explains."""
    students, exams = places.values()
    if grid.source.made_from == "frame" and grid.header is None and students == [0]:
        return set(grid.in_use())  # a Series has each student's exams
    if layout == "matrix" and grid.named(STUDENT, students):
        return set(exams) if len({shape(grid.headings[i]) for i in exams}) == 1 else set()
    return {i for i in students if layout == "lists" and plain(grid.headings[i]) == "id"}


def _table(source: Source) -> dict[str, list[str]]:
    grid = Grid(source, ENROLMENTS)
    grid.require(grid.body, _NONE)
    found, cells = read_membership(grid)
    students, used = defaultdict[str, list[str]](list), found.places(ENROLMENTS)
    is_keyed_by_exam = found.layout == "columns" or (found.layout != "rows" and found.is_turned)
    is_half = (cells.texts >= 0).any(axis=1)  # a row that has only its own number is empty
    cells.refuse(is_half & (cells.texts[:, 0] < 0) & (not is_keyed_by_exam), "the student is missing")
    cells.refuse(is_half & (cells.texts[:, 1] < 0) & is_keyed_by_exam & found.is_turned, "the exam is missing")
    links = cells.texts[(cells.texts >= 0).all(axis=1)]
    who, what = (list(map(cells.names.__getitem__, column)) for column in links.T.tolist())
    for student, exam in zip(who, what, strict=True):
        students[student].append(exam)
    if not students:
        raise source.error(_NONE)
    exams = list(dict.fromkeys(what))
    warn_of_near_twins(source, exams)
    warn_of_near_twins(source, list(students))
    counts = _counts(students)
    again = len(links) - counts["enrolments"]
    if again:
        grid.notes.append(f"enrolments that are given again count once ({again:,})")
    student, own = max(islice(students.items(), 5), key=lambda item: len(item[1]))
    example = f"the student {show(student)} sits {show_some(own, 4)}"
    if found.layout == "columns" and not source.layout:
        grid.guess(
            f"I took each heading for a name with its list below: {example}", "give --layout columns if that is right"
        )
    grid.confirmed |= _certain(grid, found.layout, used)
    report(grid, found.layout, used, counts, found.layout == "columns", exams, _sharing(counts), example=example)
    return dict(students)


def _toronto_students(source: Source) -> dict[str, list[str]]:
    lines = _toronto(source)
    if not lines:
        raise source.error(_NONE)
    if _names_students(lines):
        return _table(replace(source, delimiter=" ", columns={STUDENT.name: (1,)}))
    students, first = {str(i): exams for i, exams in enumerate(lines, 1)}, dict.fromkeys(chain(*lines[:9]))
    counts, names = _counts(students), tuple(first)[:FIRST_FEW]
    record(Reading(source.name, "toronto", "lists", counts=counts, names=names, pairs=_sharing(counts)))
    return students


def read_students(source: Source, toronto: bool) -> dict[str, list[str]]:
    """Each student's exams, by name. Those of a file that names none are numbered from 1."""
    if not toronto or source.columns or source.layout:
        students = read_with_tried_hints(_table, source)
    else:
        students = _toronto_students(source)
    if len(students) > 2 and all(len(set(exams)) == 1 for exams in students.values()):
        warn(f"{source.place()}every student has one exam, so none clash; see --column and --layout if that is wrong")
    return students


def enrolments_of(given: Any, **table_options: Any) -> Any:
    """Each student's exams, from whatever a Python caller has. A DataFrame or a Series is read as a file is."""
    if not is_frame(given):
        named = [name for name, value in table_options.items() if value is not None]
        if named:
            raise InputError(f"{named[0]} says how to read a DataFrame, and this is a {type(given).__name__}")
        return given
    source = load(given, **table_options)

    def original(text: str) -> Hashable:
        return source.originals.get(text, text)

    return {original(student): list(map(original, exams)) for student, exams in read_students(source, False).items()}
