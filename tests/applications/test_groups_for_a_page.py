"""What a front end needs of `groups`: files that are not on a disk, every unknown name, and what a move changed."""

import os
import random

import pytest

from robust_coloring.applications import form_groups
from robust_coloring.applications.groups.command import COMMAND, prepare
from robust_coloring.applications.options import Request
from robust_coloring.applications.unknown_names import UnknownNamesError, UnknownNamesWarning
from robust_coloring.formats.source import Source

ROSTER = "name,home,friend\nAnn Lee,a,Bo Roe\nBo Roe,a,Cy Fxo\nCy Fox,b,Ann Lee\nDi Orr,b,Ann Lea\n"


def prepared(uploads, **given):
    def read_file(option, reader, name):
        return reader(Source(name, uploads[name].encode(), ".csv"))

    request = Request({"colors": 2, **given}, read_file, COMMAND.words, files=uploads)
    return prepare(request, Source("class.csv", ROSTER.encode(), ".csv"))


def test_uploads_and_columns_are_told_apart_without_the_disk(monkeypatch):
    for name in ("exists", "isdir", "isfile"):
        monkeypatch.setattr(os.path, name, None)
    by_column = prepared({}, together="home")
    by_file = prepared({"home": "Ann Lee,Cy Fox\n"}, together="home")
    monkeypatch.undo()
    assert ("Ann Lee", "Bo Roe") in by_column().groups() and ("Ann Lee", "Cy Fox") in by_file().groups()


@pytest.mark.parametrize(
    ("option", "text"),
    [
        ("pairs", "name,name,penalty\nAnn Lee,Bo Roe,1\nBo Roe,Cy Fxo,1\nAnn Lea,Di Orr,1\n"),
        ("together", "Ann Lee,Bo Roe\nDi Orr,Bo Roe\nBo Roe,Cy Fxo\nAnn Lea,Di Orr\n"),
        ("apart", "first,second,distance\nAnn Lee,Bo Roe,1\nBo Roe,Cy Fxo,1\nAnn Lea,Di Orr,1\n"),
        *((option, "name,group\nBo Roe,0\nCy Fxo,1\nAnn Lea,0\nDi Orr,1\n") for option in ("pin", "forbid", "check")),
        ("sizes", "name,size\nBo Roe,1\nCy Fxo,1\nAnn Lea,2\n"),
    ],
)
def test_every_unknown_name_of_a_file_is_told(option, text):
    with pytest.raises(UnknownNamesError, match=r"side\.csv, line 3: 'Cy Fxo'") as caught:
        prepared({"side.csv": text}, **{option: "side.csv"})
    told = [(*name[:3], name.candidates[0]) for name in caught.value.names]
    assert told == [("side.csv", 3, "Cy Fxo", "Cy Fox"), ("side.csv", 4, "Ann Lea", "Ann Lee")]


@pytest.mark.parametrize(
    ("given", "file", "lines"),
    [({"friends": ["friend"]}, "class.csv", [3, 5]), ({"past": ["old.csv"]}, "old.csv", [2, 4])],
)
def test_names_that_are_left_out_are_told_too(given, file, lines):
    with pytest.warns(UnknownNamesWarning) as caught:
        prepared({"old.csv": "name,group\nCy Fxo,0\nBo Roe,0\nAnn Lea,1\nDi Orr,1\n"}, **given)()
    (warning,) = caught
    told = [(*name[:3], name.candidates[0]) for name in warning.message.names]
    assert told == [(file, lines[0], "Cy Fxo", "Cy Fox"), (file, lines[1], "Ann Lea", "Ann Lee")]


def test_two_checks_tell_what_a_move_broke_and_mended():
    roster = {"name": list("abcdef"), "friend": ["b", "", "", "", "", "a"], "foe": ["", "", "e", "", "", ""]}
    plan = dict(zip("abcdef", [0, 0, 0, 1, 1, 1], strict=True))
    checks = (form_groups(roster, 2, friends="friend", avoid="foe", check=each) for each in (plan, plan | {"e": 0}))
    before, after = (set(each.misses) for each in checks)
    assert [miss.text for miss in before] == ["f has none of their friends"] and before < after
    broken = {(miss.goal, miss.people, miss.group, miss.is_rule) for miss in after - before}
    assert broken == {("conflict", ("c", "e"), None, True), ("overfull", (), 0, True), ("underfull", (), 1, True)}


@pytest.mark.parametrize("seed", range(20))
def test_a_goal_has_misses_just_when_it_is_unmet(seed):
    draw, names = random.Random(seed), list("abcdefgh")
    roster = {"name": names, "kind": draw.sample("xxxxyyyy", 8), "score": draw.sample([0.5, 1, 2, 2.5] * 2, 8)}
    plan = dict(zip(names, draw.sample([0, 1] * 4, 8), strict=True))
    asked = {"mix": "kind", "not_alone": "kind", "alike": "kind", "within": "kind", "quota": "kind=x:2:2"}
    for goal, request in [*asked.items(), ("mix", "score"), ("pairs", [("a", "b", -1), ("a", "c", 1)])]:
        checked = form_groups(roster, 2, check=plan, **{goal: request})
        assert {miss.goal for miss in checked.misses} == {each.goal for each in checked.goals if not each.is_met}
