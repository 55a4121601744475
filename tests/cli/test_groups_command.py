"""The groups command, on files as people write them."""

import csv
import itertools
from collections import Counter

import pytest
from oracles import EXAMPLES

ROSTER, WISHES = EXAMPLES / "roster.csv", EXAMPLES / "wishes.csv"
QUICK = ("--iterations", 20_000, "--threads", 1)
FOUR = "name\nAnn\nBo\nCy\nDi\n"


def pairs_of(groups):
    return {frozenset(pair) for pair in itertools.combinations(groups, 2) if groups[pair[0]] == groups[pair[1]]}


def test_the_example_is_mixed_and_written(cli):
    printed = cli(
        "groups", ROSTER, "--size", 4, "--mix", "Year", "--pairs", WISHES, "-o", "teams.csv", "--json", *QUICK
    )
    with open(ROSTER) as roster, open("teams.csv") as teams:
        years = {row["name"]: row["year"] for row in csv.DictReader(roster)}
        groups = {row["name"]: int(row["group"]) for row in csv.DictReader(teams)}
    assert printed.json["rounds"] == [groups] == [printed.json["coloring"]]
    assert set(Counter((years[name], group) for name, group in groups.items()).values()) == {1, 2}
    assert printed.json["make_up"] == [[{"year": {"7": 2, "8": 1, "9": 1}}] * 6]
    assert groups["Arvik"] != groups["Belka"] and groups["Quill"] == groups["Tuvi"]


def test_the_summary_has_every_group_and_every_unmet_wish(cli, saved):
    roster = saved("Name;Role;Score\n" + "".join(f"p{v};{'xy'[v % 2]};{v % 3},5\n" for v in range(40)))
    wishes = saved("a,b,penalty\n" + "".join(f"p0,p{v},-1\n" for v in range(1, 20)), "wishes.csv")
    out = cli("groups", roster, "--size", 2, "--mix", "role", "--mix", "score", "--pairs", wishes, *QUICK).out
    assert (out.count("Role x: 1, y: 1; mean Score 1"), out.count("wish not met: p0 with")) == (20, 18)


@pytest.mark.parametrize("file", ["plan.csv", "plan.tsv", "plan.json", "plan.xlsx", "plan.csv.gz"])
@pytest.mark.parametrize("rounds", [1, 3])
def test_whatever_was_written_is_a_past_and_a_start(cli, saved, file, rounds):
    names = ["=1+1", "Zoë, Jr.", "007", *(f"Guest {letter}" for letter in "abcdefghijklmnopqrstuv")]
    roster = saved("name\n" + "".join(f'"{name}"\n' for name in names[:24]))
    first = cli("groups", roster, "--size", 4, "--rounds", rounds, "-o", file, "--json").json["rounds"]
    again = cli("groups", roster, "-c", 6, "--rounds", rounds, "--start", file, "--seed", 5, "--json").json
    assert (again["rounds"], again["moved"]) == (first, [])
    roster = saved("name\n" + "".join(f'"{name}"\n' for name in names if name != "Guest a"))
    later = cli("groups", roster, "-c", 6, "--past", file, "--json")
    assert "Guest a" in later.err and later.json["repeats"] == 0
    assert not any(pairs_of(later.json["coloring"]) & pairs_of(each) for each in first)


@pytest.mark.parametrize(
    "plans",
    [
        ["name,round,group\nAnn,1,x\nBo,1,x\nCy,1,y\nDi,1,y\nAnn,2,x\nCy,2,x\n"],
        ["Student,Year,Week 1,Week 2\nAnn,7,Red,Red\nBo,8,Red,\nCy,8,Blue,Red\nDi,7,Blue,\n"],
        ["Ann,Bo\nCy,Di\n", "Red,Blue\nAnn,Bo\nCy,Di\n"],
        ["Red,Ann,Bo\nBlue,Cy,Di\n", "team,name\n1,ann\n1,cy\n2,bo\n2,di\n"],
        ['{"Ann": 0, "Bo": 0}', "Ann,1\nCy,1\nBo,2\nDi,3\n"],
    ],
)
def test_plans_that_people_write(cli, saved, plans):
    pasts = [word for number, plan in enumerate(plans) for word in ("--past", saved(plan, f"{number}.txt"))]
    for seed in range(4):
        found = cli("groups", saved(FOUR), "-c", 2, *pasts, "--seed", seed, "--json").json
        assert found["coloring"]["Ann"] == found["coloring"]["Di"] and found["repeats"] == 0


