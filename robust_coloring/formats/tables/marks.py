"""What may stand in a matrix: numbers and ticks."""

from typing import Any

from ...model.errors import InputError, show
from .frames import cell_text
from .roles import Role
from .scanning import is_gap, looks_like_number

_TICKS = "x \u00d7 ✓ ✔ ☑ ✗ ✘ ✅ √ • ● * + y yes true t ja j oui si sí sim wahr vrai"
_BLANKS = "n no false f nein nee non não falsch faux ☐"
NOTES = Role("notes", "note comment remark description reason why because bemerkung notiz grund")


def tick_of(text: str) -> bool | None:
    """None if the text is neither a tick nor the lack of one."""
    text = text.lower().replace(",", ".").removesuffix(".0").removesuffix("\ufe0f")
    if text == "1" or text in _TICKS.split():
        return True
    return False if text == "0" or is_gap(text) or text in _BLANKS.split() else None


def is_yes(value: Any, name: str) -> bool:
    """A Python value, read as it would be in a cell, so that "no" is no."""
    if not isinstance(value, str):
        return bool(cell_text(value, {})) and bool(value)  # a missing value has no text
    tick = tick_of(value.strip())
    if tick is None:
        raise InputError(f"{name} must be yes or no, not {show(value)}")
    return tick


def is_entry(text: str) -> bool:
    return looks_like_number(text) or tick_of(text) is not None
