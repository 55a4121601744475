"""What a reader made of its input, kept so that a command can say it."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..model.errors import InputError, warn

FIRST_FEW = 3  # labels, which show whether the right column was read


class Guess(NamedTuple):
    """A choice that rests on the cells, on position or on part of a heading."""

    told: str  # the place, and what was done there, in words that let the file's owner see a mistake
    advice: str  # what settles it
    columns: tuple[int, ...] = ()  # those that it is about, counting from 0

    def __str__(self) -> str:
        return f"{self.told}; {self.advice}"

    def announce(self, strict: bool) -> None:
        if strict:
            raise InputError(f"{self.told}, and --strict allows no guess; {self.advice}")
        warn(str(self))


@dataclass(frozen=True)
class Reading:
    name: str  # of the file
    format: str
    layout: str | None = None
    columns: Mapping[str, Any] = field(default_factory=dict)  # by role
    ignored: tuple[str, ...] = ()
    counts: Mapping[str, int] = field(default_factory=dict)  # such as vertices and conflicts
    notes: tuple[str, ...] = ()  # any other choice that the reader made, in a few words each
    names: tuple[str, ...] = ()  # the first few labels
    noun: str = ""  # what the file calls the things that it lists, in the plural
    pairs: str = ""  # what its pairs mean, as in "12 pairs to keep apart"
    guesses: tuple[Guess, ...] = ()
    table: Any = field(default=None, compare=False, repr=False)  # the Grid, where it has a row for each label
    lines: Mapping[Hashable, int] = field(default_factory=dict, compare=False, repr=False)  # of those rows

    def to_dict(self) -> dict[str, Any]:
        how = {"format": self.format, "layout": self.layout, "columns": dict(self.columns)}
        said = {"notes": list(self.notes), "guesses": list(map(str, self.guesses))}
        return how | {"ignored": list(self.ignored), **self.counts} | said


_readings: ContextVar[list[Reading] | None] = ContextVar("readings", default=None)


def record(reading: Reading) -> None:
    if (readings := _readings.get()) is not None:
        readings.append(reading)


def recorded() -> list[Reading]:
    """What has been read so far inside the innermost `recording`."""
    return list(_readings.get() or ())


@contextmanager
def recording() -> Iterator[list[Reading]]:
    """Collects what is read inside the block."""
    readings: list[Reading] = []
    token = _readings.set(readings)
    try:
        yield readings
    finally:
        _readings.reset(token)
