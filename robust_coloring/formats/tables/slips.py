"""Checks the labels that were read for slips of the hand, and of the reader."""

import re
import shlex
import unicodedata
from collections.abc import Sequence

import numpy as np

from ...model.errors import InputError, show, show_some, warn
from ..source import Source
from .grid import Grid
from .scanning import Cells

_SEPARATOR = r"[;|\t]|(?<=\w)[#~^](?=\w)"
_JOINER = r" [&+/] | and |, "  # these also stand in titles, such as "Algebra and Geometry"
_MOST_TYPED = 100_000  # labels: more were not typed by hand, and comparing them would slow the reading down


def warn_of_near_twins(source: Source, labels: Sequence[str]) -> None:
    """Labels that differ only in case, spacing, width, leading zeros or a full stop stay apart, and seldom should."""
    if len(labels) > _MOST_TYPED:
        return
    written = "\0" + "\0".join(labels)
    joined = (unicodedata.normalize("NFKC", written) + "\0").replace(".\0", "\0").replace("\u3002\0", "\0")[:-1]
    has_one_case = joined in (joined.lower(), joined.upper())
    if has_one_case and joined == written and not any(mark in joined for mark in (" ", "\t", "\x000")):
        return
    loose = joined.casefold().replace(" ", "").replace("\t", "")
    forms = re.sub("\x000+(?=[0-9]+(?:\0|$))", "\0", loose).split("\0")[1:]
    if len(set(forms)) == len(forms) or len(forms) != len(labels):
        return
    first: dict[str, str] = {}
    twins = []
    for form, label in zip(forms, labels, strict=True):
        one = first.setdefault(form, label)
        if one != label and not re.fullmatch(r"\D\D", one + label):  # a and A may differ
            twins.append((one, label))
    if twins:
        shown = "; ".join(f"{show(one)} and {show(other)}" for one, other in twins[:5])
        more = f" and {len(twins) - 5:,} more" if len(twins) > 5 else ""
        slight = "case, spacing, width, zeros or a full stop"
        warn(f"{source.place()}labels that differ only in {slight} are read as different: {shown}{more}")


def _split_wrongly(names: list[str]) -> tuple[str, str, str | None] | None:
    """A label that is a piece of a list or holds several, what shows it, and the separator in it."""
    joined = "\0".join(names)
    if re.search(r"[\[{(]", joined):
        opened = [name for name in names if name[0] in "[{(" and not re.search(r"[\]})]", name)]
        is_closed = any(name[-1] in "]})" and not re.search(r"[\[{(]", name) for name in names)
        if opened and (is_closed or opened[0][1:2] in ("'", '"')):
            return opened[0], "has a bracket left over from a list", None
    if not re.search(_SEPARATOR, joined):
        return None
    known = set(names)
    for name in names:
        pieces = re.split(f"({_SEPARATOR})", name)
        if len(pieces) > 1 and any(p.strip() in known for p in pieces[::2]):
            return name, f"seems to be several, with {show(pieces[1])} between them", pieces[1]
    return None


def _guess_at_blanks(grid: Grid, cells: Cells) -> None:
    """Blanks cannot part a list of two-word names, so such a list passes for one label."""
    known = set(cells.names)
    for code, name in enumerate(cells.names):
        if name.count(" ") < 3:
            continue
        pieces = re.findall(r"\S+(?: \S+)?", name.strip("[]{}"))
        if known.issuperset(pieces):
            told = f"I took {show(name)} for one label, though {show_some(pieces, 3)} are labels too"
            advice = "put ; between the labels of a list, or give --layout rows if each row is one pair"
            grid.guess(told, advice, cells.lines[np.argmax((cells.texts == code).any(axis=1))])
            return


def require_whole_labels(grid: Grid, cells: Cells) -> None:
    """Refuses labels which show that the rows were split in the wrong places, unless the user said how to split."""
    source = cells.source
    if source.layout == "rows" or source.made_from == "frame" or len(cells.names) > _MOST_TYPED:
        return
    found = _split_wrongly(cells.names)
    if found is not None:
        name, cause, separator = found
        row = int(np.argmax((cells.texts == cells.names.index(name)).any(axis=1)))
        ways = "mend the line, or give --layout rows if the label is right"
        if separator and 2 * source.text.count(separator.encode()) > source.most_lines() and not source.delimiter:
            mark = "tab" if separator == "\t" else shlex.quote(separator)
            ways = f"give --delimiter {mark} if that parts the columns, or {ways}"
        raise InputError(f"{cells.place(row)}the label {show(name)} {cause}; {ways}")
    _guess_at_blanks(grid, cells)
    known = set(cells.names) if re.search(_JOINER, "\0".join(cells.names)) else set()
    for code, name in enumerate(cells.names if known else ()):
        pieces = re.split(_JOINER, name)
        if len(pieces) > 1 and known.issuperset(pieces):
            row = int(np.argmax((cells.texts == code).any(axis=1)))
            warn(f"{cells.place(row)}{show(name)} is read as one label, though each of its parts is a label too")
            return
