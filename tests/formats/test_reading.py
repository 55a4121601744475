import contextlib
import gzip
import io
import random
import sys
import warnings

import numpy as np
import openpyxl
import pytest
from oracles import EXAMPLES, read_enrolments

import robust_coloring as rc
from robust_coloring.applications.assign.reading import read_schedule
from robust_coloring.applications.cluster.reading import read_points
from robust_coloring.formats.source import load

CLEAN = "u,v,probability\n007,NA,0.25\nNA,1e3,1\nZoë,007,0.125\nalone\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
VARIANTS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "semicolons": SEMICOLONS,
    "separator line": "sep=;\n" + SEMICOLONS,
    "tabs with decimal commas": SEMICOLONS.replace(";", "\t"),
    "blanks": CLEAN.replace(",", "   "),
    "spellings": CLEAN.replace("u,v,probability", "Source, TARGET ,Prob."),
    "unknown label headings": CLEAN.replace("u,v,", "this one,that one,"),
    "order": "probability,u,v\n0.25,007,NA\n1,NA,1e3\n0.125,Zoë,007\n,alone,\n",
    "extra columns": "row,u,note,v,probability\n1,007,x,NA,0.25\n2,NA,,1e3,1\n3,Zoë,y,007,0.125\n4,alone\n",
    "title": "Pairs to keep apart, spring term\n\n" + CLEAN,
    "padded title": "Pairs;;\n;;\n" + SEMICOLONS,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "spaces and quotes": ' u , v , probability\n" 007" ,\xa0NA ,"0,25"\nNA,"1e3",1\nZoë,007, "0,125"\nalone,,\n',
    "percentages": CLEAN.replace("0.25", "25%").replace(",1\n", ",100 %\n").replace("0.125", "12.5%"),
    "percent in the heading": "u,v,Probability (%)\n007,NA,25\nNA,1e3,100\nZoë,007,12.5\nalone\n",
    "percentages and no header": "007,NA,25%\nNA,1e3,100%\nZoë,007,12.5%\nalone\n",
    "repeats": CLEAN + "NA,007,0.25\n",
    "accents written both ways": CLEAN + "Zoe\u0308,007,0.125\n",
    "gzip": gzip.compress(CLEAN.encode()),
}


def assert_is_clean(instance):
    assert (instance.labels, instance.probabilities) == (("007", "NA", "1e3", "Zoë", "alone"), True)
    chances = -np.expm1(-instance.to_matrix())
    assert [chances[0, 1], chances[1, 2], chances[0, 3], chances.sum() / 2] == pytest.approx([0.25, 1, 0.125, 1.375])


@pytest.mark.parametrize("name", VARIANTS)
def test_a_file_as_people_save_it_reads_as_the_clean_one(saved, name):
    assert_is_clean(rc.read(saved(VARIANTS[name])))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert_is_clean(rc.read("-"))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Pairs"],
        [],
        ["u", "v", "probability"],
        [7, "NA", 0.25],
        ["NA", "1e3", 1],
        ["Zoë", "007", 0.125],
        ["alone"],
    ):
        book.active.append(row)
    book.active["A4"].number_format, book.active["C4"].number_format = "000", "0%"
    book.save(tmp_path / "pairs.xlsx")
    assert_is_clean(rc.read(tmp_path / "pairs.xlsx"))
    book.create_sheet("Other").append(["a", "b"])
    book.save(tmp_path / "pairs.xlsx")
    with pytest.raises(rc.InputError, match="--sheet"):
        rc.read(tmp_path / "pairs.xlsx")
    assert rc.read(tmp_path / "pairs.xlsx", sheet="Other").labels == ("a", "b")


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("a,b\nb,c\n", "abc"),
        ("u,v\nv,w\n", "uvw"),
        ("u,v\na,b\n", "ab"),
        ("p,q\nq,r\n", "pqr"),
        ("n,u,v,id\n1,a,b,7\n2,b,c,8\n", "abc"),
        ("Left one,Right one\n1,2\n2,3\n", "123"),
        ("x\na,b\n", "xab"),
        ("# made by a script\n1 2\n2 3\n", "123"),
    ],
)
def test_a_header_is_told_from_data(saved, text, labels):
    instance = rc.read(saved(text))
    assert (instance.labels, instance.storage) == (tuple(labels), "product")


