"""Tables of pairs, in any layout, as instances: conflicts alone, or a penalty or a probability for each pair."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import Array, Floats
from ...model.build import storage_from_pairs
from ...model.errors import InputError, show, warn
from ...model.instance import Instance, storage_of
from ...model.repeats import merge_repeats
from ...model.storage import Product, Sparse
from ..source import LAYOUTS, Source
from ..tables.account import report
from ..tables.grid import Grid
from ..tables.halves import symmetric
from ..tables.lists import names_any
from ..tables.matrices import Matrix, find_matrix, is_binary
from ..tables.pairing import Pairing, read_pairing
from ..tables.pulls import TOGETHER, is_known_heading, pull_of
from ..tables.roles import Role, plain
from ..tables.scanning import Cells
from ..tables.schema import Schema
from ..tables.slips import require_whole_labels, warn_of_near_twins
from ..tables.strays import drop_totals
from .meaning import VALUE, Evidence
from .network import pairs_in_words
from .wishes import IsKnown, ends_in_words, read_partners, value_column, with_words, word_column

_NOUNS = "vertex node label id item exam course region name task point protein gene guest person country state county"
_FROM = "u source src i first left tail fromnode origin von quelle van de origen origine region guest person"
_TO = "v target dst dest destination j second right head tonode nach ziel naar vers cible destino"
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


def _headings(grid: Grid, pairing: Pairing) -> list[str]:
    """Of the key, and then of its partners."""
    ends = [] if pairing.key is None else [pairing.key, *pairing.partners]
    return ["".join(grid.headings[i : i + 1]) for i in ends] or ["", ""]


def _find_pairing(grid: Grid, ends: tuple[Role, Role], evidence: Evidence, is_known: IsKnown | None) -> Pairing:
    kind, columns = evidence.kind, ends_in_words(grid, is_known) if ends == ENDS else []
    value = value_column(grid, columns) if kind != "none" else None
    words = word_column(grid, columns, evidence, value) if columns and kind != "none" else None
    is_valued = len(columns) == 2 and (words, value) != (None, None)
    if columns and not is_valued:
        return read_partners(grid, columns, evidence, is_known)
    if columns:
        grid.source = replace(grid.source, columns={r.name: (i + 1,) for r, i in zip(ends, columns, strict=True)})
    pairing = read_pairing(grid, *ends, VALUE, kind != "none" and words is None)
    if kind == "none" or pairing.value is not None:
        return pairing
    if not columns and pairing.key is not None:
        words = word_column(grid, [pairing.key, *pairing.partners], evidence)
    if words is not None:
        return with_words(grid, pairing, words, evidence)
    key, *partners = _headings(grid, pairing)
    pulls = set(evidence.of_marks(key, partners))
    if len(pulls) > 1 and pairing.key is not None:
        return read_partners(grid, [pairing.key, *pairing.partners], evidence, is_known)
    return replace(pairing, penalties=np.full(len(pairing.cells.lines), -1.0)) if TOGETHER in pulls else pairing


def _values(grid: Grid, pairing: Pairing, paired: Array, evidence: Evidence) -> tuple[Floats | None, str | None]:
    """Those of the `paired` rows, and their kind."""
    cells, kind = pairing.cells, evidence.kind
    if pairing.penalties is not None:
        return pairing.penalties[: len(paired)][paired], "penalty"
    if pairing.value is None:
        if kind in ("penalty", "probability") and not paired.any():
            return np.empty(0), kind
        if kind in ("penalty", "probability"):
            warn(f"{grid.source.place()}there is no column of numbers to be the {kind}, so the pairs are conflicts")
        return None, None
    empty = np.isnan(cells.numbers[:, 0])
    cells.refuse(~paired & ~empty, "there is a value, but a label is missing")
    values = cells.numbers[:, 0] if paired.all() else cells.numbers[paired, 0]
    heading = "".join(grid.headings[pairing.value : pairing.value + 1])
    in_percent = any(cell.endswith("%") for cell in grid.sample(pairing.value)[:1])
    what = f"the column {show(heading)}" if heading else f"with no header, column {pairing.value + 1}"
    # A column that the user chose holds amounts, whatever its heading.
    is_amount = VALUE.name in grid.source.columns and VALUE.rank(heading) is None and pull_of(heading) is None
    given = values[~np.isnan(values)] if empty.any() else values
    evidence = replace(evidence, place=cells.place(0) if len(paired) else "")
    key, partner, *_ = _headings(grid, pairing)
    if len(given) == len(values) or any(map(pull_of, (heading, key, partner))):
        kind = evidence.of_values(given, "" if is_amount else heading, what, in_percent, (key, partner))
    if kind != "affinity":
        cells.refuse(paired & empty, "the pair has no value; write inf (or probability 1) for a conflict, or 0")
    values = values / 100 if "%" in heading and not in_percent else values
    return np.where(np.isnan(values), 1, values) if empty.any() else values, kind


def _of_pairing(grid: Grid, pairing: Pairing, evidence: Evidence) -> tuple[Instance, str | None]:
    cells, repeats = drop_totals(pairing.cells), grid.source.repeats
    pairing = replace(pairing, cells=cells)
    paired = (cells.texts[:, 0] >= 0) & (cells.texts[:, 1] >= 0)
    values, kind = _values(grid, pairing, paired, evidence)
    chances = kind == "probability"
    loops = paired & (cells.texts[:, 0] == cells.texts[:, 1])
    if values is None and loops.sum() > 2 and loops.sum() >= 0.9 * len(np.unique(cells.texts[:, 0])):
        paired &= ~loops  # some lists name every key as its own neighbor
    rows = range(len(paired)) if paired.all() else np.flatnonzero(paired)
    pairs = cells.texts if paired.all() else cells.texts[paired]
    if values is not None and repeats and len(pairs):
        values = merge_repeats(np.sort(pairs, axis=1), values, repeats, chances)
        grid.notes.append(f"a repeated pair has the {repeats} of its values")
    elif values is not None and pairing.penalties is not None and pairing.value is None:
        wished, values = values, merge_repeats(np.sort(pairs, axis=1), values, "max", False)
        if len(denied := np.flatnonzero(wished != values)):
            both = " and ".join(show(cells.names[end]) for end in pairs[denied[0]])
            more = f" (so are {len(denied) - 1:,} more)" * (len(denied) > 1)
            warn(f"{cells.place(rows[denied[0]])}{both} are kept apart, though one wishes for the other{more}")
    labels = tuple(cells.names)
    storage = storage_from_pairs(
        labels, pairs, values, chances, lambda *at: cells.place(*(rows[i] for i in at)), affinities=kind == "affinity"
    )
    return Instance(labels, storage, chances), None if pairing.penalties is not None else kind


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


def _warn_if_two_kinds(cells: Cells) -> None:
    """On a map, some region is also another's neighbor."""
    pairs = cells.texts[(cells.texts >= 0).all(axis=1)]
    if len(np.unique(pairs[:, 0])) > 3 and not np.isin(pairs[:, 1], cells.texts[:, 0]).any():
        both = " and ".join(show(cells.names[code]) for code in pairs[0])
        warn(f"{cells.source.place()}the two columns share no label; check that {both} are not a name and a code")


