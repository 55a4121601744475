"""How a command declares its files and options, and how what a user gave becomes the keywords of a Python call."""

import contextlib
import shlex
from argparse import Namespace
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypedDict, cast

from .. import InputError
from ..formats.colorings import NamedColorsError
from ..formats.source import Source
from ..formats.tables.schema import Schema
from ..model.keywords import SolveKeywords
from ..model.palette import Palette
from ..model.reasons import Words
from .unknown_names import UnknownNamesError

Reader = Callable[[Source, "Request"], Any]


@dataclass(frozen=True)
class Option:
    """It has no default of its own. One that is not given is not passed, so the call's signature decides."""

    name: str  # the keyword of the call and, with hyphens, the flag
    takes: str  # what its value is called. A switch has none, and a file to read has FILE, FOLDER or PLAN in it
    about: str  # fields such as {vertex} are filled in from the command's `Words`
    parse: Callable[[str], Any] = str
    read: Reader | None = None  # for a file. If it is repeatable, the lists are joined
    inline: Callable[[str], Any] | None = None  # for a value in place of the file; it raises ValueError for a path
    choices: Collection[str] | None = None
    is_repeatable: bool = False
    nargs: str | None = None  # "+" if it takes several values at once, and "?" for an input that may be left out
    is_required: bool = False
    is_keyword: bool = True  # False if it only says how to read or to answer, and the call does not take it
    names_column: bool = False  # its value is a heading of the main table, unless it is among the request's `files`
    schema: Schema | None = None  # of a command's main input


@dataclass(frozen=True)
class Output(Option):
    """A file to write or, with `folder_of=".ics"`, a folder to write such files in."""

    folder_of: str | None = None
    is_keyword: bool = False


Sections = Mapping[str, Sequence[Option]]  # by title


@dataclass(frozen=True)
class Command:
    name: str
    usage: str
    about: str
    examples: Sequence[str]  # they run in a checkout, one after the other
    inputs: Sequence[Option]  # given by position
    sections: Sections
    words: Words = field(default_factory=Words)
    hidden: Collection[str] = ()  # options and choices that are accepted, but are of no use to this command's users

    @property
    def options(self) -> list[Option]:
        return [option for section in self.sections.values() for option in section]


class Given(TypedDict, total=False):
    """Each option that was given, under its name. Only those that are looked at before the call are listed."""

    colors: Any  # a number or a file; `history` also takes a range
    numbered: str
    start: str
    format: str
    layer: str
    label: str
    values: str
    repeats: str
    metric: str
    match: list[str]
    fits: list[str]
    times: list[str]
    mean_delay: float


class Keywords(SolveKeywords, total=False):
    """The options that have been read. Of an application's own, those are listed that others depend on."""

    numbered: str
    rooms: Any


@dataclass
class Request:
    """What a user gave to a command, and what has been read of it so far."""

    given: Given
    read_file: Callable[[str, Callable[[Source], Any], str], Any]  # takes an option, a reader and the file's name
    words: Words
    labels: Collection[Hashable] = ()  # of the things to place
    subject: Any = None  # the main input, for the readers that need more of it than its labels
    colors: int | Palette | None = None
    keywords: Keywords = field(default_factory=Keywords)
    files: Collection[str] = ()  # the names that `read_file` can serve, for options that take a column or a file
    naming: Collection[str] = ()  # which of "colors" and "numbered" could give the colors names

    @property
    def palette(self) -> Palette:
        """Only the names matter to a reader; the solver checks numbers against the count."""
        return self.colors if isinstance(self.colors, Palette) else Palette(1)

    @contextlib.contextmanager
    def advising_on_names(self) -> Iterator[None]:
        """Where a file names the colors, this adds the ways in which this command could be given those names."""
        try:
            yield
        except NamedColorsError as error:
            ways = ["-c FILE"] if "colors" in self.naming else []
            is_too_few = isinstance(self.colors, int) and self.colors < error.least_count
            if "numbered" in self.naming and error.word and not is_too_few:
                ways.append(f"--numbered {shlex.quote(error.word)}")
            advice = f"for {self.words.colors} with names, give {' or '.join(ways)}"
            if not ways:
                advice = f"write the {self.words.colors} as numbers, counting from 0"
            raise InputError(f"{error}; {advice}") from error

    def value_of(self, option: Option) -> Any:
        given: Any = self.given.get(option.name)  # whatever the option's `parse` makes
        read = option.read
        if read is None or (option.names_column and given not in self.files):
            return given
        if option.inline is not None:
            with contextlib.suppress(ValueError):
                return option.inline(given)

        def reader(source: Source) -> Any:
            with self.advising_on_names():
                return read(source, self)

        def contents(path: str) -> Any:
            try:
                return self.read_file(option.name, reader, path)
            except InputError as error:
                # `read_file` may have worded the error anew, without its names.
                if isinstance(error.__cause__, UnknownNamesError):
                    raise error.__cause__ from None
                raise

        return [each for path in given for each in contents(path)] if option.is_repeatable else contents(given)

    def refuse(self, names: Iterable[str], cause: str) -> None:
        for name in names:
            if name in self.given:
                raise InputError(f"{cause}, and cannot honor {flag_of(name)}")


def given_in(args: Namespace) -> Given:
    return cast(Given, {name: value for name, value in vars(args).items() if value is not None})


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"
