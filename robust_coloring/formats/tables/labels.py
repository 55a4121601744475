"""The labels of the main input, by which the cells of another file are known."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from functools import cached_property

from ...model.palette import as_text, loosely


def as_whole(text: str) -> str:
    """A DataFrame or a spreadsheet may write 3 as 3.0 or 3E+00. Any other text stays as it is."""
    if re.fullmatch(r"\d{1,9}\.0+|\d(\.\d+)?[eE]\+0\d", text) and float(text).is_integer():
        return str(int(float(text)))
    return text


class Labels:
    """Found as they are written, or whatever their case and spacing where that leaves no doubt."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self.by_text = {as_text(label): label for label in labels}

    @cached_property
    def _loose(self) -> dict[str, str]:
        times = Counter(map(loosely, self.by_text))
        return {loosely(text): text for text in self.by_text if times[loosely(text)] == 1}

    def find(self, text: str) -> str | None:
        """The label's own text."""
        return as_text(text) if as_text(text) in self.by_text else self._loose.get(loosely(text))