def _has_only_ends(grid: Grid, pairing: Pairing) -> bool:
    """Then there was no column to choose, provided that the table is known to hold pairs."""
    is_known = grid.header is None or any(grid.named(role, range(grid.width)) for role in grid.schema.roles)
    is_known |= any(is_known_heading(heading) or pull_of(heading) for heading in grid.headings if heading)
    return (
        is_known
        and len(pairing.partners) == 1
        and set(grid.in_use()) <= {pairing.key, *pairing.partners, pairing.value}
    )


def _may_be_matrix(grid: Grid, ends: Sequence[Role]) -> bool:
    if grid.source.layout or grid.source.columns or grid.source.suffix == ".adjlist":
        return False
    columns = range(grid.width)
    if grid.width < 5 and all(grid.named(role, columns) for role in ends):
        return False
    # The lists of a complete graph, numbered, make a triangle too.
    rows, keys = [row.cells for row in grid.body], set(grid.sample(0))
    is_list = len(keys) == len(rows) and all(len(set(row)) == len(row) and "" not in row for row in rows)
    return not (is_list and len(set(map(len, rows))) > 1 and len({c for row in rows for c in row} - keys) <= 1)


def read_pairs(source: Source, kind: str | None, schema: Schema = PAIRS, is_known: IsKnown | None = None) -> Instance:
    """`kind` is what the values are: "penalty", "probability", "affinity", "none" to ignore them, or None to tell.

    `is_known` says who is on the roster, where the pairs are of people who are listed elsewhere.
    """
    grid = Grid(source, schema, is_known and (lambda cell: names_any(cell, is_known)))
    ends = schema.roles[0], schema.roles[1]
    grid.require(grid.records, "the file is empty")
    insist = source.layout == "matrix"
    matrix = find_matrix(grid, insist) if insist or _may_be_matrix(grid, ends) else None
    are_listed = is_known is not None
    evidence = Evidence.of(grid, source, kind, are_listed)
    if matrix is not None:
        if not matrix.is_labelled and not insist and len(matrix.labels) < 4:
            grid.guess("I took these few rows for a matrix", "give --layout matrix if that is right, or --layout rows")
        (instance, kind), layout, used = _of_matrix(matrix, grid, evidence), "matrix", {}
    else:
        pairing = _find_pairing(grid, ends, evidence, is_known)
        require_whole_labels(pairing.cells)
        if ends != ENDS:
            _warn_if_two_kinds(pairing.cells)
        (instance, kind), layout = _of_pairing(grid, pairing, evidence), pairing.layout
        used = {ends[0].name: pairing.key, ends[1].name: pairing.partners, VALUE.name: pairing.value}
        if are_listed or _has_only_ends(grid, pairing):  # what the headings mean is for `evidence` to judge
            grid.confirmed |= {pairing.key or 0, *pairing.partners}
    if not are_listed:
        warn_of_near_twins(source, instance.labels)  # type: ignore[arg-type]
    if kind is not None:
        grid.notes.append(f"the values are {kind[:-1]}ies")
    counts = {"vertices": instance.n, "conflicts": len(storage_of(instance).conflicts)}
    report(grid, layout, used, counts, layout in ("matrix", "columns"), instance.labels, pairs_in_words(instance))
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
