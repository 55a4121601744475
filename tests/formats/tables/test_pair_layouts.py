"""One graph, saved in the ways that people save graphs, is read as that graph or refused."""

import itertools
import json
import random
import re

import numpy as np
import openpyxl
import pytest

import robust_coloring as rc
from robust_coloring.applications.maps.neighbors import read_neighbors
from robust_coloring.formats.graphs.pairs import read_pairs
from robust_coloring.formats.source import load

WORDS = [
    "ash",
    "bay",
    "elm",
    "fig",
    "gum",
    "oak",
    "yew",
    "box",
    "fir",
    "ivy",
    "lime",
    "palm",
    "pear",
    "pine",
    "plum",
    "teak",
]
HEADINGS = [("u", "v"), ("Source", "Target"), ("von", "nach"), ("Gene A", "Gene B"), ("kto", "komu"), ("甲方", "乙方")]


def contents(instance):
    """The labels, and what each pair costs; None stands for a conflict among unit penalties."""
    labels, matrix = [str(label) for label in instance.labels], instance.to_matrix()
    if instance.storage == "product":
        return set(labels), {frozenset(map(str, pair)): None for pair in instance.conflicts}
    return set(labels), {frozenset((labels[u], labels[v])): matrix[u, v] for u, v in np.argwhere(matrix)}


def problem(draws, valued):
    n = draws.choice([5, 6, 9, 16, 70])
    style = draws.choice(["word", "code", "number", "spaced"]) if n <= 16 else draws.choice(["code", "number"])
    forms = {"word": WORDS, "code": [f"N{i:02}" for i in range(n)], "number": [str(i + 1) for i in range(n)]}
    labels = (forms | {"spaced": [f"Upper {word}" for word in WORDS]})[style][:n]
    ring = list(zip(labels, labels[1:] + labels[:1], strict=True))
    more = [pair for pair in itertools.combinations(labels, 2) if draws.random() < 3 / n]
    values = [2, 3, 7, 11, 40, 2.5, -4] if valued else [None]
    return labels, {frozenset(pair): draws.choice(values) for pair in ring + more}


def as_rows(draws, labels, pairs, valued):
    rows = [[*draws.sample(sorted(pair), 2), *[value] * valued] for pair, value in pairs.items()]
    draws.shuffle(rows)
    if draws.random() < 0.25:
        return rows
    header = [*draws.choice(HEADINGS), *[draws.choice(["weight", "Penalty", "Kosten", "count"])] * valued]
    if draws.random() < 0.4:
        header, rows = [draws.choice(["", "No", "id"]), *header], [[i, *row] for i, row in enumerate(rows)]
    if draws.random() < 0.4:
        header, rows = [*header, "note"], [[*row, draws.choice(["new", "old", "seen"])] for row in rows]
    order = draws.sample(range(len(header)), len(header)) if draws.random() < 0.5 else range(len(header))
    return [[row[i] for i in order] for row in [header, *rows]]


def as_matrix(draws, labels, pairs, valued):
    tick, blank = draws.choice([(1, 0), ("x", ""), ("TRUE", "FALSE")]) if not valued else (None, draws.choice([0, ""]))
    half = draws.choice([None, None, -1, 1])

    def cell(i, j):
        pair = frozenset((labels[i], labels[j]))
        return "" if half and half * (j - i) < 0 else (pairs[pair] or tick) if pair in pairs else blank

    rows = [[cell(i, j) for j in range(len(labels))] for i in range(len(labels))]
    if labels[0] == "1" and blank == 0 and draws.random() < 0.5:
        return rows
    body = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    return [[draws.choice(["", "name", "from/to"]), *labels], *(draws.sample(body, len(body)) if not half else body)]


def as_lists(draws, labels, pairs, _):
    lists = {u: [v for v in labels if frozenset((u, v)) in pairs] for u in labels}
    longest, form = max(map(len, lists.values())), draws.choice(["ragged", "wide", "cell", "first row", "columns"])
    if form == "ragged":
        return [[u, *members] for u, members in lists.items()]
    if form == "wide":
        word = draws.choice(["neighbor", "Nachbar ", "granica_"])
        return [["name", *(f"{word}{i + 1}" for i in range(longest))], *([u, *each] for u, each in lists.items())]
    if form == "cell":
        mark = draws.choice([", ", ";", " | "])
        return [draws.choice(HEADINGS), *([u, mark.join(members)] for u, members in lists.items())]
    if form == "columns":
        return [labels, *itertools.zip_longest(*lists.values(), fillvalue="")]
    return [HEADINGS[1], *([u * (i == 0), v] for u, members in lists.items() for i, v in enumerate(members))]


