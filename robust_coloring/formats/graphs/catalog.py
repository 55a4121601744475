"""The formats of graph files: how each is recognized, read and written."""

from collections.abc import Callable, Iterable

from ...model.instance import Instance
from ..source import Source
from . import adjacency_list, edge_list, gal, gexf, gml, graphml, gset, matrix_market, metis, node_link, pajek
from .dimacs import dimacs_lines, is_dimacs, read_dimacs
from .matrix import is_matrix, matrix_lines, read_matrix
from .network import Network, instance_of

_Formats = dict[str, tuple[Callable[[Source], bool], Callable[[Source], Network]]]
# These say what they are in their first bytes.
_SIGNED: _Formats = {
    "graphml": (graphml.is_graphml, graphml.read_graphml),
    "gexf": (gexf.is_gexf, gexf.read_gexf),
    "matrix-market": (matrix_market.is_matrix_market, matrix_market.read_matrix_market),
    "node-link": (node_link.is_node_link, node_link.read_node_link),
    "gml": (gml.is_gml, gml.read_gml),
    "pajek": (pajek.is_pajek, pajek.read_pajek),
}
# These look like tables, and are known by their ending or by counts that add up.
_PLAIN: _Formats = {
    "adjacency-list": (adjacency_list.is_adjacency_list, adjacency_list.read_adjacency_list),
    "edge-list": (edge_list.is_edge_list, edge_list.read_edge_list),
    "gal": (gal.is_gal, gal.read_gal),
    "metis": (metis.is_metis, metis.read_metis),
    "gset": (gset.is_gset, gset.read_gset),
}
_NETWORKS = _SIGNED | _PLAIN
GRAPH_FORMATS = ("dimacs", "matrix", *_NETWORKS)


def _text_of(lines: Callable[[Instance], Iterable[str]]) -> Callable[[Instance], bytes]:
    return lambda instance: "\n".join([*lines(instance), ""]).encode()


WRITERS = {
    **dict.fromkeys((".col", ".dimacs", ".clq"), _text_of(dimacs_lines)),
    ".rcp": _text_of(matrix_lines),
    ".graphml": graphml.graphml_bytes,
    ".gml": gml.gml_bytes,
    ".json": node_link.node_link_bytes,
}
GRAPH_ENDINGS = (*WRITERS, ".gexf", ".net", ".paj", ".mtx", ".graph", ".metis", ".gal", ".adjlist", ".edgelist", ".dot")


def graph_format(source: Source) -> str | None:
    """None for a table, and for whatever else is no graph file."""
    if source.made_from:  # a sheet or a DataFrame
        return "matrix" if is_matrix(source) else None
    signed = next((name for name, (fits, _) in _SIGNED.items() if fits(source)), None)
    if signed:
        return signed
    if is_dimacs(source):
        return "dimacs"
    if source.suffix == ".rcp":
        return "matrix"
    # The user says that it is a table: only a table has a layout, positions, or columns for the two ends.
    if source.layout or set(source.columns) - {"value"} or str(source.columns.get("value", "x")[-1]).isdecimal():
        return None
    plain = next((name for name, (fits, _) in _PLAIN.items() if fits(source)), None)
    # The paper's form of three vertices has the shape of a G-set file too.
    return "matrix" if plain in (None, "gset") and is_matrix(source) else plain


def read_graph(source: Source, format: str, values: str | None) -> Instance:
    if format == "matrix" and values == "affinity":
        raise source.error("the paper's matrix holds conflicts and penalties, so --values affinity does not apply")
    if format in ("dimacs", "matrix"):
        return read_dimacs(source, values == "affinity") if format == "dimacs" else read_matrix(source)
    return instance_of(source, format, _NETWORKS[format][1](source), values)
