"""Labels that are numbers: in points, in matrices and in closures."""

import re
import shlex

import pytest

SQUARE = ["0,5,9,14", "5,0,7,11", "9,7,0,6", "14,11,6,0"]
PLANE = [(61, 70), (33, 39), (47, 89), (65, 21), (12, 55), (90, 14), (28, 77), (54, 43), (33, 18), (76, 62)]


@pytest.fixture
def saved(tmp_path):
    def save(lines, name="in.csv"):
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return tmp_path / name

    return save


@pytest.mark.parametrize("header", [[], ["kohde,pituus,leveys"]])
@pytest.mark.parametrize("labels", [(1, 2, 3, 4), (101, 105, 230, 231), (20269, 20261, 20267, 20263)])
def test_a_first_column_that_may_be_labels_is_told_of(cli, saved, header, labels):
    rows = [f"{label},{xy}" for label, xy in zip(labels, ["619,70", "331,397", "477,894", "651,210"], strict=True)]
    assert "the coordinates include" in cli("cluster", saved(header + rows), "-c", 2).err


@pytest.mark.parametrize("headings", [[], ["aa", "bb", "cc"]])
@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    "codes",
    [(17, 4, 52, 9, 31, 88, 23, 60, 45, 12), (3, 9, 1, 7, 10, 2, 8, 5, 4, 6), (2, 1, 3, 1, 2, 3, 3, 1, 2, 1)],
)
def test_unsorted_labels_or_classes_among_whole_numbers_are_a_guess(cli, saved, headings, place, codes):
    rows = [[*point[:place], code, *point[place:]] for code, point in zip(codes, PLANE, strict=True)]
    path = saved([",".join(map(str, row)) for row in [headings, *rows] if row])
    done = cli("cluster", path, "-c", 2, "--json")
    (guess,) = done.json["input"]["guesses"]
    assert f"warning: {guess}" in done.err
    assert "is the point at " + ", ".join(f"'{cell}'" for cell in rows[0]) in guess
    assert cli("cluster", path, "-c", 2, "--strict").status == 2
    settling = shlex.split(re.search("give (.*?) if that is right", guess)[1])
    assert cli("cluster", path, "-c", 2, "--json", "--strict", *settling).json["diameter"] == done.json["diameter"]


@pytest.mark.parametrize("row", ["{code},{x},{y}", "{x},{y},{code}", "{x},{y},{code}.0", "{code},{x}"])
@pytest.mark.parametrize("codes", [(3, 9, 1, 7, 10, 2, 8, 5, 4, 6), (2, 1, 3, 1, 2, 3, 3, 1, 2, 1)])
def test_the_column_to_leave_out_is_the_one_that_counts_or_recurs(cli, saved, row, codes):
    rows = [row.format(code=code, x=x, y=y) for code, (x, y) in zip(codes, PLANE, strict=True)]
    (guess,) = cli("cluster", saved(rows), "-c", 2, "--json").json["input"]["guesses"]
    assert f"the coordinates include column {1 if row.startswith('{code}') else 3}," in guess


def test_a_few_rows_of_whole_numbers_are_a_guess_too(cli, saved):
    assert (
        "the coordinates include column 1," in cli("cluster", saved(["7,5,2", "2,9,4", "8,1,1", "4,7,7"]), "-c", 2).err
    )


@pytest.mark.parametrize("header", ["7,3,20,11", "101,205,307,411"])
def test_a_first_row_that_may_head_a_matrix_is_told_of(cli, saved, header):
    path = saved([header, *SQUARE])
    assert "--header --metric precomputed" in cli("cluster", path, "-c", 2).err
    done = cli("cluster", path, "-c", 2, "--header", "--metric", "precomputed", "--json")
    assert list(done.json["coloring"]) == header.split(",")
    assert "warning" not in done.err


def test_a_second_column_of_labels_is_no_point(cli, saved):
    rows = [f"{i},{i + 20},{row}" for i, row in enumerate(SQUARE, 1)]
    assert list(cli("cluster", saved(["id,name,1,2,3,4", *rows]), "-c", 2, "--json").json["coloring"]) == list("1234")
    assert "'tunnus' for a point" in cli("cluster", saved(["id,tunnus,1,2,3,4", *rows]), "-c", 2).err


@pytest.mark.parametrize(
    "lines",
    [
        SQUARE,
        ["x,y,z", "1,5,2", "2,9,4", "3,1,1", "4,7,7"],
        ["Age,Height (cm),Annual income", "7,5,2", "2,9,4", "8,1,1", "4,7,7"],
        ["7.5,5,2.1", "2,9.2,4", "8,1,1", "4,7,7"],
        ["pituus,leveys,paino", "7.5,5,2.1", "2,9.2,4", "8,1,1", "4,7,7"],
        [f"{x},{y}" for x, y in PLANE],
    ],
)
def test_clean_numbers_get_no_warning(cli, saved, lines):
    assert "warning" not in cli("cluster", saved(lines), "-c", 2).err


@pytest.mark.parametrize("written", ["{}", "{}.0", "{}E+00"])
@pytest.mark.parametrize("header", [[], ["period"]])
@pytest.mark.parametrize("named", [False, True])
def test_a_closed_period_as_a_spreadsheet_saves_it(cli, saved, written, header, named):
    periods = saved(["name", "1", "2", "3"], "p.csv") if named else 3
    closed = saved([*header, written.format(1), written.format(2)], "x.csv")
    found = cli("exams", saved(["student,exam", "Ann,Art", "Bo,Law"]), "-c", periods, "--closed", closed, "--json").json
    assert set(found["coloring"].values()) == {2 if named else 0}


def test_a_closed_room_as_a_spreadsheet_saves_it(cli, saved):
    rooms, closed = saved(["room,seats", "101,9"], "r.csv"), saved(["room,period", "101.0,0.0"], "x.csv")
    done = cli("exams", saved(["student,exam", "Ann,Art"]), "-c", 2, "--rooms", rooms, "--closed", closed, "--json")
    assert done.json["coloring"] == {"Art": 1}
