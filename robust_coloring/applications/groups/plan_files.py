"""Earlier plans, as `groups -o` writes them and as people do."""

import re
import warnings
from collections.abc import Hashable
from itertools import takewhile
from typing import Any

from ...formats.reading import Reading, record
from ...formats.source import LAYOUTS, Source
from ...formats.tables.account import report
from ...formats.tables.grid import Grid, is_gap
from ...formats.tables.labels import as_whole
from ...formats.tables.people import name_parts
from ...formats.tables.resolver import narrowed
from ...formats.tables.roles import Role, made_of
from ...formats.tables.schema import Schema
from ...formats.tables.slips import warn_of_near_twins
from ...model.errors import counted, show, show_some
from ...model.palette import Palette
from ..unknown_names import UnknownNamesWarning, not_among
from .roster import NAME, Roster, plain

GROUP = Role(
    "group",
    "team table color colour cluster class room",
    several=True,
    phrases=made_of("group team table round week day sitting session"),
)
ROUND = Role("round", "week day sitting session date course", required=False)
PLAN = Schema("a plan", (NAME, GROUP, ROUND), LAYOUTS)
NO_GROUP = ("out", "bye", "rest", "sit out", "sits out", "sitting out", "bench", "absent")
Round = dict[str, int | str | None]  # each name has a group, or none


def _from_json(source: Source, by_name: bool) -> list[Round]:
    data = source.json()
    is_result = isinstance(data, dict) and not isinstance(data.get("coloring", 0), int | str)
    rounds = (data.get("rounds") or [data["coloring"]]) if is_result else [data]
    if not isinstance(rounds, list) or not all(isinstance(each, dict) for each in rounds):
        raise source.error("the result holds no groups")
    for name, group in (item for each in rounds for item in each.items()):
        if not isinstance(group, int | str | None):
            raise source.error(f"the group of {show(name)} must be a number or a name, not {show(group)}")
    listed = data.get("color_names") if is_result and by_name else None
    names = dict(enumerate(listed if isinstance(listed, list) else ()))
    found = [{name: names.get(group, group) for name, group in each.items()} for each in rounds]
    resting = data.get("sitting_out") if is_result else None
    for groups, people in zip(found, resting if isinstance(resting, list) else (), strict=False):
        groups |= dict.fromkeys(map(str, people if isinstance(people, list) else ()))
    record(Reading(source.name, "json", counts={"rounds": len(found)}))
    return found


def _add(source: Source, groups: Round, name: str, group: Any, line: int) -> None:
    """Whoever is listed with no group had none."""
    group = None if isinstance(group, str) and (is_gap(group) or plain(group) in NO_GROUP) else group
    if name and groups.get(name) is None:
        groups[name] = group
    elif name and group is not None and groups[name] != group:
        raise source.error(f"{show(name)} is in two groups; several rounds need a column headed 'round'", line)


def _from_lists(grid: Grid, roster: Roster, by_name: bool) -> list[Round]:
    """The members of a group stand in a row, or in a column below its name."""
    title = (grid.header or grid.records[0]).cells
    are_columns = grid.source.layout == "columns" or not any(cell in roster for cell in title)
    has_titles = not any(cell in roster for cell in grid.sample(0)) and grid.source.layout != "columns"
    headings = dict(enumerate(title if by_name else grid.headings))
    groups: Round = {}
    for number, (cells, line) in enumerate(grid.rows()):
        for place, name in enumerate(cells):
            if has_titles and place:
                _add(grid.source, groups, name, cells[0], line)
            elif not has_titles and not (are_columns and cells == title):
                _add(grid.source, groups, name, headings.get(place) or place if are_columns else number, line)
    layout = "columns" if are_columns and not has_titles else "lists"
    if not grid.source.layout and groups:
        first = next(iter(groups.values()))
        members = show_some((name for name, group in groups.items() if group == first), 4)
        told = f"I took each {'column' if layout == 'columns' else 'row'} for a group: {members} are in one"
        grid.guess(told, f"give --layout {layout} if that is right")
    report(grid, layout, {}, {"groups": len(set(groups.values()))}, whole=True)
    return [groups]


def _own_columns(grid: Grid) -> list[int]:
    """The columns of groups, if the table begins as `-o` writes it. The roster's own columns may follow them."""
    if grid.headings[:2] == ["name", "group"] and "round" not in map(plain, grid.headings):
        return [1]
    rounds = takewhile(lambda i: grid.headings[i] == f"round {i}", range(1, grid.width))
    return list(rounds) if grid.headings[:1] == ["name"] else []


