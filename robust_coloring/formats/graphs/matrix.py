"""The paper's form: n and c, then H, with conflicts below the diagonal and penalties above it."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.build import storage_from_pairs
from ...model.errors import InputError
from ...model.instance import Instance
from ...model.limits import MAX_COLORS, require_size
from ..reading import Reading
from ..source import Source
from ..tables.scanning import sniff
from .network import numbered, numbers_after, reported
from .pairs import read_pairs

_HEADING = re.compile(
    rb"(?:[ \t]*(?:[#%][^\r\n]*)?[\r\n])*"  # comments
    rb"[ \t]*(?:n *= *)?(\d{1,18})[\s,;]+(?:c *= *)?(\d{1,18})[ \t,;]*(?:[\r\n]+H *= *)?(?=[\r\n]|$)"
)


def is_matrix(source: Source) -> bool:
    """Whether a first line of two counts is followed by just that many rows of just that many cells."""
    if source.layout or source.columns:
        return False
    if source.suffix == ".rcp":
        return True
    found = _HEADING.match(source.text[: 1 << 16])
    if not found:
        return False
    n = int(found[1])
    if not 2 < n < source.most_lines() <= 2 * n + 100:
        return False
    rows = [row.strip(b" \t,;") for row in source.text[found.end() :].splitlines() if row.strip(b" \t,;")]
    if n == 3 and int(found[2]) == 3 and all(row.split()[0] != b"0" for row in rows):
        return False  # three vertices, and three pairs with their values
    return len(rows) == n and any(len(re.split(split, rows[-1])) == n for split in (rb"[\s;]+", rb"\s*,\s*"))


def read_matrix(source: Source) -> Instance:
    found = _HEADING.match(source.text[: 1 << 16])
    if not found:
        if source.suffix != ".rcp" and source.text.strip():
            return read_pairs(replace(source, layout="matrix"), None)
        raise source.error("expected the number of vertices and the number of colors, such as '6 4'", 1)
    n, colors, line = int(found[1]), int(found[2]), len(found[0].splitlines())
    if not 1 <= colors <= MAX_COLORS:
        raise source.error(f"the number of colors must be from 1 to {MAX_COLORS:,}", line)
    if n * n > len(source.text):
        raise source.error(f"the file is too short for a matrix of {n:,} rows", line)
    require_size(n, n * n // 2, source.place(line))
    cells = numbers_after(source, found.end(), n, sniff(replace(source, text=source.text[found.end() :]))[0])
    if len(cells.numbers) != n:
        raise source.error(f"{n} rows are declared and {len(cells.numbers)} follow", line)
    matrix = cells.numbers
    below = np.tril(matrix, -1)
    cells.refuse(
        ((below != 0) & (below != 1)).any(axis=1), "below the diagonal, write 1 for a conflict and otherwise 0"
    )
    u, v = np.triu_indices(n, 1)
    labels = tuple(numbered(source, n, line))
    values = np.where(matrix[v, u] == 1, np.inf, matrix[u, v])
    storage = storage_from_pairs(labels, np.c_[u, v], values, False, lambda *at: cells.place(u[at[0]]))
    return reported(Reading(source.name, "matrix", "matrix"), Instance(labels, storage, colors=colors))


def matrix_lines(instance: Instance) -> Iterator[str]:
    if instance.colors is None:
        raise InputError("the (n, c, H) form needs a number of colors, and this instance has none; write a .csv file")
    penalties = instance.to_matrix()
    hard = np.isposinf(penalties)
    yield f"{instance.n} {instance.colors}"
    for row in (np.triu(np.where(hard, 0, penalties)) + np.tril(hard)).tolist():
        yield " ".join(repr(value).removesuffix(".0") for value in row)
