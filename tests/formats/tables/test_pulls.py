"""Pairs are kept apart or brought together as their file says, and a file that does not say gets a question."""

import contextlib
import math

import networkx as nx
import pytest

import robust_coloring as rc
from robust_coloring.formats.graphs.pairs import read_pairs
from robust_coloring.formats.reading import recording
from robust_coloring.formats.source import load

PAIRS = "Ann,Bo\nCy,Di\nEd,Flo\n"
ROSTER = {"Ann", "Bo", "Cy", "Di", "Ed", "Flo"}
NEVER = math.inf


@pytest.fixture(params=[False, True], ids=["alone", "with a roster"])
def has_roster(request):
    return request.param


@pytest.fixture
def in_doubt(has_roster):
    """A graph's pairs stay conflicts, as they always were. Those of a roster are as often wishes."""
    return lambda said: (
        pytest.raises(rc.InputError, match=said) if has_roster else pytest.warns(rc.InputWarning, match=said)
    )


@pytest.fixture
def read(has_roster, saved):
    """Gives what a pair costs."""

    def read(text, kind=None, name="pairs.csv"):
        is_known = ROSTER.__contains__ if has_roster else None
        instance = read_pairs(load(saved(text, name)), kind, is_known=is_known)
        assert set(instance.labels) <= ROSTER
        return lambda u, v: instance.to_matrix()[instance.labels.index(u), instance.labels.index(v)]

    return read


@pytest.mark.parametrize(
    "header",
    [
        "Guest,Seat next to",
        "Pupil,Best friend",
        "Camper,Roommate request",
        "Name,Would like to work with",
        "Child,Buddy",
        "Friend 1,Friend 2",
        "Name,Friend no.",
        "Employee,First choice",
        "Name,Wunschpartner",
        "Player,wantsToPlayWith",
    ],
)
def test_liking_makes_wishes(read, header):
    cost = read(f"{header}\n{PAIRS}")
    assert (cost("Ann", "Bo"), cost("Ed", "Flo"), cost("Ann", "Cy")) == (-1, -1, 0)


@pytest.mark.parametrize(
    "header",
    [
        "Guest,Don't seat next to",
        "Pupil,Doesn\u2019t get along with",
        "Name,Would rather not work with",
        "Name,Prefers to avoid",
        "Child,Least favourite",
        "Student,Incompatible with",
        "Student,Partner (never)",
        "Name,Nicht zusammen mit",
        "Guest,Keep away from",
    ],
)
def test_dislike_makes_conflicts(read, header):
    assert read(f"{header}\n{PAIRS}")("Ann", "Bo") == NEVER


@pytest.mark.parametrize("header", ["Person A,Person B", "Student,Other student", "from,to"])
def test_neutral_headings_make_conflicts_which_on_a_roster_is_a_guess(read, has_roster, header):
    with pytest.warns(rc.InputWarning, match="no heading says") if has_roster else contextlib.nullcontext():
        assert read(f"{header}\n{PAIRS}")("Ann", "Bo") == NEVER


def test_an_unknown_noun_makes_conflicts_in_a_graph_and_a_question_on_a_roster(read, in_doubt):
    with in_doubt("'Diver 2'"):
        assert read(f"Diver 1,Diver 2\n{PAIRS}")("Ann", "Bo") == NEVER


@pytest.mark.parametrize(
    "header",
    [
        "Person,Contact",
        "Student,Partner",
        "Student,Previous partner",
        "Guest,Date",
        "Name,Sidekick",
        "Guest,Comes with",
        "Pupil,Soulmate",
        "Twin 1,Twin 2",
    ],
)
def test_a_heading_that_says_neither_gets_a_warning_or_with_a_roster_a_question(read, in_doubt, header):
    with in_doubt(r"--values affinity .* --values none"):
        assert read(f"{header}\n{PAIRS}")("Ann", "Bo") == NEVER
    assert read(f"{header}\n{PAIRS}", "affinity")("Ann", "Bo") == -1
    assert read(f"{header}\n{PAIRS}", "none")("Ann", "Bo") == NEVER


