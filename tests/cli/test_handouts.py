"""What is handed to the people in a plan: the list of changes, the numbers of the groups, and the workbook."""

import csv
import re
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
QUICK = ("--iterations", 20_000, "--threads", 1)
ROSTER = "name,section\n" + "".join(f"p{v},{('10', '2', '9')[v % 3]}\n" for v in range(24))


def table(path):
    return list(csv.reader(Path(path).read_text().splitlines()))


@pytest.mark.parametrize("start", ["old.csv", "old.json", "old.xlsx"])
@pytest.mark.parametrize("names", [(), ("--numbered", "Bay")])
@pytest.mark.parametrize(
    ("command", "file", "colors"),
    [("solve", "les_miserables.csv", 8), ("assign", "flights.csv", 13), ("cluster", "iris.csv", 4)],
)
def test_the_changes_are_the_difference_of_two_plans(cli, command, file, colors, names, start):
    words = (command, EXAMPLES / file, *names, *QUICK)
    old = cli(*words, "-c", colors, "-o", start, "--json").json["coloring"]
    new = cli(*words, "-c", colors - 1, "--start", start, "--changes", "told.csv", "--json").json
    header, *rows = table("told.csv")
    assert header[1:] == ["from", "to"] and rows and [row[0] for row in rows] == new["moved"]
    called = [f"Bay {color + 1}" if names else str(color) for color in range(colors)]
    for label, before, after in rows:
        assert (before, after) == (called[old[label]], called[new["coloring"][label]])


def test_the_report_shows_where_each_one_moved(cli, saved):
    words = ("solve", saved("u,v\na,b\n"), "-c", saved("name\nRed\nBlue\n", "c.csv"), "--report", "r.html")
    start, pin = saved("vertex,color\na,Red\nb,Red\n", "old.csv"), saved("vertex,color\na,Red\n", "pin.csv")
    assert cli(*words, "--start", start, "--pin", pin).status == 0
    moved = Path("r.html").read_text().partition("<h2>Moved</h2>")[2].partition("</table>")[0]
    assert re.sub("<.*?>", " ", moved).split() == ["Vertex", "From", "To", "b", "Red", "Blue"]


def test_a_map_starts_from_its_own_shapes(cli):
    words = ("map", EXAMPLES / "regions.geojson", *QUICK)
    cli(*words, "-c", 5, "-o", "old.geojson")
    new = cli(*words, "-c", 4, "--start", "old.geojson", "--changes", "told.csv", "--json").json
    assert [row[0] for row in table("told.csv")] == ["region", *new["moved"]] and new["moved"]


def test_the_changes_need_a_start_and_never_replace_it(cli, saved):
    words, start = ("solve", saved("u,v\na,b\n"), "-c", 2), saved("vertex,color\na,0\nb,1\n", "old.csv")
    assert "--start" in cli(*words, "--changes", "told.csv").err
    assert "would be lost" in cli(*words, "--start", start, "--changes", start).err
    assert "cannot be written as .json" in cli(*words, "--start", start, "--changes", "told.json").err
    assert cli(*words, "--start", start, "--changes", "told.csv").status == 0
    assert table("told.csv") == [["vertex", "from", "to"]]


@pytest.mark.parametrize("start", ["old.csv", "old.json"])
def test_the_changes_of_groups_have_names_and_rounds(cli, saved, start):
    words = ("groups", saved(ROSTER), "--size", 4, "--rounds", 2, "--sit-out", "--numbered", "Court", *QUICK, "--json")
    old = cli(*words, "-c", 5, "-o", start).json["rounds"]
    new = cli(*words, "-c", 4, "--start", start, "--changes", "told.csv").json["rounds"]
    called = {None: ""} | {group: f"Court {group + 1}" for group in range(5)}
    moves = [
        [name, str(turn + 1), called[old[turn].get(name)], called[new[turn].get(name)]]
        for turn in range(2)
        for name in (f"p{v}" for v in range(24))
    ]
    assert table("told.csv") == [["name", "round", "from", "to"], *(row for row in moves if row[2] != row[3])]


