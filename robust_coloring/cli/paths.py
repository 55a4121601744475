"""The files that a command reads and writes, known from how its options are declared.

An `Output` writes. Any other option whose metavar mentions FILE, FOLDER or PLAN reads,
and so does a positional argument without choices. `require_safe` runs before every command.
"""

import argparse
import contextlib
import os
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from .. import InputError
from ..formats.output import is_stream, require_writable, require_writable_folder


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


def _given(
    args: argparse.Namespace, is_wanted: Callable[[argparse.Action], bool]
) -> Iterator[tuple[str, str, str | None]]:
    """Each path with its flag, which is empty for a positional argument, and the ending of the files in its folder."""
    for action in filter(is_wanted, args.declared):
        value = getattr(args, action.dest, None)
        for path in value if isinstance(value, list) else [value]:
            if isinstance(path, str):
                yield path, "".join(action.option_strings[:1]), action.const


def _identity(path: str) -> Hashable:
    """The same for every link to a file and every spelling of its path, whether or not it exists yet."""
    with contextlib.suppress(OSError, ValueError):
        found = os.fstat(0) if path == "-" else os.stat(path)  # standard input may be redirected from the very file
        return found.st_dev, found.st_ino
    folder, name = os.path.split(os.path.realpath(path))
    return _identity(folder) if name else folder, name.casefold() if sys.platform in ("win32", "darwin") else name


def require_safe(args: argparse.Namespace, also_read: Iterable[str] = ()) -> None:
    """Refuses an output that cannot be written, or that would replace an input or another output.

    `also_read` are files that no option names, such as those in an input folder.
    """
    inputs, outputs = [(path, flag) for path, flag, _ in _given(args, reads)], list(_given(args, writes))
    piped = [flag or "the input" for path, flag in inputs if path == "-"]
    if len(piped) > 1:
        raise InputError(f"{' and '.join(piped)} are all -, and standard input can be read only once")
    claims = defaultdict(list)
    for path, flag in inputs + [(path, "") for path in also_read]:
        if path == "-" or os.path.exists(path):
            claims[_identity(path)].append(flag)
    # A plan may be improved in place, by the commands whose -o is a plan.
    replaceable = ("--start", "-o") if args.command not in ("sweep", "bench") else None
    for path, flag, ending in outputs:
        targets = [os.path.join(".", path) if path == "-" else path]
        if ending is None and is_stream(path):
            targets = []
        if ending:  # the files there that might be replaced, and those that another option is about to make there
            names = [os.path.basename(each[0]) for each in outputs] + (os.listdir(path) if os.path.isdir(path) else [])
            targets += [os.path.join(path, name) for name in names if name.lower().endswith(ending)]
        for target in targets:
            owners = claims[_identity(target)]
            for other in () if os.path.isdir(target) else owners:
                if other != flag and (other, flag) != replaceable:
                    what = f"given to {other}" if other else "the input"
                    raise InputError(f"{target}: this is {what}, and would be lost; choose another {flag}")
            owners.append(flag)
    for path, _, ending in outputs:
        (require_writable_folder if ending else require_writable)(path)
