"""A plan as a workbook to hand out: sorted, and with its classes side by side on a second sheet."""

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise, zip_longest

from .output import replacing
from .source import Path
from .workbooks import workbook_of

ACROSS = 6  # classes that stand side by side on a page; the next ones go below them


def alphabetical(label: object) -> tuple[str, str]:
    """A key by which "Team 2" comes before "team 10". Only labels that are written alike tie."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(label).casefold()), str(label)


def _title(color: object, noun: str) -> str:
    if color == "":
        return "sitting out"
    return f"{noun} {color}" if str(color).isdecimal() else str(color)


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
    view: list[tuple[Sequence[object], bool]] = []
    for turn in range(1, rounds + 1):
        classes: dict[object, list[object]] = {}
        for row in body:
            classes.setdefault(row[turn], [_title(row[turn], noun)]).append(row[0])
        if rounds > 1:
            view.append(([header[turn]], True))
        columns = [classes[color] for color in sorted(classes, key=ranks.__getitem__)]
        for first in range(0, len(columns), ACROSS):
            titles, *members = zip_longest(*columns[first : first + ACROSS])
            view += [(titles, True), *((row, False) for row in members), ((), False)]
    with replacing(path) as file:  # which also explains a failure of openpyxl's temporary files
        file.write(workbook_of([header, *body], view))
