"""The files and the settings, and every way to change them."""

import os
import re
from collections.abc import Container, Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from .. import InputError
from ..applications.boards import Board
from ..applications.exams.board import ExamsBoard
from ..applications.groups.board import GroupsBoard
from ..formats.output import table_text
from ..formats.source import Upload, load
from ..model.errors import show_some
from .preparing import Table, prepare
from .settings import INPUT, Settings, file_options, for_file, from_words, honored, named_files, reading_options
from .uploads import MOST_UNPACKED, members_of, plain_name, require_modest

BOARDS: dict[str, Board] = {board.command.name: board for board in (GroupsBoard(), ExamsBoard())}
# What the page hands out is called COMMAND-KIND. A browser may have added a number to that.
_KEPT = re.compile(rf"({'|'.join(BOARDS)})-([a-z-]+?)(?: ?\(\d+\))?(\.\w+)")


def _kept_as(name: str) -> tuple[Board, str] | None:
    """The board and the kind of a file that the page handed out."""
    found = _KEPT.fullmatch(name)
    if found:
        board, kinds = BOARDS[found[1]], ("all", "plan", "report", "changes", "earlier", "pins", "settings")
        if found[2] in (*kinds, *(sheet.name for sheet in board.sheets)):
            return board, found[2]
    return None


def _words_in(upload: Upload) -> list[str] | None:
    """None unless it is an @FILE."""
    if upload.data.startswith((b"PK", b"\x1f\x8b")) or len(upload.data) > 1 << 20:
        return None
    if not re.search(rb"(?m)^(--[a-z][a-z-]+(=.*)?|-c)\s*$", upload.data.replace(b"\0", b"")):
        return None
    words = (line.decode().strip() for line in load(upload).text.splitlines())
    return [word for word in words if word]


def _copy_of(file: str, option: str) -> str:
    """The name of a corrected copy. It is its own, so that the copy is never taken for the user's file."""
    if file.endswith("-corrected.csv"):
        return file
    stem = os.path.splitext(file)[0]
    if option not in (INPUT, stem):
        stem += f"-{option}"  # one workbook may serve several options
    return f"{stem}-corrected.csv"


