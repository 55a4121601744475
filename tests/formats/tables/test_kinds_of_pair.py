"""A spare column that could say what a pair is, and the options that a question offers."""

import warnings

import networkx as nx
import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.applications.history.reading import read_history
from robust_coloring.formats.graphs.pairs import read_pairs
from robust_coloring.formats.hints import read_with_tried_hints
from robust_coloring.formats.reading import Question, ask
from robust_coloring.formats.source import load

NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus"]
READERS = {
    "graph": lambda source: read_pairs(source, None),
    "roster": lambda source: read_pairs(source, None, is_known=NAMES.__contains__),
}


def table(heading, cells, before=""):
    rows = (f"{before}{u},{v},{cell}\n" for u, v, cell in zip(NAMES, NAMES[1:], cells.split(), strict=False))
    return f"{heading}\n{''.join(rows)}"


SPARE = [
    ("relation", "enemy colleague dislike wish friend together"),
    ("relation", "boss aunt colleague tutor lodger coach"),
    ("relation", "ally ally ally"),
    ("xyz", "boss aunt friend tutor lodger coach"),
    ("severity", "high low"),
    ("penalty,type", "2,friend 3,enemy"),
]


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(("heading", "cells"), [*SPARE, ("Must", "yes no no")])
def test_a_column_of_kinds_is_never_left_out_in_silence(saved, reader, heading, cells):
    with pytest.raises(rc.InputError, match=cells.split()[0].split(",")[-1] + "|colleague"):
        READERS[reader](load(saved(table(f"u,Avoid,{heading}", cells)), strict=True))


@pytest.mark.parametrize(("heading", "cells"), [*SPARE, ("weight", "5 2"), ("clashed", "1 2 2 1")])
def test_nor_is_it_in_a_history(saved, heading, cells):
    path = saved(table(f"week,u,v,{heading}", cells, "1,"))
    with pytest.warns(rc.InputWarning, match="conflicts of one weight"):
        history = read_history(load(path))
    assert read_history(load(path, strict=True, columns={"occasion": "week", "vertex": "u", "other": "v"})) == history


def test_a_kind_is_found_far_down(saved):
    rows = "".join(f"a{i},a{i + 1},{'road' if i < 3000 else 'friend'}\n" for i in range(3001))
    with pytest.raises(rc.InputError, match="road"):
        rc.read(saved(f"u,v,xyz\n{rows}"))


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("heading", "cells", "penalties"),
    [
        ("relation", "conflict 2", [np.inf, 2]),
        ("penalty", "conflict 2 dislike", [np.inf, 2, 1]),
        ("penalty", "enemy dislike", [np.inf, 1]),
        ("score", "friend enemy", [-1, np.inf]),
        ("affinity", "never 3 2", [np.inf, -3, -2]),
    ],
)
def test_words_and_numbers_mix(saved, reader, heading, cells, penalties):
    instance = READERS[reader](load(saved(table(f"u,v,{heading}", cells))))
    assert instance.to_matrix().diagonal(1).tolist() == penalties


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Type,Weight", "Undirected,2 Undirected,3"), ("relation", "conflict conflict"), ("note", "old new")],
)
def test_a_column_that_changes_nothing_gets_no_warning(saved, heading, cells):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert rc.read(saved(table(f"Source,Target,{heading}", cells))).n == 3


def test_numbers_that_may_start_with_the_value_are_a_guess(saved):
    with pytest.warns(rc.InputWarning, match="last two columns"):
        rc.read(saved("28,1,2\n22,1,3\n14,2,3\n26,3,4\n21,4,1\n19,2,4\n"))


def test_only_options_that_work_are_offered(saved):
    def reader(source):
        if source.layout is None:
            raise ask("unclear", ["--layout rows", "--layout lists"])
        if source.layout == "rows" or not source.text.startswith(b"a"):
            raise rc.InputError("line 1: a label is missing")

    with pytest.raises(Question, match=r"^unclear; give --layout lists$") as asked:
        read_with_tried_hints(reader, load(saved("a,b\n")))
    assert [choice.options for choice in asked.value.choices] == [("--layout", "lists")]
    with pytest.raises(rc.InputError, match="fails at line 1"):
        read_with_tried_hints(reader, load(saved(",b\n")))


@pytest.mark.parametrize("weight", [{}, {"weight": 2}])
def test_a_graph_file_warns_of_kinds_too(tmp_path, weight):
    graph = nx.Graph([("a", "b", {"relation": "friend", **weight}), ("b", "c", {"relation": "enemy", **weight})])
    path = tmp_path / "people.graphml"
    nx.write_graphml(graph, path)
    with pytest.warns(rc.InputWarning, match="left out 'relation', which holds 'friend', 'enemy'"):
        rc.read(path)


@pytest.mark.parametrize("text", ["likes,Ann,Bo,Cy\nAnn,,x,\nBo,x,,x\nCy,,,\n", "Name,Friend\nAnn,Bo\nBo,Ann\nBo,Cy\n"])
def test_a_mutual_wish_counts_once(saved, text):
    assert rc.read(saved(text)).to_matrix().diagonal(1).tolist() == [-1, -1]
