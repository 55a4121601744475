"""Excel workbooks, through openpyxl."""

import datetime
import io
import re
import shlex
import warnings
import zipfile
from collections.abc import Iterable
from typing import Any

from ...model.errors import InputError, import_extra, show, show_some
from ...model.limits import require_memory
from ..reading import ask
from .quoting import csv_line, protect

MOST_ROWS = 1 << 20  # of a sheet
VIEW = "Side by side"  # the sheet that shows a plan again. While it is locked, it has no edits to be read
DAYS_TO_1904 = 1462  # the usual serial number of the day from which some workbooks count
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
# A formula whose result is an empty text has the type "str", and is no fault.
_UNCALCULATED = re.compile(
    rb'<(?:\w+:)?c\b(?![^<>]*t="str")([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*'
    rb"(?:<(?:\w+:)?v\s*(?:/>|></(?:\w+:)?v>)\s*)?</(?:\w+:)?c>"
)


def _is_percentage(number_format: str, value: float) -> bool:
    """Whether the cell shows a hundred times its value. A % that is quoted or escaped is only a letter."""
    if "%" not in number_format:
        return False
    sections = _LITERALS.sub("", number_format).split(";")  # for positive numbers, and perhaps for negative ones
    return "%" in sections[1 if value < 0 and len(sections) > 1 else 0]


def _shows_percent_sign(number_format: str) -> bool:
    """After _ or *, a sign only lends its width or fills the cell."""
    return "%" in number_format and "%" in re.sub(r"[_*]%", "", number_format.partition(";")[0])


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        text = re.sub(r"_x(00[01][0-9A-F]|FFF[EF])_", lambda found: chr(int(found[1], 16) or 32), value)
        return text if cell.data_type == "e" or text == "-inf" else protect(text)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        if _is_percentage(cell.number_format, value):
            from decimal import Decimal

            return f"{Decimal(repr(value)) * 100:f}%"
        if _shows_percent_sign(cell.number_format):
            return f"{value!r}%"
        if abs(value) < 1e15 and value == int(value):
            return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    return "" if value is None else str(value)


def _fill_merged(rows: list[list[str]], ranges: Iterable[tuple[int, int, int, int]]) -> None:
    """Only the first cell of a merged range holds its value."""
    widest = max(map(len, rows), default=0)
    for left, top, right, bottom in ranges:
        if top > len(rows) or left > len(rows[top - 1]):
            continue
        text, right = rows[top - 1][left - 1], min(right, widest)
        if right > left and sum(map(bool, rows[top - 1])) == 1:
            continue  # a title that spans the table
        for row in rows[top - 1 : bottom]:
            row += [""] * (right - len(row))
            row[left - 1 : right] = [text] * (right - left + 1)


def _read_sheet(sheet: Any, archive: zipfile.ZipFile, name: str) -> tuple[list[list[str]], dict[int, str]]:
    """The cells and, for each column that has a cell with no usable value, what is wrong with the first."""
    from openpyxl.utils import column_index_from_string, range_boundaries

    sheet.reset_dimensions()  # some programs write them wrongly
    rows, flaws = [], {}
    for row in sheet.iter_rows():
        rows.append([_text(cell) for cell in row])
        if len(rows) > MOST_ROWS:
            raise InputError(f"{name}: a sheet has more than {MOST_ROWS:,} rows")
        for cell in row:
            if cell.data_type == "e" and cell.column - 1 not in flaws:
                cause = f"it holds the error value {show(cell.value)}; mend it or clear it"
                flaws[cell.column - 1] = f"cell {cell.coordinate}: {cause}"
    # A workbook that is streamed shows neither its merged ranges nor, beside their results, its formulas.
    xml = archive.read(sheet._worksheet_path)
    for found in _UNCALCULATED.finditer(xml) if re.search(rb"[<:]f[ >/]", xml) else ():
        address = re.search(r'\br="(([A-Z]+)\d+)"', found[1].decode())
        where, column = (f"cell {address[1]}", column_index_from_string(address[2]) - 1) if address else ("a cell", 0)
        cause = "the formula has no saved result; open the workbook in a spreadsheet program and save it"
        flaws.setdefault(column, f"{where}: {cause}")
    _fill_merged(rows, (range_boundaries(span.decode()) for span in _MERGED.findall(xml)))
    return rows, flaws


def sheet_as_csv(data: bytes, name: str, sheet: str | None) -> tuple[bytes, dict[int, str], bool]:
    """The text, whose lines are the sheet's rows; the flaws of its columns; and whether days count from 1904."""
    openpyxl = import_extra("openpyxl", "xlsx", f"{name}: reading a workbook")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        require_memory(3 * sum(member.file_size for member in archive.infolist()), f"{name}: unpacking the workbook")
        with warnings.catch_warnings(record=True):  # about styles that it does not know
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        if sheet is not None and sheet not in book.sheetnames:
            raise InputError(f"{name}: there is no sheet {show(sheet)}, only {show_some(book.sheetnames)}")
        visible = [each for each in book.worksheets if each.sheet_state == "visible"]
        visible[1:] = [
            s for s in visible[1:] if s.title != VIEW or b"sheetProtection" not in archive.read(s._worksheet_path)
        ]
        sheets = {
            each.title: _read_sheet(each, archive, name) for each in (visible if sheet is None else [book[sheet]])
        }
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"{name}: this is not a readable XLSX workbook: {error}") from error
    widths = {
        title: 2 if flaw else max((sum(map(bool, row)) for row in rows), default=0)
        for title, (rows, flaw) in sheets.items()
    }
    tables = [title for title in sheets if widths[title] > 1] or [title for title in sheets if widths[title]]
    if len(tables) > 1:
        ways = (f"--sheet {shlex.quote(title)}" for title in tables)
        raise ask(f"{name}: the sheets {show_some(tables)} all hold tables", ways)
    rows, flaws = sheets[tables[0]] if tables else ([], {})
    flaws = {column: f"sheet {show(tables[0])}, {flaw}" for column, flaw in flaws.items()}
    # With no column to spare, or a column that seems empty for lack of results, the table cannot be judged.
    for column, flaw in flaws.items():
        if max(map(len, rows), default=0) <= 2 or not any(any(row[column : column + 1]) for row in rows):
            raise InputError(f"{name}, {flaw}")
    return "\n".join(csv_line(row, ";") for row in rows).encode(), flaws, book.epoch.year == 1904
