"""The readings of a table whose two ends are of different kinds, as students and exams are.

The schema's first role is the person, and its second is what people belong to.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from ...model.errors import show, warn
from .grid import SHARED, Grid, is_gap
from .headers import comes_back, shape
from .lists import IN_WORDS, Split, columns_below, read_links, splitter, top_of_columns
from .people import name_parts
from .resolver import Candidate, Fit, narrowed, resolve
from .roles import Role, plain, stem, words_of
from .scanning import Cells
from .slips import require_whole_labels
from .strays import drop_totals
from .ticks import in_ticks, read_ticks

_IDENTIFIER = Role("id", "number code uid username login")
_FIELD = Role("subject", "subj dept department prefix")
_CATALOG = Role("catalog", "catalognbr catalogue coursenumber courseno coursenum crsnum")
_MOST_GROUPS = 15  # that a person joins on average; with more, the key is plainly a group
_CODE = re.compile(r"[^\W\d_]{2,6}[ _-]?\d{2,4}[A-Za-z]?")  # how groups are often named: CS101
_WHEN = re.compile(r"\b(\d\d?:[0-5]\d|\d\d?/\d\d?/\d{2,4}|\d{4}-\d\d-\d\d)\b")
_PERSONAL = re.compile(r"[A-Za-z]?\d{6,}[A-Za-z]?|[Ss]\d+|\S+@\S+")  # and people: 20260017


def _in_columns(grid: Grid) -> Iterator[Candidate]:
    """Headings that never come back, above columns that share their labels and never repeat one."""
    (person, group), top = grid.roles, top_of_columns(grid)
    if grid.layout != "columns":
        headings = [] if grid.layout or grid.declared else list(columns_below(grid))
        is_named = any(plain(h) == group.name or (person.is_named_by(h) and "9" not in shape(h)) for h in headings)
        if not top or len(grid.records) < 3 or is_named or any(comes_back(grid.source, top, h) for h in headings[:30]):
            return
        columns = range(len(headings))
        grid.fetch(columns)
        shares = [any(grid.overlap(i, j) for j in columns if j != i) for i in columns[:10]]
        is_ragged = len(set(map(grid.filled, columns))) > 1
        if 2 * sum(shares) <= len(shares) or not (is_ragged or (shares[2:] and shares[0])):
            return
    yield Candidate("columns", [], [], Fit.FRAMED, is_turned=not (top and all(map(person.is_named_by, top.cells))))


def _numbered_run(grid: Grid) -> list[int]:
    """Columns under one heading, as in Course 1, Course 2."""
    stems: dict[str, list[int]] = {}
    for i, heading in enumerate(grid.headings):
        if stem(heading) and (re.search(r"\d", heading) or grid.headings.count(heading) > 1):
            stems.setdefault(stem(heading), []).append(i)
    runs = [run for run in stems.values() if len(run) > 1]
    named = [run for run in runs if any(grid.named(role, run) for role in grid.roles)]
    return max(named or runs, key=lambda run: sum(map(grid.distinct, run))) if named or len(runs) == 1 else []


def _ragged_run(grid: Grid) -> list[int]:
    """Cells with no headings that run on along their rows: after a key, after a key and a name, or from the start."""
    lengths, keys = {len(row.cells) for row in grid.body}, grid.sample(0)
    second, later = set(grid.sample(1)), {cell for row in grid.body for cell in row.cells[2:]}
    is_numbered = all(map(str.isdecimal, keys))
    # In rows of one length, small numbers overlap by chance, as a student's number and a grade do.
    may_be_keyless = len(lengths) > 1 or not is_numbered or all(len({*r.cells}) == grid.width for r in grid.body)
    may_be_keyless &= not (grid.header or grid.declared or grid.layout or (is_numbered and grid.is_key(0, 1)))
    is_json = grid.source.made_from == "json"
    if is_json and grid.width == 1:
        return [0]
    if (grid.width < 3 and not (is_json and may_be_keyless)) or any(grid.headings[2:]):
        return []
    if may_be_keyless and len((second | later).intersection(keys)) >= SHARED * len(set(keys)):
        return list(range(grid.width))
    shapes = set(map(shape, second))
    is_coded = shapes <= set(map(shape, later)) and all("9" in each and "a" in each for each in shapes)
    is_alike = is_coded or not later.isdisjoint(second)
    if grid.width > 2 and (grid.layout == "lists" or (grid.is_key(0) and len(lengths) > (1 if is_alike else 2))):
        has_names = not is_alike and len(second) > max(0.9 * len(grid.body), 9)
        return list(range(2 if has_names else 1, grid.width))
    return []


def _shared_run(grid: Grid) -> list[int]:
    """Columns that draw on the same labels, beside a key that has one row."""
    free = grid.in_use()
    pool = [i for i in free if grid.distinct(i) > 1 and not grid.is_counter(i)][:40]
    if all(grid.named(role, free) for role in grid.roles):  # numbers that are named overlap by chance
        pool = [i for i in pool if i not in grid.named(grid.roles[0], free)]
    linked = [pair for pair in combinations(pool, 2) if grid.overlap(*pair) >= SHARED and grid.agreement(*pair) < 0.02]
    run = {i for pair in [pair for pair in linked if not grid.is_numeric(pair[0])] or linked for i in pair}
    keys = [i for i in free if i not in run and grid.distinct(i) >= 0.9 * len(grid.lines)]
    keys = [i for i in keys if not grid.named(grid.roles[0], free) or grid.named(grid.roles[0], [i])]
    if not (run and keys):
        return []
    return [i for i in free if i in run or (i > min(run) and not grid.heading(i) and i not in keys)]


def _has_namesakes(grid: Grid, key: int, run: list[int]) -> bool:
    """Someone's second row would list other things, or be a copy. Rows that overlap in part are two people's."""
    first: dict[str, set[str]] = {}
    for name, *cells in zip(grid.texts(key), *map(grid.texts, run), strict=True):
        own = {cell for cell in cells if not is_gap(cell)}
        if name and "9" not in shape(name) and first.setdefault(name, own) != own and first[name] & own:
            return True
    return False


def _keys_beside(grid: Grid, members: list[int]) -> list[int]:
    """The column that tells most rows apart, or a first and a last name. None if rows go by their places."""
    roles, free = grid.roles, [i for i in grid.in_use() if i not in members]
    chosen = [i for role in roles for i in grid.chosen(role) if i in free]
    if chosen:
        return chosen
    named, parts = [i for role in roles for i in grid.named(role, free)], name_parts(grid, free)
    if parts and set(named) <= set(parts) and len(set(grid.joined(parts))) >= max(map(grid.distinct, free)):
        return parts
    rows, finest = len(grid.lines), sorted(named + free, key=lambda i: -grid.distinct(i))[:1]
    key = max(named, key=grid.distinct, default=None)
    if key is None or grid.distinct(key) >= 0.7 * rows:
        return finest
    # A key that repeats this often has several rows, unless a number tells its namesakes apart.
    unique = [i for i in grid.named(_IDENTIFIER, free) if grid.distinct(i) == rows and not grid.named(roles[1], named)]
    if unique and grid.is_counter(unique[0]) and grid.sample(unique[0])[0] in "01":
        either = (grid.option(**{roles[0].name: i}) for i in (unique[0], key))
        raise grid.doubt(f"rows with the same name may be one {roles[0].name} or several", either)
    return unique[:1] or [key]


def _in_a_run(grid: Grid) -> Iterator[Candidate]:
    """Several columns that list the same things."""
    person, group = grid.roles
    run = grid.chosen(group)
    if len(run) < 2 and (len(grid.declared) > 1 or grid.layout == "rows"):
        return
    if len(run) < 2:
        run = _ragged_run(grid)
        if run:
            yield Candidate("lists", [0] if run[0] else [], run, Fit.FRAMED)
            return
        run = _numbered_run(grid) or _shared_run(grid)
    if not run:
        return
    keys = _keys_beside(grid, run)
    if keys and not grid.declared:
        is_named = any(grid.mentioning(role, keys) for role in (person, group))
        if not is_named and len(run) == 2 and keys[0] > run[1] and grid.is_numeric(keys[0]):
            cause = f"this looks like pairs of {group.name}s with a value, which `solve` reads"
            raise grid.doubt(cause, [grid.option(**{person.name: keys}) + f" if that names the {person.name}"])
        if not is_named and grid.distinct(keys[0]) < 0.9 * len(grid.lines):
            keys = []
        elif len(keys) == 1 and grid.named(person, keys) and _has_namesakes(grid, keys[0], run):
            grid.notes.append(f"names repeat, and each row is taken for another {person.name}")
            keys = [i for i in grid.in_use() if i not in run and grid.distinct(i) == len(grid.lines)][:1]
    splits = (_splitter(grid, keys[0], i) for i in run if keys and i in grid.chosen(group))
    yield Candidate("lists", keys, run, Fit.FRAMED, next(filter(None, splits), None))


def _holds_times(grid: Grid, column: int) -> bool:
    return all(map(_WHEN.match, grid.sample(column)))


def _splitter(grid: Grid, key: int, column: int) -> Split | None:
    """A cell is a list if each key has one row and the pieces come back."""

    def fits(separator: str, lists: list[list[str]]) -> bool:
        long = [each for each in lists if len(each) > 1]
        pieces = Counter(piece for each in {*map(tuple, lists)} for piece in each)
        shapes, lengths = set(map(shape, pieces)), set(map(len, lists))
        if not long or (separator in "/:" and "a" in shapes) or (separator in IN_WORDS and _holds_times(grid, column)):
            return False
        if grid.layout == "lists":
            return True
        is_two_words = lengths == {2} and shapes == {"a"} and {e[0] for e in long}.isdisjoint(e[1] for e in long)
        if (separator == " " and "a" in shapes) or (separator == "," and is_two_words):
            return False  # a title, or a surname and a first name
        alone = {each[0] for each in lists if len(each) == 1}
        if 2 * sum(piece in alone for each in long for piece in each) > sum(map(len, long)):
            return True
        is_keyed, recurs = grid.distinct(key) >= 0.9 * grid.filled(key), max(pieces.values()) > 1
        if separator in IN_WORDS:
            return is_keyed and len(shapes) <= 2 and (recurs or len(lengths) > 1)
        return is_keyed and (separator != "," or recurs or (len(lengths) > 1 and 2 * len(long) > len(lists)))

    return splitter(grid, column, fits)


def _in_one_cell(grid: Grid) -> Iterator[Candidate]:
    named = [i for role in grid.roles for i in grid.chosen(role) or grid.mentioning(role)]
    for column in dict.fromkeys(named if len(named) > 1 else grid.in_use()):
        keys = _keys_beside(grid, [column]) if re.search(r"\W", "".join(grid.sample(column))) else []
        split = _splitter(grid, keys[0], column) if keys and grid.layout != "rows" else None
        if split:
            # A blank parts words more often than it parts a list.
            lean = 2 if len(split("a b")) == 1 else 1
            yield Candidate("lists", keys, [column], Fit.LISTED, split, lean + column / grid.width)


def _people(grid: Grid, free: list[int]) -> list[list[int]]:
    """The columns that are headed as people's names or numbers, or one that tells their namesakes apart."""
    person, group = grid.roles
    named, parts = grid.named(person, free), name_parts(grid, free)
    if parts and set(named) <= set(parts):
        return [sorted(parts)]
    for i in free:
        for j in named if i not in named and not grid.named(group, [i]) else ():
            is_finer = max(map(grid.distinct, named)) < grid.distinct(i) < 0.9 * len(grid.lines)
            if is_finer and not grid.is_numeric(j) and grid.filled(i) >= grid.filled(j) and grid.determines(i, j):
                return [[i]]
    return [[i] for i in narrowed(named, [lambda i: grid.distinct(i) > 1])]


