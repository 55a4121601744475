"""A table's header and body, and its columns by their headings."""

import re
import shlex
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace

from ...model.errors import InputError, show, show_some
from ..reading import Guess, Preview, Question, ask, set_preview
from ..source import Source
from .frames import IN_CELL
from .headers import IsLabel, find_header
from .roles import MENTIONED, Role, plain
from .scanning import HEAD_ROWS, Cells, Record, head, sniff
from .schema import Schema
from .unwrapping import holds_json, json_as_table, keyed_lines_as_table, without_comments

_TAIL = 1 << 16  # bytes at the end of a file in which blank lines are looked for


class HeadedTable:
    """Columns count from 0 here, and from 1 wherever a user sees them."""

    def __init__(self, source: Source, schema: Schema, is_label: IsLabel | None = None) -> None:
        """`is_label` tells the cells that name something which is known from another file."""
        roles = [role.name for role in schema.roles]
        unknown = [name for name in source.columns if name not in roles]
        if unknown:
            raise InputError(f"there is no role {show(unknown[0])}, only {', '.join(roles)}")
        if source.layout not in (None, *schema.layouts):
            raise source.error(f"{schema.name} has the layout {' or '.join(schema.layouts)}, not {source.layout}")
        if holds_json(source):
            source = json_as_table(source, lambda key: any(role.is_named_by(key) for role in schema.roles))
        source, comment = without_comments(source)
        self.source = keyed_lines_as_table(source) if schema.has_keyed_lines else source
        self.schema, self.declared = schema, set(source.columns)  # the roles whose columns the user chose
        self.roles, self.layout = schema.roles, self.source.layout
        self.confirmed: set[int] = set()  # columns whose use is certain whatever their headings
        self.notes: list[str] = []
        self.guesses: list[Guess] = []
        self.delimiter, self.records = sniff(self.source)
        remark = None
        if comment and self.records:
            cells = [cell for each in head(Source("", comment[0]), self.delimiter) for cell in each.cells]
            remark = Record(cells, comment[1], self.records[0].at, self.records[0].at)
        self.top = find_header(self.source, self.records, schema, remark, is_label)
        self.split_at(self.top.header, self.top.body)

    def guess(self, told: str, advice: str, line: int | None = None, columns: Iterable[int] = ()) -> None:
        """It is announced once the whole table has been read, so that a table which is refused gets only its error."""
        place = self.source.place() if line is None else self.source.place(line)
        self.guesses.append(Guess(place + told, advice, tuple(columns)))

    def error(self, cause: str) -> InputError:
        """About the table as a whole."""
        return self.source.error(cause, self.line)

    def split_at(self, header: Record | None, body: list[Record]) -> None:
        self.header, self.body = header, body
        self.at = self.records[-1].after if self.records else (0, 1)
        if header or body:
            self.at = header.after if header else body[0].at
        cells = header.cells if header else []
        lengths = Counter(len(row.cells) for row in body)
        self.width = max([len(cells), *lengths])
        if header and self.delimiter in " \t" and set(lengths) == {len(cells) + 1} and self._rows_are_named():
            cells = ["", *cells]  # R leaves out the heading of the rows' names
        self.headings = cells + [""] * (self.width - len(cells))
        self._scans: dict[int, tuple[Cells, int]] = {}
        self._label_sets: dict[int, set[str]] = {}
        if header and any(row.cells == header.cells for row in body):
            self._drop_lines(self.source.text[header.at[0] : header.after[0]].strip())
        set_preview(self.preview())

    def preview(self) -> Preview:
        roles, blanks = self.roles, [""] * self.width
        rows = tuple(
            tuple(c.replace(IN_CELL, "; ") for c in (row.cells + blanks)[: self.width]) for row in self.body[:8]
        )
        count = len(self.body)
        if len(self.records) >= HEAD_ROWS - 1:  # lines stand for the records that have not been split yet
            tail = self.source.text[-_TAIL:]  # the text may be too large to copy
            start, end = self.records[-1].after[0], len(self.source.text) - len(tail) + len(tail.rstrip())
            count += self.source.most_lines(start, end) if start < end else 0
        names, several = tuple(role.name for role in roles), tuple(role.name for role in roles if role.several)
        has_header = self.header is not None
        return Preview(
            self.source.name, (*self.headings,), rows, count, has_header, names, several, self.schema.layouts
        )

    def _rows_are_named(self) -> bool:
        return [row.cells[0] for row in self.body] == [str(i + 1) for i in range(len(self.body))] and len(self.body) > 2

    def _drop_lines(self, line: bytes) -> None:
        """Tables that were joined end to end repeat their header."""
        start, text = self.at[0], self.source.text
        rest = re.sub(rb"(?<![^\r\n])" + re.escape(line) + rb"(?![^\r\n])", b" " * len(line), text[start:])
        self.source = replace(self.source, text=text[:start] + rest)
        self.body = [row for row in self.body if self.header and row.cells != self.header.cells]
        self.notes.append("the repeated header is passed over")

    @property
    def line(self) -> int:
        return next((row.line for row in (self.header, *self.body[:1]) if row), 1)

    def heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""

    def name(self, column: int) -> str | int:
        """As --column takes it."""
        heading = self.heading(column)
        return heading if heading and self.headings.count(heading) == 1 else column + 1

    def option(self, **columns: int | Iterable[int]) -> str:
        words, before = [], None
        for role, given in columns.items():
            places = [given] if isinstance(given, int) else list(given)
            if places == before:
                continue  # one cell holds both, as 9:00-10:00 does, and its first role says so
            before = places
            if len(places) > 3 and places == list(range(places[0], places[-1] + 1)):
                words.append(f"{role}={places[0] + 1}-{places[-1] + 1}")
                continue
            for name in map(self.name, places):
                # A position that is also a heading is written as a range, which is always of positions.
                is_mistakable = isinstance(name, int) and str(name) in self.headings
                words.append(f"{role}={name}-{name}" if is_mistakable else f"{role}={name}")
        return " ".join(
            "--column " + (word if re.fullmatch(r"[\w=.-]+", word) else shlex.quote(word)) for word in words
        )

    def doubt(self, what: str, options: Iterable[str]) -> Question:
        """Two readings fit, so the user must choose."""
        return ask(self.source.place(self.line) + what, options)

    def find(self, column: Hashable) -> int:
        """By heading, or by position from 1."""
        if not isinstance(column, int):
            for form in (str, str.casefold, plain):
                key, forms = form(str(column)), list(map(form, self.headings))
                if key and key in forms:
                    if forms.count(key) > 1:
                        raise self.source.error(f"several columns are headed {show(column)}; give a position")
                    return forms.index(key)
        if re.fullmatch(r"[0-9]{1,9}", str(column)) and 1 <= int(str(column)) <= self.width:
            return int(str(column)) - 1
        known = show_some(map(self.name, range(self.width)), 40)
        raise self.source.error(f"there is no column {show(column)}, only {known}", self.line)

    def chosen(self, role: Role) -> list[int]:
        found: list[int] = []
        for column in self.source.columns.get(role.name, ()):
            span = re.fullmatch("([0-9]{1,6})-([0-9]{1,6})", str(column))
            if span and int(span[1]) <= int(span[2]) and span[0] not in self.headings:
                found += range(self.find(int(span[1])), self.find(int(span[2])) + 1)
            else:
                found.append(self.find(column))
        return found

    def chosen_one(self, role: Role) -> int | None:
        columns = self.chosen(role)
        if len(columns) > 1:
            raise InputError(f"only one column can be the {role.name}")
        return columns[0] if columns else None

    def named(self, role: Role, among: Iterable[int] | None = None, worst: int = MENTIONED) -> list[int]:
        """The columns whose headings name the role, the likeliest first."""
        ranks = [(role.rank(self.heading(i)), i) for i in (range(self.width) if among is None else among)]
        return [i for _, i in sorted((rank, i) for rank, i in ranks if rank is not None and rank < worst)]

    def mentioning(self, role: Role, among: Iterable[int] | None = None) -> list[int]:
        """A word of the heading is enough."""
        return self.named(role, among, 2 * MENTIONED)

    def given(self, role: Role, among: Iterable[int] | None = None) -> list[int]:
        """By an option, or else by their headings."""
        return self.chosen(role) or self.named(role, among)
