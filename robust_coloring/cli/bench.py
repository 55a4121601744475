"""The bench command."""

import argparse
import itertools
import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from .. import InputError, Instance, read
from ..applications.options import flag_of
from ..applications.shared_options import MACHINE, RULES, keywords_of, output_options
from ..formats.output import suffix_of, write_bytes, write_table
from ..model.budget import Budget
from ..model.errors import warn
from ..model.options import METHODS
from ..model.result import FORMAT_VERSION
from . import options
from .answer import BAD_INPUT, hand_over
from .paths import add_output, require_safe
from .reading import add_table_options, read_side, table_options
from .showing import require_showable
from .terminal import complain, listing, status_line

Row = dict[str, Any]
BAR = 30
MOST_COMPLAINTS = 10


class _Findings(NamedTuple):
    rows: list[Row]  # as --json has them
    shown: list[Row]  # as a table has them
    notes: list[str]
    picture: Callable[[], Any]
    has_failed: bool = False


def register(commands: Any) -> None:
    about, example = "repeat the paper's tables, or run a folder of instances", "bench examples/paper -c 4 --seeds 1 2"
    parser = options.add_command(commands, "bench", "[FOLDER]", about, example)
    parser.add_argument("folder", nargs="?", default="paper", help="of instances; default: 'paper', its Tables 4 and 5")
    runs = parser.add_argument_group("the runs: every combination, for each instance")
    about = "default: those of --best-known, or else of each file"
    runs.add_argument("-c", "--colors", type=int, nargs="+", metavar="N", help=about)
    runs.add_argument("--best-known", metavar="FILE", help="instance,colors,value rows to compare with")
    about = f"of {', '.join(METHODS)}, or your own as MODULE:FUNCTION; with spaces or commas between them"
    runs.add_argument("--methods", nargs="+", metavar="METHOD", help=about)
    about = "vertices i and j of a DIMACS graph cost i times j, as in the public benchmark"
    runs.add_argument("--products", action="store_true", help=about)
    runs.add_argument("--seeds", type=int, nargs="+", default=[1], metavar="N")
    runs.add_argument("--time-limits", type=float, nargs="+", default=[None], metavar="S")
    runs.add_argument("--iterations", type=int, metavar="N", help="a work budget for each run")
    options.add_options(runs, MACHINE)
    options.add_options(parser.add_argument_group("rules"), RULES)
    about = "the rows, .csv; a run resumes from it (default for a folder: bench.csv)"
    output = parser.add_argument_group("output")
    options.add_options(output, output_options(about))
    add_output(output, "--markdown", help="the table that is printed")
    add_output(output, "--latex", help="the same as a tabular, for the booktabs package")
    add_output(output, "--save", folder_of=".json", help="every run's result, as JSON")
    add_table_options(parser, instance=True)
    parser.set_defaults(run=run)


def _with_bar(rows: Iterable[Row], total: int) -> Iterator[Row]:
    try:
        status_line(f"[{'':{BAR}}] 0 of {total}")
        for done, row in enumerate(rows, 1):
            status_line(f"[{'#' * (BAR * done // total):{BAR}}] {done} of {total}")
            yield row
    finally:
        status_line("")


def _rules_given(args: argparse.Namespace) -> dict[str, Any]:
    return {flag_of(rule.name): value for rule in RULES if (value := getattr(args, rule.name))}


def _methods(args: argparse.Namespace) -> list[str]:
    """Those that are named, each of which can be loaded."""
    from ..benchmark.contenders import function_named

    names = [name.strip() for word in args.methods or () for name in word.split(",") if name.strip()]
    for name in names:
        if name not in METHODS:
            function_named(name)
    return list(dict.fromkeys(names))