def _groups(grid: Grid, free: list[int]) -> list[list[int]]:
    """The columns that are headed as groups, or the two that name one only together, as MATH and 101 do."""
    group = grid.roles[1]
    named, parts = grid.named(group, free), grid.named(_FIELD, free)[:1] + grid.named(_CATALOG, free)[:1]
    exact = [[i] for i in named if plain(grid.heading(i)) == group.name]
    if exact:
        return exact + [[i] for i in named if [i] not in exact and grid.distinct(*exact[0]) == 1]
    return [parts] if list(map(grid.is_numeric, parts)) == [False, True] else [[i] for i in named]


def _in_rows(grid: Grid) -> Iterator[Candidate]:
    """A link a row. Other columns count the rows, or follow from one of the two ends."""
    chosen, rows = list(map(grid.chosen, grid.roles)), len(grid.lines)
    free = [i for i in grid.in_use() if i not in chosen[0] + chosen[1]]
    people = [chosen[0]] if chosen[0] else _people(grid, free)
    groups = [chosen[1]] if chosen[1] else _groups(grid, [i for i in free if [i] not in people])
    known = [i for end in people + groups for i in end]
    tests = [
        lambda i: not _holds_times(grid, i),
        lambda i: not any(re.fullmatch(r"\d+[.,]\d+", cell) for cell in grid.sample(i)),
        lambda i: grid.distinct(i) > 1,
        lambda i: not grid.is_counter(i),
        lambda i: grid.distinct(i) < rows,
    ]
    wanted = 1 if known else 2
    pool = narrowed([i for i in free if i not in known], tests, wanted)
    ranked = known + sorted(pool, key=lambda i: -grid.distinct(i))[:30]
    tests = [lambda i: not any(grid.distinct(j) < rows and grid.determines(j, i) for j in ranked[: ranked.index(i)])]
    others = [] if people and groups else narrowed(ranked[len(known) :], tests, wanted)
    if people and not groups and grid.distinct(people[0][0]) == rows:
        # Each has one row, so no single column could show a clash.
        run = [i for i in sorted(pool) if not grid.is_numeric(i) and grid.distinct(i) < rows]
        if len(run) > 1:
            yield Candidate("lists", people[0], run, Fit.LISTED)
        if len(pool) > 1 and all(map(grid.is_numeric, pool)):
            return  # a sheet of marks
    for who, what in product(people or [[i] for i in others], groups or [[i] for i in others]):
        if set(who) & set(what) or (not known and who > what):
            continue
        fit = Fit.POSSIBLE
        if len(ranked) > 2 and not grid.determines(who[0], what[0]) and grid.distinct(what[0]) > 1:
            # A link is seldom given twice, but a person often has one grade twice.
            fit = Fit.LIKELY if (people and groups) or grid.combinations(who[0], what[0])[0] >= 0.98 * rows else fit
        is_turned = len(what) > 1 or (len(who) == 1 and what < who)
        keys, members = (what, who) if is_turned else (who, what)
        yield Candidate("rows", keys, members, fit, is_turned=is_turned)


