"""The bench command on a folder."""

import csv
import json
import statistics
from pathlib import Path

import pytest

import robust_coloring as rc
from robust_coloring.benchmark.families import random_instance
from robust_coloring.benchmark.pictures import curves
from robust_coloring.benchmark.rows import percent_above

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
    rc.write(instance := random_instance(40, unit=False, seed=1, density=0.2), "cases/a_&b.csv")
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
    run = {"instance": "a", "colors": 2, "method": "auto", "time_limit": None, "seconds": 4}
    times, above = curves([run | {"history": "1:-50 3:-100"}, run | {"history": "2:-80"}], {"a, c = 2": [-100]})["auto"]
    assert [times[0], times[-1], above[0], above[-1]] == pytest.approx([2, 4, 35, 10])
