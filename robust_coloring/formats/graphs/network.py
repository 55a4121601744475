"""What every graph file holds, and the one way in which it becomes an instance."""

import io
import re
import shlex
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...model.arrays import Array, Floats
from ...model.build import name_pair, storage_from_pairs
from ...model.errors import InputError, counted, show, show_some, so_are_more, warn
from ...model.instance import Instance, storage_of
from ...model.limits import require_size
from ...model.listings import VALUE_NAMES
from ...model.networks import first_distinct
from ...model.palette import as_text
from ...model.storage import Product, Sparse
from ..reading import FIRST_FEW, Reading, ask, record
from ..source import Source
from ..tables.kinds import distinct_words, may_tell_kinds
from ..tables.pulls import TOGETHER, pull_of
from ..tables.scanning import Cells, looks_like_number, scan
from .meaning import Evidence

HEAD = 1 << 16  # bytes that are searched to recognize a format


@dataclass(frozen=True)
class Network:
    labels: Sequence[str]
    pairs: Array | Sequence[tuple[int, int]]
    attributes: Mapping[str, Any] = field(default_factory=dict)  # each has a value or None for every pair
    lines: Array | Sequence[int] | None = None  # of the pairs
    ones_are_ticks: bool = False  # whether values that are all 1 only say that there is an edge


def word_lines(source: Source, comment: str = "#") -> Iterator[tuple[int, str]]:
    """Each line that is no comment, stripped, with its number."""
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(source.text), "utf-8", "replace"), 1):
        line = line.strip()
        if not line.startswith(tuple(comment)):
            yield number, line


def is_count(word: str) -> bool:
    return word.isascii() and word.isdecimal() and len(word) < 19


def numbered(source: Source, n: int, line: int, first: int = 1) -> list[str]:
    require_size(n, 0, source.place(line))
    return list(map(str, range(first, first + n)))


def vertex_number(source: Source, word: str, n: int, line: int) -> int:
    if not (is_count(word) and 1 <= int(word) <= n):
        raise source.error(f"{show(word)} is not a vertex number from 1 to {n:,}", line)
    return int(word) - 1


def numbers_after(source: Source, offset: int, width: int, delimiter: str = " ") -> Cells:
    """The rows below a heading that ends at `offset`."""
    line = len(source.text[:offset].splitlines())
    cells = scan(source, delimiter, (offset, line), width, [], list(range(width)))
    cells.refuse(np.isnan(cells.numbers).any(axis=1), f"the row has fewer than {width} numbers")
    return cells


def ends_in(cells: Cells, n: int, first: int = 1) -> Array:
    """The first two numbers of each row, as positions of vertices."""
    ends = cells.numbers[:, :2] - first
    is_wrong = (ends < 0) | (ends >= n) | (ends != np.floor(ends))
    cells.refuse(is_wrong.any(axis=1), f"the vertices are numbered from {first} to {n + first - 1:,}")
    return ends.astype(np.int32)


def by_attribute(data: Sequence[Mapping[Any, Any]]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for each in data for name, value in each.items() if value is not None)
    return {str(name): [each.get(name) for each in data] for name in names}


def best_labels(source: Source, ids: Sequence[Any], data: Sequence[Mapping[Any, Any]]) -> list[str]:
    """The ids, unless they only count the vertices (0, 1, 2 or n0, n1, n2) and a name tells them apart."""
    texts = [as_text(each) for each in ids]
    if all(re.fullmatch(r"n?-?\d+(\.0)?", text) for text in texts):
        columns = {name.lower(): values for name, values in by_attribute(data).items()}
        named = (columns[key] for key in ("label", "name") if key in columns)
        names = first_distinct([None if v in (None, "") else as_text(v) for v in each] for each in named)
        if names:
            return list(map(str, names))
    if len(set(texts)) < len(texts):
        raise source.error("two vertices have the same id")
    return texts


def _value_name(source: Source, attributes: Mapping[str, Any]) -> str | None:
    chosen = source.columns
    others = [role for role in chosen if role != "value"]
    if others:
        raise source.error(f"a graph file names its own vertices, so --column {others[0]}= does not apply")
    if chosen:
        wanted = str(chosen["value"][-1])
        if wanted not in attributes:
            raise source.error(f"no edge has {show(wanted)}; they have {show_some(attributes) or 'no attributes'}")
        return wanted
    for names in (VALUE_NAMES[:2], VALUE_NAMES[2:]):
        found = [name for name in attributes if name.lower() in names]
        if any(list(attributes[name]) != list(attributes[found[0]]) for name in found[1:]):
            ways = (f"--column value={name}" for name in found)
            raise ask(f"{source.place()}the edges have {show_some(found)}", ways)
        if found:
            return found[0]
    return next((name for name in attributes if pull_of(name) == TOGETHER or name.lower() == "similarity"), None)


