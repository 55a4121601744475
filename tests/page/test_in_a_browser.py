"""From the files to what is kept, with a mouse and a keyboard in Chromium."""

import zipfile

import pytest
from page.driving import CONTROL

from robust_coloring.applications.exams.example import example as exam_session
from robust_coloring.applications.groups.example import example as year_of_pupils
from robust_coloring.formats.output import table_text
from robust_coloring.formats.workbooks import workbook_of
from robust_coloring.page.uploads import MOST_BYTES

PUPILS = [
    ("Kind", "gender", "pals", "foes"),
    ("Ada", "F", "Bena", "Cy"),
    ("Ben", "M", "Ada", ""),
    ("Cy", "M", "Dot", ""),
    ("Dot", "F", "Cy", ""),
    ("Eve", "F", "Fox", ""),
    ("Fox", "M", "Eve", ""),
]
# Art clashes with Biology, and that with Chemistry.
ENROLMENTS = "ID,Option 1,Option 2\n701,Art,Biology\n702,Art,Biology\n703,Biology,Chemistry\n704,Drama,\n"


def sentences(planner, selector):
    return [text[0].lower() + text[1:] for text in planner.visible(f"{selector} > :last-child")]


def plan_in(answer):
    return {label: answer["color_names"][color] for label, color in answer["coloring"].items()}


def keep_everything(planner, command, folder):
    planner.click("nav a", "Keep it")
    planner.save("Save everything", folder / f"{command}-all.zip")
    with zipfile.ZipFile(folder / f"{command}-all.zip") as archive:
        archive.extractall(folder)


def make_the_plan(planner):
    planner.click("#solve")
    planner.wait_for("#board")
    return planner.plan()


def repair(planner, said):
    planner.click("#repair")
    planner.wait_for("#last", said)
    return planner.plan()


def test_a_teacher_makes_classes(planner, server, saved, cli, tmp_path):
    planner.drop(saved(workbook_of(PUPILS), "year 3.xlsx"))
    planner.wait_for(".problem", "the name may be in column 'Kind' or 'pals'")
    planner.click(".problem button", "Kind")
    planner.wait_for("select.chosen")
    planner.choose("What pals means", "Friends")
    planner.choose("What foes means", "Keep apart from")
    planner.choose("What gender means", "Mix evenly")
    planner.fill("#numbered-0", "Class")
    planner.fill("#colors-0", "3")
    planner.wait_for(".unknown", "Bena in row 2")
    planner.click(".unknown button", "Ben")
    planner.until("!document.querySelector('.unknown')")

    first = make_the_plan(planner)
    assert [first[name] for name in ("Ada", "Cy", "Eve")] == [first[name] for name in ("Ben", "Dot", "Fox")]
    assert planner.visible("#verdict") == ["Every rule is kept"]

    planner.drag("Ada", first["Cy"])
    assert "'Ada' and 'Cy' must be kept apart, but share a group" in sentences(planner, "#last .broken")
    assert "ben has none of their friends" in sentences(planner, "#last .warning")
    assert planner.visible(".item.breaks") == ["Ada", "Cy"]
    planner.click("#pin")
    planner.wait_for(".item.pinned", "Ada")
    repaired = repair(planner, "Repaired")
    assert repaired == first | {"Ada": first["Cy"], "Ben": first["Cy"], "Cy": first["Ada"], "Dot": first["Ada"]}
    assert planner.visible(".item.fresh") == sorted(("Ben", "Cy", "Dot"), key=list(repaired).index)
    assert planner.visible("#verdict") == ["Every rule is kept"]

    planner.reload()
    assert planner.plan() == repaired
    planner.click("#undo")
    planner.wait_for("#last", "Undone: Repaired")
    moved, broken = planner.plan(), sentences(planner, "#last .broken")
    assert moved == first | {"Ada": first["Cy"]}

    keep_everything(planner, "groups", tmp_path)
    again = cli("groups", "@groups-settings.txt", "--json").json
    assert plan_in(again) == moved
    assert sorted(again["broken_rules"]) == sorted(broken)
    changes = (tmp_path / "groups-changes.csv").read_text("utf-8-sig")
    assert changes.splitlines() == ["person,from,to", f"Ada,{first['Ada']},{first['Cy']}"]
    assert "Ada" in (tmp_path / "groups-report.html").read_text("utf-8")

    server.act("clear")
    planner.visit(server.address)
    planner.drop(tmp_path / "groups-all.zip")
    planner.wait_for("#moves", f"Ada: {first['Ada']} → {first['Cy']}")
    assert planner.plan() == moved
    assert planner.visible(".item.pinned") == ["Ada"]


