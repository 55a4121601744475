"""Tables of groups that must share a color. The labels are known, and so tell members from headings and titles."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import cached_property

from ..model.errors import show, warn
from ..model.palette import as_text, loosely
from .colorings import VERTEX
from .reading import Reading, record
from .source import Source
from .tables.grid import Grid, is_gap
from .tables.lists import members_of
from .tables.marks import NOTES
from .tables.pulls import APART, pull_of
from .tables.roles import Role

_TITLE = Role("group", "family party household couple team set block subject patient")
_MEMBER = Role("member", f"vertex {VERTEX.spellings} together with partner sample other first second from to u v a b")
_NO_GROUP = re.compile(r"(?i)tb[acd]|single|solo|alone|unassigned|missing|no|no[ _-](?!\d)\D+|not[ _-]\w+")
_OUTSIZED = 4  # a group that is this many times larger than any other may be a word for having none
Row = tuple[list[str], int]


def names_no_group(text: str) -> bool:
    """What stands in a column of households for someone who has none."""
    return is_gap(text) or _NO_GROUP.fullmatch(text) is not None


class _Labels:
    """Found as they are written, or whatever their case and spacing where that leaves no doubt."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self.exact = set(map(as_text, labels))

    @cached_property
    def loose(self) -> dict[str, str]:
        times = Counter(map(loosely, self.exact))
        return {loosely(label): label for label in self.exact if times[loosely(label)] == 1}

    def find(self, text: str) -> str | None:
        return as_text(text) if as_text(text) in self.exact else self.loose.get(loosely(text))

    def members(self, cell: str) -> list[str]:
        return members_of(cell, self.find)

    def any_in(self, cells: Iterable[str]) -> bool:
        return any(self.find(each) for cell in cells for each in self.members(cell))


def _title_column(rows: list[Row], header: list[str], known: _Labels) -> int | None:
    """The column that names each group, as a family's name does: the first, or the second of two."""
    width = max(len(cells) for cells, _ in rows)
    for column in (0, 1) if width == 2 else (0,) * (width > 2):
        held = [cell for cells, _ in rows for cell in cells[column : column + 1] if cell]
        is_headed = any(_TITLE.is_named_by(cell) for cell in header[column : column + 1])
        # In a single row, a stranger is more likely a slip than a title.
        if is_headed or (len(held) > 1 and not known.any_in(held)):
            return column
    return None


def read_together(source: Source, labels: Iterable[Hashable]) -> list[list[str]]:
    """A group a row, of any length. Rows that bear the same title are one group."""
    source.require_sound(source.flaws)
    known = _Labels(labels)
    rows = list(Grid(replace(source, header=source.made_from == "json"), ()).rows())
    header: list[str] = []
    if rows and not known.any_in(rows[0][0]):
        is_known = any(role.is_named_by(cell) for role in (_TITLE, _MEMBER) for cell in rows[0][0])
        if is_known or len(rows) > 1:
            header, line = rows.pop(0)
            if not is_known:
                warn(f"{source.place(line)}nothing here is in the input, so the line is taken for a header")
    if against := [cell for cell in header if pull_of(cell) == APART and not NOTES.is_named_by(cell)]:
        raise source.error(f"{show(against[0])} speaks of keeping apart, and this file is to keep together", line)
    notes = {i for i, cell in enumerate(header) if NOTES.is_named_by(cell)}
    header, *kept = (
        [c for i, c in enumerate(cells) if i not in notes] for cells in (header, *(row[0] for row in rows))
    )
    rows = [(cells, line) for cells, (_, line) in zip(kept, rows, strict=True)]
    title = _title_column(rows, header, known) if rows else None
    groups: dict[object, list[str]] = {}
    for cells, line in rows:
        members = [each for i, cell in enumerate(cells) if i != title for each in known.members(cell)]
        if strays := [member for member in members if known.find(member) is None]:
            raise source.error(f"{show(strays[0])} is not in the input", line)
        name = "" if title is None else "".join(cells[title : title + 1])
        groups.setdefault(line if names_no_group(name) else name, []).extend(filter(None, map(known.find, members)))
    if not (found := [members for members in groups.values() if len(members) > 1]):
        warn(f"{source.place()}the file keeps nothing together; expected a group a row")
    sizes = Counter({name: len(members) for name, members in groups.items()}).most_common(2)
    if len(sizes) > 1 and isinstance(sizes[0][0], str) and sizes[0][1] >= _OUTSIZED * sizes[1][1] > _OUTSIZED:
        warn(f"{source.place()}{sizes[0][1]:,} are kept together as {show(sizes[0][0])}; clear it if it means no group")
    said: tuple[str, ...] = () if title is None else (f"column {title + 1} names the groups",)
    if gaps := [
        cells[title] for cells, _ in rows if title is not None and cells[title:] and names_no_group(cells[title])
    ]:
        said += (f"{show(max(gaps))} is no group",) * any(gaps)
    record(Reading(source.name, source.made_from or "csv", "lists", counts={"groups": len(found)}, notes=said))
    return found
