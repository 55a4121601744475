"""Tables of points, and DataFrames in place of files."""

import math
import subprocess
import sys

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.applications import assign_tasks, cluster_points, schedule_exams
from robust_coloring.applications.cluster.reading import read_points
from robust_coloring.formats.source import load
from robust_coloring.formats.tables.grid import Grid
from robust_coloring.formats.tables.resolver import place_roles
from robust_coloring.formats.tables.roles import Role
from robust_coloring.formats.tables.schema import Schema

POINTS = [[0.5, 7], [3, 4], [9, 1], [2, 2], [8, 6]]


@pytest.fixture
def pd():
    return pytest.importorskip("pandas")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("CustomerID,Gender,Age,Score", "{k},F,{x},{y}"),
        ("Kundennummer;Alter;Umsatz", "{k};{x};{y}"),
        ("asiakas,ikä,tulot", "{i},{x},{y}"),
        ('"","a","b"', '"{k}",{x},{y}'),
        ("a b", "{i} {x} {y}"),
        ("country,2019,2020", "c{i},{x},{y}"),
        ("store,x,y", "{k},{x},{y}"),
        ("5 2", "{x} {y}"),
        ("# x y", "{x} {y}"),
        ("city,zip code,a,b", "c{i},{k},{x},{y}"),
        ("", "{i}\t{x}\t{y}"),
    ],
)
def test_numbers_that_name_points_are_no_coordinates(saved, header, row):
    rows = [row.format(i=i + 1, k=1000 + 7 * i, x=x, y=y) for i, (x, y) in enumerate(POINTS)]
    assert read_points(load(saved("\n".join([header, *rows]))), None, None).values.tolist() == POINTS


@pytest.mark.parametrize(
    ("text", "is_matrix"),
    [
        ("x,y,z\n0,1,2\n1,0,3\n2,3,0\n", False),
        ("name,p,q,r\na,0,1,2\nb,1,0,3\nc,2,3,0\n", False),
        ("0,1,2\n1,0,3\n2,3,0\n", True),
        ("a,b,c\n0,1,2\n1,0,3\n2,3,0\n", True),
        ("3\na\nb 1\nc 2 3\n", True),
        ("from,to,km\na,b,1\na,c,2\nb,c,3\n", True),
    ],
)
def test_a_square_table_is_a_matrix_only_if_its_headings_allow(saved, settled, text, is_matrix):
    def read(source):
        points = read_points(source, None, None)
        return points.is_matrix, points.values.tolist()

    assert settled(read, saved(text)) == (is_matrix, [[0, 1, 2], [1, 0, 3], [2, 3, 0]])


def test_gaps_are_refused_or_left_out_by_name(cli, saved):
    path = saved("name,x,y\na,0,0\nb,NA,1\nc,3,4\nd,,2\n")
    assert "line 3: a number is missing in column 'x'; give --skip-missing" in cli("cluster", path, "-c", 1).err
    printed = cli("cluster", path, "-c", 1, "--skip-missing", "--json")
    assert (printed.json["diameter"], "'b', 'd'" in printed.err) == (5, True)


def test_haversine_finds_its_columns_and_crosses_the_date_line(cli, saved):
    path = saved("place,lng,people,lat\na,179.5,10,0\nb,-179.5,900,0\n")
    answer = cli("cluster", path, "-c", 1, "--metric", "haversine", "--json").json
    assert answer["diameter"] == pytest.approx(6371.0088 * math.pi / 180)
    assert answer["input"]["ignored"] == ["people"]


def test_a_role_is_found_among_further_columns(saved):
    schema = Schema("a roster", (Role("name", "fullname"),))
    assert place_roles(Grid(load(saved("Team,Full name,Age\nred,Ann,30\nblue,Bo,\n")), schema)) == {"name": 1}


def test_frames_keep_their_labels(pd):
    pairs = pd.DataFrame({"weight": [2.0, 5.0, -1.0], "source": [10, 20, 10], "target": [20, 30, 30]})
    assert sorted(map(sorted, rc.solve(pairs, 2).classes)) == [[10, 30], [20]]
    assert rc.check(pairs.set_index(["source", "target"])["weight"], {10: 0, 20: 0, 30: 0}).rigidity == 6
    ticks = pd.DataFrame([[0, 1, 0], [1, 0, 1], [0, 1, 0]], index=list("abc"), columns=list("abc"))
    assert rc.solve(ticks, 1).status == rc.solve(ticks.to_numpy(), 1).status == "infeasible"
    assert rc.check(ticks * 2.5, dict.fromkeys("abc", 0)).rigidity == 5


def test_the_applications_take_frames(pd):
    enrolled = pd.DataFrame({"p": [1, 1, 2], "q": [7, 8, 8], "term": ["a", "b", "a"]})
    assert schedule_exams(enrolled, 2, columns={"student": "p", "exam": "q"}).students == {7: 1, 8: 2}
    assert schedule_exams(pd.Series({"ann": [7, 8], "bo": [8]}), 2).students == {7: 1, 8: 2}
    points = pd.DataFrame(POINTS, index=[50, 40, 30, 20, 10])
    found = cluster_points(points, 2)
    assert (list(found.result.coloring), found.diameter) == ([50, 40, 30, 20, 10], cluster_points(POINTS, 2).diameter)
    named = pd.DataFrame({"id": [7, 90, 8], "size": [0, 0, 3], "is new": [True, False, True]})
    assert cluster_points(named, 1, metric="manhattan").diameter == 4
    assert list(cluster_points(named, 1).result.coloring) == [7, 90, 8]
    assert list(cluster_points(named.set_index("id"), 1).result.coloring) == [7, 90, 8]
    assert cluster_points(named[["size"]], 1).diameter == 3
    starts = pd.to_datetime(["2026-03-01 09:00", "2026-03-01 10:30"])
    tasks = pd.DataFrame({"start": starts, "duration": pd.to_timedelta([60, 30], "min")}, index=["a", "b"])
    plan = assign_tasks(tasks, 1, mean_delay=30)
    assert (list(plan.result.coloring), plan.result.rigidity) == (["a", "b"], pytest.approx(math.exp(-1), rel=1e-6))
    with pytest.warns(rc.InputWarning, match="left out"):
        assert cluster_points([[0], [np.nan], [2]], 1, skip_missing=True).result.coloring == {0: 0, 2: 0}
    with pytest.raises(rc.InputError):
        cluster_points([[0], [np.nan], [2]], 1, skip_missing="no")


def test_pandas_is_never_imported():
    code = "import sys, robust_coloring.cli.main, robust_coloring.applications; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_matrix_whose_first_row_counts_the_points_is_a_guess(cli, saved):
    path = saved("0,1,2,3,4\n1,0,7,3,9\n2,7,0,6,5\n3,3,6,0,8\n4,9,5,8,0\n")
    assert "--header if it numbers the points" in cli("cluster", path, "-c", 2).err
    printed = cli("cluster", path, "-c", 2, "--header", "--json")
    assert (printed.json["diameter"], len(printed.json["coloring"]), "warning" in printed.err) == (5, 4, False)


def test_pairs_are_not_points_when_only_some_are_given_both_ways(cli, saved):
    path = saved("Ash,Bay,1\nAsh,Cove,7\nAsh,Dale,8\nBay,Cove,6\nBay,Dale,9\nCove,Dale,2\nBay,Ash,1\n")
    found = cli("cluster", path, "-c", 2, "--json").json
    assert (found["diameter"], sorted(found["coloring"])) == (2, ["Ash", "Bay", "Cove", "Dale"])
