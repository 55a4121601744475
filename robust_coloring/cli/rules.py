"""The colors and the rules on the command line: their flags, and the files that those name."""

import argparse
import contextlib
import os
import re
from collections.abc import Callable, Collection, Hashable, Iterable
from typing import Any

from .. import InputError, Relation
from ..formats import colorings
from ..formats.palettes import read_palette
from ..formats.relations import read_apart, read_before
from ..formats.source import Source
from ..formats.together import read_together
from ..model.errors import warn
from ..model.limits import require_memory
from ..model.palette import Palette
from .reading import read_side

_BY_VERTEX = ("start", "move_cost", "pin", "forbid", "color_costs", "sizes")
RULES = (*_BY_VERTEX, "capacity", "min_size", "even", "together", "apart", "before")


def _count_or_file(text: str) -> int | str:
    with contextlib.suppress(ValueError):
        return int(text)
    if text != "-" and not os.path.exists(text) and not re.search(r"\.[A-Za-z]|/", text):
        raise argparse.ArgumentTypeError(f"expected a whole number, or a file with a name a row, not {text!r}")
    return text


def add_colors_option(parser: Any, colors: str, required: bool) -> None:
    about = f"the number of {colors}; or a file with a name a row, and perhaps columns such as capacity"
    parser.add_argument("-c", "--colors", type=_count_or_file, required=required, metavar="N|FILE", help=about)
    parser.add_argument("--numbered", metavar="WORD", help="call them WORD 1, WORD 2, ...")


def add_rule_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("rules (a file may give a color by its name)")
    group.add_argument("--pin", metavar="FILE", help="vertex,color rows that must hold")
    group.add_argument("--forbid", metavar="FILE", help="vertex,color rows that must not")
    group.add_argument("--together", metavar="FILE", help="a group a row, whose members must share a color")
    group.add_argument("--apart", metavar="FILE", help="vertex,vertex,distance rows: the colors differ by that or more")
    group.add_argument("--before", metavar="FILE", help="vertex,vertex rows: the first has the lower color")
    group.add_argument("--color-costs", metavar="FILE", help="vertex,color,cost rows")
    group.add_argument("--capacity", metavar="N|FILE", help="the most in every color; or color,capacity rows")
    group.add_argument("--min-size", metavar="N|FILE", help="the least in every color; or color,min_size rows")
    group.add_argument("--even", action="store_true", help="the colors' sizes differ by at most one")
    group.add_argument("--sizes", metavar="FILE", help="vertex,size rows; default: 1 each")
    group.add_argument("--start", metavar="FILE", help="a coloring to improve or repair")
    about = "for each vertex that leaves its start; or vertex,cost rows"
    group.add_argument("--move-cost", metavar="COST|FILE", help=about)


def numbered(args: argparse.Namespace, count: int) -> Palette:
    """That many colors, named as --numbered asks."""
    palette = Palette.of(count)
    if args.numbered is None:
        return palette
    require_memory(200.0 * count, f"naming {count:,} colors")
    return Palette(count, tuple(f"{args.numbered} {number}".strip() for number in range(1, count + 1)))


def read_colors(args: argparse.Namespace, spare: Collection[str] = (), used: Collection[str] = ()) -> None:
    """Puts a palette in place of -c, if the colors have names. `spare` and `used` are as for `read_palette`."""
    if isinstance(args.colors, str):
        if args.numbered is not None:
            raise InputError(f"--numbered names the colors, and so does {args.colors}; give -c a number")
        args.colors = read_side(args, "colors", lambda source: read_palette(source, spare, used))
    elif isinstance(args.colors, int) and args.numbered is not None:
        args.colors = numbered(args, args.colors)


def color_names(args: argparse.Namespace) -> tuple[Hashable, ...] | None:
    return args.colors.names if isinstance(args.colors, Palette) else None


def _palette(args: argparse.Namespace) -> Palette:
    """Only the names matter to a reader; the solver checks numbers against the count."""
    return args.colors if isinstance(args.colors, Palette) else Palette(1)


def _number_or_file(args: argparse.Namespace, file: str, reader: Callable[[Source], Any]) -> Any:
    with contextlib.suppress(ValueError):
        return float(getattr(args, file))
    return read_side(args, file, reader)


def read_amounts(args: argparse.Namespace, file: str, name: str = "capacity") -> Any:
    """A number for all colors or a file with one for each, from the option whose `dest` is `file`."""
    return _number_or_file(args, file, lambda source: colorings.read_color_amounts(source, name, _palette(args)))


def rule_options(args: argparse.Namespace, labels: Iterable[Hashable]) -> dict[str, Any]:
    """The rules that were given, as `solve` takes them. `labels` are the vertices of the input."""
    palette = _palette(args)
    if any(path is not None for path in (args.together, args.apart, args.before)):
        labels = list(dict.fromkeys(labels))
    readers: dict[str, Callable[[Source], Any]] = {
        "start": lambda source: colorings.read_colors_given(source, palette, lenient=True),
        "pin": lambda source: colorings.read_colors_given(source, palette),
        "forbid": lambda source: colorings.read_forbidden(source, palette),
        "color_costs": lambda source: colorings.read_color_costs(source, palette),
        "sizes": lambda source: colorings.read_vertex_amounts(source, "size"),
        "together": lambda source: read_together(source, labels),
        "apart": lambda source: Relation.apart(read_apart(source, labels)),
        "before": lambda source: Relation.before(read_before(source, labels)),
    }
    given = {name: read_side(args, name, readers[name]) for name in readers if getattr(args, name) is not None}
    limits = [name for name in ("capacity", "min_size") if getattr(args, name) is not None]
    given |= {name: read_amounts(args, name, name) for name in limits}
    if args.move_cost is not None:
        given["move_cost"] = _number_or_file(args, "move_cost", lambda s: colorings.read_vertex_amounts(s, "cost"))
    relations = [given.pop(name) for name in ("apart", "before") if name in given]
    relations += getattr(args, "stated_relations", [])
    if relations:
        given["relations"] = relations
    for name, nothing in (("pin", "pins"), ("forbid", "forbids"), ("start", "colors")):
        if name in given and not given[name]:
            warn(f"{getattr(args, name)}: the file {nothing} nothing; expected vertex,color rows")
    return given | ({"even": True} if args.even else {})