@pytest.mark.parametrize(
    "pairs",
    [
        "Ann,Bo\nAnn,Cy\n",
        "a,b,value\nAnn,Bo,0.5\nAnn,Cy,0.25\n",
        "Ann,Di,-1\n",
        "a,b,penalty\nAnn,Bo,inf\nAnn,Cy,1\nBo,Cy,-1\n",
        "who,whom,kind\nAnn,Bo,Conflict\nAnn,Cy,dislike\nBo,Cy,-2\n",
        "Ann,Di,wish\n",
        "pupil,not with\nAnn,Bo\nAnn,Cy\n",
        "a,b,penalty,note\nAnn,Di,-0.5,friend\n",
        ",Ann,Bo,Cy\nAnn,0,1,1\nBo,1,0,0\nCy,1,0,0\n",
        "u,v,penalty\nAnn,Di,-inf\nBo,Di,-9\n",
    ],
)
def test_pair_tables(cli, saved, pairs):
    for seed in range(3):
        found = cli("groups", saved(FOUR), "-c", 2, "--pairs", saved(pairs, "pairs.csv"), "--seed", seed, "--json").json
        assert found["coloring"]["Ann"] == found["coloring"]["Di"]


def test_pairs_that_may_be_misread(cli, saved):
    assert "kept apart" in cli("groups", saved(FOUR), "-c", 2, "--pairs", saved("Ann,Bo\n", "friends.csv")).err
    pairs = saved("a,b,penalty\nAnn,Bo,inf\nAnn,Cy,1\nBo,Cy,1\n", "pairs.csv")
    found = cli("groups", saved(FOUR), "-c", 2, "--pairs", pairs, "--json").json
    assert (found["objective"], found["status"], len(found["unmet_dislikes"])) == (1, "optimal", 1)


@pytest.mark.parametrize(
    "roster",
    [
        "Ann Lee\nAnn Roe\n",
        "First name,Last name,Year\nAnn,Lee,7\nAnn,Roe,8\n",
        "No,Pupil,House\n1,Ann Lee,Oak\n2,Ann Roe,Oak\n",
        "Volunteer,Dept\nAnn Lee,HR\nAnn Roe,HR\n",
        "Name\nAnn Lee\n\nAnn Roe\n",
    ],
)
def test_rosters(cli, saved, roster):
    assert list(cli("groups", saved(roster), "-c", 2, "--json").json["coloring"]) == ["Ann Lee", "Ann Roe"]


@pytest.mark.parametrize(
    ("roster", "arguments", "message"),
    [
        ("name,year\nAnn,7\nBo,7\nAnn,8\n", ("-c", 2), "lines 2 and 4: two people are called 'Ann'"),
        ("name,year\nAnn,7\n,7\nBo,8\n", ("-c", 2), "line 3: the name is missing"),
        ("name,skill\nA,7\nB,good\nC,8\nD,1\nE,2\n", ("-c", 2, "--mix", "skill"), "line 3: the skill of 'B' is 'good'"),
        (FOUR, (), "-c GROUPS or --size N"),
        (FOUR, ("-c", 2, "--mix", "age"), "no column 'age'"),
        (FOUR, ("-c", 2, "--pairs", WISHES), "wishes.csv, line 2: 'Arvik' is not in the roster"),
        (FOUR, ("-c", 2, "--past", ROSTER), "nobody who is on the roster"),
        (FOUR, ("-c", 2, "--past", "old.csv", "-o", "old.csv"), "would be lost"),
    ],
)
def test_bad_input_is_named(cli, saved, roster, arguments, message):
    saved("name,group\nAnn,0\n", "old.csv")
    printed = cli("groups", saved(roster), *arguments)
    assert printed.status == 2 and message in printed.err


