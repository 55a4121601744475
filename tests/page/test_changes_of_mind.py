"""Files that come in the wrong order, and files and settings that change under a plan."""

import pytest
from page.test_agreement import begin, rounds_of

from robust_coloring.formats.source import Upload
from robust_coloring.formats.workbooks import workbook_of
from robust_coloring.page import actions, workspace
from robust_coloring.page.session import Session

CLASS = "name,kind,friend\nAda,x,Benn\nBen,x,Ada\nCy,y,Dot\nDot,y,Cy\nEve,x,Fox\nFox,y,Eve\n"
PAIRS = "Pupil;Not good with\r\nZoë;Ben\r\n".encode("cp1252")
ENROLMENTS = "student,exam\nAda,Art\nAda,Biology\nBen,Drama\nBen,Art\n"


def test_the_roster_may_come_after_a_short_list(server):
    server.drop({"behaviour.csv": PAIRS})
    inputs = server.drop({"class.csv": CLASS})["inputs"]
    assert (inputs["settings"], inputs["unused"]) == ({"input": ["class.csv"]}, ["behaviour.csv"])
    server.act("use", file="behaviour.csv", old="", new="input")
    assert server.drop({"year.csv": CLASS})["inputs"]["settings"] == {"input": ["behaviour.csv"]}


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (1, 0, 2, 3), (3, 2, 1, 0)])
def test_kept_files_may_come_back_one_at_a_time(server, order):
    days = "name\nMonday\nTuesday\n"
    first = begin(server, "exams entries.csv -c days.csv", {"entries.csv": ENROLMENTS, "days.csv": days})
    files = [{name: server.kept(name)} for name in ("entries.csv", "exams-plan.xlsx", "exams-settings.txt", "days.csv")]
    server.act("clear")
    server.act("choose", command="groups")
    for place in order:
        view = server.drop(files[place])
    assert (view["plan"]["rounds"], view["inputs"]["unused"]) == (first["rounds"], [])


def test_a_newer_file_takes_the_place_of_its_corrected_copy(server):
    rows = [line.split(",") for line in CLASS.splitlines()]
    first = workbook_of(rows)
    plan = begin(server, "groups class.xlsx -c 3 --friends friend", {"class.xlsx": first})
    assert plan["judged"]["goals"] == [["friends: 5 of 6 have a friend; 1 name matched nobody ('Benn')", False]]
    server.act("correct", option="input", file="class.xlsx", line=2, text="Benn", name="Ben")
    view = server.drop({"class.xlsx": workbook_of([*rows, ["Gus", "x", ""]])})
    assert view["notices"][0].startswith("class.xlsx takes the place of class-corrected.csv")
    assert (view["inputs"]["files"], view["plan"]["misfit"]) == (["class.xlsx"], "Not in the plan yet: 'Gus'")


def test_a_verdict_stands_only_under_its_own_files_and_settings(server):
    first = begin(server, "groups class.csv -c 2", {"class.csv": CLASS})
    assert (bool(first["verdict"]), first["isOutdated"]) == (True, False)
    server.act("move", round=0, label="Ada", color=None)
    server.act("set", name="mix", values=["kind"])
    plan = server.act("undo")["plan"]
    assert (plan["verdict"], plan["isOutdated"], plan["judged"]["isSolvedAgain"]) == (None, True, False)
    assert server.act("set", name="mix", values=None)["plan"] == first
    plan = server.drop({"class.csv": CLASS.replace("Ada,x", "Ada,y")})["plan"]
    assert (plan["verdict"], plan["isOutdated"]) == (None, True)
    plan = server.act("repair")["plan"]
    assert (plan["last"]["told"], plan["isOutdated"]) == ("The repair moved nothing", False)


@pytest.mark.parametrize("action", ["repair", "solve"])
@pytest.mark.parametrize(
    ("line", "label", "change"),
    [
        ("exams entries.csv -c 3", "Art", ("colors", "2")),
        ("groups class.csv -c 3", "Ada", ("colors", "2")),
        ("groups class.csv --size 2", "Ada", ("size", "3")),
    ],
)
def test_a_pin_goes_with_its_color(server, line, label, change, action):
    last = begin(server, line, {"entries.csv": ENROLMENTS, "class.csv": CLASS})["colors"][-1]
    server.act("move", round=0, label=label, color=last)
    server.act("pin", label=label, is_pinned=True)
    plan = server.act("set", name=change[0], values=[change[1]])["plan"]
    assert plan["isOutdated"]
    view = server.act(action)
    plan = view["plan"]
    assert (view["failure"], plan["pinned"], plan["judged"]["brokenCount"]) == (None, [], 0)
    assert len(plan["colors"]) == 2 and last not in rounds_of(plan)[0].values()


def test_a_plan_is_repaired_once_someone_has_left(server):
    [first] = rounds_of(begin(server, "groups class.csv -c 2", {"class.csv": CLASS}))
    assert server.drop({"class.csv": CLASS.replace("Fox,y,Eve\n", "")})["plan"]["misfit"] == (
        "No longer in the files: 'Fox'"
    )
    del first["Fox"]
    assert rounds_of(server.act("repair")["plan"]) == [first]


def test_a_reading_that_is_cut_short_leaves_no_older_verdict(monkeypatch):
    def run_out_of_memory(*_):
        raise MemoryError

    session = Session(None, workspace.Workspace())
    plan = Upload("groups-plan.csv", b"name,group\nAda,Oak\nBen,Elm\n")
    session._do(lambda work: actions.drop(work, [Upload("class.csv", b"name\nAda\nBen\n"), plan]))
    assert session.view()["plan"]["judged"]["brokenCount"] == 0
    monkeypatch.setattr(workspace, "prepare", run_out_of_memory)
    session._do(lambda work: actions.drop(work, [Upload("class.csv", b"name\nAda\nCy\n")]))
    view = session.view()
    assert view["notices"] == ["There is not enough memory for that."]
    assert (view["plan"]["judged"], view["inputs"]["isReady"]) == (None, False)
