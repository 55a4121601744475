"""Calls the table scanner of the C core, and words its complaints."""

import contextlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, islice

import numpy as np

from ... import _core
from ...model.arrays import Array, Floats, Ints
from ...model.errors import InputError
from ...model.limits import require_memory
from ..source import Source
from .quoting import restore

MOST_COLUMNS = 100_000
HEAD_ROWS = 60  # the sample from which a table's form is judged
_BATCH_CELLS = 1 << 18  # scanned at a time where rows differ in length
_NUMBER = re.compile(
    r"[+\-\u2212\u2013\ufe63\uff0d]?((\d[\d.,]*|[.,]\d+)(e[+-]?\d+)?\s*%?|inf(inity)?|∞|nan)", re.IGNORECASE
)
# Word processors and web pages write a minus in these ways.
_MINUS = re.compile("(?:\u2212|\u2013|\ufe63|\uff0d)(?=[0-9.,]|inf|∞)".encode(), re.IGNORECASE)
GAPS = (
    *("", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "(none)", "nil", "unknown", "not applicable", "(blank)"),
    *("?", "-", "--", "\u2013", "\u2014", ".", "\\n", "<na>", "[]"),
)
_GAP_SET = frozenset(GAPS)
_CAUSES = {
    "long_line": "the line is longer than the limit of 16 MB",
    "open_quote": "a quote is not closed, or text follows it: {}",
    "not_a_number": "{} is not a number",
    "separators": "{} is not a plain number; remove its thousands separators",
    "extra_cell": "{} is beyond the last column; a cell that holds the delimiter, or a decimal comma, needs quotes"
    " (or give --layout lists)",
    "mixed_marks": "{} has another decimal mark than the numbers before it; remove any thousands separators",
    "no_problem_line": "a DIMACS file needs a line such as 'p edge 125 3891' before its edges",
    "bad_problem_line": "expected one line 'p edge VERTICES EDGES', not {}",
    "bad_edge": "expected 'e VERTEX VERTEX', not {}",
    "vertex_range": "{} names a vertex outside the range that the 'p' line declares, counting from 1",
    "unknown_line": "{} is not a DIMACS line, which starts with c, p, e or n",
}


def is_gap(text: str) -> bool:
    return text.lower() in _GAP_SET


def looks_like_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def fault_error(source: Source, fault: tuple[str, int, int, int]) -> Exception:
    kind, line, begin, end = fault
    if kind == "not_a_number" and re.match(rb'"?\d{1,3}([., \']|\xc2\xa0)\d{3}[.,]\d', source.text[begin:end]):
        kind = "separators"
    return (
        MemoryError() if kind == "memory" else source.error(_CAUSES[kind].format(source.quote(begin, end)), line or 1)
    )


@dataclass(frozen=True)
class Record:
    cells: list[str]  # without the empty ones at the end
    line: int
    at: tuple[int, int]  # the offset and line from which scanning reaches it first
    after: tuple[int, int]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def column_of(rows: Iterable[Record], column: int) -> list[str]:
    """Its cells that are not empty."""
    return [cell for row in rows if (cell := row.cell(column))]


def carried_on(cells: Iterable[str]) -> list[str]:
    """An empty cell repeats the one before."""
    return list(accumulate(cells, lambda before, cell: cell or before, initial=""))[1:]


@dataclass(frozen=True)
class Cells:
    """Columns of a table, each in the order asked for."""

    source: Source
    names: list[str]  # every distinct text, in order of appearance
    texts: Ints  # indexes into `names`; -1 is an empty cell
    numbers: Floats  # NaN is an empty cell
    lines: Array

    def place(self, *rows: int) -> str:
        return self.source.place(*(self.lines[row] for row in rows))

    def refuse(self, wrong: Array | np.bool_, cause: str) -> None:
        if wrong.any():
            raise InputError(self.place(int(np.argmax(wrong))) + cause)

    def column(self, index: int) -> list[str]:
        names = [*self.names, ""]
        return [names[i] for i in self.texts[:, index].tolist()]


def cells_of(source: Source, links: Iterable[tuple[str, str, int]]) -> Cells:
    """Two columns of labels, from (label, label, line) triples. An empty text is an empty cell."""
    index = {"": -1}
    rows = [(index.setdefault(u, len(index) - 1), index.setdefault(v, len(index) - 1), line) for u, v, line in links]
    table = np.array(rows, np.int64).reshape(-1, 3)
    names, texts = _merge_equivalent(list(index)[1:], table[:, :2].astype(np.int32))
    return Cells(source, names, texts, np.empty((len(rows), 0)), table[:, 2])


def _names(joined: bytes) -> list[str]:
    names = joined.decode().split("\0")[:-1]
    return [restore(name) for name in names] if b"'" in joined else names


def _merge_equivalent(names: list[str], indexes: Ints) -> tuple[list[str], Ints]:
    """An accent may be part of its letter or follow it, as macOS writes it. The first spelling is kept."""
    first: dict[str, tuple[int, str]] = {}
    merged = [first.setdefault(unicodedata.normalize("NFC", name), (len(first), name))[0] for name in names]
    return [name for _, name in first.values()], np.array([*merged, -1], np.int32)[indexes]


