"""Writes the example files beside it. It needs NetworkX, scikit-learn and Shapely."""

import itertools
import json
from pathlib import Path

import networkx as nx
import numpy as np
import shapely
from sklearn.datasets import load_iris

HERE = Path(__file__).parent
random = np.random.default_rng(1)


def write(name: str, rows: list[tuple[object, ...]]) -> None:
    (HERE / name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))


meetings = nx.les_miserables_graph().edges(data="weight")
write("les_miserables.csv", [("u", "v", "penalty"), *((u, v, "inf" if n >= 8 else n) for u, v, n in meetings)])

write("iris.csv", [("sepal length", "sepal width", "petal length", "petal width"), *map(tuple, load_iris().data)])

exams = [f"{field}{level}0{i}" for field in ("BIO", "CHE", "MAT", "PHY") for level in (1, 2, 3) for i in (1, 2, 3)]
for name, students in (("enrolments.csv", 150), ("enrolments_late.csv", 165)):
    choices, rows = np.random.default_rng(2), [("student", "exam")]
    for student in range(students):
        field, level = choices.integers(4), choices.integers(3)
        liking = np.array(
            [
                0.25 ** abs(f - field) * 0.06 ** abs(v - level) / (i + 1)
                for f, v, i in itertools.product(range(4), range(3), range(3))
            ]
        )
        rows += [(f"S{student + 1:03}", exam) for exam in choices.choice(exams, 3, False, liking / liking.sum())]
    write(name, rows)

starts = np.sort(random.integers(72, 250, 40)) * 5
times = np.c_[starts, starts + random.integers(9, 36, 40) * 5]
write(
    "flights.csv",
    [
        ("id", "start", "end"),
        *((f"F{i + 10}", *(f"{t // 60:02}:{t % 60:02}" for t in pair)) for i, pair in enumerate(times)),
    ],
)

frame = shapely.box(0, 0, 130, 90)
cells = shapely.voronoi_polygons(shapely.MultiPoint(random.random((48, 2)) * [130, 90]), extend_to=frame).geoms
# GeoJSON is in degrees, so the map is shrunk to the size of a county.
rounded = shapely.set_precision([cell & frame for cell in cells], 0.01)
shapes = [shape.__geo_interface__ for shape in shapely.transform(rounded, lambda points: (points / 100).round(4))]
features = [
    json.dumps({"type": "Feature", "properties": {"name": f"R{i + 1}"}, "geometry": shape})
    for i, shape in enumerate(shapes)
]
(HERE / "regions.geojson").write_text('{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n")

# Jobs of one family conflict more often, and one week in five is a bad one.
chances, rows = np.random.default_rng(3), [("week", "job", "other job")]
jobs = [f"{family}{i}" for family in ("backup", "build", "index", "report") for i in range(1, 7)]
trouble = dict(zip(jobs, chances.gamma(2, 0.5, len(jobs)), strict=True))
for week in range(1, 61):
    level = 0.03 if chances.random() < 0.2 else 0.002
    pairs = [
        (week, u, v)
        for u, v in itertools.combinations(jobs, 2)
        if chances.random() < level * trouble[u] * trouble[v] * (6 if u[:-1] == v[:-1] else 1)
    ]
    rows += pairs or [(week, "", "")]
write("weeks.csv", rows)
