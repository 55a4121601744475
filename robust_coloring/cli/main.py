"""The program: parses, runs a command, and turns whatever happens into an exit status."""

import argparse
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import InputError, InputWarning, __version__
from ..applications.options import flag_of
from . import assign, bench, check, cluster, exams, generate, groups, history, maps, page, solve, sweep
from .answer import BAD_INPUT, INTERRUPTED
from .argument_files import expanded
from .options import add_declared
from .paths import require_safe
from .reading import declare_side_options
from .terminal import complain, telling_of
from .watch import signals

CLOSED_PIPE = 141  # as if SIGPIPE had ended the process
# A new flag must not spoil an abbreviation that a release accepted, as --strict would --st for --start.
UNABBREVIATED = ("--strict", "--changes", "--closed", "--registers")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


class _Command(_Parser):
    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        declare_side_options(self, args)
        args, paths = expanded(args, self._takes_value)
        declare_side_options(self, args)
        self.set_defaults(declared=self._actions, argument_files=paths)
        end = args.index("--") if "--" in args else len(args)
        namespace, unknown = super().parse_known_args([*map(self._in_full, args[:end]), *args[end:]], namespace)
        if unknown:  # the program's own parser would point to its help, which lists no command's options
            self.error(f"unrecognized arguments: {' '.join(unknown)}")
        return namespace, unknown

    def _meanings(self, word: str) -> dict[str, argparse.Action]:
        """The flags that a word is, or may abbreviate."""
        flags = {flag: action for action in self._actions for flag in action.option_strings}
        if word in flags:
            return {word: flags[word]}
        return {flag: flags[flag] for flag in flags if word.strip("-") and flag.startswith(word)}

    def _in_full(self, word: str) -> str:
        """An abbreviation means what it did before the flags under `UNABBREVIATED` came."""
        typed, sign, value = word.partition("=")
        flags = [flag for flag in self._meanings(typed) if flag not in UNABBREVIATED]
        return flags[0] + sign + value if len(flags) == 1 else word

    def _takes_value(self, word: str) -> bool:
        return any(action.nargs != 0 for action in self._meanings(word).values())


def build_parser() -> argparse.ArgumentParser:
    about = "Keep conflicts apart, and pay least for the pairs that share a color."
    parser = _Parser(prog="robust-coloring", description=about)
    parser.add_argument("--version", action="version", version=f"robust-coloring {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True, parser_class=_Command)
    for module in (groups, exams, assign, maps, cluster, history, solve, check, sweep, generate, bench):
        add_declared(commands, module.COMMAND, module.run)
    page.register(commands)

    return parser


def _drop_output() -> None:
    """Otherwise Python tries the broken stream again on exit, and prints a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _with_flag(error: InputError, args: argparse.Namespace) -> str:
    """A complaint about an option's value begins with its name in Python."""
    name, _, rest = str(error).partition(" ")
    if getattr(args, name, None) is not None and rest.startswith(("must be ", "needs ")):
        return f"{flag_of(name)} {rest}"
    return str(error)


def main(arguments: Sequence[str] | None = None) -> int:
    args = argparse.Namespace()
    try:
        with signals(signal.default_int_handler), warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: complain("warning", message)
            args = build_parser().parse_args(arguments)
            require_safe(args, args.argument_files)
            with telling_of(getattr(args, "input", None), args.words):
                status: int = args.run(args)
            sys.stdout.flush()
            return status
    except InputError as error:
        complain("error", _with_flag(error, args))
    except MemoryError:
        complain("error", "there is not enough memory for this input")
    except KeyboardInterrupt:
        complain("stopped", "interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        _drop_output()
        return CLOSED_PIPE
    except OSError as error:
        complain("error", error)
        _drop_output()
    return BAD_INPUT
