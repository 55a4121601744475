"""What an application declares so that its plan can be shown as cards in columns, changed by hand and judged."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from .. import Result
from ..formats.source import Source
from ..model.palette import Numerals
from .options import Command, Request

Call = partial[Any]  # as an application's `prepare` returns it
Rows = Iterable[Sequence[object]]


@dataclass(frozen=True)
class Placing:
    """A plan by the names of its colors, so that it outlives a change to the files or the options."""

    colors: tuple[str, ...]  # in the order in which to show them
    rounds: tuple[Mapping[str, str | None], ...]  # each label's color, or None if it sits out
    details: Any = None  # whatever else the application has settled, such as rooms


class Fault(NamedTuple):
    """One broken rule or unmet wish."""

    key: Hashable  # equal to that of the same fault in another plan
    text: str
    is_rule: bool
    labels: tuple[str, ...] = ()  # the cards that it is about
    amount: float | None = None  # how far off it is, where that is known
    round: int | None = None


@dataclass(frozen=True)
class Judgment:
    answer: Any  # the application's own
    placing: Placing
    faults: Sequence[Fault]
    goals: Sequence[tuple[str, bool]] = ()  # a line for each, and whether it is met
    figures: Mapping[str, str] = field(default_factory=dict)
    color_notes: Sequence[Mapping[str, Sequence[str]]] = ()  # for each round, lines under each color's name
    label_notes: Mapping[str, str] = field(default_factory=dict)


class Example(NamedTuple):
    tables: Mapping[str, Rows]  # by the name of the file
    words: Sequence[str]  # of a command line


class Sheet(NamedTuple):
    """A further table to hand out."""

    name: str
    about: str
    rows: Callable[[Call, Placing, Placing], Rows]  # takes the plan, and the one that its changes count from


class Board:
    """Colors always have names here. `details` of a placing are stale once a card has been moved."""

    command: Command
    title: str
    labels: Mapping[str, str]  # what a planner calls each option. Those that are listed are the ones most used
    counts: tuple[str, ...]  # the options of which one must say how many colors there are
    prepare: Callable[[Request, Source], Any]
    example: Callable[[], Example]

    def vet(self, call: Call) -> None:
        """Raises and warns as the call would, and takes no time to search."""
        call(time_limit=0)

    def placing(self, answer: Any) -> Placing:
        raise NotImplementedError

    def judge(self, call: Call, placing: Placing, was_moved: bool = False) -> Judgment:
        """Quickly, by the application's own `check`."""
        raise NotImplementedError

    def checked(self, call: Call, placing: Placing) -> Any:
        """The answer that `--check` gives."""
        return self.judge(call, placing).answer

    def repairing(self, call: Call, placing: Placing) -> Call:
        """The call that starts from the placing, and moves little."""
        raise NotImplementedError

    def starts(self, call: Call) -> Sequence[Mapping[Any, Any]]:
        """Each round of `--start`, as it was read."""
        raise NotImplementedError

    def rows(self, answer: Any) -> Rows:
        """The table that `-o` writes."""
        raise NotImplementedError

    def sheets(self) -> Sequence[Sheet]:
        return ()


def names_of(result: Result) -> tuple[str, ...]:
    return tuple(map(str, result.color_names or ()))


def with_pins(call: Call, pins: Mapping[str, str]) -> Call:
    """These are added to the pins that the call has."""
    if not pins:
        return call
    given = call.keywords.get("pin", {})
    both = {**given, **pins}
    return partial(call, pin=Numerals(both) if isinstance(given, Numerals) else both)
