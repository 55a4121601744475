"""The generate command."""

import argparse

from .. import InputError, write
from ..applications.options import Command, Option, Output
from ..formats.graphs.pairs import pair_rows
from ..formats.output import suffix_of, table_text

COMMAND = Command(
    "generate",
    "table4|table5 -n N",
    "make a random instance like those of the paper",
    ["generate table4 -n 15 --seed 1 -o random.csv"],
    [Option("family", "", "penalties uniform on [0, 1], or all 1", choices=("table4", "table5"))],
    {
        "the instance": (
            Option("vertices", "N", "how many", int, is_required=True),
            Option("colors", "N", "to store in a .rcp file", int),
            Option("density", "P", "the chance of a conflict; default: 0.5", float),
            Option("seed", "N", "default: 0", int),
            Output("output", "FILE", ".csv, .tsv, .xlsx, .col, .rcp, .graphml, .gml or .json; default: print a table"),
        )
    },
)


def run(args: argparse.Namespace) -> int:
    from ..benchmark.families import random_instance

    if args.colors is None and suffix_of(args.output or "") == ".rcp":
        raise InputError("a .rcp file holds the number of colors; add -c N")
    density, unit = 0.5 if args.density is None else args.density, args.family == "table5"
    instance = random_instance(args.vertices, unit=unit, seed=args.seed or 0, density=density, colors=args.colors)
    if args.output is None:
        print(table_text(pair_rows(instance)), end="")
    else:
        write(instance, args.output)
    return 0
