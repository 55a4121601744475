"""The people to be grouped, and what is known of each, from whichever Python object holds them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...formats.source import Source, load
from ...formats.tables.grid import Grid
from ...formats.tables.people import is_part_of_name, read_people
from ...formats.tables.roles import PEOPLE, Role
from ...formats.tables.schema import Schema
from ...model.errors import InputError, show, show_some
from ...model.palette import as_text

NAME = Role(
    "name",
    "fullname person student pupil guest player participant member id "
    f"who attendee employee child learner delegate golfer sample specimen nom nombre naam nome {PEOPLE}",
    phrases=is_part_of_name,
)


def plain(text: object) -> str:
    """Without the differences of case and spacing that creep into a typed table."""
    return " ".join(as_text(text).replace("_", " ").casefold().split())


def is_blank(value: Any) -> bool:
    try:
        return not value.strip() if isinstance(value, str) else value is None or bool(value != value)
    except TypeError:  # pandas's own missing value is neither equal nor unequal to itself
        return True
    except ValueError:  # an array
        return False


@dataclass(frozen=True, eq=False)
class Roster:
    names: tuple[Hashable, ...]
    columns: Mapping[Any, Sequence[Any]]  # each has an entry for every name
    source: Source | None = None
    lines: Sequence[int] = ()  # each person's line in the source
    aliases: Mapping[Any, Any] = field(default_factory=dict)  # the heading that a reader found for each request
    other_names: Sequence[Sequence[str]] = ()  # further columns by which people may be called

    @classmethod
    def of(cls, given: Any, name_column: Any = None) -> Roster:
        if isinstance(given, Roster):
            return given
        columns = _columns_of(given)
        naming = _naming(columns) if name_column is None else [_heading(columns, name_column, "columns")]
        parts = [columns.pop(heading) for heading in naming]
        names = tuple(parts[0] if len(parts) == 1 else map("{} {}".format, *parts))
        if not names:
            raise InputError("the roster is empty")
        for row, name in enumerate(names, 1):
            if not isinstance(name, Hashable) or is_blank(name):
                raise InputError(f"person {row} of the roster has no name: it is {show(name)}")
        twice = [name for name, times in (Counter(map(as_text, names))).items() if times > 1]
        twice = twice or [name for name, times in Counter(names).items() if times > 1]
        if twice:
            raise InputError(
                f"the roster has {show_some(twice, 5)} more than once; give each person a name of their own, "
                "or choose a column that tells them apart with columns={'name': ...}"
            )
        return cls(names, columns)

    def heading(self, wanted: Any, option: str) -> Any:
        return _heading(self.columns, self.aliases.get(wanted, wanted) if isinstance(wanted, str) else wanted, option)

    def cell(self, heading: Any, v: int) -> str:
        """The start of a message about one cell."""
        place = self.source.place(self.lines[v]) if self.source else ""
        return f"{place}the {heading} of {show(self.names[v])} is {show(self.columns[heading][v])}"

    @cached_property
    def _positions(self) -> dict[str, int]:
        """By name, and also whatever its case and spacing where that leaves no doubt."""
        times = Counter(map(plain, self.names))
        loose = {plain(name): v for v, name in enumerate(self.names) if times[plain(name)] == 1}
        return loose | {as_text(name): v for v, name in enumerate(self.names)}

    def __contains__(self, name: object) -> bool:
        return self.find(name) is not None

    def find(self, name: object) -> int | None:
        found = self._positions.get(as_text(name))
        return self._positions.get(plain(name)) if found is None else found


def _heading(columns: Mapping[Any, Any], wanted: Any, option: str) -> Any:
    matches = [each for each in columns if each == wanted] or [each for each in columns if plain(each) == plain(wanted)]
    if len(matches) == 1:
        return matches[0]
    if option == "columns" and type(wanted) is int and 1 <= wanted <= len(columns):
        return list(columns)[wanted - 1]
    others = f"its columns are {show_some(columns)}" if columns else "it has only names"
    raise InputError(f"{option} names the column {show(wanted)}, which the roster does not have; {others}")


def _naming(columns: Mapping[Any, Sequence[Any]]) -> list[Any]:
    """The column that is headed as names, or else the first. If that one repeats, a file's reader chooses."""
    headings = list(columns)
    telling = [each for each in headings if len(set(map(str, columns[each]))) == len(columns[each])]
    named = [each for each in headings if NAME.is_named_by(str(each)) and (each in telling or plain(each) == "name")]
    if named:
        return [min(named, key=lambda heading: NAME.rank(str(heading)) or 0)]
    if headings[0] in telling or len(headings) == 1:
        return headings[:1]
    records = [dict(zip(headings, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return [headings[i] for i in read_people(Grid(load(records), Schema("a roster", (NAME,))), NAME)[1]]


def _listed(values: Any) -> list[Any]:
    return list(values.to_list() if hasattr(values, "to_list") else getattr(values, "tolist", lambda: values)())


def _is_list(given: Any) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)


def _columns_of(given: Any) -> dict[Any, list[Any]]:
    if hasattr(given, "columns"):  # a DataFrame
        if len(set(given.columns)) < len(given.columns):
            raise InputError("two columns of the roster have the same heading")
        columns = {heading: _listed(given[heading]) for heading in given.columns}
        index = getattr(given, "index", None)
        # An index that has a title, or that does not just number the rows, holds the names.
        if index is not None and (index.name is not None or index.dtype.kind not in "iu" or not columns):
            title = "index" if any(NAME.is_named_by(str(heading)) for heading in columns) else "name"
            return {title if index.name is None else index.name: _listed(index)} | columns
        return columns
    if isinstance(given, Mapping):
        if all(isinstance(record, Mapping) for record in given.values()):
            return _columns_of([{**record, "name": name} for name, record in given.items()])
        if not all(map(_is_list, given.values())):
            raise InputError("a roster that is a mapping must give a list for each column")
        columns = {heading: _listed(values) for heading, values in given.items()}
        lengths = {len(values) for values in columns.values()}
        if len(lengths) > 1:
            raise InputError(
                f"the roster's columns must be equally long, and have {show_some(sorted(lengths))} entries"
            )
        return columns
    if not _is_list(given):
        raise InputError(f"the roster must be a list of names or of dicts, or a table of columns, not {show(given)}")
    rows = sorted(given, key=as_text) if isinstance(given, set | frozenset) else _listed(given)
    if not all(isinstance(row, Mapping) for row in rows) or not any(rows):
        return {"name": rows}
    return {heading: [row.get(heading) for row in rows] for heading in {key: 0 for row in rows for key in row}}
