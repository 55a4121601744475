"""The files and options of `map`."""

from ..options import Command, Option
from ..shared_options import CHANGES, OF_THE_PAPER, colors_options, with_shared
from .coloring import WORDS
from .neighbors import NEIGHBORS

_OPTIONS = (
    *colors_options("the number of colors; or a file with a name a row, and perhaps a capacity", True),
    Option("weight", "PROPERTY", "even the colors in this property, or in 'area'"),
    Option("corners", "", "regions that touch at a point are neighbors too"),
    Option("tolerance", "D", "how far apart borders may lie, in the map's units", float),
    Option("label", "PROPERTY", "the property that names a region"),
    Option("layer", "NAME", "which layer, of a file that has several", is_keyword=False),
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
