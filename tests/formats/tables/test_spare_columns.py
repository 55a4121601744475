"""What stands beside the data, and cells that a person would read without a thought."""

import networkx as nx
import openpyxl
import pytest

import robust_coloring as rc
from robust_coloring.applications.assign.reading import read_schedule
from robust_coloring.formats.source import load


def test_an_error_cell_matters_only_where_it_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in [("u", "v", "penalty", "lookup"), ("a", "b", 2, "#N/A"), ("b", "c", 3, "x")]:
        book.active.append(row)
    path = tmp_path / "pairs.xlsx"
    book.save(path)
    with pytest.warns(rc.InputWarning, match="cell D2.*ignored"):
        assert rc.read(path).to_matrix().sum() == 10
    for cell in ("A3", "C3"):
        before, book.active[cell] = book.active[cell].value, "#N/A"
        book.save(path)
        with pytest.raises(rc.InputError, match=f"cell {cell}"):
            rc.read(path)
        book.active[cell] = before


@pytest.mark.parametrize("minus", "\u2212\u2013\uff0d")
def test_a_typeset_minus_is_a_minus_in_numbers_only(saved, minus):
    instance = rc.read(saved(f"u,v,penalty\nx{minus}1,b,{minus}2.5\nb,c,3\n"))
    assert (instance.labels[0], instance.to_matrix()[0, 1]) == (f"x{minus}1", -2.5)


@pytest.mark.parametrize("heading", ["Notes", "Why", ""])
def test_notes_beside_a_matrix(cli, saved, heading):
    path = saved(f",Ann,Bo,Cy,{heading}\nAnn,0,2,3,ask her\nBo,2,0,4,\nCy,3,4,0,comes late\n")
    printed = cli("solve", path, "-c", 1, "--json")
    assert printed.json["rigidity"] == 9 and "notes beside the matrix are ignored" in printed.err


def test_kinds_of_pair_are_not_all_taken_for_conflicts(saved):
    text = "u,v,relation\na,b,{0}\nb,c,{1}\nc,d,{0}\n"
    assert rc.read(saved(text.format("Friends", "enemy"))).to_matrix()[1].tolist() == [-1, 0, float("inf"), 0]
    with pytest.raises(rc.InputError, match="may not all be of one kind"):
        rc.read(saved(text.format("spouse", "colleague")))
    assert len(rc.read(saved(text.format("together", "apart")), values="none").conflicts) == 3
    with pytest.warns(rc.InputWarning, match="EVERY pair"):
        rc.read(saved(text.format("przyjaciel", "wróg")))


def test_a_date_on_its_first_row_fills_down(saved):
    text = "date,id,start,end\n2026-03-01,a,09:00,10:00\n{},b,11:00,12:00\n2026-03-02,c,09:00,10:00\n,d,11:00,12:00\n"
    starts = [start for _, start, _ in read_schedule(load(saved(text.format("")))).tasks]
    assert [start - starts[0] for start in starts] == [0, 120, 1440, 1560]
    with pytest.raises(rc.InputError, match="line 5"):
        read_schedule(load(saved(text.format("2026-03-01"))))


@pytest.mark.parametrize("command", ["exams", "assign", "cluster", "groups"])
def test_a_foreign_format_is_named(cli, saved, command):
    assert "ITC 2007" in cli(command, saved("[Exams:2]\n60, 1, 2\n60, 2, 3\n", "set.exam"), "-c", 2).err


def test_a_graph_stands_for_an_instance():
    assert rc.solve(nx.cycle_graph(5), 2).status == "infeasible"
