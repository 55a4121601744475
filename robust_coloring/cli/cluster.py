"""The cluster command."""

import argparse
from dataclasses import replace
from typing import Any

from .. import InputError
from ..applications.cluster.reading import read_points
from ..formats.foreign import refuse_foreign
from ..formats.source import load
from . import options, rules
from .answer import Answer, deliver, require_outputs, solving
from .reading import add_table_options, table_options
from .terminal import details, moves, verdict


def register(commands: Any) -> None:
    about = "split points into clusters of least diameter, or into the fewest within a diameter"
    examples = "cluster examples/iris.csv -c 3 -o clusters.csv", "cluster examples/iris.csv --diameter 2.5"
    parser = options.add_command(commands, "cluster", "POINTS (-c N|FILE | --diameter D)", about, *examples)
    parser.add_argument("input", metavar="POINTS", help="points, a row each, or a dissimilarity matrix")
    group = parser.add_argument_group("the clusters")
    group.add_argument(
        "--diameter", type=float, metavar="D", help="in place of -c: the fewest clusters no wider than D"
    )
    metrics = "euclidean (default), sqeuclidean, manhattan, chebyshev, cosine, hamming, haversine, or precomputed"
    group.add_argument("--metric", help=metrics)
    group.add_argument("--threshold", type=float, metavar="D", help="the paper's form: no cluster may be wider")
    group.add_argument("--label", metavar="COLUMN", help="the column that names the points")
    group.add_argument("--skip-missing", action="store_true", help="leave out the rows with a gap, and name them")
    options.add_solve_options(parser, "clusters", required=False)
    add_table_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from ..applications import cluster_points

    if (args.colors is None) == (args.diameter is None):
        raise InputError("give either -c CLUSTERS or --diameter D")
    require_outputs(args)
    refuse_foreign(source := load(args.input, **table_options(args)))
    points = read_points(source, args.label, args.metric, args.skip_missing)
    rules.read_colors(args)
    metric = "precomputed" if points.is_matrix else args.metric or "euclidean"
    with solving(args, points.labels) as given:
        own = {"metric": metric, "labels": points.labels, "threshold": args.threshold, "diameter": args.diameter}
        found = cluster_points(points.values, args.colors, **own, **given)
    if args.diameter is not None and found.result.coloring is not None:
        found = replace(
            found, result=replace(found.result, color_names=rules.numbered(args, found.result.colors).names)
        )

    def summary() -> list[str]:
        measure = "clusters" if args.diameter is not None else "diameter" if args.threshold is None else "rigidity"
        lines = verdict(found.result, measure)
        if measure != "diameter" and found.diameter is not None:
            lines.append(f"diameter {found.diameter:.6g}")
        return lines + details(found.result, "cluster", "") + moves(found.result, args.start)

    return deliver(args, Answer(found.result, found.to_dict, found.rows, summary, found, points))
