"""Reading options for other files than the input, and the options that the commands share."""

import csv
import json
import re
import shlex
from pathlib import Path

import pytest

import robust_coloring as rc

PATH = "u,v\na,b\nb,c\nc,d\n"
QUICK = ("--iterations", 20_000, "--threads", 1)


def table(name):
    return list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))


def advice(printed):
    return shlex.split(re.search(r"(--[\w-]+ ('[^']*'|[^\s,;]+) ?)+", printed.err.partition("error:")[2])[0])


def test_a_sheet_of_the_colors(cli, saved):
    book = pytest.importorskip("openpyxl").Workbook()
    sheets = {"Small rooms": [("room", "seats"), ("Oak", 2), ("Elm", 2)], "Pairs": [("u", "v"), ("a", "b"), ("b", "c")]}
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("all.xlsx")
    words = ["solve", "all.xlsx", "--sheet", "Pairs", "-c", "all.xlsx", "--json"]
    assert "--colors-sheet" in cli(*words).err
    answer = cli(*words, "--colors-sheet", "Small rooms").json
    assert (answer["color_names"], answer["input"]["vertices"]) == (["Oak", "Elm"], 3)
    assert cli("solve", saved(PATH), "-c", "all.xlsx", "--sheet", "Small rooms").status == 0


def test_advice_about_a_side_file_works_when_pasted(cli, saved):
    words = ["solve", saved(PATH), "-c", 2, "--pin", saved("who,old one,new one\na,0,1\nc,0,1\n", "pins.csv"), "--json"]
    refused = cli(*words)
    assert refused.status == 2 and advice(refused)[0] == "--pin-column"
    assert cli(*words, *advice(refused)).json["coloring"]["a"] == 0
    assert cli(*words, "--pin-column=color=3").json["coloring"]["a"] == 1


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("a,d\n", "a"),
        ("first,then\na,d\n", "a"),
        ("before,after\na,d\n", "a"),
        ("exam,before\nA,D\n", "a"),
        ("after,before\na,d\n", "d"),
        ("later,earlier\na,d\n", "d"),
        ("Course,Prerequisite\na,d\n", "d"),
        ("task;depends on\na;d\n", "d"),
        ("Exam,Must come after\na,d\n", "d"),
        ("Exam 1,Exam 2,Note\na,d,oral\n", "a"),
        ("exam,following exam\na,d\n", "a"),
        ("exam,must come before\na,d\n", "a"),
        ("name of exam,preceded by\na,d\n", "d"),
        ("exam,exam after\na,d\n", None),
        ("exam,exam before\na,d\n", None),
        ("course,prerequisite of\na,d\n", None),
        ("a,d,c\n", None),
        ("exam,after\na,d\n", None),
        ("exam,not before\na,d\n", None),
    ],
)
def test_the_headings_say_which_comes_first(cli, saved, text, first):
    printed = cli("solve", saved(PATH), "-c", 2, "--before", saved(text, "order.csv"), "--json", *QUICK)
    if first is None:
        printed = cli("solve", "input.csv", "-c", 2, "--before", "order.csv", "--json", *QUICK, *advice(printed))
    assert printed.json["coloring"][first or "a"] == 0 and f"'{first or 'a'}' is to come before" in printed.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,d\n", "two names and a distance"),
        ("a,d,2\na,e,2\n", "line 2: 'e' is not in the input"),
        ("a,d,1.5\n", "line 1: the distance must be a whole number"),
        ("a,a,1\n", "paired with itself"),
        ("one,other,days\na,d,2\n", "--apart-column distance=days"),
    ],
)
def test_bad_distances(cli, saved, text, cause):
    printed = cli("solve", saved(PATH), "-c", 4, "--apart", saved(text, "apart.csv"))
    assert printed.status == 2 and cause in printed.err


def test_check_names_a_broken_order(cli, saved):
    rules = ["--before", saved("b,a\n", "order.csv"), "--apart", saved("a,d,2\n", "apart.csv")]
    printed = cli("check", saved(PATH), saved("a,0\nb,1\nc,0\nd,1\n", "plan.csv"), "-c", 4, *rules)
    assert (printed.status, printed.out.count("broken rule")) == (1, 2)


