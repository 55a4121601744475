"""Printing for people. Labels and file names pass through here, so they cannot carry escape codes."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from itertools import islice, starmap
from typing import Any

from .. import Result
from ..formats.output import json_text
from ..formats.reading import Reading, recorded, recording
from ..model.errors import counted
from ..model.reasons import Words
from ..plots.wording import ASSUMED, changes, color_name, described, side_costs
from ..plots.wording import listing as listing

MOST_CLASSES, MOST_NAMED, MOST_MEMBERS, MOST_PAIRS, MOST_ALTERNATIVES = 12, 40, 8, 3, 10
MOST_BROKEN = 20
MOST_LINES, LONGEST_LINE = 200, 2000  # of any summary, whatever its command puts in it


@dataclass
class _Command:
    input: str
    vertices: str = "vertices"  # what it calls them
    colors: str = "colors"
    told: int = 0  # how many readings have been said
    reword: Callable[[object], str] = str  # for the file that is being read
    rewordings: dict[int, Callable[[object], str]] = field(default_factory=dict)  # for each reading of a side file


_command: ContextVar[_Command | None] = ContextVar("command", default=None)


def printable(text: object) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def readings() -> list[Reading]:
    """What has been read, in the command's own words."""
    command = _command.get()
    if command is None:
        return []
    return [
        replace(
            each,
            noun=each.noun or command.vertices,
            counts={command.colors if key == "colors" else key: count for key, count in each.counts.items()},
            notes=tuple(map(command.rewordings.get(i, str), each.notes)),
            guesses=tuple(one._replace(advice=command.rewordings.get(i, str)(one.advice)) for one in each.guesses),
        )
        for i, each in enumerate(recorded())
    ]


def say_what_was_read() -> None:
    """Says each reading once."""
    command = _command.get()
    if command is not None:
        found = readings()
        for reading in found[command.told :]:
            how, *parts = described(reading, repr)
            complain("read", f"{reading.name} ({how}): {'; '.join(parts)}")
        command.told = len(found)


def with_input(answer: Mapping[str, object]) -> Mapping[str, object]:
    """Adds how the main input was read, with the guesses about every file."""
    command = _command.get()
    for i, each in enumerate(recorded()):
        # The main input may be one sheet of a workbook, and a side file another.
        if command and each.name == command.input and i not in command.rewordings:
            guesses = [str(guess) for reading in readings() for guess in reading.guesses]
            return {**answer, "input": each.to_dict() | {"guesses": guesses}}
    return answer


@contextmanager
def telling_of(path: str | None, words: Words) -> Iterator[None]:
    """For the run of a command whose main input is at `path`, if it has one."""
    name = "standard input" if path == "-" else path
    token = _command.set(None if name is None else _Command(name, words.vertices, words.colors))
    try:
        with recording():
            yield
    finally:
        _command.reset(token)


@contextmanager
def rewording(reword: Callable[[object], str]) -> Iterator[None]:
    """For the warnings and notes about a side file that is read meanwhile."""
    command, first = _command.get() or _Command(""), len(recorded())
    command.reword = reword
    try:
        yield
    finally:
        command.reword = str
        command.rewordings |= dict.fromkeys(range(first, len(recorded())), reword)


def say(lines: Iterable[str]) -> None:
    say_what_was_read()
    encoding = sys.stdout.encoding or "utf-8"
    for line in lines:
        print(printable(line).encode(encoding, "backslashreplace").decode(encoding))


def _clipped(line: str) -> str:
    """It loses its middle, since advice comes last."""
    spare, half = len(line) - LONGEST_LINE, LONGEST_LINE // 2
    return f"{line[:half]} ... and {spare:,} more characters ... {line[-half:]}" if spare > 0 else line


def say_summary(lines: list[str], where: str) -> None:
    """If anything was left out, a last line says `where` the rest is."""
    shown = [_clipped(line) for line in first_lines(lines, len(lines), MOST_LINES, "lines")]
    if any(re.search(r"\band [\d,]+ more\b", line) for line in shown):
        shown.append(where)
    say(shown)


def say_json(value: Any) -> None:
    say_what_was_read()
    print(json_text(with_input(value)))


