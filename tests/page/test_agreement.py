"""The page and the command line agree, under options that the browser's tests leave out."""

import io
import zipfile

import pytest
from oracles import EXAMPLES

CASES = [
    "groups roster.csv --size 4 --mix year --mix skill --pairs wishes.csv",
    "groups roster.csv --size 4 --mix year --rounds 2",
    "groups roster.csv --size 4 -c 2 --sit-out",
    "exams enrolments.csv -c 12 --seats 45 --balance 0.5",
    "exams enrolments.csv -c sittings.csv --rooms rooms.csv --most-per-day 2 --exams exams.csv",
]


def begin(server, line, files=()):
    words = [*line.split(), "--iterations=20000", "--threads=1"]
    examples = {word: (EXAMPLES / word).read_bytes() for word in words if (EXAMPLES / word).is_file()}
    server.drop(examples | dict(files) | {"mine.txt": "\n".join(words)})
    return server.act("solve")["plan"]


def rounds_of(plan):
    return [
        {label: color for label, color in zip(plan["labels"], each, strict=True) if color} for each in plan["rounds"]
    ]


def repeated(server, cli, command):
    """What the command line makes of the saved files. The report takes longest, and is left out."""
    for name, _ in server.state()["plan"]["judged"]["kept"][1:]:
        if not name.endswith(".html"):
            with open(name, "wb") as file:
                file.write(server.kept(name))
    answer = cli(command, f"@{command}-settings.txt", "--json").json
    rounds = answer.get("rounds", [answer["coloring"]])
    return [{label: answer["color_names"][color] for label, color in each.items()} for each in rounds], answer


def broken_in(plan):
    return sorted(fault["text"].replace("Round 1: ", "in round 1, ") for fault in plan["judged"]["broken"])


@pytest.mark.parametrize("line", CASES)
def test_the_saved_settings_repeat_the_run_and_then_the_changes(server, cli, line):
    command, plan = line.split()[0], begin(server, line)
    rounds, answer = repeated(server, cli, command)
    assert (rounds, answer["method"] == "check") == (rounds_of(plan), False)

    for label in plan["labels"][:6]:
        plan = server.act("move", round=0, label=label, color=plan["colors"][0])["plan"]
    rounds, answer = repeated(server, cli, command)
    assert rounds == rounds_of(plan)
    assert sorted(answer["broken_rules"]) == broken_in(plan) != []

    everything = server.kept(f"{command}-all.zip")
    assert zipfile.ZipFile(io.BytesIO(everything)).testzip() is None
    server.act("clear")
    resumed = server.drop({f"{command}-all (1).zip": everything})["plan"]
    assert [resumed[key] for key in ("rounds", "changes")] == [plan[key] for key in ("rounds", "changes")]
    assert resumed["judged"]["labelNotes"] == plan["judged"]["labelNotes"]  # which hold the rooms


def test_a_pin_on_the_page_overrules_one_in_a_file(server, cli):
    files = {"two.csv": "student,exam\nAda,Art\nAda,Biology\n", "fixed.csv": "exam,period\nArt,Day 1\nBiology,Day 2\n"}
    begin(server, "exams two.csv -c 3 --numbered Day --pin fixed.csv", files)
    plan = server.act("move", round=0, label="Art", color="Day 3")["plan"]
    assert broken_in(plan) == ["'Art' is pinned to period 'Day 1', but is not there"]
    assert repeated(server, cli, "exams")[1]["broken_rules"] == broken_in(plan)
    plan = server.act("pin", label="Art", is_pinned=True)["plan"]
    assert repeated(server, cli, "exams")[1]["broken_rules"] == broken_in(plan) == []
    assert rounds_of(server.act("solve")["plan"]) == [{"Art": "Day 3", "Biology": "Day 2"}]


def test_a_clash_that_is_allowed_still_names_its_students(server):
    plan = begin(server, "exams two.csv -c 2 --allow-clashes", {"two.csv": "student,exam\nAda,Art\nAda,Biology\n"})
    plan = server.act("move", round=0, label="Art", color=rounds_of(plan)[0]["Biology"])["plan"]
    [effect] = plan["last"]["effects"]
    assert (effect["kind"], effect["isRule"], broken_in(plan)) == ("broke", False, [])
    assert effect["text"].endswith("share 1 student: 'Ada'")


def test_a_wrong_setting_is_told_by_its_label_and_blames_no_file(server):
    server.drop({"class.csv": "name\nAda\nBen\n"})
    server.act("set", name="colors", values=["2"])
    inputs = server.act("set", name="size", values=["2"])["inputs"]
    assert "“Number of groups”" in inputs["problem"] and "--size" not in inputs["problem"]
    assert inputs["tables"][0]["problem"] is None


@pytest.mark.parametrize("count", [None, ["2"]])
def test_a_plan_from_elsewhere_keeps_its_names(server, cli, count):
    server.drop({"class.csv": "name\nAda\nBen\nCy\nDot\n"})
    server.act("set", name="colors", values=count)
    server.drop({"mine.csv": "name,group\nAda,Oak\nBen,Oak\nCy,Elm\nDot,Elm\n"})
    server.act("use", file="mine.csv", old="", new="check")
    server.act("move", round=0, label="Ada", color="Elm")
    [repaired] = rounds_of(server.act("repair")["plan"])
    assert (repaired["Ada"], repaired["Ben"], {repaired["Cy"], repaired["Dot"]}) == ("Elm", "Oak", {"Elm", "Oak"})
    assert repeated(server, cli, "groups")[0] == [repaired]


def test_a_plan_outlives_new_names_and_a_newcomer(server):
    [first] = rounds_of(begin(server, "groups class.csv -c 2", {"class.csv": "name\nAda\nBen\nCy\n"}))
    [renamed] = rounds_of(server.act("set", name="numbered", values=["Class"])["plan"])
    assert renamed == {name: group.replace("Group", "Class") for name, group in first.items()}
    assert server.drop({"class.csv": "name\nAda\nBen\nCy\nDot\n"})["plan"]["misfit"] == "Not in the plan yet: 'Dot'"
    plan = server.act("repair")["plan"]
    assert [(move["label"], move["from"]) for move in plan["last"]["moves"]] == [("Dot", "new")]
    assert renamed.items() < rounds_of(plan)[0].items()