def test_numbered_colors_count_from_one_and_are_read_back(cli, saved):
    words = ["-c", 2, "--numbered", "Team", "--pin", saved("a,Team 2\n", "pins.csv")]
    assert "Team 1 (2): b, d" in cli("solve", saved(PATH), *words, "-o", "plan.csv").out
    assert table("plan.csv")[0] == {"vertex": "a", "color": "Team 2"}
    assert cli("check", "input.csv", "plan.csv", *words).status == 0
    assert cli("solve", "input.csv", "-c", saved("Oak\nElm\n", "names.csv"), "--numbered", "Team").status == 2
    points = saved("name,x\na,0\nb,1\nc,9\n")
    assert cli("cluster", points, "--diameter", 2, "--numbered", "Zone", "--json").json["color_names"] == [
        "Zone 1",
        "Zone 2",
    ]


def test_a_summary_is_short_and_says_where_the_rest_is(cli, saved):
    pairs = saved("u,v\n" + "".join(f"{'v' * 500}{v},{'v' * 500}{v + 1}\n" for v in range(1000)))
    printed = cli("solve", pairs, "-c", 100, "--numbered", "Team", *QUICK)
    assert len(printed.out) < 30_000 and len(printed.err) < 500
    assert printed.out.splitlines()[-1].startswith("-o writes")
    assert "-o writes" not in cli("solve", saved(PATH), "-c", 2).out


def test_the_other_columns_are_kept_and_the_plan_is_read_back(cli, saved):
    text = "flight,start,end,Slot,resource,note\nF1,0,10,007,old,=1+1\nF2,5,20,8,older,\n\nF3,25,30,9.50,old,late\n"
    words = ["assign", saved(text), "-c", 2, "--numbered", "Gate", "--mean-delay", 5]
    assert "3 flights ('F1', 'F2', 'F3')" in cli(*words, "--keep", "-o", "plan.csv").err
    rows = {row.pop("task"): row for row in table("plan.csv")}
    assert list(rows["F1"]) == ["resource", "start", "end", "Slot", "resource in the input", "note"]
    assert [(rows[f]["Slot"], rows[f]["note"]) for f in ("F1", "F3")] == [("007", "'=1+1"), ("9.50", "late")]
    assert "nothing moved" in cli(*words, "--start", "plan.csv", "--move-cost", 9).out


def test_points_and_regions_keep_their_columns(cli, saved):
    points = saved("x,kind,y\n0,oak,0\nNA,elm,1\n9,ash,9\n")
    cli("cluster", points, "-c", 2, "--skip-missing", "--keep", "-o", "plan.csv")
    assert [(row["point"], row["x"]) for row in table("plan.csv")] == [("oak", "0"), ("ash", "9")]
    assert "no columns to keep" in cli("solve", saved(PATH), "-c", 2, "--keep", "-o", "plan.csv").err
    pytest.importorskip("shapely")
    square = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 0]]]}
    region = {"type": "Feature", "geometry": square, "properties": {"name": "Vale", "people": 12}}
    regions = saved(json.dumps({"type": "FeatureCollection", "features": [region]}), "map.geojson")
    cli("map", regions, "-c", 1, "--numbered", "Zone", "--keep", "-o", "plan.csv")
    assert table("plan.csv") == [{"region": "Vale", "color": "Zone 1", "people": "12"}]


def test_alternatives_are_shown_everywhere(cli, saved):
    words = ["solve", saved(PATH), "-c", 3, "--solutions", 9, *QUICK]
    printed = cli(*words, "-o", "plan.csv", "--report", "page.html")
    assert (
        "alternative 1 costs the same, and moves" in printed.out
        and "9 plans that were asked for, 4 were" in printed.out
    )
    assert list(table("plan.csv")[0])[2:] == [f"alternative {number}" for number in (1, 2, 3)]
    assert cli("check", "input.csv", "plan.csv").status == 0
    assert "What the other plans change" in Path("page.html").read_text()
    cli(*words, "-o", "plan.json")
    assert [each.objective for each in rc.read_result("plan.json").alternatives] == [1, 1, 2]


def test_a_sweep_takes_rules(cli, saved):
    results = cli("sweep", saved(PATH), "-c", "2:4", "--apart", saved("a,b,2\n", "far.csv"), "--json", *QUICK).json
    assert [each["status"] for each in results["results"]] == ["infeasible", "optimal", "optimal"]
