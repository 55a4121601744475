"""DIMACS files of bandwidth coloring, `p band`: the colors of each pair differ by its distance or more."""

import re

from ...model.errors import show, warn
from ...model.instance import Instance
from ...model.limits import MAX_COLORS
from ...model.terms import Relation
from ..reading import FIRST_FEW, Reading, record
from ..source import Source
from .network import HEAD, is_count, numbered, vertex_number, word_lines


def is_bandwidth(source: Source) -> bool:
    return re.search(rb"(?im)(^|\r)[ \t]*p[ \t]+band[ \t]+\d", source.text[:HEAD]) is not None


def read_bandwidth(source: Source) -> tuple[Instance, Relation]:
    """The vertices, with no pair that costs anything, and the distances as a rule."""
    labels: list[str] = []
    distances: dict[tuple[int, int], int] = {}
    declared, listed, loops, wants_several = None, 0, 0, False
    for line, text in word_lines(source, "cC#%"):
        if not text:
            continue
        kind, *words = text.lower().split()
        if kind == "p" and declared is None and len(words) == 3 and all(map(is_count, words[1:])):
            labels, declared = numbered(source, int(words[1]), line), int(words[2])
        elif declared is None:
            raise source.error(f"expected 'p band VERTICES EDGES', not {show(text)}", line)
        elif kind == "n" and len(words) == 2:
            wants_several |= words[1] != "1"
        elif kind == "e" and len(words) == 3:
            u, v = sorted(vertex_number(source, word, len(labels), line) for word in words[:2])
            if not is_count(words[2]) or int(words[2]) > MAX_COLORS:
                raise source.error(f"{show(words[2])} is not a distance from 0 to {MAX_COLORS:,}", line)
            listed += 1
            if u == v:  # it parts the several colors of one vertex
                loops += 1
            else:
                distances[u, v] = max(distances.get((u, v), 0), int(words[2]))
        else:
            raise source.error(f"expected 'e VERTEX VERTEX DISTANCE', not {show(text)}", line)
    if declared not in (listed, listed - loops, len(distances), 2 * len(distances)):
        warn(f"{source.place()}{declared:,} edges are declared and {listed:,} are listed; the file may be cut short")
    notes = ("each vertex gets one color, so loops and n lines are ignored",) if loops or wants_several else ()
    counts = {"vertices": len(labels), "conflicts": 0, "distances": len(distances)}
    pairs = "each the least by which two colors differ"
    record(Reading(source.name, "dimacs", counts=counts, notes=notes, names=tuple(labels[:FIRST_FEW]), pairs=pairs))
    apart = Relation.apart([(labels[u], labels[v], distance) for (u, v), distance in distances.items()])
    return Instance.from_pairs(vertices=labels, default_penalty=0), apart
