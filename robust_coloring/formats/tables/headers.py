"""Finds the header among a table's first records, below any title."""

import re
from collections import Counter
from collections.abc import Sequence

from ..source import Source
from .roles import Role, plain, stem
from .scanning import Record, looks_like_number

_ALIKE = 0.9  # of a column's cells, that must have one shape for another shape above them to be a heading
TIME = r"\d:\d\d|\d[-/.]\d+[-/.]\d"


def shape(text: str) -> str:
    """CS101 and MA7 have one shape, 2026-03-01 another."""
    return "9" if looks_like_number(text) else re.sub(r"\d+", "9", re.sub(r"[^\W\d]+(?:[ '.-]+[^\W\d]+)*", "a", text))


def comes_back(source: Source, record: Record, cell: str) -> bool:
    """Whether the text is a cell, or a member of one, anywhere below."""
    edge, word = rb"""[^\s,;|"'\x1f]""", re.escape(cell.encode())
    has_blanks_in_cells = re.search(rb"[,;|\t]", source.text[record.at[0] : record.after[0]]) is not None
    pattern = re.compile(word + rb"(?<!" + edge + word + rb")(?!" + edge + rb"| \w" * has_blanks_in_cells + rb")")
    return bool(pattern.search(source.text, record.after[0]))


def _stands_out(record: Record, body: list[Record]) -> bool:
    """Words above a column of numbers, codes or times."""
    for i, cell in enumerate(record.cells):
        column = [row.cells[i] for row in body if i < len(row.cells) and row.cells[i]]
        if cell and column and not re.search(r"\d", cell) and all(re.search(TIME, each) for each in column):
            return True
        if not cell or len(column) < 2:
            continue
        if all(map(looks_like_number, column)):
            return True
        with_digits = sum(bool(re.search(r"\d", each)) for each in column)
        if len(column) > 3 and len(cell) > 1 and with_digits >= _ALIKE * len(column) and not re.search(r"\d", cell):
            return True
    return False


def _numbers_its_columns(source: Source, record: Record, body: list[Record]) -> bool:
    """Such as Course 1, Course 2, which never come back; or nothing above a column that counts the rows."""
    if not record.cells[0] and len(body) > 2 and [row.cells[0] for row in body[:3]] in (list("012"), list("123")):
        return not any(map(looks_like_number, record.cells))
    ones = [cell for cell in record.cells if re.fullmatch(r"\D{2,}0?1\D*", cell)]
    runs = [(one, two) for one in ones if (two := one.replace("1", "2")) in record.cells]
    if not runs or (re.search(r"\d", record.cells[0]) and stem(record.cells[0]) != stem(runs[0][0])):
        return False
    stems = {stem(cell) for row in body for cell in row.cells[:20]}
    return stem(runs[0][0]) not in stems and not any(comes_back(source, record, cell) for cell in runs[0])


def _named(record: Record, roles: Sequence[Role]) -> dict[str, str]:
    found: dict[str, str] = {}
    for role in roles:
        cells = [cell for cell in record.cells if role.is_named_by(cell) and cell not in found.values()]
        if cells:
            found[role.name] = min(cells, key=lambda cell: role.rank(cell) or 0)
    return found


def find_header(source: Source, records: list[Record], roles: Sequence[Role]) -> int | None:
    if source.header is False or not records:
        return None
    if source.made_from in ("json", "frame"):
        return 0
    chosen = {plain(c) for given in source.columns.values() for c in given if isinstance(c, str) and not c.isdecimal()}
    required = {role.name for role in roles if role.required}
    numeric = {role.name for role in roles if role.numeric}
    filled = [sum(map(bool, record.cells)) for record in records]
    usual = max(Counter(filled).items(), key=lambda item: (item[1], item[0]))[0]
    is_first = True
    for index, record in enumerate(records):
        if chosen and chosen <= set(map(plain, record.cells)):
            return index
        if filled[index] < min(2, usual if len(required) < 2 else 2):
            continue
        found, body = _named(record, roles), records[index + 1 :]
        below = {cell for row in body if row.cells != record.cells for cell in row.cells}
        # Labels may well be u and v; a heading does not come back as data, unless the whole header does.
        fresh = below.isdisjoint(found.values())
        is_words = not any(map(looks_like_number, record.cells))
        is_full = len(record.cells) >= usual
        named = bool(found) and required <= found.keys()
        # Far down, one word that happens to be a heading proves nothing.
        if not is_first and (len(found) < 2 or index > 20 or any(re.search(r"\d", cell) for cell in found.values())):
            continue
        if named and len(found) > 1 and found.keys() & numeric:
            return index
        heads_values = is_first and found.keys() & numeric and len(record.cells) >= len(required | found.keys())
        is_numbered = len(found) > 1 and all(shape(cell) in map(shape, below) for cell in record.cells if cell)
        is_numbered &= any(re.search(r"\d\d|[3-9]", cell) for cell in found.values())  # node7,node12 is a pair
        if is_words and not is_numbered and (heads_values or (named and fresh and (is_full or len(found) > 1))):
            return index
        if is_first and is_full:
            cells = [cell for cell in record.cells if cell]
            is_known = any(len(cell) > 2 and not re.search(r"\d", cell) for cell in found.values())
            is_known = is_known and not any(comes_back(source, record, cell) for cell in cells[:20])
            if source.header or _numbers_its_columns(source, record, body):
                return index
            if is_words and below.isdisjoint(cells) and (is_known or _stands_out(record, body)):
                return index
            is_first = False
    return 0 if source.header else None


def _spans(upper: list[str], lower: list[str], body: list[Record], is_header: bool) -> bool:
    """Whether one heading stands above several. `is_header` says that the lower row is known to be headings."""
    columns = [[row.cells[i] for row in body if i < len(row.cells) and row.cells[i]] for i in range(len(upper))]
    if any(cell in column or looks_like_number(cell) for cell, column in zip(lower, columns, strict=True)):
        return False
    heads = [bool(each) and all(map(looks_like_number, each)) for each in columns]
    is_header |= lower[0] in ("", upper[0]) and bool(columns[0])  # the first heading fills both rows
    spanned = [i for i in range(2, len(upper)) if lower[i] and upper[i - 1] and upper[i] in ("", upper[i - 1])]
    return any(is_header or (heads[i] and heads[i - 1] and lower[i - 1]) for i in spanned)


def stacked(records: list[Record], header: Record | None) -> Record | None:
    """A header of two rows as one, where a heading such as "Marks" spans "Maths" and "Art" below it."""
    at = records.index(header) if header in records else 0
    width = max((len(record.cells) for record in records), default=0)
    for top in (at, at - 1) if at else (0,):
        if len(body := records[top + 2 :]) < 2:
            continue
        upper, lower = ([*record.cells, *[""] * (width - len(record.cells))] for record in records[top : top + 2])
        if _spans(upper, lower, body, top < at):
            left = ""
            highs = [left := cell or left for cell in upper]
            cells = [
                f"{high} {low}" if low and lower.count(low) > 1 else low or high
                for high, low in zip(highs, lower, strict=True)
            ]
            return Record(cells, records[top].line, records[top].at, records[top + 1].after)
    return None
