"""The check command."""

import argparse
from typing import Any

from .. import InputError, check, read_coloring
from . import options
from .terminal import costliest, listing, say, say_json

IMPROPER = 1


def register(commands: Any) -> None:
    parser = commands.add_parser("check", help="recount a coloring and name the conflicts that it breaks")
    options.add_instance_argument(parser)
    parser.add_argument("coloring", help="vertex,color rows, or a JSON result")
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    options.add_table_options(parser, instance=True)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    instance, coloring = options.read_instance(args), read_coloring(args.coloring)
    try:
        evaluation = check(instance, coloring)
    except InputError as error:
        raise InputError(f"{args.coloring}: {error}") from error
    if args.json:
        say_json(evaluation.to_dict())
    else:
        line = "proper" if evaluation.proper else "not proper"
        line += f": {evaluation.colors} colors, rigidity {evaluation.rigidity:.6g}"
        say([line + ("" if evaluation.survival is None else f", survival probability {evaluation.survival:.4g}")])
        if broken := evaluation.broken_conflicts:
            say([f"broken conflicts ({len(broken):,}): {listing((f'{u} and {v}' for u, v in broken), 20)}"])
        say(costliest(evaluation.costliest_pairs, "costliest pairs that share a color"))
    return 0 if evaluation.proper else IMPROPER
