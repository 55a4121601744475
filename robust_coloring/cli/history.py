"""The history command."""

import argparse
from functools import partial

from ..applications import HistoryPlan
from ..applications.history.command import COMMAND as COMMAND
from ..applications.history.command import prepare
from ..formats.colorings import coloring_rows
from ..model.errors import counted
from ..plots.history_report import STEP_HEADINGS, basis, figures, step_rows
from .answer import Answer, deliver, opened, solved
from .moves import change_rows
from .terminal import details, moves, validity, verdict


def _summary(plan: HistoryPlan, start: str | None) -> list[str]:
    lines = verdict(plan.result, "estimated risk") if plan.broken_rules is None else validity(plan.broken_rules)
    if plan.outlook is not None:
        lines += [f"outlook, {basis(plan)}:", *(f"  {name}: {value}" for name, value in figures(plan).items())]
    if plan.steps:
        rows = [[heading.lower() for heading in STEP_HEADINGS], *step_rows(plan)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += ["  ".join(map(str.rjust, row, widths)) for row in rows]
        lines.append(f"with {counted(plan.result.colors, 'color')}:")
    start = start if plan.broken_rules is None else None
    return lines + details(plan.result, "color", "most at risk") + moves(plan.result, start)


def run(args: argparse.Namespace) -> int:
    request, source = opened(args)
    plan = solved(args, request, prepare(request, source))
    rows = partial(coloring_rows, plan.result.coloring or {}, plan.result.color_names)
    changes = partial(change_rows, request, plan.result)
    return deliver(args, Answer(plan, rows, partial(_summary, plan, args.start), None, changes=changes))
