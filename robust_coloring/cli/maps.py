"""The map command."""

import argparse
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .. import InputError
from ..formats.files import require_ending
from ..formats.kept import Columns
from ..formats.maps.files import MAP_ENDINGS, colors_in, prepare_to_write, read_map, write_map
from ..formats.maps.layer import Layer, are_labels, label_key, labels_of
from ..formats.output import suffix_of
from ..formats.reading import Reading, record
from ..model.errors import counted
from . import options, rules
from .answer import Answer, deliver, require_outputs, solving
from .reading import add_table_options, table_options
from .terminal import details, moves, verdict

if TYPE_CHECKING:
    from ..applications import MapColoring

_SHAPEFILE = {".shp", ".shx", ".dbf"}  # each is read and written with the others


def register(commands: Any) -> None:
    about = "color a map with neighbors apart and the colors evenly used"
    example = "map examples/regions.geojson -c 4 --weight area -o colored.geojson"
    parser = options.add_command(commands, "map", "REGIONS -c N|FILE", about, example)
    parser.add_argument(
        "input", metavar="REGIONS", help="polygons (GeoJSON, shapefile, GeoPackage and others), or a list of neighbors"
    )
    group = parser.add_argument_group("the map")
    group.add_argument("--weight", metavar="PROPERTY", help="even the colors in this property, or in 'area'")
    group.add_argument("--corners", action="store_true", help="regions that touch at a point are neighbors too")
    group.add_argument("--tolerance", type=float, metavar="D", help="how far apart borders may lie, in the map's units")
    group.add_argument("--label", metavar="PROPERTY", help="the property that names a region")
    group.add_argument("--layer", metavar="NAME", help="which layer, of a file that has several")
    options.add_solve_options(parser, "colors")
    add_table_options(parser)
    parser.set_defaults(run=run)


def _writes_shapes(args: argparse.Namespace, regions: Any) -> bool:
    if args.output is None or suffix_of(args.output) in (".csv", ".tsv", ".xlsx"):
        return False
    if not isinstance(regions, Layer):
        require_ending(args.output, "a list of neighbors, which has no polygons,")
        return False
    require_ending(args.output, "a map", (".json", *MAP_ENDINGS))
    folder = os.path.dirname(os.path.realpath(args.output))
    stems = {os.path.splitext(os.path.realpath(path))[0] for path in (args.input, args.output)}
    is_companion = len(stems) == 1 and {suffix_of(args.input), suffix_of(args.output)} <= _SHAPEFILE
    if is_companion or (os.path.exists(args.output) and folder == os.path.realpath(args.input)):
        raise InputError(f"{args.output}: this is part of the input, which would be lost; choose another -o")
    prepare_to_write(args.output, regions)
    return True


def _reading(args: argparse.Namespace, layer: Layer, plan: "MapColoring") -> Reading:
    key, fields = label_key(layer, args.label), layer.fields()
    columns = {} if key is None else {"region": key}
    if args.weight is not None and (args.weight != "area" or "area" in fields):
        columns["weight"] = layer.key(args.weight)
    notes = [f"layer {layer.name}"] if layer.name and layer.format in ("geopackage", "topojson", "gdb") else []
    texts = [each for each in fields if all(isinstance(cell, str) for cell in layer.column(each))]
    if key is None and (names := [each for each in texts if are_labels(layer.column(each))]):
        notes.append(f"--label {next((n for n in names if 'nam' in n.lower()), names[0])} would name the regions")
    if plan.weight == "area in km2" and layer.crs is None:
        notes.append("coordinates taken as degrees")
    ignored = tuple(each for each in fields if each not in columns.values())
    counts = {"vertices": len(layer.geometries), "conflicts": len(plan.borders)}
    read = Reading(args.input, layer.format, None, columns, ignored, counts, tuple(notes))
    first = tuple(map(str, labels_of(layer, args.label)[:3]))
    return replace(read, names=first, pairs=counted(len(plan.borders), "pair of neighbors", "pairs of neighbors"))


def _summary(plan: "MapColoring", start: str | None) -> list[str]:
    result = plan.result
    lines = verdict(result) + details(result, "color", "")
    if plan.totals:
        totals = [f"{total:,.0f}" if total >= 1e5 else f"{total:,.6g}" for total in plan.totals]
        lines.append(f"{plan.weight} by color: {'; '.join(totals[:12])}{'; ...' * (len(totals) > 12)}")
    return lines + moves(result, start)


def run(args: argparse.Namespace) -> int:
    from ..applications import color_map
    from ..applications.maps.coloring import read_regions, shown_colors

    require_outputs(args)
    reading, start = table_options(args), args.start
    regions: Any = read_regions(args.input, args.layer, **reading)
    args.label = args.label or reading["columns"].get("region", [None])[-1]
    rules.read_colors(args)
    writes_shapes, colors = _writes_shapes(args, regions), args.colors
    names = rules.color_names(args)
    try:
        labels = labels_of(regions, args.label) if isinstance(regions, Layer) else regions.labels
    except InputError as error:
        raise InputError(f"{args.input}: {error}") from error
    earlier = {}
    # A pipe can be read only once, so it is left to the reader of colorings.
    if start is not None and os.path.isfile(start) and isinstance(old := read_map(start, args.layer, True), Layer):
        earlier, args.start = {"start": colors_in(old, start, labels, names is not None)}, None

    def keep(coloring: Mapping[Any, int], quiet: bool = True) -> None:
        write_map(args.output, regions, shown_colors(coloring, names), quiet)

    with solving(args, labels, keep if writes_shapes else None) as given:
        try:
            given |= {name: getattr(args, name) for name in ("corners", "tolerance", "label", "weight")} | earlier
            plan = color_map(regions, colors, **given)
        except InputError as error:
            raise InputError(f"{args.input}: {error}") from error
    if isinstance(regions, Layer):
        record(_reading(args, regions, plan))

    write = (lambda _: keep(plan.result.coloring or {}, quiet=False)) if writes_shapes else None

    def columns() -> Columns:
        return [(name, dict(zip(map(str, labels), regions.column(name), strict=True))) for name in regions.fields()]

    answer = Answer(plan.result, plan.to_dict, plan.rows, lambda: _summary(plan, start), plan, regions, write)
    return deliver(args, replace(answer, columns=columns) if isinstance(regions, Layer) else answer)
