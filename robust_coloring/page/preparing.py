"""Reads the dropped files under the settings, and keeps all that the readers had to say."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from .. import InputError, InputWarning
from ..applications.boards import Board, Call
from ..applications.options import Request, given_in
from ..applications.unknown_names import UnknownName
from ..cli.reading import read_side, table_options
from ..cli.terminal import readings, telling_of
from ..formats.reading import Choice, Guess, Preview, Reading, last_preview
from ..formats.source import Source, Upload, load
from ..model.errors import show_some
from .settings import INPUT, Settings, named_files, parsed


@dataclass
class Table:
    """A file in one of its uses."""

    option: str
    file: str
    source: Source | None = None
    preview: Preview | None = None
    readings: list[Reading] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unknown_names: list[UnknownName] = field(default_factory=list)

    @property
    def lines(self) -> int:
        return self.source.most_lines() if self.source else 0

    @property
    def guesses(self) -> list[Guess]:
        return [guess for reading in self.readings for guess in reading.guesses]


@dataclass
class Prepared:
    tables: list[Table] = field(default_factory=list)
    call: Call | None = None  # None unless everything is in order
    labels: list[str] = field(default_factory=list)
    colors: tuple[str, ...] = ()  # their names, where the settings give them all
    heard: set[str] = field(default_factory=set)  # every warning, so that none is told twice
    problem: str | None = None
    choices: tuple[Choice, ...] = ()  # that would settle the problem
    at_fault: Table | None = None

    @property
    def readings(self) -> list[Reading]:
        return [reading for table in self.tables for reading in table.readings]


@contextmanager
def hearing() -> Iterator[list[warnings.WarningMessage]]:
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", InputWarning)
        yield heard


def complete(board: Board, settings: Settings) -> Settings:
    """With names for the colors, since no planner counts from 0."""
    colors = settings.get("colors", ["1"])[-1]
    if "numbered" in settings or not colors.isdecimal():
        return dict(settings)
    return settings | {"numbered": [board.command.words.color.capitalize()]}


class _Reader:
    def __init__(self, prepared: Prepared, files: Mapping[str, bytes]) -> None:
        self.prepared, self.files = prepared, files

    @contextmanager
    def reading(self, table: Table) -> Iterator[None]:
        """Whatever is said meanwhile is about this table, unless it is about one that is read inside."""
        first = len(readings())
        with hearing() as heard:
            try:
                yield
            except InputError as error:
                if self.prepared.at_fault is None:
                    self.prepared.at_fault, table.preview = table, table.preview or last_preview()
                    table.unknown_names += getattr(error, "names", ())
                raise
            finally:
                self._note(table, readings()[first:], [each.message for each in heard])

    def _note(self, table: Table, found: list[Reading], heard: list[Any]) -> None:
        others = self.prepared.readings
        table.readings += [each for each in found if each not in others]
        table.preview = next((each.preview for each in table.readings if each.preview), table.preview)
        guesses = tuple(guess.told for guess in table.guesses)
        self.prepared.heard.update(map(str, heard))
        for warning in heard:
            names = getattr(warning, "names", ())
            if names:
                table.unknown_names += names
            elif not str(warning).startswith(guesses):
                table.warnings.append(str(warning))

    def call(self, board: Board, args: Any) -> Call:
        def read_file(option: str, reader: Callable[[Source], Any], name: str) -> Any:
            table = next(each for each in self.prepared.tables if (each.option, each.file) == (option, name))

            def read(source: Source) -> Any:
                table.source = source
                return reader(source)

            with self.reading(table):
                return read_side(args, option, read, Upload(name, self.files[name]))  # type: ignore[arg-type]

        main = self.prepared.tables[0]
        request = Request(given_in(args), read_file, board.command.words, files=self.files)
        with telling_of(main.file, board.command.words), self.reading(main):
            main.source = load(Upload(main.file, self.files[main.file]), **table_options(args))
            try:
                call: Call = board.prepare(request, main.source)
            finally:
                self.prepared.labels = list(map(str, request.labels))
            self.prepared.colors = tuple(map(str, request.palette.names or ()))
            board.vet(call)
            return call


def prepare(board: Board, settings: Settings, files: Mapping[str, bytes]) -> Prepared:
    named = list(named_files(board.command, settings, files))
    prepared = Prepared([Table(option.name, name) for option, name in named])
    if INPUT not in settings:
        prepared.problem = f"Drop the {board.labels[INPUT].lower()}, or say which file it is."
        return prepared
    missing = [name for _, name in named if name not in files]
    if missing:
        prepared.problem = f"The settings name {show_some(dict.fromkeys(missing))}, and no such file has been dropped."
        return prepared
    has_count = any(name in settings for name in (*board.counts, "check"))
    if not has_count:
        settings = settings | {"colors": ["1"]}  # so that the tables can be shown meanwhile
    try:
        prepared.call = _Reader(prepared, files).call(board, parsed(board.command, complete(board, settings), named))
    except InputError as error:
        prepared.problem, prepared.choices = str(error), getattr(error, "choices", ())
        if prepared.choices:  # they are offered as buttons
            prepared.problem = prepared.problem.partition("; give --")[0]
        elif prepared.at_fault is not None and prepared.at_fault.file not in prepared.problem:
            prepared.at_fault = None  # it is a setting that is wrong
    is_unread = prepared.problem is not None and (prepared.choices or not prepared.labels)
    if not has_count and not is_unread:
        prepared.call, prepared.at_fault = None, None
        prepared.problem = f"Say how many {board.command.words.colors} there are."
    return prepared
