"""Turns declared options into arguments of a parser, and what it parsed into a request."""

import argparse
import contextlib
import os
import textwrap
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from functools import partial
from typing import Any

from ..applications.options import Command, Option, Output, Request, flag_of, given_in
from ..formats.graphs.pairs import PAIRS
from ..model.errors import InputError, import_extra
from ..model.reasons import Words
from .paths import StoreOutput
from .reading import add_table_options, read_side

INSTANCE = Option("input", "INPUT", "a table of pairs, a matrix or a graph file; - is standard input", schema=PAIRS)
_SHORT_FLAGS = {"colors": ["-c"], "output": ["-o"], "vertices": ["-n"]}


def add_command(commands: Any, name: str, usage: str, about: str, *examples: str) -> argparse.ArgumentParser:
    lines = [textwrap.fill(f"{about[0].upper()}{about[1:]}. For example:", 79), ""]
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=about,
        usage=f"%(prog)s {usage} [options]",
        description="\n".join([*lines, *(f"  robust-coloring {example}" for example in examples)]),
        epilog="@FILE stands for the arguments in that file, which has one on each line.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.set_defaults(words=Words())
    return parser


def _parsed(option: Option, text: str) -> Any:
    """Only an error of argparse's own kind keeps its message."""
    try:
        return option.parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(error) from None
    except ValueError:
        expected = "a whole number" if option.parse is int else "a number"
        raise argparse.ArgumentTypeError(f"expected {expected}, not {text!r}") from None


def _add_options(group: Any, options: Iterable[Option], words: Words) -> None:
    """Each is None unless it is given."""
    for option in options:
        flags, about = [*_SHORT_FLAGS.get(option.name, ()), flag_of(option.name)], option.about.format_map(vars(words))
        if isinstance(option, Output):
            group.add_argument(*flags, action=StoreOutput, const=option.folder_of, metavar=option.takes, help=about)
        elif option.takes or option.choices:
            group.add_argument(
                *flags,
                action="append" if option.is_repeatable else "store",
                type=partial(_parsed, option),
                choices=option.choices,
                nargs=option.nargs,
                required=option.is_required,
                metavar=option.takes or None,
                help=about,
            )
        else:
            group.add_argument(*flags, action="store_true", default=None, help=about)


def add_declared(commands: Any, command: Command, run: Callable[[argparse.Namespace], int]) -> None:
    parser = add_command(commands, command.name, command.usage, command.about, *command.examples)
    parser.set_defaults(run=run, words=command.words)
    for each in command.inputs:
        parser.add_argument(
            each.name, metavar=each.takes or None, choices=each.choices, nargs=each.nargs, help=each.about
        )
    for title, section in command.sections.items():
        _add_options(parser.add_argument_group(title), section, command.words)
    schema = command.inputs[0].schema
    if schema:
        add_table_options(parser, instance=schema is PAIRS, roles=[role.name for role in schema.roles])
    for action in parser._actions:
        if action.dest in command.hidden:
            action.help = argparse.SUPPRESS
        elif action.choices and not action.metavar:
            action.metavar = "|".join(choice for choice in action.choices if choice not in command.hidden)


def request_of(args: argparse.Namespace, labels: Collection[Hashable] = ()) -> Request:
    given = given_in(args)
    request = Request(given, partial(read_side, args), args.words, labels)
    texts = (value for value in given.values() if isinstance(value, str))
    request.files = {text for text in texts if text == "-" or (os.path.exists(text) and not os.path.isdir(text))}
    if given.get("stated_relations"):  # the rules that the input itself states
        request.keywords["relations"] = args.stated_relations
    return request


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
