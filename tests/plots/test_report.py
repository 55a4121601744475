import base64
import html
import re
import sys
from pathlib import Path

import pytest
from oracles import EXAMPLES

import robust_coloring as rc
from robust_coloring.applications import form_groups
from robust_coloring.plots import pictures, report, write_report

QUICK = ("--iterations", 2000, "--threads", 1, "--report", "plan.html")
NAMES = [
    "</script><script>window.ran=1</script>",
    "<img src=x onerror=window.ran=1>",
    "{{ 7*7 }} & $x$",
    "Zoë Ångström",
]
NAMES += ["W" * 150, *(f"guest {i}" for i in range(7))]


def listed(text):
    return [html.unescape(name) for name in re.findall("<bdi>(.*?)</bdi>", text)]


@pytest.mark.parametrize(
    ("command", "text", "colors"),
    [
        ("solve", "u,v,penalty\n<a>,b,inf\nb,c,-3\n", 2),
        ("sweep", "u,v\n<a>,b\nb,c\n", "1:2"),
        ("exams", "student,exam\n1,<a>\n1,b\n2,c\n", 2),
        ("cluster", "name,x\n<a>,1\nb,2\nc,4\n", 2),
        ("map", "u,v\n<a>,b\nb,c\n", 2),
        ("assign", "id,start,end\n<a>,9:00,10:00\nb,9:30,11:00\nc,10:10,12:00\n", 2),
        ("groups", "name\n<a>\nb\nc\n", 2),
    ],
)
def test_every_command_reports_its_plan(cli, saved, command, text, colors):
    assert cli(command, saved(text), "-c", colors, *QUICK).status == 0
    page = Path("plan.html").read_text("utf-8")
    assert sorted(listed(page)) == ["<a>", "b", "c"]
    assert "<a>" not in page and "data:image/png" in page and "<b>input.csv</b>" in page


def test_without_a_plan_it_has_the_reason(cli, saved):
    assert cli("solve", saved("u,v\na,b\n"), "-c", 1, *QUICK).status == 3
    page = Path("plan.html").read_text("utf-8")
    assert "No plan is possible: these 2 vertices" in page and "<img" not in page


@pytest.mark.parametrize("options", [("in.html",), ("in.csv", "--pin", "in.html"), ("in.csv", "--start", "./in.html")])
def test_no_input_is_overwritten(cli, saved, options):
    kept, _ = saved("a,0\n", "in.html"), saved("a,b\n", "in.csv")
    printed = cli("solve", *options, "-c", 2, "--report", "in.html")
    assert (printed.status, "would be lost" in printed.err, kept.read_text()) == (2, True, "a,0\n")


def test_a_missing_extra_is_named_before_reading(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "jinja2", None)
    assert '".[report]"' in cli("solve", "missing.col", "-c", 2, "--report", "plan.html").err


def test_a_failed_picture_loses_neither_the_answer_nor_the_report(cli, saved, monkeypatch):
    monkeypatch.setattr(pictures, "plot_result", lambda *_: 1 / 0)
    printed = cli("solve", saved("u,v\na,b\n"), "-c", 2, *QUICK)
    assert (printed.status, "optimal" in printed.out) == (2, True)
    assert sorted(listed(Path("plan.html").read_text("utf-8"))) == ["a", "b"]


@pytest.mark.parametrize(("n", "colors", "name"), [(70_000, 3, "v"), (20_000, 20_000, "v"), (5000, 2, "<" * 190)])
def test_a_large_plan_stays_small_and_counts_what_it_leaves_out(n, colors, name):
    coloring = {f"{name}{v}": v % colors for v in range(n)}
    how = {"method": "auto", "seed": 0, "seconds": 1, "stop_reason": "iterations"}
    page = report.page(rc.Result(status="feasible", colors=colors, coloring=coloring, **how), None, None).decode()
    missing = [int(count.replace(",", "")) for count in re.findall(r"([\d,]+) more (?:colors )?not listed", page)]
    assert len(page) < 5e6 and missing and len(listed(page)) + sum(missing) == n


def test_a_sweep_is_printed_once_though_its_report_fails(cli, saved, monkeypatch):
    monkeypatch.setattr(report, "page", lambda *_: 1 / 0)
    printed = cli("sweep", saved("u,v\na,b\n"), "-c", "2:3", "--json", *QUICK)
    assert (printed.status, printed.json["fewest_colors"]) == (2, 2)


def test_only_a_proof_is_called_one():
    result = rc.solve(rc.read(EXAMPLES / "les_miserables.csv"), 6, method="ga", iterations=1, threads=1)
    assert result.status != "optimal" and b"proved" not in report.page(result, None, None)


@pytest.fixture(scope="module")
def party(tmp_path_factory):
    plan = form_groups(NAMES, ["Oak", "<b>Elm", "Ash"], rounds=2, iterations=2000, threads=1)
    path = tmp_path_factory.mktemp("report") / "plan.html"
    write_report(plan, path)
    return plan, path


def test_labels_stay_text_and_nothing_is_fetched(browser, party):
    browser.open(party[1])
    assert sorted(browser.visible("li")) == sorted(2 * NAMES)
    assert browser.value("[window.ran ?? 0, document.scripts.length, document.images.length]") == [0, 1, 1]
    assert browser.value("document.images[0].naturalWidth") > 500
    assert [url for url in browser.requests() if not url.startswith("data:")] == [party[1].as_uri()]


def test_the_search_finds_a_person_in_every_round(browser, party):
    plan, path = party
    browser.open(path)
    browser.type("angstrom ZOE")
    assert browser.visible(".found") == 2 * [NAMES[3]]
    assert browser.visible("h3") == [plan.result.color_names[each[NAMES[3]]] for each in plan.rounds]
    browser.type("nobody (")
    assert (browser.visible("li"), browser.visible("output")) == ([], ["No match."])
    browser.type(" ")
    assert len(browser.visible("li")) == 2 * len(NAMES)


def test_the_search_finds_a_students_own_exams(browser, cli, saved, tmp_path):
    enrolments = saved("student,exam\nAnn,Art\nAnn,Law\nBo,Law\n")
    cli("exams", enrolments, "-c", 2, "--students", "students.csv", "--report", "plan.html")
    browser.open(tmp_path / "plan.html")
    browser.type("bo")
    assert (browser.visible("td")[0], len(browser.visible("td")), browser.visible("output")) == ("Bo", 2, ["1 match."])


@pytest.mark.parametrize("how", [{"scripts": False, "width": 360}, {"media": "print", "width": 700}])
def test_it_reads_on_a_phone_without_scripts_and_in_print(browser, party, how):
    browser.open(party[1], **how)
    assert len(browser.visible("li")) == 2 * len(NAMES) and not browser.visible("input")
    assert browser.value("document.documentElement.scrollWidth") <= how["width"]
    assert base64.b64decode(browser.call("Page.printToPDF")["data"]).startswith(b"%PDF")