def text_of(draws, rows):
    delimiter = draws.choice(",;\t")
    lines = [delimiter.join(f'"{c}"' if re.search("[,;|]", str(c)) else str(c) for c in row) for row in rows]
    return draws.choice(["", "", "# saved on Monday\n"]) + draws.choice(["\n", "\r\n"]).join(lines) + "\n"


@pytest.mark.parametrize("layout", [as_rows, as_matrix, as_lists])
def test_a_graph_in_any_layout_is_that_graph_or_is_refused(saved, settled, layout):
    refused, wrong = [], []
    for seed in range(60):
        draws = random.Random(seed)
        valued = layout is not as_lists and draws.random() < 0.5
        labels, pairs = problem(draws, valued)
        text = text_of(draws, layout(draws, labels, pairs, valued))
        try:
            if settled(lambda source: contents(read_pairs(source, None)), saved(text)) != (set(labels), pairs):
                wrong.append((seed, text[:90]))
        except rc.InputError as error:
            assert "--" in str(error), text[:200]
            refused.append((seed, text[:60], str(error)[-110:]))
    assert wrong == []
    assert len(refused) < 10, refused


PATH = {frozenset("ab"): None, frozenset("bc"): None, frozenset("cd"): None, frozenset("ac"): None}


@pytest.mark.parametrize(
    "text",
    [
        "a: b c\nb: c\nc: d\nd:\n",
        "a:b,c\nb:c\nc:d\n",
        "a -> b, c\nb -> c\nc -> d\n",
        "% one\n% two\na b\n% three\nb c\nc d\na c\n",
        "# FromNodeId\tToNodeId\na\tb\nb\tc\nc\td\na\tc\n",
        "name,borders\na,b,c\nb,c\nc,d\nd\n",
        "name,area,borders\na,10,\"['b', 'c']\"\nb,20,['c']\nc,35,['d']\nd,7,[]\n",
        "name,n1,n2\na,b,c\nb,c,NA\nc,d,NA\nd,NA,NA\n",
        'name,code,region,borders\nAa,a,West,"b,c"\nBb,b,West,c\nCc,c,East,d\nDd,d,East,\n',
        "```csv\nu,v,\na,b,0\nb,c,1\nc,d,2\na,c,3\n```\n",
        "u,v\na,b\nb,c\nu,v\nc,d\na,c\n",
        json.dumps({"a": ["b", "c"], "b": ["c"], "c": ["d"], "d": []}),
        json.dumps([["a", "b"], ["b", "c"], ["c", "d"], ["a", "c"]]),
        json.dumps({"a": {"b": {}, "c": {}}, "b": {"c": {}}, "c": {"d": {}}}),
        json.dumps({"title": "x", "items": [{"id": u, "borders": v.split()} for u, v in ("ab", "bc", ("c", "d a"))]}),
        '{"from": "a", "to": "b"}\n{"from": "b", "to": "c"}\n{"from": "c", "to": "d"}\n{"from": "a", "to": "c"}\n',
        "Who clashes\n,a,b,c,d,Total\na,-,x,x,,2\nb,,-,x,,1\nc,,,-,x,1\nd,,,,-,0\n",
        "a b c d\na 0 1 1 0\nb 1 0 1 0\nc 1 1 0 1\nd 0 0 1 0\n",
        "a,b,c,d\n0,1,1,0\n0,0,1,0\n0,0,0,1\n0,0,0,0\n",
    ],
)
def test_other_ways_to_list_conflicts(saved, settled, text):
    assert settled(lambda source: contents(read_neighbors(source)), saved(text)) == (set("abcd"), PATH)


