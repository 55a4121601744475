import csv
import sys
import xml.etree.ElementTree
from pathlib import Path

import pytest
from oracles import EXAMPLES

import robust_coloring as rc

MAP = EXAMPLES / "paper" / "map.col"
CONTRACT = {
    "format_version",
    "status",
    "rigidity",
    "lower_bound",
    "gap",
    "colors",
    "coloring",
    "method",
    "seed",
    "seconds",
    "stop_reason",
}
HOSTILE = ["<script>&--x", "$\\badmath$", "\x1b[2J\u202e", "=1+1"]


@pytest.mark.parametrize(
    ("options", "status", "name"),
    [((4,), 0, "optimal"), ((2,), 3, "infeasible"), ((2, "--method", "ga"), 4, "unknown")],
)
def test_json_and_exit_status(cli, options, status, name):
    printed = cli("solve", MAP, "--json", "-c", *options)
    assert (printed.status, printed.json["status"], printed.err.count("\n")) == (status, name, 1)
    assert "13 pairs to keep apart" in printed.err and printed.json["input"]["conflicts"] == 13
    assert printed.json.keys() >= CONTRACT


def test_a_count_of_one_is_singular(cli, saved):
    printed = cli("solve", saved("3 1\n1 2 -1\n", "gset.txt"), "-c", 2)
    assert "3 vertices ('1', '2', '3'), 1 pair better together;" in printed.err


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ("solve",),
        ("solve", MAP),
        ("solve", MAP, "-c", "x"),
        ("solve", "absent", "-c", 2),
        ("solve", ".", "-c", 2),
        ("sweep", MAP, "-c", "5:3"),
    ],
)
def test_bad_usage_is_one_line(cli, arguments):
    printed = cli(*arguments)
    assert (printed.status, printed.out, printed.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize("output", [("-o", "absent/plan.csv"), ("-o", "."), ("-o", "x" * 300), ("--plot", "plot.bmp")])
def test_an_unwritable_path_is_refused_before_the_input_is_read(cli, output):
    printed = cli("solve", "missing.col", "-c", 4, *output)
    assert (printed.status, "missing.col" in printed.err) == (2, False)


def test_the_input_and_an_earlier_plan_are_never_lost(cli, saved):
    path, plan = saved("a,b\n"), saved("old", "plan.json")
    assert cli("solve", path, "-c", 2, "-o", path).status == 2
    assert cli("solve", path, "-c", 1, "-o", plan).status == 3
    assert (path.read_text(), plan.read_text()) == ("a,b\n", "old")


def test_a_missing_extra_is_named_before_solving(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install matplotlib" in cli("solve", "missing.col", "-c", 4, "--plot", "plot.png").err


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx", "plan.json"])
def test_check_reads_what_solve_writes(cli, name):
    cli("solve", MAP, "-c", 4, "-o", name)
    assert cli("check", MAP, name, "--json").json["rigidity"] == 4


def test_check_names_broken_conflicts(cli, saved):
    printed = cli("check", saved("u,v\na,b\nb,c\n"), saved("vertex,color\na,0\nb,0\nc,1\n", "plan.csv"))
    assert (printed.status, "broken conflicts (1): a and b" in printed.out) == (1, True)


@pytest.mark.parametrize(("start", "line"), [("a,0\nb,1", "nothing moved"), ("a,0\nb,0", "moved (1): b")])
def test_a_replan_says_what_moved(cli, saved, start, line):
    files = "--start", saved(start, "start.csv"), "--pin", saved("a,0", "pin.csv"), "--move-cost", 1
    assert cli("solve", saved("u,v\na,b\n"), "-c", 2, *files).out.splitlines()[-1] == line


def test_every_side_constraint_from_files(cli, saved):
    files = {
        "--pin": "a,0",
        "--forbid": "b,1",
        "--color-costs": "c,1,0.5\nc,2,9",
        "--sizes": "vertex,size\nd,2",
        "--capacity": "color,capacity\n0,1\n1,3\n2,2",
        "--start": "d,0",
        "--move-cost": "d,0.25",
    }
    flags = [word for flag, text in files.items() for word in (flag, saved(text, flag[2:] + ".csv"))]
    answer = cli("solve", saved("u,v\na,b\nc\nd\n"), "-c", 3, "--json", *flags).json
    assert answer["coloring"] == {"a": 0, "b": 2, "c": 1, "d": 1}
    assert [answer[key] for key in ("rigidity", "color_cost", "move_cost", "moved")] == [1, 0.5, 0.25, ["d"]]


@pytest.mark.parametrize(("family", "name"), [("table4", "a.csv"), ("table4", "a.rcp"), ("table5", "a.col")])
def test_generated_files_hold_the_instance_that_is_printed(cli, saved, family, name):
    arguments = ("generate", family, "-n", 12, "-c", 5, "--seed", 3)
    assert cli(*arguments, "-o", name).status == 0
    assert (rc.read(name).to_matrix() == rc.read(saved(cli(*arguments).out)).to_matrix()).all()


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("solve", "u,v,penalty\n{0},{1},2\n{1},{2},3\n{0},{2},1\n{3}\n"),
        ("exams", "student,exam\n1,{0}\n1,{1}\n2,{2}\n3,{3}\n"),
        ("cluster", "name,{1}\n{0},1\n{1},2\n{2},4\n{3},8\n"),
        ("map", "u,v\n{0},{1}\n{2},{3}\n"),
        ("assign", "id,start,end\n{0},0,5\n{1},1,7\n{2},6,12\n{3},9,15\n"),
    ],
)
def test_labels_stay_text_everywhere(cli, saved, command, text):
    printed = cli(command, saved(text.format(*HOSTILE)), "-c", 2, "--plot", "plot.svg", "-o", "plan.csv")
    assert printed.status == 0
    assert "\x1b" not in printed.out and "\u202e" not in printed.out
    assert not any("script" in element.tag for element in xml.etree.ElementTree.parse("plot.svg").iter())
    assert set(rc.read_coloring("plan.csv")) == set(HOSTILE)
    assert cli(command, "input.csv", "-c", 2, "--json", "--start", "plan.csv").json.keys() >= CONTRACT


def test_a_benchmark_records_failures_and_resumes(cli, saved):
    Path("cases").mkdir()
    saved(MAP.read_bytes(), "cases/map.col")
    saved("e 1 2\n", "cases/broken.col")

    def rows(*seeds):
        printed = cli("bench", "cases", "-c", 4, "--methods", "auto", "ga", "--seeds", *seeds, "--plot", "bench.png")
        assert printed.status == 0
        assert "| map.col | 4 | ga |" in printed.out and "NumPy" in printed.out
        return list(csv.DictReader(Path("bench.csv").read_text().splitlines()))

    before, after = rows(1), rows(1, 2)
    assert [row["status"] for row in before] == ["error", "error", "optimal", "optimal"]
    assert (after[:4], len(after)) == (before, 8)  # the same seconds: they were not run again
    assert cli("bench", "cases", "-c", 4, "-o", saved("my,own\ntable,here\n")).status == 2


def test_the_papers_tables(cli):
    rows = cli("bench", "--json").json["rows"]
    assert [row["exact"] for row in rows if row["table"] == 5] == [46, 95, 330, 270, 230, 400, 1200]
    assert all(row["auto"] == pytest.approx(row["exact"]) for row in rows)
