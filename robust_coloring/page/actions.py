"""What a request may ask for. Each action takes the workspace, and the request's JSON as its keywords."""

from collections.abc import Callable, Sequence
from typing import Any

from .. import InputError
from ..formats.source import Upload
from .columns import Meaning, with_meaning
from .corrections import corrected
from .inputs import BOARDS, Inputs
from .preparing import Table, prepare
from .settings import INPUT, from_words, with_answer
from .workspace import Workspace


def _table(work: Workspace, option: str, file: str) -> Table:
    for table in work.prepared.tables:
        if (table.option, table.file) == (option, file):
            return table
    raise InputError("The files have changed meanwhile.")


def _choose_readable(inputs: Inputs) -> None:
    """Another application, if only that one can read the first file without a guess."""
    for board in (inputs.board, *BOARDS.values()):
        prepared = prepare(board, {INPUT: inputs.settings[INPUT]}, inputs.files)
        if prepared.labels and not prepared.tables[0].guesses:
            inputs.switch(board)
            return


def drop(work: Workspace, uploads: Sequence[Upload]) -> None:
    inputs, board, is_first = work.inputs, work.board, not work.inputs.settings
    work.notices += inputs.drop(uploads)
    if is_first and list(inputs.settings) == [INPUT] and not inputs.resumed and not work.has_chosen:
        _choose_readable(inputs)
    if inputs.board is not board:
        work.forget_plan()
    work.read()


def choose(work: Workspace, command: str) -> None:
    work.has_chosen = True
    if BOARDS[command] is not work.board:
        work.inputs.switch(BOARDS[command])
        work.forget_plan()
        work.read()


def clear(work: Workspace) -> None:
    work.inputs = Inputs(work.board)
    work.forget_plan()
    work.read()


def example(work: Workspace) -> None:
    work.inputs.take_example()
    work.forget_plan()
    work.read()


def set_option(work: Workspace, name: str, values: list[str] | None) -> None:
    work.inputs.set(name, values)
    work.read()


def answer(work: Workspace, words: list[str]) -> None:
    work.inputs.settings = with_answer(work.inputs.settings, from_words(work.board.command, words)[0])
    work.inputs.presumed = None
    work.read()


def use(work: Workspace, file: str, old: str, new: str) -> None:
    """With no new use, the file is removed, unless it has another."""
    inputs = work.inputs
    if INPUT in (old, new):
        inputs.presumed = None
    if old:
        inputs.release(_table(work, old, file))
    if new:
        inputs.use(file, new)
    elif file in inputs.unused:
        del inputs.files[file]
    work.read()


def mean(work: Workspace, option: str, file: str, column: int, old: dict[str, str], new: dict[str, str]) -> None:
    inputs, preview = work.inputs, _table(work, option, file).preview
    if preview is not None:
        meanings = Meaning(**old), Meaning(**new)
        inputs.settings = with_meaning(work.board.command, inputs.settings, option, preview, column, *meanings)
        inputs.presumed = None
        work.read()


def correct(work: Workspace, option: str, file: str, line: int, text: str, name: str) -> None:
    table = _table(work, option, file)
    unknown = next((each for each in table.unknown_names if (each.line, each.text) == (line, text)), None)
    if unknown is None or table.source is None or table.preview is None:
        raise InputError("The files have changed meanwhile.")
    if name and name not in work.prepared.labels:
        raise InputError(f"{name!r} is not in the list either.")
    spared: set[int] = set()
    if option == INPUT:  # where only the columns that an option takes may have typed names
        places = table.preview.places
        taken = {column for role in places if role not in table.preview.roles for column in places[role]}
        spared = set(range(len(table.preview.headings))) - taken
    work.inputs.replace(table, corrected(table.source, unknown, name, spared))
    work.read()


ACTIONS: dict[str, Callable[..., Any]] = {
    "choose": choose,
    "clear": clear,
    "example": example,
    "set": set_option,
    "answer": answer,
    "use": use,
    "mean": mean,
    "correct": correct,
    "move": Workspace.move,
    "pin": Workspace.pin,
    "undo": Workspace.undo,
}
