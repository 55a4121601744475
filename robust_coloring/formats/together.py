"""Tables of groups that must share a color. The labels are known, and so tell members from headings and titles."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace

from ..model.errors import show, warn
from ..model.palette import as_text
from .colorings import VERTEX
from .source import Source
from .tables.account import report
from .tables.grid import Grid, is_gap
from .tables.labels import Labels
from .tables.lists import members_of, names_any
from .tables.marks import NOTES
from .tables.pulls import APART, pull_of
from .tables.roles import Role
from .tables.schema import Schema
from .tables.slips import warn_of_near_twins

_TITLE = Role("group", "family party household couple team set block subject patient")
_MEMBER = Role("member", f"vertex {VERTEX.spellings} together with partner sample other first second from to u v a b")
TOGETHER = Schema("a table of groups", (), ("rows", "lists"), (_TITLE, _MEMBER))
_NO_GROUP = re.compile(r"(?i)tb[acd]|single|solo|alone|unassigned|missing|no|no[ _-](?!\d)\D+|not[ _-]\w+")
_OUTSIZED = 4  # a group that is this many times larger than any other may be a word for having none
Row = tuple[list[str], int]


def names_no_group(text: str) -> bool:
    """What stands in a column of households for someone who has none."""
    return is_gap(text) or _NO_GROUP.fullmatch(text) is not None


def _title_column(rows: list[Row], header: list[str], known: Labels) -> int | None:
    """The column that names each group, as a family's name does: the first, or the second of two."""
    width = max(len(cells) for cells, _ in rows)
    for column in {0: (), 1: (), 2: (0, 1)}.get(width, (0,)):
        held = [cell for cells, _ in rows for cell in cells[column : column + 1] if cell]
        is_headed = any(_TITLE.is_named_by(cell) for cell in header[column : column + 1])
        # In a single row, a stranger is more likely a slip than a title.
        if is_headed or (len(held) > 1 and not any(names_any(cell, known.find) for cell in held)):
            return column
    return None


def read_together(source: Source, labels: Iterable[Hashable]) -> list[list[str]]:
    """A group a row, of any length. Rows that bear the same title are one group."""
    source.require_sound(source.flaws)
    known = Labels(labels)
    grid = Grid(replace(source, columns={}), TOGETHER, lambda cell: names_any(cell, known.find))
    rows, header, line = list(grid.rows()), grid.header.cells if grid.header else [], grid.line
    against = [cell for cell in header if pull_of(cell) == APART and not NOTES.is_named_by(cell)]
    if against:
        raise source.error(f"{show(against[0])} speaks of keeping apart, and this file is to keep together", line)
    notes = {i for i, cell in enumerate(header) if NOTES.is_named_by(cell)}
    header, *kept = (
        [c for i, c in enumerate(cells) if i not in notes] for cells in (header, *(row[0] for row in rows))
    )
    rows = [(cells, line) for cells, (_, line) in zip(kept, rows, strict=True)]
    title = _title_column(rows, header, known) if rows else None
    groups: dict[object, list[str]] = {}
    for cells, line in rows:
        members = [each for i, cell in enumerate(cells) if i != title for each in members_of(cell, known.find)]
        strays = [member for member in members if known.find(member) is None]
        if strays:
            raise source.error(f"{show(strays[0])} is not in the input", line)
        name = "" if title is None else as_text("".join(cells[title : title + 1]))
        groups.setdefault(line if names_no_group(name) else name, []).extend(filter(None, map(known.find, members)))
    found = [members for members in groups.values() if len(members) > 1]
    if not found:
        warn(f"{source.place()}the file keeps nothing together; expected a group a row")
    sizes = Counter({name: len(members) for name, members in groups.items()}).most_common(2)
    if len(sizes) > 1 and isinstance(sizes[0][0], str) and sizes[0][1] >= _OUTSIZED * sizes[1][1] > _OUTSIZED:
        warn(f"{source.place()}{sizes[0][1]:,} are kept together as {show(sizes[0][0])}; clear it if it means no group")
    if title is not None:
        warn_of_near_twins(source, [name for name in groups if isinstance(name, str)])
        grid.notes.append(f"column {title + 1} names the groups")
        gaps = [name for cells, _ in rows for name in cells[title : title + 1] if name and names_no_group(name)]
        if gaps:
            grid.notes.append(f"{show(max(gaps))} is no group")
    report(grid, "lists", {}, {"groups": len(found)}, whole=True)
    return found
