"""What a page needs of a reading: the top of the table, and the options that answer a guess or a question."""

import pytest

import robust_coloring as rc
from robust_coloring.applications.exams.reading import read_students
from robust_coloring.formats.graphs.pairs import read_pairs
from robust_coloring.formats.reading import Question, last_preview, recording
from robust_coloring.formats.source import Upload, load


def upload(text, **options):
    return load(Upload("no/such/file.csv", text.encode()), **options)


def test_a_preview_has_the_top_of_the_table_and_the_guessed_columns():
    text = "Who's who,Exam,Note\n" + "".join(f"s{i // 2},E{i % 5},\n" for i in range(200))
    with recording() as readings, pytest.warns(rc.InputWarning):
        read_students(upload(text), False)
    preview = readings[0].preview
    assert (preview.file, preview.headings) == ("no/such/file.csv", ("Who's who", "Exam", "Note"))
    assert (len(preview.rows), preview.rows[1], preview.row_count) == (8, ("s0", "E1", ""), 200)
    assert (preview.roles, preview.several, preview.layout) == (("student", "exam"), ("exam",), "rows")
    assert (preview.places, preview.guessed) == ({"student": (0,), "exam": (1,)}, (0,))
    assert readings[0].guesses[0].options == ("--column", "student=Who's who", "--column", "exam=Exam")
    with pytest.raises(Question) as asked:
        read_students(upload(text, strict=True), False)
    assert asked.value.choices[0].options == readings[0].guesses[0].options
    assert asked.value.preview == preview


def test_a_question_has_its_choices_and_any_refusal_leaves_a_preview():
    with pytest.raises(Question) as asked:
        read_pairs(upload("u,v,x,y\na,b,1,2\nb,c,3,4\nc,a,3,7\n"), None)
    assert [choice.options for choice in asked.value.choices] == [
        ("--column", "value=x"),
        ("--column", "value=y"),
        ("--values", "none"),
    ]
    assert asked.value.preview.headings == ("u", "v", "x", "y")
    with pytest.raises(rc.InputError, match="not a number"):
        read_pairs(upload("u,v,penalty\na,b,1\nb,c,z\n"), None)
    assert last_preview().rows == (("a", "b", "1"), ("b", "c", "z"))
