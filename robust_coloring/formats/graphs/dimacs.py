"""DIMACS graphs: edges conflict, and every other pair costs 1."""

import re
from collections.abc import Iterator

import numpy as np

from ... import _core
from ...model.build import storage_from_pairs
from ...model.errors import InputError, so_are_more, warn
from ...model.instance import Instance, storage_of
from ...model.limits import require_size
from ...model.storage import Product
from ..reading import Reading
from ..source import Source
from ..tables.scanning import fault_error
from .network import reported


def is_dimacs(source: Source) -> bool:
    problem_line = rb"(?im)(^|\r)[ \t]*p[ \t]+(edges?|col)[ \t]+\d"
    return source.suffix in (".col", ".dimacs", ".clq") or re.search(problem_line, source.text[: 1 << 16]) is not None


def read_dimacs(source: Source, are_wishes: bool = False) -> Instance:
    edges = np.empty((min(source.most_lines(), len(source.text) // 5 + 1), 2), np.int32)
    count, n, declared, problem_line, loops, loop_line, fault = _core.scan_dimacs(source.text, edges)
    require_size(max(n, 0), count, source.place(problem_line))
    if fault[0]:
        raise fault_error(source, fault)
    labels = tuple(map(str, range(1, n + 1)))
    storage = storage_from_pairs(labels, edges[:count], None)
    if loops:
        warn(f"{source.place(loop_line)}a vertex is paired with itself, which only declares it{so_are_more(loops)}")
    # Files count their edges in all of these ways.
    if declared >= 0 and declared not in (count + loops, count, len(storage.conflicts), 2 * len(storage.conflicts)):
        counts = f"{declared:,} edges are declared and {count + loops:,} are listed"
        warn(f"{source.place(problem_line)}{counts}; the file may be cut short")
    if are_wishes:
        storage = storage_from_pairs(labels, storage.conflicts, -np.ones(len(storage.conflicts)))
    return reported(Reading(source.name, "dimacs"), Instance(labels, storage))


def dimacs_lines(instance: Instance) -> Iterator[str]:
    storage = storage_of(instance)
    if not (isinstance(storage, Product) and storage.is_unit) or len(storage.bonds):
        raise InputError("DIMACS cannot hold penalties other than 1; write a .csv file")
    yield f"p edge {instance.n} {len(storage.conflicts)}"
    yield from (f"e {u} {v}" for u, v in (storage.conflicts + 1).tolist())
