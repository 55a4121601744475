"""A first line that counts the vertices, the pairs or both. The vertices are then numbered from 0 or from 1."""

import re

import numpy as np

from ...model.limits import require_size
from .grid import Grid
from .scanning import Cells


def without_counts(grid: Grid, cells: Cells) -> Cells:
    first, skip = (grid.header or grid.body[0]).cells, int(grid.header is None)
    if len(first) == 3 and first[0] == first[1]:
        first = first[1:]
    if grid.source.header is False or len(first) > 2 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in first):
        return cells
    n, declared, pairs = int(first[0]), int(first[-1]), cells.texts[skip:]
    rows, has_both = len(pairs), len(first) == 2
    if rows < 2 or (has_both and not rows / 2 <= declared <= 2 * rows) or (pairs < 0).any():
        return cells
    names = [cells.names[code] for code in np.unique(pairs).tolist()]
    if not all(re.fullmatch("0|[1-9][0-9]{0,8}", name) for name in names):
        return cells
    least = min(1, *map(int, names))
    highest = max(map(int, names)) + 1 - least
    if not has_both:  # it counts the vertices or the pairs, unless it is a vertex itself
        if str(n) in names or n not in (highest, rows):
            return cells
        n = highest
    is_like_a_pair = len(grid.body[-1].cells) == 2
    if highest > n or (has_both and skip and is_like_a_pair and rows != declared <= n + 1):
        return cells
    if has_both and skip and (declared != rows or (is_like_a_pair and set(first) <= set(names) and declared < n)):
        cause = f"the first line may be a pair, or count {declared:,} pairs where {rows:,} follow"
        raise grid.doubt(cause, ["--header if it holds counts", "--no-header"])
    require_size(n, rows, grid.source.place(grid.line))
    numbers = np.array([int(name) - least if name.isdecimal() and len(name) < 10 else -1 for name in cells.names])
    grid.notes.append("the first line holds counts")
    labels = [str(least + i) for i in range(n)]
    return Cells(cells.source, labels, numbers.astype(np.int32)[pairs], cells.numbers[skip:], cells.lines[skip:])
