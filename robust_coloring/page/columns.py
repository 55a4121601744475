"""What each column of a table means: a role that its reader knows, or an option that takes a column."""

import re
from typing import NamedTuple

from .. import InputError
from ..applications.options import Command, Option
from ..formats.reading import Preview
from .settings import INPUT, Settings, for_file, offered


class Meaning(NamedTuple):
    name: str  # of the role or the option
    rest: str = ""  # what follows the heading in the option's value


def column_options(command: Command, file: str) -> list[Option]:
    return [each for each in offered(command) if each.names_column and file == INPUT]


def _called(preview: Preview, column: int) -> str:
    """By its heading, if that tells it from the others and fits on a line."""
    heading = preview.headings[column]
    is_clear = heading.isprintable() and not heading.isdecimal() and preview.headings.count(heading) == 1
    return heading if heading and is_clear else str(column + 1)


def _column_in(preview: Preview, value: str) -> tuple[int | None, str]:
    """The column that a value begins with, and the rest."""
    names = [(heading, column) for column, heading in enumerate(preview.headings) if heading]
    names += [(str(column + 1), column) for column in range(len(preview.headings))]
    for name, column in sorted(names, key=lambda each: -len(each[0])):
        if re.match(rf"{re.escape(name)}($|[^\w\s])", value, re.IGNORECASE):
            return column, value[len(name) :]
    return None, value


def _declared(settings: Settings, file: str, preview: Preview) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for value in settings.get(for_file(file, "column"), ()):
        role, _, name = value.partition("=")
        column, rest = _column_in(preview, name)
        if column is not None and not rest:
            places.setdefault(role, []).append(column)
    return places


def _roles(settings: Settings, file: str, preview: Preview) -> dict[str, list[int]]:
    """A table that could not be read has only those that were declared."""
    found = {role: list(columns) for role, columns in preview.places.items() if role in preview.roles}
    return _declared(settings, file, preview) | found


def meanings(command: Command, settings: Settings, file: str, preview: Preview) -> list[list[Meaning]]:
    found: list[list[Meaning]] = [[] for _ in preview.headings]
    for role, columns in _roles(settings, file, preview).items():
        for place in columns:
            if place < len(found):
                found[place].append(Meaning(role))
    for option in column_options(command, file):
        for value in settings.get(option.name, ()):
            column, rest = _column_in(preview, value)
            if column is not None:
                found[column].append(Meaning(option.name, rest))
    return found


def _with_roles(settings: Settings, file: str, preview: Preview, column: int, old: str, new: str) -> Settings:
    roles, key = _roles(settings, file, preview), for_file(file, "column")
    changed = {old: [i for i in roles[old] if i != column]} if old in roles else {}
    if new in preview.roles:
        changed[new] = sorted({*roles.get(new, ()), column}) if new in preview.several else [column]
    elif not changed.get(old) and old not in _declared(settings, file, preview):
        raise InputError(f"To stop using this column as the {old}, choose another column for that.")
    values = [value for value in settings.get(key, ()) if value.partition("=")[0] not in changed]
    values += [f"{role}={_called(preview, i)}" for role, columns in changed.items() for i in columns]
    return settings | {key: values}


def with_meaning(
    command: Command, settings: Settings, file: str, preview: Preview, column: int, old: Meaning, new: Meaning
) -> Settings:
    """Either meaning may have no name."""
    options, changed = {each.name: each for each in column_options(command, file)}, dict(settings)
    if old.name in preview.roles or new.name in preview.roles:
        changed = _with_roles(settings, file, preview, column, old.name, new.name)
    if old.name in options:
        changed[old.name] = [v for v in settings.get(old.name, ()) if _column_in(preview, v) != (column, old.rest)]
    if new.name in options:
        others = changed.get(new.name, []) if options[new.name].is_repeatable else []
        changed[new.name] = list(dict.fromkeys([*others, _called(preview, column) + new.rest]))
    emptied = (old.name, for_file(file, "column"))
    return {name: values for name, values in changed.items() if values or name not in emptied}
