import subprocess
import sys

import pytest
from oracles import random_matrix

import robust_coloring as rc
from robust_coloring.methods.highs import process


def test_the_real_process_proves_sixty_vertices_and_prints_nothing(capfd):
    instance = rc.Instance.from_matrix(random_matrix(60, 1) * 1e-7)
    result = rc.solve(instance, 16, method="exact")
    assert result.status == "optimal"
    assert result.rigidity <= rc.solve(instance, 16, method="search").rigidity * (1 + 1e-9)
    assert capfd.readouterr() == ("", "")


def test_highs_is_stopped_at_the_time_limit_with_the_best_so_far():
    instance = rc.Instance.from_matrix(random_matrix(60, 1))
    start = rc.solve(instance, 16, method="search", iterations=0).coloring
    result = rc.solve(instance, 16, method="milp", time_limit=1, start=start)
    assert (result.status, result.stop_reason) == ("feasible", "time_limit")


def test_a_solver_process_that_dies_costs_only_the_proof(monkeypatch):
    monkeypatch.setattr(process, "_CHILD", "raise SystemExit(1)")
    result = rc.solve(rc.Instance.from_matrix(random_matrix(20, 1)), 8, method="milp")
    assert result.status == "feasible"
    assert "stopped early" in result.reason


def test_highs_never_enters_the_callers_process():
    code = (
        "import sys, robust_coloring as rc;"
        "instance = rc.Instance.from_pairs([(0, 1, 2), (1, 2, 3), (0, 2, 4), (2, 3, 1)]);"
        "assert rc.solve(instance, 2, method='milp').status == 'optimal';"
        "assert 'highspy' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.fixture
def frozen(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("the program was started again"))


def test_a_frozen_program_never_starts_itself_and_keeps_the_proof(frozen, capfd):
    result = rc.solve(rc.Instance.from_matrix(random_matrix(7, 1, 0)), 2, method="milp")
    assert (result.status, result.reason, capfd.readouterr()) == ("optimal", None, ("", ""))


def test_in_a_frozen_program_highs_heeds_the_clock_and_the_callback(frozen):
    instance = rc.Instance.from_matrix(random_matrix(16, 1, 0))
    assert rc.solve(instance, 3, method="milp", time_limit=0.3).stop_reason == "time_limit"
    seen = []
    result = rc.solve(instance, 3, method="milp", callback=lambda found: seen.append(found) or len(seen) > 1)
    assert (result.stop_reason, len(seen)) == ("callback", 2)


def test_a_frozen_program_that_has_or_tools_does_without_highs(frozen, monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    result = rc.solve(rc.Instance.from_matrix(random_matrix(20, 1)), 8, method="milp")
    assert result.status == "feasible"
    assert "OR-Tools" in result.reason


@pytest.mark.parametrize(("host", "arguments"), [("planner", ["planner"]), ("python3", []), ("", [])])
def test_a_host_program_is_not_taken_for_python(monkeypatch, tmp_path, host, arguments):
    monkeypatch.setattr(sys, "executable", host and str(tmp_path / host))
    monkeypatch.setattr(sys, "orig_argv", arguments)
    assert process.known_python() not in (None, sys.executable)
    assert rc.solve(rc.Instance.from_matrix(random_matrix(7, 1, 0)), 2, method="milp").status == "optimal"


@pytest.mark.parametrize("flush", [True, False])
def test_lines_printed_as_python_starts_do_not_lose_the_proof(monkeypatch, flush):
    # This runs before any of our code, as sitecustomize and .pth files do.
    noise = f"print('welcome'); print('no line end', end='', flush={flush});"
    monkeypatch.setattr(process, "_CHILD", noise + process._CHILD)
    result = rc.solve(rc.Instance.from_matrix(random_matrix(7, 1, 0)), 2, method="milp")
    assert (result.status, result.reason) == ("optimal", None)
