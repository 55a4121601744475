"""Pajek networks. NetworkX's reader passes over lists of edges and needs a line for every vertex, so this is ours."""

import re
from typing import Any

from ...model.errors import show
from ..source import Source
from .network import HEAD, Network, best_labels, is_count, numbered, vertex_number, word_lines

_VERTEX = re.compile(r'(\S+)\s*(?:"([^"]*)"|(\S*))')
_EDGES, _LISTS = ("*edges", "*arcs"), ("*edgeslist", "*arcslist")


def is_pajek(source: Source) -> bool:
    return re.search(rb"(?i)(?:^|[\r\n])[ \t]*\*vertices[ \t]+\d", source.text[:HEAD]) is not None


def _edges_in(source: Source, section: str, words: list[str], n: int, line: int) -> list[tuple[int, int, Any]]:
    if section in _EDGES and len(words) < 2:
        raise source.error("an edge needs two vertex numbers", line)
    u, *others = (vertex_number(source, word, n, line) for word in (words[:2] if section in _EDGES else words))
    # Drawing options, such as "c Blue", may stand where the weight would.
    has_weight = section in _EDGES and len(words) > 2 and (not words[2].isalpha() or words[2].lower() == "inf")
    return [(u, v, words[2] if has_weight else 1) for v in others]


def read_pajek(source: Source) -> Network:
    ids: list[str] | None = None
    names: dict[int, str] = {}
    edges: list[tuple[int, int, Any]] = []
    lines: list[int] = []
    section, cell, first_mode = "", 0, 0  # a two-mode network has `first_mode` rows in its matrix
    for line, text in word_lines(source, "%#"):
        words = text.split()
        if not words:
            continue
        vertex = _VERTEX.match(text) if section == "*vertices" else None
        if text.startswith("*"):
            section, cell = words[0].lower(), 0
            if section in ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy"):
                break  # the rest of a project file describes the vertices
            if section == "*vertices":
                if ids is not None or len(words) < 2 or not is_count(words[1]):
                    raise source.error("expected one network, which starts with *Vertices and their number", line)
                ids = numbered(source, int(words[1]), line)
                first_mode = vertex_number(source, words[2], len(ids), line) + 1 if words[2:] else 0
            elif section not in ("*network", "*matrix", *_EDGES, *_LISTS):
                raise source.error(f"{show(words[0])} is not a section of a Pajek network", line)
        elif ids is None or section == "*network":
            raise source.error("expected *Vertices and their number", line)
        elif vertex:
            names[vertex_number(source, vertex[1], len(ids), line)] = vertex[2] or vertex[3]
        elif section == "*matrix":
            if len(words) != len(ids) - first_mode or cell >= (first_mode or len(ids)):
                raise source.error(f"the row does not fit a matrix of {len(ids):,} vertices", line)
            edges += [(cell, v, x) for v, x in enumerate(words, first_mode) if x.strip("0.") and v != cell]
            cell += 1
        else:
            edges += _edges_in(source, section, words, len(ids), line)
        lines += [line] * (len(edges) - len(lines))
    if ids is None:
        raise source.error("expected *Vertices and their number", 1)
    if section == "*matrix" and cell < (first_mode or len(ids)):
        raise source.error(f"the matrix ends after {cell:,} rows")
    labels = best_labels(source, ids, [{"label": names.get(v) or own} for v, own in enumerate(ids)]) if names else ids
    weights = {"weight": [edge[2] for edge in edges]} if edges else {}
    return Network(labels, [edge[:2] for edge in edges], weights, lines, ones_are_ticks=True)