def test_a_row_of_totals_is_no_person(cli, saved):
    printed = cli("groups", saved("name,skill\nAnn,1\nBo,2\nTotal,3\n"), "-c", 2, "--json")
    assert list(printed.json["coloring"]) == ["Ann", "Bo"] and "Total" in printed.err


def test_a_rule_that_cannot_be_met_exits_with_3(cli, saved):
    printed = cli("groups", saved(FOUR), "-c", 2, "--capacity", 1)
    assert printed.status == 3 and "4 places are needed, but the groups have 2" in printed.out


CLASS = """Name,Section,Role,Gender,Friends,Not with,Free
Ann Lee,A,lead,F,bo roe,,Mon; Tue
Bo Roe,A,,F,"Lee, Ann",Cy Fox,Tue
Cy Fox,A,lead,M,Di Oak,,Wed
Di Oak,A,,M,Cy; Edd Elm,,Wed; Mon
Ed Elm,B,lead,M,none,,Thu
Flo Ash,B,,M,,,
"""
EVERY_GOAL = ("--within", "section", "--quota", "role=lead:1:1", "--not-alone", "gender=F", "--friends", "friends")
EVERY_GOAL += ("--avoid", "not with", "--alike", "free", "--mix", "gender")


def test_each_goal_has_a_line(cli, saved):
    printed = cli("groups", saved(CLASS), "--size", 2, *EVERY_GOAL, *QUICK)
    assert printed.out.splitlines()[2:9] == [
        "met      Section: 3 of 3 groups stay within one",
        "met      Role lead: 1 in each group",
        "met      avoid: 1 of 1 pair kept apart",
        "met      Gender F: nobody is alone",
        "NOT MET  friends: 4 of 6 have a friend; 2 named nobody; 1 name matched nobody ('Edd Elm')",
        "met      Free: 3 of 3 groups share one; 1 gave none and may be anywhere",
        "NOT MET  Gender: each group has 0 to 2 of 'F', 0 to 2 of 'M'; counts that are off their share: 4",
    ]
    assert "did they mean 'Ed Elm'?" in printed.err and "group 0" not in printed.out and "gap" not in printed.out


@pytest.mark.parametrize("file", ["plan.csv", "plan.json", "plan.xlsx"])
@pytest.mark.parametrize("more", [(), ("--numbered", "Team", "--keep"), ("--rounds", 2, "--keep")])
def test_a_check_gives_the_figures_of_the_solve(cli, saved, file, more):
    asked = ("groups", saved(CLASS), "--size", 2, *EVERY_GOAL, *more, "--json")
    solved, checked = cli(*asked, *QUICK, "-o", file), cli(*asked, "--check", file)
    keys = ("rounds", "objective", "costs", "repeats", "without_friend", "alone", "make_up")
    assert checked.status == 0 and [checked.json[key] for key in keys] == [solved.json[key] for key in keys]


def test_a_check_names_what_is_broken(cli, saved):
    plan = saved("Pupil,Team\nAnn Lee,1\nEd Elm,1\nBo Roe,2\nCy Fox,2\nDi Oak,3\nFlo Ash,3\n", "own.csv")
    printed = cli("groups", saved(CLASS), *EVERY_GOAL, "--check", plan)
    assert printed.status == 1 and "the plan breaks 3 rules" in printed.out
    assert "'Bo Roe' and 'Cy Fox' must be kept apart" in printed.out and "group 1 (2): Ann Lee, Ed Elm" in printed.out
    found = cli("groups", saved(CLASS), *EVERY_GOAL, "--check", plan, "--json").json
    assert (found["alone"], found["status"]) == (["Ann Lee", "Bo Roe"], "unknown")


def test_numbered_groups_are_written_beside_the_roster(cli, saved):
    pins = saved("Ann Lee,Team 3\n", "pins.csv")
    cli("groups", saved(CLASS), "--size", 2, "--numbered", "Team", "--keep", "--pin", pins, "-o", "out.csv", *QUICK)
    with open("out.csv") as file:
        rows = list(csv.DictReader(file))
    assert {row["group"] for row in rows} == {"Team 1", "Team 2", "Team 3"}
    assert (rows[0]["group"], rows[0]["Free"]) == ("Team 3", "Mon; Tue")


