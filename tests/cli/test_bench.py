"""The bench command on a folder."""

import csv
import json
import statistics
import sys
from pathlib import Path

import pytest

import robust_coloring as rc
from robust_coloring.benchmark import paper
from robust_coloring.benchmark.families import random_instance
from robust_coloring.benchmark.pictures import curves
from robust_coloring.benchmark.rows import Run, percent_above

PATH = "p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n"


def rows():
    return list(csv.DictReader(Path("bench.csv").read_text().splitlines()))


@pytest.fixture
def bench(cli, saved):
    Path("cases").mkdir()
    saved(PATH, "cases/path.col")
    return lambda *words: cli("bench", "cases", "--threads", 1, *words)


def test_it_runs_whatever_solve_reads_and_names_the_rest(bench, saved):
    saved("*Vertices 3\n*Edges\n1 2\n2 3\n", "cases/pajek.net")
    saved("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", "cases/market.mtx")
    saved("4 3\n1 2 1\n2 3 1\n3 4 -1\n", "cases/G1")
    saved("Some graphs.\nFrom a book.\n", "cases/README.txt")
    for ending in ("graphml", "json"):
        rc.write(rc.read("cases/path.col"), f"cases/saved.{ending}")
    for _ in range(2):
        printed = bench("-c", 2, "--save", "cases/results", "--json")
        names = {row["instance"] for row in printed.json["rows"]}
        assert names == {"G1", "market.mtx", "pajek.net", "path.col", "saved.graphml", "saved.json"}
        assert {row["status"] for row in rows()} == {"optimal"} and printed.err.endswith("passed over: README.txt\n")


def test_a_row_is_reused_only_if_nothing_has_changed(bench, saved):
    def seconds(*words):
        return bench("-c", 2, "--json", *words).json["rows"][0]["seconds"]

    first = seconds()
    assert seconds() == first != seconds("--threads", 2)
    assert [row["threads"] for row in rows()] == ["1", "2"]
    Path("bench.csv").write_text(Path("bench.csv").read_text().replace(rc.__version__, "0.0.1"))
    assert seconds() != first
    saved(PATH.replace("edge 4", "edge 5"), "cases/path.col")
    assert bench("-c", 2, "--json").json["rows"][0]["best"] == 4
    for cost in (1, 2):
        costs = saved(f"vertex,color,cost\n1,0,{cost}\n1,1,{cost}\n", "costs.csv")
        assert bench("-c", 2, "--color-costs", costs, "--json").json["rows"][0]["best"] == 4 + cost


def test_an_older_file_of_rows_opens_and_is_not_trusted(bench, saved):
    header = "instance,colors,method,seed,time_limit,iterations,status,rigidity,lower_bound,seconds,error\n"
    saved(header + "path.col,2,auto,1,,,optimal,7.0,7.0,0.1,\nother.col,2,auto,1,,,optimal,5.0,5.0,0.1,\n", "bench.csv")
    assert bench("-c", 2).status == 0
    assert {row["instance"]: row["rigidity"] for row in rows()} == {"other.col": "5.0", "path.col": "2.0"}


def test_it_fails_if_every_run_does(bench):
    printed = bench()
    assert printed.status == 2 and "number of colors" in printed.err


def test_the_figures_of_a_table(bench, saved):
    instance = random_instance(40, unit=False, seed=1, density=0.2)
    rc.write(instance, "cases/a_&b.csv")
    known = saved("instance,colors,value\na_&b.csv,9,10\npath,2,2\npath,3,\ngone.col,3,1\n", "known.csv")
    words = ["--best-known", known, "--methods", "ga", "--iterations", 1, "--seeds", 1, 2, 3, "--json"]
    bench(*words)
    printed = bench(*words, "--save", "out", "--latex", "table.tex", "--report", "page.html", "--plot", "plot.svg")
    first, *others = printed.json["rows"]
    assert [(row["colors"], row["above_best_known"]) for row in others] == [("2", 0), ("3", None)]
    assert "gone.col" in printed.err and len(list(Path("out").iterdir())) == 9
    values = [rc.check(instance, rc.read_result(path)).rigidity for path in Path("out").glob("a_*")]
    expected = min(values), statistics.mean(values), statistics.stdev(values), 10 * statistics.mean(values) - 100
    assert [first[name] for name in ("best", "mean", "deviation", "above_best_known")] == pytest.approx(expected)
    assert json.loads(next(Path("out").glob("path*")).read_text())["instance"] == "path.col"
    assert all(float(row["seconds_to_best"]) <= float(row["seconds"]) for row in rows())
    assert "\na\\_\\&b.csv & 9 & ga & " in Path("table.tex").read_text()
    assert "<td>a_&amp;b.csv" in Path("page.html").read_text()


def test_worse_is_above_whatever_the_sign():
    assert [percent_above(*pair) for pair in ((-90, -100), (110, 100), (0, 0), (1, 0))] == [10, 10, 0, None]


