"""What the bench command runs: the paper's tables, or a folder."""

import argparse
import itertools
import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from .. import InputError, Instance, __version__, read
from ..applications.options import flag_of
from ..applications.shared_options import RULES, keywords_of
from ..benchmark import paper, report
from ..benchmark.contenders import code_fingerprint, function_named, run_method
from ..benchmark.families import with_products
from ..benchmark.folders import Known, files_in, is_instance, read_best_known
from ..benchmark.pictures import plot_runs, plot_values
from ..benchmark.rows import Run, fingerprint
from ..benchmark.runner import Problem, Runner
from ..formats.output import suffix_of, write_bytes, write_table
from ..model.budget import Budget
from ..model.errors import warn
from ..model.options import METHODS
from ..model.result import FORMAT_VERSION
from ..plots.canvas import save
from ..plots.report import table_page
from .answer import BAD_INPUT, hand_over
from .options import executor_for, request_of
from .paths import require_safe
from .reading import read_side, table_options
from .showing import require_showable
from .terminal import complain, listing, say_what_was_read, status_line, telling_of

T = TypeVar("T")
BAR = 30
MOST_COMPLAINTS = 10


class _Findings(NamedTuple):
    rows: list[report.Row]  # as --json has them
    shown: list[report.Row]  # as a table has them
    notes: list[str]
    picture: Callable[[], Any]
    has_failed: bool


def _with_bar(rows: Iterable[T], total: int) -> Iterator[T]:
    try:
        status_line(f"[{'':{BAR}}] 0 of {total}")
        for done, row in enumerate(rows, 1):
            status_line(f"[{'#' * (BAR * done // total):{BAR}}] {done} of {total}")
            yield row
    finally:
        status_line("")


def _rules_given(args: argparse.Namespace) -> dict[str, str | bool]:
    names = *(rule.name for rule in RULES), "products"
    return {flag_of(name): getattr(args, name) for name in names if getattr(args, name)}


def _tell_of_errors(texts: Iterable[str]) -> None:
    errors = list(dict.fromkeys(texts))
    for error in errors[:MOST_COMPLAINTS]:
        warn(error)
    if len(errors) > MOST_COMPLAINTS:
        warn(f"and {len(errors) - MOST_COMPLAINTS:,} more failures, which the rows' file has")


def _paper(args: argparse.Namespace, methods: list[str], executor: Any) -> _Findings:
    if args.colors or args.iterations or len(args.time_limits) > 1:
        raise InputError("the paper's tables fix the colors and generations, and take one time limit")
    if args.best_known or args.save or _rules_given(args):
        raise InputError("--best-known, --save, --products and rules go with a folder, not with the paper's tables")
    if methods == ["auto"]:  # the usual method stands beside the paper's own two
        methods = ["ga", "auto", "exact"]
    cases = list(paper.paper_cases(args.seeds))
    run = partial(run_method, threads=args.threads, time_limit=args.time_limits[0])
    finished = _with_bar(paper.repeat_cases(cases, methods, run, executor), len(cases))
    rows = sorted(finished, key=itemgetter(*paper.CASE, "seed"))
    _tell_of_errors(str(row["error"]) for row in rows if row["error"])
    if args.output is not None:
        write_table(args.output, [list(rows[0]), *(list(row.values()) for row in rows)])
    shown = paper.over_the_seeds(rows, methods)
    values = {
        f"n = {row['n']}, c = {row['colors']}": {
            name: [cell] for name, cell in row.items() if name in methods and isinstance(cell, float)
        }
        for row in shown
    }
    notes = ["The paper's instances were not published: its figures are for other graphs of the same families."]
    if len(shown) < len(rows):
        notes.append("Each seed makes another instance. The means are over those that every method colored.")
    has_failed = all(row[method] == "error" for row in rows for method in methods)
    return _Findings(rows, shown, notes, partial(plot_values, values), has_failed)


def _read(args: argparse.Namespace, path: Path) -> Instance:
    return read(os.fspath(path), format=args.format, values=args.values, **table_options(args))


def _instances(args: argparse.Namespace) -> dict[str, Path]:
    place, paths, passed = Path(args.folder), {}, []
    ours = [os.path.realpath(each) for each in (args.output, args.markdown, args.latex, args.plot, args.report) if each]
    for name, path in files_in(place, filter(None, [args.best_known, *map(str, _rules_given(args).values())])).items():
        if path == place or is_instance(path, partial(_read, args)):
            paths[name] = path
        elif os.path.realpath(path) not in ours and not (
            args.save and path.resolve().parent == Path(args.save).resolve()
        ):
            passed.append(name)
    require_safe(args, map(os.fspath, paths.values()))
    if not paths:
        raise InputError(f"{place}: no file there is an instance")
    if passed:
        complain("note", f"not instances, so passed over: {listing(passed)}")
    return paths


