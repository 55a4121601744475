"""A workbook's cells mean what they show."""

import datetime
import math

import pytest

import robust_coloring as rc
from robust_coloring.formats.graphs.pairs import read_pairs
from robust_coloring.formats.palettes import as_palette, read_palette
from robust_coloring.formats.source import load

openpyxl = pytest.importorskip("openpyxl")
DAY, NINE, TWO = datetime.datetime(2027, 5, 10), datetime.time(9), datetime.time(14)
PERIODS = [["date", "start"], [DAY, NINE], [DAY, TWO]]


@pytest.fixture
def book(tmp_path):
    def save(rows, name="book.xlsx", *, last_format=None, from_1904=False):
        made = openpyxl.Workbook()
        if from_1904:
            made.epoch = datetime.datetime(1904, 1, 1)
        for row in rows:
            made.active.append(row)
        if last_format:
            made.active.cell(len(rows), len(rows[-1])).number_format = last_format
        made.save(tmp_path / name)
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("value", "number_format"),
    [(0.01, "0%"), (0.01, '0.0%" more";0'), (1, '0"%"'), (1, r"0\%"), (1, '0" %";0%'), (0.01, "0.00_%")],
)
def test_only_a_true_percent_format_multiplies(book, value, number_format):
    instance = rc.read(book([["u", "v", "probability"], ["a", "b", value]], last_format=number_format))
    assert rc.check(instance, {"a": 0, "b": 0}).survival == pytest.approx(0.99)


def test_both_infinities_are_written(tmp_path):
    pairs = [("a", "b", -math.inf), ("b", "c", math.inf), ("c", "d", 2)]
    rc.write(rc.Instance.from_pairs(pairs), tmp_path / "pairs.xlsx")
    assert {row[2] for row in openpyxl.load_workbook(tmp_path / "pairs.xlsx").active.values} >= {"-inf", "inf", 2}
    assert not rc.check(rc.read(tmp_path / "pairs.xlsx"), {"a": 0, "b": 1, "c": 2, "d": 3}).proper


def test_negative_numbers_in_records_stay_numbers():
    records = [{"u": "a", "v": "b", "penalty": -math.inf}, {"u": "b", "v": "c", "penalty": -1e-05}]
    instance = read_pairs(load(records), None)
    assert rc.check(instance, dict.fromkeys("abc", 0)).objective == -1e-05
    assert not rc.check(instance, {"a": 0, "b": 1, "c": 1}).proper


def test_real_dates_name_periods_plainly(book):
    records = [dict(zip(PERIODS[0], row, strict=True)) for row in PERIODS[1:]]
    names = ("2027-05-10 09:00", "2027-05-10 14:00")
    assert read_palette(load(book(PERIODS))).names == as_palette(records).names == names


@pytest.mark.parametrize(
    "pin",
    [
        [["exam", "period"], ["Art", "2027-05-10 14:00"]],
        [["exam", "period"], ["Art", "2027-05-10 00:00:00 14:00:00"]],  # as earlier versions wrote it
        [["exam", "period"], ["Art", DAY.replace(hour=14)]],
        [["exam", "date", "start"], ["Art", DAY, TWO]],
    ],
)
@pytest.mark.parametrize("is_text", [False, True])
def test_a_pin_finds_its_period_however_each_is_typed(cli, saved, book, pin, is_text):
    periods = saved("date,start\n2027-05-10,09:00\n2027-05-10,14:00\n", "p.csv") if is_text else book(PERIODS)
    enrolments = saved("student,exam\nAnn,Art\nAnn,Law\n")
    found = cli("exams", enrolments, "-c", periods, "--pin", book(pin, "pin.xlsx"), "--iterations", 1000, "--json")
    assert found.json["coloring"] == {"Art": 1, "Law": 0}


@pytest.mark.parametrize(("serial", "from_1904"), [(46517, False), (45055, True), (DAY, True)])
def test_serial_numbers_count_from_the_workbooks_own_day(cli, book, serial, from_1904):
    periods = book([["date", "start"], [serial, "09:00"], [serial, "14:00"]], from_1904=from_1904)
    assert read_palette(load(periods)).names[0] == "2027-05-10 09:00"
    roster = book([["name", "born"], ["a", serial], ["b", serial]], from_1904=from_1904)
    assert cli("groups", roster, "-c", 1, "--mix", "born", "--json").json["make_up"] == [[{"born": "2027-05-10"}]]


@pytest.mark.parametrize(("serial", "from_1904"), [(46517, False), (45055, True)])
def test_the_times_of_tasks_count_from_the_workbooks_own_day(cli, book, tmp_path, serial, from_1904):
    rows = [["id", "date", "start", "end"], ["a", serial, "09:00", "10:00"], ["b", "2027-05-10", "09:30", "11:00"]]
    assert cli("assign", book(rows, from_1904=from_1904), "-c", 2, "--json").json["resources_needed"] == 2
