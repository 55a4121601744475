"""The cluster command."""

import argparse
from dataclasses import replace

from ..applications.cluster.command import COMMAND as COMMAND
from ..applications.cluster.command import prepare
from ..applications.common import numbered
from .answer import Answer, deliver, opened, solved
from .moves import change_rows
from .terminal import details, moves, verdict


def run(args: argparse.Namespace) -> int:
    request, source = opened(args)
    found = solved(args, request, prepare(request, source))
    if args.diameter is not None and args.numbered is not None and found.result.coloring is not None:
        names = numbered(found.result.colors, args.numbered).names
        others = tuple(replace(each, color_names=names) for each in found.result.alternatives)
        found = replace(found, result=replace(found.result, color_names=names, alternatives=others))

    def summary() -> list[str]:
        measure = "diameter" if args.threshold is None else "rigidity"
        if args.diameter is not None:
            measure = "clusters"
        lines = verdict(found.result, measure)
        if measure != "diameter" and found.diameter is not None:
            lines.append(f"diameter {found.diameter:.6g}")
        return lines + details(found.result, "cluster", "") + moves(found.result, args.start)

    answer = Answer(found, found.rows, summary, request.subject, changes=lambda: change_rows(request, found.result))
    return deliver(args, answer)
