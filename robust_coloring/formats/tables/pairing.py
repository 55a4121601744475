"""The readings of a table whose two ends are of one kind, as in a graph or a map. They draw on the same labels."""

import re
from collections.abc import Iterator

from .grid import SHARED, Grid
from .lists import IN_WORDS, Split, columns_below, splitter
from .resolver import Candidate, Fit, narrowed
from .roles import heads_a_counter, stem
from .scanning import looks_like_number

_MOST_COLUMNS = 60  # that are compared with each other


def in_columns(grid: Grid) -> Iterator[Candidate]:
    """Each label is a heading, with its partners below it."""
    lists = {} if grid.layout or grid.declared else columns_below(grid)
    is_closed = all(each in lists and each != key for key in lists for each in lists[key])
    if grid.layout == "columns" or (is_closed and len(lists) > 3 and len(set(map(len, lists.values()))) > 1):
        yield Candidate("columns", [], [], Fit.FRAMED)


def _are_lists(grid: Grid) -> bool:
    """Each row starts with a new label, and goes on with labels of the same kind."""
    lengths, keys = {len(row.cells) for row in grid.body} - {1}, grid.sample(0)
    if len(keys) < len(grid.body) or len(set(keys)) < max(len(keys) - 1, min(len(keys), 4)):
        return False
    if any(looks_like_number(cell) and not cell.isdecimal() for row in grid.body for cell in row.cells):
        return False
    is_alike = grid.is_numeric(2) == grid.is_numeric(0)
    lists = {cells[0]: cells[1:] for cells, _ in grid.rows()}
    if len(lengths) == 1 and (grid.is_numeric(2) or not is_alike):  # values, unless each partner lists its key in turn
        return len(lists) > 3 and all(key in lists.get(each, ()) for key in lists for each in lists[key])
    later = [each for members in lists.values() for each in members[1:] if each]
    known = {*lists, *(members[0] for members in lists.values() if members)}
    return 2 * sum(each in known for each in later) >= len(later) or (len(lengths) > 2 and is_alike and not grid.header)


def in_ragged_rows(grid: Grid) -> Iterator[Candidate]:
    """A key and then its partners, with no headings for them."""
    may_run_on = grid.width > 2 and not grid.declared and not any(grid.headings[2:])
    if may_run_on and (grid.layout == "lists" or (grid.layout is None and _are_lists(grid))):
        yield Candidate("lists", [0], list(range(1, grid.width)), Fit.FRAMED)


def _splitter(grid: Grid, key: int, column: int) -> Split | None:
    """A cell is a list if its pieces are keys and it is not: "Korea, South" is one label."""
    keys, is_declared = grid.sample(key), grid.layout == "lists"
    is_marked = re.search("[;|,\x1f]", "".join(set(grid.sample(column)) - set(keys)))
    if grid.layout == "rows" or not (is_declared or is_marked or grid.is_key(key)):
        return None

    def fits(separator: str, lists: list[list[str]]) -> bool:
        known, lists = grid.labels(key), [each for each in lists if len(each) > 1]
        whole = sum(separator.join(each) in known or f"{separator} ".join(each) in known for each in lists)
        pieces = [piece for each in lists for piece in each]
        share = 0.5 if separator in IN_WORDS else 0.25
        if separator not in IN_WORDS and (is_declared or all(cell[0] == "[" for cell in grid.sample(column))):
            share = 0
        return sum(piece in known for piece in pieces) >= share * len(pieces) and 2 * whole < len(lists)

    return splitter(grid, column, fits)


def _share(grid: Grid, key: int, column: int, split: Split | None = None) -> float:
    """Of the partners, those that are keys too. A column that mostly repeats the key holds no partners."""
    if split:
        listed = {piece for cell in grid.labels(column) for piece in split(cell)}
        return len(listed & grid.labels(key)) / max(len(listed), 1)
    if grid.is_numeric(key) != grid.is_numeric(column) or grid.agreement(key, column) >= 0.6:
        return 0
    return grid.overlap(key, column) if max(grid.distinct(key), grid.distinct(column)) > 2 else 0


def _is_mutual(grid: Grid, key: int, partners: list[int]) -> bool:
    links = {pair for j in partners for pair in zip(grid.texts(key), grid.texts(j), strict=True) if pair[1]}
    return all((v, u) in links for u, v in links)


def _in_a_run(grid: Grid, key: int, others: list[int]) -> Iterator[Candidate]:
    """Several columns of partners: numbered under one heading, or each sharing labels with a key that has one row."""
    named = grid.named(grid.roles[1], others)
    run = [j for j in others if named and stem(grid.heading(j)) == stem(grid.heading(named[0]))]
    if len(run) < 2 or stem(grid.heading(key)) == stem(grid.heading(run[0])):
        run = [j for j in others if grid.is_key(key) and _share(grid, key, j) >= SHARED]
        stems = {stem(grid.heading(j)) for j in run} if len(run) > 1 else set()
        run = [j for j in others if j in run or (stem(grid.heading(j)) in stems and j > run[0])]
        if not stems or (grid.is_numeric(key) and not _is_mutual(grid, key, run)):
            return
    share = max(_share(grid, key, j) for j in run)
    if share or grid.named(grid.roles[0], [key]) or key == 0:
        yield Candidate(
            "lists", [key], run, Fit.LISTED if share else Fit.LIKELY, lean=share + 1 if key < run[0] else share
        )


