"""What an application declares so that its plan can be shown as cards in columns, changed by hand and judged."""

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
    details: Any = None  # whatever else the application settled before the last move, such as rooms


class Fault(NamedTuple):
    """One broken rule or unmet wish."""

    key: Hashable  # equal to that of the same fault in another plan
    text: str
    is_rule: bool
    labels: tuple[str, ...] = ()  # the cards that it is about
    amount: float | None = None  # how far off it is, where that is known
    round: int | None = None
    is_common: bool = False  # every plan has many such, so it is told only when it comes or goes


@dataclass(frozen=True)
class Judgment:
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
    rows: Callable[[Any], Rows]  # of an answer


class Board:
    """Colors always have names here."""

    command: Command
    title: str
    labels: Mapping[str, str]  # what a planner calls the options that are most used, in the order in which to ask
    counts: tuple[str, ...]  # the options of which one must say how many colors there are
    prepare: Callable[[Request, Source], Any]
    example: Callable[[], Example]
    sheets: Sequence[Sheet] = ()

    def vet(self, call: Call) -> None:
        """Raises and warns as the call would, and takes no time to search."""
        raise NotImplementedError

    def placing(self, answer: Any) -> Placing:
        raise NotImplementedError

    def judge(self, call: Call, placing: Placing) -> Judgment:
        """Quickly, by the application's own `check`."""
        raise NotImplementedError

    def checked(self, call: Call, placing: Placing, earlier: Placing) -> Any:
        """The whole answer of `check`. Its changes count from the call's own start, or else from `earlier`."""
        raise NotImplementedError

    def repairing(self, call: Call, placing: Placing) -> Call:
        """The call that starts from the placing, and moves little."""
        raise NotImplementedError

    def starts(self, call: Call) -> Sequence[Mapping[Any, Any]]:
        """Each round of the call's own start, as it was read."""
        raise NotImplementedError

    def rows(self, answer: Any) -> Rows:
        """The table that `-o` writes."""
        raise NotImplementedError


def names_of(result: Result) -> tuple[str, ...]:
    return tuple(map(str, result.color_names or ()))


def with_pins(call: Call, pins: Mapping[str, str]) -> Call:
    """These are added to the pins that the call has."""
    if not pins:
        return call
    given = call.keywords.get("pin", {})
    both = {**given, **pins}
    return partial(call, pin=Numerals(both) if isinstance(given, Numerals) else both)
