import itertools
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from oracles import EXAMPLES
from scipy.spatial import Delaunay
from shapely import box

import robust_coloring as rc
from robust_coloring.applications import color_map

GRID = [box(x, y, x + 1, y + 1) for x in range(2) for y in range(2)]
SIDES = {(0, 1), (0, 2), (1, 3), (2, 3)}


def test_corners_count_on_request():
    assert set(color_map(GRID, 2).borders) == SIDES
    assert len(color_map(GRID, 4, corners=True).borders) == 6
    assert len(color_map(GRID, 4, corners="no").borders) == 4
    assert "4 regions all touch" in color_map(GRID, 3, corners=True).result.reason


@pytest.mark.parametrize("seed", range(10))
def test_slightly_mismatched_borders_still_touch_and_corners_still_do_not(seed):
    random = np.random.default_rng(seed)
    shaken = [
        shapely.Polygon(np.array(cell.exterior.coords[:-1]) + random.uniform(-5e-4, 5e-4, (4, 2))) for cell in GRID
    ]
    assert set(color_map(shaken, 2).borders) == SIDES


def test_thin_wedges_that_meet_at_a_point_are_not_neighbors():
    rim = [(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 40, endpoint=False)]
    assert len(color_map([shapely.Polygon([(0, 0), rim[i - 1], rim[i]]) for i in range(40)], 2).borders) == 40


def test_holes_islands_multipolygons_and_missing_shapes():
    ring = box(0, 0, 3, 3) - box(1, 1, 2, 2)
    regions = [ring, box(1, 1, 2, 2), box(9, 9, 10, 10), box(3, 0, 4, 1) | box(20, 0, 21, 1), box(21, 0, 22, 1)]
    found = color_map([*regions, {"type": "Feature", "geometry": None}], 2)
    assert set(found.borders) == {(0, 1), (0, 3), (3, 4)}
    assert sorted(found.colors) == [0, 0, 0, 1, 1, 1]


def test_a_large_planar_map_gets_four_even_colors():
    triangles = Delaunay(np.random.default_rng(1).random((3000, 2))).simplices
    borders = np.r_[triangles[:, :2], triangles[:, 1:], triangles[:, ::2]]
    colors = color_map(rc.Instance.from_pairs(borders, vertices=range(3000))).colors
    assert np.bincount(colors).tolist() == [750] * 4
    assert np.diff(np.array(colors)[borders]).all()


def test_geojson_goes_back_with_a_color_and_all_else_untouched(cli, saved):
    document = json.loads((EXAMPLES / "regions.geojson").read_text()) | {"crs": {"name": "Zoë"}}
    document["features"][0] |= {"id": 10**20, "properties": None}
    answer = cli("map", saved(json.dumps(document), "in.geojson"), "-c", 4, "-o", "out.geojson", "--json").json
    written = load_json("out.geojson")
    assert [feature["properties"].pop("color") for feature in written["features"]] == list(answer["coloring"].values())
    written["features"][0]["properties"] = None
    assert written == document
    again = cli("map", "in.geojson", "-c", 4, "--start", "out.geojson", "--seed", 9, "--json").json
    assert (again["coloring"], again["counts"]) == (answer["coloring"], [12] * 4)


def load_json(name):
    with open(name, encoding="utf-8") as file:
        return json.load(file)


@pytest.mark.parametrize(
    "text",
    [
        '{"type": "FeatureCollection", "features": [3]}',
        '{"type": "Feature", "geometry": {"type": "Polygon"}}',
        '{"type": "Feature", "geometry": {"type": "Point", "coordinates": [0, 0]}}',
        '{"a": ',
    ],
)
def test_bad_geojson_names_the_file(cli, saved, text):
    printed = cli("map", saved(text, "in.geojson"), "-c", 4)
    assert (printed.status, "in.geojson" in printed.err) == (2, True)


def test_a_table_of_neighbors_may_have_other_columns(cli, saved):
    printed = cli("map", saved("region,neighbor,weight\na,b,12\nb,c,3\na,c,5\n"), "-c", 2)
    assert (printed.status, "these 3 regions all touch" in printed.out) == (3, True)


def weighed(people):
    features = [{"geometry": box(i, 0, i + 1, 1), "properties": {"people": x}} for i, x in enumerate(people)]
    return {"type": "FeatureCollection", "features": features}


def test_weights_give_the_most_even_totals_there_are():
    people = [9, 1, 4, 7, 2, 8, 3]
    proper = (each for each in itertools.product(range(3), repeat=7) if np.diff(each).all())
    best = min((np.bincount(each, people) ** 2).sum() for each in proper)
    for weight in ("people", people, dict(enumerate(people))):
        plan = color_map(weighed(people), 3, weight=weight)
        assert plan.to_dict()["totals"] == np.bincount(plan.colors, people).tolist()
        assert sum(total**2 for total in plan.totals) == best


@pytest.mark.parametrize(("value", "cause"), [(None, "missing for 1"), (-1, "of 1 must be"), ("x", "of 1 must be")])
def test_a_bad_weight_names_its_region(value, cause):
    with pytest.raises(rc.InputError, match=cause):
        color_map(weighed([1, value]), 2, weight="people")


def test_area_is_true_area_in_degrees_and_flat_otherwise():
    halves = [box(-180, 0, 180, 90), box(-180, -90, 180, 0)]
    earth = color_map({"features": halves}, 2, weight="area")
    assert earth.in_degrees and earth.totals == pytest.approx([510_065_622 / 2] * 2)  # the surface of WGS 84
    assert color_map(halves, 2, weight="area").totals == (32400, 32400)
    polar, tropical = color_map({"features": [box(0, 60, 1, 61), box(0, 0, 1, 1)]}, 2, weight="area", pin={0: 0}).totals
    assert polar / tropical == pytest.approx(np.cos(np.radians(60.5)), rel=0.02)


def test_a_geodataframe_keeps_its_labels_and_its_coordinate_system():
    geopandas = pytest.importorskip("geopandas")
    frame = geopandas.GeoDataFrame({"people": [1, 2, 3, 4]}, geometry=GRID, index=[9, 7, 5, 3], crs=4326)
    plan = color_map(frame, 2, weight=frame.people)
    assert (list(plan.result.coloring), plan.totals, plan.in_degrees) == ([9, 7, 5, 3], (5, 5), True)
    assert not color_map(frame.set_crs(27700, allow_override=True).geometry, 2).in_degrees


def test_borders_may_come_as_a_graph_or_a_table():
    frame = pd.DataFrame({"km": [5, 7], "x": ["a", "b"], "y": ["b", "c"]})
    assert color_map(frame, 2, columns={"region": "x", "neighbor": "y"}).borders == (("a", "b"), ("b", "c"))
    plan = color_map(nx.Graph([("a", "b", {"weight": 3}), ("b", "c")]), 2, weight={"a": 1, "b": 5, "c": 2})
    assert sorted(plan.totals) == [3, 5]
    assert set(color_map(pd.Series(GRID), 2).borders) == SIDES
