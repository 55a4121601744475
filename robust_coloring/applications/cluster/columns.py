"""Where the header of a table of points is, and which columns are labels and which coordinates."""

import re

from ...formats.tables.grid import Grid
from ...formats.tables.roles import IDENTIFIERS, MENTIONED, Role, heads_a_counter, plain, words_of
from ...formats.tables.schema import Schema

LABEL = Role("label", "id name point item sample index entity object row", required=False)
COORDINATE = Role("coordinate", "x y z xcoord ycoord zcoord", numeric=True, several=True)
DISTANCE = Role("distance", "dist dissimilarity", numeric=True, required=False)  # where each row is a pair
POINTS = Schema("a table of points", (LABEL, COORDINATE, DISTANCE), ("rows", "matrix"))
LATITUDE = Role("latitude", "lat breite breitengrad latitud latitudine")
LONGITUDE = Role("longitude", "lon lng long länge längengrad longitud longitudine")
_COUNTING = 5  # rows that count up by one, from which a column is no coordinate by chance


def pass_over_counts(grid: Grid) -> None:
    """A first line may have the number of points, and perhaps the number of their coordinates."""
    body = grid.body
    if grid.header or grid.source.header is False or len(body) < 5 or len(body[1].cells) < 2:
        return
    count, *width = body[0].cells
    if width in ([], [str(len(body[1].cells))]) and count == str(sum(1 for _ in grid.rows()) - 1):
        grid.notes.append("the first line holds counts")
        grid.split_at(None, body[1:])


def _identifies(heading: str) -> bool:
    words = words_of(heading)
    if words[-1:] and words[-1] in (*IDENTIFIERS.split(), "zip", "zipcode", "postcode", "index"):
        return words[-1] not in ("number", "num", "index") or len(words) == 1
    return words[:1] in (("id",), ("unnamed",)) or plain(heading) in (
        "rowid",
        "rownames",
        "rowname",
        "idx",
        "customerid",
    )


def label_and_coordinates(grid: Grid) -> tuple[int | None, list[int]]:
    label, chosen = grid.chosen_one(LABEL), grid.chosen(COORDINATE)
    free = [i for i in grid.in_use() if i != label and i not in chosen]
    numeric = [i for i in free if grid.is_numeric(i) or (grid.named(COORDINATE, [i]) and not grid.sample(i))]
    ids = [i for i in free if LABEL.is_named_by(grid.headings[i]) or _identifies(grid.headings[i])]
    ids += [i for i in numeric[:1] if i == 0 and grid.header and not grid.headings[0]]
    for i in numeric:
        heading, is_first = grid.headings[i], i == numeric[0]
        cells = grid.sample(i)
        says_number = bool(re.search("(number|nummer|numero|num|no|nr|index|id|code)$", plain(heading))) or (
            bool(heading) and heads_a_counter(heading)
        )
        is_serial = (
            all(map(str.isdecimal, cells))
            and len(set(cells)) == len(grid.body)
            and cells == sorted(cells, key=lambda cell: cell.zfill(30))
        )
        counts = grid.is_counter(i) and len(cells) >= _COUNTING and is_first and not COORDINATE.is_named_by(heading)
        # Whole numbers that all differ, before columns headed x and y, name the points.
        counts |= (
            i == 0
            and len(grid.named(COORDINATE, numeric[1:])) > 1
            and not COORDINATE.is_named_by(heading)
            and all(map(str.isdecimal, cells))
            and len(set(cells)) == len(grid.body)
        )
        if i in ids or len(numeric) < 2 or chosen or not (counts or (says_number and is_serial and len(cells) > 2)):
            continue
        if not heading and label is None and not any("." in c for j in numeric for c in grid.sample(j)):
            options = [grid.option(label=i), grid.option(coordinate=numeric[:4]) + " ..." * (len(numeric) > 4)]
            raise grid.doubt(f"column {i + 1} may number the points or be a coordinate", options)
        ids.append(i)
    if label is None:
        candidates = list(
            dict.fromkeys([*grid.named(LABEL, ids), *ids, *(i for i in free if i not in numeric and grid.sample(i))])
        )
        grid.fetch(candidates)
        label = next(
            (i for i in candidates if grid.distinct(i) == grid.filled(i) == len(grid.lines)),
            next(iter(candidates), None),
        )
    return label, chosen or [i for i in numeric if i not in ids]


def on_the_globe(grid: Grid, columns: list[int]) -> list[int]:
    """The latitude, then the longitude."""
    found = []
    for role, axis in ((LATITUDE, "y"), (LONGITUDE, "x")):
        named = grid.named(role, columns) or grid.named(role, columns, 2 * MENTIONED)
        found.append(named or [i for i in columns if plain(grid.headings[i]) == axis])
    if all(len(each) == 1 for each in found):
        return [each[0] for each in found]
    if len(columns) == 2 and (grid.chosen(COORDINATE) or not grid.header):
        grid.notes.append("the latitude comes first")
        if not grid.chosen(COORDINATE):
            told = (
                f"I took {grid.sample(columns[0])[0]} for a latitude and {grid.sample(columns[1])[0]} for a longitude"
            )
            grid.guess(told, f"give {grid.option(coordinate=columns)} if that is right, or the reverse", None, columns)
        return columns
    example = grid.option(coordinate=columns[:2])
    raise grid.source.error(f"haversine needs a latitude and a longitude; name them in that order, as in {example}")
