"""The generate command."""

import argparse
from typing import Any

from .. import write
from ..formats.graphs.pairs import pair_rows
from ..formats.output import table_text
from .options import add_command
from .paths import add_output


def register(commands: Any) -> None:
    about, example = "make a random instance like those of the paper", "generate table4 -n 15 --seed 1 -o random.csv"
    parser = add_command(commands, "generate", "table4|table5 -n N", about, example)
    parser.add_argument("family", choices=("table4", "table5"), help="penalties uniform on [0, 1], or all 1")
    group = parser.add_argument_group("the instance")
    group.add_argument("-n", "--vertices", type=int, required=True, metavar="N")
    group.add_argument("-c", "--colors", type=int, metavar="N", help="to store in a .rcp file")
    group.add_argument("--density", type=float, default=0.5, metavar="P", help="the chance of a conflict; default: 0.5")
    group.add_argument("--seed", type=int, default=0, metavar="N")
    written = ".csv, .tsv, .xlsx, .col, .rcp, .graphml, .gml or .json; default: print a pair table"
    add_output(parser.add_argument_group("output"), "-o", "--output", help=written)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from ..benchmark.families import random_instance

    instance = random_instance(
        args.vertices, unit=args.family == "table5", seed=args.seed, density=args.density, colors=args.colors
    )
    if args.output is None:
        print(table_text(pair_rows(instance)), end="")
    else:
        write(instance, args.output)
    return 0
