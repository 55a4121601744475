"""The G-set form of max-cut problems: `n m`, then m lines `u v weight`."""

import re

from ...model.errors import InputError
from ..source import Source
from .network import HEAD, Network, ends_in, numbered, numbers_after

_START = re.compile(rb"\s*(\d{1,18})[ \t]+(\d{1,18})[ \t]*(?=[\r\n])")
_EDGE = re.compile(rb"\s+\d+[ \t]+\d+[ \t]+[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|inf)[ \t]*([\r\n]|$)")


def is_gset(source: Source) -> bool:
    """Any other table with a first line of counts is left to the reader of tables."""
    found = _START.match(source.text, 0, HEAD)
    if not found or source.decimal == "," or source.header:
        return False
    if not _EDGE.match(source.text, found.end(), HEAD):
        return False
    try:
        read_gset(source)
    except InputError:
        return source.suffix in (".gset", ".rud", ".mc")
    return True


def read_gset(source: Source) -> Network:
    found = _START.match(source.text, 0, HEAD)
    if not found:
        raise source.error("expected the numbers of vertices and edges", 1)
    n, m, first = int(found[1]), int(found[2]), len(found[0].splitlines())
    cells = numbers_after(source, found.end(), 3)
    if len(cells.lines) != m:
        raise source.error(
            f"{m:,} edges are declared and {len(cells.lines):,} follow; the file may be cut short", first
        )
    base = 0 if 0 in cells.numbers[:, :2] else 1
    labels = numbered(source, n, first, base)
    return Network(labels, ends_in(cells, n, base), {"weight": cells.numbers[:, 2]}, cells.lines)
