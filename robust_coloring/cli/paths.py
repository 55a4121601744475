"""The files that a command reads and writes, known from how its options are declared.

An `Output` writes. Any other option whose metavar mentions FILE, FOLDER or PLAN reads,
and so does a positional argument without choices. `require_safe` runs before every command.
"""

import argparse
import contextlib
import os
import re
import sys
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from .. import InputError
from ..formats.output import is_stream, require_writable, require_writable_folder


class Named(NamedTuple):
    path: str
    flag: str  # empty for a positional argument


class StoreOutput(argparse.Action):
    """`const` is the ending of the files that are written, if the path is that of their folder."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, values)


def writes(action: argparse.Action) -> bool:
    return isinstance(action, StoreOutput)


def reads(action: argparse.Action) -> bool:
    if not action.option_strings:
        return action.choices is None
    return not writes(action) and re.search("FILE|FOLDER|PLAN", str(action.metavar)) is not None


def _given(args: argparse.Namespace, action: argparse.Action) -> list[Named]:
    value = getattr(args, action.dest, None)
    paths = value if isinstance(value, list) else [value]
    return [Named(path, next(iter(action.option_strings), "")) for path in paths if isinstance(path, str)]


def _identity(path: str) -> Hashable:
    """The same for every link to a file and every spelling of its path, whether or not it exists yet."""
    with contextlib.suppress(OSError, ValueError):
        found = os.stat(path)
        return found.st_dev, found.st_ino
    folder, name = os.path.split(os.path.realpath(path))
    return _identity(folder) if name else folder, name.casefold() if sys.platform in ("win32", "darwin") else name


def _identity_of_input(path: str) -> Hashable:
    """Standard input may be redirected from the very file."""
    with contextlib.suppress(OSError):
        if path == "-":
            return os.fstat(0).st_dev, os.fstat(0).st_ino
    return _identity(path)


def _at_risk_in(folder: str, ending: str, others: Iterable[Named]) -> Iterator[str]:
    """The files there that might be replaced, and those that another option is about to make there."""
    names = os.listdir(folder) if os.path.isdir(folder) else []
    names += [os.path.basename(each.path) for each in others]
    return (os.path.join(folder, name) for name in names if name.lower().endswith(ending))


def require_safe(args: argparse.Namespace, also_read: Iterable[str] = ()) -> None:
    """Refuses an output that cannot be written, or that would replace an input or another output.

    `also_read` are files that no option names, such as those in an input folder.
    """
    inputs = [each for action in args.declared if reads(action) for each in _given(args, action)]
    if len(piped := [each.flag or "the input" for each in inputs if each.path == "-"]) > 1:
        raise InputError(f"{' and '.join(piped)} are all -, and standard input can be read only once")
    outputs = [(each, a.const) for a in args.declared if writes(a) for each in _given(args, a)]
    claims: dict[Hashable, list[str]] = {}
    for path, flag in [*inputs, *(Named(path, "") for path in also_read)]:
        if path == "-" or os.path.exists(path):
            claims.setdefault(_identity_of_input(path), []).append(flag)
    # A plan may be improved in place, by the commands whose -o is a plan.
    replaceable = ("--start", "-o") if args.command not in ("sweep", "bench") else None
    for (path, flag), ending in outputs:
        if ending is None and is_stream(path):
            continue
        inside = () if ending is None else _at_risk_in(path, ending, (each for each, _ in outputs))
        for target in (path, *inside):
            owners = claims.setdefault(_identity(target), [])
            for other in () if os.path.isdir(target) else owners:
                if other != flag and (other, flag) != replaceable:
                    what = f"given to {other}" if other else "the input"
                    raise InputError(f"{target}: this is {what}, and would be lost; choose another {flag}")
            owners.append(flag)
    for (path, _), ending in outputs:
        (require_writable if ending is None else require_writable_folder)(path)
