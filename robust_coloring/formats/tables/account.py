"""How a reading is known: declared by an option, recognized by its headings, or guessed.

This is judged from the columns that were used, and not from the way that they were found. So no reader can guess
without saying so.
"""

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from ...model.errors import counted, show, show_some, warn
from ..reading import FIRST_FEW, Reading, record, set_preview
from .frames import IN_CELL
from .grid import SHARED, Grid
from .headers import shape
from .marks import tick_of
from .resolver import Known, Places, declaring, how_known
from .roles import Role, heads_a_counter, noun_in, stem, words_of
from .scanning import Record

_NAMING = ("name", "id", "label", "from")  # the roles that name a table's own things
# Headings above a yes or a no.
_PRESENCE = {"rsvp", "attending", "attends", "coming", "present", "available", "active", "is"}
_PRESENCE |= {"enrolled", "registered", "takes", "taking", "selected"}
_STANDING = {"status", "state", "response", "reply", *_PRESENCE}
_FURTHER = re.compile(r"(?i)elective|option|resit|retake|backlog|arrear|additional")
_GONE = re.compile(
    r"withdr[ae]wn?|dropped|cancell?ed|declined|regrets|absent|inactive|unavailable|closed|not (attending|coming)"
)


def _is_guessed(grid: Grid, role: Role, places: Places) -> bool:
    settled = grid.confirmed.union(*(places.get(name, ()) for name in grid.declared))
    columns = [i for i in places.get(role.name, ()) if i < grid.width and i not in settled]
    if columns and how_known(grid, role, columns[0]) >= Known.RECOGNIZED:
        columns = list(filter(grid.heading, columns))  # a list runs on beyond its heading
    return any(how_known(grid, role, i) < Known.RECOGNIZED for i in columns)


def _in_words(grid: Grid, columns: list[int]) -> str:
    return f"{'columns' if columns[1:] else 'column'} {show_some(map(grid.name, columns), 4)}"


def _is_as_defined(grid: Grid, places: Places) -> bool:
    """With no header, and just the columns that the format has, in its order."""
    in_order = [i for role in grid.roles for i in places.get(role.name, ())]
    return grid.header is None and grid.schema.has_order and in_order == list(range(max(grid.width, len(in_order))))


def _row_in_words(grid: Grid, places: Places) -> str:
    row, said = max(grid.body[:5], key=lambda row: sum(map(bool, row.cells))), []
    for role, columns in places.items():
        cells = [row.cell(i).replace(IN_CELL, " ") for i in columns if row.cell(i)]
        if cells:
            said.append(f"{role} = {show_some(cells, 4)}")
    return f"line {row.line} has {', '.join(said)}"


def _guessed_roles(grid: Grid, layout: str, places: Places) -> Places:
    if layout == "rows" and _is_as_defined(grid, places):
        return {}
    if layout != "rows" and layout == grid.layout and (grid.declared or grid.schema.has_order):
        return {}
    return {role.name: places[role.name] for role in grid.roles if _is_guessed(grid, role, places)}


def _is_header_guessed(grid: Grid, layout: str, places: Places) -> bool:
    if layout not in ("rows", "lists") or not grid.body:
        return False
    if grid.top.is_unclear:
        cells = grid.body[0].cells
        cause = f"{show_some(cells, 3)} may be {'headings' if cells[1:] else 'a heading'} or a row like the others"
        raise grid.doubt(cause, ["--header", "--no-header"])
    headings = [(role, grid.headings[i]) for role in grid.roles for i in places.get(role.name, ()) if i < grid.width]
    return grid.top.is_guess and not any(role.recognizes(text) and not text.isdecimal() for role, text in headings)


