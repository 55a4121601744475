"""The options that the commands share: the colors, the rules, the budget and the outputs."""

import contextlib
import os
import re
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from typing import Any, cast

from .. import InputError, Relation
from ..formats import colorings
from ..formats.palettes import read_palette
from ..formats.relations import read_apart, read_before
from ..formats.source import Source
from ..formats.together import read_together
from ..model.errors import show, warn
from ..model.options import DECODERS, METHODS
from ..model.palette import Palette, as_text
from .common import numbered
from .options import Option, Output, Reader, Request, Sections
from .unknown_names import not_among, strays_in


def _count_or_file(text: str) -> int | str:
    with contextlib.suppress(ValueError):
        return int(text)
    if text != "-" and not os.path.exists(text) and not re.search(r"\.[A-Za-z]|/", text):
        raise InputError(f"expected a whole number, or a file with a name a row, not {text!r}")
    return text


def colors_options(about: str, is_required: bool = False) -> tuple[Option, Option]:
    return (
        Option("colors", "N|FILE", about, _count_or_file, is_required=is_required, is_keyword=False),
        Option("numbered", "WORD", "call the {colors} WORD 1, WORD 2, ...", is_keyword=False),
    )


def read_colors(request: Request, spare: Collection[str] = (), used: Collection[str] = ()) -> Any:
    """Their number, or a palette if they have names. `spare` and `used` are as for `read_palette`."""
    colors, word = request.given.get("colors"), request.given.get("numbered")
    if isinstance(colors, str):
        if word is not None:
            raise InputError(f"--numbered names the colors, and so does {colors}; give -c a number")
        colors = request.read_file("colors", lambda source: read_palette(source, spare, used), colors)
    elif colors is not None and word is not None:
        colors = numbered(colors, word)
    request.colors = colors.called(request.words.colors) if isinstance(colors, Palette) else colors
    request.naming = ("colors",) if colors is None else ("colors", "numbered")
    return colors


def _by_label(read: Callable[[Source, Palette], Any], verb: str = "", may_repeat: bool = False) -> Reader:
    """Refuses labels that the input lacks. With the `verb` for what the file does, it warns of one that is empty.

    Unless a label may repeat, one that has a row of its own is not what another row meant.
    """

    def reader(source: Source, request: Request) -> Any:
        found, known = read(source, request.palette), set(map(as_text, request.labels))
        strangers = [text for text in found if as_text(text) not in known]
        if known and strangers:
            listed = set(map(as_text, found))
            meant = [label for label in request.labels if may_repeat or as_text(label) not in listed]
            raise not_among(source, strangers, meant, "the input")
        return _warn_if_empty(found, source, request, verb) if verb else found

    return reader


def _of_labels(read: Callable[[Source, Collection[Hashable]], Any], make: Callable[[Any], Any] = list) -> Reader:
    """Such a reader stops at the first name that the input lacks. This tells of them all."""

    def reader(source: Source, request: Request) -> Any:
        try:
            return make(read(source, request.labels))
        except InputError as error:
            strays = strays_in(source, request.labels)
            if any(f"{show(text)} is not in" in str(error) for text in strays):
                raise not_among(source, strays, request.labels, "the input") from error
            raise

    return reader


def _warn_if_empty(found: Any, source: Source, request: Request, verb: str) -> Any:
    if not found:
        warn(f"{source.name}: the file {verb} nothing; expected {request.words.vertex},{request.words.color} rows")
    return found


def read_start(source: Source, request: Request) -> Any:
    return _warn_if_empty(colorings.read_colors_given(source, request.palette, lenient=True), source, request, "places")


def limit_option(name: str, about: str, heading: str) -> Option:
    """One number for all colors, or a file with one for each under that `heading`."""
    return Option(
        name,
        "N|FILE",
        about,
        read=lambda source, request: colorings.read_color_amounts(source, heading, request.palette),
        inline=float,
    )


