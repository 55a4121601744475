"""NetworkX adjacency lists: a vertex and then its neighbors on each line, or in the multiline form one to a line."""

import re
from dataclasses import replace

from ...model.errors import show
from ..source import Source
from .edge_list import LABEL, read_edge_list
from .network import HEAD, Network, is_count, network_of_pairs, word_lines

_STAMP = re.compile(rb"#.*[\r\n]+# GMT ")  # NetworkX starts the file with the command and the time


def is_adjacency_list(source: Source) -> bool:
    if re.match(rb"(\xef\xbb\xbf)?u,v\b", source.text):  # a pair table of ours, whatever its ending
        return False
    return source.suffix == ".adjlist" or _STAMP.match(source.text, 0, HEAD) is not None


def _read_multiline(source: Source, rows: list[tuple[int, str]]) -> Network:
    """Each neighbor's line gets its vertex in front, which makes an edge list with the same line numbers."""
    lines, left = [""] * rows[-1][0], 0
    vertices: list[str] = []
    for line, text in rows:
        if left:
            lines[line - 1], left = f"{vertices[-1]} {text}", left - 1
            continue
        words = re.findall(LABEL, text)
        if len(words) != 2 or not is_count(words[1]):
            raise source.error(f"expected a vertex and its number of neighbors, not {show(text)}", line)
        vertices.append(words[0])
        left = int(words[1])
    if left:
        raise source.error(f"the file ends before the neighbors of {show(vertices[-1])} do", rows[-1][0])
    network = read_edge_list(replace(source, text="\n".join(lines).encode()))
    return replace(network, labels=list(dict.fromkeys([*network.labels, *vertices])))


def read_adjacency_list(source: Source) -> Network:
    rows = [(line, text) for line, text in word_lines(source) if text]
    if not rows:
        raise source.error("the file is empty")
    if any(text.endswith("}") and " {" in text for _, text in rows):
        return _read_multiline(source, rows)
    # A mark is the delimiter if it splits more lines than blanks alone do.
    marks = (m for m in "\t;," if sum(1 if m in text else -(" " in text) for _, text in rows) > 0)
    mark = source.delimiter or (None if rows[0][1].startswith("(") else next(marks, None))

    def words(text: str) -> list[str]:
        text = re.split(r"\s#", text)[0]
        cells = re.findall(LABEL, text) if mark in (None, " ") else [cell.strip() for cell in text.split(mark)]
        first, *others = [cell for cell in cells if cell] or [text]
        return [first.removesuffix(":") or first, *(cell for cell in others if cell != ":")]

    return network_of_pairs((line, words(text), {}) for line, text in rows)