def test_an_exams_officer_makes_a_timetable(planner, server, saved, cli, tmp_path):
    planner.click(".choices button", "Exam timetable")
    planner.wait_for(".dropzone", "Drop the enrolments")
    planner.drop(saved(ENROLMENTS, "options.csv"), saved("room,seats\nHall,4\nGym,2\n", "spaces.csv"))
    planner.wait_for("td.guessed", "a guess")
    planner.click(".guess button", "That is right")
    planner.until("!document.querySelector('.guess, .guessed')")
    planner.choose("What spaces.csv is", "Rooms")
    planner.fill("#colors-0", "1")
    planner.click("#solve")
    planner.wait_for("#failure", "the exams need 7 seats, and in 1 period the open rooms have 6")
    planner.click("a", "Change the rules")
    planner.fill("#colors-0", "2")
    first = make_the_plan(planner)
    assert first["Art"] == first["Chemistry"] != first["Biology"]

    planner.click("#search")
    planner.call("Input.insertText", text="art")
    planner.press("Enter", " ", "End" if first["Art"] == "Period 1" else "Home", " ")
    planner.wait_for("#last", f"Moved Art to {first['Biology']}")
    clash = f"'Art' and 'Biology' are both in period '{first['Biology']}', and share 2 students: '701', '702'"
    assert sentences(planner, "#last .broken") == [clash]
    assert planner.visible("#last .mended") == []
    planner.press("z", modifiers=CONTROL)
    planner.wait_for("#last", "Undone")
    assert sentences(planner, "#last .mended") == [clash]
    assert "'Art' and 'Biology' are in a row for 2 students: '701', '702'" in sentences(planner, "#last .warning")
    planner.press(" ", "ArrowRight" if first["Art"] == "Period 1" else "ArrowLeft", " ")
    planner.wait_for("#verdict", "1 rule is broken")
    planner.press("p")
    planner.wait_for(".item.pinned", "Art")
    saved(server.kept("exams-plan.xlsx"), "by hand.xlsx")
    checked = cli("exams", "options.csv", "-c2", "--numbered=Period", "--check=by hand.xlsx", "--json").json
    assert checked["broken_rules"] == [clash]

    repaired = repair(planner, "2 moves")
    assert repaired == first | {"Art": first["Biology"], "Chemistry": first["Biology"], "Biology": first["Art"]}

    keep_everything(planner, "exams", tmp_path)
    again = cli("exams", "@exams-settings.txt", "--json").json
    assert (plan_in(again), again["broken_rules"]) == (repaired, [])

    server.act("clear")
    server.act("choose", command="groups")
    planner.visit(server.address)
    planner.drop(tmp_path / "exams-plan.xlsx", tmp_path / "exams-settings.txt", tmp_path / "exams-changes.csv")
    planner.wait_for(".footer", "no such file has been dropped")
    planner.drop(tmp_path / "options.csv", tmp_path / "spaces.csv")
    planner.wait_for("#moves", "3 changes in all")
    assert planner.plan() == repaired


@pytest.mark.parametrize(("title", "count"), [("Classes and teams", 60), ("Exam timetable", 32)])
def test_an_example_leads_to_a_plan(planner, server, title, count):
    planner.click(".choices button", title)
    planner.click("#example")
    planner.wait_for("#inputs")
    server.act("set", name="iterations", values=["20000"])
    assert len(make_the_plan(planner)) == count
    assert planner.visible("#verdict") == ["Every rule is kept"]


