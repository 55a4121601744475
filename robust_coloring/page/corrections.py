"""Puts a mistyped name right in a copy of its table, which the command line can then read too."""

import csv
import re
from collections.abc import Collection

from .. import InputError
from ..applications.unknown_names import UnknownName
from ..formats.source import Source
from ..formats.tables.grid import Grid
from ..formats.tables.quoting import csv_line, protect, restore
from ..formats.tables.schema import CELLS
from ..model.errors import show

_MARK = r"[,;|/&+\n]|\band\b"  # between the names in a cell


def corrected(source: Source, unknown: UnknownName, name: str, spared: Collection[int]) -> bytes:
    """The table as UTF-8 text. Nothing changes in the `spared` columns, or outside the record of the unknown name."""
    typed = re.compile(rf"((?:^|{_MARK})\s*){re.escape(unknown.text)}(?=\s*(?:$|{_MARK}))")
    lines = [line.decode() for line in source.text.splitlines(True)]
    delimiter, first = Grid(Source(source.name, source.text, delimiter=source.delimiter), CELLS).delimiter, 0
    cells: list[str] = []
    if unknown.line is not None and not source.is_json():
        first = unknown.line - 1
        records = csv.reader(lines[first:], delimiter=delimiter, skipinitialspace=True)
        cells = next(records, [])
    places = [i for i, cell in enumerate(cells) if i not in spared and typed.search(restore(cell))]
    if not places:
        raise InputError(f"{source.name}: {show(unknown.text)} cannot be changed here; mend the file and drop it again")
    for place in places:
        cells[place] = protect(typed.sub(lambda found: found[1] + name, restore(cells[place])))
    lines[first : first + records.line_num] = [csv_line(cells, delimiter) + "\n"]
    return "".join(lines).encode("utf-8-sig")
