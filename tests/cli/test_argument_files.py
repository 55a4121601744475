"""@FILE stands for the arguments in that file."""

from pathlib import Path

import pytest

ROSTER = "name,@home,Année\nAnn,x,1\nBo,x,2\nCy,y,1\nDi,y,2\n"
ARGUMENTS = ["class list.csv", "--size", "2", "--within", "Année", "--numbered=Équipe no", "--json"]
LINES = "\n".join(ARGUMENTS)


@pytest.fixture(autouse=True)
def roster(saved):
    saved(ROSTER, "class list.csv")


@pytest.mark.parametrize(
    "content",
    [
        LINES.encode(),
        f"{LINES}\n".replace("\n", "\r\n").encode("utf-8-sig"),
        LINES.replace("\n", "\r").encode(),
        LINES.replace("\n", "\r\n").encode("utf-16"),
        LINES.encode("utf-16-be"),
        LINES.encode("cp1252"),
        f"\n{LINES}\n".replace("\n", " \n\n\t").encode(),
    ],
)
def test_a_file_as_people_save_it(cli, saved, content):
    saved(content, "settings.txt")
    answer = cli("groups", "@settings.txt").json
    assert answer["color_names"] == ["Équipe no 1", "Équipe no 2"]
    assert answer["coloring"] == cli("groups", *ARGUMENTS).json["coloring"]
    assert answer["coloring"]["Ann"] == answer["coloring"]["Cy"]


def test_files_and_typed_arguments_count_in_order(cli, saved):
    (
        saved(LINES, "a.txt"),
        saved("Ann;Équipe no 2\n", "pins.csv"),
        saved("--pin\npins.csv\n--pin-delimiter\n;\n", "b.txt"),
    )
    assert cli("groups", "@a.txt", "--size", 1).json["colors"] == 4
    assert cli("groups", "--size", 1, "@a.txt").json["colors"] == 2
    assert cli("groups", "--even", "@a.txt", "--pin-no-header", "@b.txt").json["coloring"]["Ann"] == 1


@pytest.mark.parametrize("words", [["--within", "@home"], ["--with", "@home"], ["--within=@home"], ["@within.txt"]])
def test_a_column_may_begin_with_the_sign(cli, saved, words):
    saved("--size\n1\n", "home"), saved("--within\n@home\n", "within.txt")
    groups = cli("groups", "class list.csv", "--size", 2, "--json", *words).json["coloring"]
    assert groups["Ann"] == groups["Bo"] != groups["Cy"]


def test_so_may_a_file_that_is_read_or_written(cli, saved):
    saved(ROSTER, "@roster.csv"), saved("--size\n1\n", "roster.csv"), saved("@who,group\nAnn,1\n", "@pins.csv")
    pins = ("--pin", "@pins.csv", "--pin-header", "--pin-column", "vertex=@who")
    assert cli("groups", "@roster.csv", "-c", 2, *pins, "-o", "@plan.csv").status == 0
    assert "Ann,1" in Path("@plan.csv").read_text()


def test_a_list_of_values_ends_at_a_file(cli, saved):
    saved("u,v\na,b\n", "pairs.csv"), saved("--iterations\n1000\n--json\n", "more.txt")
    assert len(cli("bench", "pairs.csv", "-c", 2, 3, "@more.txt").json["rows"]) == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "@settings.csv: cannot be read"),
        ("--size\n2\n\n-o plan.csv\n", "settings.csv, line 4: '-o plan.csv' is several arguments"),
        ("robust-coloring groups --size 2\n", "line 1: 'robust-coloring groups --size 2' is several arguments"),
        ("\n \n", "settings.csv: the file holds no arguments"),
        ("--size\ntwo\n", "--size: expected a whole number, not 'two'"),
        ("--size\n2\n@settings.csv\n", "unrecognized arguments: @settings.csv"),
        ("--size\n2\n-o\nsettings.csv\n", "would be lost"),
        (b"--numbered\n\xc3\xa9\xc3\xa9\n\xe9\n", "line 3: the text stops being UTF-8"),
    ],
)
def test_refusals(cli, saved, content, cause):
    if content is not None:
        saved(content, "settings.csv")
    printed = cli("groups", "class list.csv", "@settings.csv")
    assert printed.status == 2 and cause in printed.err and "--encoding" not in printed.err
