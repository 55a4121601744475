"""The course that every solving command takes."""

import argparse
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from .. import Improvement, InputError, Result
from ..applications.options import Request
from ..formats.colorings import coloring_json, coloring_rows
from ..formats.files import require_ending
from ..formats.handout import write_handout
from ..formats.kept import Columns, beside, columns_of
from ..formats.output import suffix_of, write_json, write_table
from ..formats.source import Source, load
from ..model.errors import warn
from ..plots.kinds import result_of
from ..plots.wording import color_name
from .moves import advice, require_changes
from .options import executor_for, request_of
from .reading import table_options
from .showing import require_showable, show
from .terminal import alternatives, complain, readings, say_json, say_summary, say_what_was_read, with_input
from .watch import signals, watching

T = TypeVar("T")
BROKEN, BAD_INPUT, INTERRUPTED = 1, 2, 130
EXIT_STATUS = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}


@dataclass(frozen=True)
class Answer:
    """Each form is made only if it is asked for."""

    plan: Any  # a result, or an application's answer that has one
    rows: Callable[[], Iterable[Sequence[object]]]
    summary: Callable[[], list[str]]
    given: Any  # the input that the plan was made from
    write: Callable[[str], None] | None = None  # writes -o, where that is neither the rows nor the JSON
    columns: Callable[[], Columns] | None = None  # for --keep, where no table that was read has them
    write_more: Sequence[Callable[[], None]] = ()  # each writes a further file, if there is a plan
    changes: Callable[[], Iterable[Sequence[object]]] | None = None  # the rows of --changes

    @property
    def result(self) -> Result:
        return self.plan if isinstance(self.plan, Result) else self.plan.result


def require_outputs(args: argparse.Namespace) -> None:
    """Whether each output can be made in the form that its name promises."""
    if args.output is not None and args.command != "map":  # which writes shapes too
        require_ending(args.output, f"the answer of {args.command}")
    if getattr(args, "keep", False) and (args.output is None or suffix_of(args.output) == ".json"):
        warn("--keep adds columns to a table, and none is written; give -o FILE.csv")
    require_changes(args)
    require_showable(args)


def opened(args: argparse.Namespace) -> tuple[Request, Source]:
    """What an application's `prepare` takes."""
    require_outputs(args)
    return request_of(args), load(args.input, **table_options(args))


@contextmanager
def blaming(path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def solved(
    args: argparse.Namespace,
    request: Request,
    call: Callable[..., T],
    keep: Callable[[Improvement], None] | None = None,
) -> T:
    """Makes the call. Meanwhile `keep` writes the best so far to -o, in a form that --start reads."""

    def keep_coloring(better: Improvement) -> None:
        if suffix_of(args.output) == ".json":
            write_json(args.output, coloring_json(better.coloring, request.palette.names))
        else:
            write_table(args.output, coloring_rows(better.coloring, request.palette.names))

    say_what_was_read()
    streams = args.output is None or (os.path.exists(args.output) and not os.path.isfile(args.output))
    with executor_for(args) as executor, watching(None if streams else keep or keep_coloring) as callback:
        return call(callback=callback, executor=executor)


def _kept(answer: Answer) -> Columns:
    if answer.columns is not None:
        return answer.columns()
    table = next((each for each in readings() if each.lines), None)
    if table is not None:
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
        if answer.result.coloring is None and (os.path.exists(path) or not is_json):
            return
        if answer.write is not None and answer.result.coloring is not None:
            answer.write(path)
        elif is_json:
            write_json(path, with_input(answer.plan.to_dict()))
        elif suffix_of(path) == ".xlsx":
            write_handout(
                path,
                _rows(args, answer),
                answer.result.color_names,
                args.words.color,
                len(getattr(answer.plan, "rounds", ())) or 1,
            )
        else:
            write_table(path, _rows(args, answer))


def hand_over(
    args: argparse.Namespace,
    writers: Iterable[Callable[[], None]],
    to_dict: Callable[[], object],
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
    writers = [] if args.output is None else [lambda: _write(args, answer)]
    writers += answer.write_more if result.coloring is not None else ()
    changes, moves = answer.changes, []
    if changes is not None and result.coloring is not None and args.start and (args.changes or args.report):
        moves = list(changes())
    if moves and args.changes:
        writers.append(lambda: write_table(args.changes, moves))
    writers.append(lambda: show(args, answer.plan, answer.given, answer.summary, moves))

    def summary() -> list[str]:
        placed = getattr(answer.plan, "people", result.coloring or ())
        fewer_moves = advice(args, result, len(placed)) if changes is not None else []
        return answer.summary() + fewer_moves + alternatives(result_of(answer.plan), args.solutions)

    written = hand_over(args, writers, answer.plan.to_dict, summary)
    if result.stop_reason == "interrupted":
        return INTERRUPTED
    if not written:
        return BAD_INPUT
    return BROKEN if getattr(answer.plan, "broken_rules", None) else EXIT_STATUS[result.status]
