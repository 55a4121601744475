"""The graphs of NetworkX, igraph and rustworkx, read by their methods so that none of them is imported."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from .errors import InputError, show, show_some, warn

Edge = tuple[Any, Any, Mapping[Any, Any]]  # two labels, and the edge's attributes
USUAL_NAMES = ("penalty", "probability")
NODE_NAMES = ("name", "label", "id")


def library_of(thing: Any) -> str | None:
    """Subclasses count too."""
    modules = (kind.__module__.partition(".")[0] for kind in type(thing).__mro__)
    return next((module for module in modules if module in ("networkx", "igraph", "rustworkx")), None)


def is_graph(thing: Any) -> bool:
    return library_of(thing) is not None and any(hasattr(thing, name) for name in ("add_edge", "add_edges"))


def first_distinct(choices: Iterable[Sequence[Any]]) -> Sequence[Hashable] | None:
    """The first list that can label its vertices: nothing in it is missing or repeated."""
    for labels in choices:
        if all(isinstance(label, Hashable) and label is not None for label in labels):
            try:
                if len(set(labels)) == len(labels):
                    return labels
            except TypeError:  # a tuple that holds a list
                continue
    return None


def _of_igraph(graph: Any) -> tuple[Sequence[Hashable], list[Edge], bool]:
    named = [graph.vs[key] for key in (*NODE_NAMES[:1], "_nx_name", *NODE_NAMES[1:]) if key in graph.vs.attributes()]
    labels = first_distinct(named) or range(graph.vcount())
    return labels, [(labels[e.source], labels[e.target], e.attributes()) for e in graph.es], graph.is_directed()


def _of_rustworkx(graph: Any, name: str | None) -> tuple[Sequence[Hashable], list[Edge], bool]:
    """A payload that is a bare number is the edge's value. Indices have gaps where nodes were removed."""
    indices, payloads = list(graph.node_indices()), list(graph.nodes())
    keys = ("__networkx_node__", *NODE_NAMES)
    named = ([each.get(key) if isinstance(each, Mapping) else None for each in payloads] for key in keys)
    labels = first_distinct([payloads]) or first_distinct(named) or indices
    label = dict(zip(indices, labels, strict=True))
    edges: list[Edge] = []
    for u, v, data in graph.weighted_edge_list():
        bare = {name: data} if isinstance(data, Real) and name is not None else getattr(data, "__dict__", {})
        edges.append((label[u], label[v], data if isinstance(data, Mapping) else bare))
    return labels, edges, hasattr(graph, "in_degree")


def parts_of(graph: Any, penalty: str | None, probability: str | None) -> tuple[Sequence[Hashable], list[Edge], bool]:
    """The labels, the edges, and whether the edges are directed."""
    library = library_of(graph) if is_graph(graph) else None
    if library == "igraph":
        return _of_igraph(graph)
    if library == "rustworkx":
        chances = probability not in (None, "probability") and penalty in (None, "penalty")
        return _of_rustworkx(graph, probability if chances else penalty)
    if not (hasattr(graph, "nodes") and callable(getattr(graph, "edges", None))):
        raise InputError(f"expected a NetworkX, igraph or rustworkx graph, not {type(graph).__name__}")
    return list(graph.nodes), list(graph.edges(data=True)), hasattr(graph, "pred")


def attributes_of(edges: Iterable[Edge]) -> dict[Any, Any]:
    """Each attribute that some edge has, with one of its values."""
    return {key: value for _, _, data in edges for key, value in data.items() if value is not None}


def valued_edges(edges: list[Edge], penalty: str | None, probability: str | None) -> tuple[list[Any], bool]:
    """`(u, v, value)`, or `(u, v)` for an edge with no value; and whether the values are probabilities."""
    present = attributes_of(edges)
    asked = [name for name in (penalty, probability) if name is not None and name not in USUAL_NAMES]
    if len(asked) == 1 and asked[0] in present:  # a name that the user chose outranks the other's default
        penalty, probability = (name if name in asked else None for name in (penalty, probability))
    elif penalty == probability:  # one of the two was given the other's usual name
        penalty, probability = (penalty, None) if penalty == "probability" else (None, probability)
    found = [name for name in (penalty, probability) if name is not None and name in present]
    if len(found) == 2:
        raise InputError(f"the edges mix {penalty!r} and {probability!r}; use one of them")
    there = f"they have {show_some(present)}" if present else "they have no attributes"
    outcome = "" if found else ", so every edge is a conflict"
    missing = [name for name in asked if name not in present]
    if edges and missing:
        warn(f"no edge has {show(missing[0])}{outcome}; {there}")
    elif not found and penalty is not None and any(isinstance(value, Real) for value in present.values()):
        warn(f"no edge has {show(penalty)}{outcome}; {there}. Give penalty= one of them, or None for conflicts")
    key = found[0] if found else None
    rows = [(u, v) if key is None or data.get(key) is None else (u, v, data[key]) for u, v, data in edges]
    return rows, key is not None and key == probability
