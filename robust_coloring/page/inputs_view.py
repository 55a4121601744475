"""What the browser needs to show the files and the settings. All of it follows from the declarations."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..applications.boards import Board
from ..applications.options import Option, flag_of
from ..formats.reading import Preview
from ..model.result import Json
from ..plots.wording import described
from .columns import column_options, meanings
from .inputs import Inputs
from .preparing import Prepared, Table
from .settings import INPUT, file_options, for_file, offered, reading_options

MOST_COLUMNS, MOST_UNKNOWN, LONGEST_CELL = 60, 200, 200
_ABOUT_COLUMN = "ROLE=COLUMN, as the menus over the columns set it"


def _label(board: Board, name: str) -> str:
    usual = name.replace("color", board.command.words.color).replace("_", " ").capitalize()
    return board.labels.get(name, usual)


def with_labels(board: Board, text: str | None) -> str | None:
    """A message that names settings by their flags, as it should read beside the page's form."""
    names = {flag_of(each.name): each.name for each in offered(board.command)} | {"-c": "colors"}
    flags = re.compile(rf"(?<![\w'-])({'|'.join(names)})(?![\w-])")
    return text and flags.sub(lambda found: f"“{_label(board, names[found[1]])}”", text)


def _field(board: Board, option: Option, name: str) -> Json:
    takes_file = any(option is each for each in file_options(board.command))
    return {
        "name": name,
        "flag": flag_of(name),
        "label": _label(board, option.name),
        "about": with_labels(board, option.about.format_map(vars(board.command.words))),
        "takes": option.takes.replace("|FILE", ""),
        "choices": [each for each in option.choices or () if each not in board.command.hidden],
        "takesFile": takes_file,
        "takesText": bool(option.takes) and (not takes_file or "|" in option.takes),
        "namesColumn": option.names_column,
        "isRepeatable": option.is_repeatable,
    }


def _form(board: Board) -> Iterator[Json]:
    """The options that are most used come first, with no title. A plan to check is dropped, and is no setting."""
    options = {each.name: each for each in offered(board.command) if each.name != "check"}
    yield {"title": "", "fields": [_field(board, options[name], name) for name in board.labels if name in options]}
    for title, section in board.command.sections.items():
        rest = [each for each in section if each.name in options and each.name not in board.labels]
        if rest:
            fields = [_field(board, each, each.name) for each in rest]
            yield {"title": title.partition(" (")[0].capitalize(), "fields": fields}


def _cells(inputs: Inputs, table: Table, preview: Preview) -> Json:
    board = inputs.board
    menu = [{"name": role, "label": role.capitalize(), "about": "", "rest": ""} for role in preview.roles]
    for option in column_options(board.command, table.option):
        field = _field(board, option, option.name)
        rest = field["takes"].removeprefix("COLUMN")
        menu.append({"name": option.name, "label": field["label"], "about": field["about"], "rest": rest})
    found = meanings(board.command, inputs.settings, table.option, preview)
    columns = [
        {"heading": heading, "meanings": [each._asdict() for each in found[i]], "isGuessed": i in preview.guessed}
        for i, heading in enumerate(preview.headings[:MOST_COLUMNS])
    ]
    rows = [[cell[:LONGEST_CELL] for cell in row[:MOST_COLUMNS]] for row in preview.rows]
    sizes = {"rowCount": preview.row_count, "columnCount": len(preview.headings)}
    return {"menu": menu, "columns": columns, "rows": rows, **sizes}


def _table(inputs: Inputs, prepared: Prepared, table: Table) -> Json:
    is_at_fault = table is prepared.at_fault
    options = [each for each in reading_options() if each.name != "strict" or table.option == INPUT]
    # The help of --column lists the roles of one command's input.
    options = [replace(each, about=_ABOUT_COLUMN) if each.name == "column" else each for each in options]
    return {
        "option": table.option,
        "file": table.file,
        "isMissing": table.file not in inputs.files,
        "cells": table.preview and _cells(inputs, table, table.preview),
        "read": ["; ".join(filter(None, described(each, repr))) for each in table.readings],
        "guesses": [{"text": guess.told, "words": guess.options} for guess in table.guesses],
        "problem": with_labels(inputs.board, prepared.problem) if is_at_fault else None,
        "choices": [{"text": each.words, "words": each.options} for each in prepared.choices if is_at_fault],
        "warnings": list(dict.fromkeys(table.warnings)),
        "unknownNames": [
            {"line": each.line, "text": each.text, "candidates": list(map(str, each.candidates))}
            for each in table.unknown_names[:MOST_UNKNOWN]
        ],
        "unknownCount": len(table.unknown_names),
        "fields": [_field(inputs.board, each, for_file(table.option, each.name)) for each in options],
    }


def inputs_view(inputs: Inputs, prepared: Prepared) -> Json:
    board = inputs.board
    uses = {each.name: _label(board, each.name) for each in file_options(board.command)}
    uses |= {"colors": board.command.words.colors.capitalize(), "check": "A plan to open", "start": "A plan to repair"}
    has_unknown = any(table.unknown_names for table in prepared.tables)
    return {
        "settings": inputs.settings,
        "form": list(_form(board)),
        "files": list(inputs.files),
        "unused": inputs.unused,
        "waiting": [upload.name for upload in inputs.resumed.values()],
        "uses": list(uses.items()),
        "tables": [_table(inputs, prepared, table) for table in prepared.tables],
        "labels": sorted(prepared.labels) if has_unknown else [],
        "problem": with_labels(board, prepared.problem),
        "isReady": prepared.call is not None,
    }
