"""Checking a given coloring against an instance and its rules."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from .formats.objects import as_instance
from .formats.palettes import as_palette
from .model.arrays import Array, Ints
from .model.constraints import CAPACITY_SLACK, Constraints
from .model.entries import colors_by_vertex, is_by_position
from .model.errors import InputError, show, show_some
from .model.evaluation import Evaluation, evaluate
from .model.instance import Instance
from .model.keywords import RuleKeywords
from .model.limits import MAX_COLORS
from .model.palette import Palette, as_text
from .model.reasons import Reason, Words
from .model.result import Result
from .model.terms import several


def broken_rules(instance: Instance, rules: Constraints, colors: Ints) -> Iterator[Reason]:
    labels = instance.labels
    pins = rules.pins
    if pins is not None:
        for v in np.flatnonzero((pins >= 0) & (pins != colors)):
            yield Reason.of("left_pin", name=show(labels[v]), which=int(pins[v]))
    if rules.costs is not None:
        vertices, which, values = rules.costs
        for v in np.unique(vertices[(colors[vertices] == which) & (values == np.inf)]):
            yield Reason.of("took_forbidden", name=show(labels[v]), which=int(colors[v]))
    most = rules.capacities
    if most is not None:
        held = np.bincount(colors, rules.sizes, rules.colors)
        for color in np.flatnonzero(held > most * (1 + 2 * CAPACITY_SLACK)):
            yield Reason.of("overfull", which=int(color), size=held[color], room=most[color])
        least = rules.min_sizes
        if least is not None:
            for color in np.flatnonzero(held < least * (1 - 2 * CAPACITY_SLACK)):
                yield Reason.of("underfull", which=int(color), size=held[color], least=least[color])
    if rules.groups is not None:
        leaders = np.unique(rules.groups, return_index=True)[1][rules.groups]
        for v in np.flatnonzero(colors[leaders] != colors):
            yield Reason.of("split", one=show(labels[leaders[v]]), other=show(labels[v]))
    for term in rules.terms:
        yield from term.broken(colors, labels)


def palette_of(coloring: Any, colors: Any) -> Palette | None:
    """The colors as given, or else as the coloring names them. None where it has only numbers."""
    if colors is None and isinstance(coloring, Result):
        colors = coloring.color_names or coloring.colors
    elif colors is None and hasattr(coloring, "items") and any(isinstance(c, str) for _, c in coloring.items()):
        colors = list(dict.fromkeys(as_text(color) for _, color in coloring.items() if color is not None))
    elif colors is None and is_by_position(coloring) and any(isinstance(color, str) for color in coloring):
        colors = list(dict.fromkeys(as_text(color) for color in coloring if color is not None))
    return None if colors is None else as_palette(colors)


def _count_of_colors(instance: Instance, given: Ints, rules: RuleKeywords) -> int:
    """As many as the rules list or the coloring uses. Where their number changes nothing, as many as there can be."""
    lists = [rules.get("capacity"), rules.get("min_size")]
    terms = [*rules.get("relations", ()), *rules.get("quotas", ())]
    is_counted = rules.get("even") or terms or any(limit is not None for limit in lists)
    for term in terms:
        parts = ("blocks",) if getattr(term, "blocks", None) is not None else ("table", "least", "most")
        lists += (getattr(term, part, None) for part in parts)
    lists += (each.T for each in (rules.get("forbid"), rules.get("color_costs")) if isinstance(each, np.ndarray))
    lengths = [len(each) for each in lists if each is not None and (is_by_position(each) or hasattr(each, "columns"))]
    used = int(given.max(initial=0)) + 1
    return max(used, instance.colors or 0, *lengths) if is_counted or lengths else MAX_COLORS


def _needs_an_order(rules: RuleKeywords) -> bool:
    """Whether a rule speaks of colors by their places, which names that come only from a coloring do not have."""
    limits = [getattr(quota, part, None) for quota in rules.get("quotas", ()) for part in ("blocks", "least", "most")]
    listed = [*limits, rules.get("forbid"), rules.get("color_costs")]
    return bool(rules.get("relations")) or any(map(is_by_position, listed))


def check(
    instance: Instance | Any,
    coloring: Mapping[Any, Any] | Sequence[Any] | Array | Result,
    colors: int | Sequence[Hashable] | Palette | None = None,
    **rules: Any,
) -> Evaluation:
    """Recount a coloring that gives every vertex a color, and name the conflicts and rules that it breaks.

    `rules` are those of `solve`: `pin`, `forbid`, `color_costs`, `capacity`, `min_size`, `even`, `sizes`,
    `together`, `start`, `move_cost`, `relations` and `quotas`. `colors` is their number or their names. Give it
    where a color may be empty, since `min_size`, `even` and quotas otherwise see only the colors up to the last
    that is used.
    """
    instance = as_instance(instance)
    palette = palette_of(coloring, colors)
    given = colors_by_vertex(instance, coloring, "the coloring", palette or Palette(MAX_COLORS))
    missing = np.flatnonzero(given < 0)
    if len(missing):
        raise InputError(f"the coloring gives no color to {show_some(instance.labels[v] for v in missing)}")
    rules |= {name: several(rules[name], name) for name in ("relations", "quotas") if name in rules}
    stated = cast(RuleKeywords, rules)
    if palette is not None and colors is None and not isinstance(coloring, Result) and _needs_an_order(stated):
        raise InputError("the coloring has names for colors, and these rules depend on their order; give the colors")
    palette = palette or Palette(_count_of_colors(instance, given, stated))
    constraints, words = Constraints.of(instance, palette, **rules), Words(color_names=palette.names)
    broken = tuple(rule.worded(words) for rule in broken_rules(instance, constraints, given))
    evaluation = evaluate(instance, given, constraints)
    return replace(evaluation, proper=evaluation.proper and not broken, broken_rules=broken)