def test_check_and_sweep_list_changes_too(cli, saved):
    pairs, old = saved("u,v\na,b\n"), saved("vertex,color\na,0\nb,2\n", "old.csv")
    more = ("--start", old, "--move-cost", 1, "--changes", "told.csv")
    cli("sweep", pairs, "-c", "2:3", *more)
    assert table("told.csv") == [["vertex", "colors", "from", "to"], ["b", "2", "2", "1"]]
    cli("check", pairs, saved("vertex,color\na,0\nb,1\n", "new.csv"), *more)
    assert table("told.csv") == [["vertex", "from", "to"], ["b", "2", "1"]]


def test_free_moves_come_with_advice(cli, saved):
    start = saved("name,group\n" + "".join(f"p{v},{v % 3}\n" for v in range(24)), "old.csv")
    words = ("groups", saved(ROSTER), "-c", 3, "--mix", "section", "--start", start, *QUICK)
    moved = len(cli(*words, "--json").json["moved"])
    assert f"{moved} of 24 people moved, as moves are free. To move fewer, give --move-cost" in cli(*words).out
    assert "To move fewer" not in cli(*words, "--move-cost", 0.01).out


def layouts(answer):
    sections = dict(line.split(",") for line in ROSTER.splitlines())
    found = [{group: sections[name] for name, group in each.items()} for each in answer["rounds"]]
    return [[each[group] for group in sorted(each)] for each in found]


@pytest.mark.parametrize("more", [(), ("--rounds", 3), ("--numbered", "Team", "--rounds", 2), ("--solutions", 3)])
@pytest.mark.parametrize("seed", range(3))
def test_a_section_has_a_run_of_groups_in_every_round(cli, saved, more, seed):
    answer = cli("groups", saved(ROSTER), "-c", 6, "--within", "section", *more, *QUICK, "--seed", seed, "--json").json
    assert all(layout == ["2", "2", "9", "9", "10", "10"] for layout in layouts(answer))


def test_the_runs_give_way_to_pins_and_to_a_start(cli, saved):
    words = ("groups", saved(ROSTER), "-c", 6, "--within", "section", "--iterations", 500_000, "--threads", 1, "--json")
    pinned = cli(*words, "--pin", saved("name,group\np0,1\n", "pins.csv"), "-o", "old.csv").json
    assert pinned["coloring"]["p0"] == 1 and layouts(pinned) == [["10", "10", "2", "2", "9", "9"]]
    again = cli(*words, "--start", "old.csv", "--move-cost", 5, "--rounds", 3).json
    assert again["moved"] == [] and layouts(again) == layouts(pinned) * 3


def test_a_workbook_is_sorted_and_shows_the_groups_side_by_side(cli, saved):
    openpyxl = pytest.importorskip("openpyxl")
    roster = saved("name,side\n=1+1,a\nGuest 10,b\nGuest 9 with a long name,b\nAnn,a\n")
    words = ("groups", roster, "-c", saved("name\nRed\nBlue\n", "teams.csv"), "--within", "side")
    cli(*words, "-o", "plan.xlsx")
    plan, view = openpyxl.load_workbook("plan.xlsx")
    assert [row[0] for row in plan.values] == ["name", "=1+1", "Ann", "Guest 9 with a long name", "Guest 10"]
    assert plan.freeze_panes == "A2" and plan.column_dimensions["A"].width > 24
    assert list(view.values)[:3] == [("Red", "Blue"), ("=1+1", "Guest 9 with a long name"), ("Ann", "Guest 10")]
    assert view["B1"].font.bold and view.column_dimensions["B"].width > 24 and view.protection.sheet
    assert plan["A2"].data_type == view["A2"].data_type == "s"
    for option in ("--start", "--check", "--past"):
        printed = cli(*words, option, "plan.xlsx", "--strict", "--column", "name=name")
        assert printed.status == 0 and "warning" not in printed.err
    # Once it has been unlocked, either sheet may hold the edits.
    view.protection.sheet = False
    view.parent.save("plan.xlsx")
    assert "all hold tables" in cli(*words, "--check", "plan.xlsx").err