def complain(kind: str, message: object) -> None:
    command = _command.get()
    text = str(message) if command is None else command.reword(message)
    print(f"robust-coloring: {kind}: {printable(_clipped(text))}", file=sys.stderr)


def status_line(text: str) -> None:
    """Overwrites the last one; an empty text clears it."""
    if sys.stderr.isatty():
        print(f"\r{printable(text)[:79]:79}\r", end="", file=sys.stderr, flush=True)


def first_lines(lines: Iterable[str], count: int, most: int, noun: str = "") -> list[str]:
    """The first of `count` lines, and one that counts the rest. Those of a generator that are cut are never made."""
    first = list(islice(lines, most))
    if count > most:
        first.append(f"  and {count - most:,} more {noun}".rstrip())
    return first


def costs_beside(result: Result) -> str:
    """What the objective has besides the rigidity, as the rest of a sum."""
    parts = "".join(f" + {name} {cost:.6g}" for name, cost in side_costs(result).items())
    return parts and f"{parts} = {result.objective:.6g}"


def verdict(result: Result, measure: str = "rigidity") -> list[str]:
    ending = f"{result.seconds:.2f} s, method {result.method}, seed {result.seed}"
    if result.stop_reason == "interrupted":
        ending += ", interrupted"
    if result.coloring is None:
        return [f"{result.status}: {result.reason or 'no coloring was found'}", ending]
    rigidity = "too large to write" if result.rigidity is None else f"{result.rigidity:.6g}"
    line = f"{result.status}: {measure} {rigidity}{costs_beside(result)}"
    if result.status != "optimal" and result.gap is not None:
        line += f", lower bound {result.lower_bound:.6g}, gap {result.gap:.1%}"
    if result.survival is not None:
        line += f", survival probability {result.survival:.4g} {ASSUMED}"
    return [line, ending, *([result.reason] if result.reason else [])]


def validity(broken: Sequence[str], figures: str = "") -> list[str]:
    """Takes the verdict's place for a plan that was checked."""
    found = f"not valid, with {counted(len(broken), 'broken rule')}" if broken else "valid"
    return [found + figures, *first_lines((f"  {rule}" for rule in broken), len(broken), MOST_BROKEN, "broken rules")]


def costliest(pairs: Iterable[tuple[object, object, float]], title: str) -> list[str]:
    named = [f"{str(u)[:40]} and {str(v)[:40]} ({penalty:.4g})" for u, v, penalty in islice(pairs, MOST_PAIRS)]
    return [f"{title}: {'; '.join(named)}"] if named else []


def details(result: Result, noun: str, pairs_title: str) -> list[str]:
    classes, names = result.classes, result.color_names
    lines = (
        f"  {f'{noun} {color}' if names is None else names[color]} ({len(members):,}): {listing(members, MOST_MEMBERS)}"
        for color, members in enumerate(classes)
    )
    shown = first_lines(lines, len(classes), MOST_CLASSES if names is None else MOST_NAMED, f"{noun}s")
    return shown + costliest(result.costliest_pairs if pairs_title else (), pairs_title)


def alternatives(result: Result, wanted: int | None) -> list[str]:
    def line(number: int, other: Result) -> str:
        moved = [f"{str(label)[:40]} to {color_name(result, to)}" for label, _, to in changes(result, other)]
        more = (other.objective or 0) - (result.objective or 0)
        direction = "more" if more > 0 else "less"
        cost = f"costs {abs(more):.4g} {direction}" if more else "costs the same"
        cost = "" if other.objective is None else f"{cost}, and "
        return f"alternative {number} {cost}moves {len(moved):,}: {listing(moved, 6, 90)}"

    found = result.alternatives
    lines = first_lines(starmap(line, enumerate(found, 1)), len(found), MOST_ALTERNATIVES, "alternatives")
    if result.coloring is not None and len(found) + 1 < (wanted or 1):
        lines.append(f"of the {wanted:,} plans that were asked for, {counted(len(found) + 1, 'was', 'were')} found")
    return lines


def moves(result: Result, start: str | None) -> list[str]:
    if start is None or result.coloring is None:
        return []
    return [f"moved ({len(result.moved):,}): {listing(result.moved, 30)}" if result.moved else "nothing moved"]