def _counts_rows(grid: Grid, column: int) -> bool:
    """With no header, a column is spared for that only if a pair and its value remain."""
    return bool(grid.header or grid.width > 3) and heads_a_counter(grid.heading(column)) and grid.is_counter(column)


def _plain_pair(grid: Grid, pool: list[int]) -> list[int]:
    """The columns that are the ends whatever their labels: the only two, the two of text, or the first of numbers."""
    texts = [i for i in pool if grid.sample(i) and not grid.is_numeric(i)]
    if len(pool) == 2 or (len(pool) == 3 and not texts and not grid.named(grid.roles[2])):
        # Long numbers in two columns are labels, beside short ones that count or weigh the rows.
        first, *rest = (max(map(len, grid.sample(i)), default=0) for i in pool)
        return pool[1:] if rest[1:] and first + 1 < rest[0] == rest[1] else pool[:2]
    return texts if len(texts) == 2 else []


def _fit(grid: Grid, key: int, partner: int, split: Split | None, keys: list[int]) -> tuple[Fit, float]:
    """Also gives the share of a list's members that are keys. The `keys` are headed as such."""
    share = _share(grid, key, partner, split)
    is_named = bool(grid.chosen(grid.roles[1]) or grid.named(grid.roles[1], [partner]))
    if share < SHARED:
        return Fit.POSSIBLE if is_named and key in keys else Fit.UNLIKELY, 0
    if split:
        return Fit.LISTED, share
    if not grid.is_numeric(key) or (is_named and (key in keys or not any(map(grid.is_numeric, keys)))):
        return Fit.LIKELY, 0
    # Small numbers overlap by chance, and most of all with those of the rows.
    return Fit.UNLIKELY if _counts_rows(grid, key) or _counts_rows(grid, partner) else Fit.POSSIBLE, 0


def in_rows(grid: Grid, spare: list[int]) -> Iterator[Candidate]:
    """A column of keys, and their partners in one column or in several. The `spare` columns hold neither."""
    first, second, value = grid.roles
    spare = [*spare, *grid.chosen(value), *grid.named(value)]
    pool = [i for i in grid.in_use() if i not in spare][:_MOST_COLUMNS]
    pool += [i for i in range(grid.width + 2) if i not in pool][: max(2 - len(pool), 0)]
    partners = grid.given(second, [i for i in pool if i not in grid.chosen(first)])
    keys = grid.given(first, [i for i in pool if i not in partners[:1]])
    if keys and partners and not grid.body:
        keys, pool = keys[:1], [keys[0], partners[0]]
    plain = pool if len(pool) == 2 else []
    if not (keys and partners):
        plain = _plain_pair(grid, narrowed(pool, [lambda i: not _counts_rows(grid, i)], 2))
    elif not grid.chosen(second) and set(grid.sample(keys[0])).isdisjoint(grid.sample(partners[0])):
        # The headings may pair a name with a code, while another column holds the partners' names.
        partners += [j for j in pool if j not in keys + partners and grid.are_twins(j, partners[0])]
    # Or the partners go by the codes in another column than the one whose heading suits a key.
    for key in dict.fromkeys(keys if first.name in grid.declared or (keys and not partners) else keys + pool):
        others = [j for j in pool if j != key]
        if len(grid.chosen(second)) > 1 and key not in partners:
            split = next(filter(None, (_splitter(grid, key, j) for j in partners)), None)
            yield Candidate("lists", [key], partners, Fit.LISTED, split, _share(grid, key, partners[0], split))
        elif not grid.chosen(second) and len(others) > 1:
            yield from _in_a_run(grid, key, [j for j in others if j not in keys or not partners])
        for j in (j for j in partners or others if j != key and j in others + grid.chosen(second)):
            split = None if plain and j not in plain and grid.is_numeric(j) else _splitter(grid, key, j)
            is_plain = {key, j} == {*plain}
            fit, share = (Fit.LIKELY, 0) if is_plain and not split else _fit(grid, key, j, split, keys)
            layout = "lists" if split or grid.layout == "lists" else "rows"
            yield Candidate(
                layout, [key], [j], max(fit, Fit.LIKELY) if is_plain else fit, split, share + 1 if key < j else share
            )


def find_value(grid: Grid, ends: list[int]) -> int | None:
    """The column of the pairs' values."""
    value, free = grid.roles[2], [i for i in grid.in_use() if i not in ends]
    named = grid.given(value, free)
    if named:
        return named[0] if value.name not in grid.declared else grid.chosen_one(value)
    numeric = [i for i in free if grid.is_numeric(i) and not (grid.header and heads_a_counter(grid.heading(i)))]
    # A code beside each end is no value, and nor is a number before them that counts the rows.
    numeric = [i for i in numeric if not (i < min(ends) and grid.is_counter(i))]
    if len(numeric) > 1:
        codes = [[i for i in numeric if grid.are_twins(i, end)] for end in ends]
        if all(codes) and codes[0] != codes[1]:
            numeric = [i for i in numeric if i not in codes[0] + codes[1]]
    numeric = narrowed(numeric, [lambda i: grid.mentioning(value, [i])])
    if len(numeric) > 1:
        options = [*(grid.option(value=i) for i in numeric[:5]), "--values none"]
        raise grid.doubt("several columns may hold the pairs' values", options)
    return numeric[0] if numeric else None
