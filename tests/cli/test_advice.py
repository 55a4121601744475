"""What an error or a warning advises is true of the command that was given, and is said in its words."""

import pytest

QUICK = ("--iterations", 1000, "--threads", 1)
POINTS = "name,x\na,0.5\nb,1.5\nc,9.5\n"
ROSTER = "name\nFenko\nAda\nBram\nCleo\n"


@pytest.mark.parametrize("names", [(), ("--numbered", "C")])
@pytest.mark.parametrize(
    ("flag", "text"),
    [
        ("--start", "point,cluster\na,C 1\nb,C 1\nc,C 2\n"),
        ("--start", "point,cluster\na,0\nb,0\nc,1\n"),
        ("--pin", "point,cluster\na,C 1\n"),
        ("--forbid", "point,cluster\na,C 1\n"),
        ("--color-costs", "point,cluster,cost\na,C 1,2\n"),
        ("--capacity", "cluster,capacity\nC 1,2\n"),
        ("--min-size", "cluster,min_size\nC 1,2\n"),
    ],
)
def test_a_diameter_refuses_a_file_about_clusters_whatever_it_calls_them(cli, saved, names, flag, text):
    printed = cli("cluster", saved(POINTS), "--diameter", 2, *names, flag, saved(text, "c.csv"))
    assert printed.status == 2
    assert "--diameter does not know the clusters beforehand" in printed.err
    assert flag in printed.err


@pytest.mark.parametrize(("capacity", "clusters"), [("1", 3), ("2e0", 2), ("inf", 2)])
def test_a_diameter_takes_one_capacity_for_all(cli, saved, capacity, clusters):
    printed = cli("cluster", saved(POINTS), "--diameter", 2, "--capacity", capacity, "--json", *QUICK)
    assert printed.json["colors"] == clusters


def test_a_leaver_is_not_taken_for_someone_who_has_a_row(cli, saved):
    start = saved("name,group\nVesko,0\nFENKO,0\nAda,0\nBram,1\nCleo,1\nWrenno,1\nZurro,1\n", "start.csv")
    printed = cli("groups", saved(ROSTER), "-c", 2, "--start", start, *QUICK)
    assert "'Vesko' is not in the roster, and nor are 'Wrenno', 'Zurro'; such names are left out" in printed.err


def test_a_name_may_be_someone_whom_its_own_round_lacks(cli, saved):
    rows = "1,Fenko,0\n1,Ada,0\n1,Bram,1\n1,Cleo,1\n2,Fenco,0\n2,Ada,1\n2,Bram,0\n2,Zurro,1\n"
    printed = cli("groups", saved(ROSTER), "-c", 2, "--past", saved("round,name,group\n" + rows, "past.csv"), *QUICK)
    assert "and nor is 'Zurro'; 'Fenco' may be 'Fenko'" in printed.err


@pytest.mark.parametrize(
    ("flag", "rows", "is_offered"),
    [("--pin", "Vesko,0\nFenko,1\n", False), ("--pin", "Vesko,0\n", True), ("--forbid", "Vesko,0\nFenko,1\n", True)],
)
def test_a_label_with_a_row_is_offered_only_if_it_may_have_two(cli, saved, flag, rows, is_offered):
    printed = cli("solve", saved("u,v\nFenko,Ada\n"), "-c", 3, flag, saved("vertex,color\n" + rows, "rule.csv"))
    assert "'Vesko' is not in the input" in printed.err
    assert ("may be 'Fenko'" in printed.err) == is_offered


def test_generate_asks_for_the_colors_that_its_file_holds(cli, tmp_path):
    words = ("generate", "table4", "-n", 5, "-o", "x.rcp")
    refused = cli(*words)
    assert refused.status == 2
    assert "add -c N" in refused.err
    assert cli(*words, "-c", 3).status == 0
    assert (tmp_path / "x.rcp").read_text().startswith("5 3\n")


