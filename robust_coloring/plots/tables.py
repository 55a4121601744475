"""A table of the report."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from .wording import clipped

LONGEST = 200  # characters of a name


@dataclass(frozen=True)
class Table:
    title: str
    headings: list[str]
    rows: list[list[str]]
    left_out: int
    names: int  # how many of the first columns the search box looks in


def table(title: str, headings: list[str], rows: Iterable[Any], count: int, room: int, names: int = 0) -> Table:
    """As many of the `count` rows as fill `room` cells."""
    cells = [[clipped(cell, LONGEST) for cell in row] for row in islice(rows, room // len(headings))]
    return Table(title, headings, cells, count - len(cells), names)


def column(title: str, heading: str, cells: Collection[Any], room: int) -> Table:
    """A table of one column, which the search box looks in."""
    return table(title, [heading], zip(cells), len(cells), room, names=1)
