"""Labels that are numbers: in points, in matrices and in closures."""

import pytest

SQUARE = ["0,5,9,14", "5,0,7,11", "9,7,0,6", "14,11,6,0"]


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
    "lines", [SQUARE, ["x,y,z", "1,5,2", "2,9,4", "3,1,1", "4,7,7"], ["7,5,2", "2,9,4", "8,1,1", "4,7,7"]]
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
