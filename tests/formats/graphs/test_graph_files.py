"""Files that other libraries write, and the quirks of published ones, give the instance that they hold."""

import json
import random
import warnings

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io

import robust_coloring as rc
from robust_coloring.formats.reading import recording


def pairs_of(instance):
    matrix, labels = instance.to_matrix(), instance.labels
    only_conflicts = instance.storage == "product" and np.isin(matrix, (0, 1, np.inf)).all()
    listed = np.isinf(matrix) if only_conflicts else matrix
    return {frozenset((labels[u], labels[v])): matrix[u, v] for u, v in np.argwhere(listed)}


def sample(weighted):
    """Its labels are 1 to 12, which every format can hold, and the last vertex has no edge."""
    graph, draw = nx.gnm_random_graph(11, 25, seed=1), random.Random(1)
    graph.add_node(11)
    for _, _, data in graph.edges(data=True) if weighted else ():
        data["weight"] = draw.choice([-2, 1e-05, 0.5, 3.0, 7])
    return nx.relabel_nodes(graph, {v: str(v + 1) for v in graph})


def write_metis(graph, path):
    weighted = nx.is_weighted(graph)
    rows = [" ".join(f"{v} {data['weight']}" if weighted else v for v, data in graph[u].items()) for u in graph]
    path.write_text("\n".join(["% a comment", f"12 25{' 001' * weighted}", *rows, ""]))


def write_gset(graph, path):
    path.write_text("12 25 \n" + "".join(f"{u} {v} {x}\n" for u, v, x in graph.edges(data="weight")))


def write_gal(graph, path):
    path.write_text("0 12 map ID\n" + "".join(f"{u} {len(graph[u])}\n{' '.join(graph[u])}\n" for u in graph))


def write_market(matrix, path):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, matrix)


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def by_igraph(format):
    def write(graph, path):
        other = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
        other.write(str(path), format=format)

    return write


BOTH = [
    ("graphml", nx.write_graphml),
    ("graphml", by_igraph("graphml")),
    ("gexf", nx.write_gexf),
    ("gml", nx.write_gml),
    ("gml", by_igraph("gml")),
    ("pajek", nx.write_pajek),
    ("pajek", by_igraph("pajek")),
    ("node-link", as_json(nx.node_link_data)),
    ("node-link", as_json(nx.cytoscape_data)),
    ("node-link", as_json(nx.adjacency_data)),
    ("edge-list", nx.write_edgelist),
    ("adjacency-list", nx.write_multiline_adjlist),
    ("matrix-market", lambda graph, path: write_market(nx.to_scipy_sparse_array(graph), path)),
    ("matrix-market", lambda graph, path: write_market(nx.to_numpy_array(graph), path)),
    ("metis", write_metis),
]
CASES = [(*case, weighted) for case in BOTH for weighted in (False, True)]
CASES += [("gset", write_gset, True), ("gal", write_gal, False), ("adjacency-list", nx.write_adjlist, False)]


@pytest.mark.parametrize(("format", "write", "weighted"), CASES)
def test_a_graph_is_recognized_by_its_content(tmp_path, format, write, weighted):
    graph, path = sample(weighted), tmp_path / "graph.txt"
    write(graph, path)
    text = path.read_text()
    for encoding, newline in (("utf-8", "\n"), ("utf-16", "\r\n"), ("utf-8-sig", "\r")):
        path.write_text(text, encoding, newline=newline)
        with recording() as readings:
            instance = rc.read(path)
        assert pairs_of(instance) == {frozenset((u, v)): x for u, v, x in graph.edges(data="weight", default=np.inf)}
        assert (readings[0].format, instance.n) == (format, 11 if format == "edge-list" else 12)
    assert len(rc.read(path, format=format, values="none").conflicts) == 25


@pytest.mark.parametrize(("format", "write", "weighted"), CASES)
def test_a_damaged_file_is_read_or_refused_by_name(tmp_path, format, write, weighted, rounds=15):
    path, draw = tmp_path / "graph.txt", random.Random(format)
    write(sample(weighted), path)
    whole = path.read_bytes()
    pieces = [b"", b"\n", b" ", b"-", b"0", b"9" * 25, b"nan", b'"', b"[", b"{", b"*", b"null", "²".encode(), b"[]"]
    for _ in range(rounds):
        text = bytearray(whole)
        for _ in range(draw.randint(1, 3)):
            at = int(draw.random() ** 2 * len(text))
            text[at : at + draw.choice([0, 1, 1, 3, 40, len(text)])] = draw.choice(pieces)
        path.write_bytes(text)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rc.InputWarning)
            try:
                rc.read(path, format=format)
            except rc.InputError as error:
                assert "graph.txt" in str(error)


GRAPHML = '<graphml><key id="w" for="edge" attr.name="weight" attr.type="int"><default>3</default></key>{}</graphml>'
NESTED = '<graph><node id="a"><graph><node id="b"/><edge source="a" target="b"/></graph></node></graph>'