def test_solve_goes_on_under_a_heading_that_it_does_not_know(cli, saved):
    printed = cli("solve", saved("Person,Contact\na,b\nb,c\n"), "-c", 2, "--json")
    assert (printed.status, printed.json["input"]["conflicts"]) == (0, 2) and "kept apart, though" in printed.err
    printed = cli("solve", saved("Person,Contact,weight\na,b,3\nb,c,2\n"), "-c", 1, "--json")
    assert (printed.status, printed.json["rigidity"]) == (0, 5) and "--values affinity" in printed.err


@pytest.mark.parametrize(
    "header",
    [
        "Name,Do not separate from",
        "Name,Friend or foe",
        "Name,Cannot do without",
        "Who wants to sit together\nName,Other",
    ],
)
def test_anything_else_gets_a_question_whose_answers_work(read, header):
    with pytest.raises(rc.InputError, match=r"--values affinity .* --values none"):
        read(f"{header}\n{PAIRS}")
    assert read(f"{header}\n{PAIRS}", "affinity")("Ann", "Bo") == -1
    assert read(f"{header}\n{PAIRS}", "none")("Ann", "Bo") == NEVER


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b,liking\nAnn,Bo,5\nCy,Di,-2\n", (-5, 2)),
        ("a,b,friendship score\nAnn,Bo,5\nCy,Di,\n", (-5, -1)),
        ("Guest,Friend,weight\nAnn,Bo,5\nCy,Di,2\n", (-5, -2)),
        ("Guest,Friend,penalty\nAnn,Bo,-5\nCy,Di,-2\n", (-5, -2)),
        ("Guest,Friend,value\nAnn,Bo,-5\nCy,Di,-2\n", (-5, -2)),
        ("Guest,Avoid,score\nAnn,Bo,5\nCy,Di,2\n", (5, 2)),
        ("a,b,penalty,note\nAnn,Bo,-5,friend\nCy,Di,2,\n", (-5, 2)),
        ("a,b,dislike\nAnn,Bo,5\nCy,Di,2\n", (5, 2)),
        ("Name,Likes,Avoids\nAnn,Bo,\nCy,,Di\n", (-1, NEVER)),
        ('Name,Year,Friends,Not with\nAnn,7,"Bo, Ed",none\nCy,8,,Di; Flo\n', (-1, NEVER)),
        ("Name,Year,Friend\nAnn,7,Bo\nCy,8,Di\n", (-1, -1)),
        ("Avoid,Friend,Name\n,Bo,Ann\nDi,,Cy\n", (-1, NEVER)),
        ("Name,Who do you want to sit with?,Anyone to avoid?\nAnn,Bo,No\nCy,anyone,Di\nEd,Flo,nobody\n", (-1, NEVER)),
        ("Name,Choice 1,Choice 2\nAnn,Ed,Bo\nCy,Di,n/a\n", (-1, -1)),
        ("a,b,rule\nAnn,Bo,must sit together\nCy,Di,keep apart\n", (-NEVER, NEVER)),
        ("a,b,type\nAnn,Bo,Friends\nCy,Di,dislike\n", (-1, 1)),
        ("Pupil,Separate from,Reason\nAnn,Bo,best friends\nCy,Di,argue\n", (NEVER, NEVER)),
        ("likes,Ann,Bo,Cy,Di\nAnn,,x,,\nBo,x,,,\nCy,,,,x\nDi,,,x,\n", (-1, -1)),
        ("Affinity\n,Ann,Bo,Cy,Di\nAnn,0,3,0,0\nBo,3,0,0,0\nCy,0,0,0,2\nDi,0,0,2,0\n", None),
        ("a,b,similarity index\nAnn,Bo,5\nCy,Di,2\n", None),
        ("Name,Friend,Rank\nAnn,Bo,1\nCy,Di,2\n", None),
        ("a,b,cost if separated\nAnn,Bo,5\nCy,Di,2\n", None),
        ("Pupil 1,Pupil 2,vibe score\nAnn,Bo,5\nCy,Di,2\n", None),
        ("a,b,chemistry\nAnn,Bo,5\nCy,Di,2\n", None),
        ("a,b,Friends?\nAnn,Bo,yes\nCy,Di,no\n", None),
        ("a,b,relation\nAnn,Bo,married\nCy,Di,divorced\n", None),
    ],
)
def test_values_and_words(read, text, expected):
    if expected is None:
        with pytest.raises(rc.InputError, match="--values affinity"):
            read(text)
    else:
        cost = read(text)
        assert (cost("Ann", "Bo"), cost("Cy", "Di")) == expected


