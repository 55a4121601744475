"""The files that a planner keeps. The command line reads them, and so does the page."""

import io
import os
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any, NamedTuple

from .. import InputError
from ..applications.boards import Rows, Sheet
from ..formats.handout import write_handout
from ..formats.output import table_text
from ..formats.workbooks import workbook_of
from ..model.budget import Budget
from ..plots.pictures import draw, has_picture
from ..plots.report import page
from .preparing import complete, hearing
from .settings import INPUT, Settings, to_words
from .steps import moves_between
from .workspace import Workspace


class Kept(NamedTuple):
    name: str
    about: str
    make: Callable[[], bytes]


@contextmanager
def _scratch_folder() -> Iterator[None]:
    """openpyxl and Matplotlib write files of their own. They go where only this user can look, and not for long."""
    before = tempfile.tempdir, os.environ.copy()
    with tempfile.TemporaryDirectory() as folder:
        tempfile.tempdir = os.environ["MPLCONFIGDIR"] = os.environ["XDG_CACHE_HOME"] = folder
        try:
            yield
        finally:
            tempfile.tempdir = before[0]
            del os.environ["MPLCONFIGDIR"], os.environ["XDG_CACHE_HOME"]
            os.environ.update(before[1])


def _csv(rows: Rows) -> bytes:
    return table_text(rows).encode("utf-8-sig", "backslashreplace")


class Keeping:
    def __init__(self, work: Workspace) -> None:
        self.work, self.board, self.step = work, work.board, work.step
        self.solved = work.solved
        self.moves = list(moves_between(work.origin, self.step.placing))

    def _called(self, kind: str) -> str:
        return f"{self.board.command.name}-{kind}"

    @cached_property
    def _answer(self) -> Any:
        return self.solved or self.board.checked(self.work.call, self.step.placing, self.step.origin)

    @property
    def is_solved_again(self) -> bool:
        """Whether the same search would end at this very plan. One that the clock or the user ended would not."""
        if self.solved is None or self.step.pinned or "time_limit" in self.work.inputs.settings:
            return False
        result = self.solved.result
        return result.stop_reason in ("proved", "iterations") and result.method != "milp"

    def settings(self) -> Settings:
        settings = complete(self.board, self.work.inputs.settings)
        if self.work.pins():
            settings = {name: values for name, values in settings.items() if not name.startswith("pin")}
            settings["pin"] = [self._called("pins.csv")]
        if not self.is_solved_again:
            return settings | {"check": [self._called("plan.xlsx")]}
        # The answer depends on the number of threads, and another machine would choose another.
        threads = Budget.of(threads=self.work.call.keywords.get("threads")).threads
        return {**settings, "seed": [str(self.solved.result.seed)], "threads": [str(threads)]}

    def _workbook(self) -> bytes:
        path = os.path.join(tempfile.gettempdir(), "plan.xlsx")
        names, noun = self._answer.result.color_names, self.board.command.words.color
        write_handout(path, self.board.rows(self._answer), names, noun, len(self.step.placing.rounds))
        with open(path, "rb") as file:
            return file.read()

    def _report(self) -> bytes:
        given = self.work.call.args[0]
        figure = draw(self._answer, given) if has_picture(self._answer) else None
        return page(self._answer, given, figure, self.work.inputs.settings[INPUT][0], self.work.prepared.readings)

    def _changes(self) -> bytes:
        noun = self.board.command.words.vertex
        if len(self.step.placing.rounds) == 1:
            return _csv([(noun, "from", "to"), *(move[1:] for move in self.moves)])
        rows = [(label, round + 1, before, after) for round, label, before, after in self.moves]
        return _csv([(noun, "round", "from", "to"), *rows])

    def _pins(self) -> bytes:
        words = self.board.command.words
        return _csv([(words.vertex, words.color), *self.work.call.keywords["pin"].items()])

    def _earlier(self) -> bytes:
        return _csv(self.board.rows(self.step.origin.details))

    def _sheet(self, sheet: Sheet) -> bytes:
        return workbook_of(sheet.rows(self._answer))

    def _everything(self) -> bytes:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for each in self._parts():
                archive.writestr(each.name, each.make())
        return content.getvalue()

    def _parts(self) -> Iterator[Kept]:
        words = "".join(f"{word}\n" for word in to_words(self.settings()))
        yield Kept(self._called("plan.xlsx"), "The workbook", self._workbook)
        yield Kept(self._called("report.html"), "The report, to mail or print", self._report)
        yield Kept(self._called("changes.csv"), "The list of changes", self._changes)
        for sheet in self.board.sheets:
            yield Kept(self._called(f"{sheet.name}.xlsx"), sheet.about, partial(self._sheet, sheet))
        yield Kept(self._called("settings.txt"), "The settings", words.encode)
        if self.work.pins():
            yield Kept(self._called("pins.csv"), "What is pinned", self._pins)
        if self.moves and self.step.origin.details is not None:
            yield Kept(self._called("earlier.csv"), "The plan before the changes", self._earlier)
        for name in self.work.inputs.used:
            yield Kept(name, "Your file, which the settings name", partial(self.work.inputs.files.__getitem__, name))

    def files(self) -> list[Kept]:
        return [Kept(self._called("all.zip"), "Everything", self._everything), *self._parts()]

    def made(self, name: str) -> bytes:
        for each in self.files():
            if each.name == name:
                with _scratch_folder(), hearing():
                    return each.make()
        raise InputError("There is no such file to keep.")
