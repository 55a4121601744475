"""Arguments that several commands share, and what they become."""

import argparse
import contextlib
import textwrap
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from .. import InputError
from ..model.errors import import_extra
from ..model.options import DECODERS, METHODS
from .paths import add_output
from .rules import add_colors_option, add_rule_options, rule_options
from .showing import add_showing_options
from .terminal import say_what_was_read


def add_command(commands: Any, name: str, usage: str, about: str, *examples: str) -> argparse.ArgumentParser:
    """The examples run in a checkout, one after the other."""
    lines = [textwrap.fill(f"{about[0].upper()}{about[1:]}. For example:", 79), ""]
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=about,
        usage=f"%(prog)s {usage} [options]",
        description="\n".join([*lines, *(f"  robust-coloring {example}" for example in examples)]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    return parser


def add_instance_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="INPUT", help="a table of pairs, a matrix or a graph file; - is standard input"
    )


def add_machine_options(group: Any) -> None:
    group.add_argument("--threads", type=int, metavar="N", help="default: the cores that this process may use")
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, which must be trusted")


def add_budget_options(parser: argparse.ArgumentParser) -> Any:
    group = parser.add_argument_group("solving")
    group.add_argument("--method", choices=METHODS, default="auto")
    group.add_argument(
        "--time-limit", type=float, metavar="S", help="seconds; default: a budget scaled to the instance"
    )
    group.add_argument(
        "--iterations", type=int, metavar="N", help="work, about a million a second; generations under ga"
    )
    group.add_argument("--seed", type=int, default=0, metavar="N")
    add_machine_options(group)
    return group


def add_output_options(parser: argparse.ArgumentParser, written: str) -> Any:
    group = parser.add_argument_group("output")
    add_output(group, "-o", "--output", help=written)
    group.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    add_showing_options(group)
    return group


def add_solve_options(parser: argparse.ArgumentParser, colors: str, *, required: bool = True) -> Any:
    add_colors_option(parser, colors, required)
    add_rule_options(parser)
    solving = add_budget_options(parser)
    solving.add_argument("--runs", type=int, default=1, metavar="N", help="runs that share their best")
    solving.add_argument("--solutions", type=int, metavar="K", help="up to K plans: the best, and alternatives")
    solving.add_argument("--distance", type=int, metavar="D", help="any two of them differ in D places or more")
    genetic = parser.add_argument_group("--method ga")
    genetic.add_argument("--population", type=int, metavar="N", help="default: 20")
    genetic.add_argument("--crossover-rate", type=float, metavar="P", help="default: 0.6")
    genetic.add_argument("--mutation-rate", type=float, metavar="P", help="default: 0.1")
    genetic.add_argument("--decoder", choices=DECODERS, help="default: cheapest")
    output = add_output_options(parser, "the coloring as .csv, .tsv or .xlsx, or the whole result as .json")
    output.add_argument("--keep", action="store_true", help="-o also has the input's other columns")
    return output


def budget_options(args: argparse.Namespace) -> dict[str, Any]:
    """Every command asks for these between reading and solving, so this is when it says what it read."""
    say_what_was_read()
    return {name: getattr(args, name) for name in ("method", "time_limit", "iterations", "seed", "threads")}


def solve_options(args: argparse.Namespace, labels: Iterable[Hashable]) -> dict[str, Any]:
    given = rule_options(args, labels)
    if args.distance is not None and args.solutions is None:
        raise InputError("--distance keeps several plans apart; say how many with --solutions K")
    given |= {name: value for name in ("solutions", "distance") if (value := getattr(args, name)) is not None}
    plain = ("runs", "population", "crossover_rate", "mutation_rate", "decoder")
    return budget_options(args) | given | {name: getattr(args, name) for name in plain}


@contextlib.contextmanager
def executor_for(args: argparse.Namespace) -> Iterator[Any]:
    if args.scheduler is None:
        yield None
        return
    distributed = import_extra("distributed", "dask", "--scheduler")
    try:
        client = distributed.Client(args.scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {args.scheduler}: {error}") from error
    with client:
        yield client
