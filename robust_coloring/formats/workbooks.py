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
from .tables.xlsx import MOST_ROWS

WIDEST_COLUMN, MARGIN = 60, 3  # in characters


def _escape(text: str) -> str:
    """XML has no control characters; workbooks spell them _x001B_."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", lambda found: f"_x{ord(found[0]):04X}_", text)


def width_of(text: str) -> int:
    """In characters. An East Asian one takes two, and an accent none."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text if not unicodedata.combining(c))


def _fill(sheet: Any, rows: Iterable[tuple[Sequence[object], Any]]) -> None:
    """Each row comes with its font, or None."""
    from openpyxl.cell import WriteOnlyCell

    try:
        for row, font in rows:
            cells = []
            for value in row:
                if isinstance(value, float) and math.isinf(value):  # a cell cannot hold it as a number
                    value = str(value)
                cells.append(WriteOnlyCell(sheet, _escape(value) if isinstance(value, str) else value))
                if isinstance(value, str):
                    cells[-1].data_type = "s"
                if font is not None:
                    cells[-1].font = font
            sheet.append(cells)
        sheet.close()
    except BaseException:
        # The sheet is streamed to a temporary file, by generators that would do the same if they were left open.
        for stream in filter(None, (sheet._rows, sheet._writer)):
            with contextlib.suppress(Exception):
                stream.close()
        raise


def workbook_of(rows: Iterable[Sequence[object]], view: Sequence[tuple[str, bool]] = ()) -> bytes:
    """`view` has the lines of a second sheet, and whether each is a heading.

    It is built in memory, since a zip archive that fails on disk fails again, noisily, when it is collected.
    """
    openpyxl = import_extra("openpyxl", "xlsx", "writing a workbook")
    rows = list(islice(rows, MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        raise InputError(f"a sheet holds at most {MOST_ROWS:,} rows; write a CSV file instead")
    book, content, font = openpyxl.Workbook(write_only=True), io.BytesIO(), openpyxl.styles.Font
    sheet, bold = book.create_sheet(), font(name="Calibri", size=11, bold=True)
    sheet.freeze_panes = "A2"
    for number, column in enumerate(zip_longest(*rows), 1):
        widest = max((width_of(str(value)) for value in column if value is not None), default=0)
        sheet.column_dimensions[openpyxl.utils.get_column_letter(number)].width = min(widest, WIDEST_COLUMN) + MARGIN
    _fill(sheet, ((row, None if number else bold) for number, row in enumerate(rows)))
    if 0 < len(view) <= MOST_ROWS:
        sheet = book.create_sheet("Side by side")
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
        sheet.column_dimensions["A"].width = min(1.2 * max(width_of(line) for line, _ in view) + MARGIN, 255)
        fonts = {is_heading: font(name="Courier New", size=10, bold=is_heading) for is_heading in (False, True)}
        _fill(sheet, (([line], fonts[is_heading]) for line, is_heading in view))
    book.save(content)
    return content.getvalue()
