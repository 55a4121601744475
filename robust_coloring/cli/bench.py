"""The bench command."""

import argparse

from ..applications.options import Command, Option, Output
from ..applications.shared_options import MACHINE, RULES, output_options
from ..formats.graphs.pairs import PAIRS
from ..model.options import METHODS

COMMAND = Command(
    "bench",
    "[FOLDER]",
    "repeat the paper's tables, or run a folder of instances",
    ["bench examples/paper -c 4 --seeds 1 2"],
    [Option("folder", "", "of instances; default: 'paper', its Tables 4 and 5", nargs="?", schema=PAIRS)],
    {
        "the runs: every combination, for each instance": (
            Option("colors", "N", "default: those of --best-known, or else of each file", int, nargs="+"),
            Option("best_known", "FILE", "instance,colors,value rows to compare with"),
            Option(
                "methods",
                "METHOD",
                f"of {', '.join(METHODS)}, or your own as MODULE:FUNCTION; with spaces or commas between them",
                nargs="+",
            ),
            Option("products", "", "vertices i and j of a DIMACS graph cost i times j, as in the public benchmark"),
            Option("seeds", "N", "default: 1", int, nargs="+"),
            Option("time_limits", "S", "seconds for each run", float, nargs="+"),
            Option("iterations", "N", "a work budget for each run", int),
            *MACHINE,
        ),
        "rules": RULES,
        "output": (
            *output_options("the rows, .csv; a run resumes from it (default for a folder: bench.csv)"),
            Output("markdown", "FILE", "the table that is printed"),
            Output("latex", "FILE", "the same as a tabular, for the booktabs package"),
            Output("save", "FOLDER", "every run's result, as JSON", folder_of=".json"),
        ),
    },
)


def run(args: argparse.Namespace) -> int:
    from .bench_runs import run_benchmark  # the other commands need not wait for this import

    return run_benchmark(args)
