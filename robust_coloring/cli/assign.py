"""The assign command."""

import argparse

from ..applications.assign.command import COMMAND as COMMAND
from ..applications.assign.command import prepare
from ..model.errors import counted
from .answer import Answer, deliver, opened, solved
from .moves import change_rows
from .terminal import complain, details, moves, verdict


def run(args: argparse.Namespace) -> int:
    request, source = opened(args)
    assign = prepare(request, source)
    if request.palette.capacities is not None and args.sizes is None:
        complain("note", "a resource's capacity limits its number of tasks; for their size, give --fits SIZE=capacity")
    plan, schedule = solved(args, request, assign), request.subject
    result = plan.result

    def rows() -> list[tuple[object, ...]]:
        coloring, names = result.coloring or {}, result.color_names
        shown = range(result.colors) if names is None else [str(name) for name in names]
        ordered = sorted(schedule.tasks, key=lambda task: (coloring[task[0]], task[1]))
        body = [(label, shown[coloring[label]], *schedule.written[label]) for label, *_ in ordered]
        return [("task", "resource", "start", "end"), *body]

    def summary() -> list[str]:
        needed = f"at least {counted(plan.resources_needed, 'resource is', 'resources are')} needed"
        needed += "" if plan.resources_needed_is_exact else "; under these rules that is only a lower bound"
        resources = details(result, "resource", "most at risk")
        return [*verdict(result, "expected collisions"), needed, *resources, *moves(result, args.start)]

    return deliver(args, Answer(plan, rows, summary, schedule, changes=lambda: change_rows(request, result)))
