"""The course that every solving command takes."""

import argparse
import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .. import InputError, Result
from ..formats.colorings import coloring_json, coloring_rows
from ..formats.files import require_ending
from ..formats.kept import Columns, beside, columns_of
from ..formats.output import suffix_of, write_json, write_table
from ..model.errors import warn
from ..plots.wording import color_name
from .options import executor_for, solve_options
from .rules import color_names
from .showing import require_showable, show
from .terminal import alternatives, complain, readings, say_json, say_summary, with_input
from .watch import signals, watching

BAD_INPUT, INTERRUPTED = 2, 130
EXIT_STATUS = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}


@dataclass(frozen=True)
class Answer:
    """Each form is made only if it is asked for."""

    result: Result
    to_dict: Callable[[], dict[str, Any]]
    rows: Callable[[], Iterable[Sequence[object]]]
    summary: Callable[[], list[str]]
    plan: Any
    given: Any  # the input that the plan was made from
    write: Callable[[str], None] | None = None  # writes -o, where that is neither the rows nor the JSON
    columns: Callable[[], Columns] | None = None  # for --keep, where no table that was read has them
    write_more: Sequence[Callable[[], None]] = ()  # each writes a further file, if there is a plan
    shown: Result | None = None  # the result with its colors as the summary names them, where files differ


def require_outputs(args: argparse.Namespace) -> None:
    """Whether each output can be made in the form that its name promises."""
    if args.output is not None and args.command != "map":  # which writes shapes too
        require_ending(args.output, f"the answer of {args.command}")
    if getattr(args, "keep", False) and (args.output is None or suffix_of(args.output) == ".json"):
        warn("--keep adds columns to a table, and none is written; give -o FILE.csv")
    require_showable(args)


@contextmanager
def solving(
    args: argparse.Namespace, labels: Iterable[Hashable], keep: Callable[[Mapping[Any, int]], None] | None = None
) -> Iterator[dict[str, Any]]:
    """Yields `solve`'s options. Meanwhile -o holds the best coloring, in a form that --start reads."""
    options = solve_options(args, labels)

    def keep_coloring(coloring: Mapping[Any, int]) -> None:
        if suffix_of(args.output) == ".json":
            write_json(args.output, coloring_json(coloring, color_names(args)))
        else:
            write_table(args.output, coloring_rows(coloring, color_names(args)))

    streams = args.output is None or (os.path.exists(args.output) and not os.path.isfile(args.output))
    keep = None if streams else keep or keep_coloring
    with executor_for(args) as executor, watching(keep) as callback:
        yield options | {"callback": callback, "executor": executor}


def _kept(answer: Answer) -> Columns:
    if answer.columns is not None:
        return answer.columns()
    if (table := next((each for each in readings() if each.lines), None)) is not None:
        return columns_of(table)
    warn("--keep has no columns to keep, since the input does not have a row for each thing placed")
    return []


def _rows(args: argparse.Namespace, answer: Answer) -> Iterable[Sequence[object]]:
    columns = [
        (f"alternative {number}", {str(v): color_name(other, color) for v, color in (other.coloring or {}).items()})
        for number, other in enumerate(answer.result.alternatives, 1)
    ]
    more = [*columns, *(_kept(answer) if args.keep else ())]
    return beside(answer.rows(), more) if more else answer.rows()


def _write(args: argparse.Namespace, answer: Answer) -> None:
    path, is_json = args.output, suffix_of(args.output) == ".json"
    with signals(lambda *_: None):
        if answer.result.coloring is None:
            if is_json and not os.path.exists(path):
                write_json(path, with_input(answer.to_dict()))
        elif answer.write is not None:
            answer.write(path)
        elif is_json:
            write_json(path, with_input(answer.to_dict()))
        else:
            write_table(path, _rows(args, answer))


def hand_over(
    args: argparse.Namespace,
    writers: Iterable[Callable[[], None]],
    to_dict: Callable[[], dict[str, Any]],
    summary: Callable[[], list[str]],
    rest: str = "-o writes the whole plan, and --json prints every figure",
) -> bool:
    """Writes the files and prints the answer. False if a file could not be written, which loses nothing else."""
    written = True
    for write in writers:
        try:
            write()
        except InputError as error:
            complain("error", error)
            written = False
    if args.json:
        say_json(to_dict())
    else:
        say_summary(summary(), rest)
    return written


def deliver(args: argparse.Namespace, answer: Answer) -> int:
    result = answer.result
    writers = [lambda: _write(args, answer)] * (args.output is not None)
    writers += answer.write_more if result.coloring is not None else ()
    writers.append(lambda: show(args, answer.plan, answer.given, answer.summary))
    shown = answer.shown or result
    written = hand_over(args, writers, answer.to_dict, lambda: answer.summary() + alternatives(shown, args.solutions))
    return INTERRUPTED if result.stop_reason == "interrupted" else EXIT_STATUS[result.status] if written else BAD_INPUT