@pytest.mark.parametrize(
    ("name", "text", "wanted"),
    [
        ("a.xml", GRAPHML.format(NESTED), {"ab": 3}),
        (
            "a.gml",
            "graph [ node [ id 1 ] node [ id 2 ]" + " edge [ source 1 target 2 value 2e1 ]" * 2 + "]",
            {"12": 20},
        ),
        ("a.net", '*Vertices 3\n1 "a"\n2 b\n3 c\n*Arcs\n1 2 4 c Red\n*Edgeslist\n3 1 2\n', {"ab": 4, "ac": 1, "bc": 1}),
        ("a.net", "*Vertices 3 1\n*Matrix\n0 2.5\n", {"13": 2.5}),
        (
            "a.json",
            '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 2}]}',
            {"ab": 2},
        ),
        ("a.json", '{"nodes": [{"id": 1}, {"id": 0}, {"id": 5}], "edges": [{"from": 0, "to": 5}]}', {"05": np.inf}),
        ("a.txt", "a b {'weight': np.float64(2.5), 'kind': 'inf'}\nb c {'weight': -inf}\n", {"ab": 2.5, "bc": -np.inf}),
        ("a.edgelist", "a b 0.5\nb c 1e-05\n", {"ab": 0.5, "bc": 1e-5}),
        ("a.adjlist", "1 2 3\n2 3 4\n", dict.fromkeys(["12", "13", "23", "24"], np.inf)),
        ("a.adjlist", "a b\nb x,y\n", {("a", "b"): np.inf, ("b", "x,y"): np.inf}),
        ("a.adjlist", "a;x y\nx y;b\nc d\n", {("a", "x y"): np.inf, ("b", "x y"): np.inf}),
        ("a.mtx", "%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 1\n1 3\n", {"13": np.inf}),
        ("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1,5\n", {"12": 1.5}),
        ("a.mtx", "%%MatrixMarket matrix array real general\n2 2\n7\n0\n3\n7\n", {"12": 3}),
        ("a.graph", "3 1 11 2\n5 5 2 9\n1 1 1 9\n7 7\n", {"12": 9}),
        ("a.txt", "3 2\n0 1 -1\n1 2 1\n", {"01": -1, "12": 1}),
        ("a.gal", "3\nc 0\na 1\nb\nb 1\na\n", {"ab": np.inf}),
    ],
)
def test_quirks(saved, name, text, wanted):
    assert pairs_of(rc.read(saved(text, name))) == {frozenset(pair): value for pair, value in wanted.items()}


MARKET = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.mtx", MARKET + "2 2 1\n1 2 1x5\n", "line 3: '1x5' is not a number"),
        ("a.mtx", MARKET + "2 2 1\n1 3 1\n", "line 3: the vertices are numbered from 1 to 2"),
        ("a.mtx", MARKET + "2 2 2\n1 2 3\n", "2 entries are declared and 1 follow"),
        ("a.mtx", MARKET + "2 2 2\n1 2 3\n2 1 4\n", "both 3.0 and 4.0.*--repeats"),
        ("a.graph", "3 2\n2\n1 3\n1\n", "line 3: vertex 2 lists 3, which does not"),
        ("a.graph", "5 3\n2\n1 3 4\n2\n", "cut short"),
        ("a.gal", "2\na 1\nz\nb 0\n", "line 3: the neighbor 'z'"),
        ("a.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not a vertex number"),
        ("a.txt", "a b {'weight': 1, 'value': 2}\n", "--column value=weight, or --column value=value"),
        ("a.txt", "a b {'weight': 'x'}\n", "line 1: the pair .* not a number"),
        ("a.fet", '<?xml version="1.0"?>\n<fet version="6">\n</fet>', "FET.*export"),
        ("a.xml", '<!DOCTYPE examtt PUBLIC "x" "y">\n<!-- z -->\n<examtt/>', "UniTime.*student,exam"),
        ("a.exam", "[Exams:2]\n90, 1, 2\n", "ITC 2007.*the exams command"),
        ("a.ctt", "Name: Toy\nCourses: 4\nRooms: 3\n", "ITC 2007"),
        ("a.json", '{"type": "FeatureCollection", "features": []}', "the map command"),
    ],
)
def test_refusals(saved, name, text, cause):
    with pytest.raises(rc.InputError, match=cause):
        rc.read(saved(text, name))


@pytest.mark.parametrize("ending", ["graphml", "gml", "json", "json.gz"])
@pytest.mark.parametrize("values", [(), (np.inf, np.inf), (-np.inf, 1e-7), (np.inf, -2), (1, 1), (0, 0)])
def test_what_is_written_reads_back(tmp_path, ending, values):
    labels = ["3", 'Zoë "<&amp;>"', "1", "alone"]
    rows = [(*labels[i : i + 2], *values[i : i + 1]) for i in range(2)]
    for chances in (False, True) if all(value in (0, 1) for value in values) else (False,):
        instance = rc.Instance.from_pairs(rows, vertices=labels, probabilities=chances)
        rc.write(instance, tmp_path / f"a.{ending}")
        back = rc.read(tmp_path / f"a.{ending}")
        assert (back.labels, back.probabilities) == (instance.labels, instance.probabilities)
        assert np.array_equal(back.to_matrix(), instance.to_matrix())


def test_options_choose_the_attribute_and_combine_directions(saved):
    path = saved("a b {'km': 1, 'weight': 9}\nb a {'km': 2.5, 'weight': 9}\n", "a.txt")
    assert pairs_of(rc.read(path, columns={"value": "km"}, repeats="sum")) == {frozenset("ab"): 3.5}
    with pytest.raises(rc.InputError, match="no edge has 'miles'; they have 'km', 'weight'"):
        rc.read(path, columns={"value": "miles"})


def test_an_ending_is_never_given_another_format(tmp_path):
    for item, name in ((rc.Instance.from_pairs([(1, 2)]), "a.mtx"), ({"a": 0}, "a.graphml"), ({"a": 0}, "a.shp")):
        with pytest.raises(rc.InputError, match="cannot be written as"):
            rc.write(item, tmp_path / name)
    assert not list(tmp_path.iterdir())