def _lean(grid: Grid, cells: Cells) -> int:
    """1 if the keys look like the people, -1 if they look like the groups, and 0 if either may be.

    People are many and each joins a few groups. Groups are fewer and larger.
    """
    links = cells.texts[(cells.texts >= 0).all(axis=1)]
    ends = [[cells.names[code] for code in np.unique(end).tolist()] for end in links.T]
    if len(links) and all(role.is_named_by(end[0]) for role, end in zip(grid.roles, ends[::-1], strict=True)):
        return -1  # the labels say what they are, as "Course 7" and "Student 12" do
    if len(links) < 12 or len(ends[1]) < 1.5 * len(ends[0]):
        return 1
    coded, personal = ([np.mean([bool(p.fullmatch(x)) for x in end]) > 0.7 for end in ends] for p in (_CODE, _PERSONAL))
    each = len(links) / len(ends[0])
    if each > _MOST_GROUPS:
        return -1
    if personal[0] != personal[1] and coded[0] >= coded[1] and each >= 4:
        return 1 if personal[0] else -1
    if coded[0] != coded[1]:
        return 1 if coded[1] else -1
    return 1 if each < 4 and grid.header is None else 0


def _both_ways(candidates: Iterator[Candidate]) -> Iterator[Candidate]:
    for each in candidates:
        yield each
        if each.keys:
            yield each.turned(each.lean - 0.5)


