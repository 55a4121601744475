"""The files and options of `groups`, and the call that they make."""

from dataclasses import replace
from functools import partial
from typing import Any, cast

from ... import InputError, Instance
from ...formats.files import VALUES
from ...formats.foreign import refuse_foreign
from ...formats.source import Source
from ..common import numbered
from ..options import Command, Option, Request
from ..shared_options import (
    CHANGES,
    OF_THE_PAPER,
    SIZES,
    TOGETHER,
    colors_options,
    keywords_of,
    read_colors,
    with_shared,
)
from .grouping import BY_COLUMN, form_groups
from .plan_files import read_plan
from .reading import FILE_OR_COLUMN, ROSTER, read_roster, read_wishes
from .result import Grouping
from .words import WORDS


def _read_pairs(source: Source, request: Request) -> Instance:
    source = replace(source, repeats=source.repeats or request.given.get("repeats"))
    return read_wishes(source, request.subject, request.given.get("values"))


def _read_start(source: Source, request: Request) -> Any:
    return read_plan(source, request.subject, request.palette, by_name=request.palette.names is not None)


_SECTIONS = {
    "the groups": (
        *colors_options("the number of groups; or a file with a name a row, and perhaps a capacity"),
        Option("size", "N", "in place of -c: the fewest groups of at most N people", int),
        Option("start", "FILE", "an earlier plan to improve or repair", read=_read_start),
        Option(
            "check",
            "PLAN",
            "solve nothing, and say how this plan fares",
            read=lambda source, request: read_plan(
                source, request.subject, request.palette, by_name=True, allows_leavers=False
            ),
        ),
    ),
    "rules from the roster (repeatable, except --together and --sizes)": (
        *(kind for kind in BY_COLUMN if kind.is_rule),
        replace(
            TOGETHER,
            takes="COLUMN|FILE",
            about="those who share a value, or a row of the file, share a group",
            names_column=True,
        ),
        replace(SIZES, takes="COLUMN|FILE", about="the places that each takes; or person,size rows", names_column=True),
    ),
    "goals, in the order of their priority (repeatable, except --pairs)": (
        *(kind for kind in BY_COLUMN if not kind.is_rule),
        Option("pairs", "FILE", "name,name,penalty rows: inf is a conflict, 1 a dislike, -1 a wish", read=_read_pairs),
        Option(
            "values",
            "",
            "what the numbers of --pairs are. affinity: a higher one is a stronger wish to share, and so is a bare "
            "pair; none: every pair is kept apart",
            choices=VALUES,
            is_keyword=False,
        ),
    ),
    "several sittings": (
        Option("rounds", "R", "people meet again as little as possible", int),
        Option(
            "past",
            "FILE",
            "an earlier plan, as -o writes it; repeatable",
            read=lambda source, request: read_plan(source, request.subject, request.palette),
            is_repeatable=True,
        ),
        Option(
            "sit_out", "", "with fewer seats than people, the rest take fair turns; -c and --size may both be given"
        ),
    ),
}
COMMAND = Command(
    "groups",
    "ROSTER (-c GROUPS | --size N)",
    "split a roster into even, well-mixed teams or tables, for one sitting or several",
    ["groups examples/roster.csv --size 4 --mix year --mix skill --pairs examples/wishes.csv -o teams.csv"],
    [Option("input", "ROSTER", "a name a row, perhaps with further columns", schema=ROSTER)],
    with_shared(_SECTIONS, CHANGES),
    WORDS,
    hidden=(*OF_THE_PAPER, "layout"),
)


def prepare(request: Request, source: Source) -> partial[Grouping]:
    given = request.given
    counts = given.keys() & {"colors", "size"}
    if (len(counts) == 2 and "sit_out" not in given) or not (counts or "check" in given):
        raise InputError("give either -c GROUPS or --size N")
    if "values" in given and "pairs" not in given:
        raise InputError("--values says what the numbers of --pairs are, and no --pairs is given")
    refuse_foreign(source)
    columns = {kind.name: cast(list[str], given.get(kind.name, [])) for kind in BY_COLUMN}
    for name in FILE_OR_COLUMN:
        column = given.get(name)
        if isinstance(column, str) and column not in request.files:
            columns[name] = [column]
    request.subject = roster = read_roster(replace(source, repeats=None), columns)
    request.labels = roster.names
    colors = read_colors(request)
    if colors is None and "size" in given:
        request.naming = ("numbered",)
    if colors is None and "numbered" in given:
        # The number of groups is not known yet, and files may name any that there could be.
        request.colors = numbered(len(roster.names), given["numbered"]).called(request.words.colors)
        request.keywords["numbered"] = given["numbered"]
    return partial(form_groups, roster, colors, **keywords_of(request, COMMAND.options))
