"""Named colors and the rule flags, from the files that go in to the files that come out and back."""

import csv
import json
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from oracles import EXAMPLES

import robust_coloring as rc
from robust_coloring.applications import assign_tasks, cluster_points, color_map, form_groups, schedule_exams
from robust_coloring.cli.main import build_parser
from robust_coloring.formats.palettes import read_palette
from robust_coloring.formats.source import load
from robust_coloring.formats.together import read_together

QUICK = ("--iterations", 20_000, "--threads", 1)
PEOPLE = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"]
PAIRS = "u,v,penalty\nAnn,Bo,inf\nBo,Cy,2\nCy,Di,3\nDi,Ed,1\nEd,Flo,4\nAnn,Flo,5\n"
INPUTS = {
    "solve": PAIRS,
    "exams": "student,exam\ns1,Ann\ns1,Bo\ns2,Cy\ns2,Di\ns3,Ed\ns3,Flo\n",
    "assign": "id,start,end\n" + "".join(f"{name},{7 * i},{7 * i + 9}\n" for i, name in enumerate(PEOPLE)),
    "cluster": "name,x,y\n" + "".join(f"{name},{i * i},1\n" for i, name in enumerate(PEOPLE)),
    "map": "region,neighbor\nAnn,Bo\nCy,Di\nEd,Flo\n",
    "groups": "name\n" + "\n".join(PEOPLE),
}
NAMES = [["Top table", "Table 1", "Table 2"], ["1", "2", "3"], ["103", "101", "102"]]


def table(path):
    return {row[0]: row[1] for row in list(csv.reader(Path(path).read_text().splitlines()))[1:]}


@pytest.mark.parametrize("names", NAMES)
@pytest.mark.parametrize("command", INPUTS)
def test_every_command_keeps_every_rule_by_name(cli, saved, command, names):
    given, colors = saved(INPUTS[command]), saved("\n".join(names), "colors.csv")
    rules = ["--pin", saved(f"Ann,{names[1]}\n", "pin.csv"), "--forbid", saved(f"Bo,{names[0]}\n", "forbid.csv")]
    rules += ["--together", saved("Ann,Flo\n", "together.csv"), "--even"]
    printed = cli(command, given, "-c", colors, *rules, *QUICK, "-o", "plan.csv")
    plan = table("plan.csv")
    assert (plan["Ann"], plan["Flo"], plan["Bo"]) == (names[1], names[1], names[2])
    assert Counter(plan.values()) == dict.fromkeys(names, 2)
    assert all(re.search(rf"^  (group )?{name} \(", printed.out, re.MULTILINE) for name in names)

    # A plan comes back by its names, from a table and from JSON, though the list has been reordered.
    cli(command, given, "-c", colors, "--pin", "plan.csv", *QUICK, "-o", "plan.json")
    cli(command, given, "-c", saved("\n".join(names[::-1]), "other.csv"), "--pin", "plan.json", "-o", "again.csv")
    assert table("again.csv") == plan

    least = saved(f"{names[2]},3\n", "least.csv")
    cli(command, given, "-c", colors, "--min-size", least, *QUICK, "-o", "least_plan.csv")
    assert Counter(table("least_plan.csv").values())[names[2]] >= 3


@pytest.mark.parametrize("names", NAMES)
def test_check_names_each_broken_rule(cli, saved, names):
    given, colors = saved(PAIRS), saved("\n".join(names), "colors.csv")
    plan = saved("".join(f"{who},{names[i % 2]}\n" for i, who in enumerate(PEOPLE)), "plan.csv")
    assert cli("check", given, plan).status == cli("check", given, plan, "-c", colors).status == 0
    rules = ("-c", colors, "--min-size", 1, "--together", saved("Ann,Di", "together.csv"))
    printed = cli("check", given, plan, *rules, "--json")
    assert (printed.status, printed.json["broken_rules"]) == (
        1,
        [f"color {names[2]!r} holds 0, and must hold at least 1", "'Ann' and 'Di' must share a color, but do not"],
    )
    assert cli("check", given, plan, *rules).out.count("broken rule: ") == 2


@pytest.mark.parametrize("names", [*NAMES, [1, 2, 3]])
@pytest.mark.parametrize("ending", ["csv", "json", "xlsx"])
def test_written_names_come_back_in_python(saved, tmp_path, names, ending):
    instance = rc.read(saved(PAIRS))
    result = rc.solve(instance, names, even=True)
    path = tmp_path / f"plan.{ending}"
    rc.write(result, path)
    again = rc.solve(instance, names[::-1], pin=rc.read_coloring(path))
    assert again.classes == result.classes[::-1]
    assert rc.check(instance, rc.read_coloring(path)).rigidity == result.rigidity


