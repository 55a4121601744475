"""The page's state is a command line. This holds it by option, and turns it from words and back into them."""

import argparse
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NoReturn

from .. import InputError
from ..applications.options import Command, Option, flag_of
from ..cli.options import add_declared
from ..cli.reading import add_table_options, declare_side_options
from .uploads import plain_name

Settings = dict[str, list[str]]  # the values of each option, by its name. A switch that is on has none
INPUT = "input"
# Only what goes to the application's call is honored, and these. So no output, cluster or further process ever is.
_ABOUT_READING = ("colors", "numbered", "values", "format")
_OF_SEVERAL_PLANS = ("runs", "solutions", "distance")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message.removeprefix("argument "))


class _Noted(argparse.Action):
    """Keeps a value as it was typed. `const` says whether the option is repeatable."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: Any = None) -> None:
        before = getattr(namespace, self.dest, []) if self.const else []
        setattr(namespace, self.dest, [] if self.nargs == 0 else [*before, values])


def _name_of(action: argparse.Action) -> str:
    return action.option_strings[-1].removeprefix("--").replace("-", "_")


def _is_repeatable(action: argparse.Action) -> bool:
    return isinstance(action, argparse._AppendAction)


def _parser(command: Command, words: Sequence[str]) -> argparse.ArgumentParser:
    """The command's own, except that it does not open an @FILE."""
    commands = _Parser().add_subparsers()
    add_declared(commands, command, lambda _: 0)
    declare_side_options(commands.choices[command.name], words)
    return commands.choices[command.name]


def offered(command: Command) -> list[Option]:
    honored = [each for each in command.options if each.is_keyword or each.name in _ABOUT_READING]
    return [each for each in honored if each.name not in (*_OF_SEVERAL_PLANS, *command.hidden)]


def file_options(command: Command) -> list[Option]:
    return [*command.inputs, *(each for each in offered(command) if each.read or "FILE" in each.takes)]


@cache
def reading_options() -> list[Option]:
    """Those that say how to read one table."""
    parser = _Parser(add_help=False)
    add_table_options(parser)
    return [
        Option(
            _name_of(action),
            "" if action.nargs == 0 else "TEXT",
            action.help or "",
            choices=tuple(action.choices or ()),
            is_repeatable=_is_repeatable(action),
        )
        for action in parser._actions
    ]


def for_file(option: str, name: str) -> str:
    """The name of a reading option, for the file of `option`."""
    return name if option == INPUT else f"{option}_{name}"


def honored(command: Command) -> set[str]:
    of_tables = {for_file(file.name, each.name) for file in file_options(command) for each in reading_options()}
    return {INPUT, *(each.name for each in offered(command)), *of_tables}


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def named_files(command: Command, settings: Settings, held: Collection[str]) -> Iterator[tuple[Option, str]]:
    """Each option with each file that it names, whether or not that is among those `held`."""
    for option in file_options(command):
        for value in settings.get(option.name, ()):
            is_inline = option.names_column or ("|" in option.takes and _is_number(value))
            if value in held or not is_inline:
                yield option, value


def from_words(command: Command, words: Sequence[str]) -> tuple[Settings, list[str]]:
    """Also returns what was left out. The names of files lose their folders."""
    noting = _Parser(add_help=False, argument_default=argparse.SUPPRESS)
    for action in _parser(command, words)._actions:
        if action.option_strings:
            how = {"dest": _name_of(action), "nargs": action.nargs, "const": _is_repeatable(action)}
            noting.add_argument(*action.option_strings, action=_Noted, **how)  # type: ignore[arg-type]
    found, rest = noting.parse_known_args(words)
    unknown = [word for word in rest if word.startswith("-") and word != "-"]
    if unknown:
        raise InputError(f"{command.name} has no option {unknown[0]}")
    known = honored(command)
    settings = {name: values for name, values in vars(found).items() if name in known}
    left_out = [flag_of(name) for name in vars(found) if name not in known]
    inputs = [word for word in rest if not word.startswith("@") and word != command.name]
    if inputs:
        settings[INPUT] = inputs[:1]
    left_out += [word for word in rest if word not in (command.name, *inputs[:1])]
    for option in file_options(command):
        for place, value in enumerate(settings.get(option.name, ())):
            is_path = "." in value[-5:] if option.names_column else not _is_number(value)
            if is_path:
                settings[option.name][place] = plain_name(value)
    return settings, left_out


def to_words(settings: Settings) -> list[str]:
    """Each value is joined to its flag, so that none can be taken for a flag or an @FILE."""
    words = list(settings.get(INPUT, ()))
    for name, values in settings.items():
        if name != INPUT:
            words += [f"{flag_of(name)}={value}" for value in values] or [flag_of(name)]
    return words


def parsed(command: Command, settings: Settings, files: Iterable[tuple[Option, str]]) -> argparse.Namespace:
    """The names of `files` pass the parser by, since it may look for them on the disk."""
    of_files = {option.name: option for option, _ in files}
    words = to_words({name: values for name, values in settings.items() if name not in of_files})
    args = _parser(command, words).parse_args([INPUT, *words])
    for name, option in of_files.items():
        setattr(args, name, settings[name] if option.is_repeatable else settings[name][-1])
    return args


def with_answer(settings: Settings, answer: Settings) -> Settings:
    """Adds the options that confirm a guess or answer a question, in place of those that they contradict."""
    merged = dict(settings)
    for name, values in answer.items():
        if name.endswith("column"):
            roles = {value.partition("=")[0] for value in values}
            values = [*(each for each in merged.get(name, ()) if each.partition("=")[0] not in roles), *values]
        elif name.endswith("no_header"):
            merged.pop(name.replace("no_header", "header"), None)
        elif name.endswith("header"):
            merged.pop(name.replace("header", "no_header"), None)
        merged[name] = values
    return merged