def _batches(
    source: Source, delimiter: str, at: tuple[int, int], most_rows: int
) -> Iterator[tuple[list[list[str]], list[int], tuple[int, int]]]:
    """Records of any length, some at a time, with their lines and the place after them."""
    width = 16
    while True:
        most = max(1, min(most_rows, _BATCH_CELLS // width, len(source.text)))
        slots = np.arange(1, width + 1, dtype=np.int32)
        texts, lines = np.empty((most, width), np.int32), np.empty(most, np.int64)
        rows, names, offset, line, _, _, fault = _core.scan_table(
            source.text, *at, delimiter, slots, texts, np.empty((most, 0)), lines
        )
        if fault[0] == "extra_cell" and width < MOST_COLUMNS:
            width *= 4
            continue
        if fault[0]:
            raise fault_error(source, fault)
        if not rows:
            return
        cells, at = [*_names(names), ""], (offset, line)
        ends = (width - np.argmax(texts[:rows, ::-1] >= 0, axis=1)).tolist()
        found = [[cells[i] for i in texts[row, :end].tolist()] for row, end in enumerate(ends)]
        yield found, lines[:rows].tolist(), at


def ragged_rows(source: Source, delimiter: str, at: tuple[int, int]) -> Iterator[tuple[list[str], int]]:
    """The cells and the line of every record from `at` on, in memory that does not follow the longest."""
    for rows, lines, _ in _batches(source, delimiter, at, _BATCH_CELLS):
        yield from zip(rows, lines, strict=True)


def head(source: Source, delimiter: str) -> list[Record]:
    """The first records, up to any that cannot be split; the full scan reports that one."""
    records: list[Record] = []
    with contextlib.suppress(InputError):
        for (cells,), (line,), after in islice(_batches(source, delimiter, (0, 1), 1), HEAD_ROWS):
            records.append(Record(cells, line, records[-1].after if records else (0, 1), after))
    return records


def sniff(source: Source) -> tuple[str, list[Record]]:
    """The delimiter that splits the most records alike, and the first records."""
    hint = re.match(rb'"?sep=([^\r\n"])"?[\r\n]', source.text)
    given = source.delimiter or (hint and hint[1].decode("ascii", "replace"))
    if given:
        return given, head(source, given)[bool(hint) :]
    best: tuple[float, str, list[Record]] = (0, ",", [])
    top = source.text[: 1 << 16]
    is_padded = top.count(b",\t") == top.count(b"\t") > 0  # the tabs only line the cells up
    for delimiter in ";,| " if is_padded else "\t;,| ":
        if delimiter == "," or delimiter.encode() in source.text[: 1 << 20]:
            records = head(source, delimiter)
            widths = Counter(len(record.cells) for record in records if len(record.cells) > 1)
            # Lists differ in length, so a record that is split at all counts for something.
            alike = max([0.6 * widths.total(), *widths.values()])
            # Blanks also stand inside labels and titles, so they must be nearly the only candidate.
            score = {" ": 0.3 * alike, ",": alike + 0.1}.get(delimiter, alike)
            if score > best[0] + 0.1:
                best = score, delimiter, records
    return (best[1], best[2]) if best[2] else (",", head(source, ","))


def scan(
    source: Source, delimiter: str, at: tuple[int, int], width: int, texts: list[int], numbers: list[int]
) -> Cells:
    """Reads the given columns of every record from `at` on."""
    source.require_sound(numbers)
    slots = np.zeros(max([width, *(column + 1 for column in texts + numbers)]), np.int32)
    slots[texts], slots[numbers] = 1 + np.arange(len(texts)), -1 - np.arange(len(numbers))
    most = source.most_lines()
    require_memory(most * (8.0 + 4 * len(texts) + 8 * len(numbers)), f"{source.name}: a table of {most:,} lines")
    indexes, values = np.empty((most, len(texts)), np.int32), np.empty((most, len(numbers)))
    lines = np.empty(most, np.int64)
    rows, names, _, _, mark, doubtful, fault = _core.scan_table(
        source.text, *at, delimiter, slots, indexes, values, lines
    )
    if fault[0] == "not_a_number" and _MINUS.search(source.text, fault[2], fault[3]):
        # The labels stay as they are written.
        plain = replace(source, text=source.text[: at[0]] + _MINUS.sub(b"-", source.text[at[0] :]))
        found = scan(plain, delimiter, at, len(slots), [], numbers)
        return replace(scan(source, delimiter, at, len(slots), texts, []), numbers=found.numbers)
    if fault[0]:
        raise fault_error(source, fault)
    if source.decimal and mark not in ("\0", source.decimal):
        raise source.error(f"the numbers hold '{mark}', which is not the decimal mark; remove thousands separators")
    if doubtful[1] and source.decimal is None and (mark == ",") != (delimiter == ";"):
        cause = f"in {source.quote(*doubtful[2:])}, '{mark}' may be a decimal mark or separate thousands"
        raise source.error(f"{cause}; give --decimal '{mark}' if it is the first, or remove it", doubtful[1])
    distinct, indexes = (
        _merge_equivalent(_names(names), indexes[:rows]) if not names.isascii() else (_names(names), indexes)
    )
    return Cells(source, distinct, indexes[:rows], values[:rows], lines[:rows])
