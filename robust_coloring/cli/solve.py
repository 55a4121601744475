"""The solve command."""

import argparse
from typing import Any

from .. import InputError, export_milp, solve
from ..formats.colorings import coloring_rows
from ..model.result import FORMAT_VERSION
from . import options, rules
from .answer import Answer, deliver, require_outputs, solving
from .paths import add_output
from .reading import add_table_options, read_instance
from .terminal import details, moves, say_json, say_what_was_read, verdict


def register(commands: Any) -> None:
    example = "solve examples/les_miserables.csv -c 7 --even -o plan.csv"
    parser = options.add_command(
        commands, "solve", "INPUT -c N|FILE", "find the proper coloring of least rigidity", example
    )
    options.add_instance_argument(parser)
    output = options.add_solve_options(parser, "colors, unless the file gives it", required=False)
    add_output(output, "--export", help="write the paper's programme, .lp or .mps, and do not solve")
    add_table_options(parser, instance=True)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    require_outputs(args)
    instance = read_instance(args)
    if (colors := instance.colors if args.colors is None else args.colors) is None:
        raise InputError(f"{args.input}: the file does not give the number of colors; add -c N")
    args.colors = colors
    rules.read_colors(args)
    if args.export is not None:
        side = rules.rule_options(args, instance.labels)
        say_what_was_read()
        export_milp(instance, args.colors, args.export, **side)
        if args.json:
            say_json({"format_version": FORMAT_VERSION, "exported": args.export})
        return 0
    with solving(args, instance.labels) as given:
        result = solve(instance, args.colors, **given)

    def summary() -> list[str]:
        classes = details(result, "color", "costliest pairs that share a color")
        return verdict(result) + classes + moves(result, args.start)

    def rows() -> Any:
        return coloring_rows(result.coloring or {}, result.color_names)

    return deliver(args, Answer(result, result.to_dict, rows, summary, result, instance))
