"""The commands on plain instances: solve, check, sweep and generate."""

import argparse
import re
from typing import Any

from .. import InputError, Instance, Sweep, check, export_milp, read, read_coloring, solve, sweep, write
from ..formats.colorings import coloring_rows
from ..formats.output import require_writable, suffix_of, table_text, write_json, write_table
from ..plots.canvas import save
from . import options
from .answer import EXIT_STATUS, INTERRUPTED, Answer, deliver, require_outputs, solving
from .terminal import costliest, details, listing, say, say_json, verdict
from .watch import watching

IMPROPER = 1
_INPUT = "a DIMACS graph, a pair table or an (n, c, H) matrix; - is standard input"


def register(commands: Any) -> None:
    parser = commands.add_parser("solve", help="find the proper coloring of least rigidity")
    parser.add_argument("input", help=_INPUT)
    output = options.add_solve_options(parser, "colors, unless the file gives it", required=False)
    output.add_argument("--export", metavar="FILE", help="write the paper's programme, .lp or .mps, and do not solve")
    options.add_table_options(parser, instance=True)
    parser.set_defaults(run=run_solve)

    parser = commands.add_parser("check", help="recount a coloring and name the conflicts that it breaks")
    parser.add_argument("input", help=_INPUT)
    parser.add_argument("coloring", help="vertex,color rows, or a JSON result")
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    options.add_table_options(parser, instance=True)
    parser.set_defaults(run=run_check)

    parser = commands.add_parser("sweep", help="solve for each number of colors in a range")
    parser.add_argument("input", help=_INPUT)
    parser.add_argument("-c", "--colors", required=True, metavar="FROM:TO", help="both included")
    options.add_budget_options(parser)
    options.add_output_options(parser, "the curve as .csv, .tsv or .xlsx, or every result as .json")
    options.add_table_options(parser, instance=True)
    parser.set_defaults(run=run_sweep)

    parser = commands.add_parser("generate", help="make a random instance like those of the paper")
    parser.add_argument("family", choices=("table4", "table5"), help="penalties uniform on [0, 1], or all 1")
    parser.add_argument("-n", "--vertices", type=int, required=True, metavar="N")
    parser.add_argument("-c", "--colors", type=int, metavar="N", help="to store in a .rcp file")
    parser.add_argument(
        "--density", type=float, default=0.5, metavar="P", help="the chance of a conflict; default: 0.5"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("-o", "--output", metavar="FILE", help=".csv, .xlsx, .col or .rcp; default: print a pair table")
    parser.set_defaults(run=run_generate)


def _read(args: argparse.Namespace) -> Instance:
    return read(args.input, format=args.format, values=args.values, **options.table_options(args))


def run_solve(args: argparse.Namespace) -> int:
    require_outputs(args)
    instance = _read(args)
    if args.colors is None and instance.colors is None:
        raise InputError(f"{args.input}: the file does not give the number of colors; add -c N")
    if args.export is not None:
        side = {name: value for name, value in options.solve_options(args).items() if name in options.SIDE_CONSTRAINTS}
        export_milp(instance, args.colors, args.export, **side)
        if args.json:
            say_json({"format_version": 1, "exported": args.export})
        return 0
    with solving(args) as given:
        result = solve(instance, args.colors, **given)

    def figure() -> Any:
        from ..plots.solving import plot_result

        return plot_result(instance, result)

    def summary() -> list[str]:
        return verdict(result) + details(result, "color", "costliest pairs that share a color")

    return deliver(args, Answer(result, result.to_dict, lambda: coloring_rows(result.coloring or {}), summary, figure))


def run_check(args: argparse.Namespace) -> int:
    instance, coloring = _read(args), read_coloring(args.coloring)
    try:
        evaluation = check(instance, coloring)
    except InputError as error:
        raise InputError(f"{args.coloring}: {error}") from error
    if args.json:
        say_json(evaluation.to_dict())
    else:
        line = "proper" if evaluation.proper else "not proper"
        line += f": {evaluation.colors} colors, rigidity {evaluation.rigidity:.6g}"
        say([line + ("" if evaluation.survival is None else f", survival probability {evaluation.survival:.4g}")])
        if broken := evaluation.broken_conflicts:
            say([f"broken conflicts ({len(broken):,}): {listing((f'{u} and {v}' for u, v in broken), 20)}"])
        say(costliest(evaluation.costliest_pairs, "costliest pairs that share a color"))
    return 0 if evaluation.proper else IMPROPER


def _curve(found: Sweep) -> list[list[Any]]:
    names = ["colors", "status", "rigidity", "lower_bound"]
    names += ["survival"] * any(result.survival is not None for result in found.results)
    return [names, *([getattr(result, name) for name in names] for result in found.results)]


def run_sweep(args: argparse.Namespace) -> int:
    if not (ends := re.fullmatch(r"(\d{1,9})(?::(\d{1,9}))?", args.colors)) or int(ends[1]) > int(ends[2] or ends[1]):
        raise InputError(f"-c must be FROM:TO, such as 4:8, not {args.colors!r}")
    require_outputs(args)
    instance, counts = _read(args), range(int(ends[1]), int(ends[2] or ends[1]) + 1)
    with options.executor_for(args) as executor, watching(None):
        found = sweep(instance, counts, executor=executor, **options.budget_options(args))
    if args.output is not None and suffix_of(args.output) == ".json":
        write_json(args.output, found.to_dict())
    elif args.output is not None:
        write_table(args.output, _curve(found))
    if args.plot is not None:
        from ..plots.solving import plot_sweep

        save(plot_sweep(found), args.plot)
    if args.json:
        say_json(found.to_dict())
    else:
        say([f"fewest colors found: {found.fewest_colors}; at least {found.colors_lower_bound} are needed"])
        say("".join(f"{v:>13.6g}" if isinstance(v, float) else f"{v or '-':>13}" for v in row) for row in _curve(found))
    statuses = {EXIT_STATUS[result.status] for result in found.results}
    return INTERRUPTED if found.interrupted else 0 if 0 in statuses else max(statuses)


def run_generate(args: argparse.Namespace) -> int:
    from ..benchmark.families import random_instance
    from ..formats.pairs import pair_rows

    if args.output is not None:
        require_writable(args.output)
    instance = random_instance(
        args.vertices, unit=args.family == "table5", seed=args.seed, density=args.density, colors=args.colors
    )
    if args.output is None:
        print(table_text(pair_rows(instance)), end="")
    else:
        write(instance, args.output)
    return 0