def _guess_at_left_out(evidence: Evidence, attribute: str, cells: Iterable[object], used: str | None) -> None:
    """Another attribute may say what kind each edge is, or hold its value where none was found."""
    words = distinct_words(str(cell) for cell in cells if cell is not None)
    are_amounts = len(words) > 1 and all(map(looks_like_number, words))
    if (are_amounts and not used) or (not are_amounts and may_tell_kinds(attribute, words)):
        as_read = f"--column {shlex.quote('value=' + used)}" if used else "--values none"
        other = f", or --column {shlex.quote('value=' + attribute)}" if are_amounts else ""
        told = f"I left out {show(attribute)}, which holds {show_some(words, 6)}"
        evidence.guess(told, f"give {as_read} if that is right{other}")


def _numbers(cells: Any, conflict: float, describe: Any) -> Floats:
    if isinstance(cells, np.ndarray):
        return cells.astype(np.float64)
    numbers = np.empty(len(cells))
    for row, cell in enumerate(cells):
        try:
            numbers[row] = conflict if cell is None else float(cell)
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"{describe(row)} has the value {show(cell)}, which is not a number") from error
    return numbers


def instance_of(source: Source, format: str, network: Network, kind: str | None) -> Instance:
    """`kind` is what the edges' values are: "penalty", "probability", "affinity", "none", or None to tell."""
    labels, pairs = tuple(network.labels), np.asarray(network.pairs, np.int32).reshape(-1, 2)

    def place(*rows: int) -> str:
        return source.place() if network.lines is None else source.place(*{int(network.lines[r]): 0 for r in rows})

    def describe(row: int) -> str:
        return place(row) + name_pair(labels, *pairs[row])

    is_declared = kind or source.columns
    name = None if kind == "none" else _value_name(source, network.attributes)
    values, notes, chances, evidence = None, [], False, Evidence(source.place(), None)
    if name is not None:
        cells = network.attributes[name]
        chances = kind == "probability" if kind else name.lower() == "probability"
        if kind is None and pull_of(name):
            kind = evidence.of_values(np.empty(0), name, f"the attribute {show(name)}", False)
        values = _numbers(cells, 1 if chances or kind == "affinity" else np.inf, describe)
        if kind != "affinity" and name.lower() not in VALUE_NAMES[:2] and isinstance(cells, list) and None in cells:
            more = so_are_more(cells.count(None))
            warn(f"{describe(cells.index(None))} has no {show(name)}, so it is a conflict{more}")
        if len(values) and (values == 1).all() and kind is None and not chances:
            if network.ones_are_ticks:
                name = values = None
                notes.append("every value is 1, so the edges are conflicts; --values penalty makes them penalties")
            else:
                notes.append("every penalty is 1; --values none makes the edges conflicts")
    elif kind in ("penalty", "probability") and len(pairs):
        there = f"; give --column value= one of {show_some(network.attributes)}" if network.attributes else ""
        raise source.error(f"the edges have no {kind}{there}")
    elif kind == "affinity":
        values = np.ones(len(pairs))
    storage = storage_from_pairs(labels, pairs, values, chances, place, source.repeats, kind == "affinity")
    ignored = tuple(other for other in network.attributes if other != name)
    for other in () if is_declared else ignored:
        _guess_at_left_out(evidence, other, network.attributes[other], name)
    instance = Instance(labels, storage, chances)
    columns = {"value": name} if name else {}
    for guess in evidence.guesses:
        guess.announce(source.strict)
    reading = Reading(source.name, format, None, columns, ignored, notes=(*notes,), guesses=(*evidence.guesses,))
    return reported(reading, instance)


def reported(reading: Reading, instance: Instance) -> Instance:
    counts, pairs = tally(instance)
    record(replace(reading, counts=counts, names=instance.labels[:FIRST_FEW], pairs=pairs))  # type: ignore[arg-type]
    return instance


def tally(instance: Instance) -> tuple[dict[str, int], str]:
    """The counts of a reading, and what its pairs mean in words."""
    storage = storage_of(instance)
    counts = {"vertices": instance.n, "conflicts": len(storage.conflicts)}
    costly = wishes = 0
    if not isinstance(storage, Product):
        values, times = (storage.values, 1) if isinstance(storage, Sparse) else (storage.matrix, 2)
        wishes, costly = (int(each.sum()) // times for each in (values < 0, (values > 0) & (values < np.inf)))
        counts["penalties"] = wishes + costly
    elif not storage.is_unit:
        costly = counts["penalties"] = instance.n * (instance.n - 1) // 2 - counts["conflicts"]
    kinds = {"to keep apart": counts["conflicts"], "better apart": costly, "better together": wishes}
    kinds["to keep together"] = len(storage.bonds)
    words = ", ".join(f"{counted(count, 'pair')} {kind}" for kind, count in kinds.items() if count)
    return counts, words or "no pairs"


def network_of_pairs(rows: Iterable[tuple[int, Sequence[str], Mapping[Any, Any]]]) -> Network:
    """From (line, a vertex and its partners, the attributes of those edges)."""
    index: dict[str, int] = {}
    pairs, lines, data = [], [], []
    for line, words, attributes in rows:
        first, *others = (index.setdefault(as_text(word), len(index)) for word in words)
        pairs += [(first, other) for other in others]
        lines += [line] * len(others)
        data += [attributes] * len(others)
    return Network(list(index), pairs, by_attribute(data), lines)