def _paper(args: argparse.Namespace, executor: Any) -> _Findings:
    from ..benchmark.paper import CASE, USUAL_METHODS, over_the_seeds, paper_cases, repeat_cases
    from ..benchmark.pictures import plot_values

    if args.colors or args.iterations or len(args.time_limits) > 1:
        raise InputError("the paper's tables fix the colors and generations, and take one time limit")
    if args.best_known or args.save or args.products or _rules_given(args):
        raise InputError("--best-known, --save, --products and rules go with a folder, not with the paper's tables")
    methods = _methods(args)
    if methods in ([], ["auto"]):  # the usual method stands beside the paper's own two
        methods = list(USUAL_METHODS)
    cases = list(paper_cases(list(dict.fromkeys(args.seeds))))
    finished = repeat_cases(cases, methods, {"threads": args.threads, "time_limit": args.time_limits[0]}, executor)
    rows = sorted(_with_bar(finished, len(cases)), key=itemgetter(*CASE, "seed"))
    _tell_of_errors(row["error"] for row in rows if row["error"])
    if args.output is not None:
        write_table(args.output, [list(rows[0]), *(list(row.values()) for row in rows)])
    shown = over_the_seeds(rows, methods)
    values = {
        f"n = {r['n']}, c = {r['colors']}": {m: [r[m]] for m in methods if isinstance(r[m], float)} for r in shown
    }
    notes = ["The paper's instances were not published: its figures are for other graphs of the same families."]
    if len(shown) < len(rows):
        notes.append("Each seed makes another instance. The means are over those that every method colored.")
    has_failed = all(row[method] == "error" for row in rows for method in methods)
    return _Findings(rows, shown, notes, lambda: plot_values(values), has_failed)


def _read(args: argparse.Namespace, path: Path) -> Instance:
    return read(os.fspath(path), format=args.format, values=args.values, **table_options(args))


def _instances(args: argparse.Namespace) -> dict[str, Path]:
    from ..benchmark.folders import files_in, instances_among

    place = Path(args.folder)
    files = files_in(place, filter(None, [args.best_known, *map(str, _rules_given(args).values())]))
    paths = instances_among(files, partial(_read, args)) if place.is_dir() else files
    require_safe(args, map(os.fspath, paths.values()))
    if not paths:
        raise InputError(f"{place}: no file there is an instance")
    ours = [os.path.realpath(each) for each in (args.output, args.markdown, args.latex, args.plot, args.report) if each]
    passed = [name for name, path in files.items() if name not in paths and os.path.realpath(path) not in ours]
    if args.save:
        passed = [name for name in passed if files[name].resolve().parent != Path(args.save).resolve()]
    if passed:
        complain("note", f"not instances, so passed over: {listing(passed)}")
    return paths


def _own_colors(args: argparse.Namespace, path: Path) -> int | None:
    try:
        return _read(args, path).colors
    except InputError:
        return None  # its runs will say why


def _problems(args: argparse.Namespace, paths: dict[str, Path], known: dict[Any, Any]) -> list[tuple[str, int | None]]:
    """Each instance with each of its numbers of colors."""
    if args.colors or not known:
        return [(name, colors) for name, path in paths.items() for colors in args.colors or [_own_colors(args, path)]]
    if unlisted := [name for name in paths if not any(name == listed for listed, _ in known)]:
        complain("note", f"not in {args.best_known}, so not run without -c: {listing(unlisted)}")
    return list(known)


def _tell_of_errors(texts: Iterable[str]) -> None:
    errors = list(dict.fromkeys(texts))
    for error in errors[:MOST_COMPLAINTS]:
        complain("warning", error)
    if len(errors) > MOST_COMPLAINTS:
        complain("warning", f"and {len(errors) - MOST_COMPLAINTS:,} more failures, which the rows' file has")


def _tell_of(rows: list[Row], summary: list[Row]) -> None:
    _tell_of_errors(f"{row['instance']} failed: {row['error']}" for row in rows if row["error"])
    # The likeliest cause is a value in other terms, such as the weight of a cut.
    for figure, sign, what in (("bound", 1, "the lower bound is above"), ("best", -1, "a result is below")):
        both = [row for row in summary if None not in (row[figure], row["best_known"])]
        odd = [r["instance"] for r in both if sign * (r[figure] - r["best_known"]) > 1e-4 * abs(r["best_known"])]
        if odd:
            warn(f"{what} the best known value for {listing(dict.fromkeys(odd))}; are both of one objective?")


