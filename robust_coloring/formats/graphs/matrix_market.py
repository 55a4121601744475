"""Matrix Market. The diagonal is ignored, as in every matrix."""

import re
from dataclasses import replace

import numpy as np

from ..source import Source
from .network import Network, ends_in, numbered, numbers_after

_BANNER = re.compile(rb"(?i)\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(\w+)[ \t]+([\w-]+).*")
_SIZE = re.compile(rb"(?m)^[ \t]*([^%\s].*)")


def is_matrix_market(source: Source) -> bool:
    return re.match(rb"(?i)\s*%%?MatrixMarket", source.text) is not None


def read_matrix_market(source: Source) -> Network:
    text = source.text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    banner = _BANNER.match(text)
    size = _SIZE.search(text, banner.end()) if banner else None
    if not banner or not size:
        raise source.error("expected '%%MatrixMarket matrix coordinate real symmetric' or the like, then sizes", 1)
    storage, field, symmetry = (word.lower() for word in banner.groups())
    if field == b"complex" or symmetry not in (b"general", b"symmetric"):
        raise source.error("the matrix must be real, and general or symmetric", 1)
    line, counts, listed = 1 + text.count(b"\n", 0, size.start()), size[1].split(), storage == b"coordinate"
    if len(counts) != 2 + listed or not all(re.fullmatch(rb"\d{1,18}", count) for count in counts):
        raise source.error(f"expected the numbers of rows{', columns and entries' if listed else ' and columns'}", line)
    n = int(counts[0])
    if n != int(counts[1]):
        raise source.error(f"the matrix must be square, and it is {n:,} by {int(counts[1]):,}", line)
    labels, has_ticks = numbered(source, n, line), listed and field == b"pattern"
    body = replace(source, text=text[: size.end()] + re.sub(rb"(?m)^[ \t]*%.*", b"", text[size.end() :]))
    if not listed:
        width, declared = 1, n * n if symmetry == b"general" else n * (n + 1) // 2
    else:
        width, declared = 2 if has_ticks else 3, int(counts[2])
    cells = numbers_after(body, size.end(), width)
    if declared != len(cells.lines):
        raise source.error(f"{declared:,} entries are declared and {len(cells.lines):,} follow", line)
    # An array goes column by column, and only from the diagonal down if it is symmetric.
    above = -n if symmetry == b"general" else 0
    ends = ends_in(cells, n) if listed else np.transpose(np.triu_indices(n, above))
    values = cells.numbers[:, -1]
    keep = (ends[:, 0] != ends[:, 1]) & (values != 0)
    return Network(labels, ends[keep], {} if has_ticks else {"value": values[keep]}, cells.lines[keep], True)
