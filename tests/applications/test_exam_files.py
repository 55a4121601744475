"""The exams command with an office's files, from what it reads to what it hands out."""

import csv
import datetime
import json
from collections import Counter
from unittest.mock import Mock

import pytest
from oracles import EXAMPLES

from robust_coloring import InputError, InputWarning
from robust_coloring.applications import schedule_exams
from robust_coloring.applications.exams.details import read_exams, read_rooms
from robust_coloring.formats import calendars
from robust_coloring.formats.calendars import file_names
from robust_coloring.formats.source import load

SITTINGS = "date,start,end\n2027-05-14,09:00,12:00\n2027-05-14,14:00,15:00\n2027-05-17,09:00,11:00\n"
QUICK = ("--iterations", 20_000, "--threads", 1, "--method", "search")


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture
def office(cli, tmp_path, monkeypatch):
    """Runs the command on a small session, in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    enrolments = "student,exam\nAnn,Art\nAnn,Law\nBo,Law\nBo,Zoo\nCy,Law\nDi,Law\nDi,Art\nEd,Zoo\n"
    files = {"e.csv": enrolments, "p.csv": SITTINGS, "r.csv": 'room,seats\n"Hall, east",3\nLab (2),2\n'}
    for name, text in (files | {"x.csv": "exam,minutes\nArt,60\nLaw,150\nZoo,90\n"}).items():
        (tmp_path / name).write_text(text)
    return lambda *words: cli("exams", "e.csv", "-c", "p.csv", "--rooms", "r.csv", "--exams", "x.csv", *QUICK, *words)


def test_what_is_handed_out_agrees_and_passes_its_own_check(cli, tmp_path):
    icalendar = pytest.importorskip("icalendar")
    session = ["exams", EXAMPLES / "enrolments.csv", "-c", EXAMPLES / "sittings.csv", "--most-per-day", 2, "--json"]
    session += ["--rooms", EXAMPLES / "rooms.csv", "--exams", EXAMPLES / "exams.csv", *QUICK, "--balance", 0.5]
    table, students, folder = tmp_path / "t.csv", tmp_path / "s.csv", tmp_path / "calendars"
    answer = cli(*session, "-o", table, "--keep", "--students", students, "--calendars", folder).json
    seats, by_exam = rows_of(students), {row["exam"]: row for row in rows_of(table)}
    assert sorted((r["student"], r["exam"]) for r in seats) == sorted(
        tuple(row.values()) for row in rows_of(EXAMPLES / "enrolments.csv")
    )
    booked = {(exam, room): count for exam, own in answer["rooms"].items() for room, count in own.items()}
    assert Counter((row["exam"], row["room"]) for row in seats) == booked
    assert max(Counter((row["student"], row["date"]) for row in seats).values()) == len(answer["busiest_days"]) - 1 == 2
    assert by_exam["BIO101"]["title"] == "Biology 1: core"

    events = icalendar.Calendar.from_ical((folder / "S001.ics").read_bytes()).walk("VEVENT")
    own = [row for row in seats if row["student"] == "S001"]
    assert [(e["SUMMARY"], e["LOCATION"], f"{e['DTSTART'].dt:%F %R}") for e in events] == [
        (f"{row['exam']} {by_exam[row['exam']]['title']}", row["room"], f"{row['date']} {row['start']}") for row in own
    ]
    assert [e["DTEND"].dt - e["DTSTART"].dt for e in events] == [
        datetime.timedelta(minutes=int(by_exam[row["exam"]]["minutes"])) for row in own
    ]
    assert (len(list(folder.iterdir())), events[0]["DTSTART"].dt.tzinfo) == (150, None)

    checked = cli(*session, "--check", table)
    figures = ("objective", "rigidity", "spread", "back_to_back", "busiest_days", "rooms", "coloring", "clashes")
    assert (checked.status, checked.json["proper"]) == (0, True)
    assert {name: checked.json[name] for name in figures} == {name: answer[name] for name in figures}


def test_a_check_names_each_broken_rule_and_its_students(office, tmp_path):
    plan = 'exam,date,start,room\nArt,2027-05-14,14:00,"Hall, east"\nLaw,2027-05-14,14:00,"Hall, east"\n'
    (tmp_path / "plan.csv").write_text(plan + "Zoo,2027-05-14,09:00,\n")
    done = office("--check", "plan.csv", "--most-per-day", 1)
    assert done.status == 1
    for words in (
        "not valid, with 5 broken rules",
        "'Art' and 'Law' are both in period '2027-05-14 14:00', and share 2 students: 'Ann', 'Di'",
        "on day '2027-05-14', 3 students have more than 1 exam: 'Ann', 'Bo', 'Di'",
        "'Law' takes 150 minutes, and period '2027-05-14 14:00' has 60",
        "room 'Hall, east' holds 6 students, and seats 3",
        "'Zoo' has no seat for 2 students",
    ):
        assert words in done.out


def test_a_plan_may_give_times_in_its_own_way(office, tmp_path):
    plan = "Module,Exam date,Start time\nArt,14/05/2027,2pm\nLaw,14/05/2027,9:00\nZoo,17/05/2027,9am\n"
    (tmp_path / "plan.csv").write_text(plan)
    assert office("--check", "plan.csv", "--json").json["coloring"] == {"Art": 1, "Law": 0, "Zoo": 2}
    (tmp_path / "plan.csv").write_text(plan.replace("2pm", "3pm"))
    assert "line 2: 'Art' is at '2027-05-14 15:00', when no period starts" in office("--check", "plan.csv").err


@pytest.mark.parametrize("name", ["t.csv", "t.json"])
def test_rooms_with_awkward_names_are_read_back(office, name):
    answer = office("-o", name, "--json").json
    assert answer["rooms"]["Law"] == {"Hall, east": 3, "Lab (2)": 1}
    assert office("--check", name, "--json").json["rooms"] == answer["rooms"]


def test_the_report_holds_students_only_when_asked(office, tmp_path):
    pytest.importorskip("jinja2")
    pytest.importorskip("matplotlib")
    for words, listed in ((), False), (("--students", "s.csv"), True):
        assert office("--report", "r.html", *words).status == 0
        page = (tmp_path / "r.html").read_text(encoding="utf-8")
        assert ("<td>Ann<" in page, "Lab (2)" in page, "Fri until 12:00" in page) == (listed, True, True)
        assert listed or "Ann" not in page.split("base64,")[1].partition('"')[2]


def test_a_name_is_safe_as_a_file_and_stays_text_inside_it(office, tmp_path):
    icalendar = pytest.importorskip("icalendar")
    names = ["../up", "a/b", "a_b", "CON", ".hidden", "Ann", "ANN", "é" * 300, "x;END:VCALENDAR", "=1+1"]
    assert len({name.casefold() for name in file_names([*names, "a\nb", ""]).values()}) == len(names) + 2
    (tmp_path / "e.csv").write_text(
        "student,exam\n" + "".join(f"{name},{exam}\n" for name in names for exam in ("Art", "Law")), encoding="utf-8"
    )
    (tmp_path / "r.csv").write_text("room,seats\n=Hall,20\n")
    assert office("--calendars", "c", "--students", "s.csv").status == 0
    written = [icalendar.Calendar.from_ical(path.read_bytes()) for path in (tmp_path / "c").iterdir()]
    assert [len(calendar.walk("VEVENT")) for calendar in written] == [2] * len(names)
    assert {each["X-WR-CALNAME"].replace("\\", "") for each in written} == {f"Exams: {name}" for name in names}
    assert not any(path.name.startswith((".", "CON.")) for path in (tmp_path / "c").iterdir())
    assert not any(cell.startswith("=") for row in rows_of(tmp_path / "s.csv") for cell in row.values())


def test_votes_give_parallel_sessions_with_the_fewest_clashes(cli, saved):
    votes = saved(
        "person,talk\n"
        + "".join(f"p{i},{talk}\n" for i, own in enumerate(["ab"] * 3 + ["bc"] * 2 + ["ac"]) for talk in own)
    )
    refused = cli("exams", votes, "-c", 2)
    assert (refused.status, "--allow-clashes" in refused.out) == (3, True)
    allowed = cli("exams", votes, "-c", 2, "--allow-clashes", "--numbered", "Session")
    assert "clashes: 1, the fewest possible" in allowed.out
    assert "Session 1" in allowed.out


@pytest.mark.parametrize(
    ("text", "rooms"),
    [
        ("Venue;Capacity;Exam capacity\nHall;300;120\nGym;90;40\nTotal;390;160\n", {"Hall": 120, "Gym": 40}),
        ("building,room,seats\nA,101,30\nB,101,40\n", {"A 101": 30, "B 101": 40}),
        ("Hall,120\nGym,40\n", {"Hall": 120, "Gym": 40}),
    ],
)
def test_rooms_as_offices_list_them(saved, text, rooms):
    assert read_rooms(load(saved(text))) == rooms


@pytest.mark.parametrize(
    "text",
    [
        "exam,minutes,alone\nArt,90,\nLaw,120,yes\n",
        "Course code,Title,Duration,Own room\nArt,Drawing,1:30,no\nLaw,Torts,2h,x\n",
        "module,hours,alone\nArt,1.5,0\nLaw,2,1\n",
    ],
)
def test_exams_as_offices_list_them(saved, text):
    needs = {"Art": {"minutes": 90, "alone": False}, "Law": {"minutes": 120, "alone": True}}
    found = read_exams(load(saved(text)), needs)
    assert [own.pop("title", None) for own in found.values()] == (
        ["Drawing", "Torts"] if "Title" in text else [None] * 2
    )
    assert found == needs
    with pytest.warns(InputWarning, match="taken for hours"):
        assert read_exams(load(saved("paper,Exam length,exclusive\nArt,1.5,FALSE\nLaw,2,TRUE\n")), needs) == needs


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_rooms, "room,seats\nHall,\nGym,4\n", "line 2: the seats of 'Hall'"),
        (read_rooms, "room,seats\nHall,3\nHall,4\n", "lines 2 and 3"),
        (read_exams, "exam,minutes\nArt,long\n", "line 2: 'long' is not a length"),
        (read_exams, "exam,alone\nArt,perhaps\n", "line 2: 'perhaps'"),
        (read_exams, "exam,minutes\nArt,60\nArt,90\n", "lines 2 and 3"),
    ],
)
def test_a_bad_row_is_named_by_its_line(saved, reader, text, message):
    with pytest.raises(InputError, match=message):
        reader(load(saved(text)), *[["Art"]] * (reader is read_exams))


def test_what_cannot_be_handed_out_is_refused_before_solving(cli, tmp_path):
    pytest.importorskip("icalendar")
    command = ("exams", EXAMPLES / "enrolments.csv", "-c", EXAMPLES / "periods.csv")
    assert "need a date and a start" in cli(*command, "--calendars", tmp_path / "c").err
    assert "for an ITC 2007 problem" in cli(*command, "-o", tmp_path / "t.sln").err
    assert "cannot be written as .json" in cli(*command, "--students", tmp_path / "s.json").err
    assert "the periods are needed" in cli(*command[:2]).err
    assert not list(tmp_path.iterdir())


def test_a_fall_back_is_said_and_nothing_is_claimed(office, tmp_path, monkeypatch):
    pytest.importorskip("jinja2")
    pytest.importorskip("matplotlib")
    monkeypatch.setattr("robust_coloring.applications.exams.scheduling.MODEL_SECONDS", -1)
    monkeypatch.setattr("robust_coloring.applications.exams.scheduling.MODEL_SHARE", -1)
    done = office("--time-limit", 100, "--method", "auto", "--report", "r.html", "-o", "t.json")
    for text in done.out, (tmp_path / "r.html").read_text(encoding="utf-8"):
        assert "was not planned for" in text
        assert "most at risk" not in text.lower()
    answer = json.loads((tmp_path / "t.json").read_text())
    assert (answer["status"], answer["risk_planned"], answer["at_risk"]) == ("feasible", False, [])


@pytest.mark.parametrize(
    ("value", "is_alone"),
    [("no", False), (" No", False), ("0", False), (float("nan"), False), (None, False), ("yes", True), (1.0, True)],
)
def test_alone_means_the_same_in_a_mapping_and_in_records(value, is_alone):
    needs = {exam: {"alone": value} for exam in "xy"}
    for exams in (needs, [{"exam": exam, **own} for exam, own in needs.items()]):
        plan = schedule_exams({"Ann": ["x"], "Bo": ["y"]}, 1, rooms={"Hall": 9}, exams=exams, iterations=1000)
        assert (plan.result.status == "infeasible") == is_alone
    plan = schedule_exams({"Ann": ["x"], "Bo": ["y"]}, 1, rooms={"Hall": 9}, one_per_room=value, iterations=1000)
    assert (plan.result.status == "infeasible") == is_alone
    plan = schedule_exams({"Ann": ["x", "y"]}, 1, allow_clashes=value, iterations=1000)
    assert (plan.result.status != "infeasible") == is_alone


def test_a_mapping_takes_lengths_as_a_file_does_and_refuses_other_words():
    periods = [{"name": "short", "minutes": 80}, {"name": "long", "minutes": 90}]
    for length in ("1:30", "90 min", datetime.timedelta(minutes=90), 90):
        assert schedule_exams({"Ann": ["x"]}, periods, exams={"x": {"minutes": length}}).result.coloring == {"x": 1}
    with pytest.raises(InputError, match="alone must be yes or no for 'x', not 'maybe'"):
        schedule_exams({"Ann": ["x"]}, 1, exams={"x": {"alone": "maybe"}})


def test_a_revised_calendar_has_a_higher_sequence_and_titles_stay_text(tmp_path, monkeypatch):
    icalendar = pytest.importorskip("icalendar")
    now, title = datetime.datetime(2027, 4, 1, tzinfo=datetime.timezone.utc), r"Maths\Numbers; a, b \n"
    events = []
    for hour in (9, 14):
        monkeypatch.setattr(calendars, "datetime", Mock(**{"now.return_value": now.replace(hour=hour)}))
        event = calendars.Event("key", title, datetime.datetime(2027, 5, 10, hour), None, r"C:\New")
        calendars.write_calendars(tmp_path, "Exams", {r"A\N": [event]})
        (text,) = (path.read_text() for path in tmp_path.iterdir())
        events += icalendar.Calendar.from_ical(text).walk("VEVENT")
    assert events[0]["UID"] == events[1]["UID"] and 0 < events[0]["SEQUENCE"] < events[1]["SEQUENCE"] < 2**31
    wanted = r"SUMMARY:Maths\\Numbers\; a\, b \\n", r"LOCATION:C:\\New", r"X-WR-CALNAME:Exams: A\\N"
    assert set(wanted) <= set(text.splitlines())