@pytest.mark.parametrize(("command", "example"), [("groups", year_of_pupils(200)), ("exams", exam_session(60, 500))])
def test_a_run_outlives_a_reload_and_stops_with_its_best(planner, server, command, example):
    files = {name: table_text(rows) for name, rows in example.tables.items()}
    server.drop(files | {"long.txt": "\n".join([command, *example.words, "--time-limit=1000", "--threads=1"])})
    planner.reload()
    planner.click("#solve")
    planner.wait_for("#standing", "found so far")
    planner.reload()
    planner.click("#stop", "take the best so far")
    planner.wait_for("#standing", "You stopped the search")
    assert planner.visible("#verdict") == ["Every rule is kept"]


def test_a_question_is_answered_and_rules_that_cannot_hold_are_named(planner, saved):
    pairs = "Pupil,Picks on\nAda,Ben\nBen,Cy\nCy,Adda\n"
    planner.drop(saved("name\nAda\nBen\nCy\nDot\n", "class.csv"), saved(pairs, "trouble.csv"))
    planner.choose("What trouble.csv is", "Wishes and conflicts")
    planner.fill("#colors-0", "2")
    planner.wait_for(".problem", "'Picks on' leaves it unclear")
    planner.click(".problem button", "kept apart")
    planner.click(".unknown button", "Ada")
    planner.click("#solve[aria-disabled=false]")
    planner.wait_for("#failure", "No plan is possible")
    assert all(name in planner.visible("#failure")[0] for name in ("Ada", "Ben", "Cy"))


def test_a_plan_says_what_it_takes_no_account_of(planner, server, saved):
    days = "Date,Start\n14/06/2027,09:00\n14/06/2027,13:30\n15/06/2027,09:00\n"
    server.drop({"options.csv": ENROLMENTS, "days.csv": days, "mine.txt": "exams\noptions.csv\n--colors=days.csv"})
    planner.reload()
    assert planner.visible("thead small") == ["Also goes into the name"] * 2
    make_the_plan(planner)
    planner.drop(saved(ENROLMENTS + "705,Latin,Art\n", "options (1).csv"))
    planner.wait_for(".footer .left-out", "options (1).csv")
    planner.click("nav a", "The plan")
    planner.wait_for("#changes .left-out", "No account is taken of options (1).csv")

    # This is what another tab does.
    server.act("use", file="options (1).csv", old="", new="input")
    planner.value("(new BroadcastChannel(location.pathname).postMessage('changed'), 0)")
    planner.wait_for("#verdict", "This plan no longer fits")
    assert planner.visible("#misfit p")[0] == "Not in the plan yet: 'Latin'."


def test_bad_files_are_refused_and_names_stay_text(planner, server, saved):
    planner.drop(saved(bytes(MOST_BYTES + 1), "film.csv"))
    planner.wait_for("#notices", "more than the 20 MB")
    planner.drop(saved(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "photo.csv"))
    planner.wait_for(".problem", "photo.csv, line 3: this is not text")
    planner.click("button", "Remove")
    planner.wait_for("#welcome")

    names = ["<img src=x onerror=alert(1)>", "</script><b>Bo", "=1+1", "{{7*7}}", "__proto__", "Zoë 李"]
    planner.drop(saved(table_text([("name", "<i>kind</i>"), *((name, "<u>x") for name in names)]), "odd.csv"))
    planner.choose("What <i>kind</i> means", "Mix evenly")
    planner.fill("#numbered-0", "<s>")
    planner.fill("#colors-0", "2")
    assert sorted(make_the_plan(planner)) == sorted(names)
    assert planner.visible("main :is(img, b, i, u, s, script)") == []
    report = server.kept("groups-report.html").decode()
    assert "&lt;img src=x" in report and "<img src=x" not in report
