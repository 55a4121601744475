"""The map command."""

import argparse
import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from .. import Improvement, InputError
from ..applications import MapColoring
from ..applications.maps.coloring import shown_colors
from ..applications.maps.command import COMMAND as COMMAND
from ..applications.maps.command import prepare
from ..formats.files import require_ending
from ..formats.kept import Columns
from ..formats.maps.files import MAP_ENDINGS, is_gdal_file, prepare_to_write, read_gdal_file, read_map, write_map
from ..formats.maps.layer import Layer, are_labels, label_key, labels_of
from ..formats.output import suffix_of
from ..formats.reading import Reading, record
from ..model.errors import counted, warn
from .answer import Answer, blaming, deliver, require_outputs, solved
from .moves import change_rows
from .options import request_of
from .reading import read_side, table_options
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
    if (args.solutions or 1) > 1:
        warn(f"{args.output} gets only the best coloring; for the alternatives too, give -o FILE.csv or --json")
    return True


def _reading(args: argparse.Namespace, layer: Layer, plan: MapColoring) -> Reading:
    key, fields = label_key(layer, args.label), layer.fields()
    columns = {} if key is None else {"region": key}
    if args.weight is not None and (args.weight != "area" or "area" in fields):
        columns["weight"] = layer.key(args.weight)
    notes = [f"layer {layer.name}"] if layer.name and layer.format in ("geopackage", "topojson", "gdb") else []
    texts = [each for each in fields if all(isinstance(cell, str) for cell in layer.column(each))]
    names = [each for each in texts if key is None and are_labels(layer.column(each))]
    if names:
        notes.append(f"--label {next((n for n in names if 'nam' in n.lower()), names[0])} would name the regions")
    if plan.weight == "area in km2" and layer.crs is None:
        notes.append("coordinates taken as degrees")
    ignored = tuple(each for each in fields if each not in columns.values())
    counts = {"vertices": len(layer.geometries), "conflicts": len(plan.borders)}
    first = tuple(map(str, labels_of(layer, args.label)[:3]))
    pairs = counted(len(plan.borders), "pair of neighbors", "pairs of neighbors")
    return Reading(args.input, layer.format, None, columns, ignored, counts, tuple(notes), first, pairs=pairs)


def _read_side(args: argparse.Namespace, option: str, reader: Callable[[Any], Any], path: str) -> Any:
    if option == "start" and is_gdal_file(path):
        earlier = read_gdal_file(path, args.layer, colored=True)
        record(Reading(path, earlier.format, counts={"vertices": len(earlier.geometries)}))
        return reader(earlier)
    return read_side(args, option, reader, path)


def run(args: argparse.Namespace) -> int:
    require_outputs(args)
    reading = table_options(args)
    found = read_map(args.input, args.layer, **reading)
    args.label = args.label or reading["columns"].get("region", [None])[-1]
    if isinstance(found, Layer):
        with blaming(args.input):
            label_key(found, args.label)
    request = replace(request_of(args), read_file=partial(_read_side, args))
    color = blaming(args.input)(prepare(request, found))
    regions, labels, names = request.subject, request.labels, request.palette.names
    writes_shapes = _writes_shapes(args, regions)

    def keep(better: Improvement) -> None:
        write_map(args.output, regions, shown_colors(better.coloring, names), True)

    def write(path: str) -> None:
        write_map(path, regions, shown_colors(plan.result.coloring or {}, names), False)

    def columns() -> Columns:
        return [(name, dict(zip(map(str, labels), regions.column(name), strict=True))) for name in regions.fields()]

    def summary() -> list[str]:
        lines = verdict(plan.result) + details(plan.result, "color", "")
        if plan.totals:
            totals = [f"{total:,.0f}" if total >= 1e5 else f"{total:,.6g}" for total in plan.totals]
            lines.append(f"{plan.weight} by color: {'; '.join(totals[:12])}{'; ...' if totals[12:] else ''}")
        return lines + moves(plan.result, args.start)

    plan = solved(args, request, color, keep if writes_shapes else None)
    answer = Answer(
        plan,
        plan.rows,
        summary,
        regions,
        write if writes_shapes else None,
        changes=partial(change_rows, request, plan.result),
    )
    if isinstance(regions, Layer):
        record(_reading(args, regions, plan))
        answer = replace(answer, columns=columns)
    return deliver(args, answer)
