"""Takes up a plan that was dropped, with the pins and the changes that were saved beside it."""

from collections.abc import Iterator
from dataclasses import replace

from .. import InputError
from ..applications.boards import Placing
from ..applications.common import numbered
from ..formats.output import table_text
from ..formats.source import Upload, load
from ..formats.tables.grid import Grid
from ..formats.tables.schema import CELLS
from .inputs import Inputs
from .preparing import Prepared, Table, complete, hearing, prepare
from .steps import Step, with_moves


def _rows(upload: Upload, width: int) -> Iterator[list[str]]:
    for cells, _ in Grid(load(upload, header=True), CELLS).rows():
        yield (cells + [""] * width)[:width]


def _placing_in(inputs: Inputs, prepared: Prepared) -> Placing:
    if prepared.call is None:
        raise InputError(prepared.problem)
    with hearing():
        return inputs.board.placing(prepared.call())


def _with_earlier(step: Step, inputs: Inputs, upload: Upload) -> Step:
    prepared = prepare(inputs.board, inputs.settings | {"check": [upload.name]}, inputs.files | dict([upload]))
    return replace(step, origin=_placing_in(inputs, prepared))


def _with_changes(step: Step, upload: Upload) -> Step:
    if len(step.placing.rounds) == 1:
        moves = [(0, label, before or None) for label, before in _rows(upload, 2)]
    else:
        rows = [row for row in _rows(upload, 3) if row[1].isdecimal() and int(row[1])]
        moves = [(int(round) - 1, label, before or None) for label, round, before in rows]
    return replace(step, origin=replace(with_moves(step.placing, moves), details=None))


def _with_pins(step: Step, upload: Upload) -> Step:
    pins = {(label, color) for label, color in _rows(upload, 2)}
    if not pins <= step.placing.rounds[0].items():
        raise InputError(f"{upload.name} is left out, since it is of another plan.")
    return replace(step, pinned=frozenset(label for label, _ in pins))


def _with_saved(step: Step, inputs: Inputs, notices: list[str]) -> Step:
    saved, inputs.resumed = inputs.resumed, {}
    try:
        if "earlier" in saved:
            step = _with_earlier(step, inputs, saved["earlier"])
        elif "changes" in saved:
            step = _with_changes(step, saved["changes"])
        if "pins" in saved:
            step = _with_pins(step, saved["pins"])
    except InputError as error:
        notices.append(str(error))
    return step


def _take_colors(inputs: Inputs, names: tuple[str, ...]) -> None:
    """As a number if that gives them these names, and otherwise as a file."""
    [word] = complete(inputs.board, inputs.settings)["numbered"]
    if names == numbered(len(names), word).names:
        inputs.settings["colors"] = [str(len(names))]
        return
    file = f"{inputs.board.command.words.colors} of the plan.csv"
    inputs.files[file] = table_text([("name",), *zip(names)]).encode()
    inputs.settings["colors"] = [file]
    inputs.settings.pop("numbered", None)


def resumed(inputs: Inputs, prepared: Prepared, last: Step | None, notices: list[str]) -> tuple[Step | None, Prepared]:
    """The step that this leads to, if any, and the inputs as they then are. A plan that is taken up is no setting."""
    if "plan" in inputs.resumed and inputs.settings:
        plan = inputs.resumed.pop("plan")
        inputs.files[plan.name], inputs.settings["check"] = plan.data, [plan.name]
        prepared = prepare(inputs.board, inputs.settings, inputs.files)
    if prepared.call is None and "check" in inputs.settings and inputs.settings.get("colors", [""])[-1].isdecimal():
        # The plan may have its own number of colors, or its own names for them.
        settings = {name: values for name, values in inputs.settings.items() if name != "colors"}
        trial = prepare(inputs.board, settings, inputs.files)
        if trial.call is not None:
            inputs.settings, prepared = settings, trial
    if prepared.call is None:
        return None, prepared
    if "check" in inputs.settings:
        placing, name = _placing_in(inputs, prepared), inputs.settings["check"][-1]
        notices += [guess.told for table in prepared.tables if table.option == "check" for guess in table.guesses]
        inputs.release(Table("check", name))
        if name in inputs.unused:
            del inputs.files[name]
        if not any(option in inputs.settings for option in inputs.board.counts):
            _take_colors(inputs, placing.colors)
        prepared = prepare(inputs.board, inputs.settings, inputs.files)
        # What was edited in the workbook counts among the changes.
        origin = last.origin if last is not None and last.placing.colors == placing.colors else placing
        step = Step(f"Opened {name}", placing, origin, made_from=inputs.content)
        return _with_saved(step, inputs, notices), prepared
    if last is not None and inputs.resumed:
        return _with_saved(replace(last, told="Opened saved files"), inputs, notices), prepared
    return None, prepared
