"""The one place that decides which of a table's first records is its header."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..source import Source
from .marks import is_entry
from .roles import Role, plain, stem, words_of
from .scanning import Record, carried_on, column_of, is_gap, looks_like_number
from .schema import Schema

_ALIKE = 0.9  # of a column's cells, that must have one shape for another shape above them to be a heading
_FEWEST = 4  # rows, from which a first row can be seen to differ
TIME = r"\d:\d\d|\d[-/.]\d+[-/.]\d"
IsLabel = Callable[[str], object]


class Top(NamedTuple):
    header: Record | None
    body: list[Record]
    is_guess: bool = False
    is_unclear: bool = False  # the first row may as well be headings as not


def shape(text: str) -> str:
    """CS101 and MA7 have one shape, 2026-03-01 another."""
    return "9" if looks_like_number(text) else re.sub(r"\d+", "9", re.sub(r"[^\W\d]+(?:[ '.-]+[^\W\d]+)*", "a", text))


def comes_back(source: Source, record: Record, cell: str) -> bool:
    """Whether the text is a cell, or a member of one, anywhere below."""
    edge, word = rb"""[^\s,;|"'\x1f]""", re.escape(cell.encode())
    has_blanks_in_cells = re.search(rb"[,;|\t]", source.text[record.at[0] : record.after[0]]) is not None
    goes_on = edge + rb"| \w" if has_blanks_in_cells else edge
    pattern = re.compile(rb"%b(?<!%b%b)(?!%b)" % (word, edge, word, goes_on))
    return bool(pattern.search(source.text, record.after[0]))


def _has_digit(text: str) -> bool:
    return re.search(r"\d", text) is not None


def _form(text: str) -> tuple[bool, bool, bool]:
    return text[:1].islower(), text.isupper(), _has_digit(text)


def _is_unlike_names(cell: str, column: list[str]) -> bool:
    """No list of headings is complete. But one is seldom capitalised, sorted or as short as the names below it."""
    if len(column) < _FEWEST:
        return False
    is_lower = cell.rpartition(" ")[2].islower() and not any(name.rpartition(" ")[2].islower() for name in column)
    is_unsorted = len(column) > _FEWEST and column == sorted(column) and cell > column[0]
    is_plural = re.fullmatch(r"\w{3,}(er|or|ee|ant|ent|ist)s", cell) is not None
    return is_lower or is_unsorted or is_plural or len(cell) > max(map(len, column)) + 3


def _shares_a_word(cell: str, column: list[str]) -> bool:
    """As "Head table" does with "Table 1"."""
    return " " in cell and not set(words_of(cell)).isdisjoint(words_of(column[0]))


def _stands_out(cell: str, column: list[str]) -> bool:
    """A word above numbers, codes or times."""
    if not cell or not column:
        return False
    if len(column) > 1 and all(map(looks_like_number, column)):
        return True
    is_coded = len(column) >= _FEWEST and len(cell) > 1 and sum(map(_has_digit, column)) >= _ALIKE * len(column)
    is_coded &= not _shares_a_word(cell, column)
    return not _has_digit(cell) and (is_coded or all(re.search(TIME, each) for each in column))


def _numbers_its_columns(source: Source, record: Record, body: list[Record]) -> bool:
    """Such as Course 1, Course 2, which never come back; or nothing above a column that counts the rows."""
    if not record.cells[0] and len(body) > 2 and [row.cells[0] for row in body[:3]] in (list("012"), list("123")):
        return not any(map(looks_like_number, record.cells))
    ones = [cell for cell in record.cells if re.fullmatch(r"\D{2,}0?1\D*", cell)]
    runs = [(one, one.replace("1", "2")) for one in ones if one.replace("1", "2") in record.cells]
    if not runs or (_has_digit(record.cells[0]) and stem(record.cells[0]) != stem(runs[0][0])):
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


def _names_the_roles(records: list[Record], at: int, schema: Schema, is_first: bool, is_full: bool) -> bool:
    record, body, roles = records[at], records[at + 1 :], (*schema.roles, *schema.other_headings)
    found, required = _named(record, roles), {role.name for role in schema.roles if role.required}
    numbered = [cell for cell in found.values() if _has_digit(cell)]
    if not found or not (is_first or (len(found) > 1 and not numbered)):
        return False  # far down, one word that happens to be a heading proves nothing
    if not is_first and any(len(cell) == 1 and cell in found.values() for row in records[:at] for cell in row.cells):
        return False  # i and j have been labels further up
    is_named, has_values = required <= found.keys(), any(role.numeric and role.name in found for role in roles)
    below = {cell for row in body if row.cells != record.cells for cell in row.cells}
    if not below.isdisjoint(found.values()) and all(len(cell) < 3 and cell.isalpha() for cell in below if cell):
        return False  # among labels that are letters, P and W head no values
    if is_named and has_values and len(found) > 1:
        return True
    # "Table 1" is a name, and node7,node12 a pair.
    is_label = len(numbered) == len(found) and (len(found) == 1 or stem(numbered[0]) in map(stem, below))
    has_numbers = any(map(looks_like_number, record.cells)) and plain(record.cells[0]) != "name"
    if is_label or has_numbers:
        return False
    if is_first and has_values and len(record.cells) >= len(required | found.keys()):
        return True
    # Labels may well be u and v; a heading does not come back as data, unless the whole header does.
    return is_named and below.isdisjoint(found.values()) and (is_full or len(found) > 1)


def _is_known(cell: str, schema: Schema) -> bool:
    return any(role.recognizes(cell) for role in (*schema.roles, *schema.other_headings))


def _is_isolated(body: list[Record]) -> bool:
    """Whether each row shares a label with another, so that a first row which shares none is odd."""
    rows = [{word.strip() for cell in row.cells for word in re.split("[,;|]", cell)} - {""} for row in body]
    times = Counter(word for row in rows for word in row)
    return all(any(times[word] > 1 for word in row) for row in rows if len(row) > 1)


def _lists_its_keys(body: list[Record]) -> bool:
    """Whether the partners have rows of their own, so that words which have none are headings."""
    partners = [word.strip() for row in body for cell in row.cells[1:] for word in re.split("[,;|]", cell) if word]
    keys = {row.cells[0] for row in body}
    return len(partners) > len(body) and sum(partner in keys for partner in partners) > _ALIKE * len(partners)


def _by_likeness(records: list[Record], at: int, schema: Schema) -> Top:
    """The first full row has words that are not known and never come back. Is it like the rows below?"""
    top, body = records[at], records[at + 1 :]
    filled = [(cell, column) for i, cell in enumerate(top.cells) if cell and (column := column_of(body, i))]
    is_single = len(schema.roles) == 1
    is_one_word = " " not in top.cells[0] and all(" " in row.cells[0] for row in body)
    is_guess = any(
        _form(cell) not in map(_form, column) and not _shares_a_word(cell, column) for cell, column in filled
    )
    is_mentioned = schema.roles and any(schema.roles[0].rank(row.cells[0]) is not None for row in (top, body[0]))
    is_guess |= is_single and (is_one_word or (bool(is_mentioned) and stem(top.cells[0]) != stem(body[0].cells[0])))
    is_guess |= is_single and _is_unlike_names(top.cells[0], column_of(body, 0))
    is_unclear = any(map(schema.may_head, top.cells[:2]))
    if len(body) < _FEWEST or any(map(_has_digit, top.cells[1:])):
        return Top(None, records, is_guess, is_unclear)
    if len(schema.layouts) == 1:
        # A heading is one word above full names, or none of the few categories below it.
        signs = [is_one_word, *(min(Counter(column).values()) > 1 for _, column in filled)].count(True)
        return Top(top, body, True) if signs > 1 else Top(None, records, is_guess or signs > 0, is_single and signs > 0)
    if len(filled) < 2 or min(len(cell) for cell, _ in filled) < 2 or any(map(_has_digit, body[0].cells)):
        return Top(None, records, is_guess, is_unclear)
    is_of_one_kind = schema.has_order  # enrolments have two kinds, and no order that tells them apart
    if is_of_one_kind and _lists_its_keys(body):
        return Top(top, body, True)
    return Top(None, records, True, is_unclear or (is_of_one_kind and _is_isolated(body)))


def _by_cells(source: Source, records: list[Record], at: int, schema: Schema) -> Top:
    """The first full row names too few roles, so the rows below decide."""
    top, body = records[at], records[at + 1 :]
    cells, below = [cell for cell in top.cells if cell], [row.cells for row in body if row.cells != top.cells]
    if _numbers_its_columns(source, top, body):
        return Top(top, body)
    if any(map(looks_like_number, cells)) or not all(map(set(cells).isdisjoint, below)):
        return Top(None, records)
    if any(_stands_out(cell, column_of(body, i)) for i, cell in enumerate(top.cells)):
        return Top(top, body)
    if any(comes_back(source, top, cell) for cell in cells[:20]):
        return Top(None, records)
    known = [cell for cell in cells if len(cell) > 2 and not _has_digit(cell) and _is_known(cell, schema)]
    if not any(role.recognizes(top.cells[0]) for role in schema.roles):
        known = [cell for cell in known if cell != top.cells[0]]  # there, "Mark" is a name
    # A single word such as "Love" may be a name too.
    if len(known) == len(cells) or any(" " in cell or not schema.may_head(cell) for cell in known):
        return Top(top, body, len(known) < len(cells))
    if len(cells) > 2 and len(cells[0]) == 1 and min((len(row[0]) for row in below), default=0) > 1:
        return Top(top, body)  # as a,b,type is
    return _by_likeness(records, at, schema) if body else Top(None, records)


def _counts_columns(first: list[str], second: list[str]) -> bool:
    """Headings that are years, or the 0, 1, 2 that pandas writes above decimals or above a matrix."""
    numbers = [int(cell) for cell in first if re.fullmatch("[0-9]{1,4}", cell)]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if len(numbers) < max(len(first) - 2, 2) or len(steps) > 1 or min(steps) < 1:
        return False
    are_years = numbers[0] >= 1900 and numbers[-1] <= 2100 and not any(re.fullmatch(r"(19|20)\d\d", c) for c in second)
    is_square = len(first) > 3 and second[0] == "0" and numbers == list(range(numbers[0], numbers[0] + len(second)))
    return are_years or is_square or (numbers == list(range(len(first))) and all("." in cell for cell in second))


def _above_numbers(records: list[Record], schema: Schema) -> Top:
    """Where any heading will do, the header is a first row with fewer numbers than the rest, below any title."""
    width = sorted(len(row.cells) for row in records)[(len(records) - 1) // 2]
    while records[1:] and not any(map(looks_like_number, records[0].cells)):
        is_above_words = len(records[0].cells) < len(records[1].cells) and not any(map(_has_digit, records[1].cells))
        if not is_above_words and len(records[0].cells) >= max(width - 1, min(width, 2)):
            break
        records = records[1:]
    top, *body = records
    words, *below = (sum(not looks_like_number(c) and not is_gap(c) for c in row.cells) for row in records)
    if not any(map(looks_like_number, top.cells)) or not top.cells[0] or words > max(below, default=words):
        return Top(top, body)
    if len(top.cells[0]) > 1 and not _has_digit(top.cells[0]) and _is_known(top.cells[0], schema):
        return Top(top, body)
    return Top(top, body) if body and _counts_columns(top.cells, body[0].cells) else Top(None, records)


def _above_labels(records: list[Record], schema: Schema, is_label: IsLabel) -> Top | None:
    """Where the labels are known, the header is above the first row that has one. None if no row has."""
    first = next((at for at, row in enumerate(records) if any(map(is_label, row.cells))), None)
    if first is None:
        return None
    above = [at for at in range(first) if not any(map(looks_like_number, records[at].cells))]
    known = [at for at in above if any(_is_known(c, schema) or schema.may_head(c) for c in records[at].cells)]
    wide = [at for at in above if len(records[at].cells) > 1]
    for choices in ([at for at in known if at in wide], wide[-1:]):
        if choices:
            return Top(records[choices[0]], records[choices[0] + 1 :], choices[0] not in known)
    return Top(None, records[first:] if len(above) == first else records)


def _heads_keys(source: Source, record: Record, schema: Schema) -> bool:
    cell = record.cells[0]
    is_named = len(cell) > 2 and not _has_digit(cell) and any(role.is_named_by(cell) for role in schema.roles)
    return is_named and not comes_back(source, record, cell)


def _under_positions(records: list[Record]) -> Top | None:
    """pandas heads nameless columns 0, 1, 2, after an empty cell if it writes its index. Words below give that away."""
    top, *body = records
    first = 0 if top.cells[0] else 1
    cells, below = top.cells[first:], column_of(body, first)
    if cells != list(map(str, range(len(cells)))) or len(below) < _FEWEST or any(map(looks_like_number, below)):
        return None
    if len(top.cells) == 1:  # a list may well start with a 0
        return Top(None, records, is_guess=True)
    return Top(top, body, is_guess=first == 0)


def _one_row(source: Source, records: list[Record], schema: Schema, is_label: IsLabel | None) -> Top:
    if source.made_from in ("json", "frame"):
        return Top(records[0], records[1:])
    chosen = {plain(c) for given in source.columns.values() for c in given if isinstance(c, str)}
    chosen = {heading for heading in chosen if not heading.isdecimal()}
    for at, record in enumerate(records):
        if chosen and chosen <= set(map(plain, record.cells)):
            return Top(record, records[at + 1 :])
    if source.header is None:
        found = _under_positions(records)
        if is_label and not found:
            found = _above_labels(records, schema, is_label)
        if found:
            return found
        if any(role.several and role.numeric for role in schema.roles):
            return _above_numbers(records, schema)
    filled = [sum(map(bool, record.cells)) for record in records]
    usual = max(Counter(filled).items(), key=lambda item: (item[1], item[0]))[0]
    fewest = 2 if sum(role.required for role in schema.roles) > 1 else min(2, usual)
    first: int | None = None
    for at, record in enumerate(records[:21]):
        is_full = len(record.cells) >= usual
        if filled[at] >= fewest and _names_the_roles(records, at, schema, first is None, is_full):
            return Top(record, records[at + 1 :])
        if first is None and filled[at] >= fewest and (is_full or (source.header and source.layout == "lists")):
            first = at
            if source.header:
                break
    if source.header:
        return Top(records[first or 0], records[(first or 0) + 1 :])
    top = Top(None, records) if first is None else _by_cells(source, records, first, schema)
    if top.header or not schema.has_keyed_lines or not records[1:]:
        return top
    # Above lists, only the first columns may have headings.
    if filled[0] == 1 and _heads_keys(source, records[0], schema):
        return Top(records[0], records[1:])
    short = _by_cells(source, records, 0, schema) if first and filled[0] > 1 else top
    return short if short.header else top


def _spans(upper: list[str], lower: list[str], body: list[Record], is_header: bool) -> bool:
    """Whether one heading stands above several. `is_header` says that the lower row is known to be headings."""
    columns = [column_of(body, i) for i in range(len(upper))]
    if any(cell in column or looks_like_number(cell) for cell, column in zip(lower, columns, strict=True)):
        return False
    heads = [bool(each) and all(map(looks_like_number, each)) for each in columns]
    is_header |= lower[0] in ("", upper[0]) and bool(columns[0])  # the first heading fills both rows
    spanned = [i for i in range(2, len(upper)) if lower[i] and upper[i - 1] and upper[i] in ("", upper[i - 1])]
    return any(is_header or (heads[i] and heads[i - 1] and lower[i - 1]) for i in spanned)


def _stacked(records: list[Record], header: Record | None) -> Record | None:
    """A header of two rows as one, where a heading such as "Marks" spans "Maths" and "Art" below it."""
    at = records.index(header) if header in records else 0
    width = max((len(record.cells) for record in records), default=0)
    for top in (at, at - 1) if at else (0,):
        body = records[top + 2 :]
        if len(body) < 2:
            continue
        upper, lower = ([*record.cells, *[""] * (width - len(record.cells))] for record in records[top : top + 2])
        if _spans(upper, lower, body, top < at):
            cells = [
                f"{high} {low}" if low and lower.count(low) > 1 else low or high
                for high, low in zip(carried_on(upper), lower, strict=True)
            ]
            return Record(cells, records[top].line, records[top].at, records[top + 1].after)
    return None


def below_titles(records: list[Record]) -> list[Record]:
    """A matrix without its title, or the number of its rows."""
    while len(records) > 2 and sum(map(bool, records[0].cells)) == 1 and len(records[0].cells) <= 2:
        top, below = records[0].cells, records[1].cells
        is_count = top[0].isdecimal() and (len(below) > 2 or not is_entry(below[0]))
        if not is_count and (is_entry(top[-1]) or len(below) <= 2):
            break
        records = records[1:]
    return records


def heads_a_matrix(source: Source, cells: list[str], is_value: IsLabel, is_known: bool = False) -> bool:
    """`cells` are those of the first row, after its label. `is_known` says that they are known to be labels."""
    return source.header if source.header is not None else is_known or not all(map(is_value, cells))


def find_header(
    source: Source, records: list[Record], schema: Schema, comment: Record | None, is_label: IsLabel | None
) -> Top:
    """`comment` is the last comment above the table, where NumPy and SNAP write the header."""
    if source.header is False or not records:
        return Top(None, records)
    top = _one_row(source, records, schema, is_label)
    both = _stacked(records, top.header) if schema.has_stacked_header else None
    if both:
        return Top(both, [row for row in records if row.at >= both.after])
    if top.header is None and comment and len(comment.cells) == len(records[0].cells):
        known = sum(any(role.is_named_by(cell) for role in schema.roles) for cell in comment.cells)
        if known >= min(2, len(comment.cells)) and not any(map(looks_like_number, comment.cells)):
            return Top(comment, records)
    return top
