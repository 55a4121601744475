"""The map command."""

import argparse
import json
from collections.abc import Mapping
from typing import Any

from .. import InputError
from ..formats.dimacs import is_dimacs, read_dimacs
from ..formats.output import replacing, suffix_of
from ..formats.pairs import read_pairs
from ..formats.source import load
from . import options
from .answer import Answer, deliver, require_outputs, solving
from .terminal import details, verdict


def register(commands: Any) -> None:
    parser = commands.add_parser("map", help="color a map with neighbors apart and the colors evenly used")
    parser.add_argument("input", help="GeoJSON polygons, or a table of neighbors")
    parser.add_argument("--corners", action="store_true", help="regions that touch at a point are neighbors too")
    parser.add_argument(
        "--tolerance", type=float, metavar="D", help="how far apart borders may lie, in the map's units"
    )
    parser.add_argument("--label", metavar="PROPERTY", help="the property that names a region")
    options.add_solve_options(parser, "colors")
    options.add_table_options(parser)
    parser.set_defaults(run=run)


def _write_geojson(path: str, document: Any, features: list[Any], coloring: Mapping[Any, int]) -> None:
    for feature, color in zip(features, coloring.values(), strict=True):
        feature["properties"] = {**(feature.get("properties") or {}), "color": color}
    whole = document if isinstance(document, dict) and document.get("type") != "GeometryCollection" else None
    with replacing(path) as file:
        document = whole or {
            "type": "FeatureCollection",
            "features": [{"type": "Feature", **each} for each in features],
        }
        file.write(json.dumps(document, ensure_ascii=False).encode(errors="backslashreplace") + b"\n")


def _colors_in(path: str, label: str | None) -> dict[Any, Any] | None:
    """The colors in a map that this command wrote; None if the file is something else."""
    from ..applications.maps import features_of, labels_of

    if not (source := load(path)).is_json() or "features" not in (document := source.json()):
        return None
    features = features_of(document)
    return {
        name: (each.get("properties") or {}).get("color")
        for name, each in zip(labels_of(features, label), features, strict=True)
    }


def run(args: argparse.Namespace) -> int:
    from ..applications import color_map
    from ..applications.borders import shapes_of
    from ..applications.maps import features_of
    from ..plots.applications import plot_map
    from ..plots.solving import plot_result

    require_outputs(args)
    source = load(args.input, **options.table_options(args))
    has_shapes = source.is_json() or source.suffix in (".geojson", ".json")
    if not has_shapes and args.output is not None and suffix_of(args.output) == ".geojson":
        raise InputError(f"{args.output}: a table of neighbors has no polygons to write; use .csv")
    regions = source.json() if has_shapes else read_dimacs(source) if is_dimacs(source) else read_pairs(source, "none")
    writes_shapes = has_shapes and args.output is not None and suffix_of(args.output) not in (".csv", ".tsv", ".xlsx")
    earlier = {"start": found} if args.start is not None and (found := _colors_in(args.start, args.label)) else {}
    args.start = None if earlier else args.start

    def keep(coloring: Mapping[Any, int]) -> None:
        _write_geojson(args.output, regions, features_of(regions), coloring)

    with solving(args, keep if writes_shapes else None) as given:
        try:
            given |= {"corners": args.corners, "tolerance": args.tolerance, "label": args.label} | earlier
            plan = color_map(regions, args.colors, **given)
        except InputError as error:
            raise source.error(str(error)) from error
    result = plan.result

    def figure() -> Any:
        if not has_shapes:
            return plot_result(regions, result)
        return plot_map(
            plan, shapes_of([each.get("geometry") for each in features_of(regions)], list(result.coloring or ()))
        )

    def summary() -> list[str]:
        return verdict(result) + details(result, "color", "")[: len(result.classes)]

    write = (lambda _: keep(result.coloring or {})) if writes_shapes else None
    return deliver(args, Answer(result, plan.to_dict, plan.rows, summary, figure, write))
