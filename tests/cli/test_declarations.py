"""The calls, the flags and the help all agree with what each command declares, and with what was released."""

import inspect
import json
import re
from pathlib import Path

import pytest

import robust_coloring as rc
from robust_coloring import applications
from robust_coloring.applications.common import Rules, SolveOptions
from robust_coloring.applications.options import Request
from robust_coloring.cli import assign, cluster, exams, groups, maps, solve
from robust_coloring.cli.main import build_parser
from robust_coloring.formats.source import Source

# Recorded from the last release. Each flag has its shortest abbreviation, the name that it sets, and samples of
# the words after it with what they set that to, when the flag is given twice. Add to this file; never change it.
RELEASED = json.loads(Path(__file__).with_name("released_flags.json").read_text())
CALLS = {
    groups: applications.form_groups,
    exams: applications.schedule_exams,
    assign: applications.assign_tasks,
    cluster: applications.cluster_points,
    maps: applications.color_map,
    solve: rc.solve,
}
ONLY_IN_PYTHON = {"columns", "days", "labels", "callback", "executor", "on_interrupt", "relations", "quotas"}


def keywords(call):
    return {name for name, each in inspect.signature(call).parameters.items() if each.kind is each.KEYWORD_ONLY}


def help_of(cli, capsys, command):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    return " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("command", RELEASED)
def test_released_flags_and_their_abbreviations_mean_the_same(command):
    parser = build_parser()
    for flag, (shortest, name, samples) in RELEASED[command]["flags"].items():
        for typed in (flag[:length] for length in range(len(shortest), len(flag) + 1)):
            for words, value in samples:
                args = parser.parse_args([command, *RELEASED[command]["needs"], typed, *words, typed, *words])
                assert json.loads(json.dumps(getattr(args, name))) == value, typed


@pytest.mark.parametrize("module", CALLS, ids=lambda module: module.COMMAND.name)
def test_the_options_are_the_keywords_of_the_call(module):
    options, taken = module.COMMAND.options, keywords(CALLS[module]) | keywords(rc.solve)
    assert len({option.name for option in options}) == len(options)
    assert {option.name for option in options if option.is_keyword} - taken == {"apart", "before"}  # the relations
    assert taken - {option.name for option in options} <= ONLY_IN_PYTHON | {"layout", "repeats"}


def test_the_applications_pass_on_every_keyword_of_solve_with_its_default():
    parameters = inspect.signature(rc.solve).parameters
    passed = keywords(rc.solve) - {"time_limit", "iterations", "seed", "threads"}
    assert SolveOptions().keywords(Rules()) == {name: parameters[name].default for name in passed}


@pytest.mark.parametrize("name", ["mixx", "time_limits"])
def test_a_misspelt_keyword_is_named(name):
    with pytest.raises(TypeError, match=name):
        applications.form_groups(["Ann", "Bo"], 2, **{name: 1})


@pytest.mark.parametrize("module", CALLS, ids=lambda module: module.COMMAND.name)
def test_an_option_with_a_reader_is_known_to_name_a_file(module):
    assert all(re.search("FILE|PLAN", option.takes) for option in module.COMMAND.options if option.read)


@pytest.mark.parametrize("command", ["groups", "exams", "assign", "cluster", "map"])
def test_the_help_of_an_application_is_in_its_own_words(cli, capsys, command):
    text = re.sub(r"--color[\w-]+|robust-coloring", "", help_of(cli, capsys, command))
    assert re.findall(r"\b(?:vertex|vertices|population|mutation|ga)\b|[{}]", text) == []
    assert command == "map" or "color" not in text


def test_the_help_leaves_out_only_what_does_not_apply(cli, capsys):
    assert "--pin FILE exam,period rows" in help_of(cli, capsys, "exams")
    text = help_of(cli, capsys, "cluster")
    assert "--method auto|search|exact " in text and "--move-cost" not in text
    text = help_of(cli, capsys, "solve")
    assert "|ga " in text and "--population" in text


def test_a_hidden_option_still_works(cli, saved):
    words = ("-c", 2, "--method", "ga", "--population", 4, "--iterations", 2, "--json")
    assert cli("map", saved("region,neighbor\na,b\nb,c\n"), *words).json["method"] == "ga"


def test_a_declaration_needs_no_command_line():
    files = {"pins": b"person,group\nAnn,Team 2\n", "roster": b"name,year\nAnn,1\nBo,2\nCy,1\nDi,2\n"}
    given = {"size": 2, "numbered": "Team", "within": ["year"], "pin": "pins"}
    request = Request(given, lambda _, reader, name: reader(Source(name, files[name])), groups.COMMAND.words)
    plan = groups.prepare(request, Source("roster", files["roster"]))()
    assert plan.result.classes == (("Bo", "Di"), ("Ann", "Cy"))
