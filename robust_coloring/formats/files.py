"""The public readers and writer, which choose a format."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, cast

from ..model.errors import InputError, show
from ..model.instance import Instance
from ..model.result import Result
from ..model.terms import Relation
from .colorings import coloring_json, coloring_rows, read_colors_given
from .foreign import refuse_foreign
from .graphs.bandwidth import is_bandwidth, read_bandwidth
from .graphs.catalog import GRAPH_ENDINGS, GRAPH_FORMATS, WRITERS, graph_format, read_graph
from .graphs.pairs import pair_rows, read_pairs
from .maps.files import MAP_ENDINGS, holds_shapes, is_gdal_file
from .output import replacing, suffix_of, write_json, write_table
from .results import read_result_json
from .source import Path, load

FORMATS = ("pairs", *GRAPH_FORMATS)
VALUES = ("penalty", "probability", "affinity", "none")
_OTHER_ENDINGS = (".xls", ".ods", ".parquet", ".xml", ".html", ".pdf", ".png", ".svg", ".dxf", ".kmz", ".gdb", ".dbf")
_IS_A_MAP = "this is a map; give it to the map command, or to color_map"


def read(path: Path, *, format: str | None = None, values: str | None = None, **table_options: Any) -> Instance:
    """Read a table of pairs, a matrix or a graph file, and return an `Instance`. What is not given is detected.

    Args:
        path: The file, or "-" for standard input. The graph formats are DIMACS, GraphML, GEXF, GML, Pajek, node-link
            JSON, NetworkX's edge and adjacency lists, Matrix Market, METIS, G-set and GAL.
        format: The name of the format, as `--format` takes it.
        values: Whether the numbers are a "penalty", a "probability", an "affinity" or "none".
        **table_options: `columns` maps roles to headings or attributes. `layout`, `repeats`, `encoding`, `delimiter`,
            `decimal`, `header` and `sheet` are as on the command line. With `strict`, a guess is an error.
    """
    instance, relations = read_with_relations(path, format=format, values=values, **table_options)
    if relations:
        ways = "give it to the command solve, sweep or check, or state its distances with Relation.apart"
        raise InputError(f"{path}: a 'p band' file has distances, which an instance cannot hold; {ways}")
    return instance


def read_with_relations(
    path: Path, *, format: str | None = None, values: str | None = None, **table_options: Any
) -> tuple[Instance, list[Relation]]:
    """As `read`, with the rules that the file itself states."""
    for name, value, choices in (("format", format, FORMATS), ("values", values, VALUES)):
        if value is not None and value not in choices:
            raise InputError(f"{name} must be one of {', '.join(choices)}, not {show(value)}")
    if format is None and isinstance(path, str | os.PathLike) and is_gdal_file(path):
        raise InputError(f"{os.fspath(path)}: {_IS_A_MAP}")
    source = load(path, **table_options)
    if format in (None, "dimacs") and is_bandwidth(source):
        if values is not None:
            raise source.error("the numbers of a 'p band' file are distances, so --values does not apply")
        instance, distances = read_bandwidth(source)
        return instance, [distances]
    format = format or graph_format(source)
    if format is None:
        if holds_shapes(source):
            raise source.error(_IS_A_MAP)
        refuse_foreign(source)
    if format in (None, "pairs"):
        return read_pairs(source, values), []
    return read_graph(source, format, values), []


def read_coloring(path: Path, **table_options: Any) -> dict[str, Any]:
    """Read a `vertex,color` table, or the coloring in a JSON result. Colors are numbers, or names if it has them.

    What it returns can be given to `check`, or as a `start` or `pin`, also where names look like numbers.
    """
    return cast(dict[str, Any], read_colors_given(load(path, **table_options)))


def read_result(path: Path) -> Result:
    """Read a result that was written as JSON. Its labels are text."""
    return read_result_json(load(path))


def require_ending(path: Path, what: str, own: Sequence[str] = (".json",)) -> None:
    """Refuses an ending that promises a format which `what` is not written in. An unknown one promises nothing."""
    suffix = suffix_of(path)
    if suffix not in own and suffix in (*GRAPH_ENDINGS, *MAP_ENDINGS, *_OTHER_ENDINGS):
        endings = ", ".join((".csv", ".tsv", ".xlsx", *own))
        raise InputError(f"{os.fspath(path)}: {what} cannot be written as {suffix}; use one of {endings}")


def write(item: Instance | Result | Mapping[Any, Any], path: Path) -> None:
    """Write an instance, a result or a coloring in the format that the path's ending names.

    Each can be a table (.csv, .tsv, .xlsx) or .json; an instance also .col, .rcp, .graphml or .gml.
    The old file stays whole until the new one is complete.
    """
    suffix = suffix_of(path)
    if isinstance(item, Instance):
        require_ending(path, "an instance", tuple(WRITERS))
        if suffix in WRITERS:
            with replacing(path) as file:
                file.write(WRITERS[suffix](item))
        else:
            write_table(path, pair_rows(item))
        return
    require_ending(path, "a coloring")
    if suffix == ".json":
        write_json(path, item.to_dict() if isinstance(item, Result) else coloring_json(item))
    elif not isinstance(item, Result):
        write_table(path, coloring_rows(item))
    elif item.coloring is None:
        raise InputError("the result has no coloring to write as a table")
    else:
        write_table(path, coloring_rows(item.coloring, item.color_names))