def _problems(args: argparse.Namespace, paths: dict[str, Path]) -> tuple[list[tuple[str, int | None]], Known]:
    """Each instance with each of its numbers of colors, and the best values that are known."""

    def own_colors(name: str) -> int | None:
        try:
            return _read(args, paths[name]).colors
        except InputError:
            return None  # its runs will say why

    with telling_of(args.best_known, args.words):
        listed = read_side(args, "best_known", partial(read_best_known, names=paths)) if args.best_known else {}
        say_what_was_read()
    known = {(name, colors or own_colors(name)): value for (name, colors), value in listed.items()}
    if args.colors or not known:
        return [(name, colors) for name in paths for colors in args.colors or [own_colors(name)]], known
    unlisted = sorted(paths.keys() - {name for name, _ in known})
    if unlisted:
        complain("note", f"not in {args.best_known}, so not run without -c: {listing(unlisted)}")
    return list(known), known


def _is_beyond(value: report.Cell, known: report.Cell, sign: int) -> bool:
    if not (isinstance(value, int | float) and isinstance(known, int | float)):
        return False
    return sign * (value - known) > 1e-4 * abs(known)


def _folder(args: argparse.Namespace, methods: list[str], executor: Any) -> _Findings:
    args.output = args.output or "bench.csv"
    if suffix_of(args.output) != ".csv":
        raise InputError(f"{args.output}: the rows are kept in a .csv file")
    paths, given = _instances(args), _rules_given(args)
    problems, known = _problems(args, paths)
    # A scheduler's workers run many cases at once.
    threads = Budget.of(None, args.iterations, 0, 1 if args.threads is None and executor else args.threads).threads
    typed = " ".join(flag if value is True else f"{flag} {value}" for flag, value in given.items())
    reading = [args.format, args.values, table_options(args), *(table_options(args, rule.name) for rule in RULES)]
    shared = fingerprint([code_fingerprint(), *reading, *(Path(str(value)) for value in given.values())])
    of_file, of_method = cache(lambda name: fingerprint([shared, paths[name]])), cache(code_fingerprint)
    new_run = partial(Run, iterations=args.iterations, threads=threads, rules=typed, version=__version__)
    asked = [
        new_run(name, colors, method, seed, limit, fingerprint=fingerprint([of_file(name), of_method(method)]))
        for (name, colors), method, seed, limit in dict.fromkeys(
            itertools.product(problems, methods, args.seeds, args.time_limits)
        )
    ]

    def read_problem(name: str) -> Problem:
        instance = _read(args, paths[name])
        if args.products:
            instance = with_products(instance)
        return partial(run_method, instance, **keywords_of(request_of(args, instance.labels), RULES))

    runner = Runner(read_problem, Path(args.output), known, args.save and Path(args.save), executor)
    runs = list(_with_bar(runner.run(asked), len(asked)))
    summary = report.summarize(runs)
    _tell_of_errors(f"{run.instance} failed: {run.error}" for run in runs if run.error)
    # The likeliest cause is a value in other terms, such as the weight of a cut.
    for figure, sign, what in (("bound", 1, "the lower bound is above"), ("best", -1, "a result is below")):
        odd = [row["instance"] for row in summary if _is_beyond(row[figure], row["best_known"], sign)]
        if odd:
            warn(f"{what} the best known value for {listing(dict.fromkeys(odd))}; are both of one objective?")
    note = f"Seeds: {listing(args.seeds, 20)}; threads: {threads}"
    if args.iterations:
        note += f"; iterations: {args.iterations:,}"
    if typed:
        note += f"; rules: {typed}"
    has_failed = all(run.error for run in runs)
    return _Findings(summary, report.for_a_table(summary), [f"{note}."], partial(plot_runs, runs), has_failed)


def run_benchmark(args: argparse.Namespace) -> int:
    require_showable(args)
    args.seeds, args.time_limits = list(dict.fromkeys(args.seeds or [1])), args.time_limits or [None]
    names = ",".join(args.methods or ()).split(",")
    methods = list(dict.fromkeys(filter(None, map(str.strip, names)))) or ["auto"]
    for name in methods:
        if name not in METHODS:
            function_named(name)  # refuses one that cannot be loaded
    with executor_for(args) as executor:
        found = (_paper if args.folder in (None, "paper") else _folder)(args, methods, executor)
    notes, picture = [report.machine(), *found.notes], cache(found.picture)
    text = "\n".join([report.markdown(found.shown), *notes, ""])
    writers = {
        "markdown": lambda: write_bytes(args.markdown, text.encode()),
        "latex": lambda: write_bytes(args.latex, report.latex(found.shown, notes).encode()),
        "plot": lambda: save(picture(), args.plot),
        "report": lambda: write_bytes(args.report, table_page(report.cells(found.shown), picture(), notes)),
    }
    answer = {"format_version": FORMAT_VERSION, "machine": notes[0], "rows": found.rows}
    wanted = [write for name, write in writers.items() if getattr(args, name) is not None]
    written = hand_over(args, wanted, answer.copy, text.splitlines, "--markdown writes the whole table")
    if found.has_failed:
        raise InputError("every run failed")
    return 0 if written else BAD_INPUT
