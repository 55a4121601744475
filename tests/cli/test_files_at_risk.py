"""No output replaces an input or another output."""

import argparse
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from robust_coloring.cli.main import build_parser
from robust_coloring.cli.paths import reads, writes

COMMANDS = next(each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction)).choices
needs_links = pytest.mark.skipif(sys.platform == "win32", reason="making a link takes a privilege there")
PAIRS = "u,v\na,b\nb,c\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_output_is_kept_from_every_other_file(cli, saved, command):
    actions = COMMANDS[command]._actions
    positions = [each for each in actions if not each.option_strings]
    required = [
        word for each in actions if each.option_strings and each.required for word in (each.option_strings[0], 2)
    ]
    for output in filter(writes, actions):
        for other in (each for each in actions if each is not output and (reads(each) or writes(each))):
            if (other.dest, output.dest) == ("start", "output") or (writes(other) and other.const):
                continue
            mine = saved("mine", f"mine{output.const or '.csv'}").name
            words = [mine if each is other else "other.csv" for each in positions] + required
            words += [other.option_strings[0], mine] if other.option_strings else []
            printed = cli(command, *words, output.option_strings[0], "." if output.const else f"./{mine}")
            assert (printed.status, "would be lost" in printed.err) == (2, True), (output.dest, other.dest)
            assert Path(mine).read_text() == "mine"


def test_an_option_that_writes_says_so():
    for parser in COMMANDS.values():
        assert [a.dest for a in parser._actions if reads(a) and re.match("(also )?writes? ", a.help or "")] == []


@needs_links
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_link_is_the_same_file(cli, saved, link):
    link(saved("a,0\n", "pins.csv"), "plan.csv")
    printed = cli("solve", saved(PAIRS), "-c", 2, "--pin", "pins.csv", "-o", "plan.csv")
    assert "given to --pin" in printed.err and Path("pins.csv").read_text() == "a,0\n"


@needs_links
def test_two_outputs_need_two_names(cli, saved):
    os.symlink(".", "here")
    printed = cli("bench", saved(PAIRS), "-c", 2, "--markdown", "table.txt", "--latex", "here/table.txt")
    assert (printed.status, "given to --markdown" in printed.err, Path("table.txt").exists()) == (2, True, False)
    assert cli("bench", "input.csv", "-c", 2, "--markdown", os.devnull, "--latex", os.devnull).status == 0
    assert "given to --markdown" in cli("bench", "input.csv", "--markdown", "out/a.json", "--save", "out").err


def test_only_the_start_is_replaced_and_only_if_it_is_nothing_else(cli, saved):
    words = ["solve", saved(PAIRS), "-c", 2, "--start", saved("a,1\n", "plan.csv"), "-o", "plan.csv"]
    assert cli(*words, "--pin", "plan.csv").status == 2
    assert cli(*words).status == 0 and Path("plan.csv").read_text().count("\n") == 4


def test_the_instances_in_a_folder_are_inputs(cli, saved):
    Path("cases").mkdir()
    saved(PAIRS, "cases/path.csv")
    for flag in ("-o", "--markdown", "--latex"):
        assert "this is the input" in cli("bench", "cases", "-c", 2, flag, "cases/path.csv").err
    assert Path("cases/path.csv").read_text() == PAIRS


def test_standard_input_is_read_once(cli):
    assert "only once" in cli("solve", "-", "-c", 2, "--pin", "-").err


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the size of files")
@pytest.mark.parametrize("vertices", [4, 3000])
def test_a_workbook_that_cannot_be_written_gives_the_error_alone(saved, tmp_path, vertices):
    pytest.importorskip("openpyxl")
    pairs = saved("u,v\n" + "".join(f"v{v},v{v + 1}\n" for v in range(vertices - 1)))
    program = "import resource as r, sys; r.setrlimit(r.RLIMIT_FSIZE, (2000, 2000))\n"
    program += "from robust_coloring.cli.main import main; sys.exit(main())"
    words = [sys.executable, "-Bc", program, "solve", pairs, "-c", "2", "-o", tmp_path / "plan.xlsx"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 2 and done.stdout.startswith("optimal")
    assert [line.split(": ")[1] for line in done.stderr.splitlines()] == ["read", "error"]
