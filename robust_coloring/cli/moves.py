"""What moved from --start: the rows of --changes, and advice on how to move less."""

import argparse
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from .. import InputError, Result
from ..applications.options import Request
from ..formats.files import require_ending
from ..model.palette import Numerals, Palette, as_text
from ..model.result import Coloring


def require_changes(args: argparse.Namespace) -> None:
    if getattr(args, "changes", None) is not None:
        require_ending(args.changes, "the list of changes", ())
        if args.start is None:
            raise InputError("--changes lists what moved from an earlier plan; give that plan with --start")


def moved_rows(
    start: Mapping[Any, Any], now: Mapping[Any, int | None], names: Sequence[Hashable] | None
) -> Iterator[tuple[object, ...]]:
    """The label, from and to. `start` is as it was read, so it may name colors that are gone. None is no color."""
    palette = Palette(1) if names is None else Palette.of(names)
    given = {as_text(label): color for label, color in start.items()}

    def position(color: Any) -> Any:
        if color is None or names is None or isinstance(start, Coloring):
            return color
        found = palette.find(str(color) if isinstance(start, Numerals) else color, "")
        return color if found is None else found

    def shown(color: Any) -> Any:
        return str(names[color]) if names is not None and color in range(len(names)) else color

    for label, color in now.items():
        before = position(given[as_text(label)]) if as_text(label) in given else color
        if before != color:
            yield str(label), shown(before), shown(color)


def change_rows(request: Request, result: Result) -> list[Sequence[object]]:
    """For a plan that is one coloring."""
    rows = moved_rows(request.keywords["start"], result.coloring or {}, result.color_names)
    return [(request.words.vertex, "from", "to"), *rows]


def advice(args: argparse.Namespace, result: Result, total: int) -> list[str]:
    """Where moves were free, since the least gain then moves any number."""
    if not result.moved or result.move_cost or args.move_cost is not None or result.method == "check":
        return []
    way = "give --move-cost COST; the higher it is, the fewer move"
    if args.command == "cluster":  # a diameter is no sum that a cost could be added to
        way = "give --pin those that must stay"
    return [f"{len(result.moved):,} of {total:,} {args.words.vertices} moved, as moves are free. To move fewer, {way}"]
