"""The groups command."""

import argparse
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ..applications import Grouping
from ..applications.groups.command import COMMAND as COMMAND
from ..applications.groups.command import prepare
from ..applications.groups.result import plan_rows
from ..formats.colorings import coloring_json
from ..formats.output import suffix_of, write_json, write_table
from .answer import Answer, deliver, opened, solved
from .groups_summary import summary
from .moves import moved_rows


def _change_rows(starts: Sequence[Any], plan: Grouping) -> Iterator[Sequence[object]]:
    has_rounds = len(plan.rounds) > 1
    yield ("name", "round", "from", "to") if has_rounds else ("name", "from", "to")
    for number, (start, groups) in enumerate(zip(starts, plan.rounds, strict=False), 1):
        now = {person: groups.get(person) for person in plan.people}
        for name, *move in moved_rows(start, now, plan.result.color_names):
            yield (name, number, *move) if has_rounds else (name, *move)


def run(args: argparse.Namespace) -> int:
    request, source = opened(args)

    def keep(better: Any) -> None:
        names, rounds = request.palette.names, better.rounds
        if suffix_of(args.output) == ".json":
            write_json(args.output, coloring_json(rounds[0], names) | {"rounds": rounds})
        else:
            write_table(args.output, plan_rows(request.subject.names, rounds, names))

    plan = solved(args, request, prepare(request, source), keep)
    changes = partial(_change_rows, request.keywords.get("start", ()), plan)
    return deliver(args, Answer(plan, plan.rows, lambda: summary(plan, args), request.subject, changes=changes))