@pytest.mark.parametrize(
    ("text", "names", "capacities"),
    [
        ("Table 1\nTable 2\n", ("Table 1", "Table 2"), None),
        ("Head table\nTable 1\nTable 2\nTable 3\nTable 4\n", ("Head table", *(f"Table {i}" for i in "1234")), None),
        ("table\n1\n2\n", ("1", "2"), None),
        ("Table No,Table name\n1,Rose\n2,Lily\n", ("Rose", "Lily"), None),
        ("table,seats\nA,2\nB,3\nTotal,5\n", ("A", "B"), (2, 3)),
        ("Day\nNight\n", ("Day", "Night"), None),
        ("Top,10\n1,8\n2,\n", ("Top", "1", "2"), (10, 8, float("inf"))),
        ("Our tables\n\nSeats;Table name\n8;Oak\n6;Elm\n", ("Oak", "Elm"), (8, 6)),
        ("day,time,seats\nMon,am,9\n,pm,8\nTue,am,7\n", ("Mon am", "Mon pm", "Tue am"), (9, 8, 7)),
    ],
)
def test_tables_of_colors(saved, text, names, capacities):
    palette = read_palette(load(saved(text)))
    assert (palette.names, palette.capacities) == (names, capacities)


@pytest.mark.parametrize(
    "text",
    [
        "Ann,Bo,Cy\nDi,Ed\n",
        "guest 1,guest 2,guest 3\nAnn,Bo,Cy\nDi,Ed,\n",
        "family,guest\nLee,Ann\nLee,Bo\nRoy,Di\nLee,Cy\nRoy,Ed\n",
        "Ann,1\nBo,1\nCy,1\nDi,2\nEd,2\n",
        'party,members\nLee,"Ann; Bo; Cy"\nRoy,Di & Ed\n',
        "Who,With,And,Remarks\nann,BO,Cy,cousins\nDi,Ed,,wed\n",
        "Ann Bo Cy\nDi Ed\n",
    ],
)
def test_groups_that_stay_together(saved, text):
    assert read_together(load(saved(text)), PEOPLE) == [["Ann", "Bo", "Cy"], ["Di", "Ed"]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("-c", "twice.csv"), "lines 1 and 3: each color needs a name of its own"),
        (("-c", "days.csv", "--pin", "pin.csv"), "pin.csv, line 1: 'Wed' is not among the colors"),
        (("-c", 2, "--pin", "pin.csv"), "give -c FILE"),
        (("-c", 2, "--together", "pin.csv"), "pin.csv, line 1: 'Wed' is not in the input"),
        (("-c", "days.csv", "-o", "days.csv"), "would be lost"),
        (("-c", 2, "-o", "plan.graphml"), "cannot be written as .graphml"),
        (("-c", "tables.csv", "--pin", "number.csv"), "1 may mean 'Table 1'"),
        (("-c", 2.5), "a whole number, or a file"),
    ],
)
def test_refusals(cli, saved, arguments, cause):
    saved("Mon\nTue\nMon\n", "twice.csv"), saved("Mon\nTue\n", "days.csv"), saved("Ann,Wed\n", "pin.csv")
    saved("Table 1\nTable 2\n", "tables.csv"), saved("Ann,1\n", "number.csv")
    printed = cli("solve", saved(PAIRS), *arguments)
    assert printed.status == 2 and cause in printed.err


def test_friends_and_enemies_under_unknown_headings(cli, saved):
    pairs = saved("a,b,relation\nAnn,Bo,enemy\nAnn,Cy,friend\n", "pairs.csv")
    groups = cli("groups", saved(INPUTS["groups"]), "-c", 2, "--pairs", pairs, "--json").json["coloring"]
    assert groups["Bo"] != groups["Ann"] == groups["Cy"]


def test_the_running_best_has_names(saved, tmp_path, monkeypatch):
    from contextlib import nullcontext

    from robust_coloring.applications.shared_options import read_colors
    from robust_coloring.cli import answer, options

    monkeypatch.setattr(answer, "watching", nullcontext)
    better = rc.Improvement(0, 0, 0, ("Ann",), np.array([1], np.int32))
    for path in (tmp_path / "best.csv", tmp_path / "best.json"):
        args = build_parser().parse_args(["solve", "-", "-c", str(saved("Mon\nTue\n")), "-o", str(path)])
        request = options.request_of(args)
        read_colors(request)
        answer.solved(args, request, lambda callback, executor: callback(better))
        assert rc.read_coloring(path) == {"Ann": "Tue"}
    assert json.loads(path.read_text())["coloring"] == {"Ann": 1}


@pytest.mark.parametrize("form", [list, pd.DataFrame])
def test_applications_take_a_table_of_colors(form):
    colors = form([{"name": 7, "capacity": 1}, {"name": 8, "capacity": 2}])
    plans = [
        assign_tasks([("a", 0, 1), ("b", 2, 3), ("c", 4, 5)], colors, mean_delay=1),
        cluster_points([0, 1, 2], colors),
        color_map(rc.Instance.from_pairs(vertices="abc"), colors),
        form_groups(["a", "b", "c"], colors),
        schedule_exams([["a"], ["b"], ["c"]], colors, model="unit"),
    ]
    for plan in plans:
        assert (plan.result.color_names, list(map(len, plan.result.classes))) == ((7, 8), [1, 2])


@pytest.mark.parametrize("command", [*INPUTS, "check", "sweep", "generate"])
def test_the_example_in_the_help_works(cli, capsys, command):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    lines = [line.split()[1:] for line in capsys.readouterr().out.splitlines() if line.startswith("  robust-coloring")]
    assert lines[-1][0] == command
    for words in lines:
        budget = () if words[0] in ("check", "generate") else QUICK
        assert (
            cli(*(EXAMPLES / word[9:] if word.startswith("examples/") else word for word in words), *budget).status == 0
        )