def _guess_at_roles(grid: Grid, layout: str, places: Places, example: str) -> None:
    """One guess tells of the header and of the columns, since a mistake in either shows in the same row."""
    guessed = _guessed_roles(grid, layout, places)
    told, options, otherwise = [], list[str](), "choose other columns"
    if _is_header_guessed(grid, layout, places):
        first, kind = (grid.header, "headings") if grid.header else (grid.body[0], "a row like the others")
        told.append(f"line {first.line} ({show_some(first.cells, 3)}) for {kind}")
        options, otherwise = (["--header"], "give --no-header") if grid.header else (["--no-header"], "give --header")
    if guessed:
        told += [f"{_in_words(grid, columns)} for {show(role)}" for role, columns in guessed.items()]
        named = [role.name for role in grid.roles if role.name in guessed or role.required]
        options.append(declaring(grid, layout, {role: places[role] for role in named if role in places}))
    if told and grid.body:
        what = f"I took {', and '.join(told)}: {example or _row_in_words(grid, places)}"
        advice = f"give {' '.join(options)} if that is right, or {otherwise}"
        grid.guess(what, advice, None, chain(*guessed.values()))


def _guess_at_titles(grid: Grid, header: Record) -> None:
    """What stands above the header is passed over, which is a guess if it looks like the rows below."""
    labels = {cell for row in grid.body for cell in row.cells if cell}
    for row in grid.records:
        if row.line < header.line and len(row.cells) >= len(header.cells) > 1 and labels.intersection(row.cells):
            told = f"I took line {header.line} for the headings, and passed over {show_some(row.cells, 3)} above it"
            grid.guess(told, "remove the line if that is right, or put the headings first", row.line)
            return


def _pieces(cells: Iterable[str]) -> list[str]:
    return [piece for cell in cells for piece in re.split(r"\s*[,;|\x1f]\s*", cell) if piece] or [""]


def _is_more_of(grid: Grid, role: Role, spare: int, used: list[int]) -> bool:
    """Whether a column that was left out looks like those that the role has."""
    heading, cells, is_numeric = grid.headings[spare], grid.some(spare), grid.is_numeric(spare)
    if is_numeric != grid.is_numeric(used[0]) or not cells or any(cells == grid.sample(i) for i in used):
        return False
    if heading and heading == grid.headings[used[0]]:
        return True  # a second table may stand beside the first
    if role.numeric:
        is_named = role.rank(heading) is not None or (role.name == "value" and not heads_a_counter(heading))
        return is_numeric and is_named and not grid.is_counter(spare) and grid.distinct(spare) > 1
    if not role.several or any(grid.named(other, [spare]) for other in grid.roles if other != role):
        return False
    own, cells = _pieces(chain(*map(grid.sample, used))), _pieces(cells)
    is_shared = not is_numeric and len({*own} & {*cells}) >= max(SHARED * len(set(cells)), 1)
    if is_shared or (heading and stem(heading) == stem(grid.headings[used[0]])):
        return True
    # With other labels, it must have their form and not follow from them, as a title follows from its code.
    is_coded = not is_numeric and all(re.search(r"\d", cell) and len(cell) in map(len, own) for cell in cells)
    is_named = role.is_named_by(heading) or (not is_numeric and role.rank(heading) is not None)
    is_further = _FURTHER.search(heading) and not is_numeric and tick_of(cells[0]) is None
    is_alike = set(map(shape, cells)) <= set(map(shape, own))
    is_free = not grid.determines(used[0], spare) or (is_further and grid.is_key(used[0]))
    return bool(is_alike and is_free and (is_named or is_further or (is_coded and len(set(cells)) < len(cells))))


def _guess_at_spare_columns(grid: Grid, places: Places, spare: list[int]) -> None:
    for role in grid.roles:
        used = [i for i in places.get(role.name, ()) if i < grid.width]
        if not used or role.name in grid.declared:
            continue
        more = [i for i in spare if _is_more_of(grid, role, i, used)]
        if more:
            told = f"I took {_in_words(grid, used)} for {show(role.name)} and left out {_in_words(grid, more)}"
            told += f", which has {show(grid.some(more[0])[0])}"
            other = grid.option(**{role.name: sorted(used + more) if role.several else more[0]})
            grid.guess(told, f"give {grid.option(**{role.name: used})} if that is right, or {other}", None, more)


