"""The instances in a folder, and the best values that are known for them."""

import os
import re
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from .. import InputError, Instance
from ..formats.graphs.catalog import GRAPH_ENDINGS
from ..formats.output import suffix_of
from ..formats.source import Source
from ..formats.tables.account import report
from ..formats.tables.grid import Grid
from ..formats.tables.resolver import place_roles
from ..formats.tables.roles import Role
from ..formats.tables.schema import Schema
from ..model.errors import show, show_some, warn

Known = dict[tuple[str, int | None], float | None]  # by instance and number of colors


_SURELY = (".csv", ".tsv", ".xlsx", ".txt", *(ending for ending in GRAPH_ENDINGS if ending != ".json"))
_NEVER = re.compile(
    r"(readme|licen[cs]e|copying|makefile)(\..*)?|.*\.(md|rst|tex|html?|pdf|png|svg|py|sh|log|sol)", re.I
)
_OUR_OWN = (b"instance,colors,", b'{"format_version"')
_ROLES = (
    Role("instance", "file graph name case"),
    Role("colors", "colours c k", numeric=True),
    Role("value", "best bestknown bks record objective rigidity optimum", numeric=True),
)
BEST_KNOWN = Schema("a table of best known values", _ROLES)


def is_instance(path: Path, read: Callable[[Path], Instance]) -> bool:
    """A file whose ending promises an instance is one, so that it fails visibly. Any other must prove it."""
    try:
        with open(path, "rb") as file:
            if _NEVER.fullmatch(path.name) or file.read(40).removeprefix(b"\xef\xbb\xbf").startswith(_OUR_OWN):
                return False
        with warnings.catch_warnings(record=True):  # they come again when its turn comes
            return suffix_of(path) in _SURELY or read(path).n > 0
    except (InputError, OSError):
        return suffix_of(path) in _SURELY


def files_in(place: Path, leave_out: Iterable[str]) -> dict[str, Path]:
    """By their paths from the folder, without the hidden ones."""
    if not place.exists():
        raise InputError(f"{place}: there is no such folder or file")
    if not place.is_dir():
        return {place.name: place}
    others = set(map(os.path.realpath, leave_out))
    paths = {path.relative_to(place).as_posix(): path for path in sorted(place.rglob("*")) if path.is_file()}
    return {n: path for n, path in paths.items() if "/." not in f"/{n}" and os.path.realpath(path) not in others}


def _named(text: str, names: Iterable[str]) -> list[str]:
    """By its path, or else its file's name, with or without the endings."""
    forms: list[Callable[[str], str]] = [str, os.path.basename, lambda name: os.path.basename(name).removesuffix(".gz")]
    forms.append(lambda name: os.path.splitext(forms[2](name))[0])
    return next(filter(None, ([name for name in names if form(name) == text] for form in forms)), [])


def read_best_known(source: Source, names: Iterable[str]) -> Known:
    """From instance,colors,value rows, for those of `names` that they speak of. Either number may be left empty."""
    grid, names = Grid(source, BEST_KNOWN), list(names)
    places = place_roles(grid)
    known: Known = {}
    absent = []
    numbers = grid.numbers([places["colors"], places["value"]])
    for text, (colors, value), line in zip(grid.texts(places["instance"]), numbers, grid.lines, strict=True):
        if not (np.isnan(colors) or (colors >= 1 and colors.is_integer())) or np.isinf(value):
            raise source.error("the colors must be a whole number from 1, and the value finite", line)
        found = _named(text, names)
        if len(found) > 1:
            raise source.error(f"{show(text)} may be any of {show_some(found, 4)}; write its path", line)
        if not found:
            absent.append(text)
            continue
        key, own = (found[0], None if np.isnan(colors) else int(colors)), None if np.isnan(value) else float(value)
        if known.setdefault(key, own) != own:
            raise source.error(f"{show(text)} is given two values for one number of colors", line)
    if not known:
        raise source.error(f"it names none of the instances, which are {show_some(names, 4)}")
    if absent:
        warn(f"{source.place()}the folder does not have {show_some(dict.fromkeys(absent), 6)}")
    report(grid, "rows", places, {"values": len(known)})
    return known