def test_households_and_parties_come_from_columns(cli, saved):
    guests = saved("guest,household,party\nAnn,Lee,2\nBo,Lee,1\nCy,NA,3\nDi,NA,2\nEd,,1\n")
    found = cli("groups", guests, "--size", 3, "--together", "household", "--sizes", "party", "--json", *QUICK).json
    assert pairs_of(found["coloring"]) == {frozenset(("Ann", "Bo")), frozenset(("Di", "Ed"))}
    assert "neither a file nor a column" in cli("groups", guests, "-c", 2, "--together", "homes.csv").err


@pytest.mark.parametrize("file", ["week.csv", "week.json"])
def test_turns_to_sit_out_carry_over_from_the_past(cli, saved, file):
    players = saved("name\n" + "".join(f"p{v}\n" for v in range(10)))
    asked = ("groups", players, "--size", 4, "--sit-out", "--json", *QUICK)
    first = cli(*asked, "--rounds", 3, "-o", file).json
    later = cli(*asked, "--rounds", 2, "--past", file).json
    resting = [name for each in first["sitting_out"] + later["sitting_out"] for name in each]
    assert sorted(resting) == [f"p{v}" for v in range(10)]
    assert cli(*asked, "--check", file).json["rounds"] == first["rounds"]


def test_a_summary_stays_short(cli, saved):
    roster = saved("name,kind\n" + "".join(f"p{v},k{v % 300}\n" for v in range(3000)))
    out = cli("groups", roster, "--size", 5, "--rounds", 20, "--mix", "kind", *QUICK).out
    assert len(out) < 3000 and "and 19 more rounds" in out and "-o writes the whole plan" in out


def test_a_check_says_when_no_rule_was_given(cli, saved):
    roster = saved("name,house,foe\na,x,c\nb,y,\nc,x,\nd,y,\n")
    asked = "groups", roster, "--check", saved("name,group\na,0\nb,0\nc,1\nd,1\n", "plan.csv")
    bare = cli(*asked)
    assert bare.status == 0 and bare.out.startswith("feasible") and "no rule or goal was given" in bare.out
    assert "no rule was given" in cli(*asked, "--mix", "house").out
    for rule in (["--avoid", "foe"], ["--size", 2], ["--even"], ["--quota", "house=x:1:1"]):
        assert "the plan keeps every rule" in cli(*asked, *rule).out


@pytest.mark.parametrize("written", ["{}.0", "{}E+00"])
@pytest.mark.parametrize("option", [["--check"], ["-c", 2, "--move-cost", 9, "--start"]])
def test_a_plan_whose_numbers_were_saved_as_floats(cli, saved, written, option):
    groups = {"Ann": 1, "Bo": 0, "Cy": 0, "Di": 1}
    plan = saved("name,group\n" + "".join(f"{name},{written.format(k)}\n" for name, k in groups.items()), "plan.csv")
    found = cli("groups", saved("name\nAnn\nBo\nCy\nDi\n"), *option, plan, "--json").json
    assert (found["coloring"], found.get("color_names"), found["moved"]) == (groups, None, [])


@pytest.mark.parametrize("limit", [[], ["--min-size", 2]])
def test_a_plan_with_more_groups_than_the_size_asks_for_is_not_optimal(cli, saved, limit):
    plan = saved("name,group\nAnn,1\nBo,1\nCy,2\nDi,2\nEd,3\nFay,3\n", "plan.csv")
    asked = ["groups", saved("name\nAnn\nBo\nCy\nDi\nEd\nFay\n"), "--check", plan, *limit, "--size"]
    found = cli(*asked, 3, "--json").json
    assert (found["status"], found["lower_bound"]) == ("feasible", None)
    assert "the plan has 3 groups, and the size asks for 2" in cli(*asked, 3).out
    assert cli(*asked, 2, "--json").json["status"] == "optimal"
