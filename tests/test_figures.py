"""bench/figures.py, which rewrites the tables of docs/benchmarks.md."""

import importlib
import re
import sys

import pytest
from oracles import ROOT

PAGE = """Before.

<!-- table: genetic -->

Old genetic figures. *Commit 0000000.* <!-- end -->

Between.

<!-- table: itc -->

Old scores. *Commit 1111111.* <!-- end -->
"""


@pytest.fixture
def figures(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "bench")
    return importlib.import_module("figures")


@pytest.fixture
def page(figures, tmp_path, monkeypatch):
    if sys.platform != "linux":
        pytest.skip("the tables are measured on Linux")
    monkeypatch.setattr(figures, "PAGE", tmp_path / "benchmarks.md")
    figures.PAGE.write_text(PAGE, "utf-8")
    return figures.PAGE


def test_every_marker_has_a_table_and_every_table_has_its_markers(figures):
    text = figures.PAGE.read_text("utf-8")
    assert re.findall(r"<!-- table: (\S+) -->", text) == list(figures.TABLES)
    for name, table in figures.TABLES.items():
        text = figures.rewritten(text, name, "")
        module, function = table.function.split(".")
        assert f"def {function}(run: Run) -> Figures:" in (ROOT / "bench" / f"{module}.py").read_text("utf-8")
    assert "\n|" not in text.partition("\n## Data\n")[0], "a table stands outside the markers"


def test_only_the_named_table_is_rewritten(figures):
    assert figures.rewritten(PAGE, "itc", r"New \1.") == PAGE.replace("Old scores. *Commit 1111111.*", r"New \1.")


@pytest.mark.parametrize("text", ["", PAGE + PAGE, PAGE.replace("<!-- end -->", "", 1)], ids=["none", "two", "open"])
def test_broken_markers_are_refused(figures, text):
    with pytest.raises(ValueError, match="one pair of markers"):
        figures.rewritten(text, "genetic", "New.")


def test_a_table_is_written_with_its_source_and_one_without_data_is_left(figures, page, tmp_path, capsys):
    assert figures.main([str(tmp_path), "--only", "itc", "genetic"]) == 1
    new, _, rest = page.read_text("utf-8").partition("Between.")
    assert "| 50 | 18 | 46 | 1.54 |" in new
    assert figures.stamp(figures.TABLES["genetic"]) in new
    assert "0000000" not in new
    assert rest == PAGE.partition("Between.")[2]
    assert f"itc cannot be measured without the folder {tmp_path.resolve() / 'itc2007'}" in capsys.readouterr().err


def test_a_table_that_fails_is_left_and_the_next_is_measured(figures, page, tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(figures.TABLES, "itc", figures.Table("robust.no_such_function", 1))
    assert figures.main([str(tmp_path), "--only", "itc", "genetic"]) == 1
    assert "Old scores. *Commit 1111111.*" in page.read_text("utf-8")
    assert "Old genetic" not in page.read_text("utf-8")
    assert "left as they were: itc\n" in capsys.readouterr().err


def test_a_trial_writes_nothing(figures, page, tmp_path, capsys):
    assert figures.main([str(tmp_path), "--only", "genetic", "--trial"]) == 0
    assert "| 50 | 18 | 46 | 1.54 |" in capsys.readouterr().out
    assert page.read_text("utf-8") == PAGE


def test_a_table_that_never_ends_is_given_up(figures, page, tmp_path, capsys, monkeypatch):
    (tmp_path / "endless.py").write_text("import signal\n\ndef table(run):\n    signal.pause()\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(figures.TABLES, "itc", figures.Table("endless.table", 0))
    monkeypatch.setattr(figures, "SPARE_MINUTES", 0)
    assert figures.main([str(tmp_path), "--only", "itc"]) == 1
    assert "given up" in capsys.readouterr().err
    assert page.read_text("utf-8") == PAGE
