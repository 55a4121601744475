"""The options that say how to read a table, for the main input and for every other file.

Another file's options begin with that file's flag: `--colors-sheet Periods`, `--pin-no-header`. There would be over a
hundred of these, so each is declared only when a command line uses it.
"""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, TypedDict, TypeVar, cast

from .. import InputError, Instance
from ..formats.files import FORMATS, VALUES, read_with_relations
from ..formats.hints import read_with_tried_hints
from ..formats.output import suffix_of
from ..formats.reading import Question, Reading, record, recorded
from ..formats.source import LAYOUTS, Source, load
from ..model.repeats import REPEATS
from .paths import reads
from .terminal import rewording

T = TypeVar("T")


def _role_and_column(text: str) -> tuple[str, str]:
    role, _, column = text.partition("=")
    if not role or not column:
        raise argparse.ArgumentTypeError(f"expected ROLE=COLUMN, not {text!r}")
    return role.strip().lower().replace("neighbour", "neighbor"), column


_OPTIONS: dict[str, dict[str, Any]] = {
    "column": {"type": _role_and_column, "action": "append", "metavar": "ROLE=COLUMN"},
    "layout": {
        "choices": LAYOUTS,
        "help": "a record a row; numbers or ticks; a key and then its partners; or headings with their members below",
    },
    "repeats": {"choices": REPEATS, "help": "for a pair that is given twice with different values"},
    "encoding": {"help": "such as utf-8 or cp1250"},
    "delimiter": {"help": "one character, 'tab' or 'space'"},
    "decimal": {"choices": (".", ","), "metavar": "MARK", "help": "'.' or ','"},
    "header": {"action": "store_true", "default": None, "help": "the table has one"},
    "no-header": {"action": "store_false", "default": None, "help": "it has none"},
    "sheet": {"help": "which sheet of a workbook"},
}
_ADVICE = re.compile(rf"(?<![\w'\"-])--({'|'.join(_OPTIONS)})(?![\w-])")


class TableOptions(TypedDict, total=False):
    """The keywords of `load`."""

    encoding: str | None
    delimiter: str | None
    decimal: str | None
    header: bool | None
    sheet: str | None
    columns: dict[str, list[str]]
    layout: str | None
    repeats: str | None
    strict: bool


def _key(name: str) -> str:
    return name.removeprefix("no-")


def add_values_option(group: Any, of: str = "a pair table or a matrix") -> None:
    about = f"what the numbers of {of} are. affinity: a higher one is a stronger wish to share, and so is a bare pair"
    group.add_argument("--values", choices=VALUES, help=f"{about}; none: every pair is kept apart")


def add_table_options(parser: argparse.ArgumentParser, *, instance: bool = False, roles: Sequence[str] = ()) -> Any:
    about = "for another file, put its flag first, as in --colors-sheet Periods or --pin-no-header"
    group = parser.add_argument_group("reading the input (all detected unless given)", about)
    if instance:
        group.add_argument("--format", choices=FORMATS)
        add_values_option(group)
    names = ", ".join(roles)
    about = f"a heading, or a position from 1, for one of the roles {names}; repeatable"
    for name, declaration in _OPTIONS.items():
        group.add_argument(f"--{name}", dest=_key(name), **declaration).help = declaration.get("help", about)
    group.add_argument("--strict", action="store_true", help="stop with a question wherever any file needs a guess")
    return group


def declare_side_options(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    """Adds those options for other files that are among the `words` of a command line."""
    used = {word.partition("=")[0] for word in words} - set(parser._option_string_actions)
    for file in [action.dest for action in parser._actions if reads(action) and action.dest != "input"]:
        for name, declaration in _OPTIONS.items():
            flag = f"--{file.replace('_', '-')}-{name}"
            if flag in used:
                parser.add_argument(flag, dest=f"{file}_{_key(name)}", **declaration).help = argparse.SUPPRESS


def table_options(args: argparse.Namespace, file: str | None = None) -> TableOptions:
    """For the main input or for the option whose `dest` is `file`."""
    given = {key: getattr(args, key if file is None else f"{file}_{key}", None) for key in map(_key, _OPTIONS)}
    columns: dict[str, list[str]] = {}
    for role, column in given.pop("column") or ():
        columns.setdefault(role, []).append(column)
    strict = {"strict": True} if getattr(args, "strict", False) else {}  # it holds for every file
    return cast(TableOptions, given | {"columns": columns} | strict)


def read_side(args: argparse.Namespace, file: str, reader: Callable[[Source], T], path: str | None = None) -> T:
    """Loads the file of the option whose `dest` is `file`, with its own reading options, and hands it to `reader`.

    Advice in errors, warnings and notes is respelt for that file. `path` picks one, where the option is repeatable.
    """
    main, options = getattr(args, "input", "-"), table_options(args, file)
    if options.get("sheet") is None and main != "-" and suffix_of(main) not in (".xlsx", ".xlsm", ".zip"):
        options["sheet"] = args.sheet  # it can mean nothing else

    def respelt(message: object) -> str:
        return _ADVICE.sub(rf"--{file.replace('_', '-')}-\1", str(message))

    try:
        with rewording(respelt):
            source, before = load(path or getattr(args, file), **options), len(recorded())
            found = read_with_tried_hints(reader, source)
            if len(recorded()) == before:  # every file gets its line, even one with nothing in it
                record(Reading(source.name, source.suffix[1:] or "text"))
            return found
    except InputError as error:
        error.args = (respelt(error),)
        if isinstance(error, Question):
            error.choices = tuple(each._replace(options=tuple(map(respelt, each.options))) for each in error.choices)
        raise


def read_instance(args: argparse.Namespace) -> Instance:
    """Any rules that the file itself states are left in `args`, where `rule_options` finds them."""
    options = table_options(args)
    instance, args.stated_relations = read_with_relations(args.input, format=args.format, values=args.values, **options)
    return instance
