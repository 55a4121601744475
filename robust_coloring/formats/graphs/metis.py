"""METIS graphs: the counts, then a line for each vertex that lists its neighbors, so every edge comes twice."""

import re
from itertools import islice

import numpy as np

from ...model.errors import InputError, warn
from ..source import Source
from .network import HEAD, Network, numbered, vertex_number, word_lines

_HEADING = re.compile(r"(\d{1,18})\s+(\d{1,18})(?:\s+([01]{1,3})(?:\s+(\d{1,6}))?)?", re.ASCII)


def is_metis(source: Source) -> bool:
    """With another ending than its own, a file must agree with its counts and list every edge from both ends."""
    head = Source("", source.text[:HEAD])
    rows = [text for _, text in islice(word_lines(head, "%"), 200) if text]
    found = _HEADING.fullmatch(rows[0]) if rows else None
    if not found:
        return False
    n, widths = int(found[1]), {len(row.split()) for row in rows[1:-1] or rows[1:]}
    if source.suffix in (".graph", ".metis", ".chaco") and widths not in ({2}, {3}):
        return True  # it is no list of edges
    if not 0 <= source.most_lines() - n <= 100 or (widths == {2} and source.suffix not in (".graph", ".metis")):
        return False
    try:
        return _parse(source)[1] is None
    except InputError:
        return False


def _parse(source: Source) -> tuple[Network, str | None]:
    """The graph, and a warning if its edges are not as many as it declares."""
    rows = word_lines(source, "%")
    first, heading = next(((line, text) for line, text in rows if text), (1, ""))
    found = _HEADING.fullmatch(heading)
    if not found:
        raise source.error("expected the numbers of vertices and edges, and perhaps a format such as 001", first)
    n, (sized, weighed, valued) = int(found[1]), map(int, (found[3] or "").zfill(3))
    skipped, pairs, weights, lines, u = sized + weighed * int(found[4] or 1), [], [], [], -1
    for u, (line, text) in enumerate(rows):
        words = text.split()
        if u >= n and words:
            raise source.error(f"{n:,} vertices are declared, and this line is one too many", line)
        if u < n and (len(words) < skipped or (valued and (len(words) - skipped) % 2)):
            raise source.error(f"a number is missing for the format {found[3]}", line)
        others = words[skipped :: 1 + valued]
        pairs += [(u, vertex_number(source, word, n, line)) for word in others]
        weights += words[skipped + 1 :: 2] if valued else []
        lines += [line] * len(others)
    # Editors drop the empty lines of the last vertices, which does no harm if the edges are all there.
    complete = len(pairs) == 2 * int(found[2])
    if u + 1 < n and not complete:
        raise source.error(f"{n:,} vertices are declared and {u + 1:,} follow; the file may be cut short", first)
    labels, ends = numbered(source, n, first), np.array(pairs, np.int64).reshape(-1, 2)
    mutual = np.isin(ends @ [n, 1], ends @ [1, n])
    if not mutual.all():
        row = int(np.argmin(mutual))
        one, other = ends[row] + 1
        raise source.error(f"vertex {one} lists {other}, which does not list it in turn", lines[row])
    # Each edge counts once, unless its two ends disagree on the weight.
    weight_of = dict(zip(pairs, weights, strict=False))
    rows_kept = [i for i, (u, v) in enumerate(pairs) if u <= v or (valued and weights[i] != weight_of[v, u])]
    values = {"weight": [weights[i] for i in rows_kept]} if valued else {}
    doubt = f"{source.place(first)}{int(found[2]):,} edges are declared and {len(pairs) // 2:,} are listed"
    return Network(labels, ends[rows_kept], values, [lines[i] for i in rows_kept]), None if complete else doubt


def read_metis(source: Source) -> Network:
    network, doubt = _parse(source)
    if doubt:
        warn(doubt)
    return network
