"""Rows that are passed over or kept against the evidence are mentioned, and reasons use the user's words."""

import shutil
from pathlib import Path

import pytest

from robust_coloring.applications import form_groups
from robust_coloring.cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        status = main([*command.split(), "--iterations", "1000", "--threads", "1"])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(("option", "row", "rule"), [("before", "a,c", "order"), ("apart", "a,c,1", "distance")])
def test_a_rule_from_a_file_is_named_and_not_numbered(run, option, row, rule):
    status, said = run(f"solve g.csv -c 3 --together t.csv --{option} r.csv", g="u,v\na,b\nb,c\n", t="a,c\n", r=row)
    assert status == 3
    assert f"a rule of {rule} keeps" in said


def test_a_misspelt_first_pair_is_not_lost_in_silence(run):
    command, graph = "solve g.csv -c 3 --before r.csv", "u,v\nMaths,Art\nArt,Latin\n"
    assert "line 1 ('Mathz', 'Artt') for headings" in run(command, g=graph, r="Mathz,Artt\nArt,Latin\n")[1]
    assert "warning" not in run(command, r="first,then\nArt,Latin\n")[1]
    status, said = run(command, r="Mathz,Artt\n")
    assert status == 2
    assert "'Mathz' is not in the input" in said


@pytest.mark.parametrize(
    ("command", "text", "warning"),
    [
        (
            "exams",
            "student,exam,status\n" + "s,A,ok\n" * 2000 + "t,B,Withdrawn\n",
            "line 2002: 'status' says 'Withdrawn'",
        ),
        ("groups", "guest,RSVP\nAl,yes\nBo,no\nCy,no\n", "line 3: 'RSVP' says 'no', and the like in 1 more row"),
        ("groups", "guest,vegan\nAl,yes\nBo,no\nCy,no\n", None),
        ("groups --mix RSVP", "guest,RSVP\nAl,yes\nBo,no\nCy,no\n", None),
    ],
    ids=["withdrawn", "declined", "another column", "in use"],
)
def test_rows_that_say_they_do_not_count_get_a_warning(run, command, text, warning):
    status, said = run(f"{command} f.csv -c 2", f=text)
    assert status == 0
    assert (warning in said) if warning else ("every row is used" not in said)


def test_a_blank_section_follows_the_household():
    roster = {"name": list("abcdef"), "form": [*"AAABB", ""], "home": ["x", "", "", "", "", "x"]}
    plan = form_groups(roster, 2, within="form", together="home", iterations=1000, threads=1)
    assert sorted(plan.groups()) == [("a", "b", "c", "f"), ("d", "e")]


@pytest.mark.parametrize("column", ["alternative 1", "4"])
def test_an_alternative_is_not_judged_by_the_rooms_of_the_first_timetable(tmp_path, monkeypatch, column):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.csv").write_text("student,exam\nann,A\nbo,B\n")
    (tmp_path / "r.csv").write_text("room,seats\nHall,1\nLab,1\n")
    (tmp_path / "p.csv").write_text("exam,period,rooms,alternative 1\nA,0,Hall,0\nB,1,Hall,0\n")
    words = ["exams", "e.csv", "-c", "2", "--rooms", "r.csv", "--check", "p.csv"]
    assert main([*words, "--check-column", f"color={column}"]) == 0


@pytest.mark.parametrize(
    ("option", "opposite", "fitting", "row", "role"),
    [
        ("pin", "exam,Unavailable period", "exam,Period (not final)", "a,0", "color"),
        ("forbid", "exam,Allowed period", "exam,Period not allowed", "a,0", "color"),
        ("apart", "one,other,Max gap", "one,other,Min gap", "a,c,1", "distance"),
        ("capacity", "color,Minimum", "color,Maximum", "0,2", "capacity"),
        ("min-size", "color,At most", "color,At least", "0,1", "min_size"),
    ],
)
def test_a_rule_is_not_read_against_its_heading(run, option, opposite, fitting, row, role):
    command, graph = f"solve g.csv -c 3 --{option} r.csv", "u,v\na,b\nb,c\n"
    status, said = run(command, g=graph, r=f"{opposite}\n{row}\n")
    assert status == 2
    assert f"says the opposite; give --{option}-column" in said
    assert run(f"{command} --{option}-column {role}={row.count(',') + 1}")[0] == 0
    assert run(command, r=f"{fitting}\n{row}\n")[0] == 0


def test_a_column_of_enemies_given_as_friends_gets_a_warning(run):
    roster = "name,Keep away from\nAl,Bo\nBo,\nCy,\n"
    assert "says the opposite of --friends" in run("groups f.csv -c 2 --friends 2", f=roster)[1]
    assert "opposite" not in run("groups f.csv -c 2 --avoid 2")[1]


def test_samples_are_named_by_their_own_column(run):
    assert "'S1'" in run("groups f.csv -c 2", f="sample,taken\nS1,1/2/2026\nS2,3/2/2026\nS3,15/2/2026\n")[1]


def test_a_checked_plan_keeps_the_names_above_its_columns(run):
    said = run("groups f.csv --check p.csv", f="name\nAl\nBo\nCy\nDi\n", p="Red,Blue\nAl,Bo\nCy,Di\n")[1]
    assert "Red (2): Al, Cy" in said


def test_an_export_names_the_files_that_it_does_not_write(run):
    status, said = run("solve g.csv -c 2 --export g.lp -o plan.csv", g="u,v\na,b\n")
    assert status == 0
    assert "warning: --export solves nothing, so plan.csv is not written" in said
    assert "warning" not in run("solve g.csv -c 2 --export g.lp")[1]


def test_a_file_of_shapes_is_said_to_lack_the_alternatives(run):
    pytest.importorskip("shapely")
    shutil.copy(Path(__file__).parents[2] / "examples" / "regions.geojson", "in.geojson")
    assert "out.geojson gets only the best coloring" in run("map in.geojson -c 4 --solutions 2 -o out.geojson")[1]
    assert "warning" not in run("map in.geojson -c 4 --solutions 2 -o out.csv")[1]
    assert "warning" not in run("map in.geojson -c 4 -o out.geojson")[1]


def test_numbered_clusters_within_a_diameter_are_named_in_the_alternatives_too(run):
    run("cluster p.csv --diameter 1 --numbered Zone --solutions 2 -o out.csv", p="name,x\na,0\nb,1\nc,2\n")
    heading, *rows = (line.split(",") for line in Path("out.csv").read_text().splitlines())
    assert heading == ["point", "cluster", "alternative 1"]
    assert {cell for row in rows for cell in row[1:]} == {"Zone 1", "Zone 2"}


def test_a_sweep_says_in_words_that_it_found_nothing(run):
    said = run("sweep g.csv -c 1:2 --capacity 1", g="u,v,probability\na,b,1\nb,c,0.5\n")[1]
    assert "no coloring found; at least 3 are needed" in said
    assert "survival" not in said
    assert "fewest colors found: 1; at least 1 is needed" in run("sweep g.csv -c 1:2", g="u,v,penalty\na,b,2\n")[1]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--time-limit -1", "error: --time-limit must be a number"),
        ("--move-cost 1", "error: --move-cost needs a start"),
        ("--rounds 2", "unrecognized arguments: --rounds 2; see robust-coloring solve --help"),
    ],
)
def test_a_complaint_about_an_option_is_in_the_commands_terms(run, options, complaint):
    status, said = run(f"solve g.csv -c 2 {options}", g="u,v\na,b\n")
    assert status == 2
    assert complaint in said
