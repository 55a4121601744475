"""A table's header and body, and its columns by their headings."""

import re
import shlex
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from ...model.errors import InputError, show, show_some
from ..source import Source
from .headers import find_header
from .roles import MENTIONED, Role, plain
from .scanning import Cells, Record, head, looks_like_number, sniff
from .unwrapping import holds_json, json_as_table, keyed_lines_as_table, without_comments


class HeadedTable:
    """Columns count from 0 here, and from 1 wherever a user sees them."""

    def __init__(
        self,
        source: Source,
        roles: Sequence[Role],
        *,
        keyed_lines: bool = False,
        header_roles: Sequence[Role] | None = None,
    ) -> None:
        """With `keyed_lines`, `a: b c` is a list. `header_roles` are the ones to know a header by, if not `roles`."""
        if unknown := [name for name in source.columns if name not in [role.name for role in roles]]:
            raise InputError(f"there is no role {show(unknown[0])}, only {', '.join(role.name for role in roles)}")
        if holds_json(source):
            source = json_as_table(source, lambda key: any(role.is_named_by(key) for role in roles))
        source, comment = without_comments(source)
        self.source = keyed_lines_as_table(source) if keyed_lines else source
        self.delimiter, self.records = sniff(self.source)
        self.notes: list[str] = []
        index = find_header(self.source, self.records, roles if header_roles is None else header_roles)
        header = None if index is None else self.records[index]
        if header is None and comment and self.records and source.header is not False:
            header = self._header_in(*comment, roles)
        self.split_at(header, self.records if index is None else self.records[index + 1 :])

    def _header_in(self, comment: bytes, line: int, roles: Sequence[Role]) -> Record | None:
        """NumPy and SNAP write the header as a comment."""
        first = self.records[0]
        cells = [cell for each in head(Source("", comment), self.delimiter) for cell in each.cells]
        known = sum(any(role.is_named_by(cell) for role in roles) for cell in cells)
        fits = len(cells) == len(first.cells) and not any(map(looks_like_number, cells))
        return Record(cells, line, first.at, first.at) if fits and known >= min(2, len(cells)) else None

    def split_at(self, header: Record | None, body: list[Record]) -> None:
        self.header, self.body = header, body
        self.at = header.after if header else body[0].at if body else self.records[-1].after if self.records else (0, 1)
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
        return self.header.line if self.header else self.body[0].line if self.body else 1

    def name(self, column: int) -> str | int:
        """As --column takes it."""
        heading = self.headings[column] if column < self.width else ""
        return heading if heading and self.headings.count(heading) == 1 else column + 1

    def option(self, **columns: int | Iterable[int]) -> str:
        chosen = [(role, c) for role, given in columns.items() for c in ([given] if isinstance(given, int) else given)]
        words = [f"{role}={self.name(column)}" for role, column in chosen]
        return " ".join(
            "--column " + (word if re.fullmatch(r"[\w=.-]+", word) else shlex.quote(word)) for word in words
        )

    def doubt(self, what: str, options: Iterable[str]) -> InputError:
        """Two readings fit, so the user must choose."""
        return self.source.error(f"{what}; give {', or '.join(list(options)[:6])}", self.line)

    def find(self, column: Hashable) -> int:
        """By heading, or by position from 1."""
        if not isinstance(column, int):
            for form in (str, str.casefold, plain):
                if form(str(column)) and (key := form(str(column))) in (forms := list(map(form, self.headings))):
                    if forms.count(key) > 1:
                        raise self.source.error(f"several columns are headed {show(column)}; give a position")
                    return forms.index(key)
        if re.fullmatch(r"[0-9]{1,9}", str(column)) and 1 <= int(str(column)) <= self.width:
            return int(str(column)) - 1
        known = show_some(map(self.name, range(self.width)), 40)
        raise self.source.error(f"there is no column {show(column)}, only {known}", self.line)

    def chosen(self, role: Role) -> list[int]:
        return [self.find(column) for column in self.source.columns.get(role.name, ())]

    def chosen_one(self, role: Role) -> int | None:
        if len(columns := self.chosen(role)) > 1:
            raise InputError(f"only one column can be the {role.name}")
        return columns[0] if columns else None

    def named(self, role: Role, among: Iterable[int], worst: int = MENTIONED) -> list[int]:
        """The columns whose headings name the role, the likeliest first."""
        ranks = [(role.rank(self.headings[i]), i) for i in among]
        return [i for _, i in sorted((rank, i) for rank, i in ranks if rank is not None and rank < worst)]