def test_a_label_that_is_also_a_heading_stays_a_label(saved):
    assert rc.read(saved("a,p,2\np,w,inf\n")).labels == ("a", "p", "w")


def test_numbers_are_rounded_as_python_rounds_them(saved):
    draws = random.Random(1)
    texts = [
        f"{draws.random() * 10 ** draws.randint(-30, 30):.{draws.randint(1, 20)}{draws.choice('eg')}}"
        for _ in range(3000)
    ]
    texts += [repr(draws.random()) for _ in range(20_000)] + ["9007199254740993", "9007199254740995"]
    instance = rc.read(saved("u,v,penalty\n" + "".join(f"hub,{i},{text}\n" for i, text in enumerate(texts))))
    assert instance._storage.values.tolist() == list(map(float, texts))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "", "a.csv: the file is empty"),
        (
            "a.csv",
            "u,v,penalty\na,b,1\n\nb,a,2\n",
            "a.csv, lines 2 and 4: the pair \\('a', 'b'\\) is given as both 1.0 and 2.0",
        ),
        ("a.csv", "u,v,penalty\na,b,high\n", "line 2: 'high' is not a number"),
        ("a.csv", "u,v,penalty\na,b,nan\n", "line 2: 'nan' is not a number"),
        ("a.csv", "u,v,penalty\na,b,1e999\n", "line 2: '1e999' is not a number"),
        ("a.csv", "u,v,prob\nc\na,b,-1\n", "line 3: the pair \\('a', 'b'\\) has the probability -1"),
        ("a.csv", "u,v,probability\ra,b,1.5\r", "line 2: .* probability 1.5"),
        ("a.csv", "u,v,penalty\na,b,\n", "line 2: the pair has no value"),
        ("a.csv", "u,v,penalty\na,,1\n", "line 2: there is a value, but a label is missing"),
        ("a.csv", 'u,v,penalty\na,b,1\n"a,c,1\n', "line 3: a quote is not closed"),
        ("a.csv", "u,v,penalty\na,b,0,5\n", "line 2: '5' is beyond the last column"),
        ("a.csv", "a,b,0.5\nb,c,1\n", "line 1: .*--values"),
        ("a.csv", "u,v,year\na,b,1999\n", "line 2: the column 'year' .*--values"),
        ("a.csv", "u;v;penalty\na;b;1.234\n", "line 2: .*--decimal"),
        ("a.csv", "u;v;penalty\na;b;1,5\nb;c;1.000\n", "line 3: .*another decimal mark"),
        ("a.csv", b"u,v\na,\xc3\xa9\nb,\xe9\n", "line 3: .*--encoding"),
        ("a.csv", b"u,v\na,b\nc,d\nlonger,row\n\0", "line 5: this is not text"),
        ("a.csv", b"u,v\na,\xe9\nb,\xc3\xa9\xc3\xa9\n", "line 2: .*--encoding"),
        ("a.csv", 'u,v,penalty\na,b,"1,200.5"\n', "line 2: .*thousands separators"),
        ("a.csv.gz", gzip.compress(CLEAN.encode())[:-9], "cut short"),
        ("a.xlsx", b"PK\x03\x04junk", "not a readable XLSX"),
        ("a.col", "e 1 2\n", "line 1: a DIMACS file needs"),
        ("a.col", "p edge 2 1\ne 1 3\n", "line 2: 'e 1 3' names a vertex outside"),
        ("a.col", "p edge 2 1\ne 1\n", "line 2: expected 'e VERTEX VERTEX'"),
        ("a.col", "p edge 2 1\ne 1 2\np edge 9000000000 1\n", "line 3: expected one line 'p edge"),
        ("a.col", "p edge 2 1\nq\n", "line 2: 'q' is not a DIMACS line"),
        ("a.col", "p edge 2000000000 1\ne 1 2\n", "line 1: 2,000,000,000 vertices are more than the limit"),
        ("a.rcp", "2 2\n0 1\n", "line 1: 2 rows are declared and 1 follow"),
        ("a.rcp", "2 2\n0 1\n3 0\n", "line 3: below the diagonal"),
        ("a.rcp", "900000000 2\n0 1\n", "line 1: the file is too short"),
    ],
)
def test_bad_input_names_the_file_the_line_and_the_cause(saved, name, text, message):
    with pytest.raises(rc.InputError, match=message) as raised:
        rc.read(saved(text, name))
    assert name in str(raised.value)


