"""People whom a column of the roster names, as they are typed by hand."""

import re
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...formats.tables.grid import is_gap
from ...model.arrays import Ints
from ...model.errors import show, show_some, warn
from ..unknown_names import Speller, UnknownName, UnknownNamesError, UnknownNamesWarning
from .columns import is_listing, text_in
from .roster import Roster, plain
from .words import some

# A cell is cut at one kind of mark after another, and only until its parts are names: a name may hold any of them.
MARKS = (r"[;|\n\x1f]", r"[/&+]|\band\b", ",")
_ASIDE = r" [-\u2013] |[(<]|[)>]"  # these part a name from the same person's number or address
NOBODY = ("no one", "noone", "nobody", "no", "anyone", "anybody", "any", "no preference")
MOST_SHOWN, LONGEST = 10, 500  # names in a warning, and characters for each


class Unmatched(NamedTuple):
    """A name that is nobody's, or that could be several people's."""

    person: Hashable  # in whose row it stands
    column: str
    text: str
    nearest: tuple[Hashable, ...]

    def __str__(self) -> str:
        hint = f"; did they mean {' or '.join(map(show, self.nearest))}?" if self.nearest else ""
        return f"{show(self.text)} (the {self.column} of {show(self.person)}{hint})"


@dataclass(frozen=True, eq=False)
class Nominations:
    pairs: Ints  # who names whom; each pair once, in order
    unmatched: tuple[Unmatched, ...]


@lru_cache(maxsize=4096)
def _words(name: str) -> list[str]:
    """Without their order, accents and punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", plain(name)) if not "\u0300" <= c <= "\u036f")
    return sorted(re.findall(r"\w+", re.sub("['\u2019]", "", letters)))


class _Matcher:
    def __init__(self, roster: Roster) -> None:
        self.roster = roster
        self.completed: dict[str, int] = {}  # the names that were matched by a part of them
        self.speller = Speller(roster.names)
        self._by_word: dict[str, set[int]] = defaultdict(set)
        self._by_other_name: dict[str, set[int]] = defaultdict(set)
        for v, (name, *others) in enumerate(zip(roster.names, *roster.other_names, strict=True)):
            for word in _words(str(name)):
                self._by_word[word].add(v)
            for other in filter(None, map(plain, others)):
                self._by_other_name[other].add(v)

    def holding(self, text: str) -> list[int]:
        """The people whose names have every word of the text."""
        holders = sorted((self._by_word[word] for word in _words(text)), key=len)
        return sorted(set.intersection(*holders)) if holders else []

    def whole(self, text: str) -> int | None:
        """The one person with this name, in any order of its words."""
        v = self.roster.find(text)
        if v is not None:
            return v
        called = self._by_other_name.get(plain(text), ())
        if len(called) == 1:
            return min(called)
        words = _words(text)
        if not any(word.isalpha() for word in words):  # 1-2 is not 2-1
            return None
        same = [v for v in self.holding(text) if _words(str(self.roster.names[v])) == words]
        return same[0] if len(same) == 1 else None

    def _partial(self, text: str) -> int | None:
        """The one person who has this as a first name or a last name, perhaps beside an initial or a number."""
        words = _words(text)
        initials = [word for word in words if len(word) == 1 and word.isalpha()]
        holders = self.holding(text) or [
            v
            for v in self.holding(" ".join(word for word in words if word not in initials))
            if {*initials} <= {word[0] for word in _words(str(self.roster.names[v])) if word not in words}
        ]
        if not holders:
            named = {self.whole(part.strip()) for part in re.split(_ASIDE, text)}
            holders = [v for v in named if v is not None]
        if len(holders) != 1 or not any(len(word) > 1 and word.isalpha() for word in words):
            return None
        self.completed[text] = holders[0]
        return holders[0]

    def _runs(self, parts: list[str], joint: str) -> Iterator[str]:
        """Joins the neighbors that make one name, as in "Lee, Ann, Roe, Bo"."""
        while parts:
            length = next((k for k in (4, 3, 2) if self.whole(joint.join(parts[:k])) is not None), 1)
            yield joint.join(parts[:length])
            parts = parts[length:]

    def read(self, text: str, level: int = 0) -> Iterator[int | str]:
        """Each person in the text, and each part of it that is nobody."""
        v = self.whole(text)
        if v is not None:
            yield v
        elif is_gap(text) or plain(text).rstrip(".") in NOBODY:
            return
        elif level < len(MARKS):
            parts = [part.strip() for part in re.split(MARKS[level], text)]
            for part in self._runs(parts, ", ") if MARKS[level] == "," and len(parts) > 2 else parts:
                yield from self.read(part, level + 1)
        else:
            v = self._partial(text)
            people = [self.whole(run) for run in self._runs(text.split(), " ")] if v is None else [v]
            yield from [text] if None in people else (v for v in people if v is not None)


def nominations(roster: Roster, columns: Sequence[Any], option: str) -> Nominations:
    """Whom each person names in any of the columns. Naming oneself counts for nothing."""
    matcher, pairs, unmatched, unknown = _Matcher(roster), set(), [], []
    for heading in dict.fromkeys(roster.heading(column, option) for column in columns):
        for v, cell in enumerate(roster.columns[heading]):
            is_several = is_listing(cell) and cell not in roster
            for found in (each for part in (cell if is_several else [cell]) for each in matcher.read(text_in(part))):
                if isinstance(found, str):
                    holders = tuple(roster.names[u] for u in matcher.holding(found)[:3])
                    candidates = holders or matcher.speller.candidates(found)
                    file, line = (roster.source.name, roster.lines[v]) if roster.source else (None, None)
                    unmatched.append(Unmatched(roster.names[v], str(heading), found, holders or candidates[:1]))
                    unknown.append(UnknownName(file, line, found, candidates))
                elif found != v:
                    pairs.add((v, found))
    if len(unmatched) > MOST_SHOWN and not pairs:
        raise UnknownNamesError(
            f"{option} needs names of the roster, such as {show(roster.names[0])}, but the column "
            f"{show(unmatched[0].column)} has {show_some((each.text for each in unmatched), 3)}",
            unknown,
        )
    completed = [f"{show(text)} as {show(roster.names[v])}" for text, v in matcher.completed.items()]
    if completed:
        warn(f"{option} reads {some(completed, MOST_SHOWN, LONGEST)}")
    if unmatched:
        shown = some(unmatched, MOST_SHOWN, LONGEST)
        warnings.warn(
            UnknownNamesWarning(f"{option} leaves out names that match no one person: {shown}", unknown), stacklevel=2
        )
    return Nominations(np.array(sorted(pairs), np.int32).reshape(-1, 2), tuple(unmatched))