@pytest.mark.parametrize(
    ("command", "text", "heading", "noun"),
    [
        ("exams", "student,exam\ns,a\ns,b\nt,b\nt,c\n", "exam,period", "periods"),
        ("assign", "task,start,end\na,09:00,10:00\nb,09:30,11:00\nc,12:00,13:00\n", "task,resource", "resources"),
        ("cluster", POINTS, "point,cluster", "clusters"),
        ("groups", "name\na\nb\nc\n", "name,group", "groups"),
        ("solve", "u,v\na,b\nb,c\n", "vertex,color", "colors"),
    ],
)
def test_what_is_gone_from_a_start_is_told_in_the_words_of_the_command(cli, saved, command, text, heading, noun):
    start = saved(f"{heading}\na,N 1\nb,N 2\nc,N 3\n", "start.csv")
    printed = cli(command, saved(text), "-c", 2, "--numbered", "N", "--start", start, *QUICK)
    assert printed.status == 0
    assert printed.err.count("is not among the") == 1
    assert f"'N 3', which is not among the {noun};" in printed.err


GRAPH, HISTORY = "u,v\na,b\nb,c\n", "occasion,u,v\n1,a,b\n2,b,c\n3,a,b\n"
TEAMS, AS_NUMBERS = ("Team 1", "Team 2"), "write the colors as numbers, counting from 0"


@pytest.mark.parametrize(
    ("command", "text", "names", "advice"),
    [
        ("solve -c 2 --pin", GRAPH, TEAMS, "give -c FILE or --numbered Team"),
        ("solve -c 2 --pin", GRAPH, ("Red team 1", "Red team 2"), "give -c FILE or --numbered 'Red team'"),
        ("solve -c 2 --pin", GRAPH, ("Oak", "Elm"), "give -c FILE"),
        ("solve -c 2 --pin", GRAPH, ("Team 1", "Bay 2"), "give -c FILE"),
        ("solve -c 2 --pin", GRAPH, ("Team 1", "Team 3"), "give -c FILE"),
        ("solve -c 2 --start", GRAPH, ("Team 1", "Team 3"), "give -c FILE or --numbered Team"),
        ("check -c 2", "u,v\na,b\n", TEAMS, "give -c FILE or --numbered Team"),
        ("history -c 2 --pin", HISTORY, TEAMS, "give -c FILE or --numbered Team"),
        ("groups --size 2 --pin", "name\na\nb\nc\nd\n", TEAMS, "for groups with names, give --numbered Team"),
        ("history -c 2:3 --pin", HISTORY, TEAMS, AS_NUMBERS),
        ("sweep -c 2:3 --pin", GRAPH, TEAMS, AS_NUMBERS),
    ],
)
def test_a_way_to_name_the_colors_is_offered_only_if_it_works(cli, saved, command, text, names, advice):
    name, *options = command.split()
    words = [name, saved(text), *options, saved("vertex,color\na,{}\nb,{}\n".format(*names), "plan.csv")]
    words += () if name == "check" else QUICK
    refused = cli(*words)
    assert refused.status == 2
    assert refused.err.strip().endswith(advice)
    if "-c FILE" in advice:
        assert cli(*words, "-c", saved("color\n" + "\n".join(names), "colors.csv")).status == 0
    if "--numbered" in advice:
        assert cli(*words, "--numbered", names[0].removesuffix(" 1")).status == 0


def test_a_pin_to_an_unknown_period_is_told_in_the_words_of_the_command(cli, saved):
    pins = saved("exam,period\na,N 3\n", "pins.csv")
    printed = cli("exams", saved("student,exam\ns,a\ns,b\n"), "-c", 2, "--numbered", "N", "--pin", pins)
    assert "'N 3' is not among the periods, which are 'N 1', 'N 2'" in printed.err


def test_no_way_to_join_the_halves_of_a_matrix_is_offered_if_none_reads_it(cli, saved):
    matrix = ",a,b,c\na,0,1,{0}\nb,5,0,2\nc,{0},2,0\n"
    words = ("-c", 2, "--metric", "precomputed")
    assert "give --repeats sum" in cli("cluster", saved(matrix.format(3)), *words).err
    refused = cli("cluster", saved(matrix.format(-3)), *words)
    assert "is negative" in refused.err
    assert "--repeats" not in refused.err
