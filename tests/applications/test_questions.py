"""A question about a main file offers only options with which the file can be read."""

import re
import shlex

import pytest

QUICK = ("-c", 4, "--iterations", 2000, "--threads", 1, "--json")
ASSIGN = "assign --mean-delay 5"
MANY = "".join(f"A{i},B{i}\n" for i in range(80))  # more rows than a reader looks at to choose a column
SHIFTS = "start,end\n700,930\n1015,1400\n1430,2100\n"


@pytest.mark.parametrize(
    ("command", "text", "offered"),
    [
        ("groups", "Al,Lee\nBo,Roe\nCy,Fox\n", ["name=1", "name=2", "name=1 name=2"]),
        ("groups", MANY + "A0,Z\n", ["name=2", "name=1 name=2"]),
        (ASSIGN, SHIFTS + "1500,1830\n", ["--times hhmm", "--times numbers"]),
        (ASSIGN, SHIFTS + "2230,630\n", ["--times hhmm"]),
        (ASSIGN, "id,alku,kesto\np,10,4\nq,20,25\nr,30,6\n", ["start=alku duration=kesto"]),
        (ASSIGN, "id,aa,bb,cc\np,10,4,15\nq,20,25,26\nr,30,6,37\n", ["start=aa end=cc", "start=aa duration=cc"]),
        ("cluster", "1,5,2\n2,9,4\n3,1,1\n4,7,7\n5,3,8\n", ["label=1", "coordinate=1 coordinate=2 coordinate=3"]),
        ("cluster", ",a,b,c\na,9,1,2\nb,1,9,3\nc,2,3,9\n", ["--layout matrix", "--layout rows"]),
        ("cluster", ",a,b,c\na,9,-1,2\nb,-1,9,3\nc,2,3,9\n", ["--layout rows"]),
        ("cluster", ",a,b,c\na,9,,\nb,1,9,\nc,2,3,9\n", ["--layout matrix"]),
    ],
)
def test_each_option_that_is_offered_gives_a_reading(cli, saved, command, text, offered):
    words = (*command.split(), saved(text), *QUICK)
    asked = cli(*words)
    assert asked.status == 2
    ways = [re.match(r"(--\w+ \S+ ?)+", way)[0].strip() for way in re.split("; give |, or ", asked.err)[1:]]
    assert [way.replace("--column ", "") for way in ways] == offered
    for way in ways:
        assert cli(*words, *shlex.split(way)).json["coloring"]


def test_where_no_option_would_help_the_fault_is_named(cli, saved):
    asked = cli("cluster", saved("1,5,2\n2,9,4\n3,,1\n4,7,7\n5,3,8\n"), *QUICK)
    assert asked.status == 2
    assert "the likeliest reading fails at" in asked.err and "line 3: a number is missing" in asked.err
