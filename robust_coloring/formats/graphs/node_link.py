"""Graphs in JSON: node-link, as NetworkX and D3 write it, and its relatives from Cytoscape and adjacency_data."""

import json
import re
from typing import Any

from ...model.errors import show
from ...model.instance import Instance
from ...model.palette import as_text
from ..source import Source
from .network import Network, best_labels, by_attribute
from .networkx_files import edges_to_write

_ENDS = (("source", "target"), ("from", "to"))


def _is_edge(item: Any) -> bool:
    """Without a list of nodes, records with other keys are left to the reader of tables."""
    return isinstance(item, list) or (isinstance(item, dict) and any(set(ends) <= set(_flat(item)) for ends in _ENDS))


def _parts(document: Any) -> tuple[list[Any], list[Any]] | None:
    """The nodes and the edges, if this is such a graph."""
    for wrapper in ("elements", "graph"):
        if isinstance(document, dict) and "nodes" not in document and wrapper in document:
            document = document[wrapper]
    if not isinstance(document, dict):
        return None
    nodes = document.get("nodes", [])
    if isinstance(nodes, dict):
        nodes = [(own if isinstance(own, dict) else {}) | {"id": key} for key, own in nodes.items()]
    edges = next((document[key] for key in ("links", "edges", "adjacency") if key in document), None)
    if not isinstance(nodes, list) or not isinstance(edges, list):
        return None
    if "adjacency" in document and len(edges) == len(nodes) and all(isinstance(each, list) for each in edges):
        ids = [node.get("id") if isinstance(node, dict) else node for node in nodes]
        rows = [(u, own) for u, row in zip(ids, edges, strict=True) for own in row]
        edges = [own | {"source": u, "target": own.get("id")} if isinstance(own, dict) else [u, own] for u, own in rows]
    return (nodes, edges) if "nodes" in document or (edges and all(map(_is_edge, edges))) else None


def is_node_link(source: Source) -> bool:
    if not re.match(rb'\s*\{\s*"', source.text) or not re.search(rb'"(links|edges|adjacency)"\s*:\s*\[', source.text):
        return False
    return _parts(source.json()) is not None


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """Some libraries keep an item's attributes one level down."""
    inner = [key for key in ("data", "attributes", "metadata") if isinstance(item.get(key), dict)]
    outer = {key: value for key, value in item.items() if key not in inner}
    return {key: value for name in inner for key, value in item[name].items()} | outer


def _edge(source: Source, number: int, edge: Any) -> tuple[Any, Any, dict[str, Any]]:
    if isinstance(edge, list) and len(edge) in (2, 3):
        u, v, value, *_ = *edge, {}
        return u, v, value if isinstance(value, dict) else {"weight": value}
    data = _flat(edge) if isinstance(edge, dict) else {}
    for ends in _ENDS:
        if all(data.get(end) is not None for end in ends):
            u, v = (
                data[end].get("id", data[end].get("name")) if type(data[end]) is dict else data[end] for end in ends
            )
            return u, v, {key: value for key, value in data.items() if key not in (*ends, "id", "key")}
    raise source.error(f"edge {number} needs a source and a target: {show(edge)}")


def read_node_link(source: Source) -> Network:
    parts = _parts(source.json())
    if parts is None:
        raise source.error('expected an object with the lists "nodes" and "links" or "edges"', 1)
    nodes = [_flat(node) if isinstance(node, dict) else {"id": node} for node in parts[0]]
    edges = [_edge(source, number, edge) for number, edge in enumerate(parts[1], 1)]
    ends = [end for edge in edges for end in edge[:2]]
    nodes = nodes or [{"id": end} for end in dict.fromkeys(map(as_text, ends))]
    key = next((key for key in ("id", "key", "name", "label") if all(key in node for node in nodes)), None)
    ids = [as_text(node[key]) for node in nodes] if key else list(map(str, range(len(nodes))))
    index = {text: vertex for vertex, text in enumerate(ids)}
    # Edges name their ends by id or, in older D3 files, by position.
    are_positions = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    by_position = are_positions and (key in ("name", "label") or not any(type(n.get(key or "")) is int for n in nodes))
    if by_position and not (key in ("id", "key") and all(str(end) in index for end in ends)):
        found, labels = ends, best_labels(source, ids if len(index) == len(ids) else range(len(ids)), nodes)
    else:
        for end in ends:
            if as_text(end) not in index:
                raise source.error(f"an edge names {show(end)}, which is not among the nodes")
        found, labels = [index[as_text(end)] for end in ends], best_labels(source, ids, nodes)
    return Network(labels, list(zip(found[::2], found[1::2], strict=True)), by_attribute([e[2] for e in edges]))


def node_link_bytes(instance: Instance) -> bytes:
    labels, edges = edges_to_write(instance)
    # JSON has no infinity, so it goes as text.
    links = [
        {"source": u, "target": v} | {key: str(x) if abs(x) == float("inf") else x for key, x in data.items()}
        for u, v, data in edges
    ]
    nodes = [{"id": label} for label in labels]
    return json.dumps({"directed": False, "multigraph": False, "nodes": nodes, "edges": links}).encode() + b"\n"