def _from_table(source: Source, roster: Roster, by_name: bool) -> list[Round]:
    grid = Grid(source, PLAN)
    used, people = grid.in_use(), [i for i in grid.holding(roster.__contains__) if not grid.is_numeric(i)]
    own, headed = _own_columns(grid), grid.named(NAME)
    is_listed = len(people) > 1 and not own and not (headed and grid.named(GROUP))
    if source.layout in ("lists", "columns") or (is_listed and not source.layout and not source.columns):
        return _from_lists(grid, roster, by_name)
    if len(used) < 2:
        raise grid.error("a plan needs a column of names and a column of groups")
    by_members = sorted(used, key=lambda i: -sum(cell in roster for cell in grid.sample(i)))
    likeliest = narrowed(headed + people + by_members, [people.__contains__])
    names = grid.chosen(NAME) or ([0] if own else (not people and name_parts(grid, used)) or likeliest[:1])
    others = [i for i in used if i not in names]
    groups, rounds = grid.named(GROUP, others), grid.named(ROUND, others)
    numbered = [i for i in groups + rounds if re.search(r"\d", grid.headings[i])]
    when = grid.chosen_one(ROUND)
    if when is None and (groups or grid.chosen(GROUP)) and not numbered and not own:
        when = next((i for i in rounds if i not in grid.chosen(GROUP)), None)
    others = [i for i in others if i != when]
    columns = grid.chosen(GROUP) or own or sorted(set(numbered)) or groups[:1] or grid.mentioning(GROUP, others)
    columns = columns or [i for i in rounds if i != when] or others
    grid.confirmed |= set(used) if own else {i for i in names if i in people}
    found: dict[Any, Round] = {}
    grid.fetch([*names, *others])
    whose, lines = grid.joined(names), grid.lines.tolist()
    for column in columns:
        times = [column] * len(grid.lines) if when is None else grid.texts(when)
        for time, who, group, line in zip(times, whose, grid.texts(column), lines, strict=True):
            _add(source, found.setdefault(time, {}), who, group, line)
    first = next(iter(whose), "")
    groups_of_first = show_some((each.get(first) for each in found.values()), 4)
    example = f"in {counted(len(found), 'round')}, {show(first)} was in {groups_of_first}"
    report(grid, "rows", {"name": names, "group": columns, "round": when}, {"rounds": len(found)}, example=example)
    return list(found.values())


def _unlisted(rounds: list[Round], roster: Roster) -> list[Hashable]:
    """Those whom a stranger may stand for, since a round that has one lacks them."""
    listed = [set(map(roster.find, groups)) for groups in rounds]
    always_listed = set.intersection(*(people for people in listed if None in people))
    return [name for v, name in enumerate(roster.names) if v not in always_listed]


def read_plan(
    source: Source, roster: Roster, palette: Palette, *, by_name: bool = False, allows_leavers: bool = True
) -> list[Round]:
    """Each round's {name: group}. With `by_name`, groups keep their names, for groups that have names now."""
    rounds = _from_json(source, by_name) if source.is_json() else _from_table(source, roster, by_name)
    if not any(name in roster for groups in rounds for name in groups):
        raise source.error("the plan has nobody who is on the roster")
    strangers = [name for groups in rounds for name in groups if name not in roster]
    if strangers:
        error = not_among(source, strangers, _unlisted(rounds, roster), "the roster")
        if not allows_leavers:
            raise error
        warnings.warn(UnknownNamesWarning(f"{error}; such names are left out", error.names), stacklevel=2)
        rounds = [{name: each[name] for name in each if name in roster} for each in rounds]

    texts = {group for each in rounds for group in each.values() if isinstance(group, str)}
    renamed: dict[object, int | str | None] = {}
    if all(as_whole(text) != text and not palette.has_name(text) for text in texts):
        renamed = {text: f"{float(text):.0f}" if by_name else round(float(text)) for text in texts}
    elif not by_name:
        renamed = {text: int(text) for text in texts if re.fullmatch("0|[1-9][0-9]{0,8}", text)}
    rounds = [{name: renamed.get(group, group) for name, group in each.items()} for each in rounds]
    for each in rounds:
        # Names that differ only in case already make one group.
        spellings = {plain(group): str(group) for group in each.values() if group is not None}
        warn_of_near_twins(source, list(spellings.values()))
    return rounds
