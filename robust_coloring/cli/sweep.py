"""The sweep command."""

import argparse
import re
from typing import Any

from .. import InputError, Sweep, sweep
from ..applications.options import Command, Option
from ..applications.shared_options import BUDGET, CHANGES, RULES, keywords_of, output_options
from ..formats.output import suffix_of, write_json, write_table
from ..model.errors import counted
from ..plots.wording import ASSUMED
from .answer import BAD_INPUT, EXIT_STATUS, INTERRUPTED, hand_over, require_outputs
from .moves import moved_rows
from .options import INSTANCE, executor_for, request_of
from .reading import read_instance
from .showing import show
from .terminal import first_lines, say_what_was_read, with_input
from .watch import watching

MOST_STEPS = 100
COMMAND = Command(
    "sweep",
    "INPUT -c FROM:TO",
    "solve for each number of colors in a range",
    ["sweep examples/les_miserables.csv -c 6:9"],
    [INSTANCE],
    {
        "the colors": [Option("colors", "FROM:TO", "both included", is_required=True, is_keyword=False)],
        "rules": RULES,
        "solving": BUDGET,
        "output": (*output_options("the curve as .csv, .tsv or .xlsx, or every result as .json"), CHANGES),
    },
)


def _curve(found: Sweep) -> list[list[Any]]:
    names = ["colors", "status", "rigidity", "lower_bound"]
    if any(result.objective != result.rigidity for result in found.results):
        names.insert(3, "objective")
    if any(result.survival is not None for result in found.results):
        names.append("survival")
    return [names, *([getattr(result, name) for name in names] for result in found.results)]


def run(args: argparse.Namespace) -> int:
    ends = re.fullmatch(r"(\d{1,9})(?::(\d{1,9}))?", args.colors)
    if not ends or int(ends[1]) > int(ends[2] or ends[1]):
        raise InputError(f"-c must be FROM:TO, such as 4:8, not {args.colors!r}")
    require_outputs(args)
    instance, counts = read_instance(args), range(int(ends[1]), int(ends[2] or ends[1]) + 1)
    keywords = keywords_of(request_of(args, instance.labels), COMMAND.options)
    say_what_was_read()
    with executor_for(args) as executor, watching(None):
        found = sweep(instance, counts, executor=executor, **keywords)

    def write() -> None:
        if suffix_of(args.output or "") == ".json":
            write_json(args.output, with_input(found.to_dict()))
        elif args.output:
            write_table(args.output, _curve(found))

    def write_changes() -> None:
        if args.changes:
            rows = (
                (label, each.colors, *move)
                for each in found.results
                for label, *move in moved_rows(keywords["start"], each.coloring or {}, None)
            )
            write_table(args.changes, [("vertex", "colors", "from", "to"), *rows])

    def summary() -> list[str]:
        curve = _curve(found)
        table = ("".join(f"{v:>13.6g}" if isinstance(v, float) else f"{v or '-':>13}" for v in row) for row in curve)
        fewest = "no coloring found" if found.fewest_colors is None else f"fewest colors found: {found.fewest_colors}"
        fewest += f"; at least {counted(found.colors_lower_bound, 'is', 'are')} needed"
        lines = [fewest, *first_lines(table, 1 + len(found.results), 1 + MOST_STEPS, "rows")]
        return [*lines, f"survival holds {ASSUMED}"] if "survival" in curve[0] else lines

    written = hand_over(
        args, [write, write_changes, lambda: show(args, found, instance, summary)], found.to_dict, summary
    )
    statuses = {EXIT_STATUS[result.status] for result in found.results}
    if found.interrupted:
        return INTERRUPTED
    if not written:
        return BAD_INPUT
    return 0 if 0 in statuses else max(statuses)
