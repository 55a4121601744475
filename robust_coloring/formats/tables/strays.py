"""Rows that stand among a table's records and are none: totals, averages, a gradebook's full marks, subheadings.

A telling word is enough. With any other word, the row's numbers or its empty cells must give it away.
"""

import re
from collections.abc import Sequence

import numpy as np

from ...model.arrays import Floats
from ...model.errors import show, warn
from .grid import Grid, is_gap
from .roles import TOTALS, plain, words_of
from .scanning import Cells, looks_like_number

_ALSO_NAMES = {"sum", "mean", "max", "min", "count", "high", "low", "all"}
_SUMMARIES = {*TOTALS, "subtotal", "averages", "avg", "median", "maximum", "minimum", "possible", "stdev", "deviation"}
_SUMMARIES |= {"durchschnitt", "mittelwert", "insgesamt", "moyenne", "promedio", "gemiddelde", "headcount"}
_BESIDE = "grand sub class group overall points marks score of number students pupils people guests seats standard"
_SUMMARY_WORDS = {*_SUMMARIES, *_ALSO_NAMES, *_BESIDE.split()}
_PLACEHOLDERS = ("teststudent", "studenttest", "outof", "maxpoints", "maxmarks", "maxscore", "fullmarks")
_HINT = re.compile("|".join([*_SUMMARIES, "test", "preview", "out", "max", "full"]))  # spares most labels a closer look
_EDGE = 6  # rows at the end of a table, where summaries stand
_FEWEST = 4  # rows whose sum is not met by chance


def is_summary(label: str) -> bool:
    """Such as "Total", "Class average" or "Points Possible", but not "Max" or "Total Quality Management"."""
    if not _HINT.search(label.lower()):
        return False
    words = {word for word in words_of(label) if not word.isdigit()}
    is_code = re.search(r"[^\W\d][ _-]?\d", label) is not None  # as TOTAL101 is
    return (words <= _SUMMARY_WORDS and bool(words & _SUMMARIES - _ALSO_NAMES) and not is_code) or (
        plain(label) in _PLACEHOLDERS or "previewuser" in label.lower()
    )


def _number(text: str) -> float:
    try:
        return float(text.rstrip("% ").replace(",", "."))
    except ValueError:
        return np.nan


def _decimals(text: str) -> int:
    found = re.search(r"[.,](\d+)", text)
    return len(found[1]) if found else 0


class _Rows:
    def __init__(self, grid: Grid, naming: Sequence[int]) -> None:
        others = [i for i in grid.in_use() if i not in naming]
        grid.fetch([*naming, *others])
        self.names = grid.joined(naming)
        self.cells = [grid.texts(i) for i in others]
        self.words = [grid.texts(i) for i in others if not grid.is_numeric(i)]
        numeric = [grid.texts(i) for i in others if grid.is_numeric(i) and not grid.is_counter(i)][:20]
        self.numbers: list[tuple[list[str], Floats]] = [(c, np.array(list(map(_number, c)))) for c in numeric]
        self.filled = np.array([grid.codes(i) >= 0 for i in others], bool).reshape(len(others), len(self.names))

    def gaps(self, row: int, rest: Sequence[int]) -> int:
        """The columns that only this row leaves empty."""
        return int((self.filled[:, rest].all(axis=1) & ~self.filled[:, row]).sum())

    def sums_up(self, row: int, rest: Sequence[int], is_hinted: bool) -> bool:
        """Whether each number of the row is the sum, the mean or the limit of its column."""
        if not is_hinted and any(not is_gap(cells[row]) for cells in self.words) and not self.gaps(row, rest):
            return False  # it has all that a record has
        verdicts, is_last = [], row > rest[0]
        for texts, numbers in self.numbers:
            value, others = numbers[row], numbers[rest][np.isfinite(numbers[rest])]
            if not np.isfinite(value) or not len(others):
                continue
            error = 0.51 * 10.0 ** -_decimals(texts[row])
            is_large = others.min() >= 0 and np.count_nonzero(others) >= _FEWEST and value > 2.5 * others.max()
            is_sum = abs(value - others.sum()) < error and (is_hinted or is_large)
            is_finer = len(others) >= _FEWEST and _decimals(texts[row]) > max(_decimals(texts[i]) for i in rest[:50])
            is_mean = abs(value - others.mean()) < error and (is_hinted or is_finer)
            is_limit = value >= others.max() and self.gaps(row, rest) > (2 if is_last else 1)
            verdicts.append(is_sum or (is_mean and is_last) or is_limit)
        return bool(verdicts) and all(verdicts)

    def is_remark(self, row: int, rest: Sequence[int]) -> bool:
        """A subheading or a footer fills one cell and looks like no name. A second header has words above numbers."""
        name = self.names[row]
        if not name:
            words = [texts[row] for texts, _ in self.numbers if texts[row] and not looks_like_number(texts[row])]
            return any(is_summary(cells[row]) for cells in self.cells) or (bool(words) and row < rest[0])
        if self.filled[:, row].any():
            return False
        others = "".join(self.names[i] for i in rest[:50])
        is_unlike = (re.search(r"\d", name) and not re.search(r"\d", others)) or name.isupper() > others.isupper()
        return name.endswith(":") or bool(is_unlike and len(name) > 3 and len(rest) >= _FEWEST and self.gaps(row, rest))


