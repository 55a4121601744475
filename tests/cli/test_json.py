"""Every command's JSON, on random inputs."""

import itertools
import json

import numpy as np
import pytest

from robust_coloring.applications import cluster_points
from robust_coloring.formats.output import json_text

QUICK = ("--iterations", 2000, "--threads", 1)


def table(heading, rows):
    return "\n".join([heading, *(",".join(map(str, row)) for row in rows)]) + "\n"


def graph(random):
    pairs = [pair for pair in itertools.combinations(range(1, 10), 2) if random.random() < 0.4]
    return f"p edge 9 {len(pairs)}\n" + "".join(f"e {u} {v}\n" for u, v in pairs)


def points(random):
    return table("x,y", random.integers(0, 10, (81, 2)))


def roster(random):
    return table("name,house,skill", [(f"p{i}", random.choice(["Ash", "Oak"]), random.integers(9)) for i in range(12)])


def enrolments(random):
    return table("student,exam", [(f"s{i}", f"e{e}") for i in range(20) for e in random.permutation(8)[:2]])


def tasks(random):
    return table("id,start,end", [(f"t{i}", start, start + 9) for i, start in enumerate(random.integers(0, 50, 12))])


def regions(random):
    def square(cell):
        x, y = divmod(int(cell), 4)
        ring = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "properties": {"name": f"r{cell}"}, "geometry": geometry}

    return json.dumps({"type": "FeatureCollection", "features": [square(c) for c in random.permutation(16)[:12]]})


def strictly(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.mark.parametrize(
    ("command", "make", "name", "options"),
    [
        ("solve", graph, "in.col", "-c {count}"),
        ("solve", graph, "in.col", "-c {count} --even --solutions 2"),
        ("sweep", graph, "in.col", "-c 1:{count}"),
        ("cluster", points, "in.csv", "-c {count}"),
        ("cluster", points, "in.csv", "-c {count} --even"),
        ("cluster", points, "in.csv", "--diameter {count}"),
        ("groups", roster, "in.csv", "-c {count} --mix house --mix skill"),
        ("groups", roster, "in.csv", "-c {count} --rounds 3 --runs 2"),
        ("exams", enrolments, "in.csv", "-c {count}"),
        ("exams", enrolments, "in.csv", "-c {count} --allow-clashes"),
        ("assign", tasks, "in.csv", "-c {count}"),
        ("map", regions, "in.geojson", "-c {count}"),
    ],
)
def test_what_is_printed_and_what_is_saved_are_json(cli, saved, tmp_path, command, make, name, options):
    for seed, count in enumerate((2, 3, 5, 5, 6)):
        path = saved(make(np.random.default_rng(seed)), name)
        printed = cli(command, path, *options.format(count=count).split(), *QUICK, "--json", "-o", f"{seed}.json")
        assert printed.status in (0, 3, 4), printed.err
        assert "format_version" in strictly(printed.out)
        if printed.status == 0:
            assert strictly((tmp_path / f"{seed}.json").read_text())


@pytest.mark.parametrize("seed", range(5))
def test_check_prints_json(cli, saved, seed):
    random = np.random.default_rng(seed)
    coloring = saved(table("vertex,color", enumerate(random.integers(0, 9, 9), 1)))
    printed = cli("check", saved(graph(random), "in.col"), coloring, "--json")
    assert strictly(printed.out)["proper"] is (printed.status == 0)


def test_numpy_values_are_written_as_plain_ones():
    assert json_text([np.True_, np.int32(2), np.float32(0.5), np.arange(2)]) == "[true, 2, 0.5, [0, 1]]"
    with pytest.raises(TypeError, match="cannot hold a set"):
        json_text({1})


@pytest.mark.parametrize("seed", range(6))
def test_a_clustering_holds_plain_values(seed):
    found = cluster_points(np.random.default_rng(seed).integers(0, 10, (81, 2)), 5, threads=1)
    assert json.loads(json.dumps(found.to_dict()))["ties_proved"] is found.ties_proved


@pytest.mark.parametrize("seed", range(3))
def test_generate_and_bench_write_json(cli, tmp_path, seed):
    assert cli("generate", "table4", "-n", 9, "--seed", seed, "-o", "made.json").status == 0
    assert len(strictly((tmp_path / "made.json").read_text())["nodes"]) == 9
    assert strictly(cli("bench", "made.json", "-c", 6, *QUICK, "--json").out)
