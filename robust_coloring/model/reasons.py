"""Why a solve has no coloring, or no proof: a kind and its facts, which each application words for itself."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TypedDict, cast

from .errors import show

# Fields in braces are a reason's facts, or the fields of `Words`. Labels arrive already quoted.
# `given_colors` is the fact `given` with its noun, singular or plural.
SENTENCES = {
    "clique": "these {count} {vertices} all {conflict}, so {given_colors} cannot do: {names}",
    "uncolorable": "even by themselves, these {count} {vertices} have no {coloring} with {given_colors}: {names}",
    "uncolorable_under_rules": (
        "even by themselves, these {count} {vertices} have no {coloring} with {given_colors} "
        "that keeps to what is pinned and forbidden: {names}"
    ),
    "exhausted": "a complete search found no proper {coloring} with {given_colors}",
    "exhausted_under_rules": (
        "a complete search found no proper {coloring} with {given_colors} that meets the side constraints"
    ),
    "programme_infeasible": "HiGHS proved that the binary programme has no solution",
    "not_found": "no {coloring} with {given_colors} was found, and none was ruled out",
    "more_would_do": (
        "no {coloring} with {given_colors} was found, and none was ruled out; "
        "the fewest {colors} with which one was found is {fewest}"
    ),
    "not_decoded": "no ordering was decoded to {given_colors}; the default method tries harder",
    "out_of_time": "the time ran out before {given_colors} could be tried",
    "exact_stopped": "the exact solver stopped early: {cause}",
    "pins_conflict": "{one} and {other} {conflict}, and both are pinned to {color} {which}",
    "all_forbidden": "every {color} is forbidden to {name}",
    "pin_forbidden": "{name} is pinned to {color} {which}, which is forbidden to it",
    "too_large": "{name} has size {size:g}, and no {color} holds more than {room:g}",
    "too_many": "the sizes add up to {size:g} (largest first: {names}), but the {colors} hold {room:g}",
    "pins_overfill": "{names} are pinned to {color} {which} and need {size:g}, but it holds {room:g}",
    "limits_cross": "{color} {which} must hold at least {least:g} and at most {room:g}",
    "too_few": "the sizes add up to {size:g}, but the {colors} need at least {least:g}",
    "together_conflict": "{one} and {other} {conflict}, but must share a {color}",
    "together_pinned_apart": "{one} and {other} must share a {color}, but are pinned to different ones",
    # Each of these has the facts `relations` and `quotas`: the places, in those options, of the terms to blame.
    "rules_clash": "no {coloring} with {given_colors} can keep to {rules}",
    "related_together": "{name} must share a {color}, but {rule} keeps two of them apart",
    "too_distant": "{one} and {other} must be at least {distance:g} apart, but can be at most {room} apart",
    "related_clique": "these {count} {vertices} must all be kept apart, but there is room for only {room}: {names}",
    "clique_too_wide": (
        "to keep their distances, the first and last of these {count} {vertices} must be at least {span:g} apart, "
        "but can be at most {room} apart: {names}"
    ),
    "order_cycle": "each of these must come before the next, which is a circle: {names}",
    "order_too_long": "each of these must come before the next, but there is room for only {room} in a row: {names}",
    "quota_too_many": "quota {term} ({names}) adds up to {total:g}, but its limits leave room for {room:g} in all",
    "quota_too_few": "quota {term} ({names}) adds up to {total:g}, but its limits ask for {least:g} in all",
    "quota_too_large": "{name} counts {total:g} in quota {term}, which allows at most {room:g} in one place",
    # What `check` says of a coloring that breaks a rule.
    "left_pin": "{name} is pinned to {color} {which}, but is not there",
    "took_forbidden": "{name} has {color} {which}, which is forbidden to it",
    "overfull": "{color} {which} holds {size:g}, and may hold at most {room:g}",
    "underfull": "{color} {which} holds {size:g}, and must hold at least {least:g}",
    "split": "{one} and {other} must share a {color}, but do not",
}


@dataclass(frozen=True)
class Words:
    """What an application calls things."""

    vertex: str = "vertex"
    vertices: str = "vertices"
    conflict: str = "conflict"  # the verb
    color: str = "color"
    colors: str = "colors"
    coloring: str = "coloring"
    color_names: tuple[Hashable, ...] | None = None
    sentences: Mapping[str, str] = field(default_factory=dict)  # in place of the usual ones, by kind


class Facts(TypedDict, total=False):
    """The facts that code reads or passes on. A sentence may have further ones, which only fill its braces."""

    which: int  # a color
    given: int  # the number of colors
    name: str
    one: str
    other: str
    size: float
    total: float
    room: float
    least: float
    most: float
    distance: float
    found: int
    term: int
    relations: tuple[int, ...]
    quotas: tuple[int, ...]


class Reason(str):
    """A sentence that remembers its `kind` and its `facts`."""

    kind: str
    sentence: str  # with its fields still in braces
    facts: Facts

    @classmethod
    def of(cls, kind: str, **facts: object) -> Reason:
        return cls.own(kind, SENTENCES[kind], **facts)

    @classmethod
    def own(cls, kind: str, sentence: str, **facts: object) -> Reason:
        """A kind that only one application has, and so brings its own sentence."""
        return _worded(kind, sentence, cast(Facts, facts), Words())

    def worded(self, words: Words) -> Reason:
        return _worded(self.kind, self.sentence, self.facts, words)


def _worded(kind: str, sentence: str, facts: Facts, words: Words) -> Reason:
    fields = {**vars(words), **facts}
    if words.color_names is not None and "which" in facts:
        fields["which"] = show(words.color_names[facts["which"]])
    if "given" in facts:
        fields["given_colors"] = f"{facts['given']} {words.color if facts['given'] == 1 else words.colors}"
    reason = Reason((words.sentences.get(kind) or sentence).format_map(fields))
    reason.kind, reason.sentence, reason.facts = kind, sentence, facts
    return reason
