"""Writing a table as an Excel workbook, through openpyxl."""

import contextlib
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest
from typing import Any

from ..model.errors import InputError, import_extra
from .tables.xlsx import MOST_ROWS, VIEW

WIDEST_COLUMN, MARGIN = 60, 3  # in characters
Row = tuple[Sequence[object], bool]  # the cells, and whether they are headings


def _escape(text: str) -> str:
    """XML has no control characters; workbooks spell them _x001B_."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", lambda found: f"_x{ord(found[0]):04X}_", text)


def _width_of(text: str) -> int:
    """In characters. An East Asian one takes two, and an accent none."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text if not unicodedata.combining(c))


def _fill(sheet: Any, rows: Sequence[Row]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    for number, column in enumerate(zip_longest(*(row for row, _ in rows), fillvalue=""), 1):
        widest = max(_width_of(str(value)) for value in column)
        sheet.column_dimensions[get_column_letter(number)].width = min(widest, WIDEST_COLUMN) + MARGIN
    bold = Font(name="Calibri", size=11, bold=True)
    try:
        for row, is_heading in rows:
            cells = []
            for value in row:
                if isinstance(value, float) and math.isinf(value):  # a cell cannot hold it as a number
                    value = str(value)
                cells.append(WriteOnlyCell(sheet, _escape(value) if isinstance(value, str) else value))
                if isinstance(value, str):
                    cells[-1].data_type = "s"
                if is_heading:
                    cells[-1].font = bold
            sheet.append(cells)
        sheet.close()
    except BaseException:
        # The sheet is streamed to a temporary file, by generators that would do the same if they were left open.
        for stream in filter(None, (sheet._rows, sheet._writer)):
            with contextlib.suppress(Exception):
                stream.close()
        raise


def workbook_of(rows: Iterable[Sequence[object]], view: Sequence[Row] = ()) -> bytes:
    """`view` is a second sheet. It is locked, so that nobody makes edits there that would not be read.

    It is built in memory, since a zip archive that fails on disk fails again, noisily, when it is collected.
    """
    openpyxl = import_extra("openpyxl", "xlsx", "writing a workbook")
    rows = list(islice(rows, MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        raise InputError(f"a sheet holds at most {MOST_ROWS:,} rows; write a CSV file instead")
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    sheet.freeze_panes = "A2"
    _fill(sheet, [(row, number == 0) for number, row in enumerate(rows)])
    if 0 < len(view) <= MOST_ROWS:
        sheet = book.create_sheet(VIEW)
        sheet.protection.sheet, sheet.protection.formatColumns = True, False
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
        _fill(sheet, view)
    book.save(content)
    return content.getvalue()