@dataclass
class Inputs:
    board: Board = BOARDS["groups"]
    settings: Settings = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    resumed: dict[str, Upload] = field(default_factory=dict)  # files that the page once handed out, by their kind
    presumed: str | None = None  # the file that was taken for the main input, until the user has settled that

    @property
    def used(self) -> list[str]:
        return list(dict.fromkeys(name for _, name in named_files(self.board.command, self.settings, self.files)))

    @property
    def unused(self) -> list[str]:
        used = self.used
        return [name for name in self.files if name not in used]

    @property
    def content(self) -> Hashable:
        """Equal for as long as the settings and the files that they name are."""
        settings = frozenset((name, *values) for name, values in self.settings.items())
        return settings, frozenset((name, self.files.get(name)) for name in self.used)

    def drop(self, dropped: Sequence[Upload]) -> list[str]:
        """Returns what the user should be told. If it raises, nothing has changed."""
        uploads = [Upload(plain_name(name), data) for name, data in dropped]
        require_modest(uploads)
        uploads = [each for upload in uploads for each in self._unpacked(upload)]
        if sum(map(len, (self.files | dict(uploads)).values())) > MOST_UNPACKED:
            raise InputError(f"The page holds {MOST_UNPACKED >> 20} MB of files at most. Remove some first.")
        notices, tables = list[str](), []
        for upload in uploads:
            notices += self._supersede_copies(upload, dict(uploads))
        for upload in uploads:
            words = _words_in(upload)
            if words is None:
                tables.append(upload)
            else:
                notices += self._take_settings(upload.name, words)
        fresh = [name for name, _ in tables if name not in self.files]
        for upload in tables:
            kept = _kept_as(upload.name)
            if kept is None:
                self.files[upload.name] = upload.data
            else:
                self.switch(kept[0])
                self.resumed[kept[1]] = Upload(_KEPT.sub(r"\1-\2\3", upload.name), upload.data)
        self._give_uses([name for name in self.unused if name in fresh])
        return notices

    def _supersede_copies(self, upload: Upload, dropped: Container[str]) -> Iterator[str]:
        """A newer file must not hide behind a corrected copy of the older one."""
        is_awaited = upload.name in self.used and upload.name not in self.files
        if is_awaited or self.files.get(upload.name) == upload.data:
            return
        for option, name in list(named_files(self.board.command, self.settings, self.files)):
            if name == _copy_of(upload.name, option.name) and name in self.files and name not in dropped:
                self._swap(option.name, name, upload.name)
                yield f"{upload.name} takes the place of {name}. Put right any name that is still wrong."

    def _unpacked(self, upload: Upload) -> list[Upload]:
        """An archive with settings in it is saved work. Any other is left to the readers."""
        members = members_of(upload) if upload.name.lower().endswith(".zip") else []
        return members if any(_words_in(each) is not None for each in members) else [upload]

    def _take_settings(self, name: str, words: list[str]) -> list[str]:
        boards, errors = [self.board, *BOARDS.values()], []
        kept = _kept_as(name)
        if words[0] in BOARDS:
            boards = [BOARDS[words[0]]]
        elif kept:
            boards = [kept[0]]
        for board in boards:
            try:
                settings, left_out = from_words(board.command, words)
            except InputError as error:
                errors.append(error)
                continue
            if INPUT not in settings and INPUT in self.settings:
                settings[INPUT] = self.settings[INPUT]
            # The page's own plan and pins are taken up whenever they are dropped, and nothing waits for them.
            own = [option for option in ("check", "pin") if any(map(_kept_as, settings.get(option, ())))]
            for plan in filter(_kept_as, self.settings.get("check", ())):  # it came first, and could not be opened
                if plan in self.files:
                    self.resumed["plan"] = Upload(plan, self.files.pop(plan))
            self.board, self.settings = board, {key: settings[key] for key in settings if key not in own}
            self.presumed = None
            return [f"{name}: the page leaves out {show_some(left_out, 8)}."] if left_out else []
        raise InputError(f"{name}: {errors[0]}")

    def _give_uses(self, names: list[str]) -> None:
        """A file that is called as an option is, is for that option. Of the rest, one is the main input."""
        command = self.board.command
        for option in file_options(command):
            called = command.words.colors if option.name == "colors" else option.name
            for name in names:
                if os.path.splitext(name)[0].lower() == called and option.name not in self.settings:
                    self.settings[option.name] = [name]
        rest = [name for name in self.unused if name in names] or names
        if rest and INPUT not in self.settings:
            main = max(rest, key=self._fitness_as_input) if len(rest) > 1 else rest[0]
            self.settings = {key: values for key, values in self.settings.items() if values != [main]}
            self.settings[INPUT], self.presumed = [main], main
        elif self.presumed is not None and self.settings.get(INPUT) == [self.presumed]:
            # A short table, such as the rooms, may have been dropped first.
            fitness = {name: self._fitness_as_input(name) for name in self.unused if name in names}
            for name in sorted(fitness, key=fitness.__getitem__)[-1:]:
                is_readable, lines = fitness[name]
                if is_readable and lines > 2 * self._fitness_as_input(self.presumed)[1]:
                    self.use(name, INPUT)
                    self.presumed = name

    def _fitness_as_input(self, name: str) -> tuple[bool, int]:
        """Of those that can be read as such, perhaps after a question, the longest is the likeliest."""
        settings, command = {INPUT: [name]}, self.board.command
        first = prepare(self.board, settings, self.files)
        answers = [from_words(command, choice.options)[0] for choice in first.choices]
        tried = [first, *(prepare(self.board, settings | answer, self.files) for answer in answers)]
        return max((bool(each.labels), each.tables[0].lines) for each in tried)

    def switch(self, board: Board) -> None:
        if board is not self.board:
            self.board, self.resumed = board, {}
            self.settings = {INPUT: self.settings[INPUT]} if INPUT in self.settings else {}
            self._give_uses(self.unused)

    def take_example(self) -> None:
        example = self.board.example()
        self.files = {name: table_text(rows).encode() for name, rows in example.tables.items()}
        self.settings, self.resumed, self.presumed = from_words(self.board.command, example.words)[0], {}, None

    def set(self, name: str, values: list[str] | None) -> None:
        if name not in honored(self.board.command):
            raise InputError(f"the page has no setting {name!r}")
        if values is None:
            self.settings.pop(name, None)
            return
        self.settings[name] = [" ".join(value.splitlines()).strip() for value in values]

    def release(self, table: Table) -> None:
        """The file is no longer used in this way, so what was said of how to read it goes too."""
        others = [name for name in self.settings[table.option] if name != table.file]
        self.set(table.option, others or None)
        for option in () if others else reading_options():
            self.settings.pop(for_file(table.option, option.name), None)

    def use(self, file: str, option: str) -> None:
        is_repeatable = any(each.name == option and each.is_repeatable for each in file_options(self.board.command))
        if option in self.settings and not is_repeatable:
            self.release(Table(option, self.settings[option][-1]))
        self.set(option, [*self.settings.get(option, ()), file])

    def _swap(self, option: str, old: str, new: str) -> None:
        self.settings[option] = [new if each == old else each for each in self.settings[option]]
        if old in self.unused:
            del self.files[old]

    def replace(self, table: Table, text: bytes) -> None:
        """By a corrected copy."""
        name = _copy_of(table.file, table.option)
        self.files[name] = text
        self._swap(table.option, table.file, name)
        if len(self.settings[table.option]) == 1:
            for option in ("sheet", "encoding"):
                self.settings.pop(for_file(table.option, option), None)
