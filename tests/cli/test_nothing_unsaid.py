"""Rows that are passed over or kept against the evidence are mentioned, and reasons use the user's words."""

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