def test_a_curve_starts_when_every_run_has_a_coloring():
    runs = [Run("a", 2, "auto", seconds=4, history=history) for history in ("1:-50 3:-100", "2:-80")]
    times, above = curves(runs, {"a, c = 2": [-100]})["auto"]
    assert [times[0], times[-1], above[0], above[-1]] == pytest.approx([2, 4, 35, 10])


def test_products_of_the_vertices_numbers(bench, saved):
    saved("p edge 4 2\ne 4 1\ne 3 2\n", "cases/path.col")
    assert bench("-c", 2, "--json").json["rows"][0]["best"] == 2
    [row] = bench("-c", 2, "--products", "--json").json["rows"]
    assert (row["best"], row["runs"]) == (1 * 3 + 2 * 4, "1 optimal")
    assert bench("-c", 2, "--products", "--json").json["rows"] == [row] and len(rows()) == 2


@pytest.mark.parametrize(
    ("text", "cause"), [("u,v\na,b\n", "numbered from 1"), ("u,v,penalty\n1,2,3\n", "has penalties")]
)
def test_products_need_a_numbered_graph(cli, saved, text, cause):
    printed = cli("bench", saved(text), "-c", 2, "--products")
    assert printed.status == 2 and cause in printed.err


THEIRS = """
import robust_coloring as rc

def alternate(instance, colors):
    print("a line that must not spoil the JSON")
    return [v % colors for v in range(instance.n)]

def by_seed(instance, colors, seed, **options):
    return rc.solve(instance, colors, seed=seed, **options)

def all_alike(instance, colors, time_limit=None):
    return dict.fromkeys(instance.labels, 0)

def nothing(instance, colors):
    return None
"""


@pytest.fixture
def theirs(saved, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    saved(THEIRS, "theirs.py")
    yield
    sys.modules.pop("theirs", None)


def test_other_methods_are_recounted_and_never_believed(bench, theirs):
    methods = "auto,theirs:alternate, theirs:by_seed", "theirs:all_alike", "theirs:nothing"
    printed = bench("-c", 2, "--methods", *methods, "--save", "results", "--json")
    assert {row["method"]: (row["best"], row["bound"], row["runs"]) for row in printed.json["rows"]} == {
        "auto": (2, 2, "1 optimal"),
        "theirs:alternate": (2, None, "1 feasible"),
        "theirs:by_seed": (2, None, "1 feasible"),
        "theirs:all_alike": (None, None, "1 error"),
        "theirs:nothing": (None, None, "1 unknown"),
    }
    assert "theirs:all_alike gave a coloring that is not valid: '1' and '2' conflict" in printed.err
    [saved] = Path("results").glob("*theirs.alternate*")
    assert json.loads(saved.read_text())["coloring"] == {"1": 0, "2": 1, "3": 0, "4": 1}


def test_another_method_is_given_the_rules(bench, theirs, saved):
    pin = saved("vertex,color\n1,1\n", "pin.csv")
    printed = bench("-c", 2, "--pin", pin, "--methods", "theirs:alternate,theirs:by_seed", "--json")
    assert [row["runs"] for row in printed.json["rows"]] == ["1 error", "1 feasible"]


def test_a_method_is_run_again_once_its_code_has_changed(bench, theirs, saved):
    def seconds():
        return [row["seconds"] for row in bench("-c", 2, "--methods", "auto,theirs:by_seed", "--json").json["rows"]]

    first = seconds()
    assert seconds() == first
    saved(THEIRS + "# changed\n", "theirs.py")
    ours, changed = seconds()
    assert ours == first[0] and changed != first[1]


@pytest.mark.parametrize("name", ["fast", "theirs:absent", "absent:solve", "theirs:rc", "../theirs:nothing"])
def test_a_method_that_cannot_be_loaded_is_refused_before_any_run(bench, theirs, name):
    printed = bench("-c", 2, "--methods", f"auto,{name}")
    assert printed.status == 2 and name in printed.err and not Path("bench.csv").exists()


def test_the_papers_tables_over_several_seeds(cli, theirs, monkeypatch):
    monkeypatch.setattr(paper, "TABLE_4", paper.TABLE_4[:1])
    monkeypatch.setattr(paper, "TABLE_5", ())
    words = "bench", "--seeds", 1, 2, 3, "--methods", "exact,theirs:by_seed", "--threads", 1
    optima = [rc.solve(random_instance(10, unit=False, seed=seed), 4).rigidity for seed in (1, 2, 3)]
    found = cli(*words, "--json", "--markdown", "table.md").json["rows"]
    assert [row["seed"] for row in found] == [1, 2, 3]
    for row, optimum in zip(found, optima, strict=True):
        assert row["theirs:by_seed"] == ("unknown" if optimum is None else pytest.approx(optimum))
    colored = [optimum for optimum in optima if optimum is not None]
    assert f"| {len(colored)} of 3 | {statistics.fmean(colored):.6g} |" in Path("table.md").read_text()
