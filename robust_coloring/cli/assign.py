"""The assign command."""

import argparse
from typing import Any

from ..applications.assign.eligibility import NOT_CAPACITIES, needs_of
from ..applications.assign.reading import read_delays, read_schedule
from ..applications.assign.timing import TIMES
from ..formats.foreign import refuse_foreign
from ..formats.source import load
from ..model.errors import counted
from . import options, rules
from .answer import Answer, deliver, require_outputs, solving
from .reading import add_table_options, read_side, table_options
from .terminal import complain, details, moves, verdict

ASSUMED_DELAY = 0.1  # of the mean task's length, where nothing is known of delays


def register(commands: Any) -> None:
    about = "put tasks on resources so that delays cause the fewest collisions"
    examples = (
        "assign examples/flights.csv -c 12 --turnaround 20 --mean-delay 15 -o plan.csv",
        "assign examples/turns.csv -c examples/gates.csv --match zone --fits wingspan --mean-delay 15",
    )
    parser = options.add_command(commands, "assign", "TASKS -c N|FILE", about, *examples)
    about = "a task a row: its start, its end or duration, and perhaps an id, a date and a delay"
    parser.add_argument("input", metavar="TASKS", help=about)
    who = parser.add_argument_group("who may go where (repeatable; OF_TASK=OF_RESOURCE where the headings differ)")
    for flag, about in (("--match", "cell lists the task's value"), ("--fits", "number is at least the task's")):
        who.add_argument(flag, action="append", default=[], metavar="COLUMN", help=f"the resource's {about}")
    timing = parser.add_argument_group("time between tasks")
    unit = "in the file's unit, or in minutes for clock times and dates"
    timing.add_argument("--turnaround", type=float, default=0, metavar="T", help=f"needed between tasks, {unit}")
    delays = timing.add_mutually_exclusive_group()
    delays.add_argument("--mean-delay", type=float, metavar="T", help="delays are exponential with this mean")
    delays.add_argument("--delays", metavar="FILE", help="observed delays, one a row")
    options.add_solve_options(parser, "resources")
    about = "hhmm: 517 is 05:17; numbers: it is not; dmy or mdy: the order of a date such as 01/02/2026; repeatable"
    add_table_options(parser).add_argument("--times", choices=TIMES, action="append", help=about)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from ..applications import assign_tasks

    require_outputs(args)
    needs = needs_of(args.match, args.fits)
    refuse_foreign(source := load(args.input, **table_options(args)))
    schedule = read_schedule(source, args.times or (), [need.of_task for need in needs])
    rules.read_colors(args, NOT_CAPACITIES, [need.of_resource for need in needs])
    if getattr(args.colors, "capacities", None) is not None and args.sizes is None:
        complain("note", "a resource's capacity limits its number of tasks; for their size, give --fits SIZE=capacity")
    mean_delay, delays = args.mean_delay, None
    if mean_delay is None:
        delays = schedule.delays if args.delays is None else read_side(args, "delays", read_delays)
    if mean_delay is None and delays is None:
        mean_delay = ASSUMED_DELAY * sum(end - start for _, start, end in schedule.tasks) / len(schedule.tasks)
        complain("warning", f"assuming a mean delay of {mean_delay:.3g}; give --mean-delay or --delays")
    with solving(args, schedule.written) as given:
        own = {"turnaround": args.turnaround, "mean_delay": mean_delay, "delays": delays}
        plan = assign_tasks(schedule, args.colors, match=args.match, fits=args.fits, **own, **given)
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

    return deliver(args, Answer(result, plan.to_dict, rows, summary, plan, schedule))