def test_limits_on_lines_and_nesting(saved):
    with pytest.raises(rc.InputError, match="line 2: the line is longer"):
        rc.read(saved("u,v\na," + "x" * (17 << 20)))
    with pytest.raises(rc.InputError, match="nested more than"):
        rc.read_coloring(saved('{"a":' + "[" * 100_000, "a.json"))


@pytest.mark.parametrize("word", ["edge", "edges", "col"])
def test_dimacs_quirks(saved, word):
    text = f"c start\r\np {word} 4 4\r\nn 1 7\r\ne 1 2\r\nc middle\r\ne 2 1\r\n\r\ne\t2 3 9\r\ne 3 2"
    instance = rc.read(saved(text, "graph.txt"))
    assert (instance.labels, instance.conflicts) == (tuple("1234"), [("1", "2"), ("2", "3")])


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.col", "p edge 3 9\ne 1 2\n", "line 1: 9 edges are declared and 1"),
        ("a.csv", "u,v\na,b\nb,Жизнь\n".encode("cp1251"), "line 3: read as Windows-1252"),
        ("a.col", "p edge 3 1\ne 2 2\n", "line 2: .*itself"),
        ("a.csv", "u,v\na,b\nc,c\n", "line 3: 'c' is paired with itself"),
    ],
)
def test_doubts_are_warnings(saved, name, text, message):
    with pytest.warns(rc.InputWarning, match=message):
        assert rc.read(saved(text, name)).n == 3


def test_a_matrix_is_recognized_whatever_its_name(saved):
    path = EXAMPLES / "paper" / "exams.rcp"
    for text in (path.read_text("utf-8"), path.read_text("utf-8").replace(" ", ",")):
        instance = rc.read(saved(text, "matrix.txt"))
        assert instance.colors == 4
        assert np.array_equal(instance.to_matrix(), rc.read(path).to_matrix())


@pytest.mark.parametrize(
    ("reader", "sample"),
    [
        (rc.read, CLEAN),
        (rc.read, "p edge 3 2\ne 1 2\ne 2 3\n"),
        (rc.read, "3 2\n0 1 2\n1 0 0.5\n0 0 0\n"),
        (rc.read_coloring, "vertex,color\na,0\nb,1\n"),
        (rc.read_coloring, '{"format_version": 1, "coloring": {"a": 0, "b": 1}}'),
        (lambda path: read_points(load(path), None, None), "name,x,y\na,0,1.5\nb,2,0\nc,1,1\n"),
        (lambda path: read_points(load(path), None, "precomputed"), ",a,b\na,0,1\nb,1,0\n"),
        (lambda path: read_schedule(load(path)), "id,start,end,delay\na,2026-01-01T09:00Z,2026-01-01 10:00+01:00,3\n"),
        (lambda path: read_enrolments(load(path), False), "student,exam\n1,a\n1,b\n"),
    ],
)
def test_mutated_files_are_read_or_refused_and_never_crash(saved, reader, sample):
    draws, read = random.Random(1), 0
    for _ in range(400):
        data = bytearray(sample.encode())
        for _ in range(draws.randint(1, 4)):
            at = draws.randrange(len(data) + 1)
            data[at : at + draws.choice([0, 0, 1, 5])] = draws.choice(
                [b"", *(bytes([c]) for c in b',;\t "\r\n.%e-09\xff{['), b"inf"]
            )
        with warnings.catch_warnings(), contextlib.suppress(rc.InputError):
            warnings.simplefilter("ignore", rc.InputWarning)
            read += reader(saved(bytes(data))) is not None
    assert 0 < read < 400
