"""The files and options of `cluster`, and the call that they make."""

from functools import partial

from ... import InputError
from ...formats.foreign import refuse_foreign
from ...formats.source import Source
from ...formats.tables.scanning import looks_like_number
from ..options import Command, Option, Request, flag_of
from ..shared_options import CHANGES, OF_THE_PAPER, colors_options, keywords_of, read_colors, with_shared
from .clustering import cluster_points
from .columns import POINTS
from .reading import read_points
from .result import WORDS, Clustering

_OPTIONS = (
    *colors_options("the number of clusters; or a file with a name a row, and perhaps a capacity"),
    Option("diameter", "D", "in place of -c: the fewest clusters no wider than D", float),
    Option(
        "metric",
        "METRIC",
        "euclidean (default), sqeuclidean, manhattan, chebyshev, cosine, hamming, haversine, or precomputed",
    ),
    Option("threshold", "D", "the paper's form: no cluster may be wider", float),
    Option("label", "COLUMN", "the column that names the points", is_keyword=False, names_column=True),
    Option("skip_missing", "", "leave out the rows with a gap, and name them", is_keyword=False),
)
COMMAND = Command(
    "cluster",
    "POINTS (-c N|FILE | --diameter D)",
    "split points into clusters of least diameter, or into the fewest within a diameter",
    ["cluster examples/iris.csv -c 3 -o clusters.csv", "cluster examples/iris.csv --diameter 2.5"],
    [Option("input", "POINTS", "points, a row each, or a dissimilarity matrix", schema=POINTS)],
    with_shared({"the clusters": _OPTIONS}, CHANGES),
    WORDS,
    hidden=(*OF_THE_PAPER, "milp", "color_costs", "move_cost", "scheduler"),
)


def prepare(request: Request, source: Source) -> partial[Clustering]:
    given = request.given
    if ("colors" in given) == ("diameter" in given):
        raise InputError("give either -c CLUSTERS or --diameter D")
    if "diameter" in given:  # before these files are read, since there are no clusters to read them against
        cause = "--diameter does not know the clusters beforehand"
        request.refuse(("start", "pin", "forbid", "color_costs"), cause)
        for name in ("capacity", "min_size"):
            if not looks_like_number(str(given.get(name, 0))):
                raise InputError(f"{cause}, so {flag_of(name)} takes one number for them all, and no file")
    refuse_foreign(source)
    request.subject = points = read_points(source, given.get("label"), given.get("metric"), "skip_missing" in given)
    request.labels = points.labels
    given["metric"] = "precomputed" if points.is_matrix else given.get("metric") or "euclidean"
    count = read_colors(request)
    return partial(cluster_points, points.values, count, labels=points.labels, **keywords_of(request, COMMAND.options))
