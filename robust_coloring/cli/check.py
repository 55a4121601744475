"""The check command."""

import argparse
from typing import Any

from .. import Evaluation, InputError, check
from ..applications.options import Command, Option
from ..applications.shared_options import CHANGES, JSON, RULES, colors_options, keywords_of, read_colors
from ..checking import palette_of
from ..formats.colorings import read_colors_given
from ..formats.output import write_table
from ..formats.results import names_in
from ..formats.source import Source
from ..model.entries import colors_by_vertex
from ..model.errors import counted
from ..model.palette import Palette
from ..model.result import Coloring
from ..plots.wording import ASSUMED
from .answer import BROKEN, blaming
from .moves import moved_rows, require_changes
from .options import INSTANCE, request_of
from .reading import read_instance, read_side
from .terminal import costliest, first_lines, listing, say_json, say_summary

MOST_RULES = 50
COMMAND = Command(
    "check",
    "INPUT COLORING",
    "recount a coloring, and name the conflicts and rules that it breaks",
    [
        "solve examples/les_miserables.csv -c 7 --even -o plan.csv",
        "check examples/les_miserables.csv plan.csv -c 7 --even",
    ],
    [INSTANCE, Option("coloring", "COLORING", "vertex,color rows, or a JSON result")],
    {
        "the colors": colors_options("their number, which matters where one may be empty; or a file with a name a row"),
        "rules": RULES,
        "output": [JSON, CHANGES],
    },
)


def _summary(evaluation: Evaluation) -> list[str]:
    line = "proper" if evaluation.proper else "not proper"
    line += f": {counted(evaluation.colors, 'color')}, rigidity {evaluation.rigidity:.6g}"
    if evaluation.objective not in (None, evaluation.rigidity):
        line += f", with the rules' costs {evaluation.objective:.6g}"
    lines = [
        line + ("" if evaluation.survival is None else f", survival probability {evaluation.survival:.4g} {ASSUMED}")
    ]
    pairs = evaluation.broken_conflicts
    if pairs:
        lines.append(f"broken conflicts ({len(pairs):,}): {listing((f'{u} and {v}' for u, v in pairs), 20, 90)}")
    broken = evaluation.broken_rules
    lines += first_lines((f"broken rule: {rule}" for rule in broken), len(broken), MOST_RULES, "broken rules")
    return lines + costliest(evaluation.costliest_pairs, "costliest pairs that share a color")


def run(args: argparse.Namespace) -> int:
    def read_plan(source: Source) -> tuple[Any, Any]:
        with request.advising_on_names():
            return read_colors_given(source, None if colors is None else Palette.of(colors)), names_in(source)

    if args.numbered is not None and args.colors is None:
        raise InputError("--numbered needs the number of colors; add -c N")
    require_changes(args)
    instance = read_instance(args)
    request = request_of(args, instance.labels)
    colors = read_colors(request)
    coloring, names = read_side(args, "coloring", read_plan)
    request.colors = palette_of(coloring, names if colors is None else colors)
    rules = keywords_of(request, RULES)
    with blaming(args.coloring):
        evaluation = check(instance, coloring, request.colors, **rules)
    if args.changes is not None:
        now = colors_by_vertex(instance, coloring, "the coloring", request.palette, lenient=True)
        moved = moved_rows(rules["start"], Coloring.of(instance.labels, now), request.palette.names)
        write_table(args.changes, [("vertex", "from", "to"), *moved])
    if args.json:
        say_json(evaluation.to_dict())
    else:
        say_summary(_summary(evaluation), "--json lists them all")
    return 0 if evaluation.proper else BROKEN
