"""The check command."""

import argparse
from typing import Any

from .. import Evaluation, InputError, check
from ..checking import palette_of
from ..formats.colorings import names_in, read_colors_given
from ..formats.source import Source
from ..model.errors import counted
from ..model.palette import Palette
from . import options, rules
from .reading import add_table_options, read_instance, read_side
from .terminal import costliest, first_lines, listing, say_json, say_summary

IMPROPER = 1
MOST_RULES = 50


def register(commands: Any) -> None:
    about = "recount a coloring, and name the conflicts and rules that it breaks"
    example = (
        "solve examples/les_miserables.csv -c 7 --even -o plan.csv",
        "check examples/les_miserables.csv plan.csv -c 7 --even",
    )
    parser = options.add_command(commands, "check", "INPUT COLORING", about, *example)
    options.add_instance_argument(parser)
    parser.add_argument("coloring", metavar="COLORING", help="vertex,color rows, or a JSON result")
    rules.add_colors_option(parser, "colors, which matters where one may be empty", required=False)
    rules.add_rule_options(parser)
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    add_table_options(parser, instance=True)
    parser.set_defaults(run=run)


def _summary(evaluation: Evaluation) -> list[str]:
    line = "proper" if evaluation.proper else "not proper"
    line += f": {counted(evaluation.colors, 'color')}, rigidity {evaluation.rigidity:.6g}"
    if evaluation.objective not in (None, evaluation.rigidity):
        line += f", with the rules' costs {evaluation.objective:.6g}"
    lines = [line + ("" if evaluation.survival is None else f", survival probability {evaluation.survival:.4g}")]
    if pairs := evaluation.broken_conflicts:
        lines.append(f"broken conflicts ({len(pairs):,}): {listing((f'{u} and {v}' for u, v in pairs), 20, 90)}")
    broken = evaluation.broken_rules
    lines += first_lines((f"broken rule: {rule}" for rule in broken), len(broken), MOST_RULES, "broken rules")
    return lines + costliest(evaluation.costliest_pairs, "costliest pairs that share a color")


def run(args: argparse.Namespace) -> int:
    def read_plan(source: Source) -> tuple[Any, Any]:
        return read_colors_given(source, None if args.colors is None else Palette.of(args.colors)), names_in(source)

    if args.numbered is not None and args.colors is None:
        raise InputError("--numbered needs the number of colors; add -c N")
    instance = read_instance(args)
    rules.read_colors(args)
    coloring, names = read_side(args, "coloring", read_plan)
    args.colors = palette_of(coloring, names if args.colors is None else args.colors)
    given = rules.rule_options(args, instance.labels)
    try:
        evaluation = check(instance, coloring, args.colors, **given)
    except InputError as error:
        raise InputError(f"{args.coloring}: {error}") from error
    if args.json:
        say_json(evaluation.to_dict())
    else:
        say_summary(_summary(evaluation), "--json lists them all")
    return 0 if evaluation.proper else IMPROPER