def test_weights_are_penalties_which_on_a_roster_is_a_guess(read, has_roster):
    with pytest.warns(rc.InputWarning, match="for penalties") if has_roster else contextlib.nullcontext():
        assert read("a,b,weight\nAnn,Bo,5\nCy,Di,2\n")("Ann", "Bo") == 5


def test_a_wish_that_the_other_refuses_is_a_conflict(read):
    with pytest.warns(rc.InputWarning, match="line 2: 'Ann' and 'Bo' are kept apart"):
        assert read("Name,Friend,Avoid\nAnn,Bo,Cy\nBo,Cy,Ann\n")("Ann", "Bo") == NEVER


@pytest.mark.parametrize(
    "text", ["Name,Friend,Avoid\nAnn,Bo,Zed\nCy,Di,Yan\nEd,Flo,Ann\n", "Guest,Sit with\nZed,Yan\nCy,Di\n"]
)
def test_strangers_are_kept_so_that_they_can_be_reported(saved, text):
    assert {"Zed", "Yan"} <= set(read_pairs(load(saved(text)), None, is_known=ROSTER.__contains__).labels)


def test_what_first_shows_far_down_counts(read):
    assert read("Name,Friend,Avoid\n" + "Ann,Bo,\n" * 99 + "Cy,,Di\n")("Cy", "Di") == NEVER
    assert read("u,v,kind\n" + "Ann,Bo,enemy\n" * 99 + "Cy,Di,friend\n")("Cy", "Di") == -1


def test_the_name_of_the_file_is_evidence(read, in_doubt):
    assert read(f"Pupil,Classmate\n{PAIRS}", name="keep_apart.csv")("Ann", "Bo") == NEVER
    with in_doubt("'seating wishes'"):
        assert read(f"Guest 1,Guest 2\n{PAIRS}", name="seating wishes.csv")("Ann", "Bo") == NEVER


def test_the_reading_says_what_the_pairs_mean(saved):
    with recording() as readings:
        rc.read(saved("Guest 1,Guest 2,penalty\nAnn,Bo,inf\nAnn,Cy,inf\nCy,Di,-1\n"))
    assert readings[0].pairs == "2 pairs to keep apart, 1 pair better together"
    assert (readings[0].noun, readings[0].names) == ("guests", ("Ann", "Bo", "Cy"))


def test_affinities_in_graph_files(tmp_path, saved):
    nx.write_graphml(nx.Graph([("a", "b", {"affinity": 3}), ("b", "c", {})]), tmp_path / "a.graphml")
    assert rc.read(tmp_path / "a.graphml").to_matrix()[1].tolist() == [-3, 0, -1]
    assert rc.read(saved("p edge 3 1\ne 1 2\n", "a.col"), values="affinity").to_matrix()[0].tolist() == [0, -1, 0]
    with pytest.raises(rc.InputError, match=r"both 2\.0 and 3\.0"):
        rc.read(saved("a,b,liking\nx,y,2\ny,x,3\n"))
    assert rc.read(saved("a,b,liking\nx,y,2\ny,x,3\n"), repeats="max").to_matrix()[0, 1] == -3
