"""@FILE, which stands for the arguments in that file."""

import os
import re
from collections.abc import Callable, Iterable

from .. import InputError
from ..formats.source import load


def _arguments_in(path: str) -> list[str]:
    """Each line is taken as it stands, so a file cannot name another to be included."""
    try:
        source = load(path)
    except InputError as error:
        raise InputError(f"@{error}".replace("give --encoding", "save it as UTF-8")) from error
    if source.made_from is not None:
        raise source.error("this is a workbook, and @FILE takes a text file with one argument on each line")
    lines = [line.decode().strip() for line in source.text.splitlines()]
    if not any(lines):
        raise source.error("the file holds no arguments")
    for number, line in enumerate(lines, 1):
        # Otherwise "-o plan.csv" would write to a name that begins with a space.
        if re.match(r"--?[A-Za-z][\w-]*\s|robust-coloring\s", line):
            raise source.error(f"{line!r} is several arguments; give each a line of its own", number)
    return list(filter(None, lines))


def expanded(words: Iterable[str], takes_value: Callable[[str], bool]) -> tuple[list[str], list[str]]:
    """The arguments, and the files that they came from. An option's value or a real file may begin with @ too."""
    arguments, paths, previous = [], [], ""
    for word in words:
        if re.match("@.", word) and not takes_value(previous) and not os.path.exists(word):
            arguments += _arguments_in(word[1:])
            paths.append(word[1:])
        else:
            arguments.append(word)
        previous = word
    return arguments, paths