def _warn_of_withdrawn(grid: Grid, column: int) -> None:
    """An ignored column may say that some rows no longer count."""
    words = set(words_of(grid.headings[column]))
    if not (words & _STANDING or any(_GONE.fullmatch(cell.lower()) for cell in grid.sample(column))):
        return
    texts, noes = grid.texts(column), ("no", "n", "false", "0") if words and words <= _PRESENCE else ()
    gone = {text for text in set(texts) if text.lower() in noes or _GONE.fullmatch(text.lower())}
    rows = [row for row, text in enumerate(texts) if text in gone]
    if rows:
        says = f"{show(grid.name(column))} says {show(texts[rows[0]])}"
        more = f", and the like in {counted(len(rows) - 1, 'more row')}" if rows[1:] else ""
        place = grid.source.place(grid.lines[rows[0]])
        warn(f"{place}{says}{more}; every row is used, so remove any that do not count")


def report(
    grid: Grid,
    layout: str,
    used: Mapping[str, Any],
    counts: Mapping[str, int],
    whole: bool = False,
    names: Iterable[Hashable] | None = None,
    pairs: str = "",
    lines: Mapping[Any, int] | None = None,
    example: str = "",
) -> None:
    """Accounts for every column, announces the guesses and records the reading.

    `used` gives each role its column or its list of columns. With `whole`, no column counts as ignored.
    `names` are the labels, if they are not simply the cells of the column that names the records.
    `lines` gives the line of each label, where each has a row. `example` tells a row back in the reader's own words.
    """
    source = grid.source
    lists = {role: [given] if isinstance(given, int) else given for role, given in used.items()}
    places = {role: list(columns) for role, columns in lists.items() if columns}
    taken = {i for columns in places.values() for i in columns}
    source.require_sound(source.flaws if whole or layout != "rows" else sorted(taken))
    spare = [] if whole else [i for i in grid.in_use() if i not in taken]
    _guess_at_roles(grid, layout, places, example)
    if grid.header and layout in ("rows", "lists"):
        _guess_at_titles(grid, grid.header)
    explained = grid.confirmed.union(*(guess.columns for guess in grid.guesses))
    _guess_at_spare_columns(grid, places, [i for i in spare if i not in explained])
    guessed = tuple(sorted({i for guess in grid.guesses for i in guess.columns}))
    preview = replace(grid.preview(), layout=layout, places={r: tuple(c) for r, c in places.items()}, guessed=guessed)
    set_preview(preview)
    for guess in grid.guesses:
        guess.announce(source.strict)
    for flaw in source.flaws.values():
        warn(f"{source.name}, {flaw.partition(';')[0]}, in a column that is ignored")
    for column in spare if grid.header else ():
        _warn_of_withdrawn(grid, column)
    kind = source.made_from or {"\t": "tsv", " ": "text"}.get(grid.delimiter, "csv")
    headings = {role: [grid.name(i) for i in columns] for role, columns in places.items()}
    columns = {role: each[0] if len(each) == 1 and role != "coordinate" else each for role, each in headings.items()}
    ignored = tuple(grid.headings[i] or f"column {i + 1}" for i in spare)
    naming = next((places[role] for role in _NAMING if role in places), [])
    if names is None:
        names = lines or (" ".join(row.cells[i] for i in naming if i < len(row.cells)) for row in grid.body if naming)
    first = tuple(map(str, islice(names, FIRST_FEW)))
    noun = noun_in(grid.headings[naming[0]]) if naming and naming[0] < grid.width else ""
    reading = Reading(source.name, kind, layout, columns, ignored, counts, (*grid.notes,), first, noun, pairs)
    reading = replace(reading, guesses=tuple(grid.guesses), preview=preview)
    record(reading if lines is None else replace(reading, table=grid, lines=lines))
