"""The files and options of `assign`, and the call that they make."""

from functools import partial

from ...formats.foreign import refuse_foreign
from ...formats.source import Source
from ...model.errors import InputError, warn
from ..options import Command, Option, Request
from ..shared_options import CHANGES, OF_THE_PAPER, colors_options, keywords_of, read_colors, with_shared
from .assignment import WORDS, Assignment, assign_tasks
from .eligibility import NOT_CAPACITIES, needs_of
from .reading import read_delays, read_schedule
from .roles import SCHEDULE
from .timing import TIMES

ASSUMED_DELAY = 0.1  # of the mean task's length, where nothing is known of delays
_SECTIONS = {
    "the resources": colors_options("their number; or a file with a name a row, and perhaps further columns", True),
    "who may go where (repeatable; OF_TASK=OF_RESOURCE where the headings differ)": (
        Option("match", "COLUMN", "the resource's cell lists the task's value", is_repeatable=True),
        Option("fits", "COLUMN", "the resource's number is at least the task's", is_repeatable=True),
    ),
    "time": (
        Option("turnaround", "T", "needed between tasks, in the file's unit; minutes for clock times and dates", float),
        Option("mean_delay", "T", "delays are exponential with this mean", float),
        Option(
            "delays", "FILE", "in place of that: observed delays, one a row", read=lambda file, _: read_delays(file)
        ),
        Option(
            "times",
            "",
            "hhmm: 517 is 05:17; numbers: it is not; dmy or mdy: the order of a date such as 01/02/2026; repeatable",
            choices=TIMES,
            is_repeatable=True,
            is_keyword=False,
        ),
    ),
}
COMMAND = Command(
    "assign",
    "TASKS -c N|FILE",
    "put tasks on resources so that delays cause the fewest collisions",
    [
        "assign examples/flights.csv -c 12 --turnaround 20 --mean-delay 15 -o plan.csv",
        "assign examples/turns.csv -c examples/gates.csv --match zone --fits wingspan --mean-delay 15",
    ],
    [
        Option(
            "input",
            "TASKS",
            "a task a row: start, end or duration, and perhaps id, date and delay",
            schema=SCHEDULE,
        )
    ],
    with_shared(_SECTIONS, CHANGES),
    WORDS,
    hidden=(*OF_THE_PAPER, "layout", "repeats"),
)


def prepare(request: Request, source: Source) -> partial[Assignment]:
    given = request.given
    if "mean_delay" in given and "delays" in given:
        raise InputError("give either --mean-delay or --delays")
    needs = needs_of(given.get("match", ()), given.get("fits", ()))
    refuse_foreign(source)
    request.subject = schedule = read_schedule(source, given.get("times", ()), [need.of_task for need in needs])
    request.labels = schedule.written
    resources = read_colors(request, NOT_CAPACITIES, [need.of_resource for need in needs])
    if "mean_delay" not in given and "delays" not in given and schedule.delays is None:
        mean = ASSUMED_DELAY * sum(end - start for _, start, end in schedule.tasks) / len(schedule.tasks)
        warn(f"assuming a mean delay of {mean:.3g}; give --mean-delay or --delays")
        given["mean_delay"] = mean
    return partial(assign_tasks, schedule, resources, **keywords_of(request, COMMAND.options))