@pytest.mark.parametrize(
    "text",
    [
        "2\n3 5\n4 6 7\n",
        "0\n2 0\n3 5 0\n4 6 7 0\n",
        "0 2 3 4\n0 5 6\n0 7\n0\n",
        "2 3 4\n5 6\n7\n",
        "4\n0 2 3 4\n2 0 5 6\n3 5 0 7\n4 6 7 0\n",
        "4 6\n1 2 2\n1 3 3\n1 4 4\n2 3 5\n2 4 6\n3 4 7\n",
        json.dumps({"1": {"2": 2, "3": 3, "4": 4}, "2": {"3": 5, "4": 6}, "3": {"4": {"weight": 7}}}),
    ],
)
def test_triangles_and_counts(saved, text):
    pairs = dict(zip(map(frozenset, itertools.combinations("1234", 2)), range(2, 8), strict=True))
    assert contents(read_pairs(load(saved(text)), None)) == (set("1234"), pairs)


def test_a_label_with_a_comma_or_a_hash_is_one_label(saved):
    text = 'country,neighbor\n"Korea, North",China\n"Korea, South","Korea, North"\n#1,China\n'
    assert set(rc.read(saved(text)).labels) == {"Korea, North", "Korea, South", "China", "#1"}


@pytest.mark.parametrize(("how", "value"), [("sum", 8), ("max", 5), ("mean", 4)])
@pytest.mark.parametrize("text", ["u,v,weight\na,b,3\nb,a,5\nb,c,9\n", ",a,b,c\na,0,3,0\nb,5,0,9\nc,0,9,0\n"])
def test_directed_values_are_combined_only_on_request(saved, text, how, value):
    with pytest.raises(rc.InputError, match="--repeats"):
        rc.read(saved(text))
    assert rc.read(saved(text), repeats=how).to_matrix()[0, 1] == value


def test_the_option_that_a_refusal_gives_settles_it(cli, saved):
    path = saved("a,b,year,time spent\nx,y,2020,3\ny,z,2021,7\nx,z,2022,4\n")
    assert "--column 'value=time spent'" in cli("solve", path, "-c", 1).err
    answer = cli("solve", path, "-c", 1, "--json", "--column", "value=time spent").json
    assert answer["rigidity"] == 14
    assert answer["input"]["columns"] == {"from": "a", "to": "b", "value": "time spent"}
    assert (answer["input"]["ignored"], answer["input"]["layout"]) == (["year"], "rows")
    assert "only from, to, value" in cli("solve", path, "-c", 1, "--column", "exam=1").err


@pytest.mark.parametrize("text", ["u,v,penalty\n", "u,v,penalty\na\nb\nc\n", "u,v,penalty\na,b,0\nc,,\n"])
def test_a_table_of_penalties_with_none_does_not_turn_into_unit_penalties(saved, text):
    assert not rc.read(saved(text)).to_matrix().any()


@pytest.mark.parametrize("suffix", ["csv", "rcp"])
def test_wishes_and_bonds_are_written_and_read(tmp_path, suffix):
    matrix = np.array([[0, -2, np.inf], [-2, 0, -np.inf], [np.inf, -np.inf, 0]])
    instance = rc.Instance.from_matrix(matrix)
    rc.write(rc.Instance(instance.labels, instance._storage, colors=2), tmp_path / f"a.{suffix}")
    assert np.array_equal(rc.read(tmp_path / f"a.{suffix}").to_matrix(), matrix)


def test_slips_are_pointed_out(cli, saved):
    printed = cli(
        "solve", saved("u,v\nAnn Lee,Bo\nann  lee,Cy\n"), "-c", 2, "--pin", saved("vertex,color\n", "pin.csv")
    )
    assert "'Ann Lee' and 'ann  lee'" in printed.err and "pin.csv: the file pins nothing" in printed.err


def test_merged_cells_hidden_sheets_errors_and_formulas(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "pairs.xlsx"
    for row in (["Pairs"], ["u", "v"], ["a", "b"], [None, "c"], ["b", "c"], ["c", "d"]):
        book.active.append(row)
    book.active.merge_cells("A1:B1")
    book.active.merge_cells("A3:A4")
    hidden = book.create_sheet("Lists")
    hidden.append(["p", "#REF!"])
    hidden.sheet_state = "hidden"
    book.save(path)
    assert contents(rc.read(path)) == (set("abcd"), PATH)
    for value, cause in (("#N/A", "cell B5: .*#N/A"), ("=A6", "cell B5: the formula")):
        book.active["B5"] = value
        book.save(path)
        with pytest.raises(rc.InputError, match=cause):
            rc.read(path)
