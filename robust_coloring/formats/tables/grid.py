"""A table's columns, and what their contents say of them.

The first records are enough for most judgments. A column is scanned whole only when something is asked that they
cannot answer, so a large table with plain headings is read once.
"""

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from ...model.arrays import Array, Floats, Ints
from ...model.errors import InputError, counted, show, warn
from ..reading import FIRST_FEW, Reading, record
from .headings import HeadedTable
from .roles import noun_in, words_of
from .scanning import Cells, looks_like_number, ragged_rows, scan

GAPS = (
    *("", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "(none)", "nil", "unknown", "not applicable", "(blank)"),
    *("?", "-", "--", "\u2013", "\u2014", ".", "\\n", "<na>"),
)
_GAP_SET = frozenset(GAPS)
_NAMING = ("name", "id", "label", "from")  # the roles that name a table's own things
_NEARLY = 1.05  # pairs of values for each value, where one column still follows from another despite some slips
_PRESENCE = {"rsvp", "attending", "coming", "present", "available", "active", "enrolled"}  # headings, above a yes or no
_STANDING = {"status", "state", "response", "reply", *_PRESENCE}
_GONE = re.compile(
    r"withdr[ae]wn?|dropped|cancell?ed|declined|regrets|absent|inactive|unavailable|closed|not (attending|coming)"
)


def is_gap(text: str) -> bool:
    return text.lower() in _GAP_SET


class Grid(HeadedTable):
    """Adds what the cells hold to what the headings say."""

    def sample(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.body if column < len(row.cells) and row.cells[column]]

    def in_use(self) -> list[int]:
        return [i for i in range(self.width) if self.headings[i] or self.sample(i)]

    def is_numeric(self, column: int) -> bool:
        cells = [cell for cell in self.sample(column) if not is_gap(cell)]
        return 2 * sum(map(looks_like_number, cells)) > len(cells)

    def is_counter(self, column: int) -> bool:
        cells = self.sample(column)
        if len(cells) < max(len(self.body), 2) or not all(re.fullmatch(r"[0-9]{1,18}\.?", cell) for cell in cells):
            return False
        return set(np.diff([int(cell.rstrip(".")) for cell in cells]).tolist()) == {1}

    def scan(self, texts: Sequence[int], numbers: Sequence[int] = ()) -> Cells:
        width = self.width
        is_open = self.header and self.source.text[self.header.at[0] : self.header.after[0]].rstrip().endswith(b",")
        if self.header and self.delimiter == "," and not is_open:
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
        if missing := [i for i in dict.fromkeys(columns) if i not in self._scans]:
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
            edge = rb"\r\n" + re.escape(self.delimiter.encode()) + rb"\t" * (self.delimiter == " ")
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
        return len(np.unique(u[both].astype(np.int64) << 32 | v[both])), len(np.unique(u[both]))

    def determines(self, one: int, other: int) -> bool:
        """As a student's number determines the name and the year."""
        pairs, values = self.combinations(one, other)
        return 0 < pairs <= _NEARLY * values

    def _warn_of_withdrawn(self, column: int) -> None:
        """An ignored column may say that some rows no longer count."""
        words = set(words_of(self.headings[column]))
        if not (words & _STANDING or any(_GONE.fullmatch(cell.lower()) for cell in self.sample(column))):
            return
        texts, noes = self.texts(column), ("no", "n", "false") if words and words <= _PRESENCE else ()
        gone = {text for text in set(texts) if text.lower() in noes or _GONE.fullmatch(text.lower())}
        if rows := [row for row, text in enumerate(texts) if text in gone]:
            says = f"{show(self.name(column))} says {show(texts[rows[0]])}"
            more = f", and the like in {counted(len(rows) - 1, 'more row')}" * (len(rows) > 1)
            place = self.source.place(self.lines[rows[0]])
            warn(f"{place}{says}{more}; every row is used, so remove any that do not count")

    def report(
        self,
        layout: str,
        used: Mapping[str, Any],
        counts: Mapping[str, int],
        whole: bool = False,
        names: Iterable[Hashable] | None = None,
        pairs: str = "",
        lines: Mapping[Any, int] | None = None,
    ) -> None:
        """`used` gives each role its column or its list of columns. With `whole`, no column counts as ignored.

        `names` are the labels, if they are not simply the cells of the column that names the records.
        `lines` gives the line of each label, where each has a row.
        """
        lists = {
            role: [given] if isinstance(given, int) else given for role, given in used.items() if given is not None
        }
        headings = {role: [self.name(i) for i in columns] for role, columns in lists.items() if columns}
        taken = {i for columns in lists.values() for i in columns}
        self.source.require_sound(self.source.flaws if whole or layout != "rows" else sorted(taken))
        for flaw in self.source.flaws.values():
            warn(f"{self.source.name}, {flaw.partition(';')[0]}, in a column that is ignored")
        spare = [] if whole else [i for i in self.in_use() if i not in taken]
        for column in spare if self.header else ():
            self._warn_of_withdrawn(column)
        kind = self.source.made_from or {"\t": "tsv", " ": "text"}.get(self.delimiter, "csv")
        columns = {
            role: each[0] if len(each) == 1 and role != "coordinate" else each for role, each in headings.items()
        }
        ignored = tuple(self.headings[i] or f"column {i + 1}" for i in spare)
        naming = next((lists[role] for role in _NAMING if lists.get(role)), [])
        if (names := lines if names is None else names) is None:
            names = (" ".join(row.cells[i] for i in naming if i < len(row.cells)) for row in self.body if naming)
        first = tuple(map(str, islice(names, FIRST_FEW)))
        noun = noun_in(self.headings[naming[0]]) if naming and naming[0] < self.width else ""
        reading = Reading(self.source.name, kind, layout, columns, ignored, counts, (*self.notes,), first, noun, pairs)
        record(reading if lines is None else replace(reading, table=self, lines=lines))
