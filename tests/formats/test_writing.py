import csv
import os
import sys

import numpy as np
import openpyxl
import pytest
from oracles import STORAGES, random_problem

import robust_coloring as rc
from robust_coloring.formats.output import replacing

AWKWARD = [
    "=1+1",
    "+x",
    "-5",
    "-a",
    "@b",
    "'=c",
    "'plain",
    "007",
    'a "b", c;d',
    "Zoë",
    "\x1b[31m",
    "two\nlines",
    "vertex",
]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json", "csv.gz"])
def test_labels_come_back_as_they_were(tmp_path, suffix):
    coloring = {label: i for i, label in enumerate(AWKWARD)}
    rc.write(coloring, tmp_path / f"plan.{suffix}")
    assert rc.read_coloring(tmp_path / f"plan.{suffix}") == coloring


def test_a_formula_stays_text(tmp_path):
    rc.write({"=1+1": 0}, tmp_path / "plan.csv")
    rc.write({"=1+1": 0}, tmp_path / "plan.xlsx")
    assert list(csv.reader((tmp_path / "plan.csv").read_text().splitlines()))[1] == ["'=1+1", "0"]
    cell = openpyxl.load_workbook(tmp_path / "plan.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize("storage", STORAGES)
def test_instances_come_back_as_they_were(tmp_path, storage):
    for seed in range(20):
        instance = random_problem(seed, storage).instance
        rc.write(instance, tmp_path / "instance.csv")
        back = rc.read(tmp_path / "instance.csv")
        assert back.labels == tuple(map(str, instance.labels))
        assert np.array_equal(back.to_matrix(), instance.to_matrix())


def test_a_result_comes_back_whole(tmp_path):
    result = rc.solve(rc.Instance.from_pairs([("a", "b", 0.5), ("b", "c", 0.2), ("a", "c", 1)], probabilities=True), 2)
    rc.write(result, tmp_path / "result.json")
    assert rc.read_result(tmp_path / "result.json") == result


def test_a_failed_write_leaves_the_old_file_and_nothing_else(saved, tmp_path):
    path = saved("old")
    with pytest.raises(rc.InputError, match="No space"), replacing(path) as file:
        file.write(b"half")
        raise OSError(28, "No space left on device")
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", [path.name])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has other links and permissions")
def test_writing_keeps_links_and_permissions(saved, tmp_path):
    path = saved("old")
    path.chmod(0o640)
    (tmp_path / "link.csv").symlink_to(path)
    rc.write({"a": 0}, tmp_path / "link.csv")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("vertex,color\na,0\n", 0o640)