def _without_gaps(grid: Grid, cells: Cells) -> Cells:
    """A word such as "none" is no group. NA may be one, as Numerical Analysis is."""
    group, texts = grid.roles[1].name, cells.texts.copy()
    for code in np.unique(texts[:, 1]).tolist():
        if code >= 0 and cells.names[code] == "NA":
            place = cells.place(int(np.argmax(texts[:, 1] == code)))
            warn(f"{place}'NA' is read as one {group}; clear it if it is none")
        elif code >= 0 and is_gap(cells.names[code]):
            texts[texts[:, 1] == code, 1] = -1
            grid.notes.append(f"{show(cells.names[code])} is no {group}")
    return replace(cells, texts=texts)


def _guess_at_counts(grid: Grid, people: list[int], groups: list[int]) -> None:
    """Numbers under "Students" may be head counts, where no group or pair of groups has a second row."""
    person, words = grid.roles[0].name, words_of(grid.heading(people[0]))
    is_plural = any(word.endswith("s") and grid.roles[0].is_named_by(word) for word in words)
    if is_plural and grid.is_numeric(people[0]) and len(set(grid.joined(groups))) == len(grid.lines):
        told = f"I took {show(grid.sample(people[0])[0])} under {show(grid.name(people[0]))} for one {person}'s label"
        advice = f"give {grid.option(**{person: people})} if that is right; head counts cannot show who clashes"
        grid.guess(told, advice, None, people)


