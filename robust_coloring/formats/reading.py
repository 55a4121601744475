"""What a reader made of its input, kept so that a command can say it."""

import re
import shlex
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..model.errors import InputError, warn

FIRST_FEW = 3  # labels, which show whether the right column was read
_OPTIONS = re.compile(r"""(?:--[\w-]*header ?|--[\w-]+ (?:'[^']*'|"'"|[\w=.-])+ ?)+""")


@dataclass(frozen=True)
class Preview:
    """The top of a table and how it was read, for showing with a menu over each column. Columns count from 0."""

    file: str
    headings: tuple[str, ...]  # one for each column, empty if it has none
    rows: tuple[tuple[str, ...], ...]
    row_count: int
    has_header: bool
    roles: tuple[str, ...]  # as --column takes them
    several: tuple[str, ...]  # the roles that may have more than one column
    layouts: tuple[str, ...]
    layout: str | None = None  # None until the table has been read
    places: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    guessed: tuple[int, ...] = ()


_preview: ContextVar[Preview | None] = ContextVar("preview", default=None)


def set_preview(preview: Preview | None) -> None:
    _preview.set(preview)


def last_preview() -> Preview | None:
    """Of the file that was loaded last, even if it was then refused. None if that held no table."""
    return _preview.get()


class Choice(NamedTuple):
    words: str  # that say it to a user
    options: tuple[str, ...]  # the words of a command line that declare it


def _choice(way: str) -> Choice:
    """From advice such as "--header if it holds counts"."""
    found = _OPTIONS.match(way)
    options = tuple(shlex.split(found[0])) if found else ()
    reason = way[found.end() :].removeprefix("if ") if found else way
    settings = " ".join(options).replace("--column ", "--").replace("=", " is column ").split("--")
    return Choice(reason or ", ".join(setting.strip() for setting in settings[1:]), options)


class Question(InputError):
    """A file can be read in several ways, or needs a guess where none is allowed."""

    def __init__(self, message: str, ways: Iterable[str] = (), doubt: str = "") -> None:
        """Each of the `ways` starts with options, and may go on to say when they are right. The likeliest is first."""
        super().__init__(message)
        self.doubt, self.ways = doubt, [way for way in ways if _OPTIONS.match(way)]
        self.choices = tuple(map(_choice, self.ways))
        self.preview = last_preview()


def ask(doubt: str, ways: Iterable[str]) -> Question:
    ways = list(dict.fromkeys(ways))[:8]
    return Question(f"{doubt}; give {', or '.join(ways)}", ways, doubt)


def ways_in(advice: str) -> list[str]:
    """The alternatives in advice such as "give --header if that is right, or give --no-header"."""
    return re.split(r"(?:^give |[,;] (?:or )?give |, or )(?=--)", advice)[1:]


class Guess(NamedTuple):
    """A choice that rests on the cells, on position or on part of a heading."""

    told: str  # the place, and what was done there, in words that let the file's owner see a mistake
    advice: str  # what settles it: "give OPTIONS if that is right", where options can
    columns: tuple[int, ...] = ()  # those that it is about, counting from 0

    @property
    def options(self) -> tuple[str, ...]:
        """The words of a command line that confirm it; none if only a change to the file can."""
        choices = map(_choice, ways_in(self.advice))
        return next((choice.options for choice in choices if choice.words.startswith("that is right")), ())

    def __str__(self) -> str:
        return f"{self.told}; {self.advice}"

    def announce(self, strict: bool) -> None:
        if strict:
            raise Question(f"{self.told}, and --strict allows no guess; {self.advice}", ways_in(self.advice))
        warn(str(self))


@dataclass(frozen=True)
class Reading:
    name: str  # of the file
    format: str
    layout: str | None = None
    columns: Mapping[str, Any] = field(default_factory=dict)  # by role
    ignored: tuple[str, ...] = ()
    counts: Mapping[str, int] = field(default_factory=dict)  # such as vertices and conflicts
    notes: tuple[str, ...] = ()  # any other choice that the reader made, in a few words each
    names: tuple[str, ...] = ()  # the first few labels
    noun: str = ""  # what the file calls the things that it lists, in the plural
    pairs: str = ""  # what its pairs mean, as in "12 pairs to keep apart"
    guesses: tuple[Guess, ...] = ()
    table: Any = field(default=None, compare=False, repr=False)  # the Grid, where it has a row for each label
    lines: Mapping[Hashable, int] = field(default_factory=dict, compare=False, repr=False)  # of those rows
    preview: Preview | None = field(default=None, compare=False, repr=False)  # if it is a table

    def to_dict(self) -> dict[str, Any]:
        how = {"format": self.format, "layout": self.layout, "columns": dict(self.columns)}
        said = {"notes": list(self.notes), "guesses": list(map(str, self.guesses))}
        return how | {"ignored": list(self.ignored), **self.counts} | said


_readings: ContextVar[list[Reading] | None] = ContextVar("readings", default=None)


def record(reading: Reading) -> None:
    readings = _readings.get()
    if readings is not None:
        readings.append(reading)


def recorded() -> list[Reading]:
    """What has been read so far inside the innermost `recording`."""
    return list(_readings.get() or ())


@contextmanager
def recording() -> Iterator[list[Reading]]:
    """Collects what is read inside the block."""
    readings: list[Reading] = []
    token = _readings.set(readings)
    try:
        yield readings
    finally:
        _readings.reset(token)
