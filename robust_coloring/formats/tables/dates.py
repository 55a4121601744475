"""Columns of dates, as people write them and as spreadsheets number them."""

import datetime
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.errors import InputError, show
from .frames import cell_text
from .grid import is_gap
from .roles import words_of
from .times import DAY, DateOrderError, day_number, orders_that_fit, parse_time, with_year

SERIAL_OF_1970 = 25569  # spreadsheets count days from the end of 1899
_SERIALS = 3654, 73051  # 1910 to 2100; a smaller number under "date" is more likely a year or a day of the month
_SAYS_DATE = re.compile(r"\w*(date|datum|birthday)s?|days?|dob|born|birth|fecha|data|jour|naissance|tag|dag|dia")


def are_serials(numbers: Floats) -> bool:
    return bool(((numbers >= _SERIALS[0]) & (numbers < _SERIALS[1])).all())


def usual_serial(text: str, offset: int) -> str:
    """A serial number with its workbook's `Source.serial_offset` added. Any other text stays as it is."""
    found = re.fullmatch(r"(\d{4,5})(\.\d+)?", text) if offset else None
    if found is None or int(found[1]) < _SERIALS[0]:
        return text
    return f"{int(found[1]) + offset}{found[2] or ''}"


def says_date(heading: str) -> bool:
    return any(map(_SAYS_DATE.fullmatch, words_of(heading)))


def day_of(text: str, order: str | None = None, numbered: bool = True) -> float:
    """Days since 1970. If `numbered`, 20270510 and the serial number 46517 are dates too. Raises ValueError."""
    if numbered and re.fullmatch(r"(19|20)\d{6}", text):
        return day_number(int(text[:4]), int(text[4:6]), int(text[6:]))
    local = re.sub(r"(?i)(:\d\d(?:\.\d+)?) ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)$", r"\1", text)  # the day as written
    kind, value = parse_time(with_year(local), order)
    if kind == "date" and re.search(r"\d\d\d|\d[-/. ]+\w+[-/. ]+\d", with_year(text)):
        return value / DAY
    if kind == "number" and numbered and are_serials(np.array(value)):
        return value - SERIAL_OF_1970
    raise ValueError(text)


def days_of(cells: Iterable[Any], heading: str = "", order: str | None = None) -> Floats | None:
    """Days since 1970, with NaN for a gap. None if the cells are not dates. `order` is "dmy" or "mdy"."""
    texts = [cell_text(cell, {}) for cell in cells]
    distinct = [text for text in dict.fromkeys(texts) if not is_gap(text)]
    is_headed = says_date(heading)
    if not distinct or not (is_headed or with_year(distinct[0]) == distinct[0]):  # 3/10 may be a mark
        return None
    stated = re.search(r"(dd)\W?mm|mm\W?dd\W?yy", heading.lower())
    if order is None and stated:
        order = "dmy" if stated[1] else "mdy"
    if order is None:
        fitting = orders_that_fit(map(with_year, distinct))
        if len(fitting) < 2:
            order = fitting[0] if fitting else "dmy"
    days = {}
    for text in distinct:
        try:
            days[text] = day_of(text, order, is_headed)
        except DateOrderError:
            cause = f"in {show(text)} the day or the month may come first; write the dates as in 2027-05-10"
            raise InputError(f"{cause}, or add dd/mm/yyyy or mm/dd/yyyy to the heading {show(heading)}") from None
        except (ValueError, OverflowError):
            return None
    return np.array([days.get(text, np.nan) for text in texts])


def date_text(days: float) -> str:
    return (datetime.date(1970, 1, 1) + datetime.timedelta(days // 1)).isoformat()
