"""A table's columns, and what their contents say of them.

The first records are enough for most judgments. A column is scanned whole only when something is asked that they
cannot answer, so a large table with plain headings is read once.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.errors import InputError
from .headings import HeadedTable
from .scanning import GAPS, HEAD_ROWS, Cells, Record, column_of, looks_like_number, ragged_rows, scan
from .scanning import is_gap as is_gap

SHARED = 0.3  # of the labels of the smaller of two columns, for both to list the same things
_NEARLY = 1.05  # pairs of values for each value, where one column still follows from another despite some slips


class Grid(HeadedTable):
    """Adds what the cells hold to what the headings say."""

    def sample(self, column: int) -> list[str]:
        return column_of(self.body, column)

    def some(self, column: int) -> list[str]:
        """The first cells that are filled, however far down."""
        return self.sample(column) or [cell for cell in self.texts(column) if cell][:HEAD_ROWS]

    def in_use(self) -> list[int]:
        return [i for i in range(self.width) if self.headings[i] or self.sample(i)]

    def is_numeric(self, column: int) -> bool:
        cells = [cell for cell in self.sample(column) if not is_gap(cell)]
        return 2 * sum(map(looks_like_number, cells)) > len(cells)

    def holding(self, is_label: Callable[[str], object]) -> list[int]:
        """The columns in which most cells are labels that are known from another file."""
        return [i for i in self.in_use() if 2 * sum(bool(is_label(c)) for c in self.sample(i)) > len(self.sample(i))]

    def require(self, rows: Sequence[Record], cause: str) -> None:
        if not rows:
            self.scan([0])  # says what is wrong with a first record that cannot be split
            raise self.source.error(cause)

    def is_counter(self, column: int) -> bool:
        cells = self.sample(column)
        if len(cells) < max(len(self.body), 2) or not all(re.fullmatch(r"[0-9]{1,18}\.?", cell) for cell in cells):
            return False
        return set(np.diff([int(cell.rstrip(".")) for cell in cells]).tolist()) == {1}

    def is_key(self, column: int, share: float = 0.9) -> bool:
        """Whether about each row has a label of its own there."""
        return len(set(self.sample(column))) >= share * len(self.body)

    def agreement(self, one: int, other: int) -> float:
        """The share of rows that have the same label in both columns."""
        return sum(row.cell(one) == row.cell(other) != "" for row in self.body) / max(len(self.body), 1)

    def scan(self, texts: Sequence[int], numbers: Sequence[int] = ()) -> Cells:
        width = self.width
        is_open = self.header and self.source.text[self.header.at[0] : self.header.after[0]].rstrip().endswith(b",")
        if self.header and self.delimiter == "," and not is_open and width <= 2 * len(self.header.cells):
            # Cells with no heading are notes, unless they may be the other half of a number with a decimal comma.
            beyond = [row.cells[-1] for row in self.body if len(row.cells) > len(self.header.cells)]
            width = len(self.header.cells) if all(map(looks_like_number, beyond)) else width
        if len({*texts, *numbers}) < len(texts) + len(numbers):
            raise self.source.error("one column cannot have two roles", self.line)
        return scan(self.source, self.delimiter, self.at, width, list(texts), list(numbers))

    def rows(self) -> Iterator[tuple[list[str], int]]:
        return ragged_rows(self.source, self.delimiter, self.at)

    def fetch(self, columns: Iterable[int]) -> None:
        """Scans several columns in one pass, ahead of questions about them."""
        missing = [i for i in dict.fromkeys(columns) if i not in self._scans]
        if missing:
            cells = self.scan(missing)
            self._scans |= {column: (cells, place) for place, column in enumerate(missing)}

    def _scanned(self, column: int) -> tuple[Cells, int]:
        self.fetch([column])
        return self._scans[column]

    @property
    def lines(self) -> Array:
        return self._scanned(next(iter(self._scans), 0))[0].lines

    def codes(self, column: int) -> Ints:
        cells, place = self._scanned(column)
        return cells.texts[:, place]

    def texts(self, column: int) -> list[str]:
        cells, place = self._scanned(column)
        return cells.column(place)

    def joined(self, columns: Sequence[int]) -> list[str]:
        """As a first and a last name are."""
        self.fetch(columns)
        return [" ".join(filter(None, parts)) for parts in zip(*map(self.texts, columns), strict=True)]

    def drop(self, lines: Collection[int]) -> None:
        """Blanks the records that start on these lines, so that the others keep their places."""
        text, starts = self.source.text.splitlines(True), self.lines.tolist()
        for line, following in zip(starts, [*starts[1:], len(text) + 1], strict=True):
            if line in lines:
                text[line - 1 : following - 1] = [re.sub(rb"[^\r\n]", b" ", t) for t in text[line - 1 : following - 1]]
        self.source = replace(self.source, text=b"".join(text))
        self.body = [row for row in self.body if row.line not in lines]
        self._scans, self._label_sets = {}, {}

    def numbers(self, columns: Sequence[int]) -> Floats:
        """A row for each of `lines`, with NaN for an empty cell or a word such as NA."""
        try:
            return self.scan([], columns).numbers
        except InputError:
            edge = rb"\r\n" + re.escape(self.delimiter.replace(" ", " \t").encode())
            words = b"|".join(re.escape(word.encode()) for word in GAPS[1:])
            pad = b"" if self.delimiter == " " else b" *"
            gap = re.compile(rb'(?<![^%b])%b("?)\'?(?:%b)\1%b(?![^%b])' % (edge, pad, words, pad, edge), re.IGNORECASE)
            text = self.source.text[: self.at[0]] + gap.sub(b'""', self.source.text[self.at[0] :])
        found = scan(replace(self.source, text=text), self.delimiter, self.at, self.width, [], list(columns))
        values = np.full((len(self.lines), len(columns)), np.nan)
        values[np.searchsorted(self.lines, found.lines)] = found.numbers
        return values

    def labels(self, column: int) -> set[str]:
        if column not in self._label_sets:
            names = self._scanned(column)[0].names
            self._label_sets[column] = {names[code] for code in np.unique(self.codes(column)).tolist() if code >= 0}
        return self._label_sets[column]

    def distinct(self, column: int) -> int:
        return len(self.labels(column))

    def filled(self, column: int) -> int:
        return int((self.codes(column) >= 0).sum())

    def gaps(self, column: int) -> Array:
        """Which rows have nothing in the column, or a word such as NA."""
        names = self._scanned(column)[0].names
        return np.array([*map(is_gap, names), True])[self.codes(column)]

    def overlap(self, one: int, other: int) -> float:
        """How far two columns draw on the same labels, from 0 to 1."""
        return len(self.labels(one) & self.labels(other)) / max(min(self.distinct(one), self.distinct(other)), 1)

    def combinations(self, one: int, other: int) -> tuple[int, int]:
        """Among the rows that fill both columns: the distinct pairs, and the distinct values of the first."""
        u, v = self.codes(one), self.codes(other)
        both = (u >= 0) & (v >= 0)
        pairs = np.sort(u[both].astype(np.int64) << 32 | v[both])  # sorting is far quicker here than np.unique
        distinct, firsts = (int(np.count_nonzero(np.diff(each, prepend=-1))) for each in (pairs, pairs >> 32))
        return distinct, firsts

    def determines(self, one: int, other: int) -> bool:
        """As a student's number determines the name and the year."""
        pairs, values = self.combinations(one, other)
        return 0 < pairs <= _NEARLY * values

    def are_twins(self, one: int, other: int) -> bool:
        """As a code and a name are."""
        return self.determines(one, other) and self.determines(other, one)
