import itertools

import numpy as np
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from oracles import EXAMPLES

import robust_coloring as rc
from robust_coloring.applications import assign_tasks, cluster_points, color_map, form_groups, schedule_exams
from robust_coloring.plots import draw
from robust_coloring.plots.clusters import _from_matrix
from robust_coloring.plots.costs import vertex_costs
from robust_coloring.plots.projection import projected, views_of

QUICK = {"iterations": 2000, "threads": 1}
NAMES = ["_first", "$a^$", "third"]


def labels_that_are_apart(axes):
    renderer = FigureCanvasAgg(axes.figure.canvas.figure).get_renderer()
    boxes = [text.get_window_extent(renderer) for text in axes.texts]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    return [text.get_text() for text in axes.texts]


def test_every_character_is_named_and_none_overlap():
    instance = rc.read(EXAMPLES / "les_miserables.csv")
    figure = draw(rc.solve(instance, 6, method="search", **QUICK), instance)
    assert labels_that_are_apart(figure.axes[0]) == list(instance.labels)


def test_crowded_bars_and_points_keep_their_labels_apart():
    random = np.random.default_rng(0)
    tasks = [
        (f"flight {i}", start, start + random.uniform(1, 90)) for i, start in enumerate(random.uniform(0, 900, 60))
    ]
    assert labels_that_are_apart(draw(assign_tasks(tasks, 12, mean_delay=5, **QUICK)).axes[1])
    points = random.normal(size=(50, 2)) ** 3
    assert labels_that_are_apart(draw(cluster_points(points, 3, **QUICK), points).axes[0])


@pytest.mark.parametrize(
    "solved",
    [
        lambda: schedule_exams([["a", "b"], ["b", "c"], ["a", "c"]], NAMES, **QUICK),
        lambda: form_groups(list("abcdef"), NAMES, **QUICK),
        lambda: color_map([shapely.box(x, 0, x + 1, 1) for x in range(3)], NAMES, weight="area", **QUICK),
    ],
)
def test_the_names_of_colors_show(solved):
    figure = draw(solved())
    figure.draw_without_rendering()
    shown = " ".join(each.get_text() for each in figure.findobj(lambda each: hasattr(each, "get_text")))
    assert all(name in shown.replace("\\$", "$") for name in NAMES)


def test_each_vertex_pays_half_of_its_pairs():
    random = np.random.default_rng(1)
    matrix, colors = np.triu(random.normal(size=(30, 30)), 1), random.integers(0, 3, 30).astype(np.int32)
    instances = [
        rc.Instance.from_matrix(matrix),
        rc.Instance.from_pairs([(v, v + 1, matrix[v, v + 1]) for v in range(29)]),
        rc.Instance.from_pairs(weights={v: v + 1 for v in range(30)}),
    ]
    assert {instance.storage for instance in instances} == {"dense", "sparse", "product"}
    for instance in instances:
        shared = instance.to_matrix() * (colors[:, None] == colors) / 2
        assert np.allclose(vertex_costs(instance, colors), [shared.clip(0).sum(1), shared.clip(None, 0).sum(1)])


def test_a_matrix_of_distances_in_the_plane_is_drawn_true():
    points = np.random.default_rng(2).normal(size=(400, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    places = _from_matrix(distances)
    assert np.allclose(np.linalg.norm(places[:, None] - places, axis=2), distances)


def test_a_square_in_the_north_stays_whole_and_square_across_the_180th_meridian():
    west, south, east, north = shapely.total_bounds(projected(shapely.box([179, -180], 59.5, [180, -179], 60.5)))
    assert (east - west) / (north - south) == pytest.approx(1, abs=0.03)


def test_far_islands_share_an_inset():
    x = np.array([*range(10), 60, 63])
    views = views_of(shapely.box(x, 0, x + 1, 1), np.arange(12))
    assert [sorted(view) for view in views] == [list(range(10)), [10, 11]]
