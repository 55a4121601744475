"""What `groups` calls things: its groups, and everything in the solver's reasons."""

from collections.abc import Sequence

from ... import InputError
from ...model.palette import Palette
from ...model.reasons import Words
from ..common import numbered

WORDS = Words(
    vertex="person",
    vertices="people",
    conflict="must be kept apart",
    color="group",
    colors="groups",
    coloring="grouping",
    sentences={
        "clique": "these {count} people must all be kept apart, so {given_colors} cannot do: {names}",
        "exhausted": "a complete search found no way to keep the conflicts apart in {given_colors}",
        "exhausted_under_rules": (
            "a complete search found no way to keep the sizes and every rule in {given_colors}; "
            "more groups, or a capacity that lets them be uneven, may do"
        ),
        "all_forbidden": "every group is forbidden to {name}",
        "pin_forbidden": "{name} is pinned to group {which}, and also forbidden to be in it",
        "too_large": "{name} would take {size:g} places, and no group has more than {room:g}",
        "too_many": "{size:g} places are needed, but the groups have {room:g}",
        "too_few": "the roster fills {size:g} places, but the groups need at least {least:g}",
        "pins_overfill": "{names} are pinned to group {which} and need {size:g} places, but it has {room:g}",
    },
)


def some(names: Sequence[object], most: int = 12, longest: int = 40) -> str:
    shown = ", ".join(str(name)[:longest] for name in names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def numbered_as(palette: Palette, word: str | None) -> Palette:
    if word is None:
        return palette
    if palette.names is not None:
        raise InputError("numbered names the groups, and they have names already; give their number")
    return numbered(palette.count, word)
