"""The files and options of `map`, and the call that they make."""

from functools import partial
from typing import Any

from ...formats.maps.files import colors_in, holds_shapes, read_json_map
from ...formats.maps.layer import Layer, labels_of
from ...formats.source import Source
from ..options import Command, Option, Request
from ..shared_options import CHANGES, OF_THE_PAPER, colors_options, keywords_of, read_colors, read_start, with_shared
from .coloring import WORDS, MapColoring, color_map, regions_in
from .neighbors import NEIGHBORS


def _read_start(source: Source | Layer, request: Request) -> Any:
    """A coloring, or a map that was colored before."""
    if isinstance(source, Source):
        if not holds_shapes(source):
            return read_start(source, request)
        source = read_json_map(source, request.given.get("layer"), colored=True)
    return colors_in(source, request.given["start"], list(request.labels), request.palette.names is not None)


_OPTIONS = (
    *colors_options("the number of colors; or a file with a name a row, and perhaps a capacity", True),
    Option("weight", "PROPERTY", "even the colors in this property, or in 'area'"),
    Option("corners", "", "regions that touch at a point are neighbors too"),
    Option("tolerance", "D", "how far apart borders may lie, in the map's units", float),
    Option("label", "PROPERTY", "the property that names a region"),
    Option("layer", "NAME", "which layer, of a file that has several", is_keyword=False),
    Option("start", "FILE", "an earlier coloring or colored map, to improve or repair", read=_read_start),
)
COMMAND = Command(
    "map",
    "REGIONS -c N|FILE",
    "color a map with neighbors apart and the colors evenly used",
    ["map examples/regions.geojson -c 4 --weight area -o colored.geojson"],
    [
        Option(
            "input",
            "REGIONS",
            "polygons (GeoJSON, shapefile and others), or a list of neighbors",
            schema=NEIGHBORS,
        )
    ],
    with_shared({"the map": _OPTIONS}, CHANGES),
    WORDS,
    hidden=(*OF_THE_PAPER, "repeats"),
)


def prepare(request: Request, source: Source | Layer) -> partial[MapColoring]:
    """A `Layer` stands for a file that only GDAL can open, which it does by the path. So it may for --start."""
    request.subject = regions = regions_in(source, request.given.get("layer"))
    request.labels = labels_of(regions, request.given.get("label")) if isinstance(regions, Layer) else regions.labels
    return partial(color_map, regions, read_colors(request), **keywords_of(request, COMMAND.options))
