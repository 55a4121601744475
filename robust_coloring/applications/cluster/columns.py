"""Where the header of a table of points is, and which columns are labels and which coordinates."""

import re

from ...formats.tables.grid import Grid
from ...formats.tables.resolver import narrowed
from ...formats.tables.roles import IDENTIFIERS, Role, heads_a_counter, plain, words_of
from ...formats.tables.schema import Schema
from ...model.errors import show

_LAST_WORDS = "|".join(word for word in IDENTIFIERS.split() if word not in ("num", "number"))
_IDENTIFYING = re.compile(
    rf"(.* )?({_LAST_WORDS}|zip|zipcode|postcode)|num|number|(id|unnamed) .*|unnamed|rowid|rownames?|idx|customerid"
)
_SAYS_NUMBER = re.compile("(number|nummer|numero|num|no|nr|index|id|code)$")
LABEL = Role(
    "label",
    "id name point item sample index entity object row",
    required=False,
    phrases=lambda heading: bool(_IDENTIFYING.fullmatch(" ".join(words_of(heading)))),
)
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


def _numbers_the_points(grid: Grid, column: int, numeric: list[int]) -> bool:
    """It counts the rows, or rises under a heading such as "sample number", or stands before x and y."""
    heading, cells = grid.headings[column], grid.sample(column)
    if COORDINATE.is_named_by(heading) or len(set(cells)) < len(grid.body):
        return False
    if column == numeric[0] and grid.is_counter(column) and len(cells) >= _COUNTING:
        return True
    says_number = heading and (heads_a_counter(heading) or _SAYS_NUMBER.search(plain(heading)))
    is_serial = says_number and len(cells) > 2 and cells == sorted(cells, key=lambda cell: cell.zfill(30))
    is_before_axes = column == 0 and len(grid.named(COORDINATE, numeric)) > 1
    return all(map(str.isdecimal, cells)) and bool(is_serial or is_before_axes)


def label_and_coordinates(grid: Grid) -> tuple[int | None, list[int]]:
    label, chosen = grid.chosen_one(LABEL), grid.chosen(COORDINATE)
    free = [i for i in grid.in_use() if i != label and i not in chosen]
    numeric = [i for i in free if grid.is_numeric(i) or (grid.named(COORDINATE, [i]) and not grid.sample(i))]
    ids = [i for i in free if LABEL.recognizes(grid.headings[i])]
    if 0 in numeric and grid.header and not grid.headings[0]:
        ids.append(0)
    for i in numeric:
        if i in ids or len(numeric) < 2 or chosen or not _numbers_the_points(grid, i, numeric):
            continue
        if not grid.headings[i] and label is None and not any("." in c for j in numeric for c in grid.sample(j)):
            options = [grid.option(label=i), grid.option(coordinate=numeric)]
            raise grid.doubt(f"column {i + 1} may number the points or be a coordinate", options)
        ids.append(i)
    candidates = grid.named(LABEL, ids) + ids + [i for i in free if i not in numeric and grid.sample(i)]
    if label is None and candidates:
        grid.fetch(candidates)
        label = narrowed(candidates, [lambda i: grid.distinct(i) == len(grid.lines)])[0]
        names = [i for i in candidates if i not in numeric and grid.distinct(i) == len(grid.lines)]
        if names and label in numeric and not grid.headings[label]:
            told = f"I labelled the points by the numbers in column {label + 1}"
            told += f", and left out names such as {show(grid.sample(names[0])[0])}"
            advice = f"give {grid.option(label=label)} if that is right, or {grid.option(label=names[0])}"
            grid.guess(told, advice, None, [label, names[0]])
    return label, chosen or [i for i in numeric if i not in ids]


def on_the_globe(grid: Grid, columns: list[int]) -> list[int]:
    """The latitude, then the longitude."""
    found = []
    for role, axis in ((LATITUDE, "y"), (LONGITUDE, "x")):
        named = grid.named(role, columns) or grid.mentioning(role, columns)
        found.append(named or [i for i in columns if plain(grid.headings[i]) == axis])
    if all(len(each) == 1 for each in found):
        return [each[0] for each in found]
    way = grid.option(coordinate=columns[:2])
    if len(columns) != 2 or (grid.header and not grid.chosen(COORDINATE)):
        raise grid.source.error(f"haversine needs a latitude and a longitude; name them in that order, as in {way}")
    grid.notes.append("the latitude comes first")
    if not grid.chosen(COORDINATE):
        told = f"I took {grid.sample(columns[0])[0]} for a latitude and {grid.sample(columns[1])[0]} for a longitude"
        grid.guess(told, f"give {way} if that is right, or the reverse", None, columns)
    return columns
