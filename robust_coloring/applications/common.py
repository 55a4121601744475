"""What the applications share."""

import re
import time
from dataclasses import replace
from typing import Any

from .. import Result

_QUOTED = re.compile(r"""('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")""")


def reworded(result: Result, words: dict[str, str]) -> Result:
    """With its reason in the application's words. Labels, which are quoted, stay as they are."""
    if result.reason is None:
        return result
    parts = _QUOTED.split(result.reason)
    for old, new in words.items():
        parts[::2] = [re.sub(rf"\b{old}\b", new, part) for part in parts[::2]]
    return replace(result, reason="".join(parts))


def less_time_spent(options: dict[str, Any], began: float) -> dict[str, Any]:
    """Building the instance counts against the time limit."""
    limit = options.get("time_limit")
    if not isinstance(limit, int | float) or not limit > 0:
        return options
    return options | {"time_limit": max(limit - (time.perf_counter() - began), limit / 4)}
