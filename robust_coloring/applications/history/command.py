"""The files and options of `history`, and the call that they make."""

import re
from dataclasses import replace
from functools import partial

from ... import InputError, Instance
from ...formats.colorings import read_colors_given
from ...formats.foreign import refuse_foreign
from ...formats.graphs.pairs import read_pairs
from ...formats.source import Source
from ..options import Command, Option, Request
from ..shared_options import CHANGES, OF_THE_PAPER, colors_options, keywords_of, read_colors, with_shared
from .plan import HistoryPlan
from .planning import plan_from_history
from .reading import HISTORY, read_history

_COLORS, _NUMBERED = colors_options("their number; FROM:TO for each in a range; or a file with a name a row", True)


def _range_or_colors(text: str) -> range | int | str:
    ends = re.fullmatch(r"(\d{1,9}):(\d{1,9})", text)
    if not ends:
        colors: int | str = _COLORS.parse(text)
        return colors
    if int(ends[1]) > int(ends[2]):
        raise InputError(f"a range goes from fewer colors to more, such as 4:8, not {text!r}")
    return range(int(ends[1]), int(ends[2]) + 1)


def _read_conflicts(source: Source, request: Request) -> Instance:
    conflicts = read_pairs(source, "none")
    request.labels = list(dict.fromkeys([*request.labels, *conflicts.labels]))
    return conflicts


_OPTIONS = (
    replace(_COLORS, parse=_range_or_colors),
    _NUMBERED,
    Option("conflicts", "FILE", "pairs that must always be apart", read=_read_conflicts),
    Option(
        "check",
        "PLAN",
        "the outlook of this plan on all the occasions; nothing is planned",
        read=lambda source, request: read_colors_given(source, request.palette),
    ),
)
COMMAND = Command(
    "history",
    "FILE -c COLORS",
    "plan from the conflicts of past occasions, and measure how such a plan fares on new ones",
    ["history examples/weeks.csv -c 6 --even --time-limit 2 -o plan.csv"],
    [
        Option(
            "input",
            "FILE",
            "occasion,u,v rows for pairs that conflicted; or occasion,vertex rows if all did",
            schema=HISTORY,
        )
    ],
    with_shared({"the plan": _OPTIONS}, CHANGES),
    hidden=(*OF_THE_PAPER, "repeats", "keep"),
)


def prepare(request: Request, source: Source) -> partial[HistoryPlan]:
    refuse_foreign(source)
    history = read_history(source)
    request.labels = list(dict.fromkeys(label for groups in history.values() for group in groups for label in group))
    colors = request.given["colors"]
    if isinstance(colors, range):
        request.refuse(["numbered"], "a range has several numbers of colors")
    else:
        colors = read_colors(request)
    return partial(plan_from_history, history, colors, **keywords_of(request, COMMAND.options))
