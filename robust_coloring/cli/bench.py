"""The bench command."""

import argparse
import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from .. import InputError
from ..formats.output import replacing, require_writable, suffix_of, write_table
from ..model.options import METHODS
from ..model.result import FORMAT_VERSION
from ..plots.canvas import require_plottable, save
from . import options
from .paths import add_output
from .terminal import complain, say, say_json, status_line

Row = dict[str, Any]
BAR = 30


def register(commands: Any) -> None:
    parser = options.add_command(
        commands,
        "bench",
        "[FOLDER]",
        "repeat the paper's tables, or run a folder of instances",
        "bench examples/paper -c 4 --time-limits 1",
    )
    parser.add_argument("folder", nargs="?", default="paper", help="of instances; default: 'paper', its Tables 4 and 5")
    parser.add_argument(
        "-c", "--colors", type=int, nargs="+", default=[None], metavar="N", help="unless the files give it"
    )
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=["auto"], metavar="METHOD")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1], metavar="N")
    parser.add_argument("--time-limits", type=float, nargs="+", default=[None], metavar="S")
    parser.add_argument("--iterations", type=int, metavar="N", help="a work budget for each run")
    options.add_machine_options(parser)
    output = options.add_output_options(
        parser, "the rows, .csv; a run resumes from it (default for a folder: bench.csv)"
    )
    add_output(output, "--markdown", help="the table that is printed")
    parser.set_defaults(run=run)


def _with_bar(rows: Iterable[Row], total: int) -> Iterator[Row]:
    try:
        status_line(f"[{'':{BAR}}] 0 of {total}")
        for done, row in enumerate(rows, 1):
            status_line(f"[{'#' * (BAR * done // total):{BAR}}] {done} of {total}")
            yield row
    finally:
        status_line("")


def _paper(args: argparse.Namespace, executor: Any) -> tuple[list[Row], dict[str, dict[str, float]]]:
    from ..benchmark.paper import paper_cases, repeat_cases

    if args.colors != [None] or args.methods != ["auto"] or args.iterations or len(args.seeds + args.time_limits) > 2:
        raise InputError("the paper's tables fix the colors, methods and generations, and take one seed and time limit")
    cases = list(paper_cases())
    shared = {"seed": args.seeds[0], "threads": args.threads, "time_limit": args.time_limits[0]}
    finished = repeat_cases(cases, shared, executor)
    rows = sorted(_with_bar(finished, len(cases)), key=lambda row: (row["table"], row["n"], row["colors"]))
    if args.output is not None:
        write_table(args.output, [list(rows[0]), *(list(row.values()) for row in rows)])
    values = {
        f"n = {row['n']}, c = {row['colors']}": {
            m: row[m] for m in ("ga", "auto", "exact") if isinstance(row[m], float)
        }
        for row in rows
    }
    return rows, values


def _folder(args: argparse.Namespace, executor: Any) -> tuple[list[Row], dict[str, dict[str, float]]]:
    from ..benchmark.report import summarize
    from ..benchmark.runner import Case, find_instances, run_cases

    require_writable(rows_path := Path(args.output or "bench.csv"))
    if suffix_of(rows_path) != ".csv":
        raise InputError(f"{rows_path}: the rows are kept in a .csv file")
    paths = find_instances(Path(args.folder), [rows_path])
    grid = itertools.product(paths, args.colors, args.methods, args.seeds, args.time_limits, [args.iterations])
    cases = list(dict.fromkeys(itertools.starmap(Case, grid)))
    rows = list(_with_bar(run_cases(paths, cases, rows_path, args.threads, executor), len(cases)))
    for error in dict.fromkeys(f"{row['instance']} failed: {row['error']}" for row in rows if row["error"]):
        complain("warning", error)
    summary = summarize(rows)
    values: dict[str, dict[str, float]] = {}
    for row in summary:
        if row["mean"] is not None:
            case = row["instance"] + (row["colors"] and f", c = {row['colors']}")
            contender = row["method"] + (row["time_limit"] and f", {row['time_limit']} s")
            values.setdefault(case, {})[contender] = row["mean"]
    return summary, values


def run(args: argparse.Namespace) -> int:
    from ..benchmark.report import machine, markdown, plot_ratios

    for path in filter(None, (args.output, args.markdown)):
        require_writable(path)
    if args.plot is not None:
        require_plottable(args.plot)
    with options.executor_for(args) as executor:
        rows, values = (_paper if args.folder == "paper" else _folder)(args, executor)
    text = f"{markdown(rows)}\n{machine()}\n"
    if args.folder == "paper":
        text += "The paper's instances were not published: its figures are for other graphs of the same families.\n"
    if args.markdown is not None:
        with replacing(args.markdown) as file:
            file.write(text.encode())
    if args.plot is not None:
        save(plot_ratios(values), args.plot)
    if args.json:
        say_json({"format_version": FORMAT_VERSION, "machine": machine(), "rows": rows})
    else:
        say(text.splitlines())
    return 0
