"""What the package raises and warns."""

import importlib
import warnings
from collections.abc import Iterable
from itertools import islice
from typing import Any


class InputError(ValueError):
    """The input cannot be used. The message names the place and the cause."""


class InputWarning(UserWarning):
    """The input was used, but may not say what was meant."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def show(value: Any) -> str:
    """A label or a cell for a message: quoted if it is text, short, and with no control characters."""
    text = repr(value.item() if type(value).__module__ == "numpy" and getattr(value, "size", 0) == 1 else value)
    return text if len(text) <= 60 else text[:57] + "..."


def counted(count: int, one: str, several: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def so_are_more(count: int) -> str:
    """Follows what is said of the first of so many."""
    return f" (so are {count - 1:,} more)" if count > 1 else ""


def show_some(values: Iterable[object], most: int = 20) -> str:
    first = list(islice(values, most + 1))
    return ", ".join(map(show, first[:most])) + (", ..." if len(first) > most else "")


def import_extra(module: str, extra: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise InputError(
            f'{purpose} needs {package}: run pip install {package}, or pip install ".[{extra}]" in the checkout'
        ) from error
