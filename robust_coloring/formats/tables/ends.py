"""Which columns hold the two ends of a pair, and its value.

The ends are the columns that draw on the same labels. Headings are heard first, and contents settle the rest.
"""

import re
from itertools import combinations

import numpy as np

from ...model.errors import show
from .grid import Grid
from .lists import separator_among_keys, split
from .roles import MENTIONED, Role, heads_a_counter, stem
from .scanning import HEAD_ROWS, looks_like_number

_SHARED = 0.3  # of the labels of the smaller of two columns, for both to be ends


def _finest(grid: Grid, pairs: list[tuple[int, int]]) -> tuple[int, int] | None:
    """Among readings that say the same, as codes and names side by side do, the one that tells most labels apart."""
    best = max(pairs, key=lambda pair: (len(grid.labels(pair[0]) | grid.labels(pair[1])), grid.filled(pair[1])))
    same = all(all(a == b or grid.determines(a, b) for a, b in zip(best, pair, strict=True)) for pair in pairs)
    return best if same else None


def _names_other_keys(grid: Grid, keys: list[int], partner: int, free: list[int]) -> bool:
    """A column headed "region" may hold continents, while the partners are named by the codes in another."""
    words = {word for cell in grid.sample(partner) for word in (cell, *re.split(r"\W+", cell))}
    words = {word for word in words if not looks_like_number(word)}
    shared = {i: len(words.intersection(grid.sample(i))) for i in free if i != partner}
    unique = [i for i in shared if len(set(grid.sample(i))) == len(grid.body)]
    return not any(shared[i] for i in keys) and any(shared[i] > 1 for i in unique)


def find_ends(grid: Grid, first: Role, second: Role, value: Role) -> tuple[int, list[int]]:
    """The column of keys, and the columns of their partners."""
    key, partners = _likely_ends(grid, first, second, value)
    if len(partners) > 1 or not set(grid.sample(key)).isdisjoint(grid.sample(partner := partners[0])):
        return key, partners
    # Headings may have paired a name with a code. Then a column that says the same as one end fits the other.
    spare = [i for i in grid.in_use() if i not in (key, partner) and not grid.named(value, [i])]
    choices = [(key, i, i, partner) for i in spare if not grid.chosen(second)]
    choices += [(i, partner, i, key) for i in spare if not grid.chosen(first)]
    for one, other, new, old in choices:
        is_near = not set(grid.sample(one)).isdisjoint(grid.sample(other))
        fits = is_near and not grid.overlap(key, partner) and _share_labels(grid, one, other)
        if fits and grid.determines(new, old) and grid.determines(old, new):
            return one, [other]
    return key, partners


def _likely_ends(grid: Grid, first: Role, second: Role, value: Role) -> tuple[int, list[int]]:
    key, partners = grid.chosen_one(first), grid.chosen(second)
    free = [i for i in grid.in_use() if i != key and i not in partners and i not in grid.chosen(value)]
    if key is None and len(partners) > 1 and not free:
        raise grid.source.error(f"no column is left for the role {show(first.name)}", grid.line)
    keys = [key] if key is not None else grid.named(first, free)
    others = partners or grid.named(second, [i for i in free if i not in keys[:1]])
    keys = [i for i in keys if i not in others[:1]]
    if key is None and others and len(free) > 2:  # an area may be a number, and not the region
        keys = [
            i
            for i in keys
            if not grid.is_numeric(i) or any(re.search(r"\d", c) for j in others for c in grid.sample(j))
        ]
    if key is None and keys and others and len(free) > 2 and _names_other_keys(grid, keys, others[0], free):
        keys, partners = [], others[:1]
    if partners and len(keys) == 1:
        return keys[0], partners
    if keys and others and not partners and stem(grid.headings[keys[0]]) != stem(grid.headings[others[0]]):
        numbered = [i for i in free if i != keys[0] and stem(grid.headings[i]) == stem(grid.headings[others[0]])]
        if len(numbered) > 1:
            return keys[0], numbered
    if len(keys) == len(others) == 1:
        return keys[0], others
    free = [i for i in free if i in keys + others or not grid.named(value, [i])]
    if grid.header and len(free) + (key is not None) + bool(partners) > 2:
        free = [i for i in free if not (heads_a_counter(grid.headings[i]) and grid.is_counter(i))]
    pool = sorted({*free, *keys, *others})
    texts = [i for i in pool if grid.sample(i) and not grid.is_numeric(i)]
    if len(pool) <= 2 or (
        len(pool) == 3 and not texts and not grid.named(value, grid.in_use()) and not (keys and others)
    ):
        pool = [*pool, *(i for i in range(grid.width + 2) if i not in pool)][:2] if len(pool) < 2 else pool
        key = keys[0] if keys else next((i for i in pool if i not in others), pool[0])
        return key, partners or [next(i for i in others + pool if i != key)]
    if len(texts) == 2 and set(keys + others) <= set(texts) and not _needs_splitting(grid, pool, texts):
        key = keys[0] if keys else next(i for i in texts if i not in others[:1])
        return key, [i for i in texts if i != key]
    grid.fetch(pool)
    pairs = [(i, j) for i in keys for j in others if i != j] or [
        (j, i) if j == key or i in partners else (i, j)
        for i, j in combinations(pool[:60], 2)
        if key in (None, i, j) and (not partners or partners[0] in (i, j))
    ]
    fitting = [(i, j) for i, j in pairs if _share_labels(grid, i, j)]
    if any(i in texts for i, _ in fitting) and not (keys and others):
        # Small numbers overlap by chance, so they count only as the codes of the same names.
        named = [pair for pair in fitting if pair[0] in texts]
        fitting = [
            (i, j)
            for i, j in fitting
            if i in texts or any(grid.determines(i, a) and grid.determines(j, b) for a, b in named)
        ]
    if len({j for _, j in fitting}) == 1:  # among several codes for a key, the one that the partners use
        covered = [_coverage(grid, i, j, separator_among_keys(grid, i, j)) for i, j in fitting]
        fitting = [pair for pair, share in zip(fitting, covered, strict=True) if share == max(covered)]
    if fitting:
        key = fitting[0][0]
        wide = [j for i, j in fitting if i == key]
        is_wide = (
            len(wide) > 1 and grid.distinct(key) == len(grid.lines) and (key in texts or _is_mutual(grid, key, wide))
        )
        if is_wide:
            stems = {stem(grid.headings[j]) for j in wide}
            return key, [j for j in pool if j in wide or (j > wide[0] and stem(grid.headings[j]) in stems)]
        if best := _finest(grid, fitting):
            return best[0], partners or [best[1]]
    elif keys and others:
        return keys[0], others[:1]
    options = (grid.option(**{first.name: i, second.name: j}) for i, j in fitting or pairs)
    raise grid.doubt("it is not clear which two columns hold the pairs", options)


