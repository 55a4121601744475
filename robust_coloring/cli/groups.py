"""The groups command."""

import argparse
from typing import Any

from ..applications.groups.command import COMMAND as COMMAND
from ..applications.groups.command import prepare
from ..applications.groups.result import plan_rows
from ..formats.colorings import coloring_json
from ..formats.output import suffix_of, write_json, write_table
from .answer import Answer, deliver, opened, solved
from .groups_summary import summary


def run(args: argparse.Namespace) -> int:
    request, source = opened(args)

    def keep(better: Any) -> None:
        names, rounds = request.palette.names, better.rounds
        if suffix_of(args.output) == ".json":
            write_json(args.output, coloring_json(rounds[0], names) | {"rounds": rounds})
        else:
            write_table(args.output, plan_rows(request.subject.names, rounds, names))

    plan = solved(args, request, prepare(request, source), keep)
    return deliver(args, Answer(plan, plan.rows, lambda: summary(plan, args), request.subject))
