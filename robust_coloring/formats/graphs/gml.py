"""GML, the Graph Modelling Language, through NetworkX."""

import re

from ...model.instance import Instance
from ..source import Source
from .network import HEAD, Network
from .networkx_files import graph_to_write, network_of, parsed

_OPENING = re.compile(rb"(?:^|[\r\n])[ \t]*graph\s*\[")
_TOKEN = re.compile(r'"[^"]*"|#.*|(?<![\w.+-])(?:([-+]?\d+)([eE][-+]?\d+)|([-+]?[Ii]nf))\b')


def is_gml(source: Source) -> bool:
    return _OPENING.search(source.text, 0, HEAD) is not None


def _respelt(token: re.Match[str]) -> str:
    """NetworkX would read 1e-05 as 1 and a stray key, and it knows infinity only in capitals."""
    if token[1]:
        return f"{token[1]}.0{token[2]}"
    return token[3].upper() if token[3] else token[0]


def read_gml(source: Source) -> Network:
    # Published files repeat edges without declaring a multigraph, which NetworkX would refuse.
    text = _OPENING.sub(rb"\g<0> multigraph 1 ", source.text, count=1).decode(errors="replace")
    text = _TOKEN.sub(_respelt, re.sub(r"\r\n?", "\n", text))
    graph = parsed(source, "GML", lambda networkx: networkx.parse_gml(text.split("\n"), label=None))
    return network_of(source, graph, ("id", "graphics", "LabelGraphics"))


def gml_bytes(instance: Instance) -> bytes:
    networkx, graph = graph_to_write(instance, "GML")
    return "\n".join([*networkx.generate_gml(graph), ""]).encode()
