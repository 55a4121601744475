"""Typed names that match nobody. Each is told with its place and the likeliest candidates, as data and in words."""

import difflib
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from .. import InputError, InputWarning
from ..formats.source import Source
from ..formats.tables.grid import Grid
from ..formats.tables.lists import members_of
from ..formats.tables.schema import CELLS
from ..model.errors import show, show_some
from ..model.palette import loosely

MOST_COMPARED = 100_000  # pairs of names, in looking for candidates; each takes some microseconds
MOST_CANDIDATES = 3


class UnknownName(NamedTuple):
    file: str | None  # None, as the line is, for what was given in Python
    line: int | None
    text: str
    candidates: tuple[Hashable, ...]  # the likeliest first


class _AboutNames(Exception):
    def __init__(self, message: str, names: Sequence[UnknownName] = ()) -> None:
        super().__init__(message)
        self.names = tuple(names)


class UnknownNamesError(_AboutNames, InputError):
    pass


class UnknownNamesWarning(_AboutNames, InputWarning):
    pass


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", loosely(text))


class Speller:
    """Finds the labels that a mistyped name may stand for."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self.labels = {loosely(label): label for label in labels}
        self.comparisons = 0

    def candidates(self, text: str) -> tuple[Hashable, ...]:
        """The labels that hold the text, or else those that are spelt most like it."""
        self.comparisons += len(self.labels)
        if self.comparisons > max(MOST_COMPARED, len(self.labels)):
            return ()
        typed = loosely(text)
        found = [label for label in self.labels if f" {typed} " in f" {label} "]
        if not found:
            # Counting shared pairs of letters is far quicker than difflib, which then ranks only the best.
            pieces = {typed[i : i + 2] for i in range(len(typed))} | {typed[:1]}
            near = sorted(self.labels, key=lambda label: -sum(map(label.__contains__, pieces)))
            found = difflib.get_close_matches(typed, near[: 4 * MOST_CANDIDATES], MOST_CANDIDATES)
        return tuple(self.labels[label] for label in found[:MOST_CANDIDATES])


def _located(source: Source, texts: Iterable[str], labels: Iterable[Hashable]) -> list[UnknownName]:
    """An entry for each line that has one of the texts: as a cell or, where none does, as words of its cells."""
    by_cell, by_word = defaultdict(set), defaultdict(set)
    for number, raw in enumerate(source.text.splitlines(), 1):
        line = raw.decode(errors="replace")
        for cell in re.split(r'[,;|\t"]', line):
            by_cell[cell.strip()].add(number)
        for word in _words(line):
            by_word[word].add(number)
    speller, found = Speller(labels), list[UnknownName]()
    for text in dict.fromkeys(texts):
        lines = by_cell[text] or set.intersection(*[by_word[word] for word in _words(text)] or [set()])
        candidates = speller.candidates(text)
        found += [UnknownName(source.name, line, text, candidates) for line in lines]
        if not lines:
            found.append(UnknownName(source.name, None, text, candidates))
    return sorted(found, key=lambda name: name.line or 0)


def strays_in(source: Source, labels: Iterable[Hashable]) -> list[str]:
    """What is no label, in the columns that have labels. It serves a reader that stops at the first such name."""
    known = set(map(loosely, labels))

    def is_known(text: str) -> bool:
        return loosely(text) in known

    columns = defaultdict[int, list[str]](list)
    for cells, _ in Grid(Source(source.name, source.text, delimiter=source.delimiter), CELLS, is_known).rows():
        for place, cell in enumerate(cells):
            columns[place] += members_of(cell, is_known)
    return [text for texts in columns.values() if any(map(is_known, texts)) for text in texts if not is_known(text)]


def not_among(source: Source, texts: Iterable[str], labels: Iterable[Hashable], whole: str) -> UnknownNamesError:
    """The error about one or more texts of a file. `whole` is what should have had them, such as "the roster".

    `labels` are those that the texts may stand for.
    """
    first, *others = names = _located(source, texts, labels)
    place = source.place() if first.line is None else source.place(first.line)
    text = f"{place}{show(first.text)} is not in {whole}"
    more = dict.fromkeys(name.text for name in others if name.text != first.text)
    if more:
        text += f", and nor {'is' if len(more) == 1 else 'are'} {show_some(more, 10)}"
    if first.candidates:
        text += f"; {show(first.text)} may be {' or '.join(map(show, first.candidates))}"
    return UnknownNamesError(text, names)
