"""The map command."""

import argparse
import os
from dataclasses import replace
from functools import partial
from typing import Any

from .. import Improvement, InputError
from ..applications import MapColoring, color_map
from ..applications.maps.coloring import read_regions, shown_colors
from ..applications.maps.command import COMMAND as COMMAND
from ..applications.shared_options import keywords_of, read_colors
from ..formats.files import require_ending
from ..formats.kept import Columns
from ..formats.maps.files import MAP_ENDINGS, colors_in, prepare_to_write, read_map, write_map
from ..formats.maps.layer import Layer, are_labels, label_key, labels_of
from ..formats.output import suffix_of
from ..formats.reading import Reading, record
from ..model.errors import counted
from .answer import Answer, blaming, deliver, require_outputs, solved
from .moves import change_rows
from .options import request_of
from .reading import table_options
from .terminal import details, moves, verdict

_SHAPEFILE = {".shp", ".shx", ".dbf"}  # each is read and written with the others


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


def _reading(args: argparse.Namespace, layer: Layer, plan: MapColoring) -> Reading:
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


def _summary(plan: MapColoring, start: str | None) -> list[str]:
    result = plan.result
    lines = verdict(result) + details(result, "color", "")
    if plan.totals:
        totals = [f"{total:,.0f}" if total >= 1e5 else f"{total:,.6g}" for total in plan.totals]
        lines.append(f"{plan.weight} by color: {'; '.join(totals[:12])}{'; ...' * (len(totals) > 12)}")
    return lines + moves(result, start)


def run(args: argparse.Namespace) -> int:
    require_outputs(args)
    reading, start = table_options(args), args.start
    regions: Any = read_regions(args.input, args.layer, **reading)
    args.label = args.label or reading["columns"].get("region", [None])[-1]
    request = request_of(args)
    colors, writes_shapes = read_colors(request), _writes_shapes(args, regions)
    names = request.palette.names
    with blaming(args.input):
        request.labels = labels = labels_of(regions, args.label) if isinstance(regions, Layer) else regions.labels
    # A pipe can be read only once, so it is left to the reader of colorings.
    if start is not None and os.path.isfile(start) and isinstance(old := read_map(start, args.layer, True), Layer):
        request.keywords["start"] = colors_in(old, request.given.pop("start"), labels, names is not None)
    keywords = keywords_of(request, COMMAND.options)

    def keep(better: Improvement) -> None:
        write_map(args.output, regions, shown_colors(better.coloring, names), True)

    def write(path: str) -> None:
        write_map(path, regions, shown_colors(plan.result.coloring or {}, names), False)

    color = blaming(args.input)(partial(color_map, regions, colors, **keywords))
    plan = solved(args, request, color, keep if writes_shapes else None)
    if isinstance(regions, Layer):
        record(_reading(args, regions, plan))

    def columns() -> Columns:
        return [(name, dict(zip(map(str, labels), regions.column(name), strict=True))) for name in regions.fields()]

    answer = Answer(plan, plan.rows, lambda: _summary(plan, start), regions, write if writes_shapes else None)
    answer = replace(answer, changes=partial(change_rows, request, plan.result))
    return deliver(args, replace(answer, columns=columns) if isinstance(regions, Layer) else answer)