def _guess_at_finer(grid: Grid, people: list[int], groups: list[int]) -> None:
    """A column that follows from neither end may name the groups, or complete their names."""
    group, ends = grid.roles[1], people + groups
    has_repeats = grid.combinations(people[0], groups[0])[0] < 0.95 * grid.filled(groups[0])
    for i in grid.in_use():
        is_suspect = has_repeats or _IDENTIFIER.is_named_by(grid.heading(i))
        if i in ends or not is_suspect or not grid.sample(i) or _holds_times(grid, i):
            continue
        if grid.distinct(i) < len(grid.lines) and not any(grid.determines(end, i) for end in ends):
            told = f"I took the rows with {show(grid.sample(groups[0])[0])} for one {group.name}"
            told += f", whatever they have in column {show(grid.name(i))}, such as {show(grid.sample(i)[0])}"
            advice = f"give {grid.option(**{group.name: groups})} if that is right, or choose other columns"
            grid.guess(told, advice, None, [i])
            return


def read_membership(grid: Grid) -> tuple[Candidate, Cells]:
    """The reading, and a (person, group) row for each link."""
    person, group = (role.name for role in grid.roles)
    layouts = (
        _in_columns(grid),
        *map(_both_ways, (in_ticks(grid), _in_a_run(grid), _in_one_cell(grid))),
        _in_rows(grid),
    )
    found = resolve(grid, f"it is not clear which columns name the {person} and the {group}", *layouts)
    cells = read_ticks(grid, found) if found.layout == "matrix" else read_links(grid, found)
    if found.keys:
        found = replace(found, is_turned=False, lean=_lean(grid, cells))
        doubt = f"{show(cells.names[0])} may be a {person} or one of the {group}s" if cells.names else ""
        found = resolve(grid, doubt, [found, found.turned(0)])
    if found.is_turned:
        cells = replace(cells, texts=cells.texts[:, ::-1])
    require_whole_labels(grid, cells)
    people, groups = found.places(grid.schema).values()
    if len(people) == 1 and groups and not found.split and found.layout != "matrix" and person not in grid.declared:
        _guess_at_counts(grid, people, groups)
    is_named = len(groups) == 1 and grid.named(grid.roles[1], groups)
    if found.layout == "rows" and is_named and group not in grid.declared:
        _guess_at_finer(grid, people, groups)
    return found, _without_gaps(grid, drop_totals(cells))