TOGETHER = Option(
    "together",
    "FILE",
    "the {vertices} in each row must share one {color}",
    read=_of_labels(read_together),
)
SIZES = Option(
    "sizes",
    "FILE",
    "{vertex},size rows: what each counts for under those limits; default: 1",
    read=_by_label(lambda source, _: colorings.read_vertex_amounts(source, "size")),
)
RULES = (
    Option("pin", "FILE", "{vertex},{color} rows that must hold", read=_by_label(colorings.read_colors_given, "pins")),
    Option(
        "forbid",
        "FILE",
        "{vertex},{color} rows that must not",
        read=_by_label(colorings.read_forbidden, "forbids", may_repeat=True),
    ),
    TOGETHER,
    Option(
        "apart",
        "FILE",
        "{vertex},{vertex},distance rows: their {colors} are at least that far apart",
        read=_of_labels(read_apart, Relation.apart),
    ),
    Option(
        "before",
        "FILE",
        "{vertex},{vertex} rows: the first has the earlier {color}",
        read=_of_labels(read_before, Relation.before),
    ),
    Option(
        "color_costs",
        "FILE",
        "{vertex},{color},cost rows",
        read=_by_label(colorings.read_color_costs, may_repeat=True),
    ),
    limit_option("capacity", "the most {vertices} in every {color}; or {color},capacity rows", "capacity"),
    limit_option("min_size", "the fewest {vertices} in every {color}; or {color},min_size rows", "min_size"),
    Option("even", "", "the sizes of the {colors} differ by at most one"),
    SIZES,
    Option("start", "FILE", "an earlier {coloring} to improve or repair", read=read_start),
    Option(
        "move_cost",
        "COST|FILE",
        "for each {vertex} that is moved from --start; or {vertex},cost rows",
        read=_by_label(lambda source, _: colorings.read_vertex_amounts(source, "cost")),
        inline=float,
    ),
)
MACHINE = (
    Option("threads", "N", "default: the cores that this process may use", int),
    Option("scheduler", "ADDRESS", "run on this Dask cluster, which must be trusted", is_keyword=False),
)
BUDGET = (
    Option("method", "", "auto, the default, searches and then proves what is cheap to prove", choices=METHODS),
    Option("time_limit", "S", "seconds; default: a budget scaled to the input", float),
    Option("iterations", "N", "work, about a million a second; unlike a time limit, it repeats its answer", int),
    Option("seed", "N", "another seed may give another {coloring}; default: 0", int),
    *MACHINE,
)
_SEVERAL = (
    Option("runs", "N", "runs that share their best", int),
    Option("solutions", "K", "up to K plans: the best, and alternatives", int),
    Option("distance", "D", "any two of them differ in D {vertices} or more", int),
)
_GENETIC = (
    Option("population", "N", "default: 20", int),
    Option("crossover_rate", "P", "default: 0.6", float),
    Option("mutation_rate", "P", "default: 0.1", float),
    Option("decoder", "", "default: cheapest", choices=DECODERS),
)
OF_THE_PAPER = ("ga", *(option.name for option in _GENETIC))  # the applications hide these
JSON = Option("json", "", "print one JSON object and nothing else", is_keyword=False)
CHANGES = Output("changes", "FILE", "with --start: a row for each {vertex} that moved, with from and to")


def output_options(written: str) -> tuple[Option, ...]:
    return (
        Output("output", "FILE", written),
        JSON,
        Output("plot", "FILE", "a picture, .png or .svg"),
        Output("report", "FILE.html", "one page to mail or print, with a picture and a search"),
    )


def with_shared(own: Sections, *outputs: Option) -> Sections:
    """Adds the options that every solving command has, except those that it declares in its own way."""
    shared = {
        "rules": RULES,
        "solving": (*BUDGET, *_SEVERAL),
        "--method ga, whose iterations are generations": _GENETIC,
        "output": (
            *output_options("the {coloring} as .csv, .tsv or .xlsx, or the whole result as .json"),
            Option("keep", "", "-o also has the input's other columns", is_keyword=False),
            *outputs,
        ),
    }
    names = {option.name for section in own.values() for option in section}
    return {**own, **{title: [each for each in shared[title] if each.name not in names] for title in shared}}


def keywords_of(request: Request, options: Iterable[Option]) -> Mapping[str, Any]:
    """Reads those of the options that were given, in order, so that a file's reader can use the ones before it."""
    keywords = cast(dict[str, object], request.keywords)  # it takes any option of the command
    for option in options:
        if option.is_keyword and option.name in request.given:
            keywords[option.name] = request.value_of(option)
    if "distance" in keywords and "solutions" not in keywords:
        raise InputError("--distance keeps several plans apart; say how many with --solutions K")
    relations = [keywords.pop(name) for name in ("apart", "before") if name in keywords]
    if relations:
        keywords["relations"] = relations + request.keywords.get("relations", [])
    return keywords