def _folder(args: argparse.Namespace, executor: Any) -> _Findings:
    from ..benchmark.contenders import code_fingerprint
    from ..benchmark.families import with_products
    from ..benchmark.folders import read_best_known
    from ..benchmark.pictures import plot_runs
    from ..benchmark.report import for_a_table, summarize
    from ..benchmark.rows import fingerprint
    from ..benchmark.runner import Case, Runner

    args.output = args.output or "bench.csv"
    if suffix_of(args.output) != ".csv":
        raise InputError(f"{args.output}: the rows are kept in a .csv file")
    paths, known = _instances(args), {}
    if args.best_known is not None:
        listed = read_side(args, "best_known", lambda source: read_best_known(source, paths))
        known = {(name, colors or _own_colors(args, paths[name])): value for (name, colors), value in listed.items()}
    # A scheduler's workers run many cases at once.
    threads = Budget.of(None, args.iterations, 0, 1 if args.threads is None and executor else args.threads).threads
    given, methods = _rules_given(args), _methods(args) or ["auto"]
    if args.products:
        given["--products"] = True
    typed = " ".join(flag if value is True else f"{flag} {value}" for flag, value in given.items())
    reading = [args.format, args.values, table_options(args), *(table_options(args, rule.name) for rule in RULES)]
    shared = fingerprint([code_fingerprint(), *reading, *(Path(str(value)) for value in given.values())])
    of_file = cache(lambda name: fingerprint([shared, paths[name]]))
    of_method = cache(code_fingerprint)
    grid = itertools.product(_problems(args, paths, known), methods, args.seeds, args.time_limits)
    cases = []
    for (name, colors), method, seed, limit in dict.fromkeys(grid):
        mark = fingerprint([of_file(name), of_method(method)])
        cases.append(Case(name, colors, method, seed, limit, args.iterations, threads, typed, mark))

    def read_problem(name: str) -> tuple[Instance, dict[str, Any]]:
        instance = _read(args, paths[name])
        if args.products:
            instance = with_products(instance)
        return instance, keywords_of(options.request_of(args, instance.labels), RULES)

    runner = Runner(read_problem, Path(args.output), known, args.save and Path(args.save), executor)
    rows = list(_with_bar(runner.run(cases), len(cases)))
    _tell_of(rows, summary := summarize(rows))
    seeds = f"Seeds: {listing(dict.fromkeys(args.seeds), 20)}; threads: {threads}"
    note = seeds + (f"; iterations: {args.iterations:,}" if args.iterations else "") + f"; rules: {typed}" * bool(typed)
    has_failed = all(row["status"] == "error" for row in rows)
    return _Findings(summary, for_a_table(summary), [f"{note}."], lambda: plot_runs(rows), has_failed)


def run(args: argparse.Namespace) -> int:
    from ..benchmark.report import cells, latex, machine, markdown

    require_showable(args)
    with options.executor_for(args) as executor:
        found = (_paper if args.folder == "paper" else _folder)(args, executor)
    notes, picture = [machine(), *found.notes], cache(found.picture)
    text = "\n".join([markdown(found.shown), *notes, ""])

    def write_plot() -> None:
        from ..plots.canvas import save

        save(picture(), args.plot)

    def write_report() -> None:
        from ..plots.report import table_page

        write_bytes(args.report, table_page(cells(found.shown), picture(), notes))

    writers = {
        "markdown": lambda: write_bytes(args.markdown, text.encode()),
        "latex": lambda: write_bytes(args.latex, latex(found.shown, notes).encode()),
        "plot": write_plot,
        "report": write_report,
    }
    answer = {"format_version": FORMAT_VERSION, "machine": machine(), "rows": found.rows}
    wanted = [write for name, write in writers.items() if getattr(args, name) is not None]
    written = hand_over(args, wanted, lambda: answer, text.splitlines, "--markdown writes the whole table")
    if found.has_failed:
        raise InputError("every run failed")
    return 0 if written else BAD_INPUT
