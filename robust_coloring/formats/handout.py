"""A plan as a workbook to hand out: sorted, and with its classes side by side on a second sheet.

That sheet has one cell in each row, set in columns by spaces. Every release refuses to choose between two sheets
that have several columns, and nobody can take this one for a table whose edits would be read.
"""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise, zip_longest

from .output import replacing
from .source import Path
from .workbooks import MARGIN, WIDEST_COLUMN, width_of, workbook_of

PAGE_WIDTH = 100  # in characters


def alphabetical(label: object) -> tuple[str, str]:
    """A key by which "Team 2" comes before "team 10". Only labels that are written alike tie."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(label).casefold()), str(label)


def _title(color: object, noun: str) -> str:
    if color == "":
        return "sitting out"
    return f"{noun} {color}" if str(color).isdecimal() else str(color)


def _side_by_side(columns: Sequence[Sequence[str]]) -> Iterator[tuple[str, bool]]:
    """As many as fit a page, and then the next ones below them. Each column begins with its heading."""
    columns = [[" ".join(text.split()) for text in column] for column in columns]
    width = min(max(width_of(text) for column in columns for text in column), WIDEST_COLUMN) + MARGIN
    across = max(PAGE_WIDTH // width, 2)
    for first in range(0, len(columns), across):
        for number, texts in enumerate(zip_longest(*columns[first : first + across], fillvalue="")):
            yield "".join(text + " " * max(width - width_of(text), MARGIN) for text in texts).rstrip(), number == 0
        yield "", False


def write_handout(
    path: Path, rows: Iterable[Sequence[object]], names: Sequence[Hashable] | None, noun: str, rounds: int
) -> None:
    """The columns of `rows` are the label, its color in each round, and any others. `noun` says what a color is."""
    header, *body = rows
    positions = {str(name): position for position, name in enumerate(names or ())}
    used = {row[turn] for row in body for turn in range(1, rounds + 1)}
    ranks = {color: (color == "", positions.get(str(color), 0), alphabetical(color)) for color in used}
    if rounds > 1:
        body.sort(key=lambda row: alphabetical(row[0]))
    elif any(ranks[one[1]] > ranks[other[1]] for one, other in pairwise(body)):  # tasks come in the order of time
        body.sort(key=lambda row: (ranks[row[1]], alphabetical(row[0])))
    view: list[tuple[str, bool]] = []
    for turn in range(1, rounds + 1) if body else ():
        classes: dict[object, list[str]] = {}
        for row in body:
            classes.setdefault(row[turn], []).append(str(row[0]))
        if rounds > 1:
            view.append((str(header[turn]), True))
        colors = sorted(classes, key=ranks.__getitem__)
        view += _side_by_side([[_title(color, noun), *classes[color]] for color in colors])
    with replacing(path) as file:  # which also explains a failure of openpyxl's temporary files
        file.write(workbook_of([header, *body], view))
