"""GraphML, through NetworkX."""

import io
import re
from typing import Any

from ...model.errors import InputError, show
from ...model.instance import Instance
from ..foreign import xml_root
from ..source import Source
from .network import Network
from .networkx_files import graph_to_write, network_of, parsed, xml_text

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"


def is_graphml(source: Source) -> bool:
    return xml_root(source.text) == "graphml"


def _simplified(text: bytes) -> bytes:
    """One flat graph whose edges all have a direction and no id.

    NetworkX would pass over nested graphs, refuse mixed directions, and merge parallel edges that share an id.
    """
    from xml.etree import ElementTree

    root = ElementTree.fromstring(text)
    for element in root.iter():
        element.tag = element.tag if element.tag.startswith("{") else _NAMESPACE + element.tag
    graphs = root.findall(_NAMESPACE + "graph")
    if len(graphs) != 1:
        raise ValueError(f"it holds {len(graphs)} graphs, and one is needed")
    nodes, edges, hyperedges = (list(root.iter(_NAMESPACE + tag)) for tag in ("node", "edge", "hyperedge"))
    if hyperedges:
        raise ValueError("it has hyperedges; write each as edges between its vertices")
    for edge in edges:
        edge.attrib = {end: edge.attrib[end] for end in ("source", "target")}
    for node in nodes:
        node.attrib = {"id": node.attrib["id"]}
    for key in root.findall(_NAMESPACE + "key"):
        if "yfiles.type" not in key.attrib:
            key.set("attr.name", key.get("attr.name") or key.attrib["id"])
            key.set("attr.type", "string")  # numbers are parsed later, where an error can name the pair
            key.set("for", "edge" if key.get("for", "all") == "all" else key.attrib["for"])
    graphs[0][:], graphs[0].attrib = nodes + edges, {"edgedefault": "directed"}
    return bytes(ElementTree.tostring(root))


def read_graphml(source: Source) -> Network:
    def parse(networkx: Any) -> Any:
        return networkx.read_graphml(io.BytesIO(_simplified(xml_text(source))), force_multigraph=True)

    return network_of(source, parsed(source, "GraphML", parse))


def graphml_bytes(instance: Instance) -> bytes:
    networkx, graph = graph_to_write(instance, "GraphML")
    bad = [label for label in graph if re.search("[\0-\b\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]", label)]
    if bad:
        raise InputError(f"XML cannot hold the label {show(bad[0])}; write a .csv file")
    buffer = io.BytesIO()
    networkx.write_graphml_xml(graph, buffer)
    return buffer.getvalue()
