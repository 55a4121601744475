"""Writing a table as an Excel workbook, through openpyxl."""

import contextlib
import io
import math
import re
from collections.abc import Iterable, Sequence

from ..model.errors import InputError, import_extra
from .tables.xlsx import MOST_ROWS


def _escape(text: str) -> str:
    """XML has no control characters; workbooks spell them _x001B_."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", lambda found: f"_x{ord(found[0]):04X}_", text)


def workbook_of(rows: Iterable[Sequence[object]]) -> bytes:
    """It is built in memory, since a zip archive that fails on disk fails again, noisily, when it is collected."""
    openpyxl = import_extra("openpyxl", "xlsx", "writing a workbook")
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    try:
        for number, row in enumerate(rows):
            if number == MOST_ROWS:
                raise InputError(f"a sheet holds at most {MOST_ROWS:,} rows; write a CSV file instead")
            cells = []
            for value in row:
                if isinstance(value, float) and math.isinf(value):  # a cell cannot hold it as a number
                    value = str(value)
                cells.append(openpyxl.cell.WriteOnlyCell(sheet, _escape(value) if isinstance(value, str) else value))
                if isinstance(value, str):
                    cells[-1].data_type = "s"
            sheet.append(cells)
        sheet.close()
    except BaseException:
        # The sheet is streamed to a temporary file, by generators that would do the same if they were left open.
        for stream in filter(None, (sheet._rows, sheet._writer)):
            with contextlib.suppress(Exception):
                stream.close()
        raise
    book.save(content)
    return content.getvalue()