def _strays(grid: Grid, naming: Sequence[int], by_numbers: bool) -> dict[int, str]:
    rows = _Rows(grid, naming)
    names, heading = rows.names, " ".join(grid.headings[i] for i in naming).casefold()
    found = {row for row, name in enumerate(names) if name and (is_summary(name) or name.casefold() == heading)}
    bare = [row for row in np.flatnonzero(~rows.filled.any(axis=0)).tolist() if rows.cells or names[row][-1:] == ":"]
    odd = {*bare, *(row for row, name in enumerate(names) if not name)}
    rest = [row for row in range(len(names)) if row not in odd and row not in found]
    if len(rest) < 2:
        rest = [row for row in range(len(names)) if row not in found]
    found |= {row for row in odd if rest and rows.is_remark(row, rest)}
    kept = [row for row in range(len(names)) if row not in found]
    lone = [row for row in bare if row not in found]
    if lone and by_numbers and rows.gaps(lone[0], rest) > 1:
        place = grid.source.place(grid.lines[lone[0]])
        warn(f"{place}{show(names[lone[0]])} has only a name; remove it if it is a heading")

    def is_hinted(row: int) -> bool:
        return not names[row] or plain(names[row]) in _ALSO_NAMES

    def sums_up(row: int, others: list[int]) -> bool:
        is_sure = is_hinted(row) and plain(names[row]) not in ("max", "min")
        return len(others) > 1 and (by_numbers or is_sure) and rows.sums_up(row, others, is_sure)

    for at in range(max(len(kept) - _EDGE, 2), len(kept)):
        follows = kept[at] - 1 in found and is_summary(names[kept[at] - 1])
        begins = sums_up(kept[at], kept[:at]) or (is_hinted(kept[at]) and follows and bool(rows.numbers))
        if begins and all(is_hinted(row) or sums_up(row, kept[:at]) for row in kept[at + 1 :]):
            found |= set(kept[at:])
            kept = kept[:at]
            break
    if kept and sums_up(kept[0], kept[1:]):
        found.add(kept[0])
    return {int(grid.lines[row]): names[row] for row in sorted(found)} if len(found) < len(names) else {}


def drop_strays(grid: Grid, naming: Sequence[int], noun: str, by_numbers: bool = True) -> None:
    """`naming` are the columns that name a record, and `noun` says what one is, as in "a person".

    Without `by_numbers`, a row may well equal the sum of the others, as a hall that seats all the classrooms does.
    """
    strays = _strays(grid, naming, by_numbers) if grid.body else {}
    if strays:
        shown = ", ".join(show(name) if name else f"line {line}" for line, name in list(strays.items())[:5])
        more = f" and {len(strays) - 5:,} more" if len(strays) > 5 else ""
        note = f"left out, as a total or a heading and not {noun}: {shown}{more}"
        if all(map(is_summary, strays.values())):
            grid.notes.append(note)
        else:
            grid.guess(note, "remove the row if that is right, or fill in its other cells", min(strays))
        grid.drop(strays)


def drop_totals(links: Cells) -> Cells:
    """Without a last line of links that only counts the others, as "Total,73" does."""
    last = int(np.searchsorted(links.lines, links.lines[-1])) if len(links.lines) else 0
    labels = [links.names[code] for code in np.unique(links.texts[last:]).tolist() if code >= 0]
    totals = [label for label in labels if is_summary(label)]
    if not totals or not last or not all(label in totals or looks_like_number(label) for label in labels):
        return links
    known = int(links.texts[:last].max())
    if links.names.index(totals[0]) <= known:  # it has come before, as a label
        return links
    warn(f"{links.source.place(links.lines[-1])}left out, as a total: {show(totals[0])}")
    return Cells(links.source, links.names[: known + 1], links.texts[:last], links.numbers[:last], links.lines[:last])
