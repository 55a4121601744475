"""The solve command."""

import argparse
from functools import partial

from .. import InputError, export_milp, solve
from ..applications.options import Command, Output
from ..applications.shared_options import CHANGES, RULES, colors_options, keywords_of, read_colors, with_shared
from ..formats.colorings import coloring_rows
from ..model.errors import warn
from ..model.result import FORMAT_VERSION
from .answer import Answer, deliver, require_outputs, solved
from .moves import change_rows
from .options import INSTANCE, request_of
from .reading import read_instance
from .terminal import details, moves, say_json, say_what_was_read, verdict

COMMAND = Command(
    "solve",
    "INPUT -c N|FILE",
    "find the proper coloring of least rigidity",
    ["solve examples/les_miserables.csv -c 7 --even -o plan.csv"],
    [INSTANCE],
    with_shared(
        {"the colors": colors_options("their number, unless the input gives it; or a file with a name a row")},
        CHANGES,
        Output("export", "FILE", "write the paper's programme, .lp or .mps, and do not solve"),
    ),
)


def run(args: argparse.Namespace) -> int:
    require_outputs(args)
    instance = read_instance(args)
    request = request_of(args, instance.labels)
    if request.given.setdefault("colors", instance.colors) is None:
        raise InputError(f"{args.input}: the file does not give the number of colors; add -c N")
    colors = read_colors(request)
    if args.export is not None:
        request.refuse(["changes"], "--export solves nothing")
        for path in filter(None, (args.output, args.plot)):
            warn(f"--export solves nothing, so {path} is not written")
        rules = keywords_of(request, RULES)
        say_what_was_read()
        export_milp(instance, colors, args.export, **rules)
        if args.json:
            say_json({"format_version": FORMAT_VERSION, "exported": args.export})
        return 0
    result = solved(args, request, partial(solve, instance, colors, **keywords_of(request, COMMAND.options)))

    def summary() -> list[str]:
        classes = details(result, "color", "costliest pairs that share a color")
        return verdict(result) + classes + moves(result, args.start)

    rows = partial(coloring_rows, result.coloring or {}, result.color_names)
    return deliver(args, Answer(result, rows, summary, instance, changes=partial(change_rows, request, result)))