def _needs_splitting(grid: Grid, pool: list[int], texts: list[int]) -> bool:
    """Two columns of text may be a name and a list of codes, with the codes in a third."""
    return any(separator_among_keys(grid, i, texts[1]) for i in pool if i not in texts and i < texts[1])


def _is_mutual(grid: Grid, key: int, partners: list[int]) -> bool:
    links = {pair for j in partners for pair in zip(grid.texts(key), grid.texts(j), strict=True) if pair[1]}
    return all((v, u) in links for u, v in links)


def _coverage(grid: Grid, key: int, column: int, separator: str | None) -> float:
    """The share of the listed partners that are keys."""
    listed = {piece for cell in grid.labels(column) for piece in split(cell, separator)}
    return len(listed & grid.labels(key)) / max(len(listed), 1)


def _share_labels(grid: Grid, one: int, other: int) -> bool:
    if separator := separator_among_keys(grid, one, other):
        return _coverage(grid, one, other, separator) >= _SHARED
    alike = (
        np.mean(np.array(grid.texts(one)[:HEAD_ROWS]) == np.array(grid.texts(other)[:HEAD_ROWS])) if grid.body else 0
    )
    return grid.overlap(one, other) >= _SHARED and alike < 0.6 and max(grid.distinct(one), grid.distinct(other)) > 2


def find_value(grid: Grid, value: Role, ends: list[int]) -> int | None:
    if (chosen := grid.chosen_one(value)) is not None:
        return chosen
    free = [i for i in grid.in_use() if i not in ends]
    if named := grid.named(value, free):
        return named[0]
    numeric = [i for i in free if grid.is_numeric(i)]
    if grid.header:
        numeric = [i for i in numeric if grid.headings[i] and not heads_a_counter(grid.headings[i])]
    # A code beside each end is no value, and nor is a number before them that counts the rows.
    numeric = [i for i in numeric if not (i < min(ends) and grid.is_counter(i))]
    if len(numeric) > 1:
        twins = [[i for i in numeric if grid.determines(i, end) and grid.determines(end, i)] for end in ends]
        numeric = [i for i in numeric if not (all(twins) and twins[0] != twins[1] and i in twins[0] + twins[1])]
    if len(numeric) > 1 and len(mentioned := grid.named(value, numeric, 2 * MENTIONED)) == 1:
        return mentioned[0]
    if len(numeric) > 1:
        options = [*(grid.option(**{value.name: i}) for i in numeric[:5]), "--values none"]
        raise grid.doubt("several columns may hold the pairs' values", options)
    # With no header, a value that first shows far down still has its column.
    return numeric[0] if numeric else 2 if grid.header is None and grid.width <= 2 and max(ends) < 2 else None
