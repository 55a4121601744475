"""Tables of pairs, in any layout, as instances: conflicts alone, or a penalty or a probability for each pair."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import Floats
from ...model.build import storage_from_pairs
from ...model.errors import InputError, show, so_are_more, warn
from ...model.instance import Instance, storage_of
from ...model.repeats import merge_repeats
from ...model.storage import Product, Sparse
from ..hints import read_with_tried_hints
from ..source import LAYOUTS, Source
from ..tables.account import report
from ..tables.counts import without_counts
from ..tables.grid import Grid
from ..tables.halves import symmetric
from ..tables.lists import filled_down, names_any, read_links
from ..tables.matrices import Matrix, find_matrix, is_binary
from ..tables.pairing import find_value, in_columns, in_ragged_rows, in_rows
from ..tables.pulls import APART, TOGETHER, is_known_heading, pull_of
from ..tables.resolver import Candidate, resolve
from ..tables.roles import Role, plain
from ..tables.scanning import Cells, scan
from ..tables.schema import Schema
from ..tables.slips import require_whole_labels, warn_of_near_twins
from ..tables.strays import drop_totals
from .meaning import VALUE, Evidence
from .network import tally
from .oddities import guess_at_labels
from .wishes import IsKnown, on_a_roster, penalties_in_words, under_pulls, word_column, worded_columns

_NOUNS = "vertex node label id item exam course region name task point protein gene guest person country state county"
_FROM = "u source src i first left tail fromnode origin von quelle van de origen origine region guest person home"
_TO = "v target dst dest destination j second right head tonode nach ziel naar vers cible destino away"
NEIGHBORS = (
    "neighbor neighbour adjacent adjacency adj border bordering nachbar voisin vecino vizinho buur buren conflict "
    "conflictswith adjacentto countryborder neighborstate neighborcountry neighborcounty"
)


def _numbered(suffixes: str) -> str:
    return " ".join(noun + suffix for noun in _NOUNS.split() for suffix in suffixes)


def _is_key(heading: str) -> bool:
    return is_known_heading(heading) or plain(heading) in _NOUNS.split()


ENDS = (
    Role("from", f"{_FROM} {_numbered('1aui')}", phrases=_is_key),
    Role("to", f"{_TO} {NEIGHBORS} {_numbered('2bvj')}", several=True, phrases=is_known_heading),
)
PAIRS = Schema("a table of pairs", (*ENDS, VALUE), LAYOUTS, may_head=pull_of, has_keyed_lines=True)


def _value_column(grid: Grid, found: Candidate) -> int | None:
    ends = found.keys + found.members
    column = find_value(grid, ends) if found.layout == "rows" else None
    if column is None or not found.split:
        return column
    # Numbers between a name and its partner, such as a year, belong to the name unless their heading says more.
    heading = grid.heading(column)
    is_trait = min(ends) < column < max(ends) and heading and VALUE.rank(heading) is None and not pull_of(heading)
    return None if is_trait else column


def _scan_rows(grid: Grid, found: Candidate, value: int | None, is_valued: bool) -> tuple[Cells, int | None]:
    ends = found.keys + found.members
    if grid.header is None and grid.width <= 2 and max(ends) < 2:  # a value may first show far down
        cells = scan(grid.source, grid.delimiter, grid.at, 3, ends, [2] if is_valued else [])
        value = None if np.isnan(cells.numbers).all() else 2
    else:
        cells = grid.scan(ends, [] if value is None else [value])
    return filled_down(grid, without_counts(grid, cells) if grid.body else cells), value


def _links(grid: Grid, found: Candidate, evidence: Evidence) -> tuple[Cells, int | None, bool]:
    """The pairs with any values, the column of those, and whether they are penalties that words stand for."""
    ends, is_valued = found.keys + found.members, evidence.kind != "none"
    value = _value_column(grid, found) if is_valued else None
    words = word_column(grid, ends, evidence, value) if is_valued and ends else None
    if found.layout == "rows" and (value is not None or not found.split):
        cells, value = _scan_rows(grid, found, value if words is None else None, is_valued)
    else:
        cells = read_links(grid, found)
    if words is not None:
        grid.confirmed.add(words)
        return replace(cells, numbers=penalties_in_words(grid, cells, words, evidence)), words, True
    if value is not None or not is_valued:
        return cells, value, False
    key = grid.heading(ends[0]) if ends else ""
    pulls = evidence.of_marks(key, [grid.heading(i) for i in found.members] or [""])
    if APART not in pulls:
        return replace(cells, numbers=np.full((len(cells.lines), 1), -1.0)), None, True
    if TOGETHER not in pulls:
        return cells, None, False
    penalties = {i: np.inf if pull == APART else -1.0 for i, pull in zip(found.members, pulls, strict=True)}
    return read_links(grid, found, penalties), None, True


def _kind_of(grid: Grid, found: Candidate, cells: Cells, column: int, evidence: Evidence) -> tuple[Floats, str | None]:
    """The values of a column of numbers, and what they are."""
    values, kind, heading = cells.numbers[:, 0], evidence.kind, grid.heading(column)
    paired, empty = (cells.texts >= 0).all(axis=1), np.isnan(values)
    cells.refuse(~paired & ~empty, "there is a value, but a label is missing")
    in_percent = any(cell.endswith("%") for cell in grid.sample(column)[:1])
    what = f"the column {show(heading)}" if heading else f"with no header, column {column + 1}"
    # A column that the user chose holds amounts, whatever its heading.
    is_amount = VALUE.name in grid.declared and VALUE.rank(heading) is None and pull_of(heading) is None
    ends = grid.heading(found.keys[0]), grid.heading(found.members[0])
    if not (paired & empty).any() or any(map(pull_of, (heading, *ends))):
        evidence = replace(evidence, place=cells.place(0) if len(values) else "")
        kind = evidence.of_values(values[~empty], "" if is_amount else heading, what, in_percent, ends)
    if kind != "affinity":
        cells.refuse(paired & empty, "the pair has no value; write inf (or probability 1) for a conflict, or 0")
    if "%" in heading and not in_percent:
        values = values / 100
    return np.where(empty, 1, values) if empty.any() else values, kind


def _of_links(grid: Grid, found: Candidate, evidence: Evidence) -> tuple[Instance, str | None, int | None]:
    """Also gives the kind of the values, and their column."""
    cells, column, is_worded = _links(grid, found, evidence)
    require_whole_labels(grid, cells)
    cells, repeats = drop_totals(cells), grid.source.repeats
    guess_at_labels(grid, found, cells, is_map=grid.schema != PAIRS)
    paired, values, kind = (cells.texts[:, 0] >= 0) & (cells.texts[:, 1] >= 0), None, None
    if found.split:
        cells.refuse((cells.texts[:, 0] < 0) & (cells.texts[:, 1] >= 0), "the first name of the pair is missing")
    if is_worded:
        values = cells.numbers[:, 0]
    elif column is not None:
        values, kind = _kind_of(grid, found, cells, column, evidence)
    elif evidence.kind in ("penalty", "probability") and not paired.any():
        values, kind = np.zeros(len(paired)), evidence.kind
    elif evidence.kind in ("penalty", "probability"):
        warn(
            f"{grid.source.place()}there is no column of numbers to be the {evidence.kind}, so the pairs are conflicts"
        )
    chances, loops = kind == "probability", paired & (cells.texts[:, 0] == cells.texts[:, 1])
    if values is None and loops.sum() > 2 and loops.sum() >= 0.9 * len(np.unique(cells.texts[:, 0])):
        paired &= ~loops  # some lists name every key as its own neighbor
    rows = slice(None) if paired.all() else paired
    pairs, lines, values = cells.texts[rows], cells.lines[rows], None if values is None else values[rows]
    if values is not None and repeats:
        grid.notes.append(f"a repeated pair has the {repeats} of its values")
    elif values is not None and column is None and is_worded:
        wished, values = values, merge_repeats(np.sort(pairs, axis=1), values, "max", False)
        denied = np.flatnonzero(wished != values)
        if len(denied):
            both = " and ".join(show(cells.names[end]) for end in pairs[denied[0]])
            more = so_are_more(len(denied))
            warn(f"{grid.source.place(lines[denied[0]])}{both} are kept apart, though one wishes for the other{more}")
    labels = tuple(cells.names)
    storage = storage_from_pairs(
        labels, pairs, values, chances, lambda *at: grid.source.place(*lines[[*at]]), repeats, kind == "affinity"
    )
    return Instance(labels, storage, chances), kind, column


def _of_matrix(matrix: Matrix, grid: Grid, evidence: Evidence) -> tuple[Instance, str | None]:
    """Ticks, or 0 and 1 alone, are conflicts or wishes. Among other numbers a tick is a conflict."""
    labels, values, corner = tuple(matrix.labels), matrix.values, matrix.corner
    titles = [row.cells[0] for row in grid.records[:3] if len(row.cells) == 1 and row.line < matrix.lines.min()]
    kind = evidence.kind or next((each for each in ("penalty", "probability") if plain(corner)[:4] == each[:4]), None)
    evidence = replace(evidence, kind=kind, titles=titles, place=matrix.place())
    is_ticked = np.isposinf(values).any() and not np.nan_to_num(values, posinf=0).any() and matrix.has_ticks
    if kind == "none" or (kind in (None, "affinity") and (is_ticked or is_binary(values))):
        marked = np.nan_to_num(values) != 0
        pairs = np.argwhere(np.triu(marked | marked.T, 1))
        are_wishes = evidence.of_marks(corner, [corner]) == [TOGETHER]
        grid.notes.append(f"each mark is a {'wish' if are_wishes else 'conflict'}")
        return Instance(labels, storage_from_pairs(labels, pairs, -np.ones(len(pairs)) if are_wishes else None)), None
    values = symmetric(matrix, grid.notes)
    pairs = np.argwhere(np.triu(np.nan_to_num(values), 1))
    values = values[pairs[:, 0], pairs[:, 1]]
    numbers = values[values != np.inf] if matrix.has_ticks else values
    in_percent = any(cell.endswith("%") for row in grid.records[1:] for cell in row.cells[1:])
    kind = evidence.of_values(numbers, corner if pull_of(corner) else "", "the matrix", in_percent)
    if kind != "penalty" and matrix.has_ticks:
        values[values == np.inf] = 1
    chances = kind == "probability"
    storage = storage_from_pairs(
        labels, pairs, values, chances, lambda at: matrix.place(pairs[at, 0]), affinities=kind == "affinity"
    )
    return Instance(labels, storage, chances), kind


def _has_only_ends(grid: Grid, ends: list[int], value: int | None) -> bool:
    """Then there was no column to choose, provided that the table is known to hold pairs."""
    is_known = grid.header is None or any(grid.named(role) for role in grid.roles)
    is_known |= any(is_known_heading(heading) or pull_of(heading) for heading in grid.headings if heading)
    return is_known and len(ends) == 2 and set(grid.in_use()) <= {*ends, value}


def _may_be_matrix(grid: Grid) -> bool:
    if grid.layout or grid.declared:
        return False
    if grid.width < 5 and all(grid.named(role) for role in grid.roles[:2]):
        return False
    # The lists of a complete graph, numbered, make a triangle too.
    rows, keys = [row.cells for row in grid.body], set(grid.sample(0))
    is_list = len(keys) == len(rows) and all(len(set(row)) == len(row) and "" not in row for row in rows)
    return not (is_list and len(set(map(len, rows))) > 1 and len({c for row in rows for c in row} - keys) <= 1)


def _layouts(grid: Grid, is_known: IsKnown | None) -> Iterator[Iterator[Candidate]]:
    if grid.schema == PAIRS and not grid.declared and not grid.layout:
        yield under_pulls(grid) if is_known is None else on_a_roster(grid, is_known)
    yield from (in_columns(grid), in_ragged_rows(grid), in_rows(grid, worded_columns(grid)))


def read_pairs(source: Source, kind: str | None, schema: Schema = PAIRS, is_known: IsKnown | None = None) -> Instance:
    """`kind` is what the values are: "penalty", "probability", "affinity", "none" to ignore them, or None to tell.

    `is_known` says who is on the roster, where the pairs are of people who are listed elsewhere.
    """
    return read_with_tried_hints(lambda each: _read(each, kind, schema, is_known), source)


def _read(source: Source, kind: str | None, schema: Schema, is_known: IsKnown | None) -> Instance:
    if source.suffix == ".adjlist" and source.layout is None:
        source = replace(source, layout="lists")
    grid = Grid(source, schema, is_known and (lambda cell: names_any(cell, is_known)))
    grid.require(grid.records, "the file is empty")
    insist = source.layout == "matrix"
    matrix = find_matrix(grid, insist) if insist or _may_be_matrix(grid) else None
    are_listed = is_known is not None
    evidence = Evidence.of(grid, source, kind, are_listed)
    if matrix is not None:
        if not matrix.is_labelled and not insist and len(matrix.labels) < 4:
            grid.guess("I took these few rows for a matrix", "give --layout matrix if that is right, or --layout rows")
        (instance, kind), layout, used = _of_matrix(matrix, grid, evidence), "matrix", {}
    else:
        found = resolve(grid, "it is not clear which two columns hold the pairs", *_layouts(grid, is_known))
        layout, ends = found.layout, found.keys + found.members
        is_indexed = grid.header and not grid.declared and 0 in ends and not grid.heading(0) and grid.is_counter(0)
        if is_indexed and layout == "rows" and not all(map(grid.is_numeric, ends)):
            raise grid.error("the first column only counts the rows, and a pair needs two labels")
        instance, kind, value = _of_links(grid, found, evidence)
        used = {**found.places(schema), VALUE.name: value}
        if are_listed or _has_only_ends(grid, ends, value):  # what the headings mean is for `evidence` to judge
            grid.confirmed |= set(ends)
    if not are_listed:
        warn_of_near_twins(source, instance.labels)  # type: ignore[arg-type]
    elif instance.n and layout == "rows" and not all(map(grid.filled, ends)):
        warn(f"{source.place()}a column is empty, so there are no pairs")
    if kind is not None:
        grid.notes.append(f"the values are {kind[:-1]}ies")
    counts, pairs = tally(instance)
    counts.pop("penalties", None)
    report(grid, layout, used, counts, layout in ("matrix", "columns"), instance.labels, pairs)
    if source.originals:
        return replace(instance, labels=tuple(source.originals.get(str(label), label) for label in instance.labels))
    return instance


def pair_rows(instance: Instance) -> Iterator[Sequence[object]]:
    """Every vertex is declared first, which keeps their order."""
    storage, labels = storage_of(instance), text_labels(instance)
    if isinstance(storage, Product) and storage.is_unit and not instance.probabilities and not len(storage.bonds):
        yield "u", "v"
        yield from ((label, None) for label in labels)
        yield from ((labels[u], labels[v]) for u, v in storage.conflicts.tolist())
        return
    if isinstance(storage, Sparse):
        pairs = np.concatenate([storage.conflicts, storage.bonds, storage.pairs])
        values = np.r_[np.full(len(storage.conflicts), np.inf), np.full(len(storage.bonds), -np.inf), storage.values]
    else:
        matrix = instance.to_matrix()
        pairs = np.argwhere(np.triu(matrix))
        values = matrix[tuple(pairs.T)]
    yield "u", "v", "probability" if instance.probabilities else "penalty"
    yield from ((label, None, None) for label in labels)
    values = -np.expm1(-values) if instance.probabilities else values
    yield from ((labels[u], labels[v], value) for (u, v), value in zip(pairs.tolist(), values.tolist(), strict=True))


def text_labels(instance: Instance) -> list[str]:
    labels = [str(label) for label in instance.labels]
    if len({label.strip() for label in labels} - {""}) < len(labels):
        raise InputError("a label is empty, or two are the same as text, so a table could not hold them")
    return labels
